"""A site's statements. The journal has each one's request, its closing and its adjustments; S3 has the documents."""

from dataclasses import dataclass, replace
from typing import Literal

from dgmon.analysis.statements.settlement import Adjustment
from dgmon.analysis.statements.statement import Statement
from dgmon.core.timezones import Span
from dgmon.service.aws.cloud import Cloud
from dgmon.service.store import journal, keys
from dgmon.service.store.events import Event


@dataclass(frozen=True)
class Closing:
    id: str
    asked: Event
    closed: Event | None = None

    @property
    def span(self) -> Span:
        return Span(self.asked.added[self.id]["start_ms"], self.asked.added[self.id]["end_ms"])


def closings(cloud: Cloud, site_id: str) -> dict[str, Closing]:
    """By id, in the order in which they were asked for."""
    found: dict[str, Closing] = {}
    for event in journal.events(cloud, site_id, "statement"):
        (statement_id,) = event.added
        found[statement_id] = (
            replace(found[statement_id], closed=event) if statement_id in found else Closing(statement_id, event)
        )
    return found


def adjustments(cloud: Cloud, site_id: str) -> dict[str, list[Adjustment]]:
    """By statement, the latest."""
    entries = journal.entries(cloud, site_id, "adjustment")
    return {
        statement_id: list(map(Adjustment.model_validate, entry.body["adjustments"]))
        for statement_id, entry in entries.items()
    }


def key(site_id: str, statement_id: str, form: Literal["json", "pdf"]) -> str:
    return f"{keys.site_folder(site_id)}statements/{statement_id}.{form}"


def content(cloud: Cloud, site_id: str, statement_id: str) -> bytes:
    """Of one that is closed."""
    return cloud.data.read(key(site_id, statement_id, "json"))


def parsed(stored: bytes) -> Statement:
    statement = Statement.model_validate_json(stored)
    keys.check_format(statement.format)
    return statement
