"""What a group does in the hours in which the grid peaks."""

import numpy as np

from dgmon.analysis.research.calendar import Calendar
from dgmon.analysis.research.curves import Duration, duration_curve, reached_in
from dgmon.analysis.research.members import Members
from dgmon.analysis.research.params import GroupQuestion, PeakQuestion, listed
from dgmon.analysis.research.results import Figure, Floats, Mask, lowest, mean, present, ratio
from dgmon.analysis.research.sampling import SiteMean, site_mean
from dgmon.core.errors import Fault, InvalidInputError, quoted
from dgmon.core.models import Model
from dgmon.core.time_parsing import instant_ms
from dgmon.core.timezones import zone_named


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


def peak_hours(group: Members, calendar: Calendar, question: PeakQuestion) -> Mask | None:
    """The hours that are listed, and those within the windows."""
    if not (question.peak_hours or question.on_peak):
        return None
    ambiguous = "the sites' clocks differ, so give the parameter timezone"
    if question.on_peak and group.clocks_differ:
        raise InvalidInputError([Fault("on_peak", ambiguous)])
    chosen = calendar.within(question.on_peak) if question.on_peak else np.zeros(group.hour_ms.size, bool)
    for text in listed(question.peak_hours):
        at_ms, wall_ms = instant_ms(text, group.zone), instant_ms(text, zone_named("UTC"))
        has_offset = wall_ms == instant_ms(text, zone_named("Etc/GMT+1"))
        if group.clocks_differ and not has_offset:
            raise InvalidInputError([Fault("peak_hours", f"{ambiguous}, or an offset with {quoted(text)}")])
        found = group.hour_ms == at_ms if has_offset else calendar.wall_ms == wall_ms
        if not found.any():
            raise InvalidInputError([Fault("peak_hours", f"no hour of the period starts at {quoted(text)}")])
        chosen |= found
    return chosen


def system_peak(group: Members, kw: Floats, chosen: Mask, question: GroupQuestion) -> SystemPeak:
    together = kw[:, chosen].sum(axis=0)
    return SystemPeak(
        given_hours=chosen.sum(),
        hours=present(together).sum(),
        mean_kw=mean(together),
        per_site_kw=site_mean(np.array([mean(row) for row in kw[:, chosen]]), question),
        generation=_firm(group, chosen, question.exceedance),
    )


def _firm(group: Members, chosen: Mask, exceedance: float) -> Firm | None:
    outputs = [
        (m.generation_kw[chosen], m.site.about.total_rated_kw) for m in group.members if m.generation_kw is not None
    ]
    if not outputs:
        return None
    rated_kw = sum(rating or np.nan for _, rating in outputs)
    return firm(np.sum([kw for kw, _ in outputs], axis=0), len(outputs), rated_kw, exceedance)


def firm(together: Floats, sites: int, rated_kw: float, exceedance: float) -> Firm:
    """Give what a group can be relied on for, from its generation in kW in each peak hour."""
    firm_kw = reached_in(together, exceedance)
    return Firm(
        sites=sites,
        hours=present(together).sum(),
        exceedance=exceedance,
        firm_kw=firm_kw,
        mean_kw=mean(together),
        lowest_kw=lowest(together),
        rated_kw=rated_kw,
        firm_share=ratio(firm_kw, rated_kw),
        duration_kw=duration_curve(together),
    )
