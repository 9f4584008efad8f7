"""A search over listings: free text, facets and ranges."""

import math
import operator
import re
from collections import Counter
from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import chain, islice
from typing import TYPE_CHECKING

from pydantic import Field, create_model

from dgmon.analysis.anomalies.neighbours import point_km
from dgmon.analysis.search.descriptors import DATES, FACETS, NUMBERS, OTHER_NAMES, RANKED_BY, state_code
from dgmon.analysis.search.index import Index, words_of
from dgmon.core.time_parsing import TimeText, instant_ms
from dgmon.core.timezones import utc_text, zone_named
from dgmon.hourly.site.fields import Date, Section

_FACET_VALUES_SHOWN = 100
_NEAR_KM, _MOST_CENTRES = 80, 20
#: They join the words of a phrase such as "biogas in New York". In capitals, IN and ON are places.
_STOP_WORDS = {"a", "an", "and", "at", "by", "for", "from", "in", "near", "of", "on", "the", "with"}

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


class Search:
    def __init__(self, index: Index, site_ids: Sequence[str], criteria: Criteria) -> None:
        """Among `site_ids`, which are in order."""
        self._index = index
        text, near = criteria.q or "", site_ids
        if phrase := re.fullmatch(r"(.*)\bnear\s+(\w.*)", text, re.IGNORECASE):
            text, near = phrase[1], _near(index, site_ids, phrase[2])
        self._candidates = _with_words(index, _in_ranges(index, near, criteria), text)
        self._wanted = {name: _wanted(name, given) for name in FACETS if (given := getattr(criteria, name))}

    def found(self, sort: str = "id") -> list[str]:
        """A leading minus reverses. Ties go by id, and sites without the value come last either way."""
        name = sort.removeprefix("-")
        values, site_ids = self._index.column(RANKED_BY.get(name, name)), self._passing(self._wanted)
        known = [site_id for site_id in site_ids if values[site_id] is not None]
        known.sort(key=values.__getitem__, reverse=sort.startswith("-"))
        return known + [site_id for site_id in site_ids if values[site_id] is None]

    def facet_counts(self) -> dict[str, dict[str, int]]:
        """A facet's counts leave out its own filter, so they say what choosing another value would find."""
        counts = self._counts(self._wanted)
        counts |= {name: self._counts(self._wanted.keys() - {name})[name] for name in self._wanted}
        return {
            name: dict(sorted(counter.items(), key=lambda pair: (-pair[1], pair[0]))[:_FACET_VALUES_SHOWN])
            for name, counter in counts.items()
        }

    def _counts(self, filters: Iterable[str]) -> dict[str, Counter[str]]:
        """A value that sites spell in different letter cases is counted under its first spelling."""
        counts: dict[str, Counter[str]] = {name: Counter() for name in FACETS}
        spellings: dict[str, str] = {}
        for tag, count in Counter(self._tags_of(self._passing(filters))).items():
            name, _, value = tag.partition(":")
            counts[name][spellings.setdefault(tag.casefold(), value)] += count
        return counts

    def _passing(self, facets: Iterable[str]) -> Sequence[str]:
        site_ids = self._candidates
        for name in facets:
            site_ids = list(filter(self._fitting[name].__contains__, site_ids))
        return site_ids

    @cached_property
    def _fitting(self) -> dict[str, set[str]]:
        """For each facet that is filtered by, the candidates that have one of its wanted values."""
        tags, folded = self._index.column("tags"), {tag: tag.casefold() for tag in set(self._tags_of(self._candidates))}
        fitting = {}
        for name, values in self._wanted.items():
            wanted = {f"{name}:{value}" for value in values}
            spelled = {tag for tag in folded if folded[tag] in wanted}
            fitting[name] = {site_id for site_id in self._candidates if not spelled.isdisjoint(tags[site_id])}
        return fitting

    def _tags_of(self, site_ids: Sequence[str]) -> Iterable[str]:
        return chain.from_iterable(map(self._index.column("tags").__getitem__, site_ids))


def _in_ranges(index: Index, site_ids: Sequence[str], criteria: Criteria) -> Sequence[str]:
    if criteria.updated_since:
        since, stamps = utc_text(instant_ms(criteria.updated_since, zone_named("UTC"))), index.column("updated_at")
        site_ids = [site_id for site_id in site_ids if not stamps[site_id] or stamps[site_id] > since]
    for name in NUMBERS | DATES:
        for end, holds in (("min", operator.ge), ("max", operator.le)):
            if (given := getattr(criteria, f"{end}_{name}")) is not None:
                values, bound = index.column(name), str(given) if name in DATES else given
                site_ids = [
                    site_id for site_id in site_ids if values[site_id] is not None and holds(values[site_id], bound)
                ]
    return site_ids


def _with_words(index: Index, site_ids: Sequence[str], text: str) -> Sequence[str]:
    telling = [word for word in text.split() if word.casefold() not in _STOP_WORDS or (word[1:] and word.isupper())]
    for word in dict.fromkeys(words_of(" ".join(telling) or text)):
        # "microturbines" finds a microturbine.
        words, start, singular = index.column("words"), f" {word}", f" {word.removesuffix('s') or word} "
        site_ids = [site_id for site_id in site_ids if start in words[site_id] or singular in words[site_id]]
    return site_ids


def _near(index: Index, site_ids: Sequence[str], place: str) -> Sequence[str]:
    """The sites with the place's words, and those around them. Only a site in a town says where that town is."""
    named, words = _with_words(index, site_ids, place), set(words_of(place))
    cities, norths, easts = map(index.column, ("city", "latitude", "longitude"))
    points = {site_id: point_km(norths[site_id], easts[site_id]) for site_id in site_ids if norths[site_id] is not None}
    in_town = (own for own in named if own in points and cities[own] and words.issuperset(words_of(cities[own])))
    centres = [points[site_id] for site_id in islice(in_town, _MOST_CENTRES)]
    around = (own for own, point in points.items() if any(math.dist(point, at) <= _NEAR_KM for at in centres))
    return sorted({*named, *around})


def _wanted(name: str, given: list[str]) -> set[str]:
    # Commas part the choices, but a firm's name can hold one too.
    texts = {part.strip() for text in given for part in (text, *text.split(","))}
    spelled = (state_code(text) if name == "state" else FACETS[name].codes.get(text.upper(), text) for text in texts)
    folded = {text.casefold() for text in spelled}
    return folded | {value for value, synonyms in OTHER_NAMES.items() if not folded.isdisjoint(synonyms)}
