"""What a report states about its month, and how two revisions differ in it."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from dgmon.analysis.performance.figure import Figure
from dgmon.analysis.performance.figures import figures
from dgmon.analysis.performance.log import LogEntry
from dgmon.analysis.reports import wording
from dgmon.analysis.statements.payments import calculate_payments
from dgmon.analysis.summaries import Tallies, summarise
from dgmon.analysis.sums import Sums
from dgmon.analysis.totals.totals import Totals
from dgmon.core.catalogue import FIGURES, OUTPUT, STANDARD
from dgmon.core.models import Model
from dgmon.core.timezones import Span
from dgmon.core.unit_systems import UnitSystem
from dgmon.hourly.site.measures import channel_measure
from dgmon.hourly.site.plan import Plan

_SETTLING = 0.001
_SAVED = "saved"


class MonthFigures(Model):
    """The month's own figures. Those of earlier months are left out, or one correction would reissue a year."""

    synthetic: bool
    figures: dict[str, Figure]
    channels: dict[str, Figure]
    made_kwh: float | None = None
    """The whole total of the generator's meter."""
    payments_usd: dict[str, float | None] | None = None
    """None in a report from before there were totals."""
    saved: float | None = None
    """Money. It is private, as is a `Difference` in it, unless the site publishes its savings."""


def channel_figures(tallies: Tallies, span: Span, plan: Plan) -> dict[str, Figure]:
    """Each channel's sum, mean or peak."""
    return {
        name: Figure(value=value, unit=plan.outputs[name].unit, coverage=coverage)
        for name, (value, coverage) in summarise(tallies, span, plan).items()
        if plan.outputs[name].hourly
    }


def month_figures(
    sums: Sums, totals: Totals, log: Sequence[LogEntry], span: Span, plan: Plan, now_ms: int, saved: float | None = None
) -> MonthFigures:
    """`sums` are the month's own, and `totals` cover it."""
    stated = figures(sums.performance, log, span, plan, now_ms)
    made = totals.channels.get(OUTPUT)
    return MonthFigures(
        synthetic=plan.site.synthetic,
        figures=stated,
        channels=channel_figures(sums.by_level[3], span, plan),
        made_kwh=made.total(span).total if made and made.has_data(span) else None,
        saved=saved,
        payments_usd={
            name: payment.amount_usd for name, payment in calculate_payments(totals, stated, span, plan).items()
        },
    )


def has_moved(before: float | None, after: float | None) -> bool:
    """By more than an estimate does as it settles."""
    return before != after if before is None or after is None else abs(after - before) > _SETTLING * abs(before)


class Difference(Model):
    name: str
    label: str
    before: str
    after: str


class Explanation(Model):
    text: str
    """A sentence without its full stop, which anyone may read."""
    detail: str = ""
    """A file's name, or an editor's own words. They are for the site's own people, so never in a report."""

    @property
    def detailed(self) -> str:
        return f"{self.text} ({self.detail})." if self.detail else f"{self.text}."


class Revision(NamedTuple):
    number: int
    changes: list[Difference]
    """Since the revision before."""
    explanations: Sequence[Explanation] = ()


def changes(before: MonthFigures, after: MonthFigures, plan: Plan) -> list[Difference]:
    """Only what a reader could see: a difference below the printed precision is none."""
    units = plan.site.units
    kinds = [("synthetic" if statement.synthetic else "measured") for statement in (before, after)]
    pairs = [("synthetic", "Kind of data", *kinds)]
    # A figure that a later release adds is no reason to reissue every report.
    for name in FIGURES:
        if name in before.figures and name in after.figures:
            texts = (wording.with_coverage(name, stated.figures[name], units) for stated in (before, after))
            pairs.append((name, FIGURES[name].label, *texts))
    for name in {**before.channels, **after.channels}:
        label = f"{wording.channel_label(name, plan)}, as measured"
        pairs.append((name, label, *(_channel_text(name, stated, plan) for stated in (before, after))))
    found = [Difference(name=name, label=label, before=old, after=new) for name, label, old, new in pairs if old != new]
    whole = list(_whole_changes(before, after, units))
    # An estimate settles as the weeks after it come in, which alone is no reason to send a report again.
    return [change for change, _ in whole] + found if found or any(is_large for _, is_large in whole) else []


def public_changes(differences: Sequence[Difference], plan: Plan) -> list[Difference]:
    return [change for change in differences if change.name != _SAVED or plan.site.prices.publish_savings]


def _channel_text(name: str, stated: MonthFigures, plan: Plan) -> str:
    figure = stated.channels.get(name)
    if figure and name in plan.outputs and figure.unit == plan.outputs[name].unit:
        figure = figure.converted(channel_measure(name, plan))
    return wording.with_coverage("", figure, plan.site.units)


def _whole_changes(before: MonthFigures, after: MonthFigures, units: UnitSystem) -> Iterator[tuple[Difference, bool]]:
    amounts: list[tuple[str, str, Callable[[float | None], str], float | None, float | None]] = []
    if before.payments_usd is not None and after.payments_usd is not None:
        amounts.append(("made_kwh", f"{STANDARD[OUTPUT].label}, whole total", _kwh, before.made_kwh, after.made_kwh))
        for name in {**before.payments_usd, **after.payments_usd}:
            both = before.payments_usd.get(name), after.payments_usd.get(name)
            amounts.append((f"payments_usd.{name}", f"Incentive: {name.replace('_', ' ')}", units.money, *both))
    amounts.append(
        (
            _SAVED,
            "Money saved",
            lambda amount: "not stated" if amount is None else units.money(amount),
            before.saved,
            after.saved,
        )
    )
    for name, label, spell, old, new in amounts:
        if spell(old) != spell(new):
            yield Difference(name=name, label=label, before=spell(old), after=spell(new)), has_moved(old, new)


def _kwh(value: float | None) -> str:
    return "not stated" if value is None else f"{wording.number(value)} kWh"
