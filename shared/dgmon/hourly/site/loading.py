"""A site file's bytes to a checked plan, or to errors that give each fault's line, key and nearest valid name."""

import re
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from dgmon.core import limits
from dgmon.core.errors import DgmonError, Fault, InvalidInputError, nearest, printable, quoted
from dgmon.core.text import to_utf8
from dgmon.hourly.site import advice
from dgmon.hourly.site.fields import Place, PlanError
from dgmon.hourly.site.model import SITE_ID_PATTERN, Site
from dgmon.hourly.site.plan import Plan

_FAULTS_SHOWN = 20
_FORMS = {
    "airport": "a station's id, such as ITH or EGLL",
    "read_at": "a time of day, such as 06:30",
    "before": "an upload's id",
}
_Built = TypeVar("_Built")


def site_bytes(path: Path) -> bytes:
    """Read a site file, up to just past its limit."""
    try:
        with path.open("rb") as file:
            return file.read(limits.SITE_FILE_BYTES + 1)
    except OSError as error:
        raise DgmonError(f"{path}: cannot be opened: {error.strerror}") from None


def decode(content: bytes, origin: str = "") -> str:
    if len(content) > limits.SITE_FILE_BYTES:
        message = f"the file may have {limits.SITE_FILE_BYTES // 1024} KB at most"
        raise InvalidInputError([Fault("", message)], origin)
    return to_utf8(content)[0].decode()


def load_site(content: bytes, origin: str = "", checked: Callable[[Plan], Plan] = lambda plan: plan) -> Plan:
    shape = "a site file is a mapping with the keys id, name, timezone, sources and channels"
    return load_document(content, lambda data: checked(Plan(Site.model_validate(data))), shape, origin, Site)


def load_document(
    content: bytes,
    build: Callable[[dict[str, Any]], _Built],
    shape: str,
    origin: str = "",
    model: type[BaseModel] | None = None,
) -> _Built:
    """Give what `build` makes of a YAML or JSON mapping. A key that is misplaced is looked for in `model`."""
    from dgmon.hourly.site import document  # brings PyYAML, which a search does not need

    parsed = document.parse(decode(content, origin), origin)
    if not isinstance(parsed.data, dict):
        raise InvalidInputError([Fault("", shape)], origin)
    try:
        return build(parsed.data)
    except ValidationError as error:
        faults = [_fault_in(model, details, parsed.line) for details in error.errors()[:_FAULTS_SHOWN]]
    except PlanError as error:
        faults = [Fault(dotted(error.place), str(error), parsed.line(error.place))]
    raise InvalidInputError(faults, origin)


def _fault_in(model: type[BaseModel] | None, details: ErrorDetails, line_of: Callable[[Place], int | None]) -> Fault:
    fault = fault_of(details, line=line_of(explain(details)[0]))
    key = details.get("ctx", {}).get("unknown")
    return replace(fault, message=fault.message + advice.on_misplaced(key, model)) if key and model else fault


def fault_of(details: ErrorDetails, under: Place = (), line: int | None = None) -> Fault:
    """One of pydantic's errors as a fault with its code. `under` is the place of what was validated."""
    place, message = explain(details)
    # pydantic words a broken constraint as "should be ..." or "list should have ...".
    clause, has_no_subject = re.subn(r"^((list|tuple|dictionary) )?should", "it should", message)
    code = "required" if details["type"] == "missing" else "invalid"
    return Fault(dotted((*under, *place)), message, line, code, clause if has_no_subject else None)


def site_schema() -> dict[str, Any]:
    """The JSON Schema that editors use."""
    return {"$schema": "https://json-schema.org/draft/2020-12/schema", **Site.model_json_schema()}


def dotted(place: Place) -> str:
    steps = (f"[{step}]" if isinstance(step, int) else f".{printable(step[:80])}" for step in place)
    return "".join(steps).removeprefix(".")


def explain(details: ErrorDetails) -> tuple[Place, str]:
    """One of pydantic's errors, in the user's terms."""
    context, given = details.get("ctx", {}), details.get("input")
    place = (*(step for step in details["loc"] if step != "[key]"), *context.get("place", ()))
    shown = f", not {quoted(given)}" if isinstance(given, str | int | float) else ""
    match details["type"]:
        case "site":
            return place, context["message"]
        case "missing":
            return place, "this is required"
        case "string_type" if given is None:
            return place, "this needs a value"
        case "literal_error":
            choices = re.findall(r"'([^']*)'", context["expected"])
            listed = context["expected"].replace("'", '"' if choices[:1] == ["."] else "")
            return place, f"{quoted(given)} is not a choice.{nearest(given, choices)} Use {listed}."
        case "string_pattern_mismatch" if context["pattern"] == SITE_ID_PATTERN:
            return place, f"{quoted(given)} cannot be an id: use up to 63 lower-case letters, digits and hyphens"
        case "string_pattern_mismatch" | "string_too_short" if not str(given).strip():
            return place, "it must not be blank"
        case "string_pattern_mismatch":
            return place, f"{quoted(given)} is not {_FORMS.get(str(place[-1]) if place else '', 'of the right form')}"
        case "model_type" | "dict_type":
            return place, "expected keys with values" + (", not a list" if isinstance(given, list) else shown)
        case "list_type" | "tuple_type":
            return place, "expected a list: in square brackets, or with a dash before each entry" + shown
        case "float_parsing" | "float_type":
            return place, "expected a number with no unit" + shown
        case "int_parsing" | "int_type" | "int_from_float":
            return place, "expected a whole number with no unit" + shown
    message = re.sub(r"^(Input|String|Value) should", "should", details["msg"]).replace(" after validation", "")
    return place, message[:1].lower() + message[1:] + shown
