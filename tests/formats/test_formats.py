"""Each folder here was written by a release, from synthetic files, and is never edited. Every release opens them all.

`python -m tests.formats.test_formats FOLDER` writes one for a new format version.
"""

import hashlib
import json
import shutil
import sqlite3
import sys
import tempfile
from contextlib import closing
from pathlib import Path

import pytest

from dgmon.core import exports
from dgmon.emulator import folder
from tests.reports.builders import pages_of
from tests.stack.harness import Harness
from tests.stack.test_upkeep import PATH, fill

RELEASES = sorted(Path(__file__).parent.glob("v*"))
ROUTES = ["audit", "log", "bills", "corrections", "settings", "summary?by=day", "flags", "hourly?end=2024-01-30"]
ROUTES += ["statements", "account", "savings"]


def answers(stack, token):
    receipts = stack.get(f"{PATH}/uploads", token)["uploads"]
    return {route: stack.get(f"{PATH}/{route}", token) for route in ROUTES} | {
        "site file": stack.request("GET", f"{PATH}/settings/1", token).text,
        "files": [
            [one["filename"], one["status"], len(stack.follow(f"{PATH}/uploads/{one['upload_id']}/file"))]
            for one in receipts
        ],
        "grants": [
            one | {"last_used_at": None} for kind in ("tokens", "people") for one in stack.get(f"/v1/{kind}")[kind]
        ],
        "first report": pages_of(stack.follow(f"{PATH}/reports/2024-01", revision=1))[0][:60].split()[:5],
    }


def within(now, then):
    """`now` without the fields that answers have gained since."""
    if isinstance(now, dict) and isinstance(then, dict):
        return {name: within(now[name], then[name]) for name in then if name in now}
    if isinstance(now, list) and isinstance(then, list) and len(now) == len(then):
        return list(map(within, now, then))
    return now


def check(stack, release):
    stored = json.loads((release / "expected.json").read_text())
    now, then = answers(stack, stored["token"]), stored["answers"]
    # A later method can move a closed period, which adds to the audit trail.
    added = now["audit"]["events"][: -len(then["audit"]["events"])]
    assert {event["kind"] for event in added} <= {"adjustment"}
    del now["audit"]["events"][: len(added)]
    assert within(now, then) == then
    assert "plant" in [site["id"] for site in stack.get("/v1/sites", include_hidden=True)["sites"]]
    (row,) = stack.get("/v1/performance", sites="plant", by="total")["rows"]
    assert row["net_energy_kwh"] == stack.get(f"{PATH}/performance")["figures"]["net_energy_kwh"]["value"] > 0
    months = stack.get(f"{PATH}/summary")["rows"]
    assert stack.get("/v1/summary", sites="plant")["rows"] == [{"site": "plant"} | month for month in months]
    for one in stack.get(f"{PATH}/uploads")["uploads"]:
        assert one["sha256"] == hashlib.sha256(stack.follow(f"{PATH}/uploads/{one['upload_id']}/file")).hexdigest()


def test_there_is_a_folder_for_the_present_formats():
    assert RELEASES[-1].name == f"v{exports.FORMAT}.{folder.FORMAT}"


@pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.name)
def test_a_data_folder_opens_whole_and_rebuilds_to_the_same(release, tmp_path):
    with Harness(shutil.copytree(release / "served", tmp_path / "served")) as stack:
        check(stack, release)
        assert stack.get(f"{PATH}/intervals")["rows"]
        stack.post("/v1/jobs/reports")  # any scheduled run brings a site to this release
        stack.settle()
        assert stack.get(f"{PATH}/totals")["rows"][0]["total"] > 0
        stack.post("/v1/rebuilds")
        stack.settle()
        check(stack, release)


@pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.name)
def test_an_export_imports_whole(release, stack, tmp_path):
    shutil.copytree(release / "served" / "data" / "sites", tmp_path / "export" / "sites")
    shutil.copy(release / exports.CONTENTS, tmp_path / "export")
    stack.run_in_background()
    assert stack.run("import", tmp_path / "export").exit_code == 0
    stack.wait_until_idle()
    check(stack, release)
    for one in stack.get(f"{PATH}/statements")["statements"]:
        proof = tmp_path / one["statement_id"]
        assert stack.run("statement", "fetch", "--site", "plant", one["statement_id"], proof).exit_code == 0
        verified = stack.run("statement", "verify", proof)
        if release.name == "v2.1":  # its log has an outage that measured output contradicts, which gave zeros then
            said = str(verified.exception)
            assert "generator_fuel_cf.estimated" in said and "Verify it with dgmon 0.2.0." in said
        else:
            assert verified.exit_code == 0, verified.exception


def test_a_newer_format_is_refused(tmp_path):
    with closing(sqlite3.connect(tmp_path / "state.sqlite")) as database:
        database.execute(f"PRAGMA user_version = {folder.FORMAT + 1}")
    with pytest.raises(Exception, match="written by a newer dgmon"):
        Harness(tmp_path)


if __name__ == "__main__":
    release = Path(sys.argv[1])
    with Harness(release / "served", token="admin") as stack, tempfile.TemporaryDirectory() as scratch:
        token = fill(stack)
        (release / "expected.json").write_text(json.dumps({"token": token, "answers": answers(stack, token)}) + "\n")
        stack.run("export", f"{scratch}/export")
        shutil.copy(f"{scratch}/export/{exports.CONTENTS}", release)
    shutil.rmtree(release / "served" / "mail")
