"""A statement: a period's settlement, with all that it was calculated from. Once stored, it never changes."""

from typing import Annotated

from pydantic import Field

from dgmon.analysis.performance.log import Kind, LogEntry
from dgmon.analysis.statements.settlement import Adjustment, Settlement
from dgmon.core import exports, versions
from dgmon.core.corrections import Action, Correction
from dgmon.core.models import Model
from dgmon.core.time_parsing import TimeText, instant_ms
from dgmon.core.timezones import Zone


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


class Statement(Settlement):
    format: int = exports.FORMAT
    statement_id: str
    reason: str
    by: str
    closed_at: TimeText
    versions: Versions
    supersedes: str | None
    """The last earlier statement of the same period."""
    differences: list[Adjustment]
    """From that statement to this one."""
    overlaps: list[Overlap] = []
    """The standing statements of other periods that share time with this one, which may so be paid twice."""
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
