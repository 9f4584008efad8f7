"""A series of statements pays each dollar once. A day is worth $240 unless a test says otherwise."""

import csv
import json
import shutil
from pathlib import Path

import pytest

import dgmon
from dgmon.service.store import journal, statements
from dgmon.service.store.events import JournalChange, new_id
from tests.method.builders import at
from tests.reports.builders import pages_of
from tests.stack.harness import Harness
from tests.stack.payee import Payee, days, file, site
from tests.stack.test_statements import fetch, rewritten, verify

RECALIBRATION = {"action": "recalibrate", "channel": "generator_kwh", "scale": 1.04, "reason": "meter test"}


@pytest.fixture
def stack(stack, quick_reports):
    return stack


def lines(statement):
    assert round(sum(line["amount_usd"] for line in statement["lines"]), 2) == statement["due_usd"]
    return [(line["kind"], line["amount_usd"]) for line in statement["lines"]]


def said(statement):
    return " ".join(statement["warnings"])


def test_a_late_file_is_a_line_of_the_next_statement_and_of_no_other(stack):
    payee = Payee(stack, file(0, 1), file(2, 6))
    assert payee.close(0, 2)["due_usd"] == 240
    payee.send(*file(1, 2))
    assert payee.account["outstanding_usd"] == 240
    second = payee.close(2, 4)
    assert (lines(second), second["total_usd"]) == ([("period", 480), ("adjustment", 240)], 480)
    assert "log-1.csv" in second["lines"][1]["why"]
    assert lines(payee.close(4, 6)) == [("period", 480)]


def test_closing_again_pays_the_difference_and_the_first_raises_no_more_adjustments(stack):
    payee = Payee(stack, file(0, 1), file(2, 3))
    first = payee.close(0, 3)
    payee.send(*file(1, 2))
    again = payee.close(0, 3)
    assert (lines(again), again["total_usd"]) == ([("period", 720), ("paid-before", -480)], 720)
    payee.send(*file(0, 1, kwh=50))
    assert [payee.now(first)[key] for key in ("superseded_by", "adjustments")] == [again["statement_id"], []]
    assert payee.close(0, 3)["due_usd"] == -120


def test_a_month_inside_a_closed_year_has_nothing_due(stack):
    payee = Payee(stack, file(0, 4))
    year, month = payee.close(0, 4), payee.close(3, 4)
    assert (month["due_usd"], month["total_usd"], month["absorbed_by"]) == (0, 240, year["statement_id"])


def test_a_year_over_its_months_pays_only_as_a_true_up_and_then_the_rest(stack):
    payee = Payee(stack, file(0, 5), payments={"energy": "0.1 * generator_kwh", "bonus": "50 * (generator_kwh > 5000)"})
    months = [payee.close(0, 1), payee.close(1, 3)]
    for period, why in (((0, 4), "true-up"), ((2, 5), "straddles")):
        statement = payee.close(*period)
        assert (statement["due_usd"], statement["lines"], why in statement["why_no_due"]) == (None, [], True)
    year = payee.close(0, 4, true_up=True, again=False)
    assert lines(year) == [("period", 1010), ("paid-before", -240), ("paid-before", -480)]
    assert {payee.now(month)["absorbed_by"] for month in months} == {year["statement_id"]}


def test_a_true_up_with_a_null_payment_is_refused(stack):
    payee = Payee(stack, file(0, 2), payments={"energy": "0.1 * generator_kwh", "heat": "heat_used_mbtu"})
    assert payee.close(0, 1)["due_usd"] == 240
    assert (
        payee.post("statements", days(0, 2) | {"reason": "year", "true_up": True}, status=409)["code"] == "payment-null"
    )


def test_a_period_keeps_its_terms_until_it_is_closed_again(stack):
    payments = {"energy": "rate * generator_kwh"}
    payee = Payee(stack, file(0, 1), file(2, 4), payments=payments, constants={"rate": 0.1})
    payee.close(0, 2)
    stack.site_with(site(payments=payments, constants={"rate": 0.2}), [file(1, 2)])
    assert lines(payee.close(2, 4)) == [("period", 960), ("adjustment", 240)]
    again = payee.close(0, 2)
    assert (again["due_usd"], "constants.rate from “0.1” to “0.2”" in said(again)) == (480, True)


def test_the_payer_is_told_who_changed_the_rate_and_only_once(stack):
    payee = Payee(stack, file(0, 2))
    token = stack.post(f"{payee.path}/tokens", {"role": "edit", "label": "the payee"})["token"]
    stack.put_site(site(payments={"energy": "9 * generator_kwh"}), token)
    stack.run_in_background()
    done = stack.run("statement", "close", "--all", "--reason", "due", *(f"--{k}={v}" for k, v in days(0, 1).items()))
    (row,) = csv.DictReader(done.stdout.splitlines())
    assert all(words in row["note"] for words in ("the payee", "0.1 * generator_kwh", "9 * generator_kwh"))
    stack.wait_until_idle()
    assert stack.post(f"{payee.path}/dry-runs/statement", days(1, 2))["warnings"] == []


def test_locked_terms_refuse_an_editor_whatever_can_move_a_payment(stack):
    payee = Payee(stack)
    token = stack.post(f"{payee.path}/tokens", {"role": "edit"})["token"]
    stack.put_site(site(locked=True), token, 403)
    stack.put_site(locked := site(locked=True))
    scaled = json.loads(json.dumps(locked["sources"]))
    scaled["log"]["points"]["generator_kwh"]["scale"] = 2
    for change in (
        {"incentive": site(payments={"energy": "9 * generator_kwh"}, locked=True)["incentive"]},
        {"incentive": site()["incentive"]},
        {"sources": scaled},
        {"channels": {"generator_kwh": {"value": "2 * generator_kwh"}}},
        {"checks": [{"name": "low", "when": "generator_kwh < 5", "flag": ["generator_kwh"]}]},
        {"equipment": {"engine": {"technology": "microturbine"}}},
        {"constants": {"rate": 9}},
        {"fuel": {"lhv": 500}},
        {"metering": "gross"},
        {"timezone": "UTC"},
        {"estimate_days": 90},
        {"about": {"rated_kw": 1}},
        {"about": {"programme": "a richer one"}},
    ):
        stack.put_site(locked | change, token, 403)
    contact = {"name": "Owner", "email": "owner@example.org"}
    stack.put_site(
        locked | {"name": "Mill", "contacts": [contact], "about": {"description": "A mill"}, "metering": "net"}, token
    )
    stack.put_site(locked | {"metering": "gross"})


def test_a_trial_is_never_handed_out_as_the_real_statement(stack):
    payee = Payee(stack, file(0, 1, kwh=7), stage="staging")
    trial = payee.close(0, 1)
    assert (trial["standing"], trial["due_usd"]) == ("trial", None)
    stack.put_site(site(), staging_data="discard")
    payee.send(*file(0, 1))
    real = payee.close(0, 1, again=False)
    assert (real["statement_id"] != trial["statement_id"], real["supersedes"], real["due_usd"]) == (True, None, 240)


def test_a_payer_is_told_of_rejected_files_missing_hours_corrections_and_frozen_values(stack):
    frozen = "time,generator_kwh\n" + "".join(f"2024-01-03 {hour:02}:00,77.5\n" for hour in range(24))
    payee = Payee(stack, file(0, 1), ("log-2nd.csv", b"time,kwh?\n"), ("frozen.csv", frozen.encode()))
    payee.post("corrections", RECALIBRATION | days(0, 1) | {"author": "night shift"})
    preview = payee.preview(0, 4)
    for words in (
        "log-2nd.csv",
        "kWh estimated",
        "Hours are missing",
        "recalibrated by night shift",
        "× 1.04",
        "77.5 kWh for 24 hours",
    ):
        assert words in said(preview)
    closed = payee.close(0, 4)
    assert {name: closed[name] for name in preview if name != "closed_already"} | {"closed_already": None} == preview


def test_a_null_payment_counts_as_zero_and_a_later_amount_is_paid_whole(stack):
    payee = Payee(stack, file(0, 1), file(30, 31), estimate_days=0)
    empty = payee.close(1, 10)
    assert (empty["due_usd"], empty["total_usd"], "energy cannot be stated" in said(empty)) == (0, None, True)
    receipt = payee.send(*file(1, 10))
    assert payee.now(empty)["adjustments"][0] | {"unit": ""} == {
        "kind": "payment", "name": "energy", "unit": "", "closed": None, "now": 2160, "difference": 2160,
    }  # fmt: skip
    assert payee.close(0, 1)["due_usd"] == 240 + 2160

    stack.delete(receipt)
    stack.settle()
    later = payee.close(30, 31)
    assert (later["due_usd"], "keeps its last worth of $2,160.00" in said(later)) == (240, True)
    assert payee.close(1, 10)["due_usd"] == -2160


@pytest.mark.parametrize(("paid", "due_usd"), [(True, 24), (False, 264)])
def test_a_void_returns_what_it_absorbed_and_takes_back_only_what_was_paid(stack, paid, due_usd):
    payee = Payee(stack, file(0, 4))
    month = payee.close(0, 2)
    year = payee.close(0, 3, true_up=True)
    assert payee.void(year, paid)["voided"]["paid"] == paid
    assert payee.now(month)["absorbed_by"] is None
    payee.send(*file(0, 1, kwh=110))
    assert payee.close(3, 4)["due_usd"] == due_usd
    rows = stack.get("/v1/statements")["statements"]
    assert sum(row["due_usd"] for row in rows) == payee.account["worth_usd"] == 744


def test_a_corrected_balance_and_a_void_do_not_both_release_one_amount(stack):
    payee = Payee(stack, file(0, 1))
    first = payee.close(0, 1)
    payee.post("account/balance", {"paid_usd": 0, "reason": "it was never paid"})
    payee.void(first, paid=False)
    assert payee.close(0, 1)["due_usd"] == payee.account["paid_usd"] == 240


def test_a_period_whose_rate_changed_is_paid_in_halves_once_its_statement_is_void(stack):
    keys = {"constants": {"rate": 0.1}, "changes": [{"since": "2024-01-02", "constants": {"rate": 0.2}}]}
    payee = Payee(stack, file(0, 2), payments={"energy": "rate * generator_kwh"}, **keys)
    whole = payee.close(0, 2)
    assert "void that statement" in said(payee.close(0, 1))
    payee.void(whole, paid=False)
    assert payee.close(1, 2)["due_usd"] == 240 + 480


def test_two_closings_at_once_cannot_both_carry_one_adjustment(stack):
    payee = Payee(stack, file(0, 3))
    payee.close(0, 1)
    stack.upload(payee.path, *file(0, 1, kwh=110))
    both = [stack.post(f"{payee.path}/statements", days(day, day + 1) | {"reason": "due"}) for day in (1, 2)]
    stack.settle()
    assert [payee.now(statement)["due_usd"] for statement in both] == [264, 240]


def test_a_closing_that_is_bound_to_its_preview_is_refused_if_the_amount_has_moved(stack):
    payee = Payee(stack, file(0, 1))
    bound = days(0, 1) | {"reason": "due", "expected_due_usd": payee.preview(0, 1)["due_usd"]}
    stack.upload(payee.path, *file(0, 1, kwh=110))
    overtaken = payee.now(payee.post("statements", bound))
    assert (overtaken["status"], "from $240.00 to $264.00" in overtaken["refusal"]) == ("refused", True)
    assert payee.post("statements", bound, status=409)["code"] == "amount-moved"
    assert payee.close(0, 1, expected_due_usd=264, again=False)["due_usd"] == 264


def test_statements_of_an_earlier_release_are_replayed_and_the_balance_can_be_corrected(stack):
    payee = Payee(stack, file(0, 6))
    earlier = [((0, 1), 200), ((0, 1), 240), ((0, 2), 480), ((2, 4), 480), ((3, 4), 240)]
    for (first, end), total_usd in earlier:
        as_before_accounts(stack, payee, first, end, total_usd)
    assert [one["due_usd"] for one in stack.get(f"{payee.path}/statements")["statements"]] == [0, 480, None, 40, 200]
    preview = payee.preview(4, 5)
    assert (preview["due_usd"], "have paid $720.00 in all" in said(preview)) == (240, True)
    for _ in range(2):
        payee.post("account/balance", {"paid_usd": 920, "reason": "the repeat was paid whole"})
    assert lines(payee.close(4, 5)) == [("period", 240), ("balance", -200)]
    assert (lines(last := payee.close(5, 6)), last["warnings"]) == ([("period", 240)], [])


def as_before_accounts(stack, payee, first, end, total_usd):
    """Store a statement as format 2 has it, with no lines, in the journal and in its record."""
    record = payee.preview(first, end) | {"payments_usd": {"energy": total_usd}, "total_usd": total_usd}
    record = {name: value for name, value in record.items() if name not in ("standing", "due_usd", "lines")}
    versions, statement_id = {"dgmon": "0.2.0", "reader": 2, "method": 2}, new_id()
    record |= {"format": 2, "statement_id": statement_id, "reason": "due", "by": "admin", "versions": versions}
    record |= {"closed_at": "2024-03-01", "settings_version": 1, "settings": json.dumps(site())}
    record |= {name: [] for name in ("corrections", "log", "uploads", "withdrawn_uploads")}
    stack.cloud.data.put(statements.key("plant", statement_id, "json"), json.dumps(record).encode())
    period = {"start_ms": at(1440 * (first - 9)), "end_ms": at(1440 * (end - 9))}
    stated = {name: record[name] for name in ("payments_usd", "total_usd", "supersedes")} | {"statement_sha256": "0"}
    for body in (period, period | stated):
        change = JournalChange(kind="statement", added={statement_id: body}, reason="due")
        journal.append(stack.cloud, "plant", "admin", lambda _, change=change: change)
    stack.settle()


def test_a_released_data_folder_has_its_account(tmp_path, quick_reports):
    served = Path(__file__).parents[1] / "formats" / "v2.1" / "served"
    with Harness(shutil.copytree(served, tmp_path / "served")) as stack:
        preview = {"start": "2024-02-01", "end": "2024-02-02"}
        assert stack.post("/v1/sites/plant/dry-runs/statement", preview, status=409)["code"] == "recalculating"
        stack.settle()
        assert "before there were accounts" in said(stack.post("/v1/sites/plant/dry-runs/statement", preview))
        (statement,) = stack.get("/v1/sites/plant/statements")["statements"]
        whole = stack.get(f"/v1/sites/plant/statements/{statement['statement_id']}")
        assert (whole["standing"], whole["due_usd"]) == ("account", 0)
        assert "The method also has a new version" in whole["adjusted_because"]


def test_a_payment_run_is_previewed_and_bound_and_pays_nothing_twice(stack, tmp_path):
    for site_id, programme in (("a", "CHP"), ("b", "CHP"), ("c", "CHP"), ("d", "CHP"), ("e", "solar")):
        Payee(
            stack,
            file(0, 1),
            site_id=site_id,
            name=f"={site_id}",
            about={"programme": programme},
            private=site_id == "a",
        )
    stack.run_in_background()

    def run(name, *options):
        period = [f"--{key}={value}" for key, value in days(0, 1).items()]
        done = stack.run("statement", "close", *period, "--reason", "Q1", "-o", tmp_path / name, *options)
        rows = list(csv.DictReader((tmp_path / name).read_text().splitlines()))
        return done, rows, [(row["site"], row["status"], row["due_usd"], row["earlier_due_usd"]) for row in rows]

    done, rows, amounts = run("preview.csv", "--where", "programme=CHP", "--skip", "d", "--preview")
    assert amounts == [(site_id, "preview", "240", "") for site_id in "abc"]
    assert [rows[0][name] for name in ("name", "programme", "paid_on")] == ["'=a", "CHP", "generator_kwh = 2400"]
    assert "$720.00 would be due to 3 sites" in done.stderr and stack.get("/v1/statements")["statements"] == []

    other = stack.run(
        "statement",
        "close",
        "--as-previewed",
        tmp_path / "preview.csv",
        "--reason=Q2",
        "--start=2024-01-02",
        "--end=2024-01-03",
    )
    assert "it previews a from 2024-01-01" in str(other.exception)

    stack.upload("/v1/sites/c", *file(0, 1, kwh=110))
    done, _, amounts = run("first.csv", "--as-previewed", tmp_path / "preview.csv", "--run", "q1")
    assert amounts == [("a", "closed", "240", ""), ("b", "closed", "240", ""), ("c", "refused", "", "")]
    assert "The amount due has moved" in str(done.exception)
    assert run("same.csv", "--site", "a", "--run", "q1", "--again")[2] == [("a", "closed", "240", "")]
    assert run("first.csv", "--where", "programme=CHP")[2] == [
        ("a", "closed", "0", "240"), ("b", "closed", "0", "240"),
        ("c", "closed", "264", ""), ("d", "closed", "240", ""),
    ]  # fmt: skip
    assert [",240\n" in kept.read_text() for kept in tmp_path.glob("first.before-*.csv")] == [True]
    assert dgmon.Client(stack.url, stack.token).statements(programme="CHP")["due_usd"].sum() == 984

    token = stack.post("/v1/sites/b/tokens", {"role": "read"})["token"]
    assert [row["site"] for row in stack.get("/v1/statements", token)["statements"]] == ["b"]
    stack.get("/v1/statements", token, 403, sites="b,c")
    stack.wait_until_idle()


def test_a_dry_run_shows_the_totals_and_payments_that_would_move_also_of_closed_periods(stack):
    payee = Payee(stack, file(29, 33))
    closed = payee.close(29, 33)["statement_id"]

    def money(answer):
        payments = [
            (one["statement_id"] or one["period"], one["before_usd"], one["after_usd"]) for one in answer["payments"]
        ]
        return [(one["period"], one["before"], one["after"]) for one in answer["totals"]], payments

    assert money(payee.post("dry-runs/correction", RECALIBRATION | days(29, 30))) == (
        [("2024-01", 4800, 4896)],
        [("2024-01", 480, 489.6), (closed, 960, 969.6)],
    )
    doubled = site(channels={"generator_kwh": {"value": "2 * generator_kwh"}}, payments={"energy": "generator_kwh"})
    assert money(payee.post("dry-runs/settings", doubled))[1] == [
        ("2024-01", 480, 9600),
        ("2024-02", 480, 9600),
        (closed, 960, 1920),
    ]
    terms = payee.post("dry-runs/settings", site(payments={"energy": "generator_kwh"}))
    assert money(terms) == ([], [("2024-01", 480, 4800), ("2024-02", 480, 4800)])
    assert "keeps its terms" in said(terms)


def test_a_correction_is_stopped_if_someone_changed_those_hours_after_its_preview(stack):
    payee = Payee(stack, file(0, 3))
    based_on = payee.post("dry-runs/correction", RECALIBRATION | days(0, 1))["based_on"]
    payee.post("corrections", RECALIBRATION | days(0, 1) | {"author": "day shift"}, based_on=based_on)
    refusal = payee.post(
        "corrections", RECALIBRATION | days(0, 1) | {"author": "night shift"}, status=409, based_on=based_on
    )
    assert (refusal["code"], "by day shift" in refusal["detail"]) == ("version-overtaken", True)
    payee.post("corrections", RECALIBRATION | days(1, 2), based_on=based_on)
    payee.send(*file(2, 3, kwh=104))
    assert "log-2.csv" in payee.post("corrections", RECALIBRATION | days(2, 3), status=409, based_on=based_on)["detail"]
    assert "wipes out" in said(payee.post("corrections", RECALIBRATION | days(2, 3) | {"scale": 0}))


def test_a_backfill_marks_the_year_to_date_of_a_report_as_out_of_date_and_mails_nothing(stack):
    owner = {"name": "Owner", "email": "owner@example.org", "receives": ["reports"]}
    payee = Payee(stack, file(121, 152), contacts=[owner])
    stack.run_job("reports", "2024-06-02")

    def state():
        return stack.get(f"{payee.path}/headlines", month="2024-05")["report_is_out_of_date"], len(stack.mails())

    assert state() == (False, 1)
    payee.send(*file(0, 20))
    assert state() == (True, 1)


@pytest.fixture(scope="module")
def proof(tmp_path_factory):
    """A statement with an adjustment and a warning."""
    folder = tmp_path_factory.mktemp("account")
    with Harness(folder / "stack") as stack:
        payee = Payee(stack, file(0, 1), file(2, 3))
        payee.close(0, 2)
        payee.send(*file(1, 2))
        return fetch(stack, f"{payee.path}/statements/{payee.close(2, 4)['statement_id']}", folder / "proof")


def test_the_pdf_has_the_amount_due_as_its_headline_with_its_lines_and_warnings(proof):
    page = pages_of((proof / "statement.pdf").read_bytes())[0]
    assert page.index("Amount due") < page.index("This period is worth") and page.split("$")[1].startswith("480.00")
    assert all(words in page for words in ("Adjustment of 1 Jan 2024 to 2 Jan 2024", "log-1.csv", "Hours are missing"))


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda one: None, "Amount due: $480.00"),
        (lambda one: one.update(due_usd=720), "due_usd: the statement has 720.0, and its lines give 480.0"),
        (lambda one: one["lines"][1].update(amount_usd=300) or one.update(due_usd=540), "lines[1].amount_usd"),
        (
            lambda one: one["lines"][0].update(amount_usd=300, payments_usd={"energy": 300}) or one.update(due_usd=540),
            "its payments give 240.0",
        ),
        (lambda one: one["payments_usd"].update(energy=float("inf")), "payments_usd.energy: it is no finite number"),
        (lambda one: one.update(total_usd="Infinity"), "total_usd: it is no finite number"),
        (lambda one: one.update(start="1950-01-01T00:00:00-05:00"), "is longer than 10,980 days"),
    ],
)
def test_verify_adds_up_the_lines_and_refuses_what_is_no_amount_or_no_period(proof, tmp_path, change, words):
    rewritten(change)(folder := shutil.copytree(proof, tmp_path / "copy"))
    answer = verify(folder)
    assert (words in answer, answer.startswith("failed")) == (True, "Amount due" not in words), answer
