"""Figures, times and users' text as the report spells them."""

from datetime import date
from typing import NamedTuple

from dgmon.analysis.performance.figure import Figure
from dgmon.core.catalogue import (
    CHANNELS,
    EFFICIENCIES,
    FIGURES,
    FRACTION,
    SUM_OF_PEAKS,
    bare_name,
    equipment_of,
    titled,
)
from dgmon.core.periods import MONTH_NAMES
from dgmon.core.timezones import DAY_MS, HOUR_MS, MINUTE_MS, Span, Zone, from_ms
from dgmon.core.unit_systems import NONE as NONE
from dgmon.core.unit_systems import US, UnitSystem, without_unit
from dgmon.core.unit_systems import number as number
from dgmon.core.unit_systems import plain as plain
from dgmon.hourly.site.measures import channel_measure
from dgmon.hourly.site.plan import Plan
from dgmon.hourly.site.plant import ALL_UNITS


class TextTable(NamedTuple):
    rows: list[list[str]]
    hidden: int = 0
    """How many rows were left out."""


def channel_label(name: str, plan: Plan) -> str:
    """What people read for a site's channel: the catalogue's label, or the name of a channel of the site's own."""
    bare, unit = bare_name(name), equipment_of(name)
    if _is_catalogued(name, plan):
        label = CHANNELS[bare].label
    else:
        is_converted = name in plan.outputs and channel_measure(name, plan).converts
        label = sentence((without_unit(bare, plan.outputs[name].unit) if is_converted else bare).replace("_", " "))
    if name == "other_fuel_cf" and plan.has(name):
        is_flare = all("flar" in f"{point} {plan.points[point].column}".lower() for point in plan.points_behind(name))
        return "Gas flared" if is_flare else label
    if name == SUM_OF_PEAKS and name not in plan.channels:
        return f"{label} (upper bound)"
    return f"{equipment_label(unit)}: {_in_sentence(label)}" if unit else label


def equipment_label(name: str) -> str:
    return "All units" if name == ALL_UNITS else sentence(name.replace("_", " "))


def _is_catalogued(name: str, plan: Plan) -> bool:
    # A stored statement or report can name a channel that the site no longer has.
    return bare_name(name) in CHANNELS and (name not in plan.channels or plan.has(name))


def channel_qualifier(name: str, plan: Plan) -> str | None:
    """What follows the label where net or gross makes a difference. `{metering}` stands for the site's."""
    if not _is_catalogued(name, plan) or not (qualifier := CHANNELS[bare_name(name)].qualifier):
        return None
    unit = equipment_of(name) if equipment_of(name) in plan.plant.units else None
    side = plan.meters(unit).side
    qualifier += ", as metered" if bare_name(name) in EFFICIENCIES and side == "gross" else ""
    return qualifier.format(metering=side) if unit else qualifier


def channel_title(name: str, plan: Plan) -> str:
    """The channel's label, with net or gross where that makes a difference."""
    return titled(channel_label(name, plan), channel_qualifier(name, plan), plan.site.metering)


def channel_words(name: str, plan: Plan) -> str:
    """The channel's label inside a sentence."""
    return _in_sentence(channel_label(name, plan))


def _in_sentence(label: str) -> str:
    """An abbreviation, such as CHP, keeps its capitals."""
    return label if label[1:2].isupper() else label[:1].lower() + label[1:]


def amount(value: float, unit: str) -> str:
    """The number alone, for a unit that both systems have, such as kWh."""
    return US.measure(unit).number(value)


def shown(name: str, figure: Figure, units: UnitSystem = US) -> tuple[str, str]:
    """The number and its unit."""
    if figure.value is None:
        return NONE, ""
    kind = FIGURES[name].kind if name in FIGURES else None
    if kind == FRACTION:
        return amount(100 * figure.value, "%"), "%"
    if kind and kind.unit == "1" and kind.decimals is not None:
        return number(figure.value, kind.decimals), ""
    measure = units.measure(figure.unit)
    return measure.number(figure.value), "" if figure.unit == "1" else measure.unit


def spelled(name: str, figure: Figure, units: UnitSystem = US) -> str:
    return " ".join(shown(name, figure, units)).strip()


def with_coverage(name: str, figure: Figure | None, units: UnitSystem = US) -> str:
    if figure is None or figure.value is None:
        return "not stated"
    return spelled(name, figure, units) + ("" if figure.coverage == 1 else f" (coverage {share(figure.coverage)})")


def units_note(units: UnitSystem) -> str:
    """What a reader of a table could mistake."""
    return "The kWh of heat and fuel are thermal, not electric." if units.is_metric else "An MBtu is a thousand Btu."


def share(fraction: float) -> str:
    """Never rounded to all or to nothing: 100 % means that no hour is missing."""
    return f"{min(max(100 * fraction, 0.1), 99.9):.1f} %" if 0 < fraction < 1 else f"{100 * fraction:.0f} %"


def duration(length_ms: int) -> str:
    if length_ms < HOUR_MS:
        return f"{length_ms // MINUTE_MS} min"
    return f"{length_ms / DAY_MS:.1f} days" if length_ms >= 5 * DAY_MS else f"{length_ms / HOUR_MS:.1f} h"


def day_text(day: date) -> str:
    return f"{day.day} {MONTH_NAMES[day.month - 1][:3]} {day.year}"


def dates_text(first: date, last: date) -> str:
    return " to ".join(dict.fromkeys(map(day_text, (first, last))))


def days_text(span: Span, zone: Zone) -> str:
    """The days that a span touches."""
    return dates_text(zone.day(span.start_ms), zone.day(span.end_ms - 1))


def moment(instant_ms: int, zone: Zone) -> str:
    wall = from_ms(instant_ms + zone.offset_ms(instant_ms))
    return f"{wall.day} {MONTH_NAMES[wall.month - 1][:3]} {wall:%H:%M}"


def words(choice: str) -> str:
    return choice.replace("-", " ").replace("solar pv", "solar PV").replace("heat cooling", "heat or cooling")


def sentence(text: str) -> str:
    return text[:1].upper() + text[1:]


def one_line(text: object, limit: int = 10_000) -> str:
    """Users' text without control characters, which could reorder or hide what stands beside it."""
    line = " ".join("".join(c if c.isprintable() else " " for c in str(text)).split())
    return line if len(line) <= limit else line[: limit - 1] + "…"


def listed(items: list[str], most: int) -> str:
    items = items if len(items) <= most + 1 else [*items[:most], f"{len(items) - most:,} more"]
    return " and ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))
