"""A site is drafted and previewed from a sample, with nothing stored."""

import base64
import gzip

from tests.onboarding.builders import POINTS, export

EXPORT = export({"Meter": [500, 200, 700, 100]}, minutes=30).encode()


def sample(name, content):
    return {"name": name, "content": base64.b64encode(content).decode()}


def test_the_preview_of_an_answered_draft_is_what_the_registered_site_then_gives(stack):
    files = [sample("mill.csv.gz", gzip.compress(EXPORT))]
    answers = {"timezone": "America/Chicago", f"{POINTS}meter.unit": "Wh", f"{POINTS}meter.measures": "purchased_kwh"}
    before = [one.key for one in stack.cloud.data.listing("")]
    draft = stack.post("/v1/drafts", {"files": files, "answers": answers})
    preview = stack.post("/v1/drafts/preview", {"text": draft["text"], "files": [*files, sample("x.csv", b"a,b\n1,2")]})
    assert [row["purchased_kwh"] for row in preview["rows"]] == [0.7, 0.8]
    assert [receipt["status"] for receipt in preview["receipts"]] == ["processed", "rejected"]
    assert [one.key for one in stack.cloud.data.listing("")] == before
    assert stack.get("/v1/sites", include_hidden="true")["sites"] == []
    path = stack.site_with(draft["settings"], [("mill.csv", EXPORT)])
    assert stack.get(f"{path}/hourly")["rows"] == preview["rows"]


def test_a_long_preview_is_cut_and_says_so(stack, monkeypatch):
    monkeypatch.setattr("dgmon.service.api.routes.drafts._PREVIEW_VALUES", 1)
    files = [sample("mill.csv", EXPORT)]
    preview = stack.post(
        "/v1/drafts/preview", {"text": stack.post("/v1/drafts", {"files": files})["text"], "files": files}
    )
    assert (len(preview["rows"]), preview["hours_left_out"]) == (1, 1)


def test_a_fault_names_its_field(stack):
    files = [sample("mill.csv", EXPORT)]
    for path, body, field in (
        ("", {"files": [{"name": "a.csv", "content": "Time,kWh"}]}, "files[0].content"),
        ("", {"files": files, "answers": {"timezone": "Mars"}}, "timezone"),
        ("", {"files": files, "encoding": "runes"}, "encoding"),
        ("/preview", {"files": files, "text": "id: mill\n"}, "name"),
    ):
        assert stack.post(f"/v1/drafts{path}", body, status=400)["errors"][0]["field"] == field
    refused = stack.post("/v1/drafts", {"files": [sample("scan.pdf", b"%PDF-1.7")]}, status=400)
    assert refused["detail"].startswith("scan.pdf: is a PDF")
