"""A group's demand: what its sites do together, over the instants at which all of them count."""

from collections.abc import Sequence

import numpy as np

from dgmon.analysis.research.calendar import Calendar
from dgmon.analysis.research.curves import Duration, Load, Profiles, duration_curve, load_of, peak_place, profiles
from dgmon.analysis.research.demand import short_note
from dgmon.analysis.research.hours import HourSource
from dgmon.analysis.research.members import Members, aligned
from dgmon.analysis.research.params import GroupQuestion
from dgmon.analysis.research.ranks import Rank, ranks
from dgmon.analysis.research.results import Answer, Figure, Floats, highest, mean, present, ratio, total
from dgmon.analysis.research.sampling import PerSite, per_site
from dgmon.analysis.research.system_peak import SystemPeak, peak_hours, system_peak
from dgmon.core.errors import counted
from dgmon.core.models import Model
from dgmon.core.timezones import HOUR_MS

_FEW_COMPLETE = 0.5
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
    members = aligned(sources, question, found_by_search)
    calendar = Calendar(members.hour_ms, members.zone, question.clock, question.holidays)
    reported = members.kw
    together = reported.sum(axis=0) if members.members else np.full(members.hour_ms.size, np.nan)
    kw = np.where(present(together), reported, np.nan)
    peak = peak_place(together)
    chosen = peak_hours(members, calendar, question) if members.members else None
    ranked = ranks(members.members, question)

    def at_peaks(row: Floats) -> tuple[float, float]:
        return np.nan if peak is None else row[peak], np.nan if chosen is None else mean(row[chosen])

    sites, (group_peak_kw, system_peak_kw) = {}, at_peaks(together)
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
        **dict(coincidence(_peaks_kw(kw), together, calendar)),
        period_hours=members.hour_ms.size,
        min_dq=question.min_dq,
        synthetic=any(site.synthetic for site in sites.values()),
        channel=question.channel,
        timezone=members.zone.name,
        site_count=len(sites),
        on_peak=_on_peak(kw, together, calendar, question.on_peak) if question.on_peak else None,
        sites=sites,
        left_out=members.left_out,
        duration_kw=duration_curve(together),
        profiles=profiles(together, calendar),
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


def coincidence(noncoincident_kw: float, together: Floats, calendar: Calendar) -> Coincidence:
    """Give a group's figures from the sum of its members' own peaks and the sum of their kW in each hour."""
    load, peak_kw = load_of(together, calendar), highest(together)
    return Coincidence(
        **load.model_dump(include={"hours", "energy_kwh", "mean_kw", "load_factor"}),
        diversified_peak_kw=peak_kw,
        diversified_peak_at=load.peak_at,
        noncoincident_peak_kw=noncoincident_kw,
        coincidence_factor=ratio(peak_kw, noncoincident_kw) if peak_kw > 0 else None,
        diversity_factor=ratio(noncoincident_kw, peak_kw),
    )


def _on_peak(kw: Floats, together: Floats, calendar: Calendar, windows: str) -> OnPeak:
    inside = calendar.within(windows)
    figures = coincidence(_peaks_kw(np.where(inside, kw, np.nan)), np.where(inside, together, np.nan), calendar)
    return OnPeak(**dict(figures), period_hours=inside.sum())


def _explain(answer: Group, members: Members) -> None:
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
    elif answer.hours < _FEW_COMPLETE * answer.period_hours:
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
