"""What a data sheet says, and what it must not."""

import json
import re
from types import SimpleNamespace

import pytest
from click.testing import CliRunner

from dgmon.analysis.reports.pdf import to_html
from dgmon.analysis.sheet.sections import reason
from dgmon.cli.notes import notes
from dgmon.core.errors import DgmonError
from dgmon.core.unit_systems import UnitSystem
from dgmon.emulator import demo
from tests.reports.builders import pages_of
from tests.sheet.builders import CAMPUS, LOG, campus, logger_file, rows, sheet_of

DEMO = {site.id: site.document for site in demo.sites()}


def texts(sheet, section_id):
    return {term: row["text"] for term, row in rows(sheet, section_id, "term").items()}


def cells(sheet, section_id, *keys):
    return [tuple(row[key] for key in keys) for row in rows(sheet, section_id)]


def paragraphs(sheet, section_id):
    return " ".join(text for section in sheet.sections if section.id == section_id for text in section.paragraphs)


def test_ithaca_has_the_facts_of_the_four_tables_in_its_database_notes():
    sheet = sheet_of(DEMO["ithaca-wwtp"])
    site, channels = texts(sheet, "site"), rows(sheet, "channels", "channel")
    # How the data is collected, the plant, and how each quantity is measured.
    assert "BMS" in site["Data logger"] and "each night, by FTP" in site["Collection"]
    assert rows(sheet, "sources", "source")["bms"]["interval"] == "1 min"
    assert cells(sheet, "equipment", "make", "rating", "metering") == [("Capstone CR-65", "65 kW", "Gross")] * 4
    assert site["Heat carried by"] == "Hot water" and "bypass damper" in site["Excess heat"]
    assert re.search("heats the digester .* the buildings", paragraphs(sheet, "site"))
    assert cells(sheet, "instruments", "make", "signal", "measures") == [
        ("Shark 200", "Pulse", "Electricity made; Peak output"),
        ("Magnetrol", "4-20 mA", "Gas burned; Gas flared or burned elsewhere"),
    ]
    assert channels["generator_kwh"]["calculation"].count(" + microturbine_") == 3
    assert "running total" in rows(sheet, "points", "point")["turbine_1"]["kind"]
    assert channels["generator_kw"]["calculation"].startswith("generator_kwh / hours\n")
    assert channels["other_fuel_cf"]["calculation"].startswith("(flare_gas_rate + boiler_gas_rate) * hours\n")
    assert paragraphs(sheet, "channels").endswith("less exports; peak demand; heat used; heat dumped; hours run.")
    # The events.
    (begins, blank) = cells(sheet, "timeline", "at", "event")
    assert begins == ("2015-06-02", "Monitoring begins") and re.search("after 3 June 2015 .* blank", blank[1])
    # The ranges. The notes' limits on sums are for a quarter of an hour, and these for a minute.
    for name, stated, in_the_notes in [
        ("microturbine_4.generator_kwh", ("kWh", "Sum", "0 to 1.25"), ""),
        ("generator_kw", ("kW", "Maximum", "0 to 300"), "75 kWh"),
        ("generator_fuel_cf", ("cf", "Sum", "0 to 200"), "3,000 cf"),
        ("other_fuel_cf", ("cf", "Sum", "0 to 167"), "2,500 cf"),
        ("ambient_f", ("°F", "Mean", "−20 to 130"), "ITH"),
    ]:
        row = channels[name]
        assert (row["unit"], row["hourly"], row["range"]) == stated and in_the_notes in row["label"]
    # The relational checks, and the levels that they give.
    assert cells(sheet, "checks", "flags", "condition", "per", "level") == [
        ("Peak output", "generator_fuel_cf > 700 and generator_kw < 30", "Hour", "2"),
        ("Electricity made", "generator_fuel_cf > 700 and generator_kwh < 30", "Hour", "2"),
        ("Gas burned", "generator_fuel_cf < 100 and generator_kw > 30", "Hour", "2"),
    ]
    assert list(rows(sheet, "quality", "level")) == [*"3210"] and "75 % of its" in paragraphs(sheet, "quality")


def test_it_holds_no_contact_price_rate_or_cost_nor_a_note_on_one():
    sheet = sheet_of(campus(), [logger_file()], LOG)
    assert not re.findall(r"(?i).{20}(?:secret|7,?7,?7).{20}", sheet.model_dump_json())
    assert list(texts(sheet, "settings"))[2:] == ["fluid_density", "fluid_specific_heat", "least_gas"]


def test_the_timeline_has_all_that_is_dated_in_order():
    assert cells(sheet_of(campus(), log=LOG), "timeline", "at", "kind", "event") == [
        ("2023-01-01", "Monitoring", "Monitoring begins"),
        ("2023-01-05", "Calibration", "Output meters\nRead 1.5 % low\nAdjusted on site"),
        ("2023-02-01", "Emissions test", "NOx 9 ppm\nAt 190 kW"),
        ("2023-03-01", "Change", "A new gas meter\nLower heating value: 940 Btu/cf\nPoint gas: scale 10"),
        (
            "2023-04-01",
            "Change",
            "Electricity bought, less exports = grid * 1.02\nElectricity bought, less exports: range −100 to 300 kWh",
        ),
        ("2023-05-03", "Change", "fluid_density = 8.7"),
        ("2023-06-01T12:00", "Equipment", "Engine 2 is retired"),
        ("2023-07-04T09:30", "Note", "Lightning struck the logger\nEngine 1"),
        ("2023-09-01", "Equipment", "Roof goes into service"),
        ("2024-01-05", "Calibration", "Output meters\nANSI C12.20"),
        ("2024-01-10", "Baseline", "A field test sets the baseline, up to 11 Jan 2024"),
    ]


def test_a_setting_stands_as_it_is_now_above_what_it_was():
    sheet = sheet_of(campus())
    points, channels = rows(sheet, "points", "point"), rows(sheet, "channels", "channel")
    assert (points["gas"]["scale"], points["e2"]["scale"]) == ("10\nBefore 1 Mar 2023: 1", "1e-05")
    assert channels["purchased_kwh"]["calculation"] == "grid * 1.02\nBefore 1 Apr 2023: grid\nFrom plc: “grid”"
    assert channels["generator_kwh"]["calculation"].endswith("From plc: “e1” and “pv”")  # engine 2 is retired


def shortcomings(document, files=(), log=LOG):
    judged = rows(sheet_of(document, files, log), "protocol", "parameter")
    return {name: f"{row['met']}: {row['why']}" for name, row in judged.items() if row["met"] != "Yes"}


def with_revenue_meters(**keys):
    meters = {"name": "All", "grade": "revenue", "channels": ["generator_kwh", "generator_fuel_cf", "purchased_kwh"]}
    return campus(instruments=[meters], **keys)


def test_a_reason_says_that_a_name_is_a_units():
    site = SimpleNamespace(equipment={"old": None}, units=UnitSystem())
    said = reason("old has no meter; the meter is net, and old has none; the site has none", site)
    assert said == "The unit old has no meter; the meter is net, and the unit old has none; the site has none"


def test_a_parameter_is_met_only_with_its_meter_its_interval_and_its_data():
    assert shortcomings(with_revenue_meters(), [logger_file()]) == {}
    assert (
        shortcomings(campus())["Fuel consumption"] == "Partly: No revenue grade meter is listed for generator_fuel_cf"
    )
    hourly = with_revenue_meters()
    hourly["sources"]["gas"] = hourly["sources"]["plc"] | {"interval_minutes": 60, "files": "gas*"}
    hourly["sources"]["gas"]["points"] = {"gas": hourly["sources"]["plc"]["points"].pop("gas")}
    found = shortcomings(hourly | {"checks": []})
    assert len(found) == 4 and set(found.values()) == {
        "Partly: The source gas has intervals of 60 min, and not 15 or less"
    }
    too_high = shortcomings(with_revenue_meters(), [logger_file([(0, 56)])])
    assert re.match("Partly: No hour .* at level 3", too_high["Net electrical energy"])
    name, content = logger_file()
    too_hot = shortcomings(with_revenue_meters(), [(name, content.replace(b",60\n", b",600\n"))])
    assert too_hot == {"Inlet air temperature": "Partly: No hour of it is at level 3"}
    dumping = with_revenue_meters()
    dumping["about"]["excess_heat"] = "A radiator"
    assert shortcomings(dumping) == {"Heat recovered": "Partly: The excess heat is not metered"}


def test_a_log_of_notes_is_no_operations_log():
    found = shortcomings(with_revenue_meters(), log=LOG[:1])
    assert len(found) == 4 and set(found.values()) == {"No: The site has no operations log"}


def test_a_solar_array_is_not_asked_for_fuel_or_heat():
    found = shortcomings(DEMO["example-solar"], log=())
    assert sum(text == "Does not apply: The plant burns no fuel" for text in found.values()) == 10


def test_the_meters_are_held_against_the_field_test_and_later_figures_against_the_meters():
    sheet = sheet_of(campus(), [logger_file([(0, 40), (1, 38), (400, 34)])])
    # (40 - 2) kWh * 3,412 Btu/kWh / (500 cf * 940 Btu/cf) is 27.6 %. With 36 it is 24.7 %, and with 34 it is 23.2 %.
    assert cells(sheet, "field_test", "tested", "metered", "difference") == [
        ("50,000 cf", "48,000 cf", "−4.0 %"),
        ("28.0 %", "27.6 %", "−0.4 points"),
    ]
    trends = rows(sheet, "baseline", "figure")
    assert list(trends["Net electrical efficiency (LHV)"].values())[1:] == [
        *("27.6 %", "24.7 %\nCoverage 0.5 %", "−2.9 points", "23.2 %\nCoverage 0.3 %", "−4.4 points")
    ]
    assert trends["Mean output, gross"]["since_change"] == "−10.0 %"
    assert trends["Capacity factor, gross"]["since_change"] == "−6.4 points"


def test_a_sum_with_a_gap_is_not_held_against_the_field_test():
    gas, efficiency = rows(sheet_of(campus(), [logger_file(without=[7])]), "field_test")
    assert gas["difference"].startswith("–\n") and efficiency["difference"] == "−0.4 points"
    late = campus(baseline={"start": "2024-01-10T08:30", "end": "2024-01-10T12:00", "field_test": {"fuel_cf": 7000}})
    assert rows(sheet_of(late, [logger_file()]), "field_test")[0]["difference"].startswith("–\n")


def test_the_field_test_stands_in_where_the_meters_have_no_baseline():
    (row,) = rows(sheet_of(campus(), [logger_file([(5, 40)])]), "baseline")
    assert (row["baseline"], row["since_change"]) == ("28.0 %\nFrom the field test", "−0.4 points")


def test_a_metric_site_has_us_units_only_in_the_names_that_were_typed():
    document = campus(unit_system="metric")
    document["baseline"]["field_test"] = {"fuel_m3": 1400}
    sheet = sheet_of(document, [logger_file()], LOG)
    assert not re.findall(
        r"\b(?:cf|M?Btu|°F|ft|tons?|lb|gal)\b|°F", json.dumps(sheet.model_dump(mode="json"), ensure_ascii=False)
    )
    channels = rows(sheet, "channels", "channel")
    assert (channels["inlet_air_f"]["range"], channels["generator_fuel_cf"]["range"]) == ("−20 to 50", "0 to 28.317")
    assert cells(sheet, "field_test", "tested", "metered", "difference") == [("1,400 m³", "1,359 m³", "−2.9 %")]
    assert (texts(sheet, "site")["Cooling"], texts(sheet, "site")["Elevation"]) == ("351.7 kW", "304.8 m")


@pytest.mark.parametrize(
    ("keys", "error"),
    [
        ({"end": "2024-01-10"}, "baseline.end: it must lie at least an hour after start"),
        ({"field_test": {"mean_output": 5}}, "field_test.mean_output: .* no figure .*mean_output_kw"),
        ({"field_test": {"fuel_cf": 35, "fuel_m3": 1}}, "fuel_m3: fuel_cf gives this figure already"),
        ({"field_test": {"heat_used_pct": 0.6}}, "a share of 0.6 is 60"),
    ],
)
def test_a_faulty_baseline_is_refused_with_its_place(keys, error):
    with pytest.raises(DgmonError, match=error):
        sheet_of(campus(baseline=campus()["baseline"] | keys))


@pytest.mark.parametrize("latest", [{}, {"calibrated_on": "2023-01-05"}])
def test_an_earlier_calibration_lies_before_the_latest(latest):
    with pytest.raises(DgmonError, match=r"earlier_calibrations\[0\].date: it must lie before calibrated_on"):
        sheet_of(campus(instruments=[{"name": "Meter", "earlier_calibrations": [{"date": "2023-01-05"}]} | latest]))


@pytest.mark.parametrize(("keys", "error"), [({"note": " "}, "needs its text"), ({"cost_usd": 5}, "maintenance")])
def test_a_note_is_text_and_nothing_else(keys, error):
    with pytest.raises(DgmonError, match=error):
        sheet_of(campus(), log=[LOG[0] | keys])


def test_the_pdf_escapes_text_and_says_what_it_leaves_out():
    log = [{"kind": "note", "start": f"{2030 + year}-01-01", "note": f"Year {year}."} for year in range(101)]
    html = to_html(sheet_of(campus(), log=log))
    assert "At the &lt;b&gt;terminals&lt;/b&gt;, before the pumps." in html
    assert "Year 100." in html and "Year 0." not in html and "Not shown: 11 earlier" in html


def test_the_command_needs_only_the_site_file(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        return CliRunner().invoke(notes, ["--site", str(CAMPUS), *arguments], catch_exceptions=False).stdout

    assert run() == "campus-notes.pdf\n"
    text = " ".join(pages_of((tmp_path / "campus-notes.pdf").read_bytes()))
    assert all(section.title in text for section in sheet_of(campus()).sections)
    (tmp_path / "plc.csv").write_bytes(logger_file()[1])
    (tmp_path / "log.json").write_text(json.dumps(LOG))
    printed = json.loads(run("plc.csv", "--log", "log.json", "--json"))
    assert printed["sections"] == sheet_of(campus(), [logger_file()], LOG).model_dump()["sections"]
