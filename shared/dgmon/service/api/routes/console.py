"""The console's static files."""

import hashlib
from functools import cache
from importlib import resources
from urllib.parse import urlsplit

from dgmon.core.errors import NotFoundError, quoted
from dgmon.service.api.http import Request, Response
from dgmon.service.api.routing import Routes

routes = Routes("Console")
_MEDIA_TYPES = {"html": "text/html", "js": "text/javascript", "css": "text/css", "svg": "image/svg+xml"}
_POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self' {inbox}; "
    "base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'"
)


@routes("GET /", "anyone", documented=False)
def get_page(request: Request) -> Response:
    return _file(request, "index.html")


@routes("GET /console/{name}", "anyone", documented=False)
def get_file(request: Request) -> Response:
    return _file(request, request.path["name"])


@cache
def _files() -> dict[str, bytes]:
    return {file.name: file.read_bytes() for file in (resources.files("dgmon.service") / "console").iterdir()}


def _file(request: Request, name: str) -> Response:
    if (content := _files().get(name)) is None:
        raise NotFoundError(f"the console has no file {quoted(name)}")
    headers = {"ETag": f'"{hashlib.sha256(content).hexdigest()[:16]}"', "Cache-Control": "no-cache"}
    if name.endswith(".html"):  # files go straight from the browser to the inbox
        inbox = "{0.scheme}://{0.netloc}".format(urlsplit(request.cloud.inbox.form("forms/", 0)[0]))
        headers |= {"Content-Security-Policy": _POLICY.format(inbox=inbox), "Referrer-Policy": "no-referrer"}
    if headers["ETag"] in request.headers.get("if-none-match", ""):
        return Response(status=304, headers=headers)
    return Response(content, f"{_MEDIA_TYPES.get(name.rpartition('.')[2], 'text/plain')}; charset=utf-8", 200, headers)
