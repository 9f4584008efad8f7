"""The data sheet's route, and the log's notes, which must move nothing."""

from datetime import date

from dgmon.analysis.performance.entries import read_log, read_log_with_notes
from dgmon.analysis.performance.log import Operation
from dgmon.hourly.site.loading import load_site
from tests.reports.builders import pages_of
from tests.sheet.builders import CAMPUS, LOG, campus, logger_file, sheet_of
from tests.stack import plant


def test_whoever_may_see_the_site_gets_the_sheet_that_its_files_give(stack):
    path = stack.site_with(campus(), [logger_file()])
    stack.post(f"{path}/log", LOG)
    stack.settle()
    expected = sheet_of(campus(), [logger_file()], LOG).model_dump()["sections"]
    assert stack.get(f"{path}/notes", None)["sections"] == stack.get(f"{path}/notes")["sections"] == expected
    pdf = stack.request("GET", f"{path}/notes?format=pdf", None)
    assert pdf.headers["Content-Type"] == "application/pdf" and "Lightning struck" in " ".join(pages_of(pdf.content))
    stack.put_site(campus(private=True))
    for query in ("", "?format=pdf"):
        stack.request("GET", f"{path}/notes{query}", None, status=404)
    assert stack.get(f"{path}/notes", stack.post(f"{path}/tokens", {"role": "read"})["token"])["site"] == "campus"


def test_a_note_moves_no_figure_as_the_only_entry_or_as_the_first(stack, quick_reports):
    path = stack.site_with(plant.site(), [plant.steady(0, 2), plant.steady(3, 3)])
    stack.post(f"{path}/statements", {"start": "2024-01-29", "end": "2024-02-02", "reason": "with a gap"})
    stack.run_job("reports", "2024-02-02")

    def answers():
        stack.settle()
        found = [stack.get(f"{path}/{route}") for route in ("performance", "totals", "statements", "stops", "reports")]
        return [*found, stack.get("/v1/performance", sites="plant", start="2024-01-01", end="2024-03-01")]

    without_log = answers()
    note = {"kind": "note", "start": "2024-01-05", "end": "2024-02-02", "note": "The road was closed"}
    assert [stack.post(f"{path}/log", [note])["added"] for _ in range(2)] == [1, 0]
    assert answers() == without_log
    stack.post(f"{path}/log", [{"kind": "forced-outage", "start": "2024-02-01", "end": "2024-02-01T06:00"}])
    with_both = answers()
    first, _ = stack.get(f"{path}/log", None)["entries"]
    stack.delete(f"{path}/log/{first['entry_id']}")
    assert first["kind"] == "note" and answers() == with_both != without_log


def test_local_commands_get_no_notes_and_a_log_begins_after_them():
    plan, sent = load_site(CAMPUS.read_bytes()), b"kind,start,note\nnote,2020-01-01,Painted\nstart,2024-01-10,\n"
    assert [entry.kind for entry in read_log(sent, plan)] == ["start"]
    assert Operation.of(read_log_with_notes(sent, plan), plan).first_day == date(2024, 1, 10)
