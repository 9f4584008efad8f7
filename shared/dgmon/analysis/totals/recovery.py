"""Finds the stretches whose amount the counters prove."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from itertools import pairwise
from math import inf
from typing import NamedTuple

from dgmon.analysis.totals.registers import ONE_COUNTER_MS, Links, Meter, Proof
from dgmon.analysis.totals.runs import Run
from dgmon.core.corrections import Correction
from dgmon.core.origins import MEASURED, OPEN
from dgmon.core.timezones import DAY_MS, MINUTE_MS
from dgmon.hourly.site.plan import Plan

_MOST_FREEZES = 8  # in a row, with only lost rows between them


def verdict_of(
    channel: str, counters: list[str], runs: Sequence[Run], plan: Plan, corrections: Sequence[Correction]
) -> "Verdict":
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


_RETURNS_WITHIN = 48  # readings
_RUNNING_FROM = 0.05  # of the range's top. A lower mean is more likely a standstill and a bad start


class Verdict(NamedTuple):
    proofs: list[Proof]
    """In the order of time. No two share a run."""
    voided: set[int]
    """The places of the runs that look measured and are not."""


def without_stuck(links: Links, proofs: list[Proof]) -> Verdict:
    """Takes out the proofs and the measured runs that rest on such readings."""
    proven = {at for proof in proofs for at in range(proof.first + 1, proof.last + 1)}
    voided, taken, bridges = set[int](), set[int](), []
    for (first, last), meters in _placeholders(links, proven):
        if taken.isdisjoint(range(first + 1, last + 1)):
            # A meter that shows nothing while its plant is off has zeros that are true.
            if not (bridge := _across(links, first, last, meters, takes_measured=False)):
                bridge = _across(links, first, last, meters, takes_measured=True)
                since = links.all_still_since(first)
                if not bridge and taken.isdisjoint(range(since + 1, first + 1)):  # the logger may have frozen first
                    bridge = _across(links, since, last, meters, takes_measured=True)
                voided.update(links.places(first := bridge.first if bridge else first, last))
            taken.update(range(first + 1, last + 1))
            if bridge and _may_estimate(links, bridge):
                bridges.append(bridge)
    for last in links.doubtful:
        if last not in proven and last not in taken and _ends_freeze(links, last):
            voided.update(links.places(links.all_still_since(last - 1), last - 1))
    kept = [proof for proof in proofs if taken.isdisjoint(range(proof.first + 1, proof.last + 1))]
    return Verdict(sorted([*kept, *bridges]), {at for at in voided if links.runs[at].state == MEASURED})


def _placeholders(links: Links, proven: set[int]) -> list[tuple[tuple[int, int], list[Meter]]]:
    """Gives the good readings around each one, and the counters that show it."""
    found: dict[tuple[int, int], list[Meter]] = {}
    for meter in links.meters:
        for since, last in pairwise(links.moves[meter.place]):
            if last in links.doubtful and _is_placeholder(links, meter, since, last, proven):
                found.setdefault((since - 1, last), []).append(meter)
    # A good reading between two placeholders looks like one itself, but for the equal readings around it.
    return sorted(found.items(), key=lambda one: (links.are_equal(*one[0]), one[0]))


def _is_placeholder(links: Links, meter: Meter, since: int, last: int, proven: set[int]) -> bool:
    """Such as the 0 or the 65535 that a logger writes when the meter does not answer."""
    before, shown, after = (links.values[meter.place][at] for at in (since - 1, since, last))
    is_alone_too_long = links.read_ms[last - 1] - links.read_ms[since] > ONE_COUNTER_MS
    if (
        after < before
        or links.plan.points[meter.name].signed
        or meter.is_replaced(links.read[since - 1], links.read[last])
        or (is_alone_too_long and links.all_still_since(last - 1) > since)
    ):
        return False
    if shown < before:
        is_reset = meter.is_midnight_reset(links.read[since - 1], links.read[since])
        return not is_reset and links.is_implausible(last)
    if shown > after:
        return links.is_implausible(since)
    # A jump just before a gap, which no later reading confirms.
    is_unconfirmed = last == since + 1 and since not in proven and links.intervals(last) > 1
    return is_unconfirmed and links.is_implausible(since) and not links.is_implausible(last, since - 1)


def _across(links: Links, first: int, last: int, meters: list[Meter], takes_measured: bool) -> Proof | None:
    """The readings on both sides are the best estimate. They are no proof, since the counter fell or jumped."""
    if any(map(links.is_contradicted, range(first + 1, last + 1))):
        return None
    steps = {meter.name: links.values[meter.place][last] - links.values[meter.place][first] for meter in meters}
    if not (bridge := links.amount(first, last, takes_measured, steps)) or links.excess(bridge):
        return None
    amounts = [*(bridge.bounds or [bridge.amount])]
    if (if_reset := links.amount(first, last, takes_measured)) and not links.excess(if_reset):
        amounts.append(if_reset.amount)
    return bridge._replace(bounds=(min(amounts), max(amounts)))


def _may_estimate(links: Links, bridge: Proof) -> bool:
    site, time_ms = links.plan.site, sum(links.runs[at].end_ms - links.runs[at].start_ms for at in bridge.runs)
    return site.estimate_method == "best" and 0 < time_ms <= site.estimate_days * DAY_MS


def _ends_freeze(links: Links, last: int) -> bool:
    """A jump far above the range, from which the counters go on. An analyst's word on the jump leaves the zeros be."""
    if links.all_still_since(last - 1) == last - 1 or links.weights_at(links.read_ms[last - 1]) is None:
        return False
    for meter in links.meters:
        before, after, *later = links.values[meter.place][last - 1 : last + _RETURNS_WITHIN]
        is_glitch = meter.explains(before, after) is None or any(before <= one < after for one in later)
        if is_glitch and not links.plan.points[meter.name].resets:  # one that resets is low again every day
            return False
        if meter.is_replaced(links.read[last - 1], links.read[last]):
            return False
    return links.is_open(last) and links.is_leap(last)


def frozen_runs(channel: str, runs: Sequence[Run], plan: Plan) -> Iterator[int]:
    """For a formula that is not linear in its counters: the zeros that lead up to a value above the range."""
    interval_ms = plan.outputs[channel].interval_minutes * MINUTE_MS
    for last, run in enumerate(runs):
        if run.state == OPEN and run.amount:
            first = last
            while first and runs[first - 1].state == MEASURED and not runs[first - 1].amount:
                first -= 1
            _, most = plan.ranges[channel].at(run.start_ms) or (-inf, inf)
            mean = run.amount * interval_ms / (run.end_ms - runs[first].start_ms)
            if _RUNNING_FROM * most <= mean <= most:
                yield from range(first, last)
