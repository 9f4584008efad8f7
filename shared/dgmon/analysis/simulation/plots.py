"""Simulations as charts, on the sheets of load research."""

from collections.abc import Iterator
from functools import partial

from matplotlib.axes import Axes

from dgmon.analysis.research.curves import Duration, Profiles
from dgmon.analysis.research.plots import (
    Chart,
    Lines,
    Values,
    charts_of,
    draw_bars,
    draw_cloud,
    draw_durations,
    draw_lines,
    with_gaps,
)
from dgmon.analysis.research.plots import plot as plot
from dgmon.analysis.simulation.calibration import CalibrationSummary
from dgmon.analysis.simulation.population import CoincidenceAt, Population
from dgmon.analysis.simulation.running import RunSummary

_WITH, _WITHOUT = "With the system", "Without it"


def _purchases(
    durations: tuple[Duration, Duration], with_system: Profiles | None, without_system: Profiles | None
) -> Iterator[Chart]:
    curves = dict(zip((_WITH, _WITHOUT), durations, strict=True))
    yield "Bought from the grid", "Hours at or above", "kW", partial(draw_durations, curves)
    if with_system and without_system:
        days = {
            "The average weekday": {_WITH: with_system.weekday, _WITHOUT: without_system.weekday},
            "The peak day": {
                f"{_WITH}, {with_system.peak_date}": with_system.peak_day,
                f"{_WITHOUT}, {without_system.peak_date}": without_system.peak_day,
            },
        }
        for title, profiles in days.items():
            lines: Lines = {label: (range(24), day.kw) for label, day in profiles.items()}
            yield title, "Hour of the day", "kW", partial(draw_lines, lines, marker="o")


@charts_of.register
def _run(answer: RunSummary) -> Iterator[Chart]:
    with_system, without_system, months = (
        answer.with_system,
        answer.without_system,
        [month.period for month in answer.months],
    )
    if with_system.energy_kwh or without_system.energy_kwh:
        yield from _purchases(
            (with_system.duration_kw, without_system.duration_kw), with_system.profiles, without_system.profiles
        )
    if without_system.energy_kwh:
        peaks: dict[str, Values] = {
            _WITH: [month.peak_kw for month in answer.months],
            _WITHOUT: [month.peak_without_kw for month in answer.months],
        }
        yield "Each month's peak", "", "kW", partial(draw_bars, months, peaks)
    for title, unit, name in (
        ("Solar fraction", "", "solar_fraction"),
        ("Heat collected", "MBtu", "solar_heat_mbtu"),
        ("Electricity generated", "kWh", "generator_kwh"),
    ):
        if any(values := [getattr(month, name) for month in answer.months]):
            yield title, "", unit, partial(draw_bars, months, {"": values})


@charts_of.register
def _population(answer: Population) -> Iterator[Chart]:
    without_system = answer.without_system
    yield from _purchases((answer.duration_kw, without_system.duration_kw), answer.profiles, without_system.profiles)
    if answer.coincidence_factor is not None:
        title = f"Coincidence factor, with its {answer.confidence:.0%} interval"
        yield title, "Customers", "", partial(_coincidence, answer.coincidence_by_customers)


def _coincidence(curve: list[CoincidenceAt], axes: Axes) -> None:
    sizes, factors = [point.customers for point in curve], [point.coincidence_factor for point in curve]
    draw_lines({"": (sizes, [factor.value for factor in factors])}, axes, "o")
    axes.fill_between(
        sizes, with_gaps([factor.low for factor in factors]), with_gaps([factor.high for factor in factors]), alpha=0.2
    )
    axes.set_xscale("log")
    axes.xaxis.set_major_formatter("{x:,.0f}")


@charts_of.register
def _calibration(answer: CalibrationSummary) -> Iterator[Chart]:
    for score, points in zip(answer.validation.scores, answer.scatters, strict=True):
        ends = [0, max(filter(None, points.x), default=0)]
        title = f"{score.part.capitalize()}: bias {score.nmbe_pct:+.1f} %, scatter {score.cv_rmse_pct:.1f} %"
        measured = f"Measured {score.channel}, held back, in {score.over}"
        yield title, measured, "Modelled", partial(draw_cloud, points, {"": (ends, ends)})
