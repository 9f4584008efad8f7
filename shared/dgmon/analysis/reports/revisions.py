"""What a report states about its month, and how two revisions differ in it."""

from typing import NamedTuple

from dgmon.analysis.performance.figure import Figure
from dgmon.analysis.reports import wording
from dgmon.analysis.summaries import Tallies, summarise
from dgmon.core.models import Model
from dgmon.core.timezones import Span
from dgmon.hourly.site.plan import Plan


class Statement(Model):
    """The month's own figures. Those of earlier months are left out, or one correction would reissue a year."""

    synthetic: bool
    figures: dict[str, Figure]
    channels: dict[str, Figure]


def channel_figures(tallies: Tallies, span: Span, plan: Plan) -> dict[str, Figure]:
    """Each channel's sum, mean or peak."""
    return {
        name: Figure(value=value, unit=plan.outputs[name].unit, coverage=coverage)
        for name, (value, coverage) in summarise(tallies, span, plan).items()
        if plan.outputs[name].hourly
    }


class Difference(Model):
    name: str
    label: str
    before: str
    after: str


class Revision(NamedTuple):
    number: int
    changes: list[Difference]
    """Since the revision before."""


def changes(before: Statement, after: Statement) -> list[Difference]:
    """Only what a reader could see: a difference below the printed precision is none."""
    kinds = [("synthetic" if statement.synthetic else "measured") for statement in (before, after)]
    pairs = [("synthetic", "Kind of data", *kinds)]
    # A figure that a later release adds is no reason to reissue every report.
    for name in wording.LABELS:
        if name in before.figures and name in after.figures:
            pairs.append(
                (name, wording.LABELS[name], *(wording.with_coverage(name, s.figures[name]) for s in (before, after)))
            )
    for name in {**before.channels, **after.channels}:
        pairs.append(
            (name, f"Channel {name}", *(wording.with_coverage("", s.channels.get(name)) for s in (before, after)))
        )
    return [Difference(name=name, label=label, before=old, after=new) for name, label, old, new in pairs if old != new]
