"""A site's journal. An event counts once it is in S3, where it never changes; the table holds a copy for reading.

Events are numbered without gaps, and a number can be written only once. So writers need no lock, and whoever finds an
event that the table lacks finishes copying it.
"""

from collections.abc import Callable

from dgmon.core import exports
from dgmon.core.errors import ConflictError, NotFoundError, quoted
from dgmon.core.timezones import now_ms
from dgmon.service.aws.cloud import Cloud
from dgmon.service.store import alarms, catalogue, grants, keys, sites
from dgmon.service.store.events import Entry, Event, JournalChange, Kind, entries_of
from dgmon.service.store.sites import Settings, StoredSite

_TRIES = 50
_LOSS = "The event that stood here was lost, and the loss was accepted."


def append(
    cloud: Cloud, site_id: str, by: str, decide: Callable[[StoredSite | None], JournalChange | None]
) -> Event | None:
    """`decide` sees the site as it stands, and runs again if another writer came first. It may find nothing to do."""
    event = None
    for _ in range(_TRIES):
        site, head = _caught_up(cloud, site_id)
        if (change := decide(site)) is None:
            break
        event = Event(number=head + 1, at_ms=now_ms(), by=by, **change.model_dump())
        content = event.model_dump_json().encode()
        if cloud.data.put_once(keys.event(site_id, event.number), content) == content:
            _copy(cloud, site_id, event)
            break
        event = None
    else:
        raise RuntimeError(f"other writers keep coming first in the journal of {site_id}")
    # Also where nothing was left to do: this may be the retry of a request that failed just here.
    sites.enqueue_recalculation(cloud, site_id)
    return event


def undo(
    cloud: Cloud, site_id: str, by: str, kind: Kind, entry_id: str, reason: str | None = None, author: str | None = None
) -> None:
    def decide(_: StoredSite | None) -> JournalChange | None:
        if (entry := entries(cloud, site_id, kind).get(entry_id)) is None:
            raise NotFoundError(f"there is no {'log entry' if kind == 'log' else kind} {quoted(entry_id)}")
        return None if entry.undone else JournalChange(kind=kind, undone=[entry_id], reason=reason, author=author)

    append(cloud, site_id, by, decide)


def events(cloud: Cloud, site_id: str, kind: Kind | None = None) -> list[Event]:
    """Oldest first."""
    items = cloud.table.under(keys.partition(site_id), f"event#{kind}#" if kind else "event#")
    return sorted((Event.model_validate(item.value) for item in items), key=lambda event: event.number)


def entries(cloud: Cloud, site_id: str, kind: Kind) -> dict[str, Entry]:
    return entries_of(events(cloud, site_id, kind))


def catch_up(cloud: Cloud, site_id: str, from_start: bool = False) -> StoredSite | None:
    """The site, once the table has every event that S3 has."""
    return _caught_up(cloud, site_id, from_start)[0]


def _caught_up(cloud: Cloud, site_id: str, from_start: bool = False) -> tuple[StoredSite | None, int]:
    """With the number of the last event, which the fleet's journal has too."""
    site = None if from_start else sites.find(cloud, site_id)
    head = site.head if site else _head(cloud, site_id) if site_id == exports.FLEET and not from_start else 0
    number = known = head
    for stored in cloud.data.listing(keys.journal(site_id), keys.event(site_id, known)):
        if stored.key != keys.event(site_id, number := number + 1):
            raise ConflictError(f"{exports.loss_text(site_id, [number])}. The admin must run `dgmon rebuild`.")
        _copy(cloud, site_id, Event.model_validate_json(cloud.data.read(stored.key)))
    return site if number == known else sites.find(cloud, site_id), number


def _copy(cloud: Cloud, site_id: str, event: Event) -> None:
    """Can be repeated, and overtaken. The head moves last."""
    partition = keys.partition(site_id)
    cloud.table.put(partition, f"event#{event.kind}#{event.number:08}", event.model_dump())
    if event.kind == "settings":
        ((version, body),) = event.added.items()
        settings = Settings(version=int(version), document=body["document"], event_number=event.number)
        cloud.table.put_unless_newer(partition, sites.SETTINGS, settings.model_dump(), event.number)
        catalogue.describe(cloud, sites.plan_of(settings.document), event.number)
    elif event.kind == "snooze":
        alarms.copy_snoozes(cloud, event)
    elif event.kind in ("token", "person"):
        grants.copy(cloud, site_id, event)
    cloud.table.put_unless_newer(partition, sites.HEAD, {"number": event.number, "at_ms": event.at_ms}, event.number)


def lost_events(cloud: Cloud, site_id: str) -> list[int]:
    """The numbers that S3 lacks, below its own last event or the table's."""
    head = _head(cloud, site_id)  # first: it moves last
    return exports.lost_events((stored.key for stored in cloud.data.listing(keys.journal(site_id))), head)


def _head(cloud: Cloud, site_id: str) -> int:
    return next((value["number"] for _, value in cloud.table.under(keys.partition(site_id), sites.HEAD)), 0)


def mend(cloud: Cloud, site_id: str, accept_loss: bool) -> list[int]:
    """Puts lost events back from the table's copy, and gives the numbers of those that have none.

    With `accept_loss`, an event that tells of the loss takes the place of each of those.
    """
    lost = lost_events(cloud, site_id)
    copies = {event.number: event for event in events(cloud, site_id)} if lost else {}
    for number in lost if accept_loss else ():
        copies.setdefault(number, Event(kind="lost", number=number, at_ms=now_ms(), by="admin", reason=_LOSS))
    for number in copies.keys() & lost:
        cloud.data.put_once(keys.event(site_id, number), copies[number].model_dump_json().encode())
    return [number for number in lost if number not in copies]
