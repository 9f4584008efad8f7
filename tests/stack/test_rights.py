"""Every test holds the functions' calls against their roles. This one shows that no role grants more than is used."""

import json
from unittest.mock import patch

import pytest
from botocore.exceptions import ClientError

from dgmon.service.aws.messages import ReportsTask
from tests.stack import plant
from tests.stack.harness import Harness
from tests.stack.test_weather import service, site  # noqa: F401

OWNER = {"name": "Owner", "email": "owner@example.org", "receives": ["reports", "alarms"]}


def refuse_mail(call, proceed):
    if call.operation == "SendEmail":
        raise ClientError({"Error": {"Code": "MessageRejected"}}, call.operation)
    return proceed()


def test_a_call_outside_the_role_fails_the_test_that_makes_it(stack):
    stack.functions["api"].cloud.data.delete("sites/plant/journal/00000001.json")
    with pytest.raises(AssertionError, match="api may not s3:DeleteObject"):
        stack.check_no_failures()
    stack.failures.clear()


def test_each_right_is_needed(tmp_path, service, quick_reports):  # noqa: F811
    with Harness(tmp_path, weather_url=service.url) as stack:
        document = site() | {"contacts": [OWNER]}
        document["commissioning"] = {"same_quantity": [{"name": "two", "values": ["energy", "power * hours"]}]}
        path = stack.put_site(document)
        stack.upload(path, *plant.steady(0))
        stack.repeat_messages("ingest")
        stack.send_raw("ingest", stack.messages("ingest")[0].body.replace("versionId", "unversioned"), None)
        stack.upload(path, *plant.steady(400))
        stack.settle()
        stack.delete(f"{path}/uploads/{stack.get(f'{path}/uploads')['uploads'][0]['upload_id']}")
        stack.settle()
        for job, as_of in (("weather", "2024-01-30"), ("reports", "2024-02-02"), ("freshness", "2024-02-09")):
            stack.run_job(job, as_of)
        for _ in range(2):  # the second deletes a copy that is no longer used
            stack.cloud.data.put("snapshot/files/year=2024/gone.parquet", b"")
            with patch("dgmon.service.jobs.snapshot._LONGEST_QUERY_MS", -1):
                stack.cloud.send(ReportsTask(snapshot=True))
                stack.settle()
        stack.cloud.table.put("site#plant", "site#head", {"number": 1, "at_ms": 0})  # the table lags behind the journal
        stack.post(
            f"{path}/bills", [{"start": "2024-01-01", "end": "2024-02-01", "amount": 1, "channel": "generator_kwh"}]
        )
        for route in ("/v1/load", f"{path}/intervals", f"{path}/reports/2024-01", f"{path}/download", "/v1/archive"):
            stack.request("GET", route)
        stack.get("/v1/summary")
        stack.get(f"{path}/trace", hour="2024-01-29T10:00", channel="generator_kwh")
        reader = stack.post(f"{path}/tokens", {"role": "read"})["token"]
        for route in ("intervals", "notes"):
            stack.get(f"{path}/{route}", reader)
        document["sources"]["logger"]["missing"] = ["-1"]
        stack.settle()
        stack.request("POST", f"{path}/dry-runs/settings", data=json.dumps(document))
        for lost in list(stack.cloud.data.listing("records/")):
            stack.cloud.data.delete(lost.key)
        stack.get(f"{path}/intervals")
        for lost in list(stack.cloud.data.listing("records/")):
            stack.cloud.data.delete(lost.key)
        stack.run_job("anomalies")
        stack.post(f"{path}/statements", {"start": "2020-01-01", "end": "2020-01-02", "reason": "no data"}, status=400)
        stack.post(f"{path}/statements", {"start": "2024-01-29", "end": "2024-01-30", "reason": "a day"})
        stack.settle()
        stack.post("/v1/archive", {"keys": ["sites/other/journal/00000001.json"]})
        stack.put_site(document | {"id": "staged", "stage": "staging"})  # whose meters are checked after each change
        stack.put_site(document)
        stack.cloud.send(ReportsTask(site="plant", as_of="2024-03-02"))
        stack.pollers["reports"].poll()  # while the site is being recalculated
        stack.functions["aggregate"].timeout_s = 1  # so that it hands its work on
        stack.settle()
        stack.services.interceptors.append(refuse_mail)
        stack.run_job("reports", "2024-04-02")
        stack.get(f"{path}/mail")
        for name in stack.pollers:
            stack.send_poison(name)
        stack.drain()
        stack.failures[:] = [error for error in stack.failures if isinstance(error, PermissionError)]
        stack.post("/v1/dead-letters/replay")
        stack.post("/v1/rebuilds")
        stack.get("/v1/rebuilds/0")
        # Lambda itself writes the logs and polls a function's queue, with the function's role.
        for name, function in stack.functions.items():
            for action in ("logs:CreateLogStream", "logs:PutLogEvents"):
                stack.rights.need(name, action, stack.template.arn("Logs"))
            for source in function.events("SQS"):
                for action in ("ReceiveMessage", "DeleteMessage", "GetQueueAttributes"):
                    stack.rights.need(name, f"sqs:{action}", source["Queue"])
        assert sorted(stack.rights.granted - stack.rights.used) == []
