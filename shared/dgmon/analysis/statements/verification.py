"""Checks a fetched statement against its raw files. It needs no stack."""

import json
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

from dgmon.analysis.site_files import checked_site
from dgmon.analysis.statements.settlement import Settlement, is_same, settlement_of
from dgmon.analysis.statements.statement import (
    JSON,
    PDF,
    SUMS,
    THIS_RELEASE,
    StatedUpload,
    Statement,
    Versions,
    parsed,
    path_of,
    sha256_of,
    sums_text,
)
from dgmon.analysis.totals.local import LocalTotals
from dgmon.core.errors import DgmonError, printable
from dgmon.core.time_parsing import instant_ms
from dgmon.core.timezones import Span
from dgmon.hourly.local import LocalSite
from dgmon.hourly.reading.files import read_file
from dgmon.hourly.site.loading import dotted

Progress = Callable[[Sequence[StatedUpload]], Iterable[StatedUpload]]


def verified(folder: Path, progress: Progress = iter) -> tuple[Statement, list[str]]:
    """Gives the statement, and each way in which its folder fails to prove it."""
    statement = _of_this_method(_content(folder / JSON), folder / JSON)
    expected = {path_of(upload): upload.sha256 for upload in statement.uploads}
    listed = {line[66:]: line[:64] for line in _content(folder / SUMS).decode(errors="replace").splitlines()}
    own = {name: listed.get(name, "none") for name in (JSON, PDF)}
    changed_files = list(_changed(folder, expected, "the statement"))
    faults = [*_changed(folder, own, SUMS), *changed_files]
    if _content(folder / SUMS).replace(b"\r\n", b"\n") != sums_text(own | expected).encode():
        faults.append(f"{SUMS}: it does not list just the statement's files and hashes")
    held = (path.relative_to(folder).as_posix() for path in sorted(folder.glob("files/**/[!.]*")) if path.is_file())
    faults += [f"{printable(name)}: it is none of the statement's files" for name in held if name not in expected]
    if not changed_files:
        stated = statement.model_dump(include=set(Settlement.model_fields))
        faults += _differences(stated, _recalculated(statement, folder, progress).model_dump(), ())
    return statement, faults


def _content(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except OSError as error:
        raise DgmonError(f"{path}: {error.strerror}. Give a whole folder from `dgmon statement fetch`.") from None


def _of_this_method(content: bytes, path: Path) -> Statement:
    try:
        made_by = Versions.model_validate(json.loads(content)["versions"])
    except (ValueError, LookupError, TypeError):
        raise DgmonError(f"{path}: it is damaged, or is no statement") from None
    if (made_by.reader, made_by.method) != (THIS_RELEASE.reader, THIS_RELEASE.method):
        rules = (f"method {one.method} and reader {one.reader}" for one in (made_by, THIS_RELEASE))
        raise DgmonError(
            f"{path}: it was calculated by {next(rules)}, and this dgmon has {next(rules)}. "
            f"Verify it with dgmon {printable(made_by.dgmon)}."
        )
    return parsed(content, path)


def _changed(folder: Path, hashes: Mapping[str, str], source: str) -> Iterator[str]:
    for name, expected in hashes.items():
        if not (path := folder / name).is_file():
            yield f"{name}: it is missing"
        elif (found := sha256_of(_content(path))) != expected:
            yield f"{name}: it has changed. Its SHA-256 is {found}, and {source} has {printable(expected)}"


def _recalculated(statement: Statement, folder: Path, progress: Progress) -> Settlement:
    plan = checked_site(statement.settings.encode(), f"{folder / JSON}: settings")
    zone = plan.zone
    readings = [
        read_file(one.filename, _content(folder / path_of(one)), plan, instant_ms(one.received_at, zone))
        for one in progress(statement.uploads)
    ]
    site = LocalSite(plan, readings, [one.applied(zone) for one in statement.corrections])
    log = [one.logged(zone) for one in statement.log]
    span = Span(*(zone.hour_start_ms(instant_ms(text, zone)) for text in (statement.start, statement.end)))
    if span.end_ms <= span.start_ms:
        raise DgmonError(f"{folder / JSON}: end: it does not lie after start")
    days = site.days(zone.days_span(zone.day(span.start_ms), zone.day(span.end_ms - 1)))
    return settlement_of(LocalTotals(site, log).over(span), days, log, span, plan)


def _differences(stated: Any, found: Any, place: tuple[str | int, ...]) -> Iterator[str]:
    if isinstance(stated, dict) and isinstance(found, dict):
        for key in {**stated, **found}:
            yield from _differences(stated.get(key), found.get(key), (*place, key))
    elif isinstance(stated, list) and isinstance(found, list) and len(stated) == len(found):
        for number, (one, other) in enumerate(zip(stated, found, strict=True)):
            step = other["channel"] if place == ("totals",) else number
            yield from _differences(one, other, (*place, step))
    elif not (is_same(stated, found) if isinstance(stated, float) and isinstance(found, float) else stated == found):
        yield f"{dotted(place)}: the statement has {_shown(stated)}, and its files give {_shown(found)}"


def _shown(value: Any) -> str:
    return f"a list of {len(value):,}" if isinstance(value, list) else json.dumps(value)[:200]
