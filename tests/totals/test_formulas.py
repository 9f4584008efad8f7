"""Totals of a channel that is calculated from other channels. Its engines make 100 and 50 kWh an hour."""

import pytest

from tests.method.builders import site
from tests.totals.builders import channel, hourly, hours, readings, without

FIRST, SECOND = readings([100] * 96), readings([50] * 96)
ALL = hours(0, 96)


def origins(first, formula="engine1_kwh + engine2_kwh"):
    engine = {"unit": "kWh", "hourly": "sum", "range": [0, 200]}
    channels = {
        "engine1_kwh": {"value": "first", **engine},
        "engine2_kwh": {"value": "second", **engine},
        "generator_kwh": formula,
    }
    plan = site({"first": {"kind": "counter"}, "second": {"kind": "counter"}}, channels, 60, "end")
    total = channel(plan, ALL, hourly(first=first, second=SECOND)).total(ALL)
    return total.measured, total.recovered, total.estimated, total.hours_missing


@pytest.mark.parametrize(
    ("formula", "kwh_an_hour", "recovered"),
    [
        ("engine1_kwh + engine2_kwh", 150, 1000),
        ("engine1_kwh - engine2_kwh", 50, 1000),
        ("engine1_kwh", 100, 1000),
        ("0.5 * engine1_kwh + second", 100, 500),
        ("(engine1_kwh + engine2_kwh) / 2 - 5 * hours", 70, 700),
    ],
)
def test_a_formula_over_counter_channels_recovers_a_gap(formula, kwh_an_hour, recovered):
    assert origins(without(FIRST, 41, 50), formula) == (96 * kwh_an_hour - recovered, recovered, 0, 0)


def test_a_sum_does_not_recover_a_jump_that_is_outside_the_range_of_its_term():
    jumped = FIRST[:45] + [reading + 1e6 for reading in FIRST[45:]]
    assert origins(jumped) == (14_300, 0, 100, 0)
    assert origins(without(jumped, 41, 50)) == (13_400, 0, 1000, 0)


def test_a_sum_recovers_the_whole_stretch_in_which_a_term_was_frozen():
    assert origins(FIRST[:40] + [FIRST[39]] * 10 + FIRST[50:]) == (13_300, 1100, 0, 0)


@pytest.mark.parametrize(("sentinel", "recovered"), [(0, 1100), (65535, 0)])
def test_a_sentinel_in_one_term_adds_nothing_to_the_sum(sentinel, recovered):
    assert origins(FIRST[:40] + [sentinel] * 10 + FIRST[50:]) == (13_300, recovered, 1100 - recovered, 0)
