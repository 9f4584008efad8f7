"""What describes a site: appendix B and section 2.1 of the ASERTTI long-term monitoring protocol."""

import re
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from dgmon.core import limits
from dgmon.core.errors import quoted
from dgmon.hourly.site.fields import (
    Count,
    Date,
    NotNegative,
    Number,
    Positive,
    Prose,
    Section,
    SectionWithUnits,
    Text,
    fault,
    metric_for,
    or_code,
)

CODES = {
    "technology": {"ICE": "internal-combustion-engine", "MT": "microturbine", "GT": "gas-turbine"},
    "generator": {"INV": "inverter", "SG": "synchronous", "IG": "induction"},
    "fuel": {"NG": "natural-gas", "BG": "biogas", "P": "propane", "D": "diesel", "BD": "biodiesel", "O": "other"},
    "enclosure": {"I": "indoor", "DS": "dedicated-shelter", "O": "outdoor"},
    "application": {"E": "electric-power-only", "C": "combined-heat-and-power"},
    "stand_alone": {
        "N": "no",
        "YS": "seamless-transfer",
        "YM": "manual-transfer",
        "YAL": "auto-transfer-within-10s",
        "YAM": "auto-transfer-over-10s",
    },
    "integration": {"F": "factory-integrated", "C": "customer-assembled"},
    "controller": {"M": "manufacturer-integrated", "OTS": "third-party-off-the-shelf", "CUST": "third-party-custom"},
    "heat_recovery": {
        "DHW": "domestic-hot-water",
        "CD": "cooling-dehumidification",
        "PH": "process-heat",
        "CAP": "combustion-air-preheat",
        "O": "other",
    },
    "test_type": {"LT": "lab", "FT": "field", "LTM": "long-term", "CS": "case-study"},
    "power_use": {
        "BL": "base-load",
        "PS": "peak-shaving",
        "BU": "backup",
        "VAR": "var-support",
        "N": "none",
        "O": "other",
    },
    "heat_use": {
        "SHC": "space-heat-cooling",
        "PHC": "process-heat-cooling",
        "DHW": "domestic-hot-water",
        "R": "refrigeration",
        "N": "none",
        "O": "other",
    },
}

# fmt: off
Facility = Annotated[Literal[
    "agriculture", "commercial-hotel", "commercial-ice-arena", "commercial-office-high-rise",
    "commercial-office-low-rise", "commercial-refrigerated-warehouse", "commercial-restaurant",
    "commercial-retail-store", "commercial-supermarket", "commercial-theater", "commercial-other",
    "industrial-food-processing", "industrial-plastics-processing", "industrial-wood-wood-products",
    "industrial-other", "institutional-hospital-healthcare", "institutional-school-university",
    "institutional-nursing-home", "institutional-other", "residential-multifamily-single-building",
    "residential-multifamily-multibuilding", "residential-single-family", "testing-laboratory", "water-utility",
    "other-utility", "other",
], or_code({})]
Technology = Annotated[Literal[
    "internal-combustion-engine", "microturbine", "gas-turbine", "solar-pv", "wind", "fuel-cell", "steam-turbine",
    "battery", "other",
], or_code(CODES["technology"])]
Generator = Annotated[Literal["inverter", "synchronous", "induction"], or_code(CODES["generator"])]
FuelKind = Annotated[Literal[
    "natural-gas", "biogas", "propane", "diesel", "biodiesel", "other",
], or_code(CODES["fuel"])]
Enclosure = Annotated[Literal["indoor", "dedicated-shelter", "outdoor"], or_code(CODES["enclosure"])]
Application = Annotated[Literal["electric-power-only", "combined-heat-and-power"], or_code(CODES["application"])]
StandAlone = Annotated[Literal[
    "no", "seamless-transfer", "manual-transfer", "auto-transfer-within-10s", "auto-transfer-over-10s",
], or_code(CODES["stand_alone"])]
Integration = Annotated[Literal["factory-integrated", "customer-assembled"], or_code(CODES["integration"])]
Controller = Annotated[Literal[
    "manufacturer-integrated", "third-party-off-the-shelf", "third-party-custom",
], or_code(CODES["controller"])]
HeatRecoveryKind = Annotated[Literal[
    "domestic-hot-water", "cooling-dehumidification", "process-heat", "combustion-air-preheat", "other",
], or_code(CODES["heat_recovery"])]
TestType = Annotated[Literal["lab", "field", "long-term", "case-study"], or_code(CODES["test_type"])]
PowerUse = Annotated[Literal[
    "base-load", "peak-shaving", "backup", "var-support", "none", "other",
], or_code(CODES["power_use"])]
HeatUse = Annotated[Literal[
    "space-heat-cooling", "process-heat-cooling", "domestic-hot-water", "refrigeration", "none", "other",
], or_code(CODES["heat_use"])]
# fmt: on
#: The generators that the weather drives.
FUEL_FREE = {"solar-pv", "wind"}


def _email(address: str) -> str:
    if not re.fullmatch(r"[\w.!#$%&'*+/=?^`{|}~-]+@[\w-]+(\.[\w-]+)+", address):
        raise fault(f"{quoted(address)} is no email address")
    return address


Email = Annotated[Text, Field(max_length=254), AfterValidator(_email)]


def _web_address(url: str) -> str:
    if not re.fullmatch(r"https?://[^\s<>\"]+", url):
        raise fault(f"{quoted(url)} is no http or https address")
    return url


class PrimeMover(Section):
    technology: Technology
    manufacturer: Text | None = None
    model: Text | None = None
    generator: Generator | None = None
    rated_kw: Annotated[Positive, Field(le=1e7)] | None = None
    """Of one unit."""
    count: Annotated[Count, Field(le=1_000_000)] = 1


class HeatRecoveryUnit(SectionWithUnits):
    application: HeatRecoveryKind
    manufacturer: Text | None = None
    model: Text | None = None
    rated_btu_per_h: Annotated[Positive, Field(le=1e12)] | None = None
    """Of one unit."""
    rated_heat_kw: Annotated[Positive, Field(le=1e8)] | None = metric_for("rated_btu_per_h", "Btu/h")
    count: Annotated[Count, Field(le=1_000_000)] = 1


class About(SectionWithUnits):
    description: Prose | None = None
    organization: Text | None = None
    city: Text | None = None
    county: Text | None = None
    state: Text | None = None
    utility: Text | None = None
    """The electric utility that serves it."""
    programme: Text | None = None
    """The incentive or research programme that it is monitored for."""
    latitude: Annotated[Number, Field(ge=-90, le=90)] | None = None
    """In degrees north."""
    longitude: Annotated[Number, Field(ge=-180, le=180)] | None = None
    """In degrees east, so negative in the Americas."""
    facility: Facility | None = None
    altitude_ft: Annotated[Number, Field(ge=-1_500, le=30_000)] | None = None
    altitude_m: Annotated[Number, Field(ge=-450, le=9_000)] | None = metric_for("altitude_ft", "ft")
    enclosure: Enclosure | None = None
    application: Application | None = None
    stand_alone: StandAlone | None = None
    rated_kw: Positive | None = None
    """Of the whole system. By default, the sum over the prime movers, without batteries beside a generator."""
    nominal_voltage_v: Positive | None = None
    heat_recovery_btu_per_h: NotNegative | None = None
    """Of the whole system. By default, the sum over the heat recovery units."""
    heat_recovery_kw: NotNegative | None = metric_for("heat_recovery_btu_per_h", "Btu/h")
    cooling_capacity_tons: NotNegative | None = None
    cooling_capacity_kw: NotNegative | None = metric_for("cooling_capacity_tons", "tons of cooling")
    integration: Integration | None = None
    controller: Controller | None = None
    installer: Text | None = None
    prime_movers: list[PrimeMover] = Field(default=[], max_length=limits.EQUIPMENT)
    """Left out where the site file has `equipment`, from which they follow."""
    heat_recovery: list[HeatRecoveryUnit] = Field(default=[], max_length=50)
    heat_recovery_medium: Text | None = None
    """Hot water, steam and so on."""
    excess_heat: Text | None = None
    """What becomes of the heat that is not used."""
    data_logger: Text | None = None
    collection_method: Text | None = None
    """How the logger's files get here, and how often."""
    url: Annotated[Text, AfterValidator(_web_address)] | None = None
    test_type: TestType | None = None
    start_date: Date | None = None
    end_date: Date | None = None
    """When monitoring ended."""
    fuels: list[FuelKind] = Field(default=[], max_length=10)
    primary_power_use: PowerUse | None = None
    secondary_power_use: PowerUse | None = None
    primary_heat_use: HeatUse | None = None
    secondary_heat_use: HeatUse | None = None
    nox_data: bool | None = None
    co_data: bool | None = None
    savings_12_months_usd: Number | None = None
    system_cost_usd: NotNegative | None = None

    @model_validator(mode="after")
    def _ends_after_start(self) -> Self:
        if self.start_date and self.end_date and self.end_date < self.start_date:
            raise fault("monitoring ends before it starts", "end_date")
        return self

    @model_validator(mode="after")
    def _place_is_whole(self) -> Self:
        if (self.latitude is None) != (self.longitude is None):
            raise fault(
                "a place needs both latitude and longitude", "longitude" if self.latitude is None else "latitude"
            )
        return self

    @property
    def place(self) -> tuple[float, float] | None:
        """The latitude and the longitude, if they are given."""
        return None if self.latitude is None or self.longitude is None else (self.latitude, self.longitude)

    @property
    def total_rated_kw(self) -> float | None:
        # A battery generates nothing, so beside a generator its rating would only spoil the capacity factor.
        units = [unit for unit in self.prime_movers if unit.technology != "battery"] or self.prime_movers
        return self.rated_kw or _total([(unit.rated_kw, unit.count) for unit in units])

    @property
    def total_heat_recovery_btu_per_h(self) -> float | None:
        if self.heat_recovery_btu_per_h is not None:
            return self.heat_recovery_btu_per_h
        return _total([(unit.rated_btu_per_h, unit.count) for unit in self.heat_recovery])


def _total(units: list[tuple[float | None, int]]) -> float | None:
    """Unknown as soon as one unit's rating is."""
    known = [rating * count for rating, count in units if rating is not None]
    return sum(known) if known and len(known) == len(units) else None


class Calibration(Section):
    date: Date
    standard: Text | None = None
    error_pct: Annotated[Number, Field(ge=-100, le=1_000)] | None = None
    """How much too high the instrument was found to read. Negative for too low. It corrects no data."""
    note: Text | None = None


class Instrument(Section):
    name: Text
    channels: list[str] = Field(default=[], max_length=100)
    """The channels that it measures."""
    kind: (
        Literal["meter", "controller", "calculated", "utility-bill", "log", "third-party-report", "elevation-database"]
        | None
    ) = None
    grade: Literal["revenue", "information"] | None = None
    manufacturer: Text | None = None
    model: Text | None = None
    accuracy_class: Text | None = None
    calibrated_on: Date | None = None
    calibration_months: Annotated[Count, Field(le=600)] | None = None
    """How long a calibration lasts, if not alarms.calibration_months."""
    calibration_standard: Text | None = None
    earlier_calibrations: list[Calibration] = Field(default=[], max_length=100)
    """Those before calibrated_on, for the data sheet."""
    signal: Text | None = None
    """Pulse, 4-20 mA, serial and so on."""

    @model_validator(mode="after")
    def _latest_is_calibrated_on(self) -> Self:
        # Alarms and reports read only calibrated_on, and would miss a later one that stood in the list.
        for number, calibration in enumerate(self.earlier_calibrations):
            if not self.calibrated_on or calibration.date >= self.calibrated_on:
                message = "it must lie before calibrated_on, which gives the latest calibration"
                raise fault(message, "earlier_calibrations", number, "date")
        return self


class Contact(Section):
    name: Text
    organization: Text | None = None
    email: Email | None = None
    telephone: Text | None = None
    receives: list[Literal["reports", "alarms"]] = []

    @model_validator(mode="after")
    def _mail_needs_address(self) -> Self:
        if self.receives and not self.email:
            raise fault("a contact who receives mail needs an email address", "receives")
        return self
