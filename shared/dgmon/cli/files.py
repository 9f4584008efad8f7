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
    from dgmon.hourly.local import LocalSite
    from dgmon.hourly.site.plan import Plan

INPUT = click.Path(exists=True, dir_okay=False, path_type=Path)
OUTPUT = click.Path(dir_okay=False, path_type=Path)

_Item = TypeVar("_Item")


def site_bytes(path: Path) -> bytes:
    with path.open("rb") as file:
        return file.read(limits.SITE_FILE_BYTES + 1)


def read_site(path: Path) -> "Plan":
    from dgmon.hourly.site.loading import load_site

    plan = load_site(site_bytes(path), str(path))
    for warning in plan.warnings:
        click.echo(f"{path}: warning: {warning}", err=True)
    return plan


def read_local(plan: "Plan", files: Sequence[Path], skip_rejected: bool = False, receipts: bool = False) -> "LocalSite":
    """Fails on a rejected file unless told to skip it. Prints the `receipts`, or else only why files were skipped."""
    from dgmon.cli import receipt_text
    from dgmon.core.timezones import now_ms
    from dgmon.hourly.local import LocalSite
    from dgmon.hourly.processing import read_paths

    site = LocalSite(plan, read_paths(with_progress(files, plan.site.id), plan, now_ms()))
    skipped = receipt_text.check_rejections(site.receipts, skip_rejected)
    for line in receipt_text.describe_all(site.receipts) if receipts else skipped:
        click.echo(line, err=True)
    return site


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


def check_outputs(outputs: Iterable[Path | None], inputs: Iterable[Path]) -> None:
    """Fails before the work is done, and before a logger file is lost."""
    taken = {path.resolve(): "an input" for path in inputs}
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
