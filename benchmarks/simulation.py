"""Solar water heaters beside NREL's PySAM: the time for each customer-year, and the solar fraction in two climates.

pip install nrel-pysam && python -m benchmarks.simulation [CUSTOMERS]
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
    delivered = 1 - sum(out.Q_aux) / sum(out.Q_auxonly)
    print(f"  solar fraction: dgmon {ours.summary['solar_fraction']:.3f}, PySAM {delivered:.3f}")
    for name, own, other in (
        ("light in the plane, kWh/m²", ours.hours["irradiance_w_m2"].sum() / 1000, sum(out.I_incident) / 1000),
        ("heat wanted, kWh", totals["heat_demand_mbtu"] / MBTU_PER_KWH, sum(out.Q_auxonly)),
        ("heat collected, kWh", totals["solar_heat_mbtu"] / MBTU_PER_KWH, sum(out.Q_useful)),
        ("tank's loss, kWh", totals["storage_loss_mbtu"] / MBTU_PER_KWH, sum(out.Q_loss)),
        ("heat from the tank, kWh", totals["solar_used_mbtu"] / MBTU_PER_KWH, sum(out.Q_deliv)),
    ):
        print(f"  {name}: {own:,.0f}, {other:,.0f}")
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
        print(place)
        sam_s.append(solar_fractions(weather))
    cpu_s, wall_s, peak_mb = min(population(next(iter(CLIMATES.values())), customers) for _ in range(3))
    print(f"PySAM: {1000 * min(sam_s):.1f} ms of CPU for one customer-year")
    print(f"dgmon: {customers:,} customer-years in {cpu_s:.2f} s of CPU ({wall_s:.2f} s in all) and {peak_mb:.0f} MB")
    print(f"{1000 * cpu_s / customers:.3f} ms each: {min(sam_s) * customers / cpu_s:.0f} times as fast")


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 10_000)
