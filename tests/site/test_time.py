"""A site's standard time, and times as users write them."""

from datetime import date, datetime, timedelta

import pytest
from pydantic import TypeAdapter, ValidationError

from dgmon.core.time_parsing import TimeText, instant_ms
from dgmon.core.timezones import HOUR_MS, to_ms, zone_named

NEW_YORK = zone_named("America/New_York")


def utc(text):
    return to_ms(datetime.fromisoformat(f"{text}Z"))


@pytest.mark.parametrize(
    ("zone", "label"),
    [
        ("America/New_York", "2024-07-01T07:00:00-05:00"),
        ("Europe/Dublin", "2024-07-01T12:00:00+00:00"),
        ("Australia/Sydney", "2024-07-01T22:00:00+10:00"),
        ("Asia/Kathmandu", "2024-07-01T17:45:00+05:45"),
    ],
)
def test_labels_are_in_winter_time_all_year(zone, label):
    assert zone_named(zone).label(utc("2024-07-01T12:00")) == label


def test_local_time_follows_the_rules_of_its_year():
    offsets = [NEW_YORK.label(utc(f"{year}-03-20T12:00"), "local")[-6:] for year in (2006, 2007)]
    assert offsets == ["-05:00", "-04:00"]


@pytest.mark.parametrize("day", [date(2024, 3, 10), date(2024, 11, 3)])
def test_a_day_has_24_hours_when_the_clocks_change(day):
    span = NEW_YORK.days_span(day, day)
    assert (span.start_ms, span.end_ms - span.start_ms) == (utc(f"{day}T05:00"), 24 * HOUR_MS)


@pytest.mark.parametrize(
    ("name", "first", "hours"),
    [
        ("Pacific/Apia", date(2011, 12, 29), [24, 0, 24]),
        ("Europe/Moscow", date(2011, 3, 26), [24, 23, 24]),
        ("Asia/Almaty", date(2024, 2, 28), [24, 25, 24]),
        ("America/Caracas", date(2016, 4, 30), [24, 24, 24]),
    ],
)
def test_when_standard_time_itself_changes_each_hour_is_in_the_day_that_its_label_names(name, first, hours):
    zone, days = zone_named(name), [first + timedelta(days=number) for number in range(3)]
    spans = [zone.days_span(day, day) for day in days]
    assert [span.start_ms for span in spans[1:]] == [span.end_ms for span in spans[:-1]]
    labelled = [[zone.label(at_ms)[:10] for at_ms in range(span.start_ms, span.end_ms, HOUR_MS)] for span in spans]
    assert labelled == [[str(day)] * count for day, count in zip(days, hours, strict=True)]


@pytest.mark.parametrize(
    ("text", "in_utc"),
    [
        ("2024-07-01", "2024-07-01T05:00"),
        ("2024-07-01 13:30", "2024-07-01T18:30"),
        ("2024-07-01T24:00", "2024-07-02T05:00"),
        ("2024-07-01T13:00Z", "2024-07-01T13:00"),
        ("2024-07-01T13:00 02:00", "2024-07-01T11:00"),
    ],
)
def test_a_time_is_standard_time_unless_it_carries_an_offset(text, in_utc):
    assert instant_ms(text, NEW_YORK) == utc(in_utc)


@pytest.mark.parametrize("text", ["2024-02-30", "07/01/2024", "0001-01-01", "2024-07-01T25:00", 2024])
def test_what_is_no_time_is_refused(text):
    with pytest.raises(ValidationError):
        TypeAdapter(TimeText).validate_python(text)
