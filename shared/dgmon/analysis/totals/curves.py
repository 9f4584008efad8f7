"""A curve of one channel on another: straight lines through the means of bins."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from itertools import pairwise
from math import fsum, sqrt
from operator import mul
from statistics import fmean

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
