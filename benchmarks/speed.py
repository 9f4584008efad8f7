"""`python -m benchmarks.speed`: whole runs of `dgmon process` and its baselines, in turn, as a Markdown table."""

import csv
import os
import platform
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from importlib.metadata import version
from pathlib import Path
from statistics import median

import click

from benchmarks.shapes import SHAPES, Shape, write

_ROOT = Path(__file__).resolve().parent.parent
_BASELINES = _ROOT / ".tools" / "baselines"
# Each has an environment of its own, since pecos 1.0 does not run on pandas 3.
_REQUIREMENTS = {"pandas": ("pandas==3.1.2", "pyarrow==27.0.0"), "pecos": ("pecos==1.0.0", "pandas==2.3.3")}
#: Every program gets to keep its compiled modules, as an installed one does.
ENVIRONMENT = {key: value for key, value in os.environ.items() if key != "PYTHONDONTWRITEBYTECODE"}
_PROGRAMS = {"dgmon": "`dgmon process`", "polars": "bare polars parse", "pandas": "pandas", "pecos": "pecos"}


@dataclass(frozen=True)
class Run:
    wall_s: float
    cpu_s: float
    peak_mb: float


@click.command()
@click.option("--runs", default=5, show_default=True, help="Timed runs of each program, after one to warm up.")
@click.option("--shape", "names", type=click.Choice(list(SHAPES)), multiple=True, help="By default, all.")
@click.option("--keep", type=click.Path(file_okay=False, path_type=Path), help="Keep the files here, and reuse them.")
@click.option("--write-only", is_flag=True, help="Only write the files into --keep.")
def main(runs: int, names: tuple[str, ...], keep: Path | None, write_only: bool) -> None:
    if write_only:
        if not keep:
            raise click.UsageError("--write-only needs --keep")
        for name in names or SHAPES:
            write(SHAPES[name], keep / name)
        return
    _install_baselines()
    baselines = "; ".join(" with ".join(pins).replace("==", " ") for pins in _REQUIREMENTS.values())
    print(
        f"{os.cpu_count()} cores ({platform.machine()}), Python {platform.python_version()}, "
        f"polars {version('polars')}; {baselines}. Medians of {runs} runs.\n"
    )
    print("| files | program | time (s) | CPU (s) | peak memory (MB) | time against dgmon |")
    print("|---|---|--:|--:|--:|---|")
    for name in names or SHAPES:
        with tempfile.TemporaryDirectory() as scratch:
            parent = keep or Path(scratch)
            if not (parent / name / "site.yaml").exists():
                # A child starts with its parent's peak memory, so this process must stay small.
                writer = [sys.executable, "-m", "benchmarks.speed", "--write-only", "--shape", name, "--keep", parent]
                subprocess.run(writer, check=True, cwd=_ROOT)
            _compare(SHAPES[name], parent / name, Path(scratch), runs)


def _install_baselines() -> None:
    uv = _ROOT / ".tools" / "bin" / "uv"
    for name, pins in _REQUIREMENTS.items():
        home = _BASELINES / name
        if not (done := home / "-".join(pins)).exists():
            subprocess.run([uv, "venv", "--quiet", "--allow-existing", "--python", sys.executable, home], check=True)
            subprocess.run([uv, "pip", "install", "--quiet", "--python", home, *pins], check=True)
            done.touch()


def _compare(shape: Shape, folder: Path, scratch: Path, runs: int) -> None:
    files = sorted(folder.glob("plant_*.csv"))
    baseline = Path(__file__).with_name("baselines.py")
    process: list[str | Path] = ["process", "--site", folder / "site.yaml", "--receipts", scratch / "receipts.json"]
    peers = list(_REQUIREMENTS) if shape.suits_pandas else []
    commands: dict[str, list[str | Path]] = {
        "dgmon": [sys.executable, "-m", "dgmon", *process, *files, "--output"],
        "polars": [sys.executable, baseline, "lenient" if shape.is_damaged else "polars", folder, str(shape.minutes)],
        **{name: [_BASELINES / name / "bin" / "python", baseline, name, folder, str(shape.minutes)] for name in peers},
    }
    rounds = [
        {name: run([*command, scratch / f"{name}.csv"]) for name, command in commands.items()} for _ in range(runs + 1)
    ][1:]
    for name in peers:
        _check_agreement(scratch / "dgmon.csv", scratch / f"{name}.csv")
    title = f"{shape.title} ({sum(file.stat().st_size for file in files) / 1e6:,.0f} MB)"
    for name in commands:
        own = [timings[name] for timings in rounds]
        ratio = median(timings[name].wall_s / timings["dgmon"].wall_s for timings in rounds)
        verdict = f"dgmon is {ratio:.1f} times as fast" if ratio > 1 else f"dgmon takes {1 / ratio:.2f} times as long"
        print(
            f"| {title if name == 'dgmon' else ''} | {_PROGRAMS[name]} | {median(timing.wall_s for timing in own):.2f} "
            f"| {median(timing.cpu_s for timing in own):.2f} | {median(timing.peak_mb for timing in own):,.0f} "
            f"| {'' if name == 'dgmon' else verdict} |",
            flush=True,
        )


def run(command: list[str | Path]) -> Run:
    with tempfile.TemporaryFile() as said:
        started_s = time.perf_counter()
        child = subprocess.Popen(command, stdout=said, stderr=said, env=ENVIRONMENT)
        _, status, used = os.wait4(child.pid, 0)
        wall_s, child.returncode = time.perf_counter() - started_s, os.waitstatus_to_exitcode(status)
        if child.returncode:
            said.seek(0)
            raise click.ClickException(said.read().decode(errors="replace"))
    return Run(wall_s, used.ru_utime + used.ru_stime, used.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6)


def _check_agreement(ours: Path, theirs: Path) -> None:
    """A comparison of speed means something only where the answers are the same."""
    with ours.open() as our_file, theirs.open() as their_file:
        for our_hour, their_hour in zip(csv.DictReader(our_file), csv.DictReader(their_file), strict=True):
            for name, value in list(their_hour.items())[1:]:
                # pandas gives 0 for the sum of nothing. That the hour has no value shows in its level.
                if our_hour[name] and not abs(float(our_hour[name]) - float(value or "nan")) <= 1e-4:
                    raise click.ClickException(
                        f"{theirs.stem}: {name} at {our_hour['hour']}: {value}, not {our_hour[name]}"
                    )


if __name__ == "__main__":
    main()
