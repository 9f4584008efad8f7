"""Judges every site, a batch at a time, and then sends the digests. One message group keeps these in order."""

import logging
from dataclasses import replace
from datetime import date
from itertools import islice

from dgmon.analysis.alarms.alarm import now_open
from dgmon.analysis.alarms.arrivals import Arrival
from dgmon.analysis.alarms.digest import Board
from dgmon.analysis.alarms.judging import Symptoms, hours_needed, judge
from dgmon.core.hours import Day
from dgmon.core.slicing import slices
from dgmon.core.time_parsing import instant_ms
from dgmon.core.timezones import HOUR_MS, now_ms
from dgmon.service.aws.cloud import Cloud
from dgmon.service.aws.messages import FreshnessTask
from dgmon.service.jobs import alarm_mail
from dgmon.service.store import alarms, catalogue, days, edits, journal, sites, uploads
from dgmon.service.store.sites import StoredSite

_SITES_IN_A_BATCH = 50
_MOST_ARRIVALS = 2_000
_DAYS_FOR_A_START = 400
_log = logging.getLogger(__name__)


def work(cloud: Cloud, task: FreshnessTask) -> None:
    as_of = task.as_of
    digests = FreshnessTask(as_of=as_of, digests=True)
    if task.site:
        _judge(cloud, task.site, as_of)
        cloud.send(digests)
    elif task.sites:
        for site_id in task.sites:
            try:
                _judge(cloud, site_id, as_of)
            except Exception:  # noqa: BLE001 (tried again in the site's own group, where it holds up no other)
                _log.warning("a site could not be judged", extra={"site": site_id}, exc_info=True)
                cloud.send(FreshnessTask(as_of=as_of, site=site_id))
    elif task.reader:
        alarm_mail.send_digest(cloud, task.reader, as_of)
    elif task.digests:
        alarm_mail.enqueue_digests(cloud, as_of)
    else:
        ids = [listing.id for listing in catalogue.listings(cloud)]
        cloud.send(*(FreshnessTask(as_of=as_of, sites=some) for some in slices(ids, _SITES_IN_A_BATCH)), digests)


def _judge(cloud: Cloud, site_id: str, as_of: str) -> None:
    site = sites.find(cloud, site_id)
    if site is None or (site.progress.dirty and now_ms() - (site.progress.updated_ms or 0) < HOUR_MS):
        return  # its days are half written. One that is stuck for longer is judged as it stands
    board, settings = alarms.board_of(cloud, site_id), site.plan.site
    before, at_ms = board.alarms if board else [], instant_ms(as_of, site.plan.zone)
    first_day, today = (site.plan.zone.day(at) for at in (at_ms - hours_needed(settings.alarms) * HOUR_MS, at_ms))
    recent = [stored.day for stored in days.between(cloud, site_id, first_day, today, descending=True)]
    silent = {alarm.source: alarm.since_ms for alarm in before if alarm.kind == "no-data" and alarm.since_ms < at_ms}
    evidence = Symptoms(
        site.plan,
        at_ms,
        recent,
        _arrivals(cloud, site, at_ms),
        lambda source: silent.get(source) or _expected_ms(cloud, site, source, today),
        before,
    )
    found = judge(evidence)
    if {alarm.key for alarm in found if alarm.kind in ("blank", "frozen")} - {alarm.key for alarm in before}:
        found = judge(replace(evidence, days=_days_until(cloud, site, today)))
    after = Board(
        site_id=site_id,
        name=settings.name,
        timezone=settings.timezone,
        synthetic=settings.synthetic,
        is_quiet=settings.stage != "production",
        recipients=settings.recipients("alarms"),
        remind_hours=settings.alarms.remind_hours,
        alarms=now_open(before, found, settings.alarms),
    )
    if (kept := after if after.alarms else None) != board:
        alarms.save_board(cloud, site_id, kept)


def _days_until(cloud: Cloud, site: StoredSite, today: date) -> list[Day]:
    return [one.day for one in islice(days.between(cloud, site.id, date.min, today, True), _DAYS_FOR_A_START)]


def _expected_ms(cloud: Cloud, site: StoredSite, source: str, today: date) -> int:
    """The end of the source's last record with a value, or else when the source was set up."""
    for stored in days.between(cloud, site.id, date.min, today, descending=True):
        if valued := [
            heartbeat for heartbeat in stored.day.heartbeats.get(source, ()) if heartbeat and heartbeat.has_values
        ]:
            return valued[-1].last_ms + site.plan.site.sources[source].interval_ms
    versions = journal.entries(cloud, site.id, "settings").values()
    set_up_ms = next(one.added.at_ms for one in versions if source in sites.plan_of(one.body["document"]).site.sources)
    start = site.plan.site.about.start_date
    return max(set_up_ms, site.plan.zone.days_span(start, start).start_ms) if start and start.year > 1970 else set_up_ms


def _arrivals(cloud: Cloud, site: StoredSite, at_ms: int) -> list[Arrival]:
    settings = site.plan.site.alarms
    from_ms = at_ms - max(settings.rejected_hours, hours_needed(settings)) * HOUR_MS
    found = list(islice(uploads.since(cloud, site.id, from_ms), _MOST_ARRIVALS))
    if any(upload.receipt.status != "processed" for upload in found):
        withdrawals = edits.withdrawals(cloud, site.id)
        found = [one for one in found if not withdrawals.of(one.manifest.upload_id, one.manifest.arrived_ms)]
    return [
        Arrival(
            one.manifest.arrived_ms,
            one.manifest.filename,
            one.receipt.status,
            frozenset(table.source for table in one.receipt.understood),
            one.receipt.problems[0].message if one.receipt.problems else "",
        )
        for one in sorted(found, key=lambda one: one.manifest.order, reverse=True)
    ]
