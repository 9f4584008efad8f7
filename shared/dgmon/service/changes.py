"""Why a period's figures are no longer what they were: what people did to the site in the meantime."""

from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import chain

from dgmon.analysis.reports.revisions import Explanation
from dgmon.analysis.reports.wording import channel_words, days_text, listed, one_line
from dgmon.analysis.statements.cautions import who
from dgmon.core.errors import counted
from dgmon.core.timezones import DAY_MS, Span
from dgmon.core.versions import VERSION
from dgmon.hourly.site import formula
from dgmon.hourly.site.differences import KeyDifference, payment_differences
from dgmon.service.aws.cloud import Cloud
from dgmon.service.store import journal, sites, uploads
from dgmon.service.store.events import Event, Kind
from dgmon.service.store.sites import StoredSite
from dgmon.service.store.uploads import Upload

_MOST = 8
_KINDS: tuple[Kind, ...] = ("correction", "withdrawal", "log", "settings")
_DONE = {
    "change": "corrected",
    "delete": "deleted",
    "accept": "accepted",
    "reject": "rejected",
    "recalibrate": "recalibrated",
}


class Changes:
    def __init__(self, cloud: Cloud, site: StoredSite, keeps_terms: bool = False) -> None:
        """With `keeps_terms`, as for a closed period, a change of the `incentive` section is no cause."""
        self._cloud, self._site, self._keeps_terms = cloud, site, keeps_terms

    @cached_property
    def events(self) -> list[Event]:
        """Those of the kinds that can move a figure, oldest first."""
        every = (event for kind in _KINDS for event in journal.events(self._cloud, self._site.id, kind))
        return sorted(every, key=lambda event: event.number)

    def since(self, since_ms: int, span: Span, basis: Span, has_new_method: bool = False) -> list[Explanation]:
        """`basis` holds the days around the span that its totals rest on. They are named only where nothing else is."""
        # An upload's id has the time at which its form was made.
        recent = uploads.since(self._cloud, self._site.id, since_ms - DAY_MS)
        late = [upload for upload in recent if upload.manifest.arrived_ms > since_ms]
        events = [event for event in self.events if event.at_ms > since_ms]
        found = self.to(span, events, late) or self.to(basis, events, late, "the days around this period")
        if more := found[_MOST:]:
            found = [*found[:_MOST], Explanation(text=f"The audit trail has {counted(len(more), 'more change')}")]
        if has_new_method:
            also = "also has a new version, which may have a share" if found else "has a new version"
            return [*found, Explanation(text=f"The method {also} (dgmon {VERSION})")]
        return found or [
            Explanation(text="The data was calculated again, by a newer release or with a file that was on its way")
        ]

    def to(
        self, span: Span, events: Iterable[Event], late: list[Upload], where: str = "this period"
    ) -> list[Explanation]:
        """What these events, and these uploads, which come newest first, did to the span."""
        found = []
        if names := [one_line(upload.manifest.filename, 80) for upload in reversed(late) if upload.touches(span)]:
            text = f"{counted(len(names), 'file')} with data for {where} arrived later"
            found.append(Explanation(text=text, detail=listed(names, 3)))
        for event in events:
            if deed := next(self._deeds(event, span), None):
                keys = [difference.key for difference in self.settings_changed(event)]
                person = who(event.author or next(iter(event.added.values()), {}).get("author"), event.by)
                details = (listed(keys, 5) if keys else "", one_line(event.reason or "", 300), f"by {person}")
                found.append(Explanation(text=deed, detail="; ".join(filter(None, details))))
        return found

    def settings_changed(self, event: Event) -> list[KeyDifference]:
        """What the event changed in the settings that can move a payment."""
        earlier = [
            other for other in self.events if other.kind == event.kind == "settings" and other.number < event.number
        ]
        found = payment_differences(sites.plan_in(earlier[-1]).site, sites.plan_in(event).site) if earlier else []
        return [difference for difference in found if not (self._keeps_terms and self._is_of_terms(difference.key))]

    def _is_of_terms(self, key: str) -> bool:
        """Whether only the payments name it, or it says only who pays."""
        plan, (section, _, name) = self._site.plan, key.partition(".")
        checked = (text for check in plan.site.checks for text in (check.when, check.unless) if text)
        used = {*chain(*(inputs.constants for inputs in plan.inputs.values()), *map(formula.names, checked))}
        return section == "incentive" or key == "about.programme" or (section == "constants" and name not in used)

    def _deeds(self, event: Event, span: Span) -> Iterator[str]:
        plan = self._site.plan
        undone = [other.added[name] for other in self.events for name in event.undone if name in other.added]
        for body in [*event.added.values(), *undone]:
            own = Span(body["start_ms"], body.get("end_ms") or body["start_ms"] + 1) if "start_ms" in body else span
            if own.end_ms < span.start_ms or own.start_ms >= span.end_ms:
                continue
            if event.kind == "settings":
                if not self._keeps_terms or self.settings_changed(event):
                    yield "The site's settings were changed"
            elif event.kind == "log":
                if body["kind"] != "note":
                    yield "The operations log was changed"
            elif event.kind == "correction":
                deed = "undid a correction of" if undone else _DONE[body["action"]]
                yield f"An editor {deed} {channel_words(body['channel'], plan)} for {days_text(own, plan.zone)}"
            elif not (
                upload := uploads.find(self._cloud, self._site.id, body.get("upload_id", "all"))
            ) or upload.touches(span):
                yield "A withdrawn file was brought back" if undone or body.get("restored") else "A file was withdrawn"
