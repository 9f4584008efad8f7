"""Slow drift, seen in ratios that should hold steady. A channel alone cannot show it: load and seasons move it too."""

from collections.abc import Iterator
from itertools import combinations
from statistics import fmean, median

import polars as pl

from dgmon.analysis.commissioning.agreement import all_running, energy_against_demand
from dgmon.analysis.commissioning.efficiency import running_hours
from dgmon.analysis.commissioning.evidence import Evidence
from dgmon.analysis.commissioning.verdicts import Case, Verdict
from dgmon.core.timezones import DAY_MS
from dgmon.hourly.method.columns import START

_FEWEST_DAYS = 14
_MOST_DAYS = 200  # a longer history is thinned, since every pair of days is compared
_HOURS_A_DAY = 3
#: Kendall's tau. At this, three in four pairs of days move the same way.
_CONSISTENT = 0.5
#: Efficiency depends on load, so only hours this near the usual output are compared.
_LOAD_BAND = 0.15
_EFFICIENCY = "electrical_efficiency_pct"


def drifts(evidence: Evidence) -> list[Verdict]:
    verdicts = [_drift(case, hours, evidence) for case, hours in _ratios(evidence)]
    return verdicts or [Case("drift", "meters").skipped("it needs an efficiency, two meters or identical units")]


def _ratios(evidence: Evidence) -> Iterator[tuple[Case, pl.DataFrame]]:
    if output := evidence.plan.outputs.get(_EFFICIENCY):
        usual_kwh = pl.col("kwh").quantile(0.5, "higher")
        hours = running_hours(evidence, _EFFICIENCY).filter((pl.col("kwh") / usual_kwh - 1).abs() <= _LOAD_BAND)
        yield Case("drift", _EFFICIENCY, output.calculated_from), hours
    settings = evidence.settings
    for group in (*energy_against_demand(evidence), *settings.same_quantity, *settings.identical_units):
        hours, columns = all_running(evidence.by_hour(group.values)), [str(n) for n in range(len(group.values))]
        # Of two, either may be the one that drifts. Of more, each is held against the middle one.
        is_pair = len(columns) == 2
        yardstick = pl.col("1") if is_pair else pl.concat_list(columns).list.median()
        for column, text in zip(columns[:1] if is_pair else columns, group.values, strict=False):
            subject = f"{text} against {group.values[1] if is_pair else group.name}"
            ratio = hours.select(START, value=pl.col(column) / yardstick)
            yield Case("drift", subject, evidence.channels(group.values if is_pair else [text])), ratio


def _drift(case: Case, hours: pl.DataFrame, evidence: Evidence) -> Verdict:
    """Theil and Sen's slope through the daily medians, which a few wild days do not tilt."""
    days = evidence.by_day(hours.filter(pl.col("value").is_finite()), pl.col("value").median())
    days = days.filter(pl.col("len") >= _HOURS_A_DAY).select(START, "value")
    if days.height < _FEWEST_DAYS:
        return case.skipped(f"it needs {_FEWEST_DAYS} days to compare, and there are {days.height}")
    points = days.gather_every(-(-days.height // _MOST_DAYS)).rows()
    if not (usual := abs(median(value for _, value in points))):
        return case.skipped("the ratio is mostly zero")
    slopes = [(later - value) / (later_ms - at_ms) for (at_ms, value), (later_ms, later) in combinations(points, 2)]
    (first_ms, first), (last_ms, last) = days.row(0), days.row(-1)
    change_pct = 100 * median(slopes) * (last_ms - first_ms) / usual
    tau = fmean((slope > 0) - (slope < 0) for slope in slopes)
    is_large, length_days = abs(change_pct) > evidence.settings.drift_pct, (last_ms - first_ms) // DAY_MS + 1
    reason = f"moves by {change_pct:+.1f} % of its usual value over {length_days:,} days"
    return case.judged(
        is_large and abs(tau) >= _CONSISTENT,
        reason + (", but not steadily" if is_large and abs(tau) < _CONSISTENT else ""),
        [evidence.stretch(last_ms, last_ms + DAY_MS, last), evidence.stretch(first_ms, first_ms + DAY_MS, first)],
        change_pct=change_pct,
        kendall_tau=tau,
        days=days.height,
    )
