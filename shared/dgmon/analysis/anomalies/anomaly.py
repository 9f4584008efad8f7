"""An anomaly as it is stored and shown. This module needs no polars, so that every function can list them."""

import hashlib
from collections.abc import Iterable, Sequence
from datetime import date
from typing import Literal

from dgmon.core.models import Model

AnomalyKind = Literal["output-low", "ratio-shift", "drift", "clock-shift", "clock-drift"]


class Occurrence(Model):
    """What tells one anomaly from another, while its ends still move with each day's data."""

    kind: AnomalyKind
    channel: str
    title: str
    """A few words, such as "Output stopped"."""
    start: date
    """The first day."""
    end: date
    """The last day. For one that goes on, the last day with data."""

    def is_same(self, other: "Occurrence") -> bool:
        """Tell whether both are one fault, as found on different days."""
        if (self.kind, self.channel, self.title) != (other.kind, other.channel, other.title):
            return False
        shared = min(self.end, other.end) - max(self.start, other.start)
        # By half of the shorter one, since a step's end and the next one's start can cross by a day or two.
        return 2 * shared >= min(self.end - self.start, other.end - other.start)

    def is_about_same_days(self, other: "Occurrence") -> bool:
        """Tell whether they share half the days of the longer one."""
        shared = min(self.end, other.end) - max(self.start, other.start)
        return 2 * shared >= max(self.end - self.start, other.end - other.start)

    def touches(self, first: date, last: date) -> bool:
        """Tell whether it has a day from `first` to `last`, both included."""
        return self.start <= last and self.end >= first


class Anomaly(Occurrence):
    anomaly_id: str = ""
    site: str
    ongoing: bool
    """It lasts to the last day that could be judged."""
    size: float
    """For `output-low` the share left, for a ratio after over before, and for a clock minutes, positive if later."""
    energy_kwh: float
    """At stake: output lost, output whose figures are in doubt, or output booked in the wrong hour."""
    message: str
    remedy: str
    suspects: list[str]
    """The channels that may be at fault, likeliest first."""
    held_against: str
    evidence: dict[str, float]
    dismissed: bool = False


def with_ids(anomalies: Iterable[Anomaly], before: Sequence[Anomaly] = ()) -> list[Anomaly]:
    """Give each anomaly the id that it had before, or else a new one, and sort them by their start."""
    unclaimed, named = list(before), []
    for anomaly in sorted(anomalies, key=lambda anomaly: (anomaly.start, anomaly.kind, anomaly.channel, anomaly.title)):
        key = repr((anomaly.site, anomaly.kind, anomaly.channel, anomaly.title, str(anomaly.start)))
        anomaly_id = hashlib.sha256(key.encode()).hexdigest()[:12]
        if earlier := next(filter(anomaly.is_same, unclaimed), None):
            unclaimed.remove(earlier)
            anomaly_id = earlier.anomaly_id
        named.append(anomaly.model_copy(update={"anomaly_id": anomaly_id}))
    return named
