"""What is owed: a site's account, the ways to mend it, and many sites' statements and programmes' reports."""

from itertools import accumulate
from typing import Annotated

from pydantic import Field

from dgmon.analysis.search.descriptors import usual_spellings
from dgmon.analysis.statements.account import Line, sum_usd
from dgmon.analysis.statements.rows import PaymentRow, closed_already, rows_csv
from dgmon.core.errors import ConflictError, ForbiddenError, NotFoundError, quoted
from dgmon.core.models import Model
from dgmon.core.periods import Period
from dgmon.core.time_parsing import TimeText, instant_ms
from dgmon.core.timezones import ALWAYS, Span
from dgmon.hourly.site.fields import Reason, Section, Text
from dgmon.service.api.groups import OfGroup
from dgmon.service.api.http import CSV, Request, Response, csv_response, link_response
from dgmon.service.api.paging import first_page
from dgmon.service.api.parameters import Format, Linking, invalid
from dgmon.service.api.routes.statements import AmountUsd, Run, StatementInfo, info_of
from dgmon.service.api.routing import Routes
from dgmon.service.aws.bucket import each_of
from dgmon.service.drafting import explained_lines
from dgmon.service.store import journal, programmes, sites, statements
from dgmon.service.store.events import JournalChange, new_id
from dgmon.service.store.sites import StoredSite
from dgmon.service.store.statements import Books, Closing

routes = Routes("Statements")
_PAGE_SITES, _PAGE_ROWS = 100, 200


class AccountPeriod(Model):
    statement_id: str
    start: str
    end: str
    worth_usd: float
    """Now, by the terms that it was closed with."""
    paid_usd: float
    """What statements have had due for it."""


class SiteAccount(Model):
    periods: list[AccountPeriod]
    """The closed periods that lie inside no other, oldest first."""
    worth_usd: float
    paid_usd: float
    """The amounts due of all statements but those voided as unpaid, with any corrections of the balance."""
    outstanding_usd: float
    """The one less the other. The next closing carries it."""
    lines: list[Line]
    """They add up to `outstanding_usd`."""
    recalculating: bool


class Mending(Section):
    reason: Reason
    author: Text | None = None
    """Your name, where a token is shared."""


class VoidRequest(Mending):
    paid: bool
    """Whether its amount due was paid. If so, the next closing takes it back. If not, it leaves the account's sum."""


class BalanceRequest(Mending):
    paid_usd: Annotated[AmountUsd, Field(ge=0)]
    """All that has really been paid on the site's statements so far."""


class StatementsOfSites(OfGroup):
    start: TimeText | None = None
    end: TimeText | None = None
    """The statements whose periods lie from the one up to the other, in each site's standard time."""
    include_hidden: bool = True
    run: Run | None = None
    """Gives a payment run: a row for each site that has just this period. What another run closed has nothing due."""
    format: Format = "json"
    offset: int = Field(default=0, ge=0)


class PaymentRows(Model):
    statements: list[PaymentRow]
    """By site, and then in the order of closing."""
    next: str | None


class OfProgramme(Linking):
    programme: Text


class ProgrammeMonths(Model):
    programme: str
    months: list[str]
    """Newest first."""


class ProgrammeReports(Model):
    programmes: list[ProgrammeMonths]


@routes("GET ~/account", "edit")
def get_account(request: Request) -> SiteAccount:
    """What a site's closed periods are worth now, what has been due for them, and what the next closing will carry."""
    books = Books(request.cloud, request.site_named(request.site_id))
    account, label = books.account, books.site.plan.zone.label
    periods = [
        AccountPeriod(
            statement_id=period.statement_id,
            start=label(period.span.start_ms),
            end=label(period.span.end_ms),
            worth_usd=books.worths_usd[period.statement_id],
            paid_usd=account.paid_for_usd(period.statement_id),
        )
        for period in sorted(account.periods.values(), key=lambda period: period.span.start_ms)
    ]
    worth_usd = sum_usd(period.worth_usd for period in periods)
    return SiteAccount(
        periods=periods,
        worth_usd=worth_usd,
        paid_usd=account.paid_usd,
        outstanding_usd=sum_usd([worth_usd, -account.paid_usd]),
        lines=explained_lines(books),
        recalculating=not books.is_at_rest,
    )


@routes("POST ~/account/balance", "manager")
def correct_balance(request: Request, body: BalanceRequest) -> SiteAccount:
    """Say what has really been paid, where that is not what the statements had due.

    The next closing makes up the difference.
    """

    def decide(site: StoredSite | None) -> JournalChange | None:
        amount_usd = sum_usd([body.paid_usd, -Books(request.cloud, site or request.site).account.paid_usd])
        added = {new_id(): {"amount_usd": amount_usd, "paid_usd": body.paid_usd}}
        return (
            JournalChange(kind="balance", added=added, reason=body.reason, author=body.author) if amount_usd else None
        )

    journal.append(request.cloud, request.site_id, request.caller.name, decide)
    return get_account(request)


@routes("POST ~/statements/{statement_id}/void", "manager")
def void_statement(request: Request, body: VoidRequest) -> StatementInfo:
    """Take a mistaken statement out of the account.

    It is kept, and what it superseded or absorbed returns. Voiding it again mends a wrong `paid`.
    """
    statement_id = request.path["statement_id"]

    def decide(site: StoredSite | None) -> JournalChange | None:
        books = Books(request.cloud, site or request.site)
        if (status := books.named(statement_id).status) != "closed":
            raise ConflictError(f"statement {statement_id} is {status}. Only a closed one can be voided.")
        if statement_id in books.voids and books.voids[statement_id].body["paid"] == body.paid:
            return None
        period = books.closings[statement_id].request.model_dump(include={"start_ms", "end_ms"})
        added = {statement_id: period | {"paid": body.paid}}
        return JournalChange(kind="void", added=added, reason=body.reason, author=body.author)

    journal.append(request.cloud, request.site_id, request.caller.name, decide)
    books = Books(request.cloud, request.site)
    return info_of(books, books.closings[statement_id])


@routes("GET /v1/statements", "edit", answer=PaymentRows, gives=(CSV,))
def list_statements_of_sites(request: Request, query: StatementsOfSites) -> PaymentRows | Response:
    """The statements of many sites, a row each.

    Superseded ones are there too, so that the amounts due in each `currency` add up. It has the sites that the caller
    may read.
    """
    if query.run and not (query.start and query.end):
        raise invalid("run", "a payment run needs its start and end")
    members = query.members(request)
    readable = [listing.id for listing in members if request.caller.may_read(listing.id, listing.about.programme)]
    if query.sites and (denied := next((listing.id for listing in members if listing.id not in readable), None)):
        raise ForbiddenError(f"this needs the role read, edit or manager at the site {quoted(denied)}")
    site_ids = readable[query.offset :][:_PAGE_SITES]
    every = {site.id: Books(request.cloud, site) for site in request.sites_named(site_ids)}
    chosen = each_of(site_ids, lambda site_id: _chosen(every[site_id], query))
    by_site, _ = first_page(_rows(every[site_id], closings, query) for site_id, closings in _few(site_ids, chosen))
    rows, end = [row for own in by_site for row in own], query.offset + len(by_site)
    next_url = request.url_with(offset=end) if end < len(readable) else None
    return (
        csv_response(rows_csv(rows), next_url) if query.format == "csv" else PaymentRows(statements=rows, next=next_url)
    )


@routes("GET /v1/programme-reports", "manager")
def list_programme_reports(request: Request) -> ProgrammeReports:
    """The monthly reports of the programmes that the caller manages as a whole."""
    named = usual_spellings(request.index.column("programme").values())
    issued = programmes.months_issued(request.cloud)
    return ProgrammeReports(
        programmes=[
            ProgrammeMonths(programme=name, months=months[::-1])
            for _, name in sorted(named.items())
            if request.caller.manages_programme(name) and (months := issued.get(programmes.folder_of(name)))
        ]
    )


@routes("GET /v1/programme-reports/{month}", "manager", links=True)
def get_programme_report(request: Request, query: OfProgramme) -> Response:
    """A link to the PDF of a programme's month, such as 2024-07."""
    month = Period.month(request.path["month"])
    if not request.caller.manages_programme(query.programme):
        raise ForbiddenError(f"this needs the role manager over the whole programme {quoted(query.programme)}")
    if not request.cloud.data.find(key := programmes.pdf_key(query.programme, month)):
        raise NotFoundError(f"the programme {quoted(query.programme)} has no report for {month}")
    link = request.cloud.data.link(key, programmes.pdf_name(month), shown_as="application/pdf")
    return link_response(link, query.redirect)


def _few(site_ids: list[str], chosen: list[list[Closing]]) -> list[tuple[str, list[Closing]]]:
    """Whole sites, until their statements fill a page."""
    before = accumulate(map(len, chosen), initial=0)
    return [(site_id, own) for site_id, own, count in zip(site_ids, chosen, before, strict=False) if count < _PAGE_ROWS]


def _chosen(books: Books, query: StatementsOfSites) -> list[Closing]:
    zone = books.site.plan.zone
    span = Span(
        instant_ms(query.start, zone) if query.start else ALWAYS.start_ms,
        instant_ms(query.end, zone) if query.end else ALWAYS.end_ms,
    )
    if not query.run:
        return [own for own in books.closings.values() if own.span.within(span) == own.span and not own.refused]
    alike = [closing for closing in books.closings.values() if closing.span == span]
    standing = books.account.last_of(span, is_trial=False)
    pending = [closing for closing in alike if closing.status == "pending"]
    of_run = [closing for closing in alike if closing.request.run == query.run]
    kept = [books.closings[standing.statement_id]] if standing else []
    return (of_run or pending or kept or [closing for closing in alike[-1:] if closing.refused])[-1:]


def _rows(books: Books, closings: list[Closing], query: StatementsOfSites) -> list[PaymentRow]:
    site, closed = books.site.plan.site, [closing.id for closing in closings if closing.closed]
    records, rows = dict(zip(closed, each_of(closed, books.content), strict=True)), []
    for closing in closings:
        info = info_of(books, closing)
        notes = {
            "The site has not settled yet. The period will be closed when it has.": info.status == "pending",
            "Its figures have moved since it was closed. The next closing carries any amount.": info.adjusted,
            f"It was voided, as {'paid' if info.voided and info.voided.paid else 'unpaid'}.": info.voided,
            str(info.refusal): info.refusal,
        }
        row = PaymentRow(
            **dict(info) | {"voided": bool(info.voided)},
            site=site.id,
            name=site.name,
            programme=site.about.programme,
            note=" ".join(text for text, applies in notes.items() if applies),
        )
        if closing.closed:
            statement = books.as_booked(statements.parsed(records[closing.id]))
            row = row.stating(statement).closed_in(sites.plan_of(statement.settings).site.about.programme)
            if info.voided and (query.run or not info.voided.paid):
                row = row.with_nothing_due()
            elif query.run and info.run != query.run:
                row = row.with_nothing_due(closed_already(info.run))
        rows.append(row)
    return rows
