"""The samples in events/ have the shapes that AWS documents, and each function acts on its own."""

import base64
import io
import json
from pathlib import Path

import pytest

from dgmon.service.aws.messages import FreshnessTask, Recalculation, ReportsTask, WeatherTask
from dgmon.service.aws.telemetry import correlate, logger
from tests.stack import plant
from tests.stack.harness import Harness
from tests.stack.test_weather import service, site  # noqa: F401

EVENTS = Path(__file__).parents[2] / "events"


def test_each_function_acts_on_its_sample(tmp_path, service, quick_reports):  # noqa: F811
    with Harness(tmp_path, weather_url=service.url) as stack:
        assert {path.stem.partition("-")[0] for path in EVENTS.iterdir()} == stack.functions.keys()

        def invoke(name, version=""):
            text = (EVENTS / f"{name}.json").read_text().replace("VERSION", version).replace("TOKEN", stack.token)
            answer = stack.functions[name.partition("-")[0]].invoke(json.loads(text))
            return json.loads(base64.b64decode(answer["body"])) if answer and "body" in answer else answer

        path = stack.put_site(site())
        stack.messages("aggregate").clear()
        assert invoke("aggregate") == invoke("ingest-test-event") == {"batchItemFailures": []}
        assert not stack.get(path)["recalculating"]
        put = {"Bucket": stack.cloud.inbox.name, "Key": "raw/plant/log (1).csv", "Body": plant.steady(0)[1]}
        version = stack.services.client("s3").put_object(**put)["VersionId"]
        stack.messages("ingest").clear()
        invoke("ingest", version)
        stack.settle()
        assert invoke("api")["rows"][0]["generator_kwh"] == 2400
        assert invoke("analysis")["rows"][0]["generator_kwh"] == 25
        assert invoke("research")["diversified_peak_kw"] == 100
        assert invoke("sheet")["name"] == "Synthetic Plant"
        assert invoke("upkeep")["queues"]["ingest"] == 0
        for name in ("reports", "freshness", "weather", "anomalies"):
            invoke(name)
        stack.settle()
        assert {one["month"] for one in stack.get(f"{path}/reports")["reports"]} == {"2024-01"}
        assert stack.get("/v1/alarms")["alarms"][0]["kind"] == "no-data"
        assert len(service.asked) == 1
        assert stack.get(f"{path}/anomalies")["judged_at"]


@pytest.mark.parametrize(
    ("kind", "body", "group"),
    [
        (Recalculation, {"site": "a"}, "a"),
        (Recalculation, {"site": "a", "upload": "20240130070000000-0123456789ab"}, "a"),
        (Recalculation, {"site": "a", "rebuild": "20240130070000000-0123456789ab"}, "a"),
        (Recalculation, {"site": "a", "wake": "reports"}, "a"),
        (ReportsTask, {"as_of": "2024-02-02"}, "_fleet"),
        (ReportsTask, {"site": "a", "daily": True}, "a"),
        (ReportsTask, {"site": "a", "changed": ["1900-01-01", "2200-12-31"]}, "a"),
        (FreshnessTask, {"as_of": "2024-02-02", "sites": ["a", "b"]}, "_fleet"),
        (FreshnessTask, {"as_of": "2024-02-02", "site": "a"}, "a"),
        (FreshnessTask, {"as_of": "2024-02-02", "digests": True}, "_fleet"),
        (WeatherTask, {"as_of": "2024-02-02", "catch_up": True, "site": "a"}, "_fleet"),
    ],
)
def test_a_message_of_the_first_release_keeps_every_field_and_its_group(kind, body, group):
    correlate(None)
    message = kind.model_validate_json(json.dumps(body))
    assert (json.loads(message.body), message.group) == (body, group)


def test_one_id_leads_through_the_logs_from_an_upload_to_its_hours(stack, monkeypatch):
    path = stack.site_with(plant.site(), [])
    monkeypatch.setattr(logger.registered_handler, "stream", log := io.StringIO())
    receipts = [stack.upload(path, *plant.steady(day)) for day in (0, 9)]
    stack.settle()
    lines = [json.loads(line) for line in log.getvalue().splitlines()]
    for receipt in receipts:
        own = {line["message"] for line in lines if line["correlation_id"] == receipt.rpartition("/")[2]}
        assert own == {"kept a file", "calculated hours"}
