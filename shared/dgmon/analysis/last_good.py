"""How current a plant's own data is. A weather feed, blank records and entered values do not make it so."""

from collections.abc import Sequence

from dgmon.core.catalogue import OUTPUT
from dgmon.core.hours import Day
from dgmon.core.timezones import DAY_MS, HOUR_MS, Span
from dgmon.hourly.site.plan import Plan

#: Parts of the names of the standard channels that measure the weather.
_WEATHER = ("ambient_f", "wind_speed", "irradiance", "air_pressure", "relative_humidity")


def last_good_ms(days: Sequence[Day], plan: Plan) -> int | None:
    """Give the last hour in which one of the plant's own channels is at level 3, and its source logged values."""
    channels = _own_channels(plan)
    for day in reversed(days):
        good = [
            number
            for name in channels
            if plan.service(name).within(Span(day.start_ms, day.start_ms + DAY_MS))
            for source in plan.sources_behind[name]
            for number, (value, heartbeat) in enumerate(
                zip(day.channels.get(name, ()), day.heartbeats.get(source, ()), strict=False)
            )
            if value.level == 3 and heartbeat and heartbeat.has_values
        ]
        if good:
            return day.start_ms + max(good) * HOUR_MS
    return None


def _own_channels(plan: Plan) -> list[str]:
    """The generator's output if there is one, since a live gas or utility meter must not hide its loss."""
    if OUTPUT in plan.channels:
        return plan.sums.get(OUTPUT, [OUTPUT])
    return [
        name
        for name in plan.channels
        if not any(part in name for part in _WEATHER)
        and not all(plan.site.sources[source].airport for source in plan.sources_behind[name])
    ]
