"""`dgmon expected`."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

import click

from dgmon.cli.files import read_data, site_data_options, span_options
from dgmon.cli.totals import aligned

if TYPE_CHECKING:
    from dgmon.analysis.expectations.answer import ExpectedAnswer


@click.command()
@site_data_options
@click.option("--by", type=click.Choice(["month", "year", "total"]), default="month", show_default=True)
@span_options
@click.option("--equipment", metavar="NAME", help="One of the site file's units, and not the whole site.")
@click.option("--json", "as_json", is_flag=True, help="Print what GET …/expected answers.")
def expected(by: Any, start: str | None, end: str | None, equipment: str | None, as_json: bool, **inputs: Any) -> None:
    """Hold output and efficiency against what was promised, and account for the shortfall."""
    data = read_data(**inputs)
    from dgmon.analysis.expectations import answer

    found = answer.expected(data, by, start, end, equipment)
    click.echo(found.model_dump_json(indent=2) if as_json else "\n".join(_text(found)))


def _text(answer: "ExpectedAnswer") -> Iterator[str]:
    from dgmon.analysis.expectations.answer import LABELS
    from dgmon.analysis.reports import promised, wording
    from dgmon.core.catalogue import FIGURES

    if not (total := answer.total):
        yield "There is nothing to compare: no hours in this span, or no output or efficiency under expected."
        return
    rows, parts = [*answer.rows, total] if answer.rows[1:] else answer.rows, promised.parts_in([*answer.rows, total])
    subject = f"Output of {answer.equipment}" if answer.equipment else "Output"
    yield f"{subject} in kWh, {answer.metering}{' (synthetic data)' if answer.synthetic else ''}"
    table = [["period", "expected", "actual", "share", "shortfall", *(LABELS[name].lower() for name in parts)]]
    table += [[row.period, *promised.cells(row, parts)] for row in rows]
    yield from ("", *aligned(table, "<" + ">" * (len(table[0]) - 1)), "")
    yield from (f"No expected output: {why}." for why in dict.fromkeys(row.why for row in rows) if why)
    yield from answer.notes
    for name, efficiency in total.efficiencies.items():
        actual = wording.with_coverage(name, efficiency.actual)
        why = f", since {efficiency.actual.why}" if efficiency.actual.why else ""
        yield f"{FIGURES[name].label}: expected {wording.amount(efficiency.expected_pct, '%')} %, actual {actual}{why}"
