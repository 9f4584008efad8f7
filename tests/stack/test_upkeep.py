"""Rebuilding, moving to another stack, and `kill -9`."""

import os
import random
import re
import signal
import subprocess
import sys
import threading

from dgmon.client import Client
from dgmon.core.errors import DgmonError
from tests.stack import plant
from tests.stack.harness import Harness

OWNER = {"name": "Owner", "email": "owner@example.org", "receives": ["reports"]}
PATH = "/v1/sites/plant"
TERMS = {"locked": True, "payments_usd": {"energy": "0.1 * generator_kwh"}}


def fill(stack):
    """Something of each kind that users store. Returns an edit token."""
    stack.site_with(plant.site(), [plant.rough(0, 4), plant.rough(1, seed=1), plant.air(0, 3), ("log-bad.csv", b"?")])
    money = {"incentive": TERMS, "prices": {"export_per_kwh": 0.05, "fuel": 0}, "expected": {"output_kwh": 900_000}}
    stack.put_site(plant.site(contacts=[OWNER], synthetic=True, **money), reason="a contact")
    receipt = stack.upload(PATH, *plant.steady(2))
    stack.settle()
    stack.delete(receipt, reason="another plant's file")
    span = {"start": "2024-01-29T06:00", "end": "2024-01-29T09:00"}
    stack.post(
        f"{PATH}/corrections", span | {"action": "change", "channel": "generator_kw", "scale": 1.1, "reason": "drift"}
    )
    stack.post(
        f"{PATH}/corrections",
        span | {"action": "recalibrate", "channel": "generator_kwh", "scale": 1.02, "reason": "test"},
    )
    stack.post(
        f"{PATH}/log", [span | {"kind": "forced-outage"}, {"kind": "note", "start": "2024-01-30", "note": "A new flue"}]
    )
    stack.post(
        f"{PATH}/bills",
        [{"start": "2024-01-01", "end": "2024-02-01", "amount": 8000, "demand_kw": 140, "channel": "generator_kwh"}],
    )
    stack.run_job("reports", "2024-02-02")
    stack.run_job("freshness", "2024-02-09")
    stack.post(f"{PATH}/alarms/{stack.get('/v1/alarms')['alarms'][0]['alarm_id']}/snooze", {"until": "2199-01-01"})
    stack.post(f"{PATH}/statements", {"start": "2024-01-29", "end": "2024-02-01", "reason": "January"})
    stack.settle()
    stack.post(f"{PATH}/log", [{"kind": "start", "start": "2024-01-29T09:00"}])  # which adjusts the statement
    mistaken = stack.post(f"{PATH}/statements", {"start": "2024-01-30", "end": "2024-01-31", "reason": "a slip"})
    stack.settle()
    stack.post(f"{PATH}/statements/{mistaken['statement_id']}/void", {"paid": False, "reason": "a slip"})
    stack.post(f"{PATH}/account/balance", {"paid_usd": 12.5, "reason": "an advance"})
    stack.post("/v1/tokens", {"role": "read"})
    stack.post("/v1/tokens", {"role": "manager", "programme": "Farms", "expires": "2199-01-01"})
    stack.post("/v1/people", {"email": "auditor@example.org", "role": "read", "sites": ["plant"]})
    token = stack.post(f"{PATH}/tokens", {"role": "edit"})["token"]
    stack.settle()
    return token


def everything(stack, token):
    lists = {name: stack.get(f"{PATH}/{name}", token) for name in ("audit", "uploads", "log", "bills", "settings")}
    for receipt in lists["uploads"]["uploads"]:  # these tell of the site as it stood when the file was last read
        del receipt["hours_by_level"], receipt["problems"]
    closed = stack.get(f"{PATH}/statements", token)["statements"]
    lists["statements"] = [stack.get(f"{PATH}/statements/{one['statement_id']}", token) for one in closed]
    assert len(closed) == 2 and any(one["adjustments"] for one in lists["statements"])
    lists["account"] = stack.get(f"{PATH}/account", token)
    for name in ("tokens", "people"):  # the last use is in the table alone
        lists[name] = [one | {"last_used_at": None} for one in stack.get(f"/v1/{name}")[name]]
        assert lists[name]
    revisions = [(one["month"], one["revision"]) for one in stack.get(f"{PATH}/reports")["reports"]]
    return stack.results(PATH) | lists | {"revisions": revisions, "pdf": stack.follow(f"{PATH}/reports/2024-01")}


def test_rebuild_restores_the_table_and_the_parquet_from_what_users_stored(tmp_path, quick_reports):
    with Harness(tmp_path) as stack:
        token = fill(stack)
        before, mailed = everything(stack, token), len(stack.mails())
    for file in [
        *tmp_path.glob("state.sqlite*"),
        *tmp_path.glob("data/hourly/*/*"),
        *tmp_path.glob("data/records/*/*/*/*"),
    ]:
        file.unlink()
    with Harness(tmp_path) as stack:
        stack.get(PATH, status=404)
        stack.run_in_background()
        assert stack.run("rebuild").output == "1 site rebuilt\n"
        stack.wait_until_idle()
        assert everything(stack, token) == before
        assert any(alarm["snoozed_until"] for alarm in stack.get("/v1/alarms")["alarms"])
        assert len(stack.mails()) == mailed > 0


def test_export_and_import_move_everything_and_never_overwrite(tmp_path, stack, quick_reports):
    token, folder = fill(stack), tmp_path / "export"
    assert stack.run("export", folder).exit_code == 0
    assert "not empty" in str(stack.run("export", folder).exception)
    with Harness(tmp_path / "other") as other:
        other.run_in_background()
        assert other.run("import", folder).exit_code == 0
        assert other.run("import", folder).output == "1 site imported, with 0 new objects\n"
        other.wait_until_idle()
        assert everything(other, token) == everything(stack, token)
        assert other.mails() == []
        shown = other.request("GET", other.get(f"{PATH}/reports/2024-01", redirect="false")["url"], None).headers
        assert (shown["Content-Type"], shown["Content-Disposition"][:7]) == ("application/pdf", "inline;")
    with Harness(tmp_path / "third") as third:
        third.put_site(plant.site(name="Another plant"))
        assert "another history" in str(third.run("import", folder).exception)
        next(folder.glob("sites/plant/files/*")).write_bytes(b"damaged")
        assert "has changed since the export" in str(third.run("import", folder).exception)
        assert len(third.get("/v1/archive")["objects"]) == 1


def test_kill_nine_loses_nothing_that_was_acknowledged(tmp_path, monkeypatch):
    monkeypatch.setattr("dgmon.connection._RETRIES", False)
    rng, acknowledged = random.Random(9), {}
    command = [sys.executable, "-m", "dgmon", "serve", "--port", "0", "--data", tmp_path]
    for life in range(3):
        with subprocess.Popen(
            command, stdout=subprocess.PIPE, text=True, env=os.environ | {"DGMON_TOKEN": "t"}
        ) as server:
            client = Client(re.search(r"http://[\d.:]+", server.stdout.readline())[0], "t")
            client.call("PUT", PATH, plant.site())
            try:
                for number in range(20):
                    file = plant.rough(20 * life + number)
                    acknowledged[client.upload("plant", *file)] = file
                    if number == 1:
                        threading.Timer(rng.uniform(0, 0.5), server.send_signal, [signal.SIGKILL]).start()
            except DgmonError:
                pass
    with Harness(tmp_path) as stack:
        stack.settle()
        receipts = list(Client(stack.url, stack.token).listed(f"{PATH}/uploads", "uploads"))[::-1]
        assert {one["status"] for one in receipts} == {"processed"}
        assert acknowledged.keys() <= {one["upload_id"] for one in receipts}
        # A file can also arrive, and its answer be lost.
        files = [plant.rough(int(one["filename"].split("-")[1])) for one in receipts]
        assert stack.csv(f"{PATH}/hourly", detail="true") == plant.processed(plant.site(), files)
