"""What totals know of a site's channels, and a channel's formula as a weighted sum of counters."""

from collections.abc import Iterable, Sequence

from dgmon.core.catalogue import FUEL_ENERGY, FUELS, STANDARD
from dgmon.core.corrections import Correction
from dgmon.core.errors import Fault, InvalidInputError, nearest, quoted
from dgmon.hourly.site import formula
from dgmon.hourly.site.formula import Operation, Term
from dgmon.hourly.site.plan import Plan

GENERATOR = [name for name, channel in STANDARD.items() if channel.stops_in_outage]
_LIKELY_DRIVERS = (
    *("generator_kw", "generator_kwh", *FUELS, FUEL_ENERGY),
    *("irradiance_w_m2", "wind_speed_m_s", "purchased_kw", "ambient_f"),
)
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


Weights = dict[str, float]
"""What one unit on each counter is worth, and under `EACH_INTERVAL` what every interval adds."""
EACH_INTERVAL = ""


class _NotLinearError(Exception):
    pass


def counters_of(channel: str, plan: Plan) -> list[str]:
    """Lists the counters in which the channel is linear, which are none if its formula is of any other kind."""
    return points_behind(channel, plan) if weights_at(channel, 0, plan, ()) else []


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
            weights = self._of_term(formula.parse(self._plan.site.channels[channel].value), channel)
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
        plan, minutes = self._plan, self._plan.outputs[channel].interval_minutes
        if name == formula.HOURS:
            return {EACH_INTERVAL: minutes / 60}
        if name in plan.inputs[channel].constants:
            return {EACH_INTERVAL: plan.constants[name].at(self._at_ms)}
        if name in plan.inputs[channel].channels:
            weights, inside = self.of_channel(name), minutes // plan.outputs[name].interval_minutes
            if inside > 1 and plan.outputs[name].hourly != "sum":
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
