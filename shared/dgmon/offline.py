"""The Python API's functions on local files."""

import inspect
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
from dgmon.analysis import questions
from dgmon.analysis.converted import converted_performance, converted_totals
from dgmon.analysis.local_data import LocalData
from dgmon.analysis.performance.entries import read_log
from dgmon.analysis.research.bills import read_bills
from dgmon.analysis.savings.answer import SavingsBy
from dgmon.analysis.site_files import checked_site
from dgmon.core import receipt_text
from dgmon.core.errors import DgmonError, InvalidInputError, UnreadableFileError
from dgmon.core.flags import COLUMNS
from dgmon.core.periods import By
from dgmon.core.receipts import Receipt, check_rejections
from dgmon.core.time_parsing import TimeText
from dgmon.core.timezones import now_ms
from dgmon.core.unit_systems import SystemName
from dgmon.hourly.corrections import given_corrections
from dgmon.hourly.local import LocalSite
from dgmon.hourly.method.results import converted_table
from dgmon.hourly.processing import content_of, read_paths
from dgmon.hourly.site.loading import load_site, site_bytes
from dgmon.hourly.site.measures import ServedChannels, shown_episode
from dgmon.hourly.site.plan import Plan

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
    unit_system: SystemName = "us",
) -> HourlyData:
    """Turn logger files into hourly data, as `dgmon process` does.

    `site` is the site file's path. Where two files hold the same record, the later one wins. `detail` adds NAME_n and
    NAME_corrected. `corrections` are as the API takes or lists them. A file that cannot be read raises `DgmonError`,
    or with `skip_rejected` gives a warning. Whatever else is amiss in the files is a warning too. With
    `unit_system="metric"`, names and values are metric.
    """
    local = _read(site, files, corrections, skip_rejected)
    done, zone = local.processed(detail, flags=True, levels_by_file=True), local.plan.zone
    _warn(receipt_text.warnings_of(done.receipts))
    rows = [shown_episode(episode, local.plan).published(zone.label) for episode in done.episodes]
    flags = pl.DataFrame(rows, _FLAG_TYPES, orient="row")
    hours = converted_table(done.hourly, local.plan, _system(unit_system))
    return HourlyData(frames.zoned(hours, zone), flags, done.receipts)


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
    unit_system: SystemName = "us",
) -> frames.WholeTotals:
    """Add up all that a plant made: measured, entered, recovered and estimated, as `dgmon totals` does.

    `start` and `end` are in the site's standard time unless they carry an offset, and `end` is exclusive. `log` is an
    operations log, whose outages are not estimated. The other arguments are those of `process`.
    """
    if by not in (choices := (*get_args(By), "total")):
        raise DgmonError(f"by: it is one of {', '.join(choices)}")
    start, end = _time(start, "start"), _time(end, "end")
    data = _read_data(site, files, corrections, log, skip_rejected)
    served = ServedChannels(data.plan, _system(unit_system))
    names = served.stored_names([channels] if isinstance(channels, str) else channels)
    answer = converted_totals(questions.totals(data, by, start, end, names), served)
    _warn(answer.warnings)
    return frames.totals_from([answer.model_dump()])


def performance(
    site: File,
    files: File | Iterable[File],
    start: str | date | None = None,
    end: str | date | None = None,
    *,
    equipment: str | None = None,
    corrections: Corrections = (),
    log: File | None = None,
    skip_rejected: bool = False,
    unit_system: SystemName = "us",
) -> dict[str, Any]:
    """Give a period's energies, efficiencies and availability: what `dgmon performance --json` prints.

    Each of `figures` has a `value`, its `unit` and its `coverage`, or else None for a value, and `why`. `log` is an
    operations log, from which availability follows. `equipment` names one unit. The rest is as in `totals`.
    """
    start, end = _time(start, "start"), _time(end, "end")
    data = _read_data(site, files, corrections, log, skip_rejected)
    answer = questions.performance(data, start, end, equipment)
    return converted_performance(answer, data.plan.site, _system(unit_system)).model_dump()


def savings(
    site: File,
    files: File | Iterable[File],
    by: Literal["month", "year", "total"] = "month",
    start: str | date | None = None,
    end: str | date | None = None,
    *,
    bills: File | None = None,
    corrections: Corrections = (),
    log: File | None = None,
    skip_rejected: bool = False,
) -> dict[str, Any]:
    """Give what a plant saved in money, by the site file's `prices`: what `dgmon savings --json` prints.

    `bills` are the utility's, to set beside the calculated ones. `log` gives the cost of maintenance. The rest is as
    in `totals`.
    """
    if by not in (choices := get_args(SavingsBy)):
        raise DgmonError(f"by: it is one of {', '.join(choices)}")
    start, end = _time(start, "start"), _time(end, "end")
    data = _read_data(site, files, corrections, log, skip_rejected)
    data.bills = read_bills(_content(bills), data.plan, origin=os.fspath(bills)) if bills else []
    return questions.savings(data, by, start, end).model_dump()


def _system(given: SystemName) -> SystemName:
    if given not in get_args(SystemName):
        raise DgmonError("unit_system: it is us or metric")
    return given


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


def _read_data(
    site: File, files: File | Iterable[File], corrections: Corrections, log: File | None, skip_rejected: bool
) -> LocalData:
    local = _read(site, files, corrections, skip_rejected)
    _warn(receipt_text.warnings_of(local.processed().receipts))
    return LocalData(local, read_log(_content(log), local.plan, os.fspath(log)) if log else [])


def _read(site: File, files: File | Iterable[File], corrections: Corrections, skip_rejected: bool) -> LocalSite:
    plan = _read_site(site)
    if not (paths := [Path(files)] if isinstance(files, str | os.PathLike) else list(map(Path, files))):
        raise DgmonError("files: give at least one logger file")
    given = given_corrections(list(map(dict, corrections)), plan)
    local = LocalSite(plan, read_paths(paths, plan, now_ms()), given.in_force)
    _warn([*map(str, given.warnings), *check_rejections(local.receipts, skip_rejected)])
    return local


def _read_site(site: File) -> Plan:
    """Check a site file as the commands do. A mistyped payment only warns, since no function here pays."""
    content, origin = site_bytes(Path(site)), os.fspath(site)
    try:
        plan = checked_site(content, origin)
    except InvalidInputError as error:
        plan = load_site(content, origin)  # raises again, unless the fault lies in the payments
        _warn([str(error)])
    _warn(plan.warnings)
    return plan


def _warn(lines: Iterable[str]) -> None:
    """Warn at the place where the user's code called this module."""
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_globals is globals():
        frame, level = frame.f_back, level + 1
    for line in lines:
        warnings.warn(line, stacklevel=level)
