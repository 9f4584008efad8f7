"""`dgmon report`."""

from pathlib import Path

import click

from dgmon.cli.files import (
    INPUT,
    OUTPUT,
    check_outputs,
    corrections_option,
    log_option,
    read_local,
    read_local_log,
    read_site,
    write_all,
)
from dgmon.core.errors import DgmonError


@click.command()
@click.option("--site", "site_path", type=INPUT, required=True, metavar="SITE.yaml", help="The site file.")
@corrections_option
@click.option("--month", "month_text", metavar="YYYY-MM", help="By default, the last month that the files complete.")
@log_option
@click.option("--output", "-o", type=OUTPUT, help="The PDF to write. By default, SITE-YYYY-MM.pdf.")
@click.option("--skip-rejected", is_flag=True, help="Go on without the files that cannot be read, as a stack does.")
@click.argument("files", nargs=-1, required=True, type=INPUT, metavar="FILE...")
def report(
    site_path: Path,
    files: tuple[Path, ...],
    corrections_path: Path | None,
    month_text: str | None,
    log_path: Path | None,
    output: Path | None,
    skip_rejected: bool,
) -> None:
    """Make a month's PDF report from logger files, with no cloud.

    Files from the twelve months before fill in the comparisons and the trend.
    """
    from dgmon.analysis.reports import local, pdf
    from dgmon.analysis.reports.content import compose
    from dgmon.core.periods import Period
    from dgmon.core.timezones import now_ms

    month = Period.month(month_text, "--month") if month_text is not None else None
    if output and output.suffix.lower() != ".pdf":
        raise DgmonError(f"{output}: the output's name must end in .pdf")
    given = [site_path, corrections_path, log_path, *files]
    check_outputs([output], given)
    pdf.load_weasyprint()
    plan, started_ms = read_site(site_path), now_ms()
    log = read_local_log(log_path, plan)
    site = read_local(plan, files, skip_rejected, receipts=True, corrections_path=corrections_path)
    inputs = local.inputs_of(site, log, month or local.last_month_in(site), started_ms)
    output = output or Path(f"{plan.site.id}-{inputs.month}.pdf")
    check_outputs([output], given)
    write_all({output: pdf.to_pdf(compose(inputs))})
    if not inputs.has_data:
        click.echo(f"The files hold no data for {inputs.month.name}.", err=True)
    click.echo(output)
