"""The command line's files: site files in, results out, and progress through long lists."""

import glob
import os
import sys
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, TypeVar

import click

from dgmon.core import limits
from dgmon.core.errors import DgmonError

if TYPE_CHECKING:
    from dgmon.analysis.performance.log import LogEntry
    from dgmon.core.corrections import Correction
    from dgmon.hourly.local import LocalSite
    from dgmon.hourly.site.plan import Plan

INPUT = click.Path(exists=True, dir_okay=False, path_type=Path)
OUTPUT = click.Path(dir_okay=False, path_type=Path)

CORRECTIONS_HELP = "Apply corrections: what GET …/corrections answers, or a JSON list of what POST takes."
log_option = click.option("--log", "log_path", type=INPUT, help="The operations log, as CSV or a JSON list.")
corrections_option = click.option("--corrections", "corrections_path", type=INPUT, help=CORRECTIONS_HELP)

_Item = TypeVar("_Item")


def read_site(path: Path) -> "Plan":
    from dgmon.analysis.site_files import checked_site
    from dgmon.hourly.site.loading import site_bytes

    plan = checked_site(site_bytes(path), str(path))
    for warning in plan.warnings:
        click.echo(f"{path}: warning: {warning}", err=True)
    return plan


def _corrections_in(path: Path, plan: "Plan") -> "list[Correction]":
    from dgmon.hourly.corrections import read_corrections

    with path.open("rb") as file:
        given = read_corrections(file.read(limits.CORRECTIONS_BYTES + 1), plan, str(path))
    for warning in given.warnings:
        click.echo(f"{path}: warning: {warning}", err=True)
    return given.in_force


def read_local(
    plan: "Plan",
    files: Sequence[Path],
    skip_rejected: bool = False,
    receipts: bool = False,
    corrections_path: Path | None = None,
) -> "LocalSite":
    """Fails on a rejected file unless told to skip it. Prints the `receipts`, or else only why files were skipped."""
    from dgmon.cli import receipt_text
    from dgmon.core.receipts import check_rejections
    from dgmon.core.timezones import now_ms
    from dgmon.hourly.local import LocalSite
    from dgmon.hourly.processing import read_paths

    corrections = _corrections_in(corrections_path, plan) if corrections_path else []
    site = LocalSite(plan, read_paths(with_progress(files, plan.site.id), plan, now_ms()), corrections)
    skipped = check_rejections(site.receipts, skip_rejected)
    for line in receipt_text.describe_all(site.receipts) if receipts else skipped:
        click.echo(line, err=True)
    return site


def read_local_log(path: Path | None, plan: "Plan") -> "list[LogEntry]":
    """Reads what `log_option` names."""
    if path is None:
        return []
    from dgmon.analysis.performance.entries import read_log

    with path.open("rb") as file:
        return read_log(file.read(limits.LOG_BYTES + 1), plan.zone, str(path))


def site_groups(pairs: Sequence[tuple[Path, str]], output: Path | None = None) -> "list[tuple[Plan, list[Path]]]":
    """From site files, each with a logger file, a folder or a pattern."""
    sites: dict[str, tuple[Plan, list[Path]]] = {}
    own = {path.resolve() for path, _ in pairs}
    for site_path, pattern in pairs:
        found = [Path(pattern)] if Path(pattern).exists() else map(Path, glob.glob(pattern))  # noqa: PTH207
        files = [file for path in found for file in (path.rglob("[!.]*") if path.is_dir() else [path])]
        if not (files := sorted(file for file in files if file.is_file() and file.resolve() not in own)):
            raise DgmonError(f"{pattern}: no logger file is there")
        check_outputs([output], [site_path, *files])
        plan = read_site(site_path)
        known, earlier = sites.setdefault(plan.site.id, (plan, []))
        if known.site != plan.site:
            raise DgmonError(f"{site_path}: another site file has the id {plan.site.id} too")
        earlier += files
    return list(sites.values())


def corrections_by_site(pairs: Sequence[tuple[Path, Path]], plans: "Sequence[Plan]") -> dict[str, Path]:
    """From site files of a group, each with its file of corrections. The keys are the sites' ids."""
    from dgmon.hourly.site.loading import load_site, site_bytes

    found: dict[str, Path] = {}
    for site_path, path in pairs:
        site = load_site(site_bytes(site_path), str(site_path)).site
        if all(plan.site != site for plan in plans):
            raise DgmonError(f"{site_path}: it has --corrections, but no --site names it")
        if found.setdefault(site.id, path) != path:
            raise DgmonError(f"{site_path}: --corrections is given twice for it. Put them in one file.")
    return found


def check_outputs(outputs: Iterable[Path | None], inputs: Iterable[Path | None]) -> None:
    """Fails before the work is done, and before a logger file is lost."""
    taken = {path.resolve(): "an input" for path in inputs if path}
    for path in filter(None, outputs):
        if path.resolve() in taken:
            raise DgmonError(f"{path}: this is {taken[path.resolve()]}, and would be overwritten")
        if not path.parent.is_dir():
            raise DgmonError(f"{path}: the folder {path.parent} does not exist")
        taken[path.resolve()] = "another output"


def write_all(contents: Mapping[Path, bytes]) -> None:
    """Each file appears whole, and only once all of them have been written."""
    drafts = {path: path.with_name(f".{path.name}.{os.getpid()}.part") for path in contents}
    try:
        for path, content in contents.items():
            with _named(path):
                drafts[path].write_bytes(content)
        for path, draft in drafts.items():
            with _named(path):
                draft.replace(path.resolve())
    finally:
        for draft in drafts.values():
            if draft.exists():
                draft.unlink()


@contextmanager
def _named(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise DgmonError(f"{path}: cannot be written: {error.strerror}") from None


def with_progress(items: Sequence[_Item], doing: str, unit: str = "file") -> Iterable[_Item]:
    if not sys.stderr.isatty():
        return items
    from tqdm import tqdm

    return tqdm(items, desc=doing, unit=unit, delay=0.3, leave=False)
