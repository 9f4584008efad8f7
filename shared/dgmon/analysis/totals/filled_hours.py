"""Hourly data with its gaps filled, so that a sum's hours add up to its total."""

from collections.abc import Iterable, Iterator, Sequence

from dgmon.analysis.totals.channels import summed
from dgmon.analysis.totals.gaps import DECIMALS
from dgmon.analysis.totals.totals import ORIGINS, FilledHour, Totals
from dgmon.core.errors import Fault, InvalidInputError
from dgmon.core.hours import Hour, Value
from dgmon.core.timezones import Span
from dgmon.hourly.accounts import Accounts, Amounts
from dgmon.hourly.site.plan import Plan

ORIGIN = "_origin"
"""The ending of the column that filling adds for each sum."""
_LEVELS = {"measured": 3, "entered": 3, "recovered": 2, "estimated": 2}  # as a bridged counter is level 2 at best


def fillable(channels: Iterable[str], plan: Plan) -> list[str]:
    """Picks the channels whose hours are a sum."""
    names = [name for name in channels if name in summed(plan)]
    for name in names:
        if name + ORIGIN in plan.outputs:
            message = f"the channel {name}{ORIGIN} has the name that the origins of {name} need. Rename it."
            raise InvalidInputError([Fault("fill", message)])
    return names


def filled_cells(hour: FilledHour) -> tuple[float | None, int, str]:
    """Gives the hour's value, level and origin. One that is still incomplete is level 1, as it is unfilled."""
    amount, hours = hour.counted()
    if not hours:
        return None, 0, hour.origin
    return round(amount, DECIMALS) + 0.0, _LEVELS.get(hour.origin, 1), hour.origin


def counted_hours(totals: Totals, plan: Plan, span: Span, counts: Sequence[str] = ORIGINS) -> Iterator[Hour]:
    """Gives hours in which each sum holds the origins that count, at level 3. The accounts take them as any others."""
    for filled in zip(*(channel.hours(span) for channel in totals.channels.values()), strict=True):
        values = {}
        for name, hour in zip(totals.channels, filled, strict=True):
            amount, hours = hour.counted(counts)
            if intervals := round(hours * plan.outputs[name].intervals_per_hour):
                values[name] = Value(amount, 3, intervals, hour.entered_h > 0)
        yield Hour(filled[0].start_ms, values)


def filled_amounts(totals: Totals, plan: Plan, span: Span, counts: Sequence[str] = ORIGINS) -> dict[int, Amounts]:
    """Gives, by the start of each hour, every quantity whose inputs have an amount of the origins that count."""
    accounts = Accounts(plan)
    return {hour.start_ms: accounts.of_hour(hour) for hour in counted_hours(totals, plan, span, counts)}
