"""Hours from local logger files."""

import numpy as np

from dgmon.analysis.research.hours import HourSource, Rows
from dgmon.core.timezones import Span
from dgmon.hourly.local import LocalSite
from dgmon.hourly.method import columns
from dgmon.hourly.method.calculation import span_of


def local_source(site: LocalSite) -> HourSource:
    frame, plan = site.hours(), site.plan

    def read(channel: str, _: Span) -> Rows:
        wanted = (columns.START, channel, columns.level(channel), columns.count(channel))
        hour_ms, value, level, count = (frame[column].to_numpy() for column in wanted)
        return Rows(hour_ms, value, level.astype(np.int64), count / plan.outputs[channel].intervals_per_hour)

    return HourSource(plan, span_of(site.files, plan, site.corrections) or Span(0, 0), read)
