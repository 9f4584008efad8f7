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
    errors.ProviderError: 502,
}


class FieldError(Model):
    field: str
    message: str
    line: int | None = None
    """In a site file."""
    code: str
    """`required` for a field that is absent, and otherwise `invalid`."""


class HttpProblem(Model):
    type: str = "about:blank"
    title: str
    status: int
    detail: str
    code: str | None = None
    """A fixed word, where a program must tell refusals of one status apart, such as `version-overtaken`."""
    errors: list[FieldError] = []


def problem(status: int, detail: str, fields: list[FieldError] | None = None, code: str | None = None) -> Response:
    body = HttpProblem(title=HTTPStatus(status).phrase, status=status, detail=detail, code=code, errors=fields or [])
    headers = {"WWW-Authenticate": "Bearer"} if status == 401 else {}
    return Response(body.model_dump_json().encode(), PROBLEM, status, headers)


def problem_of(error: errors.DgmonError) -> Response:
    faults = error.faults if isinstance(error, errors.InvalidInputError) else []
    fields = [FieldError.model_validate(fault, from_attributes=True) for fault in faults]
    status = next((status for kind, status in _STATUSES.items() if isinstance(error, kind)), 400)
    if faults:
        detail = "\n".join(map(_sentence, faults))
    elif error.fields:
        detail = _sentence(errors.Fault('" and "'.join(error.fields), str(error)))
    else:
        detail = str(error)
    return problem(status, detail, fields, error.code)


def _sentence(fault: errors.Fault) -> str:
    """A fault as a person reads it. A program has its field, code and message apart, under `errors`."""
    entry = re.fullmatch(r"\[(\d+)\]\.?(.*)", fault.field)  # in a body that is a list, as in [2].end
    name = entry[2] if entry else fault.field
    places = [
        "the body" if name == "body" else name and f'"{name}"',
        f"in entry {int(entry[1]) + 1}" if entry else None,
        f"on line {fault.line}" if fault.line else None,
    ]
    place = " ".join(filter(None, places))
    if name and fault.code == "required":
        return f"A value is required for {place}."
    text = fault.clause or fault.message
    if place:
        text = f"There is a problem with {place}: {text}" if name else f"There is a problem {place}: {text}"
    full_stop = "" if text.endswith((".", "?")) else "."
    return text[:1].upper() + text[1:] + full_stop
