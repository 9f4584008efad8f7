"""A simulation's answer for a terminal: the figures that were asked for. The JSON answer has them all."""

from collections.abc import Iterator
from typing import Any

from dgmon.analysis.research.text import aligned_columns, as_cell
from dgmon.analysis.simulation.calibration import CalibrationSummary
from dgmon.analysis.simulation.population import ClassIntervals, Population
from dgmon.analysis.simulation.running import RunSummary
from dgmon.analysis.simulation.validation import SimulationAnswer
from dgmon.core.errors import counted, printable

_Rows = list[list[Any]]
_CASES = ["with the system", "without it"]


def describe(answer: SimulationAnswer, title: str) -> Iterator[str]:
    """Give the lines of text."""
    yield f"{title}: simulated, {(answer.start or '')[:10]} to {(answer.end or '')[:10]}, {answer.validation.status}"
    for rows in filter(None, _tables(answer)):
        yield ""
        yield from aligned_columns([[str(as_cell(cell)) for cell in row] for row in rows], labelled=True)
    if answer.notes or answer.lacks:
        yield ""
    yield from (f"no {name}: {why}" for name, why in answer.lacks.items())
    yield from (f"note: {printable(note)}" for note in answer.notes)


def _tables(answer: SimulationAnswer) -> Iterator[_Rows]:
    match answer:
        case RunSummary():
            loads = answer.with_system, answer.without_system
            if any(load.energy_kwh for load in loads):
                names = ("energy_kwh", "peak_kw", "peak_at")
                yield [["bought", *_CASES], *([name, *(getattr(load, name) for load in loads)] for name in names)]
            figures = {"hours": answer.hours, "solar_fraction": answer.solar_fraction, **answer.totals}
            yield [[name, value] for name, value in figures.items() if value]
        case Population():
            yield from _population(answer)
        case CalibrationSummary():
            yield [["fitted on", counted(answer.fitted_hours, "hour")]] + [
                [name, counted(len(value), "point") if isinstance(value := answer.system[name], list) else value]
                for name in answer.fitted
            ]
            yield [["held back", "channel", "in", "hours", "NMBE %", "CV(RMSE) %", ""]] + [
                [
                    score.part,
                    score.channel,
                    score.over,
                    score.hours,
                    f"{score.nmbe_pct:+.1f}",
                    f"{score.cv_rmse_pct:.1f}",
                    "passes" if score.passes else "fails",
                ]
                for score in answer.validation.scores
            ]


def _population(answer: Population) -> Iterator[_Rows]:
    with_system, without_system = answer, answer.without_system
    rows: _Rows = [[f"{counted(answer.site_count, 'customer')}, {answer.confidence:.0%} intervals", *_CASES]]
    rows += [
        [name, getattr(with_system.intervals, name), getattr(without_system.intervals, name)]
        for name in ClassIntervals.model_fields
    ]
    rows.append(["diversified_peak_at", with_system.diversified_peak_at, without_system.diversified_peak_at])
    if with_system.on_peak and without_system.on_peak:
        rows.append(
            [
                "highest on-peak hour, kW",
                *(load.intervals.diversified_peak_kw for load in (with_system.on_peak, without_system.on_peak)),
            ]
        )
    saved: _Rows = [["saved of the class's peak, kW", answer.peak_saved_kw]]
    if peak := answer.system_peak:
        rows.append(
            [f"mean kW in the system's {counted(peak.hours, 'peak hour')}", peak.with_system_kw, peak.without_system_kw]
        )
        saved.append(["saved at the system's peak, kW", peak.saved_kw])
        if generation := peak.generation:
            saved.append([f"generated in {generation.exceedance:.0%} of those hours, kW", generation.firm_kw])
    yield from (rows, saved)
    if answer.coincidence_factor is not None:
        curve = answer.coincidence_by_customers
        yield [["customers", "coincidence_factor"], *([point.customers, point.coincidence_factor] for point in curve)]
