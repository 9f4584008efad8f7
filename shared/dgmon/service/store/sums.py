"""The sums of each month and year, from which any period's figures come without reading its days."""

from collections import Counter
from collections.abc import Iterable
from datetime import date

from dgmon.analysis.performance.tally import tally
from dgmon.analysis.summaries import Tallies, added, periods, tallies_of
from dgmon.core.hours import Day, Hour
from dgmon.core.models import Model
from dgmon.core.timezones import Span
from dgmon.hourly.site.plan import Plan
from dgmon.service.aws.cloud import Cloud
from dgmon.service.store import days, keys
from dgmon.service.store.sites import StoredSite

LEVELS = (1, 2, 3)


class Totals(Model):
    by_level: dict[int, Tallies]
    """For each quality bar."""
    performance: dict[str, float]
    first_ms: int | None = None
    last_ms: int | None = None
    """Of whole months and years: the first and the last hour that hold a record or a value."""


def of_hours(hours: Iterable[Hour], plan: Plan) -> Totals:
    hours = list(hours)
    return Totals(by_level={bar: tallies_of(hours, plan, bar) for bar in LEVELS}, performance=tally(hours, plan))


def of_days(held: list[Day], plan: Plan) -> Totals | None:
    if not held:
        return None
    totals = of_hours((hour for day in held for hour in day.hours()), plan)
    totals.first_ms, totals.last_ms = held[0].first_ms, held[-1].last_ms
    return totals


def combined(parts: Iterable[Totals]) -> Totals:
    parts = list(parts)
    performance: dict[str, float] = Counter()  # type: ignore[assignment]
    for part in parts:
        performance.update(part.performance)
    return Totals(
        by_level={bar: added(part.by_level[bar] for part in parts) for bar in LEVELS},
        performance=performance,
        first_ms=min((part.first_ms for part in parts if part.first_ms is not None), default=None),
        last_ms=max((part.last_ms for part in parts if part.last_ms is not None), default=None),
    )


def months(cloud: Cloud, site_id: str, first: date, last: date) -> dict[str, Totals]:
    """By label, such as 2024-07. A month with no data has none."""
    items = cloud.table.between(keys.partition(site_id), f"month#{first:%Y-%m}", f"month#{last:%Y-%m}")
    return {key.removeprefix("month#"): Totals.model_validate(value) for key, value in items}


def whole_history(cloud: Cloud, site_id: str) -> Totals:
    return combined(Totals.model_validate(item.value) for item in cloud.table.under(keys.partition(site_id), "year#"))


def by_month(cloud: Cloud, site: StoredSite, span: Span) -> dict[str, Totals]:
    """Of the hours that start in the span. Only a month that the span cuts is added up from its days."""
    zone, found = site.plan.zone, {}
    if span.start_ms >= span.end_ms:
        return {}
    for label, totals in months(cloud, site.id, zone.day(span.start_ms), zone.day(span.end_ms - 1)).items():
        first_ms, last_ms = totals.first_ms or 0, totals.last_ms or 0
        if span.start_ms <= first_ms and last_ms < span.end_ms:
            found[label] = totals
        elif part := span.within(Span(first_ms, last_ms + 1)):
            found[label] = of_hours(days.hours_in(days.touching(cloud, site, part), part), site.plan)
    return found


def of_span(cloud: Cloud, site: StoredSite, span: Span) -> Totals:
    return combined(by_month(cloud, site, span).values())


def save_month(cloud: Cloud, site_id: str, day: date, totals: Totals | None) -> None:
    """Also brings the month's year up to date."""
    ((_, first, last),) = periods(day, day, "year")
    year = months(cloud, site_id, first, last) | {f"{day:%Y-%m}": totals}
    held = [month for _, month in sorted(year.items()) if month]
    values = {f"month#{day:%Y-%m}": totals, f"year#{day.year}": combined(held) if held else None}
    cloud.table.write(keys.partition(site_id), {key: one and one.model_dump() for key, one in values.items()})
