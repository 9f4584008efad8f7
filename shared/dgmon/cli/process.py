"""`dgmon process`."""

import io
import sys
from pathlib import Path
from typing import TYPE_CHECKING

import click

from dgmon.cli.files import (
    OUTPUT,
    check_outputs,
    read_local_log,
    read_silently,
    read_site,
    site_data_options,
    tell_receipts,
    unit_system_option,
    write_all,
)
from dgmon.core.errors import DgmonError
from dgmon.core.startup import no_garbage_collection

if TYPE_CHECKING:
    import polars as pl

    from dgmon.core.flags import Episode
    from dgmon.core.unit_systems import SystemName
    from dgmon.hourly.site.plan import Plan


@click.command()
@site_data_options
@click.option("--output", "-o", type=OUTPUT, help="A .csv or .parquet file, instead of CSV on standard output.")
@click.option("--detail", is_flag=True, help="Add NAME_n, the intervals behind each value, and NAME_corrected.")
@click.option("--fill", is_flag=True, help="Fill the gaps of each sum as `totals` does, and add NAME_origin.")
@unit_system_option
@click.option("--flags", type=OUTPUT, help="Write why values are below level 3 to this CSV file.")
@click.option("--receipts", type=OUTPUT, help="Write each file's receipt to this JSON file.")
@click.option("--quiet", "-q", is_flag=True, help="Print no receipts.")
def process(
    site_path: Path,
    files: tuple[Path, ...],
    corrections_path: Path | None,
    output: Path | None,
    detail: bool,
    fill: bool,
    unit_system: "SystemName | None",
    log_path: Path | None,
    flags: Path | None,
    receipts: Path | None,
    skip_rejected: bool,
    quiet: bool,
) -> None:
    """Turn logger files into hourly data, with no cloud.

    Where two files hold the same record, the later one on the command line wins.
    """
    if output and output.suffix.lower() not in (".csv", ".parquet"):
        raise DgmonError(f"{output}: the output's name must end in .csv or .parquet")
    if log_path and not fill:
        raise click.UsageError("--log bears only on estimates. Give --fill too.")
    check_outputs([output, flags, receipts], [site_path, corrections_path, log_path, *files])
    with no_garbage_collection():
        from dgmon.core import receipt_text
        from dgmon.hourly import local  # noqa: F401

        plan = read_site(site_path)
    site = read_silently(plan, files, skip_rejected, corrections_path)
    done = site.processed(detail, flags is not None, receipts is not None)
    table = done.hourly
    if fill:
        from dgmon.analysis.local_data import LocalData

        table = LocalData(site, read_local_log(log_path, plan)).filled(table)
    if unit_system:
        from dgmon.hourly.method.results import converted_table

        table = converted_table(table, plan, unit_system)
    hourly = _hourly(table, as_parquet=output is not None and output.suffix.lower() == ".parquet")
    written = {output: hourly} if output else {}
    if flags:
        written[flags] = _flags(done.episodes, plan)
    if receipts:
        written[receipts] = receipt_text.as_json(done.receipts)
    write_all(written)
    if not output:
        sys.stdout.buffer.write(hourly)
        sys.stdout.flush()
    if not quiet:
        tell_receipts(done.receipts)
        for line in receipt_text.levels_table(done.hours_by_level):
            click.echo(line, err=True)


def _hourly(table: "pl.DataFrame", as_parquet: bool) -> bytes:
    from dgmon.hourly.method.results import as_csv

    if not as_parquet:
        return as_csv(table).encode()
    table.write_parquet(buffer := io.BytesIO())
    return buffer.getvalue()


def _flags(episodes: list["Episode"], plan: "Plan") -> bytes:
    from dgmon.core.flags import COLUMNS
    from dgmon.core.spreadsheet import to_csv
    from dgmon.hourly.site.measures import shown_episode

    return to_csv(COLUMNS, (shown_episode(episode, plan).published(plan.zone.label) for episode in episodes)).encode()
