"""The API's description, for programs and for people."""

import re
from functools import cache
from pathlib import Path

from dgmon.service.api.delivery import tagged
from dgmon.service.api.http import YAML, Request, Response
from dgmon.service.api.routing import Routes

routes = Routes("Reference")
_POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src 'self'; base-uri 'none'; frame-ancestors 'none'"
_SERVER = re.compile(r"(?m)^servers:\n(?:[- ] .*\n)+")


@routes("GET /openapi.yaml", "anyone", documented=False)
def get_description(request: Request) -> Response:
    url = request.url.removesuffix("/openapi.yaml")
    text = _SERVER.sub(lambda _: f"servers:\n- url: {url}\n", _description(), 1)
    return tagged(Response(text.encode(), f"{YAML}; charset=utf-8"), request)


@routes("GET /docs", "anyone", documented=False)
def get_reference(request: Request) -> Response:
    return tagged(Response(_page(), "text/html; charset=utf-8", 200, {"Content-Security-Policy": _POLICY}), request)


@cache
def _description() -> str:
    """A wheel and a layer have it beside the routes, and a checkout at its root."""
    here = Path(__file__)
    path = packed if (packed := here.with_name("openapi.yaml")).exists() else here.parents[5] / "openapi.yaml"
    return path.read_text(encoding="utf-8")


@cache
def _page() -> bytes:
    import yaml

    from dgmon.service.api.reference_page import page

    return page(yaml.load(_description(), getattr(yaml, "CSafeLoader", yaml.SafeLoader))).encode()
