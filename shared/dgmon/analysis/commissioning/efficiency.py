"""Whether output and fuel, each plausible alone, are plausible together."""

from collections.abc import Iterator

import polars as pl

from dgmon.analysis.anomalies.history import idle_below, throughout
from dgmon.analysis.commissioning.evidence import FEWEST_HOURS, Evidence, number, too_few
from dgmon.analysis.commissioning.verdicts import Case, Verdict
from dgmon.core.errors import counted
from dgmon.core.timezones import HOUR_MS
from dgmon.hourly.method import columns
from dgmon.hourly.method.columns import START
from dgmon.hourly.site.channels import EFFICIENCIES

#: The method's limits start at zero, which would pass a gas meter that reads ten times too much.
_LOWEST_PCT = 5


def _running_hours(evidence: Evidence, efficiency: str) -> pl.DataFrame:
    """The efficiency as `value`, and `kwh`, in the hours of unbroken output whose inputs are at level 2 or 3."""
    kwh, inputs = pl.col("generator_kwh"), evidence.plan.outputs[efficiency].calculated_from
    usable = evidence.result.hours.frame.filter(pl.col(columns.level(name)) >= 2 for name in inputs)
    return usable.filter(throughout(kwh > idle_below(kwh))).select(START, value=efficiency, kwh=kwh)


def efficiencies(evidence: Evidence) -> Iterator[Verdict]:
    outputs, value = evidence.plan.outputs, pl.col("value")
    calculated = [name for name in EFFICIENCIES if name in outputs]
    if not calculated:
        yield Case("efficiency", "generator").skipped("it needs generator_kwh, the generator's fuel and fuel.lhv")
    for name in calculated:
        case, rows = Case("efficiency", name, outputs[name].calculated_from), _running_hours(evidence, name)
        if rows.height < FEWEST_HOURS:
            yield case.skipped(too_few(rows.height, "of running with every input"))
            continue
        low, high = getattr(evidence.plan.site.efficiency_limits, name)
        low = low or _LOWEST_PCT
        # With output and no fuel at all there is no value, and nothing is less plausible.
        excess = pl.max_horizontal(low - value, value - high).fill_null(100)
        outside = rows.filter(excess > 0)
        share_pct = 100 * outside.height / rows.height
        reason = f"outside {low:g} to {high:g} % in {outside.height:,} of {counted(rows.height, 'hour')} of running"
        numbers = {"share_pct": share_pct}
        if unfuelled := rows["value"].null_count():
            reason += f", {unfuelled:,} of them with no fuel"
        if unfuelled < rows.height:
            numbers["median_pct"] = number(rows, value.median())
            reason += f"; the median is {numbers['median_pct']:,.1f} %"
        worst = evidence.worst(outside, HOUR_MS, value, excess)
        yield case.judged(share_pct > evidence.settings.allowed_pct, reason, worst, **numbers)
