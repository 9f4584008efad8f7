"""Formulas over sources with different intervals."""

from dgmon.hourly.method.results import days_of
from tests.method.builders import Run, correction, file, plan_of, source

KWH = "generator_kwh"
SOURCES = {"a": source({"e": {"kind": "counter"}, "kw": {}}, 10), "b": source({"f": {"kind": "amount"}}, 15)}


def run_of(channels, e=(0, 1, 2, 3, 4, 5, 6), corrections=(), **keys):
    first = file(range(-10, 60, 10), name="a", e=e, kw=[0, 6, 12, 18, 60, 60, 60])
    return Run(plan_of(SOURCES, channels, **keys), first, file(name="b", f=[10, 20, 30, 40]), corrections=corrections)


def test_amounts_add_and_readings_average_over_the_least_common_multiple_which_the_range_is_for():
    run = run_of({KWH: {"value": "e + f + kw * hours", "range": [0, 100]}})
    assert run.intervals(KWH) == {0: (3 + 30 + 6, 3), 30: (3 + 70 + 30, 1)}


def test_one_short_interval_without_a_value_leaves_none_and_the_counter_s_advance_is_told():
    run = run_of({KWH: "e + f"}, e=[0, None, 2, 3, 4, 5, 6])
    assert run.values(KWH) == {30: 73}
    assert ("counter e advanced by 2 across a gap, not counted", 0, 10, 20) in run.reasons(KWH)
    assert [day.heartbeats["b"][-1].active for day in days_of(run.result) if day.heartbeats["b"][-1]] == [True]


def test_a_channel_passes_on_its_lowest_level_with_the_reason_and_its_corrections():
    channels = {"one": {"value": "e", "unit": "kWh", "hourly": "sum", "range": [0, 5]}, KWH: "one + f"}
    spiky = [0, 1, 2, 3, 4, 50, 51]
    run = run_of(channels, spiky)
    assert run.levels(KWH) == [3, 1]
    assert ("one: above the range 0 to 5", 1, 40, 50) in run.reasons(KWH)
    mended = run_of(channels, spiky, [correction("change", "one", 40, 50, value=1)])
    assert (mended.hours(KWH)[-1], mended.table[f"{KWH}_corrected"][-1]) == ((106, 3), True)


def test_a_check_flags_the_intervals_that_overlap_one_in_which_it_is_true():
    checks = [{"name": "high", "when": "f > 35", "flag": ["generator_kw"]}]
    assert run_of({"generator_kw": "kw"}, checks=checks).levels("generator_kw") == [3, 3, 3, 3, 3, 2, 2]
