"""The stops that set a month's peaks, and the demand saving that each cost."""

from collections import defaultdict
from collections.abc import Sequence
from statistics import median
from typing import NamedTuple

from dgmon.analysis.savings.billing import MeterHour, Stretch, UtilityAccount, UtilityBill
from dgmon.core.periods import Period
from dgmon.core.timezones import HOUR_MS, MINUTE_MS, Span

#: Of the usual output. One of three engines at rest is a stop.
_STOPPED_BELOW = 0.7
_FIRST_WEEKEND_HOUR = 5 * 24


class CostlyStop(NamedTuple):
    span: Span
    peak_kw: float
    cost: float


def costly_stops(
    account: UtilityAccount, month: Period, stretches: Sequence[Stretch], bill: UtilityBill
) -> list[CostlyStop]:
    """Holds the demand charges against those of a month in which the plant always gave its usual output.

    Usual is the month's median for that hour of a weekday or a weekend, so that a daily rest is no stop.
    """
    if not bill.demand:
        return []
    outputs_kw = defaultdict[int, list[float]](list)
    for hour in (hour for stretch in stretches for hour in stretch.hours):
        outputs_kw[_kind_of(hour)] += [kw for kw in hour.plant_kw if kw is not None]
    usual_kw, stops = {kind: median(powers_kw) for kind, powers_kw in outputs_kw.items() if powers_kw}, list[Span]()
    steady = [
        stretch._replace(hours=[_kept_running(hour, usual_kw.get(_kind_of(hour), 0), stops) for hour in stretch.hours])
        for stretch in stretches
    ]
    found: dict[Span, CostlyStop] = {}
    window_ms = stretches[0].tariff.demand_minutes * MINUTE_MS
    for charge, lower in zip(bill.demands, account.demands_if(month, steady), strict=True):
        window = Span(charge.peak.at_ms, charge.peak.at_ms + window_ms)
        if (cost := charge.amount - lower.amount) > 0 and (stop := next(filter(window.within, stops), None)):
            before = found.get(stop, CostlyStop(stop, 0, 0))
            found[stop] = CostlyStop(stop, max(before.peak_kw, charge.peak.kw), before.cost + cost)
    return sorted(found.values(), key=lambda stop: -stop.cost)


def _kind_of(hour: MeterHour) -> int:
    return hour.week_hour % 24 + 24 * (hour.week_hour >= _FIRST_WEEKEND_HOUR)


def _kept_running(hour: MeterHour, usual_kw: float, stops: list[Span]) -> MeterHour:
    """The hour with the plant at its usual output. The intervals in which it was not are added to `stops`."""
    grid_kw, plant_kw, step_ms = list(hour.grid_kw), list(hour.plant_kw), HOUR_MS // len(hour.grid_kw)
    for place, given_kw in enumerate(hour.plant_kw if usual_kw > 0 else ()):
        if given_kw is not None and given_kw < _STOPPED_BELOW * usual_kw:
            grid_kw[place], plant_kw[place] = (grid_kw[place] or 0) + given_kw - usual_kw, usual_kw
            at_ms = hour.start_ms + place * step_ms
            stops.append(Span(stops.pop().start_ms if stops and stops[-1].end_ms == at_ms else at_ms, at_ms + step_ms))
    return hour._replace(grid_kw=grid_kw, plant_kw=plant_kw)
