"""The content of a report, a statement or a data sheet to HTML, and on to a PDF."""

import contextlib
import io
import shutil
import sys
from functools import cache
from types import ModuleType

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from dgmon.analysis.programme.content import ProgrammeReport
from dgmon.analysis.reports import wording
from dgmon.analysis.reports.content import Report
from dgmon.analysis.reports.statement_content import StatementContent
from dgmon.analysis.sheet.sections import DataSheet
from dgmon.core.errors import DgmonError

Printable = Report | StatementContent | DataSheet | ProgrammeReport
_TEMPLATES = {
    Report: "report.html",
    StatementContent: "statement.html",
    DataSheet: "sheet.html",
    ProgrammeReport: "programme.html",
}
_INSTALL = {
    "apt-get": "sudo apt-get install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0 fonts-dejavu-core",
    "dnf": "sudo dnf install pango dejavu-sans-fonts",
    "pacman": "sudo pacman -S pango ttf-dejavu",
    "apk": "sudo apk add pango harfbuzz-subset font-dejavu",
}


def install_command() -> str:
    if sys.platform == "darwin":
        return "brew install pango font-dejavu"
    return next((line for tool, line in _INSTALL.items() if shutil.which(tool)), "conda install -c conda-forge pango")


def load_weasyprint() -> ModuleType:
    try:
        # Without Pango it prints a page of advice, and then raises.
        with contextlib.redirect_stdout(io.StringIO()):
            import weasyprint
    except OSError as error:
        raise DgmonError(f"Reports need the Pango library. Install it with: {install_command()}") from error
    module: ModuleType = weasyprint
    return module


def _printed(value: object) -> str:
    """A line never breaks between a number and its percent sign."""
    return value if isinstance(value, Markup) else wording.one_line(value).replace(" %", "\N{NO-BREAK SPACE}%")


@cache
def _templates() -> Environment:
    templates = Environment(
        loader=PackageLoader("dgmon.analysis.reports"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        finalize=_printed,
    )
    templates.filters["cut"] = wording.one_line
    templates.filters["day"] = wording.day_text
    return templates


def to_html(report: Printable) -> str:
    return _templates().get_template(_TEMPLATES[type(report)]).render(report=report)


def to_pdf(report: Printable) -> bytes:
    weasyprint = load_weasyprint()
    no_fetching = weasyprint.urls.URLFetcher(allowed_protocols=())
    pdf: bytes = weasyprint.HTML(string=to_html(report), url_fetcher=no_fetching).write_pdf()
    return pdf
