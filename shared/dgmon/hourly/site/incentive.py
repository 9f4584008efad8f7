"""What a programme pays a site for. The names in its formulas are checked in `analysis.statements.payments`."""

from typing import Annotated, Literal

from pydantic import AfterValidator, Field

from dgmon.core.windows import parse_windows
from dgmon.hourly.site.fields import Date, Formula, Section, Text, fault
from dgmon.hourly.site.sources import Name

Origin = Literal["measured", "entered", "recovered", "estimated"]


def _readable(text: str) -> str:
    try:
        parse_windows(text)
    except ValueError as error:
        raise fault(str(error)) from None
    return text


class Incentive(Section):
    counts: list[Origin] = Field(default=["measured", "entered", "recovered"], min_length=1)
    """The origins that are paid for."""
    windows: dict[Name, Annotated[Text, AfterValidator(_readable)]] = Field(default={}, max_length=20)
    """Hours on the local clock, such as `may-oct mon-fri 12-18`. Each gives NAME_kw, NAME_kwh and NAME_hours."""
    holidays: list[Date] = Field(default=[], max_length=1_000)
    """In a window they count as Sundays."""
    payments_usd: dict[Name, Formula] = Field(default={}, max_length=20)
    """Formulas over a period's totals, figures and windows, and the site's constants."""
