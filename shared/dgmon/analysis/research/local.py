"""Hours from local logger files."""

import numpy as np

from dgmon.analysis.research.hours import HourSource, Rows
from dgmon.core.timezones import Span
from dgmon.hourly.method import columns
from dgmon.hourly.method.calculation import Result


def local_source(result: Result) -> HourSource:
    frame, plan = result.hours.frame, result.plan

    def read(channel: str, _: Span) -> Rows:
        wanted = (columns.START, channel, columns.level(channel), columns.count(channel))
        hour_ms, value, level, count = (frame[column].to_numpy() for column in wanted)
        return Rows(hour_ms, value, level.astype(np.int64), count / plan.outputs[channel].intervals_per_hour)

    return HourSource(plan, result.span, read)
