"""What an `incentive` section pays, from local files."""

import json
import random
from datetime import datetime, timedelta

import polars as pl
import pytest

from dgmon.analysis.site_files import checked_site
from dgmon.analysis.statements.arithmetic import number_of
from dgmon.analysis.statements.settlement import adjustments, settlement_of
from dgmon.analysis.totals.local import LocalTotals
from dgmon.core.errors import InvalidInputError
from dgmon.core.time_parsing import span_between
from dgmon.core.timezones import now_ms
from dgmon.hourly.local import LocalSite
from dgmon.hourly.method.columns import START
from dgmon.hourly.method.formulas import value_of
from dgmon.hourly.reading.files import read_file
from tests.reports.builders import site_file

MONDAY = datetime(2024, 7, 1)


def plan_of(incentive, counter=False, **settings):
    site = site_file(incentive=incentive, **settings)
    site["sources"]["logger"]["points"]["generator_kwh"]["kind"] = "counter" if counter else "amount"
    return checked_site(json.dumps(site).encode())


def settled(incentive, kwh=lambda hour: 100, lost=(), end="2024-07-08", counter=False, **settings):
    """A week of hours in standard time, with one on each side."""
    plan, rows, reading = plan_of(incentive, counter, **settings), ["time,generator_kwh,generator_fuel_cf"], 1000
    for hour in range(-1, 169):
        reading += kwh(hour)
        if hour not in lost:
            rows.append(f"{MONDAY + timedelta(hours=hour):%Y-%m-%d %H:%M},{reading if counter else kwh(hour)},1200")
    site = LocalSite(plan, [read_file("a.csv", "\n".join(rows).encode(), plan, now_ms())])
    span = span_between("2024-07-01", end, plan.zone, None)
    return settlement_of(LocalTotals(site).over(span), site.days(), [], span, plan)


@pytest.mark.parametrize(
    ("counter", "counts", "usd", "hours"),
    [
        (True, ["measured"], 1570, 157),  # ten rows are lost, and with them an eleventh hour's start
        (True, ["measured", "recovered"], 1680, 168),
        (False, ["measured", "recovered"], 1580, 158),
        (False, ["measured", "estimated", "estimated"], 1680, 168),
    ],
)
def test_only_the_origins_that_count_are_paid_for(counter, counts, usd, hours):
    incentive = {"counts": counts, "payments_usd": {"energy": "0.10 * generator_kwh"}}
    found = settled(incentive, lost=range(50, 60), counter=counter)
    behind = found.payments["energy"].inputs["generator_kwh"]
    assert (found.payments_usd, found.total_usd, behind.hours, behind.of_hours) == ({"energy": usd}, usd, hours, 168)


def test_a_window_is_on_the_local_clock_and_leaves_out_weekends_and_holidays():
    def kwh(hour):  # 12 to 18 in summer is 11 to 17 in standard time
        return 300 if 11 <= hour % 24 < 17 and hour // 24 in (0, 1, 2, 4) else 100

    incentive = {"windows": {"peak": "may-oct mon-fri 12-18"}, "holidays": ["2024-07-04"]}
    found = settled(incentive | {"payments_usd": {"demand": "600 * peak_kw"}}, kwh)
    assert {name: one.value for name, one in found.windows.items()} == {
        "peak_kw": 300,
        "peak_kwh": 7200,
        "peak_hours": 24,
    }
    assert found.payments_usd == {"demand": 180_000}


def test_a_gap_that_does_not_count_shortens_a_windows_hours_and_not_its_mean():
    found = settled({"counts": ["measured"], "windows": {"peak": "mon 12-18"}}, lost=(12, 13))
    assert found.windows["peak_kw"].model_dump() == {"value": 100, "unit": "kW", "hours": 4, "of_hours": 6, "why": None}


def test_net_energy_of_a_gross_meter_holds_the_recovered_hours_too():
    incentive = {"payments_usd": {"whole": "net_kwh", "measured": "net_energy_kwh"}}
    found = settled(incentive, lost=range(50, 60), counter=True, metering="gross", parasitic_kw=10)
    assert found.payments_usd == {"whole": 168 * 90, "measured": 157 * 90}


@pytest.mark.parametrize(
    ("formula", "why"),
    [
        (
            "1 if net_chp_efficiency_hhv_pct >= 60 else 0",
            "net_chp_efficiency_hhv_pct is null: the site has no useful_heat",
        ),
        ("600 * winter_kw", "winter_kw is null: the period has no hour in this window"),
        ("rate * generator_kwh", "rate is null: it changes within the period"),
        ("1 / (generator_kwh - 16800)", "divides by zero"),
    ],
)
def test_a_payment_whose_input_is_null_is_null_with_the_reason_and_so_is_the_total(formula, why):
    incentive = {"windows": {"winter": "dec-feb"}, "payments_usd": {"flat": "50", "other": formula}}
    found = settled(incentive, constants={"rate": 1}, changes=[{"since": "2024-07-03", "constants": {"rate": 2}}])
    assert (found.payments_usd, found.total_usd) == ({"flat": 50, "other": None}, None)
    assert why in found.payments["other"].why


def test_no_data_is_not_paid_as_no_output():
    found = settled({"payments_usd": {"energy": "generator_kwh"}}, lost=range(100), end="2024-07-02")
    assert found.payments_usd == {"energy": None}


def test_half_a_cent_is_rounded_up():
    assert settled({"payments_usd": {"a": "1.005", "b": "2.675", "c": "hours / 1000"}}).total_usd == 3.86


@pytest.mark.parametrize(
    ("incentive", "message"),
    [
        (
            {"payments_usd": {"a": "generator_kw * 2"}},
            'payments_usd.a: no total.*"generator_kw". The nearest is "generator_kwh"',
        ),
        ({"payments_usd": {"a": "electrical_efficiency_pct"}}, "electrical_efficiency_pct is no sum"),
        ({"windows": {"peak": "may-oct weekdays"}}, 'windows.peak: "weekdays" is no range'),
        ({"windows": {"generator": "12-18"}}, "generator_kwh means something else already"),
        ({"counts": ["guessed"]}, '"guessed" is not a choice'),
    ],
)
def test_a_site_file_is_refused_for_what_no_period_could_pay(incentive, message):
    with pytest.raises(InvalidInputError, match=message):
        plan_of(incentive)


def test_an_adjustment_names_each_amount_that_moved_and_no_other():
    incentive = {"payments_usd": {"energy": "0.10 * generator_kwh"}}
    closed, now = settled(incentive, lost=range(50, 60), counter=True), settled(incentive, counter=True)
    moved = {one.name: one.difference for one in adjustments(closed, now)}
    assert (moved["generator_kwh.measured"], moved["generator_kwh.recovered"]) == (1100, -1100)
    assert not {"energy", "generator_kwh"} & moved.keys()


def test_a_formula_means_the_same_in_a_payment_as_in_a_channel():
    rng = random.Random(14)
    forms = [
        "{} + {}",
        "{} - {}",
        "{} * {}",
        "{} / {}",
        "{} ** {}",
        "{} < b <= {}",
        "{} == {}",
        "{} and {}",
        "{} or {}",
    ]
    forms += ["not {}", "{} if {} else {}", "min({}, {})", "max({}, {})", "abs({})", "heat_rate({}, {}, a, b, 2)"]

    def term(depth):
        if not depth:
            return rng.choice(["a", "b", "c", "0", "0.5", "3", "hours"])
        return "(" + rng.choice(forms).format(*(term(rng.randrange(depth)) for _ in range(3))) + ")"

    values = {"a": 2.5, "b": -4.0, "c": 0.0}
    texts = list({term(3): None for _ in range(300)})
    terms = {name: pl.col(name) for name in values}
    in_channels = (
        (frame := pl.DataFrame(values | {START: 0}))
        .select(value_of(text, terms, 24, frame).alias(text) for text in texts)
        .row(0, named=True)
    )
    assert {text: number_of(text, values | {"hours": 24}) for text in texts} == pytest.approx(in_channels)
    assert 0 < sum(value is None for value in in_channels.values()) < 100
