"""What is kept of a population's hours, since all of them would not fit into memory."""

import numpy as np

from dgmon.analysis.research.results import Floats, Ints, Mask

_MOST_BATCHES, _LEAST_BATCHES, _CELLS = 200, 20, 4_000_000
_LEAST_GROUPS, _MOST_GROUPS = 4, 50  # of each size, for the coincidence factor


class ClassTally:
    """The customers' own peaks, and the hourly sums of batches of them. Each batch samples the class."""

    def __init__(self, customers: int, hours: int, on_peak: Mask) -> None:
        batches = min(customers, max(min(_CELLS // hours, _MOST_BATCHES), _LEAST_BATCHES))
        self._firsts = np.arange(batches) * customers // batches
        self.sizes: Ints = np.diff(self._firsts, append=customers)
        #: A row for each hour, and a column for each batch.
        self.batch_kw: Floats = np.full((hours, batches), np.nan)
        self.peak_kw, self.on_peak_kw = np.full((2, customers), -np.inf)
        self._on_peak = on_peak

    def add(self, row: int, kw: Floats) -> None:
        self.batch_kw[row] = np.add.reduceat(kw, self._firsts)
        np.maximum(self.peak_kw, kw, out=self.peak_kw)
        if self._on_peak[row]:
            np.maximum(self.on_peak_kw, kw, out=self.on_peak_kw)

    @property
    def kw(self) -> Floats:
        """Of all customers together, in each hour."""
        return np.asarray(self.batch_kw.sum(axis=1))

    def by_batch(self, values: Floats) -> Floats:
        return np.asarray(np.add.reduceat(values, self._firsts))


class Subgroups:
    """The diversified peaks of groups of 1, 2, 5, 10, 20 … customers. Groups of one size share no customer."""

    def __init__(self, customers: int) -> None:
        sizes = [
            size
            for power in range(9)
            for digit in (1, 2, 5)
            if (size := digit * 10**power) <= customers / _LEAST_GROUPS
        ]
        groups = [(size * n, size) for size in sizes for n in range(min(customers // size, _MOST_GROUPS))]
        firsts, self.sizes = np.array(groups, np.int64).reshape(-1, 2).T
        self._edges = np.unique([0, *firsts, *(firsts + self.sizes)])
        self._first, self._end = np.searchsorted(self._edges, [firsts, firsts + self.sizes])
        self.peak_kw = np.full(firsts.size, -np.inf)

    def sums(self, values: Floats) -> Floats:
        """Give each group's sum of a value that each customer has."""
        below = np.zeros(self._edges.size)
        np.add.reduceat(values[: self._edges[-1]], self._edges[:-1]).cumsum(out=below[1:])
        return np.asarray(below[self._end] - below[self._first])

    def add(self, kw: Floats) -> None:
        np.maximum(self.peak_kw, self.sums(kw), out=self.peak_kw)
