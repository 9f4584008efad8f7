"""What a programme's report and its mail say. Sums cover every site, and each list names only its first few."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from itertools import count
from math import fsum
from typing import NamedTuple, TypeVar

from dgmon.analysis.anomalies.anomaly import Anomaly
from dgmon.analysis.programme.sites import Output, SiteMonth
from dgmon.analysis.reports.emails import Letter, letter_about
from dgmon.analysis.reports.headlines import Card
from dgmon.analysis.reports.wording import TextTable, dates_text, day_text, listed, one_line, sentence, share, words
from dgmon.analysis.statements.account import sum_usd
from dgmon.core.errors import counted
from dgmon.core.periods import Period
from dgmon.core.unit_systems import NONE, UnitSystem, number

#: A month that lacks more of its hours than this is not compared with another.
MOST_MISSING = 0.02
_LISTED, _TECHNOLOGIES = 12, 16
_LATE = 100  # each of them has to be chased

_Entry = TypeVar("_Entry")


@dataclass(frozen=True)
class ProgrammeReport:
    name: str
    month: Period
    issued: date
    is_synthetic: bool
    fleet: str
    cards: list[Card]
    technologies: TextTable
    whole: list[str]
    """The row of all technologies together."""
    basis: list[str]
    falls: TextTable
    late: TextTable
    gappy: TextTable
    losses: TextTable
    open_anomalies: TextTable
    money: TextTable
    statements: TextTable
    carried: TextTable
    unclosed: TextTable
    calibrations: TextTable
    recalculating: str


def compose(
    name: str, month: Period, issued: date, everyone: Sequence[SiteMonth], left_out: Sequence[str], is_synthetic: bool
) -> ProgrammeReport:
    """`left_out` names the synthetic sites that the programme has beside these real ones."""
    sites, by_technology = [site for site in everyone if site.is_monitored], defaultdict(list)
    for site in sites:
        by_technology[site.technology].append(site)
    anomalies = sorted(
        ((site, anomaly) for site in sites for anomaly in site.anomalies), key=lambda found: -found[1].energy_kwh
    )
    losses = [
        (site, anomaly)
        for site, anomaly in anomalies
        if anomaly.kind == "output-low" and anomaly.energy_kwh > 0 and anomaly.touches(month.first, month.last)
    ]
    still_open = [(site, anomaly) for site, anomaly in anomalies if anomaly.ongoing]
    late = sorted((site for site in sites if site.is_late), key=lambda site: site.last_good_day or date.min)
    gappy = [site for site in sites if not site.is_late and site.output and not _is_whole(site.output)]
    statements = [(site, due) for site in everyone for due in site.statements if due.due_usd]
    calibrations = [(first, site.name, name) for site in sites for name, first in site.calibrations]
    rated_kw = fsum(site.rated_kw or 0 for site in sites)
    recalculating = [_named(site) for site in everyone if site.is_recalculating]
    return ProgrammeReport(
        name=name,
        month=month,
        issued=issued,
        is_synthetic=is_synthetic,
        fleet=counted(len(sites), "site") + (f", rated {number(rated_kw)} kW in all" if rated_kw else ""),
        cards=[
            *_output_cards(sites, month),
            _card(
                "Late with data",
                number(len(late)),
                f"of {number(len(sites))}",
                f"and {len(gappy):,} more with hours missing",
            ),
            _due_card(everyone),
        ],
        technologies=_first(
            sorted(by_technology.items(), key=lambda group: (-_made_kwh(group[1]), group[0])),
            lambda group: _output_row(sentence(words(group[0])) or "Not stated", group[1]),
            _TECHNOLOGIES,
        ),
        whole=_output_row("All", sites),
        basis=_basis(sites, month, left_out),
        falls=_first(
            sorted((pair for pair in _pairs(sites) if pair.change_kwh <= -1), key=lambda pair: pair.change_kwh),
            _fall_row,
            5,
        ),
        late=_first(late, lambda site: _late_row(site, month), _LATE),
        gappy=_first(
            sorted(gappy, key=lambda site: -_missing_share(site)),
            lambda site: [_named(site), share(_missing_share(site)), site.alarm or NONE],
            5,
        ),
        losses=_first(losses, _anomaly_row),
        open_anomalies=_first(still_open, _anomaly_row),
        money=TextTable([_money_row(currency, everyone) for currency in _currencies(everyone)]),
        statements=_first(
            _largest(statements, lambda found: (found[1].currency, found[1].due_usd)),
            lambda found: [
                _named(found[0]),
                dates_text(found[1].first, found[1].last),
                _money(found[1].due_usd, found[1].currency),
            ],
        ),
        carried=_first(
            _largest([site for site in everyone if site.carried_usd], lambda site: (site.currency, site.carried_usd)),
            lambda site: [_named(site), _money(site.carried_usd, site.currency)],
            5,
        ),
        unclosed=_first(
            sorted((site for site in everyone if site.is_closing_due), key=lambda site: site.closed_until or date.max),
            lambda site: [
                _named(site),
                day_text(site.closed_until) if site.closed_until else "Never closed",
                "Its data is late" if site.is_late else "" if site.is_monitored else "Monitoring has ended",
            ],
        ),
        calibrations=_first(
            sorted(calibrations), lambda due: [one_line(due[1], 60), one_line(due[2], 60), Period(due[0]).name]
        ),
        recalculating=listed(recalculating, 5),
    )


def letter(report: ProgrammeReport) -> Letter:
    name, month = one_line(report.name, 120), report.month.name
    lines = [f"  {card.label}: {f'{card.number} {card.unit}'.strip()}, {card.remark}" for card in report.cards]
    paragraphs = [
        f"The report of the programme {name} for {month} is attached. It covers {report.fleet}.",
        "\n".join(lines),
    ]
    why = "you are a manager of this programme. The admin can end that."
    return letter_about(report.name, report.is_synthetic, f"the programme's report for {month}", paragraphs, why)


def _first(entries: Sequence[_Entry], row: Callable[[_Entry], list[str]], most: int = _LISTED) -> TextTable:
    return TextTable(list(map(row, entries[:most])), len(entries[most:]))


def _largest(entries: Sequence[_Entry], amount_of: Callable[[_Entry], tuple[str, float]]) -> list[_Entry]:
    """The largest of each currency, then the second of each, since amounts in two cannot be compared."""
    places: dict[str, Iterator[int]] = defaultdict(count)
    by_size = sorted(entries, key=lambda entry: -abs(amount_of(entry)[1]))
    return sorted(by_size, key=lambda entry: (next(places[amount_of(entry)[0]]), amount_of(entry)[0]))


def _card(label: str, number: str, unit: str, remark: str) -> Card:
    return Card(label=label, period="", number=number, unit=unit, remark=remark)


def _money(amount: float, currency: str) -> str:
    return UnitSystem(currency=currency).money(amount)


def _named(site: SiteMonth) -> str:
    return one_line(site.name, 60)


class _Pair(NamedTuple):
    site: SiteMonth
    now_kwh: float
    before_kwh: float

    @property
    def change_kwh(self) -> float:
        return self.now_kwh - self.before_kwh


def _is_whole(output: Output) -> bool:
    return output.missing_share <= MOST_MISSING


def _missing_share(site: SiteMonth) -> float:
    return site.output.missing_share if site.output else 1


def _pairs(sites: Iterable[SiteMonth]) -> list[_Pair]:
    """Only these are compared, or a new site would pass for growth, and a silent logger for a loss."""
    return [
        _Pair(site, site.output.total_kwh, site.last_year.total_kwh)
        for site in sites
        if site.output and site.last_year and _is_whole(site.output) and _is_whole(site.last_year)
    ]


def _made_kwh(sites: Iterable[SiteMonth]) -> float:
    return fsum(site.output.total_kwh for site in sites if site.output)


def _change(pairs: Sequence[_Pair]) -> str:
    """In percent, with its sign."""
    if (before_kwh := fsum(pair.before_kwh for pair in pairs)) <= 0:
        return NONE
    change_pct = round(100 * fsum(pair.change_kwh for pair in pairs) / before_kwh, 1)
    return f"{'+' if change_pct > 0 else ''}{number(change_pct, 1)} %"


def _output_row(label: str, sites: Sequence[SiteMonth]) -> list[str]:
    pairs, with_data = _pairs(sites), [site for site in sites if site.output]
    both = (fsum(pair.now_kwh for pair in pairs), fsum(pair.before_kwh for pair in pairs))
    return [
        label,
        f"{len(with_data):,} of {len(sites):,}",
        number(_made_kwh(sites)) if with_data else NONE,
        number(len(pairs)),
        *(number(kwh) if pairs else NONE for kwh in both),
        _change(pairs),
    ]


def _output_cards(sites: Sequence[SiteMonth], month: Period) -> list[Card]:
    pairs, with_data, made_kwh = _pairs(sites), sum(bool(site.output) for site in sites), _made_kwh(sites)
    made = (number(made_kwh / 1000), "MWh") if abs(made_kwh) >= 1e7 else (number(made_kwh), "kWh")
    return [
        _card("Output", *(made if with_data else (NONE, "")), f"from {counted(with_data, 'site')} with data"),
        _card(
            f"Against {month.plus(-12).name}",
            _change(pairs),
            "",
            f"at {counted(len(pairs), 'site')} with both months" if pairs else "no site has both months",
        ),
    ]


def _basis(sites: Sequence[SiteMonth], month: Period, left_out: Sequence[str]) -> list[str]:
    made_kwh, before = _made_kwh(sites), month.plus(-12)
    estimated_kwh = fsum(site.output.estimated_kwh for site in sites if site.output)
    notes = [
        "Output is the whole total of each site's generator meter, net or gross as the site meters it. Missing hours "
        "add nothing.",
        f"Of it, {share(estimated_kwh / made_kwh)} is estimated." if 0 < estimated_kwh <= made_kwh else "",
        f"A site is compared only if it has at least {share(1 - MOST_MISSING).replace('.0', '')} of the hours of both "
        "months, without estimates, so that neither a new site nor a silent logger moves the change.",
    ]
    if len(month.days) != len(before.days):
        notes.append(f"{month.name} has {len(month.days)} days, and {before.name} has {len(before.days)}.")
    if left_out:
        names = listed([one_line(name, 60) for name in left_out], 3)
        notes.append(f"Sites with synthetic data are in no part of this report: {names}.")
    return list(filter(None, notes))


def _fall_row(pair: _Pair) -> list[str]:
    amounts = map(number, (pair.now_kwh, pair.before_kwh, pair.change_kwh))
    outage_hours = pair.site.outage_hours
    return [_named(pair.site), *amounts, _change([pair]), number(outage_hours) if outage_hours else NONE]


def _late_row(site: SiteMonth, month: Period) -> list[str]:
    if not site.last_good_day:
        return [_named(site), "None yet", NONE, site.alarm or NONE]
    return [
        _named(site),
        day_text(site.last_good_day),
        number((month.last - site.last_good_day).days),
        site.alarm or NONE,
    ]


def _anomaly_row(found: tuple[SiteMonth, Anomaly]) -> list[str]:
    site, anomaly = found
    days = f"Since {day_text(anomaly.start)}" if anomaly.ongoing else dates_text(anomaly.start, anomaly.end)
    return [_named(site), one_line(anomaly.title, 60), days, number(anomaly.energy_kwh)]


def _currencies(sites: Sequence[SiteMonth]) -> list[str]:
    of_statements = {due.currency for site in sites for due in site.statements if due.due_usd}
    return sorted(of_statements | {site.currency for site in sites if site.carried_usd})


def _amounts_due(sites: Sequence[SiteMonth], currency: str, sign: int) -> list[float]:
    """One owner's debt is not set off against another's payment."""
    dues = (due for site in sites for due in site.statements if due.currency == currency)
    return [abs(due.due_usd) for due in dues if due.due_usd * sign > 0]


def _money_row(currency: str, sites: Sequence[SiteMonth]) -> list[str]:
    due, owed = (_amounts_due(sites, currency, sign) for sign in (1, -1))
    carried = [site.carried_usd for site in sites if site.currency == currency]
    to_pay, to_take_back = ([abs(amount) for amount in carried if amount * sign > 0] for sign in (1, -1))
    sums = (_money(sum_usd(amounts), currency) if amounts else NONE for amounts in (due, owed, to_pay, to_take_back))
    return [currency, number(len(due) + len(owed)), *sums]


def _due_card(sites: Sequence[SiteMonth]) -> Card:
    due = {currency: amounts for currency in _currencies(sites) if (amounts := _amounts_due(sites, currency, 1))}
    if not due:
        return _card("Due to sites", NONE, "", "no new statement has an amount to pay")
    first, *others = (
        _money(sum_usd(due[currency]), currency) for currency in sorted(due, key=lambda code: -len(due[code]))
    )
    remark = f"on {counted(sum(map(len, due.values())), 'statement')}"
    return _card("Due to sites", first, "", f"and {listed(others, 2)}, {remark}" if others else remark)
