"""Checks a staging site's meters after each change, so that its promotion can warn of what was found."""

from dgmon.analysis import questions
from dgmon.analysis.commissioning.verdicts import promotion_warnings
from dgmon.core.timezones import DAY_MS, Span
from dgmon.hourly.site.measures import in_words
from dgmon.service.aws.cloud import Cloud
from dgmon.service.pipeline.histories import StoredRecords
from dgmon.service.store import commissioning, sites
from dgmon.service.store.sites import StoredSite

MOST_DAYS = 92  # what one request can make us calculate


def check_staging_site(cloud: Cloud, site_id: str) -> None:
    """A site that is being recalculated is left: `aggregate` asks again when it is done."""
    site = sites.find(cloud, site_id)
    if site and site.plan.site.stage == "staging" and _needs_check(cloud, site):
        commissioning.save(cloud, site, _warnings(cloud, site))


def current_warnings(cloud: Cloud, site: StoredSite) -> list[str]:
    """For a dry run, which can check the site itself where the queue has not got to it."""
    return _warnings(cloud, site) if _needs_check(cloud, site) else commissioning.warnings_at_promotion(cloud, site)


def _needs_check(cloud: Cloud, site: StoredSite) -> bool:
    return not site.is_recalculating and commissioning.last_check(cloud, site.id).site_version != site.version


def _warnings(cloud: Cloud, site: StoredSite) -> list[str]:
    held = site.progress.span
    span = held and held.within(Span(held.end_ms - MOST_DAYS * DAY_MS, held.end_ms))
    records = StoredRecords(cloud, site)
    return [in_words(text, records.plan.site) for text in promotion_warnings(questions.commissioning(records, span))]
