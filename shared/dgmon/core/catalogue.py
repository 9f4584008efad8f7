"""The catalogue of standard channels and figures: name, label, kind of quantity, unit, decimals and hourly rule.

Each of these is written here and nowhere else. The console reads them from `GET /v1/catalogue`. A new channel needs a
line in `_OPTIONAL`. If the energy accounts are to use it, it needs a quantity in `hourly/accounts.py` too, and its
total a line in `FIGURE_GROUPS`.
"""

from dataclasses import KW_ONLY, dataclass
from typing import Literal, NamedTuple

from dgmon.core import units

Hourly = Literal["sum", "mean", "max", "min"]
"""How a channel's intervals become an hour, and its hours a day or a month."""

Owner = Literal["generator", "fuelled", "battery", "site"]
"""What a standard channel can be of: any generator, one that runs on fuel, a battery, or only the whole site."""


def equipment_of(channel: str) -> str | None:
    """The `engine_1` of `engine_1.generator_kwh`. None for a channel of the whole site."""
    return channel.rpartition(".")[0] or None


def bare_name(channel: str) -> str:
    """The `generator_kwh` of `engine_1.generator_kwh`."""
    return channel.rpartition(".")[2]


class MetricUnit(NamedTuple):
    unit: str
    ending: str
    """Takes the place of the US unit at the end of a name."""
    decimals: int | None = None


class QuantityKind(NamedTuple):
    name: str
    unit: str
    """The unit in which values are stored and served."""
    decimals: int | None = None
    """How many a person is shown. None leaves that to the size of the value."""
    metric: MetricUnit | None = None
    """What `core/unit_systems.py` converts it to. None for a unit that both systems have."""


ELECTRICITY = QuantityKind("electricity", "kWh", 0)
POWER = QuantityKind("power", "kW", 1)
GAS_VOLUME = QuantityKind("gas-volume", "cf", 0, MetricUnit("m³", "m3", 0))
LIQUID_VOLUME = QuantityKind("liquid-volume", "gal", 0, MetricUnit("L", "l", 0))
HEAT = QuantityKind("heat", "MBtu", 0, MetricUnit("kWh", "kwh", 0))  # and the energy of fuel
COOLING = QuantityKind("cooling", "ton-h", 0, MetricUnit("kWh", "kwh", 0))
TIME = QuantityKind("time", "h", 1)
TEMPERATURE = QuantityKind("temperature", "°F", metric=MetricUnit("°C", "c"))
GAUGE_PRESSURE = QuantityKind("gauge-pressure", "psig", metric=MetricUnit("barg", "barg"))
PRESSURE = QuantityKind("pressure", "kPa")
LIQUID_FLOW = QuantityKind("liquid-flow", "gal/h", metric=MetricUnit("L/h", "lph"))
SPEED = QuantityKind("speed", "m/s")
SPEED_CUBED = QuantityKind("speed-cubed", "m³/s³")
IRRADIANCE = QuantityKind("irradiance", "W/m²")
REACTIVE_POWER = QuantityKind("reactive-power", "kvar")
VOLTAGE = QuantityKind("voltage", "V")
CURRENT = QuantityKind("current", "A")
SPECIFIC_YIELD = QuantityKind("specific-yield", "kWh/kW", 1)
MASS = QuantityKind("mass", "lb", 0, MetricUnit("kg", "kg", 0))
MONEY = QuantityKind("money", "USD", 0)
PERCENTAGE = QuantityKind("percentage", "%", 1)
FRACTION = QuantityKind("fraction", "1", 3)  # reports show it as a percentage
RATIO = QuantityKind("ratio", "1")
COP = QuantityKind("coefficient-of-performance", "1", 2)
CYCLES = QuantityKind("cycles", "1", 1)
COUNT = QuantityKind("count", "1", 0)

#: The kinds that have a metric unit. The last ones are only of sites' own channels.
CONVERTIBLE = (
    *(GAS_VOLUME, LIQUID_VOLUME, HEAT, COOLING, TEMPERATURE, GAUGE_PRESSURE, LIQUID_FLOW, MASS),
    QuantityKind("gas-flow", "cf/h", metric=MetricUnit("m³/h", "m3_h")),
    QuantityKind("heat-rate", "MBtu/h", metric=MetricUnit("kW", "kw", 1)),
    QuantityKind("mass-flow", "lb/h", metric=MetricUnit("kg/h", "kg_h")),
    QuantityKind("pressure", "psi", metric=MetricUnit("kPa", "kpa")),
    QuantityKind("speed", "mph", metric=MetricUnit("m/s", "m_s")),
    QuantityKind("irradiance", "Btu/h/ft²", metric=MetricUnit("W/m²", "w_m2")),
)


@dataclass(frozen=True)
class CatalogueEntry:
    label: str
    """What people read, as it begins a sentence."""
    kind: QuantityKind
    _: KW_ONLY
    qualifier: str | None = None
    """Follows the label where net or gross makes a difference. `{metering}` stands for the site's own."""

    @property
    def unit(self) -> str:
        return self.kind.unit

    def title(self, metering: str) -> str:
        return titled(self.label, self.qualifier, metering)


def titled(label: str, qualifier: str | None, metering: str) -> str:
    """The label, with net or gross where that makes a difference: "Electricity made, net"."""
    return f"{label}, {qualifier.format(metering=metering)}" if qualifier else label


@dataclass(frozen=True)
class StandardChannel(CatalogueEntry):
    hourly: Hourly
    _: KW_ONLY
    of: Owner | None = None
    """None for a channel that any unit can have."""
    yields_to_own: bool = False
    """Older site files used the name freely. So one that gives it both `unit` and `hourly` has a channel of its own."""
    stops_in_outage: bool = False
    """It is a sum that stands still while the generator does, so a logged outage makes its estimate zero."""
    meter: str | None = None
    """What an anomaly calls the instrument that it suspects."""
    report_row: int | None = None
    """Its place among the whole totals on a report's first page, if it has one."""

    @property
    def is_additive(self) -> bool:
        """Whether the values of several units in one interval add up to the site's."""
        return self.hourly == "sum" or self.kind in (POWER, REACTIVE_POWER)

    def is_spelled(self, unit: str | None) -> bool:
        """Whether a site that gives this unit, or none, means the standard one."""
        is_same = unit is None or unit.casefold() == self.unit.casefold()
        return is_same or units.conversion(str(unit), self.unit) == (1, 0)


_AS_METERED = "{metering}"
_PHASES = {"": "", "_a": ", phase A", "_b": ", phase B", "_c": ", phase C"}

#: The channels whose unit and hourly rule are fixed.
CORE = {
    "generator_kwh": StandardChannel(
        "Electricity made", ELECTRICITY, "sum",
        of="generator", qualifier=_AS_METERED, stops_in_outage=True, meter="the generator's energy meter", report_row=1,
    ),
    "generator_kw": StandardChannel(
        "Peak output", POWER, "max", of="generator", qualifier=_AS_METERED, meter="the generator's power reading"
    ),
    "generator_fuel_cf": StandardChannel(
        "Gas burned", GAS_VOLUME, "sum",
        of="fuelled", stops_in_outage=True, meter="the generator's gas meter", report_row=2,
    ),
    "purchased_kwh": StandardChannel(
        "Electricity bought, less exports", ELECTRICITY, "sum",
        of="site", meter="the utility's energy meter", report_row=13,
    ),
    "purchased_kw": StandardChannel("Peak demand", POWER, "max", of="site"),
    "other_fuel_cf": StandardChannel("Gas flared or burned elsewhere", GAS_VOLUME, "sum", of="site", report_row=6),
    "useful_heat_mbtu": StandardChannel(
        "Heat used", HEAT, "sum", of="fuelled", stops_in_outage=True, meter="the meter of useful heat", report_row=7
    ),
    "unused_heat_mbtu": StandardChannel(
        "Heat dumped", HEAT, "sum", of="fuelled", stops_in_outage=True, meter="the meter of unused heat", report_row=8
    ),
    "runtime_h": StandardChannel("Hours run", TIME, "sum", of="generator", stops_in_outage=True),
    "ambient_f": StandardChannel("Outdoor temperature", TEMPERATURE, "mean"),
}  # fmt: skip

#: A site that gives one of these another unit or rule has a channel of its own, so this list can grow.
_OPTIONAL = {
    "generator_fuel_gal": StandardChannel(
        "Liquid fuel burned", LIQUID_VOLUME, "sum",
        of="fuelled", stops_in_outage=True, meter="the generator's fuel meter", report_row=3,
    ),
    "generator_fuel_mbtu": StandardChannel(  # on the lower heating value
        "Fuel energy", HEAT, "sum", of="fuelled", stops_in_outage=True, meter="the generator's fuel meter", report_row=4
    ),
    "generator_fuel_hhv_mbtu": StandardChannel(  # as US utilities meter gas, in therms or MMBtu
        "Fuel energy (HHV)", HEAT, "sum",
        of="fuelled", yields_to_own=True, stops_in_outage=True, meter="the generator's fuel meter", report_row=5,
    ),
    "parasitic_kwh": StandardChannel("Parasitic energy", ELECTRICITY, "sum", of="generator"),
    "recovered_heat_mbtu": StandardChannel(
        "Heat recovered", HEAT, "sum", of="fuelled", stops_in_outage=True, meter="the meter of recovered heat"
    ),
    "chiller_heat_mbtu": StandardChannel(  # a part of useful_heat_mbtu
        "Heat to the chiller", HEAT, "sum", of="fuelled", yields_to_own=True, stops_in_outage=True
    ),
    "cooling_ton_h": StandardChannel(
        "Cooling", COOLING, "sum", of="fuelled", yields_to_own=True, stops_in_outage=True, report_row=9
    ),
    "battery_charge_kwh": StandardChannel(
        "Battery charged", ELECTRICITY, "sum", of="battery", yields_to_own=True, stops_in_outage=True, report_row=11
    ),
    "battery_discharge_kwh": StandardChannel(
        "Battery discharged", ELECTRICITY, "sum", of="battery", yields_to_own=True, stops_in_outage=True, report_row=12
    ),
    "battery_soc_pct": StandardChannel("State of charge", PERCENTAGE, "mean", of="battery", yields_to_own=True),
    "facility_kwh": StandardChannel("Site load", ELECTRICITY, "sum", of="site"),
    "facility_kw": StandardChannel("Peak site load", POWER, "max", of="site"),
    "inlet_air_f": StandardChannel("Inlet air temperature", TEMPERATURE, "mean"),
    "fuel_pressure_psig": StandardChannel("Fuel pressure", GAUGE_PRESSURE, "mean"),
    "reactive_power_kvar": StandardChannel("Reactive power", REACTIVE_POWER, "mean"),
    "gross_reactive_power_kvar": StandardChannel("Gross reactive power", REACTIVE_POWER, "mean"),
    "voltage_thd_pct": StandardChannel("Voltage THD", PERCENTAGE, "mean"),
    "current_thd_pct": StandardChannel("Current THD", PERCENTAGE, "mean"),
    "heat_loop_flow_gph": StandardChannel("Heat loop flow", LIQUID_FLOW, "mean"),
    "heat_loop_inlet_f": StandardChannel("Heat loop inlet temperature", TEMPERATURE, "mean"),
    "heat_loop_outlet_f": StandardChannel("Heat loop outlet temperature", TEMPERATURE, "mean"),
    "wind_speed_m_s": StandardChannel("Wind speed", SPEED, "mean"),
    # Of a second, higher anemometer.
    "wind_speed_upper_m_s": StandardChannel("Upper wind speed", SPEED, "mean"),
    # Keeps the gusts that an hourly mean loses.
    "wind_speed_cubed_m3_s3": StandardChannel("Wind speed cubed", SPEED_CUBED, "mean"),
    # At the station, not reduced to sea level.
    "air_pressure_kpa": StandardChannel("Air pressure", PRESSURE, "mean"),
    "relative_humidity_pct": StandardChannel("Relative humidity", PERCENTAGE, "mean"),
    # In the plane of the array or collector. Diffuse irradiance is on a horizontal plane, and direct faces the sun.
    "irradiance_w_m2": StandardChannel("Irradiance", IRRADIANCE, "mean"),
    "horizontal_irradiance_w_m2": StandardChannel("Horizontal irradiance", IRRADIANCE, "mean"),
    "diffuse_irradiance_w_m2": StandardChannel("Diffuse irradiance", IRRADIANCE, "mean"),
    "direct_irradiance_w_m2": StandardChannel("Direct irradiance", IRRADIANCE, "mean"),
    "heat_demand_mbtu": StandardChannel("Heat demand", HEAT, "sum"),  # whatever meets it
    "hot_water_gal": StandardChannel("Hot water drawn", LIQUID_VOLUME, "sum"),
    "cold_water_f": StandardChannel("Cold water temperature", TEMPERATURE, "mean"),
    "collector_inlet_f": StandardChannel("Collector inlet temperature", TEMPERATURE, "mean"),
    "collector_outlet_f": StandardChannel("Collector outlet temperature", TEMPERATURE, "mean"),
    "solar_heat_mbtu": StandardChannel("Solar heat", HEAT, "sum", report_row=10),
    "auxiliary_heat_mbtu": StandardChannel("Back-up heat", HEAT, "sum"),
    **{f"voltage{key}_v": StandardChannel(f"Voltage{phase}", VOLTAGE, "mean") for key, phase in _PHASES.items()},
    **{f"current{key}_a": StandardChannel(f"Current{phase}", CURRENT, "mean") for key, phase in _PHASES.items()},
    **{f"power_factor{key}": StandardChannel(f"Power factor{phase}", RATIO, "mean") for key, phase in _PHASES.items()},
}  # fmt: skip

#: The channels that a site file may name without a unit or an hourly rule.
STANDARD = {**CORE, **_OPTIONAL}

#: Those, and the channels that only dgmon calculates. The efficiencies are ratios of sums, with no hourly rule.
CHANNELS: dict[str, CatalogueEntry] = {
    **STANDARD,
    "facility_peak_kw": CatalogueEntry("Highest site load in one interval", POWER),
    "electrical_efficiency_pct": CatalogueEntry("Electrical efficiency", PERCENTAGE, qualifier=_AS_METERED),
    # The protocol's gross CHP efficiency counts all recovered heat, so this channel must not borrow its name.
    "chp_efficiency_pct": CatalogueEntry("CHP efficiency", PERCENTAGE, qualifier="of {metering} output and heat used"),
}  # fmt: skip

#: The site's load, and its peaks: a sum of each meter's own, and that of the load itself.
LOAD, SUM_OF_PEAKS, LOAD_PEAK = "facility_kwh", "facility_kw", "facility_peak_kw"
OUTPUT, CHARGE, DISCHARGE = "generator_kwh", "battery_charge_kwh", "battery_discharge_kwh"
#: The generator's fuels by volume, with the ending of their heating values' keys in a site file.
FUELS = {"generator_fuel_cf": "", "generator_fuel_gal": "_gal"}
#: The channels of the fuel's energy, with the heating value that each is on. They go before the volumes.
FUEL_ENERGIES = {"generator_fuel_mbtu": "lhv", "generator_fuel_hhv_mbtu": "hhv"}
#: The channels that each efficiency divides by the fuel's energy.
EFFICIENCIES = {
    "electrical_efficiency_pct": ("generator_kwh",),
    "chp_efficiency_pct": ("generator_kwh", "useful_heat_mbtu"),
}
#: An efficiency outside these limits cannot be true.
PLAUSIBLE_PCT = {"electrical_efficiency_pct": (0.0, 65.0), "chp_efficiency_pct": (0.0, 110.0)}


def _total_of(channel: str) -> CatalogueEntry:
    """A figure that is a period's sum of what a channel measures has that channel's label."""
    return CatalogueEntry(STANDARD[channel].label, STANDARD[channel].kind)


#: The figures of a period, by heading, in the order of a report's table.
FIGURE_GROUPS = {
    "Electricity": {
        "net_energy_kwh": CatalogueEntry("Net electricity", ELECTRICITY),
        "gross_energy_kwh": CatalogueEntry("Gross electricity", ELECTRICITY),
        "parasitic_kwh": _total_of("parasitic_kwh"),
        "mean_parasitic_kw": CatalogueEntry("Mean parasitic load", POWER),
        "mean_output_kw": CatalogueEntry("Mean output", POWER, qualifier=_AS_METERED),
        "capacity_factor": CatalogueEntry("Capacity factor", FRACTION, qualifier=_AS_METERED),
        "solar_yield_kwh_per_kw": CatalogueEntry("Yield", SPECIFIC_YIELD, qualifier=_AS_METERED),
        "performance_ratio_pct": CatalogueEntry("Performance ratio", PERCENTAGE, qualifier=_AS_METERED),
        "run_hours": CatalogueEntry("Hours run, from the data", TIME),
        "site_load_kwh": _total_of("facility_kwh"),
        "load_met_pct": CatalogueEntry("Share of site load met", PERCENTAGE),
    },
    "Fuel and heat": {
        "fuel_cf": _total_of("generator_fuel_cf"),
        "fuel_gal": _total_of("generator_fuel_gal"),
        "fuel_lhv_mbtu": CatalogueEntry("Fuel energy (LHV)", HEAT),
        "fuel_hhv_mbtu": CatalogueEntry("Fuel energy (HHV)", HEAT),
        "heat_recovered_mbtu": _total_of("recovered_heat_mbtu"),
        "heat_dumped_mbtu": _total_of("unused_heat_mbtu"),
        "heat_used_mbtu": _total_of("useful_heat_mbtu"),
        "heat_used_pct": CatalogueEntry("Share of recovered heat used", PERCENTAGE),
        "chiller_heat_mbtu": _total_of("chiller_heat_mbtu"),
        "cooling_ton_h": _total_of("cooling_ton_h"),
        "chiller_cop": CatalogueEntry("Chiller's COP", COP),
    },
    "Battery": {
        "battery_charged_kwh": _total_of(CHARGE),
        "battery_discharged_kwh": _total_of(DISCHARGE),
        "round_trip_efficiency_pct": CatalogueEntry("Round-trip efficiency", PERCENTAGE),
        "battery_cycles": CatalogueEntry("Full cycles", CYCLES),
    },
    "Efficiency": {
        "net_electrical_efficiency_lhv_pct": CatalogueEntry("Net electrical efficiency (LHV)", PERCENTAGE),
        "net_electrical_efficiency_hhv_pct": CatalogueEntry("Net electrical efficiency (HHV)", PERCENTAGE),
        "gross_electrical_efficiency_lhv_pct": CatalogueEntry("Gross electrical efficiency (LHV)", PERCENTAGE),
        "gross_electrical_efficiency_hhv_pct": CatalogueEntry("Gross electrical efficiency (HHV)", PERCENTAGE),
        "net_chp_efficiency_lhv_pct": CatalogueEntry("Net CHP efficiency (LHV)", PERCENTAGE),
        "net_chp_efficiency_hhv_pct": CatalogueEntry("Net CHP efficiency (HHV)", PERCENTAGE),
        "gross_chp_efficiency_lhv_pct": CatalogueEntry("Gross CHP efficiency (LHV)", PERCENTAGE),
        "gross_chp_efficiency_hhv_pct": CatalogueEntry("Gross CHP efficiency (HHV)", PERCENTAGE),
        "effective_electrical_efficiency_pct": CatalogueEntry("Effective electrical efficiency (LHV)", PERCENTAGE),
        "effective_electrical_efficiency_hhv_pct": CatalogueEntry("Effective electrical efficiency (HHV)", PERCENTAGE),
    },
    "Operation": {
        "availability_pct": CatalogueEntry("Availability", PERCENTAGE),
        "operating_hours": CatalogueEntry("Operating hours", TIME),
        "forced_outage_hours": CatalogueEntry("Forced outage", TIME),
        "scheduled_outage_hours": CatalogueEntry("Scheduled outage", TIME),
        "scheduled_off_hours": CatalogueEntry("Scheduled off", TIME),
        "unloaded_hours": CatalogueEntry("Running unloaded", TIME),
        "start_attempts": CatalogueEntry("Attempts to start", COUNT),
        "successful_starts": CatalogueEntry("Successful starts", COUNT),
        "starting_reliability_pct": CatalogueEntry("Starting reliability", PERCENTAGE),
        "om_hours": CatalogueEntry("O&M labour", TIME),
        "om_cost_usd": CatalogueEntry("O&M cost", MONEY),
    },
    "Savings": {
        "fuel_saved_mbtu": CatalogueEntry("Fuel saved (HHV)", HEAT),
        "co2_saved_lb": CatalogueEntry("CO₂ saved", MASS),
    },
}
FIGURES = {name: figure for group in FIGURE_GROUPS.values() for name, figure in group.items()}

# "1" is the unit of several kinds, so it says nothing about decimals.
_DECIMALS_BY_UNIT = {
    entry.unit: entry.kind.decimals for entry in (*CHANNELS.values(), *FIGURES.values()) if entry.unit != "1"
}


def decimals_of(unit: str) -> int | None:
    """How many decimals a value in this unit is shown with, also for a channel of a site's own."""
    return _DECIMALS_BY_UNIT.get(unit)
