"""What a receipt says of a file's hours."""

from dgmon.hourly.method.calculation import calculate, extent_of
from dgmon.hourly.method.remarks import Remarks
from tests.method.builders import file, site

PLAN = site(
    {"e": {"kind": "counter"}, "g": {}},
    {"generator_kwh": {"value": "e", "range": [0, 40]}, "generator_fuel_cf": "g"},
    marks="end",
    fuel={"lhv": 600},
)
READINGS = list(range(100, 220, 10))


def hours_of(e, *others):
    """Three hours' stamps, from 00:00 to 02:45, which touch four hours."""
    own = file(e=e, g=[250] * len(e))
    counts = Remarks(calculate([own, *others], PLAN)).hours_of_file(extent_of(own), ["log"])
    return {channel: {level: n for level, n in hours.items() if n} for channel, hours in counts.items()}


def test_hours_that_wait_for_a_neighbouring_file_are_not_called_bad():
    assert hours_of(READINGS) == dict.fromkeys(PLAN.outputs, {"3": 2})  # noqa: RUF024
    assert hours_of(READINGS, file([180], e=[220], g=[250]))["generator_kwh"] == {"3": 3}


def test_a_fault_of_the_file_s_own_in_such_an_hour_is_told():
    assert hours_of([*READINGS[:-1], 999])["generator_kwh"] == {"3": 2, "1": 1}
    assert hours_of([*READINGS[:-1], None])["electrical_efficiency_pct"] == {"3": 2, "1": 1}
    assert hours_of(READINGS, file([-15], e=[500], g=[250]))["generator_kwh"] == {"3": 2, "0": 1}
