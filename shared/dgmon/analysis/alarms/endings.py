"""Why an alarm is no longer open, when its trouble ended, and what that cost."""

from collections.abc import Iterator, Sequence

from dgmon.analysis.alarms import wording
from dgmon.analysis.alarms.alarm import Alarm, Ending
from dgmon.analysis.alarms.detection import AlarmEvidence, is_monitored, is_poor, unresolved_rejections
from dgmon.core.errors import counted, quoted
from dgmon.core.hours import Day, Heartbeat, Hour
from dgmon.core.periods import day_name
from dgmon.core.timezones import DAY_MS, HOUR_MS
from dgmon.hourly.site.plan import Plan

#: Longer than an anomaly can count as recent, so that one which has closed does not open again.
_KEPT_MS = 33 * DAY_MS
#: So many good hours in a row end an outage. A later gap is not part of it.
_RECOVERY_HOURS = 6


def endings_to_keep(endings: Sequence[Ending], now_open: Sequence[Alarm], now_ms: int) -> list[Ending]:
    """Keep the endings that a reader may not have been told of yet."""
    keys = {alarm.key for alarm in now_open}
    return [ending for ending in endings if ending.alarm.key not in keys and now_ms - ending.noticed_ms < _KEPT_MS]


def ending_of(alarm: Alarm, evidence: AlarmEvidence, still_open: Sequence[Alarm] = ()) -> Ending:
    """Tell how an alarm ended. The evidence must reach back to its start."""
    past = wording.in_the_past(alarm, evidence.plan.zone)
    # From here on the hours are another alarm's, and would be counted twice.
    blanks_ms = [
        other_alarm.since_ms
        for other_alarm in still_open
        if other_alarm.source == alarm.source and other_alarm.kind == "blank"
    ]
    until_ms, why = min([evidence.now_ms, *blanks_ms]), _why_lapsed(alarm, evidence)
    if not why and alarm.kind == "no-data" and blanks_ms and until_ms <= alarm.since_ms:
        why = "Records arrive again, but they hold no values."
    if why:
        return Ending(alarm=alarm, noticed_ms=evidence.now_ms, is_mended=False, message=f"{past} {why}")
    if alarm.source:
        message = _outage_ending(alarm, evidence, until_ms)
    elif alarm.kind == "anomaly":
        message = _anomaly_ending(alarm, evidence)
    elif alarm.kind == "rejected":
        message = f"{past} Each such file has now been sent again or withdrawn."
    else:
        named = (instrument for instrument in evidence.plan.site.instruments if instrument.name == alarm.instrument)
        last = max(instrument.calibrated_on for instrument in named if instrument.calibrated_on)
        message = f"{past} It was last calibrated on {day_name(last)}, and is not due now."
    return Ending(alarm=alarm, noticed_ms=evidence.now_ms, is_mended=True, message=message)


def _why_lapsed(alarm: Alarm, evidence: AlarmEvidence) -> str | None:
    """Why it ends though nothing shows that it is mended."""
    site = evidence.plan.site
    if alarm.kind in site.alarms.off:
        return "This kind of alarm has been turned off for the site."
    if not is_monitored(evidence):
        return "The site is no longer monitored."
    if alarm.source and alarm.source not in site.sources:
        return "The source is no longer in the site's settings."
    if alarm.instrument and not any(
        instrument.calibrated_on for instrument in site.instruments if instrument.name == alarm.instrument
    ):
        return "The site's settings no longer give a date for it."
    if any(anomaly.dismissed for anomaly in evidence.anomalies if anomaly.anomaly_id == alarm.anomaly_id):
        return "It has been dismissed."
    left = [arrival for arrival in unresolved_rejections(evidence.arrivals) if arrival.arrived_ms >= alarm.since_ms]
    if alarm.kind == "rejected" and left:
        files = quoted(left[0].filename) + (f" and {counted(len(left) - 1, 'other file')}" if len(left) > 1 else "")
        return f"Nothing from {files} is in the results. Reminders stop here, but the data can still be sent again."
    return None


def _anomaly_ending(alarm: Alarm, evidence: AlarmEvidence) -> str:
    if latest := next((anomaly for anomaly in evidence.anomalies if anomaly.anomaly_id == alarm.anomaly_id), None):
        return f'The anomaly "{latest.title}" is over. {latest.message}'
    past = wording.in_the_past(alarm, evidence.plan.zone)
    return f"{past} With the newest data, corrections and log entries it is no longer found."


def _outage_ending(alarm: Alarm, evidence: AlarmEvidence, until_ms: int) -> str:
    zone, hours = evidence.plan.zone, [row for row in _hours_since(alarm, evidence) if row[0] < until_ms]
    recovery = evidence.plan.site.alarms.low_quality_hours if alarm.kind == "low-quality" else _RECOVERY_HOURS
    steady = next((heartbeat.steady for _, _, heartbeat in hours if heartbeat), None)
    lost_ms: list[int] = []
    good = 0
    for start_ms, hour, heartbeat in hours:
        is_bad = _is_bad(alarm, hour, heartbeat, steady, evidence.plan)
        lost_ms += [start_ms] if is_bad else []
        good = 0 if is_bad else good + (is_bad is not None)
        if good >= recovery and lost_ms:
            break
    if lost_ms and lost_ms[0] < alarm.since_ms + recovery * HOUR_MS:
        past = wording.in_the_past(alarm, zone, lost_ms[-1] + HOUR_MS)
        which = f" for {wording.channels(alarm.channels[:5], evidence.plan)}" if alarm.kind == "low-quality" else ""
        spoilt = (hour for start_ms, hour, _ in hours if start_ms <= lost_ms[-1] and alarm.kind == "frozen")
        known = evidence.plan.outputs.keys() & alarm.channels
        counts = any(hour[name].level == 3 for hour in spoilt for name in known)
        warning = (
            " Frozen values still count as good in the figures, until a correction rejects them." if counts else ""
        )
        return f"{past} That cost {wording.length(len(lost_ms))} of data{which}.{warning}"
    lost = sum(bool(_is_bad(alarm, hour, heartbeat, steady, evidence.plan)) for _, hour, heartbeat in hours)
    cost = f"all but {wording.length(lost)} of it" if lost else "it, so no data is lost"
    past, now = wording.in_the_past(alarm, zone), wording.moment(evidence.now_ms, zone)
    return f"{past} By {now}, later files or changes had made up for {cost}."


def _hours_since(alarm: Alarm, evidence: AlarmEvidence) -> Iterator[tuple[int, Hour, Heartbeat | None]]:
    """Every hour from the alarm's start to its source's last record, those of days without data too."""
    stored = {
        hour.start_ms: (hour, heartbeat) for day in evidence.days for hour, heartbeat in _with_heartbeats(day, alarm)
    }
    last_ms = max(
        (at_ms for at_ms, (_, heartbeat) in stored.items() if heartbeat and at_ms < evidence.now_ms), default=0
    )
    for start_ms in range(evidence.plan.zone.hour_start_ms(alarm.since_ms), last_ms + 1, HOUR_MS):
        yield start_ms, *stored.get(start_ms, (Hour(start_ms, {}), None))


def _with_heartbeats(day: Day, alarm: Alarm) -> Iterator[tuple[Hour, Heartbeat | None]]:
    return zip(day.hours(), day.heartbeats.get(alarm.source or "", ()), strict=False)


def _is_bad(alarm: Alarm, hour: Hour, heartbeat: Heartbeat | None, steady: object, plan: Plan) -> bool | None:
    """None for an hour that cannot tell."""
    if alarm.kind in ("no-data", "blank"):
        # By the channels where there are any, since a source that holds its values has no record in many a good hour.
        known = plan.outputs.keys() & alarm.channels
        coverages = [hour[name].intervals / plan.outputs[name].intervals_per_hour for name in known]
        return max(coverages) < 0.5 if coverages else not (heartbeat and heartbeat.has_values)
    if not heartbeat or not heartbeat.has_values:
        return None
    if alarm.kind == "frozen":
        return any(heartbeat.stale.values()) or (heartbeat.active and bool(steady) and heartbeat.steady == steady)
    return any(is_poor(hour, name) for name in alarm.channels)
