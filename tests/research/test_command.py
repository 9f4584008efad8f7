import json

import numpy as np
import pytest
from click.testing import CliRunner

from dgmon.cli.load import load
from dgmon.core.errors import DgmonError
from tests.research.builders import GAP, csv_of, document, outdoor_f


def run(*arguments):
    return CliRunner().invoke(load, list(map(str, arguments)), catch_exceptions=False).stdout


def write_site(folder, site_id="a", keys=None, **values):
    (folder / site_id).mkdir()
    site, log = folder / site_id / "site.yaml", folder / site_id / "log.csv"
    site.write_text(json.dumps(document(list(values), site_id, minutes=60, **(keys or {}))))
    log.write_text(csv_of(**values))
    return site, log


@pytest.fixture(scope="module")
def everything(tmp_path_factory):
    rng, folder = np.random.default_rng(7), tmp_path_factory.mktemp("load")
    ranges = {
        **dict.fromkeys(("generator_kwh", "purchased_kwh", "solar_heat_mbtu", "auxiliary_heat_mbtu"), (10, 90)),
        **dict.fromkeys(("useful_heat_mbtu", "unused_heat_mbtu", "irradiance_w_m2"), (100, 600)),
        "generator_fuel_cf": (900, 1000),
        "wind_speed_m_s": (0, 15),
        "collector_inlet_f": (70, 130),
    }
    keys = {
        "name": r"Costs $\frac$ <b>",
        "fuel": {"lhv": 1000},
        "wind": {"rotor_diameter_m": 20},
        "solar": {"array_kw_dc": 150, "collector_area_m2": 60},
    }
    values = {name: rng.uniform(*bounds, 96) for name, bounds in ranges.items()}
    (folder / "bills.csv").write_text("start,end,amount\n2024-01-01,2024-01-03,1\n")
    return *write_site(folder, keys=keys, ambient_f=outdoor_f(rng, 96), **values), folder / "bills.csv"


@pytest.mark.parametrize(
    ("analysis", "said", "drawn"),
    [
        ("site", "peak_saved_kw", "Energy on and off peak"),
        ("group", "coincidence_factor", "peak hours"),
        ("weather", "heating_kw_per_f", "The fit at each lag"),
        ("cogeneration", "power_to_heat", "Efficiency"),
        ("wind", "power_density_w_m2", "Power coefficient"),
        ("solar", "loss_w_m2_k", "Solar fraction"),
        ("bills", "unexplained", "Billed"),
    ],
)
def test_each_analysis_prints_and_plots(everything, tmp_path, analysis, said, drawn):
    site, log, bills = everything
    more = {"site": ["--on-peak", "9-17"], "group": ["--on-peak", "9-17"], "bills": ["--bills", bills]}
    assert said in run(analysis, "--site", site, log, "--plot", tmp_path / "plot.svg", *more.get(analysis, []))
    assert drawn in (tmp_path / "plot.svg").read_text()


def test_a_group_is_read_from_folders_and_patterns(tmp_path):
    a, _ = write_site(tmp_path, "a", generator_kwh=[10, 40, 10, 99])
    b, _ = write_site(tmp_path, "b", generator_kwh=[30, 20, 40, GAP])
    answer = json.loads(run("group", "--site", a, a.parent, "--site", b, b.parent / "*.csv", "--json"))
    assert (answer["hours"], answer["coincidence_factor"]) == (3, 0.75)


def test_sample_size_needs_no_files():
    assert json.loads(run("sample-size", "--cv", 0.5, "--json"))["sites"] == 68


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["site", "--on-peak", "noon"], '--on-peak: "noon" is no range'),
        (["site", "--min-dq", "4"], "--min-dq: should be"),
        (["site", "--start", "2024-02-01", "--end", "2024-01-01"], "--end: it lies before"),
        (["site", "--start", "2030-01-01"], "nothing to plot"),
        (["wind"], '--wind: site a has no channel "wind_speed_m_s"'),
    ],
)
def test_bad_input_names_the_option_and_leaves_no_plot(tmp_path, arguments, message):
    site, log = write_site(tmp_path, generator_kwh=[1, 2])
    with pytest.raises(DgmonError, match=message):
        run(*arguments, "--site", site, log, "--plot", tmp_path / "plot.png")
    assert not list(tmp_path.glob("*plot*"))


def test_a_rejected_file_stops_the_analysis_unless_it_is_skipped(tmp_path):
    site, log = write_site(tmp_path, generator_kwh=[1, 2])
    (other := tmp_path / "other.csv").write_text("a,b\n1,2\n")
    with pytest.raises(DgmonError, match=r"other\.csv"):
        run("site", "--site", site, log, other)
    assert json.loads(run("site", "--site", site, log, other, "--skip-rejected", "--json"))["energy_kwh"] == 3
