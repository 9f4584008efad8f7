"""A site's operations log, which lives in its journal."""

from dgmon.analysis.performance.log import LogEntry
from dgmon.service.aws.cloud import Cloud
from dgmon.service.store import edits


def log(cloud: Cloud, site_id: str) -> list[LogEntry]:
    return [LogEntry.model_validate(entry.body) for entry in edits.kept(cloud, site_id, "log")]
