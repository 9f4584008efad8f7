"""How often the anomaly detectors raise healthy seeded plants, and how soon they find a gas meter's step.

python -m benchmarks.anomalies [SEEDS]
"""

import sys
from collections import Counter

from dgmon.analysis.anomalies.finding import find
from tests.anomalies.plants import FIRST, HABITS, array, engine, history, only, scaled, turbine

DAYS = 1095


def healthy(seed):
    for habit in HABITS:
        yield f"engine, {habit}", history(engine(seed, DAYS, habit)), []
        bare = only(engine(seed, DAYS, habit), "generator_fuel_cf", "useful_heat_mbtu")
        yield f"engine, {habit}, no air or unused heat", history(bare), []
    arrays = [array(seed + n, DAYS, 15 * ((seed + n) % 4), 150 + 20 * (n % 4), seed) for n in range(4)]
    alone, *others = (history(only(array), technology="solar-pv") for array in arrays)
    yield "array, alone", alone, []
    yield "array, three neighbours", alone, others
    yield "array, irradiance", history(arrays[0], technology="solar-pv"), []
    yield "array, alone, first year", history(only(arrays[0]), 365, technology="solar-pv"), []
    yield "turbine, alone", history(only(turbine(seed, DAYS)), technology="wind"), []
    yield "turbine, wind speed", history(turbine(seed, DAYS), technology="wind"), []


def days_to_find(seed, habit):
    """After a step of 5 % in the gas meter, up for odd seeds and down for even ones, in the second winter."""
    first = 340 + 3 * (seed % 20)
    channels = scaled(engine(seed, DAYS, habit), "generator_fuel_cf", 1.05 if seed % 2 else 0.95, first)
    for days in range(7, 29):
        found = find(history(channels, first + days))
        if any(anomaly.kind == "ratio-shift" and abs((anomaly.start - FIRST).days - first) <= 4 for anomaly in found):
            return days
    return None


def main(seeds):
    raised = Counter()
    for seed in range(seeds):
        for name, plant, nearby in healthy(seed):
            raised[name] += len(found := find(plant, nearby))
            for anomaly in found:
                print(f"  seed {seed}, {name}: {anomaly.message}")
    print(f"Findings in {seeds} healthy plants of each kind, of three years unless it says otherwise")
    for name, count in raised.items():
        print(f"{count:5}  {name}")
    print("Days until a step of 5 % in the gas meter is found")
    for habit in HABITS:
        days = [days_to_find(seed, habit) for seed in range(seeds)]
        print(f"{habit:14} within 14 in {sum(bool(delay and delay <= 14) for delay in days)} of {seeds}: {days}")


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 20)
