"""A result as days of plain Python, and episodes that are cut and joined."""

from datetime import date

from dgmon.core.flags import Cause, Episode, clipped, joined
from dgmon.core.hours import NO_VALUE, Heartbeat, Value
from dgmon.core.timezones import Span
from dgmon.hourly.method.results import days_of
from tests.method.builders import Run, at, correction, file, site

PLAN = site({"p": {}}, {"generator_kwh": "p"}, minutes=30)


def test_days_without_records_are_left_out_and_the_ends_follow_the_span():
    first, last = days_of(Run(PLAN, file([1320, 1350, 2940], p=[1, 2, 4])).result)
    assert (first.day, first.start_ms, first.first_ms, first.last_ms) == (date(2024, 1, 10), *[at(1320)] * 3)
    assert first.channels == {"generator_kwh": [Value(3, 3, 2, False), NO_VALUE]}
    assert last.day == date(2024, 1, 12)
    assert [(hour.start_ms, hour["generator_kwh"].value) for hour in last.hours()] == [(at(2880), None), (at(2940), 4)]


def test_a_day_that_holds_only_a_correction_is_a_day():
    run = Run(PLAN, corrections=[correction("change", "generator_kwh", 60, 120, value=2)], span=Span(at(0), at(1440)))
    (day,) = days_of(run.result)
    assert day.channels["generator_kwh"] == [NO_VALUE, Value(4, 3, 2, True), *[NO_VALUE] * 22]
    assert day.heartbeats == {"log": [None] * 24}


def test_a_pulse_tells_moving_steady_blank_and_frozen_hours_apart():
    check = {"name": "frozen", "stale": {"first": "p", "last": "p", "share": 0}, "flag": ["generator_kwh"]}
    plan = site({"p": {}}, {"generator_kwh": "p"}, minutes=30, checks=[check])
    (day,) = days_of(Run(plan, file(step=30, blocks={0: ["p"]}, p=[1, 2, 2, 2, 0, 0, None])).result)
    assert day.heartbeats["log"] == [
        Heartbeat(at(30), True, None, True, {}),
        Heartbeat(at(90), True, [2], True, {"frozen": True}),
        Heartbeat(at(150), True, [0], False, {}),
        Heartbeat(at(180), False, [None], False, {}),
    ]


def test_an_episode_that_was_cut_is_joined_again_but_not_across_a_pause():
    whole, later = (
        Episode("x", 0, 10, 1, Cause("no-record"), "hour"),
        Episode("x", 11, 12, 1, Cause("no-record"), "hour"),
    )
    assert joined([later, *clipped([whole], 4, 99), *clipped([whole], -9, 4)]) == [whole, later]


def test_a_flag_carries_its_code_and_how_far_the_counter_moved():
    plan = site({"e": {"kind": "counter"}}, {"generator_kwh": "e"})
    episodes = Run(plan, file(e=[100, None, 112.5, 90, None, 80])).result.episodes()
    assert [(one.cause.code, one.cause.amount) for one in episodes if one.cause.name == "e"] == [
        ("counter-first", None),
        ("blank", None),
        ("counter-gap", 12.5),
        ("counter-fell", 22.5),
        ("blank", None),
        ("counter-fell-in-gap", 10),
    ]
