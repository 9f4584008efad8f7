"""Tokens' and people's grants. The journals hold them, and one partition has an item for each, to find it in one call.

A token is random, names its journal and its id, and is kept only as a hash.
"""

import re
from collections.abc import Iterator
from itertools import takewhile

from pydantic import Field

from dgmon.core.exports import FLEET
from dgmon.core.rights import Grant
from dgmon.service.aws.cloud import Cloud
from dgmon.service.aws.table import LAST
from dgmon.service.store import keys
from dgmon.service.store.events import Entry, Event, standing

_PARTITION = "grants"
_FIRST_INDEXED_FORMAT = 3


class StoredGrant(Grant):
    id: str
    journal: str
    """The site whose journal holds it, or the fleet's."""
    label: str | None = None
    sha256: str | None = None
    email: str | None = None
    """A token has the one, and a person's grant the other."""
    created_ms: int
    created_by: str
    revoked: Event | None = Field(default=None, exclude=True)
    """Only the journal has it."""


def stored_grant(journal: str, entry: Entry) -> StoredGrant:
    scope = {} if journal == FLEET else {"sites": [journal]}
    made = {"created_ms": entry.added.at_ms, "created_by": entry.added.by, "revoked": entry.undone}
    return StoredGrant.model_validate(entry.body | scope | made | {"id": entry.id, "journal": journal})


def copy(cloud: Cloud, journal: str, event: Event) -> None:
    """Bring an event into the index. A revoked grant leaves an empty item, which a late copy cannot undo."""
    for entry in standing([event]):
        cloud.table.put_unless_newer(_PARTITION, entry.id, stored_grant(journal, entry).model_dump(), event.number)
    for grant_id in event.undone:
        cloud.table.put_unless_newer(_PARTITION, grant_id, {}, event.number)


def of_token(cloud: Cloud, journal: str, token_id: str) -> StoredGrant | None:
    for _, value in cloud.table.between(_PARTITION, token_id, token_id):
        return StoredGrant.model_validate(value) if value else None
    return next((grant for grant in _of_earlier_releases(cloud, journal) if grant.id == token_id), None)


def is_revoked(cloud: Cloud, grant_id: str) -> bool:
    is_id = re.fullmatch(r"[0-9a-f]{12,24}", grant_id)
    return bool(is_id) and any(not value for _, value in cloud.table.between(_PARTITION, grant_id, grant_id))


def starting_with(cloud: Cloud, prefix: str) -> list[StoredGrant]:
    """Those that are not revoked. A person's grants share the start of their ids."""
    return [StoredGrant.model_validate(value) for _, value in cloud.table.under(_PARTITION, prefix) if value]


def every(cloud: Cloud) -> list[StoredGrant]:
    """Those that are not revoked, oldest first."""
    indexed = dict(cloud.table.between(_PARTITION, "0", LAST))
    found = [StoredGrant.model_validate(value) for value in indexed.values() if value]
    found += [grant for grant in _of_earlier_releases(cloud, FLEET) if grant.id not in indexed]
    return sorted(found, key=lambda grant: grant.created_ms)


def _of_earlier_releases(cloud: Cloud, journal: str) -> Iterator[StoredGrant]:
    """Those that may have no item yet. They come first in a journal, so later ones cost no more calls."""
    events = (Event.model_validate(value) for _, value in cloud.table.under(keys.partition(journal), "event#token#"))
    earlier = standing(takewhile(lambda event: event.format < _FIRST_INDEXED_FORMAT, events))
    return (stored_grant(journal, entry) for entry in earlier)
