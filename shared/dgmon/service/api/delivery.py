"""What plain tools need of an answer: all pages of a CSV at once, a range of bytes, and an ETag."""

import hashlib
import re
from collections.abc import Callable
from dataclasses import replace
from urllib.parse import parse_qsl, urlsplit

from dgmon.core.errors import TooLargeError
from dgmon.service.api.http import Request, Response
from dgmon.service.api.paging import PAGE_BYTES
from dgmon.service.api.parameters import invalid
from dgmon.service.api.problems import problem

WHOLE = "whole"
"""A parameter of every route that gives CSV."""
_RESERVE_MS = 10_000


def whole_if_asked(request: Request, answer: Callable[[Request], Response]) -> Response:
    """Join all pages of a CSV or fail, for a reader that would take the first page for the whole."""
    asked = {value.lower() for name, value in request.query if name == WHOLE and value}
    request = replace(request, query=[pair for pair in request.query if pair[0] != WHOLE])
    if asked <= {"false", "0"}:
        return answer(request)
    if not asked <= {"true", "1"}:
        raise invalid(WHOLE, "it is true or false")
    if ("format", "csv") not in request.query:
        raise invalid(WHOLE, "it goes with format=csv. In JSON, follow next.")
    first = page = answer(replace(request, headers={}))  # the first page's ETag says nothing of the others
    parts = [first.body]
    while link := re.match(r"<([^>]*)>", page.headers.get("Link", "")):
        if request.time_left_ms() < _RESERVE_MS:
            raise _too_large()
        page = answer(replace(request, query=parse_qsl(urlsplit(link[1]).query), headers={}))
        parts.append(page.body.partition(b"\n")[2])
        if sum(map(len, parts)) > PAGE_BYTES:
            raise _too_large()
    return tagged(Response(b"".join(parts), first.content_type), request)


def _too_large() -> TooLargeError:
    return TooLargeError(
        "one answer cannot hold all of this. Ask for less, or follow the pages. "
        "A site's whole history is at /v1/sites/ID/download.",
        fields=[WHOLE],
    )


def tagged(response: Response, request: Request) -> Response:
    """Add an ETag made from the answer itself, which so tells nothing of what the caller may not see."""
    digest = hashlib.sha256(response.body + response.headers.get("Link", "").encode()).hexdigest()[:24]
    audience = "public" if request.caller.role == "anyone" else "private"
    caching = {"ETag": f'W/"{digest}"', "Cache-Control": f"{audience}, no-cache"}
    if f'"{digest}"' in request.headers.get("if-none-match", ""):
        return Response(status=304, headers=caching)
    return replace(response, headers=response.headers | caching)


def ranged(response: Response, asked: str) -> Response:
    """Cut an answer to one range of bytes. Any other `Range` header is passed over, as RFC 9110 allows."""
    found, size = re.fullmatch(r"bytes=(\d{0,15})-(\d{0,15})", asked.strip(), re.ASCII), len(response.body)
    if response.status != 200 or not found or not any(found.groups()):
        return response
    start = int(found[1]) if found[1] else max(size - int(found[2]), 0)
    end = min(int(found[2]) + 1, size) if all(found.groups()) else size
    if start >= end:
        return replace(problem(416, f"the answer has {size:,} bytes"), headers={"Content-Range": f"bytes */{size}"})
    headers = response.headers | {"Content-Range": f"bytes {start}-{end - 1}/{size}"}
    return replace(response, status=206, body=response.body[start:end], headers=headers)
