"""A site's results by the day. A day with no record and no value has no item."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from datetime import date
from typing import Any

from dgmon.analysis.savings.flows import DayFlows
from dgmon.core.flags import Cause, Episode, clipped, joined
from dgmon.core.hours import Day, Heartbeat, Hour, Value
from dgmon.core.origins import DayOrigins, Entries
from dgmon.core.timezones import HOUR_MS, Span
from dgmon.service.aws.cloud import Cloud
from dgmon.service.store import keys
from dgmon.service.store.sites import StoredSite

_PAGE_DAYS = 400


@dataclass(frozen=True)
class StoredDay:
    day: Day
    episodes: list[Episode]
    origins: DayOrigins | None = None
    """None in a day that a release without totals stored."""
    flows: DayFlows | None = None
    """Only at a site that has prices."""


def between(cloud: Cloud, site_id: str, first: date, last: date, descending: bool = False) -> Iterator[StoredDay]:
    return (_unpacked(day, value) for day, value in _items(cloud, site_id, first, last, descending))


def origins(cloud: Cloud, site: StoredSite, span: Span) -> Iterator[tuple[date, DayOrigins | None]]:
    """Of the days that touch a span, without unpacking their hours."""
    first, last = site.plan.zone.day(span.start_ms), site.plan.zone.day(span.end_ms - 1)
    return ((day, _origins(value)) for day, value in _items(cloud, site.id, first, last))


def flows(cloud: Cloud, site: StoredSite, span: Span) -> Iterator[DayFlows]:
    """Of the days that touch a span, without unpacking their hours."""
    first, last = site.plan.zone.day(span.start_ms), site.plan.zone.day(span.end_ms - 1)
    return filter(None, (_flows(value) for _, value in _items(cloud, site.id, first, last)))


def touching(cloud: Cloud, site: StoredSite, span: Span) -> Iterator[StoredDay]:
    zone = site.plan.zone
    return between(cloud, site.id, zone.day(span.start_ms), zone.day(span.end_ms - 1))


def hours_in(days: Iterable[StoredDay], span: Span) -> Iterator[Hour]:
    """Those that start in the span, without the hours of days that have no item."""
    return (hour for stored in days for hour in stored.day.hours() if span.start_ms <= hour.start_ms < span.end_ms)


def episodes_in(days: Iterable[StoredDay], span: Span, site: StoredSite) -> list[Episode]:
    """With the reasons for the days that have no item."""
    found: list[Episode] = []
    at_ms = span.start_ms
    for stored in days:
        found += _nothing(at_ms, stored.day.start_ms, site) + stored.episodes
        at_ms = stored.day.start_ms + HOUR_MS * len(next(iter(stored.day.channels.values())))
    return joined(clipped(found + _nothing(at_ms, span.end_ms, site), span.start_ms, span.end_ms))


def save(cloud: Cloud, site_id: str, days: Mapping[date, StoredDay | None]) -> None:
    cloud.table.write(
        keys.partition(site_id), {f"day#{day}": stored and _packed(stored) for day, stored in days.items()}
    )


def _items(cloud: Cloud, site_id: str, first: date, last: date, descending: bool = False) -> Iterator[tuple[date, Any]]:
    items = cloud.table.between(keys.partition(site_id), f"day#{first}", f"day#{last}", descending, _PAGE_DAYS)
    return ((date.fromisoformat(key.removeprefix("day#")), value) for key, value in items)


def _nothing(start_ms: int, end_ms: int, site: StoredSite) -> list[Episode]:
    return [
        Episode(name, start_ms, end_ms, 0, Cause("no-input"), "hour")
        if output.calculated_from
        else Episode(name, start_ms, end_ms, 0, Cause("no-record"), "interval")
        for name, output in site.plan.outputs.items()
        if start_ms < end_ms
    ]


def _packed(stored: StoredDay) -> dict[str, Any]:
    day = stored.day
    return {
        "ms": [day.start_ms, day.first_ms, day.last_ms],
        # By column, which compresses to about half of what rows do.
        "channels": {name: list(zip(*values, strict=True)) for name, values in day.channels.items()},
        "pulses": day.heartbeats,
        "episodes": stored.episodes,
        "origins": stored.origins and [stored.origins.sums, stored.origins.drivers, stored.origins.flagged],
    } | ({"flows": stored.flows} if stored.flows else {})


def _flows(packed: dict[str, Any]) -> DayFlows | None:
    return DayFlows(*packed["flows"]) if "flows" in packed else None


def _origins(packed: dict[str, Any]) -> DayOrigins | None:
    if not packed.get("origins"):
        return None
    sums, drivers, flagged = packed["origins"]
    return DayOrigins(packed["ms"][0], {name: Entries(*entries) for name, entries in sums.items()}, drivers, flagged)


def _cause(packed: str | list[Any]) -> Cause:
    return Cause("uncoded", packed) if isinstance(packed, str) else Cause(*packed)._replace(numbers=tuple(packed[2]))


def _unpacked(day: date, packed: dict[str, Any]) -> StoredDay:
    channels = {name: list(map(Value, *columns)) for name, columns in packed["channels"].items()}
    heartbeats = {
        source: [heartbeat and Heartbeat(*heartbeat) for heartbeat in hours]
        for source, hours in packed["pulses"].items()
    }
    start_ms, first_ms, last_ms = packed["ms"]
    episodes = [Episode(*episode)._replace(cause=_cause(episode[4])) for episode in packed["episodes"]]
    return StoredDay(
        Day(day, start_ms, first_ms, last_ms, channels, heartbeats), episodes, _origins(packed), _flows(packed)
    )
