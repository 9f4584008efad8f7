"""A site's data sheet."""

from typing import Literal

from dgmon.analysis.sheet.content import data_sheet
from dgmon.analysis.sheet.sections import DataSheet
from dgmon.core.timezones import now_ms
from dgmon.hourly.site.fields import Section
from dgmon.service.api.http import Request, Response
from dgmon.service.api.routing import Routes
from dgmon.service.store import edits
from dgmon.service.stored_data import StoredData

routes = Routes("Sites")
_PDF = "application/pdf"


class SheetQuery(Section):
    format: Literal["json", "pdf"] = "json"


@routes("GET ~/notes", "anyone", answer=DataSheet, gives=(_PDF,), cached=True, throttle=(1, 5))
def get_data_sheet(request: Request, query: SheetQuery) -> DataSheet | Response:
    """A site's data sheet: its equipment, how each channel is calculated and checked, and what has changed.

    It is text for people, in the site's own units. Everyone gets the same, without contacts or money.
    """
    log = edits.log_with_notes(request.cloud, request.site_id)
    sheet = data_sheet(StoredData(request.cloud, request.site), log, now_ms())
    if query.format == "json":
        return sheet
    from dgmon.analysis.reports.pdf import to_pdf  # brings Jinja, which the page does not need

    return Response(to_pdf(sheet), _PDF, headers={"Content-Disposition": f'inline; filename="{sheet.site}-notes.pdf"'})
