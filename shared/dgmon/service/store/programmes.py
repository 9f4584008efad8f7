"""A programme's monthly reports, and how far each has got. They lie outside `sites/`, as a site's owed mail does."""

import hashlib
from collections import defaultdict

from dgmon.analysis.programme.sites import SiteMonth
from dgmon.analysis.reports.emails import Letter
from dgmon.core.exports import FLEET
from dgmon.core.models import Model
from dgmon.core.periods import Period
from dgmon.core.rights import programme_key
from dgmon.service.aws.cloud import Cloud

_FOLDER = f"work/{FLEET}/programmes/"


class Work(Model):
    """Only the reports function writes this, and its queue hands out one message of a programme at a time."""

    sites: list[SiteMonth] = []
    """Those read so far, until the report is issued."""
    letter: Letter | None = None
    """Set once the PDF is stored."""
    mailed: set[str] = set()


class Listed(Model):
    """Which report holds each closed statement, so that each is in one and no more."""

    first_month: str
    """Of all reports. What was closed before it is in none."""
    months: dict[str, str] = {}
    """By `Due.key`."""


def folder_of(programme: str) -> str:
    """A name can hold any character."""
    return hashlib.sha256(str(programme_key(programme)).encode()).hexdigest()[:32]


def pdf_key(programme: str, month: Period) -> str:
    return f"{_FOLDER}{folder_of(programme)}/{month}.pdf"


def pdf_name(month: Period) -> str:
    return f"programme-{month}.pdf"


def months_issued(cloud: Cloud) -> dict[str, list[str]]:
    """By `folder_of` a programme, oldest first."""
    months = defaultdict(list)
    for stored in cloud.data.listing(_FOLDER):
        folder, name = stored.key.split("/")[-2:]
        if name.endswith(".pdf"):
            months[folder].append(name.removesuffix(".pdf"))
    return months


def work_of(cloud: Cloud, programme: str, month: Period) -> Work:
    return Work.model_validate_json(cloud.data.get(_work_key(programme, month)) or b"{}")


def save_work(cloud: Cloud, programme: str, month: Period, work: Work) -> None:
    cloud.data.put(_work_key(programme, month), work.model_dump_json().encode(), "application/json")


def listed_of(cloud: Cloud, programme: str, month: Period) -> Listed:
    """For the report of `month`."""
    stored = cloud.data.get(_listed_key(programme))
    listed = Listed.model_validate_json(stored) if stored else Listed(first_month=str(month))
    listed.first_month = min(listed.first_month, str(month))
    return listed


def save_listed(cloud: Cloud, programme: str, listed: Listed) -> None:
    cloud.data.put(_listed_key(programme), listed.model_dump_json().encode(), "application/json")


def _listed_key(programme: str) -> str:
    return f"{_FOLDER}{folder_of(programme)}/listed.json"


def _work_key(programme: str, month: Period) -> str:
    return f"{_FOLDER}{folder_of(programme)}/{month}.json"
