"""The mail that carries a report."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from dgmon.analysis.reports import wording
from dgmon.analysis.reports.revisions import MonthFigures, Revision
from dgmon.core.catalogue import FIGURES, OUTPUT, STANDARD
from dgmon.core.periods import Period
from dgmon.hourly.site.model import Site

_CHANGES = 6
#: Each row gives the first of its figures that has a value.
_HEADLINES = (
    ("net_energy_kwh", "gross_energy_kwh"),
    ("net_electrical_efficiency_lhv_pct", "gross_electrical_efficiency_lhv_pct"),
    ("net_chp_efficiency_lhv_pct", "gross_chp_efficiency_lhv_pct"),
    ("heat_used_mbtu",),
    ("solar_yield_kwh_per_kw",),
    ("performance_ratio_pct",),
    ("battery_discharged_kwh",),
    ("round_trip_efficiency_pct",),
    ("cooling_ton_h",),
    ("capacity_factor",),
    ("availability_pct",),
)


class Letter(NamedTuple):
    subject: str
    text: str


def first_letter(site: Site, month: Period, stated: MonthFigures, summary: Sequence[str] = ()) -> Letter:
    lines = []
    if stated.made_kwh is not None:
        lines.append(f"  {STANDARD[OUTPUT].title(site.metering)}, whole total: {wording.number(stated.made_kwh)} kWh")
    for name, amount in (stated.payments_usd or {}).items():
        lines += [f"  Incentive, {name.replace('_', ' ')}: {site.units.money(amount)}"] if amount is not None else []
    for names in _HEADLINES[stated.made_kwh is not None :]:
        for name in [name for name in names if name in stated.figures and stated.figures[name].value is not None][:1]:
            lines.append(f"  {FIGURES[name].label}: {wording.with_coverage(name, stated.figures[name], site.units)}")
    if all(channel.value is None for channel in stated.channels.values()):
        lines.insert(0, "  The month has no good data.")
    opening = f"The performance report of {wording.one_line(site.name)} for {month.name} is attached."
    return _to_contacts(site, f"report for {month.name}", [opening, *summary, "\n".join(lines)])


def revision_letter(site: Site, revised: Mapping[Period, Revision]) -> Letter:
    """Each month has its newest revision, and what has changed since the reader's last. The last month is attached."""
    last = max(revised)
    paragraphs = [f"Figures of {wording.one_line(site.name)} have changed since they were reported."]
    for month, (revision, changes, explanations) in sorted(revised.items(), reverse=True):
        lines = [f"  Why: {text}" for text in dict.fromkeys(explanation.detailed for explanation in explanations)]
        lines += [f"  {change.label} was {change.before}, and is now {change.after}" for change in changes[:_CHANGES]]
        lines += [f"  and {len(changes) - _CHANGES} more"] if len(changes) > _CHANGES else []
        paragraphs.append(
            "\n".join([f"{month.name}, revision {revision}{' (attached)' if month == last else ''}", *lines])
        )
    paragraphs.append("Every revision of every month stays available with the site's reports.")
    topic = f"report for {last.name}, revision {revised[last].number}"
    return _to_contacts(site, topic if len(revised) == 1 else f"{len(revised)} revised reports", paragraphs)


def _to_contacts(site: Site, topic: str, paragraphs: list[str]) -> Letter:
    why = "the site's settings list you as a contact who receives reports."
    return letter_about(site.name, site.synthetic, topic, paragraphs, why)


def letter_about(name: str, is_synthetic: bool, topic: str, paragraphs: list[str], why: str) -> Letter:
    """`name` is a site's or a programme's, and `why` is the reason that the reader gets the mail."""
    subject = f"{wording.one_line(name, 120)}: {topic}{' (synthetic data)' if is_synthetic else ''}"
    warning = "The data is synthetic: it describes no real plant." if is_synthetic else ""
    footer = f"-- \nYou get this mail because {why}"
    return Letter(subject, "\n\n".join(filter(None, [*paragraphs, warning, footer])) + "\n")
