"""Which month a run reports on, and which sites are in it."""

from datetime import date

from dgmon.core.periods import Period
from dgmon.core.time_parsing import instant_ms
from dgmon.core.timezones import DAY_MS, Zone, from_ms, now_ms, zone_named
from dgmon.service.aws.cloud import Cloud
from dgmon.service.store import journal
from dgmon.service.store.sites import StoredSite

_GRACE_MS = 2 * DAY_MS  # for the month's last files to arrive


def month_due(as_of: str | None, zone: Zone) -> Period:
    """By the date as written: as of 1 August in UTC, July is due in New York too, once it is really over there."""
    if not as_of:
        return Period.of(zone.day(now_ms() - _GRACE_MS)).plus(-1)
    month = Period.of(from_ms(instant_ms(as_of[: len("2024-07-31T24")], zone_named("UTC"))).date()).plus(-1)
    return month.plus(-1) if instant_ms(as_of, zone) <= now_ms() < month.span(zone).end_ms else month


def is_reported(cloud: Cloud, site: StoredSite, month: Period, as_of: str | None) -> bool:
    about = site.plan.site.about
    was_monitored = (about.start_date or date.min) <= month.last and (about.end_date or date.max) >= month.first
    return was_monitored and (bool(as_of) or _existed_by(cloud, site, month.span(site.plan.zone).end_ms))


def _existed_by(cloud: Cloud, site: StoredSite, instant_ms: int) -> bool:
    """A site that is new this month is not told that last month had no data."""
    if site.progress.first_ms is not None and site.progress.first_ms < instant_ms:
        return True
    return journal.events(cloud, site.id, "settings")[0].at_ms < instant_ms
