"""Corrections to interval values."""

from collections.abc import Iterator, Sequence
from typing import Annotated, Any, Self

from pydantic import Field, model_validator

from dgmon.core.corrections import Action, Correction
from dgmon.core.errors import counted, nearest, quoted
from dgmon.core.models import Model
from dgmon.core.time_parsing import TimeText, instant_ms
from dgmon.core.timezones import DAY_MS, MINUTE_MS, now_ms, utc_text
from dgmon.hourly.site.fields import Number, Section, Text, fault
from dgmon.hourly.site.plan import Plan
from dgmon.service.api.http import Request
from dgmon.service.api.parameters import Reason, Why, invalid, on_grid
from dgmon.service.api.routing import Routes
from dgmon.service.store import edits, journal
from dgmon.service.store.edits import Edits, correction_from
from dgmon.service.store.events import Entry, JournalChange, entries_of, new_id
from dgmon.service.store.sites import StoredSite

routes = Routes("Corrections")
_GIVEN_VALUE_DAYS = 366
_Bounded = Annotated[Number, Field(ge=-1e15, le=1e15)]


class CorrectionDraft(Section):
    action: Action
    """`change` sets, scales or offsets, at level 3; `delete` leaves no value; `accept` gives level 3; `reject`, 1.
    `recalibrate` scales or offsets before the checks, and keeps the other corrections."""
    channel: str
    start: TimeText
    end: TimeText
    value: _Bounded | None = None
    """For `change`: the value of each interval, not of the hour."""
    scale: _Bounded | None = None
    offset: _Bounded | None = None
    """For `recalibrate`, or `change` without `value`: each interval's value becomes value × scale + offset."""
    reason: Reason | None = None
    author: Text | None = None
    """A person's name, where a token is shared."""

    @model_validator(mode="after")
    def _numbers_fit_action(self) -> Self:
        given = [name for name in ("value", "scale", "offset") if getattr(self, name) is not None]
        if self.action != "change" and self.value is not None:
            raise fault("only change takes a value", "value")
        if self.action not in ("change", "recalibrate") and given:
            raise fault(f"only change and recalibrate take {given[0]}", given[0])
        if self.action == "recalibrate" and not given:
            raise fault("recalibrate needs a scale or an offset", "scale")
        if self.action == "change" and (not given or (self.value is not None and len(given) > 1)):
            raise fault("change needs either a value, or a scale or an offset", "value")
        return self

    def stored(self, plan: Plan) -> dict[str, Any]:
        if self.channel not in plan.site.channels:
            inputs = plan.outputs[self.channel].calculated_from if self.channel in plan.outputs else ()
            why = f"{self.channel} is calculated by the hour. Correct {' or '.join(inputs)}."
            unknown = f"no channel {quoted(self.channel)}.{nearest(self.channel, plan.site.channels)}"
            raise invalid("channel", why if inputs else unknown)
        step_ms = plan.outputs[self.channel].interval_minutes * MINUTE_MS
        start_ms, end_ms = (on_grid(instant_ms(text, plan.zone), step_ms, plan.zone) for text in (self.start, self.end))
        if end_ms <= start_ms:
            raise invalid("end", f"no {step_ms // MINUTE_MS}-minute interval starts from start up to end")
        # A given value makes data where there was none, so a slip in the year must not pass.
        if self.value is not None:
            earliest = min(source.time.earliest for source in plan.site.sources.values())
            if plan.zone.day(start_ms) < earliest:
                raise invalid("start", f"a value cannot be given before {earliest}")
            if end_ms > now_ms() + DAY_MS or end_ms - start_ms > _GIVEN_VALUE_DAYS * DAY_MS:
                raise invalid("end", f"a value can be given for {_GIVEN_VALUE_DAYS} days at most, none of them to come")
        fields = self.model_dump(exclude={"start", "end", "reason"}, exclude_none=True)
        return fields | {"start_ms": start_ms, "end_ms": end_ms}


class CorrectionRequest(CorrectionDraft):
    reason: Reason


class CorrectionInfo(Model):
    correction_id: str
    action: Action
    channel: str
    start: str
    end: str
    """Moved onto the channel's intervals."""
    value: float | None = None
    scale: float | None = None
    offset: float | None = None
    reason: str | None
    author: str | None = None
    by: str
    at: str
    undone_by: str | None
    undone_at: str | None
    overrides: list[str]
    """The earlier corrections that this one replaces where they overlap it."""
    warnings: list[str]
    """What it does that may not be meant."""
    withdrawal_id: str | None
    """Set where it was discarded with the site's staging data."""


class CorrectionsQuery(Section):
    offset: int = Field(default=0, ge=0)
    limit: int = Field(default=200, ge=1, le=200)


class CorrectionPage(Model):
    corrections: list[CorrectionInfo]
    """Newest first, with those that were undone."""
    next: str | None


@routes("POST ~/corrections", "edit", status=201)
def create_correction(request: Request, body: CorrectionRequest) -> CorrectionInfo:
    """Correct a channel's interval values.

    It applies to the intervals that start from `start` up to `end`, before the hours are formed, and outlives later
    uploads. Where two overlap, the later alone applies, except that recalibrations multiply and lie beneath the
    rest. Raw data is never altered.
    """
    stored, correction_id = body.stored(request.site.plan), new_id()

    def decide(_: StoredSite | None) -> JournalChange | None:
        nonlocal correction_id
        latest = edits.load(request.cloud, request.site_id).in_force[-1:]
        if latest and (latest[0].body, latest[0].added.reason) == (stored, body.reason):  # a request sent again
            correction_id = latest[0].id
            return None
        return JournalChange(kind="correction", added={correction_id: stored}, reason=body.reason)

    journal.append(request.cloud, request.site_id, request.caller.name, decide)
    made = edits.load(request.cloud, request.site_id)
    return _info(entries_of(made.correction_events)[correction_id], made, request.site.plan)


@routes("GET ~/corrections", "edit")
def list_corrections(request: Request, query: CorrectionsQuery) -> CorrectionPage:
    """A site's corrections."""
    made = edits.load(request.cloud, request.site_id)
    entries = list(reversed(entries_of(made.correction_events).values()))
    end = query.offset + query.limit
    page = [_info(entry, made, request.site.plan) for entry in entries[query.offset : end]]
    return CorrectionPage(corrections=page, next=request.url_with(offset=end) if end < len(entries) else None)


@routes("DELETE ~/corrections/{correction_id}", "edit")
def undo_correction(request: Request, query: Why) -> None:
    """Undo a correction, which restores exactly what was there."""
    journal.undo(
        request.cloud, request.site_id, request.caller.name, "correction", request.path["correction_id"], query.reason
    )


def warnings_about(correction: Correction, in_force: Sequence[Correction], plan: Plan) -> Iterator[str]:
    """Says what a correction does that may not be meant."""
    if correction.value is not None and (ranges := plan.ranges.get(correction.channel)):
        for low, high in filter(None, dict.fromkeys(ranges.between(correction.start_ms, correction.end_ms))):
            if not low <= correction.value <= high:
                output = plan.outputs[correction.channel]
                yield (
                    f"{correction.value:.12g} is outside {correction.channel}'s range of {low:.10g} to {high:.10g}, "
                    f"and will count at level 3. The value is for each {output.interval_minutes}-minute interval."
                )
    if correction.action == "change" and correction.value is None:
        yield (
            "change gives level 3 to every value that it scales or offsets, flagged or not, and replaces earlier "
            "corrections. To correct a meter's reading and keep both, use the action recalibrate."
        )
    if earlier := correction.compounds(in_force):
        yield f"This applies on top of {counted(len(earlier), 'earlier recalibration')} where they overlap."


def _info(entry: Entry, made: Edits, plan: Plan) -> CorrectionInfo:
    withdrawal_id, correction = made.withdrawals.sweeping(entry.added.at_ms), correction_from(entry.id, entry.body)
    is_in_force = not (entry.undone or withdrawal_id)
    return CorrectionInfo(
        **entry.body,
        overrides=correction.overrides(made.corrections) if is_in_force else [],
        warnings=list(warnings_about(correction, made.corrections, plan)) if is_in_force else [],
        withdrawal_id=withdrawal_id,
        correction_id=entry.id,
        start=plan.zone.label(entry.body["start_ms"]),
        end=plan.zone.label(entry.body["end_ms"]),
        reason=entry.added.reason,
        by=entry.added.by,
        at=utc_text(entry.added.at_ms),
        undone_by=entry.undone.by if entry.undone else None,
        undone_at=utc_text(entry.undone.at_ms) if entry.undone else None,
    )
