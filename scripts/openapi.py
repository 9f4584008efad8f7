"""The routes' declarations as an OpenAPI 3.1 document."""

import copy
import inspect
import re
from http import HTTPStatus
from typing import Any, get_args

from pydantic import TypeAdapter
from pydantic.json_schema import GenerateJsonSchema, JsonSchemaMode

from dgmon import VERSION
from dgmon.hourly.site.model import SITE_ID_PATTERN
from dgmon.service.api.delivery import WHOLE
from dgmon.service.api.functions import MODULES, subjects_of
from dgmon.service.api.http import CSV, JSON, Response
from dgmon.service.api.parameters import Link
from dgmon.service.api.problems import PROBLEM, HttpProblem
from dgmon.service.api.routing import Route
from scripts import examples

_EXAMPLES = examples.recorded()
_REFERENCE = "#/components/schemas/{model}"
_INTRODUCTION = """\
Hourly data from on-site generators, each value with a quality level.

- **Levels.** 3 passes all checks; 2 is contradicted by another channel; 1 is out of range, frozen or too incomplete;
  0 is no data. `flags` says why.
- **Access.** Send `Authorization: Bearer TOKEN`. The *admin* may do everything. Any other token, and a person's
  session, has roles at some sites. *upload* sends files. *edit* also has settings, corrections and the log. *read* sees
  all that edit does, and changes nothing. *manager* also registers, promotes, grants, closes and voids. *Anyone* may
  read a production site that is not private. A hidden site answers like one that does not exist.
- **Time.** `start` and `end` are ISO dates or times, in the site's standard time unless they carry an offset. An hour
  or interval is included when its start lies in `[start, end)`.
- **Pages.** Follow `next` until it is null. CSV is paged by the header `Link: <URL>; rel="next"`, unless `whole=true`
  asks for all of it or an error.
- **Changes.** A write can be read back as soon as it returns. Recalculation follows, and `recalculating` is true
  meanwhile.
- **Errors** are RFC 9457 problems, whose `errors` name the fields at fault. An unknown parameter is an error.
- **Browsers.** Any origin may call. Answers are compressed on request, and those with an `ETag` honour `If-None-Match`.

Answers may gain fields. Nothing that is described here will be removed, or change its meaning.
"""
_WHO = {
    "anyone": "Open to anyone who may see the site.",
    "upload": "Needs the role upload, edit or manager, or the admin token.",
    "edit": "Needs the role edit or manager, or the admin token.",
    "manager": "Needs the role manager, or the admin token.",
    "admin": "Needs the admin token.",
}
_ERRORS = {
    400: "A parameter or the body is wrong.",
    401: "The token is missing, not valid, expired or revoked.",
    403: "The token does not allow this.",
    404: "It does not exist, or the caller may not see it.",
    409: "It cannot be done in the present state of the site.",
    413: "The file is too large for this route. The detail says what to do instead.",
    422: "More is asked than one answer can hold. The detail says what to do instead.",
}


class _Schemas(GenerateJsonSchema):
    def field_title_should_be_set(self, schema: Any) -> bool:
        return False

    def field_is_required(self, field: Any, total: bool) -> bool:
        """An answer always holds the fields that have a default."""
        return self.mode == "serialization" or super().field_is_required(field, total)


def document() -> dict[str, Any]:
    tagged = [
        (subject.tag, route)
        for function in MODULES
        for subject in subjects_of(function)
        for route in subject.all
        if route.options.get("documented", True)
    ]
    wanted: list[tuple[Any, JsonSchemaMode]] = [(HttpProblem, "serialization")]
    for _, route in tagged:
        wanted += [(kind, "validation") for kind in _bodies(route).values()]
        wanted += [(kind, "serialization") for kind in filter(None, [_answer(route)])]
    found, definitions = TypeAdapter.json_schemas(
        [(kind, mode, TypeAdapter(kind)) for kind, mode in dict.fromkeys(wanted)],
        ref_template=_REFERENCE,
        schema_generator=_Schemas,
    )
    paths: dict[str, Any] = {}
    for tag, route in tagged:
        paths.setdefault(route.path, {})[route.method.lower()] = {"tags": [tag], **_operation(route, found)}
    problem = {PROBLEM: {"schema": found[HttpProblem, "serialization"]}}
    return {
        "openapi": "3.1.0",
        "info": {"title": "dgmon", "version": VERSION, "description": _INTRODUCTION},
        "servers": [{"url": "http://127.0.0.1:8000", "description": "dgmon serve. On AWS, use the output ApiUrl."}],
        "tags": [{"name": tag} for tag in dict.fromkeys(tag for tag, _ in tagged)],
        "paths": paths,
        "components": {
            "securitySchemes": {
                "token": {"type": "http", "scheme": "bearer"},
                "password": {
                    "type": "http",
                    "scheme": "basic",
                    "description": "Any user name, with the token as password.",
                },
            },
            "responses": {_named(status): {"description": why, "content": problem} for status, why in _ERRORS.items()},
            "schemas": definitions["$defs"],
        },
    }


def _bodies(route: Route) -> dict[str, Any]:
    return {JSON: model} if (model := route.parameter("body")) else dict(route.options.get("takes", {}))


def _answer(route: Route) -> Any:
    returned = Link if route.options.get("links") else route.options.get("answer") or route.parameter("return")
    return None if returned is Response or Response in get_args(returned) else returned


def _operation(route: Route, schemas: dict[Any, Any]) -> dict[str, Any]:
    summary, _, details = (inspect.getdoc(route.function) or "").partition("\n\n")
    who = _WHO[route.access] if route.access != "anyone" or "site_id" in route.path else "Open to anyone."
    who += " The role read will do." * (route.access != "anyone" and "read" in route.roles)
    operation: dict[str, Any] = {
        "operationId": route.function.__name__,
        "summary": summary,
        "description": f"{details}\n\n{who}".strip(),
        "security": [{"token": []}]
        + [{"password": []}] * (route.access == "upload")
        + [{}] * (route.access == "anyone"),
        "parameters": [*_path_parameters(route), *_query_parameters(route)],
    }
    if bodies := _bodies(route):
        content = {media_type: {"schema": schemas[kind, "validation"]} for media_type, kind in bodies.items()}
        operation["requestBody"] = {"required": True, "content": content}
    left_out = [403] * (route.access == "anyone" and route.method == "GET") + [413] * (
        not route.options.get("for_loggers")
    )
    errors = (status for status in _ERRORS if status not in left_out)
    problems = {str(status): {"$ref": f"#/components/responses/{_named(status)}"} for status in errors}
    return _with_example(operation | {"responses": _successes(route, schemas) | problems})


def _with_example(operation: dict[str, Any]) -> dict[str, Any]:
    if not (example := _EXAMPLES.get(operation["operationId"])):
        return operation
    if "body" in example:
        operation["requestBody"]["content"][JSON]["example"] = example["body"]
    if "answer" in example:
        answer = operation["responses"][str(example["status"])]
        answer["content"] = copy.deepcopy(answer["content"])  # statuses share it
        answer["content"][example["media_type"]]["example"] = example["answer"]
    return operation | {"x-codeSamples": [{"lang": "Shell", "source": example["curl"]}]}


def _path_parameters(route: Route) -> list[dict[str, Any]]:
    narrowed = {name: {"enum": list(values)} for name, values in route.options.get("choices", {}).items()}
    narrowed |= {"site_id": {"pattern": SITE_ID_PATTERN}, "month": {"pattern": r"^\d{4}-\d\d$"}}  # type: ignore[dict-item]
    return [
        {"name": name, "in": "path", "required": True, "schema": {"type": "string", **narrowed.get(name, {})}}
        for name in re.findall(r"{(\w+)}", route.path)
    ]


def _query_parameters(route: Route) -> list[dict[str, Any]]:
    if not (model := route.parameter("query")):
        return []
    whole = model.model_json_schema(schema_generator=_Schemas)
    parameters = []
    for name, schema in whole["properties"].items():
        # A query has no null: such a parameter is left out.
        kinds = [kind for kind in schema.pop("anyOf", []) if kind != {"type": "null"}]
        schema |= kinds[0] if len(kinds) == 1 else {"anyOf": kinds} if kinds else {}
        said = {"description": schema.pop("description")} if "description" in schema else {}
        said |= {"required": True} if name in whole.get("required", []) else {}
        kept = {key: value for key, value in schema.items() if value not in (None, [])}
        parameters.append({"name": name, "in": "query", **said, "schema": kept})
    if CSV in route.options.get("gives", ()):
        about = "With format=csv: all pages in one answer, or else 422."
        parameters.append({"name": WHOLE, "in": "query", "description": about, "schema": {"type": "boolean"}})
    return parameters


def _successes(route: Route, schemas: dict[Any, Any]) -> dict[str, Any]:
    options, answer = route.options, _answer(route)
    content = {options.get("media_type", JSON): {"schema": schemas[answer, "serialization"]}} if answer else {}
    kinds = {
        media_type: "object" if media_type.endswith("yaml") else "string" for media_type in options.get("gives", ())
    }
    content |= {media_type: {"schema": {"type": kind}} for media_type, kind in kinds.items()}
    if answer and CSV in content:
        # With `type: string`, a generated client types the parsed answer as "the model or a string", and so cannot read
        # its fields. A schema that no JSON value fits leaves the model alone.
        content[CSV] = {"schema": {"description": "With format=csv. It is text, and no JSON value.", "enum": []}}
    statuses = (200, 201) if options.get("creates") else (options.get("status", 200 if content else 204),)
    found: dict[str, Any] = {
        str(status): {"description": HTTPStatus(status).phrase, **({"content": content} if content else {})}
        for status in statuses
    }
    if options.get("links"):
        location = {"Location": {"schema": {"type": "string"}}}
        found["302"] = {"description": "To a presigned link.", "headers": location, "content": content}
    if options.get("cached"):
        about = "Absent while the site is being recalculated." if "site_id" in route.path else "For If-None-Match."
        found["200"]["headers"] = {"ETag": {"description": about, "schema": {"type": "string"}}}
        found["304"] = {"description": "Unchanged since the ETag in If-None-Match."}
    return found


def _named(status: int) -> str:
    # Not HTTPStatus's phrase, which differs between versions of Python.
    return f"Problem{status}"
