"""Why values are below level 3: an episode is one reason on one channel over an unbroken stretch of time."""

from collections.abc import Callable, Iterable
from typing import Literal, NamedTuple

COLUMNS = ["channel", "start", "end", "level", "reason", "per", "code", "amount"]
COUNTER_GAP = "counter {name} advanced by {amount:.15g} across a gap"
REASONS = {
    "no-record": "no record",
    "blank": "{name} is blank",
    "undefined": "the formula divides by zero, or gives no real number",
    "counter-first": "counter {name} has no earlier reading",
    "counter-fell": "counter {name} fell from {0:.15g} to {1:.15g}",
    "counter-gap": f"{COUNTER_GAP}, not counted",
    "counter-fell-in-gap": "counter {name} fell by {amount:.15g} across a gap",
    "period-amount": "{name} is given only for a whole day or month, which totals count",
    "bridged": "estimated: counter {name} was bridged",
    "counter-spike": "counter {name} spiked",
    "status": 'the sender marks it "{name}"',
    "stepped-back": "the clock stepped back, so {name} was logged twice for this time",
    "two-loggers": "two loggers disagree on {name}: give its source a serial_number and device",
    "below-range": "below the range {0:.10g} to {1:.10g} {name}",
    "above-range": "above the range {0:.10g} to {1:.10g} {name}",
    "check": "{name}",
    "catching-up": "{name}: the counter catches up",
    "night": "a PV array gives nothing at night",
    "deleted": "deleted by a correction",
    "rejected": "rejected by a correction",
    "incomplete": "incomplete hour: an interval has no value",
    "too-few": "incomplete hour: fewer than {0} of its {1} intervals are at level 2 or 3",
    "no-input": "an input has no value",
    "low-input": "{name} is at level {0}",
    "no-fuel": "no fuel was burned",
    "unfuelled": "no fuel shows in {name}, though the generator gave power",
    "fuel-unknown": "{name}",
    "uncoded": "{name}",  # stored by a release that kept only the English, and not yet recalculated
}


class Cause(NamedTuple):
    code: str
    name: str = ""
    """The point, check or channel that it concerns. For a range, its unit where that was converted."""
    numbers: tuple[float, ...] = ()
    amount: float | None = None
    """How far a counter moved uncounted, in its meter's own unit."""
    origin: str = ""
    """The channel in which it arose, if it is inherited."""

    def __str__(self) -> str:
        text = REASONS[self.code].format(*self.numbers, name=self.name, amount=self.amount).rstrip()
        return f"{self.origin}: {text}" if self.origin else text


class Episode(NamedTuple):
    channel: str
    start_ms: int
    end_ms: int
    level: int
    cause: Cause
    per: Literal["interval", "hour"]
    """Whether the reason applies to interval values or to hourly ones."""

    @property
    def reason(self) -> str:
        return str(self.cause)

    def published(self, label: Callable[[int], str]) -> tuple[str | float | None, ...]:
        """Gives the values of `COLUMNS`, with the times as `label` writes them."""
        span = label(self.start_ms), label(self.end_ms)
        return self.channel, *span, self.level, self.reason, self.per, self.cause.code, self.cause.amount


def joined(episodes: Iterable[Episode]) -> list[Episode]:
    """Joins episodes that were cut, at midnight for instance, and sorts them by time."""
    whole: list[Episode] = []
    latest: dict[tuple[str, int, str, str], int] = {}
    for episode in sorted(episodes, key=lambda episode: episode.start_ms):
        kind = (episode.channel, episode.level, episode.reason, episode.per)
        if kind in latest and whole[latest[kind]].end_ms >= episode.start_ms:
            earlier = whole[latest[kind]]
            whole[latest[kind]] = earlier._replace(end_ms=max(earlier.end_ms, episode.end_ms))
        else:
            latest[kind] = len(whole)
            whole.append(episode)
    return sorted(whole, key=lambda episode: (episode.start_ms, episode.channel, episode.level, episode.reason))


def clipped(episodes: Iterable[Episode], start_ms: int, end_ms: int) -> list[Episode]:
    return [
        episode._replace(start_ms=max(episode.start_ms, start_ms), end_ms=min(episode.end_ms, end_ms))
        for episode in episodes
        if episode.start_ms < end_ms and episode.end_ms > start_ms
    ]
