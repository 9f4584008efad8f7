"""`dgmon totals`."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from dgmon.cli.files import INPUT, corrections_option, log_option, read_local, read_local_log, read_site
from dgmon.core.errors import printable
from dgmon.core.startup import no_garbage_collection

if TYPE_CHECKING:
    from dgmon.analysis.totals.answer import TotalsAnswer

_GAPS_SHOWN = 10
_AMOUNTS = ("measured", "entered", "recovered", "estimated", "total", "low", "high")


def _time(_context: click.Context, _option: click.Parameter, text: str | None) -> str | None:
    from pydantic import TypeAdapter, ValidationError

    from dgmon.core.time_parsing import TimeText

    try:
        return text and TypeAdapter(TimeText).validate_python(text)
    except ValidationError as error:
        raise click.BadParameter(error.errors()[0]["msg"]) from None


@click.command()
@click.option("--site", "site_path", type=INPUT, required=True, metavar="SITE.yaml", help="The site file.")
@corrections_option
@log_option
@click.option("--by", type=click.Choice(["day", "month", "year", "total"]), default="total", show_default=True)
@click.option("--start", callback=_time, metavar="TIME", help="An ISO date or time. By default, the first hour.")
@click.option("--end", callback=_time, metavar="TIME", help="Exclusive. By default, the end of the last hour.")
@click.option("--channels", multiple=True, metavar="A,B", help="By default, all whose hours are a sum.")
@click.option("--json", "as_json", is_flag=True, help="Print what GET …/totals answers, with every gap.")
@click.option("--csv", "as_csv", is_flag=True, help="Print the rows as CSV.")
@click.option("--skip-rejected", is_flag=True, help="Go on without the files that cannot be read, as a stack does.")
@click.argument("files", nargs=-1, required=True, type=INPUT, metavar="FILE...")
def totals(
    site_path: Path, files: tuple[Path, ...], as_json: bool, as_csv: bool, skip_rejected: bool, **given: Any
) -> None:
    """Add up all that a plant made: measured, recovered from its counters, and estimated.

    Where two files hold the same record, the later one on the command line wins.
    """
    if as_json and as_csv:
        raise click.UsageError("Give --json or --csv, not both.")
    with no_garbage_collection():
        from dgmon.analysis.totals.answer import periods_asked, span_of_periods, totals_answer
        from dgmon.analysis.totals.channels import chosen
        from dgmon.analysis.totals.local import LocalTotals

        plan = read_site(site_path)
    channels, log = chosen(given["channels"], plan), read_local_log(given["log_path"], plan)
    local = LocalTotals(read_local(plan, files, skip_rejected, corrections_path=given["corrections_path"]), log)
    periods = list(periods_asked(given["by"], given["start"], given["end"], local.held, plan.zone))
    answer = totals_answer(local.over(span_of_periods(periods), channels), plan, periods)
    if as_json:
        click.echo(answer.model_dump_json(indent=2))
    else:
        click.echo(answer.as_csv() if as_csv else "\n".join(_text(answer)) + "\n", nl=False)


def _text(answer: "TotalsAnswer") -> Iterator[str]:
    if not answer.rows:
        yield "There is nothing to add up: no hours in this span, or no channel whose hours are a sum."
        return
    yield from _table(
        ["period", "channel", "unit", *_AMOUNTS, "hours missing"],
        [
            [row.period, row.channel, printable(answer.units[row.channel])]
            + [getattr(row, name) for name in (*_AMOUNTS, "hours_missing")]
            for row in answer.rows
        ],
    )
    if any(row.apportioned for row in answer.rows):
        yield "Where a recovered gap crosses a period's edge, only its sum is proven: the period's share has bounds."
    if answer.readings:
        yield ""
        yield from _table(
            ["period", "channel", "counter", "opening", "at", "closing", "at"],
            [
                [
                    one.period,
                    one.channel,
                    one.counter,
                    one.opening,
                    one.opening_at[:16],
                    one.closing,
                    one.closing_at[:16],
                ]
                for one in answer.readings
            ],
        )
    largest = sorted(answer.gaps, key=lambda gap: -abs(gap.amount))[:_GAPS_SHOWN]
    if largest:
        yield ""
        yield from _table(
            ["gap from", "to", "channel", "origin", "method", "amount", "low", "high"],
            [
                [gap.start[:16], gap.end[:16], gap.channel, gap.origin, gap.method, gap.amount, gap.low, gap.high]
                for gap in sorted(largest, key=lambda gap: gap.start)
            ],
        )
    if len(answer.gaps) > len(largest):
        yield f"These are the {len(largest)} largest gaps. --json lists the others."


def _table(header: list[str], rows: Sequence[Sequence[str | float]]) -> Iterator[str]:
    cells = [header, *([cell if isinstance(cell, str) else f"{cell:,.2f}" for cell in row] for row in rows)]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    sides = ["<" if isinstance(cell, str) else ">" for cell in rows[0]]
    for row in cells:
        yield "  ".join(f"{cell:{side}{width}}" for cell, side, width in zip(row, sides, widths, strict=True)).rstrip()
