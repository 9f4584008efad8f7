"""A group of sites, aligned by instant: diversified demand, ranks, and firm generation in the grid's peak hours."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

import numpy as np
import scipy

from dgmon.analysis.research.calendar import Calendar
from dgmon.analysis.research.curves import (
    Duration,
    Load,
    Profiles,
    duration_curve,
    load_of,
    peak_index,
    profiles,
    reached_in,
)
from dgmon.analysis.research.demand import note_gross_output, short_note
from dgmon.analysis.research.hours import POWER_KW, HourSource, LackError, SiteHours, hour_grid
from dgmon.analysis.research.params import GroupQuestion, PeakQuestion, split_commas
from dgmon.analysis.research.results import (
    Answer,
    Figure,
    Floats,
    Ints,
    Mask,
    highest,
    lowest,
    mean,
    present,
    ratio,
    total,
)
from dgmon.analysis.research.sampling import PerSite, SiteMean, per_site, site_mean
from dgmon.analysis.search.descriptors import state_code
from dgmon.core.errors import Fault, InvalidInputError, counted, quoted
from dgmon.core.models import Model
from dgmon.core.time_parsing import instant_ms
from dgmon.core.timezones import HOUR_MS, Span, Zone, zone_named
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
class AlignedSites:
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


def align_sites(sources: Sequence[HourSource], question: GroupQuestion, found_by_search: bool) -> AlignedSites:
    """A site that a search found is left out if it cannot take part. One that was named is an error."""
    span = group_span(sources, question)
    phases = Counter(source.plan.zone.phase_ms for source in sources)
    grid_zone = max(
        (source.plan.zone for source in sources), key=lambda zone: phases[zone.phase_ms], default=zone_named("UTC")
    )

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
    return AlignedSites(hour_ms, zone or zone_named("UTC"), members, left_out, clocks_differ=bool(members) and not zone)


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


class Percentile(Model):
    value: Figure
    percentile: Figure
    """The share of its like that lie below, in percent. Equals, and the site itself, count half."""
    sites: int


class Rank(Model):
    """From all of the site's own hours that count, whether or not the others report."""

    among: str
    hours: int
    mean_kw: Percentile
    peak_kw: Percentile
    load_factor: Percentile
    capacity_factor: Percentile


def ranks(members: list[Member], question: GroupQuestion) -> dict[str, Rank]:
    kinds: dict[str, list[Member]] = defaultdict(list)
    for member in members:
        kinds[_kind(member.site, question.like)].append(member)
    ranked = {}
    for kind, peers in kinds.items():
        figures = [_figures(member, question.channel) for member in peers]
        columns = {name: _percentiles([site_figures[name] for site_figures in figures]) for name in figures[0]}
        for index, member in enumerate(peers):
            percentiles = {name: column[index] for name, column in columns.items()}
            ranked[member.site.id] = Rank(among=kind, hours=present(member.kw).sum(), **percentiles)
    return ranked


def _kind(site: Site, like: str) -> str:
    technologies = ", ".join(sorted({mover.technology for mover in site.about.prime_movers}))
    state = state_code(site.about.state or "").upper()
    return {"technology": technologies, "facility": site.about.facility, "state": state}.get(like, like) or "not given"


def _figures(member: Member, channel: str) -> dict[str, float]:
    mean_kw, peak_kw = mean(member.kw), highest(member.kw)
    rated_kw = member.site.about.total_rated_kw if channel == "generator_kwh" else None
    return {
        "mean_kw": mean_kw,
        "peak_kw": peak_kw,
        "load_factor": ratio(mean_kw, peak_kw),
        "capacity_factor": ratio(mean_kw, rated_kw or 0),
    }


def _percentiles(values: list[float]) -> list[Percentile]:
    scores = np.round(values, 6)
    known = scores[present(scores)]
    found = scipy.stats.percentileofscore(known, scores, kind="mean") if known.size > 1 else scores * np.nan
    return [Percentile(value=score, percentile=pct, sites=known.size) for score, pct in zip(scores, found, strict=True)]


class Firm(Model):
    """Net generation in the peak hours in which every site's counts."""

    sites: int
    hours: int
    exceedance: float
    firm_kw: Figure
    """What the group reached in at least `exceedance` of those hours."""
    mean_kw: Figure
    lowest_kw: Figure
    rated_kw: Figure
    firm_share: Figure
    """Of the rating."""
    duration_kw: Duration


class SystemPeak(Model):
    given_hours: int
    hours: int
    """Those in which every site counts."""
    mean_kw: Figure
    per_site_kw: SiteMean
    """From each site that reports in any of the given hours."""
    generation: Firm | None


def peak_hours(group: AlignedSites, calendar: Calendar, question: PeakQuestion) -> Mask | None:
    """The hours that are listed, and those within the windows."""
    if not (question.peak_hours or question.on_peak):
        return None
    ambiguous = "the sites' clocks differ, so give the parameter timezone"
    if question.on_peak and group.clocks_differ:
        raise InvalidInputError([Fault("on_peak", ambiguous)])
    chosen = calendar.within(question.on_peak) if question.on_peak else np.zeros(group.hour_ms.size, bool)
    for text in split_commas(question.peak_hours):
        at_ms, wall_ms = instant_ms(text, group.zone), instant_ms(text, zone_named("UTC"))
        has_offset = wall_ms == instant_ms(text, zone_named("Etc/GMT+1"))
        if group.clocks_differ and not has_offset:
            raise InvalidInputError([Fault("peak_hours", f"{ambiguous}, or an offset with {quoted(text)}")])
        found = group.hour_ms == at_ms if has_offset else calendar.wall_ms == wall_ms
        if not found.any():
            raise InvalidInputError([Fault("peak_hours", f"no hour of the period starts at {quoted(text)}")])
        chosen |= found
    return chosen


def system_peak(group: AlignedSites, kw: Floats, chosen: Mask, question: GroupQuestion) -> SystemPeak:
    total_kw = kw[:, chosen].sum(axis=0)
    return SystemPeak(
        given_hours=chosen.sum(),
        hours=present(total_kw).sum(),
        mean_kw=mean(total_kw),
        per_site_kw=site_mean(np.array([mean(row) for row in kw[:, chosen]]), question),
        generation=_firm(group, chosen, question.exceedance),
    )


def _firm(group: AlignedSites, chosen: Mask, exceedance: float) -> Firm | None:
    outputs = [
        (member.generation_kw[chosen], member.site.about.total_rated_kw)
        for member in group.members
        if member.generation_kw is not None
    ]
    if not outputs:
        return None
    rated_kw = sum(rating or np.nan for _, rating in outputs)
    return firm_generation(np.sum([kw for kw, _ in outputs], axis=0), len(outputs), rated_kw, exceedance)


def firm_generation(total_kw: Floats, sites: int, rated_kw: float, exceedance: float) -> Firm:
    """Give what a group can be relied on for, from its generation in kW in each peak hour."""
    firm_kw = reached_in(total_kw, exceedance)
    return Firm(
        sites=sites,
        hours=present(total_kw).sum(),
        exceedance=exceedance,
        firm_kw=firm_kw,
        mean_kw=mean(total_kw),
        lowest_kw=lowest(total_kw),
        rated_kw=rated_kw,
        firm_share=ratio(firm_kw, rated_kw),
        duration_kw=duration_curve(total_kw),
    )


_LOW_COVERAGE = 0.5
_SITES_NAMED = 5


class GroupSite(Load):
    name: str
    synthetic: bool
    at_group_peak_kw: Figure
    share_of_group_peak: Figure
    at_system_peak_kw: Figure
    """Its mean in the system's peak hours in which every site counts."""
    share_of_system_peak: Figure
    rank: Rank


class Coincidence(Model):
    hours: int
    """Those in which every site counts. All figures are over these, but for `per_site` and ranks."""
    diversified_peak_kw: Figure
    """The highest sum of the sites' demands in one hour."""
    diversified_peak_at: str | None
    noncoincident_peak_kw: Figure
    """The sum of the sites' own peaks."""
    coincidence_factor: Figure
    diversity_factor: Figure
    energy_kwh: Figure
    mean_kw: Figure
    load_factor: Figure


class OnPeak(Coincidence):
    period_hours: int
    """The period's hours in the windows: as many as `hours` could have been."""


class Group(Coincidence, Answer):
    channel: str
    timezone: str
    site_count: int
    on_peak: OnPeak | None
    """The same figures within the `on_peak` windows. Those beside it are over all hours."""
    sites: dict[str, GroupSite]
    left_out: dict[str, str]
    """Sites that a search found and that cannot take part, with the reason."""
    duration_kw: Duration
    profiles: Profiles | None
    system_peak: SystemPeak | None
    per_site: PerSite | None


def group(sources: Sequence[HourSource], question: GroupQuestion, found_by_search: bool = False) -> Group:
    members = align_sites(sources, question, found_by_search)
    calendar = Calendar(members.hour_ms, members.zone, question.clock, question.holidays)
    reported = members.kw
    total_kw = reported.sum(axis=0) if members.members else np.full(members.hour_ms.size, np.nan)
    kw = np.where(present(total_kw), reported, np.nan)
    peak = peak_index(total_kw)
    chosen = peak_hours(members, calendar, question) if members.members else None
    ranked = ranks(members.members, question)

    def at_peaks(row: Floats) -> tuple[float, float]:
        return np.nan if peak is None else row[peak], np.nan if chosen is None else mean(row[chosen])

    sites, (group_peak_kw, system_peak_kw) = {}, at_peaks(total_kw)
    for member, row in zip(members.members, kw, strict=True):
        at_group_peak_kw, at_system_peak_kw = at_peaks(row)
        sites[member.site.id] = GroupSite(
            **dict(load_of(row, calendar)),
            name=member.site.name,
            synthetic=member.site.synthetic,
            at_group_peak_kw=at_group_peak_kw,
            share_of_group_peak=ratio(at_group_peak_kw, group_peak_kw),
            at_system_peak_kw=at_system_peak_kw,
            share_of_system_peak=ratio(at_system_peak_kw, system_peak_kw),
            rank=ranked[member.site.id],
        )
    answer = Group(
        **dict(coincidence(_peaks_kw(kw), total_kw, calendar)),
        period_hours=members.hour_ms.size,
        min_dq=question.min_dq,
        synthetic=any(site.synthetic for site in sites.values()),
        channel=question.channel,
        timezone=members.zone.name,
        site_count=len(sites),
        on_peak=_on_peak(kw, total_kw, calendar, question.on_peak) if question.on_peak else None,
        sites=sites,
        left_out=members.left_out,
        duration_kw=duration_curve(total_kw),
        profiles=profiles(total_kw, calendar),
        system_peak=None if chosen is None else system_peak(members, reported, chosen, question),
        per_site=per_site(reported, calendar, question) if sites else None,
    )
    if members.hour_ms.size:
        answer.start = calendar.label(0)
        answer.end = members.zone.label(int(members.hour_ms[-1]) + HOUR_MS, question.clock)
    _explain(answer, members)
    return answer


def _peaks_kw(kw: Floats) -> float:
    return total(np.array([highest(row) for row in kw]))


def coincidence(noncoincident_kw: float, total_kw: Floats, calendar: Calendar) -> Coincidence:
    """Give a group's figures from the sum of its members' own peaks and the sum of their kW in each hour."""
    load, peak_kw = load_of(total_kw, calendar), highest(total_kw)
    return Coincidence(
        **load.model_dump(include={"hours", "energy_kwh", "mean_kw", "load_factor"}),
        diversified_peak_kw=peak_kw,
        diversified_peak_at=load.peak_at,
        noncoincident_peak_kw=noncoincident_kw,
        coincidence_factor=ratio(peak_kw, noncoincident_kw) if peak_kw > 0 else None,
        diversity_factor=ratio(noncoincident_kw, peak_kw),
    )


def _on_peak(kw: Floats, total_kw: Floats, calendar: Calendar, windows: str) -> OnPeak:
    inside = calendar.within(windows)
    figures = coincidence(_peaks_kw(np.where(inside, kw, np.nan)), np.where(inside, total_kw, np.nan), calendar)
    return OnPeak(**dict(figures), period_hours=inside.sum())


def _explain(answer: Group, members: AlignedSites) -> None:
    answer.notes = [note for member in members.members for note in member.notes]
    if short_hours := sum(member.short_hours for member in members.members):
        answer.notes.append(short_note(short_hours))
    if not answer.sites:
        answer.lacks["sites"] = "no site was found that can take part."
        return
    fewest = sorted(answer.sites.items(), key=lambda item: item[1].rank.hours)[:_SITES_NAMED]
    gaps = "The fewest hours: " + ", ".join(f"{site_id} {site.rank.hours:,}" for site_id, site in fewest) + "."
    if not answer.hours:
        answer.lacks["diversified_peak_kw"] = f"in no hour does every site's {answer.channel} count. {gaps}"
    elif answer.hours < _LOW_COVERAGE * answer.period_hours:
        complete = f"{answer.hours:,} of {counted(answer.period_hours, 'hour')}"
        answer.notes.append(f"Every site counts in only {complete}; per_site rests on more. {gaps}")
    if (on_peak := answer.on_peak) and not on_peak.period_hours:
        answer.lacks["on_peak"] = "no hour of the period lies in the windows."
    elif on_peak and on_peak.hours < on_peak.period_hours:
        complete = f"{on_peak.hours:,} of {counted(on_peak.period_hours, 'on-peak hour')}"
        answer.notes.append(f"Every site counts in {complete}. A higher peak may lie in the others.")
    if not answer.per_site:
        answer.lacks["per_site"] = "in no hour do enough of the sites report. min_reporting lowers the bar."
    if not answer.system_peak:
        answer.lacks["system_peak"] = "give the system's peak hours, as peak_hours or on_peak."
    elif without := [member.site.id for member in members.members if member.generation_kw is None]:
        answer.notes.append(f"Firm generation leaves out the sites that have no generator_kwh: {', '.join(without)}.")
