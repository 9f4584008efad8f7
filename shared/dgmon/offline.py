"""The Python API's functions on local files."""

import os
import warnings
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import polars as pl

from dgmon import frames
from dgmon.core.errors import DgmonError
from dgmon.core.flags import COLUMNS
from dgmon.core.receipts import Receipt, check_rejections
from dgmon.core.timezones import now_ms
from dgmon.hourly.corrections import given_corrections
from dgmon.hourly.local import LocalSite
from dgmon.hourly.processing import read_paths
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


def _read(site: File, files: File | Iterable[File], corrections: Corrections, skip_rejected: bool) -> LocalSite:
    plan = load_site(site_bytes(Path(site)), os.fspath(site))
    if not (paths := [Path(files)] if isinstance(files, str | os.PathLike) else list(map(Path, files))):
        raise DgmonError("files: give at least one logger file")
    given = given_corrections(list(map(dict, corrections)), plan)
    local = LocalSite(plan, read_paths(paths, plan, now_ms()), given.in_force)
    for line in [*plan.warnings, *map(str, given.warnings), *check_rejections(local.receipts, skip_rejected)]:
        warnings.warn(line, stacklevel=3)
    return local
