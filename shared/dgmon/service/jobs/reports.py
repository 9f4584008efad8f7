"""Issues each site's monthly report, and revises it when its figures change. It prints statements too.

A message adds to the site's `Work`, and each step strikes itself off only when it is done. So a run can fail anywhere,
and the next one goes on.
"""

from collections.abc import Callable
from hashlib import sha256

from dgmon.analysis import questions
from dgmon.analysis.reports.content import compose
from dgmon.analysis.reports.pdf import to_pdf
from dgmon.analysis.reports.revisions import Explanation, Revision, changes, month_figures, public_changes
from dgmon.analysis.reports.statement_content import VoidMark, compose_statement
from dgmon.analysis.savings.answer import monthly_rows
from dgmon.analysis.statements.cautions import who
from dgmon.analysis.sums import Sums
from dgmon.analysis.totals.totals import Totals
from dgmon.core.catalogue import OUTPUT
from dgmon.core.periods import Period
from dgmon.core.timezones import HOUR_MS, Span, now_ms
from dgmon.service.aws.cloud import Cloud
from dgmon.service.aws.messages import Recalculation, ReportsTask
from dgmon.service.changes import Changes
from dgmon.service.jobs import programme_reports, report_mail, report_months, snapshot, waves
from dgmon.service.store import anomalies, catalogue, journal, reports, sites, statements, sums
from dgmon.service.store.reports import Issue, Work
from dgmon.service.store.sites import StoredSite
from dgmon.service.stored_data import StoredData

_RESERVE_MS = 60_000  # for the slowest single report, or for all of a site's mail


def report(cloud: Cloud, task: ReportsTask, time_left_ms: Callable[[], int]) -> None:
    """The daily task is empty; others have `as_of`. Those for one `site` may name days that `changed`."""
    if task.snapshot:
        snapshot.take(cloud, task, time_left_ms)
        return
    if task.programme:
        programme_reports.report(cloud, task, task.programme, time_left_ms)
        return
    if not task.site:
        # One message for each site, so that one site's failure stops no other.
        listings = [listing for listing in catalogue.listings(cloud) if listing.stage == "production"]
        tasks = [ReportsTask(site=listing.id, as_of=task.as_of, daily=not task.as_of) for listing in listings]
        if not task.after:
            programme_reports.begin(cloud, task, listings)
        waves.send_next(cloud, task, tasks)
        return
    if task.statement:
        _render_statement(cloud, task.site, task.statement)
        return
    site = sites.find(cloud, task.site)
    if site is None or site.plan.site.stage != "production":
        return
    work = _planned(cloud, site, task)
    months = sorted(work.due | work.stale, reverse=True)
    if site.is_outdated or (months and _is_half_calculated(site)):
        cloud.send(Recalculation(site=site.id, wake="reports"))
        return
    data = StoredData(cloud, site)
    while months and time_left_ms() >= _RESERVE_MS and _bring_up_to_date(data, Period.month(months[0]), work):
        done = months.pop(0)
        work.due.discard(done)
        work.stale.discard(done)
        reports.save_work(cloud, site.id, work)
    if months or time_left_ms() < _RESERVE_MS:
        cloud.send(ReportsTask(site=site.id))
    else:
        report_mail.send_owed(cloud, site, work)


def _planned(cloud: Cloud, site: StoredSite, task: ReportsTask) -> Work:
    work = reports.work_of(cloud, site.id)
    before = work.model_copy(deep=True)
    if task.as_of or task.daily:
        month = report_months.month_due(task.as_of, site.plan.zone)
        work.due |= {str(month)} if report_months.is_reported(cloud, site, month, task.as_of) else set()
        work.told, work.refused = set(), set()
    if task.changed:
        first, last = (f"{day:%Y-%m}" for day in task.changed)
        work.stale |= {month for month in reports.newest_revisions(cloud, site.id) if first <= month <= last}
        work.stale |= work.open_ended
    if work != before:
        reports.save_work(cloud, site.id, work)
    return work


def _is_half_calculated(site: StoredSite) -> bool:
    progress = site.progress
    return progress.planned < site.head or bool(progress.dirty) or progress.reread_after is not None


def _bring_up_to_date(data: StoredData, month: Period, work: Work) -> bool:
    """False, with nothing stored, if the site changed while it was being read."""
    cloud, site = data.cloud, data.site
    plan, at_ms, span = site.plan, now_ms(), month.span(site.plan.zone)
    own = sums.months(cloud, site.id, month.first, month.first).get(month) or Sums.combined([])
    totals = questions.totals_over(data, span)
    books, savings = questions.books_of(data), reports.savings_of(plan)
    saved = monthly_rows(books, data.log, [month])[month].saved if books else None
    stated = month_figures(own, totals, data.log, span, plan, at_ms, saved)
    work.open_ended = work.open_ended - {str(month)} | ({str(month)} if _is_open_ended(totals, span, site) else set())
    revision = Revision(1, [])
    if last := reports.newest(cloud, site.id, month):
        if differences := changes(last.statement, stated, plan):
            why = Changes(cloud, site).since(last.issued_ms, span, totals.basis)
        elif last.anomalies != [] and anomalies.names_dismissed(cloud, site.id)(last):
            why = [Explanation(text="What needs attention was brought up to date, and no figure changed")]
        elif last.savings != savings and "public" in (last.savings, savings):
            why = [Explanation(text="The site changed whether its savings are public, and no figure changed")]
        else:
            return True
        revision = Revision(last.revision + 1, differences, why)
    inputs = questions.report(data, month, at_ms)
    content, year_to_date = compose(inputs, revision), inputs.year_figures  # totals are read as they are used
    public_revision = revision._replace(changes=public_changes(revision.changes, plan))
    is_all_public = savings != "private" and not inputs.bills and public_revision == revision
    public = content if is_all_public else compose(inputs.for_public, public_revision)
    if (latest := sites.find(cloud, site.id)) is None or latest.version != site.version or _is_half_calculated(latest):
        return False
    pdf = to_pdf(public)
    owners_pdf = None if savings == "none" else pdf if is_all_public else to_pdf(content)
    # The mail is owed before the revision exists, or a failure between the two would lose it.
    for address in plan.site.recipients("reports"):
        work.owed.setdefault(address, {}).setdefault(str(month), revision.number)
    reports.save_work(cloud, site.id, work)
    issue = Issue(
        month=str(month),
        revision=revision.number,
        issued_ms=at_ms,
        statement=stated,
        year_to_date=year_to_date,
        anomalies=[anomaly for anomaly in inputs.anomalies if anomaly.touches(month.first, month.last)],
        summary=content.summary,
        savings=savings,
        changes=revision.changes,
        explanations=list(revision.explanations),
    )
    reports.save(cloud, site.id, issue, pdf, owners_pdf)
    return True


def _is_open_ended(totals: Totals, span: Span, site: StoredSite) -> bool:
    """Whether the month ends in a gap that later data may yet close, although none of its own days will change."""
    output, held = totals.channels.get(OUTPUT), site.progress.span
    return bool(
        output
        and held
        and any(gap.end_ms > span.end_ms - HOUR_MS for gap in output.missing(span))  # the whole month's are kept
        and totals.basis.end_ms >= held.end_ms
    )


def _render_statement(cloud: Cloud, site_id: str, statement_id: str) -> None:
    """Prints what is lacking: the original, and for a voided statement a copy that says so."""
    marks: dict[str, VoidMark | None] = {statements.key(site_id, statement_id, "pdf"): None}
    if (void := journal.entries(cloud, site_id, "void").get(statement_id)) and (site := sites.find(cloud, site_id)):
        event, day = void.added, site.plan.zone.day(void.added.at_ms)
        mark = VoidMark(day, who(event.author, event.by), event.reason or "", void.body["paid"])
        marks[statements.void_pdf_key(site_id, void)] = mark
    for key in (key for key in marks if not cloud.data.find(key)):
        statement = statements.parsed(stored := cloud.data.read(statements.key(site_id, statement_id, "json")))
        content = compose_statement(
            statement, sha256(stored).hexdigest(), sites.plan_of(statement.settings), marks[key]
        )
        cloud.data.put_new(key, to_pdf(content), "application/pdf")
