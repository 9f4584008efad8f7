"""An answer as a sheet of charts. It draws only what the answer holds, as the console does."""

import io
import math
import textwrap
from collections.abc import Callable, Iterator, Sequence
from functools import partial, singledispatch

import numpy as np
from matplotlib import colormaps, rc_context
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from dgmon.analysis.research.cogeneration import Cogeneration
from dgmon.analysis.research.curves import Duration, Profiles, Scatter
from dgmon.analysis.research.demand import Demand
from dgmon.analysis.research.group import Group
from dgmon.analysis.research.reconciling import Bills
from dgmon.analysis.research.results import Answer, Floats
from dgmon.analysis.research.sampling import SiteMean
from dgmon.analysis.research.solar import SolarAnswer
from dgmon.analysis.research.weather import Weather
from dgmon.analysis.research.wind import WindAnswer
from dgmon.core.errors import DgmonError, printable

Values = Sequence[float | None]
Lines = dict[str, tuple[Values, Values]]
Chart = tuple[str, str, str, Callable[[Axes], object]]
"""Its title, the labels of x and y, and what draws it."""

_STYLE = {
    "axes.prop_cycle": "cycler('color', ['#1f5f99', '#c8611b', '#5b6875'])",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.titlelocation": "left",
    "grid.color": "#eef1f4",
    "font.size": 9,
    "text.parse_math": False,
}
_MOST_TICKS, _MOST_SITES, _MOST_PROFILES = 15, 15, 12
_HOUR, _HOURS = "Hour of the day", "Hours at or above"


def plot(answer: Answer, title: str, file_format: str) -> bytes:
    if not (charts := list(charts_of(answer))):
        raise DgmonError("\n".join(["there is nothing to plot.", *answer.lacks.values()]))
    columns = min(len(charts), 2)
    rows = math.ceil(len(charts) / columns)
    with rc_context(_STYLE):  # type: ignore[arg-type]
        figure = Figure(figsize=(11, 0.6 + 3.6 * rows), layout="constrained")
        period = f"{(answer.start or '')[:10]} to {(answer.end or '')[:10]}{_origin(answer)}"
        figure.suptitle(f"{textwrap.shorten(printable(title), 80)}, {period}", fontsize=12)
        for index, (heading, x_label, y_label, draw) in enumerate(charts, 1):
            draw(axes := figure.add_subplot(rows, columns, index))
            axes.set(title=heading, xlabel=x_label, ylabel=y_label)
            axes.yaxis.set_major_formatter("{x:,.10g}")
            _legend(axes)
        figure.savefig(packed := io.BytesIO(), format=file_format, dpi=130)
    return packed.getvalue()


def _origin(answer: Answer) -> str:
    if getattr(answer, "simulated", False):
        return ", simulated"
    return ", made-up data" if answer.synthetic else ""


def _legend(axes: Axes) -> None:
    if (count := len(axes.get_legend_handles_labels()[1])) > 1:
        is_slanted = any(label.get_rotation() for label in axes.get_xticklabels())
        below = (0.5, -0.3 if is_slanted else -0.17)
        axes.legend(loc="upper center", bbox_to_anchor=below, ncols=4 if count > 6 else 3, frameon=False)


def _with_hours(period: str, hours: int) -> str:
    """A bar of half a month must not pass for a poor month."""
    return f"{period}\n{hours:,} h"


def with_gaps(values: Values) -> Floats:
    """A null becomes a gap."""
    return np.array(values, dtype=float)


def draw_lines(series: Lines, axes: Axes, marker: str = "") -> None:
    for index, (label, (x, y)) in enumerate(series.items()):
        if np.isfinite(with_gaps(y)).any():
            axes.plot(with_gaps(x), with_gaps(y), marker=marker, markersize=3, color=f"C{index}", label=label)
    axes.axhline(0, color="#9aa5b0", linewidth=0.6)


def draw_durations(curves: dict[str, Duration], axes: Axes) -> None:
    draw_lines({label: (curve.hours, curve.values) for label, curve in curves.items()}, axes)


def _profiles(profiles: Profiles, axes: Axes) -> None:
    days = {
        "Weekday": profiles.weekday,
        "Weekend": profiles.weekend,
        f"Peak day, {profiles.peak_date}": profiles.peak_day,
    }
    draw_lines({label: (range(24), day.kw) for label, day in days.items()}, axes, "o")
    axes.set_xticks(range(0, 24, 3))


def _weekdays(profiles: dict[str, Profiles], axes: Axes) -> None:
    colours = colormaps["viridis"](np.linspace(0, 0.9, len(profiles)))
    for (period, period_profiles), colour in zip(profiles.items(), colours, strict=True):
        axes.plot(with_gaps(period_profiles.weekday.kw), color=colour, label=period)
    axes.axhline(0, color="#9aa5b0", linewidth=0.6)
    axes.set_xticks(range(0, 24, 3))


def draw_bars(labels: Sequence[str], series: dict[str, Values], axes: Axes) -> None:
    width, step = 0.8 / len(series), math.ceil(len(labels) / _MOST_TICKS)
    for index, (label, values) in enumerate(series.items()):
        axes.bar(np.arange(len(labels)) + (index + 0.5) * width - 0.4, with_gaps(values), width, label=label)
    texts = [label if len(label) < 26 else f"{label[:24]}…" for label in labels[::step]]
    is_crowded = len(texts) * max(len(line) for text in texts for line in text.splitlines()) > 60
    axes.set_xticks(
        range(0, len(labels), step), texts, rotation=40 if is_crowded else 0, ha="right" if is_crowded else "center"
    )
    margin = max(4 - len(labels), 0) / 2
    axes.set_xlim(-0.6 - margin, len(labels) - 0.4 + margin)


def draw_cloud(points: Scatter, lines: Lines, axes: Axes) -> None:
    axes.scatter(with_gaps(points.x), with_gaps(points.y), s=8, alpha=0.45, linewidths=0, color="C2")
    for label, (x, y) in lines.items():
        axes.plot(with_gaps(x), with_gaps(y), label=label)


def _band(means: list[SiteMean], axes: Axes) -> None:
    draw_lines({"Mean": (range(24), [mean.value for mean in means])}, axes, "o")
    axes.fill_between(
        range(24), with_gaps([mean.low for mean in means]), with_gaps([mean.high for mean in means]), alpha=0.2
    )
    axes.set_xticks(range(0, 24, 3))


@singledispatch
def charts_of(answer: Answer) -> Iterator[Chart]:
    raise TypeError(type(answer))


@charts_of.register
def _demand(answer: Demand) -> Iterator[Chart]:
    if not answer.profiles:
        return
    yield f"Load-duration curve of {answer.channel}", _HOURS, "kW", partial(draw_durations, {"": answer.duration_kw})
    yield "Daily profiles", _HOUR, "kW", partial(_profiles, answer.profiles)
    if len(answer.periods) > 1:
        latest = {load.period: load.profiles for load in answer.periods[-_MOST_PROFILES:] if load.profiles}
        yield "The average weekday", _HOUR, "kW", partial(_weekdays, latest)
    periods = [_with_hours(period.period, period.hours) for period in answer.periods]
    loads = {"Peak": [load.peak_kw for load in answer.periods], "Mean": [load.mean_kw for load in answer.periods]}
    yield "Peak and mean", "", "kW", partial(draw_bars, periods, {**loads})
    if answer.on_peak:
        on, off = zip(*((load.on_peak, load.off_peak) for load in answer.periods), strict=True)
        energies = {"On peak": [load.energy_kwh for load in on], "Off peak": [load.energy_kwh for load in off]}
        yield "Energy on and off peak", "", "kWh", partial(draw_bars, periods, {**energies})
    if (facility := answer.facility) and facility.periods:
        curves = {"Without the generator": facility.duration_without_kw, "With it": facility.duration_with_kw}
        yield "The facility's load", _HOURS, "kW", partial(draw_durations, curves)
        peaks: dict[str, Values] = {
            "Without the generator": [load.without_generator.peak_kw for load in facility.periods],
            "With it": [load.with_generator.peak_kw for load in facility.periods],
        }
        yield "The facility's peak", "", "kW", partial(draw_bars, [load.period for load in facility.periods], peaks)


@charts_of.register
def _group(answer: Group) -> Iterator[Chart]:
    hour = f"{_HOUR}, {answer.timezone}"
    if answer.profiles:
        yield f"Diversified {answer.channel}", _HOURS, "kW", partial(draw_durations, {"": answer.duration_kw})
        yield "Daily profiles of the group", hour, "kW", partial(_profiles, answer.profiles)
        top = dict(sorted(answer.sites.items(), key=lambda item: -(item[1].peak_kw or 0))[:_MOST_SITES])
        peaks: dict[str, Values] = {
            "Own peak": [site.peak_kw for site in top.values()],
            "At the group's peak": [site.at_group_peak_kw for site in top.values()],
        }
        title = "Each site's peak" if len(top) == answer.site_count else f"The {len(top)} highest peaks"
        yield title, "", "kW", partial(draw_bars, list(top), peaks)
    if sample := answer.per_site:
        title = f"Mean for each site, with its {sample.confidence:.0%} interval"
        yield title, hour, "kW", partial(_band, sample.average_day_kw)
    if answer.system_peak and (firm := answer.system_peak.generation) and firm.hours:
        yield "Generation in the system's peak hours", _HOURS, "kW", partial(draw_durations, {"": firm.duration_kw})


@charts_of.register
def _weather(answer: Weather) -> Iterator[Chart]:
    title, lagged = f"{answer.channel}, R² {answer.r_squared or 0:.2f}", f"°F, {answer.lag_hours.value:g} h before"
    yield title, lagged, "kW", partial(draw_cloud, answer.scatter, {"": (answer.line.x, answer.line.y)})
    lags: Lines = {"": (range(len(answer.lags)), [lag.r_squared for lag in answer.lags])}
    yield "The fit at each lag", "Lag in hours", "R²", partial(draw_lines, lags, marker="o")


@charts_of.register
def _cogeneration(answer: Cogeneration) -> Iterator[Chart]:
    if not answer.bands:
        return
    bands, load = (
        [f"{band.from_pct}-{band.to_pct}" if band.to_pct else ">100" for band in answer.bands],
        "% of full load",
    )
    yield "Hours by load band", load, "Hours", partial(draw_bars, bands, {"": [band.hours for band in answer.bands]})
    for title, unit, names in (
        (
            "Efficiency",
            "% of the lower heating value",
            {"electrical_efficiency_pct": "Electrical", "chp_efficiency_pct": "CHP"},
        ),
        ("Power-to-heat ratio", "", {"power_to_heat": ""}),
        ("Recovered heat that is used", "Share", {"heat_used_share": ""}),
    ):
        known = {name: label for name, label in names.items() if getattr(answer, name)}
        if series := {label: [getattr(band, name).value for band in answer.bands] for name, label in known.items()}:
            yield title, load, unit, partial(draw_bars, bands, {**series})


@charts_of.register
def _wind(answer: WindAnswer) -> Iterator[Chart]:
    speed, speeds = "m/s at the hub", [speed_bin.speed_m_s for speed_bin in answer.bins]
    if answer.hours:
        yield "Velocity-duration curve", _HOURS, speed, partial(draw_durations, {"": answer.duration_m_s})
    if answer.power_hours:
        yield "Power-duration curve", _HOURS, "kW", partial(draw_durations, {"": answer.duration_kw})
        curves: Lines = {
            "Mean of all hours": (speeds, [speed_bin.power_kw for speed_bin in answer.bins]),
            "Median while running": (speeds, [speed_bin.running_kw for speed_bin in answer.bins]),
        }
        yield "Power curve", speed, "kW", partial(draw_cloud, answer.scatter, curves)
    if answer.power_coefficient:
        series: Lines = {
            "All hours": (speeds, [speed_bin.power_coefficient for speed_bin in answer.bins]),
            "Median while running": (speeds, [speed_bin.running_coefficient for speed_bin in answer.bins]),
        }
        yield "Power coefficient", speed, "", partial(draw_lines, series, marker="o")


@charts_of.register
def _solar(answer: SolarAnswer) -> Iterator[Chart]:
    if (pv := answer.pv) and pv.months:
        months = [_with_hours(month.period, month.hours) for month in pv.months]
        if pv.array_kw_dc:
            yield (
                "Yield",
                "",
                "kWh/kW",
                partial(draw_bars, months, {"": [month.yield_kwh_per_kw for month in pv.months]}),
            )
        if pv.performance_ratio:
            ratios = [month.performance_ratio.value if month.performance_ratio else None for month in pv.months]
            yield "Performance ratio", "", "", partial(draw_bars, months, {"": ratios})
        if pv.scatter.x:
            yield "PV output against irradiance", "W/m²", "kW", partial(draw_cloud, pv.scatter, {})
    if collector := answer.collector:
        reduced = "(inlet - ambient) / irradiance, K m²/W"
        yield (
            "Collector efficiency",
            reduced,
            "",
            partial(draw_cloud, collector.scatter, {"": (collector.line.x, collector.line.y)}),
        )
    if answer.solar_fraction and (shares := answer.solar_fraction.months):
        months = [_with_hours(share.period, share.hours) for share in shares]
        yield "Solar fraction", "", "", partial(draw_bars, months, {"": [share.value for share in shares]})


@charts_of.register
def _bills(answer: Bills) -> Iterator[Chart]:
    for channel in dict.fromkeys(bill.channel for bill in answer.bills):
        bills = [bill for bill in answer.bills if bill.channel == channel]
        amounts: dict[str, Values] = {
            "Billed": [bill.billed for bill in bills],
            "Logged": [bill.logged for bill in bills],
        }
        labels = [bill.end[:10] + (" *" if bill.flagged else "") for bill in bills]
        title = f"{channel} by the bill's end (* coverage does not explain the difference)"
        yield title, "", printable(bills[0].unit or ""), partial(draw_bars, labels, amounts)
