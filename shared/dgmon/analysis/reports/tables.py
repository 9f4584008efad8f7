"""The report's tables, as text: data quality, episodes, the log, every figure and the instruments."""

from collections import Counter, defaultdict
from collections.abc import Mapping
from typing import NamedTuple

from markupsafe import Markup

from dgmon.analysis.performance.figure import Figure
from dgmon.analysis.performance.log import SPAN_KINDS, covered_ms
from dgmon.analysis.reports import charts, overview, wording
from dgmon.analysis.reports.inputs import ReportInputs
from dgmon.analysis.reports.wording import (
    NONE,
    TextTable,
    channel_words,
    day_text,
    duration,
    moment,
    number,
    plain,
    sentence,
    words,
)
from dgmon.core.catalogue import FIGURE_GROUPS, FIGURES
from dgmon.core.flags import COUNTER_GAP, Cause, Episode
from dgmon.core.timezones import HOUR_MS
from dgmon.core.unit_systems import UnitSystem
from dgmon.hourly.site.measures import channel_measure

_EPISODES = 10
_LOG_ROWS = 150
_STOPS = 15
_RULES = {"sum": "sum", "mean": "mean", "max": "peak", "min": "lowest"}


class QualityRow(NamedTuple):
    channel: str
    rule: str
    total: overview.Cell
    bar: Markup
    hours_by_level: list[str]
    """From level 3 down."""
    corrected_hours: int


class FigureGroup(NamedTuple):
    title: str
    rows: list[tuple[str, overview.Cell]]


def quality(inputs: ReportInputs) -> list[QualityRow]:
    rows = []
    for name, figure in inputs.channels.items():
        if not (in_service := inputs.span.within(inputs.plan.service(name))):
            continue
        levels = Counter(hour[name].level for hour in inputs.hours if in_service.holds(hour.start_ms))
        counts = [levels[level] for level in (3, 2, 1, 0)]
        rows.append(
            QualityRow(
                channel=wording.channel_label(name, inputs.plan),
                rule=_RULES[str(inputs.plan.outputs[name].hourly)],
                total=overview.cell("", figure.converted(channel_measure(name, inputs.plan)), inputs.units),
                bar=charts.levels_bar(counts),
                hours_by_level=[number(count) for count in counts],
                corrected_hours=sum(hour[name].corrected for hour in inputs.hours),
            )
        )
    return rows


def episodes(inputs: ReportInputs) -> TextTable:
    """The longest. Whatever struck over the same time, to the same level, is one row."""
    channels = inputs.plan.declared
    struck: dict[tuple[int, int, int], list[Episode]] = defaultdict(list)
    for episode in inputs.episodes:
        struck[episode.start_ms, episode.end_ms, episode.level].append(episode)

    rows = []
    for start_ms, end_ms, level in sorted(struck, key=lambda key: (key[0] - key[1], key))[:_EPISODES]:
        together = struck[start_ms, end_ms, level]
        names = sorted({channel_words(episode.channel, inputs.plan) for episode in together})
        causes = sorted({_in_words(episode.cause) for episode in together})
        rows.append(
            [
                moment(start_ms, inputs.plan.zone),
                duration(end_ms - start_ms),
                str(level),
                "all"
                if 1 < len(names) == len(channels)
                else "; ".join(names if len(names) <= 3 else [*names[:2], f"{len(names) - 2:,} more"]),
                "; ".join(causes if len(causes) <= 3 else [*causes[:2], f"{len(causes) - 2:,} more"]),
            ]
        )
    return TextTable(rows, len(struck) - len(rows))


def _in_words(cause: Cause) -> str:
    """A point's name is its site file's own, and most read as words."""
    name = cause.name if cause.code in ("check", "catching-up", "status") else cause.name.replace("_", " ")
    if cause.code == "counter-gap":  # without "not counted", since page one's whole totals may recover it
        return COUNTER_GAP.format(name=name, amount=cause.amount)
    return str(cause._replace(origin="", name=name))


def log(inputs: ReportInputs) -> TextTable:
    zone, span = inputs.plan.zone, inputs.span
    # A start that went well is only counted, unless something was noted or spent.
    entries = [e for e in inputs.log if e.touches(span) and (e.kind != "start" or e.note or e.hours or e.cost_usd)]
    rows = [
        [
            sentence(words(entry.kind)) + (f", {wording.equipment_label(entry.equipment)}" if entry.equipment else ""),
            moment(entry.start_ms, zone),
            NONE if entry.end_ms is None else moment(entry.end_ms, zone),
            number(covered_ms([entry], span) / HOUR_MS, 2) if entry.kind in SPAN_KINDS else NONE,
            NONE if entry.hours is None else number(entry.hours, 1),
            NONE if entry.cost_usd is None else number(entry.cost_usd),
            wording.one_line(entry.note or "", 240),
        ]
        for entry in sorted(entries, key=lambda entry: (entry.start_ms, entry.entry_id))[:_LOG_ROWS]
    ]
    return TextTable(rows, len(entries) - len(rows))


def stops(inputs: ReportInputs) -> TextTable:
    zone = inputs.plan.zone
    longest = sorted(inputs.stops, key=lambda stop: -stop.span.hours)[:_STOPS]
    rows = [
        [
            moment(span.start_ms, zone),
            moment(span.end_ms, zone),
            duration(span.end_ms - span.start_ms) + (f", {wording.equipment_label(unit)}" if unit else ""),
        ]
        for span, unit in sorted(longest, key=lambda stop: stop.span.start_ms)
    ]
    return TextTable(rows, len(inputs.stops) - len(rows))


def figure_columns(figures: Mapping[str, Figure], units: UnitSystem) -> list[list[FigureGroup]]:
    """The figures that have a value, in two columns of about the same length."""
    groups = []
    for title, names in FIGURE_GROUPS.items():
        # A statement that an earlier release closed lacks the figures that were added since.
        stated = [name for name in names if name in figures and figures[name].value is not None]
        if stated:
            rows = [(FIGURES[name].label, overview.cell(name, figures[name], units)) for name in stated]
            groups.append(FigureGroup(title, rows))
    lengths = [len(group.rows) + 1 for group in groups]
    cut = min(range(len(groups), -1, -1), key=lambda cut: max(sum(lengths[:cut]), sum(lengths[cut:])))
    return [column for column in (groups[:cut], groups[cut:]) if column]


def not_stated(inputs: ReportInputs) -> list[tuple[str, str]]:
    """Why the figures that a reader would look for are null. A solar array is not asked for its fuel."""
    expected = [*overview.headline_names(inputs), "net_energy_kwh", "capacity_factor", "co2_saved_lb"]
    if inputs.accounts.meters.fuel_channels or inputs.plan.plant.fuelled:
        expected += [f"{inputs.basis}_electrical_efficiency_lhv_pct", "heat_used_mbtu", "fuel_saved_mbtu"]
    if inputs.accounts.meters.array_kw_dc:
        expected.append("performance_ratio_pct")
    labels_by_why = defaultdict(list)
    for name, entry in FIGURES.items():
        if name in expected and (why := inputs.why(name)):
            labels_by_why[why].append(entry.label)
    return [(sentence(why), "; ".join(labels)) for why, labels in labels_by_why.items()]


def instruments(inputs: ReportInputs) -> TextTable:
    return TextTable(
        [
            [
                wording.one_line(instrument.name, 80),
                wording.one_line(" ".join(filter(None, [instrument.manufacturer, instrument.model])) or NONE, 80),
                wording.one_line(", ".join(filter(None, [instrument.grade, instrument.accuracy_class])) or NONE, 60),
                wording.one_line(instrument.signal or NONE, 40),
                day_text(instrument.calibrated_on) if instrument.calibrated_on else NONE,
                wording.one_line(instrument.calibration_standard or NONE, 60),
            ]
            for instrument in inputs.plan.site.instruments
        ]
    )


def emissions(inputs: ReportInputs) -> TextTable:
    """The last test up to the month's end."""
    tests = [test for test in inputs.plan.site.emissions_tests if test.date <= inputs.month.last]
    latest = max((test.date for test in tests), default=None)
    return TextTable(
        [
            [
                day_text(test.date),
                wording.one_line(test.agent or NONE, 80),
                NONE if test.load_kw is None else f"{plain(test.load_kw)} kW",
                wording.one_line("; ".join(f"{r.pollutant} {plain(r.value)} {r.unit}" for r in test.results), 600),
            ]
            for test in tests
            if test.date == latest
        ]
    )
