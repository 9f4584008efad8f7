"""Actual against promised in a monthly report: a card and a sentence for page one, and the account for later."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from dgmon.analysis.expectations.answer import LABELS, ExpectedRow, Part, compared, is_promised
from dgmon.analysis.expectations.shortfall import Evidence
from dgmon.analysis.performance.figures import performance_tally
from dgmon.analysis.reports import wording
from dgmon.analysis.reports.headlines import Card, year_name
from dgmon.analysis.reports.inputs import ReportInputs
from dgmon.analysis.reports.wording import NONE, TextTable, number
from dgmon.analysis.summaries import tallies_of
from dgmon.core.catalogue import FIGURES

_SITE = "Whole site"
_WORTH_TELLING = 0.005  # of the expected output
_COSTS: dict[Part, str] = {
    "outages": "Outages cost {} kWh.",
    "low_output": "A spell of low output cost {} kWh.",
    "weather": "The weather cost {} kWh.",
    "rest": "{} kWh of the shortfall have no known cause.",
}


class Promised(NamedTuple):
    card: Card | None
    sentence: str
    """It is empty, and there is no card, where no output was expected in the month."""
    metering: str
    parts: list[str]
    """The headings of the account's last columns."""
    account: TextTable
    efficiencies: TextTable
    notes: list[str]


def promised(inputs: ReportInputs) -> Promised | None:
    """None if nothing was promised."""
    plan, balance = inputs.plan, inputs.balance
    if not is_promised(plan):
        return None
    evidence = Evidence(
        plan=plan,
        totals=inputs.totals,
        log=inputs.log,
        anomalies=inputs.anomalies,
        channels={**inputs.earlier_channels, inputs.month: tallies_of(balance)},
        performance={**inputs.earlier, inputs.month: performance_tally(balance, *balance.units.values())},
        now_ms=inputs.now_ms,
    )
    periods = list({inputs.month.short_name: inputs.span, year_name(inputs): inputs.year_span}.items())
    of_site, notes = compared(evidence, periods, None)
    rows = [(_SITE, row) for row in of_site]
    for name in plan.plant.generators if plan.plant.generators[1:] else ():
        served = [(period, span) for period, span in periods if span.within(plan.plant.service[name])]
        if served and is_promised(plan, name):
            rows += [(wording.equipment_label(name), row) for row in compared(evidence, served, name)[0]]
    parts, month = parts_in(row for _, row in rows), of_site[0]
    with_output = [(label, row) for label, row in rows if row.expected_kwh is not None]
    return Promised(
        card=_card(month),
        sentence=sentence(month),
        metering=plan.site.metering,
        parts=[LABELS[name] for name in parts],
        account=TextTable([[label, row.period, *cells(row, parts)] for label, row in with_output]),
        efficiencies=TextTable([line for label, row in rows for line in _efficiency_lines(label, row)]),
        notes=[*notes, *_whys([row for _, row in rows])],
    )


def sentence(row: ExpectedRow) -> str:
    """Tell a period's share of the promise, and the two largest reasons for a shortfall."""
    if not row.expected_kwh:
        return ""
    if row.actual_pct is None:
        return f"{number(row.expected_kwh)} kWh were promised, and there is no data on what was made."
    amounts, least = _rounded_parts(row), max(_WORTH_TELLING * row.expected_kwh, 1)
    told = [
        f"Output was {'at least ' if _is_incomplete(row) else ''}{_percent(row.actual_pct)} % of what was promised."
    ]
    if _is_incomplete(row):
        told.append(f"Hours without data should have made {number(amounts['missing_data'])} kWh.")
    if (row.shortfall_kwh or 0) < least:  # what went wrong is still worth knowing, but nothing is left to explain
        amounts |= {"weather": 0, "rest": 0}
    largest = sorted((name for name in _COSTS if amounts.get(name, 0) >= least), key=lambda name: -amounts[name])
    return " ".join([*told, *(_COSTS[name].format(number(amounts[name])) for name in largest[: 3 - len(told)])])


def parts_in(rows: Iterable[ExpectedRow]) -> list[Part]:
    names = {name for row in rows for name in row.parts}
    return [name for name in LABELS if name in names]


def cells(row: ExpectedRow, parts: Sequence[Part]) -> list[str]:
    """Spell expected, actual, the share, the shortfall and the parts, so that they add up as printed."""
    amounts, pct = _rounded_parts(row), NONE if row.actual_pct is None else f"{_percent(row.actual_pct)} %"
    expected, actual = (NONE if kwh is None else number(kwh) for kwh in (row.expected_kwh, row.actual_kwh))
    shortfall = number(sum(amounts.values())) if amounts else NONE
    return [expected, actual, pct, shortfall, *(number(amounts[name]) if name in amounts else NONE for name in parts)]


def _rounded_parts(row: ExpectedRow) -> dict[Part, int]:
    amounts = {name: round(part.value) for name, part in row.parts.items() if part.value is not None}
    if amounts:
        amounts["rest"] += round(row.expected_kwh or 0) - round(row.actual_kwh or 0) - sum(amounts.values())
    return amounts


def _percent(pct: float) -> str:
    """A promise that was missed is never rounded up to 100."""
    return number(min(pct, 99.9), 1) if 99.5 <= pct < 100 else number(pct)


def _is_incomplete(row: ExpectedRow) -> bool:
    return (row.parts["missing_data"].value or 0) >= max(_WORTH_TELLING * (row.expected_kwh or 0), 1)


def _card(row: ExpectedRow) -> Card | None:
    if not row.expected_kwh:
        return None
    return Card(
        label="Against the promise",
        period=row.period,
        number=NONE if row.actual_pct is None else _percent(row.actual_pct),
        unit="" if row.actual_pct is None else "%",
        remark=f"Of {number(row.expected_kwh)} kWh{'. Some data is missing' if _is_incomplete(row) else ''}",
    )


def _efficiency_lines(label: str, row: ExpectedRow) -> Iterator[list[str]]:
    for name, efficiency in row.efficiencies.items():
        expected, actual = f"{wording.amount(efficiency.expected_pct, '%')} %", efficiency.actual
        if actual.value is None and label != _SITE:  # units that share a fuel meter would fill the page with dashes
            continue
        yield [
            label,
            row.period,
            FIGURES[name].label,
            expected,
            wording.spelled(name, actual),
            wording.share(actual.coverage),
        ]


def _whys(rows: Sequence[ExpectedRow]) -> Iterator[str]:
    of_efficiencies = (efficiency.actual.why for row in rows for efficiency in row.efficiencies.values())
    for what, whys in (("Output", (row.why for row in rows)), ("Efficiency", of_efficiencies)):
        if found := list(dict.fromkeys(filter(None, whys))):
            yield f"{what} is not compared where {wording.listed(found, 2)}."
