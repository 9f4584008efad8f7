"""Drafts of plants outside the US."""

import pytest

from dgmon.core.errors import InvalidInputError
from tests.onboarding.builders import POINTS, Drafted, export

ENGINE = {"BHKW Wirkleistung [kW]": [380] * 4}
BIOGAS = ENGINE | {"Biogas Durchfluss [Nm³/h]": [200] * 4}


def drafted(columns, **answers):
    return Drafted(export(columns), zone="Europe/Berlin", answers=answers)


@pytest.mark.parametrize("header", ["Fackel Gas [m³]", "Gasfackel [m³]", "Gaz torchère (m3)", "Gas caldaia (m3)"])
def test_a_flares_or_a_boilers_gas_is_not_the_engines(header):
    farm = drafted(BIOGAS | {header: [3, 1, 4, 2], "Abgas Motor [m³]": [900, 700, 950, 800]})
    assert farm.values("generator_fuel_cf") == pytest.approx([7465.16] * 4, abs=0.01)
    assert farm.values("other_fuel_cf") == pytest.approx([105.94, 35.31, 141.26, 70.63], abs=0.01)


@pytest.mark.parametrize(
    ("header", "channel", "right"),
    [
        ("Vorlauftemperatur [°C]", "heat_loop_outlet_f", 176),
        ("Rücklauf [°C]", "heat_loop_inlet_f", 176),
        ("Hot water return temp (°F)", "heat_loop_inlet_f", 80),
        ("Gasdruck [mbar]", "fuel_pressure_psig", 1.1603),
        ("Fuel pressure (kPa)", "fuel_pressure_psig", 11.603),
    ],
)
def test_the_heat_loop_and_the_fuel_line_are_known(header, channel, right):
    assert drafted(ENGINE | {header: [80] * 4}).values(channel) == pytest.approx([right] * 4, abs=0.001)


def test_other_loops_and_pressures_are_the_sites_own():
    headers = ["Kaltwasser Vorlauf [°C]", "Vorlauf - Rücklauf [K]", "Supply air (°C)", "Abgasdruck [mbar]"]
    farm = drafted(ENGINE | {header: [80] * 4 for header in (*headers, "Gas pressure (psia)", "Gasdruck abs [mbar]")})
    assert not [name for name in farm.channels if name.startswith(("heat_loop", "fuel_pressure"))]


@pytest.mark.parametrize(
    ("header", "right"),
    [
        ("Tank level (L)", [25, 35]),
        ("Füllstand [m³]", [25, 35]),
        ("Battery level (kWh)", [25, 35]),
        ("Level 2 water (L)", [50, 70]),
    ],
)
def test_what_a_store_holds_is_not_summed(header, right):
    tank = Drafted(export({header: [30, 20, 40, 30]}, minutes=30))
    assert tank.values(tank.channels[0]) == right


def test_the_heating_value_is_asked_in_the_meters_own_unit():
    for columns, key in ((BIOGAS, "lhv_kwh_per_nm3"), (ENGINE | {"Diesel used (L)": [9, 7, 9, 8]}, "lhv_kwh_per_l")):
        plant = drafted(columns)
        assert [asked for asked in plant.questions if "lhv" in asked] == [f"fuel.{key}"]
        assert f"# fuel: {{{key}: " in plant.draft.text
    farm = drafted(BIOGAS, **{"fuel.lhv_kwh_per_nm3": 5})
    assert farm.values("electrical_efficiency_pct") == pytest.approx([38] * 4, abs=0.001)
    assert "give it as fuel.lhv_kwh_per_nm3" in str(drafted(BIOGAS, **{"fuel.lhv_kwh_per_m3": 5}).draft.warnings)


def test_the_currency_is_left_open_until_it_is_answered():
    farm = drafted(ENGINE, unit_system="us")
    assert (farm.questions["currency"].state, "\n# currency: EUR" in farm.draft.text) == ("open", True)
    assert drafted(ENGINE, currency="CHF").draft.settings["currency"] == "CHF"
    assert "currency" not in Drafted(export(ENGINE)).questions


def test_metric_units_come_first_and_a_metric_name_leads_to_its_channel():
    offered = drafted({"M1": [3, 1, 4, 2]}).questions[f"{POINTS}m1.unit"].alternatives
    assert offered.index("Nm3/h") < offered.index("cf/h") and offered.index("L") < offered.index("MBtu")
    with pytest.raises(InvalidInputError, match=r"nearest is .generator_fuel_cf"):
        drafted({"M1": [3, 1, 4, 2]}, **{f"{POINTS}m1.measures": "generator_fuel_m3"})
