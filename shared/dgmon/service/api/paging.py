"""Cuts a list into pages, by their size as well as their length, so that Lambda can always return one."""

from collections.abc import Callable, Iterable, Sequence
from typing import TypeVar

from pydantic import Field
from pydantic_core import to_json

from dgmon.hourly.site.fields import Section
from dgmon.service.api.http import Request

PAGE_BYTES = 4_000_000  # base64 makes it 5.4 MB, and Lambda returns 6 at most

_Found = TypeVar("_Found")
_Entry = TypeVar("_Entry")


class Paged(Section):
    """For a list that is cut by its size alone."""

    offset: int = Field(default=0, ge=0)


def first_page(entries: Iterable[_Entry], limit: int | None = None) -> tuple[list[_Entry], bool]:
    """The entries that fit a page, one at least, and whether any are left. It takes one more than it keeps."""
    page: list[_Entry] = []
    size_bytes = 0
    for entry in entries:
        size_bytes += len(to_json(entry)) + 1
        if len(page) == limit or (page and size_bytes > PAGE_BYTES):
            return page, True
        page.append(entry)
    return page, False


def page_at(
    request: Request, found: Sequence[_Found], offset: int, limit: int | None, describe: Callable[[_Found], _Entry]
) -> tuple[list[_Entry], str | None]:
    """For a route with an `offset`: its page, and the address of the next."""
    page, has_more = first_page(map(describe, found[offset:]), limit)
    return page, request.url_with(offset=offset + len(page)) if has_more else None
