"""Actual against expected, as the API, the command and the report give it. It needs no polars."""

from collections.abc import Iterator, Sequence
from functools import cache, partial
from math import fsum
from typing import TYPE_CHECKING, Literal

from dgmon.analysis.expectations.promise import UnknownError, stated
from dgmon.analysis.expectations.shortfall import CAUSES, Cause, Evidence, Loss, Shortfall, promises, shortfall
from dgmon.analysis.performance.figure import Figure
from dgmon.analysis.performance.figures import figures
from dgmon.analysis.performance.tally import added_up
from dgmon.analysis.totals.answer import Labelled, periods_asked, span_of_periods
from dgmon.analysis.totals.channel_totals import tidy
from dgmon.analysis.totals.totals import Totals, months_in
from dgmon.core.catalogue import OUTPUT
from dgmon.core.errors import Fault, InvalidInputError
from dgmon.core.limits import EXPECTED_YEARS
from dgmon.core.models import AboutData, Model
from dgmon.core.spreadsheet import to_csv
from dgmon.core.timezones import Span, now_ms
from dgmon.hourly.site.expected import EFFICIENCIES
from dgmon.hourly.site.plan import Plan

if TYPE_CHECKING:
    from dgmon.analysis.questions import SiteData

Grouping = Literal["month", "year", "total"]
Part = Literal[Cause, "rest"]
LABELS: dict[Part, str] = {
    "outages": "Logged outages",
    "low_output": "Low output",
    "missing_data": "Missing data",
    "weather": "Weather",
    "rest": "The rest",
}


class Efficiency(Model):
    expected_pct: float
    actual: Figure
    """As `performance` gives it, between the site's first hour and its last."""


class ExpectedRow(Model):
    period: str
    expected_kwh: float | None
    why: str | None = None
    """Why that is null."""
    actual_kwh: float | None
    """The whole total. Null where no time stands behind it."""
    actual_pct: float | None = None
    """Of the expected output. It leaves out what was made before about.start_date or after end_date."""
    shortfall_kwh: float | None = None
    """Expected less actual. A surplus is negative."""
    parts: dict[Part, Figure] = {}
    """They add up to the shortfall. What a part cannot judge is in `rest`, and its coverage is by expected output.
    Only a plant with PV or wind has `weather`."""
    efficiencies: dict[str, Efficiency]
    """Those that were promised, by the figure's name."""


class ExpectedAnswer(AboutData):
    equipment: str | None
    """Null for the whole site."""
    metering: str
    """Whether the output is net or gross."""
    rows: list[ExpectedRow]
    """There are none if nothing was promised."""
    total: ExpectedRow | None
    """Of these rows together."""
    notes: list[str]

    def as_csv(self) -> str:
        amounts = ["period", "expected_kwh", "actual_kwh", "actual_pct", "shortfall_kwh"]
        rows = (
            [getattr(row, name) for name in amounts]
            + [row.parts[name].value if name in row.parts else None for name in LABELS]
            for row in self.rows
        )
        return to_csv([*amounts, *(f"{name}_kwh" for name in LABELS)], rows)


def is_promised(plan: Plan, equipment: str | None = None) -> bool:
    """Whether the site file states an output or an efficiency for the unit, or for the site or any of its units."""
    owners = [equipment] if equipment else [None, *plan.plant.generators]
    efficiencies = (getattr(stated(plan, owner), name) for owner in owners for name in EFFICIENCIES)
    return bool(promises(plan, equipment)) or any(efficiencies)


def expected(
    data: "SiteData",
    by: Grouping = "month",
    start: str | None = None,
    end: str | None = None,
    equipment: str | None = None,
    is_searched: bool = True,
) -> ExpectedAnswer:
    """Hold the site, or one unit, against its promise, in the periods that totals have for the same question.

    `is_searched` is false while an empty list of anomalies says nothing.
    """
    plan, equipment = data.plan, equipment or None
    if equipment and (why := plan.plant.why_unknown(equipment)):
        raise InvalidInputError([Fault("equipment", why)])
    periods = list(periods_asked(by, start, end, data.span, plan.zone))
    span, rows, notes = span_of_periods(periods), list[ExpectedRow](), list[str]()
    if periods and is_promised(plan, equipment):
        if span.hours > EXPECTED_YEARS * 366 * 24:
            raise InvalidInputError([Fault("start", f"the period may be {EXPECTED_YEARS} years long at most")])
        sums, meter = data.monthly_sums(span), plan.meters(equipment).channel(OUTPUT)
        names = [meter, *plan.sums.get(meter, ())] if meter else []
        evidence = Evidence(
            plan=plan,
            totals=Totals(
                data.origins, data.span, plan, data.corrections, data.log, span, names, data.kept_totals(span)
            ),
            log=data.log,
            anomalies=data.known_anomalies() if is_searched else None,
            channels={month: own.by_level[3] for month, own in sums.items()},
            performance={month: own.performance for month, own in sums.items()},
            now_ms=now_ms(),
        )
        rows, notes = compared(evidence, [*periods, ("total", span)], equipment)
    return ExpectedAnswer(
        synthetic=plan.site.synthetic,
        recalculating=data.is_recalculating,
        equipment=equipment,
        metering=plan.meters(equipment).side,
        rows=rows[:-1],
        total=rows[-1] if rows else None,
        notes=notes,
    )


def compared(
    evidence: Evidence, periods: Sequence[Labelled], equipment: str | None
) -> tuple[list[ExpectedRow], list[str]]:
    """Give a row for each period, and notes on the last one, which should hold the others."""
    plan, of_month, rows = evidence.plan, cache(partial(shortfall, evidence, equipment)), []
    meter = plan.meters(equipment).channel(OUTPUT)
    output = evidence.totals.channels[meter] if meter else None
    for period, span in periods:
        found, why = Shortfall(), None
        try:
            for part in months_in(span, plan.zone).values():
                found.add(of_month(part))
        except UnknownError as error:
            found, why = Shortfall(), str(error)
        row = ExpectedRow(
            period=period,
            expected_kwh=None if why else tidy(found.expected_kwh),
            why=why,
            actual_kwh=output.total(span).total if output and output.has_data(span) else None,
            efficiencies=_efficiencies(evidence, span, equipment),
        )
        rows.append(row if why else _with_account(row, found))
    return rows, [] if why else list(_notes(evidence, found, span, equipment))


def _with_account(row: ExpectedRow, found: Shortfall) -> ExpectedRow:
    shortfall_kwh, pct = tidy((row.expected_kwh or 0) - (row.actual_kwh or 0)), None
    if row.expected_kwh and row.actual_kwh is not None:
        pct = tidy(100 * (row.actual_kwh - found.out_of_term_kwh) / row.expected_kwh)
    parts: dict[Part, Figure] = {cause: _figure(found.losses[cause]) for cause in CAUSES}
    if not (found.losses["weather"].judged_kwh or found.losses["weather"].unjudged_kwh):
        del parts["weather"]
    parts["rest"] = Figure.of(shortfall_kwh - fsum(part.value or 0 for part in parts.values()), "kWh", 1)
    return row.model_copy(update={"shortfall_kwh": shortfall_kwh, "actual_pct": pct, "parts": parts})


def _figure(loss: Loss) -> Figure:
    if not (loss.unjudged_kwh and loss.why):
        return Figure.of(loss.kwh, "kWh", 1)
    coverage = loss.judged_kwh / (loss.judged_kwh + loss.unjudged_kwh)
    return Figure.of(loss.kwh, "kWh", coverage) if coverage else Figure.null("kWh", loss.why)


def _notes(evidence: Evidence, found: Shortfall, span: Span, equipment: str | None) -> Iterator[str]:
    plan, term = evidence.plan, span.within(evidence.term)
    for spread in dict.fromkeys(promise.spread for promise in promises(plan, equipment) if promise.spread):
        yield f"A year's promise is spread over its months {spread}."
    if term and term != span:
        first, end = (plan.zone.label(at_ms)[:16].replace("T", " ") for at_ms in (term.start_ms, term.end_ms))
        yield f"The promise is counted from {first} up to {end}."
    if round(found.out_of_term_kwh):
        yield f"{found.out_of_term_kwh:,.0f} kWh were made while none was expected, and are not in the percentage."
    for cause, loss in found.losses.items():
        if loss.unjudged_kwh:
            yield f"{LABELS[cause]}: {'partly ' if loss.judged_kwh else ''}left in the rest, since {loss.why}."


def _efficiencies(evidence: Evidence, span: Span, equipment: str | None) -> dict[str, Efficiency]:
    plan = evidence.plan
    span = span.within(evidence.totals.held) or Span(span.start_ms, span.start_ms)  # else coverage depends on the view
    tally = added_up(evidence.performance.get(month, {}) for month in months_in(span, plan.zone))
    figures_of = cache(lambda name: figures(tally, (), span, plan, equipment=name))
    units = [] if equipment else [name for name in plan.plant.fuelled if span.within(plan.plant.service[name])]

    def of_units(name: str) -> float | None:
        """Each unit's promise counts by the fuel that it burned."""
        percents = [getattr(stated(plan, unit), name) for unit in units]
        if not all(percents) or len(set(percents)) < 2:
            return percents[0] if percents and all(percents) else None
        if not all(plan.meters(unit).fuels("lhv") for unit in units):
            return None
        fuels = [figures_of(unit)["fuel_lhv_mbtu"].value or 0 for unit in units]
        if fsum(fuels) <= 0:
            return None
        return tidy(fsum(pct * fuel for pct, fuel in zip(percents, fuels, strict=True)) / fsum(fuels))

    return {
        name: Efficiency(expected_pct=pct, actual=figures_of(equipment)[name])
        for name in EFFICIENCIES
        if (pct := getattr(stated(plan, equipment), name) or of_units(name))
    }
