"""What only a day's intervals can tell about its sums. Totals are made from this, in plain Python."""

from dataclasses import dataclass
from typing import NamedTuple

MEASURED, ENTERED, OPEN, CONTRADICTED = "m", "e", "o", "c"
"""The states of an interval. The last two have no amount; of these, a `when` check contradicts the second."""
SENDERS_ESTIMATE, NIGHT = "s", "n"
"""Two more, whose amounts are estimates that need no fill method: the sender's own, and a PV array's zero."""


class Entries(NamedTuple):
    """One channel's day, cut into runs of intervals that share a state. No run crosses the end of an hour."""

    minutes: list[int]
    states: str
    amounts: list[float]
    """An open run's counts nowhere: it is what a formula that is not linear in its counters gave above the range."""
    readings: dict[str, list[float | None]]
    """Where the formula is linear in counters: each one's reading at the end of each run, if it is a good one."""


@dataclass(frozen=True)
class DayOrigins:
    start_ms: int
    """Of the day, in the site's standard time."""
    sums: dict[str, Entries]
    drivers: dict[str, list[float | None]]
    """The level 3 hours of the other channels that an estimate may follow."""
    flagged: dict[str, list[int]]
    """For each channel that adds up others, the hours of the day in which its own range, check or correction acts."""
