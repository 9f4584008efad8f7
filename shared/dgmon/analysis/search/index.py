"""Every site's listing, with a column for each thing that a search tests or sorts by.

A search of a large fleet reads a few columns, and builds only the listings on its page. A column is brought up to date
when it is used, and only for the sites that have changed.
"""

import hashlib
import io
import re
import unicodedata
from types import SimpleNamespace
from typing import Any, Literal, Self, get_args
from zipfile import ZIP_DEFLATED, ZipFile

from pydantic_core import from_json, to_json

from dgmon.analysis.search.descriptors import (
    FACETS,
    OTHER_NAMES,
    SORTS,
    STATE_NAMES,
    Getter,
    state_code,
)
from dgmon.analysis.search.listings import Derived, Listing
from dgmon.core.versions import VERSION

Part = Literal["about", "derived"]
"""Of a listing: what the site file settles, and what the data does. They have different writers."""


def words_of(text: str) -> list[str]:
    """In lower case, and without accents."""
    plain = text.casefold()
    if not plain.isascii():
        plain = "".join(char for char in unicodedata.normalize("NFKD", plain) if not unicodedata.combining(char))
    return re.findall(r"[^\W_]+", plain)


def _words(listing: Listing) -> str:
    """With a space on both sides of each, so that a word's start and end can be found as text."""
    about = listing.about
    texts = [listing.id, listing.name, about.description or "", STATE_NAMES.get(state_code(about.state or ""), "")]
    texts += [value for facet in FACETS.values() for value in facet.values(listing) if isinstance(value, str)]
    words = words_of(" ".join([*texts, *(synonym for text in texts for synonym in OTHER_NAMES.get(text, ()))]))
    return f" {' '.join(dict.fromkeys(words))} "


def _tags(listing: Listing) -> list[str]:
    """The site's facets, each value once, such as `state:NY`."""
    tags: dict[str, str] = {}
    for name, facet in FACETS.items():
        for value in facet.values(listing):
            if value not in (None, ""):
                tag = f"{name}:{str(value).lower() if isinstance(value, bool) else value}"
                tags.setdefault(tag.casefold(), tag)
    return list(tags.values())


_COLUMNS: dict[str, Getter] = {
    **SORTS,
    "is_public": lambda listing: listing.is_public,
    "title": lambda listing: listing.name,
    "last_hour": lambda listing: listing.derived.last_hour,
    "dated_units": lambda listing: len(listing.derived.dated_units),
    "programme": lambda listing: listing.about.programme,
    "synthetic": lambda listing: listing.synthetic,
    "units": lambda listing: listing.units,
    "tags": _tags,
    "words": _words,
}
#: These read only a listing's `derived`. An upload changes no other column but `updated_at`.
_OF_DATA = {*(_COLUMNS.keys() & Derived.model_fields), "first_day", "last_day", "last_good_day"}
#: Only a release with the same layout can use a packed index.
LAYOUT = hashlib.sha256(repr((VERSION, [*_COLUMNS], [*FACETS])).encode()).hexdigest()[:16]


class Index:
    def __init__(self) -> None:
        self._parts: dict[str, dict[str, str]] = {part: {} for part in get_args(Part)}
        self._listings: dict[str, Listing] = {}
        self._columns: dict[str, dict[str, Any]] = {}
        self._outdated: dict[str, set[str]] = {name: set() for name in _COLUMNS}
        self._packed: tuple[ZipFile, list[str]] | None = None

    @property
    def ids(self) -> list[str]:
        """In order."""
        return sorted(self._parts["about"])

    def put(self, site_id: str, part: Part, value: dict[str, Any]) -> None:
        """Changes can come twice and in any order: a part stays unless `value` is newer."""
        if (held := self._parts[part].get(site_id)) and _version(from_json(held)) >= _version(value):
            return
        self._parts[part][site_id] = to_json(value).decode()
        self._listings.pop(site_id, None)
        if site_id in self._parts["about"]:
            for name in _COLUMNS if part == "about" else (*_OF_DATA, "updated_at"):
                self._outdated[name].add(site_id)

    def listing(self, site_id: str) -> Listing:
        if site_id not in self._listings:
            about, derived = (
                from_json(self._parts["about"][site_id]),
                from_json(self._parts["derived"].get(site_id, "{}")),
            )
            updated_at = max(filter(None, [about.get("updated_at"), derived.get("updated_at")]), default=None)
            self._listings[site_id] = Listing.model_validate(about | {"derived": derived, "updated_at": updated_at})
        return self._listings[site_id]

    def column(self, name: str) -> dict[str, Any]:
        """By the site's id."""
        if name not in self._columns:
            self._columns[name] = self._unpack(name)
        column, get, read = self._columns[name], _COLUMNS[name], self._derived if name in _OF_DATA else self.listing
        column.update((site_id, get(read(site_id))) for site_id in self._outdated[name])
        self._outdated[name].clear()
        return column

    def values(self, site_id: str, facet: str) -> list[str]:
        return [tag.partition(":")[2] for tag in self.column("tags")[site_id] if tag.startswith(f"{facet}:")]

    def packed(self) -> bytes:
        """A ZIP file with a member for each column, so that a reader unpacks only those that it needs."""
        ids = self.ids
        with ZipFile(content := io.BytesIO(), "w", ZIP_DEFLATED) as archive:
            for name in _COLUMNS:
                archive.writestr(name, to_json(list(map(self.column(name).get, ids))))
            for part, texts in self._parts.items():  # JSON has no line break of its own
                archive.writestr(part, "\n".join(texts.get(site_id, "{}") for site_id in ids))
        return content.getvalue()

    @classmethod
    def unpacked(cls, content: bytes) -> Self:
        index, archive = cls(), ZipFile(io.BytesIO(content))
        index._packed = archive, (ids := from_json(archive.read("id")))
        for part, texts in index._parts.items():
            texts.update(zip(ids, archive.read(part).decode().split("\n"), strict=False))
        return index

    def _derived(self, site_id: str) -> Any:
        """Stands in for the listing, which takes several times as long to build."""
        if listing := self._listings.get(site_id):
            return listing
        return SimpleNamespace(derived=Derived.model_validate_json(self._parts["derived"].get(site_id, "{}")))

    def _unpack(self, name: str) -> dict[str, Any]:
        if not self._packed:
            return {}
        archive, ids = self._packed
        return dict(zip(ids, from_json(archive.read(name)), strict=True))


def _version(part: dict[str, Any]) -> tuple[int, str]:
    """Descriptions are in the order of the site's journal, whenever they were written."""
    return part.get("event_number", 0), part.get("updated_at") or ""
