"""Each spelling of a stamp gives its instant, and one that could mean two is refused."""

import pytest

from tests.reading.builders import Read, with_stamps

AFTERNOON = "2024-01-15 13:45"


@pytest.mark.parametrize(
    "spelled",
    [
        "2024-01-15T13:45:00",
        "2024/1/15 13:45",
        "2024.01.15 13.45.00",
        "1/15/2024 1:45 PM",
        "1/15/24 1:45:00 p.m.",
        "01/15/2024 1:45\u202fPM",
        "15.01.2024 13:45:00,250",
        "15/01/2024 13h45",
        "15-Jan-24 1:45:00 PM",
        "January 15th, 2024 at 1:45pm",
        "Monday, 15 January 2024 13:45",
        "15. Januar 2024 13:45",
        "15 janv. 2024 13:45",
        "15JAN2024:13:45:00",
        "Mon Jan 15 13:45:00 2024",
        "Mon Jan 15 08:45:00 EST 2024",
        "Mon, 15 Jan 2024 13:45:00 GMT",
        "Mon Jan 15 2024 08:45:00 GMT-0500 (Eastern Standard Time)",
        "13:45 15/01/2024",
        "20240115T134500Z",
        "202401151345",
        "20240115134500",
        "2024-01-15_13-45-00",
        "2024年1月15日 13:45",
        "2024-01-15 13:45:00.0000000",
        "2024-01-15T08:45:00-05:00",
        "2024-01-15T08:45:00-05:00 New_York",
        "2024-01-15T08:45:00-05:00[America/New_York]",
        "2024-01-15 08:45:00 -0500",
        "2024-01-15 08:45:00-05",
        "2024-01-15 19:15+05:30",
        "2024-01-15 08:45 UTC−5",
        "2024-01-15 09:45 EDT",
        "2024-01-15 13:45 ICT",
        "2024-01-15 13:45 to 2024-01-15 14:00",
        "1705326300",
        "1705326300000",
        "1705326300.0",
        "45306.572917",
        "45306,5729166667",
        "'2024-01-15 13:45:00'",
        '="2024-01-15 13:45"',
    ],
)
def test_a_spelling_gives_its_instant(spelled):
    assert Read(with_stamps(spelled)).times == [AFTERNOON]


@pytest.mark.parametrize(
    ("spelled", "meant"),
    [
        ("1/15/2024 12:00 AM", "2024-01-15 00:00"),
        ("1/15/2024 12:00 PM", "2024-01-15 12:00"),
        ("2024-01-31 24:00", "2024-02-01 00:00"),
        ("12/31/99 24:00:00", "2000-01-01 00:00"),
    ],
)
def test_noon_and_midnight(spelled, meant):
    assert Read(with_stamps(spelled)).times == [meant]


@pytest.mark.parametrize(
    ("date", "times"),
    [
        ("1/15/2024", ["0:00", "0:15", "1:45 PM"]),
        ("2024-01-15 00:00:00", ["1899-12-30 00:00:00", "1899-12-30 00:15:00", "1899-12-30 13:45:00"]),
        ("45306", ["0", "0.0104167", "0.5729167"]),
        ("20240115", ["0", "15", "1345"]),
        ("20240115", ["0", "1500", "134500"]),
    ],
)
def test_date_and_time_apart(date, times):
    read = Read(with_stamps(*(f"{date}|{time}" for time in times), header="Day|At"), time={"column": ["Day", "At"]})
    assert read.times == ["2024-01-15 00:00", "2024-01-15 00:15", AFTERNOON]


def test_each_part_in_a_column_of_its_own():
    read = Read(with_stamps("2024|1|15|13|45", header="Y|Mo|D|H|Mi"), time={"column": ["Y", "Mo", "D", "H", "Mi"]})
    assert read.times == [AFTERNOON]


def test_a_pattern_reads_what_no_one_could_guess():
    assert Read(with_stamps("2024 day 015 1345"), time={"format": "%Y day %j %H%M"}).times == [AFTERNOON]


def test_a_spreadsheet_leaves_out_the_time_at_midnight():
    read = Read(with_stamps("1/14/2024 23:45", "1/15/2024", "1/15/2024 0:15"))
    assert read.times == ["2024-01-14 23:45", "2024-01-15 00:00", "2024-01-15 00:15"]


def test_a_date_that_heads_a_days_total_is_no_midnight():
    read = Read(with_stamps("1/15/2024 12:00", "1/15/2024 12:15", "1/15/2024"))
    assert (read.values(), read.problems) == ([0, 1], {"no-stamp": [4]})


@pytest.mark.parametrize("garbled", ["2024-02-30 00:15", "2024-01-15 25:15", "2024-01-15 00:75", "2024-01-15 00:1"])
def test_a_stamp_that_cannot_be_is_set_aside(garbled):
    read = Read(with_stamps("2024-01-15 00:00", garbled, "2024-01-15 00:30"))
    assert (read.values(), read.problems["no-stamp"]) == ([0, 2], [3])


def test_day_and_month_that_nothing_settles_are_refused():
    refusal = Read(with_stamps("03/04/2016 10:00", "03/04/2016 10:15")).refusal
    assert 'line 2: "03/04/2016 10:00" could be 4 March 2016 or 3 April 2016' in refusal
    assert "sources.log.time.day_first" in refusal


@pytest.mark.parametrize(
    ("stamps", "first"),
    [
        (["03/04/2016 23:45", "04/04/2016 00:00"], "2016-04-03 23:45"),
        (["03/04/2016 23:45", "03/05/2016 00:00"], "2016-03-04 23:45"),
        (["03/04/2016 18:00", "04/04/2016 06:00"], "2016-04-03 18:00"),
        (["03/04/2016 10:00", "13/04/2016 10:00"], "2016-04-03 10:00"),
        (["16/04/03 23:45", "16/04/04 00:00"], "2016-04-03 23:45"),
    ],
)
def test_the_steps_or_the_calendar_settle_day_and_month(stamps, first):
    assert Read(with_stamps(*stamps)).times[0] == first


def test_day_first_holds_where_it_is_given():
    read = Read(with_stamps("03/04/2016 23:45", "03/05/2016 00:00"), time={"day_first": True})
    assert read.times == ["2016-04-03 23:45", "2016-05-03 00:00"]
    assert "day-order" in read.problems
    assert "day_first is true" in Read(with_stamps("03/14/2016 10:00"), time={"day_first": True}).refusal


def test_both_orders_in_one_file_are_refused():
    assert "one order" in Read(with_stamps(*["13/04/2016 10:00"] * 3, *["04/14/2016 10:00"] * 2)).refusal


@pytest.mark.parametrize(
    ("stamps", "cause"),
    [
        (["2024-01-15", "2024-01-16"], "no time of day"),
        (["45306", "45306", "45307"], "no time of day"),
        (["1.70533E+09", "1.70533E+09"], "rounded"),
        (["45306.00", "45306.01", "45306.02", "45306.03"], "rounded"),
        (["2024-01-15 10:00-10:15", "2024-01-15 10:15-10:30"], "span of two times"),
        (["10:00", "10:15"], "sources.log.time.format"),
    ],
)
def test_stamps_that_do_not_say_the_time_are_refused(stamps, cause):
    assert cause in Read(with_stamps(*stamps)).refusal


@pytest.mark.parametrize("pattern", ["2024-01-15 {:02}:00:00", "1/15/2024 {}:00"])
def test_a_twelve_hour_clock_without_am_and_pm_is_refused(pattern):
    """The afternoon's values would replace the morning's."""
    stamps = [pattern.format((hour - 1) % 12 + 1) for hour in range(6, 20)]
    assert "AM or PM" in Read(with_stamps(*stamps), interval_minutes=60).refusal


def test_a_morning_that_is_written_twice_is_no_twelve_hour_clock():
    stamps = [f"2024-01-15 {hour:02}:00" for hour in (9, 10, 11, 12, 9, 10, 11, 12)]
    assert len(Read(with_stamps(*stamps), interval_minutes=60).times) == 8


def test_am_and_pm_may_stand_in_a_column_of_their_own():
    read = Read(with_stamps("1/15/2024|1:45|PM", header="D|T|Half"), time={"column": ["D", "T", "Half"]})
    assert read.times == [AFTERNOON]


def test_minutes_of_the_day_are_not_taken_for_times():
    file = with_stamps(*(f"2024-01-15|{time}" for time in range(0, 1440, 15)), header="Day|At")
    assert "neither hours nor times" in Read(file, time={"column": ["Day", "At"]}).refusal


AMOUNTS = {"power": {"column": "Power", "kind": "amount"}}


def test_a_stamp_too_late_to_snap_is_reported_where_it_moves_an_amount():
    file = with_stamps("2024-01-15 00:30:00", "2024-01-15 00:45:20", "2024-01-15 01:00:40", "2024-01-15 01:15:00")
    assert (Read(file, points=AMOUNTS).problems, Read(file).problems) == ({"off-grid": [4]}, {})


def test_finer_records_that_are_missing_from_an_interval_are_reported():
    stamps = [f"2024-01-15 00:{minute:02}" for minute in range(0, 60, 5) if minute != 20]
    assert Read(with_stamps(*stamps), points=AMOUNTS).problems["uneven-intervals"] == [5]
