"""`dgmon simulate`."""

import io
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from dgmon.cli.files import INPUT, OUTPUT, check_outputs, read_site, with_progress, write_all
from dgmon.cli.questions import JSON, PLOT, as_text, check_plot, naming_options, options_of, question_from
from dgmon.core.errors import DgmonError, printable

if TYPE_CHECKING:
    from dgmon.analysis.research.hours import HourSource
    from dgmon.analysis.simulation.outputs import SimulatedHours
    from dgmon.analysis.simulation.system import System
    from dgmon.analysis.simulation.validation import SimulationAnswer


@dataclass
class _Done:
    answer: "SimulationAnswer"
    files: dict[Path, bytes]
    csv: str | None = None
    """For standard output, which sends the answer to standard error."""


def _progress(rows: Sequence[int]) -> Iterable[int]:
    return with_progress(rows, "simulating", "hour")


def _table(hours: "SimulatedHours", output: Path | None) -> dict[Path, bytes]:
    from dgmon.analysis.simulation.local import as_frame

    if not output or output.suffix.lower() != ".parquet":
        return {output: hours.as_csv().encode()} if output else {}
    as_frame(hours, zoned=False).write_parquet(buffer := io.BytesIO())
    return {output: buffer.getvalue()}


def _run(system: "System", source: "HourSource", question: Any, output: Path | None, write_site: Path | None) -> _Done:
    from dgmon.analysis.simulation.outputs import site_file
    from dgmon.analysis.simulation.running import run

    done = run(system, source, question, _progress)
    site = {write_site: site_file(system, done.hours).encode()} if write_site else {}
    return _Done(done.summary, _table(done.hours, output) | site, None if output else done.hours.as_csv())


def _calibrate(system: "System", source: "HourSource", question: Any, output: Path | None) -> _Done:
    from dgmon.analysis.simulation.calibration import calibrate
    from dgmon.analysis.simulation.loading import as_yaml

    done = calibrate(system, source, question, _progress)
    return _Done(done.summary, {output: as_yaml(done.system).encode()} if output else {})


def _population(system: "System", source: "HourSource", question: Any, output: Path | None) -> _Done:
    from dgmon.analysis.simulation.population import population

    done = population(system, source, question, _progress)
    return _Done(done.summary, _table(done.hours, output))


#: For each command: its question, what answers it, and the help for its files.
_COMMANDS: dict[str, tuple[str, Callable[..., _Done], dict[str, str]]] = {
    "run": (
        "RunQuestion",
        _run,
        {
            "--output": "A .csv or .parquet file, instead of CSV on standard output.",
            "--write-site": "Write a site file with which `dgmon load` reads the output.",
        },
    ),
    "calibrate": ("CalibrationQuestion", _calibrate, {"--output": "Write the fitted system to this YAML file."}),
    "population": (
        "PopulationQuestion",
        _population,
        {"--output": "Write the class's hours to this .csv or .parquet file."},
    ),
}


class _Simulations(click.Group):
    """Builds a command only when it is wanted, since that imports pydantic."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        return _command(cmd_name) if cmd_name in _COMMANDS else None


@click.group(cls=_Simulations)
def simulate() -> None:
    """Simulate plants that are not built yet, calibrated on those that are."""


def _command(name: str) -> click.Command:
    from dgmon.analysis.simulation import params

    question_name, answer, files = _COMMANDS[name]
    model = getattr(params, question_name)

    def call(system_path: Path, hours: Path, site: Path | None, plot: Path | None, as_json: bool, **given: Any) -> None:
        check_plot(plot)
        question = question_from(model, given)
        check_outputs([plot, *given.values()], [system_path, hours, site])
        if name != "calibrate" and (output := given["output"]) and output.suffix.lower() not in (".csv", ".parquet"):
            raise DgmonError(f"{output}: the output's name must end in .csv or .parquet")
        from dgmon.analysis.simulation.local import read_input, read_system

        system, source = read_system(system_path), read_input(hours, read_site(site) if site else None)
        with naming_options(model):
            done = answer(system, source, question, **given)
        _show(done, system.name or system.kind, plot, as_json)

    own = [
        click.Option([flag, *(["-o"] if flag == "--output" else [])], type=OUTPUT, help=text)
        for flag, text in files.items()
    ]
    site_help = "The site file that the hours came from, for its zone, place, units, metering and fuel."
    inputs = [
        click.Argument(["system_path"], type=INPUT, metavar="SYSTEM.yaml"),
        click.Argument(["hours"], type=INPUT, metavar="HOURS" if name == "calibrate" else "INPUT"),
        click.Option(["--site"], type=INPUT, metavar="SITE.yaml", help=site_help),
    ]
    return click.Command(
        name, callback=call, params=[*inputs, *own, PLOT, *options_of(model), JSON], help=model.__doc__
    )


def _show(done: _Done, title: str, plot: Path | None, as_json: bool) -> None:
    if plot:
        from dgmon.analysis.simulation import plots

        done.files[plot] = plots.plot(done.answer, title, plot.suffix[1:].lower())
    write_all(done.files)
    if as_json:
        click.echo(as_text(done.answer, as_json))
        return
    from dgmon.analysis.simulation.text import describe

    click.echo(done.csv or "", nl=False)
    click.echo("\n".join(describe(done.answer, printable(title))), err=done.csv is not None)
