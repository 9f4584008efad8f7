"""Faults are planted in seeded plants, and must be found where they are. Sound plants must raise nothing."""

import re
from datetime import timedelta

import numpy as np
import pytest

from dgmon.analysis.anomalies.anomaly import with_ids
from dgmon.analysis.anomalies.finding import find, find_in_fleet
from dgmon.analysis.anomalies.neighbours import MOST_NEIGHBOURS, FleetSite, neighbours_of
from dgmon.analysis.performance.log import LogEntry
from dgmon.core.timezones import DAY_MS
from dgmon.hourly.site.about import About
from tests.anomalies.plants import (
    FIRST,
    FIRST_MS,
    HABITS,
    ITHACA,
    array,
    day,
    delayed,
    engine,
    history,
    only,
    scaled,
    turbine,
)

KWH, GAS = "generator_kwh", "generator_fuel_cf"
STOP = "Output stopped"


def solar(channels, **keys):
    return history(channels, technology="solar-pv", **keys)


def is_near(found, expected_day, days=3):
    return abs((found - FIRST).days - expected_day) <= days


@pytest.mark.parametrize("habit", HABITS)
def test_an_engine_s_sound_years_raise_nothing(habit):
    assert find(history(engine(1, habit=habit))) == []


def test_seasons_cloud_and_calms_raise_nothing():
    roofs = [solar(only(array(seed, tilt=10 * seed, bearing=140 + 20 * seed))) for seed in range(4)]
    assert find(roofs[0]) == find(roofs[0], roofs[1:]) == find(solar(array(1))) == []
    assert find(history(turbine(1), technology="wind")) == find(history(only(turbine(1)), technology="wind")) == []


@pytest.mark.parametrize(("habit", "factor"), list(zip(HABITS, (1.05, 0.95, 1.05, 0.95), strict=True)))
def test_a_step_of_five_percent_in_a_gas_meter_is_found_within_two_weeks(habit, factor):
    (one,) = find(history(scaled(engine(2, habit=habit), GAS, factor, 360), days=360 + 14))
    assert (one.kind, one.suspects[0], one.ongoing) == ("ratio-shift", GAS, True)
    assert is_near(one.start, 360)
    assert one.size == pytest.approx(1 / factor, abs=0.02)


def test_a_step_overnight_is_found_though_the_ratio_wanders_nearly_as_far():
    (one,) = find(history(scaled(engine(7, 1095, "in-winter"), GAS, 1.05, 361), days=361 + 14))
    assert is_near(one.start, 361, 0)


@pytest.mark.parametrize(
    ("since", "change", "said"),
    [
        (200, {"fuel": {"lhv": 660}}, "a recorded change: the site file changes the fuel's heating value on"),
        (200, {"points": {f"p_{GAS}": {"scale": 2}}}, f"a recorded change: the site file changes p_{GAS} on"),
        (200, {"constants": {"rate": 0.2}}, "The likeliest cause"),
        (150, {"points": {f"p_{GAS}": {"scale": 2}}}, "The likeliest cause"),
    ],
)
def test_a_step_names_the_change_of_settings_that_coincides_with_it(since, change, said):
    changes = [{"since": str(FIRST + timedelta(since)), **change}]
    channels = engine(2) if "fuel" in change else scaled(engine(2), GAS, 1.1, 200)
    (one,) = find(history(channels, 260, constants={"rate": 0.1}, changes=changes))
    assert said in one.message and ("likeliest" in one.message) == ("likeliest" in said)


def test_a_step_ends_with_the_one_that_undoes_it():
    (one,) = find(history(scaled(engine(2), GAS, 1.1, 200, 260)))
    assert is_near(one.start, 200) and is_near(one.end, 260) and not one.ongoing


def test_the_power_meter_is_the_suspect_when_both_of_its_ratios_move():
    found = find(history(scaled(engine(2), KWH, 0.92, 400)))
    assert [(one.kind, one.suspects[0]) for one in found] == [("ratio-shift", KWH)] * 2


def test_a_power_meter_s_error_is_sized_whole_and_not_taken_for_part_load():
    found = find(history(scaled(engine(2, habit="follows-load"), KWH, 0.8, 400)))
    assert [one.size for one in found] == pytest.approx([0.8, 1 / 0.8], rel=0.025)


def test_a_meter_that_creeps_is_a_drift():
    (one,) = find(history(scaled(engine(3), GAS, 1.12, 400, ramp_days=300)))
    assert (one.kind, one.suspects[0]) == ("drift", GAS)
    assert one.size == pytest.approx(1 / 1.12, abs=0.03)


@pytest.mark.parametrize("baseline", ["its own history", "its own irradiance", "3 like sites nearby"])
def test_half_an_array_s_output_is_found_by_the_best_baseline_that_it_has(baseline):
    channels = scaled(array(1), KWH, 0.5, 500, 600)
    nearby = [solar(only(array(seed))) for seed in (2, 3, 4) if "nearby" in baseline]
    (one,) = find(solar(channels if "irradiance" in baseline else only(channels)), nearby)
    assert (one.kind, one.held_against) == ("output-low", baseline)
    assert is_near(one.start, 500) and is_near(one.end, 600)
    assert one.size == pytest.approx(0.5, abs=0.05)
    assert one.energy_kwh == pytest.approx(array(1)[KWH][24 * 500 : 24 * 600].sum() / 2, rel=0.15)


@pytest.mark.parametrize(("first", "factor", "error"), [(530, 0, 0.1), (530, 0.5, 0.1), (690, 0, 0.3)])
def test_a_lone_array_s_loss_is_that_of_its_season(first, factor, error):
    (one,) = find(solar(scaled(only(array(1, 1095)), KWH, factor, first, first + 50)))
    lost_kwh = array(1, 1095)[KWH][24 * first : 24 * (first + 50)].sum() * (1 - factor)
    assert one.energy_kwh == pytest.approx(lost_kwh, rel=error)


@pytest.mark.parametrize(
    ("channels", "technology"),
    [(only(array(1, 940)), "solar-pv"), (array(1, 940), "solar-pv"), (only(engine(1, 940)), "microturbine")],
    ids=["array", "array with irradiance", "engine"],
)
def test_a_plant_that_was_enlarged_is_held_against_its_size_at_the_time(channels, technology):
    faulty = scaled(scaled(scaled(channels, KWH, 2, 650), KWH, 0.5, 200, 250), KWH, 0.5, 860, 910)
    found = find(history(faulty, technology=technology))
    assert [(one.start - FIRST).days for one in found] == pytest.approx([200, 860], abs=3)
    assert [one.size for one in found] == pytest.approx([0.5, 0.5], abs=0.1)


@pytest.mark.parametrize(("air_f", "days", "titles"), [(25, 15, []), (45, 15, [STOP]), (25, 45, [STOP])])
def test_an_array_that_stops_in_a_frost_is_taken_for_snowed_on_for_up_to_a_month(air_f, days, titles):
    channels = scaled(array(1), KWH, 0, 375, 375 + days) | {"ambient_f": np.full(730 * 24, float(air_f))}
    assert [anomaly.title for anomaly in find(solar(channels))] == titles


def test_a_turbine_is_held_against_its_wind():
    (one,) = find(history(scaled(turbine(1), KWH, 0.5, 400, 440), technology="wind"))
    assert (one.held_against, one.size) == ("its own wind speed", pytest.approx(0.5, abs=0.05))


def test_a_stop_is_found_unless_the_log_explains_it():
    stopped = scaled(only(engine(1)), KWH, 0, 300, 310)
    (one,) = find(history(stopped))
    assert (one.title, one.size) == ("Output stopped", 0)
    entry = LogEntry(entry_id="a", kind="maintenance", start_ms=FIRST_MS + 300 * DAY_MS, end_ms=FIRST_MS + 310 * DAY_MS)
    assert find(history(stopped, log=[entry])) == []


def summer(days):
    changes = [day(text) for text in ("2021-03-14", "2021-11-07", "2022-03-13", "2022-11-06")]
    return np.searchsorted(changes, days, "right") % 2


@pytest.mark.parametrize(
    ("minutes", "titles", "size", "remedy"),
    [
        (lambda days: 50 * (days >= 500), ["The clock jumped"], 50, r"2022-05-\d+, clocks: .*fast_minutes: [45]\d"),
        (lambda days: 60 * (days >= day("2021-11-07")), ["The clock jumped"], 60, "fast_minutes"),
        (lambda days: 300 + 0 * days, ["The time zone or clock is wrong"], 300, "clock to utc"),
        (lambda days: 60 * summer(days), ["The daylight-saving setting is wrong"] * 2, 60, "clock to local"),
        (lambda days: -60 * summer(days), ["The daylight-saving setting is wrong"] * 2, -60, "clock to standard"),
        (lambda days: -0.1 * days * (days < 600), ["The clock drifts", "The clock was set right"], -60, "day: -0"),
    ],
    ids=["jump", "jump in autumn", "UTC", "follows daylight saving", "ignores it", "drift and reset"],
)
def test_a_wrong_clock_is_named_with_its_remedy(minutes, titles, size, remedy):
    found = find(solar(delayed(array(1), minutes)), [solar(only(array(seed))) for seed in (2, 3)])
    assert [one.title for one in found] == titles
    assert found[0].size == pytest.approx(size, abs=12)
    assert re.search(remedy, found[0].remedy)


def test_a_private_site_is_no_yardstick_for_a_public_one():
    public, secret = (scaled(only(array(n)), KWH, 0.5, first, first + 40) for n, first in ((1, 480), (2, 560)))
    fleet = [solar(public, id="public"), solar(secret, id="secret", private=True)]
    assert {one.site: one.held_against for one in find_in_fleet(fleet)} == {
        "public": "its own history",
        "secret": "1 like site nearby",
    }


def test_each_site_gets_a_few_near_neighbours_however_many_there_are():
    def at(name, north=0, technology="solar-pv", synthetic=False):
        place = ITHACA | {"latitude": ITHACA["latitude"] + north}
        return FleetSite(name, About(**place, prime_movers=[{"technology": technology}]), synthetic, True)

    crowd = [at(f"roof-{n}", n / 20_000) for n in range(200)]
    fleet = [at("far", 1), at("turbine", technology="wind"), at("made-up", synthetic=True), *crowd]
    chosen = neighbours_of(fleet, fleet)
    assert chosen["far"] == chosen["turbine"] == chosen["made-up"] == []
    assert {len(chosen[one.id]) for one in crowd} == {MOST_NEIGHBOURS}


def test_an_anomaly_keeps_its_id_while_its_ends_move():
    (one,) = find(history(scaled(only(engine(1)), KWH, 0, 300, 310)))
    moves = [{"start": one.start + timedelta(days), "end": one.end + timedelta(days)} for days in (2, 60)]
    named = with_ids([one.model_copy(update=move) for move in moves], [one])
    assert [new.anomaly_id == one.anomaly_id for new in named] == [True, False]


@pytest.mark.parametrize("days", [1, 3, 20])
def test_a_short_or_dead_history_raises_nothing(days):
    for channels in (engine(1), array(1), turbine(1)):
        assert find(history(channels, days)) == find(history(scaled(channels, KWH, 0, 0), days)) == []
