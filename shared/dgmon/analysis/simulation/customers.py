"""Customers drawn from a system's distributions, in groups that can be simulated together."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from pydantic import ValidationError

from dgmon.analysis.research.results import Floats, Ints
from dgmon.analysis.simulation.chance import Chance, Dice
from dgmon.analysis.simulation.system import System
from dgmon.core.errors import Fault, InvalidInputError
from dgmon.hourly.site.loading import explain

_SMALLEST = 1e-16  # a quantile of just 0 lies infinitely far out


def drawn(system: System, count: int, seed: int, most_together: int) -> Iterator[tuple[System, Chance]]:
    """Give each group's system, in which a number that varies is an array, and its luck."""
    dice, numbers, chosen = Dice(seed, count), {}, {}
    for name, distribution in system.vary.items():
        quantiles = dice.thrown(f"vary {name}").clip(_SMALLEST)
        if bounds := system.bounds(name):
            numbers[name] = distribution.values(quantiles, *bounds, system.is_whole(name))
        else:
            chosen[name] = distribution.chosen(quantiles)
    picks = np.array([np.zeros(count, np.int64), *chosen.values()])
    variant_of = np.unique(picks, axis=1, return_inverse=True)[1].ravel()
    for variant in range(variant_of.max() + 1):
        members = np.flatnonzero(variant_of == variant)
        shared = {name: (system.vary[name].choices or ())[places[members[0]]] for name, places in chosen.items()}
        own = _checked(system, shared)
        for first in range(0, members.size, most_together):
            places = members[first : first + most_together]
            yield _with_arrays(own, numbers, places), Chance(places.size, dice, _as_slice(places), True)


def _checked(system: System, values: dict[str, Any]) -> System:
    try:
        return system.changed(**values)
    except ValidationError as error:
        place, message = explain(error.errors()[0])
        raise InvalidInputError([Fault("vary", f"some choices do not go together: {place[0]}: {message}")]) from None


def _with_arrays(system: System, numbers: dict[str, Floats], places: Ints) -> System:
    values: dict[str, Any] = {}
    for name in sorted(numbers):
        values |= system.model_copy(update=values).tied(name, numbers[name][places])
    return system.model_copy(update=values)


def _as_slice(places: Ints) -> Ints | slice:
    """A slice copies nothing."""
    return slice(int(places[0]), int(places[-1]) + 1) if places[-1] - places[0] + 1 == places.size else places
