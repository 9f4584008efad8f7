"""A site's months, one after another: its bills with and without the plant, and the heat and fuel beside them."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from math import fsum
from typing import NamedTuple

from dgmon.analysis.savings.billing import MeterHour, Stretch, UtilityAccount, UtilityBill
from dgmon.analysis.savings.flows import COOLING, HEAT, DayFlows, load_meter
from dgmon.analysis.savings.outages import CostlyStop, costly_stops
from dgmon.core.catalogue import FUEL_ENERGIES, FUELS, bare_name
from dgmon.core.periods import Period, periods
from dgmon.core.timezones import DAY_MS, HOUR_MS, Span, Zone, from_ms, midnight_ms
from dgmon.core.windows import HOLIDAY_WEEKDAY
from dgmon.hourly.accounts import Accounts
from dgmon.hourly.site.plan import Plan
from dgmon.hourly.site.prices import FuelPrice, Prices
from dgmon.hourly.site.schedule import Schedule
from dgmon.hourly.site.tariff import PlainRates

FlowsIn = Callable[[Span], Iterable[DayFlows]]
FUEL = "fuel"
_DAYS_A_MONTH = 365.25 / 12


def local_span(month: Period, zone: Zone) -> Span:
    """Utilities bill by the wall clock."""
    edges_ms = midnight_ms(month.first), midnight_ms(month.last) + DAY_MS
    return Span(*(zone.hour_start_ms(zone.first_instant_ms(wall_ms, "local")) for wall_ms in edges_ms))


class Valuation:
    """What one set of prices makes of a site's meters, and what it lacks."""

    def __init__(self, prices: Prices, plan: Plan) -> None:
        self._plan, self._accounts, self.prices = plan, Accounts(plan), prices
        #: By part, and then by hourly flow: the worth of one of its units.
        self.worth: dict[str, dict[str, Schedule[float]]] = {FUEL: {}, HEAT: {}, COOLING: {}}
        #: By part, why it has no value.
        self.lacks: dict[str, str] = {}
        if not load_meter(plan):
            rates = PlainRates(per_kwh=0) if prices.export_per_kwh is not None else None
            self.prices = prices.followed_by(Prices.model_construct(electricity=rates, exports="net-billing"))
        self._value_fuel()
        self._value_heat()

    @property
    def why_no_bill(self) -> str | None:
        if not self._plan.meters().supply_channels:
            return self._accounts.why_not("supply")
        if self.prices.tariff:
            return None
        if load_meter(self._plan):
            return "the site file gives no prices.electricity for this time"
        return "the site has neither a purchased_kwh nor a facility_kwh channel, nor prices.export_per_kwh"

    def _value_fuel(self) -> None:
        meters, prices = self._accounts.meters, self.prices
        is_free = prices.fuel is not None and not prices.fuel.price
        burns = not meters.burns_nothing and (meters.technologies or self._plan.site.about.fuels)
        if burns and not meters.fuel_channels and not is_free:
            self.lacks[FUEL] = f"{self._accounts.why_not('hhv')}. If its fuel is free, write prices.fuel: 0"
        for name in meters.fuel_channels:
            is_liquid, unit = bare_name(name) == "generator_fuel_gal", self._plan.outputs[name].unit
            if not (price := (is_liquid and prices.liquid_fuel) or prices.fuel):
                self.lacks[FUEL] = "the site file gives no prices.fuel. If the fuel is free, write 0"
            elif not price.price:
                continue
            elif not self._plan.has(name):
                self.lacks[FUEL] = self._plan.foreign[name]
            elif (per_mbtu := price.of("MBtu")) is not None:
                if btu := meters.fuels("hhv").get(name):
                    self.worth[FUEL][name] = Schedule(tuple(per_mbtu * own / 1000 for own in btu.values), btu.since_ms)
                else:
                    self.lacks[FUEL] = f"the fuel is priced by its energy, and {self._accounts.why_not('hhv')}"
            elif bare_name(name) not in FUELS:
                self._value_energy_by_volume(name, price)
            elif is_liquid and price is prices.fuel and len({*map(bare_name, meters.fuel_channels)}) > 1:
                self.lacks[FUEL] = "the plant burns a gas and a liquid, and the site file gives no prices.liquid_fuel"
            else:
                self.worth[FUEL][name] = Schedule((price.of(unit) or 0,))

    def _value_energy_by_volume(self, channel: str, price: FuelPrice) -> None:
        """The meter's energy is on the lower or the higher heating value, and so is its volume found."""
        unit, ending = ("gal", "_gal") if price.is_for_liquid else ("cf", "")
        key = FUEL_ENERGIES[bare_name(channel)] + ending
        if btu := self._plan.heating_values.get(key):
            per_mbtu = tuple(1000 * (price.of(unit) or 0) / own for own in btu.values)
            self.worth[FUEL][channel] = Schedule(per_mbtu, btu.since_ms)
        else:
            self.lacks[FUEL] = (
                f"the fuel is metered by energy and priced by volume, and the site file gives no fuel.{key}"
            )

    def _value_heat(self) -> None:
        known, displaced = self._accounts.known, self._plan.site.displaced
        if "useful_heat" in known and not self.prices.boiler_fuel:
            self.lacks[HEAT] = "the site file gives no prices.boiler_fuel"
        elif "useful_heat" in known and self.prices.boiler_fuel and (per_mbtu := self.prices.boiler_fuel.of("MBtu")):
            self.worth[HEAT][HEAT] = Schedule((per_mbtu / displaced.boiler_efficiency,))
        if "cooling" not in known:
            self.lacks |= {COOLING: self._accounts.why_not("cooling")} if "chiller_heat" in known else {}
        elif "useful_heat" in known and "chiller_heat" not in known:  # or the same heat would earn two credits
            self.lacks[COOLING] = self._accounts.why_not("chiller_heat")
        elif not load_meter(self._plan):
            self.lacks[COOLING] = "the site has no meter of its load, so no bill to add a chiller to"
        else:  # in kWh, which the tariff then prices
            self.worth[COOLING][COOLING] = Schedule((displaced.chiller_kw_per_ton,))


@dataclass
class Metered:
    """One billing period's hours, as the three bills see them, and what else they add up to."""

    with_plant: list[Stretch] = field(default_factory=list)
    without: list[Stretch] = field(default_factory=list)
    with_chiller: list[Stretch] = field(default_factory=list)
    """Without the plant, and with an electric chiller for its cooling. Empty if it does none."""
    amounts: dict[str, float] = field(default_factory=lambda: dict.fromkeys((FUEL, HEAT, COOLING), 0.0))
    counted_h: float = 0
    electric_h: float = 0
    """The time with good electricity data. That of `counted_h` has good fuel and heat too."""
    flows_with_gaps: set[str] = field(default_factory=set)
    minutes: int = 0


class MonthBills(NamedTuple):
    metered: Metered
    with_plant: UtilityBill
    without: UtilityBill
    cooling: float
    stops: list[CostlyStop]


class Books:
    def __init__(self, plan: Plan, flows_in: FlowsIn, held: Span | None) -> None:
        """`held` is the span of the site's data."""
        self.plan, self._flows_in, self.held = plan, flows_in, held
        self._holidays = set(plan.site.prices.holidays)
        self.valuations = Schedule(tuple(Valuation(own, plan) for own in plan.prices.values), plan.prices.since_ms)

    def is_over(self, month: Period) -> bool:
        """Whether the data reaches its end, but for the hour by which the two clocks can differ."""
        return self.held is not None and local_span(month, self.plan.zone).end_ms <= self.held.end_ms + HOUR_MS

    def valuations_in(self, span: Span) -> tuple[Valuation, ...]:
        return self.valuations.between(span.start_ms, span.end_ms)

    def months(self, first: Period, last: Period) -> Iterator[tuple[Period, MonthBills | None]]:
        """None for a month outside the data, or one that lacks a tariff for some of its time."""
        with_plant, without, with_chiller = UtilityAccount(), UtilityAccount(), UtilityAccount()
        for month in periods(self.first_that_bears_on(first).first, last.last, "month"):
            bills = None
            if metered := self.metered(local_span(month, self.plan.zone)):
                own, other = with_plant.bill(month, metered.with_plant), without.bill(month, metered.without)
                cooling = (
                    with_chiller.bill(month, metered.with_chiller).total - other.total if metered.with_chiller else 0
                )
                can_stop = month >= first and not self.plan.meters().burns_nothing
                stops = costly_stops(with_plant, month, metered.with_plant, own) if can_stop else []
                bills = MonthBills(metered, own, other, cooling, stops)
            if month >= first:
                yield month, bills

    def first_that_bears_on(self, month: Period) -> Period:
        """Banked kWh and a yearly minimum go back to the last true-up, and a ratchet further."""
        months_back = 0
        for prices in (valuation.prices for valuation in self.valuations.values):
            if tariff := prices.tariff:
                is_yearly = prices.export_rule == "net-metering" or any(own.per == "year" for own in tariff.minimums)
                in_year = (month.first.month - 1 - prices.true_up_month) % 12 if is_yearly else 0
                months_back = max(months_back, in_year + tariff.ratchet.months_back)
        return month.plus(-months_back)

    def metered(self, span: Span, electricity_only: bool = False) -> Metered | None:
        """A billing period of about a month. With `electricity_only`, an hour counts whatever its fuel and heat."""
        if not (self.held and span.within(self.held)) or any(own.why_no_bill for own in self.valuations_in(span)):
            return None
        zone, metered, days = self.plan.zone, Metered(), list(self._flows_in(span))
        whole_h = span.hours if span.hours >= 25 * 24 else _DAYS_A_MONTH * 24  # a short bill is prorated
        for month in periods(zone.day(span.start_ms - DAY_MS), zone.day(span.end_ms + DAY_MS), "month"):
            in_month = span.within(local_span(month, zone))
            for era, valuation in self.valuations.spans if in_month else ():
                if in_month and (part := era.within(in_month)) and (tariff := valuation.prices.tariff):
                    wall_ms = [at_ms + zone.offset_ms(at_ms, "local") for at_ms in (part.start_ms, part.end_ms)]
                    days_long = (wall_ms[1] - wall_ms[0]) / DAY_MS
                    stretch = Stretch(
                        valuation.prices, tariff, month.first.month - 1, days_long, part.hours / whole_h, []
                    )
                    self._add(metered, stretch, self._hours(days, part), {} if electricity_only else valuation.worth)
        return metered

    def _hours(self, days: Sequence[DayFlows], span: Span) -> Iterator[tuple[MeterHour, dict[str, float | None]]]:
        """Those with any good interval, each with its hourly flows."""
        for day in days:
            count = 60 // day.minutes
            for number, first in enumerate(range(0, len(day.grid_kw), count)):
                at_ms, grid_kw = day.start_ms + number * HOUR_MS, day.grid_kw[first : first + count]
                if span.holds(at_ms) and grid_kw.count(None) < count:
                    wall = from_ms(at_ms + self.plan.zone.offset_ms(at_ms, "local"))
                    weekday = HOLIDAY_WEEKDAY if wall.date() in self._holidays else wall.weekday()
                    hour = MeterHour(
                        at_ms, 24 * weekday + wall.hour, grid_kw, day.plant_kw[first : first + count], True
                    )
                    yield hour, {name: values[number] for name, values in day.hourly.items()}

    @staticmethod
    def _add(
        metered: Metered,
        stretch: Stretch,
        hours: Iterable[tuple[MeterHour, dict[str, float | None]]],
        worth: dict[str, dict[str, Schedule[float]]],
    ) -> None:
        """Output, fuel and heat count over the same time. Else a gap in the gas meter would look like a saving."""
        with_plant, without, with_chiller = [], [], []
        for hour, flows in hours:
            share = 1 - hour.grid_kw.count(None) / len(hour.grid_kw)
            gaps = {name for priced in worth.values() for name in priced if flows.get(name) is None}
            amounts = {
                part: fsum((flows.get(name) or 0) * rate.at(hour.start_ms) for name, rate in priced.items())
                for part, priced in worth.items()
            }
            metered.electric_h += share
            metered.flows_with_gaps |= gaps
            metered.minutes = 60 // len(hour.grid_kw)
            if not gaps:
                metered.counted_h += share
                for part, amount in amounts.items():
                    metered.amounts[part] += amount * share
            with_plant.append(hour := hour._replace(counts=not gaps))
            without.append(_without_plant(hour, 0))
            with_chiller += [_without_plant(hour, amounts[COOLING])] if worth.get(COOLING) else []
        metered.with_plant.append(stretch._replace(hours=with_plant))
        metered.without.append(stretch._replace(hours=without))
        metered.with_chiller += [stretch._replace(hours=with_chiller)] if worth.get(COOLING) else []


def _without_plant(hour: MeterHour, chiller_kw: float) -> MeterHour:
    both = zip(hour.grid_kw, hour.plant_kw, strict=True)
    grid_kw = [None if grid is None else grid + (plant or 0) + chiller_kw for grid, plant in both]
    return hour._replace(grid_kw=grid_kw, plant_kw=[0.0] * len(grid_kw))
