"""`dgmon savings`."""

from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from dgmon.cli.files import INPUT, read_bills_file, read_data, site_data_options, span_options
from dgmon.cli.totals import aligned
from dgmon.core.errors import printable

if TYPE_CHECKING:
    from dgmon.analysis.questions import Savings
    from dgmon.core.unit_systems import UnitSystem

_HEADINGS = ("period", "bill without", "bill with", "heat", "cooling", "fuel", "maintenance", "saved", "coverage")


@click.command()
@site_data_options
@click.option("--by", type=click.Choice(["month", "year", "total"]), default="month", show_default=True)
@span_options
@click.option("--bills", "bills_path", type=INPUT, help="The utility's bills, to set beside the calculated ones.")
@click.option("--json", "as_json", is_flag=True, help="Print what GET …/savings answers.")
@click.option("--csv", "as_csv", is_flag=True, help="Print the rows as CSV.")
def savings(
    by: Any, start: str | None, end: str | None, bills_path: Path | None, as_json: bool, as_csv: bool, **inputs: Any
) -> None:
    """Give what a plant saved: the electricity bill without it and with it, heat, cooling, fuel and maintenance."""
    if as_json and as_csv:
        raise click.UsageError("Give --json or --csv, not both.")
    data = read_data(**inputs)
    from dgmon.analysis import questions

    if bills_path:
        data.bills = read_bills_file(bills_path, data.plan)
    answer = questions.savings(data, by, start, end)
    if as_json:
        click.echo(answer.model_dump_json(indent=2))
    else:
        click.echo(answer.as_csv() if as_csv else "\n".join(_text(answer, data.plan.site.units)) + "\n", nl=False)


def _text(answer: "Savings", units: "UnitSystem") -> Iterator[str]:
    from dgmon.analysis.reports.wording import listed, sentence, share
    from dgmon.analysis.savings import wording

    if not answer.rows:
        yield "The period holds no hour."
        return
    yield from ["The data is synthetic.", ""] if answer.synthetic else ()
    table, periods_by_remark = [list(_HEADINGS)], defaultdict(list)
    for row in answer.rows:
        amounts = (row.bill_without.total, row.bill_with.total, row.heat, row.cooling, row.fuel, row.maintenance)
        table.append([row.period, *map(units.money, (*amounts, row.saved)), share(row.coverage)])
        remarks = [f"Not stated: {row.why}."] if row.why else []
        remarks += [wording.outage_text(outage, units) for outage in row.outages]
        for remark in (*remarks, *(note.text for note in row.notes)):
            periods_by_remark[remark].append(row.period)
    yield from aligned(table, "<" + ">" * (len(_HEADINGS) - 1))
    yield from [""] if periods_by_remark else ()
    for remark, periods in periods_by_remark.items():
        when = "" if len(periods) == len(answer.rows) else f"{listed(periods, 3)}: "
        yield click.wrap_text(sentence(when + printable(remark)), 110, "", "  ")
    if answer.bills:
        checks = [wording.bill_cells(check, units) for check in answer.bills]
        yield from (
            "",
            *aligned([[heading[0].lower() + heading[1:] for heading in wording.BILL_HEADINGS], *checks], "<<>>>>>>>"),
        )
    if answer.payback:
        yield from ("", click.wrap_text(wording.payback_text(answer.payback, units), 110))
