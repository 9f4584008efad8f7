"""Clock changes, and clocks that were wrong."""

import pytest

from tests.reading.builders import Read, plan_of, source, with_stamps

LOCAL = {"interval_minutes": 30, "time": {"clock": "local"}}
STANDARD = {"interval_minutes": 30, "time": {"clock": "standard"}}
AUTUMN = [f"2024-11-03 {time}" for time in ("00:30", "01:00", "01:30", "01:00", "01:30", "02:00", "02:30")]
AUTUMN_UTC = [f"2024-11-03 {time}" for time in ("04:30", "05:00", "05:30", "06:00", "06:30", "07:00", "07:30")]
SPRING = [f"2024-03-10 {time}" for time in ("01:00", "01:30", "02:00", "02:30", "03:00", "03:30")]


def test_the_order_of_rows_tells_autumns_two_hours_apart():
    assert Read(with_stamps(*AUTUMN), **LOCAL).times == AUTUMN_UTC
    assert Read(with_stamps(*AUTUMN[::-1]), **LOCAL).times == AUTUMN_UTC[::-1]


def test_in_a_long_file_each_point_has_its_own_two_passes():
    rows = [f"{stamp},{name},{row}" for name in "ab" for row, stamp in enumerate(AUTUMN)]
    points, long = {"a": {"column": "a"}, "b": {"column": "b"}}, {"name": "Tag", "value": "Value"}
    read = Read("\n".join(["Time,Tag,Value", *rows]), points=points, long=long, **LOCAL)
    assert read.times == AUTUMN_UTC
    assert read.values("a") == read.values("b") == list(range(7))


def test_a_file_that_begins_inside_the_repeated_hour_is_its_first_pass():
    read = Read(with_stamps(*AUTUMN[4:]), **LOCAL)
    assert (read.times[0], read.problems["repeated-hour"]) == ("2024-11-03 05:30", [2])


def test_stamps_in_springs_skipped_hour_are_set_aside():
    read = Read(with_stamps(*SPRING), **LOCAL)
    assert (read.values(), read.problems) == ([0, 1, 4, 5], {"skipped-hour": [4, 5]})


def test_the_rules_of_each_year_apply():
    read = Read(with_stamps("2006-03-20 12:00", "2006-11-01 12:00", "2007-03-20 12:00"), **LOCAL)
    assert read.times == ["2006-03-20 17:00", "2006-11-01 17:00", "2007-03-20 16:00"]


@pytest.mark.parametrize(
    ("stamps", "settings", "advice"),
    [
        (AUTUMN, STANDARD, "set it to local"),
        (SPRING[:2] + SPRING[4:], STANDARD, "set it to local"),
        (AUTUMN[:3] + AUTUMN[5:], LOCAL, "clock to standard"),
    ],
)
def test_a_change_that_contradicts_the_clock_is_reported(stamps, settings, advice):
    read = Read(with_stamps(*stamps), **settings)
    assert "clock-change" in read.problems
    assert advice in read.said


def test_hourly_stamps_are_not_said_to_skip_a_change_of_half_an_hour():
    plan = plan_of({"log": source(interval_minutes=60)}, timezone="America/Caracas")
    assert Read(with_stamps(*(f"2016-05-01 0{hour}:00" for hour in range(6))), plan=plan).problems == {}


@pytest.mark.parametrize(
    ("wrong", "kind"),
    [
        ("1970-01-01 00:00", "stray-stamp"),
        ("2000-01-01 00:15", "stray-stamp"),
        ("2004-01-15 00:15", "stray-stamp"),
        ("0001-01-01 00:00", "stray-stamp"),
        ("2025-06-01 06:00", "future-stamp"),
        ("2042-01-15 00:15", "future-stamp"),
    ],
)
def test_a_wrong_clock_makes_no_years_of_empty_hours(wrong, kind):
    read = Read(with_stamps("2024-01-15 00:00", wrong, "2024-01-15 00:15", "2024-01-15 00:30"))
    assert (read.values(), read.problems) == ([0, 2, 3], {kind: [3]})
    assert (read.receipt.rows_read, read.receipt.rows_set_aside) == (3, 1)


def test_a_file_with_only_wrong_stamps_is_rejected():
    assert "clock was likely reset" in Read(with_stamps("1970-01-01 00:00", "1970-01-01 00:15")).refusal


def test_a_step_other_than_the_interval_is_reported():
    read = Read(with_stamps("2024-01-15 00:00", "2024-01-15 00:05", "2024-01-15 00:10"))
    assert read.said == "the stamps are mostly 5 minutes apart, but sources.log.interval_minutes is 15"
