"""The site file's model. Names that refer to each other are checked in `plan`."""

from datetime import date
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, field_validator, model_validator

from dgmon.core import limits
from dgmon.core.catalogue import PLAUSIBLE_PCT, Hourly
from dgmon.core.errors import nearest, quoted
from dgmon.core.time_parsing import FIRST_YEAR, LAST_YEAR, TimeText
from dgmon.core.timezones import Span, Zone, zone_named, zone_names
from dgmon.core.unit_systems import SystemName, UnitSystem
from dgmon.core.units import M3_PER_NM3
from dgmon.hourly.site.about import FUEL_FREE, About, Contact, Instrument, PrimeMover
from dgmon.hourly.site.baseline import Baseline
from dgmon.hourly.site.expected import Expected
from dgmon.hourly.site.fields import (
    AS_SHARE,
    AS_TEXT,
    Formula,
    NotNegative,
    Number,
    Positive,
    Prose,
    Section,
    SectionWithUnits,
    Text,
    fault,
    metric_for,
)
from dgmon.hourly.site.prices import Prices, SitePrices
from dgmon.hourly.site.sections import (
    AlarmSettings,
    CommissioningSettings,
    Displaced,
    EmissionsTest,
    GridFactors,
    Incentive,
    Solar,
    Wind,
)
from dgmon.hourly.site.sources import Column, Columns, Name, Scale, Source

SITE_ID_PATTERN = r"^[a-z0-9][a-z0-9-]{0,62}$"
_LOWEST_HEATING_VALUE_BTU = 3  # below any fuel's Btu per cubic foot, and above propane's MBtu
#: What fuels have in Btu. At a metric site, a heating value outside this was typed in kWh, MJ or kJ.
_USUAL_BTU = {"lhv": (150, 3_500), "hhv": (150, 3_500), "lhv_gal": (50_000, 200_000), "hhv_gal": (50_000, 200_000)}


def _ordered(bounds: tuple[float, float]) -> tuple[float, float]:
    if bounds[0] > bounds[1]:
        raise fault(f"the low bound {bounds[0]:g} is above the high bound {bounds[1]:g}")
    return bounds


def _pair(bounds: Any) -> Any:
    if not isinstance(bounds, list | tuple) or len(bounds) != 2 or None in bounds:
        raise fault("expected two numbers, low and high, with no thousands separators: [0, 1200]")
    return bounds


def _in_btu(value: float) -> float:
    if value < _LOWEST_HEATING_VALUE_BTU:
        raise fault(f"a heating value is in Btu, not thousands of them: {value:g} MBtu is {value * 1000:g}")
    return value


def _in_kwh(most: float) -> AfterValidator:
    def check(value: float) -> float:
        if value > most:
            raise fault(f"this heating value is in kWh. If {value:g} is in MJ, give {value / 3.6:.4g}.")
        return value

    return AfterValidator(check)


Range = Annotated[tuple[Number, Number], BeforeValidator(_pair), AfterValidator(_ordered)]
HeatingValue = Annotated[Positive, AfterValidator(_in_btu)]
GasKwh = Annotated[Number, Field(ge=0.1), _in_kwh(30)]  # propane has 28 kWh, and natural gas 31 MJ or more
LiquidKwh = Annotated[Number, Field(ge=0.1), _in_kwh(15)]


class Fuel(SectionWithUnits):
    lhv: HeatingValue | None = None
    """Lower heating value, in Btu per cubic foot. Efficiencies need it."""
    hhv: HeatingValue | None = None
    """Higher heating value, in Btu per cubic foot."""
    lhv_gal: HeatingValue | None = None
    """Lower heating value of a liquid fuel, in Btu per gallon."""
    hhv_gal: HeatingValue | None = None
    """Higher heating value of a liquid fuel, in Btu per gallon."""
    lhv_kwh_per_m3: GasKwh | None = metric_for("lhv", "Btu/cf")
    """For each cubic metre as dgmon reports it: as it was metered, and taken to be at 15.6 °C."""
    hhv_kwh_per_m3: GasKwh | None = metric_for("hhv", "Btu/cf")
    lhv_kwh_per_nm3: GasKwh | None = metric_for("lhv", "Btu/cf", M3_PER_NM3)
    """For each normal cubic metre, at 0 °C."""
    hhv_kwh_per_nm3: GasKwh | None = metric_for("hhv", "Btu/cf", M3_PER_NM3)
    lhv_kwh_per_l: LiquidKwh | None = metric_for("lhv_gal", "Btu/gal")
    hhv_kwh_per_l: LiquidKwh | None = metric_for("hhv_gal", "Btu/gal")

    @model_validator(mode="after")
    def _higher_is_higher(self) -> Self:
        for key, lower, higher in (("hhv", self.lhv, self.hhv), ("hhv_gal", self.lhv_gal, self.hhv_gal)):
            if lower and higher and higher < lower:
                raise fault("the higher heating value is below the lower one", self.typed_as(key))
        return self


class Quality(Section):
    policy: Literal["strict", "threshold"] = "strict"
    """`strict` wants a value in every interval of an hour; `threshold` wants `share` of them to be good."""
    share: Annotated[float, Field(gt=0, le=1), AS_SHARE] = 0.75

    @model_validator(mode="after")
    def _share_needs_threshold(self) -> Self:
        if self.policy == "strict" and "share" in self.model_fields_set:
            raise fault("share needs policy: threshold", "share")
        return self


class EfficiencyLimits(Section):
    """An hourly efficiency outside its limits is level 1. A site may only narrow them."""

    electrical_efficiency_pct: Range = PLAUSIBLE_PCT["electrical_efficiency_pct"]
    chp_efficiency_pct: Range = PLAUSIBLE_PCT["chp_efficiency_pct"]

    @model_validator(mode="after")
    def _only_narrower(self) -> Self:
        for name, (low, high) in PLAUSIBLE_PCT.items():
            if getattr(self, name)[0] < low or getattr(self, name)[1] > high:
                raise fault(f"must lie within {low:g} to {high:g}", name)
        return self


class Channel(Section):
    value: Formula
    """The value in one interval, from points, other channels and `hours`."""
    range: Range | None = None
    """Lowest and highest plausible value in one interval. Outside it a value is level 1."""
    unit: Annotated[Text, Field(max_length=40)] | None = None
    """Needed unless the channel is a standard one."""
    hourly: Hourly | None = None
    """How intervals become an hour. Needed unless the channel is a standard one."""
    description: Prose | None = None
    """What it measures, and where, for the data sheet."""


class Unit(PrimeMover):
    """An engine, an array, a turbine or a battery."""

    since: TimeText | None = None
    """When it went into service. In standard time, unless it has an offset."""
    until: TimeText | None = None
    """When it was retired. This time itself is out of service."""
    capacity_kwh: Annotated[Positive, Field(le=1e8)] | None = None
    """What one battery can give from full."""
    metering: Literal["net", "gross"] | None = None
    """By default the site's."""
    parasitic_kw: NotNegative | None = None
    """Its own consumption while it runs. Its parasitic_kwh channel goes before this."""
    channels: dict[Name, Channel] = Field(default={}, max_length=limits.CHANNELS)
    """Elsewhere they are named as in engine_1.generator_kwh."""
    expected: Expected | None = None

    @model_validator(mode="after")
    def _keys_fit_technology(self) -> Self:
        if self.capacity_kwh and self.technology != "battery":
            raise fault("only a battery has a capacity. Give a generator's size as rated_kw.", "capacity_kwh")
        for key in ("metering", "parasitic_kw") if self.technology == "battery" else ():
            if getattr(self, key) is not None:
                raise fault("a battery's own load is among its losses. Remove this key.", key)
        return self


class Stale(Section):
    first: Column
    last: Column
    share: Annotated[float, Field(ge=0, lt=1), AS_SHARE]
    """The check fires when more than this share of the columns repeat the interval before."""


class Check(Section):
    name: Annotated[Text, Field(max_length=120)]
    """Shown as the reason for the values that the check flags."""
    flag: Annotated[list[str], Field(min_length=1)]
    """The channels that drop in level."""
    when: Formula | None = None
    """Fires where this is true."""
    stale: Stale | None = None
    """Fires where a block of the file's columns is frozen."""
    unless: Formula | None = None
    """Keeps the check from firing, for an engine at rest."""
    level: Literal[1, 2] | None = None
    """By default 2 for `when`, and 1 for `stale`."""
    per: Literal["interval", "hour"] = "interval"

    @model_validator(mode="after")
    def _one_kind(self) -> Self:
        if (self.when is None) == (self.stale is None):
            raise fault("a check needs either when or stale, and not both")
        if self.stale and self.per == "hour":
            raise fault("a stale check compares intervals, so it cannot be per: hour", "per")
        return self

    @property
    def drops_to(self) -> int:
        return self.level or (1 if self.stale else 2)


class PointChange(Section):
    column: Columns | None = None
    scale: Scale | None = None
    """For a counter this means a new meter: no difference is taken across the change."""


class ChannelChange(Section):
    value: Formula
    """It may name another source's points, with another interval."""
    range: Range | None = None
    """For one interval of the new formula. By default the range before holds on."""


class ClockError(Section):
    """How wrong a logger's clock is. With neither key, it is right again."""

    fast_minutes: Annotated[Number, Field(ge=-1440, le=1440)] = 0
    """How much later than the true time its stamps are at `since`. Negative for a slow clock."""
    gains_minutes_a_day: Annotated[Number, Field(ge=-60, le=60)] = 0
    """What it adds to that each day. Negative for a clock that loses."""


class Change(Section):
    since: TimeText
    """In standard time, unless it has an offset. What is given here holds for the intervals from then on."""
    note: Text | None = None
    fuel: Fuel = Field(default_factory=Fuel)
    constants: dict[str, Number] = {}
    points: dict[str, PointChange] = {}
    channels: dict[str, ChannelChange] = {}
    ranges: dict[str, Range] = {}
    clocks: dict[str, ClockError] = {}
    """By source. `since` is then by the logger's own clock."""
    prices: Prices | None = None
    displaced: GridFactors | None = None


class Site(Section):
    """A dgmon site file."""

    id: Annotated[str, Field(pattern=SITE_ID_PATTERN), AS_TEXT]
    """Up to 63 lower-case letters, digits and hyphens."""
    name: Text
    timezone: Text
    """The IANA name of the site's zone. Results are in its standard time."""
    stage: Literal["production", "staging"] = "production"
    """A staging site is hidden from everyone without its token."""
    private: bool = False
    """Hides the site from everyone without its token."""
    metering: Literal["net", "gross"] = "net"
    """`gross` where generator_kwh is measured before parasitic loads."""
    parasitic_kw: NotNegative | None = None
    """The plant's own consumption while a unit that burns fuel runs, measured once.
    A parasitic_kwh channel goes before it."""
    synthetic: bool = False
    """The data is made up. The API says so with every answer about the site."""
    unit_system: SystemName = "us"
    """What people see of the site. Programs get US units unless they ask."""
    currency: Annotated[str, Field(pattern="^[A-Z]{3}$")] = "USD"
    """The ISO code of all its money, also under the names that end in `_usd`."""
    fuel: Fuel = Field(default_factory=Fuel)
    quality: Quality = Field(default_factory=Quality)
    efficiency_limits: EfficiencyLimits = Field(default_factory=EfficiencyLimits)
    estimate_days: Annotated[NotNegative, Field(le=92)] = 14
    """The longest gap that totals fill with an estimate. With 0 they estimate nothing."""
    estimate_method: Literal["best", "line", "like-days", "curve"] = "best"
    """`best` tries the methods near each gap. Name one where a programme prescribes it."""
    sources: Annotated[dict[Text, Source], Field(min_length=1, max_length=200)]
    """One entry for each kind of file."""
    equipment: dict[Name, Unit] = Field(default={}, max_length=limits.EQUIPMENT)
    """The plant's units, each with its own channels. The site's channel of the same name is their sum."""
    channels: dict[Name, Channel] = Field(default={}, max_length=limits.CHANNELS)
    """What belongs to the whole site."""
    checks: list[Check] = Field(default=[], max_length=500)
    constants: dict[Name, Number] = Field(default={}, max_length=200)
    """Named numbers for formulas, such as a heat transfer fluid's density."""
    changes: list[Change] = Field(default=[], max_length=240)
    """Settings that apply from a date."""
    incentive: Incentive = Field(default_factory=Incentive)
    displaced: Displaced = Field(default_factory=Displaced)
    prices: SitePrices = Field(default_factory=SitePrices)
    expected: Expected | None = None
    baseline: Baseline | None = None
    solar: Solar = Field(default_factory=Solar)
    wind: Wind = Field(default_factory=Wind)
    commissioning: CommissioningSettings = Field(default_factory=CommissioningSettings)
    alarms: AlarmSettings = Field(default_factory=AlarmSettings)
    emissions_tests: list[EmissionsTest] = Field(default=[], max_length=200)
    about: About = Field(default_factory=About)
    instruments: list[Instrument] = Field(default=[], max_length=200)
    contacts: list[Contact] = Field(default=[], max_length=50)

    @model_validator(mode="before")
    @classmethod
    def _without_empty_sections(cls, data: Any) -> Any:
        """Ignores a section whose entries are all commented out. Any other key with no value is an error."""
        if not isinstance(data, dict):
            return data
        sections = {
            key for key, field in cls.model_fields.items() if field.default_factory or field.default in ([], {})
        }
        return {key: value for key, value in data.items() if value is not None or key not in sections}

    @model_validator(mode="after")
    def _has_channels(self) -> Self:
        of_units = sum(len(unit.channels) for unit in self.equipment.values())
        if not self.channels and not of_units:
            raise fault("this is required, unless the units under equipment have channels", "channels")
        if of_units > limits.EQUIPMENT_CHANNELS:
            raise fault(
                f"the units may have {limits.EQUIPMENT_CHANNELS:,} channels in all, not {of_units:,}", "equipment"
            )
        return self

    @model_validator(mode="after")
    def _btu_are_meant(self) -> Self:
        dated = {("changes", number, "fuel"): change.fuel for number, change in enumerate(self.changes)}
        for place, fuel in [(("fuel",), self.fuel), *dated.items()] if self.units.is_metric else ():
            for key, (low, high) in _USUAL_BTU.items():
                if (value := getattr(fuel, key)) and fuel.typed_as(key) == key and not low <= value <= high:
                    metric_key = next(name for name, mark in fuel.metric_keys().items() if mark.in_place_of == key)
                    message = f"{key} is in Btu at a metric site too, and {value:g} is not. Give {metric_key} instead"
                    raise fault(f"{message}: 3.6 MJ are 1 kWh.", *place, key)
        return self

    @field_validator("timezone")
    @classmethod
    def _known_zone(cls, name: str) -> str:
        if name not in zone_names():
            is_offset = any(character.isdigit() for character in name)
            hint = ("" if is_offset else nearest(name, zone_names())) or " Use an IANA name such as America/New_York."
            raise fault(f"no time zone {quoted(name)}.{hint}")
        return name

    @property
    def zone(self) -> Zone:
        return zone_named(self.timezone)

    @property
    def units(self) -> UnitSystem:
        """What its people see."""
        return UnitSystem(self.unit_system, self.currency)

    @property
    def monitored(self) -> Span:
        """From about.start_date through end_date, as far as they are given."""
        earliest, latest = date(FIRST_YEAR - 1, 1, 1), date(LAST_YEAR + 1, 12, 31)
        days = self.about.start_date or earliest, self.about.end_date or latest
        return self.zone.days_span(*(min(max(day, earliest), latest) for day in days))

    @property
    def technologies(self) -> set[str]:
        """Of all the units that the plant has, or had."""
        return {mover.technology for mover in (*self.about.prime_movers, *self.equipment.values())}

    @property
    def burns_nothing(self) -> bool:
        generators = self.technologies - {"battery"}
        return bool(generators) and generators <= FUEL_FREE

    def recipients(self, of: Literal["reports", "alarms"]) -> list[str]:
        addresses = (contact.email for contact in self.contacts if contact.email and of in contact.receives)
        return list({address.casefold(): address for address in addresses}.values())

    @property
    def is_public(self) -> bool:
        return self.stage == "production" and not self.private


def calibration_months(site: Site, instrument: Instrument) -> int:
    """How long a calibration of the instrument lasts."""
    return instrument.calibration_months or site.alarms.calibration_months
