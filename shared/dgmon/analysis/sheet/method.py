"""The sections on how the data is made: channels, points, files, settings, checks and quality levels."""

from collections.abc import Iterable, Iterator, Sequence
from functools import partial

from dgmon.analysis.reports.wording import channel_label, channel_title, listed, plain, sentence
from dgmon.analysis.sheet.sections import Row, SheetSection, history, in_full, joined, lines, section, terms
from dgmon.core.catalogue import CORE, EFFICIENCIES, LOAD, LOAD_PEAK, SUM_OF_PEAKS, bare_name
from dgmon.core.timezones import ALWAYS
from dgmon.hourly.site import formula
from dgmon.hourly.site.measures import channel_measure
from dgmon.hourly.site.model import Check, ClockError
from dgmon.hourly.site.plan import Plan
from dgmon.hourly.site.schedule import Bounds
from dgmon.hourly.site.sources import Point, Source

#: The constants under which a site states its heat transfer fluid, as the protocol requires.
FLUID_CONSTANTS = {"specific heat": "fluid_specific_heat", "density": "fluid_density"}
HEATING_VALUES = {
    "lhv": ("Lower heating value", "Btu/cf"),
    "hhv": ("Higher heating value", "Btu/cf"),
    "lhv_gal": ("Lower heating value of the liquid fuel", "Btu/gal"),
    "hhv_gal": ("Higher heating value of the liquid fuel", "Btu/gal"),
}
_HOURLY = {"sum": "Sum", "mean": "Mean", "max": "Maximum", "min": "Minimum", None: "Ratio of sums"}
_CALCULATED = {
    LOAD: "What the plant gave the site, plus what was bought",
    LOAD_PEAK: "The site's load in its highest interval",
    SUM_OF_PEAKS: "The sum of the meters' peaks, which need not coincide",
    "electrical_efficiency_pct": "Electricity, over the fuel's energy on its lower heating value",
    "chp_efficiency_pct": "Electricity and heat used, over the fuel's energy on its lower heating value",
}
_KINDS = {
    "reading": "A rate or level, averaged over the interval",
    "amount": "The amount in the interval",
    "counter": "A running total, whose advance counts",
}
_CLOCKS = {"local": "Local time, with daylight saving", "standard": "Standard time", "utc": "UTC"}
_LEVELS = {
    "3": "Passes every check, of its range and against other channels. Only these hours count in figures.",
    "2": "In its range, but another channel contradicts it, or it is an estimate.",
    "1": "Exists, but is out of its range or frozen, or too much of its hour is missing.",
    "0": "Does not exist. Zero is a value.",
}


def present_points(channel: str, plan: Plan) -> list[str]:
    """Those behind the channel's latest formula. A retired unit has those that it had."""
    return plan.points_in_use(channel, ALWAYS.end_ms - 1) or plan.points_behind(channel)


def interval_text(source: Source) -> str:
    return f"1 {source.period}" if source.period else f"{source.interval_minutes} min"


def channels_section(plan: Plan) -> SheetSection:
    columns = {"label": "Channel", "calculation": "Calculation", "unit": "Unit", "interval": "Interval"}
    columns |= {"hourly": "Hour", "range": "Range"}
    lacking = [entry.label.lower() for name, entry in CORE.items() if name not in plan.outputs and _fits(name, plan)]
    as_typed = "Formulas and conditions stand as they were typed: a name in them has the unit that it ends in."
    return section(
        "channels",
        "Channels",
        columns,
        (_channel(name, plan) for name in plan.outputs),
        "A formula gives the value in one interval, and “hours” is that interval's length. The range is for one "
        f"interval too, and a value outside it drops to level 1. {as_typed if plan.site.units.is_metric else ''}",
        f"Not measured for the site as a whole: {'; '.join(lacking)}." if lacking else None,
    )


def _fits(channel: str, plan: Plan) -> bool:
    """Whether a reader would look for it. A solar array is not asked for its gas."""
    meters, owner = plan.meters(), CORE[channel].of
    needs_fuel = owner == "fuelled" or channel == "other_fuel_cf"
    return not (needs_fuel and meters.burns_nothing) and not (owner == "generator" and meters.has_no_generator)


def _channel(name: str, plan: Plan) -> Row:
    output, declared = plan.outputs[name], plan.declared.get(name)
    if name in plan.channels:
        calculation = [*history(plan.formula_texts[name], str, plan.zone), *_origins(name, plan)]
        ranges = history(plan.ranges[name], partial(range_text, name, plan=plan), plan.zone)
        if ranges == ["None"] and any(any(plan.ranges[part].values) for part in plan.sums.get(name, ())):
            ranges = ["Those of its units"]
    else:
        calculation = [_CALCULATED[bare_name(name)], f"By the hour, from {listed(list(output.calculated_from), 8)}"]
        limits = getattr(plan.site.efficiency_limits, bare_name(name)) if bare_name(name) in EFFICIENCIES else None
        ranges = [range_text(name, limits, plan)]
    return {
        "channel": name,
        "label": lines(channel_title(name, plan), name, declared.description if declared else None),
        "calculation": lines(*calculation),
        "unit": "" if output.unit == "1" else lines(channel_measure(name, plan).unit),
        "interval": f"{output.interval_minutes} min" if name in plan.channels else "1 h",
        "hourly": _HOURLY[output.hourly],
        "range": lines(*ranges),
    }


def _origins(channel: str, plan: Plan) -> Iterator[str]:
    """For each source, the columns that the channel now comes from."""
    by_source: dict[str, list[str]] = {}
    for point in present_points(channel, plan):
        by_source.setdefault(plan.source_of[point], []).append(columns_text(plan.columns[point].values[-1]))
    for name, columns in by_source.items():
        period = plan.site.sources[name].period
        yield f"From {name}: {listed(columns, 4)}" + (f", by the {period}, for totals alone" if period else "")


def range_text(channel: str, bounds: Bounds | None, plan: Plan) -> str:
    """In the unit that the sheet gives the channel."""
    if not bounds:
        return "None"
    measure = channel_measure(channel, plan)
    digits = 5 if measure.converts else 8
    return " to ".join(in_full(float(f"{measure.value(bound):.{digits}g}")).replace("-", "−") for bound in bounds)


def columns_text(columns: Sequence[str | int], by: str = " or ") -> str:
    return by.join(f"column {column}" if isinstance(column, int) else f"“{column}”" for column in columns)


def points_section(plan: Plan) -> SheetSection:
    rows = (
        {
            "point": name,
            "source": lines(plan.source_of[name]),
            "column": lines(*history(plan.columns[name], columns_text, plan.zone)),
            "kind": lines(_KINDS[point.kind], sentence(joined(*_options(point), by="; "))),
            "scale": lines(*history(plan.scales[name], in_full, plan.zone)),
        }
        for source in plan.site.sources.values()
        for name, point in source.points.items()
    )
    columns = {"point": "Point", "source": "Source", "column": "Column", "kind": "What it holds", "scale": "Scale"}
    return section("points", "Points", columns, rows, "A point is a column of a logger's files, times its scale.")


def _options(point: Point) -> list[str]:
    status = point.status
    applying = {
        f"its value is in {columns_text([point.value_column or ''])}": point.value_column,
        f"converted to {point.unit}": point.unit,
        f"rolls over at {in_full(point.rollover or 0)}": point.rollover,
        "restarts from zero": point.resets,
        "runs both ways": point.signed,
        f"gaps of up to {point.bridge_minutes} min are bridged, at level 2": point.bridge_minutes,
        f"a zero holds for up to {point.hold_zero_minutes} min": point.hold_zero_minutes,
        f"{columns_text([status.column] if status else [])} can lower its level": status,
    }
    return [text for text, applies in applying.items() if applies]


def sources_section(plan: Plan) -> SheetSection:
    """Without `files` and a logger's serial number, which only senders need."""
    rows = []
    for name, source in plan.site.sources.items():
        time, errors = source.time, plan.clock_errors[name]
        remarks = {
            f"observations of the airport {source.airport}": source.airport,
            f"a value holds for up to {source.hold_minutes} min": source.hold_minutes,
            f"{columns_text(source.missing)} means no value": source.missing,
        }
        clock = history(errors, clock_text, plan.zone) if errors.since_ms else []
        stamps = f"{columns_text(time.column, ' and ')}, at each interval's {time.marks}"
        rows.append(
            {
                "source": lines(name),
                "interval": interval_text(source),
                "timestamps": lines(_CLOCKS.get(time.clock, f"UTC{time.clock}"), sentence(stamps), *clock),
                "remarks": sentence(joined(*(text for text, applies in remarks.items() if applies), by="; ")),
            }
        )
    columns = {"source": "Source", "interval": "Interval", "timestamps": "Timestamps", "remarks": "Remarks"}
    return section("sources", "Sources", columns, rows)


def clock_text(error: ClockError) -> str:
    fast, gains = error.fast_minutes, error.gains_minutes_a_day
    faults = joined(
        f"is {plain(abs(fast))} min {'fast' if fast > 0 else 'slow'}" if fast else None,
        f"{'gains' if gains > 0 else 'loses'} {plain(abs(gains))} min a day" if gains else None,
        by=" and ",
    )
    return f"The clock {faults}, which is corrected" if faults else "The clock is right"


def public_constants(plan: Plan) -> list[str]:
    """Those that the data is calculated or checked with. Any other may be an incentive's rate."""
    checked = (text for check in plan.site.checks for text in (check.when, check.unless) if text)
    used = {name for inputs in plan.inputs.values() for name in inputs.constants}
    used |= {*(name for text in checked for name in formula.names(text)), *FLUID_CONSTANTS.values()}
    return [name for name in plan.site.constants if name in used]


def settings_section(plan: Plan) -> SheetSection:
    site, texts = plan.site, {}
    for key, values in plan.heating_values.items():
        label, unit = HEATING_VALUES[key]
        texts[label] = lines(*history(values, partial(site.units.setting, unit=unit), plan.zone))
    if site.parasitic_kw is not None:
        texts["The plant's own load"] = f"{plain(site.parasitic_kw)} kW while it runs"
    texts |= {name: lines(*history(plan.constants[name], in_full, plan.zone)) for name in public_constants(plan)}
    return section("settings", "Heating values and constants", {}, terms(texts))


def checks_section(plan: Plan) -> SheetSection:
    rows = [
        {
            "check": lines(sentence(check.name)),
            "condition": lines(_condition(check), check.unless and f"Unless {check.unless}"),
            "per": sentence(check.per),
            "flags": _labels(check.flag, plan),
            "level": str(check.drops_to),
        }
        for check in plan.site.checks
    ]
    if dark := plan.dark_at_night:
        night = {"check": "Output at night", "condition": "PV output in deep night, which cannot be real"}
        rows.append(night | {"per": "Interval", "flags": _labels(dark, plan), "level": "1"})
    columns = {"check": "Check", "condition": "Fires when", "per": "For each", "flags": "Lowers", "level": "To level"}
    return section("checks", "Checks", columns, rows, None if rows else "The site has no checks beside the ranges.")


def _labels(channels: Iterable[str], plan: Plan) -> str:
    return "; ".join(channel_label(name, plan) for name in channels)


def _condition(check: Check) -> str | None:
    if not (stale := check.stale):
        return check.when
    block = columns_text([stale.first, stale.last], " to ")
    return f"More than {plain(100 * stale.share)} % of the columns from {block} repeat the interval before"


def quality_section(plan: Plan) -> SheetSection:
    quality = plan.site.quality
    policy = (
        "The policy is strict: an hour passes when every one of its intervals has a value, and it takes the lowest of "
        "their levels."
        if quality.policy == "strict"
        else f"The policy is a threshold: an hour passes when {plain(100 * quality.share)} % of its intervals are at "
        "level 2 or 3. Its value is then over those intervals, and it takes the lowest of their levels."
    )
    return section(
        "quality",
        "Quality levels",
        {"level": "Level", "meaning": "The value"},
        ({"level": level, "meaning": meaning} for level, meaning in _LEVELS.items()),
        f"{policy} Any other hour with a value is at level 1. A sum is never scaled up.",
        "Ranges and the checks of intervals come first, then the hours are formed, and then the checks of hours run. "
        "The lowest level that applies wins, and passes on to what is calculated from that value.",
    )
