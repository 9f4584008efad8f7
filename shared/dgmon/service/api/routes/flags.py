"""Why values are below level 3."""

from typing import Literal

from pydantic import Field

from dgmon.core.flags import COLUMNS, REASONS, Episode, clipped
from dgmon.core.models import AboutData, Model
from dgmon.core.spreadsheet import to_csv
from dgmon.core.timezones import Labels, Span
from dgmon.hourly.site.measures import shown_episode
from dgmon.service.api.http import CSV, Request, Response, csv_response
from dgmon.service.api.paging import first_page
from dgmon.service.api.parameters import Format, Level, OfChannels, about_data
from dgmon.service.api.routing import Routes
from dgmon.service.store import days

routes = Routes("Data")
_PAGE_DAYS = 1_100
_PAGE_EPISODES = 6_000


class FlagsQuery(OfChannels):
    min_level: Level = 0
    """1 leaves out the spans with no data."""
    labels: Labels = "standard"
    format: Format = "json"
    limit: int = Field(default=_PAGE_EPISODES, ge=1, le=_PAGE_EPISODES)
    """About the most episodes on a page: those that start together stay together."""


class Flag(Model):
    channel: str
    start: str
    end: str
    level: int
    reason: str
    per: Literal["interval", "hour"]
    """Whether the reason applies to interval values or to hourly ones."""
    code: str = Field(examples=list(REASONS))
    """The kind of reason, for programs."""
    amount: float | None
    """How far a counter moved uncounted, in its meter's own unit."""


class FlagPage(AboutData):
    flags: list[Flag]
    next: str | None


@routes("GET ~/flags", "anyone", answer=FlagPage, gives=(CSV,), cached=True)
def get_flags(request: Request, query: FlagsQuery) -> FlagPage | Response:
    """The episodes in which a channel is below level 3, each with its reason.

    An episode is one reason on one channel over an unbroken stretch. It is cut at `start`, at `end`, and where a
    page ends.
    """
    zone, span = request.site.plan.zone, query.held_span(request.site)
    channels = set(query.chosen(request.site.plan.outputs))
    episodes, end_ms = _episodes(request, query, span, channels) if span else ([], 0)
    next_url = request.url_with(start=zone.label(end_ms)) if span and end_ms < span.end_ms else None
    shown = (shown_episode(episode, request.site.plan) for episode in episodes)
    rows = [episode.published(lambda at_ms: zone.label(at_ms, query.labels)) for episode in shown]
    if query.format == "csv":
        return csv_response(to_csv(COLUMNS, rows), next_url)
    flags = [Flag.model_validate(dict(zip(COLUMNS, row, strict=True))) for row in rows]
    return FlagPage(flags=flags, next=next_url, **about_data(request.site))


def _episodes(request: Request, query: FlagsQuery, span: Span, channels: set[str]) -> tuple[list[Episode], int]:
    """And where the page ends."""
    read: list[days.StoredDay] = []
    size, end_ms = 0, span.end_ms
    for stored in days.touching(request.cloud, request.site, span):
        if len(read) == _PAGE_DAYS or size > 300_000:
            end_ms = stored.day.start_ms
            break
        read.append(stored)
        size += len(stored.episodes) + 10 * len(stored.day.channels)
    episodes = days.episodes_in(read, Span(span.start_ms, end_ms), request.site)
    episodes = [episode for episode in episodes if episode.channel in channels and episode.level >= query.min_level]
    zone = request.site.plan.zone
    fitting, _ = first_page(
        (dict(zip(COLUMNS, episode.published(zone.label), strict=True)) for episode in episodes), query.limit
    )
    later = (episode.start_ms for episode in episodes[len(fitting) :] if episode.start_ms > episodes[0].start_ms)
    end_ms = next(later, end_ms)
    return clipped(episodes, span.start_ms, end_ms), end_ms
