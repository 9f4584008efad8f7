"""Sections 1 and 5 of the method: the series of hours, the policies and the calculated channels."""

import pytest

from dgmon.hourly.method.calculation import calculate
from dgmon.hourly.method.results import days_of, hourly_table
from tests.method.builders import Run, file, plan_of, site, source

THRESHOLD = {"policy": "threshold", "share": 0.75}


def hour(values, hourly="sum", **keys):
    channel = {"value": "p", "range": [0, 105], "unit": "kW", "hourly": hourly}
    step = 60 // len(values)
    run = Run(site({"p": {}}, {"x": channel}, minutes=step, **keys), file(step=step, p=values))
    return run.table.select("x", "x_dq", "x_n").row(0)


@pytest.mark.parametrize(("hourly", "value"), [("sum", 10), ("mean", 2.5), ("max", 4), ("min", 1)])
def test_an_hour_combines_its_intervals_by_the_channel_s_rule(hourly, value):
    assert hour([1, 2, 3, 4], hourly) == (value, 3, 4)


def test_zero_is_a_value_and_nothing_is_not():
    assert (hour([0] * 4), hour([None] * 4)) == ((0, 3, 4), (None, 0, 0))


def test_a_strict_hour_takes_its_lowest_level_and_keeps_every_value():
    assert hour([1, 2, 3, 200]) == (206, 1, 4)


def test_a_strict_hour_with_a_hole_is_level_1():
    assert hour([1, 2, 3, None]) == (6, 1, 3)


def test_a_threshold_hour_leaves_out_bad_intervals_and_is_not_scaled_up():
    assert hour([1, 2, 3, 200], quality=THRESHOLD) == (6, 3, 3)


def test_a_threshold_hour_with_too_few_good_intervals_sums_them_all_at_level_1():
    assert hour([1, 2, None, 200], quality=THRESHOLD) == (203, 1, 3)


def test_the_two_worked_examples_of_the_ithaca_notes():
    passing = [100, 97, 95, 98, 105, 110, 104, 102, 99, 98, 100, 98]
    failing = [104, 107, 110, 115, 108, 104, 102, 100, 99, 100, 101, 100]
    assert hour(passing, "mean", quality=THRESHOLD) == (round(1096 / 11, 6), 3, 11)
    assert hour(failing, "mean", quality=THRESHOLD) == (round(1250 / 12, 6), 1, 12)


def test_a_threshold_hour_keeps_intervals_at_level_2():
    check = {"name": "high", "when": "x > 3", "flag": ["x"]}
    assert hour([1, 2, 3, 4], quality=THRESHOLD, checks=[check]) == (10, 2, 4)


def test_an_hourly_check_sees_hourly_values():
    check = {"name": "high", "when": "x > 9", "flag": ["x"], "per": "hour"}
    assert (hour([1, 2, 3, 4], checks=[check]), hour([1, 2, 3, 3], checks=[check])) == ((10, 2, 4), (9, 3, 4))


def test_the_series_is_contiguous_across_sources():
    plan = plan_of({"log": source({"p": {}}, 60), "air": source({"t": {}}, 30)}, {"runtime_h": "p", "ambient_f": "t"})
    run = Run(plan, file([0], p=[1]), file([120, 150], name="air", t=[40, 50]))
    assert run.hours("runtime_h") == [(1, 3), (None, 0), (None, 0)]
    assert run.hours("ambient_f") == [(None, 0), (None, 0), (45, 3)]


def test_hours_start_on_the_half_hour_in_india():
    run = Run(site({"p": {}}, {"generator_kwh": "p"}, timezone="Asia/Kolkata"), file(p=[1, 2, 4, 8]))
    assert run.table.select("hour", "generator_kwh").rows() == [
        ("2024-01-10T10:00:00+05:30", 1 + 2),
        ("2024-01-10T11:00:00+05:30", 4 + 8),
    ]


def test_summer_hours_are_labelled_in_standard_time():
    run = Run(site({"p": {}}, {"generator_kwh": "p"}), file([182 * 1440], p=[1]))
    assert run.table["hour"].to_list() == ["2024-07-10T00:00:00-05:00"]


def test_no_records_give_no_hours():
    result = calculate([], site({"p": {"kind": "counter", "bridge_minutes": 30}}, {"generator_kwh": "p"}))
    assert (hourly_table(result).height, result.episodes(), list(days_of(result))) == (0, [], [])


def chp(e, g, h=(100,) * 4, **keys):
    channels = {"generator_kwh": "e", "generator_fuel_cf": "g", "useful_heat_mbtu": {"value": "h", "range": [0, 100]}}
    return Run(site({"e": {}, "g": {}, "h": {}}, channels, fuel={"lhv": 600}, **keys), file(e=e, g=g, h=h))


def test_efficiencies_are_output_over_fuel_on_the_lower_heating_value():
    run = chp([25] * 4, [500] * 4)
    assert run.hours("electrical_efficiency_pct") == [(round(100 * 100 * 3.412 / 1200, 6), 3)]
    assert run.hours("chp_efficiency_pct") == [(round(100 * (100 * 3.412 + 400) / 1200, 6), 3)]


def test_inside_an_efficiency_each_sum_is_scaled_to_a_whole_hour():
    run = chp([25, 25, 25, None], [500] * 4, quality=THRESHOLD)
    assert run.hours("generator_kwh") == [(75, 3)]
    assert run.hours("electrical_efficiency_pct") == [(round(100 * (75 * 4 / 3) * 3.412 / 1200, 6), 3)]


def test_an_efficiency_takes_the_lowest_level_of_its_own_inputs():
    run = chp([25] * 4, [500] * 4, h=[101] * 4)
    assert [run.hours(name)[0][1] for name in ("electrical_efficiency_pct", "chp_efficiency_pct")] == [3, 1]


def test_an_implausible_efficiency_is_level_1_and_a_site_may_narrow_the_limits():
    assert chp([25] * 4, [200] * 4).hours("electrical_efficiency_pct") == [(round(100 * 341.2 / 480, 6), 1)]
    narrow = chp([25] * 4, [500] * 4, efficiency_limits={"electrical_efficiency_pct": [0, 28]})
    assert narrow.hours("electrical_efficiency_pct")[0][1] == 1


def test_without_fuel_there_is_no_efficiency():
    run = chp([0] * 4, [0] * 4)
    assert run.hours("electrical_efficiency_pct") == [(None, 0)]
    assert run.reasons("electrical_efficiency_pct") == [("no fuel was burned", 0, 0, 60)]


def test_the_facility_s_demand_adds_two_hourly_peaks():
    plan = site({"g": {}, "b": {}}, {"generator_kw": "g", "purchased_kw": "b"}, minutes=30)
    assert Run(plan, file(step=30, g=[100, 10], b=[5, 50])).hours("facility_kw") == [(100 + 50, 3)]
