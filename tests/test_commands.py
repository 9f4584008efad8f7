"""`process`, `site init`, and the commands that talk to a stack."""

import json
import subprocess
import sys
from pathlib import Path

import polars as pl
import pytest
import yaml
from click.testing import CliRunner

from dgmon.cli.main import dgmon
from tests.stack import plant

EXAMPLES = Path(__file__).parents[1] / "examples"
FILES = sorted(EXAMPLES.glob("*.csv"))


def run(*arguments):
    return CliRunner().invoke(dgmon, list(map(str, arguments)))


def test_process_writes_hours_to_standard_output_and_receipts_to_standard_error(tmp_path):
    done = run("process", "--site", EXAMPLES / "dairy.yaml", *FILES)
    run("process", "--site", EXAMPLES / "dairy.yaml", *FILES, "--output", tmp_path / "hours.parquet")
    assert pl.read_csv(done.stdout.encode()).rows() == pl.read_parquet(tmp_path / "hours.parquet").rows()
    assert len(done.stdout.splitlines()) == 73
    assert "advanced across a gap" in done.stderr


def test_bad_input_ends_with_a_message_no_traceback_and_no_output_file(tmp_path):
    (bad := tmp_path / "bad.csv").write_text("Timestamps,Power (kW)\n2025-07-01 10:00,1\n")
    arguments = ["process", "--site", EXAMPLES / "dairy.yaml", FILES[0], bad, "--output", tmp_path / "out.csv"]
    done = subprocess.run([sys.executable, "-m", "dgmon", *arguments], capture_output=True, text=True)
    assert (done.returncode, list(tmp_path.iterdir())) == (1, [bad])
    assert done.stderr.startswith("bad.csv: ")
    assert 'no column "Timestamp"' in done.stderr
    assert 'The nearest is "Timestamps"' in done.stderr


@pytest.mark.parametrize("command", ["process", "report", "commission", "load site"])
def test_rejected_files_stop_every_local_command_which_names_the_first_ten(tmp_path, monkeypatch, command):
    monkeypatch.chdir(tmp_path)
    for path in (bad := [tmp_path / f"bad-{number}.csv" for number in range(11)]):
        path.write_text("when,what\n1,2\n")
    said = str(run(*command.split(), "--site", EXAMPLES / "dairy.yaml", *FILES, *bad).exception).splitlines()
    assert [line.partition(":")[0] for line in said] == [*(path.name for path in bad[:10]), "and 1 more file"]


def test_skipping_rejected_files_still_needs_one_that_can_be_read(tmp_path):
    (bad := tmp_path / "bad.csv").write_text("when,what\n1,2\n")
    skipping = ["process", "--site", EXAMPLES / "dairy.yaml", "--skip-rejected", "--quiet", bad]
    assert 'no column "Timestamp"' in str(run(*skipping).exception)
    done = run(*skipping, *FILES)
    assert (len(done.stdout.splitlines()), done.stderr.partition(":")[0]) == (73, "bad.csv")


def test_a_draft_is_a_staging_site_that_process_accepts_and_gives_the_same_energy(tmp_path):
    draft = run("site", "init", "--id", "new", "--timezone", "America/New_York", *FILES).stdout
    (path := tmp_path / "site.yaml").write_text(draft)
    site = yaml.safe_load(draft)
    (source,) = site["sources"].values()
    assert (site["id"], site["stage"], source["interval_minutes"], "GUESS" in draft) == ("new", "staging", 15, True)
    counters = [point for point in source["points"].values() if point.get("kind") == "counter"]
    assert [(point["column"], "bridge_minutes" in point) for point in counters] == [("Energy (kWh)", True)]
    drafted, written = (
        pl.read_csv(run("process", "--site", one, *FILES[:2]).stdout.encode())["generator_kwh"]
        for one in (path, EXAMPLES / "dairy.yaml")
    )
    assert drafted.equals(written)


@pytest.mark.parametrize(
    ("header", "row", "channel", "right"),
    [
        ("Datum;Zeit;Zählerstand [kWh]", "{at:%d.%m.%Y};{at:%H:%M};{total},5", "generator_kwh", 42),
        ("ts,tag,value", "{unix},export_kwh,{total}", "export_kwh", 42),
        ("Logger 7\nTIMESTAMP\tE_total\nTS\tWh", "{at:%m/%d/%y %I:%M %p}\t{total}", "generator_kwh", 0.042),
        (None, "{at:%Y-%m-%d %H:%M},{total}", "column_2", 42),
    ],
)
def test_a_draft_reads_other_layouts(tmp_path, header, row, channel, right):
    times = [plant.FIRST_DAY + plant.timedelta(minutes=10 * step) for step in range(300)]
    rows = [row.format(at=at, unix=1_706_486_400 + 600 * n, total=5_000 + 7 * n + n % 3) for n, at in enumerate(times)]
    (file := tmp_path / "export.csv").write_text("\n".join([*filter(None, [header]), *rows, ""]))
    assert run("site", "init", "--timezone", "UTC", "-o", tmp_path / "site.yaml", file).exit_code == 0
    assert "kind: counter" in (tmp_path / "site.yaml").read_text()
    hours = pl.read_csv(run("process", "--site", tmp_path / "site.yaml", file).stdout.encode())
    assert hours[channel][5] == right


def test_a_guess_is_corrected_by_the_key_that_the_json_draft_gives_it(tmp_path):
    (file := tmp_path / "export.csv").write_text("Time,Meter 7\n2024-01-15 10:00,500\n2024-01-15 11:00,200\n")
    questions = json.loads(run("site", "init", "--json", file).stdout)["questions"]
    keys = {one["key"].rpartition(".")[2]: one["key"] for one in questions}
    answers = [f"--set={keys['unit']}=Wh", f"--set={keys['measures']}=purchased_kwh"]
    answers += [f"--set={keys['kind']}=amount", "--set=channels.purchased_kwh.range=[0, 0.3]"]
    assert "to do: set timezone" in run("site", "init", *answers, "-o", tmp_path / "site.yaml", file).stderr
    hours = pl.read_csv(run("process", "--site", tmp_path / "site.yaml", file).stdout.encode())
    assert hours.select("purchased_kwh", "purchased_kwh_dq").rows() == [(0.5, 1), (0.2, 3)]


def test_a_draft_takes_a_net_meter_for_a_signed_counter_and_prefers_it_to_usage(tmp_path):
    rows = [f"{1_752_537_600 + 900 * n},{5_000 + 10 * n},{6_000 + 25 * n},{300 - 15 * n}" for n in range(97)]
    (file := tmp_path / "export.csv").write_text("\n".join(["Time,Usage [kWh],Generation [kWh],Grid [kWh]", *rows, ""]))
    run("site", "init", "--timezone", "UTC", "-o", tmp_path / "site.yaml", file)
    hour = pl.read_csv(run("process", "--site", tmp_path / "site.yaml", file).stdout.encode()).row(5, named=True)
    assert (hour["purchased_kwh"], hour["purchased_kwh_dq"], hour["facility_kwh"]) == (-60, 3, 40)


def test_put_and_upload_work_against_a_stack_and_a_rejected_file_fails(stack, tmp_path):
    stack.run_in_background()
    (site := tmp_path / "site.yaml").write_text(json.dumps(plant.site()))
    (good := tmp_path / "log-0.csv").write_bytes(plant.steady(0)[1])
    (bad := tmp_path / "log-1.csv").write_bytes(b"when,what\n1,2\n")
    assert "valid" in stack.run("site", "check", site).output
    assert stack.run("site", "put", site).output == "plant: settings version 1, in production\n"
    assert "log-0.csv: 97 rows" in stack.run("upload", "--site", "plant", good).output
    assert stack.csv("/v1/sites/plant/hourly") == run("process", "--site", site, good).stdout
    assert "log-1.csv" in str(stack.run("upload", "--site", "plant", bad).exception)
    stack.wait_until_idle()


@pytest.mark.parametrize("function", ["api", "reports", "sheet"])
def test_a_light_function_imports_no_heavy_library(function):
    code = "import app, sys; print(sorted({'polars', 'numpy', 'weasyprint'} & sys.modules.keys()))"
    folder = EXAMPLES.parent / "functions" / function
    assert subprocess.check_output([sys.executable, "-c", code], cwd=folder) == b"[]\n"
