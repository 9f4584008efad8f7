"""Why a period's figures are no longer what they were: what people did to the site in the meantime."""

from collections.abc import Iterator

from dgmon.analysis.reports.revisions import Explanation
from dgmon.analysis.reports.wording import channel_words, days_text, listed, one_line
from dgmon.core.errors import counted
from dgmon.core.timezones import DAY_MS, Span
from dgmon.service.aws.cloud import Cloud
from dgmon.service.store import journal, uploads
from dgmon.service.store.events import Event, Kind
from dgmon.service.store.sites import StoredSite

_MOST = 8
_KINDS: tuple[Kind, ...] = ("correction", "withdrawal", "log", "settings")
_DONE = {
    "change": "corrected",
    "delete": "deleted",
    "accept": "accepted",
    "reject": "rejected",
    "recalibrate": "recalibrated",
}


def changes_since(cloud: Cloud, site: StoredSite, since_ms: int, span: Span, basis: Span) -> list[Explanation]:
    """`basis` holds the days around the span that its totals rest on. They are named only where nothing else is."""
    events = [event for kind in _KINDS for event in journal.events(cloud, site.id, kind)]
    # An upload's id has the time at which its form was made.
    late = [
        upload for upload in uploads.since(cloud, site.id, since_ms - DAY_MS) if upload.manifest.arrived_ms > since_ms
    ]
    for within, where in ((span, "this period"), (basis, "the days around this period")):
        found = []
        if names := [one_line(upload.manifest.filename, 80) for upload in reversed(late) if upload.touches(within)]:
            text = f"{counted(len(names), 'file')} with data for {where} arrived later"
            found.append(Explanation(text=text, detail=listed(names, 3)))
        for event in sorted((event for event in events if event.at_ms > since_ms), key=lambda event: event.number):
            if deed := next(_deeds(cloud, site, event, events, within), None):
                found.append(Explanation(text=deed, detail=one_line(event.reason or "", 300)))
        if more := found[_MOST:]:
            return [*found[:_MOST], Explanation(text=f"The audit trail has {counted(len(more), 'more change')}")]
        if found:
            return found
    return [Explanation(text="The data was calculated again, by a newer release or with a file that was on its way")]


def _deeds(cloud: Cloud, site: StoredSite, event: Event, events: list[Event], span: Span) -> Iterator[str]:
    """What an event did to the span."""
    undone = [other.added[undone_id] for other in events for undone_id in event.undone if undone_id in other.added]
    for body in [*event.added.values(), *undone]:
        own = Span(body["start_ms"], body.get("end_ms") or body["start_ms"] + 1) if "start_ms" in body else span
        if own.end_ms < span.start_ms or own.start_ms >= span.end_ms:
            continue
        if event.kind == "settings":
            yield "The site's settings were changed"
        elif event.kind == "log":
            yield "The operations log was changed"
        elif event.kind == "correction":
            deed = "undid a correction of" if undone else _DONE[body["action"]]
            yield f"An editor {deed} {channel_words(body['channel'], site.plan)} for {days_text(own, site.plan.zone)}"
        elif (upload := uploads.find(cloud, site.id, body.get("upload_id", "all"))) is None or upload.touches(span):
            yield "A withdrawn file was brought back" if undone or body.get("restored") else "A file was withdrawn"
