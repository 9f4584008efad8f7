"""Two dairy farms, each with an engine on digester gas. Their loggers are of one make."""

from datetime import timedelta

import polars as pl

from dgmon.core.units import MBTU_PER_KWH
from dgmon.emulator.demo.uploads import LOST, LastingFault, Logger
from dgmon.emulator.demo.year import HOUR, QUARTER, monthly, noise, outdoor_f, running, sampled, wave

GAS_MBTU_PER_CF = 0.6
_STAMPS = "%m/%d/%Y %H:%M"
_ENERGY = "Generator Cumulative Power"
_COUNTERS = (_ENERGY, "Grid Energy to Farm Cumul", "Grid Energy from Farm Cumul")


def dairy_load_kw(seed: str, mean_kw: float) -> pl.Series:
    """Two milkings a day, and fans in warm weather."""
    fans = (outdoor_f() - 60).clip(0) / 250
    return mean_kw * (1 + 0.13 * wave(HOUR, 12, 5.5) + fans + 0.04 * noise(f"{seed} load", 1) + 0.02 * noise(seed))


def _controller(seed: str, kw: pl.Series) -> dict[str, pl.Series]:
    """The bus keeps its voltage while the engine rests, so that a stop does not look like a frozen controller."""
    volts = {f"Generator Voltage Ph. {phase}": 480 + 4 * noise(f"{seed} {phase}") for phase in "ABC"}
    return volts | {"Generator Current": kw / (0.48 * 3**0.5 * 0.9), "Generator Real Power": kw, _ENERGY: kw}


def _grid(bought_kw: pl.Series) -> dict[str, pl.Series]:
    flows = {"to": bought_kw.clip(0), "from": (0 - bought_kw).clip(0)}
    powers = {f"Grid Power {way} Farm": kw for way, kw in flows.items()}
    return powers | {f"Grid Energy {way} Farm Cumul": kw for way, kw in flows.items()}


def _heat_mbtu_per_h(seed: str, gas_cfh: pl.Series) -> tuple[pl.Series, pl.Series]:
    """Recovered, and used. The digester takes more of it the colder it is."""
    recovered = gas_cfh * GAS_MBTU_PER_CF * (0.4 + 0.01 * noise(f"{seed} heat"))
    return recovered, recovered * (1.1 - outdoor_f() / 110 + 0.04 * noise(f"{seed} use", 2)).clip(0.2, 0.97)


def _repeating(table: pl.DataFrame, frozen: pl.Series) -> pl.DataFrame:
    return table.with_columns(pl.when(~frozen).then(pl.exclude(LOST)).forward_fill())


def _matlink(instants_ms: pl.Series) -> pl.DataFrame:
    kw = (125 + 7 * noise("matlink herd", 1300) + 6 * noise("matlink gas", 30) + 2 * noise("matlink kw")) * running(
        21, 4, 9, 3
    )
    gas_cfh = kw * MBTU_PER_KWH / GAS_MBTU_PER_CF / (0.225 + 0.004 * noise("matlink efficiency", 5))
    load_kw, (recovered, used) = dairy_load_kw("matlink", 215), _heat_mbtu_per_h("matlink", gas_cfh)
    plant = {
        "BioGas Pct Methane": 62 + 2 * noise("methane", 20) + 0.2 * noise("analyser"),
        "BioGas Pressure": 8 + noise("pressure"),
        "BioGas to Engine Bldg Cumul": gas_cfh,
        "Digester Temp": 100 + noise("digester", 9) + 0.2 * noise("probe"),
        "Ambient Temp": outdoor_f(),
        "Dump Cooler Heat Dump Rate": recovered - used,
        "Utilized Heat Recovery Rate": used,
        **_grid(load_kw - kw),
        "Hot Water Supply Temp": 175 + 5 * noise("supply"),
        "Hot Water Return Temp": 150 + 5 * noise("return"),
        "Farm Bldg Power": load_kw,
        "Cogen % of Farm Bldg Power": 100 * kw / load_kw,
    }
    columns = plant | _controller("matlink", kw) | {"Count of Sub Intervals": QUARTER % 96}
    table = sampled(columns, instants_ms, (*_COUNTERS, "BioGas to Engine Bldg Cumul"))
    return _repeating(table, monthly(instants_ms, 12, 2, 4)).with_columns(monthly(instants_ms, 19, 6, 9).alias(LOST))


def _patterson(instants_ms: pl.Series) -> pl.DataFrame:
    runs = running(30, 14, 8, 5)
    feed = 0.5 * noise("patterson gas", 40) + noise("herd", 1100)
    kw = (163 + 10 * feed + 2 * noise("patterson kw")) * runs
    gas_cfh = kw * MBTU_PER_KWH / GAS_MBTU_PER_CF / (0.272 + 0.004 * noise("patterson efficiency", 5))
    made_cfh = 4300 + 250 * feed + 90 * noise("digester gas")
    load_kw, (recovered, used) = dairy_load_kw("patterson", 148), _heat_mbtu_per_h("patterson", gas_cfh)
    plant = {
        "BioGas Total Flow Rate": made_cfh,
        "BioGas to Engine Flow": gas_cfh,
        "BioGas to Flare Cumul": made_cfh - gas_cfh,
        "Ambient Temp": outdoor_f(),
        "Cogen Heat Recovery Rate": recovered,
        "Utilized Heat Recovery Rate": used,
        **_grid(load_kw - kw),
        "Cogen % of Farm Bldg Power": 100 * kw / load_kw,
    }
    columns = plant | _controller("patterson", kw) | {"Engine Run Time": runs}
    table = sampled(columns, instants_ms, (*_COUNTERS, "BioGas to Flare Cumul", "Engine Run Time"))
    return table.with_columns(
        pl.col(_ENERGY) - 500 * monthly(instants_ms, 17, 14, 0.25).cast(pl.Float64),
        pl.col("BioGas to Engine Flow") * ~monthly(instants_ms, 22, 3, 3),
        monthly(instants_ms, 9, 10, 1.5).alias(LOST),
    )


def _overreading(table: pl.DataFrame, is_off: pl.Series) -> pl.DataFrame:
    return table.with_columns(pl.col("BioGas to Engine Flow") * (1 + 0.09 * is_off.cast(pl.Float64)))


_FOULING = LastingFault(lambda today: (today.replace(day=1) - timedelta(days=1)).replace(day=10), 9, _overreading)
_STORM = LastingFault(lambda today: today - timedelta(days=5), 16, _repeating)

#: Each month a freeze of four hours on the 12th, and a gap on the 19th. Frozen since a storm five days ago.
MATLINK = Logger(_matlink, stamp_format=_STAMPS, daily_files=1, lasting=_STORM)
#: Each month a gap on the 9th, a dip of the energy counter on the 17th, and a dead gas meter on the 22nd.
#: Since the 10th of last month that meter reads 9 % high, which passes every check.
PATTERSON = Logger(
    _patterson, stamp_format=_STAMPS, months=13, daily_files=1, lasting=_FOULING, revises="Utilized Heat Recovery Rate"
)
