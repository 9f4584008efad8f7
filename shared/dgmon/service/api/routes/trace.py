"""From an hour to the files, lines and readings behind it."""

from pydantic import Field

from dgmon.analysis import questions
from dgmon.analysis.totals.answer import GapRow, TotalRow, totals_answer
from dgmon.analysis.totals.channels import summed
from dgmon.analysis.trace.records import records_behind, with_readings
from dgmon.analysis.trace.steps import ChannelStep, PointStep, channel_steps, channels_behind, point_steps, points_of
from dgmon.core.errors import nearest, quoted
from dgmon.core.models import AboutData, Model
from dgmon.core.time_parsing import TimeText, instant_ms
from dgmon.core.timezones import HOUR_MS, Span
from dgmon.hourly.method.calculation import calculate
from dgmon.hourly.records import INSTANT, LINE, MEMBER
from dgmon.hourly.site.fields import Section
from dgmon.service.api.http import Request
from dgmon.service.api.parameters import about_data, invalid
from dgmon.service.api.routes.corrections import CorrectionInfo, corrections_in
from dgmon.service.api.routing import Routes
from dgmon.service.pipeline.workspace import Workspace
from dgmon.service.store import uploads
from dgmon.service.stored_data import StoredData

routes = Routes("Statements")
_PAGE_RECORDS = 2_000


class TraceQuery(Section):
    hour: TimeText
    """Any time within the hour."""
    channel: str = "generator_kwh"
    offset: int = Field(default=0, ge=0)
    """Into `records`."""


class TracedRecord(Model):
    upload_id: str
    filename: str
    member: str | None
    """The file inside an archive, or the sheet of a workbook."""
    line: int
    stamp: str
    point: str
    value: float | None
    """As read, before the point's `scale`."""
    replaced: bool
    """A later record gives a value for the same time, and counts instead."""


class Trace(AboutData):
    hour: str
    channel: str
    value: float | None
    level: int
    records: list[TracedRecord]
    """By time. A counter's include the readings on both sides of the hour, or of the gap that it lies in."""
    sha256: dict[str, str | None]
    """Of each upload in `records`."""
    points: list[PointStep]
    corrections: list[CorrectionInfo]
    """Those in force in the hour, oldest first."""
    channels: list[ChannelStep]
    """In the order in which they are calculated. The last is the one asked for."""
    total: TotalRow | None
    """What the hour adds to a total. Null for a channel that is no sum."""
    gaps: list[GapRow]
    """Those of the total that the hour lies in."""
    next: str | None


@routes("GET ~/trace", "edit")
def get_trace(request: Request, query: TraceQuery) -> Trace:
    """The records behind an hour's value, and each step from them to the hour."""
    plan = request.site.plan
    if query.channel not in plan.outputs:
        raise invalid("channel", f"no channel {quoted(query.channel)}.{nearest(query.channel, plan.outputs)}")
    start_ms = plan.zone.hour_start_ms(instant_ms(query.hour, plan.zone))
    hour, work = Span(start_ms, start_ms + HOUR_MS), Workspace.for_reading(request.cloud, request.site)
    files = work.neighbours.context(hour, work.cache, enclosing=True).files
    result, uncorrected = (calculate(list(files.values()), plan, hour, given) for given in (work.edits.corrections, ()))
    channels = channels_behind(query.channel, plan, hour)
    points = points_of(channels, plan, hour)
    steps = list(channel_steps(result, uncorrected, channels, hour))
    records = records_behind(files, result, points, hour)
    summed_up = questions.totals_over(StoredData(request.cloud, request.site), hour, {query.channel} & {*summed(plan)})
    gaps = [share.gap for totals in summed_up.channels.values() for share in totals.shares(hour)]
    for at_ms in sorted({ms for gap in gaps if gap.method == "counter" for ms in (gap.span.start_ms, gap.span.end_ms)}):
        around = work.neighbours.context(Span(at_ms - HOUR_MS, at_ms), work.cache).files
        records = with_readings(records, around, plan, points, at_ms)
    page, end = records.slice(query.offset, _PAGE_RECORDS), query.offset + _PAGE_RECORDS
    found = uploads.find_all(request.cloud, request.site_id, set(page["upload_id"]))
    manifests = {upload.manifest.upload_id: upload.manifest for upload in found}
    totals = totals_answer(summed_up, plan, [(plan.zone.label(start_ms), hour)])
    return Trace(
        hour=plan.zone.label(start_ms),
        channel=query.channel,
        value=steps[-1].hour.value,
        level=steps[-1].hour.level,
        records=[
            TracedRecord(
                **{name: row[name] for name in ("upload_id", "point", "value", "replaced")},
                filename=manifests[row["upload_id"]].filename,
                member=row[MEMBER],
                line=row[LINE],
                stamp=plan.zone.label(row[INSTANT]),
            )
            for row in page.iter_rows(named=True)
        ],
        sha256={upload_id: manifest.sha256 for upload_id, manifest in manifests.items()},
        points=list(point_steps(result, points, hour)),
        corrections=corrections_in(hour, channels, work.edits, plan),
        channels=steps,
        total=next(iter(totals.rows), None),
        gaps=totals.gaps,
        next=request.url_with(offset=end) if end < records.height else None,
        **about_data(request.site),
    )
