"""The tutorial's commands run, and print what the page shows."""

import os
import re
import sys
from pathlib import Path
from time import monotonic
from types import SimpleNamespace

from tests.test_manual import page, shell


def test_the_tutorial_leads_from_a_logger_file_to_a_verified_year(stack, quick_reports, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    for name, value in {"DGMON_URL": stack.url, "DGMON_TOKEN": stack.token, "PATH": path}.items():
        monkeypatch.setenv(name, value)
    # Where a command would wait, the stack does its work.
    monkeypatch.setattr("dgmon.connection.time", SimpleNamespace(monotonic=monotonic, sleep=lambda _: stack.settle()))

    def printed_by(line):
        if not line.startswith("dgmon "):
            return shell(line)
        # In this process, which saves a start for each.
        done = stack.run(*shell(line.replace("dgmon", r"printf '%s\n'", 1)).splitlines())
        assert done.exit_code == 0, done.exception
        return done.output

    steps = re.findall(r"(?ms)^```sh\n(.*?)^```\n(?:```text\n(.*?)^```)?", page("tutorial.md"))
    for commands, shown in steps:
        printed = "".join(map(printed_by, commands.replace("\\\n", "").splitlines()))
        if "/corrections" in commands:
            stack.settle()
        for part in re.split(r"…|\n", shown):
            assert part in printed
    assert "energy: $87,451.20" in printed
