import json
from pathlib import Path

import pytest
from click.testing import CliRunner

from dgmon.analysis.simulation.system import KINDS
from dgmon.cli.main import dgmon
from dgmon.core.errors import DgmonError

EXAMPLES = Path(__file__).parents[2] / "examples" / "simulation"
JULY = ("--start", "2025-07-01", "--end", "2025-07-04")


def run(*arguments):
    return CliRunner().invoke(dgmon, list(map(str, arguments)), catch_exceptions=False)


def example(kind):
    return EXAMPLES / f"{kind}.yaml", EXAMPLES / f"synthetic_{'farm' if kind == 'cogeneration' else 'weather'}.csv"


@pytest.mark.parametrize("kind", KINDS)
def test_each_example_runs_and_load_research_reads_its_hours(kind, tmp_path):
    site, hours = tmp_path / "site.yaml", tmp_path / "hours.csv"
    summary = json.loads(
        run("simulate", "run", *example(kind), *JULY, "-o", hours, "--write-site", site, "--json").stdout
    )
    load = json.loads(run("load", "site", "--site", site, hours, "--channel", "purchased_kwh", "--json").stdout)
    assert (load["hours"], load["synthetic"], summary["simulated"]) == (72, True, True)
    assert load["energy_kwh"] == pytest.approx(summary["with_system"]["energy_kwh"], abs=1e-3)
    assert summary["totals"].get("generator_kwh") or summary["totals"]["solar_heat_mbtu"]


def test_a_fitted_file_draws_a_population_and_every_output_says_that_it_is_simulated(tmp_path):
    (system, hours), fitted, plot = example("cogeneration"), tmp_path / "fitted.yaml", tmp_path / "plot.svg"
    for words in (
        ("calibrate", system, hours, "--output", fitted, "--end", "2025-06-20"),
        ("population", fitted, hours, "--customers", 20, "--seed", 1, *JULY, "--on-peak", "14-19"),
    ):
        assert "An engine on each dairy: simulated" in run("simulate", *words, "--plot", plot).stdout
        assert ", simulated" in plot.read_text()
    done = run("simulate", "run", fitted, hours, *JULY)
    assert done.stdout.splitlines()[0].endswith(",dgmon_simulated")
    assert "has not been validated against measured hours: it was tested on made-up ones" in done.stderr


def test_an_option_that_is_wrong_is_named_and_no_input_is_overwritten():
    system, hours = example("cogeneration")
    with pytest.raises(DgmonError, match="--customers: should be greater"):
        run("simulate", "population", system, hours, "--customers", 0)
    with pytest.raises(DgmonError, match="this is an input"):
        run("simulate", "calibrate", system, hours, "--output", system)
