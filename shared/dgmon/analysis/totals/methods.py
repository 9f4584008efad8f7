"""The ways to fill a hole in a series: a shape from the hours around it, which may be pinned to the hole's edges."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import lru_cache, partial
from itertools import compress
from math import exp, fsum

from dgmon.analysis.totals.series import Like, Series

_LIKE_DAYS, _LIKE_WEEKS = 10, 3
FURTHEST_HOURS = _LIKE_WEEKS * 168
"""The furthest that a shape looks from its hole."""
_FADING_HOURS = (3.0, 12.0, 48.0, None)  # how fast what the edges tell is forgotten. None is never
CURVE_NEEDS = 0.75  # of a hole's hours

Values = Callable[[range], list[float] | None]
"""Gives a value for each hour of a hole and for the hour on each side, without looking inside the hole."""


@dataclass(frozen=True)
class Shape:
    values: Values
    methods: list[tuple[str, float | None]]
    """Each one's name, and the hours in which its pin fades. With 0 it has none."""


def _pinned(name: str) -> list[tuple[str, float | None]]:
    return [(name, 0.0), *((f"{name}-pinned", hours) for hours in _FADING_HOURS)]


def line(series: Series) -> Shape:
    """A straight line is a level that is pinned to both edges for good."""
    return Shape(partial(_level, series, 24), [("line", None)])


def like_days(series: Series) -> Shape:
    """The rule that programmes prescribe takes the same hours of weekdays, or of weekends, in the weeks around."""
    return Shape(partial(_same_kind, series), [("like-days", 0.0)])


def own_shapes(series: Series) -> list[Shape]:
    """Lists what a channel can say of itself, the simplest first."""
    return [
        Shape(partial(_level, series, 24), [("line", None), *_pinned("mean")[:-1]]),
        Shape(partial(_repeated, series, Like(2)), _pinned("like-days")),
        Shape(partial(_repeated, series, Like(_LIKE_DAYS)), _pinned("like-days")),
        Shape(partial(_same_kind, series), _pinned("like-days")),
        Shape(partial(_repeated, series, Like(_LIKE_WEEKS, 168)), _pinned("like-weeks")),
    ]


def curve_shapes(series: Series, driver: str, curve: list[float | None], first: int) -> list[Shape]:
    """Lists the shapes that follow a curve's values, of which the first is that of hour `first`."""
    pairs = zip(curve, series.values[first : first + len(curve)], strict=True)
    fitted = Series([None if value is None else on_curve for on_curve, value in pairs], [])
    seen = Series([None if fit is None else series.values[at] for at, fit in enumerate(fitted.values, first)], [])

    def plain(hole: range) -> list[float] | None:
        return _bridged(curve[hole.start - 1 - first : hole.stop + 1 - first])

    def scaled(hole: range) -> list[float] | None:
        """As the plant did against the curve in the two days on each side."""
        values = plain(hole)
        made, expected = (one.mean_around(hole.start - first, hole.stop - first, 48) for one in (seen, fitted))
        factor = min(max(made / expected, 0.5), 2) if made is not None and expected else 1
        return values and [value * factor for value in values]

    name = f"curve:{driver}"
    return [Shape(values, [(name, 0.0), (name, _FADING_HOURS[0]), (name, None)]) for values in (plain, scaled)]


def filled(series: Series, values: list[float], hole: range, fading_hours: float | None) -> list[float]:
    """Gives the hole's hours by one method."""
    before, after = _misses(series, values, hole)
    weights = _weights(len(hole), fading_hours)
    return [v + before * w + after * back for v, w, back in zip(values[1:-1], weights, weights[::-1], strict=True)]


def trial_sums(series: Series, shape: Shape, values: list[float], hole: range) -> Iterator[float]:
    """Gives what each of the shape's methods makes of those hours of a trial's hole that are really known."""
    before, after = _misses(series, values, hole)
    known = series.known[hole.start : hole.stop]
    total, is_whole = fsum(compress(values[1:], known)), all(known)
    for _, fading_hours in shape.methods:
        if is_whole:
            yield total + (before + after) * _weight_sum(len(hole), fading_hours)
        else:
            weights = _weights(len(hole), fading_hours)
            yield total + before * fsum(compress(weights, known)) + after * fsum(compress(weights[::-1], known))


def _misses(series: Series, values: list[float], hole: range) -> tuple[float, float]:
    """How far the shape is off at each edge."""
    before, after = series.values[hole.start - 1], series.values[hole.stop]
    return 0 if before is None else before - values[0], 0 if after is None else after - values[-1]


@lru_cache(maxsize=1024)
def _weights(hours: int, fading_hours: float | None) -> list[float]:
    """How much of the miss before a hole is left in each of its hours, as in an Ornstein-Uhlenbeck bridge."""
    ends = hours + 1
    if fading_hours is None:
        return [1 - at / ends for at in range(1, ends)]
    if not fading_hours:
        return [0.0] * hours
    whole = 1 - exp(-2 * ends / fading_hours)
    # Rounded, since the last bit of `exp` differs between machines.
    return [round((exp(-at / fading_hours) - exp((at - 2 * ends) / fading_hours)) / whole, 6) for at in range(1, ends)]


@lru_cache(maxsize=1024)
def _weight_sum(hours: int, fading_hours: float | None) -> float:
    return fsum(_weights(hours, fading_hours))


def _level(series: Series, hours: int, hole: range) -> list[float] | None:
    mean = series.mean_around(hole.start, hole.stop, hours)
    mean = series.mean_around(hole.start, hole.stop, 24 * _LIKE_DAYS) if mean is None else mean
    return None if mean is None else [mean] * (len(hole) + 2)


def _first(hours: int, hole: range) -> range:
    return range(hole.start - 1, min(hole.stop + 1, hole.start - 1 + hours))


def _repeated(series: Series, like: Like, hole: range) -> list[float] | None:
    once = series.like_hours(_first(like.every_hours, hole), hole, like)
    return _whole((once * (len(hole) // like.every_hours + 2))[: len(hole) + 2])


def _same_kind(series: Series, hole: range) -> list[float] | None:
    kinds = series.weekend[hole.start - 1 : hole.stop + 1]
    day = {kind: series.like_hours(_first(24, hole), hole, Like(_LIKE_DAYS, weekend=kind)) for kind in set(kinds)}
    return _whole([day[kind][at % 24] for at, kind in enumerate(kinds)])


def _whole(values: list[float | None]) -> list[float] | None:
    return None if None in values else values  # type: ignore[return-value]


def _bridged(values: list[float | None]) -> list[float] | None:
    """With straight lines across the hours that the driver lacks, if they are few."""
    if None not in values:
        return _whole(values)
    known = [(at, value) for at, value in enumerate(values) if value is not None]
    if sum(value is not None for value in values[1:-1]) < CURVE_NEEDS * (len(values) - 2):
        return None
    whole = [known[0][1]] * known[0][0]
    for (start, low), (end, high) in zip(known, [*known[1:], (len(values), known[-1][1])], strict=True):
        whole += [low + (high - low) * step / (end - start) for step in range(end - start)]
    return whole
