"""A site's files on this machine. Every command comes to its hours through here."""

from collections.abc import Sequence
from dataclasses import dataclass

import polars as pl

from dgmon.core.corrections import Correction
from dgmon.core.hours import Day
from dgmon.core.receipts import Receipt
from dgmon.core.timezones import Span
from dgmon.hourly.method.calculation import Records, Result, calculate, calculate_in_pieces
from dgmon.hourly.method.results import days_of
from dgmon.hourly.processing import Processed, process
from dgmon.hourly.reading.files import Reading
from dgmon.hourly.site.plan import Plan


@dataclass(frozen=True)
class LocalSite:
    plan: Plan
    readings: Sequence[Reading]
    corrections: Sequence[Correction] = ()
    """Both are oldest first."""

    @property
    def files(self) -> list[Records]:
        return [reading.records for reading in self.readings]

    @property
    def receipts(self) -> list[Receipt]:
        return [reading.receipt for reading in self.readings]

    def result(self, span: Span | None = None) -> Result:
        """The hours of a span, or else of all records."""
        return calculate(self.files, self.plan, span, self.corrections)

    def hours(self) -> pl.DataFrame:
        """Gives the frame of `result().hours`, without ever holding all the intervals behind it."""
        pieces = calculate_in_pieces(self.files, self.plan, self.corrections)
        return pl.concat((piece().hours.frame for piece in pieces), how="diagonal")

    def processed(self, detail: bool = False, flags: bool = False, levels_by_file: bool = False) -> Processed:
        """Gives all hours as users get them, with receipts that have the method's remarks too."""
        return process(self.readings, self.plan, detail, flags, levels_by_file, self.corrections)

    def days(self, span: Span | None = None) -> list[Day]:
        return list(days_of(self.result(span)))
