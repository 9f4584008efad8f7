"""Random numbers that depend only on the seed, their purpose, the hour and the customer's number.

So a customer fares the same in a population of any size, and however the work is cut up.
"""

import zlib
from dataclasses import dataclass, field

import numpy as np

from dgmon.analysis.research.results import Floats, Ints, Mask
from dgmon.analysis.simulation.system import GeneratorSystem

#: The distance in a stream from one hour to the next. A power of two would leave the state's low bits alike.
_STRIDE = 0x9E3779B97F4A7C15


class Dice:
    def __init__(self, seed: int, customers: int) -> None:
        self._seed, self._count = seed, customers
        self._streams: dict[str, tuple[np.random.PCG64DXSM, np.random.Generator]] = {}
        self._last: dict[str, tuple[int, Floats]] = {}

    def thrown(self, purpose: str, hour: int = 0) -> Floats:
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
class Chance:
    """The luck of the customers who are simulated together."""

    count: int = 1
    dice: Dice | None = None
    """Without them, nothing breaks."""
    places: Ints | slice = field(default_factory=lambda: slice(None))
    """Among all the customers."""
    has_random_draws: bool = False
    """Otherwise hot water is drawn as the input meters it, or else just by the profile."""

    def uniform(self, purpose: str, hour: int) -> Floats:
        """Give each of these customers a number from 0 up to 1."""
        assert self.dice
        return self.dice.thrown(purpose, hour)[self.places]


def broken_next(is_broken: Mask | None, quantiles: Floats, rate: float, repair_h: float) -> Mask:
    """Give the units that are broken in the next hour, by a Markov chain of two states.

    In the long run a unit is broken for the share `rate` of the time, and an outage lasts `repair_h` hours on average.
    """
    if is_broken is None:
        return quantiles < rate
    return np.where(is_broken, quantiles >= 1 / repair_h, quantiles < rate / (1 - rate) / repair_h)


class Outages:
    def __init__(self, system: GeneratorSystem, chance: Chance) -> None:
        self._system, self._chance = system, chance
        can_break = chance.dice is not None and np.any(system.forced_outage_rate)
        self._broken: list[Mask | None] = [None] * int(np.max(system.units) if can_break else 0)

    def units_ready(self, hour: int) -> Floats:
        """Move on by an hour, and give the number of units that can run."""
        system = self._system
        ready = np.zeros(self._chance.count) + system.units
        for unit, was_broken in enumerate(self._broken):
            quantiles = self._chance.uniform(f"outage {unit}", hour)
            self._broken[unit] = broken = broken_next(was_broken, quantiles, system.forced_outage_rate, system.repair_h)
            ready -= broken & (unit < system.units)
        return ready
