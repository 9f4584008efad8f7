"""What one reader is to be told: the difference between the alarms that are open and those that they know of."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from itertools import groupby

from dgmon.analysis.alarms import wording
from dgmon.analysis.alarms.alarm import Alarm, Ending
from dgmon.core.errors import counted, printable
from dgmon.core.models import Model
from dgmon.core.timezones import HOUR_MS, offset_text, zone_named

_MOST_ENTRIES = 100  # keeps a digest readable, and within what SNS takes
_MOST_CHARACTERS = 700
_HEADINGS = {"opened": "Opened", "closed": "Closed", "lapsed": "Lapsed, not mended", "still open": "Still open"}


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
    endings: list[Ending] = []
    """Of those that were open lately."""


class DigestEntry(Model):
    """One alarm in a digest."""

    site_id: str
    site: str
    title: str
    message: str
    remind_hours: int
    told_ms: int
    clock: str = ""
    """The offset of its times, such as -05:00."""


@dataclass(frozen=True)
class Digest:
    opened: list[DigestEntry]
    closed: list[DigestEntry]
    lapsed: list[DigestEntry]
    still_open: list[DigestEntry]

    @property
    def _groups(self) -> dict[str, list[DigestEntry]]:
        return {state.replace("_", " "): items for state, items in vars(self).items() if items}

    @property
    def subject(self) -> str:
        first, *rest = ((len(items), state) for state, items in self._groups.items())
        news = ", ".join([f"{counted(first[0], 'alarm')} {first[1]}", *(f"{count} {state}" for count, state in rest)])
        names = {item.site_id: item.site for items in self._groups.values() for item in items}
        return f"{news}: {next(iter(names.values())) if len(names) == 1 else counted(len(names), 'site')}"

    def text(self, console_url: str) -> str:
        parts = [
            part for state, items in self._groups.items() for part in _section(_HEADINGS[state], items, console_url)
        ]
        clocks = {item.clock for items in self._groups.values() for item in items}
        offset = f", UTC{clocks.pop()}" if len(clocks) == 1 and all(clocks) else ""
        return "\n\n".join([*parts, f"Times are the site's standard time{offset}."]) + "\n"


def digest_entries(board: Board, now_ms: int) -> dict[str, DigestEntry]:
    """By the alarm's id."""
    zone = zone_named(board.timezone)
    return {
        alarm.id_at(board.site_id): DigestEntry(
            site_id=board.site_id,
            site=printable(board.name[:120])
            + (" (synthetic data)" if board.synthetic and "ynthetic" not in board.name else ""),
            title=printable(wording.opening(alarm, zone, now_ms)[:_MOST_CHARACTERS]),
            message=printable(alarm.message[:_MOST_CHARACTERS]),
            remind_hours=board.remind_hours,
            told_ms=now_ms,
            clock=offset_text(zone.offset_ms(now_ms)),
        )
        for alarm in board.alarms
    }


def digest_of(
    current: Mapping[str, DigestEntry],
    told: Mapping[str, DigestEntry],
    all_open: Collection[str],
    snoozed: Collection[str],
    endings: Mapping[str, Ending],
) -> tuple[Digest | None, dict[str, DigestEntry]]:
    """Also gives what the reader knows afterwards. A digest lists all that is open, so reminders come together."""
    unsnoozed = {key: item for key, item in current.items() if key not in snoozed}
    known = {key: item for key, item in told.items() if key in current}
    ended = [(item, endings.get(key)) for key, item in told.items() if key not in all_open]
    digest = Digest(
        opened=[item for key, item in unsnoozed.items() if key not in told],
        closed=[_ended(item, ending) for item, ending in ended if ending and ending.is_mended],
        lapsed=[_ended(item, ending) for item, ending in ended if not (ending and ending.is_mended)],
        still_open=[item for key, item in unsnoozed.items() if key in told],
    )
    is_due = any(
        item.told_ms - known[key].told_ms >= item.remind_hours * HOUR_MS
        for key, item in unsnoozed.items()
        if key in known
    )
    return (digest, known | unsnoozed) if digest.opened or ended or is_due else (None, known)


def _ended(item: DigestEntry, ending: Ending | None) -> DigestEntry:
    title = printable(ending.message[:_MOST_CHARACTERS]) if ending else f"This alarm is no longer open: {item.title}"
    return item.model_copy(update={"title": title, "message": ""})


def _section(heading: str, items: list[DigestEntry], console_url: str) -> list[str]:
    paragraphs = [f"{heading}\n{'=' * len(heading)}"]
    by_site = sorted(items[:_MOST_ENTRIES], key=lambda item: item.site_id)
    for (site_id, site), site_items in groupby(by_site, lambda item: (item.site_id, item.site)):
        lines = [_bullet(item) for item in site_items]
        link = [f"  {console_url}/#/sites/{site_id}"] if console_url else []
        paragraphs.append("\n".join([site, *lines, *link]))
    return paragraphs + ([f"And {len(items) - _MOST_ENTRIES:,} more."] if len(items) > _MOST_ENTRIES else [])


def _bullet(item: DigestEntry) -> str:
    """Mail programs wrap long lines to their own width, so these are not wrapped."""
    return f"- {item.title}" + (f"\n  {item.message}" if item.message else "")
