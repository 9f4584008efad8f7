"""What answers about many sites read in a few calls: each one's outline and yearbooks, as of when it last settled."""

import hashlib
from collections.abc import Callable, Sequence
from datetime import date
from itertools import chain
from typing import Any, NamedTuple

from dgmon.analysis.performance.fleet import Basis, Yearbook
from dgmon.analysis.performance.log import LogEntry
from dgmon.analysis.summaries import HourlyRules, hourly_rules
from dgmon.core.catalogue import MONEY
from dgmon.core.models import Model
from dgmon.core.periods import Period, periods
from dgmon.core.timezones import Span, now_ms
from dgmon.core.versions import METHOD_VERSION
from dgmon.service.aws.cloud import Cloud
from dgmon.service.store import keys, sums
from dgmon.service.store.sites import HEAD, PROGRESS, Progress, StoredSite

_OUTLINE = "yearbook#outline"


class Outline(Model):
    """It stands in for the site file, which takes longer to check than a site's part of such an answer does."""

    method_version: int
    settings_version: int
    timezone: str
    hourly_rules: HourlyRules
    span: Span | None
    years: list[int]
    """Those that have a yearbook."""
    currency: str = MONEY.unit
    fingerprint: str
    """Of all that the yearbooks hold beside the months' sums."""


class Shelf(NamedTuple):
    outline: Outline
    is_recalculating: bool
    books: list[Yearbook]


def save(cloud: Cloud, site: StoredSite, log: Sequence[LogEntry]) -> None:
    """Writes those of the years whose days have changed, or all if the settings or the log have."""
    plan, progress, partition = site.plan, site.progress, keys.partition(site.id)
    before = _usable(cloud.table.get(partition, _OUTLINE))
    basis, zone = Basis.of(plan, log), plan.zone
    extents_ms = [(entry.start_ms, entry.end_ms or entry.start_ms) for entry in log]
    extents_ms += [(progress.span.start_ms, progress.span.end_ms - 1)] if progress.span else []
    years = {year for first, last in extents_ms for year in range(zone.day(first).year, zone.day(last).year + 1)}
    outline = Outline(
        method_version=METHOD_VERSION,
        settings_version=site.settings.version,
        timezone=zone.name,
        hourly_rules=hourly_rules(plan),
        span=progress.span,
        years=sorted(years),
        currency=plan.site.currency,
        fingerprint=hashlib.sha256(repr((zone.name, basis, log)).encode()).hexdigest()[:16],
    )
    due = years
    if before and before.fingerprint == outline.fingerprint:
        changed = range(progress.changed[0].year, progress.changed[1].year + 1) if progress.changed else ()
        due = {year for year in years if year in changed or year not in before.years}
    values: dict[str, object] = {_key(year): None for year in (before.years if before else ()) if year not in years}
    months = sums.months(cloud, site.id, date(min(due), 1, 1), date(max(due), 12, 1)) if due else {}
    for year in due:
        own = {month: month_sums for month, month_sums in months.items() if month.first.year == year}
        book = Yearbook.of(basis, own.values(), log, Period(date(year, 1, 1), "year").span(zone))
        book.settle_log((month.span(zone) for month in periods(date(year, 1, 1), date(year, 12, 1), "month")), now_ms())
        values[_key(year)] = book.model_dump(mode="json", exclude_none=True)
    cloud.table.write(partition, values)
    # Last, since it tells the next try that the years outside `changed` are written.
    cloud.table.put(partition, _OUTLINE, outline.model_dump(mode="json"))


def outlines(cloud: Cloud, site_ids: Sequence[str]) -> dict[str, Outline]:
    """Of those that have settled under this release."""
    stored = cloud.table.get_across((keys.partition(site_id), _OUTLINE) for site_id in site_ids)
    found = {site_id: _usable(stored.get((keys.partition(site_id), _OUTLINE))) for site_id in site_ids}
    return {site_id: outline for site_id, outline in found.items() if outline}


def shelves(cloud: Cloud, site_ids: Sequence[str], years_of: Callable[[str], range]) -> dict[str, Shelf]:
    """`years_of` gives the years to read for a time zone. A site whose yearbooks cannot be used is left out."""
    found = outlines(cloud, site_ids)
    wanted = {
        site_id: [
            (keys.partition(site_id), key)
            for key in (HEAD, PROGRESS, *(_key(year) for year in outline.years if year in years_of(outline.timezone)))
        ]
        for site_id, outline in found.items()
    }
    stored, by_site = cloud.table.get_across(chain.from_iterable(wanted.values())), {}
    for site_id, addresses in wanted.items():
        if all(address in stored for address in addresses):  # or a yearbook has just been deleted
            head, progress, *books = map(stored.pop, addresses)
            progress = Progress.model_validate(progress)
            is_recalculating = progress.planned < head["number"] or progress.has_work
            by_site[site_id] = Shelf(found[site_id], is_recalculating, list(map(Yearbook.model_validate, books)))
    return by_site


def _usable(stored: dict[str, Any] | None) -> Outline | None:
    return Outline.model_validate(stored) if stored and stored["method_version"] == METHOD_VERSION else None


def _key(year: int) -> str:
    return f"yearbook#{year}"
