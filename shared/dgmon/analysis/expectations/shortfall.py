"""Where the expected output went, month by month.

The weather first turns the promise into what was possible. Then outages, missing data and low output each take their
part of that, in this order, and a unit's minute goes to only one of them.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from math import fsum, isclose
from typing import Literal, NamedTuple, get_args

from dgmon.analysis.anomalies.anomaly import Anomaly
from dgmon.analysis.expectations.promise import Promise, UnknownError, stated
from dgmon.analysis.performance.log import OUTAGE_KINDS, LogEntry
from dgmon.analysis.summaries import Tallies
from dgmon.analysis.totals.runs import inside, joined, outside, shares_by_hour
from dgmon.analysis.totals.totals import Totals
from dgmon.core.catalogue import OUTPUT, bare_name, equipment_of
from dgmon.core.periods import Period
from dgmon.core.timezones import HOUR_MS, Span
from dgmon.hourly.site.plan import Plan

Cause = Literal["outages", "low_output", "missing_data", "weather"]
CAUSES: tuple[Cause, ...] = get_args(Cause)
_RUNNING_FROM = 0.05  # of an hour's possible output. Less can be a meter's noise


@dataclass(frozen=True)
class Evidence:
    """All that the account rests on."""

    plan: Plan
    totals: Totals
    log: Sequence[LogEntry]
    anomalies: Sequence[Anomaly] | None
    """None while the site has not been searched."""
    channels: Mapping[Period, Tallies]
    performance: Mapping[Period, Mapping[str, float]]
    """Each month's tallies, of the hours that were asked for."""
    now_ms: int

    @property
    def term(self) -> Span:
        """When output is expected. A month that is still running ends with its data, since files come late."""
        about, zone, held = self.plan.site.about, self.plan.zone, self.totals.held
        monitored = self.plan.site.monitored
        is_current = held.hours and held.end_ms > Period.of(zone.day(self.now_ms)).span(zone).start_ms
        end_ms = min(held.end_ms if is_current else zone.hour_start_ms(self.now_ms), monitored.end_ms)
        return Span(monitored.start_ms if about.start_date else held.start_ms if held.hours else end_ms, end_ms)


@dataclass
class Loss:
    kwh: float = 0.0
    judged_kwh: float = 0.0
    unjudged_kwh: float = 0.0
    """The expected output for which this cause could be judged, and could not."""
    why: str | None = None


@dataclass
class Shortfall:
    """Of any number of months and meters."""

    expected_kwh: float = 0.0
    out_of_term_kwh: float = 0.0
    """Made while nothing was expected."""
    losses: dict[Cause, Loss] = field(default_factory=lambda: {cause: Loss() for cause in CAUSES})

    def add(self, other: "Shortfall") -> None:
        self.expected_kwh += other.expected_kwh
        self.out_of_term_kwh += other.out_of_term_kwh
        for cause, loss in self.losses.items():
            more = other.losses[cause]
            loss.kwh += more.kwh
            loss.judged_kwh += more.judged_kwh
            loss.unjudged_kwh += more.unjudged_kwh
            loss.why = loss.why or more.why

    @contextmanager
    def judging(self, cause: Cause, expected_kwh: float) -> Iterator[Loss]:
        loss = self.losses[cause]
        try:
            yield loss
        except UnknownError as error:
            loss.unjudged_kwh += expected_kwh
            loss.why = str(error)
        else:
            loss.judged_kwh += expected_kwh


class _Share(NamedTuple):
    """What a unit should have made. Without a name, it is a plant that cannot be split."""

    equipment: str | None
    promise: Promise
    kwh: dict[int, float]
    """By the start of each hour."""


class _Claim(NamedTuple):
    spans: Sequence[Span]
    depth: float = 1.0
    """The share of the output that was lost in them."""


def promises(plan: Plan, equipment: str | None) -> list[Promise]:
    """Give a unit's own promise, or the site's, or else those of the site's units."""

    def of(owners: Sequence[str | None]) -> list[Promise]:
        return [Promise(plan, owner, kwh) for owner in owners if (kwh := stated(plan, owner).output_kwh)]

    generators = plan.plant.generators
    if equipment:
        return of([equipment]) or (of([None]) if generators == [equipment] else [])
    return of([None]) or of(generators)


def shortfall(evidence: Evidence, equipment: str | None, span: Span) -> Shortfall:
    """Account for whole hours within one month. Raises `UnknownError` if their expected output is not known."""
    plan, found = evidence.plan, Shortfall()
    if not (own := promises(plan, equipment)):
        raise UnknownError(f"the site file gives no expected.output_kwh{f' for {equipment}' if equipment else ''}")
    if not (channel := plan.meters(equipment).channel(OUTPUT)):
        raise UnknownError(f"{equipment or 'the site'} has no {OUTPUT} channel")
    term = span.within(evidence.term)
    for part in outside([term] if term else [], span):
        if part.within(evidence.totals.held):
            found.out_of_term_kwh += fsum(hour.counted()[0] for hour in evidence.totals.channels[channel].hours(part))
    if not term:
        return found
    shares = list(_shares(plan, own, equipment, term))
    found.expected_kwh = fsum(fsum(share.kwh.values()) for share in shares)
    # The sensor's tally has all the month's hours with data, also any outside the term.
    sensed = term.hull(span.within(evidence.totals.held) or term)
    groups = [(channel, shares)]
    if not equipment and own[0].equipment and OUTPUT in plan.sums:  # one unit's surplus hides no other's loss
        groups = [(f"{share.equipment}.{OUTPUT}", [share]) for share in shares]
    for meter, members in groups:
        _Meter(evidence, meter, channel, members, term).book(found, sensed)
    return found


def _shares(plan: Plan, own: list[Promise], equipment: str | None, span: Span) -> Iterator[_Share]:
    plant, starts_ms = plan.plant, range(span.start_ms, span.end_ms, HOUR_MS)
    names = [equipment] if equipment else plant.generators
    serving = {name: shares_by_hour([part], plan.zone) for name in names if (part := span.within(plant.service[name]))}
    if own[0].equipment:
        by_unit = {promise.equipment: promise for promise in own}
        for name, served in serving.items():
            if name not in by_unit:
                raise UnknownError(f"the site file gives no expected.output_kwh for {name}, or for the whole site")
            hours = zip(starts_ms, by_unit[name].hours_kwh(span), strict=True)
            yield _Share(name, by_unit[name], {at_ms: kwh * served.get(at_ms, 0) for at_ms, kwh in hours})
        return
    whole = dict(zip(starts_ms, own[0].hours_kwh(span), strict=True))
    sizes = {name: plant.size([name]) or float(len(serving) == 1) for name in serving}
    if names and all(sizes.values()) and len({plant.units[name].technology for name in serving}) < 2:
        size_at = {at_ms: fsum(sizes[name] for name in serving if at_ms in serving[name]) for at_ms in starts_ms}
        for name, served in serving.items():
            kwh = {at_ms: whole[at_ms] * part * sizes[name] / size_at[at_ms] for at_ms, part in served.items()}
            yield _Share(name, own[0], dict.fromkeys(starts_ms, 0.0) | kwh)
        return
    served = shares_by_hour(inside(joined(plant.service[name] for name in names) or [span], span), plan.zone)
    yield _Share(None, own[0], {at_ms: kwh * served.get(at_ms, 0) for at_ms, kwh in whole.items()})


class _Meter:
    """The shares behind one channel. `reported` is the channel whose total is the actual output: it, or its sum."""

    def __init__(self, evidence: Evidence, channel: str, reported: str, shares: list[_Share], span: Span) -> None:
        self._evidence, self._plan, self._channels = evidence, evidence.plan, evidence.totals.channels
        self._channel, self._shares, self._span = channel, shares, span
        self._month = Period.of(self._plan.zone.day(span.start_ms))
        self._units = self._plan.sums.get(reported, [])
        # Where a sum is rejected as a whole, what its units measured is in no total.
        of_units = joined(gap for name in self._units for gap in self._missing_in(name))
        self._void = [part for gap in self._missing_in(reported) for part in outside(of_units, gap)]
        self._taken: dict[str | None, list[Span]] = defaultdict(list)
        self._possible = {share.equipment: share.kwh for share in shares}
        self._short_kwh: dict[int, float] = {}

    def book(self, found: Shortfall, sensed: Span) -> None:
        expected = [fsum(share.kwh.values()) for share in self._shares]
        for share, expected_kwh in zip(self._shares, expected, strict=True):
            if share.promise.follows_weather:
                with found.judging("weather", expected_kwh) as loss:
                    channels = self._evidence.channels.get(self._month, {})
                    factor = share.promise.weather_factor(sensed, channels, self._measured_ms)
                    loss.kwh += expected_kwh * (1 - factor)
                    self._possible[share.equipment] = {at_ms: factor * kwh for at_ms, kwh in share.kwh.items()}
        in_order: dict[Cause, Callable[[str | None], list[_Claim]]]
        in_order = {"outages": self._outages, "missing_data": self._missing, "low_output": self._low_output}
        for cause, claims_of in in_order.items():
            with found.judging(cause, fsum(expected)) as loss:
                loss.kwh += self._take({name: claims_of(name) for name in self._possible}, cause == "outages")

    def _measured_ms(self, span: Span) -> list[int]:
        held = span.within(self._evidence.totals.held)
        hours = self._channels[self._channel].hours(held) if held else []
        return [hour.start_ms for hour in hours if hour.origin == "measured"]

    def _outages(self, equipment: str | None) -> list[_Claim]:
        log = self._evidence.log
        if not log:
            raise UnknownError("the site has no operations log")
        if (first_day := self._plan.zone.day(min(entry.start_ms for entry in log))) > self._month.last:
            raise UnknownError(f"the operations log begins on {first_day}")
        # As for availability. A promise allows for the hours in which the plant is off by plan, or not needed.
        entries = (entry for entry in log if entry.kind in OUTAGE_KINDS and entry.touches(self._span))
        own = (entry for entry in entries if self._concerns(entry.equipment, equipment))
        return [_Claim(joined(Span(entry.start_ms, entry.end_ms or entry.start_ms) for entry in own))]

    def _missing(self, equipment: str | None) -> list[_Claim]:
        own = f"{equipment}.{OUTPUT}"
        return [_Claim(joined([*self._void, *self._missing_in(own if own in self._units else self._channel)]))]

    def _low_output(self, equipment: str | None) -> list[_Claim]:
        if self._evidence.anomalies is None:
            raise UnknownError("the site has not been searched for anomalies yet")
        return [
            _Claim([days], 1 - min(max(anomaly.size, 0), 1))
            for anomaly in sorted(self._evidence.anomalies, key=lambda anomaly: anomaly.size)  # a stop in a poor spell
            if anomaly.kind == "output-low" and bare_name(anomaly.channel) == OUTPUT and not anomaly.dismissed
            if (days := self._span.within(self._plan.zone.days_span(anomaly.start, anomaly.end)))
            if self._concerns(equipment_of(anomaly.channel), equipment)
        ]

    def _concerns(self, named: str | None, equipment: str | None) -> bool:
        if not equipment and named in self._plan.plant.generators:
            raise UnknownError(
                f"the share of {named} in the site's promise is not known. Give each unit its expected output, or "
                "if they are alike its rated_kw"
            )
        return named in (None, equipment)

    def _missing_in(self, channel: str) -> list[Span]:
        """Only the site's own hours are looked up, and as whole months, since those are kept."""
        totals = self._evidence.totals
        held = self._month.span(self._plan.zone).within(totals.held)
        held = held and held.within(totals.span)
        gaps = inside(self._channels[channel].missing(held), self._span) if held else []
        return joined([*gaps, *outside([totals.held], self._span)])

    def _take(self, claims: Mapping[str | None, list[_Claim]], is_stop: bool) -> float:
        """Give what was possible in the claimed time, but no more than the meter fell short by in it.

        With `is_stop`, an hour in which all units are said to be out, and the meter shows output, costs nothing.
        """
        claimed_kwh, whole_hours = defaultdict[int, float](float), set[int]()
        for name, own in claims.items():
            for spans, depth in own:
                free = [part for span in inside(spans, self._span) for part in outside(self._taken[name], span)]
                self._taken[name] = joined([*self._taken[name], *free])
                for at_ms, share in shares_by_hour(free, self._plan.zone).items():
                    claimed_kwh[at_ms] += depth * share * self._possible[name][at_ms]
                    whole_hours.update([at_ms] if share == 1 else ())
        if not any(claimed_kwh.values()):
            return 0.0
        short_kwh = self._short()
        for at_ms in list(whole_hours) if is_stop else ():
            is_all = isclose(claimed_kwh[at_ms], fsum(kwh[at_ms] for kwh in self._possible.values()))
            if is_all and short_kwh[at_ms] < (1 - _RUNNING_FROM) * claimed_kwh[at_ms]:
                whole_hours.remove(at_ms)
                del claimed_kwh[at_ms]
        # An hour's total cannot tell what was made in a part of it, so only whole hours can belie a claim.
        tested_kwh = fsum(claimed_kwh[at_ms] for at_ms in whole_hours)
        upheld = min(max(fsum(short_kwh[at_ms] for at_ms in whole_hours) / tested_kwh, 0), 1) if tested_kwh else 0
        lost_kwh = {at_ms: kwh * (upheld if at_ms in whole_hours else 1) for at_ms, kwh in claimed_kwh.items()}
        for at_ms, kwh in lost_kwh.items():
            short_kwh[at_ms] -= kwh
        return fsum(lost_kwh.values())

    def _short(self) -> dict[int, float]:
        """By how much each hour fell short, less what has been booked. Hours are read only once they are needed."""
        if not self._short_kwh:
            held, void = self._span.within(self._evidence.totals.held), shares_by_hour(self._void, self._plan.zone)
            hours = self._channels[self._channel].hours(held) if held else []
            is_void = {at_ms for at_ms, share in void.items() if share == 1}
            made_kwh = {hour.start_ms: hour.counted()[0] for hour in hours if hour.start_ms not in is_void}
            self._short_kwh = {
                at_ms: fsum(kwh[at_ms] for kwh in self._possible.values()) - made_kwh.get(at_ms, 0)
                for at_ms in range(self._span.start_ms, self._span.end_ms, HOUR_MS)
            }
        return self._short_kwh
