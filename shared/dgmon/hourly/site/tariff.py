"""An electricity tariff in the one form that bills are calculated from, and the few plain rates that can give it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from datetime import date
from math import inf
from typing import Annotated, Literal, NamedTuple, Self

from pydantic import Field, model_validator

from dgmon.core.errors import quoted
from dgmon.core.windows import parse_windows
from dgmon.hourly.site.fields import AS_SHARE, Count, NotNegative, Number, Section, fault
from dgmon.hourly.site.sections import WindowText
from dgmon.hourly.site.sources import Name

WEEK_HOURS = 7 * 24
"""The hours of the week are counted from Monday's first, on the local clock."""
DEMAND_MINUTES = 15
DemandMinutes = Literal[1, 2, 3, 4, 5, 6, 10, 12, 15, 20, 30, 60]
Exports = Literal["net-metering", "net-billing", "net-billing-hourly", "buy-all-sell-all"]
Rate = Annotated[Number, Field(ge=-1e9, le=1e9)]


class Tier(NamedTuple):
    rate: float
    """For a kWh, or for a kW in a month."""
    up_to: float = inf
    """In kWh a month, or in kW."""
    is_daily: bool = False
    is_per_kw: bool = False
    """Whether `up_to` is for each day, and for each kW of billing demand."""
    sell_rate: float | None = None


class Charge(NamedTuple):
    tiers: Sequence[Sequence[Tier]]
    """Of each time-of-use period."""
    periods: Sequence[Sequence[int]]
    """For each month, January first, the period of each hour of the week."""
    is_ratcheted: bool = False

    @classmethod
    def of(cls, tiers: Sequence[Sequence[Tier]], period_at: Callable[[int, int, int], int]) -> "Charge":
        """`period_at` takes the month, the weekday and the hour, each from 0."""
        return cls(tiers, [[period_at(month, *divmod(hour, 24)) for hour in range(WEEK_HOURS)] for month in range(12)])

    def hours_by_period(self, month: int) -> dict[int, list[int]]:
        hours: dict[int, list[int]] = {}
        for hour, period in enumerate(self.periods[month]):
            hours.setdefault(period, []).append(hour)
        return hours


class Ratchet(NamedTuple):
    """Billing demand is at least a share of the highest peak of some months before."""

    share: float = 0
    months_back: int = 0
    of_months: Sequence[int] = range(12)
    """Those whose peaks count, with January as 0."""


class Recurring(NamedTuple):
    amount: float = 0
    per: Literal["day", "month", "year"] = "month"


@dataclass(frozen=True)
class Tariff:
    energy: Charge | None
    """None where it cannot be calculated."""
    demands: Sequence[Charge] = ()
    demand_minutes: int = DEMAND_MINUTES
    ratchet: Ratchet = field(default_factory=Ratchet)
    fixed: Recurring = field(default_factory=Recurring)
    minimums: Sequence[Recurring] = ()
    fuel_adjustments: Sequence[float] = (0.0,) * 12
    """For a kWh, by month."""
    exports: Exports | None = None
    in_force: tuple[date, date] = (date.min, date.max)
    not_calculated: Sequence[str] = ()


class WindowRates(Section):
    hours: WindowText
    """On the local clock, such as `jun-sep mon-fri 12-18`."""
    per_kwh: Rate | None = None
    """In place of the usual rate."""
    per_kw: Rate | None = None
    """On the month's peak within the window, on top of the charge on its overall peak."""

    def holds(self) -> set[tuple[int, int, int]]:
        """Each month, weekday and hour."""
        windows = parse_windows(self.hours)
        return {
            (month, day, hour) for own in windows for month in own.months for day in own.weekdays for hour in own.hours
        }


class PlainRates(Section):
    """All in the site's currency."""

    per_kwh: Rate
    per_kw: Rate | None = None
    """On the month's peak."""
    per_month: Rate = 0
    minimum_per_month: NotNegative = 0
    windows: dict[Name, WindowRates] = Field(default={}, max_length=20)
    demand_minutes: DemandMinutes = 15
    ratchet_share: Annotated[float, Field(ge=0, le=1), AS_SHARE] = 0
    """`per_kw` is charged on at least this share of the highest peak of the `ratchet_months` before."""
    ratchet_months: Annotated[Count, Field(le=60)] = 11

    @model_validator(mode="after")
    def _one_rate_an_hour(self) -> Self:
        taken: dict[tuple[int, int, int], str] = {}
        for name, window in self.windows.items():
            if window.per_kwh is None and window.per_kw is None:
                raise fault("a window needs per_kwh, per_kw or both", "windows", name)
            for hour in window.holds() if window.per_kwh is not None else ():
                if (other := taken.setdefault(hour, name)) != name:
                    raise fault(
                        f"it shares hours with {quoted(other)}, and both give a per_kwh", "windows", name, "hours"
                    )
        if self.ratchet_share and self.per_kw is None:
            raise fault("a ratchet needs per_kw", "ratchet_share")
        return self

    def tariff(self) -> Tariff:
        rates, period_of, demands = [self.per_kwh], dict[tuple[int, ...], int](), []
        if self.per_kw is not None:
            demands.append(Charge([[Tier(self.per_kw)]], [[0] * WEEK_HOURS] * 12, is_ratcheted=True))
        for window in self.windows.values():
            hours = window.holds()
            if window.per_kwh is not None:
                period_of |= dict.fromkeys(hours, len(rates))
                rates.append(window.per_kwh)
            if window.per_kw is not None:
                demands.append(_within(hours, window.per_kw))
        return Tariff(
            energy=Charge.of([[Tier(rate)] for rate in rates], lambda *hour: period_of.get(hour, 0)),
            demands=demands,
            demand_minutes=self.demand_minutes,
            ratchet=Ratchet(self.ratchet_share, self.ratchet_months) if self.ratchet_share else Ratchet(),
            fixed=Recurring(self.per_month),
            minimums=[Recurring(self.minimum_per_month)],
            exports="net-billing",
        )


def _within(hours: set[tuple[int, int, int]], rate: float) -> Charge:
    return Charge.of([[Tier(0)], [Tier(rate)]], lambda *hour: int(hour in hours))
