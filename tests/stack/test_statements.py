"""A closed period stays as it was, shows what came later, and can be proven with no stack."""

import csv
import hashlib
import json
import shutil

import pytest
from click.testing import CliRunner

from dgmon.cli.main import dgmon
from tests.reports.builders import pages_of
from tests.stack import plant
from tests.stack.harness import Harness

INCENTIVE = {
    "counts": ["measured", "entered", "recovered"],
    "windows": {"peak": "mon-fri 12-18"},
    "payments_usd": {"energy": "0.10 * generator_kwh", "demand": "6 * peak_kw"},
}
WEEK = {"start": "2024-01-29", "end": "2024-02-05", "reason": "first week"}
YEAR = {"start": "2024-02-01", "end": "2025-02-01", "reason": "contract year <b>1</b>"}
OFF = {"action": "change", "channel": "generator_kwh", "start": "2024-02-03", "end": "2024-02-04", "value": 0}


def close(stack, path, period):
    statement = f"{path}/statements/{stack.post(f'{path}/statements', period)['statement_id']}"
    stack.settle()
    return statement


def verify(folder):
    done = CliRunner().invoke(dgmon, ["statement", "verify", str(folder)])
    return done.output if done.exit_code == 0 else f"failed: {done.exception}"


def fetch(stack, statement, folder):
    _, _, _, site, _, statement_id = statement.split("/")
    assert stack.run("statement", "fetch", "--site", site, statement_id, folder).exit_code == 0
    return folder


def test_a_closed_year_is_unchanged_by_a_late_file_and_a_correction_and_verifies_offline(stack, tmp_path):
    # 100 kW from the first reading to the last. The counter proves the months between them.
    files = [plant.steady(2, 5), plant.steady(200), plant.steady(367, 3)]
    path = stack.site_with(plant.site(incentive=INCENTIVE), [*files, plant.steady(-1500), plant.steady(-1499)])
    statement = close(stack, path, YEAR)
    closed, document = stack.get(statement), stack.follow(f"{statement}/document", format="json")
    made = next(row for row in closed["totals"] if row["channel"] == "generator_kwh")
    assert (closed["status"], made["total"], closed["adjustments"]) == ("closed", 366 * 2400, [])
    assert closed["payments_usd"] == {"energy": 87_840, "demand": 600}
    assert closed["totals"] == stack.get(f"{path}/totals", start=YEAR["start"], end=YEAR["end"])["rows"]
    assert closed["figures"] == stack.get(f"{path}/performance", start=YEAR["start"], end=YEAR["end"])["figures"]
    assert {hashlib.sha256(content).hexdigest() for _, content in files} < {one["sha256"] for one in closed["uploads"]}
    assert "log--1500.csv" not in {one["filename"] for one in closed["uploads"]}

    stack.upload(path, *plant.steady(100))
    stack.settle()
    stack.post(f"{path}/corrections", OFF | {"reason": "the engine was off"})
    stack.settle()
    now = stack.get(statement)
    moved = {one["name"]: (one["closed"], one["now"]) for one in now["adjustments"]}
    assert (moved["energy"], moved["generator_kwh"]) == ((87_840, 87_600), (878_400, 876_000))
    assert stack.follow(f"{statement}/document", format="json") == document
    assert now["payments_usd"] == closed["payments_usd"]
    last, first = (event["reason"] for event in stack.get(f"{path}/audit", kind="adjustment")["events"])
    assert "log-100.csv" in first and "engine was off" not in first and "engine was off" in last

    folder = fetch(stack, statement, tmp_path / "proof")
    assert f"SHA-256 of statement.json: {closed['statement_sha256']}" in verify(folder)
    assert {content for _, content in files} < {file.read_bytes() for file in folder.glob("files/*/*")}
    pages = pages_of((folder / "statement.pdf").read_bytes())
    assert all(text in pages[0] for text in ("$88,440.00", "878,400", "1 Feb 2024 to 31 Jan 2025", "year <b>1</b>"))
    assert closed["statement_sha256"] in pages[-1]

    again = stack.get(close(stack, path, YEAR))
    assert (again["supersedes"], again["differences"]) == (closed["statement_id"], now["adjustments"])
    assert stack.get(statement)["superseded_by"] == again["statement_id"]
    assert "Verified" in verify(fetch(stack, f"{path}/statements/{again['statement_id']}", tmp_path / "again"))


@pytest.fixture(scope="module")
def proof(tmp_path_factory):
    """With faults in the files, a revised and a withdrawn file, a held source, a correction and a log."""
    folder = tmp_path_factory.mktemp("statement")
    with Harness(folder / "stack") as stack:
        files = [plant.rough(0, 4), plant.rough(5, 4), plant.rough(1, seed=1), plant.air(0, 9), plant.rough(6, seed=2)]
        path = stack.site_with(plant.site(incentive=INCENTIVE), files)
        stack.delete(f"{path}/uploads/{stack.get(f'{path}/uploads')['uploads'][0]['upload_id']}", reason="wrong")
        stack.post(f"{path}/corrections", OFF | {"reason": "off"})
        stack.post(f"{path}/log", [{"kind": "forced-outage", "start": "2024-02-02T03:00", "end": "2024-02-02T09:00"}])
        return fetch(stack, close(stack, path, WEEK), folder / "proof")


def rewritten(change):
    """By someone who mends the list of hashes too."""

    def tamper(folder):
        old = (folder / "statement.json").read_bytes()
        change(document := json.loads(old))
        (folder / "statement.json").write_bytes(new := json.dumps(document).encode())
        sums = (folder / "SHA256SUMS").read_text()
        (folder / "SHA256SUMS").write_text(sums.replace(*(hashlib.sha256(one).hexdigest() for one in (old, new))))

    return tamper


def of_method_2(document):
    """As the release before wrote it: without the figures and keys that came later."""
    document["versions"].update(method=2, reader=2, dgmon="0.2.0")
    del document["warnings"], document["figures"]["chiller_cop"], document["totals"][0]["has_data"]


def append(pattern):
    return lambda folder: (file := next(folder.glob(pattern))).write_bytes(file.read_bytes() + b"\n")


@pytest.mark.parametrize(
    ("tamper", "said"),
    [
        (lambda folder: None, "Verified: 4 raw files"),
        (append("files/*/log-0-0.csv"), "log-0-0.csv: it has changed"),
        (lambda folder: (folder / "files" / "more.csv").touch(), "more.csv: it is none of the statement's files"),
        (append("statement.json"), "statement.json: it has changed"),
        (append("statement.pdf"), "statement.pdf: it has changed"),
        (append("SHA256SUMS"), "SHA256SUMS: it does not list"),
        (lambda folder: next(folder.glob("files/*/air*")).unlink(), "air-0-0.csv: it is missing"),
        (rewritten(lambda one: one["payments_usd"].update(energy=9)), "payments_usd.energy: the statement has 9.0"),
        (
            rewritten(lambda one: one["totals"][0].update(total=one["totals"][0]["total"] + 0.01)),
            "totals.generator_kwh.total",
        ),
        (rewritten(lambda one: one["corrections"].clear()), "totals.generator_kwh.entered|payments_usd.energy"),
        (rewritten(lambda one: one["log"].clear()), "figures.availability_pct|totals.generator"),
        (rewritten(lambda one: one.update(settings=one["settings"].replace("0.10", "0.2"))), "payments_usd.energy"),
        (rewritten(lambda one: one["versions"].update(method=99, dgmon="7.1.0")), "Verify it with dgmon 7.1.0"),
        (rewritten(lambda one: one["versions"].update(reader=99, dgmon="7.1.0")), "Verify it with dgmon 7.1.0"),
        (rewritten(of_method_2), "Verified: 4 raw files"),
        (rewritten(lambda one: of_method_2(one) or one["totals"][0].update(total=1)), "Verify it with dgmon 0.2.0"),
        (rewritten(lambda one: one["figures"].pop("chiller_cop")), "figures.chiller_cop"),
        (rewritten(lambda one: one["totals"].pop()), "totals: the statement has a list of"),
        (rewritten(lambda one: one["uploads"][0].update(upload_id="../..")), "uploads[0].upload_id"),
    ],
)
def test_verify_fails_on_any_changed_byte_or_figure_and_names_it(proof, tmp_path, tamper, said):
    tamper(folder := shutil.copytree(proof, tmp_path / "copy"))
    answer = verify(folder)
    assert any(words in answer for words in said.split("|")), answer
    assert answer.startswith("failed") == ("Verified" not in said)


def test_a_statement_names_the_files_that_were_withdrawn(proof):
    (withdrawn,) = json.loads((proof / "statement.json").read_bytes())["withdrawn_uploads"]
    assert (withdrawn["filename"], withdrawn["reason"]) == ("log-6-2.csv", "wrong")


def test_a_period_is_closed_only_once_the_files_that_came_before_are_read(stack, quick_reports):
    path = stack.put_site(plant.site(incentive=INCENTIVE))
    stack.upload(path, *plant.steady(0, 7))
    ids = {stack.post(f"{path}/statements", WEEK)["statement_id"] for _ in range(2)}
    (statement,) = (f"{path}/statements/{one}" for one in ids)
    while stack.messages("aggregate"):
        stack.pollers["aggregate"].poll()
    assert {name: stack.get(statement)[name] for name in ("status", "waiting_for")} == {
        "status": "pending",
        "waiting_for": ["log-0.csv"],
    }
    stack.settle()
    assert stack.get(statement)["payments_usd"]["energy"] == 1680


def test_new_settings_adjust_a_statement_and_the_old_ones_put_it_back(stack, quick_reports):
    path = stack.site_with(plant.site(incentive=INCENTIVE), [plant.steady(0, 7)])
    statement = close(stack, path, WEEK)
    halved = plant.site(incentive={"payments_usd": {"other": "9 * generator_kwh"}})
    halved["channels"]["generator_kwh"]["value"] = "energy / 2"
    stack.site_with(halved, [])
    now = stack.get(statement)
    payments = [(one["name"], one["closed"], one["now"]) for one in now["adjustments"] if one["kind"] == "payment"]
    assert payments == [("energy", 1680, 840), ("demand", 600, 300)]
    assert now["adjusted_because"] == "The site's settings were changed (channels.generator_kwh.value; by admin)."
    stack.site_with(plant.site(incentive=INCENTIVE), [plant.steady(7)])
    assert (stack.get(statement)["adjustments"], len(stack.get(f"{path}/audit", kind="adjustment")["events"])) == (
        [],
        2,
    )


def test_a_payer_can_follow_the_readings_to_the_total_and_is_told_of_time_that_is_stated_twice(stack):
    site = plant.site(incentive={"payments_usd": {"energy": "0.1 * net_kwh"}}, metering="gross", parasitic_kw=5)
    site["sources"]["logger"]["points"]["energy"]["scale"] = 0.5
    path = stack.site_with(site, [plant.steady(0, 3)])
    stack.post(f"{path}/corrections", OFF | {"start": "2024-01-31", "end": "2024-02-01", "reason": "off"})
    first = stack.get(close(stack, path, WEEK | {"end": "2024-01-31"}))
    second = close(stack, path, WEEK | {"start": "2024-01-30", "end": "2024-02-01"})
    assert (first["overlaps"], [(*one.values(),) for one in stack.get(second)["overlaps"]]) == (
        [],
        [(first["statement_id"], "2024-01-30T00:00:00-05:00", "2024-01-31T00:00:00-05:00")],
    )
    page = " ".join(pages_of(stack.follow(f"{second}/document"))[0].split())
    assert f"also in another statement: {first['statement_id']}" in page
    assert "0.5 2,400" in page and "1,200 kWh less than the advance. It allows for corrections." in page
    assert "1,080 kWh" in page.partition("Payments")[0]


def test_a_period_that_cannot_be_closed_is_named(stack):
    path = stack.site_with(plant.site(), [plant.steady(0)])
    for start, end, said in [
        ("2024-02-01", "2024-02-01", "2024-02-01T00:00:00-05:00 is empty"),
        ("2024-01-01", "2199-01-01", "is not over yet"),
        ("2024-01-01", "2024-01-31T23:59", "does not end on the hour"),
        ("2020-01-01", "2021-01-01", "is empty: its data runs from 2024-01-28T23"),
    ]:
        assert said in stack.post(f"{path}/statements", WEEK | {"start": start, "end": end}, status=400)["detail"]
    unknown = plant.site(incentive={"payments_usd": {"a": "kwh"}})
    assert '"kwh"' in stack.request("PUT", path, status=400, json=unknown).json()["detail"]


def test_one_command_closes_many_sites_and_one_that_fails_stops_no_other(stack, quick_reports, tmp_path):
    for site_id, kw in (("a", 100), ("b", 50), ("c", 0)):
        stack.site_with(plant.site(site_id, incentive=INCENTIVE), [plant.steady(0, 7, kw)] * bool(kw))
    stack.run_in_background()
    command = ["statement", "close", "--all", *(f"--{name}={value}" for name, value in WEEK.items()), "-o"]
    for name in ("first.csv", "second.csv"):
        assert "Not closed: 1 of 3 sites" in str(stack.run(*command, tmp_path / name).exception)
    rows = list(csv.DictReader((tmp_path / "first.csv").read_text().splitlines()))
    assert [(row["site"], row["status"], row["generator_kwh_total"], row["total_usd"]) for row in rows] == [
        ("a", "closed", "16800", "2280"),
        ("b", "closed", "8400", "1140"),
        ("c", "refused", "", ""),
    ]
    again = list(csv.DictReader((tmp_path / "second.csv").read_text().splitlines()))
    assert [row["statement_id"] for row in again] == [row["statement_id"] for row in rows]
