"""What is saved beside the bill, what gaps do to it, and how months add up."""

import json
import re
from pathlib import Path

import pytest
import yaml

from dgmon.analysis import questions
from dgmon.analysis.site_files import checked_site
from tests.savings.builders import data_of, during, logger_file, month, said, savings, site_of

CHP = {"made": 100, "bought": 50, "gas": 1_000, "heat": 400}
PRICES = {
    "electricity": {"per_kwh": 0.1, "per_kw": 10},
    "fuel": {"price": 0.5, "per": "therm"},
    "boiler_fuel": {"price": 8, "per": "MMBtu"},
}
GAS = {"fuel": {"lhv": 900, "hhv": 1_000}}


def test_the_manuals_example_comes_out_as_worked_by_hand():
    page = (Path(__file__).parents[2] / "docs" / "savings.md").read_text(encoding="utf-8")
    example = page[page.index("## A worked example") :]
    keys = yaml.safe_load(re.search(r"(?s)```yaml\n(.*?)```", example)[1])
    tripped = ("2025-01-14T10:00", "2025-01-14T12:00")
    columns = {"load": 400} | {
        name: during(*tripped, 0, rate) for name, rate in {"made": 250, "gas": 2_600, "heat": 1_200}.items()
    }
    log = [{"kind": "maintenance", "start": tripped[0], "cost_usd": 1_850}]
    row = month(keys.pop("prices"), columns, start="2025-01-01", end="2025-02-01", log=log, **keys)
    run_h = 744 - 2
    by_hand = {
        "without": 400 * 744 * 0.11 + 400 * 14 + 90,
        "with": (400 * 744 - 250 * run_h) * 0.11 + 400 * 14 + 90,
        "heat": 1_200 * run_h / 0.8 / 100 * 0.95,
        "fuel": 2_600 * run_h * 1_030 / 100_000 * 0.7,
        "maintenance": 1_850,
        "outage": 250 * 14,
    }
    by_hand["saved"] = by_hand["without"] - by_hand["with"] + by_hand["heat"] - by_hand["fuel"] - 1_850
    found = (row.bill_without.total, row.bill_with.total, row.heat, row.fuel, row.maintenance, row.outages[0].cost)
    assert [*found, row.saved] == pytest.approx(list(by_hand.values()), abs=0.011)
    assert [amount for amount in (*found, row.saved) if f"{amount:,.2f}" not in example] == []


def test_a_gap_in_the_gas_meter_is_no_saving_and_a_month_is_never_scaled_up():
    row = month(PRICES, CHP | {"gas": during("2024-01-10", "2024-01-20", None, 1_000)}, **GAS)
    assert row.saved == (744 - 240) * (10 + 4 - 5) + 1_000
    assert (row.coverage, row.demand_may_be_understated) == (round(504 / 744, 6), False)
    assert "gas burned" in said(row)


def test_a_gap_in_the_electricity_data_may_hide_a_peak():
    row = month(PRICES, CHP | {"bought": during("2024-01-10", "2024-01-20", None, 50)}, **GAS)
    assert (row.fuel, row.heat, row.demand_may_be_understated) == (504 * 5, 504 * 4, True)
    assert "Demand may be understated" in said(row)


def test_an_interval_that_is_out_of_range_or_fails_a_check_sets_no_peak():
    columns = {"made": 100, "bought": during("2024-01-10T08:00", "2024-01-10T08:15", 9_000, 50)}
    for per in ("interval", "hour"):
        check = {"name": "too much", "when": "purchased_kwh > 2000", "flag": ["purchased_kwh"], "per": per}
        assert month(PRICES, columns, checks=[check]).peak_with_kw == 50


@pytest.mark.parametrize(
    ("price", "cost"),
    [
        ({"price": 0.6, "per": "ccf"}, 6),
        ({"price": 4, "per": "Mcf"}, 4),
        ({"price": 0.03412, "per": "kWh"}, 10),
        (0, 0),
    ],
)
def test_fuel_is_priced_by_volume_or_by_its_higher_heating_value(price, cost):
    assert month(PRICES | {"fuel": price}, CHP, end="2024-01-02", **GAS).fuel == pytest.approx(24 * cost)


def test_a_second_fuel_needs_a_price_of_its_own():
    both, by_volume = CHP | {"oil": 2}, PRICES | {"fuel": {"price": 0.5, "per": "ccf"}}
    assert "liquid_fuel" in month(by_volume, both, end="2024-01-02").why
    assert month(by_volume | {"liquid_fuel": {"price": 3, "per": "gal"}}, both, end="2024-01-02").fuel == 24 * (5 + 6)


@pytest.mark.parametrize(
    ("prices", "columns", "keys", "why"),
    [
        ({"electricity": PRICES["electricity"]}, CHP, GAS, "prices.fuel"),
        (PRICES, CHP, {"fuel": {"lhv": 900}}, "fuel.hhv"),
        (PRICES, {"made": 100, "bought": 50}, {"about": {"fuels": ["natural-gas"]}}, "no fuel channel"),
        (PRICES, CHP | {"heat": None}, GAS, "heat used"),
        ({}, CHP, GAS, "prices.electricity"),
    ],
)
def test_a_saving_whose_cost_is_not_known_is_null_with_the_reason(prices, columns, keys, why):
    row = month(prices, columns, end="2024-01-02", **keys)
    assert row.saved is None
    assert why in row.why


def test_heat_without_a_price_earns_nothing_and_is_named():
    row = month(PRICES | {"boiler_fuel": None}, CHP, **GAS)
    assert (row.heat, row.saved) == (None, 744 * (10 - 5) + 1_000)
    assert "prices.boiler_fuel" in said(row)


def test_heat_to_a_chiller_earns_the_electric_chillers_bill_and_no_boilers_fuel():
    row = month(PRICES, CHP | {"to_chiller": 300, "tons": 20}, **GAS)
    assert (row.heat, row.cooling) == (744, pytest.approx(12 * 744 * 0.1 + 12 * 10))
    assert month(PRICES, CHP | {"tons": 20}, **GAS).cooling is None


def test_a_fuel_price_changes_from_its_date_and_the_other_prices_stay():
    changes = [{"since": "2024-01-11", "prices": {"fuel": {"price": 1, "per": "therm"}}}]
    row = month(PRICES, CHP, changes=changes, **GAS)
    assert (row.fuel, row.heat, row.bill_with.demand) == (240 * 5 + 504 * 10, 744 * 4, 500)


def test_a_year_adds_its_months_and_of_one_without_data_only_the_maintenance():
    columns = CHP | {"made": during("2024-02-01", "2024-03-01", None, 100)}
    log = [{"kind": "maintenance", "start": "2024-02-10", "cost_usd": 700}]
    options = {"end": "2024-03-02", "log": log, "about": {"system_cost_usd": 7_000}} | GAS
    answer = savings(PRICES, columns, by="year", **options)
    (year,), months = answer.rows, savings(PRICES, columns, **options).rows
    assert [row.saved for row in months] == [744 * 9 + 1_000, None, 24 * 9 + 1_000]
    assert (year.saved, year.coverage) == (768 * 9 + 2_000 - 700, round(768 / (744 + 696 + 743), 6))
    assert "saving of 1 month is not known" in said(year)
    assert ("data ends within March" in said(months[2]), "has gaps" in said(months[2])) == (True, False)
    assert (answer.payback.saved, answer.payback.paid_back_in) == (744 * 9 + 1_000 - 700, None)


def test_the_payback_looks_ahead_only_from_twelve_whole_months():
    prices, columns = {"electricity": {"per_kwh": 0.1}}, {"made": 100, "bought": 50}
    options = {"start": "2023-01-01", "minutes": 60, "about": {"system_cost_usd": 262_800}}
    payback = savings(prices, columns, end="2024-01-01", **options).payback
    assert (payback.saved, payback.paid_back_in, payback.years_left) == (87_600, None, 2)
    assert savings(prices, columns, end="2023-12-20", **options).payback.years_left is None
    options["about"] = {"system_cost_usd": 15_000}
    assert savings(prices, columns, end="2023-06-01", **options).payback.paid_back_in == "2023-03"


def test_the_grids_co2_factor_changes_from_its_date():
    changes = [{"since": "2024-01-11", "displaced": {"grid_co2_lb_per_mwh": 500}}]
    keys = {"displaced": {"grid_co2_lb_per_mwh": 900}, "about": {"prime_movers": [{"technology": "wind"}]}}
    data = data_of(site_of({"made": 0}, {}, changes=changes, **keys), logger_file({"made": 100}, end="2024-02-03"))
    answer = questions.performance(data, "2024-01-05", "2024-02-02")
    assert answer.figures["co2_saved_lb"].value == pytest.approx(2.4 * (6 * 900 + 22 * 500))
    assert answer.figures["fuel_saved_mbtu"].value == pytest.approx(2.4 * 28 * 7_740)
    assert answer.displaced["grid_co2_lb_per_mwh"] == 500


@pytest.mark.parametrize(("column", "value"), [("gas", 0), ("heat", 4_000), ("made", 0)])
def test_days_on_which_a_stuck_or_wild_meter_passes_every_check_earn_nothing(column, value):
    about = {"prime_movers": [{"technology": "microturbine", "rated_kw": 110}]}
    row = month(PRICES, CHP | {column: during("2024-01-10", "2024-01-20", value, CHP[column])}, about=about, **GAS)
    assert (row.saved, row.coverage) == (504 * 9 + 1_000, round(504 / 744, 6))


def test_a_stuck_gas_meter_costs_a_plant_with_free_fuel_nothing():
    row = month(PRICES | {"fuel": 0}, CHP | {"gas": during("2024-01-10", "2024-01-20", 0, 1_000)}, **GAS)
    assert (row.saved, row.coverage) == (744 * 14 + 1_000, 1)


def test_fuel_that_is_metered_by_energy_can_be_priced_by_volume():
    columns, prices = {"made": 100, "bought": 50, "therms": 10}, PRICES | {"fuel": {"price": 0.6, "per": "ccf"}}
    assert month(prices, columns, end="2024-01-02", fuel={"hhv": 1_250}).fuel == 24 * 8 * 6 / 10
    assert "fuel.hhv" in month(prices, columns, end="2024-01-02").why


def test_a_first_tariff_from_a_day_in_summer_holds_for_that_whole_day():
    changes = [{"since": "2024-07-01", "prices": {"electricity": {"per_kwh": 0.1}}}]
    row = month({}, {"made": 100, "bought": 50}, start="2024-06-30T22:00", end="2024-08-01", changes=changes)
    assert (row.period, row.saved) == ("2024-07", 7_440)


@pytest.mark.parametrize(
    ("keys", "warning"),
    [
        ({"prices": {"electricity": {"per_kwh": 14}}}, "prices.electricity gives 14 for a kWh"),
        ({"changes": [{"since": "2024-01-01", "prices": {"fuel": {"price": 7, "per": "therm"}}}]}, "7 for one therm"),
        ({"expected": {"output_kwh": 800}}, "expected.output_kwh is 8 hours a year"),
        ({"prices": PRICES, "expected": {"output_kwh": 800_000}}, None),
        ({"prices": {"electricity": {"per_kwh": 25}}, "currency": "JPY"}, None),
    ],
)
def test_a_price_or_a_promise_in_the_wrong_unit_gives_a_warning(keys, warning):
    site = site_of(CHP, {}, about={"rated_kw": 100}) | keys
    warnings = checked_site(json.dumps(site).encode()).warnings
    assert [warning in text for text in warnings] == ([True] if warning else [])
