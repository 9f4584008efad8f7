"""EventBridge's schedules, for the forms of cron that the template uses."""

import json
import re
from collections.abc import Iterator
from datetime import datetime
from typing import Any

from dgmon.emulator.functions import Function

_FIELD = r"([*?]|\d+(?:,\d+)*)"
_CRON = re.compile(rf"cron\({_FIELD} {_FIELD} {_FIELD} \* \? \*\)")


def events_at(function: Function, minute: datetime) -> Iterator[dict[str, Any]]:
    """Those that the function's schedules send in one minute, which is in UTC."""
    for source in function.events("Schedule"):
        if not (fields := _CRON.fullmatch(source["Schedule"])):
            raise NotImplementedError(f"template.yaml: the local stack cannot follow {source['Schedule']}")
        pairs = zip(fields.groups(), (minute.minute, minute.hour, minute.day), strict=True)
        if all(field in "*?" or now in map(int, field.split(",")) for field, now in pairs):
            usual = {"source": "aws.events", "detail-type": "Scheduled Event", "time": f"{minute:%Y-%m-%dT%H:%M}:00Z"}
            yield json.loads(source["Input"]) if "Input" in source else usual
