"""The operations log."""

from pydantic import Field

from dgmon.analysis.performance.entries import NewEntry, read_log_with_notes
from dgmon.analysis.performance.log import Kind, LogEntry
from dgmon.analysis.performance.stops import unexplained_stops
from dgmon.core.models import Model
from dgmon.core.time_parsing import instant_ms
from dgmon.core.timezones import DAY_MS, Span, Zone
from dgmon.service.api.http import CSV, JSON, Request
from dgmon.service.api.paging import page_at
from dgmon.service.api.parameters import Between, Why, invalid
from dgmon.service.api.routing import Routes
from dgmon.service.store import days, edits, journal
from dgmon.service.store.events import JournalChange
from dgmon.service.store.sites import StoredSite

routes = Routes("Performance")
_PAGE_ENTRIES = 200
_PAGE_DAYS = 366


class EntryInfo(Model):
    entry_id: str
    kind: Kind
    start: str
    end: str | None
    hours: float | None
    cost_usd: float | None
    note: str | None
    equipment: str | None


class LogReceipt(Model):
    entry_ids: list[str]
    """Of all the entries that were sent."""
    added: int
    """How many of them the log did not hold yet."""
    duplicates: int
    """How many it held already."""
    message: str


class LogQuery(Between):
    offset: int = Field(default=0, ge=0)
    limit: int = Field(default=_PAGE_ENTRIES, ge=1, le=_PAGE_ENTRIES)


class LogPage(Model):
    entries: list[EntryInfo]
    """Oldest first, without those that were withdrawn."""
    next: str | None


class Suggestion(Model):
    kind: Kind
    start: str
    end: str
    note: str
    equipment: str | None
    """The unit that stopped, where each has a meter of its own."""


class SuggestionPage(Model):
    suggestions: list[Suggestion]
    next: str | None


@routes("POST ~/log", "edit", status=201, takes={JSON: list[NewEntry], CSV: str})
def add_log_entries(request: Request) -> LogReceipt:
    """Add to the operations log, from a JSON list or CSV.

    One faulty row refuses all. An entry's id comes from its content, so sending a log twice does not double it.
    """
    sent = read_log_with_notes(request.body, request.site.plan)
    entries = {entry.entry_id: entry.model_dump() for entry in sent}

    def decide(_: StoredSite | None) -> JournalChange | None:
        known = {entry.entry_id for entry in edits.log_with_notes(request.cloud, request.site_id)}
        new = {entry_id: body for entry_id, body in entries.items() if entry_id not in known}
        return JournalChange(kind="log", added=new) if new else None

    event = journal.append(request.cloud, request.site_id, request.caller.name, decide)
    added = len(event.added) if event else 0
    return LogReceipt(
        entry_ids=list(entries), added=added, duplicates=len(sent) - added, message=_outcome(added, len(sent))
    )


def _outcome(added: int, sent: int) -> str:
    said = (
        "Nothing was added." if not added else "1 entry was added." if added == 1 else f"{added:,} entries were added."
    )
    if added == sent:
        return said
    repeated = "1 entry is a duplicate" if sent - added == 1 else f"{sent - added:,} entries are duplicates"
    return f"{said} {repeated} of what the log holds."


@routes("GET ~/log", "anyone", cached=True)
def list_log_entries(request: Request, query: LogQuery) -> LogPage:
    """The entries of the operations log that touch a period.

    With no `start` or `end`, the period is open on that side.
    """
    zone = request.site.plan.zone
    span = Span(
        instant_ms(query.start, zone) if query.start else -(2**62), instant_ms(query.end, zone) if query.end else 2**62
    )
    if span.end_ms < span.start_ms:
        raise invalid("end", "it lies before start")
    entries = [entry for entry in edits.log_with_notes(request.cloud, request.site_id) if entry.touches(span)]
    entries.sort(key=lambda entry: entry.start_ms)
    page, next_url = page_at(request, entries, query.offset, query.limit, lambda entry: _info(entry, zone))
    return LogPage(entries=page, next=next_url)


@routes("DELETE ~/log/{entry_id}", "edit")
def withdraw_log_entry(request: Request, query: Why) -> None:
    """Withdraw an entry of the operations log.

    Sending it again brings it back.
    """
    journal.undo(request.cloud, request.site_id, request.caller.name, "log", request.path["entry_id"], **dict(query))


@routes("GET ~/stops", "edit", cached=True)
def suggest_log_entries(request: Request, query: Between) -> SuggestionPage:
    """Stops that the data shows and the log does not explain, as entries to confirm.

    Set each one's kind and exact times, and send it to the log. A page covers a year at most.
    """
    site, zone = request.site, request.site.plan.zone
    if not (whole := query.held_span(site)):
        return SuggestionPage(suggestions=[], next=None)
    span = Span(whole.start_ms, min(whole.end_ms, whole.start_ms + _PAGE_DAYS * DAY_MS))
    hours = days.hours_in(days.touching(request.cloud, site, span), span)
    suggestions = [
        Suggestion(
            kind="forced-outage",
            start=zone.label(stop.start_ms),
            end=zone.label(stop.end_ms),
            note="Seen in the data",
            equipment=unit,
        )
        for stop, unit in unexplained_stops(hours, edits.log(request.cloud, site.id), site.plan)
    ]
    next_url = request.url_with(start=zone.label(span.end_ms)) if span.end_ms < whole.end_ms else None
    return SuggestionPage(suggestions=suggestions, next=next_url)


def _info(entry: LogEntry, zone: Zone) -> EntryInfo:
    end = None if entry.end_ms is None else zone.label(entry.end_ms)
    return EntryInfo(**entry.model_dump(), start=zone.label(entry.start_ms), end=end)
