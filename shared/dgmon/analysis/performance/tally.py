"""Sums from which every figure follows. They only add, so the tallies of two stretches add up to that of both."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from dgmon.analysis.performance.amounts import Meters, Quantity
from dgmon.core.hours import Hour
from dgmon.hourly.site.plan import Plan

Match = tuple[Quantity, ...]

#: Quantities that meet in a ratio, and so are summed over the hours in which all of them count.
MATCHES: tuple[Match, ...] = (
    ("net", "lhv"),
    ("net", "hhv"),
    ("gross", "lhv"),
    ("gross", "hhv"),
    ("net", "used", "lhv"),
    ("net", "used", "hhv"),
    ("gross", "rec", "lhv"),
    ("gross", "rec", "hhv"),
    ("used", "dump"),
    ("met", "load"),
)


class Sums(NamedTuple):
    values: tuple[float, ...]
    hours: float
    """The time behind the values."""


def tally(hours: Iterable[Hour], plan: Plan) -> dict[str, float]:
    """Depends only on the settings in `Plan.method_fingerprint`."""
    meters = Meters(plan)
    matches = [(match, _keys(match)) for match in MATCHES if meters.known.issuperset(match)]
    sums: dict[str, float] = defaultdict(float)
    for hour in hours:
        amounts = meters.amounts(hour)
        for quantity, amount in amounts.items():
            sums[quantity] += amount.measured
            sums[f"{quantity}:h"] += amount.share
        for match, (keys, hours_key) in matches:
            if all(quantity in amounts for quantity in match):
                for quantity, key in zip(match, keys, strict=True):
                    sums[key] += amounts[quantity].whole
                sums[hours_key] += min(amounts[quantity].share for quantity in match)
    return dict(sums)


def added(tallies: Iterable[Mapping[str, float]]) -> dict[str, float]:
    sums: dict[str, float] = defaultdict(float)
    for one in tallies:
        for key, value in one.items():
            sums[key] += value
    return dict(sums)


def look_up(sums: Mapping[str, float], match: Match) -> Sums:
    """One quantity's total as measured, or the scaled sums of one of `MATCHES`."""
    keys, hours_key = _keys(match)
    return Sums(tuple(sums.get(key, 0.0) for key in keys), sums.get(hours_key, 0.0))


def _keys(match: Match) -> tuple[list[str], str]:
    name = "/".join(match)
    return [name] if len(match) == 1 else [f"{name}:{place}" for place in range(len(match))], f"{name}:h"
