"""Channels that should rise and fall together, and how often the site's own checks fire."""

from collections.abc import Iterator

import polars as pl

from dgmon.analysis.commissioning.evidence import FEWEST_HOURS, Evidence, number, too_few
from dgmon.analysis.commissioning.verdicts import Case, Verdict
from dgmon.core.errors import counted
from dgmon.core.timezones import HOUR_MS
from dgmon.hourly.method.columns import DECIMALS, START
from dgmon.hourly.site.channels import FUELS, STANDARD
from dgmon.hourly.site.commissioning import Correlation

#: Where both vary by less than this share of their mean, a coefficient measures only their noise.
_STEADY_SHARE = 0.05


def _expected(evidence: Evidence) -> Iterator[Correlation]:
    plan = evidence.plan
    has = {name for name in plan.site.channels if name in STANDARD and plan.has(name)}
    technologies = {unit.technology for unit in plan.site.about.prime_movers}
    fuels = [name for name in FUELS if name in has]
    drivers = fuels if len(fuels) == 1 else []
    if technologies == {"solar-pv"} or (plan.site.solar.array_kw_dc and not technologies):
        drivers = ["irradiance_w_m2"]
    if technologies == {"wind"} or (plan.site.wind.model_fields_set and not technologies):
        drivers = ["wind_speed_m_s"]
    pairs = [(driver, "generator_kwh") for driver in drivers]
    pairs += [("generator_kwh", "recovered_heat_mbtu"), ("irradiance_w_m2", "solar_heat_mbtu")]
    yield from (Correlation(name=f"{b} and {a}", values=[a, b]) for a, b in pairs if {a, b} <= has)
    heat = ("useful_heat_mbtu", "unused_heat_mbtu")
    if {"generator_kwh", *heat} <= has and len({evidence.minutes(name) for name in heat}) == 1:
        yield Correlation(name="recovered heat and generator_kwh", values=["generator_kwh", " + ".join(heat)])


def correlations(evidence: Evidence) -> Iterator[Verdict]:
    stated = evidence.settings.correlated
    pairs = [pair for pair in _expected(evidence) if all(set(pair.values) != set(own.values) for own in stated)]
    if not (pairs := pairs + stated):
        yield Case("correlation", "channels").skipped("no pair is named in commissioning.correlated")
    for pair in pairs:
        yield _correlation(pair, evidence)


def _correlation(pair: Correlation, evidence: Evidence) -> Verdict:
    case, rows = Case("correlation", pair.name, evidence.channels(pair.values)), evidence.by_hour(pair.values)
    if rows.height < FEWEST_HOURS:
        return case.skipped(too_few(rows.height, "with both values"))
    x, y = pl.col("0"), pl.col("1")
    spreads = [number(rows, value.std().round(DECIMALS)) for value in (x, y)]
    sizes = [number(rows, value.abs().mean()) for value in (x, y)]
    if all(spread <= _STEADY_SHARE * size for spread, size in zip(spreads, sizes, strict=True)):
        return case.skipped("both are too steady to tell: include a stop or a change of load")
    if not all(spreads):
        still = spreads.index(0)
        return case.judged(True, f"{pair.values[still]} never moves, while {pair.values[1 - still]} does")
    coefficient = number(rows, pl.corr(x, y))
    # In standard deviations, two channels that go together lie on the diagonal.
    rows = rows.with_columns(off=((x - x.mean()) / x.std() - (y - y.mean()) / y.std()).abs())
    return case.judged(
        coefficient < pair.minimum,
        f"correlation {coefficient:.3f} over {counted(rows.height, 'hour')}; at least {pair.minimum:g} is expected",
        evidence.worst(rows.filter(pl.col("off") > pl.col("off").max() / 2), HOUR_MS, y, pl.col("off")),
        coefficient=coefficient,
        hours=rows.height,
    )


def site_checks(evidence: Evidence) -> Iterator[Verdict]:
    hours = evidence.result.hours
    for check in evidence.plan.site.checks:
        case = Case("site-check", check.name, check.flag)
        if check.per == "hour":
            frame, findings, step_ms, unit = hours.frame, hours.findings, HOUR_MS, "hour"
        else:
            group = evidence.group(check.flag[0])
            frame, findings, step_ms, unit = group.frame, group.findings, group.interval_ms, "interval"
        flagged = [channel for channel in check.flag if channel in findings]  # those on the first one's interval
        fires = [
            finding.where & pl.col(channel).is_not_null()
            for channel in flagged
            for finding in findings[channel]
            if finding.cause[:2] == ("check", check.name)
        ]
        rows = frame.select(
            START, fires=pl.any_horizontal(fires), valued=pl.any_horizontal(pl.col(set(flagged)).is_not_null())
        ).filter("valued", pl.col(START).is_between(evidence.span.start_ms, evidence.span.end_ms, closed="left"))
        if rows.is_empty():
            yield case.skipped("its channels have no values")
            continue
        fired = rows.filter("fires")
        share_pct = 100 * fired.height / rows.height
        yield case.judged(
            share_pct > evidence.settings.allowed_pct,
            f"fires in {fired.height:,} of {counted(rows.height, unit)}",
            evidence.worst(fired, step_ms, pl.lit(None, pl.Float64), pl.lit(1.0)),
            share_pct=share_pct,
        )
