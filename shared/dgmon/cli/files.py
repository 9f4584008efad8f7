"""The command line's files: site files in, results out, and progress through long lists."""

import glob
import os
import re
import sys
import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, TypeVar

import click

from dgmon.core import limits
from dgmon.core.errors import DgmonError
from dgmon.core.startup import no_garbage_collection

if TYPE_CHECKING:
    from dgmon.analysis.local_data import LocalData
    from dgmon.analysis.performance.log import LogEntry
    from dgmon.analysis.research.bills import Bill
    from dgmon.core.corrections import Correction
    from dgmon.core.receipts import Receipt
    from dgmon.hourly.local import LocalSite
    from dgmon.hourly.site.plan import Plan

INPUT = click.Path(exists=True, dir_okay=False, path_type=Path)
OUTPUT = click.Path(dir_okay=False, path_type=Path)

CORRECTIONS_HELP = "Apply corrections: what GET …/corrections answers, or a JSON list of what POST takes."

_Item = TypeVar("_Item")
_Command = TypeVar("_Command", bound=Callable[..., None])


def site_data_options(command: _Command) -> _Command:
    """Give a command the arguments of `read_data`: a site file, logger files, corrections and an operations log."""
    options = [
        click.option("--site", "site_path", type=INPUT, required=True, metavar="SITE.yaml", help="The site file."),
        click.option("--corrections", "corrections_path", type=INPUT, help=CORRECTIONS_HELP),
        click.option("--log", "log_path", type=INPUT, help="The operations log, as CSV or a JSON list."),
        click.option(
            "--skip-rejected", is_flag=True, help="Go on without the files that cannot be read, as a stack does."
        ),
        click.argument("files", nargs=-1, required=True, type=INPUT, metavar="FILE..."),
    ]
    for option in reversed(options):
        command = option(command)
    return command


def span_options(command: _Command) -> _Command:
    """Give a command --start and --end."""
    start = click.option(
        "--start", callback=_checked_time, metavar="TIME", help="An ISO date or time. By default, the first hour."
    )
    end = click.option(
        "--end", callback=_checked_time, metavar="TIME", help="Exclusive. By default, the end of the last hour."
    )
    return start(end(command))


def _checked_time(_context: click.Context, _option: click.Parameter, text: str | None) -> str | None:
    from pydantic import TypeAdapter, ValidationError

    from dgmon.core.time_parsing import TimeText

    try:
        return text and TypeAdapter(TimeText).validate_python(text)
    except ValidationError as error:
        raise click.BadParameter(error.errors()[0]["msg"]) from None


def read_bills_file(path: Path, plan: "Plan") -> list["Bill"]:
    from dgmon.analysis.research.bills import read_bills

    with path.open("rb") as file:
        return read_bills(file.read(limits.BILLS_BYTES + 1), plan, origin=str(path))


def read_site(path: Path) -> "Plan":
    from dgmon.analysis.site_files import checked_site
    from dgmon.hourly.site.loading import site_bytes

    plan = checked_site(site_bytes(path), str(path))
    for warning in plan.warnings:
        click.echo(f"{path}: warning: {warning}", err=True)
        warnings.filterwarnings("ignore", re.escape(f"{plan.site.id}: {warning}"))  # a stack would repeat it
    return plan


def _corrections_in(path: Path, plan: "Plan") -> "list[Correction]":
    from dgmon.hourly.corrections import read_corrections

    with path.open("rb") as file:
        given = read_corrections(file.read(limits.CORRECTIONS_BYTES + 1), plan, str(path))
    for warning in given.warnings:
        click.echo(f"{path}: warning: {warning}", err=True)
    return given.in_force


def read_local(
    plan: "Plan", files: Sequence[Path], skip_rejected: bool = False, corrections_path: Path | None = None
) -> "LocalSite":
    """Read logger files, and print what was found in them. Every command that reads them does so through here."""
    site = read_silently(plan, files, skip_rejected, corrections_path)
    tell_receipts(site.processed().receipts)
    return site


def read_silently(
    plan: "Plan", files: Sequence[Path], skip_rejected: bool, corrections_path: Path | None
) -> "LocalSite":
    """Read logger files, and fail on a rejected one unless told to skip it. The caller must tell the receipts."""
    from dgmon.core.receipts import check_rejections
    from dgmon.core.timezones import now_ms
    from dgmon.hourly.local import LocalSite
    from dgmon.hourly.processing import read_paths

    corrections = _corrections_in(corrections_path, plan) if corrections_path else []
    site = LocalSite(plan, read_paths(with_progress(files, plan.site.id), plan, now_ms()), corrections)
    for line in check_rejections(site.receipts, skip_rejected):
        click.echo(line, err=True)
    return site


def tell_receipts(receipts: "Sequence[Receipt]") -> None:
    """Print how each file was read, with its warnings. Why a file was rejected has been printed on reading it."""
    from dgmon.core import receipt_text

    for line in receipt_text.describe_all([receipt for receipt in receipts if receipt.status != "rejected"]):
        click.echo(line, err=True)


def read_data(
    site_path: Path, files: Sequence[Path], corrections_path: Path | None, log_path: Path | None, skip_rejected: bool
) -> "LocalData":
    """Read what `site_data_options` name."""
    with no_garbage_collection():
        from dgmon.analysis.local_data import LocalData

        plan = read_site(site_path)
    log = read_local_log(log_path, plan)
    return LocalData(read_local(plan, files, skip_rejected, corrections_path), log)


def read_local_log(path: Path | None, plan: "Plan") -> "list[LogEntry]":
    """Read the operations log that --log names, if any."""
    if path is None:
        return []
    from dgmon.analysis.performance.entries import read_log

    with path.open("rb") as file:
        return read_log(file.read(limits.LOG_BYTES + 1), plan, str(path))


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


unit_system_option = click.option(
    "--unit-system",
    type=click.Choice(["us", "metric"]),
    help="Of names and values. By default a table follows the site file, and CSV, JSON and Parquet are in US units.",
)
