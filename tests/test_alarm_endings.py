"""How alarms end where no stored hours are needed, with a set clock."""

import json
from dataclasses import replace
from datetime import date

import pytest

from dgmon.analysis.alarms.alarm import Alarm
from dgmon.analysis.alarms.detection import AlarmEvidence, detect_alarms
from dgmon.analysis.alarms.endings import ending_of
from dgmon.analysis.anomalies.anomaly import Anomaly
from dgmon.core.timezones import midnight_ms
from dgmon.hourly.site.loading import load_site
from tests.stack import plant

STOP = Anomaly(
    **{"site": "plant", "anomaly_id": "a", "kind": "output-low", "channel": "generator_kwh", "title": "Output stopped"},
    **{"start": date(2024, 3, 1), "end": date(2024, 3, 9), "ongoing": True, "size": 0, "energy_kwh": 900},
    **{"message": "It made nothing.", "remedy": "Look.", "suspects": [], "held_against": "", "evidence": {}},
)
OVER = STOP.model_copy(update={"ongoing": False})


def on(day, *anomalies, before=(), **keys):
    now_ms = midnight_ms(date(2024, 3, day)) + 12 * 3_600_000
    plan = load_site(json.dumps(plant.site(**keys)).encode())
    return AlarmEvidence(plan, now_ms, [], [], lambda source: now_ms, before, anomalies)


def test_an_anomaly_is_open_until_it_ends_and_then_stays_closed():
    (alarm,) = detect_alarms(on(10, STOP))
    assert detect_alarms(on(31, STOP, before=[alarm])) == [alarm]
    evidence = on(11, OVER, before=[alarm])
    assert detect_alarms(evidence) == []
    ending = ending_of(alarm, evidence)
    assert (ending.is_mended, ending.message) == (True, 'The anomaly "Output stopped" is over. It made nothing.')
    assert detect_alarms(replace(on(12, OVER), ended_before=[ending])) == []


def test_an_anomaly_that_is_found_afterwards_is_an_alarm_only_while_it_is_recent():
    (alarm,) = detect_alarms(on(20, OVER))
    assert detect_alarms(on(23, OVER, before=[alarm])) == [alarm]
    assert (
        detect_alarms(on(24, OVER, before=[alarm])) == detect_alarms(on(24, OVER)) == detect_alarms(on(24, STOP)) == []
    )


@pytest.mark.parametrize(
    ("source", "keys", "why"),
    [
        ("logger", {"alarms": {"off": ["frozen"]}}, "turned off"),
        ("logger", {"about": {"end_date": "2024-03-05"}}, "no longer monitored"),
        ("gone", {}, "no longer in the site's settings"),
    ],
)
def test_an_alarm_that_nothing_mended_only_lapses(source, keys, why):
    ending = ending_of(Alarm(kind="frozen", source=source, since_ms=1709269200000, message=""), on(10, **keys))
    assert not ending.is_mended
    assert ending.message.startswith(f'The readings of the source "{source}" were frozen from 1 March 2024 at 00:00 on')
    assert why in ending.message
