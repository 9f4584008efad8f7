"""Once a site's hours are up to date: tells its yearbooks, the catalogue and the reports."""

from dgmon.analysis.performance.figures import figures
from dgmon.analysis.questions import books_of
from dgmon.analysis.savings.answer import last_twelve_months, monthly_rows, months_of
from dgmon.analysis.search.listings import Derived, derive
from dgmon.analysis.sums import Sums
from dgmon.core.periods import Period
from dgmon.core.timezones import HOUR_MS, Span
from dgmon.service.aws.messages import ReportsTask
from dgmon.service.pipeline.workspace import Workspace
from dgmon.service.store import catalogue, edits, sums, yearbooks
from dgmon.service.stored_data import StoredData


def settle(work: Workspace) -> None:
    cloud, site, progress = work.cloud, work.site, work.site.progress
    derived, log = Derived(), edits.log(cloud, site.id)
    if span := progress.span:
        history = Sums.combined(sums.years(cloud, site.id))
        performance = figures(history.performance, log, span, site.plan, open_start=True)
        derived = derive(history, performance, span, site.plan)
        derived.savings_12_months_usd = _savings(work, span) if site.plan.site.prices.publish_savings else None
    yearbooks.save(cloud, site, log)
    catalogue.update(cloud, site.id, derived)
    if progress.changed and site.plan.site.stage == "production":
        cloud.send(ReportsTask(site=site.id, changed=progress.changed))
    progress.changed = None


def _savings(work: Workspace, held: Span) -> float | None:
    """A year of days is read again only once a change reaches back from the running month."""
    site, changed = work.site, work.site.progress.changed
    if not changed or changed[0] > Period.of(site.plan.zone.day(held.end_ms + HOUR_MS)).first:
        return catalogue.derived_of(work.cloud, site.id).savings_12_months_usd
    data = StoredData(work.cloud, site)
    books, months = books_of(data), months_of(held, site.plan.zone)[-13:]
    return last_twelve_months(books, monthly_rows(books, data.log, months), months) if books else None
