"""Errors as RFC 9457 problems. This is the one place that maps them to HTTP."""

import re
from http import HTTPStatus

from dgmon.core import errors
from dgmon.core.models import Model
from dgmon.service.api.http import Response

PROBLEM = "application/problem+json"
_STATUSES = {
    errors.UnknownCallerError: 401,
    errors.ForbiddenError: 403,
    errors.NotFoundError: 404,
    errors.ConflictError: 409,
    errors.TooLargeError: 422,
}


class FieldError(Model):
    field: str
    message: str
    line: int | None = None
    """In a site file."""


class HttpProblem(Model):
    type: str = "about:blank"
    title: str
    status: int
    detail: str
    errors: list[FieldError] = []


def problem(status: int, detail: str, fields: list[FieldError] | None = None) -> Response:
    body = HttpProblem(title=HTTPStatus(status).phrase, status=status, detail=detail, errors=fields or [])
    headers = {"WWW-Authenticate": "Bearer"} if status == 401 else {}
    return Response(body.model_dump_json().encode(), PROBLEM, status, headers)


def problem_of(error: errors.DgmonError) -> Response:
    faults = error.faults if isinstance(error, errors.InvalidInputError) else []
    fields = [FieldError(field=fault.field, message=fault.message, line=fault.line) for fault in faults]
    status = next((status for kind, status in _STATUSES.items() if isinstance(error, kind)), 400)
    return problem(status, "\n".join(map(_sentence, faults)) or _plain(status, str(error)), fields)


def _plain(status: int, message: str) -> str:
    """Spell out the parameters that a refusal begins with. In a 400, what stands there is a file's name."""
    named = re.fullmatch(r"([a-z_]+(?:, [a-z_]+)*): (.*)", message, re.DOTALL) if status != 400 else None
    return _sentence(errors.Fault(named[1].replace(", ", '" and "'), named[2])) if named else message


def _sentence(fault: errors.Fault) -> str:
    """For a person. A program has the field and the message apart, under `errors`."""
    entry = re.fullmatch(r"\[(\d+)\]\.?(.*)", fault.field)  # of a body that is a list
    name = entry[2] if entry else fault.field
    places = [
        "the body" if name == "body" else name and f'"{name}"',
        f"in entry {int(entry[1]) + 1}" if entry else None,
        f"on line {fault.line}" if fault.line else None,
    ]
    place = " ".join(filter(None, places))
    if name and fault.message == "this is required":
        return f"A value is required for {place}."
    message = re.sub(r"^((list|tuple|dictionary) )?should", "it should", fault.message)
    text = f"There is a problem {'with ' * bool(name)}{place}: {message}" if place else message
    return text[:1].upper() + text[1:] + "." * (not text.endswith((".", "?")))
