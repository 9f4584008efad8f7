"""A site's operations log, which lives in its journal."""

from dgmon.analysis.performance.log import LogEntry
from dgmon.service.aws.cloud import Cloud
from dgmon.service.store import journal
from dgmon.service.store.events import standing


def log(cloud: Cloud, site_id: str) -> list[LogEntry]:
    return [LogEntry.model_validate(entry.body) for entry in standing(journal.events(cloud, site_id, "log"))]
