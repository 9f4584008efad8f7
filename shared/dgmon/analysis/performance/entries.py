"""An operations log as users send it, a JSON list or CSV, to checked entries."""

import hashlib
import json
from collections import Counter
from typing import Annotated, Self

from pydantic import Field, model_validator

from dgmon.analysis.performance.log import SPAN_KINDS, Kind, LogEntry, without_notes
from dgmon.analysis.small_tables import SmallTable
from dgmon.core.limits import LOG_BYTES, LOG_ROWS
from dgmon.core.time_parsing import TimeText, instant_ms
from dgmon.core.timezones import MINUTE_MS, Zone
from dgmon.hourly.site.fields import NotNegative, PlanError, Prose, Section, Text, fault, or_code
from dgmon.hourly.site.plan import Plan

_COUNTED: tuple[Kind, ...] = ("start", "failed-start")
_WORDS_FOR_A_UNIT = ("unit", "engine", "generator", "genset", "turbine", "inverter", "machine", "asset")


class NewEntry(Section):
    kind: Annotated[Kind, or_code({})]
    start: TimeText
    end: TimeText | None = None
    """Needed for the kinds that are spans."""
    hours: Annotated[NotNegative, Field(le=1e6)] | None = None
    """Of labour, for the O&M hours."""
    cost_usd: Annotated[NotNegative, Field(le=1e12)] | None = None
    note: Prose | None = None
    equipment: Text | None = None
    """The unit that it is about, as the site file names it. Without it, an outage is the whole plant's."""

    @model_validator(mode="after")
    def _span_has_end(self) -> Self:
        if self.kind in SPAN_KINDS and self.end is None:
            raise fault(f"an entry of the kind {self.kind} is a span, so it needs an end", "end")
        return self

    @model_validator(mode="after")
    def _note_is_only_text(self) -> Self:
        if self.kind != "note":
            return self
        if not (self.note or "").strip():
            raise fault("an entry of the kind note needs its text", "note")
        for key in ("hours", "cost_usd"):
            if getattr(self, key):
                raise fault("a note counts in no figure. For labour or a cost, use the kind maintenance", key)
        return self


def read_log(content: bytes, plan: Plan, origin: str = "") -> list[LogEntry]:
    """The entries that figures follow from."""
    return without_notes(read_log_with_notes(content, plan, origin))


def read_log_with_notes(content: bytes, plan: Plan, origin: str = "") -> list[LogEntry]:
    """All of the entries, or none. An entry's id comes from its content, so a log sent twice has the same ids."""
    entries: dict[str, LogEntry] = {}
    seen: Counter[str] = Counter()

    def take(new: NewEntry) -> None:
        entry = _entry(new, plan.zone)
        if entry.equipment and (why := plan.plant.why_unknown(entry.equipment)):
            raise PlanError(why, "equipment")
        if entry.end_ms is not None and entry.end_ms < entry.start_ms + (entry.kind in SPAN_KINDS):
            raise PlanError("the end must lie at least a minute after the start", "end")
        fields = [entry.kind, entry.start_ms, entry.end_ms, entry.hours, entry.cost_usd, entry.note]
        content_key = json.dumps([*fields, entry.equipment] if entry.equipment else fields)
        # An engine can be cranked twice in a minute, so equal starts in one log are told apart by their count.
        seen[content_key] += entry.kind in _COUNTED
        entry.entry_id = hashlib.sha256(f"{content_key}{seen[content_key]}".encode()).hexdigest()[:20]
        entries[entry.entry_id] = entry

    # If such a column were ignored, one unit's outage would be the whole plant's.
    telltales = (
        {"equipment": {*_WORDS_FOR_A_UNIT, *map(str.casefold, plan.plant.units)}} if len(plan.plant.units) > 1 else {}
    )
    SmallTable("log", NewEntry, LOG_BYTES, LOG_ROWS, telltales, currency=plan.site.currency).read(content, take, origin)
    return list(entries.values())


def _entry(new: NewEntry, zone: Zone) -> LogEntry:
    def minute_ms(text: str) -> int:
        return instant_ms(text, zone) // MINUTE_MS * MINUTE_MS

    return LogEntry(
        entry_id="",
        kind=new.kind,
        start_ms=minute_ms(new.start),
        end_ms=minute_ms(new.end) if new.end else None,
        hours=new.hours,
        cost_usd=new.cost_usd,
        note=(new.note or "").replace("\r\n", "\n").strip() or None,
        equipment=(new.equipment or "").strip() or None,
    )
