"""The gap fill methods for a series of hours: a line, like days, or a curve on another channel."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache, partial
from itertools import accumulate, compress, pairwise
from math import exp, fsum, sqrt
from operator import mul, sub
from statistics import fmean
from typing import NamedTuple

_MICRO = 1_000_000
_COUNT_BITS = 8
_COUNT = 2**_COUNT_BITS - 1


class Like(NamedTuple):
    """The hours that are like another: so many on each side, a day or a week apart."""

    count_a_side: int
    every_hours: int = 24
    weekend: bool | None = None
    """If given, only weekends count, or only the other days."""


class HourSeries:
    """Hours are counted from the first of `values`. None is an hour that is not known."""

    def __init__(self, values: list[float | None], weekend: list[bool]) -> None:
        self.values, self.weekend = values, weekend
        self._micro = [0 if value is None else round(value * _MICRO) for value in values]
        self.known = [value is not None for value in values]
        self._sums, self._counts = [0, *accumulate(self._micro)], [0, *accumulate(self.known)]
        self._sums_until: dict[Like, list[int]] = {}

    def count(self, start: int, end: int) -> int:
        return self._counts[end] - self._counts[start]

    def sum(self, start: int, end: int) -> float:
        return (self._sums[end] - self._sums[start]) / _MICRO

    def mean_around(self, start: int, end: int, hours: int) -> float | None:
        """Gives the mean of so many hours before `start` and from `end` on."""
        count = self.count(start - hours, start) + self.count(end, end + hours)
        return (self.sum(start - hours, start) + self.sum(end, end + hours)) / count if count else None

    def like_hours(self, hours: range, hole: range, like: Like) -> list[float | None]:
        """Gives, for each hour, the mean of those that are like it, on both sides of the hole."""
        if like not in self._sums_until:
            self._sums_until[like] = self._sums_of(like)
        until, step = self._sums_until[like], like.every_hours
        start, end, reach = hole.start - 1, hole.stop - step, like.count_a_side * step
        both = [until[start - (start - hour) % step] + until[end + reach + (hour - end) % step] for hour in hours]
        return [(packed >> _COUNT_BITS) / (count * _MICRO) if (count := packed & _COUNT) else None for packed in both]

    def _sums_of(self, like: Like) -> list[int]:
        """For each hour, the sum of the like hours up to it, with their count in the low bits."""
        running = [
            (micro << _COUNT_BITS) + is_known if like.weekend in (None, kind) else 0
            for micro, is_known, kind in zip(self._micro, self.known, self.weekend, strict=True)
        ]
        for hour in range(step := like.every_hours):
            running[hour::step] = accumulate(running[hour::step])
        return list(map(sub, running, [0] * (like.count_a_side * step) + running))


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


def line(series: HourSeries) -> Shape:
    """A straight line is a level that is pinned to both edges for good."""
    return Shape(partial(_level, series, 24), [("line", None)])


def like_days(series: HourSeries) -> Shape:
    """The rule that programmes prescribe takes the same hours of weekdays, or of weekends, in the weeks around."""
    return Shape(partial(_same_kind, series), [("like-days", 0.0)])


def own_shapes(series: HourSeries) -> list[Shape]:
    """Lists what a channel can say of itself, the simplest first."""
    return [
        Shape(partial(_level, series, 24), [("line", None), *_pinned("mean")[:-1]]),
        Shape(partial(_repeated, series, Like(2)), _pinned("like-days")),
        Shape(partial(_repeated, series, Like(_LIKE_DAYS)), _pinned("like-days")),
        Shape(partial(_same_kind, series), _pinned("like-days")),
        Shape(partial(_repeated, series, Like(_LIKE_WEEKS, 168)), _pinned("like-weeks")),
    ]


def curve_shapes(series: HourSeries, driver: str, curve: list[float | None], first: int) -> list[Shape]:
    """Lists the shapes that follow a curve's values, of which the first is that of hour `first`."""
    pairs = zip(curve, series.values[first : first + len(curve)], strict=True)
    fitted = HourSeries([None if value is None else on_curve for on_curve, value in pairs], [])
    seen = HourSeries([None if fit is None else series.values[at] for at, fit in enumerate(fitted.values, first)], [])

    def plain(hole: range) -> list[float] | None:
        return _bridged(curve[hole.start - 1 - first : hole.stop + 1 - first])

    def scaled(hole: range) -> list[float] | None:
        """As the plant did against the curve in the two days on each side."""
        values = plain(hole)
        made, expected = (hours.mean_around(hole.start - first, hole.stop - first, 48) for hours in (seen, fitted))
        factor = min(max(made / expected, 0.5), 2) if made is not None and expected else 1
        return values and [value * factor for value in values]

    name = f"curve:{driver}"
    return [Shape(values, [(name, 0.0), (name, _FADING_HOURS[0]), (name, None)]) for values in (plain, scaled)]


def filled(series: HourSeries, values: list[float], hole: range, fading_hours: float | None) -> list[float]:
    """Gives the hole's hours by one method."""
    before, after = _misses(series, values, hole)
    weights = _weights(len(hole), fading_hours)
    return [v + before * w + after * back for v, w, back in zip(values[1:-1], weights, weights[::-1], strict=True)]


def trial_sums(series: HourSeries, shape: Shape, values: list[float], hole: range) -> Iterator[float]:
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


def _misses(series: HourSeries, values: list[float], hole: range) -> tuple[float, float]:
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


def _level(series: HourSeries, hours: int, hole: range) -> list[float] | None:
    mean = series.mean_around(hole.start, hole.stop, hours)
    mean = series.mean_around(hole.start, hole.stop, 24 * _LIKE_DAYS) if mean is None else mean
    return None if mean is None else [mean] * (len(hole) + 2)


def _first(hours: int, hole: range) -> range:
    return range(hole.start - 1, min(hole.stop + 1, hole.start - 1 + hours))


def _repeated(series: HourSeries, like: Like, hole: range) -> list[float] | None:
    once = series.like_hours(_first(like.every_hours, hole), hole, like)
    return _whole((once * (len(hole) // like.every_hours + 2))[: len(hole) + 2])


def _same_kind(series: HourSeries, hole: range) -> list[float] | None:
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


_BINS = 12
_FEWEST_IN_A_BIN = 4
_FEWEST_HOURS = 8
_WEAKEST = 0.3  # a channel that correlates less explains under a tenth of the variance

Pairs = list[tuple[float, float]]


def pairs_of(drivers: Sequence[float | None], values: Sequence[float | None]) -> Pairs:
    """Pairs the hours in which both channels are known."""
    return [(x, y) for x, y in zip(drivers, values, strict=True) if x is not None and y is not None]


def closeness(pairs: Pairs) -> float:
    """Gives the size of the correlation, or 0 where it is too weak to follow."""
    if len(pairs) < _FEWEST_HOURS:
        return 0.0
    xs, ys = map(_centred, zip(*pairs, strict=True))
    spreads = fsum(map(mul, xs, xs)), fsum(map(mul, ys, ys))
    if min(spreads) < 1e-12:  # one of the two never moved
        return 0.0
    size = abs(fsum(map(mul, xs, ys))) / sqrt(spreads[0]) / sqrt(spreads[1])
    return size if size >= _WEAKEST else 0.0


def _centred(values: Sequence[float]) -> list[float]:
    mean = fmean(values)
    return [value - mean for value in values]


def along_curve(pairs: Pairs, drivers: Sequence[float | None]) -> list[float | None]:
    """Fits a curve to the pairs, and reads it at each driver's value."""
    knots = _knots(sorted(pairs))
    xs = [x for x, _ in knots]
    (first_x, first_y), (last_x, last_y) = knots[0], knots[-1]
    slopes = [(y1 - y0) / (x1 - x0) for (x0, y0), (x1, y1) in pairwise(knots)]
    # Below what was seen, the curve heads for the origin: no fuel, sun or wind makes no output.
    slopes = [first_y / first_x if first_x > 0 and last_y > first_y >= 0 else 0.0, *slopes, 0.0]
    if last_x > first_x and len(knots) > 1:
        slopes[-1] = _last_slope(knots)
    starts = [knots[0], *knots]
    return [
        None if x is None else starts[at := bisect_right(xs, x)][1] + slopes[at] * (x - starts[at][0]) for x in drivers
    ]


def _last_slope(knots: Pairs) -> float:
    """Over the top quarter of the curve, since its last two knots may be close enough for noise to tilt them."""
    (first_x, _), (last_x, last_y) = knots[0], knots[-1]
    x, y = next(knot for knot in reversed(knots) if knot[0] <= last_x - (last_x - first_x) / 4)
    return (last_y - y) / (last_x - x)


def _knots(pairs: Pairs) -> Pairs:
    """Bins of equal width follow the curve where hours are few, and bins of equal count where they crowd."""
    xs = [x for x, _ in pairs]
    edges = [xs[0] + (xs[-1] - xs[0]) * step / _BINS for step in range(1, _BINS)]
    cuts = {bisect_left(xs, edge) for edge in edges} | {bisect_right(xs, x) for x in xs[:: len(xs) // _BINS + 1]}
    kept = [0]
    for cut in sorted(cuts):
        if kept[-1] + _FEWEST_IN_A_BIN <= cut <= len(xs) - _FEWEST_IN_A_BIN and xs[cut] - xs[cut - 1] > 1e-7:
            kept.append(cut)
    return [
        (fsum(xs[start:end]) / (end - start), fsum(y for _, y in pairs[start:end]) / (end - start))
        for start, end in pairwise([*kept, len(xs)])
    ]
