import pytest

from dgmon.analysis.performance.entries import read_log
from dgmon.analysis.research.bills import Bill, read_bills
from dgmon.core.errors import InvalidInputError
from tests.research.builders import plan_of

PLAN = plan_of(["purchased_kwh"])
BILL = Bill(start="2025-04-03", end="2025-05-14", amount=1250, cost_usd=1840.5, note="é")
HEADER = "start,end,amount,cost_usd,note\n"


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize(
    "text",
    [
        HEADER + '4/3/2025,5/14/2025,"1,250","$1,840.50",é',
        HEADER + "3/4/25 0:00,14/5/25 12:00 AM,1250,$1840.5,é\n" + HEADER,
        HEADER + '3-Apr-25,"May 14, 2025",1 250,1840.50 USD,é,\n,,,,\n',
        "sep=;\r\nStart;End;Amount;Cost (USD);Note\r\n03.04.2025;14.05.2025;1.250;1.840,50;é\r\n",
        "start\tend\tamount\tcost_usd\tnote\r4/3/2025\t5/14/2025\t1,250\t1840.5\té\r",
        'Bills; 5" main, start of 2025\n\n,Account,' + HEADER + "0,A-7,2025/04/03,2025-05-14,1250,1840.5,é",
        HEADER + "45750,45791.0,1250,1840.5,é\0\0\nTotal,,1250,1840.5,",
        "```csv\n" + HEADER + "2025-04-03,2025-05-14,1250,1840.5,é\n```\n",
    ],
)
def test_a_bill_is_the_same_however_a_spreadsheet_saves_it(text, encoding):
    assert read_bills(f"{text}\r\n".encode(encoding), PLAN) == [BILL]


def test_a_log_from_a_spreadsheet_has_the_entries_of_the_plain_one():
    plain = b"kind,start,end,hours,cost_usd\nmaintenance,2025-05-01T06:00,2025-05-14T13:30,6.5,1250"
    saved = b"Log\nkind;start;end;hours;Cost ($);Who\nmaintenance;5/1/2025 6:00;5/14/2025 1:30:00 PM;6,5;$1250;AB"
    assert read_log(saved, PLAN) == read_log(plain, PLAN)


@pytest.mark.parametrize("credit", ['"(1,250)"', "1250-", "－１２５０"])
def test_a_credit_is_negative_however_it_is_written(credit):
    assert read_bills(f"{HEADER}2025-04-03,2025-05-14,{credit}".encode(), PLAN)[0].amount == -1250


def test_numbers_that_only_stand_side_by_side_stay_apart():
    dates = "2025-04-03,2025-05-14"
    for text in (f"start,end,amount,cost_usd\n{dates},950,120", f"start,end,cost_usd,amount\n{dates},$120,950"):
        assert [(bill.amount, bill.cost_usd) for bill in read_bills(text.encode(), PLAN)] == [(950, 120)]
    assert read_bills(f'{HEADER}{dates},950,"$1,840"'.encode(), PLAN)[0].cost_usd == 1840


def test_a_kind_may_be_written_as_words():
    assert read_log(b"kind,start\nFailed Start,2025-05-01", PLAN)[0].kind == "failed-start"


def test_a_serial_date_keeps_its_time_and_a_dash_is_no_value():
    saved = b"kind,start,end,hours,cost_usd,note\nmaintenance,45778.25694444,-,n/a,12,Total"
    assert read_log(saved, PLAN) == read_log(b"kind,start,cost_usd,note\nmaintenance,2025-05-01T06:10,12,Total", PLAN)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (HEADER + "4/3/2025,5/4/2025,1", 'line 2: start: "4/3/2025" could be 2025-03-04 or 2025-04-03.* year first'),
        (HEADER + "13/1/2025,2/13/2025,1\n4/3/2025,4/4/2025,1", 'line 3: start: "4/3/2025" could be'),
        (HEADER + "25-04-03,25-05-14,1", 'start: "25-04-03" is no ISO date'),
        ("start;end;amount\n2025-04-03;2025-05-14;1.250", 'line 2: amount: "1.250" could be 1.250 or 1250'),
        (HEADER + '03.04.2025,14.05.2025,"1,250"', 'amount: "1,250" could be'),
        (HEADER + "2025-04-03,2025-05-14,1,250,,", 'line 2: amount: .*Write "1,250" without its comma'),
        (HEADER + "2025-04-03,2025-05-14,1,€5", "cost_usd: expected a number"),
        (HEADER + "2025-04-03,2025-05-14,950,$1,840", 'line 2: cost_usd: ".1,840" looks like one number'),
        ("start,end,amount,note\n2025-04-03,2025-05-14,1,250", 'amount: "1,250" looks like one number'),
        ("start,end,amount,Cost\n", 'unknown column "cost". The nearest is "cost_usd"'),
        ("start,Start time,end,amount\n", "a date and its time in one cell"),
        (
            "PK\x03\x04\x14\x00\x06\x00\x08\x00\x00\x00!\x00[Content_Types].xml",
            "not text. Save the list of bills as CSV",
        ),
        ("Bills\n" * 600 + HEADER, "line 1: start: this column is required"),
        (HEADER + ",,MWh,$\n2025-04-03,2025-05-14,1", "line 2: this is a row of units"),
        (HEADER + "2025-04-03,2025-05-14,n/a", "line 2: amount: this is required"),
        ('// bills\n[{"start": "2025-04-03"}]', "line 1: not valid JSON.* no comments"),
    ],
    ids=range(16),
)
def test_what_could_be_misread_is_refused_with_its_line_and_fix(text, message):
    with pytest.raises(InvalidInputError, match=message):
        read_bills(text.encode(), PLAN)
