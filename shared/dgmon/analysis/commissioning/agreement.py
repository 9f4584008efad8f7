"""Things that should read the same: two meters for one quantity, and identical units."""

from collections.abc import Iterator
from dataclasses import replace

import polars as pl

from dgmon.analysis.anomalies.history import idle_below, throughout
from dgmon.analysis.anomalies.ratios import energy_against_demand
from dgmon.analysis.commissioning.evidence import FEWEST_HOURS, Evidence, number, too_few
from dgmon.analysis.commissioning.verdicts import Case, Verdict, spelled
from dgmon.core.errors import counted
from dgmon.core.timezones import DAY_MS, HOUR_MS
from dgmon.hourly.method.columns import DECIMALS, START
from dgmon.hourly.site.commissioning import Agreement

_VALUES = pl.col(r"^\d+$")
_LARGEST = pl.max_horizontal(_VALUES.abs())


def same_quantity(evidence: Evidence) -> Iterator[Verdict]:
    groups = [(group, DAY_MS) for group in energy_against_demand(evidence.plan)]
    groups += [(group, HOUR_MS) for group in evidence.settings.same_quantity]
    if not groups:
        yield Case("same-quantity", "meters").skipped("no two meters are named in commissioning.same_quantity")
    for group, step_ms in groups:
        case, hours = Case("same-quantity", group.name, evidence.channels(group.values)), evidence.by_hour(group.values)
        rows = hours.filter(_LARGEST.round(DECIMALS) > idle_below(_LARGEST))
        if rows.height < FEWEST_HOURS:
            yield case.skipped(too_few(rows.height, "with something to measure"))
        elif step_ms == HOUR_MS:
            yield _compared(case, group, rows, step_ms, evidence)
        else:
            # Import and export cancel over a day, so differences are taken against the flow either way.
            days = evidence.by_day(hours.with_columns(size=_LARGEST), pl.exclude(START).mean())
            days = days.filter(pl.col("len") >= FEWEST_HOURS, pl.col("size") > idle_below(pl.col("size")))
            no_day = case.skipped(f"it needs a day with {FEWEST_HOURS} whole hours")
            yield _compared(case, group, days, step_ms, evidence) if days.height else no_day


def _all_running(hours: pl.DataFrame) -> pl.DataFrame:
    return hours.filter(throughout(pl.min_horizontal(_VALUES.abs()) > idle_below(_LARGEST)))


def identical_units(evidence: Evidence) -> Iterator[Verdict]:
    if not evidence.settings.identical_units:
        yield Case("identical-units", "units").skipped("none are named in commissioning.identical_units")
    for group in evidence.settings.identical_units:
        case = Case("identical-units", group.name, evidence.channels(group.values))
        hours = evidence.by_hour(group.values)
        idle = number(hours, idle_below(_LARGEST))
        ran = {text: hours.filter(pl.col(str(n)).abs() > idle).height for n, text in enumerate(group.values)}
        if max(ran.values()) >= FEWEST_HOURS and (dead := [text for text, count in ran.items() if not count]):
            yield case.judged(True, f"{dead[0]} never runs while others do: the unit is down, or its meter is wrong")
        elif (rows := _all_running(hours)).height < FEWEST_HOURS:
            yield case.skipped(too_few(rows.height, "in which all units run"))
        else:
            yield _compared(case, group, rows, HOUR_MS, evidence)


def _compared(case: Case, group: Agreement, rows: pl.DataFrame, step_ms: int, evidence: Evidence) -> Verdict:
    size, apart_pct = pl.col("size") if "size" in rows else _LARGEST, pl.col("apart_pct")
    rows = rows.with_columns(apart_pct=100 * (pl.max_horizontal(_VALUES) - pl.min_horizontal(_VALUES)) / size)
    apart = rows.filter(apart_pct.round(DECIMALS) > group.tolerance_pct)
    share_pct = 100 * apart.height / rows.height
    fails = share_pct > evidence.settings.allowed_pct
    unit = "hour" if step_ms == HOUR_MS else "day"
    reason = f"more than {group.tolerance_pct:g} % apart in {apart.height:,} of {counted(rows.height, unit)}"
    if fails:
        odd, how = _odd_one(group, apart)
        reason += f"; there {how}"
        if len(group.values) > 2:
            case = replace(case, channels=list(dict.fromkeys([*evidence.channels([odd]), *case.channels])))
        if len({evidence.minutes(text) for text in group.values}) > 1 and step_ms == HOUR_MS:
            reason += ". Their intervals differ, so divide any amount by hours"
    worst = evidence.worst(apart, step_ms, apart_pct, apart_pct)
    return case.judged(fails, reason, worst, share_pct=share_pct, median_apart_pct=number(rows, apart_pct.median()))


def _odd_one(group: Agreement, apart: pl.DataFrame) -> tuple[str, str]:
    levels = [number(apart, pl.col(str(n)).median()) for n in range(len(group.values))]
    middle = sorted(levels)[len(levels) // 2]
    odd = max(range(len(levels)), key=lambda n: abs(levels[n] - middle))
    others = group.values[1 - odd] if len(levels) == 2 else "the others"
    text = group.values[odd]
    return text, f"{text} is typically {spelled(levels[odd], 4)}, against {spelled(middle, 4)} for {others}"
