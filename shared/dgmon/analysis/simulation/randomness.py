"""All that is random: the draw of customers, and forced outages.

A random number depends only on the seed, its purpose, the hour and the customer's number. So a customer fares the same
in a population of any size, and however the work is divided.
"""

import zlib
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from pydantic import ValidationError

from dgmon.analysis.research.results import Floats, Ints, Mask
from dgmon.analysis.simulation.system import GeneratorSystem, System
from dgmon.core.errors import Fault, InvalidInputError
from dgmon.hourly.site.loading import explain

#: The distance in a stream from one hour to the next. A power of two would leave the state's low bits alike.
_STRIDE = 0x9E3779B97F4A7C15


class RandomStream:
    def __init__(self, seed: int, customers: int) -> None:
        self._seed, self._count = seed, customers
        self._streams: dict[str, tuple[np.random.PCG64DXSM, np.random.Generator]] = {}
        self._last: dict[str, tuple[int, Floats]] = {}

    def draw(self, purpose: str, hour: int = 0) -> Floats:
        """Give each customer a number from 0 up to 1."""
        if purpose not in self._streams:
            bits = np.random.PCG64DXSM([self._seed, zlib.crc32(purpose.encode())])
            self._streams[purpose] = bits, np.random.Generator(bits)
        bits, generator = self._streams[purpose]
        last = self._last.get(purpose)
        if last is None or last[0] != hour:
            position = last[0] * _STRIDE + self._count if last else 0
            bits.advance((hour * _STRIDE - position) % 2**128)
            last = self._last[purpose] = hour, generator.random(self._count)
        return last[1]


@dataclass(frozen=True)
class Randomness:
    """The luck of the customers who are simulated together."""

    count: int = 1
    stream: RandomStream | None = None
    """Without them, nothing breaks."""
    customers: Ints | slice = field(default_factory=lambda: slice(None))
    """Among all the customers."""
    has_random_hot_water: bool = False
    """Otherwise hot water is drawn as the input meters it, or else just by the profile."""

    def uniform(self, purpose: str, hour: int) -> Floats:
        """Give each of these customers a number from 0 up to 1."""
        assert self.stream
        return self.stream.draw(purpose, hour)[self.customers]


def broken_next(is_broken: Mask | None, quantiles: Floats, rate: float, repair_h: float) -> Mask:
    """Give the units that are broken in the next hour, by a Markov chain of two states.

    In the long run a unit is broken for the share `rate` of the time, and an outage lasts `repair_h` hours on average.
    """
    if is_broken is None:
        return quantiles < rate
    return np.where(is_broken, quantiles >= 1 / repair_h, quantiles < rate / (1 - rate) / repair_h)


class Outages:
    def __init__(self, system: GeneratorSystem, randomness: Randomness) -> None:
        self._system, self._randomness = system, randomness
        can_break = randomness.stream is not None and np.any(system.forced_outage_rate)
        self._broken: list[Mask | None] = [None] * int(np.max(system.units) if can_break else 0)

    def units_ready(self, hour: int) -> Floats:
        """Move on by an hour, and give the number of units that can run."""
        system = self._system
        ready = np.zeros(self._randomness.count) + system.units
        for unit, was_broken in enumerate(self._broken):
            quantiles = self._randomness.uniform(f"outage {unit}", hour)
            self._broken[unit] = broken = broken_next(was_broken, quantiles, system.forced_outage_rate, system.repair_h)
            ready -= broken & (unit < system.units)
        return ready


_LOWEST_QUANTILE = 1e-16  # a quantile of just 0 lies infinitely far out


def draw_customers(system: System, count: int, seed: int, chunk_size: int) -> Iterator[tuple[System, Randomness]]:
    """Give each group's system, in which a number that varies is an array, and its luck."""
    stream, numbers, chosen = RandomStream(seed, count), {}, {}
    for name, distribution in system.vary.items():
        quantiles = stream.draw(f"vary {name}").clip(_LOWEST_QUANTILE)
        if bounds := system.bounds(name):
            numbers[name] = distribution.values(quantiles, *bounds, system.is_whole(name))
        else:
            chosen[name] = distribution.chosen(quantiles)
    picks = np.array([np.zeros(count, np.int64), *chosen.values()])
    variant_of = np.unique(picks, axis=1, return_inverse=True)[1].ravel()
    for variant in range(variant_of.max() + 1):
        members = np.flatnonzero(variant_of == variant)
        shared = {name: (system.vary[name].choices or ())[indices[members[0]]] for name, indices in chosen.items()}
        variant_system = _checked(system, shared)
        for first in range(0, members.size, chunk_size):
            indices = members[first : first + chunk_size]
            yield (
                _with_arrays(variant_system, numbers, indices),
                Randomness(indices.size, stream, _as_slice(indices), True),
            )


def _checked(system: System, values: dict[str, Any]) -> System:
    try:
        return system.changed(**values)
    except ValidationError as error:
        location, message = explain(error.errors()[0])
        raise InvalidInputError([Fault("vary", f"some choices do not go together: {location[0]}: {message}")]) from None


def _with_arrays(system: System, numbers: dict[str, Floats], indices: Ints) -> System:
    values: dict[str, Any] = {}
    for name in sorted(numbers):
        values |= system.model_copy(update=values).with_dependents(name, numbers[name][indices])
    return system.model_copy(update=values)


def _as_slice(indices: Ints) -> Ints | slice:
    """A slice copies nothing."""
    return slice(int(indices[0]), int(indices[-1]) + 1) if indices[-1] - indices[0] + 1 == indices.size else indices
