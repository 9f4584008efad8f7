"""Finds what is wrong with a site at one moment. Each source is checked apart, so a live one cannot hide a dead one."""

import calendar
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from itertools import takewhile
from typing import NamedTuple

from dgmon.analysis.alarms import wording
from dgmon.analysis.alarms.alarm import Alarm, Ending
from dgmon.analysis.anomalies.anomaly import Anomaly
from dgmon.core.catalogue import CORE, bare_name
from dgmon.core.errors import counted, quoted
from dgmon.core.hours import Day, Heartbeat, Hour
from dgmon.core.periods import day_name
from dgmon.core.receipts import Status
from dgmon.core.timezones import HOUR_MS
from dgmon.hourly.site.model import Site, calibration_months
from dgmon.hourly.site.plan import Plan
from dgmon.hourly.site.sections import AlarmKind, AlarmSettings

_STILL_COUNTED = (
    "These hours still count as good, in totals and payments too. Check the logger, and if its values are false, "
    "reject the hours with a correction of each channel."
)


class Arrival(NamedTuple):
    arrived_ms: int
    filename: str
    status: Status
    sources: frozenset[str]
    """None are known for a file that was rejected, or has no header."""
    cause: str


def newest_arrival(arrivals: Sequence[Arrival], source_name: str, site: Site) -> Arrival | None:
    source = site.sources[source_name]

    def could_be_ours(arrival: Arrival) -> bool:
        if arrival.sources:
            return source_name in arrival.sources
        if source.files:
            return source.fits_name(arrival.filename)
        return not source.airport

    return next(filter(could_be_ours, arrivals), None)


def unresolved_rejections(arrivals: Sequence[Arrival]) -> Iterator[Arrival]:
    """The rejected files that no later one of the same name has replaced, newest first."""
    later: set[str] = set()
    for arrival in arrivals:
        if arrival.status == "rejected" and arrival.filename not in later:
            yield arrival
        later.add(arrival.filename)


@dataclass(frozen=True)
class AlarmEvidence:
    plan: Plan
    now_ms: int
    days: Sequence[Day]
    """Newest first."""
    arrivals: Sequence[Arrival]
    """Newest first, without the withdrawn ones."""
    expected_ms: Callable[[str], int]
    """From when a source should have had records, for one that has none in `days`."""
    open_before: Sequence[Alarm] = ()
    anomalies: Sequence[Anomaly] = ()
    """With the dismissed ones."""
    ended_before: Sequence[Ending] = ()


class _SourceHour(NamedTuple):
    hour: Hour
    heartbeat: Heartbeat


def hours_needed(settings: AlarmSettings) -> int:
    """How far back the evidence must reach. More of it only gives an alarm an earlier start."""
    return settings.no_data_hours + max(settings.blank_hours, settings.frozen_hours, settings.low_quality_hours) + 1


def detect_alarms(evidence: AlarmEvidence) -> list[Alarm]:
    if not is_monitored(evidence):
        return []
    today = evidence.plan.zone.day(evidence.now_ms)
    sources = _sources_in_use(evidence.plan, evidence.now_ms)
    by_source = (alarm for name, own in sources.items() for alarm in _SourceChecks(evidence, name, own).alarms())
    return [*by_source, *_rejected(evidence), *_calibrations_due(evidence.plan, today), *_anomalies(evidence, today)]


def _sources_in_use(plan: Plan, now_ms: int) -> dict[str, list[str]]:
    """Each with the channels that it feeds now. A replaced logger, or that of a unit out of service, is not awaited."""
    feeding = {name: {plan.source_of[point] for point in plan.points_in_use(name, now_ms)} for name in plan.declared}
    found = {source: [name for name in feeding if source in feeding[name]] for source in plan.site.sources}
    ever_feeding = {source for name in plan.declared for source in plan.sources_behind[name]}
    return {source: channels for source, channels in found.items() if channels or source not in ever_feeding}


def is_monitored(evidence: AlarmEvidence) -> bool:
    about, today = evidence.plan.site.about, evidence.plan.zone.day(evidence.now_ms)
    return (about.start_date or date.min) <= today <= (about.end_date or date.max)


def is_poor(hour: Hour, channel: str) -> bool:
    """A formula can lack a value for good reasons, but a main meter cannot."""
    return hour[channel].level < 3 and (hour[channel].level > 0 or bare_name(channel) in CORE)


class _SourceChecks:
    def __init__(self, evidence: AlarmEvidence, name: str, channels: list[str]) -> None:
        self._evidence, self._name, self._plan = evidence, name, evidence.plan
        self._settings = evidence.plan.site.alarms
        self._hours = [
            _SourceHour(hour, heartbeat)
            for day in evidence.days
            for hour, heartbeat in reversed(list(zip(day.hours(), day.heartbeats.get(name, ()), strict=False)))
            if heartbeat and hour.start_ms < evidence.now_ms
        ]
        self._hours_with_values = [beat for beat in self._hours if beat.heartbeat.has_values]
        self._channels = channels
        self._newest_file = newest_arrival(evidence.arrivals, name, self._plan.site)

    def alarms(self) -> list[Alarm]:
        if silence := self._no_data():
            return [silence, *filter(None, [self._empty_files()])]
        checks = (self._blank_records, self._empty_files, self._frozen, self._low_quality)
        return [alarm for check in checks if (alarm := check()) and alarm.kind not in self._settings.off][:1]

    def _alarm(self, kind: AlarmKind, since_ms: int, message: str, channels: Sequence[str] = ()) -> Alarm:
        named = list(channels or self._channels)
        return Alarm(kind=kind, source=self._name, since_ms=since_ms, message=message, channels=named)

    def _end_ms(self, beats: Sequence[_SourceHour]) -> int:
        if not beats:
            return self._evidence.expected_ms(self._name)
        return beats[0].heartbeat.last_ms + self._plan.site.sources[self._name].interval_ms

    def _no_data(self) -> Alarm | None:
        hours, now_ms, newest = self._settings.no_data_hours, self._evidence.now_ms, self._newest_file
        if now_ms - (since_ms := self._end_ms(self._hours)) <= hours * HOUR_MS:
            return None
        files = "No files arrive."
        if newest and now_ms - newest.arrived_ms <= hours * HOUR_MS:
            state = "has no recent record" if newest.status == "processed" else f"is {newest.status}"
            if newest.arrived_ms <= now_ms or newest.status != "processed":  # else it was sent after `as_of`
                files = f"Files still arrive: the last, {quoted(newest.filename)}, {state}."
        return self._alarm("no-data", since_ms, f"No record in the last {counted(hours, 'hour')}. {files}")

    def _blank_records(self) -> Alarm | None:
        run = list(takewhile(lambda beat: not beat.heartbeat.has_values, self._hours))
        if not _lasts(run, self._settings.blank_hours):
            return None
        return self._alarm("blank", run[-1].hour.start_ms, "Records arrive, but they hold no values.")

    def _empty_files(self) -> Alarm | None:
        if not (newest := self._newest_file) or newest.status != "empty":
            return None
        since_ms = self._end_ms(self._hours_with_values)
        if min(newest.arrived_ms, self._evidence.now_ms) - since_ms < self._settings.blank_hours * HOUR_MS:
            return None
        return self._alarm("blank", since_ms, f"Files arrive empty, as {quoted(newest.filename)} did.")

    def _frozen(self) -> Alarm | None:
        """Channels that rest at zero are an idle engine."""
        if not self._hours_with_values:
            return None
        hours, newest = self._settings.frozen_hours, self._hours_with_values[0].heartbeat
        run = list(
            takewhile(lambda beat: newest.steady and beat.heartbeat.steady == newest.steady, self._hours_with_values)
        )
        # The run's first hour can still hold a counter's last advance.
        if _lasts(run, hours) and newest.active:
            is_counted = any(beat.hour[name].level == 3 for beat in run[:-1] for name in self._channels)
            message = "None of its points changes." + (f" {_STILL_COUNTED}" if is_counted else "")
            return self._alarm("frozen", run[-1].hour.start_ms, message)
        for check, is_active in newest.stale.items():
            run = list(takewhile(lambda beat: check in beat.heartbeat.stale, self._hours_with_values))  # noqa: B023 (used at once)
            if _lasts(run, hours) and is_active:
                flagged = next((stated.flag for stated in self._plan.site.checks if stated.name == check), [])
                message = f"The check {quoted(check)} fires in every interval."
                return self._alarm("frozen", run[-1].hour.start_ms, message, flagged)
        return None

    def _low_quality(self) -> Alarm | None:
        hours, share = self._settings.low_quality_hours, self._settings.low_quality_share
        if any(alarm.key == ("low-quality", self._name, None) for alarm in self._evidence.open_before):
            share = (1 + share) / 2  # or a channel near the threshold would open and close by the hour
        from_ms = self._end_ms(self._hours_with_values) - hours * HOUR_MS
        poor: dict[str, int] = {}
        for name, output in self._plan.outputs.items():
            inputs = output.calculated_from or (name,)
            if inputs[0] not in self._channels:
                continue
            # An input's fault is told once.
            judged = [
                (hour.start_ms, is_poor(hour, name))
                for hour, _ in self._hours_with_values
                if (hour[name].level or bare_name(name) in CORE)
                and all(hour[part].level == 3 for part in output.calculated_from)
            ]
            recent = [is_bad for start_ms, is_bad in judged if start_ms >= from_ms]
            if 2 * len(recent) >= hours and recent.count(False) < share * len(recent):
                poor[name] = _start_of_poor_run(judged, share, hours)
        if not poor:
            return None
        which = wording.channels(poor, self._plan)
        message = f"Under {share:.0%} of the last {counted(hours, 'hour')} are good for {which}."
        return self._alarm("low-quality", min(poor.values()), message, list(poor))


def _lasts(run: Sequence[_SourceHour], hours: int) -> bool:
    """Whether it spans so many hours, and has records in half as many at least."""
    return 2 * len(run) >= hours and run[0].hour.start_ms - run[-1].hour.start_ms >= (hours - 1) * HOUR_MS


def _start_of_poor_run(judged: Sequence[tuple[int, bool]], share: float, hours: int) -> int:
    """Going back in time, the hour up to which bad ones outweigh good ones most. So a stray one is no start."""
    excess, most, start_ms = 0.0, float("-inf"), judged[0][0]
    for at_ms, is_bad in judged:
        excess += share if is_bad else min(share, 0.9) - 1
        if is_bad and excess > most:
            most, start_ms = excess, at_ms
        elif most - excess >= hours * (1 - min(share, 0.9)):
            break
    return start_ms


def _anomalies(evidence: AlarmEvidence, today: date) -> Iterator[Alarm]:
    """One that goes on stays open until it ends. One that is found only afterwards is open while it is recent."""
    before = {alarm.anomaly_id: alarm for alarm in evidence.open_before}
    closed = {ending.alarm.anomaly_id for ending in evidence.ended_before if ending.is_mended}
    for anomaly in evidence.anomalies:
        is_recent = (today - anomaly.end).days <= evidence.plan.site.alarms.anomaly_days
        if known := before.get(anomaly.anomaly_id):
            is_open = anomaly.ongoing or (known.is_over and is_recent)
        else:
            is_open = is_recent and (anomaly.ongoing or (anomaly.energy_kwh > 0 and anomaly.anomaly_id not in closed))
        if is_open and anomaly.start <= today and not anomaly.dismissed:
            remedy = anomaly.remedy.rstrip(".")
            yield Alarm(
                kind="anomaly",
                since_ms=evidence.plan.zone.days_span(anomaly.start, anomaly.start).start_ms,
                message=f"{anomaly.message} {remedy}. If it is known, dismiss it on the site's page.",
                channels=anomaly.suspects or [anomaly.channel],
                anomaly_id=anomaly.anomaly_id,
                title=anomaly.title,
                is_over=not anomaly.ongoing,
            )


def _rejected(evidence: AlarmEvidence) -> Iterator[Alarm]:
    from_ms = evidence.now_ms - evidence.plan.site.alarms.rejected_hours * HOUR_MS
    if files := [file for file in unresolved_rejections(evidence.arrivals) if file.arrived_ms > from_ms]:
        which = f"{len(files):,} files were rejected, the last of them" if files[1:] else "A file was rejected,"
        message = f"{which} {quoted(files[0].filename)}: {files[0].cause}"
        yield Alarm(kind="rejected", since_ms=min(files[-1].arrived_ms, evidence.now_ms), message=message)


def _calibrations_due(plan: Plan, today: date) -> Iterator[Alarm]:
    for instrument in plan.site.instruments:
        months = calibration_months(plan.site, instrument)
        if (last := instrument.calibrated_on) and last < today and (due := _months_after(last, months)) <= today:
            yield Alarm(
                kind="calibration-due",
                instrument=instrument.name,
                since_ms=plan.zone.days_span(*2 * [max(due, date(1970, 1, 1))]).start_ms,
                message=f"It was last calibrated on {day_name(last)}, which is good for {counted(months, 'month')}.",
                channels=instrument.channels,
            )


def _months_after(day: date, months: int) -> date:
    year, month = divmod(day.year * 12 + day.month - 1 + months, 12)
    return date(year, month + 1, min(day.day, calendar.monthrange(year, month + 1)[1]))
