"""What holds for every command that reads logger files."""

import json
import random
from datetime import datetime, timedelta

import pytest

from dgmon.core.errors import DgmonError
from tests.method.builders import document, source
from tests.plants.builders import ITHACA, array, battery, engine, unit
from tests.test_commands import EXAMPLES, FILES, run

COMMANDS = ["process", "process --fill", "totals", "performance", "commission", "anomalies", "report", "load site"]
POINTS = {
    "a": {"kind": "counter"},
    "b": {"kind": "counter", "bridge_minutes": 120},
    "kw": {},
    "gas": {"kind": "amount"},
}
SUMS = ["generator_kwh", "generator_fuel_cf", "purchased_kwh", "useful_heat_mbtu", "parasitic_kwh", "facility_kwh"]
FORMS = ["{}", "{} + {}", "{} - {}", "{} * 2 + {} / 4", "max(0, {})", "{} * hours", "{} if {} > 3 else 0", "{} * k"]


@pytest.fixture(autouse=True)
def without_rendering(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("dgmon.analysis.reports.pdf.to_pdf", lambda report: b"%PDF-1.7 not rendered")


def random_site(rng):
    channels = {}
    for name in ["engine1_kwh", "engine2_kwh", *rng.sample(SUMS, rng.randint(1, 4))]:
        names = [*POINTS, *channels, *channels]
        channels[name] = {"value": rng.choice(FORMS).format(*rng.choices(names, k=2)), "unit": None, "hourly": "sum"}
        channels[name] |= {"unit": "kWh"} if name.startswith("engine") else {}
        channels[name] |= rng.choice([{}, {"range": [0, 90]}])
    if rng.random() < 0.5:
        channels["generator_kwh"] = {"value": "engine1_kwh + engine2_kwh"}
        channels["engine1_kwh"]["value"], channels["engine2_kwh"]["value"] = "a", "b"
    keys = {"constants": {"k": 3}, "metering": rng.choice(["net", "gross"]), "fuel": rng.choice([{}, {"lhv": 600}])}
    keys["changes"] = rng.choice([[], [{"since": "2024-01-11", "constants": {"k": 4}, "points": {"a": {"scale": 2}}}]])
    return document({"log": source(POINTS, 30, "end")}, channels, **keys)


def random_plant(rng):
    def formula():
        return rng.choice(FORMS).format(*rng.choices(list(POINTS), k=2))

    def dates():
        return rng.choice([{}, {}, {"since": "2024-01-11T07:00"}, {"until": "2024-01-12"}])

    kinds = [
        lambda: engine(formula(), rng.choice([None, "gas"]), **dates(), metering=rng.choice(["net", "gross"])),
        lambda: array(formula(), **dates()),
        lambda: battery("kw", **dates()),
        lambda: unit("microturbine", {}),
    ]
    equipment = {"first": engine("a", "gas")} | {f"unit_{n}": rng.choice(kinds)() for n in range(rng.randint(0, 3))}
    channels = {
        name: formula() for name in rng.sample([*SUMS, "chiller_heat_mbtu", "cooling_ton_h"], rng.randint(0, 4))
    }
    changes = [{"since": "2024-01-11T13:00", "channels": {"first.generator_kwh": {"value": formula()}}}]
    keys = {"constants": {"k": 3}, "fuel": {"lhv": 600}, "about": ITHACA, "changes": rng.choice([[], changes])}
    return document({"log": source(POINTS, 30, "end")}, channels, equipment=equipment, **keys)


def random_file(rng):
    rows, a, b = ["time,a,b,kw,gas"], 0, 0
    for step in range(4 * 48):
        a, b = a + rng.randint(5, 20), b + rng.randint(0, 20)
        cells = (str(cell) if rng.random() > 0.03 else "" for cell in (a, b, rng.randint(0, 40), rng.randint(0, 300)))
        if not 70 < step < 80:
            rows.append(",".join([f"{datetime(2024, 1, 10) + timedelta(minutes=30 * step)}", *cells]))
    return "\n".join([*rows, ""])


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("random_document", [random_site, random_plant])
def test_a_site_file_that_passes_site_check_runs_through_every_command(tmp_path, random_document, seed):
    rng = random.Random(seed)
    (site := tmp_path / "site.yaml").write_text(json.dumps(random_document(rng)))
    (file := tmp_path / "log.csv").write_text(random_file(rng))
    assert run("site", "check", site).exit_code == 0
    for command in COMMANDS:
        done = run(*command.split(), "--site", site, file)
        # Commissioning exits with 1 for a failed check, and load research refuses a site that has no load.
        allowed = {"commission": SystemExit, "load site": DgmonError}.get(command, ())
        assert done.exception is None or isinstance(done.exception, allowed), (command, done.exc_info)


@pytest.mark.parametrize("command", COMMANDS)
def test_a_mistyped_header_is_named(tmp_path, command):
    (file := tmp_path / "log.csv").write_text(FILES[0].read_text().replace("Energy (kWh)", "Enrgy (kWh)"))
    assert 'no column "Energy (kWh)"' in run(*command.split(), "--site", EXAMPLES / "dairy.yaml", file).stderr


def test_performance_prints_each_figure_or_why_it_is_not_stated():
    arguments = ["performance", "--site", EXAMPLES / "dairy.yaml", *FILES]
    figures, text = json.loads(run(*arguments, "--json").stdout)["figures"], run(*arguments).stdout
    assert f"{figures['fuel_cf']['value']:,.0f}" in next(line for line in text.splitlines() if "Gas burned" in line)
    assert "Availability, Operating hours and 9 more: the site has no operations log" in text
