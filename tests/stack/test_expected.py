"""Actual against expected on the stack: the command's figures, at no more cost than a report's headlines."""

import json

from click.testing import CliRunner

from benchmarks.meter import metered
from dgmon.cli.expected import expected
from tests.stack import plant

PROMISE = {"output_kwh": 110 * 8784, "net_electrical_efficiency_lhv_pct": 28}
SITE = plant.site(expected=PROMISE, estimate_days=0)
FILES = [plant.steady(0, 10), plant.steady(10, 1, kw=0), plant.steady(13, 25)]
LOG = [{"kind": "forced-outage", "start": "2024-02-08", "end": "2024-02-09"}]


def test_the_route_gives_the_commands_figures_and_reads_less_than_the_headlines(stack, tmp_path):
    path = stack.site_with(SITE, FILES)
    stack.post(f"{path}/log", LOG)
    stack.settle()
    assert "not been searched" in stack.get(f"{path}/expected", None)["total"]["parts"]["low_output"]["why"]
    stack.run_job("anomalies")
    for name, content in [("site.json", json.dumps(SITE).encode()), ("log.json", json.dumps(LOG).encode()), *FILES]:
        (tmp_path / name).write_bytes(content)
    given = [f"--site={tmp_path}/site.json", f"--log={tmp_path}/log.json", *(f"{tmp_path}/{name}" for name, _ in FILES)]
    for query in ({"by": "month"}, {"by": "year"}, {"by": "total", "start": "2024-02-02T06:00", "end": "2024-02-20"}):
        local = CliRunner().invoke(expected, [*given, "--json", *(f"--{key}={own}" for key, own in query.items())])
        answer = stack.get(f"{path}/expected", None, **query)
        assert answer == json.loads(local.stdout) | {"next": None}
        totals = stack.get(f"{path}/totals", channels="generator_kwh", **query)["rows"]
        assert [row["actual_kwh"] for row in answer["rows"]] == [row["total"] for row in totals]
        assert answer["total"]["parts"]["outages"]["value"] == 2640
    assert "expected 28.0 %, actual 25.0 %" in CliRunner().invoke(expected, given).stdout

    with metered(stack) as own:
        stack.get(f"{path}/expected", start="2024-01-01", end="2024-03-01")
    with metered(stack) as headlines:
        stack.get(f"{path}/headlines", month="2024-02")
    assert own.units["read unit"] <= headlines.units["read unit"] > 0

    assert len(stack.csv(f"{path}/expected", start="2019-01-01", end="2024-04-01").splitlines()) == 1 + 63
    assert len(stack.get(f"{path}/expected", start="2019-01-01")["rows"]) == 48
    assert "30 years" in stack.get(f"{path}/expected", status=400, by="total", start="1980-01-01")["detail"]
    assert "no unit" in stack.get(f"{path}/expected", status=400, equipment="one")["detail"]
