"""The channels that mean the same at every site."""

from dataclasses import dataclass
from typing import Literal

from dgmon.core import units

Hourly = Literal["sum", "mean", "max", "min"]


@dataclass(frozen=True)
class Standard:
    unit: str
    hourly: Hourly

    def is_spelled(self, unit: str | None) -> bool:
        """Whether a site that gives this unit, or none, means the standard one."""
        is_same = unit is None or unit.casefold() == self.unit.casefold()
        return is_same or units.conversion(str(unit), self.unit) == (1, 0)


#: Their unit and hourly rule are fixed.
CORE = {
    "generator_kwh": Standard("kWh", "sum"),
    "generator_kw": Standard("kW", "max"),
    "generator_fuel_cf": Standard("cf", "sum"),
    "purchased_kwh": Standard("kWh", "sum"),
    "purchased_kw": Standard("kW", "max"),
    "other_fuel_cf": Standard("cf", "sum"),
    "useful_heat_mbtu": Standard("MBtu", "sum"),
    "unused_heat_mbtu": Standard("MBtu", "sum"),
    "runtime_h": Standard("h", "sum"),
    "ambient_f": Standard("°F", "mean"),
}

#: A site that gives one of these another unit or rule has a channel of its own, so this list can grow.
OPTIONAL = {
    "generator_fuel_gal": Standard("gal", "sum"),
    "generator_fuel_mbtu": Standard("MBtu", "sum"),  # on the lower heating value
    "parasitic_kwh": Standard("kWh", "sum"),
    "recovered_heat_mbtu": Standard("MBtu", "sum"),
    "facility_kwh": Standard("kWh", "sum"),
    "facility_kw": Standard("kW", "max"),
    "inlet_air_f": Standard("°F", "mean"),
    "fuel_pressure_psig": Standard("psig", "mean"),
    "reactive_power_kvar": Standard("kvar", "mean"),
    "gross_reactive_power_kvar": Standard("kvar", "mean"),
    "voltage_thd_pct": Standard("%", "mean"),
    "current_thd_pct": Standard("%", "mean"),
    "heat_loop_flow_gph": Standard("gal/h", "mean"),
    "heat_loop_inlet_f": Standard("°F", "mean"),
    "heat_loop_outlet_f": Standard("°F", "mean"),
    "wind_speed_m_s": Standard("m/s", "mean"),
    "wind_speed_upper_m_s": Standard("m/s", "mean"),  # of a second, higher anemometer
    "wind_speed_cubed_m3_s3": Standard("m³/s³", "mean"),  # keeps the gusts that an hourly mean loses
    "air_pressure_kpa": Standard("kPa", "mean"),  # at the station, not reduced to sea level
    "relative_humidity_pct": Standard("%", "mean"),
    "irradiance_w_m2": Standard("W/m²", "mean"),  # in the plane of the array or collector
    "horizontal_irradiance_w_m2": Standard("W/m²", "mean"),
    "diffuse_irradiance_w_m2": Standard("W/m²", "mean"),  # on a horizontal plane
    "direct_irradiance_w_m2": Standard("W/m²", "mean"),  # facing the sun
    "heat_demand_mbtu": Standard("MBtu", "sum"),  # whatever meets it
    "hot_water_gal": Standard("gal", "sum"),
    "cold_water_f": Standard("°F", "mean"),
    "collector_inlet_f": Standard("°F", "mean"),
    "collector_outlet_f": Standard("°F", "mean"),
    "solar_heat_mbtu": Standard("MBtu", "sum"),
    "auxiliary_heat_mbtu": Standard("MBtu", "sum"),
    **{f"voltage{phase}_v": Standard("V", "mean") for phase in ("", "_a", "_b", "_c")},
    **{f"current{phase}_a": Standard("A", "mean") for phase in ("", "_a", "_b", "_c")},
    **{f"power_factor{phase}": Standard("1", "mean") for phase in ("", "_a", "_b", "_c")},
}

STANDARD = CORE | OPTIONAL

#: Calculated channels that add up hourly values, unless a site meters them.
TOTALS = {
    "facility_kwh": ("generator_kwh", "purchased_kwh"),
    "facility_kw": ("generator_kw", "purchased_kw"),
}

#: The generator's fuels, with the ending of their heating values' keys.
FUELS = {"generator_fuel_cf": "", "generator_fuel_gal": "_gal"}
FUEL_ENERGY = "generator_fuel_mbtu"
#: Each efficiency's outputs.
EFFICIENCIES = {
    "electrical_efficiency_pct": ("generator_kwh",),
    "chp_efficiency_pct": ("generator_kwh", "useful_heat_mbtu"),
}
PLAUSIBLE_PCT = {"electrical_efficiency_pct": (0.0, 65.0), "chp_efficiency_pct": (0.0, 110.0)}
