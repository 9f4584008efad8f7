"""A statement: a period's settlement with all its inputs, and the folder in which an auditor gets it.

Once stored, a statement never changes.
"""

import hashlib
import re
from collections.abc import Iterator, Mapping
from math import isfinite
from typing import Annotated, Any

from pydantic import Field, ValidationError

from dgmon.analysis.performance.log import Kind, LogEntry
from dgmon.analysis.statements.account import Line, Standing
from dgmon.analysis.statements.settlement import Adjustment, Settlement
from dgmon.core import exports, limits, versions
from dgmon.core.corrections import Action, Correction
from dgmon.core.errors import DgmonError, Fault
from dgmon.core.models import Model
from dgmon.core.time_parsing import TimeText, instant_ms
from dgmon.core.timezones import DAY_MS, Span, Zone
from dgmon.hourly.site.fields import Place
from dgmon.hourly.site.loading import dotted, explain
from dgmon.hourly.site.measures import channel_measure
from dgmon.hourly.site.plan import Plan

JSON, PDF, SUMS = "statement.json", "statement.pdf", "SHA256SUMS"


class Versions(Model):
    dgmon: str
    reader: int
    method: int


THIS_RELEASE = Versions(dgmon=versions.VERSION, reader=versions.READER_VERSION, method=versions.METHOD_VERSION)


class StatedUpload(Model):
    upload_id: Annotated[str, Field(pattern=r"^[0-9a-f-]+$")]
    filename: str
    sha256: str
    size_bytes: int
    received_at: TimeText
    sent_by: str | None


class WithdrawnUpload(StatedUpload):
    reason: str | None


class StatedCorrection(Model):
    correction_id: str
    action: Action
    channel: str
    start: TimeText
    end: TimeText
    value: float | None = None
    scale: float | None = None
    offset: float | None = None
    reason: str | None
    author: str | None = None
    by: str
    at: str

    def numbers(self, plan: Plan) -> str:
        """As the site's people would have typed them."""
        value, offset = self.value, self.offset
        if self.channel in plan.outputs and (measure := channel_measure(self.channel, plan)).converts:
            value = measure.served(value)
            # The scale acts on the stored value, so where the zero is another it shifts the result too.
            shift = measure.value(offset or 0) - (1 if self.scale is None else self.scale) * measure.offset
            offset = round(shift, 6) or None
        numbers = (("to", value), ("×", self.scale), ("+", offset))
        return " ".join(f"{sign} {number:.10g}" for sign, number in numbers if number is not None)

    def applied(self, zone: Zone) -> Correction:
        span = instant_ms(self.start, zone), instant_ms(self.end, zone)
        return Correction(self.correction_id, self.action, self.channel, *span, self.value, self.scale, self.offset)


class StatedLogEntry(Model):
    entry_id: str
    kind: Kind
    start: TimeText
    end: TimeText | None
    hours: float | None
    cost_usd: float | None
    note: str | None
    equipment: str | None = None

    @classmethod
    def of(cls, entry: LogEntry, zone: Zone) -> "StatedLogEntry":
        end = None if entry.end_ms is None else zone.label(entry.end_ms)
        return cls(**entry.model_dump(exclude={"start_ms", "end_ms"}), start=zone.label(entry.start_ms), end=end)

    def logged(self, zone: Zone) -> LogEntry:
        end_ms = instant_ms(self.end, zone) if self.end else None
        return LogEntry(**self.model_dump(), start_ms=instant_ms(self.start, zone), end_ms=end_ms)


class Overlap(Model):
    statement_id: str
    start: TimeText
    end: TimeText
    """Of the time that the two share."""


class DraftStatement(Settlement):
    """What a closing would state."""

    standing: Standing | None = None
    """Null only in the record of a statement from before there were accounts."""
    due_usd: float | None = None
    """What to pay on this statement. It can be negative."""
    currency: str = "USD"
    """Of every amount whose name ends in `_usd`."""
    why_no_due: str | None = None
    lines: list[Line] = []
    """They add up to `due_usd`."""
    paid_before_usd: float | None = None
    """All that was due on the site's earlier statements."""
    warnings: list[str] = []
    """What a payer should know before money moves."""
    supersedes: str | None
    """The last earlier statement of the same period."""
    differences: list[Adjustment]
    """From that statement to this one."""
    overlaps: list[Overlap] = []
    """The standing statements of other periods that share time with this one."""


class Statement(DraftStatement):
    format: int = exports.FORMAT
    statement_id: str
    reason: str
    by: str
    author: str | None = None
    closed_at: TimeText
    versions: Versions
    settings_version: int
    settings: str
    """The site file."""
    corrections: list[StatedCorrection]
    """All that were in force, oldest first."""
    log: list[StatedLogEntry]
    uploads: list[StatedUpload]
    """Those that can bear on the period, in the order in which they count."""
    withdrawn_uploads: list[WithdrawnUpload]
    """Those with records in the period that did not count."""


def sha256_of(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def path_of(upload: StatedUpload) -> str:
    """Under its own name, as far as every file system takes that."""
    name = re.sub(r"[^\w .()+-]", "_", re.split(r"[/\\]", upload.filename)[-1], flags=re.ASCII)[-120:].strip(". ")
    return f"files/{upload.upload_id}/{name or 'file'}"


def sums_text(hashes: Mapping[str, str]) -> str:
    """In the form that `sha256sum --check` reads."""
    return "".join(f"{sha256}  {path}\n" for path, sha256 in hashes.items())


def parse_statement(content: bytes, origin: object) -> Statement:
    try:
        statement = Statement.model_validate_json(content)
    except ValidationError as error:
        place, message = explain(error.errors()[0])
        raise DgmonError(f"{origin}: {dotted(place)}: {message}") from None
    for place in _not_finite(statement.model_dump(), ()):
        raise DgmonError(f"{origin}: {dotted(place)}: it is no finite number")
    return statement


def _not_finite(value: Any, place: Place) -> Iterator[Place]:
    if isinstance(value, float) and not isfinite(value):
        yield place
    for step, inner in (
        value.items() if isinstance(value, dict) else enumerate(value) if isinstance(value, list) else ()
    ):
        yield from _not_finite(inner, (*place, step))


def why_no_period(span: Span, zone: Zone) -> Fault | None:
    """What keeps a span from being a statement's period."""
    named = f"the period from {zone.label(span.start_ms)} up to {zone.label(span.end_ms)}"
    for field, at_ms in (("start", span.start_ms), ("end", span.end_ms)):
        if at_ms != zone.hour_start_ms(at_ms):
            return Fault(field, f"{named} does not {field} on the hour. `end` is exclusive: a year ends on 1 January.")
    if span.end_ms <= span.start_ms:
        return Fault("end", f"{named} is empty. `end` is exclusive, and must lie after `start`.")
    if span.end_ms - span.start_ms > limits.STATEMENT_DAYS * DAY_MS:
        return Fault("start", f"{named} is longer than {limits.STATEMENT_DAYS:,} days")
    return None
