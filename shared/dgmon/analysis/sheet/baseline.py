"""The site's meters against a field test, and its figures since against the baseline (the protocol's section 1.2)."""

from collections.abc import Callable, Iterator, Mapping

from dgmon.analysis.performance.figure import Figure
from dgmon.analysis.reports.wording import NONE, days_text, number, share, spelled
from dgmon.analysis.sheet.sections import Row, SheetSection, lines, reason, section, time_text
from dgmon.core.catalogue import COP, FIGURES, FRACTION, PERCENTAGE, POWER
from dgmon.core.periods import Period
from dgmon.core.timezones import Span
from dgmon.hourly.site.baseline import Baseline
from dgmon.hourly.site.plan import Plan

Figures = Mapping[str, Figure]
#: The figures that do not grow with a period's length.
_RATES = [name for name, entry in FIGURES.items() if entry.kind in (POWER, PERCENTAGE, FRACTION, COP)]
_CHANGES = {"since": "Change", "lately": "Change lately"}
_TITLE = "Since the baseline"


def baseline_sections(plan: Plan, held: Span | None, figures_over: Callable[[Span], Figures]) -> Iterator[SheetSection]:
    if not (baseline := plan.site.baseline):
        yield section("baseline", _TITLE, {}, [], "The site file sets no baseline.")
        return
    zone, span = plan.zone, baseline.span(plan.zone)
    metered = figures_over(span)
    tested = {name: Figure.of(value, FIGURES[name].unit, 1) for name, value in baseline.tested.items()}
    if tested:
        yield _field_test(baseline, tested, metered, plan)
    periods = _periods_since(span, held, plan)
    columns = {"figure": "Figure", "baseline": "Baseline"}
    for key, period in periods.items():
        columns |= {key: days_text(period, zone), f"{key}_change": _CHANGES[key]}
    later = {key: figures_over(period) for key, period in periods.items()}
    rows = list(_trends(metered, tested, later, plan))
    yield section(
        "baseline",
        _TITLE,
        columns,
        rows,
        f"The baseline is from {time_text(span.start_ms, zone)} up to {time_text(span.end_ms, zone)}.",
        None if tested else baseline.note,
        "The site's meters give no figure for that time."
        if not rows
        else "Each figure is over the hours at level 3, stops included. Load and weather move it too, not only wear."
        if periods
        else "There is no data since.",
    )


def _periods_since(baseline: Span, held: Span | None, plan: Plan) -> dict[str, Span]:
    """All the data since, and its last twelve calendar months, in which the years before would hide a decline."""
    if not held or held.end_ms <= baseline.end_ms:
        return {}
    since = Span(max(baseline.end_ms, held.start_ms), held.end_ms)
    year_ms = Period.of(plan.zone.day(held.end_ms - 1)).plus(-11).span(plan.zone).start_ms
    return {"since": since} | ({"lately": Span(year_ms, held.end_ms)} if year_ms > since.start_ms else {})


def _field_test(baseline: Baseline, tested: Figures, metered: Figures, plan: Plan) -> SheetSection:
    span = baseline.span(plan.zone)
    is_whole_hours = all(plan.zone.hour_start_ms(at_ms) == at_ms for at_ms in (span.start_ms, span.end_ms))

    def row(name: str) -> Row:
        # A gap in the meter's sum would pass for a meter that reads low.
        is_comparable = name in _RATES or (is_whole_hours and metered[name].coverage == 1)
        why_not = lines(NONE, "The meters' sum is not of just the test's time" if metered[name].value else None)
        return {
            "figure": FIGURES[name].title(plan.site.metering),
            "tested": _cell(name, tested[name], plan),
            "metered": _cell(name, metered[name], plan),
            "difference": _change(name, metered[name], tested[name]) if is_comparable else why_not,
        }

    return section(
        "field_test",
        "The meters against the field test",
        {"figure": "Figure", "tested": "Field test", "metered": "The site's meters", "difference": "Difference"},
        (row(name) for name in FIGURES if name in tested),
        baseline.agent and f"The test was run by {baseline.agent.removesuffix('.')}.",
        baseline.note,
    )


def _trends(metered: Figures, tested: Figures, later: Mapping[str, Figures], plan: Plan) -> Iterator[Row]:
    """The site's own meters go before the test's, so that a change is not one of instruments."""
    for name in _RATES:
        is_metered = metered[name].value is not None
        if reference := metered[name] if is_metered else tested.get(name):
            origin = "" if is_metered else "\nFrom the field test"
            row = {"figure": FIGURES[name].title(plan.site.metering), "baseline": _cell(name, reference, plan) + origin}
            for key, figures in later.items():
                row |= {key: _cell(name, figures[name], plan), f"{key}_change": _change(name, figures[name], reference)}
            yield row


def _cell(name: str, figure: Figure, plan: Plan) -> str:
    remark = reason(figure.why or "", plan.site) or (
        f"Coverage {share(figure.coverage)}" if figure.coverage < 1 else None
    )
    return lines(spelled(name, figure, plan.site.units), remark)


def _change(name: str, figure: Figure, reference: Figure) -> str:
    """In percentage points for a share, and else in percent of the reference."""
    if figure.value is None or reference.value is None:
        return NONE
    difference, kind = figure.value - reference.value, FIGURES[name].kind
    if kind in (PERCENTAGE, FRACTION):
        return f"{_signed(difference * (100 if kind == FRACTION else 1))} points"
    return f"{_signed(100 * difference / reference.value)} %" if reference.value > 0 else NONE


def _signed(value: float) -> str:
    return ("+" if round(value, 1) > 0 else "") + number(value, 1)
