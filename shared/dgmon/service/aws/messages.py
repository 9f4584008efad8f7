"""What the queues carry. Messages are in flight at every upgrade, so a field keeps its name and its meaning."""

import hashlib
from datetime import date
from typing import ClassVar, Literal

from pydantic import Field

from dgmon.core.exports import FLEET
from dgmon.core.models import Model
from dgmon.core.rights import programme_key
from dgmon.service.aws.telemetry import correlation_id


def _group_of(name: str) -> str:
    """Hashed, since an address or a programme can hold more characters than a group's id may."""
    return f"_{hashlib.sha256(name.encode()).hexdigest()}"


class Message(Model):
    queue: ClassVar[str]
    site: str | None = None
    correlation_id: str | None = Field(default_factory=correlation_id)

    @property
    def group(self) -> str:
        """A FIFO queue hands out one message of a group at a time."""
        return self.site or FLEET

    @property
    def body(self) -> str:
        # Only what is set: while a release is rolled out, the last one reads a field's mere presence as true.
        return self.model_dump_json(include={name for name, value in self if value})


class Recalculation(Message):
    queue = "aggregate"
    site: str
    upload: str | None = None
    rebuild: str | None = None
    wake: Literal["reports"] | None = None
    after_step: int | None = None
    """It was sent to have the totals kept. If the site has got further since, a later message sees to that."""


class JobTask(Message):
    as_of: str | None = None
    """It stays text, since a time with no offset is in each site's own standard time."""
    after: str = ""
    """Where a run that takes several messages goes on: the last site or key that it has dealt with."""


class ReportsTask(JobTask):
    queue = "reports"
    daily: bool = False
    changed: tuple[date, date] | None = None
    statement: str | None = None
    """Print this statement, and do nothing else."""
    snapshot: bool = False
    partition: str | None = None
    """Take Athena's snapshot instead: of a partition such as `year=2025`, or else of each."""
    programme: str | None = None
    """Issue and mail this programme's report instead."""

    @property
    def group(self) -> str:
        return _group_of(str(programme_key(self.programme))) if self.programme else super().group


class FreshnessTask(JobTask):
    queue = "freshness"
    as_of: str
    sites: list[str] = []
    digests: bool = False
    reader: str | None = None
    """With `digests`: send this reader's."""
    reader_sites: list[str] = []
    """Those at which the reader has or had alarms. Empty means that any site may be one."""

    @property
    def group(self) -> str:
        return _group_of(self.reader) if self.reader else super().group


class WeatherTask(JobTask):
    queue = "weather"
    catch_up: bool = False

    @property
    def group(self) -> str:
        """One for all sites, so that the weather service gets one request at a time."""
        return FLEET


class AnomaliesTask(JobTask):
    queue = "anomalies"
    is_placed: bool = False
    """The site's neighbours have been chosen, and are `nearby`."""
    nearby: list[str] = []
    commission: bool = False
    """Check this staging site's meters instead."""


JOBS: dict[str, type[JobTask]] = {task.queue: task for task in (FreshnessTask, ReportsTask, WeatherTask, AnomaliesTask)}
