"""What differs between two versions of a site file, whatever their layout and comments."""

from collections.abc import Iterator
from difflib import SequenceMatcher
from itertools import zip_longest
from typing import Any

from dgmon.core.models import Model
from dgmon.hourly.site.fields import Place
from dgmon.hourly.site.loading import dotted
from dgmon.hourly.site.model import Site
from dgmon.hourly.site.plan import without_remarks

_DESCRIPTIVE = {"name", "stage", "private", "synthetic", "about", "contacts", "instruments", "emissions_tests"}
_DESCRIPTIVE |= {"alarms", "commissioning", "wind", "unit_system", "prices", "expected", "baseline"}


class KeyDifference(Model):
    key: str
    before: Any
    after: Any
    """Null where the key is absent."""


def differences(before: str, after: str) -> list[KeyDifference]:
    """Compares the texts of two valid site files."""
    from dgmon.hourly.site.document import parse  # brings PyYAML, which a search does not need

    return list(_between(parse(before, "").data, parse(after, "").data, ()))


def payment_differences(before: Site, after: Site) -> list[KeyDifference]:
    """Those in the settings that can move a payment. Any key can, unless it is known to be descriptive."""
    return list(_between(_bearing_on_payments(before), _bearing_on_payments(after), ()))


def _bearing_on_payments(site: Site) -> dict[str, Any]:
    keys = ("rated_kw", "fuels", "latitude", "longitude", "programme", "start_date", "end_date")
    moving: dict[str, Any] = dict.fromkeys(keys, True)
    movers = {"prime_movers": {"__all__": {"technology", "rated_kw", "count"}}}
    about = site.about.model_dump(mode="json", include=moving | movers)
    dated = without_remarks(site, include={"changes"}, exclude_defaults=True).get("changes", [])
    changes = [{key: value for key, value in change.items() if key != "note"} for change in dated]
    return without_remarks(site, include=set(Site.model_fields) - _DESCRIPTIVE) | {"about": about, "changes": changes}


def _between(before: Any, after: Any, place: Place) -> Iterator[KeyDifference]:
    if isinstance(before, dict) and isinstance(after, dict):
        for key in before | after:
            yield from _between(before.get(key), after.get(key), (*place, str(key)))
    elif _has_sections(before) and _has_sections(after):
        # Aligned, or taking out the first check would seem to change all the others.
        matcher = SequenceMatcher(None, list(map(repr, before)), list(map(repr, after)), autojunk=False)
        for _, old_first, old_end, first, end in matcher.get_opcodes():
            for step, (old, new) in enumerate(zip_longest(before[old_first:old_end], after[first:end])):
                yield from _between(old, new, (*place, (old_first if new is None else first) + step))
    elif before != after:
        yield KeyDifference(key=dotted(place), before=before, after=after)


def _has_sections(value: Any) -> bool:
    return isinstance(value, list) and any(isinstance(entry, dict) for entry in value)
