"""Hours from local logger files."""

from collections.abc import Iterable

import numpy as np

from dgmon.analysis.research.hours import Rows, Source
from dgmon.core.timezones import Span
from dgmon.hourly.method import names
from dgmon.hourly.method.calculation import calculate
from dgmon.hourly.reading.files import Reading
from dgmon.hourly.site.plan import Plan


def local_source(readings: Iterable[Reading], plan: Plan) -> Source:
    result = calculate([reading.records for reading in readings], plan)
    frame = result.hours.frame

    def read(channel: str, _: Span) -> Rows:
        columns = (names.START, channel, names.level(channel), names.count(channel))
        hour_ms, value, level, count = (frame[column].to_numpy() for column in columns)
        return Rows(hour_ms, value, level.astype(np.int64), count / plan.outputs[channel].intervals_per_hour)

    return Source(plan, result.span, read)
