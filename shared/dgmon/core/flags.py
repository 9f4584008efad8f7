"""Why values are below level 3: an episode is one reason on one channel over an unbroken stretch of time."""

from collections.abc import Iterable
from typing import Literal, NamedTuple

NO_RECORD = "no record"
NO_INPUT = "an input has no value"


class Episode(NamedTuple):
    channel: str
    start_ms: int
    end_ms: int
    level: int
    reason: str
    per: Literal["interval", "hour"]
    """Whether the reason applies to interval values or to hourly ones."""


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
