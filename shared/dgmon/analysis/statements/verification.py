"""Checks a fetched statement against its raw files. It needs no stack."""

import json
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

from dgmon.analysis import questions
from dgmon.analysis.local_data import LocalData
from dgmon.analysis.site_files import checked_site
from dgmon.analysis.statements.settlement import Settlement, calculate_settlement, is_same
from dgmon.analysis.statements.statement import (
    JSON,
    PDF,
    SUMS,
    THIS_RELEASE,
    StatedUpload,
    Statement,
    Versions,
    parse_statement,
    path_of,
    sha256_of,
    sums_text,
)
from dgmon.core.errors import DgmonError, printable
from dgmon.core.time_parsing import instant_ms
from dgmon.core.timezones import Span
from dgmon.hourly.local import LocalSite
from dgmon.hourly.reading.files import read_file
from dgmon.hourly.site.loading import dotted

Progress = Callable[[Sequence[StatedUpload]], Iterable[StatedUpload]]


def verify_statement(folder: Path, progress: Progress = iter) -> tuple[Statement, list[str]]:
    """Gives the statement, and each way in which its folder fails to prove it."""
    statement = _parse_unless_newer(_read(folder / JSON), folder / JSON)
    upload_hashes = {path_of(upload): upload.sha256 for upload in statement.uploads}
    listed = {line[66:]: line[:64] for line in _read(folder / SUMS).decode(errors="replace").splitlines()}
    document_hashes = {name: listed.get(name, "none") for name in (JSON, PDF)}
    changed_files = list(_changed_files(folder, upload_hashes, "the statement"))
    faults = [*_changed_files(folder, document_hashes, SUMS), *changed_files]
    if _read(folder / SUMS).replace(b"\r\n", b"\n") != sums_text(document_hashes | upload_hashes).encode():
        faults.append(f"{SUMS}: it does not list just the statement's files and hashes")
    present = (path.relative_to(folder).as_posix() for path in sorted(folder.glob("files/**/[!.]*")) if path.is_file())
    faults += [
        f"{printable(name)}: it is none of the statement's files" for name in present if name not in upload_hashes
    ]
    if not changed_files:
        faults += _recalculation_faults(statement, _recalculated(statement, folder, progress))
    return statement, faults


def _recalculation_faults(statement: Statement, recalculated: Settlement) -> list[str]:
    """An earlier release's statement passes if all that it states still follows, whatever has been added since."""
    made_by = statement.versions
    is_earlier = (made_by.reader, made_by.method) != (THIS_RELEASE.reader, THIS_RELEASE.method)
    stated, now = (
        statement.model_dump(include=set(Settlement.model_fields), exclude_unset=is_earlier),
        recalculated.model_dump(),
    )
    faults = list(_differences(stated, _as_stated(now, stated) if is_earlier else now, ()))
    if faults and is_earlier:
        faults.insert(
            0,
            f"The statement was calculated by method {made_by.method} and reader {made_by.reader}, and this dgmon has "
            f"method {THIS_RELEASE.method} and reader {THIS_RELEASE.reader}, which may be the cause. "
            f"Verify it with dgmon {printable(made_by.dgmon)}.",
        )
    return faults


def _as_stated(now: Any, stated: Any) -> Any:
    """Leave out the keys that the statement lacks, and keep its wording of why a value is null."""
    if isinstance(now, dict) and isinstance(stated, dict):
        kept = {key: _as_stated(now[key], stated[key]) for key in stated if key in now}
        return kept | ({"why": stated["why"]} if now.get("why") and stated.get("why") else {})
    if isinstance(now, list) and isinstance(stated, list) and len(now) == len(stated):
        return list(map(_as_stated, now, stated))
    return now


def _read(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except OSError as error:
        raise DgmonError(f"{path}: {error.strerror}. Give a whole folder from `dgmon statement fetch`.") from None


def _parse_unless_newer(content: bytes, path: Path) -> Statement:
    try:
        made_by = Versions.model_validate(json.loads(content)["versions"])
    except (ValueError, LookupError, TypeError):
        raise DgmonError(f"{path}: it is damaged, or is no statement") from None
    if made_by.reader > THIS_RELEASE.reader or made_by.method > THIS_RELEASE.method:
        rules = (f"method {versions.method} and reader {versions.reader}" for versions in (made_by, THIS_RELEASE))
        raise DgmonError(
            f"{path}: it was calculated by {next(rules)}, and this dgmon has {next(rules)}. "
            f"Verify it with dgmon {printable(made_by.dgmon)}."
        )
    return parse_statement(content, path)


def _changed_files(folder: Path, hashes: Mapping[str, str], source: str) -> Iterator[str]:
    for name, expected in hashes.items():
        if not (path := folder / name).is_file():
            yield f"{name}: it is missing"
        elif (actual := sha256_of(_read(path))) != expected:
            yield f"{name}: it has changed. Its SHA-256 is {actual}, and {source} has {printable(expected)}"


def _recalculated(statement: Statement, folder: Path, progress: Progress) -> Settlement:
    plan = checked_site(statement.settings.encode(), f"{folder / JSON}: settings")
    zone = plan.zone
    readings = [
        read_file(upload.filename, _read(folder / path_of(upload)), plan, instant_ms(upload.received_at, zone))
        for upload in progress(statement.uploads)
    ]
    site = LocalSite(plan, readings, [correction.applied(zone) for correction in statement.corrections])
    log = [entry.logged(zone) for entry in statement.log]
    span = Span(*(zone.hour_start_ms(instant_ms(text, zone)) for text in (statement.start, statement.end)))
    if span.end_ms <= span.start_ms:
        raise DgmonError(f"{folder / JSON}: end: it does not lie after start")
    data = LocalData(site, log)
    return calculate_settlement(questions.totals_over(data, span), data.days(span), log, span, plan)


def _differences(stated: Any, recalculated: Any, place: tuple[str | int, ...]) -> Iterator[str]:
    if isinstance(stated, dict) and isinstance(recalculated, dict):
        for key in {**stated, **recalculated}:
            yield from _differences(stated.get(key), recalculated.get(key), (*place, key))
    elif isinstance(stated, list) and isinstance(recalculated, list) and len(stated) == len(recalculated):
        for number, (stated_row, recalculated_row) in enumerate(zip(stated, recalculated, strict=True)):
            step = recalculated_row["channel"] if place == ("totals",) else number
            yield from _differences(stated_row, recalculated_row, (*place, step))
    elif not (
        is_same(stated, recalculated)
        if isinstance(stated, float) and isinstance(recalculated, float)
        else stated == recalculated
    ):
        yield f"{dotted(place)}: the statement has {_shown(stated)}, and its files give {_shown(recalculated)}"


def _shown(value: Any) -> str:
    return f"a list of {len(value):,}" if isinstance(value, list) else json.dumps(value)[:200]
