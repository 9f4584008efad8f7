"""Hours to days, months and years. Tallies add up, so a long period comes from the tallies of its months."""

from collections.abc import Iterable, Iterator
from datetime import date, timedelta
from typing import Literal, NamedTuple

from dgmon.core.hours import Hour
from dgmon.core.timezones import HOUR_MS, Span, Zone
from dgmon.hourly.site.channels import EFFICIENCIES
from dgmon.hourly.site.plan import Plan

By = Literal["day", "month", "year"]


class Tally(NamedTuple):
    total: float
    """For an efficiency, the MBtu that were made."""
    weight: float
    """The hours that count; for an efficiency, the MBtu that were burned."""
    covered_h: float
    lowest: float
    highest: float

    def plus(self, other: "Tally") -> "Tally":
        return Tally(
            self.total + other.total,
            self.weight + other.weight,
            self.covered_h + other.covered_h,
            min(self.lowest, other.lowest),
            max(self.highest, other.highest),
        )


Tallies = dict[str, Tally]
"""By channel. One with no hour that counts has none."""


class Summary(NamedTuple):
    value: float | None
    coverage: float
    """The share of the period's intervals behind the value."""


def tallies_of(hours: Iterable[Hour], plan: Plan, min_dq: int = 3) -> Tallies:
    hours, bar, found = list(hours), max(min_dq, 1), {}
    for name, output in plan.outputs.items():
        if name in EFFICIENCIES:
            if tally := _efficiency(name, hours, plan, bar):
                found[name] = tally
        elif counting := [value for hour in hours if (value := hour[name]).level >= bar]:
            values = [value.value or 0.0 for value in counting]
            covered_h = sum(value.intervals for value in counting) / output.intervals_per_hour
            found[name] = Tally(sum(values), len(values), covered_h, min(values), max(values))
    return found


def _efficiency(name: str, hours: list[Hour], plan: Plan, bar: int) -> Tally | None:
    inputs, fuels = plan.outputs[name].calculated_from, plan.fuels("lhv")
    made_mbtu = burned_mbtu = covered_h = 0.0
    for hour in hours:
        if all(hour[channel].level >= bar for channel in inputs):
            shares = {channel: hour[channel].intervals / plan.outputs[channel].intervals_per_hour for channel in inputs}
            whole = {channel: (hour[channel].value or 0.0) / share for channel, share in shares.items()}
            made_mbtu += sum(whole[channel] * mbtu for channel, mbtu in EFFICIENCIES[name].items())
            burned_mbtu += sum(whole[channel] * lhv.at(hour.start_ms) / 1000 for channel, lhv in fuels.items())
            covered_h += min(shares.values())
    return Tally(made_mbtu, burned_mbtu, covered_h, 0.0, 0.0) if covered_h else None


def added(parts: Iterable[Tallies]) -> Tallies:
    whole: Tallies = {}
    for part in parts:
        for name, tally in part.items():
            whole[name] = whole[name].plus(tally) if name in whole else tally
    return whole


def summarise(tallies: Tallies, span: Span, plan: Plan) -> dict[str, Summary]:
    """Every channel's figure for the period `span`, from the tallies of its hours."""
    period_h = max((span.end_ms - span.start_ms) / HOUR_MS, 1)
    summaries = {}
    for name, output in plan.outputs.items():
        if (tally := tallies.get(name)) is None:
            summaries[name] = Summary(None, 0.0)
            continue
        ratio = tally.total / tally.weight if tally.weight > 0 else None
        value = {
            "sum": tally.total,
            "max": tally.highest,
            "min": tally.lowest,
            "mean": ratio,
            None: ratio and 100 * ratio,
        }[output.hourly]
        summaries[name] = Summary(value and round(value, 6), round(min(tally.covered_h / period_h, 1), 6))
    return summaries


class Period(NamedTuple):
    label: str
    """2024-07-13, 2024-07 or 2024."""
    first: date
    last: date

    def span(self, zone: Zone) -> Span:
        return zone.days_span(self.first, self.last)


def period_of(day: date, by: By) -> Period:
    if by == "day":
        return Period(day.isoformat(), day, day)
    if by == "year":
        return Period(str(day.year), date(day.year, 1, 1), date(day.year, 12, 31))
    next_month = (day.replace(day=28) + timedelta(days=4)).replace(day=1)
    return Period(f"{day:%Y-%m}", day.replace(day=1), next_month - timedelta(days=1))


def periods(first: date, last: date, by: By) -> Iterator[Period]:
    """The whole periods that hold the days from `first` to `last`."""
    while first <= last:
        yield (period := period_of(first, by))
        first = period.last + timedelta(days=1)
