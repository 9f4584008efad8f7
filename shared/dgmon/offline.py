"""The Python API's functions on local files."""

import os
import warnings
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import date
from pathlib import Path
from typing import Any, Literal, get_args

import polars as pl
from pydantic import TypeAdapter, ValidationError

from dgmon import frames
from dgmon.analysis.performance.entries import read_log
from dgmon.analysis.totals.answer import periods_asked, span_of_periods, totals_answer
from dgmon.analysis.totals.channels import chosen
from dgmon.analysis.totals.local import LocalTotals
from dgmon.core.errors import DgmonError, UnreadableFileError
from dgmon.core.flags import COLUMNS
from dgmon.core.periods import By
from dgmon.core.receipts import Receipt, check_rejections
from dgmon.core.time_parsing import TimeText
from dgmon.core.timezones import now_ms
from dgmon.hourly.corrections import given_corrections
from dgmon.hourly.local import LocalSite
from dgmon.hourly.processing import content_of, read_paths
from dgmon.hourly.site.loading import load_site, site_bytes

File = str | os.PathLike[str]
Corrections = Iterable[Mapping[str, Any]]
_FLAG_TYPES = dict.fromkeys(COLUMNS, pl.String) | {"level": pl.UInt8, "amount": pl.Float64}


@dataclass(frozen=True)
class HourlyData:
    """What `process` made of some files."""

    hours: pl.DataFrame
    """`hour`, a datetime in the site's standard time, then NAME and NAME_dq for each channel."""
    flags: pl.DataFrame
    """Why values are below level 3, in the columns of `dgmon process --flags`."""
    receipts: list[Receipt]
    """One for each file, in their order."""


def process(
    site: File,
    files: File | Iterable[File],
    *,
    corrections: Corrections = (),
    detail: bool = False,
    skip_rejected: bool = False,
) -> HourlyData:
    """Turn logger files into hourly data, as `dgmon process` does.

    `site` is the site file's path. Where two files hold the same record, the later one wins. `detail` adds NAME_n and
    NAME_corrected. `corrections` are as the API takes or lists them. A file that cannot be read raises `DgmonError`,
    or with `skip_rejected` gives a warning.
    """
    local = _read(site, files, corrections, skip_rejected)
    done, zone = local.processed(detail, flags=True, levels_by_file=True), local.plan.zone
    rows = [episode.published(zone.label) for episode in done.episodes]
    flags = pl.DataFrame(rows, _FLAG_TYPES, orient="row")
    return HourlyData(frames.zoned(done.hourly, zone), flags, done.receipts)


def totals(
    site: File,
    files: File | Iterable[File],
    by: Literal["day", "month", "year", "total"] = "total",
    start: str | date | None = None,
    end: str | date | None = None,
    channels: Iterable[str] = (),
    *,
    corrections: Corrections = (),
    log: File | None = None,
    skip_rejected: bool = False,
) -> frames.WholeTotals:
    """Add up all that a plant made: measured, entered, recovered and estimated, as `dgmon totals` does.

    `start` and `end` are in the site's standard time unless they carry an offset, and `end` is exclusive. `log` is an
    operations log, whose outages are not estimated. The other arguments are those of `process`.
    """
    if by not in (choices := (*get_args(By), "total")):
        raise DgmonError(f"by: it is one of {', '.join(choices)}")
    local = _read(site, files, corrections, skip_rejected)
    plan, names = local.plan, chosen([channels] if isinstance(channels, str) else channels, local.plan)
    whole = LocalTotals(local, read_log(_content(log), plan.zone, os.fspath(log)) if log else [])
    periods = list(periods_asked(by, _time(start, "start"), _time(end, "end"), whole.held, plan.zone))
    return frames.totals_from([totals_answer(whole.over(span_of_periods(periods), names), plan, periods).model_dump()])


def _time(given: str | date | None, name: str) -> str | None:
    try:
        return (
            TypeAdapter(TimeText).validate_python(given.isoformat() if isinstance(given, date) else given)
            if given
            else None
        )
    except ValidationError as error:
        raise DgmonError(f"{name}: {error.errors()[0]['msg']}") from None


def _content(path: File) -> bytes:
    try:
        return content_of(Path(path))
    except UnreadableFileError as error:
        raise DgmonError(f"{path}: {error}") from None


def _read(site: File, files: File | Iterable[File], corrections: Corrections, skip_rejected: bool) -> LocalSite:
    plan = load_site(site_bytes(Path(site)), os.fspath(site))
    if not (paths := [Path(files)] if isinstance(files, str | os.PathLike) else list(map(Path, files))):
        raise DgmonError("files: give at least one logger file")
    given = given_corrections(list(map(dict, corrections)), plan)
    local = LocalSite(plan, read_paths(paths, plan, now_ms()), given.in_force)
    for line in [*plan.warnings, *map(str, given.warnings), *check_rejections(local.receipts, skip_rejected)]:
        warnings.warn(line, stacklevel=3)
    return local
