"""The monthly reports."""

from collections.abc import Sequence

from pydantic import Field

from dgmon.analysis.reports.revisions import Difference, public_changes
from dgmon.core.errors import NotFoundError
from dgmon.core.models import Model
from dgmon.core.periods import Period
from dgmon.core.timezones import utc_text
from dgmon.hourly.site.fields import Section
from dgmon.service.api.http import Request, Response, link_response
from dgmon.service.api.paging import first_page
from dgmon.service.api.parameters import Linking
from dgmon.service.api.routing import Routes
from dgmon.service.store import anomalies, reports

routes = Routes("Performance")
_PAGE_REVISIONS = 60


class ReportsQuery(Section):
    offset: int = Field(default=0, ge=0)
    limit: int = Field(default=_PAGE_REVISIONS, ge=1, le=_PAGE_REVISIONS)


class ReportInfo(Model):
    month: str
    revision: int
    newest: bool
    """No later revision of this month exists."""
    issued_at: str
    synthetic: bool
    changes: list[Difference]
    """Since the revision before."""
    reasons: list[str]
    """Why it was revised."""
    url: str
    """Redirects to this revision's PDF."""


class ReportPage(Model):
    reports: list[ReportInfo]
    """Every revision. The newest month comes first, and within it the newest revision."""
    next: str | None


class ReportQuery(Linking):
    revision: int | None = Field(default=None, ge=1)
    """By default, the newest."""


@routes("GET ~/reports", "anyone")
def list_reports(request: Request, query: ReportsQuery) -> ReportPage:
    """A site's monthly reports, with what changed in each revision.

    A revision that names an anomaly which was dismissed later is not public, nor is one with savings that the site no
    longer publishes. Another follows.
    """
    newest = reports.newest_revisions(request.cloud, request.site_id)
    every = [(month, number) for month in sorted(newest, reverse=True) for number in range(newest[month], 0, -1)]
    issues = reports.issues(request.cloud, request.site_id, every[query.offset :][: query.limit])
    page, _ = first_page(
        ReportInfo(
            month=issue.month,
            revision=issue.revision,
            newest=issue.revision == newest[issue.month],
            issued_at=utc_text(issue.issued_ms),
            synthetic=issue.statement.synthetic,
            changes=issue.changes if request.sees_private else public_changes(issue.changes, request.site.plan),
            reasons=[explanation.text for explanation in issue.explanations],
            url=f"{request.url}/{issue.month}?revision={issue.revision}",
        )
        for issue in issues
    )
    end = query.offset + len(page)
    withheld = _withheld(request, issues)
    shown = [info for info in page if (info.month, info.revision) not in withheld]
    return ReportPage(reports=shown, next=request.url_with(offset=end) if end < len(every) else None)


@routes("GET ~/reports/{month}", "anyone", links=True)
def get_report(request: Request, query: ReportQuery) -> Response:
    """A link to the PDF of a month, such as 2024-07. For those who may read the site, it has the savings."""
    month = Period.month(request.path["month"])
    newest = reports.newest_revision(request.cloud, request.site_id, month)
    if not newest:
        raise NotFoundError(f"this site has no report for {month}")
    if (revision := query.revision or newest) > newest:
        raise NotFoundError(f"the newest revision of the report for {month} is {newest}")
    (issue,) = reports.issues(request.cloud, request.site_id, [(month, revision)])
    if _withheld(request, [issue]):
        which = "The newest one replaces it" if revision < newest else "It is being issued again. Try again shortly"
        raise NotFoundError(f"revision {revision} of the report for {month} is no longer public. {which}.")
    key, name = reports.pdf_key(request.site_id, month, revision), reports.pdf_name(request.site_id, month, revision)
    key = reports.owners_pdf_key(request.site_id, issue) if request.sees_private else key
    return link_response(request.cloud.data.link(key, name, shown_as="application/pdf"), query.redirect)


def _withheld(request: Request, issues: Sequence[reports.Issue]) -> set[tuple[str, int]]:
    """The months and revisions among them that this caller may not see."""
    if request.sees_private:
        return set()
    suspect = [issue for issue in issues if issue.anomalies != []]
    named = filter(anomalies.names_dismissed(request.cloud, request.site_id), suspect) if suspect else ()
    private = (
        () if request.site.plan.site.prices.publish_savings else (own for own in issues if own.savings == "public")
    )
    return {(issue.month, issue.revision) for issue in (*named, *private)}
