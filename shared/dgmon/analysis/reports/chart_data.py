"""Which charts a site's report has, and the numbers behind them."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from typing import NamedTuple

from markupsafe import Markup

from dgmon.analysis.reports import charts, equipment, overview, svg
from dgmon.analysis.reports.charts import ChartSeries, ChartValue
from dgmon.analysis.reports.inputs import ReportInputs
from dgmon.analysis.reports.wording import number
from dgmon.core.catalogue import FIGURES, HEAT
from dgmon.core.periods import Period
from dgmon.core.units import MBTU_PER_KWH
from dgmon.hourly.accounts import FUELLED, Quantity

#: Less than a day, such as the hour that spills over from the next month's first file, says nothing of a month.
_LEAST_MONTH = 1 / 31.5


class Picture(NamedTuple):
    title: str
    drawings: list[Markup]
    caption: str


def pictures(inputs: ReportInputs) -> list[Picture]:
    makers = (_daily, _daily_cycle, _heat_map, _efficiency_against_load, _balance, _trend)
    return [picture for make in makers for picture in make(inputs)]


def _day_labels(inputs: ReportInputs) -> list[str]:
    return [f"{day.day}\n{'MTWTFSS'[day.weekday()]}" for day in inputs.month.days]


def _places_by_day(inputs: ReportInputs) -> list[list[int]]:
    places: dict[date, list[int]] = defaultdict(list)
    for place, hour in enumerate(inputs.hours):
        places[inputs.plan.zone.day(hour.start_ms)].append(place)
    return [places[day] for day in inputs.month.days]


def _has(inputs: ReportInputs, quantity: Quantity) -> bool:
    return any(quantity in amounts for amounts in inputs.amounts)


def _daily(inputs: ReportInputs) -> Iterator[Picture]:
    days = _places_by_day(inputs)

    def drawn(quantity: Quantity, label: str, colour: str, pale: str, unit: str = "kWh") -> Markup:
        readings, measure = [], inputs.units.measure(unit)
        for places in days:
            good = [amount for place in places if (amount := inputs.amounts[place].get(quantity))]
            total = measure.value(sum(amount.measured for amount in good)) if good else None
            readings.append(ChartValue(total, sum(amount.share for amount in good) / max(len(places), 1)))
        return charts.bars(_day_labels(inputs), ChartSeries(f"{label}, {measure.unit}", colour, readings), pale, 135)

    caption = "Only hours that pass all checks count, so a day with gaps is short by them."
    if _has(inputs, inputs.basis):
        label = f"{inputs.basis.capitalize()} electricity"
        yield Picture("Daily energy", [drawn(inputs.basis, label, svg.BLUE, svg.LIGHT_BLUE)], caption)
    elif _has(inputs, "site_load"):
        yield Picture("Daily energy", [drawn("site_load", "Site load", svg.BLUE, svg.LIGHT_BLUE)], caption)
    if _has(inputs, "useful_heat"):
        yield Picture("Daily heat", [drawn("useful_heat", "Heat used", svg.ORANGE, svg.SAND, HEAT.unit)], "")


def _daily_cycle(inputs: ReportInputs) -> Iterator[Picture]:
    if cycle := equipment.daily_cycle(inputs):
        colours = dict(zip(equipment.FLOWS, (svg.GREY, svg.ORANGE, svg.GREEN, svg.BLUE), strict=True))
        lines = [ChartSeries(flow, colours[flow], [ChartValue(kw, 1) for kw in hours]) for flow, hours in cycle.items()]
        drawing = charts.trend([f"{hour:02}" for hour in range(24)], "Mean power, kW", lines, 170)
        caption = "The mean of each hour in standard time. Below zero, the battery charges and the site exports."
        yield Picture("The battery's day, and what the grid sees", [drawing], caption)


def _heat_map(inputs: ReportInputs) -> Iterator[Picture]:
    values = [hour["generator_kwh"] for hour in inputs.hours]
    if not any(value.level for value in values):
        return
    cells: list[charts.Cell] = [value.value if value.level in (0, 3) else "flagged" for value in values]
    days = [[cells[place] for place in places[:24]] for places in _places_by_day(inputs)]
    drawing = charts.heat_map(_day_labels(inputs), days, f"{inputs.plan.site.metering.capitalize()} kWh")
    caption = "Each cell is one hour of the generator's meter, in standard time. A flagged hour is at level 1 or 2."
    yield Picture("Output by hour and day", [drawing], caption)


def _efficiency_against_load(inputs: ReportInputs) -> Iterator[Picture]:
    basis, limits = inputs.basis, inputs.plan.site.efficiency_limits
    heat: Quantity = "useful_heat" if basis == "net" else "recovered_heat"
    kinds: list[tuple[str, str, tuple[Quantity, ...], tuple[float, float]]] = [
        ("CHP", svg.ORANGE, (heat,), limits.chp_efficiency_pct),
        ("electrical", svg.BLUE, (), limits.electrical_efficiency_pct),
    ]
    clouds, hidden = {}, 0
    for label, colour, heats, (low, high) in kinds:
        points = [
            (kw, 100 * (kw * MBTU_PER_KWH + sum(hour[q].whole for q in heats)) / hour["lhv"].whole)
            for hour in inputs.balance.coincident((FUELLED[basis], *heats, "lhv"))
            if (kw := hour[FUELLED[basis]].whole) > 0 and hour["lhv"].whole > 0
        ]
        plausible = [point for point in points if low <= point[1] <= high]
        hidden += len(points) - len(plausible)
        if plausible:
            clouds[label, colour] = plausible
    if clouds:
        drawing = charts.scatter(
            clouds, f"{basis.capitalize()} output, kW", f"{basis.capitalize()} efficiency (LHV), %"
        )
        caption = "Each dot is one hour in which the plant ran and all inputs are at level 3."
        left_out = f" Dots outside the plausible limits are not drawn: {hidden:,}." if hidden else ""
        yield Picture("Efficiency against load", [drawing], caption + left_out)


def _balance(inputs: ReportInputs) -> Iterator[Picture]:
    known, basis = inputs.accounts.known, inputs.basis
    outputs: dict[Quantity, tuple[str, str, float]] = {
        FUELLED[basis]: (f"{basis.capitalize()} electricity", svg.BLUE, MBTU_PER_KWH),
        "parasitic_load": ("Parasitic load", svg.LIGHT_BLUE, MBTU_PER_KWH),
        "useful_heat": ("Heat used", svg.ORANGE, 1),
        "dumped_heat": ("Heat dumped", svg.SAND, 1),
    }
    if "useful_heat" not in known:
        outputs = {**outputs, "recovered_heat": ("Heat recovered", svg.ORANGE, 1)}
    if FUELLED[basis] not in known:
        return
    outputs = {quantity: part for quantity, part in outputs.items() if quantity in known}
    hours = inputs.balance.coincident((*outputs, "lhv"))
    fuel_mbtu = sum(hour["lhv"].whole for hour in hours)
    if fuel_mbtu <= 0:
        return
    parts = [
        (label, colour, mbtu_per_unit * sum(hour[quantity].whole for hour in hours))
        for quantity, (label, colour, mbtu_per_unit) in outputs.items()
    ]
    rest = "Losses" if known & {"useful_heat", "recovered_heat"} else "Unmetered heat and losses"
    parts.append((rest, svg.GREY, fuel_mbtu - sum(mbtu for _, _, mbtu in parts)))
    caption = f"Shares of the fuel, in the {number(len(hours))} hours in which all count. The last is the remainder."
    yield Picture("Energy balance", [charts.balance(parts, fuel_mbtu)], caption)


def _trend(inputs: ReportInputs) -> Iterator[Picture]:
    months = list(inputs.history)[-12:]

    def series(name: str, label: str, colour: str) -> ChartSeries:
        figures = [inputs.history[month][name] for month in months]
        readings = [
            ChartValue(figure.value if figure.coverage >= _LEAST_MONTH else None, figure.coverage) for figure in figures
        ]
        return ChartSeries(label, colour, readings)

    def has_values(line: ChartSeries) -> bool:
        return any(value is not None for value, _ in line.readings)

    labels = [_month_label(month, place == 0) for place, month in enumerate(months)]
    name = f"{inputs.basis}_energy_kwh"
    energy = series(name, f"{FIGURES[name].label}, kWh", svg.BLUE)
    drawings = [charts.bars(labels, energy, svg.LIGHT_BLUE, 125)] if has_values(energy) else []
    names = zip(overview.efficiency_names(inputs), (svg.BLUE, svg.ORANGE), strict=False)
    rates = [series(name, FIGURES[name].label.replace(" efficiency", ""), colour) for name, colour in names]
    if lines := list(filter(has_values, [*rates, series("availability_pct", "Availability", svg.GREY)])):
        unit = "Efficiency, %" if lines[-1].label != "Availability" else "%"
        drawings.append(charts.trend(labels, unit, lines, 125))
    if drawings:
        yield Picture("Twelve months", drawings, "")


def _month_label(month: Period, is_first: bool) -> str:
    return month.short_name.replace(" ", "\n") if is_first or month.first.month == 1 else month.short_name[:3]
