"""`dgmon load`. A command's options are the fields of its question, so they match the API's parameters."""

from collections.abc import Callable, Iterable, Sequence
from functools import partial
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, get_args, get_origin

import click

from dgmon.cli.files import (
    CORRECTIONS_HELP,
    INPUT,
    OUTPUT,
    check_outputs,
    corrections_by_site,
    read_local,
    read_site,
    site_groups,
    write_all,
)
from dgmon.core.errors import DgmonError, Fault, InvalidInputError

if TYPE_CHECKING:
    from pydantic import BaseModel

    from dgmon.analysis.research.hours import HourSource
    from dgmon.hourly.site.plan import Plan

_PLOT_FORMATS = (".png", ".svg", ".pdf")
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
        if plot and plot.suffix.lower() not in _PLOT_FORMATS:
            raise DgmonError(f"{plot}: the plot's name must end in {', '.join(_PLOT_FORMATS)}")
        asked = {key: given.pop(key) for key in model.model_fields}
        question = _question(model, {key: value for key, value in asked.items() if value is not None})
        try:
            answer, title = _answer(name, question, plot, **given)
        except InvalidInputError as error:
            from_file = str(error) != str(InvalidInputError(error.faults))
            is_option = not from_file and all(fault.field in model.model_fields for fault in error.faults)
            raise (_as_options(error.faults) if is_option else error) from None
        _show(answer, title, as_json, plot)

    as_json = click.Option(["--json", "as_json"], is_flag=True, help="Print the API's answer, with every series.")
    return click.Command(name, callback=run, params=[*_inputs(name), *_options(model), as_json], help=model.__doc__)


def _inputs(name: str) -> list[click.Parameter]:
    if name == "sample-size":
        return []
    shared: list[click.Parameter] = [
        click.Option(["--plot"], type=OUTPUT, help="Draw the charts into this .png, .svg or .pdf file."),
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


def _options(model: "type[BaseModel]") -> Iterable[click.Option]:
    for name, field in model.model_fields.items():
        names, text = [_flag(name)], field.description or f"Instead of the site file's {name}."
        if field.annotation is bool:
            yield click.Option(names, is_flag=True, default=None, help=text)
            continue
        has_default = field.description and not field.is_required() and field.default is not None
        choices = get_args(field.annotation) if get_origin(field.annotation) is Literal else ()
        yield click.Option(
            names,
            required=field.is_required(),
            metavar=f"[{'|'.join(choices)}]" if choices else "VALUE",
            help=f"{text}  [default: {field.default}]" if has_default else text,
        )


def _flag(field: str) -> str:
    return f"--{field.replace('_', '-')}"


def _as_options(faults: Iterable[Fault]) -> InvalidInputError:
    return InvalidInputError(Fault(_flag(fault.field), fault.message) for fault in faults)


def _question(model: "type[BaseModel]", given: dict[str, Any]) -> Any:
    from pydantic import ValidationError

    from dgmon.hourly.site.loading import dotted, explain

    try:
        return model.model_validate(given)
    except ValidationError as error:
        raise _as_options(Fault(dotted(place), text) for place, text in map(explain, error.errors())) from None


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
        from dgmon.analysis.research.bills import read_bills
        from dgmon.analysis.research.reconciling import reconcile
        from dgmon.core.limits import BILLS_BYTES

        with given["bills"].open("rb") as file:
            bills = read_bills(file.read(BILLS_BYTES + 1), plan, origin=str(given["bills"]))
        return reconcile(source(), bills, question), plan.site.name
    module = _OF_A_SITE[name][0]
    analyse: Callable[[HourSource, Any], Any] = getattr(import_module(f"dgmon.analysis.research.{module}"), module)
    return analyse(source(), question), plan.site.name


def _source(plan: "Plan", files: Sequence[Path], skip_rejected: bool, corrections_path: Path | None) -> "HourSource":
    from dgmon.analysis.research.local import local_source

    return local_source(read_local(plan, files, skip_rejected, corrections_path=corrections_path).result())


def _show(answer: Any, title: str, as_json: bool, plot: Path | None) -> None:
    from dgmon.analysis.research.text import describe

    if plot:
        from dgmon.analysis.research import plots

        write_all({plot: plots.plot(answer, title, plot.suffix[1:].lower())})
    click.echo(answer.model_dump_json() if as_json else "\n".join(describe(answer)))
