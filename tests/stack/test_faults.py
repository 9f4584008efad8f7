"""Each AWS call fails in turn, before and after it takes effect. After the retries nothing differs."""

import hashlib
import itertools

import pytest
from botocore.exceptions import ClientError, ReadTimeoutError

from dgmon.service.aws.messages import ReportsTask
from tests.stack import plant
from tests.stack.harness import Harness

OWNER = {"name": "Owner", "email": "owner@example.org", "receives": ["reports", "alarms"]}


class Fault:
    """Fails the call with a given number, among those that one function makes."""

    def __init__(self, function, number, after, code="ThrottlingException"):
        self._function, self._left, self._after, self._code = function, number, after, code
        self.struck = None

    def __call__(self, call, proceed):
        if call.caller == self._function and not self.struck:
            self._left -= 1
            if self._left < 0:
                self.struck = call
                if not self._after:
                    raise ClientError({"Error": {"Code": self._code}}, call.operation)
                proceed()
                raise ReadTimeoutError(endpoint_url="the answer was lost")
        return proceed()


class False404(Fault):
    """Denies the object of the read with a given number."""

    def __init__(self, function, number):
        super().__init__(function, number, after=False, code="NoSuchKey")

    def __call__(self, call, proceed):
        return super().__call__(call, proceed) if call.operation in ("GetObject", "HeadObject") else proceed()


def each_fault(stack, function, after, prepare):
    """`prepare` queues work for a new site. The last round, in which no call is left to fail, is the reference."""
    for number in itertools.count():
        prepared = prepare(f"site-{number}")
        stack.services.interceptors.append(fault := Fault(function, number, after))
        stack.drain()
        stack.services.interceptors.remove(fault)
        stack.failures[:] = [error for error in stack.failures if isinstance(error, PermissionError)]
        yield fault.struck, prepared
        if not fault.struck:
            assert number > 5
            assert not any(stack.get("/v1/dead-letters")["queues"].values())
            return


@pytest.mark.parametrize("after", [False, True], ids=["before", "after"])
@pytest.mark.parametrize("function", ["ingest", "aggregate"])
def test_an_upload_survives_the_failure_of_any_call(stack, function, after):
    def prepare(site_id):
        path = stack.site_with(plant.site(site_id), [])
        return path, stack.upload(path, *plant.rough(2, 2))  # across the end of a month

    outcomes = []
    for call, (path, receipt) in each_fault(stack, function, after, prepare):
        told = {name: value for name, value in stack.get(receipt).items() if name not in ("upload_id", "received_at")}
        outcomes.append((call, told, stack.results(path)))
    _, reference, results = outcomes[-1]
    assert (reference["status"], results["hourly"]) == ("processed", plant.processed(plant.site(), [plant.rough(2, 2)]))
    for call, *outcome in outcomes:
        assert outcome == [reference, results], call


@pytest.mark.parametrize("function", ["ingest", "aggregate"])
def test_an_upload_and_its_year_survive_a_false_404_for_any_object(stack, function):
    """S3 gives these for a bucket whose versioning is new."""
    files = [plant.steady(0), plant.steady(40)]
    outcomes = []
    for number in itertools.count():
        path = stack.site_with(plant.site(f"site-{number}"), files[:1])
        stack.upload(path, *files[1])
        stack.services.interceptors.append(fault := False404(function, number))
        stack.drain()
        stack.services.interceptors.remove(fault)
        stack.failures.clear()
        outcomes.append((fault.struck, stack.results(path)))
        if not fault.struck:
            break
    assert len(outcomes) > 2
    assert outcomes[-1][1]["hourly"] == plant.processed(plant.site(), files)
    assert not any(stack.get("/v1/dead-letters")["queues"].values())
    for call, results in outcomes:
        assert results == outcomes[-1][1], call


@pytest.mark.parametrize("after", [False, True], ids=["before", "after"])
def test_a_closing_survives_the_failure_of_any_call(stack, quick_reports, after):
    def prepare(site_id):
        path = stack.site_with(plant.site(site_id), [plant.steady(0)])
        day = {"start": "2024-01-29", "end": "2024-01-30", "reason": "a day"}
        return path, f"{path}/statements/{stack.post(f'{path}/statements', day)['statement_id']}"

    for call, (path, statement) in each_fault(stack, "aggregate", after, prepare):
        closed, record = stack.get(statement), stack.follow(f"{statement}/document", format="json")
        assert (closed["totals"][0]["total"], closed["adjustments"]) == (2400, []), call
        assert closed["statement_sha256"] == hashlib.sha256(record).hexdigest(), call
        assert stack.follow(f"{statement}/document").startswith(b"%PDF"), call
        assert str(stack.get(f"{path}/audit")).count(closed["statement_sha256"]) == 1, call


def may_double(call, after):
    """A mail goes twice only where SES took it, and dgmon could not note that down."""
    return call and ((call.operation == "SendEmail") if after else call.operation in ("PutObject", "BatchWriteItem"))


@pytest.mark.parametrize("after", [False, True], ids=["before", "after"])
def test_a_report_survives_the_failure_of_any_call(stack, quick_reports, after):
    def prepare(site_id):
        path = stack.site_with(plant.site(site_id, contacts=[OWNER | {"email": f"{site_id}@example.org"}]), [])
        stack.cloud.send(ReportsTask(site=site_id, as_of="2024-02-02"))
        return path

    doubled = []
    for call, path in each_fault(stack, "reports", after, prepare):
        assert [one["revision"] for one in stack.get(f"{path}/reports")["reports"]] == [1], call
        mails = sum(mail["To"] == f"{path[10:]}@example.org" for mail in stack.mails())
        assert mails == 1 or (mails == 2 and may_double(call, after)), call
        doubled += [call] * (mails - 1)
    assert len(doubled) == 1


@pytest.mark.parametrize("after", [False, True], ids=["before", "after"])
def test_an_alarm_survives_the_failure_of_any_call(stack, after):
    stack.site_with(plant.site(contacts=[OWNER], alarms={"off": ["low-quality"]}), [plant.steady(0)])

    def prepare(_):
        stack.run_job("freshness", "2024-01-30")  # when all was well
        stack.post("/v1/jobs/freshness", {"as_of": "2024-02-09"})
        return len(stack.mails())

    doubled = []
    for call, mails_before in each_fault(stack, "freshness", after, prepare):
        assert [alarm["kind"] for alarm in stack.get("/v1/alarms")["alarms"]] == ["no-data"], call
        mails = len(stack.mails()) - mails_before
        assert mails == 1 or (mails == 2 and may_double(call, after)), call
        doubled += [call] * (mails - 1)
    assert len(doubled) == 1


@pytest.mark.parametrize("after", [False, True], ids=["before", "after"])
def test_a_request_that_failed_anywhere_can_be_sent_again_and_counts_once(stack, after):
    path = stack.site_with(plant.site(), [plant.steady(0)])
    for number in itertools.count():
        body = {"action": "change", "channel": "generator_kw", "start": "2024-01-29", "end": "2024-01-30"}
        body |= {"value": 101 + number, "reason": "a test"}
        stack.services.interceptors.append(fault := Fault("api", number, after))
        stack.http.post(f"{stack.url}{path}/corrections", json=body, headers={"Authorization": f"Bearer {stack.token}"})
        stack.services.interceptors.remove(fault)
        stack.post(f"{path}/corrections", body)
        stack.settle()
        assert len(stack.get(f"{path}/corrections")["corrections"]) == number + 1
        assert stack.get(f"{path}/summary", by="total")["rows"][0]["generator_kw"] == 101 + number
        if not fault.struck:
            break


def test_unprocessed_batch_items_are_sent_again(stack, monkeypatch):
    def by_halves(call, proceed):
        if call.caller == "stack" or not call.operation.startswith("Batch"):
            return proceed()
        ((table, asked),) = call.parameters["RequestItems"].items()
        is_write = isinstance(asked, list)
        items = asked if is_write else asked["Keys"]
        now, later = (part if is_write else asked | {"Keys": part} for part in (items[::2], items[1::2]))
        client = stack.services.client("dynamodb")
        answer = (client.batch_write_item if is_write else client.batch_get_item)(RequestItems={table: now})
        return answer | {f"Unprocessed{'Items' if is_write else 'Keys'}": {table: later} if items[1:] else {}}

    monkeypatch.setattr("dgmon.service.aws.table.time.sleep", lambda seconds: None)
    stack.services.interceptors.append(by_halves)
    files = [plant.rough(0, 30), plant.rough(5, 3, seed=1), plant.rough(6, seed=2)]
    path = stack.site_with(plant.site(), files)
    assert stack.csv(f"{path}/hourly", detail="true") == plant.processed(plant.site(), files)
    assert {one["status"] for one in stack.get(f"{path}/uploads")["uploads"]} == {"processed"}


def test_a_poison_message_is_dead_lettered_holds_up_no_other_site_and_is_replayed(tmp_path):
    def broken(call, proceed):
        if call.caller == "aggregate" and call.parameters.get("Key", "") == "hourly/year=2024/sick.parquet":
            raise ClientError({"Error": {"Code": "InternalError"}}, call.operation)
        return proceed()

    with Harness(tmp_path) as stack:
        stack.services.interceptors.append(broken)
        paths = [stack.site_with(plant.site(site_id), []) for site_id in ("sick", "well")]
        sick, well = (stack.upload(path, *plant.steady(0)) for path in paths)
        stack.drain()
        stack.failures.clear()
        assert [stack.get(receipt)["status"] for receipt in (sick, well)] == ["pending", "processed"]
        assert [bool(stack.get(path)["calculation_failure"]) for path in paths] == [True, False]
    with Harness(tmp_path) as stack:
        assert stack.run("replay", "--count").output == "aggregate: 1 message\n"
        assert stack.run("replay").output == "aggregate: 1 message replayed\n"
        stack.settle()
        assert stack.get(sick)["status"] == "processed"
        assert stack.get(paths[0])["calculation_failure"] is None
