"""All that a stretch of hours adds up to. Sums only add, so a long period comes from those of its months."""

from collections.abc import Iterable, Sequence

from dgmon.analysis.energy_balance import EnergyBalance
from dgmon.analysis.last_good import last_good_ms
from dgmon.analysis.performance.figures import performance_tally
from dgmon.analysis.performance.tally import added_up
from dgmon.analysis.summaries import Tallies, added, tallies_of
from dgmon.core.hours import Day
from dgmon.core.models import Model
from dgmon.core.timezones import Span
from dgmon.hourly.site.plan import Plan

_BARS = (1, 2, 3)


class Sums(Model):
    by_level: dict[int, Tallies]
    """For each quality bar."""
    performance: dict[str, float]
    first_ms: int | None = None
    last_ms: int | None = None
    """The first and the last hour of the days that hold a record or a value."""
    last_good_ms: int | None = None
    """The last hour in which the plant itself gave a level 3 value."""

    @classmethod
    def of(cls, days: Sequence[Day], plan: Plan, span: Span | None = None) -> "Sums":
        """Of the days' hours that start in the span."""
        balance = EnergyBalance((hour for day in days for hour in day.hours()), plan, span)
        return cls(
            by_level={bar: tallies_of(balance, bar) for bar in _BARS},
            performance=performance_tally(balance, *balance.units.values()),
            first_ms=days[0].first_ms if days else None,
            last_ms=days[-1].last_ms if days else None,
            last_good_ms=last_good_ms(days, plan),
        )

    @classmethod
    def combined(cls, parts: Iterable["Sums"]) -> "Sums":
        parts = list(parts)
        return cls(
            by_level={bar: added(part.by_level[bar] for part in parts) for bar in _BARS},
            performance=added_up(part.performance for part in parts),
            first_ms=min((part.first_ms for part in parts if part.first_ms is not None), default=None),
            last_ms=max((part.last_ms for part in parts if part.last_ms is not None), default=None),
            last_good_ms=max((part.last_good_ms for part in parts if part.last_good_ms is not None), default=None),
        )
