"""Hours from local logger files."""

from collections.abc import Iterable

import numpy as np

from dgmon.analysis.research.hours import HourSource, Rows
from dgmon.core.timezones import Span
from dgmon.hourly.method import columns
from dgmon.hourly.method.calculation import calculate
from dgmon.hourly.reading.files import Reading
from dgmon.hourly.site.plan import Plan


def local_source(readings: Iterable[Reading], plan: Plan) -> HourSource:
    result = calculate([reading.records for reading in readings], plan)
    frame = result.hours.frame

    def read(channel: str, _: Span) -> Rows:
        wanted = (columns.START, channel, columns.level(channel), columns.count(channel))
        hour_ms, value, level, count = (frame[column].to_numpy() for column in wanted)
        return Rows(hour_ms, value, level.astype(np.int64), count / plan.outputs[channel].intervals_per_hour)

    return HourSource(plan, result.span, read)
