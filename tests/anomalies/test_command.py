"""`dgmon anomalies` on files, and mending a clock as its remedy says."""

import json
import re

import pytest
import yaml
from click.testing import CliRunner

from dgmon.cli.main import dgmon
from dgmon.core.errors import InvalidInputError
from dgmon.hourly.method.calculation import calculate
from dgmon.hourly.reading.files import read_file
from dgmon.hourly.site.loading import load_site
from tests.anomalies import plants
from tests.anomalies.plants import as_file, site_file

ABOUT = plants.ITHACA | {"prime_movers": [{"technology": "solar-pv"}]}


def test_the_remedy_of_a_wrong_clock_mends_it(tmp_path):
    channels = plants.delayed(plants.array(1), lambda days: 60 * ((days >= 150) & (days < 200)))
    document = site_file("roof", channels, about=ABOUT)
    for name, content in (as_file(channels, 100, 180), as_file(channels, 180, 260)):
        (tmp_path / name).write_bytes(content)

    def run(*options):
        (tmp_path / "site.yaml").write_text(json.dumps(document, default=str))
        files = map(str, tmp_path.glob("*.csv"))
        return CliRunner().invoke(dgmon, ["anomalies", "--site", str(tmp_path / "site.yaml"), *files, *options]).stdout

    jump, _ = json.loads(run("--json"))["anomalies"]
    assert "roof: 2 anomalies in 160 days of data\n\n  The clock jumped (clock-shift)" in run()
    document["changes"] = [yaml.safe_load(entry) for entry in re.findall(r"{since.*?}}}", jump["remedy"])]
    assert run() == "roof: no anomalies in 160 days of data\n"


def plan_with(*changes):
    return load_site(json.dumps(site_file("roof", ["generator_kwh"], changes=changes)).encode())


def test_a_clock_is_mended_from_its_date_by_whole_intervals():
    drift = {"since": "2021-01-02", "clocks": {"logger": {"fast_minutes": -50, "gains_minutes_a_day": -30}}}
    plan = plan_with(drift, {"since": "2021-01-05T12:00", "clocks": {"logger": {}}})
    reading = read_file(*as_file({"generator_kwh": range(24 * 6)}, 0, 6), plan, 2**41)
    kwh = calculate([reading.records], plan).hours.frame["generator_kwh"]
    # Slow by 50, 80, 110 and 140 minutes, and then right.
    assert [hour - kwh[hour] for hour in range(6, 24 * 6, 24)] == [0, 1, 1, 2, 2, 0]
    assert kwh[24] is None
    assert (
        plan.reading_fingerprint
        != plan_with().reading_fingerprint
        == plan_with({"since": "2021-01-02"}).reading_fingerprint
    )


def test_a_clock_must_be_a_source_s():
    with pytest.raises(InvalidInputError, match='The nearest is "logger"'):
        plan_with({"since": "2021-01-02", "clocks": {"loger": {}}})
