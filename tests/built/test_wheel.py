"""The wheel works outside the checkout."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest
import requests

ROOT = Path(__file__).parents[2]
UV = ROOT / ".tools" / "bin" / "uv"


@pytest.fixture(scope="module")
def wheel(tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheel")
    subprocess.run([UV, "build", "--quiet", "--out-dir", folder, ROOT], check=True)
    return next(folder.glob("*.whl"))


def installed(requirement, folder):
    subprocess.run([UV, "venv", "--quiet", "--python", sys.executable, folder / "venv"], check=True)
    pinned = ["--python", folder / "venv", "-c", ROOT / "requirements.lock"]
    subprocess.run([UV, "pip", "install", "--quiet", *pinned, requirement], check=True, cwd=folder)
    return folder / "venv" / "bin" / "dgmon"


def test_with_no_extra_it_processes_and_names_the_extra_for_the_rest(wheel, tmp_path):
    dgmon, examples = installed(wheel, tmp_path), ROOT / "examples"
    arguments = ["process", "--site", examples / "dairy.yaml", *sorted(examples.glob("*.csv"))]
    assert len(subprocess.check_output([dgmon, *arguments], cwd=tmp_path).splitlines()) == 73
    assert b"import" in subprocess.check_output([dgmon, "--help"])
    assert b"[local]" in subprocess.run([dgmon, "serve"], cwd=tmp_path, capture_output=True).stderr


def test_the_demo_leaves_reports_alarms_and_a_console(wheel, tmp_path):
    command = [installed(f"{wheel}[local]", tmp_path), "demo", "--port", "0", "--data", "data"]
    environment = os.environ | {"DGMON_TOKEN": "token"}
    with subprocess.Popen(command, cwd=tmp_path, stdout=subprocess.PIPE, text=True, env=environment) as demo:
        try:
            url = re.search(r"http://[\d.:]+", demo.stdout.readline())[0]
            alarms = requests.get(f"{url}/v1/alarms", headers={"Authorization": "Bearer token"}).json()["alarms"]
            assert {(one["site"], one["kind"]) for one in alarms} == {
                ("ithaca-wwtp", "blank"),
                ("matlink-farm", "frozen"),
                ("patterson-farms", "anomaly"),
            }
            assert "uPlot" in requests.get(url).text
            assert sum(b"application/pdf" in mail.read_bytes() for mail in tmp_path.glob("data/mail/*.eml")) == 5
        finally:
            demo.terminate()
