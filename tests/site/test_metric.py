import io
import json
import re

import pytest
from click.testing import CliRunner
from pypdf import PdfReader

from dgmon.analysis.reports.pdf import to_pdf
from dgmon.cli.main import dgmon
from dgmon.core.catalogue import CHANNELS, FIGURES
from dgmon.core.corrections import Correction
from dgmon.core.errors import DgmonError, InvalidInputError
from dgmon.core.timezones import now_ms
from dgmon.core.unit_systems import METRIC, UnitSystem
from dgmon.hourly.corrections import warnings_about
from dgmon.hourly.onboarding.drafting import draft_site
from dgmon.hourly.onboarding.guesses import Given
from dgmon.hourly.site.loading import load_site
from dgmon.hourly.site.measures import ServedChannels, warnings_abroad
from tests.german_plant import US_UNIT, july, site
from tests.sheet.builders import rows, sheet_of


def plan_of(**settings):
    return load_site(json.dumps(site(**settings)).encode())


@pytest.mark.parametrize("entries", [CHANNELS, FIGURES])
def test_the_whole_catalogue_has_metric_names_and_units_of_its_own(entries):
    units = UnitSystem("metric", "EUR")
    served = {units.renamed(name, entry.unit): units.measure(entry.unit).unit for name, entry in entries.items()}
    assert len(served) == len(entries)
    assert not US_UNIT.search(str(served))


def test_amounts_and_money_are_spelled_in_the_sites_units():
    given = [(1000, "cf"), (100, "gal"), (3412, "MBtu"), (100, "ton-h"), (212, "°F"), (10, "therms"), (50, "tons")]
    spelled = ["28 m³", "379 L", "1,000 kWh", "352 kWh", "100.0 °C", "293 kWh", "50.0 tons"]
    assert [METRIC.measure(unit).text(stored) for stored, unit in given] == spelled
    assert [UnitSystem(currency=code).money(-1234.5) for code in ("EUR", "CHF")] == ["−€1,234.50", "−CHF 1,234.50"]


def test_metric_keys_load_as_the_us_ones_and_leave_no_other_trace():
    changes = [{"since": "2024-07-10", "fuel": {"lhv_kwh_per_nm3": 10}, "displaced": {"grid_co2_kg_per_mwh": 300}}]
    displaced = {"grid_fuel_kwh_per_kwh": 2, "boiler_co2_kg_per_mwh": 181, "chiller_cop": 5}
    plan = plan_of(changes=changes, displaced=displaced, fuel={"lhv_kwh_per_m3": 10, "lhv_kwh_per_l": 10})
    # 34,120 Btu in 35.3147 cf, or in the 37.3258 cf that a normal cubic metre fills at 60 °F.
    assert plan.heating_values["lhv"].values == pytest.approx((966.17, 914.11), abs=0.01)
    assert list(plan.heating_values) == ["lhv", "lhv_gal"]
    assert plan.site.fuel.lhv_gal == pytest.approx(129_158, abs=1)
    assert plan.site.changes[0].displaced.grid_co2_lb_per_mwh == pytest.approx(661.39, abs=0.01)
    assert plan.site.displaced.model_dump(exclude_defaults=True) == pytest.approx(
        {"grid_btu_per_kwh": 6824, "boiler_co2_lb_per_mmbtu": 116.95, "chiller_kw_per_ton": 0.7034}, rel=1e-4
    )
    in_btu = plan_of(fuel=plan_of().site.fuel.model_dump(exclude_none=True), unit_system="us")
    assert in_btu.method_fingerprint == plan_of().method_fingerprint


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"fuel": {"lhv": 10}}, "fuel.lhv: lhv is in Btu .* Give lhv_kwh_per_m3"),
        ({"changes": [{"since": "2024-07-10", "fuel": {"hhv": 40}}]}, r"changes\[0\].fuel.hhv: hhv is in Btu"),
        ({"fuel": {"lhv_kwh_per_m3": 36}}, "If 36 is in MJ, give 10"),
        ({"fuel": {"lhv": 930, "lhv_kwh_per_nm3": 10}}, "lhv_kwh_per_nm3: lhv gives this already"),
        ({"fuel": {"lhv_kwh_per_m3": 11, "hhv_kwh_per_m3": 10}}, "hhv_kwh_per_m3: the higher heating value is below"),
        ({"channels": {"ambient_c": {"value": "aussen"}}}, r"as ambient_f, .* x \* 1.8 \+ 32"),
    ],
)
def test_a_number_in_the_wrong_unit_is_refused(settings, message):
    with pytest.raises(InvalidInputError, match=message):
        plan_of(**settings)


def test_a_metric_name_never_passes_for_a_channel_of_the_sites_own():
    own = {"ambient_c": {"value": "vorlauf", "unit": "°C", "hourly": "max"}}
    plan = plan_of(channels=site()["channels"] | own)
    served = ServedChannels(plan, "metric")
    assert served.stored_names(["ambient_c,supply_c"]) == ["ambient_c", "supply_f"]
    with pytest.raises(DgmonError, match="ambient_f and ambient_c would both be ambient_c"):
        served.name("ambient_f")
    assert any("ambient_c is a channel of the site's own" in warning for warning in warnings_abroad(plan))


@pytest.mark.parametrize(("zone", "is_told"), [("Europe/Berlin", True), ("US/Eastern", False), ("UTC", False)])
def test_a_site_outside_the_us_is_told_of_the_american_defaults(zone, is_told):
    told = "are American. Set displaced.grid_fuel_kwh_per_kwh."
    assert any(told in warning for warning in warnings_abroad(plan_of(timezone=zone))) == is_told


@pytest.mark.parametrize(
    "money",
    [
        {"prices": site()["prices"]},
        {"changes": [{"since": "2024-07-10", "prices": site()["prices"]}]},
        {"incentive": site()["incentive"]},
        {"about": {"system_cost_usd": 9}},
    ],
)
def test_a_site_abroad_that_has_money_is_told_to_name_its_currency(money):
    def is_told(**settings):
        bare = {key: value for key, value in site().items() if key not in ("currency", "prices", "incentive", "about")}
        return "names no currency" in str(load_site(json.dumps(bare | settings).encode()).warnings)

    assert is_told(**money)
    assert not (is_told() or is_told(**money, currency="USD") or is_told(**money, timezone="America/Chicago"))


def test_a_range_that_looks_like_celsius_is_told_with_its_fahrenheit():
    def told(name, bounds, **settings):
        channels = site()["channels"] | {name: {"value": "aussen * 1.8 + 32", "range": bounds}}
        found = warnings_abroad(plan_of(channels=channels, **settings))
        return [warning.rpartition("write ")[2] for warning in found if "If it means °C" in warning]

    assert told("ambient_f", [-30, 45]) == ["[-22, 113]."]
    assert told("heat_loop_outlet_f", [0, 100]) == ["[32, 212]."]
    assert told("ambient_f", [0, 100]) == told("ambient_f", [-30, 45], unit_system="us", timezone="US/Alaska") == []
    changes = [{"since": "2024-07-10", "ranges": {"ambient_f": [0, 40]}}]
    assert told("ambient_f", [-22, 113], changes=changes) == ["[32, 104]."]


def test_commissioning_and_the_data_sheet_call_channels_by_their_labels(tmp_path):
    pairs = {
        "correlated": [
            {"name": "generator_kwh and generator_fuel_cf", "values": ["generator_kwh", "generator_fuel_cf"]}
        ]
    }
    (tmp_path / "site.yaml").write_text(json.dumps(site(commissioning=pairs)))
    (tmp_path / "juli.csv").write_text(july(days=3)[1])
    arguments = ["commission", "--all", "--site", str(tmp_path / "site.yaml"), str(tmp_path / "juli.csv")]
    printed = CliRunner().invoke(dgmon, arguments, catch_exceptions=False).stdout
    assert "Look first at “Outdoor temperature”" in printed and "give channels.generator_fuel_cf.range" in printed
    assert not re.findall(r"(?<!channels\.)\b(?:ambient_f|generator_fuel_cf|useful_heat_mbtu)", printed)
    protocol = rows(sheet_of(site()), "protocol", "parameter")
    assert protocol["Fuel consumption"]["why"].endswith("no revenue grade meter is listed for “Gas burned”")


@pytest.mark.parametrize(("zone", "size"), [("Europe/Berlin", (595, 842)), ("America/Toronto", (612, 792))])
def test_pdfs_are_on_a4_outside_the_us_and_canada(zone, size):
    page = PdfReader(io.BytesIO(to_pdf(sheet_of(site(timezone=zone))))).pages[0].mediabox
    assert (round(page.width), round(page.height)) == size


def test_a_corrections_warning_speaks_of_the_value_as_it_was_typed():
    [warning] = warnings_about(Correction("", "change", "ambient_f", 0, 1, value=122), [], plan_of())
    assert warning.startswith("50 °C is outside “Outdoor temperature”'s range of −30 °C to 45 °C")


def test_commands_give_programs_us_units_unless_asked_and_people_the_sites(tmp_path):
    (tmp_path / "site.yaml").write_text(json.dumps(site()))
    (tmp_path / "juli.csv").write_text(july(days=1)[1])

    def run(command, *options):
        files = ["--site", str(tmp_path / "site.yaml"), str(tmp_path / "juli.csv")]
        return CliRunner().invoke(dgmon, [command, *files, *options], catch_exceptions=False).stdout

    header, row, *_ = run("process", "--unit-system", "metric", "--fill").splitlines()
    first = dict(zip(header.split(","), row.split(","), strict=True))
    names = ("generator_fuel_m3", "generator_fuel_m3_origin", "useful_heat_kwh", "ambient_c", "supply_c", "above_air_c")
    assert [first[name] for name in names] == ["30", "measured", "130", "20", "80", "60"]
    assert "generator_fuel_cf" in run("process")
    assert "generator_fuel_cf,25426.56" in run("totals", "--csv")
    assert "generator_fuel_m3,720" in run("totals", "--csv", "--unit-system", "metric")
    assert "fuel_cf" in json.loads(run("performance", "--json"))["figures"]
    assert "25,427  cf" in run("performance", "--unit-system", "us")
    for table in (run("totals"), run("performance")):
        assert "720" in table
        assert not US_UNIT.findall(table)


def test_a_draft_outside_the_us_proposes_metric_units_and_asks_in_them():
    lines = "".join(f"2024-07-01 {hour:02}:00,{100 + hour % 3},{30 + hour % 2}\n" for hour in range(24))

    def drafted(**answers):
        files = [("bhkw.csv", f"time,Generator energy (kWh),Engine gas (m3)\n{lines}".encode())]
        return draft_site(files, Given(answers=answers), now_ms())

    german = drafted(timezone="Europe/Berlin")
    assert german.settings["unit_system"] == "metric"
    assert [question.key for question in german.questions if "lhv" in question.key] == ["fuel.lhv_kwh_per_m3"]
    assert "unit_system" not in drafted(timezone="America/Chicago").settings
    assert drafted(timezone="Europe/Berlin", **{"fuel.lhv_kwh_per_m3": 6}).settings["fuel"] == {"lhv_kwh_per_m3": 6}
    with pytest.raises(InvalidInputError, match="Give lhv_kwh_per_m3"):
        drafted(timezone="Europe/Berlin", **{"fuel.lhv": 10})
