"""Net energy, fuel energy, the heats and the load in filled hours, by the rules of `hourly/accounts.py`."""

from collections.abc import Iterator, Sequence

from dgmon.analysis.totals.totals import ORIGINS, Totals
from dgmon.core.hours import Hour, Value
from dgmon.core.timezones import Span
from dgmon.hourly.accounts import Accounts, Amounts
from dgmon.hourly.site.plan import Plan


def counted_hours(totals: Totals, plan: Plan, span: Span, counts: Sequence[str] = ORIGINS) -> Iterator[Hour]:
    """Gives hours in which each sum holds the origins that count, at level 3. A `Ledger` takes them as any others."""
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
