"""An electricity bill from a meter's intervals: energy, demand, fixed and minimum charges, and exports."""

from collections.abc import Sequence
from math import fsum
from typing import NamedTuple

from dgmon.core.periods import Period
from dgmon.core.timezones import MINUTE_MS
from dgmon.hourly.site.prices import Prices
from dgmon.hourly.site.tariff import WEEK_HOURS, Ratchet, Recurring, Tariff, Tier


class MeterHour(NamedTuple):
    start_ms: int
    week_hour: int
    grid_kw: Sequence[float | None]
    """In each interval: bought, less exported. None in a gap."""
    plant_kw: Sequence[float | None]
    counts: bool
    """Whether its energy is billed. Its demand counts in any case."""


class Stretch(NamedTuple):
    """A part of a billing period with one calendar month and one set of prices."""

    prices: Prices
    tariff: Tariff
    month: int
    """January is 0."""
    days: float
    share: float
    """Of a month's charges and tiers."""
    hours: Sequence[MeterHour]


class Peak(NamedTuple):
    kw: float = 0
    at_ms: int = 0


class DemandCharge(NamedTuple):
    amount: float
    peak: Peak


class UtilityBill(NamedTuple):
    energy: float
    """Less what exports earn."""
    demands: list[DemandCharge]
    fixed: float
    """With what a minimum charge adds."""
    net_kwh: float
    exported_kwh: float
    peak_kw: float
    billing_kw: float
    """The peak, or more under a ratchet."""
    credit_kwh: float
    """What net metering has banked at the period's end, before any true-up."""
    true_up: float
    """What that pays, in `energy`."""

    @property
    def demand(self) -> float:
        return fsum(charge.amount for charge in self.demands)

    @property
    def total(self) -> float:
        return self.energy + self.demand + self.fixed


class UtilityAccount:
    """Bills one period after another, and keeps what they pass on: peaks, banked kWh, and the year's charges."""

    def __init__(self) -> None:
        self._peaks: list[tuple[Period, list[Peak]]] = []
        # Spread over the hours of the week in which they were earned, so that they outlast a change of season.
        self._credit_kwh = [0.0] * WEEK_HOURS
        self._year_totals: list[float] = []

    def bill(self, month: Period, stretches: Sequence[Stretch]) -> UtilityBill:
        """`month` is the one that most of the period lies in."""
        peaks, last = _peaks(stretches), stretches[-1]
        billing_kw = self._billing_kw(month, peaks, range(WEEK_HOURS), last.tariff.ratchet)
        demands = self._demands(month, stretches, peaks)
        flows = [_bought_and_sold_kwh(stretch) for stretch in stretches]
        energy = fsum(self._energy(stretch, *flow, billing_kw) for stretch, flow in zip(stretches, flows, strict=True))
        fixed = fsum(_over(stretch, stretch.tariff.fixed) for stretch in stretches)
        total = energy + fixed + fsum(charge.amount for charge in demands)
        credit_kwh, is_true_up = fsum(self._credit_kwh), month.first.month == last.prices.true_up_month
        fixed += self._up_to_minimum(total, stretches, is_true_up)
        true_up = credit_kwh * (last.prices.export_per_kwh or 0) if is_true_up else 0
        if is_true_up:
            self._credit_kwh, self._year_totals = [0.0] * WEEK_HOURS, []
        self._peaks.append((month, peaks))
        bought_kwh, sold_kwh = (fsum(map(fsum, way)) for way in zip(*flows, strict=True))
        return UtilityBill(
            energy - true_up,
            demands,
            fixed,
            bought_kwh - sold_kwh,
            sold_kwh,
            max(peaks).kw,
            billing_kw,
            credit_kwh,
            true_up,
        )

    def demands_if(self, month: Period, stretches: Sequence[Stretch]) -> list[DemandCharge]:
        """What other intervals would have been charged in that month. It books nothing."""
        return self._demands(month, stretches, _peaks(stretches))

    def _demands(self, month: Period, stretches: Sequence[Stretch], peaks: list[Peak]) -> list[DemandCharge]:
        """Where prices change, each set is charged on the whole period's peaks, for its share of the days."""
        charges = []
        for stretch in stretches:
            for charge in stretch.tariff.demands:
                ratchet = stretch.tariff.ratchet if charge.is_ratcheted else Ratchet()
                for period, hours in charge.hours_by_period(stretch.month).items():
                    tiers = charge.tiers[period]
                    amount = _tiered(self._billing_kw(month, peaks, hours, ratchet), [(t.up_to, t.rate) for t in tiers])
                    charges.append(DemandCharge(stretch.share * amount, max(peaks[hour] for hour in hours)))
        return charges

    def _billing_kw(self, month: Period, peaks: list[Peak], hours: Sequence[int], ratchet: Ratchet) -> float:
        first = month.plus(-ratchet.months_back)
        before = [own for at, own in self._peaks if first <= at < month and at.first.month - 1 in ratchet.of_months]
        floor_kw = ratchet.share * max((own[hour].kw for own in before for hour in hours), default=0)
        return max(floor_kw, *(peaks[hour].kw for hour in hours))

    def _energy(self, stretch: Stretch, bought_kwh: list[float], sold_kwh: list[float], billing_kw: float) -> float:
        """Tiers are filled by all periods together, and each period has its share of each tier."""
        if not (charge := stretch.tariff.energy):
            return 0
        bought, sold = {}, {}
        for period, hours in charge.hours_by_period(stretch.month).items():
            bought[period], sold[period] = (fsum(kwh[hour] for hour in hours) for kwh in (bought_kwh, sold_kwh))
            if stretch.prices.export_rule == "net-metering":
                bought[period], sold[period] = self._netted(bought[period] - sold[period], hours), 0

        def up_to_kwh(tier: Tier) -> float:
            return (
                tier.up_to * (stretch.days if tier.is_daily else stretch.share) * (billing_kw if tier.is_per_kw else 1)
            )

        def sell_rate(tier: Tier) -> float:
            given = stretch.prices.export_per_kwh
            return (tier.sell_rate or 0) if given is None else given

        all_bought, all_sold = fsum(bought.values()), fsum(sold.values())
        amount = all_bought * stretch.tariff.fuel_adjustments[stretch.month]
        for period in bought:
            tiers = charge.tiers[period]
            if bought[period]:
                amount += bought[period] / all_bought * _tiered(all_bought, [(up_to_kwh(t), t.rate) for t in tiers])
            if sold[period]:
                amount -= sold[period] / all_sold * _tiered(all_sold, [(up_to_kwh(t), sell_rate(t)) for t in tiers])
        return amount

    def _netted(self, net_kwh: float, hours: list[int]) -> float:
        """What is left to pay for in one time-of-use period. Any surplus is banked."""
        net_kwh -= fsum(self._credit_kwh[hour] for hour in hours)
        for hour in hours:
            self._credit_kwh[hour] = max(-net_kwh, 0) / len(hours)
        return max(net_kwh, 0)

    def _up_to_minimum(self, total: float, stretches: Sequence[Stretch], is_true_up: bool) -> float:
        """What minimum charges add. A credit for exports is still paid, and a yearly one is for the months billed."""

        def minimum(per_year: bool) -> float:
            return fsum(_minimum_over(stretch, per_year) for stretch in stretches)

        added = max(minimum(per_year=False) - max(total, 0), 0)
        self._year_totals.append(total + added)
        if is_true_up:
            added += max(minimum(per_year=True) * len(self._year_totals) - max(fsum(self._year_totals), 0), 0)
        return added


def _over(stretch: Stretch, recurring: Recurring) -> float:
    return recurring.amount * {"day": stretch.days, "month": stretch.share, "year": stretch.share / 12}[recurring.per]


def _minimum_over(stretch: Stretch, per_year: bool) -> float:
    alike = (minimum for minimum in stretch.tariff.minimums if (minimum.per == "year") == per_year)
    return max((_over(stretch, minimum) for minimum in alike), default=0)


def _tiered(quantity: float, tiers: Sequence[tuple[float, float]]) -> float:
    """Each tier is its upper end and its rate. The last has no end, whatever the record says."""
    amount, reached = 0.0, 0.0
    for up_to, rate in tiers[:-1]:
        amount += rate * (min(quantity, up_to) - reached)
        reached = min(quantity, up_to)
    return amount + tiers[-1][1] * (quantity - reached)


def _through_meter_kw(hour: MeterHour, prices: Prices) -> Sequence[float | None]:
    """Under buy-all, sell-all, the plant has a meter of its own, and the site's sees the whole load."""
    if prices.export_rule != "buy-all-sell-all":
        return hour.grid_kw
    both = zip(hour.grid_kw, hour.plant_kw, strict=True)
    return [None if grid is None else grid + max(plant or 0, 0) for grid, plant in both]


def _bought_and_sold_kwh(stretch: Stretch) -> tuple[list[float], list[float]]:
    """By the hour of the week."""
    bought_kwh, sold_kwh, rule = [0.0] * WEEK_HOURS, [0.0] * WEEK_HOURS, stretch.prices.export_rule
    for hour in (hour for hour in stretch.hours if hour.counts):
        known_kw, intervals = list(filter(None, _through_meter_kw(hour, stretch.prices))), len(hour.grid_kw)
        bought = max(sum(known_kw), 0) if rule == "net-billing-hourly" else sum(kw for kw in known_kw if kw > 0)
        bought_kwh[hour.week_hour] += bought / intervals
        sold_kwh[hour.week_hour] += (bought - sum(filter(None, hour.grid_kw))) / intervals
    return bought_kwh, sold_kwh


def _peaks(stretches: Sequence[Stretch]) -> list[Peak]:
    """By the hour of the week. Demand is the mean over fixed windows, and one with a gap in it does not count."""
    peaks = [Peak()] * WEEK_HOURS
    for stretch in stretches:
        for hour in stretch.hours:
            powers_kw = _through_meter_kw(hour, stretch.prices)
            minutes = 60 // len(powers_kw)
            count = 1 if stretch.tariff.demand_minutes % minutes else stretch.tariff.demand_minutes // minutes
            for first in range(0, len(powers_kw), count):
                window = powers_kw[first : first + count]
                if None not in window and (kw := sum(filter(None, window)) / count) > peaks[hour.week_hour].kw:
                    peaks[hour.week_hour] = Peak(kw, hour.start_ms + first * minutes * MINUTE_MS)
    return peaks
