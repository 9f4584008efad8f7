"""From API Gateway's event to a route and back: who calls, whether they may, and the headers of every answer."""

import base64
import gzip
import re
from collections.abc import Iterable
from typing import Any
from urllib.parse import parse_qsl, unquote

from aws_lambda_powertools.event_handler import APIGatewayHttpResolver, Response
from aws_lambda_powertools.utilities.typing import LambdaContext

from dgmon import VERSION
from dgmon.core.errors import DgmonError, ForbiddenError, NotFoundError, UnknownCallerError, nearest, quoted
from dgmon.service.api.calls import JSON, Call, Reply
from dgmon.service.api.parameters import NoQuery, checked, checked_query
from dgmon.service.api.problems import problem, problem_of
from dgmon.service.api.routing import Route
from dgmon.service.aws.cloud import Cloud
from dgmon.service.aws.telemetry import count, logger
from dgmon.service.store import tokens
from dgmon.service.store.tokens import Caller

_RANKS = ("anyone", "upload", "edit", "admin")
_COMPRESSED_FROM_BYTES = 1_024
# Any origin may call: the only credential is a token, which a browser never adds by itself.
_ALWAYS = {
    "Access-Control-Allow-Origin": "*",
    "Access-Control-Expose-Headers": "ETag, Link, Location",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-store",
    "Vary": "Accept-Encoding, Authorization",
}
_PREFLIGHT = {
    "Access-Control-Allow-Methods": "GET, PUT, POST, DELETE",
    "Access-Control-Allow-Headers": "Authorization, Content-Type, If-Match, If-None-Match",
    "Access-Control-Max-Age": "7200",
}


class Api:
    def __init__(self, routes: Iterable[Route]) -> None:
        self._routes = list(routes)
        self._app = APIGatewayHttpResolver()
        # Powertools would compile a pattern for each route at every cold start, and answer 404 to a wrong method.
        self._app.route(".*", ["GET", "HEAD", "PUT", "POST", "DELETE"])(lambda: self._finish(self._reply()))
        self._app.not_found(lambda _: self._finish(self._reply()))

    def resolve(self, cloud: Cloud, event: dict[str, Any], context: LambdaContext) -> dict[str, Any]:
        self._app.context["cloud"] = cloud
        return self._app.resolve(event, context)

    def _reply(self) -> Reply:
        method, path = self._app.current_event.http_method, self._app.current_event.path
        if method == "OPTIONS":
            return Reply(status=204, headers=dict(_PREFLIGHT))
        fitting = {route.method: (route, found) for route in self._routes if (found := route.match(path)) is not None}
        if not fitting:
            return problem(404, f"no route {quoted(path)}.{nearest(path, (one.path for one in self._routes), 0.7)}")
        if not (chosen := fitting.get("GET" if method == "HEAD" else method)):
            reply = problem(405, f"this path takes {', '.join(sorted(fitting))}")
            reply.headers["Allow"] = ", ".join(sorted(fitting))
            return reply
        route, parameters = chosen
        try:
            return _answer(route, self._call(parameters))
        except DgmonError as error:
            return problem_of(error)
        except Exception:  # noqa: BLE001 (logged, and answered as a problem)
            logger.exception("a request failed", route=f"{route.method} {route.path}")
            count("RequestsFailed")
            request_id = self._app.lambda_context.aws_request_id
            return problem(500, f"The fault is dgmon's, and it is safe to try again. Request {request_id}.")

    def _call(self, path: dict[str, str]) -> Call:
        event, cloud = self._app.current_event, self._app.context["cloud"]
        headers = {name.lower(): value for name, value in event.headers.items()}
        origin = f"{headers.get('x-forwarded-proto', 'https')}://{event['requestContext']['domainName']}"
        body = event.body or ""
        return Call(
            cloud,
            _caller(cloud, headers.get("authorization")),
            (cloud.settings.get("PUBLIC_URL") or origin) + event.path,
            parse_qsl(event["rawQueryString"], keep_blank_values=True),
            {name: unquote(value) for name, value in path.items()},
            headers,
            base64.b64decode(body) if event.is_base64_encoded else body.encode(errors="replace"),
            self._app.lambda_context.get_remaining_time_in_millis,
        )

    def _finish(self, reply: Reply) -> Response[Any]:
        event, headers, body = self._app.current_event, _ALWAYS | reply.headers, reply.body
        accepts_gzip = re.search(r"\bgzip\b(?!\s*;\s*q=0(\.0*)?\s*(,|$))", event.headers.get("accept-encoding", ""))
        if accepts_gzip and len(body) >= _COMPRESSED_FROM_BYTES:
            body, headers["Content-Encoding"] = gzip.compress(body, compresslevel=5), "gzip"
        return Response(reply.status, reply.content_type, b"" if event.http_method == "HEAD" else body, headers)


def _caller(cloud: Cloud, authorization: str | None) -> Caller:
    if not authorization:
        return Caller()
    scheme, _, token = authorization.strip().partition(" ")
    if scheme.lower() != "bearer":
        raise UnknownCallerError('the Authorization header must read "Bearer TOKEN"')
    return tokens.identify(cloud, token.strip())


def _authorise(route: Route, call: Call) -> None:
    """From the token alone, so that a refusal cannot tell whether a hidden site exists."""
    role = call.caller.role_at(call.site_id) if "site_id" in call.path else call.caller.role
    if _RANKS.index(role) < _RANKS.index(route.access):
        needed = "the admin token" if route.access == "admin" else f"an {route.access} token of the site"
        if call.caller.role == "anyone":
            raise UnknownCallerError(f"this needs {needed}, in the header Authorization: Bearer TOKEN")
        raise ForbiddenError(f"this needs {needed}")


def _answer(route: Route, call: Call) -> Reply:
    _authorise(route, call)
    for name, choices in route.options.get("choices", {}).items():
        if call.path[name] not in choices:
            raise NotFoundError(f"no {name} {quoted(call.path[name])}. Use {', '.join(choices)}.")
    site = call.site if "site_id" in call.path and not route.options.get("creates") else None
    arguments = {}
    if model := route.parameter("query"):
        arguments["query"] = checked_query(model, call.query)
    elif route.options.get("documented", True):
        checked_query(NoQuery, call.query)
    if model := route.parameter("body"):
        arguments["body"] = checked(model, call.json())
    caching = {}
    # While a site is being recalculated, its answers change with every write, and its version only now and then.
    if site and route.options.get("cached") and not site.is_recalculating:
        caching["ETag"] = f'W/"{VERSION}-{site.version}-{call.caller.role_at(site.id)}"'
        caching["Cache-Control"] = "public, max-age=60" if call.caller.role == "anyone" else "private, no-cache"
        if caching["ETag"][2:] in call.headers.get("if-none-match", ""):
            return Reply(status=304, headers=caching)
    reply = _as_reply(route.function(call, **arguments), route)
    reply.headers |= caching
    return reply


def _as_reply(answer: Any, route: Route) -> Reply:
    if answer is None:
        return Reply(status=route.options.get("status", 204))
    if isinstance(answer, Reply):
        return answer
    # pydantic writes NaN as null.
    return Reply(answer.model_dump_json(by_alias=True).encode(), JSON, route.options.get("status", 200))
