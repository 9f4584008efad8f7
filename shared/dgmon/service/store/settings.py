"""Changes a site's settings, and with them its stage."""

from dataclasses import dataclass
from typing import Literal

from dgmon.core.errors import ConflictError, ForbiddenError
from dgmon.core.timezones import now_ms
from dgmon.hourly.site.plan import Plan
from dgmon.service.aws.cloud import Cloud
from dgmon.service.store import edits, journal
from dgmon.service.store.events import JournalChange, new_id, standing
from dgmon.service.store.sites import StoredSite
from dgmon.service.store.tokens import Caller


@dataclass(frozen=True)
class Submission:
    plan: Plan
    document: str
    caller: Caller
    reason: str | None = None
    staging_data: Literal["keep", "discard"] | None = None
    based_on: int | None = None


def put(cloud: Cloud, submission: Submission) -> bool:
    """Whether the site is new. The same document again makes no new version."""
    site_id, by = submission.plan.site.id, submission.caller.name

    def is_promotion(site: StoredSite | None) -> bool:
        if site and submission.based_on not in (None, site.settings.version):
            raise ConflictError(f"based_on: the settings are now at version {site.settings.version}")
        if not site or (site.plan.site.stage, submission.plan.site.stage) != ("staging", "production"):
            return False
        if submission.caller.role != "admin":
            raise ForbiddenError("stage: only the admin can promote a staging site")
        if not submission.staging_data:
            raise ConflictError("staging_data: to promote a staging site, choose to keep or to discard its data")
        return True

    def discard(site: StoredSite | None) -> JournalChange | None:
        if not site or not is_promotion(site):
            return None
        sweeping = [one for one in standing(edits.withdrawals(cloud, site_id).events) if "until_ms" in one.body]
        # An earlier try may have stopped here, and one undo must be enough.
        earlier = next((one.id for one in sweeping if one.added.number > site.settings.event_number), None)
        added = {earlier or new_id(): {"until_ms": now_ms()}}
        return JournalChange(
            kind="withdrawal", added=added, reason=submission.reason or "staging data discarded on promotion"
        )

    def store(site: StoredSite | None) -> JournalChange | None:
        if site and site.settings.document == submission.document:
            return None
        body = {"document": submission.document} | (
            {"staging_data": submission.staging_data} if is_promotion(site) else {}
        )
        return JournalChange(
            kind="settings", added={str(site.settings.version + 1 if site else 1): body}, reason=submission.reason
        )

    if submission.staging_data == "discard":
        journal.append(cloud, site_id, by, discard)
    event = journal.append(cloud, site_id, by, store)
    return event is not None and event.number == 1
