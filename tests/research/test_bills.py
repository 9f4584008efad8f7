import json

import pytest

from dgmon.analysis.research.bills import Bill, read_bills
from dgmon.analysis.research.params import BillsQuestion
from dgmon.analysis.research.reconciling import reconcile
from dgmon.core.errors import InvalidInputError
from tests.research.builders import GAP, plan_of, source

DAY = {"start": "2024-01-01", "end": "2024-01-02"}
PLAN = plan_of(["purchased_kwh", "other_fuel_cf", "ambient_f"])


def compare(kwh, amount, **keys):
    return reconcile(source(purchased_kwh=kwh, **keys), [Bill(**DAY, amount=amount)], BillsQuestion()).bills[0]


def test_a_bill_is_held_against_its_own_dates():
    site = source(purchased_kwh=[1] * 24 + [10] * 48 + [100] * 24)
    bills = [Bill(start="2024-01-02", end="2024-01-04", amount=500), Bill(**DAY, amount=24)]
    answer = reconcile(site, bills, BillsQuestion())
    assert [(b.logged, b.difference, b.difference_pct, b.flagged) for b in answer.bills] == [
        (24, 0, 0, False),
        (480, -20, -4, True),
    ]
    assert reconcile(site, bills, BillsQuestion(tolerance_pct=5)).flagged == 0
    assert [bill.logged for bill in reconcile(site, bills, BillsQuestion(start="2024-01-03")).bills] == [480]


@pytest.mark.parametrize(
    ("amount", "verdict"),
    [
        (190, "unexplained"),
        (203, "agrees"),
        (240, "explained-by-gaps"),
        (248, "explained-by-gaps"),
        (260, "unexplained"),
    ],
)
def test_gaps_explain_only_as_much_as_they_could_hold(amount, verdict):
    # 20 hours give 200 kWh. The other four can hold from 0 to 4 * 12, and at the mean 4 * 10.
    bill = compare([8, 12] * 10 + [GAP] * 4, amount)
    assert (bill.logged, bill.estimated, bill.lowest_plausible, bill.highest_plausible) == (200, 240, 200, 248)
    assert (bill.verdict, bill.flagged) == (verdict, verdict == "unexplained")


def test_missing_intervals_and_flagged_hours_are_gaps_too():
    short = compare([7.5] * 24, 240, shares={"purchased_kwh": [0.75] * 24})
    assert (short.coverage, short.verdict) == (0.75, "explained-by-gaps")
    flagged = compare([9999] * 6 + [10] * 18, 240, levels={"purchased_kwh": [1] * 6 + [3] * 18})
    assert (flagged.logged, flagged.verdict) == (180, "explained-by-gaps")


def test_few_hours_prove_nothing_unless_they_exceed_the_bill():
    assert (compare([GAP], 240).logged, compare([GAP], 240).verdict) == (None, "too-little-data")
    assert compare([10] * 3, 9999).verdict == compare([10] * 3, 30).verdict == "too-little-data"
    assert compare([10] * 3, 20).verdict == "unexplained"


def test_a_net_meters_tolerance_is_a_share_of_what_flowed():
    assert compare([100, -100] * 12, 10).verdict == "agrees"
    assert compare([100, -100] * 12, 100).verdict == "unexplained"


def test_a_bill_outlives_its_channel():
    answer = reconcile(source(generator_kwh=[1]), [Bill(**DAY, amount=1)], BillsQuestion())
    assert answer.bills[0].verdict == "too-little-data" and "purchased_kwh" in answer.lacks


def test_csv_and_json_give_the_same_bill_and_a_repeat_is_no_overlap():
    (bill,) = read_bills(b"\xef\xbb\xbfStart, End, Amount,note\r\n2024-01-01,2024-01-02,240,\r\n,,,\r\n", PLAN)
    assert read_bills(json.dumps([DAY | {"amount": 240}] * 2).encode(), PLAN, [bill]) == [bill]
    assert read_bills(json.dumps(DAY | {"amount": 9, "channel": "other_fuel_cf"}).encode(), PLAN, [bill])[0].amount == 9


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("start,end,amount", "no bill"),
        ("[", "not valid JSON"),
        ("[" * 100_000, "nested too deeply"),
        ("[7]", r"\[0\]: expected keys"),
        ('{"start": "2024-01-01", "end": "2024-01-02", "amount": NaN}', "amount: should be"),
        ('{"start": "2024-01-01", "end": "2024-01-02", "amount": 1, "note": "\\ud800"}', "no character"),
        ("start,end,amount\n2024-01-01,2024-01-02,1,200", "line 2: amount: more cells"),
        ("start,end,amount,amount\n2024-01-01,2024-01-02,1,2", "line 1: amount: this column is given twice"),
        ("start,end,amont\n2024-01-01,2024-01-02,1", 'nearest is "amount"'),
        ("start,end,amount\n2024-01-02,2024-01-01,1", "line 2: end: must lie"),
        ("start,end,amount,channel\n2024-01-01,2024-01-02,1,ambient_f", "that adds up"),
        ("start,end,amount\n2024-01-01,2024-02-01,1\n2024-01-31,2024-03-01,1", "line 3: start: overlaps"),
    ],
    ids=lambda value: value[:20],
)
def test_a_bad_bill_is_refused_with_its_place(content, message):
    with pytest.raises(InvalidInputError, match=message):
        read_bills(content.encode(), PLAN)
