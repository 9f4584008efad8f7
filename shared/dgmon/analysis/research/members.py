"""Puts the sites of a group on one grid of instants."""

from collections import Counter
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

import numpy as np

from dgmon.analysis.research.calendar import Calendar
from dgmon.analysis.research.demand import note_gross_output
from dgmon.analysis.research.hours import HourSource, LackError, SiteHours, hour_grid
from dgmon.analysis.research.params import GroupQuestion
from dgmon.analysis.research.results import Floats, Ints, present
from dgmon.analysis.research.units import POWER_KW
from dgmon.core.timezones import Span, Zone, zone_named
from dgmon.hourly.accounts import Accounts
from dgmon.hourly.site.model import Site

_READERS = 8  # reading waits on S3


@dataclass(frozen=True)
class Member:
    site: Site
    kw: Floats
    generation_kw: Floats | None
    """Net of the plant's own load. Only read where system peak hours are given."""
    short_hours: int
    notes: list[str]


@dataclass(frozen=True)
class Members:
    hour_ms: Ints
    zone: Zone
    members: list[Member]
    left_out: dict[str, str]
    clocks_differ: bool

    @property
    def kw(self) -> Floats:
        """A row for each site."""
        return np.array([member.kw for member in self.members]).reshape(len(self.members), self.hour_ms.size)


def group_span(sources: Sequence[HourSource], question: GroupQuestion) -> Span:
    """A time without an offset is read in each site's standard time, and the period is what all of them share."""
    # A site that will be left out has no say in the period.
    sources = [source for source in sources if question.channel in source.plan.outputs]
    held = [source.held for source in sources if source.held.start_ms < source.held.end_ms] or [Span(0, 0)]
    whole = Span(min(span.start_ms for span in held), max(span.end_ms for span in held))
    zones = {question.timezone or source.plan.site.timezone for source in sources} or {question.timezone or "UTC"}
    spans = [question.span(zone_named(zone), whole) for zone in zones]
    start_ms = max(span.start_ms for span in spans)
    return Span(start_ms, max(start_ms, min(span.end_ms for span in spans)))


def aligned(sources: Sequence[HourSource], question: GroupQuestion, found_by_search: bool) -> Members:
    """A site that a search found is left out if it cannot take part. One that was named is an error."""
    span = group_span(sources, question)
    phases = Counter(source.plan.zone.phase_ms for source in sources)
    grid_zone = max((s.plan.zone for s in sources), key=lambda zone: phases[zone.phase_ms], default=zone_named("UTC"))

    def read(source: HourSource) -> Member | LackError:
        try:
            if source.plan.zone.phase_ms != grid_zone.phase_ms:
                message = f"the hours of {source.plan.site.id} start at other minutes than those in {grid_zone.name}"
                raise LackError("sites", f"{message}, so that no instant is common to both.")
            return _member(SiteHours(source, question, span), question, found_by_search)
        except LackError as error:
            if not found_by_search:
                raise
            return error

    with ThreadPoolExecutor(_READERS) as pool:
        results = dict(zip((source.plan.site.id for source in sources), pool.map(read, sources), strict=True))
    members = [result for result in results.values() if isinstance(result, Member)]
    left_out = {site_id: result.message for site_id, result in results.items() if isinstance(result, LackError)}
    hour_ms = hour_grid(span, grid_zone)
    zone = _zone(members, hour_ms, question)
    return Members(hour_ms, zone or zone_named("UTC"), members, left_out, clocks_differ=bool(members) and not zone)


def _member(hours: SiteHours, question: GroupQuestion, needs_data: bool) -> Member:
    kw = hours.get(question.channel, POWER_KW, "channel")
    if needs_data and not present(kw).any():
        raise LackError("channel", f"no hour of {question.channel} in the period passes the quality bar.")
    generation = None
    if (question.peak_hours or question.on_peak) and "on_site_energy" in Accounts(hours.plan).known:
        generation = hours.amounts("on_site_energy")["on_site_energy"].measured
        note_gross_output(hours)
    return Member(hours.site, kw, generation, hours.short_hours(question.channel), hours.notes)


def _zone(members: list[Member], hour_ms: Ints, question: GroupQuestion) -> Zone | None:
    """The sites' own zone if their clocks agree all through the period, whatever the zones are called."""
    if question.timezone:
        return zone_named(question.timezone)
    zones = [zone_named(name) for name in sorted({member.site.timezone for member in members})]
    clocks = {hash(Calendar(hour_ms, zone, question.clock).wall_ms.tobytes()) for zone in zones}
    return zones[0] if len(clocks) == 1 else None
