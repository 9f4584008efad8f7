"""What `import dgmon` offers."""

import json
import subprocess
import sys
import threading
from datetime import UTC, date, datetime
from http.server import BaseHTTPRequestHandler, HTTPServer

import polars as pl
import pytest
from polars.testing import assert_frame_equal

import dgmon
from tests.stack import plant


def written(folder, document, files):
    (folder / "site.yaml").write_text(json.dumps(document))
    for name, content in files:
        (folder / name).write_bytes(content)
    return folder / "site.yaml", [folder / name for name, _ in files]


def test_importing_dgmon_loads_no_library_and_every_name_is_there_on_demand():
    code = "import dgmon, sys; print(sorted({'polars', 'pydantic', 'urllib3', 'numpy'} & sys.modules.keys()))"
    assert subprocess.check_output([sys.executable, "-c", code]) == b"[]\n"
    assert all(getattr(dgmon, name).__doc__ for name in dgmon.__all__)


def test_a_stack_gives_the_frame_that_process_does_across_pages_and_empty_columns(stack, tmp_path):
    site, files = written(tmp_path, plant.site(), [plant.rough(0, 2), plant.air(1)])
    client = dgmon.Client(stack.url, stack.token)
    client.call("PUT", "/v1/sites/plant", site.read_bytes())
    with pytest.warns(UserWarning, match="being recalculated"):
        assert client.hourly("plant").is_empty()
    for ask in (client.summary, client.totals):
        with pytest.warns(UserWarning, match="plant: still being recalculated"):
            ask("plant")
    upload_ids = [client.upload("plant", file) for file in files]
    stack.settle()
    assert [receipt.status for receipt in client.receipts("plant", upload_ids)] == ["processed"] * 2
    local = dgmon.process(site, files, detail=True).hours
    assert_frame_equal(dgmon.Client(stack.url).hourly("plant", detail=True, limit=20), local)
    some = client.hourly("plant", date(2024, 1, 30), datetime(2024, 1, 30, 7, tzinfo=UTC), ["ambient_f"])
    assert some.equals(local.select("hour", "ambient_f", "ambient_f_dq")[24:26])


@pytest.mark.parametrize(("zone", "offset"), [("America/New_York", "-05:00"), ("Asia/Kolkata", "+05:30")])
def test_a_frames_days_are_those_of_standard_time_in_summer_too(tmp_path, zone, offset):
    hours = dgmon.process(*written(tmp_path, plant.site(timezone=zone), [plant.steady(160)])).hours
    days = hours.group_by(pl.col("hour").dt.date()).agg(pl.col("generator_kwh").sum())
    assert days.filter(pl.col("generator_kwh") > 0).rows() == [(date(2024, 7, 7), 2_400)]
    assert hours["hour"][-1].isoformat() == f"2024-07-07T23:00:00{offset}"


def test_a_file_that_cannot_be_read_raises_or_warns_but_is_never_passed_over_in_silence(tmp_path):
    site, files = written(tmp_path, plant.site(), [plant.steady(0)])
    with pytest.raises(dgmon.DgmonError, match=r"log-9\.csv: cannot be opened"):
        dgmon.process(site, [*files, tmp_path / "log-9.csv"])
    with pytest.warns(UserWarning, match=r"log-9\.csv"):
        assert dgmon.process(site, [*files, tmp_path / "log-9.csv"], skip_rejected=True).hours.height >= 24


def test_a_server_error_is_tried_again_unless_that_could_make_a_second_token():
    asked = []

    class FailsFirst(BaseHTTPRequestHandler):
        def do_POST(self):
            self.send_response(200 if self.path in asked else 503)
            asked.append(self.path)
            self.end_headers()

    with HTTPServer(("127.0.0.1", 0), FailsFirst) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,)).start()
        try:
            client = dgmon.Client(f"http://127.0.0.1:{server.server_port}", "t")
            client.call("POST", "/v1/rebuilds")
            with pytest.raises(dgmon.RefusedError) as refusal:
                client.call("POST", "/v1/tokens")
        finally:
            server.shutdown()
    assert (asked, refusal.value.status) == (["/v1/rebuilds", "/v1/rebuilds", "/v1/tokens"], 503)
