"""`dgmon load`."""

from collections.abc import Callable, Sequence
from functools import partial
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from dgmon.cli.files import (
    CORRECTIONS_HELP,
    INPUT,
    check_outputs,
    corrections_by_site,
    read_bills_file,
    read_local,
    read_site,
    site_groups,
    write_all,
)
from dgmon.cli.questions import JSON, PLOT, as_text, check_plot, naming_options, options_of, question_from

if TYPE_CHECKING:
    from pydantic import BaseModel

    from dgmon.analysis.research.hours import HourSource
    from dgmon.hourly.site.plan import Plan

#: For each analysis of one site, the name of its module and function, and its question.
_OF_A_SITE = {
    "site": ("demand", "DemandQuestion"),
    "weather": ("weather", "WeatherQuestion"),
    "cogeneration": ("cogeneration", "CogenerationQuestion"),
    "wind": ("wind", "WindQuestion"),
    "solar": ("solar", "SolarQuestion"),
}
_OTHERS = {"group": "GroupQuestion", "bills": "BillsQuestion", "sample-size": "SampleSizeQuestion"}


class _Analyses(click.Group):
    """Builds a command only when it is wanted, since that imports pydantic."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return [*_OF_A_SITE, *_OTHERS]

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        return _command(cmd_name) if cmd_name in self.list_commands(ctx) else None


@click.group(cls=_Analyses)
def load() -> None:
    """Load research on local logger files, with plots."""


def _command(name: str) -> click.Command:
    from dgmon.analysis.research import params

    model: type[BaseModel] = getattr(params, _OTHERS.get(name) or _OF_A_SITE[name][1])

    def run(as_json: bool, plot: Path | None = None, **given: Any) -> None:
        check_plot(plot)
        question = question_from(model, given)
        with naming_options(model):
            answer, title = _answer(name, question, plot, **given)
        _show(answer, title, as_json, plot)

    return click.Command(name, callback=run, params=[*_inputs(name), *options_of(model), JSON], help=model.__doc__)


def _inputs(name: str) -> list[click.Parameter]:
    if name == "sample-size":
        return []
    shared: list[click.Parameter] = [
        PLOT,
        click.Option(["--skip-rejected"], is_flag=True, help="Go on without the files that cannot be read."),
    ]
    if name == "group":
        text = "A site file, and a logger file, a folder or a quoted pattern. Give it for each site."
        pairs = {"type": (INPUT, str), "multiple": True, "required": True, "metavar": "SITE.yaml FILES", "help": text}
        text = f"{CORRECTIONS_HELP} Give it for each site that has some."
        corrections = click.Option(
            ["--corrections"], type=(INPUT, INPUT), multiple=True, metavar="SITE.yaml FILE", help=text
        )
        return [click.Option(["--site", "sites"], **pairs), corrections, *shared]  # type: ignore[arg-type]
    if name == "bills":
        text = "CSV or JSON, with start, end and amount for each bill."
        shared.insert(0, click.Option(["--bills"], type=INPUT, required=True, help=text))
    site = click.Option(["--site", "site_path"], type=INPUT, required=True, metavar="SITE.yaml", help="The site file.")
    corrections = click.Option(["--corrections"], type=INPUT, help=CORRECTIONS_HELP)
    return [
        site,
        corrections,
        *shared,
        click.Argument(["files"], nargs=-1, required=True, type=INPUT, metavar="FILE..."),
    ]


def _answer(name: str, question: Any, plot: Path | None, skip_rejected: bool = False, **given: Any) -> tuple[Any, str]:
    """With a title for its plot."""
    if name == "sample-size":
        from dgmon.analysis.research.sampling import sample_size

        return sample_size(question), ""
    if name == "group":
        from dgmon.analysis.research.group import group

        sites = site_groups(given["sites"], plot)
        check_outputs([plot], [path for _, path in given["corrections"]])
        by_id = corrections_by_site(given["corrections"], [plan for plan, _ in sites])
        sources = [_source(plan, files, skip_rejected, by_id.get(plan.site.id)) for plan, files in sites]
        return group(sources, question), f"A group of {len(sites)}"
    check_outputs([plot], [given["site_path"], given["corrections"], given.get("bills"), *given["files"]])
    plan = read_site(given["site_path"])
    source = partial(_source, plan, given["files"], skip_rejected, given["corrections"])
    if name == "bills":
        from dgmon.analysis.research.reconciling import reconcile

        bills = read_bills_file(given["bills"], plan)
        return reconcile(source(), bills, question), plan.site.name
    module = _OF_A_SITE[name][0]
    analyse: Callable[[HourSource, Any], Any] = getattr(import_module(f"dgmon.analysis.research.{module}"), module)
    return analyse(source(), question), plan.site.name


def _source(plan: "Plan", files: Sequence[Path], skip_rejected: bool, corrections_path: Path | None) -> "HourSource":
    from dgmon.analysis.research.local import local_source

    return local_source(read_local(plan, files, skip_rejected, corrections_path=corrections_path))


def _show(answer: Any, title: str, as_json: bool, plot: Path | None) -> None:
    if plot:
        from dgmon.analysis.research import plots

        write_all({plot: plots.plot(answer, title, plot.suffix[1:].lower())})
    click.echo(as_text(answer, as_json))
