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
    ("formula", "kwh_an_hour"),
    [
        ("engine1_kwh + engine2_kwh", 150),
        ("engine1_kwh - engine2_kwh", 50),
        ("engine1_kwh", 100),
        ("0.5 * engine1_kwh + second", 100),
        ("(engine1_kwh + engine2_kwh) / 2 - 5 * hours", 70),
    ],
)
def test_a_formula_over_counter_channels_recovers_a_gap(formula, kwh_an_hour):
    assert origins(without(FIRST, 41, 50), formula) == (86 * kwh_an_hour, 10 * kwh_an_hour, 0, 0)


def test_a_sum_does_not_recover_a_jump_that_is_outside_the_range_of_its_term():
    jumped = FIRST[:45] + [reading + 1e6 for reading in FIRST[45:]]
    assert origins(jumped) == (95 * 150, 0, 150, 0)
    assert origins(without(jumped, 41, 50)) == (86 * 150, 0, 1500, 0)


def test_a_sum_recovers_the_whole_stretch_in_which_a_term_was_frozen():
    assert origins(FIRST[:40] + [FIRST[39]] * 10 + FIRST[50:]) == (85 * 150, 11 * 150, 0, 0)


@pytest.mark.parametrize("sentinel", [0, 65535])
def test_a_sentinel_in_one_term_adds_nothing_to_the_sum(sentinel):
    assert origins(FIRST[:40] + [sentinel] * 10 + FIRST[50:]) == (85 * 150, 0, 11 * 150, 0)
