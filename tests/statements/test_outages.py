"""What the operations log takes out of an estimate, which a programme may pay on."""

import pytest

from tests.method.builders import site
from tests.totals.builders import channel, hourly, hours, outage, without

CHANNELS = {"generator_kwh": "energy", "generator_fuel_cf": "gas", "purchased_kwh": "power"}


@pytest.mark.parametrize(
    ("kind", "stopped"),
    [
        ("forced-outage", {"generator_kwh", "generator_fuel_cf"}),
        ("scheduled-outage", {"generator_kwh", "generator_fuel_cf"}),
        ("scheduled-off", {"generator_kwh", "generator_fuel_cf"}),
        ("unloaded", {"generator_kwh"}),  # an idling engine still burns fuel
        ("maintenance", set()),
    ],
)
def test_nothing_is_estimated_for_a_channel_while_the_log_says_that_it_stood_still(kind, stopped):
    plan = site({point: {"kind": "amount"} for point in CHANNELS.values()}, CHANNELS, 60)
    records = hourly(**dict.fromkeys(CHANNELS.values(), without([100] * 168, 50, 60)))
    gap, log = hours(50, 60), [outage(52, 56, kind)]
    estimated = {name: channel(plan, gap, records, name=name, log=log).total(gap).estimated for name in CHANNELS}
    assert estimated == {name: 600 if name in stopped else 1000 for name in CHANNELS}
