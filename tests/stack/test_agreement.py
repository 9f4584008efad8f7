"""Every view of a site gives the same figures: the API's routes, search, the Parquet, the commands and the report."""

import json
import random

import duckdb
import pytest
from pytest import approx

import dgmon
from dgmon.analysis.reports.pdf import to_pdf
from tests.plants.builders import KWH, array, battery, engine, sunshine
from tests.reports.builders import pages_of
from tests.research.builders import csv_of, document
from tests.stack.harness import Harness

GAS = {"fuel": {"lhv": 1000}}
BOTH = {"fuel": {"lhv": 1000, "lhv_gal": 136_480}}
CF_FOR_25_PCT = 1364.8  # at 100 kW


@pytest.fixture(scope="module")
def stack(tmp_path_factory):
    with Harness(tmp_path_factory.mktemp("agreement") / "stack") as harness:
        yield harness


class Views:
    def __init__(self, stack, site_id, keys, units=(), **values):
        """Each column is a channel, unless `keys` has the channels."""
        self.stack, self.id, self.content = stack, site_id, csv_of(**values)
        channels = {name: dict(units).get(name, {}) for name in values}
        self.document = document(channels, site_id, minutes=60) | keys
        self.path = stack.site_with(self.document, [("log.csv", self.content.encode())])
        self.summary = self.get("summary", by="total")["rows"][0]
        self.figures = self.get("performance")["figures"]
        self.found = next(one for one in stack.get("/v1/sites")["sites"] if one["id"] == site_id)["derived"]

    def get(self, route, **query):
        return self.stack.get(f"{self.path}/{route}", **query)

    def efficiencies(self, kind="electrical"):
        """As metered, from each view."""
        name, metering = f"{kind}_efficiency_pct", self.document.get("metering", "net")
        return {
            self.summary[name],
            self.figures[f"{metering}_{kind}_efficiency_lhv_pct"]["value"],
            self.found[name],
            (self.get("load/cogeneration")[name] or {}).get("value"),
        }

    def loads_kwh(self):
        without = self.get("load")["facility"]["without_generator"]
        return {self.figures["site_load_kwh"]["value"], without["energy_kwh"]}

    def reasons(self, channel):
        return {flag["reason"] for flag in self.get("flags", channels=channel)["flags"]}

    def run(self, folder, *command):
        (folder / "site.yaml").write_text(json.dumps(self.document))
        (folder / "log.csv").write_text(self.content)
        done = self.stack.run(*command, "--site", folder / "site.yaml", folder / "log.csv")
        assert done.exit_code == 0, done.output
        return done


def seeded(stack, metering, fuels):
    """Ten days with gaps, values out of range, hours that a check flags, and a day on which the gas meter fails."""
    chance, hours = random.Random(f"{metering}{fuels}"), range(240)
    kwh = [chance.uniform(60, 140) * (chance.random() > 0.1) for _ in hours]
    values = {
        "generator_kwh": kwh,
        "generator_fuel_cf": [one * 12 / fuels * (0.1 if at // 24 == 3 else 1) for at, one in enumerate(kwh)],
        "useful_heat_mbtu": [one * chance.uniform(3, 5) for one in kwh],
        "purchased_kwh": [chance.uniform(-20, 90) for _ in hours],
        "runtime_h": [float(one > 0) for one in kwh],
    }
    if fuels == 2:
        values["generator_fuel_gal"] = [one * 0.045 * (0.1 if at // 24 == 3 else 1) for at, one in enumerate(kwh)]
    for column in values.values():
        for at in chance.sample(hours[1:-1], 12):
            column[at] = chance.choice([float("nan"), 9e5])
    check = {"name": "too much", "when": "facility_kwh > 200", "flag": ["facility_kwh"], "per": "hour"}
    keys = BOTH | {"metering": metering, "parasitic_kw": 7, "checks": [check]}
    keys["changes"] = [{"since": "2024-01-06T09:00", "fuel": {"lhv": 950}}]
    return Views(stack, f"{metering}-{fuels}", keys, {name: {"range": [-99, 5000]} for name in values}, **values)


@pytest.mark.parametrize(("metering", "fuels"), [("net", 1), ("net", 2), ("gross", 1), ("gross", 2)])
def test_all_views_agree(stack, tmp_path, monkeypatch, metering, fuels):
    site = seeded(stack, metering, fuels)
    energy_kwh = site.figures[f"{metering}_energy_kwh"]["value"]
    files = f"read_parquet('{stack.folder.path}/data/hourly/*/{site.id}.parquet')"
    ((in_parquet,),) = duckdb.sql(
        f"SELECT sum(value) FROM {files} WHERE channel = 'generator_kwh' AND dq = 3"
    ).fetchall()
    load, cogeneration = site.get("load"), site.get("load/cogeneration")
    others = [
        site.summary["generator_kwh"],
        site.found["generator_kwh"],
        load["energy_kwh"],
        cogeneration["energy_kwh"],
    ]
    assert [in_parquet, *others] == approx([energy_kwh] * 5)
    (efficiency,) = site.efficiencies()
    (_,) = site.efficiencies("chp")
    assert 27 < efficiency < 30
    (load_kwh,) = site.loads_kwh()
    assert load_kwh == site.summary["facility_kwh"]

    cut = {"start": "2024-01-04T07:00", "end": "2024-01-08T13:00"}
    assert (
        site.get("summary", by="total", **cut)["rows"][0]["electrical_efficiency_pct"]
        == site.get("performance", **cut)["figures"][f"{metering}_electrical_efficiency_lhv_pct"]["value"]
        == site.get("load/cogeneration", **cut)["electrical_efficiency_pct"]["value"]
    )

    assert json.loads(site.run(tmp_path, "load", "site", "--json").stdout) == load
    assert json.loads(site.run(tmp_path, "load", "cogeneration", "--json").stdout) == cogeneration
    assert site.run(tmp_path, "process").stdout == stack.csv(f"{site.path}/hourly")
    reports = []
    monkeypatch.setattr("dgmon.analysis.reports.pdf.to_pdf", lambda report: reports.append(report) or b"")
    site.run(tmp_path, "report", "--output", tmp_path / "report.pdf")
    printed = " ".join(cell.number for column in reports[0].figure_columns for one in column for _, cell in one.rows)
    if (metering, fuels) == ("gross", 2):  # rendering takes seconds
        printed = " ".join(pages_of(to_pdf(reports[0])))
        assert printed.count("Fuel (LHV) 100.0 %") == 1, "the energy balance gives shares, and no second amount"
    assert {f"{energy_kwh:,.0f}", f"{load_kwh:,.0f}", f"{efficiency:.1f}"} <= set(printed.split())


def plant_with_everything(stack, metering):
    """Two engines, of which one comes late, an array, a battery and a chiller. Ten days, with gaps and spikes."""
    chance = random.Random(metering)
    one, two = ([chance.uniform(60, 140) * (chance.random() > 0.1) for _ in range(240)] for _ in "12")
    values = {"one": one, "two": two, "gas_1": [kwh * 12 for kwh in one], "gas_2": [kwh * 11 for kwh in two]}
    values |= {"pv": sunshine(10), "p": [{12: -50, 18: 45}.get(hour % 24, 0) for hour in range(240)]}
    values |= {"heat": [kwh * 5 for kwh in one], "grid": [chance.uniform(20, 90) for _ in one]}
    for column in values.values():
        for at in chance.sample(range(1, 239), 5):
            column[at] = float("nan")
    one[77] = 9e5
    equipment = {
        "engine_1": engine({"value": "one", "range": [0, 200]}, "gas_1", parasitic_kw=4),
        "engine_2": engine("two", "gas_2", parasitic_kw=3, since="2024-01-04"),
        "roof": array("pv"),
        "store": battery("p"),
    }
    channels = {"useful_heat_mbtu": "heat", "chiller_heat_mbtu": "heat / 2", "cooling_ton_h": "heat / 35"}
    channels = {name: {"value": formula} for name, formula in (channels | {"purchased_kwh": "grid"}).items()}
    keys = {"equipment": equipment, "channels": channels, "metering": metering, "fuel": {"lhv": 1000, "hhv": 1100}}
    return Views(stack, f"plant-{metering}", keys | {"about": {"fuels": ["natural-gas"]}}, **values)


@pytest.mark.parametrize("metering", ["net", "gross"])
def test_all_views_agree_on_a_plant_with_units_a_battery_and_a_chiller(stack, tmp_path, monkeypatch, metering):
    site = plant_with_everything(stack, metering)
    figures = {name: figure["value"] for name, figure in site.figures.items()}
    (efficiency,), (_,), (load_kwh,) = site.efficiencies(), site.efficiencies("chp"), site.loads_kwh()
    assert 28.4 < efficiency < 31.1, "the array adds nothing to it"
    assert site.found["net_electrical_efficiency_lhv_pct"] == figures["net_electrical_efficiency_lhv_pct"]
    assert site.summary["facility_kwh"] == load_kwh
    assert (figures["chiller_cop"], figures["round_trip_efficiency_pct"]) == approx((24 / 35, 90), rel=0.2)

    files = f"read_parquet('{stack.folder.path}/data/hourly/*/{site.id}.parquet')"
    in_parquet = dict(duckdb.sql(f"SELECT channel, sum(value) FROM {files} WHERE dq = 3 GROUP BY 1").fetchall())
    totals = {row["channel"]: row for row in site.get("totals")["rows"]}
    assert json.loads(site.run(tmp_path, "totals", "--json").stdout)["rows"] == list(totals.values())
    assert site.run(tmp_path, "process").stdout == stack.csv(f"{site.path}/hourly")
    assert json.loads(site.run(tmp_path, "load", "site", "--json").stdout) == site.get("load")
    named = {
        "engine_1": f"{metering}_energy_kwh",
        "engine_2": f"{metering}_energy_kwh",
        "store": "battery_discharged_kwh",
    }
    for name, figure in named.items():
        own, channel = site.get("performance", equipment=name), "battery_discharge_kwh" if name == "store" else KWH
        assert json.loads(site.run(tmp_path, "performance", "--json", "--equipment", name).stdout) == own
        assert dgmon.performance(tmp_path / "site.yaml", tmp_path / "log.csv", equipment=name) == own
        channel = f"{name}.{channel}"
        others = [in_parquet[channel], site.summary[channel], totals[channel]["measured"]]
        assert others == approx([own["figures"][figure]["value"]] * 3)
    assert totals[KWH]["total"] == approx(
        sum(totals[f"{name}.{KWH}"]["total"] for name in ("engine_1", "engine_2", "roof"))
    )

    reports = []
    monkeypatch.setattr("dgmon.analysis.reports.pdf.to_pdf", lambda report: reports.append(report) or b"")
    site.run(tmp_path, "report", "--output", tmp_path / "report.pdf")
    printed = " ".join(cell.number for column in reports[0].figure_columns for one in column for _, cell in one.rows)
    expected = {f"{load_kwh:,.0f}", f"{efficiency:.1f}", f"{figures['round_trip_efficiency_pct']:.1f}"}
    assert expected | {f"{figures['chiller_cop']:.2f}"} <= set(printed.split())
    shown = site.get("headlines", month="2024-01")["equipment"]
    assert shown == [row.model_dump() for row in reports[0].units]
    assert [row["output_kwh"] for row in shown[:2]] == [f"{totals[f'engine_{n}.{KWH}']['total']:,.0f}" for n in "12"]


def test_the_peak_that_a_site_saved_is_not_its_batterys_charging(stack):
    """The load is 100 kW, and 101 in the evening. At noon the battery takes 250 kW."""
    flow = [{12: -250, 19: 1}.get(hour % 24, 0) for hour in range(48)]
    grid = [
        100 + (hour % 24 == 19) - sun - given
        for hour, (sun, given) in enumerate(zip(sunshine(2, 300), flow, strict=True))
    ]
    keys = {"equipment": {"roof": array("pv"), "store": battery("p")}, "channels": {"purchased_kwh": {"value": "grid"}}}
    facility = Views(stack, "shaved", keys, pv=sunshine(2, 300), p=flow, grid=grid).get("load")["facility"]
    assert facility["peak_saved_kw"] == approx(1)


def test_a_day_whose_efficiency_cannot_be_is_left_out_everywhere(stack):
    gas = [CF_FOR_25_PCT] * 24 + [CF_FOR_25_PCT / 10] * 24
    site = Views(stack, "tenth", GAS, generator_kwh=[100] * 48, generator_fuel_cf=gas)
    assert site.efficiencies() == {25}
    figure = site.figures["net_electrical_efficiency_lhv_pct"]
    assert (site.summary["electrical_efficiency_pct_coverage"], figure["coverage"]) == (0.5, 0.5)


def test_with_no_plausible_hour_an_efficiency_is_null_with_the_reason(stack):
    site = Views(stack, "all-tenth", GAS, generator_kwh=[100] * 48, generator_fuel_cf=[CF_FOR_25_PCT / 10] * 48)
    assert site.efficiencies() == {None}
    why = site.figures["net_electrical_efficiency_lhv_pct"]["why"]
    assert "implausible in 48 hours. Check generator_fuel_cf" in why
    assert "generator_fuel_cf" in site.get("load/cogeneration")["lacks"]["electrical_efficiency_pct"]


def test_a_coarse_meter_and_a_sites_narrower_limits_take_no_hour_out_of_the_sum(stack):
    keys = GAS | {"efficiency_limits": {"electrical_efficiency_pct": [30, 40]}}
    pulses = [0, 0.2 * CF_FOR_25_PCT, 2.8 * CF_FOR_25_PCT] * 8
    site = Views(stack, "coarse", keys, generator_kwh=[100] * 24, generator_fuel_cf=pulses)
    assert (site.efficiencies(), site.summary["electrical_efficiency_pct_coverage"]) == ({25}, 1)


def two_fuels(stack, unit):
    values = {"generator_kwh": [100] * 3, "generator_fuel_cf": [682.4] * 3, "generator_fuel_gal": [5] * 3}
    return Views(stack, unit, BOTH, {"generator_fuel_gal": {"unit": unit}}, **values)


def test_another_spelling_of_a_unit_is_that_unit(stack):
    site = two_fuels(stack, "gallons")
    assert (site.efficiencies(), stack.get(site.path)["warnings"]) == ({25}, [])


def test_another_unit_is_warned_of_and_leaves_figures_null_with_that_reason(stack, tmp_path):
    site, cause = two_fuels(stack, "litres"), 'generator_fuel_gal is a sum in "litres"'
    assert site.efficiencies() == {None}
    (tmp_path / "site.yaml").write_text(json.dumps(site.document))
    said = [stack.run("site", command, tmp_path / "site.yaml").output for command in ("check", "put")]
    said += [*stack.get(site.path)["warnings"], *site.reasons("electrical_efficiency_pct")]
    said += [site.figures[name]["why"] for name in ("fuel_gal", "fuel_lhv_mbtu", "net_electrical_efficiency_lhv_pct")]
    assert [cause in text for text in said] == [True] * 7


def test_an_analysers_fuel_energy_goes_before_the_volumes(stack):
    values = {"generator_kwh": [100] * 3, "generator_fuel_cf": [1000] * 3, "generator_fuel_mbtu": [1364.8] * 3}
    site = Views(stack, "analyser", {"fuel": {"lhv": 900, "hhv": 1000}}, **values)
    assert (site.efficiencies(), site.figures["net_electrical_efficiency_hhv_pct"]["value"]) == ({25}, 22.5)


def test_a_check_on_the_sites_load_counts_in_every_view(stack):
    check = {"name": "too much", "when": "facility_kwh > 1000", "flag": ["facility_kwh"], "per": "hour"}
    site = Views(stack, "flagged", {"checks": [check]}, generator_kwh=[100] * 48, purchased_kwh=[50, 5000] * 24)
    assert site.loads_kwh() | {site.summary["facility_kwh"]} == {3600}
    assert site.figures["site_load_kwh"]["coverage"] == 0.5


def test_the_plants_own_load_is_no_part_of_the_sites(stack):
    keys = {"metering": "gross", "parasitic_kw": 10}
    site = Views(stack, "gross", keys, generator_kwh=[100] * 48, purchased_kwh=[50] * 48)
    assert (site.loads_kwh(), site.summary["facility_kwh"]) == ({6720}, 6720)


def test_the_reason_for_no_efficiency_names_the_flagged_gas_meter(stack):
    check = {"name": "power without gas", "when": "generator_kwh > 10 and generator_fuel_cf < 1"}
    keys = GAS | {"checks": [check | {"flag": ["generator_fuel_cf"]}]}
    site = Views(stack, "no-gas", keys, generator_kwh=[0, 175, 175], generator_fuel_cf=[0, 0, 0])
    why = site.figures["net_electrical_efficiency_lhv_pct"]["why"]
    assert why == "no hour with output has generator_fuel_cf at level 3"
    running = site.get("flags", channels="electrical_efficiency_pct", start="2024-01-01T01:00")["flags"]
    assert [flag["reason"] for flag in running] == [
        "no fuel shows in generator_fuel_cf, though the generator gave power"
    ]
