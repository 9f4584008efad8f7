"""How long the totals of a site-year with 100 gaps take, and how good estimates are on seeded plants.

python -m benchmarks.totals [SEEDS]
"""

import json
import random
import subprocess
import sys
import tempfile
import time
from datetime import datetime, timedelta
from pathlib import Path
from statistics import fmean

import numpy as np

from dgmon.analysis.local_data import LocalData
from dgmon.cli.files import read_local, read_site
from tests.anomalies.plants import array, engine, turbine
from tests.method.builders import document, site, source
from tests.totals.builders import answer, channel, hourly, hours

GAPS, YEAR_HOURS = 100, 365 * 24
PLANTS = {
    "engine at base load": (lambda seed: engine(seed, 365), "generator_fuel_cf"),
    "engine that follows the load": (lambda seed: engine(seed, 365, "follows-load"), "generator_fuel_cf"),
    "engine on working days": (lambda seed: engine(seed, 365, "by-day"), "generator_fuel_cf"),
    "array": (lambda seed: array(seed, 365, weather=seed), "irradiance_w_m2"),
    "turbine": (lambda seed: turbine(seed, 365), "wind_speed_m_s"),
}


def write_year(folder):
    """Quarter hours from an engine. Each gap takes all its channels: one has a counter, and three need estimates."""
    rng, plant = random.Random(0), engine(0, 365, "follows-load")
    columns = {name: np.repeat(values, 4) / (1 if name == "ambient_f" else 4) for name, values in plant.items()}
    columns["generator_kwh"] = columns["generator_kwh"].cumsum()
    step = 4 * YEAR_HOURS // (GAPS + 1)
    starts = [step * (number + 1) + rng.randrange(96) for number in range(GAPS)]
    lost = {row for start in starts for row in range(start, start + 4 * rng.choice([1, 2, 4, 8, 12, 24, 48]))}
    lines = [",".join(["time", *columns])]
    for row, cells in enumerate(zip(*columns.values(), strict=True)):
        if row not in lost:
            stamp = datetime(2023, 1, 1) + timedelta(minutes=15 * (row + 1))
            lines.append(",".join([f"{stamp:%Y-%m-%d %H:%M}", *(f"{cell:.2f}" for cell in cells)]))
    (folder / "year.csv").write_text("\n".join(lines))
    points = {name: {"kind": "counter"} if name == "generator_kwh" else {} for name in columns}
    described = document({"log": source(points, marks="end")}, {name: name for name in columns})
    (folder / "site.yaml").write_text(json.dumps(described))


def best_of_three(work):
    timings = []
    for _ in range(3):
        started = time.perf_counter()
        work()
        timings.append(time.perf_counter() - started)
    return min(timings)


def speed():
    with tempfile.TemporaryDirectory() as scratch:
        write_year(folder := Path(scratch))
        command = [sys.executable, "-m", "dgmon", "totals", "--site", "site.yaml", "year.csv", "--json"]
        whole_s = best_of_three(lambda: subprocess.run(command, cwd=folder, check=True, capture_output=True))
        plan = read_site(folder / "site.yaml")
        days = LocalData(read_local(plan, [folder / "year.csv"]))
    print(f"A year of quarter hours with {GAPS} gaps in each of four sums, {len(answer(days, plan).gaps)} in all")
    print(f"{best_of_three(lambda: answer(days, plan)):6.2f} s  from recorded days, as the API does")
    print(f"{whole_s:6.2f} s  dgmon totals, from its start")


def by_utility_rule(shown, start, end):
    """A line across two hours or less, and otherwise the same hour of the three weeks before."""
    if end - start <= 2:
        return (end - start) * (shown[start - 1] + shown[end]) / 2
    earlier = ([value for value in shown[hour - 168 :: -168] if value is not None][:3] for hour in range(start, end))
    return sum(fmean(like or [shown[start - 1]]) for like in earlier)


def trials(plant, second, seed):
    """Yields each gap's error, that of the utilities' rule, and whether the bounds hold the truth."""
    rng, truth = random.Random(seed), plant["generator_kwh"].tolist()
    holes = [(at, at + rng.choice([1, 2, 4, 8, 24, 48, 96])) for at in range(700, YEAR_HOURS - 200, 211)]
    shown = list(truth)
    for start, end in holes:
        shown[start:end] = [None] * (end - start)
    plan = site({"energy": {}, "gas": {}}, {"generator_kwh": "energy", second or "ambient_f": "gas"}, 60)
    records = hourly(energy=shown, **({"gas": plant[second].tolist()} if second else {}))
    totals = channel(plan, hours(0, YEAR_HOURS), records)
    for (start, end), gap in zip(holes, totals.gaps(hours(0, YEAR_HOURS)), strict=True):
        real = sum(truth[start:end])
        is_inside = gap.low - 1e-4 <= real <= gap.high + 1e-4
        yield abs(gap.amount - real), abs(by_utility_rule(shown, start, end) - real), is_inside


def accuracy(seeds):
    print(f"Error as a share of the utilities' rule's, and gaps inside their 90 % bounds, in {seeds} years of each")
    print(f"{'':30}{'alone':>12}{'second channel':>16}")
    for name, (plant, second) in PLANTS.items():
        cells = []
        for other in (None, second):
            found = (trial for seed in range(seeds) for trial in trials(plant(seed), other, seed))
            ours, theirs, inside = zip(*found, strict=True)
            cells.append(f"{sum(ours) / sum(theirs):.2f}  {fmean(inside):.0%}")
        print(f"{name:30}{cells[0]:>12}{cells[1]:>16}")


if __name__ == "__main__":
    speed()
    accuracy(int(sys.argv[1]) if sys.argv[1:] else 5)
