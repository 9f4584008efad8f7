"""Commands whose options are the fields of a question, so that they match the API's parameters."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, TypeVar, get_args, get_origin

import click

from dgmon.cli.files import OUTPUT
from dgmon.core.errors import DgmonError, Fault, InvalidInputError

if TYPE_CHECKING:
    from pydantic import BaseModel

_Question = TypeVar("_Question", bound="BaseModel")

_PLOT_FORMATS = (".png", ".svg", ".pdf")
PLOT = click.Option(["--plot"], type=OUTPUT, help="Draw the charts into this .png, .svg or .pdf file.")
JSON = click.Option(["--json", "as_json"], is_flag=True, help="Print the API's answer, with every series.")


def check_plot(plot: Path | None) -> None:
    """Fail before the work is done if the plot cannot be drawn in this format."""
    if plot and plot.suffix.lower() not in _PLOT_FORMATS:
        raise DgmonError(f"{plot}: the plot's name must end in {', '.join(_PLOT_FORMATS)}")


def options_of(model: "type[BaseModel]") -> Iterable[click.Option]:
    """Give an option for each of a question's fields."""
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


def question_from(model: type[_Question], given: dict[str, Any]) -> _Question:
    """Take the question's fields out of a command's arguments, and check them."""
    from pydantic import ValidationError

    from dgmon.hourly.site.loading import dotted, explain

    asked = {key: value for key in model.model_fields if (value := given.pop(key)) is not None}
    try:
        return model.model_validate(asked)
    except ValidationError as error:
        raise _as_options(Fault(dotted(place), text) for place, text in map(explain, error.errors())) from None


@contextmanager
def naming_options(model: "type[BaseModel]") -> Iterator[None]:
    """Spell a fault in one of the question's fields as its option."""
    try:
        yield
    except InvalidInputError as error:
        from_file = str(error) != str(InvalidInputError(error.faults))
        is_option = not from_file and all(fault.field in model.model_fields for fault in error.faults)
        raise (_as_options(error.faults) if is_option else error) from None


def as_text(answer: "BaseModel", as_json: bool) -> str:
    """Give an answer as the API does, or as figures and tables."""
    from dgmon.analysis.research.text import describe

    return answer.model_dump_json() if as_json else "\n".join(describe(answer))
