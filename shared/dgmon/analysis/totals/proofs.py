"""Finds the stretches whose amount the counters prove.

A link reaches from one moment at which all of a channel's counters have a good reading to the next.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from itertools import pairwise
from math import fsum, inf
from typing import NamedTuple

from dgmon.analysis.totals.linear import EACH_INTERVAL, Weights, weights_at
from dgmon.analysis.totals.meters import Meter
from dgmon.analysis.totals.runs import Run
from dgmon.core.corrections import Correction
from dgmon.core.origins import CONTRADICTED, ENTERED
from dgmon.core.timezones import DAY_MS, MINUTE_MS
from dgmon.hourly.site.plan import Plan

LONGEST_MS = 400 * DAY_MS  # a register that is read once a year, and a little late
ONE_COUNTER_MS = 14 * DAY_MS  # how long one counter is followed while it stands still beside others that move
_MOST_FREEZES = 8  # in a row, with only lost rows between them


class Proof(NamedTuple):
    first: int
    last: int
    """Which of the good readings it lies between."""
    runs: list[int]
    """The places of the runs whose sum is proven."""
    amount: float
    bounds: tuple[float, float] | None
    """Where the readings' worth changed on the way: the amounts at the least and the most of it."""


def proofs_of(
    channel: str, counters: list[str], runs: Sequence[Run], plan: Plan, corrections: Sequence[Correction]
) -> list[Proof]:
    """Gives the proofs in the order of time. No two share a run."""
    return _Prover(channel, counters, runs, plan, corrections).all() if counters else []


class _Prover:
    """Its methods take the ends of a stretch as places in `_read`."""

    def __init__(
        self, channel: str, counters: list[str], runs: Sequence[Run], plan: Plan, corrections: Sequence[Correction]
    ) -> None:
        self._channel, self._runs, self._plan = channel, runs, plan
        self._interval_ms = plan.outputs[channel].interval_minutes * MINUTE_MS
        self._meters = [Meter(name, place, plan, runs, self._interval_ms) for place, name in enumerate(counters)]
        self._read = [place for place, run in enumerate(runs) if None not in run.readings]
        self._read_ms = [runs[place].end_ms for place in self._read]
        self._values: list[list[float]] = [
            [runs[at].readings[m.place] or 0.0 for at in self._read] for m in self._meters
        ]
        #: For each counter, the places at which it shows another reading than before.
        self._moves = [[at for at, pair in enumerate(pairwise(one), 1) if pair[0] != pair[1]] for one in self._values]
        family = plan.lineage(channel)
        self._corrections = [one for one in corrections if one.channel in family]
        schedules = [plan.constants[name] for one in family for name in plan.inputs[one].constants]
        changes_ms = [at_ms for one in (*schedules, *map(plan.scales.__getitem__, counters)) for at_ms in one.since_ms]
        changes_ms += [at_ms for one in self._corrections for at_ms in (one.start_ms, one.end_ms)]
        self._changes_ms = sorted({at_ms + (plan.zone.phase_ms - at_ms) % self._interval_ms for at_ms in changes_ms})
        self._weights: dict[int, Weights | None] = {}

    def all(self) -> list[Proof]:
        proofs: list[Proof] = []
        for last in range(1, len(self._read)):
            if not self._is_open(last) or self._is_contradicted(last):
                continue
            proof = self._between(last - 1, last)
            if proof and (excess := self._excess(proof)):
                proof = self._caught_up(last, excess, proofs)
            elif self._adjoins_contradiction(last):
                proof = None
            if proof:
                while proofs and proofs[-1].first >= proof.first:
                    proofs.pop()
                proofs.append(proof)
        return proofs

    def _link(self, last: int) -> Sequence[Run]:
        return self._runs[self._read[last - 1] + 1 : self._read[last] + 1] if 0 < last < len(self._read) else ()

    def _is_open(self, last: int) -> bool:
        return not all(run.has_amount for run in self._link(last))

    def _is_contradicted(self, last: int) -> bool:
        return any(run.state == CONTRADICTED for run in self._link(last))

    def _is_still(self, last: int) -> bool:
        return all(values[last] == values[last - 1] for values in self._values)

    def _adjoins_contradiction(self, last: int) -> bool:
        """A meter that is stuck beside a gap may have been stuck inside it."""
        sides = [side for side in (last - 1, last + 1) if self._is_contradicted(side)]
        return len(sides) == 2 or any(map(self._is_still, sides))

    def _still_since(self, counter: int, at: int) -> int:
        moves = self._moves[counter]
        return moves[count - 1] if (count := bisect_right(moves, at)) else 0

    def _caught_up(self, last: int, excess: float, earlier: list[Proof]) -> Proof | None:
        """An advance outside the range is judged together with the unchanged readings that lead up to it."""
        since = [self._still_since(counter, last - 1) for counter in range(len(self._meters))]
        firsts = [max(*since, bisect_left(self._read_ms, self._read_ms[last] - LONGEST_MS))]
        if excess > 0:  # one of several counters may have frozen alone
            weights = self._weights_at(self._read_ms[last - 1]) or {}
            steps = [
                weights.get(meter.name, 0) * (values[last] - values[last - 1])
                for meter, values in zip(self._meters, self._values, strict=True)
            ]
            earliest = bisect_left(self._read_ms, self._read_ms[last] - ONE_COUNTER_MS)
            firsts.append(min(firsts[0], max(since[steps.index(max(steps))], earliest)))
        for first in (*firsts, *(at for one in firsts for at in self._across_lost_rows(one))):
            cut = bisect_right(earlier, first, key=lambda proof: proof.last)
            first = min(first, earlier[cut].first) if cut < len(earlier) else first  # no proof is taken in by half
            moved_against = any(self._is_contradicted(at) and not self._is_still(at) for at in range(first + 1, last))
            if first < last - 1 and not moved_against:
                proof = self._between(first, last, takes_measured=True)
                if proof and not self._excess(proof):
                    return proof
        return None

    def _across_lost_rows(self, first: int) -> Iterator[int]:
        """The logger may have frozen while its rows were lost, so that the first reading after them is old too.

        It goes further back only from a reading that was repeated, which is the sign of one more freeze.
        """
        for _ in range(_MOST_FREEZES):
            if not self._is_open(first):
                return
            yield (before := first - 1)
            if (first := max(self._still_since(meter.place, before) for meter in self._meters)) == before:
                return
            yield first

    def _between(self, first: int, last: int, takes_measured: bool = False) -> Proof | None:
        start_ms, end_ms = self._read_ms[first], self._read_ms[last]
        if end_ms - start_ms > LONGEST_MS or any(self._rests_on_odd_reading(m, first, last) for m in self._meters):
            return None
        advances = {EACH_INTERVAL: (end_ms - start_ms) / self._interval_ms}
        for meter in self._meters:
            if (advance := meter.advance(self._read[first], self._read[last])) is None:
                return None
            advances[meter.name] = advance
        inside = range(self._read[first] + 1, self._read[last] + 1)
        keeps = [self._runs[at].state == ENTERED if takes_measured else self._runs[at].has_amount for at in inside]
        counted = fsum(self._runs[at].amount for at, is_kept in zip(inside, keeps, strict=True) if is_kept)
        changes_ms = self._changes_ms[bisect_right(self._changes_ms, start_ms) : bisect_left(self._changes_ms, end_ms)]
        amounts, shares = [], []
        for from_ms, to_ms in pairwise([start_ms, *changes_ms, end_ms]):
            if (weights := self._weights_at(from_ms)) is None:
                return None
            amounts.append(fsum(weight * advances[name] for name, weight in weights.items()) - counted)
            shares.append((to_ms - from_ms) / (end_ms - start_ms))
        if not all(abs(amount) < 1e100 for amount in amounts):
            return None
        places = [at for at, is_kept in zip(inside, keeps, strict=True) if not is_kept]
        if min(amounts) == max(amounts):
            proof = Proof(first, last, places, amounts[0], None)
        else:
            proof = Proof(first, last, places, fsum(map(float.__mul__, amounts, shares)), (min(amounts), max(amounts)))
        # More was entered than the meter counted, so the two cannot both be right.
        return None if proof.amount < -1e-6 and 0 < counted + proof.amount + 1e-6 < counted else proof

    def _weights_at(self, at_ms: int) -> Weights | None:
        if (era := bisect_right(self._changes_ms, at_ms)) not in self._weights:
            self._weights[era] = weights_at(self._channel, at_ms, self._plan, self._corrections)
        return self._weights[era]

    def _rests_on_odd_reading(self, meter: Meter, first: int, last: int) -> bool:
        """The way back up from a dip, or up to a spike, is no advance, even where its rate looks right."""
        values, moves, read = self._values[meter.place], self._moves[meter.place], self._read
        fell = self._still_since(meter.place, first)
        falls = moves[count] if (count := bisect_right(moves, last)) < len(moves) else 0

        def is_fall(at: int, still_ms: int) -> bool:
            is_near = at > 0 and still_ms <= ONE_COUNTER_MS and not meter.is_replaced(read[at - 1], read[at])
            return is_near and meter.explains(values[at - 1], values[at]) is None

        if is_fall(fell, self._read_ms[first] - self._read_ms[fell]) and values[last] >= values[fell - 1]:
            return True
        is_spike = is_fall(falls, self._read_ms[falls - 1] - self._read_ms[last])
        return is_spike and values[first] <= values[falls] < values[last]

    def _excess(self, proof: Proof) -> float:
        """How far the amount lies above or below what the channel's range allows."""
        low = high = 0.0
        for run in map(self._runs.__getitem__, proof.runs):
            least, most = self._plan.ranges[self._channel].at(run.start_ms) or (-inf, inf)
            intervals = (run.end_ms - run.start_ms) / self._interval_ms
            low, high = low + least * intervals, high + most * intervals
        return round(proof.amount - min(max(proof.amount, low), high), 6)
