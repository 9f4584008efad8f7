"""Everything that users stored, as objects: what `export` takes out, `import` puts in, and `rebuild` starts from."""

from collections.abc import Callable
from typing import TypeVar

from dgmon.service.aws.bucket import each_of
from dgmon.service.aws.cloud import Cloud
from dgmon.service.store import journal, keys, sites
from dgmon.service.store.events import Event

_Found = TypeVar("_Found")


def site_ids(cloud: Cloud) -> list[str]:
    """From S3 alone."""
    return [name for name in cloud.data.folders(keys.SITES) if sites.is_id(name)]


def still_rebuilding(cloud: Cloud, ids: list[str], generation: str) -> list[str]:
    def is_waiting(site_id: str) -> bool:
        if site := sites.find(cloud, site_id):
            return site.progress.generation < generation or site.is_recalculating
        # Files can wait for a site that nobody has registered, or whose registration is lost.
        first = cloud.data.get(keys.event(site_id, 1))
        return first is not None and Event.model_validate_json(first).kind == "settings"

    return [site_id for site_id, waiting in _for_each(cloud, ids, is_waiting).items() if waiting]


def mend_journals(cloud: Cloud, ids: list[str], accept_loss: bool) -> dict[str, list[int]]:
    """By site, the events that stay lost."""
    lost = _for_each(cloud, ids, lambda site_id: journal.mend(cloud, site_id, accept_loss))
    return {site_id: numbers for site_id, numbers in lost.items() if numbers}


def _for_each(cloud: Cloud, ids: list[str], look: Callable[[str], _Found]) -> dict[str, _Found]:
    _ = cloud.table, cloud.data  # threads can share a client, but not make one
    return dict(zip(ids, each_of(ids, look), strict=True))
