"""How a site's channels follow from its units', and what a site file with equipment may not say."""

import json

import pytest

from dgmon.analysis.performance.entries import read_log
from dgmon.core.errors import InvalidInputError
from dgmon.core.limits import EQUIPMENT
from dgmon.hourly.site.loading import load_site
from tests.method.builders import Run, correction, document, file, plan_of, source
from tests.plants.builders import KWH, Plant, array, battery, engine, unit

TWO = {"one": engine("a"), "two": engine("b")}


def test_the_site_is_the_sum_of_its_units_at_their_lowest_level():
    units = TWO | {"two": engine({"value": "b", "range": [0, 50]})}
    run = Plant({"a": [10, 10, 10], "b": [20, 60, None]}, units).run()
    assert run.hours(KWH) == [(30, 3), (70, 1), (None, 0)]
    assert run.hours("one.generator_kwh") == [(10, 3)] * 3


def test_a_unit_out_of_service_needs_no_value_and_adds_none():
    units = {"one": engine("a"), "two": engine("b", since="2024-01-10T01:00", until="2024-01-10T03:00")}
    assert Plant({"a": [10] * 5, "b": [None, 5, None, 99, None]}, units).run().hours(KWH) == [
        (10, 3), (15, 3), (None, 0), (10, 3), (10, 3),
    ]  # fmt: skip


def test_the_plant_runs_while_any_unit_does_and_temperatures_have_no_sum():
    def turbine(point):
        channels = {KWH: point, "runtime_h": f"hours * ({point} > 0)", "ambient_f": point}
        return unit("microturbine", channels)

    plant = Plant({"a": [1, 1, 0], "b": [1, 0, 0]}, {"one": turbine("a"), "two": turbine("b")})
    assert [hours for hours, _ in plant.run().hours("runtime_h")] == [1, 1, 0]
    assert "ambient_f" not in plant.plan.outputs


def test_a_meter_of_the_whole_is_the_sites_channel():
    run = Plant({"a": [10], "b": [20], "revenue": [29]}, TWO, {KWH: "revenue"}).run()
    assert (run.hours(KWH), run.hours("equipment.generator_kwh")) == ([(29, 3)], [(30, 3)])


def test_a_sum_needs_every_unit_that_it_concerns():
    plant = Plant({"a": [1], "b": [1], "gas": [9]}, TWO | {"one": engine("a", "gas")}, fuel={"lhv": 900})
    assert "generator_fuel_cf" not in plant.plan.outputs
    assert "two has none" in plant.figure("fuel_cf")


def test_a_correction_of_a_unit_reaches_the_sum():
    halved = correction("recalibrate", "two.generator_kwh", 0, 60, scale=0.5)
    assert Plant({"a": [10, 10], "b": [20, 20]}, TWO, corrections=[halved]).run().hours(KWH) == [(20, 3), (30, 3)]


def test_the_prime_movers_and_the_rating_follow_from_the_equipment():
    about = Plant(
        {"a": [1], "b": [1], "pv": [1], "p": [1]}, TWO | {"roof": array("pv"), "store": battery("p")}
    ).plan.site.about
    assert [(mover.technology, mover.count) for mover in about.prime_movers] == [
        ("internal-combustion-engine", 2), ("solar-pv", 1), ("battery", 1),
    ]  # fmt: skip
    assert about.total_rated_kw == 500


def test_a_branch_that_is_not_taken_needs_no_value():
    plant = Plant({"a": [5, None, None], "b": [None, 7, 7], "c": [1, 0, 1]}, channels={KWH: "a if c else b"})
    assert plant.run().hours(KWH) == [(5, 3), (7, 3), (None, 0)]


def test_an_old_systems_hours_and_a_new_logger_are_one_channel():
    sources = {"old": source({"kwh": {"kind": "amount"}}, 60), "new": source({"kw": {}}, 15)}
    change = {"since": "2024-01-10T02:00", "channels": {KWH: {"value": "kw * hours", "range": [0, 30]}}}
    plan = plan_of(sources, {KWH: {"value": "kwh", "range": [0, 120]}}, changes=[change])
    old = file(name="old", step=60, kwh=[100, 130, 999])
    new = file(range(105, 240, 15), name="new", kw=[999] + [80] * 7 + [200])
    assert Run(plan, old, new).hours(KWH) == [(100, 3), (130, 1), (80, 3), (110, 1)]


def refusal(equipment, **keys):
    content = json.dumps(document({"log": source({"a": {}, "b": {}})}, {}, equipment=equipment, **keys), indent=1)
    with pytest.raises(InvalidInputError) as refused:
        load_site(content.encode(), "site.yaml")
    return str(refused.value)


@pytest.mark.parametrize(
    ("equipment", "keys", "place", "fix"),
    [
        ({"roof": unit("solar-pv", {"generator_fuel_cf": "a"})}, {}, "roof.channels.generator_fuel_cf", "Move it"),
        ({"store": unit("battery", {KWH: "a"})}, {}, "store.channels.generator_kwh", "battery_discharge_kwh"),
        ({"one": unit("wind", {"battery_soc_pct": "a"})}, {}, "one.channels.battery_soc_pct", "technology: battery"),
        (TWO, {"about": {"prime_movers": [{"technology": "wind"}]}}, "about.prime_movers", "Remove it"),
        (TWO, {"about": {"rated_kw": 300}}, "about.rated_kw", "equipment gives 400"),
        ({"one": engine("a", since="2024-02-01", until="2024-01-01")}, {}, "one.until", "after since"),
        ({"one": engine("a", capacity_kwh=5)}, {}, "one.capacity_kwh", "rated_kw"),
    ],
)
def test_a_unit_that_cannot_be_is_refused_with_the_line_and_the_fix(equipment, keys, place, fix):
    said = refusal(equipment, **keys)
    assert said.startswith("site.yaml: line "), said
    assert place in said and fix in said, said


def test_a_field_of_inverters_fits_and_the_limit_is_named():
    field = {f"inverter_{number}": array("a") for number in range(EQUIPMENT)}
    assert Plant({"a": [2]}, field).run().hours(KWH) == [(2 * EQUIPMENT, 3)]
    assert f"{EQUIPMENT}" in refusal(field | {"more": array("a")})


def test_a_log_entry_for_an_unknown_unit_is_refused_with_its_line():
    with pytest.raises(InvalidInputError, match=r'log.csv: line 3.*no unit "twp".*"two"'):
        log = b"kind,start,equipment\nstart,2024-01-10,one\nstart,2024-01-11,twp\n"
        read_log(log, Plant({"a": [1], "b": [1]}, TWO).plan, "log.csv")


@pytest.mark.parametrize(("header", "cell"), [("Unit", "2"), ("Which", "Two")])
def test_a_log_that_names_units_under_another_header_is_refused(header, cell):
    with pytest.raises(InvalidInputError, match='call it "equipment"'):
        read_log(f"kind,start,{header}\nstart,2024-01-10,{cell}\n".encode(), Plant({"a": [1], "b": [1]}, TWO).plan)
