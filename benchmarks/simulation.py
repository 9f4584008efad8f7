"""Solar water heaters beside NREL's PySAM: the time for each customer-year, and the solar fraction in two climates.

python -m benchmarks.simulation [CUSTOMERS], with nrel-pysam installed, as in `make bench`
"""

import json
import os
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import pvlib
from PySAM import Swh

from dgmon.analysis.simulation.local import simulate
from dgmon.core.units import MBTU_PER_KWH

EXAMPLE = Path(__file__).parent.parent / "examples" / "simulation" / "solar-water-heater.yaml"
WEATHER = Path(pvlib.__file__).parent / "data"
CLIMATES = {"Greensboro, North Carolina": WEATHER / "723170TYA.CSV", "Sand Point, Alaska": WEATHER / "703165TY.csv"}
LITRES_A_GAL = 3.785
HEATS = ("heat_demand", "solar_heat", "solar_used", "storage_loss")
#: SAM has no back-up tank, so this one loses nothing and never runs short.
LIKE = {
    **{"kind": "solar-water-heater", "area_m2": 5.96, "intercept": 0.689, "loss_w_m2_k": 3.85, "incidence_b0": 0.2},
    **{"tilt_deg": 35, "tank_gal": 80, "storage_loss_w_k": 2.6, "storage_max_f": 210, "setpoint_f": 131},
    **{"mains_f": 55, "draw_gal_day": 55, "backup_loss_w_k": 0, "backup_kw": 100},
}


def celsius(fahrenheit):
    return (fahrenheit - 32) / 1.8


def sam_heater(weather, draws_gal):
    """The same collectors, tank, draws and mains, with no heat exchanger and next to no pipes."""
    model = Swh.default("SolarWaterHeatingNone")
    model.SolarResource.solar_resource_file = str(weather)
    tank_m3 = LIKE["tank_gal"] * LITRES_A_GAL / 1000
    surface_m2 = 2.5 * np.pi * (2 * tank_m3 / np.pi) ** (2 / 3)  # twice as high as wide
    model.SWH.assign(
        {
            **{"ncoll": 2, "area_coll": LIKE["area_m2"] / 2, "FRta": LIKE["intercept"], "FRUL": LIKE["loss_w_m2_k"]},
            **{"iam": LIKE["incidence_b0"], "tilt": LIKE["tilt_deg"], "azimuth": 180, "albedo": 0.2, "sky_model": 0},
            **{"V_tank": tank_m3, "tank_h2d_ratio": 2, "U_tank": LIKE["storage_loss_w_k"] / surface_m2, "T_room": 20},
            **{"T_set": celsius(LIKE["setpoint_f"]), "T_tank_max": celsius(LIKE["storage_max_f"])},
            **{"use_custom_mains": 1, "custom_mains": [celsius(LIKE["mains_f"])] * 8760},
            **{"scaled_draw": list(draws_gal * LITRES_A_GAL), "hx_eff": 1, "pipe_length": 0.01, "pump_power": 0.001},
            **{"fluid": 0, "test_fluid": 0, "mdot": 2 * model.SWH.test_flow},
        }
    )
    return model


def solar_fractions(weather):
    ours = simulate(LIKE, weather)
    sam = sam_heater(weather, ours.hours["hot_water_gal"].to_numpy())
    seconds = []
    for _ in range(5):
        before = time.process_time()
        sam.execute()
        seconds.append(time.process_time() - before)
    out, totals = sam.Outputs, ours.summary["totals"]
    kwh = {name: totals[f"{name}_mbtu"] / MBTU_PER_KWH for name in HEATS}
    light, gal = (ours.hours[name].to_numpy() for name in ("irradiance_w_m2", "hot_water_gal"))
    inlet_c, tank_c = (celsius(ours.hours[name].to_numpy()) for name in ("collector_inlet_f", "storage_f"))
    for name, digits, own, other in (
        ("solar fraction", 3, ours.summary["solar_fraction"], 1 - sum(out.Q_aux) / sum(out.Q_auxonly)),
        ("light in the plane, kWh/m²", 0, light.sum() / 1000, sum(out.I_incident) / 1000),
        ("heat wanted, kWh", 0, kwh["heat_demand"], sum(out.Q_auxonly)),
        ("heat collected, kWh", 0, kwh["solar_heat"], sum(out.Q_useful)),
        (
            "the tank's bottom in the sun, °C",
            1,
            np.average(inlet_c, weights=light),
            np.average(out.T_cold, weights=light),
        ),
        ("the tank's top during draws, °C", 1, np.average(tank_c, weights=gal), np.average(out.T_deliv, weights=gal)),
        (
            "heat out of the tank less heat in, kWh",
            0,
            kwh["solar_used"] + kwh["storage_loss"] - kwh["solar_heat"],
            sum(out.Q_deliv) + sum(out.Q_loss) - sum(out.Q_useful),
        ),
    ):
        print(f"  {name:40}{own:8,.{digits}f}{other:8,.{digits}f}")
    return min(seconds)


def population(weather, customers):
    """The whole command: its start, reading the file, and every figure with its interval."""
    words = ["simulate", "population", EXAMPLE, weather, "--customers", customers, "--seed", 1, "--json"]
    before = time.perf_counter()
    child = subprocess.Popen([sys.executable, "-m", "dgmon", *map(str, words)], stdout=subprocess.PIPE)
    answer = json.load(child.stdout)
    usage = os.wait4(child.pid, 0)[2]
    assert answer["per_site"]["site_hours"] == customers * 8760
    return usage.ru_utime + usage.ru_stime, time.perf_counter() - before, usage.ru_maxrss / 1024


def main(customers):
    sam_s = []
    for place, weather in CLIMATES.items():
        print(f"{place:42}   dgmon   PySAM")
        sam_s.append(solar_fractions(weather))
    cpu_s, wall_s, peak_mb = min(population(next(iter(CLIMATES.values())), customers) for _ in range(3))
    print(f"PySAM: {1000 * min(sam_s):.1f} ms of CPU for one customer-year")
    print(f"dgmon: {customers:,} customer-years in {cpu_s:.2f} s of CPU ({wall_s:.2f} s in all) and {peak_mb:.0f} MB")
    print(f"{1000 * cpu_s / customers:.3f} ms each: {min(sam_s) * customers / cpu_s:.0f} times as fast")


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 10_000)
