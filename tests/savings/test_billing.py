"""The electricity bill: against NREL's SAM, and by hand where SAM has no such rule."""

import json
from dataclasses import replace
from itertools import chain
from pathlib import Path

import pytest

from dgmon.analysis import questions
from dgmon.analysis.research.bills import read_bills
from dgmon.analysis.savings.answer import savings_answer
from dgmon.analysis.savings.months import Books
from dgmon.analysis.site_files import checked_site
from dgmon.core.errors import InvalidInputError
from tests.savings import campus
from tests.savings.builders import data_of, during, logger_file, month, said, savings, site_of

SAM = json.loads(Path(campus.__file__).with_name("sam.json").read_text())
STEADY = {"made": 100, "bought": 50}
TEN_CENTS = {"per_kwh": 0.1}


@pytest.fixture(scope="module")
def year():
    return data_of(campus.site({"electricity": TEN_CENTS}), campus.logger_file().encode())


@pytest.mark.parametrize("name", campus.CASES)
def test_bills_are_those_of_sam_to_the_cent(year, name):
    plan = checked_site(json.dumps(campus.site(campus.CASES[name])).encode())
    rows = savings_answer(Books(plan, year.flows, year.span), [], [], "month", year.span).rows
    assert campus.amounts(rows) == pytest.approx(list(chain(*SAM[name])), abs=0.011)


@pytest.mark.parametrize("name", ["net metering by time of use", "a ratchet", "a yearly minimum"])
def test_a_month_asked_for_alone_has_what_earlier_months_pass_on(year, name):
    plan = checked_site(json.dumps(campus.site(campus.CASES[name])).encode())
    december = replace(year.span, start_ms=year.span.end_ms - 86_400_000)
    rows = savings_answer(Books(plan, year.flows, year.span), [], [], "month", december).rows
    assert campus.amounts(rows) == pytest.approx(SAM[name][11], abs=0.011)


def test_months_and_windows_go_by_the_wall_clock():
    peak = {"hours": "mon-fri 12-18", "per_kwh": 0.3, "per_kw": 10}
    # In July, 11:00 standard time is noon on the clock, and 23:00 on the 31st is already August.
    bought = lambda at: {(7, 1, 11): 150, (7, 1, 17): 400, (7, 31, 23): 900}.get((at.month, at.day, at.hour), 50)  # noqa: E731
    prices = {"electricity": TEN_CENTS | {"windows": {"peak": peak}}, "holidays": ["2024-07-04"]}
    row = month(prices, {"made": 0, "bought": bought}, start="2024-06-30T23:00", end="2024-08-01")
    assert (row.start, row.end, row.coverage) == ("2024-07-01T00:00:00-04:00", "2024-08-01T00:00:00-04:00", 1)
    on_peak_h = 22 * 6  # 23 weekdays, less the holiday
    assert row.bill_with.energy == pytest.approx(0.3 * (50 * on_peak_h + 100) + 0.1 * (50 * (744 - on_peak_h) + 350))
    assert (row.bill_with.demand, row.peak_with_kw) == (1_500, 400)


@pytest.mark.parametrize(("minutes", "window", "kw"), [(5, 15, 150), (5, 5, 350), (5, 30, 100), (60, 15, 350)])
def test_demand_is_the_mean_over_the_tariffs_window(minutes, window, kw):
    columns = {"made": 0, "bought": during("2024-01-09T10:00", "2024-01-09T10:05", 350, 50)}
    row = month({"electricity": TEN_CENTS | {"per_kw": 1, "demand_minutes": window}}, columns, minutes=minutes)
    assert row.bill_with.demand == kw
    assert ("intervals of 60 minutes" in said(row)) == (minutes == 60)


def test_prices_that_change_within_a_month_each_count_for_their_days():
    before, after = {"per_kwh": 0.1, "per_kw": 10, "per_month": 31}, {"per_kwh": 0.2, "per_kw": 41, "per_month": 62}
    row = month({"electricity": before}, STEADY, changes=[{"since": "2024-01-11", "prices": {"electricity": after}}])
    assert dict(row.bill_with) == {"energy": 50 * 24 * (1 + 4.2), "demand": 50 * (100 + 861) // 31, "fixed": 10 + 42}


def test_a_daily_fixed_charge_is_for_the_months_own_days_and_a_fuel_adjustment_for_its_kwh():
    record = campus.FLAT | {"fixedchargefirstmeter": 2, "fixedchargeunits": "$/day"}
    record["fueladjustmentsmonthly"] = [0, 0.01, *[0] * 10]
    row = month({"electricity": {"items": [record]}}, STEADY, start="2024-02-01", end="2024-03-01")
    assert (row.bill_with.fixed, row.bill_with.energy) == (58, 50 * 696 * 0.12)


@pytest.mark.parametrize(("rule", "energy"), [("net-billing", 0.1 * 30 - 0.04 * 10), ("net-billing-hourly", 0.1 * 20)])
def test_net_billing_nets_within_the_interval_or_within_the_hour(rule, energy):
    columns = {"made": 100, "bought": lambda at: -40 if at.minute == 0 else 40}
    row = month({"electricity": TEN_CENTS, "exports": rule, "export_per_kwh": 0.04}, columns)
    assert row.bill_with.energy == pytest.approx(744 * energy)


def test_exports_without_a_price_or_a_rule_are_pointed_out():
    exporting = {"made": 100, "bought": -10}
    assert "Exports earn nothing" in said(month({"electricity": TEN_CENTS}, exporting))
    assert "net metering is assumed" in said(month({"electricity": campus.FLAT}, exporting))
    assert "xport" not in said(month({"electricity": campus.FLAT}, STEADY))


def test_a_site_with_no_meter_of_its_load_sells_all_or_has_no_savings():
    assert month({"export_per_kwh": 0.07}, {"made": 100}).saved == 74_400 * 7 / 100
    row = month({"electricity": TEN_CENTS}, {"made": 100})
    assert row.saved is None
    assert "purchased_kwh" in row.why


def test_a_meter_of_the_load_serves_as_well_as_one_of_the_purchases():
    prices = {"electricity": TEN_CENTS | {"per_kw": 10}}
    assert month(prices, {"made": 100, "load": 150}) == month(prices, STEADY)


def test_a_gross_meter_loses_the_plants_own_load():
    row = month({"electricity": TEN_CENTS}, STEADY, metering="gross", parasitic_kw=10)
    assert row.saved == 90 * 744 / 10


def test_an_array_that_logs_nothing_at_night_leaves_no_gap_in_the_bill():
    about = {"latitude": 42, "longitude": -75, "prime_movers": [{"technology": "solar-pv"}]}
    columns = {"made": lambda at: None if not 6 <= at.hour < 19 else 20 * (9 <= at.hour < 15), "bought": 50}
    row = month({"electricity": TEN_CENTS}, columns, about=about)
    assert (row.coverage, row.saved) == (1, 20 * 6 * 31 / 10)


@pytest.mark.parametrize(
    ("more", "named"),
    [
        ({"coincidentratestructure": [[{"rate": 4}]]}, "utility's own peak"),
        ({"demandreactivepowercharge": 0.3}, "reactive power"),
        ({"energyattrs": [{"Climate credit": "-0.006"}]}, "Climate credit"),
        ({"standbycharge": 3}, "standbycharge"),
        (campus.MONTHLY_PEAK | {"flatdemandunit": "kVA"}, "power factor"),
        (campus.MONTHLY_PEAK | {"flatdemandunit": "kW daily"}, "daily demand"),
        (campus.MONTHLY_PEAK | {"demandratchetpercentage": [0.8] + [0] * 11}, "ratchet"),
        ({"enddate": 1_561_874_400}, "ended on 30 June 2019"),
    ],
)
def test_a_charge_that_is_not_calculated_is_named(more, named):
    assert named in said(month({"electricity": campus.FLAT | more}, STEADY, end="2024-01-02"))


def test_nothing_is_saved_where_the_energy_charge_cannot_be_calculated():
    nested = campus.energy([{"rate": 0, "max": 200, "unit": "kWh/kW"}, {"rate": 0.1, "max": 3_000}, {"rate": 0.05}])
    row = month({"electricity": nested}, STEADY, end="2024-01-02")
    assert (row.bill_with.energy, row.saved) == (None, None)


@pytest.mark.parametrize(
    ("electricity", "place"),
    [
        (campus.FLAT | {"energyweekdayschedule": campus.AFTERNOONS}, "energyweekdayschedule[0][12]"),
        (campus.FLAT | {"energyweekendschedule": campus.schedule()[:11]}, "energyweekendschedule"),
        (campus.FLAT | {"flatdemandstructure": [[{"rate": 1}]]}, "flatdemandmonths"),
        (campus.FLAT | campus.MONTHLY_PEAK | {"flatdemandmonths": [0, 1, *[0] * 10]}, "flatdemandmonths[1]"),
        (campus.FLAT | {"demandweekdayschedule": campus.AFTERNOONS}, "demandweekdayschedule[0][12]"),
        (campus.energy([{"rate": 1, "max": 9}, {"rate": 2, "max": 5}]), "energyratestructure[0][1].max"),
        (campus.energy([{"rate": 1}, {"rate": 2}]), "energyratestructure[0][0]"),
        (campus.FLAT | {"dgrules": "Net Metering", "usenetmetering": False}, "usenetmetering"),
        (campus.FLAT | {"fixedmonthlycharge": 10, "fixedchargefirstmeter": 90}, "fixedmonthlycharge"),
        (campus.FLAT | {"startdate": 2_000, "enddate": 1_000}, "enddate"),
        ({"items": [campus.FLAT, campus.FLAT]}, "items"),
        ({"per_kwh": 1, "per_kva": 2}, "per_kva"),
        ({"per_kwh": 1, "windows": {n: {"hours": "7-9", "per_kwh": 2} for n in "ab"}}, "windows.b.hours"),
    ],
)
def test_a_tariff_that_contradicts_itself_is_refused_with_the_place(electricity, place):
    with pytest.raises(InvalidInputError) as refusal:
        checked_site(json.dumps(site_of(STEADY, {"electricity": electricity})).encode())
    assert [fault.field for fault in refusal.value.faults] == [f"prices.electricity.{place}"]


def test_a_real_bill_is_calculated_over_its_own_dates_and_under_the_ratchet():
    rates = {"per_kwh": 0.1, "per_kw": 10, "per_month": 40, "ratchet_share": 0.8}
    columns = {"made": 100, "bought": during("2024-01-03T10:00", "2024-01-03T10:15", 200, 50)}
    bill = {"start": "2024-01-15", "end": "2024-02-14", "amount": 36_100, "demand_kw": 161, "cost_usd": 5_300}
    site = site_of(columns, {"electricity": rates})
    data = data_of(
        site,
        logger_file(columns, "2023-12-15", "2024-03-01"),
        bills=[bill | {"start": "2023-12-15", "end": "2024-01-15"}, bill],
    )
    (check,) = questions.savings(data, start="2024-02-01", end="2024-03-01").bills
    assert dict(check.billed) == {"kwh": 36_100, "demand_kw": 161, "cost": 5_300}
    assert dict(check.calculated) == {"kwh": 36_000, "demand_kw": 160, "cost": 3_600 + 1_600 + 40}
    assert (check.difference, check.coverage) == (-60, 1)


def test_a_trip_of_a_quarter_of_an_hour_loses_the_months_demand_saving():
    tripped = ("2024-01-09T10:00", "2024-01-09T10:15")
    columns = {"made": during(*tripped, 0, 100), "bought": during(*tripped, 150, 50)}
    log = [{"kind": "forced-outage", "start": tripped[0], "end": tripped[1]}]
    first, second = savings({"electricity": TEN_CENTS | {"per_kw": 12}}, columns, end="2024-03-01", log=log).rows
    assert first.bill_with.demand == first.bill_without.demand == 1_800
    assert [dict(outage) for outage in first.outages] == [
        {"start": "2024-01-09T10:00:00-05:00", "end": "2024-01-09T10:15:00-05:00"}
        | {"peak_kw": 150, "cost": 1_200, "logged_as": "forced-outage", "under_ratchet": False}
    ]
    assert (second.bill_with.demand, second.outages) == (600, [])


def test_an_engine_that_rests_every_night_has_no_outage():
    columns = {"made": lambda at: 100 * (at.hour > 5), "load": 150}
    assert month({"electricity": TEN_CENTS | {"per_kw": 12}}, columns).outages == []


def test_a_bills_demand_is_read_like_its_other_numbers_and_a_like_column_is_still_ignored():
    plan = checked_site(json.dumps(site_of(STEADY, {})).encode())
    german = b"start;end;amount;Demand (kW)\n2024-01-01;2024-02-01;36025,5;1.150,2\n"
    assert read_bills(german, plan)[0].demand_kw == 1_150.2
    assert read_bills(b"start,end,amount,Demand charge\n2024-01-01,2024-02-01,9,800\n", plan)[0].demand_kw is None


def test_a_cost_may_bear_the_sign_of_the_sites_currency_and_no_other():
    in_euros, in_dollars = (
        checked_site(json.dumps(site_of(STEADY, {}, currency=own)).encode()) for own in ("EUR", "USD")
    )
    table = "start;end;amount;{}\n01.01.2024;01.02.2024;900;1.250,50 €\n"
    assert read_bills(table.format("Cost (€)").encode(), in_euros)[0].cost_usd == 1_250.5
    assert read_bills(table.format("cost_eur").encode(), in_euros)[0].cost_usd == 1_250.5
    with pytest.raises(InvalidInputError, match="currency is EUR"):
        read_bills(table.format("cost_usd").replace("€", "$").encode(), in_euros)
    with pytest.raises(InvalidInputError, match="line 2: cost_usd"):
        read_bills(table.format("cost_usd").encode(), in_dollars)
