"""A programme's report as a PDF."""

from dgmon.analysis.programme.content import ProgrammeReport
from dgmon.analysis.reports.pdf import _templates, load_weasyprint


def to_pdf(report: ProgrammeReport) -> bytes:
    weasyprint, html = load_weasyprint(), _templates().get_template("programme.html").render(report=report)
    pdf: bytes = weasyprint.HTML(string=html, url_fetcher=weasyprint.urls.URLFetcher(allowed_protocols=())).write_pdf()
    return pdf
