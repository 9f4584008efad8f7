"""A site's uploads as records. `records/` is only a cache: whatever it lacks is read again from the raw file."""

import hashlib
import io
import logging
from collections.abc import Iterator, Sequence

import polars as pl

from dgmon.core.errors import UnreadableFileError
from dgmon.core.models import Model
from dgmon.core.periods import periods
from dgmon.core.receipts import Receipt, rejection
from dgmon.core.timezones import DAY_MS, from_ms, midnight_ms
from dgmon.core.versions import READER_VERSION
from dgmon.hourly.method.calculation import Records
from dgmon.hourly.reading.containers import check_size
from dgmon.hourly.reading.files import Reading, read_file
from dgmon.hourly.records import INSTANT, point_column
from dgmon.hourly.site.plan import Plan
from dgmon.service.aws.bucket import each_of
from dgmon.service.aws.cloud import Cloud
from dgmon.service.store import keys, uploads
from dgmon.service.store.index import Block, Extent
from dgmon.service.store.sites import Progress
from dgmon.service.store.uploads import Manifest

_OUTCOME = "outcome.json"
_log = logging.getLogger(__name__)


class Outcome(Model):
    """What came of reading an upload."""

    manifest: Manifest
    receipt: Receipt
    blocks: list[Block]


def reading_of(plan: Plan, progress: Progress) -> str:
    """The fingerprint of everything that records depend on, beside the file."""
    parts = f"{plan.reading_fingerprint} {READER_VERSION} {progress.generation}"
    return hashlib.sha256(parts.encode()).hexdigest()[:12]


class RecordCache:
    def __init__(self, cloud: Cloud, site_id: str, plan: Plan, reading: str, is_dry_run: bool = False) -> None:
        self._cloud, self._site_id, self._plan, self.reading = cloud, site_id, plan, reading
        self._root = keys.DRY_RUNS if is_dry_run else keys.RECORDS

    def outcome(self, upload_id: str) -> Outcome:
        return next(self.outcomes([upload_id]))

    def outcomes(self, upload_ids: Sequence[str]) -> Iterator[Outcome]:
        cached = each_of([self._key(upload_id, _OUTCOME) for upload_id in upload_ids], self._cloud.data.peek)
        for upload_id, content in zip(upload_ids, cached, strict=True):
            yield Outcome.model_validate_json(content) if content else self._read_again(upload_id)

    def records(self, blocks: Sequence[Block]) -> dict[str, Records]:
        """By upload, in the order of uploads."""
        ordered = sorted(blocks, key=lambda block: (block.order, block.month))
        wanted = [(block, source) for block in ordered for source in block.sources]
        places = [self._part_key(block, source) for block, source in wanted]
        parts: dict[str, dict[str, list[pl.DataFrame]]] = {}
        data = self._cloud.data
        for (block, source), key, content in zip(wanted, places, each_of(places, data.peek), strict=True):
            if content is None and (content := data.peek(key)) is None:
                self._read_again(block.upload_id)
                content = data.get(key)
            if content is None:
                raise RuntimeError(f"reading {block.upload_id} again gave other records: raise READER_VERSION")
            parts.setdefault(block.upload_id, {}).setdefault(source, []).append(pl.read_parquet(content))
        return {
            upload_id: {source: pl.concat(frames) for source, frames in by_source.items()}
            for upload_id, by_source in parts.items()
        }

    def read_afresh(self, manifest: Manifest, content: bytes | None) -> Outcome:
        reading = self._read(manifest, content)
        blocks = []
        for block, by_source in _blocks(reading.records, manifest, self._plan):
            blocks.append(block)
            for source, records in by_source.items():
                records.write_parquet(packed := io.BytesIO())
                self._cloud.data.put(self._part_key(block, source), packed.getvalue())
        outcome = Outcome(manifest=manifest, receipt=reading.receipt, blocks=blocks)
        self._cloud.data.put(self._key(manifest.upload_id, _OUTCOME), outcome.model_dump_json().encode())
        return outcome

    def drop_superseded(self, upload_id: str) -> None:
        """Deletes what was read from an upload under other settings."""
        for stored in list(self._cloud.data.listing(keys.records(self._site_id, upload_id))):
            if not stored.key.startswith(self._key(upload_id, "")):
                self._cloud.data.delete(stored.key)

    def _read_again(self, upload_id: str) -> Outcome:
        if (manifest := uploads.manifest_of(self._cloud, self._site_id, upload_id)) is None:
            raise RuntimeError(f"upload {upload_id} of {self._site_id} has no manifest")
        content = self._cloud.data.read(keys.raw_file(self._site_id, manifest.sha256)) if manifest.sha256 else None
        return self.read_afresh(manifest, content)

    def _read(self, manifest: Manifest, content: bytes | None) -> Reading:
        try:
            check_size(manifest.size_bytes)
        except UnreadableFileError as error:
            return Reading(rejection(manifest.filename, str(error)))
        if content is None:
            raise RuntimeError(f"the file of upload {manifest.upload_id} is missing from the data bucket")
        try:
            return read_file(manifest.filename, content, self._plan, manifest.arrived_ms)
        except (Exception, pl.exceptions.PanicException):  # noqa: BLE001 (logged)
            # The reader does no I/O, so trying again would fail again, and hold up the site's other files.
            _log.exception("the reader failed", extra={"site": self._site_id, "upload": manifest.upload_id})
            cause = "could not be read, through a fault in dgmon. The file is kept: please tell the operator."
            return Reading(rejection(manifest.filename, cause))

    def _key(self, upload_id: str, name: str) -> str:
        return f"{keys.records(self._site_id, upload_id, self._root)}{self.reading}/{name}"

    def _part_key(self, block: Block, source: str) -> str:
        # By the source's number, since its name is a user's text.
        return self._key(block.upload_id, f"{block.month}.{list(self._plan.site.sources).index(source)}.parquet")


def _extent(instants: pl.Series) -> Extent:
    return int(instants.min()), int(instants.max())  # type: ignore[arg-type]


def _blocks(file: Records, manifest: Manifest, plan: Plan) -> Iterator[tuple[Block, Records]]:
    if not file:
        return
    whole = _extent(pl.concat(records[INSTANT] for records in file.values()))
    for month in periods(from_ms(whole[0]).date(), from_ms(whole[1]).date(), "month"):
        inside = pl.col(INSTANT).is_between(midnight_ms(month.first), midnight_ms(month.last) + DAY_MS, closed="left")
        parts = {source: part for source, records in file.items() if (part := records.filter(inside)).height}
        counters = {
            name: _extent(instants)
            for name, point in plan.points.items()
            if point.kind == "counter" and len(instants := readings_at(parts, name, plan))
        }
        sources = {source: _extent(part[INSTANT]) for source, part in parts.items()}
        extents = {"upload_extent": whole, "sources": sources, "counters": counters}
        yield Block(order=manifest.order, month=str(month), sha256=manifest.sha256, **extents), parts


def readings_at(file: Records, point: str, plan: Plan) -> pl.Series:
    """The instants at which a point has a value."""
    records = file.get(plan.source_of[point])
    if records is None or point_column(point) not in records:
        return pl.Series(dtype=pl.Int64)
    return records[INSTANT].filter(records[point_column(point)].is_not_null())
