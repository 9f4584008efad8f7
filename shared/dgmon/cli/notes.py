"""`dgmon notes`."""

from pathlib import Path

import click

from dgmon.cli.files import CORRECTIONS_HELP, INPUT, OUTPUT, check_outputs, read_local, read_site, write_all
from dgmon.core import limits
from dgmon.core.errors import DgmonError


@click.command()
@click.option("--site", "site_path", type=INPUT, required=True, metavar="SITE.yaml", help="The site file.")
@click.option("--corrections", "corrections_path", type=INPUT, help=CORRECTIONS_HELP)
@click.option("--log", "log_path", type=INPUT, help="The operations log, as CSV or a JSON list.")
@click.option("--skip-rejected", is_flag=True, help="Go on without the files that cannot be read, as a stack does.")
@click.option("--output", "-o", type=OUTPUT, help="The PDF to write. By default, SITE-notes.pdf.")
@click.option("--json", "as_json", is_flag=True, help="Print what GET …/notes answers, and write no PDF.")
@click.argument("files", nargs=-1, type=INPUT, metavar="[FILE]...")
def notes(
    site_path: Path,
    files: tuple[Path, ...],
    corrections_path: Path | None,
    log_path: Path | None,
    skip_rejected: bool,
    output: Path | None,
    as_json: bool,
) -> None:
    """Make a site's data sheet as a PDF, with no cloud.

    The site file is enough. Logger files add the coverage and the figures since the baseline, and a log its notes.
    """
    from dgmon.analysis.local_data import LocalData
    from dgmon.analysis.performance.entries import read_log_with_notes
    from dgmon.analysis.performance.log import without_notes
    from dgmon.analysis.sheet.content import data_sheet
    from dgmon.core.timezones import now_ms

    if output and as_json:
        raise DgmonError("--json prints the sheet, so it cannot go with --output")
    if output and output.suffix.lower() != ".pdf":
        raise DgmonError(f"{output}: the output's name must end in .pdf")
    plan, log = read_site(site_path), []
    if log_path:
        with log_path.open("rb") as file:
            log = read_log_with_notes(file.read(limits.LOG_BYTES + 1), plan, str(log_path))
    data = LocalData(read_local(plan, files, skip_rejected, corrections_path), without_notes(log))
    sheet = data_sheet(data, log, now_ms())
    if as_json:
        click.echo(sheet.model_dump_json(indent=2))
        return
    from dgmon.analysis.reports import pdf

    output = output or Path(f"{plan.site.id}-notes.pdf")
    check_outputs([output], [site_path, corrections_path, log_path, *files])
    write_all({output: pdf.to_pdf(sheet)})
    click.echo(output)
