"""Finds the stretches whose amount the counters prove."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence

from dgmon.analysis.totals.links import ONE_COUNTER_MS, Links, Proof
from dgmon.analysis.totals.meters import Meter
from dgmon.analysis.totals.runs import Run
from dgmon.analysis.totals.stuck import Verdict, frozen_runs, without_stuck
from dgmon.core.corrections import Correction
from dgmon.hourly.site.plan import Plan

_MOST_FREEZES = 8  # in a row, with only lost rows between them


def verdict_of(
    channel: str, counters: list[str], runs: Sequence[Run], plan: Plan, corrections: Sequence[Correction]
) -> Verdict:
    """Gives what a channel's counters prove, and which of its measured runs they belie."""
    if not counters:
        return Verdict([], set(frozen_runs(channel, runs, plan)))
    prover = _Prover(channel, counters, runs, plan, corrections)
    return without_stuck(prover, prover.all())


class _Prover(Links):
    def all(self) -> list[Proof]:
        proofs: list[Proof] = []
        for last in sorted(self.doubtful):
            if not self.is_open(last) or self.is_contradicted(last):
                continue
            proof = self._between(last - 1, last)
            if proof and (excess := self.excess(proof)):
                proof = self._caught_up(last, excess, proofs)
            elif self._adjoins_contradiction(last):
                proof = None
            if proof:
                while proofs and proofs[-1].first >= proof.first:
                    proofs.pop()
                proofs.append(proof)
        return proofs

    def _is_still(self, last: int) -> bool:
        return self.are_equal(last - 1, last)

    def _adjoins_contradiction(self, last: int) -> bool:
        """A meter that is stuck beside a gap may have been stuck inside it."""
        sides = [side for side in (last - 1, last + 1) if self.is_contradicted(side)]
        return len(sides) == 2 or any(map(self._is_still, sides))

    def _caught_up(self, last: int, excess: float, earlier: list[Proof]) -> Proof | None:
        """An advance outside the range is judged together with the unchanged readings that lead up to it."""
        firsts = [self.all_still_since(last - 1)]
        if excess > 0:  # one of several counters may have frozen alone
            weights = self.weights_at(self.read_ms[last - 1]) or {}
            steps = [
                weights.get(meter.name, 0) * (values[last] - values[last - 1])
                for meter, values in zip(self.meters, self.values, strict=True)
            ]
            earliest = bisect_left(self.read_ms, self.read_ms[last] - ONE_COUNTER_MS)
            firsts.append(min(firsts[0], max(self.still_since(steps.index(max(steps)), last - 1), earliest)))
        for first in (*firsts, *(at for one in firsts for at in self._across_lost_rows(one))):
            cut = bisect_right(earlier, first, key=lambda proof: proof.last)
            first = min(first, earlier[cut].first) if cut < len(earlier) else first  # no proof is taken in by half
            moved_against = any(self.is_contradicted(at) and not self._is_still(at) for at in range(first + 1, last))
            if first < last - 1 and not moved_against:
                proof = self._between(first, last, takes_measured=True)
                if proof and not self.excess(proof):
                    return proof
        return None

    def _across_lost_rows(self, first: int) -> Iterator[int]:
        """The logger may have frozen while its rows were lost, so that the first reading after them is old too.

        It goes further back only from a reading that was repeated, which is the sign of one more freeze.
        """
        for _ in range(_MOST_FREEZES):
            if not self.is_open(first):
                return
            yield (before := first - 1)
            if (first := self.all_still_since(before)) == before:
                return
            yield first

    def _between(self, first: int, last: int, takes_measured: bool = False) -> Proof | None:
        if any(self._rests_on_odd_reading(meter, first, last) for meter in self.meters):
            return None
        return self.amount(first, last, takes_measured, was_frozen=takes_measured and self.is_leap(last))

    def _rests_on_odd_reading(self, meter: Meter, first: int, last: int) -> bool:
        """The way back up from a dip, or up to a spike, is no advance, even where its rate looks right."""
        values, moves, read = self.values[meter.place], self.moves[meter.place], self.read
        fell = self.still_since(meter.place, first)
        falls = moves[count] if (count := bisect_right(moves, last)) < len(moves) else 0

        def is_fall(at: int, still_ms: int) -> bool:
            is_near = at > 0 and still_ms <= ONE_COUNTER_MS and not meter.is_replaced(read[at - 1], read[at])
            return is_near and meter.explains(values[at - 1], values[at]) is None

        if is_fall(fell, self.read_ms[first] - self.read_ms[fell]) and values[last] >= values[fell - 1]:
            return True
        is_spike = is_fall(falls, self.read_ms[falls - 1] - self.read_ms[last])
        return is_spike and values[first] <= values[falls] < values[last]
