"""Readings that pass every check and are not the meter's: placeholders, and freezes whose catching up proves nothing.

A counter that stands at such a reading gives zeros at level 3. Left as measured, they would hide what the plant made.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from math import inf
from typing import NamedTuple

from dgmon.analysis.totals.links import ONE_COUNTER_MS, Links, Proof
from dgmon.analysis.totals.meters import Meter
from dgmon.analysis.totals.runs import Run
from dgmon.core.origins import MEASURED, OPEN
from dgmon.core.timezones import DAY_MS, MINUTE_MS
from dgmon.hourly.site.plan import Plan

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
