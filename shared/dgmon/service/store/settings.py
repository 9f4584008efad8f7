"""Changes a site's settings, and with them its stage."""

from dataclasses import dataclass
from typing import Literal

from dgmon.core.errors import ConflictError, ForbiddenError
from dgmon.core.timezones import now_ms
from dgmon.hourly.site.plan import Plan
from dgmon.service.aws.cloud import Cloud
from dgmon.service.store import edits, journal
from dgmon.service.store.events import Change, new_id, standing
from dgmon.service.store.sites import StoredSite
from dgmon.service.store.tokens import Caller


@dataclass(frozen=True)
class Request:
    plan: Plan
    document: str
    caller: Caller
    reason: str | None = None
    staging_data: Literal["keep", "discard"] | None = None
    based_on: int | None = None


def put(cloud: Cloud, request: Request) -> bool:
    """Whether the site is new. The same document again makes no new version."""
    site_id, by = request.plan.site.id, request.caller.name

    def is_promotion(site: StoredSite | None) -> bool:
        if site and request.based_on not in (None, site.settings.version):
            raise ConflictError(f"based_on: the settings are now at version {site.settings.version}")
        if not site or (site.plan.site.stage, request.plan.site.stage) != ("staging", "production"):
            return False
        if request.caller.role != "admin":
            raise ForbiddenError("stage: only the admin can promote a staging site")
        if not request.staging_data:
            raise ConflictError("staging_data: to promote a staging site, choose to keep or to discard its data")
        return True

    def discard(site: StoredSite | None) -> Change | None:
        if not site or not is_promotion(site):
            return None
        sweeping = [one for one in standing(edits.withdrawals(cloud, site_id).events) if "until_ms" in one.body]
        # An earlier try may have stopped here, and one undo must be enough.
        earlier = next((one.id for one in sweeping if one.added.number > site.settings.event_number), None)
        added = {earlier or new_id(): {"until_ms": now_ms()}}
        return Change(kind="withdrawal", added=added, reason=request.reason or "staging data discarded on promotion")

    def store(site: StoredSite | None) -> Change | None:
        if site and site.settings.document == request.document:
            return None
        body = {"document": request.document} | ({"staging_data": request.staging_data} if is_promotion(site) else {})
        return Change(
            kind="settings", added={str(site.settings.version + 1 if site else 1): body}, reason=request.reason
        )

    if request.staging_data == "discard":
        journal.append(cloud, site_id, by, discard)
    event = journal.append(cloud, site_id, by, store)
    return event is not None and event.number == 1
