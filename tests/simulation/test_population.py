import numpy as np
import pytest

from dgmon.analysis.research.group import Group, group
from dgmon.analysis.research.params import GroupQuestion
from tests.research.builders import GAP, source
from tests.simulation.builders import ENGINE, SPACE, STORES, WATER, customers, simulated, weather

LOADS = {"facility_kwh": [300, 400, 300]}


def holds(estimate, truth):
    return estimate.low <= truth <= estimate.high


@pytest.mark.parametrize(
    "keys",
    [
        WATER | {"vary": {"tank_gal": {"normal": [80, 20]}, "load_shift_h": {"uniform": [-2, 2]}}},
        SPACE | {"vary": {"storage": {"choices": STORES}, "area_m2": {"lognormal": [30, 9]}}},
        ENGINE
        | {
            "forced_outage_rate": 0.2,
            "vary": {"units": {"uniform": [1, 3]}, "control": {"choices": ["base-load", "follow-power"]}},
        },
    ],
)
def test_a_seed_gives_one_answer_however_the_work_is_cut_up(keys):
    values = weather(1) | {"facility_kwh": np.linspace(100, 350, 24)}
    whole, cut, other = (customers(keys, values, 40, *how) for how in ((1, 40), (1, 7), (2, 40)))
    assert whole.model_dump_json() == cut.model_dump_json()
    assert whole.energy_kwh != other.energy_kwh


def test_the_figures_are_those_of_load_research_on_the_same_customers():
    load = np.random.default_rng(0).uniform(150, 300, 48)
    load[5] = GAP
    found = customers(ENGINE, {"facility_kwh": load}, 3, on_peak="12-18")
    sites = [source(name, purchased_kwh=load - 100) for name in "abc"]
    expected = group(sites, GroupQuestion(channel="purchased_kwh", on_peak="12-18")).model_dump()
    got = found.model_dump()
    for name in set(Group.model_fields) - {"synthetic", "notes", "sites", "left_out", "on_peak", "system_peak"}:
        assert got[name] == expected[name], name
    assert expected["on_peak"].items() <= got["on_peak"].items()
    assert (found.system_peak.mean_kw, found.system_peak.saved_kw.value) == (expected["system_peak"]["mean_kw"], 300)


@pytest.mark.parametrize(
    ("distribution", "mean", "deviation"),
    [
        ({"uniform": [50, 150]}, 100, 100 / 12**0.5),
        ({"normal": [100, 10]}, 100, 10),
        ({"lognormal": [100, 30]}, 100, 30),
        ({"choices": [50, 150], "weights": [1, 3]}, 125, 100 * (3 / 16) ** 0.5),
    ],
)
def test_a_parameter_has_its_distribution(distribution, mean, deviation):
    peak = customers(ENGINE | {"vary": {"rated_kw": distribution}}, LOADS, 20_000, together=20_000).per_site.peak_kw
    assert 400 - peak.value == pytest.approx(mean, rel=0.01)
    assert peak.cv * peak.value == pytest.approx(deviation, rel=0.15)


def test_a_larger_turbine_has_a_higher_curve():
    keys = {
        "kind": "wind-turbine",
        "rated_kw": 10,
        "power_curve": [{"speed_m_s": 3, "kw": 0}, {"speed_m_s": 9, "kw": 10}],
    }
    assert customers(keys | {"vary": {"rated_kw": {"choices": [30]}}}, {"wind_speed_m_s": [15]}, 2).energy_kwh == -60


def test_each_customer_has_outages_of_their_own_with_the_rate_and_length_given():
    keys = ENGINE | {"forced_outage_rate": 0.1, "repair_h": 5}
    found = customers(keys, {"facility_kwh": [100] * 20}, 5000)
    assert found.mean_kw / 5000 == pytest.approx(10, rel=0.05)
    assert found.noncoincident_peak_kw / 5000 == pytest.approx(100 * (1 - 0.9 * (1 - 1 / 45) ** 19), rel=0.05)
    assert found.diversified_peak_kw / 5000 < 12


def test_random_draws_keep_the_mean_and_part_the_peaks():
    keys, values = WATER | {"area_m2": 0}, weather(3)
    found = customers(keys, values, 1000).model_dump()
    assert found["without_system"]["energy_kwh"] / 1000 == pytest.approx(
        simulated(keys, **values)["purchased_without_kwh"].sum(), rel=0.03
    )
    curve = {point["customers"]: point["coincidence_factor"]["value"] for point in found["coincidence_by_customers"]}
    assert curve[1] == 1 > curve[5] > curve[50] > curve[1000] == found["coincidence_factor"]


def test_intervals_of_90_percent_hold_the_truth_about_that_often():
    keys = ENGINE | {"vary": {"rated_kw": {"uniform": [50, 150]}}}
    found = [customers(keys, LOADS, 60, seed) for seed in range(60)]
    assert 48 <= sum(holds(one.intervals.diversified_peak_kw, 60 * 300) for one in found) <= 58
    assert 48 <= sum(holds(one.system_peak.saved_kw, 60 * 100) for one in found) <= 58


def test_one_customer_has_figures_and_no_interval():
    found = customers(ENGINE, LOADS, 1)
    assert found.intervals.diversified_peak_kw.model_dump() == {"value": 300, "low": None, "high": None}
