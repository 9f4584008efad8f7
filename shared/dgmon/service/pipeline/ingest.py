"""Takes in a file that has arrived: keeps its bytes, fixes its place in the order of uploads, and reads it."""

import hashlib
import logging
import re
from datetime import datetime
from urllib.parse import unquote, unquote_plus

from aws_lambda_powertools.utilities.data_classes.s3_event import S3Event, S3EventRecord

from dgmon.core import limits
from dgmon.core.timezones import to_ms
from dgmon.hourly.site.model import SITE_ID_PATTERN
from dgmon.service.aws.cloud import Cloud
from dgmon.service.aws.messages import Recalculation
from dgmon.service.aws.telemetry import correlate, count
from dgmon.service.pipeline.record_cache import RecordCache, reading_of
from dgmon.service.store import keys, sites, uploads
from dgmon.service.store.uploads import Manifest

_SITE = SITE_ID_PATTERN.strip("^$")
_FORM_KEY = re.compile(rf"{keys.FORMS}(?P<site>{_SITE})/(?P<form>{uploads.ID_PATTERN})/(?P<name>.+)", re.DOTALL)
_DIRECT_KEY = re.compile(rf"{keys.DIRECT}(?P<site>{_SITE})/(?P<name>.*[^/])", re.DOTALL)

_log = logging.getLogger(__name__)


def ingest(cloud: Cloud, event: S3Event) -> None:
    # S3 first sends a test event, which has no records.
    for record in event.records if "Records" in event else ():
        _ingest(cloud, record)


def _ingest(cloud: Cloud, record: S3EventRecord) -> None:
    arrived = record.s3.get_object
    key, version_id = unquote_plus(arrived.key), arrived.version_id
    place = _FORM_KEY.fullmatch(key) or _DIRECT_KEY.fullmatch(key)
    if not place:
        _log.warning("passed over an object that is no site's file", extra={"key": key})
        return
    site_id, form_id = place["site"], place.groupdict().get("form")
    found, content, sha256 = cloud.inbox.head(key, version_id), None, None
    if found.size_bytes <= limits.FILE_BYTES:
        content = cloud.inbox.read(key, version_id)
        sha256 = hashlib.sha256(content).hexdigest()
        cloud.data.put_new(keys.raw_file(site_id, sha256), content)
    digits = hashlib.sha256(f"{key}\0{version_id}".encode()).hexdigest()[:12]
    manifest = Manifest(
        upload_id=form_id or uploads.new_id(to_ms(found.modified), digits),
        filename=unquote(place["name"]) if form_id else place["name"],
        size_bytes=found.size_bytes,
        sha256=sha256,
        arrived_ms=to_ms(datetime.fromisoformat(record.event_time)),
        sequencer=arrived.get("sequencer") or "",
        inbox_key=key,
        inbox_version_id=version_id,
        sent_by=_sender(cloud, site_id, form_id, record),
    )
    if (stored := _write(cloud, site_id, manifest)).inbox_version_id != version_id:  # the form was used again
        stored = _write(cloud, site_id, manifest.model_copy(update={"upload_id": f"{form_id}-{digits}"}))
    correlate(stored.upload_id)
    _log.info("kept a file", extra={"site": site_id, "key": key})
    # The manifest comes first: a site that is registered after this look finds it by listing.
    if site := sites.find(cloud, site_id):
        cache = RecordCache(cloud, site_id, site.plan, reading_of(site.plan, site.progress))
        is_rejected = cache.read_afresh(stored, content).receipt.status == "rejected"
        cloud.send(Recalculation(site=site_id, upload=stored.upload_id))
        count("FilesRejected" if is_rejected else "FilesRead")


def _sender(cloud: Cloud, site_id: str, form_id: str | None, record: S3EventRecord) -> str | None:
    if form_id:  # its principal is the API's own, which signed the form
        expected = uploads.expected(cloud, site_id, form_id)
        return expected.sent_by if expected else None
    principal = (record.get("userIdentity") or {}).get("principalId")
    return f"AWS principal {principal.removeprefix('AWS:')}" if principal else None


def _write(cloud: Cloud, site_id: str, manifest: Manifest) -> Manifest:
    content = manifest.model_dump_json().encode()
    return Manifest.model_validate_json(cloud.data.put_once(keys.manifest(site_id, manifest.upload_id), content))
