"""What totals know of a site's channels, and a channel's formula as a weighted sum of counters."""

from collections.abc import Iterable, Sequence
from functools import lru_cache

from dgmon.core.catalogue import FUEL_ENERGIES, FUELS, OUTPUT, equipment_of
from dgmon.core.corrections import Correction
from dgmon.core.errors import Fault, InvalidInputError, nearest, quoted
from dgmon.core.time_parsing import on_grid
from dgmon.core.timezones import MINUTE_MS
from dgmon.hourly.site import formula
from dgmon.hourly.site.formula import Operation, Term
from dgmon.hourly.site.plan import Plan
from dgmon.hourly.site.plant import ALL_UNITS
from dgmon.hourly.site.schedule import Schedule

_LIKELY_DRIVERS = (
    *(f"{ALL_UNITS}.{OUTPUT}", "generator_kw", OUTPUT, *FUELS, *FUEL_ENERGIES),
    *("irradiance_w_m2", "wind_speed_m_s", "purchased_kw", "ambient_f"),
)
_MOST_DRIVERS = 16
_MOST_SIBLINGS = 8


def summed(plan: Plan) -> list[str]:
    """The channels that have totals are those whose hours are a sum."""
    return [name for name, output in plan.outputs.items() if output.hourly == "sum"]


def recorded(plan: Plan) -> list[str]:
    """The channels whose intervals are recorded for totals: the sums, and the terms that any of them adds."""
    terms = (addend.channel for addends in plan.addends.values() for addend in addends)
    return list(dict.fromkeys([*(name for name in summed(plan) if name in plan.channels), *terms]))


def drivers(channel: str, plan: Plan) -> list[str]:
    """The channels that an estimate may follow: the likely ones, the site file's first, and its siblings.

    One from the same meter would repeat its faults, and is left out.
    """
    unit = equipment_of(plan.rules[channel].owner)
    of_unit = [name for name in plan.channels if unit and equipment_of(name) == unit][:_MOST_DRIVERS]
    own = set(plan.points_behind(channel))
    names = dict.fromkeys([*_site_drivers(plan), *of_unit, *_siblings(channel, plan)])
    return [name for name in names if own.isdisjoint(plan.points_behind(name))]


def hourly_drivers(plan: Plan) -> list[str]:
    """The drivers that are no sums, whose good hours are recorded."""
    of_units = (name for name in plan.channels if equipment_of(name))
    return [name for name in dict.fromkeys([*_site_drivers(plan), *of_units]) if plan.outputs[name].hourly != "sum"]


def _site_drivers(plan: Plan) -> list[str]:
    of_site = (name for name in plan.channels if equipment_of(name) in (None, ALL_UNITS))
    return list(dict.fromkeys([*(name for name in _LIKELY_DRIVERS if name in plan.channels), *of_site]))[:_MOST_DRIVERS]


def _siblings(channel: str, plan: Plan) -> list[str]:
    """The other terms of the sums that it is in: of its own technology first, then the nearest in the file."""

    def technology(name: str) -> str | None:
        unit = plan.plant.units.get(equipment_of(name) or "")
        return unit.technology if unit else None

    ranked = []
    for addends in plan.addends.values():
        if channel in (names := [addend.channel for addend in addends]):
            own = names.index(channel)
            ranked += [(technology(name) != technology(channel), abs(at - own), name) for at, name in enumerate(names)]
    return [name for *_, name in sorted(ranked) if name != channel][:_MOST_SIBLINGS]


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


def spelled(channel: str, plan: Plan) -> str:
    """A channel's name for people. A term that is no channel goes by what it names."""
    inputs = plan.inputs[channel]
    return channel if channel in plan.channels else " and ".join([*inputs.points, *inputs.channels])


def rests_on_counter(channel: str, plan: Plan) -> bool:
    """Tells whether any point behind the channel is a counter, in whatever formula."""
    return any(plan.points[point].kind == "counter" for point in plan.points_behind(channel))


Weights = dict[str, float]
"""What one unit on each counter is worth, and under `EACH_INTERVAL` what every interval adds."""
EACH_INTERVAL = ""


class _NotLinearError(Exception):
    pass


def counters_of(channel: str, plan: Plan) -> list[str]:
    """Lists the counters in which the channel is linear at any time. A formula of any other kind has none."""
    return list(dict.fromkeys(name for names in counters_by_era(channel, plan).values for name in names))


@lru_cache(maxsize=4096)
def counters_by_era(channel: str, plan: Plan) -> Schedule[list[str]]:
    """The counters change where a formula does, and where a unit comes or goes."""

    def counters_at(at_ms: int) -> list[str]:
        weights = weights_at(channel, at_ms, plan, ()) or {}
        return [name for name in points if name in weights]

    points, step_ms = plan.points_behind(channel), plan.minutes[channel] * MINUTE_MS
    constants = (constant for name in plan.lineage(channel) for constant in plan.inputs[name].constants)
    edges_ms = (at_ms for name in constants if name in plan.switches for at_ms in plan.switches[name].since_ms)
    return Schedule.sampled(counters_at, (on_grid(at_ms, step_ms, plan.zone) for at_ms in edges_ms))


def weights_at(channel: str, at_ms: int, plan: Plan, corrections: Sequence[Correction]) -> Weights | None:
    """Gives the weights in the interval that starts at the instant, or None if counters prove nothing there."""
    applying = [correction for correction in corrections if correction.start_ms <= at_ms < correction.end_ms]
    try:
        return _Formulas(plan, at_ms, applying).of_channel(channel)
    except _NotLinearError:
        return None


class _Formulas:
    def __init__(self, plan: Plan, at_ms: int, corrections: list[Correction]) -> None:
        self._plan, self._at_ms, self._corrections = plan, at_ms, corrections
        self._known: dict[str, Weights] = {}

    def of_channel(self, channel: str) -> Weights:
        if channel not in self._known:
            weights = self._of_term(self._plan.formula_at(channel, self._at_ms), channel)
            own = [correction for correction in self._corrections if correction.channel == channel]
            latest = [correction for correction in own if correction.action != "recalibrate"][-1:]
            for correction in (*(correction for correction in own if correction.action == "recalibrate"), *latest):
                if correction.action in ("reject", "delete"):
                    raise _NotLinearError
                scaled = _times(weights, 1 if correction.scale is None else correction.scale)
                weights = _sum([scaled, {EACH_INTERVAL: correction.offset or 0}])
            self._known[channel] = weights
        return self._known[channel]

    def _of_name(self, name: str, channel: str) -> Weights:
        plan, minutes = self._plan, self._plan.minutes[channel]
        if name == formula.HOURS:
            return {EACH_INTERVAL: minutes / 60}
        if name in plan.inputs[channel].constants:
            return {EACH_INTERVAL: plan.constants[name].at(self._at_ms)}
        if name in plan.inputs[channel].channels:
            weights, inside = self.of_channel(name), minutes / plan.minutes[name]
            if inside != 1 and plan.hourly_rule(name) != "sum":
                raise _NotLinearError
            return weights | {EACH_INTERVAL: weights.get(EACH_INTERVAL, 0.0) * inside}
        if plan.points[name].kind != "counter":
            raise _NotLinearError
        return {name: plan.scales[name].at(self._at_ms)}

    def _of_term(self, term: Term, channel: str) -> Weights:
        if not isinstance(term, Operation):
            return self._of_name(term, channel) if isinstance(term, str) else {EACH_INTERVAL: term}
        operands = [self._of_term(operand, channel) for operand in term.operands]
        numbers = [operand[EACH_INTERVAL] if operand.keys() == {EACH_INTERVAL} else None for operand in operands]
        match term.operator, numbers:
            case "+", _:
                return _sum(operands)
            case "negate", _:
                return _times(operands[0], -1)
            case "*", [float() as factor, _]:
                return _times(operands[1], factor)
            case "*", [_, float() as factor]:
                return _times(operands[0], factor)
            case "/", [_, float() as divisor] if divisor:
                return _times(operands[0], 1 / divisor)
            case "**", [float() as base, float() as power] if 1e-6 < base < 1e6 and abs(power) < 40:
                return {EACH_INTERVAL: base**power}
        raise _NotLinearError


def _times(weights: Weights, factor: float) -> Weights:
    return {name: weight * factor for name, weight in weights.items()}


def _sum(parts: list[Weights]) -> Weights:
    whole: Weights = {}
    for part in parts:
        for name, weight in part.items():
            whole[name] = whole.get(name, 0.0) + weight
    return whole
