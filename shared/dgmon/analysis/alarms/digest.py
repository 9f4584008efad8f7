"""What one reader is to be told: the difference between the alarms that are open and those that they know of."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass
from itertools import groupby

from dgmon.analysis.alarms.alarm import Alarm
from dgmon.core.errors import counted, printable, quoted
from dgmon.core.models import Model
from dgmon.core.timezones import HOUR_MS, zone_named

_LISTED = 100  # keeps a digest readable, and within what SNS takes


class Board(Model):
    """A site's open alarms, with all that it takes to tell of them."""

    site_id: str
    name: str
    timezone: str
    synthetic: bool
    is_quiet: bool
    """Nobody is told of a staging site's alarms."""
    recipients: list[str]
    remind_hours: int
    alarms: list[Alarm]


class DigestEntry(Model):
    """One alarm in a digest."""

    site_id: str
    site: str
    title: str
    message: str
    remind_hours: int
    told_ms: int


@dataclass(frozen=True)
class Digest:
    opened: list[DigestEntry]
    still_open: list[DigestEntry]
    closed: list[DigestEntry]

    @property
    def subject(self) -> str:
        groups = {"opened": self.opened, "closed": self.closed, "still open": self.still_open}
        first, *rest = ((len(items), state) for state, items in groups.items() if items)
        news = ", ".join([f"{counted(first[0], 'alarm')} {first[1]}", *(f"{count} {state}" for count, state in rest)])
        names = {item.site_id: item.site for items in groups.values() for item in items}
        return f"{news}: {next(iter(names.values())) if len(names) == 1 else counted(len(names), 'site')}"

    def text(self, console_url: str) -> str:
        parts = [
            *_part("Opened", self.opened, console_url),
            *_part("Closed", self.closed, console_url, with_messages=False),
            *_part("Still open", self.still_open, console_url),
        ]
        return "\n\n".join(parts) + "\n"


def items_of(boards: Iterable[Board], now_ms: int) -> dict[str, DigestEntry]:
    """By the alarm's id."""
    return {
        alarm.id_at(board.site_id): DigestEntry(
            site_id=board.site_id,
            site=printable(board.name[:120]) + " (synthetic data)" * (board.synthetic and "ynthetic" not in board.name),
            title=_title(alarm, board.timezone),
            message=printable(alarm.message[:600]),
            remind_hours=board.remind_hours,
            told_ms=now_ms,
        )
        for board in boards
        for alarm in board.alarms
    }


def digest_of(
    own: Mapping[str, DigestEntry], told: Mapping[str, DigestEntry], all_open: Collection[str], snoozed: Collection[str]
) -> tuple[Digest | None, dict[str, DigestEntry]]:
    """Also gives what the reader knows afterwards. A digest lists all that is open, so reminders come together."""
    awake = {key: item for key, item in own.items() if key not in snoozed}
    known = {key: item for key, item in told.items() if key in own}
    digest = Digest(
        opened=[item for key, item in awake.items() if key not in told],
        still_open=[item for key, item in awake.items() if key in told],
        closed=[item for key, item in told.items() if key not in all_open],
    )
    is_due = any(i.told_ms - known[key].told_ms >= i.remind_hours * HOUR_MS for key, i in awake.items() if key in known)
    return (digest, known | awake) if digest.opened or digest.closed or is_due else (None, known)


def _title(alarm: Alarm, timezone: str) -> str:
    subject = f" of source {quoted(alarm.source)}" if alarm.source else ""
    subject += f" for {quoted(alarm.instrument)}" if alarm.instrument else ""
    since = zone_named(timezone).label(alarm.since_ms)
    return f"{alarm.kind}{subject}, since {since[:10]} {since[11:16]} (UTC{since[19:]})"


def _part(heading: str, items: list[DigestEntry], console_url: str, with_messages: bool = True) -> list[str]:
    paragraphs = []
    for (site_id, site), own in groupby(items[:_LISTED], lambda item: (item.site_id, item.site)):
        lines = [f"  {item.title}" + f"\n    {item.message}" * with_messages for item in own]
        link = [f"  {console_url}/#/sites/{site_id}"] * (bool(console_url) and with_messages)
        paragraphs.append("\n".join([site, *lines, *link]))
    paragraphs += [f"And {len(items) - _LISTED:,} more."] * (len(items) > _LISTED)
    return [f"{heading}\n{'=' * len(heading)}", *paragraphs] if items else []
