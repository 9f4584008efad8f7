"""Numbered hours, a row for each day, stamps beside each point, and counters that are read by hand."""

from datetime import datetime, timedelta

import pytest

from tests.reading.builders import Read, stamp, with_stamps, with_values

AMOUNT = {"power": {"column": "Power", "kind": "amount"}}
ENDS = {"clock": "local", "marks": "end"}
SPRING, AUTUMN, WINTER = "2024-03-10", "2024-11-03", "2024-01-15"
MIDNIGHTS_UTC = {SPRING: "05:00", AUTUMN: "04:00", WINTER: "05:00"}


def ends_of(day, count, minutes=60, first=1):
    """The ends of a day's intervals in UTC, or with `first=0` their starts."""
    midnight = datetime.fromisoformat(f"{day} {MIDNIGHTS_UTC[day]}")
    return [
        f"{midnight + timedelta(minutes=minutes * number):%Y-%m-%d %H:%M}" for number in range(first, first + count)
    ]


def numbered(day, numbers, minutes=60, header="Hour", marks="end", more=()):
    file = with_stamps(*(f"{one}|{number}" for one in (day, *more) for number in numbers), header=f"Date|{header}")
    time = {"column": ["Date", header], "clock": "local", "marks": marks}
    return Read(file, time=time, interval_minutes=minutes, points=AMOUNT)


@pytest.mark.parametrize(
    ("day", "hours"),
    [
        (AUTUMN, range(1, 26)),
        (AUTUMN, [1, 2, *range(2, 25)]),
        (AUTUMN, [1, 1, *range(2, 25)]),
        (AUTUMN, [1, 2, "2*", *range(3, 25)]),
        (AUTUMN, [1, 2, 25, *range(3, 25)]),
        (AUTUMN, [f"{hour:02}:00" for hour in (1, 2, *range(2, 25))]),
        (AUTUMN, [hour * 100 for hour in (1, 2, *range(2, 25))]),
        (SPRING, range(1, 24)),
        (SPRING, [1, 2, *range(4, 25)]),
        (SPRING, [1, *range(3, 25)]),
    ],
)
def test_hours_that_are_named_by_their_end_follow_each_other_across_a_clock_change(day, hours):
    read = numbered(day, hours)
    assert (read.times, read.problems) == (ends_of(day, len(hours)), {})


@pytest.mark.parametrize(("day", "count", "minutes"), [(AUTUMN, 50, 30), (SPRING, 92, 15), (WINTER, 288, 5)])
def test_periods_count_from_midnight(day, count, minutes):
    assert numbered(day, range(1, count + 1), minutes, "Period").times == ends_of(day, count, minutes)


def test_hours_from_zero_are_labels_on_the_clock():
    assert numbered(AUTUMN, [0, 1, *range(1, 24)], marks="start").times == ends_of(AUTUMN, 25, first=0)


@pytest.mark.parametrize(("day", "count"), [(AUTUMN, 25), (SPRING, 23), (WINTER, 24)])
def test_an_hours_number_may_stand_in_the_dates_cell(day, count):
    file = with_stamps(*(f"{day} {hour:02}" for hour in range(1, count + 1)))
    assert Read(file, time=ENDS, interval_minutes=60).times == ends_of(day, count)


def test_periods_of_another_length_than_the_sources_are_not_read_in_silence():
    assert "30-minute intervals" in numbered(WINTER, range(1, 49), 15, "Period", more=["2024-01-16"]).refusal
    assert "other-step" in numbered(WINTER, range(1, 49), 15, "Period").problems


def test_a_last_row_at_midnight_may_keep_the_old_date():
    read = Read(with_stamps(f"{WINTER} 23:30", f"{WINTER} 23:45", f"{WINTER} 00:00"))
    assert read.times[-1] == "2024-01-16 00:00"


@pytest.mark.parametrize("settings", [{}, {"format": "%Y %j %H%M"}])
def test_year_day_and_a_time_without_its_leading_zeros(settings):
    file = with_stamps("2024|15|0", "2024|15|15", "2024|15|130", "2024|15|2400", header="Y|D|T")
    times = Read(file, time={"column": ["Y", "D", "T"], **settings}).times
    assert times == [f"{WINTER} 00:00", f"{WINTER} 00:15", f"{WINTER} 01:30", "2024-01-16 00:00"]


def day_rows(header, rows, marks="end", **keys):
    file = "".join(",".join(map(str, row)) + "\n" for row in [header, *rows])
    keys = {"points": {"power": {"column": "value", "kind": "amount"}}, "day_rows": True} | keys
    return Read(file, time={"column": "Date", "clock": "local", "marks": marks}, interval_minutes=60, **keys)


STARTS = [f"{hour}:00" for hour in range(24)]


def test_a_days_row_is_read_without_its_total():
    times = [f"{(hour - 1) % 12 + 1}:00 {'AM' if hour % 24 < 12 else 'PM'}" for hour in range(1, 25)]
    read = day_rows(["Account", "Date", *times, "Total"], [["A7", "1/15/2024", *range(24), 276]])
    assert (read.times, read.values(), read.problems) == (ends_of(WINTER, 24), list(range(24)), {})


@pytest.mark.parametrize(
    ("day", "cells"), [(AUTUMN, range(25)), (SPRING, [*range(23), "", ""]), (SPRING, [*range(1, 24), 0, 0])]
)
def test_a_days_row_may_have_an_hour_more_or_less(day, cells):
    read = day_rows(["Date", *(f"HE{hour}" for hour in range(1, 26))], [[day, *cells]])
    values = list(cells[: 25 if day == AUTUMN else 23])
    assert (read.times, read.values()) == (ends_of(day, len(values)), values)


def test_day_rows_of_several_registers_need_the_column_that_tells_them_apart():
    table = ["Date", "Register", *STARTS], [[WINTER, "In", *range(24)], [WINTER, "Out", *range(50, 74)]]
    assert "long.name" in day_rows(*table, "start").refusal
    points = {"power": {"column": "In"}, "sold": {"column": "Out"}}
    read = day_rows(*table, "start", long={"name": "Register", "value": "value"}, points=points)
    assert (read.values(), read.values("sold")) == (list(range(24)), list(range(50, 74)))


def test_a_days_row_that_was_cut_is_set_aside():
    read = day_rows(["Date", *STARTS], [[WINTER, *range(24)], ["2024-01-16", *range(9)]], "start")
    assert (len(read.values()), read.problems) == (24, {"short-row": [3]})


def test_a_header_that_speaks_against_marks_is_reported():
    assert "marks" in day_rows(["Date", *STARTS[1:], "24:00"], [[WINTER, *range(24)]], "start").problems
    assert "marks" in day_rows(["Date", *STARTS], [[WINTER, *range(24)]], "end").problems


def test_a_headers_times_may_have_no_colon():
    read = day_rows(["Date", *range(100, 2500, 100)], [[WINTER, *range(24)]])
    assert (read.times, read.values(), read.problems) == (ends_of(WINTER, 24), list(range(24)), {})
    assert "one column for each time of day" in day_rows(["Date", *range(100, 2000, 100)], [[WINTER, 1]]).refusal


def test_day_rows_under_a_header_that_changes_are_refused():
    header, first, second = ["Date", *STARTS], [WINTER, *range(24)], ["2024-01-16", *range(24)]
    assert len(day_rows(header, [first, header, second], "start").values()) == 48
    assert "line 3 is a different header" in day_rows(header, [first, ["Date", "Sum", *STARTS], second]).refusal


@pytest.mark.parametrize("again", ["Time", "Time.1", "Time2", "Time (2)"])
def test_each_point_takes_the_stamps_beside_it(again):
    file = f"Time,Power,{again},Gas\n{stamp(0)},1,{stamp(1)},10\n{stamp(1)},2,{stamp(2)},20\n{stamp(2)},3,,\n"
    read = Read(file, points={"power": {"column": "Power"}, "gas": {"column": "Gas"}})
    for point, expected in (("power", {stamp(0): 1, stamp(1): 2, stamp(2): 3}), ("gas", {stamp(1): 10, stamp(2): 20})):
        assert {at: value for at, value in zip(read.times, read.values(point), strict=True) if value} == expected


def test_stamps_may_follow_their_values_with_a_status_after_them():
    file = f"Gas,Time,Quality,Power,Time,Quality\n1,{stamp(0)},Good,2,{stamp(1)},Good\n"
    assert Read(file).times == [stamp(1)]


@pytest.mark.parametrize(
    ("name", "first", "problems"), [("Power time", 1, {"other-stamps": [2]}), ("Power time", 0, {}), ("End", 1, {})]
)
def test_stamps_of_another_header_beside_a_point_are_reported_where_they_differ(name, first, problems):
    read = Read(f"Time,Gas,{name},Power\n{stamp(0)},1,{stamp(first)},2\n")
    assert (read.times, read.problems) == ([stamp(0)], problems)


COUNTER = {"power": {"column": "Power", "kind": "counter"}}


@pytest.mark.parametrize(
    ("stamps", "time", "expected"),
    [
        (["1/31/2024", "2/29/2024"], {}, ["2024-01-31 00:00", "2024-02-29 00:00"]),
        ([WINTER, "2024-01-16"], {"read_at": "07:30"}, [f"{WINTER} 07:30", "2024-01-16 07:30"]),
        ([f"{WINTER} 08:13", "2024-01-16"], {}, [f"{WINTER} 08:13", "2024-01-16 00:00"]),
        (["2024-01", "2024-02"], {"format": "%Y-%m"}, ["2024-01-01 00:00", "2024-02-01 00:00"]),
    ],
)
def test_a_counter_may_be_read_once_a_day_or_month(stamps, time, expected):
    read = Read(with_stamps(*stamps), points=COUNTER, time=time)
    assert (read.times, read.problems) == (expected, {})


def test_an_amount_for_each_day_is_not_put_into_one_interval():
    assert "no time of day" in Read(with_stamps(WINTER, "2024-01-16"), points=AMOUNT).refusal


def test_on_and_off_are_one_and_zero_but_not_among_measurements():
    assert Read(with_values("ON", "off", "True", "Stopped")).values() == [1, 0, 1, 0]
    assert Read(with_values("17.5", "OFF")).values() == [17.5, None]
