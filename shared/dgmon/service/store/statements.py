"""A site's statements. S3 has the documents, and the journal each one's request, closing, adjustments and void."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Literal

from dgmon.analysis.statements.account import Account, ClosedPeriod, Line, PaymentsUsd, sum_usd
from dgmon.analysis.statements.settlement import Adjustment
from dgmon.analysis.statements.statement import Statement
from dgmon.core.errors import NotFoundError, quoted
from dgmon.core.models import Model
from dgmon.core.timezones import Span
from dgmon.service.aws.cloud import Cloud
from dgmon.service.store import journal, keys, sites
from dgmon.service.store.events import Entry, Event
from dgmon.service.store.sites import StoredSite


class ClosingRequest(Model):
    """As the journal has it."""

    start_ms: int
    end_ms: int
    true_up: bool = False
    is_trial: bool = False
    """The site was in staging. It stays a trial even if the site is promoted before it closes."""
    expected_due_usd: float | None = None
    run: str | None = None

    @property
    def span(self) -> Span:
        return Span(self.start_ms, self.end_ms)


@dataclass(frozen=True)
class Closing:
    id: str
    asked: Event
    closed: Event | None = None
    refused: Event | None = None

    @cached_property
    def request(self) -> ClosingRequest:
        return ClosingRequest.model_validate(self.asked.added[self.id])

    @property
    def span(self) -> Span:
        return self.request.span

    @property
    def status(self) -> Literal["pending", "closed", "refused"]:
        return "closed" if self.closed else "refused" if self.refused else "pending"

    @property
    def stated(self) -> dict[str, Any]:
        """What the journal repeats of the statement."""
        return self.closed.added[self.id] if self.closed else {}


class Books:
    """Reads each kind of event once, so make one for each request or step."""

    def __init__(self, cloud: Cloud, site: StoredSite) -> None:
        self.cloud, self.site = cloud, site

    @cached_property
    def closings(self) -> dict[str, Closing]:
        """By id, in the order in which they were asked for."""
        found: dict[str, Closing] = {}
        for event in journal.events(self.cloud, self.site.id, "statement"):
            ((statement_id, body),) = event.added.items()
            closing = found.get(statement_id, Closing(statement_id, event))
            if "refused" in body:
                closing = replace(closing, refused=event)
            found[statement_id] = replace(closing, closed=event) if "statement_sha256" in body else closing
        return found

    def named(self, statement_id: str) -> Closing:
        if statement_id not in self.closings:
            raise NotFoundError(f"this site has no statement {quoted(statement_id)}")
        return self.closings[statement_id]

    @cached_property
    def voids(self) -> dict[str, Entry]:
        return journal.entries(self.cloud, self.site.id, "void") if self.closings else {}

    @cached_property
    def balance_corrections(self) -> list[Entry]:
        return list(journal.entries(self.cloud, self.site.id, "balance").values())

    @cached_property
    def account(self) -> Account:
        closed = sorted((closing.closed.number, closing.id) for closing in self.closings.values() if closing.closed)
        # No earlier release could void, so its statements are replayed without the voids.
        unvoided = Account(self.site.plan.zone)
        for number, statement_id in closed:
            span, stated = self.closings[statement_id].span, self.closings[statement_id].stated
            if stated.get("standing"):
                lines = [Line.model_validate(line) for line in stated["lines"]]
                unvoided.add(ClosedPeriod(statement_id, span, stated["payments_usd"], stated["standing"], lines))
            else:
                unvoided.add_earlier(statement_id, span, stated["payments_usd"], self._was_staging(number))
        periods = [
            replace(period, is_void=True, was_paid=self.voids[name].body["paid"]) if name in self.voids else period
            for name, period in unvoided.statements.items()
        ]
        corrections_usd = 0.0
        for last in self.balance_corrections[-1:]:  # what it says was paid by then stands, whatever is voided later
            before = (period for (number, _), period in zip(closed, periods, strict=True) if number < last.added.number)
            due_usd = sum_usd(period.due_usd for period in before if period.was_paid)
            corrections_usd = sum_usd([last.body["paid_usd"], -due_usd])
        return Account(self.site.plan.zone, periods, corrections_usd)

    @cached_property
    def reviews(self) -> dict[str, Entry]:
        """By statement, the last note of how its period has moved since it was closed."""
        return journal.entries(self.cloud, self.site.id, "adjustment")

    def adjustments(self, statement_id: str) -> list[Adjustment]:
        """There are none for a statement that is superseded, absorbed or void."""
        review = self.reviews.get(statement_id)
        is_watched = review and self.account.is_watched(statement_id)
        return list(map(Adjustment.model_validate, review.body["adjustments"])) if review and is_watched else []

    @cached_property
    def payments_now(self) -> dict[str, PaymentsUsd]:
        """Of the account's periods, each by its own terms. They are current only while the site is at rest."""
        return {
            statement_id: {
                **period.payments_usd,
                **{moved.name: moved.now for moved in self.adjustments(statement_id) if moved.kind == "payment"},
            }
            for statement_id, period in self.account.periods.items()
        }

    @cached_property
    def worths_usd(self) -> dict[str, float]:
        """What each of the account's periods is worth now."""
        return {name: sum_usd(self.account.worth(name, self.payments_now).values()) for name in self.account.periods}

    @property
    def is_at_rest(self) -> bool:
        """Whether every closed period has been held against the present figures."""
        due = (self.closings.get(statement_id) for statement_id in self.site.progress.statements_due)
        is_behind = self.site.is_recalculating or self.site.is_outdated
        return not is_behind and not any(closing and closing.closed for closing in due)

    def content(self, statement_id: str) -> bytes:
        """Of one that is closed."""
        return self.cloud.data.read(key(self.site.id, statement_id, "json"))

    def as_booked(self, statement: Statement) -> Statement:
        """A statement from before there were accounts gets the amount due that the replay gives it."""
        if statement.standing:
            return statement
        period = self.account.statements[statement.statement_id]
        why = "it was a trial" if period.standing == "trial" else "it overlaps periods that were closed before it"
        booked = {"standing": period.standing, "due_usd": period.due_usd, "lines": list(period.lines)}
        return statement.model_copy(update=booked | {"why_no_due": why if period.due_usd is None else None})

    @cached_property
    def settings_events(self) -> list[Event]:
        return journal.events(self.cloud, self.site.id, "settings")

    def _was_staging(self, event_number: int) -> bool:
        *_, in_force = (event for event in self.settings_events if event.number < event_number)
        return sites.plan_in(in_force).site.stage == "staging"


def key(site_id: str, statement_id: str, form: Literal["json", "pdf"]) -> str:
    return f"{keys.site_folder(site_id)}statements/{statement_id}.{form}"


def void_pdf_key(site_id: str, void: Entry) -> str:
    """The PDF again, marked as void. It follows from the record and the journal, so it lies outside `sites/`."""
    return f"work/{site_id}/void/{void.id}-{void.added.number}.pdf"


def parsed(stored: bytes) -> Statement:
    statement = Statement.model_validate_json(stored)
    keys.check_format(statement.format)
    return statement
