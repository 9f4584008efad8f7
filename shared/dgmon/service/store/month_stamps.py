"""When each month's hours last changed."""

import hashlib
import json
from collections.abc import Sequence

from dgmon.core.hours import Day
from dgmon.core.periods import Period
from dgmon.core.timezones import now_ms
from dgmon.service.aws.cloud import Cloud
from dgmon.service.store import keys

_PREFIX = "stamp#"


def note(cloud: Cloud, site_id: str, month: Period, days: Sequence[Day], had_days: bool) -> None:
    """Call this once the days are stored, so that whoever sees the new time also sees them.

    It compares digests, and not the days before and after: an earlier try may have failed just after writing them.
    """
    partition, key = keys.partition(site_id), f"{_PREFIX}{month}"
    digest = hashlib.sha256(json.dumps([(day.start_ms, day.channels) for day in days]).encode()).hexdigest()[:32]
    stored = cloud.table.get(partition, key)
    if stored["digest"] != digest if stored else days or had_days:
        cloud.table.put(partition, key, {"digest": digest, "at_ms": now_ms()})


def changed_ms(cloud: Cloud, site_id: str) -> dict[Period, int]:
    items = cloud.table.under(keys.partition(site_id), _PREFIX)
    return {Period.month(key.removeprefix(_PREFIX)): value["at_ms"] for key, value in items}
