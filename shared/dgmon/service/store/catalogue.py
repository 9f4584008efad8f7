"""A listing of every site, for search and for the scheduled jobs."""

import uuid
from typing import Any
from weakref import WeakKeyDictionary

from dgmon.analysis.search.listings import Derived, Listing, description_of
from dgmon.core.timezones import now_ms, utc_text
from dgmon.hourly.site.plan import Plan
from dgmon.service.aws.cloud import Cloud

_PARTITION, _VERSION = "catalogue", "version"
_cached: WeakKeyDictionary[Cloud, tuple[Any, list[Listing]]] = WeakKeyDictionary()


def describe(cloud: Cloud, plan: Plan, event_number: int) -> None:
    cloud.table.put_unless_newer(
        _PARTITION, f"site#{plan.site.id}#about", description_of(plan) | _stamp(), event_number
    )
    _touch(cloud)


def update(cloud: Cloud, site_id: str, derived: Derived) -> None:
    cloud.table.put(_PARTITION, f"site#{site_id}#derived", derived.model_dump(mode="json") | _stamp())
    _touch(cloud)


def derived_of(cloud: Cloud, site_id: str) -> Derived:
    return Derived.model_validate(cloud.table.get(_PARTITION, f"site#{site_id}#derived") or {})


def listings(cloud: Cloud) -> list[Listing]:
    """All sites, the hidden ones too, by id. While nothing changes, a warm function reads one item for this."""
    version = cloud.table.get(_PARTITION, _VERSION)
    if cloud not in _cached or _cached[cloud][0] != version:
        parts: dict[str, dict[str, Any]] = {}
        for key, value in cloud.table.under(_PARTITION, "site#"):
            _, site_id, part = key.split("#")
            found = parts.setdefault(site_id, {})
            updated_at = max(filter(None, [found.get("updated_at"), value.get("updated_at")]), default=None)
            found |= (value if part == "about" else {"derived": value}) | {"updated_at": updated_at}
        _cached[cloud] = version, [Listing.model_validate(found) for found in parts.values() if "id" in found]
    return _cached[cloud][1]


def _stamp() -> dict[str, str]:
    return {"updated_at": utc_text(now_ms())}


def _touch(cloud: Cloud) -> None:
    cloud.table.put(_PARTITION, _VERSION, uuid.uuid4().hex)
