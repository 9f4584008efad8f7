"""Systems and inputs, built without files."""

import json

import numpy as np

from dgmon.analysis.simulation.loading import load_system
from dgmon.analysis.simulation.params import PopulationQuestion, RunQuestion
from dgmon.analysis.simulation.population import population
from dgmon.analysis.simulation.running import run
from tests.research.builders import drifting, source

ENGINE = {
    "kind": "cogeneration",
    "rated_kw": 100,
    "part_load": [{"load": 0.5, "efficiency": 0.25}, {"load": 1, "efficiency": 0.3}],
}
WATER = {"kind": "solar-water-heater", "area_m2": 5}
SPACE = {"kind": "solar-space-heater", "area_m2": 30}
STORES = ("water", "rock-bed", "phase-change")


def system(keys, **more):
    return load_system(json.dumps(keys | more).encode())


def simulated(keys, seed=None, **values):
    """The channels that come of these inputs."""
    return run(system(keys), source(**values), RunQuestion(seed=seed)).hours.channels


def customers(keys, values, count, seed=1, together=1000, **asked):
    question = PopulationQuestion(customers=count, seed=seed, **asked)
    return population(system(keys), source(**values), question, together=together).summary


def weather(days, seed=0):
    """Sun in the plane, with clouds, and a cool spring's air."""
    rng, hour = np.random.default_rng(seed), np.arange(days * 24)
    noon = -np.cos(2 * np.pi * (hour + 0.5) / 24)
    return {
        "irradiance_w_m2": 950 * noon.clip(0) * (0.7 + drifting(rng, hour.size, 0.3)).clip(0.1, 1),
        "ambient_f": 42 + 9 * noon + drifting(rng, hour.size, 9, 0.97),
    }
