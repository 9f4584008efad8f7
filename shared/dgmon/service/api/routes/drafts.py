"""A site file drafted from sample exports, and what a site file makes of them. Nothing is stored."""

import base64
from typing import Annotated

from pydantic import Field, JsonValue, PlainValidator, WithJsonSchema

from dgmon.analysis.site_files import checked_site
from dgmon.core.models import Model
from dgmon.core.receipts import Levels, Receipt
from dgmon.core.timezones import now_ms
from dgmon.hourly.onboarding.drafting import SiteDraft, draft_site
from dgmon.hourly.onboarding.guesses import Given
from dgmon.hourly.processing import process, read_files
from dgmon.hourly.site.fields import Section, Text, fault
from dgmon.service.api.http import Request
from dgmon.service.api.routes.sites import ShownUnit, shown_units
from dgmon.service.api.routing import Routes

routes = Routes("Sites")
_PREVIEW_VALUES = 25_000  # with names of 64 letters that is 4 MB, and Lambda returns 6


def _decoded(text: object) -> bytes:
    try:
        return base64.b64decode("".join(text.split()) if isinstance(text, str) else "?", validate=True)
    except ValueError:
        raise fault("expected the file's bytes in base64") from None


class SampleFile(Section):
    name: Text
    content: Annotated[bytes, PlainValidator(_decoded), WithJsonSchema({"type": "string", "contentEncoding": "base64"})]
    """The file's bytes, in base64."""


class _WithSamples(Section):
    files: Annotated[list[SampleFile], Field(min_length=1, max_length=100)]
    """Oldest first, and about 3 MB in all. Each may be zip or gzip."""

    @property
    def contents(self) -> list[tuple[str, bytes]]:
        return [(file.name, file.content) for file in self.files]


class NewDraft(_WithSamples):
    answers: Annotated[dict[str, JsonValue], Field(max_length=2_000)] = {}
    """By the `key` of a question, such as `timezone`."""
    encoding: Text | None = None
    """Such as `shift_jis`, for text that is neither Unicode nor Windows-1252."""
    time_format: Text | None = None
    """A strftime pattern, for stamps that are not recognised."""


class NewPreview(_WithSamples):
    text: str
    """A site file, as YAML or JSON."""


class Preview(Model):
    site_id: str
    is_public: bool
    """Whether anyone could see the site, were it registered so."""
    units: dict[str, str]
    measures: dict[str, ShownUnit]
    """As in a site's description."""
    rows: list[dict[str, str | int | float | None]]
    """As in `hourly`: the hour, then NAME and NAME_dq for each channel."""
    hours_left_out: int
    """Those after the last row, where there are too many for one answer."""
    hours_by_level: Levels
    receipts: list[Receipt]
    """One for each file, in their order."""
    warnings: list[str]
    """What is valid in the site file, but unlikely to be meant."""


@routes("POST /v1/drafts", "manager")
def make_draft(request: Request, body: NewDraft) -> SiteDraft:
    """Draft a site file from sample exports.

    Nothing is stored. To correct a guess, send the files again with `answers`: all that follows from it changes too.
    """
    given = Given(encoding=body.encoding, time_format=body.time_format, answers=body.answers)
    return draft_site(body.contents, given, now_ms())


@routes("POST /v1/drafts/preview", "manager")
def preview_draft(request: Request, body: NewPreview) -> Preview:
    """The hours and receipts that a site file makes of sample exports.

    Nothing is stored, and the site need not exist. A file that is rejected has a receipt that says why.
    """
    plan = checked_site(body.text.encode())
    done = process(read_files(body.contents, plan, now_ms()), plan, levels_by_file=True)
    shown = done.hourly.head(_PREVIEW_VALUES // len(plan.outputs))
    return Preview(
        site_id=plan.site.id,
        is_public=plan.site.is_public,
        units={name: output.unit for name, output in plan.outputs.items()},
        measures=shown_units(plan),
        rows=shown.to_dicts(),
        hours_left_out=done.hourly.height - shown.height,
        hours_by_level=done.hours_by_level,
        receipts=done.receipts,
        warnings=plan.warnings,
    )
