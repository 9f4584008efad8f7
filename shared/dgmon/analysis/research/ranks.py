"""Ranks each site among its like."""

from collections import defaultdict

import numpy as np
import scipy

from dgmon.analysis.research.members import Member
from dgmon.analysis.research.params import GroupQuestion
from dgmon.analysis.research.results import Figure, highest, mean, present, ratio
from dgmon.analysis.search.descriptors import state_code
from dgmon.core.models import Model
from dgmon.hourly.site.model import Site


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
    for kind, like in kinds.items():
        figures = [_figures(member, question.channel) for member in like]
        columns = {name: _percentiles([own[name] for own in figures]) for name in figures[0]}
        for place, member in enumerate(like):
            own = {name: column[place] for name, column in columns.items()}
            ranked[member.site.id] = Rank(among=kind, hours=present(member.kw).sum(), **own)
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
    return [Percentile(value=score, percentile=at, sites=known.size) for score, at in zip(scores, found, strict=True)]
