"""A site's reports: every revision, which never changes, and the work that is still to do on them."""

from collections.abc import Iterable, Sequence
from typing import Literal

from dgmon.analysis.anomalies.anomaly import Occurrence
from dgmon.analysis.reports.revisions import Difference, Explanation, MonthFigures
from dgmon.core.models import Model
from dgmon.core.periods import Period
from dgmon.hourly.site.plan import Plan
from dgmon.service.aws.bucket import each_of
from dgmon.service.aws.cloud import Cloud
from dgmon.service.store import keys
from dgmon.service.store.events import Format

Savings = Literal["none", "private", "public"]


class Issue(Model):
    """One revision of one month's report. It exists once this is stored, which is after its PDF."""

    format: Format = keys.FORMAT
    month: str
    revision: int
    issued_ms: int
    statement: MonthFigures
    changes: list[Difference]
    """Since the revision before."""
    explanations: list[Explanation] = []
    year_to_date: dict[str, float | None] | None = None
    """The whole totals and payments. Those of a report from an earlier release are not known."""
    anomalies: list[Occurrence] | None = None
    """Those that were open in its month. An earlier release did not keep them."""
    summary: list[str] = []
    """Page one's sentences on savings and on the promise, for the contacts' mail."""
    savings: Savings = "none"
    """Who has them. Unless they are none, the owner's copy does."""


class Work(Model):
    """Only the reports function writes this, and its queue hands out one message of a site at a time."""

    due: set[str] = set()
    """Months that should have a report."""
    stale: set[str] = set()
    """Months whose figures may have changed since their last revision."""
    open_ended: set[str] = set()
    """Months that end in a gap which later data may close."""
    owed: dict[str, dict[str, int]] = {}
    """By address and month, the oldest revision that has not been mailed."""
    told: set[str] = set()
    """Addresses that have been told of a revision since the last scheduled run."""
    refused: set[str] = set()
    """Addresses that SES has refused since the last scheduled run."""
    refusals: dict[str, str] = {}
    """By address, when and why SES last refused a mail that is still owed."""


def _folder(site_id: str) -> str:
    return f"{keys.site_folder(site_id)}reports/"


def pdf_key(site_id: str, month: Period | str, revision: int) -> str:
    return f"{_folder(site_id)}{month}/{revision:04}.pdf"


def owners_pdf_key(site_id: str, issue: Issue) -> str:
    """For the site's own people: with its savings, and the utility's bills."""
    key = pdf_key(site_id, issue.month, issue.revision)
    return key if issue.savings == "none" else f"{key.removesuffix('.pdf')}-owner.pdf"


def savings_of(plan: Plan) -> Savings:
    return "public" if plan.site.prices.publish_savings else "private" if plan.demand_minutes else "none"


def _issue_key(site_id: str, month: Period | str, revision: int) -> str:
    return f"{_folder(site_id)}{month}/{revision:04}.json"


def pdf_name(site_id: str, month: Period | str, revision: int) -> str:
    return f"{site_id}-{month}{f'-r{revision}' if revision > 1 else ''}.pdf"


def newest_revisions(cloud: Cloud, site_id: str, prefix: str = "") -> dict[str, int]:
    """By month, for the months that start with `prefix`."""
    newest: dict[str, int] = {}
    for stored in cloud.data.listing(_folder(site_id) + prefix):
        month, name = stored.key.split("/")[-2:]
        if name.endswith(".json"):
            newest[month] = max(newest.get(month, 0), int(name.removesuffix(".json")))
    return newest


def newest_revision(cloud: Cloud, site_id: str, month: Period | str) -> int:
    """0 where there is no report."""
    return newest_revisions(cloud, site_id, f"{month}/").get(str(month), 0)


def issues(cloud: Cloud, site_id: str, wanted: Iterable[tuple[Period | str, int]]) -> Sequence[Issue]:
    places = [_issue_key(site_id, month, revision) for month, revision in wanted if revision]
    return [Issue.model_validate_json(content) for content in each_of(places, cloud.data.read)]


def newest(cloud: Cloud, site_id: str, month: Period | str) -> Issue | None:
    return next(iter(issues(cloud, site_id, [(month, newest_revision(cloud, site_id, month))])), None)


def save(cloud: Cloud, site_id: str, issue: Issue, pdf: bytes, owners_pdf: bytes | None = None) -> None:
    if owners_pdf:
        cloud.data.put(owners_pdf_key(site_id, issue), owners_pdf, "application/pdf")
    cloud.data.put(pdf_key(site_id, issue.month, issue.revision), pdf, "application/pdf")
    cloud.data.put_once(_issue_key(site_id, issue.month, issue.revision), issue.model_dump_json().encode())


def _work_key(site_id: str) -> str:
    """In S3, so that a rebuild loses no mail. Outside `sites/`, so that no second stack sends it after an import."""
    return f"work/{site_id}/reports.json"


def work_of(cloud: Cloud, site_id: str) -> Work:
    return Work.model_validate_json(cloud.data.get(_work_key(site_id)) or b"{}")


def save_work(cloud: Cloud, site_id: str, work: Work) -> None:
    cloud.data.put(_work_key(site_id), work.model_dump_json().encode(), "application/json")
