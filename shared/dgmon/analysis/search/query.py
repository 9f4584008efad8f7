"""A search over listings: free text, facets and ranges."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any

from pydantic import Field, create_model

from dgmon.analysis.search.descriptors import DATES, FACETS, NUMBERS, OTHER_NAMES, SORTS, STATE_NAMES, state_code
from dgmon.analysis.search.listings import Listing
from dgmon.core.time_parsing import TimeText, instant_ms
from dgmon.core.timezones import utc_text, zone_named
from dgmon.hourly.site.fields import Date, Section

_FACET_VALUES_SHOWN = 100

if TYPE_CHECKING:

    class Criteria(Section):
        q: str | None = None
        updated_since: str | None = None

else:
    Criteria = create_model(
        "Criteria",
        __base__=Section,
        q=(str | None, Field(None, max_length=200, description="Words, each of which must begin a word of the site.")),
        updated_since=(
            TimeText | None,
            Field(None, description="Changed after this time, in UTC unless it has an offset."),
        ),
        **{
            name: (list[str], Field([], max_length=100, description="Any of these, in any letter case."))
            for name in FACETS
        },
        **{
            f"{end}_{name}": (kind | None, Field(None, description="Inclusive. A site without the value is left out."))
            for names, kind in ((NUMBERS, float), (DATES, Date))
            for name in names
            for end in ("min", "max")
        },
    )


def matching(listings: Iterable[Listing], criteria: Criteria) -> list[Listing]:
    return [listing for listing, missed in _candidates(listings, criteria) if not missed]


def facet_counts(listings: Iterable[Listing], criteria: Criteria) -> dict[str, dict[str, int]]:
    """A facet's counts leave out its own filter, so they say what choosing another value would find."""
    counts: dict[str, Counter[str]] = {name: Counter() for name in FACETS}
    spellings: dict[str, str] = {}
    for listing, missed in _candidates(listings, criteria):
        for name in FACETS if not missed else missed if len(missed) == 1 else ():
            counts[name].update(
                {spellings.setdefault(f"{name}:{value.casefold()}", value) for value in _values(listing, name)}
            )
    return {
        name: dict(sorted(counter.items(), key=lambda pair: (-pair[1], pair[0]))[:_FACET_VALUES_SHOWN])
        for name, counter in counts.items()
    }


def sorted_listings(listings: Sequence[Listing], sort: str) -> list[Listing]:
    """A leading minus reverses. Ties go by id, and sites without the value come last either way."""
    get = SORTS[sort.removeprefix("-")]
    by_id = sorted(listings, key=SORTS["id"])
    known = sorted((listing for listing in by_id if get(listing) is not None), key=get, reverse=sort.startswith("-"))
    return known + [listing for listing in by_id if get(listing) is None]


def _candidates(listings: Iterable[Listing], criteria: Criteria) -> Iterable[tuple[Listing, list[str]]]:
    """Those that fit the text and the ranges, each with the facets that it misses."""
    words = _words(criteria.q or "")
    wanted = {name: _wanted(name, given) for name in FACETS if (given := getattr(criteria, name))}
    ranges = [
        (get, end, str(bound) if name in DATES else bound)
        for name, get in (NUMBERS | DATES).items()
        for end in ("min", "max")
        if (bound := getattr(criteria, f"{end}_{name}")) is not None
    ]
    since = criteria.updated_since and utc_text(instant_ms(criteria.updated_since, zone_named("UTC")))
    for listing in listings:
        if since and listing.updated_at and listing.updated_at <= since:
            continue
        if all(_within(get(listing), end, bound) for get, end, bound in ranges) and _has_words(listing, words):
            has = {name: {value.casefold() for value in _values(listing, name)} for name in wanted}
            yield listing, [name for name, values in wanted.items() if not values & has[name]]


def _within(value: Any, end: str, bound: Any) -> bool:
    return value is not None and bool(value >= bound if end == "min" else value <= bound)


def _wanted(name: str, given: list[str]) -> set[str]:
    # Commas part the choices, but a firm's name can hold one too.
    texts = {part.strip() for text in given for part in (text, *text.split(","))}
    spelled = (state_code(text) if name == "state" else FACETS[name].codes.get(text.upper(), text) for text in texts)
    folded = {text.casefold() for text in spelled}
    return folded | {value for value, synonyms in OTHER_NAMES.items() if not folded.isdisjoint(synonyms)}


def _values(listing: Listing, facet: str) -> list[str]:
    values = FACETS[facet].values(listing)
    return [str(value).lower() if isinstance(value, bool) else value for value in values if value not in (None, "")]


def _words(text: str) -> list[str]:
    plain = "".join(char for char in unicodedata.normalize("NFKD", text.casefold()) if not unicodedata.combining(char))
    return re.findall(r"[^\W_]+", plain)


def _has_words(listing: Listing, words: list[str]) -> bool:
    if not words:
        return True
    about = listing.about
    texts = [listing.id, listing.name, about.description or "", STATE_NAMES.get(state_code(about.state or ""), "")]
    texts += [value for name in FACETS for value in FACETS[name].values(listing) if isinstance(value, str)]
    site_words = _words(" ".join([*texts, *(synonym for text in texts for synonym in OTHER_NAMES.get(text, ()))]))
    # "microturbines" finds a microturbine.
    return all(any(site_word.startswith(word) or f"{site_word}s" == word for site_word in site_words) for word in words)
