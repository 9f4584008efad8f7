"""Four microturbines at a wastewater plant, logged each minute, and the weather at the airport."""

from datetime import timedelta

import polars as pl

from dgmon.core.timezones import MINUTE_MS
from dgmon.core.units import MBTU_PER_KWH
from dgmon.emulator.demo.farms import GAS_MBTU_PER_CF
from dgmon.emulator.demo.uploads import LOST, LastingFault, Logger
from dgmon.emulator.demo.year import monthly, noise, outdoor_f, running, sampled

_GAS = "Turbine Gas CFH"


def _control_system(instants_ms: pl.Series) -> pl.DataFrame:
    setpoint_kw = 56 + 6 * noise("digesters", 18) - 0.25 * (outdoor_f() - 70).clip(0)
    turbines = {
        f"MT{unit} Energy kWh": (setpoint_kw + 0.8 * noise(f"turbine {unit}")) * running(60, 15 * unit, 8, 30)
        for unit in (1, 2, 3, 4)
    }
    kw = pl.DataFrame(turbines).sum_horizontal()
    gas_cfh = kw * MBTU_PER_KWH / GAS_MBTU_PER_CF / (0.285 - outdoor_f() / 5000)
    boiler_cfh = 18 * (55 - outdoor_f()).clip(0)
    flare_cfh = (5600 + 500 * noise("digesters", 18) - gas_cfh - boiler_cfh).clip(0)
    columns = turbines | {_GAS: gas_cfh, "Flare Gas CFH": flare_cfh, "Boiler Gas CFH": boiler_cfh}
    flutter = noise("flow meter")
    dead = monthly(instants_ms, 6, 2, 1) | monthly(instants_ms, 6, 4, 4)
    return sampled(columns, instants_ms, tuple(turbines)).with_columns(
        pl.col(_GAS) * (1 + 0.02 * flutter.gather(instants_ms // MINUTE_MS % len(flutter))) * ~dead,
        pl.col("MT2 Energy kWh") * ~monthly(instants_ms, 20, 11.5, 0.02),
        (monthly(instants_ms, 11, 7.25, 0.17) | monthly(instants_ms, 24, 13.5, 2)).alias(LOST),
    )


def _blank(table: pl.DataFrame, blank: pl.Series) -> pl.DataFrame:
    return table.with_columns(pl.when(~blank).then(pl.exclude(LOST)))


def _airport(instants_ms: pl.Series) -> pl.DataFrame:
    spelled = pl.col("tmpf").round(1).cast(pl.String)
    return sampled({"tmpf": outdoor_f()}, instants_ms).select(
        tmpf=pl.when(monthly(instants_ms, 14, 1, 2)).then(pl.lit("M")).otherwise(spelled)
    )


#: Each month a dead gas meter on the 6th, gaps on the 11th and 24th, and a counter that reads zero once on the 20th.
#: Blank since the last four days of the month before.
CONTROL_SYSTEM = Logger(
    _control_system,
    minutes=1,
    marks_end=False,
    daily_files=2,
    lasting=LastingFault(lambda today: today.replace(day=1) - timedelta(days=4), 0, _blank),
)
AIRPORT = Logger(_airport, "weather", minutes=60, marks_end=False, stamp_header="valid", clock="utc")
