"""What an operator needs: rebuilding, dead letters, and moving everything to another stack."""

from itertools import islice
from typing import Annotated

from pydantic import Field

from dgmon.core import limits
from dgmon.core.errors import ConflictError, NotFoundError, quoted
from dgmon.core.exports import FLEET, KEY_PATTERN, loss_text, site_of
from dgmon.core.models import Model
from dgmon.core.timezones import now_ms
from dgmon.hourly.site.fields import Section
from dgmon.service.api.http import Request
from dgmon.service.api.routing import Routes
from dgmon.service.aws.messages import JOBS, Recalculation
from dgmon.service.store import archive, journal, keys, uploads

routes = Routes("Upkeep")
_QUEUES = ("ingest", "aggregate", *JOBS)
_REPLAYED_AT_ONCE = 200
_Key = Annotated[str, Field(pattern=KEY_PATTERN)]


class OfSites(Section):
    sites: list[str] = Field(default=[], max_length=500)
    """By default, all."""


class RebuildRequest(OfSites):
    accept_loss: bool = False
    """Go on without the events of a journal that neither S3 nor the table has."""


class Rebuild(Model):
    rebuild_id: str
    waiting: list[str]
    """The sites that are not done."""
    lost_events: dict[str, list[int]] = {}
    """At the start: the sites that are left as they are, since their journals lack these events."""


class DeadLetters(Model):
    queues: dict[str, int]


class ArchiveQuery(Section):
    after: _Key | None = None
    limit: int = Field(default=200, ge=1, le=500)
    check_journals: bool = True
    """With false, a site whose journal has a gap is listed like any other."""


class ArchiveObject(Model):
    key: str
    size_bytes: int
    url: str


class ArchivePage(Model):
    format: int
    objects: list[ArchiveObject]
    next: str | None


class ArchiveKeys(Section):
    keys: list[_Key] = Field(max_length=50)


class ArchiveForm(Model):
    url: str
    fields: dict[str, str]


class ArchiveForms(Model):
    forms: list[ArchiveForm]


@routes("POST /v1/rebuilds", "admin", status=202)
def start_rebuild(request: Request, body: RebuildRequest) -> Rebuild:
    """Restore DynamoDB and the hourly Parquet from what users stored in S3.

    Every file is read again. Where the table is whole, the API goes on answering meanwhile. An event that a
    journal lacks is put back from the table's copy.
    """
    ids, generation = _chosen(request, body), uploads.new_id(now_ms())
    lost = archive.mend_journals(request.cloud, [FLEET, *ids], body.accept_loss)
    request.cloud.send(
        *(Recalculation(site=site_id, rebuild=generation) for site_id in (FLEET, *ids) if site_id not in lost)
    )
    return Rebuild(rebuild_id=generation, waiting=[site_id for site_id in ids if site_id not in lost], lost_events=lost)


@routes("GET /v1/rebuilds/{rebuild_id}", "admin")
def get_rebuild(request: Request, query: OfSites) -> Rebuild:
    """How far a rebuild has got."""
    generation = request.path["rebuild_id"]
    return Rebuild(
        rebuild_id=generation, waiting=archive.still_rebuilding(request.cloud, _chosen(request, query), generation)
    )


@routes("GET /v1/dead-letters", "admin")
def count_dead_letters(request: Request) -> DeadLetters:
    """About how many messages each function has given up on."""
    return DeadLetters(queues={name: request.cloud.queue(f"{name}_dead").length() for name in _QUEUES})


@routes("POST /v1/dead-letters/replay", "admin")
def replay_dead_letters(request: Request) -> DeadLetters:
    """Put dead letters back on their queues, up to 200 at a time, and count those that were moved."""
    moved: dict[str, int] = {}
    for name in _QUEUES:
        dead = request.cloud.queue(f"{name}_dead")
        moved[name] = dead.move_to(
            request.cloud.queue(name), min(dead.length(), _REPLAYED_AT_ONCE - sum(moved.values()))
        )
    return DeadLetters(queues=moved)


@routes("GET /v1/archive", "admin")
def list_archive(request: Request, query: ArchiveQuery) -> ArchivePage:
    """Every object that users stored, each with a presigned link.

    A site whose journal has a gap is a conflict, until a rebuild has mended it.
    """
    data = request.cloud.data
    found = list(islice(data.listing(keys.SITES, query.after or ""), query.limit + 1))
    for site_id in sorted(
        {site_of(stored.key) for stored in found[: query.limit]} - {query.after and site_of(query.after)}
    ):
        if query.check_journals and (lost := journal.lost_events(request.cloud, site_id)):
            raise ConflictError(f"{loss_text(site_id, lost)}. Run `dgmon rebuild`, which mends that, and export again.")
    page = [
        ArchiveObject(key=stored.key, size_bytes=stored.size_bytes, url=data.link(stored.key, "object"))
        for stored in found[: query.limit]
    ]
    next_url = request.url_with(after=page[-1].key) if found[query.limit :] else None
    return ArchivePage(format=keys.FORMAT, objects=page, next=next_url)


@routes("POST /v1/archive", "admin")
def get_archive_forms(request: Request, body: ArchiveKeys) -> ArchiveForms:
    """Presigned POSTs for objects that the stack lacks. Rebuild their sites afterwards."""
    data = request.cloud.data
    if taken := next((key for key in body.keys if data.find(key)), None):
        raise ConflictError(f"{quoted(taken)} exists, and stored objects are never replaced", fields=["keys"])
    forms = (data.form(key, limits.FILE_BYTES) for key in body.keys)
    return ArchiveForms(forms=[ArchiveForm(url=url, fields=fields) for url, fields in forms])


def _chosen(request: Request, asked: OfSites) -> list[str]:
    known = archive.site_ids(request.cloud)
    if unknown := sorted(set(asked.sites) - set(known)):
        raise NotFoundError(f"no site {quoted(unknown[0])}", fields=["sites"])
    return asked.sites or known
