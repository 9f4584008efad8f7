"""A site's files on this machine. Every command comes to its hours through here."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import polars as pl

from dgmon.core.corrections import Correction
from dgmon.core.hours import Day
from dgmon.core.receipts import Receipt
from dgmon.core.timezones import Span
from dgmon.hourly.method.calculation import Records, Result, calculate, calculate_in_pieces, span_of
from dgmon.hourly.method.results import days_of
from dgmon.hourly.processing import Processed, process
from dgmon.hourly.reading.files import Reading
from dgmon.hourly.site.plan import Plan


@dataclass(frozen=True)
class LocalSite:
    plan: Plan
    readings: Sequence[Reading]
    corrections: Sequence[Correction] = ()
    """The files and the corrections are both oldest first."""

    @property
    def files(self) -> list[Records]:
        return [reading.records for reading in self.readings]

    @property
    def receipts(self) -> list[Receipt]:
        return [reading.receipt for reading in self.readings]

    @cached_property
    def span(self) -> Span | None:
        """From the first hour with a record or an entered value to the end of the last."""
        return span_of(self.files, self.plan, self.corrections)

    def result(self, span: Span | None = None) -> Result:
        """Calculate the hours of a span, or else of all records."""
        return calculate(self.files, self.plan, span, self.corrections)

    def pieces(self, span: Span | None = None) -> Iterator[Result]:
        """Calculate the same hours some days at a time, so that years of intervals are never in memory at once."""
        return (piece() for piece in calculate_in_pieces(self.files, self.plan, self.corrections, span))

    def hours(self) -> pl.DataFrame:
        """Give all hours in one frame, with the method's columns."""
        return pl.concat((result.hours.frame for result in self.pieces()), how="diagonal")

    def processed(self, detail: bool = False, flags: bool = False, levels_by_file: bool = False) -> Processed:
        """Give all hours as users get them. The receipts gain the method's remarks, such as on a counter's dips."""
        return process(self.readings, self.plan, detail, flags, levels_by_file, self.corrections)

    def days(self, span: Span | None = None) -> list[Day]:
        return list(days_of(self.result(span)))
