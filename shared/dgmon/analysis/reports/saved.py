"""Money saved in a monthly report: a card and a few sentences for page one, and the sums for later."""

from collections.abc import Iterator
from typing import NamedTuple

from dgmon.analysis.reports import wording
from dgmon.analysis.reports.headlines import Card, year_name
from dgmon.analysis.reports.inputs import ReportInputs
from dgmon.analysis.reports.wording import TextTable
from dgmon.analysis.savings import wording as money_wording
from dgmon.analysis.savings.answer import bill_checks, monthly_rows, months_of, over, payback
from dgmon.analysis.savings.months import local_span
from dgmon.analysis.savings.rows import SavingsRow
from dgmon.core.unit_systems import UnitSystem
from dgmon.hourly.site.measures import in_words

#: Notes on something that the amount leaves out, as against those on how it is calculated.
_LEAVES_OUT = {"not-calculated", "no-credit", "no-fuel"}


class Saved(NamedTuple):
    sentence: str
    periods: list[str]
    sums: TextTable
    outages: list[str]
    bill_headings: list[str]
    bills: TextTable
    notes: list[str]


def saved(inputs: ReportInputs) -> Saved | None:
    """None for a site without prices, and in a report that is not to show them."""
    if not (books := inputs.books) or not (month := inputs.saved):
        return None
    site, zone, units = inputs.plan.site, inputs.plan.zone, inputs.units
    history = [own for own in months_of(books.held, zone) if own <= inputs.month]
    in_year = [own for own in history if own.first.year == inputs.month.first.year and own != inputs.month]
    for_payback = history if site.about.system_cost_usd else []
    rows = monthly_rows(books, inputs.log, [*for_payback, *in_year]) | {inputs.month: month}
    year, so_far = over("", rows, [*in_year, inputs.month], zone), payback(books, rows, for_payback)
    columns = {inputs.month.short_name: month} | ({year_name(inputs): year} if in_year else {})
    checks = bill_checks(books, inputs.bills, local_span(inputs.month, zone))
    told = [_sentence(month, units), *([money_wording.payback_text(so_far, units)] if so_far else [])]
    return Saved(
        sentence=in_words(" ".join(told), site),
        periods=list(columns),
        sums=TextTable(list(_sums(list(columns.values()), units))),
        outages=[money_wording.outage_text(outage, units) for outage in month.outages],
        bill_headings=list(money_wording.BILL_HEADINGS),
        bills=TextTable([money_wording.bill_cells(check, units) for check in checks]),
        notes=[in_words(text, site) for text in dict.fromkeys(note.text for note in (*month.notes, *year.notes))],
    )


def saved_card(inputs: ReportInputs) -> Card | None:
    if not (row := inputs.saved):
        return None
    remark = "After fuel and maintenance" if row.fuel else "After maintenance" if row.maintenance else "On electricity"
    if row.saved is None:
        remark = "It cannot be stated"
    elif any(note.code == "unfinished" for note in row.notes):
        remark = "With a whole month's demand and fixed charges"
    elif row.coverage < 1:
        remark = f"In the {wording.share(row.coverage)} of the month with good data"
    number = inputs.units.money(row.saved, 0)
    return Card(label="Saved", period=inputs.month.short_name, number=number, unit="", remark=remark)


def _sentence(row: SavingsRow, units: UnitSystem) -> str:
    if row.saved is None:
        return f"What the plant saved cannot be stated: {row.why}."
    gains = {"heating": round(row.heat or 0), "cooling": round(row.cooling or 0)}
    costs = {"fuel": round(row.fuel or 0), "maintenance": round(row.maintenance)}
    gains = {"electricity": round(row.saved) + sum(costs.values()) - sum(gains.values())} | gains  # adds up as printed

    def spelled(amounts: dict[str, int], word: str) -> str:
        return wording.listed([f"{units.money(own, 0)} {word} {what}" for what, own in amounts.items() if own], 3)

    amount = units.money(abs(row.saved), 0)
    told = [f"The plant saved {amount}." if row.saved >= 0 else f"The plant cost {amount} more than it saved."]
    if any(costs.values()) or row.heat or row.cooling:
        sides = (("spared", spelled(gains, "on")), ("cost", spelled(costs, "in")))
        told.append(f"It {', and '.join(f'{verb} {amounts}' for verb, amounts in sides if amounts)}.")
    if row.coverage < money_wording.NEARLY_WHOLE:
        told.append(f"That counts only the {wording.share(row.coverage)} of the month that has good data.")
    told += [note.text for note in row.notes if note.code == "true-up"]
    if any(note.code in _LEAVES_OUT for note in row.notes):
        told.append("The report's savings table names what is left out.")
    return " ".join(told)


def _sums(rows: list[SavingsRow], units: UnitSystem) -> Iterator[list[str]]:
    by_row = [money_wording.lines(row) for row in rows]
    for label in by_row[0]:
        if any(amounts[label] != 0 for amounts in by_row):
            yield [label, *(units.money(amounts[label]) for amounts in by_row)]
    yield ["Saved", *(units.money(row.saved) for row in rows)]
    yield ["Coverage", *(wording.share(row.coverage) for row in rows)]
