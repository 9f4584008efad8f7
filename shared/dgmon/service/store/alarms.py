"""The fleet's open alarms, its snoozes, and what each reader has been told. One query reads any of the three."""

from collections.abc import Mapping

from dgmon.analysis.alarms.digest import Board, DigestEntry
from dgmon.service.aws.cloud import Cloud
from dgmon.service.store.events import Event

_PARTITION = "alarms"


def board_of(cloud: Cloud, site_id: str) -> Board | None:
    found = cloud.table.get(_PARTITION, f"site#{site_id}")
    return None if found is None else Board.model_validate(found)


def boards(cloud: Cloud) -> list[Board]:
    return [Board.model_validate(item.value) for item in cloud.table.under(_PARTITION, "site#")]


def save_board(cloud: Cloud, site_id: str, board: Board | None) -> None:
    cloud.table.write(_PARTITION, {f"site#{site_id}": board and board.model_dump()})


def snoozes(cloud: Cloud) -> dict[str, int]:
    """Until when, by the alarm's id."""
    return {key.removeprefix("snooze#"): until_ms for key, until_ms in cloud.table.under(_PARTITION, "snooze#")}


def copy_snoozes(cloud: Cloud, event: Event) -> None:
    ends = {alarm_id: body["until_ms"] for alarm_id, body in event.added.items()} | dict.fromkeys(event.undone, 0)
    for alarm_id, until_ms in ends.items():
        cloud.table.put_unless_newer(_PARTITION, f"snooze#{alarm_id}", until_ms, event.number)


def told(cloud: Cloud, prefix: str = "") -> dict[str, dict[str, DigestEntry]]:
    """By reader, of those that start with `prefix`, and by the alarm's id."""
    return {
        key.removeprefix("told#"): {alarm_id: DigestEntry.model_validate(item) for alarm_id, item in items.items()}
        for key, items in cloud.table.under(_PARTITION, f"told#{prefix}")
    }


def save_told(cloud: Cloud, reader: str, items: Mapping[str, DigestEntry]) -> None:
    cloud.table.write(_PARTITION, {f"told#{reader}": {key: item.model_dump() for key, item in items.items()} or None})
