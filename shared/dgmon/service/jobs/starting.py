"""Starts a scheduled job."""

from typing import Literal

from dgmon.core.timezones import now_ms, utc_text
from dgmon.service.aws.cloud import Cloud

Job = Literal["freshness", "reports", "weather"]
FLEET = "_fleet"  # a message group that is no site's id


def start(cloud: Cloud, job: Job, as_of: str | None = None) -> None:
    """`as_of` stays text, since a time with no offset is in each site's own standard time."""
    cloud.queue(job).send(FLEET, {"as_of": as_of or utc_text(now_ms())})
