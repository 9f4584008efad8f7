"""What load research needs to know of a wind turbine, a PV array or a solar collector. None of it changes the hours."""

from typing import Annotated

from pydantic import Field

from dgmon.hourly.site.fields import Count, Number, Positive, Section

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
