"""Which channels have totals, which may drive an estimate, and which stand still in an outage."""

from collections.abc import Iterable

from dgmon.core.errors import Fault, InvalidInputError, nearest, quoted
from dgmon.hourly.site.plan import Plan

GENERATOR = (
    "generator_kwh", "generator_fuel_cf", "generator_fuel_gal", "generator_fuel_mbtu",
    "recovered_heat_mbtu", "useful_heat_mbtu", "unused_heat_mbtu", "runtime_h",
)  # fmt: skip
_LIKELY_DRIVERS = ("generator_kw", *GENERATOR[:4], "irradiance_w_m2", "wind_speed_m_s", "purchased_kw", "ambient_f")
_MOST_DRIVERS = 16


def summed(plan: Plan) -> list[str]:
    """The channels that have totals are those whose hours are a sum."""
    return [name for name, output in plan.outputs.items() if output.hourly == "sum"]


def drivers(plan: Plan) -> list[str]:
    """An estimate may follow these channels: the likely ones, and then the site file's first."""
    names = dict.fromkeys([*(name for name in _LIKELY_DRIVERS if name in plan.site.channels), *plan.site.channels])
    return list(names)[:_MOST_DRIVERS]


def chosen(texts: Iterable[str], plan: Plan) -> list[str]:
    """Reads the names that a user gave, with commas between them. None means all that have totals."""
    known = summed(plan)
    names = [name.strip() for text in texts for name in text.split(",") if name.strip()]
    for name in names:
        if name in plan.outputs and name not in known:
            raise InvalidInputError([Fault("channels", f"{name} has no total, since its hours are no sum")])
        if name not in known:
            raise InvalidInputError([Fault("channels", f"no channel {quoted(name)}.{nearest(name, known)}")])
    return list(dict.fromkeys(names)) or known


def points_behind(channel: str, plan: Plan) -> list[str]:
    """Lists the points that the channel's value depends on."""
    return list(dict.fromkeys(point for name in plan.lineage(channel) for point in plan.inputs[name].points))


def rests_on_counter(channel: str, plan: Plan) -> bool:
    """Tells whether any of those points is a counter, in whatever formula."""
    return any(plan.points[point].kind == "counter" for point in points_behind(channel, plan))
