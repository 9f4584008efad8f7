"""The sections of a site file that change no hours: commissioning, comparisons, alarms, research and incentives."""

from collections.abc import Iterator
from typing import Annotated, Literal

from pydantic import AfterValidator, Field

from dgmon.core.units import KW_PER_TON
from dgmon.core.windows import parse_windows
from dgmon.hourly.site.fields import (
    AS_SHARE,
    Count,
    Date,
    Formula,
    MetricKey,
    NotNegative,
    Number,
    Place,
    Positive,
    Prose,
    Section,
    SectionWithUnits,
    Text,
    fault,
    metric_for,
)
from dgmon.hourly.site.sources import Name

Percent = Annotated[Number, Field(ge=0, le=100)]


class Agreement(Section):
    name: Text
    values: Annotated[list[Formula], Field(min_length=2, max_length=200)]
    """Formulas that should give the same, in one unit."""
    tolerance_pct: Percent = 5


class Correlation(Section):
    name: Text
    values: Annotated[list[Formula], Field(min_length=2, max_length=2)]
    minimum: Annotated[Number, Field(gt=0, le=1)] = 0.8
    """The lowest correlation coefficient that passes."""


class CommissioningSettings(Section):
    same_quantity: list[Agreement] = Field(default=[], max_length=50)
    """Meters that measure one quantity."""
    identical_units: list[Agreement] = Field(default=[], max_length=50)
    """Units of one build at one setpoint."""
    correlated: list[Correlation] = Field(default=[], max_length=50)
    """Pairs that should rise and fall together."""
    allowed_pct: Percent = 1
    """The share of the data that may be missing, disagree or give an implausible efficiency."""
    drift_pct: Percent = 5
    """How far a ratio that should be steady may move over the whole period."""

    def formulas(self) -> Iterator[tuple[Place, str]]:
        for key in ("same_quantity", "identical_units", "correlated"):
            for number, group in enumerate(getattr(self, key)):
                for index, text in enumerate(group.values):
                    yield ("commissioning", key, number, "values", index), text


AlarmKind = Literal["no-data", "blank", "frozen", "low-quality", "rejected", "calibration-due", "anomaly"]
Fraction = Annotated[float, Field(gt=0, le=1), AS_SHARE]
Hours = Annotated[Count, Field(le=24 * 31)]


class GridFactors(SectionWithUnits):
    """They can change from a date."""

    grid_btu_per_kwh: Positive | None = None
    """The fuel that the grid burns for each kWh delivered, on the higher heating value."""
    grid_fuel_kwh_per_kwh: Annotated[Positive, Field(le=20)] | None = metric_for("grid_btu_per_kwh", "Btu/kWh")
    grid_co2_lb_per_mwh: NotNegative | None = None
    grid_co2_kg_per_mwh: NotNegative | None = metric_for("grid_co2_lb_per_mwh", "lb/MWh")
    """The same number as grams per kWh."""


class Displaced(GridFactors):
    """What the plant is compared with. docs/performance.md gives the sources of the defaults."""

    boiler_efficiency: Fraction = 0.80
    """Of the boiler that would otherwise make the heat."""
    chiller_kw_per_ton: Annotated[Positive, Field(le=5)] = 0.6
    """Of the electric chiller that would otherwise do the cooling."""
    chiller_cop: Annotated[Number, Field(ge=0.75, le=50)] | None = MetricKey(
        "chiller_kw_per_ton", lambda cop: KW_PER_TON / cop, lambda kw_per_ton: KW_PER_TON / kw_per_ton
    ).field()
    boiler_co2_lb_per_mmbtu: NotNegative | None = None
    boiler_co2_kg_per_mwh: NotNegative | None = metric_for("boiler_co2_lb_per_mmbtu", "lb/MMBtu")
    """For each MWh of its fuel, on the higher heating value."""
    fuel_co2_lb_per_mmbtu: NotNegative | None = None
    """Of the plant's own fuel. By default it follows about.fuels."""
    fuel_co2_kg_per_mwh: NotNegative | None = metric_for("fuel_co2_lb_per_mmbtu", "lb/MMBtu")


class AlarmSettings(Section):
    no_data_hours: Hours = 36
    blank_hours: Hours = 24
    frozen_hours: Hours = 24
    low_quality_hours: Hours = 24
    low_quality_share: Fraction = 0.5
    """The alarm opens when less than this share of a channel's latest hours are at level 3."""
    rejected_hours: Hours = 168
    """How long a rejected file keeps its alarm open, unless it is withdrawn or replaced."""
    calibration_months: Annotated[Count, Field(le=600)] = 12
    anomaly_days: Annotated[Count, Field(le=31)] = 14
    """An anomaly opens an alarm if its last day is no older than this."""
    remind_hours: Annotated[Count, Field(le=24 * 366)] = 168
    off: list[AlarmKind] = []
    """Kinds that never open for this site."""


class EmissionsResult(Section):
    pollutant: Text
    """NOx, CO, THC and so on."""
    value: NotNegative
    unit: Text


class EmissionsTest(Section):
    date: Date
    agent: Text | None = None
    """Who ran the test."""
    load_kw: NotNegative | None = None
    results: Annotated[list[EmissionsResult], Field(min_length=1, max_length=30)]
    note: Prose | None = None


Metres = Annotated[Number, Field(ge=0.1, le=1_000)]


class Wind(Section):
    hub_height_m: Metres | None = None
    anemometer_height_m: Metres | None = None
    """Where wind_speed_m_s is measured, if not at the hub."""
    upper_anemometer_height_m: Metres | None = None
    """Where wind_speed_upper_m_s is measured. Two heights give the shear."""
    shear_exponent: Annotated[Number, Field(ge=0, le=1)] | None = None
    """Of the power law. By default it is measured at two heights, or else taken as 1/7."""
    rotor_diameter_m: Metres | None = None
    swept_area_m2: Annotated[Number, Field(ge=0.01, le=1e6)] | None = None
    """Of one rotor that sweeps no circle. It goes before rotor_diameter_m."""
    turbines: Annotated[Count, Field(le=10_000)] = 1
    """How many equal turbines stand behind generator_kwh."""


class Solar(Section):
    array_kw_dc: Annotated[Positive, Field(ge=0.001, le=1e7)] | None = None
    """The PV modules' rating at standard test conditions, all together."""
    collector_area_m2: Annotated[Positive, Field(ge=0.01, le=1e7)] | None = None
    """Of the thermal collectors, all together."""


Origin = Literal["measured", "entered", "recovered", "estimated"]


def _readable(text: str) -> str:
    try:
        parse_windows(text)
    except ValueError as error:
        raise fault(str(error)) from None
    return text


WindowText = Annotated[Text, AfterValidator(_readable)]


class Incentive(Section):
    counts: list[Origin] = Field(default=["measured", "entered", "recovered"], min_length=1)
    """The origins that are paid for."""
    windows: dict[Name, WindowText] = Field(default={}, max_length=20)
    """Hours on the local clock, such as `may-oct mon-fri 12-18`. Each gives NAME_kw, NAME_kwh and NAME_hours."""
    holidays: list[Date] = Field(default=[], max_length=1_000)
    """In a window they count as Sundays."""
    payments_usd: dict[Name, Formula] = Field(default={}, max_length=20)
    """Formulas over a period's totals, figures and windows, and the site's constants."""
    locked: bool = False
    """The site's edit tokens cannot change any setting that can move a payment."""
