"""Settings that judge a site's results without changing its hours: comparisons, alarms and emissions tests."""

from typing import Annotated, Literal

from pydantic import Field

from dgmon.hourly.site.fields import AS_SHARE, Count, Date, NotNegative, Positive, Prose, Section, Text

AlarmKind = Literal["no-data", "blank", "frozen", "low-quality", "rejected", "calibration-due", "anomaly"]
Fraction = Annotated[float, Field(gt=0, le=1), AS_SHARE]
Hours = Annotated[Count, Field(le=24 * 31)]


class Displaced(Section):
    """What the plant is compared with. docs/performance.md gives the sources of the defaults."""

    boiler_efficiency: Fraction = 0.80
    """Of the boiler that would otherwise make the heat."""
    grid_btu_per_kwh: Positive | None = None
    """The fuel that the grid burns for each kWh delivered, on the higher heating value."""
    grid_co2_lb_per_mwh: NotNegative | None = None
    boiler_co2_lb_per_mmbtu: NotNegative | None = None
    fuel_co2_lb_per_mmbtu: NotNegative | None = None
    """Of the plant's own fuel. By default it follows about.fuels."""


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
