"""Totals as the API and the command give them."""

from collections.abc import Iterator, Sequence
from heapq import nlargest
from typing import Literal, TypeVar

from pydantic import PrivateAttr

from dgmon.analysis.totals.totals import Totals
from dgmon.core.models import Model
from dgmon.core.periods import By, periods
from dgmon.core.spreadsheet import to_csv
from dgmon.core.time_parsing import on_grid, span_between
from dgmon.core.timezones import HOUR_MS, Span, Zone
from dgmon.hourly.site.plan import Plan

MOST_LISTED = 4_000
"""Of gaps, and of missing stretches. With a page of rows and readings, Lambda can still return them."""

Labelled = tuple[str, Span]
_Found = TypeVar("_Found")


class TotalRow(Model):
    period: str
    channel: str
    measured: float
    """In intervals at level 3."""
    entered: float
    """Set by a correction."""
    recovered: float
    """Proven by counters."""
    estimated: float
    total: float
    """The sum of the four."""
    low: float
    high: float
    """The 90 % bounds of `total`. They allow nothing for the missing hours."""
    hours_missing: float
    """Time that adds to no amount."""
    apportioned: float
    """The part of `recovered` that is this period's share of gaps across its edges. Only their sums are proven."""


class GapRow(Model):
    channel: str
    start: str
    end: str
    origin: Literal["recovered", "estimated"]
    method: str
    amount: float
    """Of the whole gap, also where part of it lies outside the answer's periods."""
    low: float
    high: float


class MissingRow(Model):
    channel: str
    start: str
    end: str


class ReadingsRow(Model):
    period: str
    channel: str
    counter: str
    opening: float
    """As on the meter, before any `scale`: the first good reading at or after the period's start."""
    opening_at: str
    closing: float
    """The last good reading at or before the period's end."""
    closing_at: str


class TotalsAnswer(Model):
    units: dict[str, str]
    rows: list[TotalRow]
    readings: list[ReadingsRow]
    gaps: list[GapRow]
    missing: list[MissingRow]
    not_listed: int
    """How many of the shortest gaps and missing stretches are left off their lists. The rows count them all."""

    _without_data: set[tuple[str, str]] = PrivateAttr(default_factory=set)
    """The period and channel of each row whose hours are all missing."""

    def has_data(self, row: TotalRow) -> bool:
        """Tell whether any time stands behind the row. If none does, its zeros are no measurement."""
        return (row.period, row.channel) not in self._without_data

    def warnings(self) -> list[str]:
        """Name the channels that have no data in any period."""
        with_data = {row.channel for row in self.rows if self.has_data(row)}
        lacking = dict.fromkeys(row.channel for row in self.rows if row.channel not in with_data)
        return [f"{name} has no data in this span: every hour is missing, so its total is unknown" for name in lacking]

    def as_csv(self) -> str:
        return to_csv(list(TotalRow.model_fields), (row.model_dump().values() for row in self.rows))


def periods_asked(
    by: By | Literal["total"], start: str | None, end: str | None, held: Span | None, zone: Zone
) -> Iterator[Labelled]:
    """Gives calendar periods, cut only by a start or end that is given. Otherwise they reach as far as the data."""
    if not (asked := span_between(start, end, zone, held)):
        return
    # An hour belongs to the span that it starts in.
    first_ms, last_ms = (on_grid(at_ms, HOUR_MS, zone) for at_ms in (asked.start_ms, asked.end_ms))
    if first_ms == last_ms:
        return
    if by == "total":
        yield "total", Span(first_ms, last_ms)
        return
    for period in periods(zone.day(first_ms), zone.day(last_ms - 1), by):
        whole = period.span(zone)
        from_ms = max(whole.start_ms, first_ms) if start else whole.start_ms
        yield str(period), Span(from_ms, min(whole.end_ms, last_ms) if end else whole.end_ms)


def span_of_periods(labelled: Sequence[Labelled]) -> Span:
    """Gives the span from the first period's start to the last one's end."""
    return Span(labelled[0][1].start_ms, labelled[-1][1].end_ms) if labelled else Span(0, 0)


def totals_answer(found: Totals, plan: Plan, labelled: Sequence[Labelled]) -> TotalsAnswer:
    """Gives a row for each period and channel, and the gaps and readings behind them."""
    totals, label, whole = found.channels, plan.zone.label, span_of_periods(labelled)
    gaps = [(name, gap.span, gap) for name, channel in totals.items() for gap in channel.gaps(whole)]
    missing = [(name, span, None) for name, channel in totals.items() for span in channel.missing(whole)]
    cells = [(period, span, name, channel) for period, span in labelled for name, channel in totals.items()]
    answer = TotalsAnswer(
        units={name: plan.outputs[name].unit for name in totals},
        rows=[
            TotalRow(period=period, channel=name, **channel.total(span)._asdict())
            for period, span, name, channel in cells
        ],
        readings=[
            ReadingsRow(
                period=period,
                channel=name,
                counter=counter,
                opening=opening.value,
                opening_at=label(opening.at_ms),
                closing=closing.value,
                closing_at=label(closing.at_ms),
            )
            for period, span, name, channel in cells
            for counter, (opening, closing) in channel.readings(span).items()
        ],
        gaps=[
            GapRow(
                channel=name,
                start=label(span.start_ms),
                end=label(span.end_ms),
                origin=gap.origin,
                method=gap.method,
                amount=gap.amount,
                low=gap.low,
                high=gap.high,
            )
            for name, span, gap in _longest(gaps)
        ],
        missing=[
            MissingRow(channel=name, start=label(span.start_ms), end=label(span.end_ms))
            for name, span, _ in _longest(missing)
        ],
        not_listed=max(len(gaps) - MOST_LISTED, 0) + max(len(missing) - MOST_LISTED, 0),
    )
    answer._without_data = {(period, name) for period, span, name, channel in cells if channel.missing(span) == [span]}
    return answer


def _longest(found: list[tuple[str, Span, _Found]]) -> list[tuple[str, Span, _Found]]:
    kept = nlargest(MOST_LISTED, found, key=lambda stretch: stretch[1].end_ms - stretch[1].start_ms)
    return sorted(kept, key=lambda stretch: (stretch[1].start_ms, stretch[0]))
