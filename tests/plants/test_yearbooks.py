"""A stored yearbook gives the figures that the site's own question does, for every kind of plant."""

import pytest

from dgmon.analysis.performance.figures import hours_in
from dgmon.analysis.performance.fleet import Basis, Group, SiteFigures, Yearbook
from dgmon.core.catalogue import FIGURES
from dgmon.core.timezones import ALWAYS, now_ms
from tests.plants.builders import Plant, array, battery, engine, sunshine, wandering

DAYS = 25  # into February
HOURS = 24 * DAYS
GAS = {"fuel": {"lhv": 1000, "hhv": 1100}, "about": {"fuels": ["natural-gas"]}}
LOG = [
    ("forced-outage", "2024-01-30", "2024-02-02", "two"),
    ("start", "2024-02-02"),
    ("unloaded", "2024-01-12", "2024-01-13"),
]


def chp():
    columns = {
        "a": wandering(1, HOURS),
        "b": wandering(2, HOURS),
        "gas": [1500] * HOURS,
        "heat": wandering(3, HOURS, 500),
    }
    units = {"one": engine("a", "gas"), "two": engine("b", "gas", rated_kw=300, since="2024-01-20")}
    channels = {"useful_heat_mbtu": "heat", "unused_heat_mbtu": "heat / 4", "purchased_kwh": "a / 2"}
    return Plant(columns, units, channels, log=LOG, **GAS)


def solar(sign):
    columns = {"pv": sunshine(DAYS), "flow": [sign * (18 if hour % 24 > 11 else -20) for hour in range(HOURS)]}
    return Plant(columns, {"roof": array("pv"), "store": battery("flow")}, {"purchased_kwh": "pv + 30"})


@pytest.mark.parametrize(
    ("make", "has", "lacks"),
    [
        (chp, {"effective_electrical_efficiency_pct", "co2_saved_lb", "availability_pct", "capacity_factor"}, set()),
        (lambda: solar(1), {"round_trip_efficiency_pct", "solar_yield_kwh_per_kw", "load_met_pct"}, set()),
        (lambda: solar(-1), {"battery_cycles"}, {"round_trip_efficiency_pct", "load_met_pct"}),
    ],
    ids=["engines", "an array and a battery", "a battery's meter reversed"],
)
def test_a_yearbook_gives_the_sites_own_figures(make, has, lacks):
    plant = make()
    data, span = plant.data, plant.data.span
    book = Yearbook.of(Basis.of(data.plan, data.log), data.monthly_sums(span).values(), data.log, ALWAYS)
    stored = SiteFigures([Yearbook.model_validate_json(book.model_dump_json())], [*FIGURES], now_ms(), open_start=True)
    hours = hours_in(span, data.plan.zone)
    group = Group().add(stored.shares(span, hours), hours, "USD")
    own = {
        name: (figure.value, figure.coverage) for name, figure in plant.figures().items() if figure.value is not None
    }
    assert {name: found for name in FIGURES if (found := group.figure(name))[0] is not None} == own
    assert has <= own.keys() and lacks.isdisjoint(own)


def test_the_logs_figures_of_a_period_are_kept_only_once_it_is_over():
    data = chp().data
    span, basis = data.span, Basis.of(data.plan, data.log)

    def shares(*settled_ms):
        book = Yearbook.of(basis, data.monthly_sums(span).values(), data.log, ALWAYS)
        for at_ms in settled_ms:
            book.settle_log([span], at_ms)
        found = SiteFigures([book], [*FIGURES], now_ms(), open_start=False).shares(span, int(span.hours))
        return found, len(book.log_months)

    afresh, _ = shares()
    assert "availability_pct" in afresh
    assert (shares(span.end_ms), shares(span.end_ms - 1)) == ((afresh, 1), (afresh, 0))
