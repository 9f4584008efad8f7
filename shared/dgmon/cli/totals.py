"""`dgmon totals`."""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any

import click

from dgmon.cli.files import (
    read_data,
    site_data_options,
    span_options,
    unit_system_option,
)
from dgmon.core.errors import printable
from dgmon.core.startup import no_garbage_collection

if TYPE_CHECKING:
    from dgmon.analysis.totals.answer import GapRow, TotalsAnswer

_GAPS_SHOWN = 10
_AMOUNTS = ("measured", "entered", "recovered", "estimated", "total", "low", "high")


@click.command()
@site_data_options
@click.option("--by", type=click.Choice(["day", "month", "year", "total"]), default="total", show_default=True)
@span_options
@click.option("--channels", multiple=True, metavar="A,B", help="By default, all whose hours are a sum.")
@unit_system_option
@click.option("--json", "as_json", is_flag=True, help="Print what GET …/totals answers, with every gap.")
@click.option("--csv", "as_csv", is_flag=True, help="Print the rows as CSV.")
def totals(
    by: Any,
    start: str | None,
    end: str | None,
    channels: tuple[str, ...],
    unit_system: Any,
    as_json: bool,
    as_csv: bool,
    **inputs: Any,
) -> None:
    """Add up all that a plant made: measured, recovered from its counters, and estimated.

    Where two files hold the same record, the later one on the command line wins.
    """
    if as_json and as_csv:
        raise click.UsageError("Give --json or --csv, not both.")
    data = read_data(**inputs)
    from dgmon.analysis import questions
    from dgmon.analysis.converted import converted_totals
    from dgmon.hourly.site.measures import ServedChannels

    served = ServedChannels(data.plan, unit_system or ("us" if as_json or as_csv else data.plan.site.unit_system))
    with no_garbage_collection():
        answer = converted_totals(questions.totals(data, by, start, end, served.stored_names(channels)), served)
    for warning in answer.warnings:
        click.echo(f"warning: {warning}", err=True)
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
            + [getattr(row, name) if row.has_data else None for name in _AMOUNTS]
            + [row.hours_missing]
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
                    reading.period,
                    reading.channel,
                    reading.counter,
                    reading.opening,
                    reading.opening_at[:16],
                    reading.closing,
                    reading.closing_at[:16],
                ]
                for reading in answer.readings
            ],
        )
    largest = sorted(answer.gaps, key=lambda gap: -abs(gap.amount))[:_GAPS_SHOWN]
    if largest:
        yield ""
        yield from _table(
            ["gap from", "to", "channel", "origin", "method", "amount", "low", "high"],
            [
                [gap.start[:16], gap.end[:16], _channel_of(gap), gap.origin, gap.method, gap.amount, gap.low, gap.high]
                for gap in sorted(largest, key=lambda gap: gap.start)
            ],
        )
    if len(answer.gaps) > len(largest):
        yield f"These are the {len(largest)} largest gaps. --json lists the others."


def _channel_of(gap: "GapRow") -> str:
    return f"{gap.channel} ({gap.only_in})" if gap.only_in else gap.channel


def _table(header: list[str], rows: Sequence[Sequence[str | float | None]]) -> Iterator[str]:
    """Align texts to the left and numbers to the right. None stands for a number that has no data behind it."""
    texts = [header, *([_spelled(cell) for cell in row] for row in rows)]
    return aligned(texts, "".join("<" if isinstance(cell, str) else ">" for cell in rows[0]))


def _spelled(cell: str | float | None) -> str:
    if cell is None:
        return "no data"
    return cell if isinstance(cell, str) else f"{cell:,.2f}"


def aligned(rows: Sequence[Sequence[str]], sides: str) -> Iterator[str]:
    """Pad each column to its widest cell. `sides` has a < or a > for each column."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        yield "  ".join(f"{cell:{side}{width}}" for cell, side, width in zip(row, sides, widths, strict=True)).rstrip()
