"""`dgmon report`."""

from pathlib import Path

import click

from dgmon.cli.files import (
    OUTPUT,
    check_outputs,
    read_data,
    site_data_options,
    write_all,
)
from dgmon.core.errors import DgmonError


@click.command()
@site_data_options
@click.option("--month", "month_text", metavar="YYYY-MM", help="By default, the last month that the files complete.")
@click.option("--output", "-o", type=OUTPUT, help="The PDF to write. By default, SITE-YYYY-MM.pdf.")
@click.option("--public", "is_public", is_flag=True, help="As the public gets it: without savings that are private.")
def report(
    site_path: Path,
    files: tuple[Path, ...],
    corrections_path: Path | None,
    month_text: str | None,
    log_path: Path | None,
    output: Path | None,
    skip_rejected: bool,
    is_public: bool,
) -> None:
    """Make a month's PDF report from logger files, with no cloud.

    Files from the twelve months before fill in the comparisons and the trend.
    """
    from dgmon.analysis import questions
    from dgmon.analysis.reports import pdf
    from dgmon.analysis.reports.content import compose
    from dgmon.core.periods import Period
    from dgmon.core.timezones import now_ms

    month = Period.month(month_text, "--month") if month_text is not None else None
    if output and output.suffix.lower() != ".pdf":
        raise DgmonError(f"{output}: the output's name must end in .pdf")
    given = [site_path, corrections_path, log_path, *files]
    check_outputs([output], given)
    pdf.load_weasyprint()
    started_ms, data = now_ms(), read_data(site_path, files, corrections_path, log_path, skip_rejected)
    if not (month := month or questions.month_to_report(data)):
        raise DgmonError("The files hold no records. To report on a month with no data, name it with --month.")
    inputs = questions.report(data, month, started_ms)
    output = output or Path(f"{data.plan.site.id}-{month}.pdf")
    check_outputs([output], given)
    write_all({output: pdf.to_pdf(compose(inputs.for_public if is_public else inputs))})
    if not inputs.has_data and not inputs.has_totals:
        click.echo(f"The files hold no data for {inputs.month.name}.", err=True)
    click.echo(output)
