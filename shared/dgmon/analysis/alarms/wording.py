"""Alarms in whole sentences, for someone who has never seen a site file."""

from collections.abc import Iterable

from dgmon.analysis.alarms.alarm import Alarm
from dgmon.analysis.reports.wording import channel_words
from dgmon.core.errors import counted, quoted
from dgmon.core.periods import day_name
from dgmon.core.timezones import HOUR_MS, Zone
from dgmon.hourly.site.plan import Plan

#: Each kind's trouble, while it lasts and once it is over.
_TROUBLES = {
    "no-data": ("No data has come from {source}", "No data came from {source}"),
    "blank": ("No values have come from {source}", "No values came from {source}"),
    "frozen": ("The readings of {source} have been frozen", "The readings of {source} were frozen"),
    "low-quality": ("Values from {source} have been bad or missing", "Values from {source} were bad or missing"),
    "rejected": ("Files have been rejected", "Files were rejected"),
    "calibration-due": ("{instrument} has been due for calibration", "{instrument} was due for calibration"),
}  # fmt: skip


def opening(alarm: Alarm, zone: Zone, now_ms: int) -> str:
    """Say what is wrong, since when, and what that has cost so far."""
    if alarm.kind == "anomaly":
        return f"{alarm.title}."
    hours = (now_ms - alarm.since_ms) // HOUR_MS
    cost = f" That is {length(hours)} of data so far." if alarm.kind in ("no-data", "blank") and hours > 0 else ""
    return f"{_trouble(alarm, 0)} since {_start(alarm, zone)}.{cost}"


def in_the_past(alarm: Alarm, zone: Zone, end_ms: int | None = None) -> str:
    """Say what was wrong, from when, and until when if that is known."""
    if alarm.kind == "anomaly":
        return f'The anomaly "{alarm.title}" began on {_start(alarm, zone)}.'
    until = f" until {moment(end_ms, zone)}" if end_ms else " on"
    return f"{_trouble(alarm, 1)} from {_start(alarm, zone)}{until}."


def moment(instant_ms: int, zone: Zone) -> str:
    """Spell an instant in standard time: 30 January 2024 at 06:15."""
    return f"{day_name(zone.day(instant_ms))} at {zone.label(instant_ms)[11:16]}"


def length(hours: int) -> str:
    """Spell a number of hours, with its days if there are several."""
    days = f" ({'about ' if hours % 24 else ''}{round(hours / 24):,} days)" if hours >= 48 else ""
    return counted(hours, "hour") + days


def channels(names: Iterable[str], plan: Plan) -> str:
    """Name channels in a report's words, each with the name that a chart or a correction knows it by."""
    words = {name: channel_words(name, plan) for name in names}
    if plan.site.units.is_metric:  # whose people never see those names, which end in US units
        return ", ".join(words.values())
    return ", ".join(f"{plain} ({name})" if plain != name.replace("_", " ") else name for name, plain in words.items())


def _trouble(alarm: Alarm, tense: int) -> str:
    names = {"source": f"the source {quoted(alarm.source)}", "instrument": f"The instrument {quoted(alarm.instrument)}"}
    return _TROUBLES[alarm.kind][tense].format(**names)


def _start(alarm: Alarm, zone: Zone) -> str:
    is_a_day = alarm.kind in ("calibration-due", "anomaly")
    return day_name(zone.day(alarm.since_ms)) if is_a_day else moment(alarm.since_ms, zone)
