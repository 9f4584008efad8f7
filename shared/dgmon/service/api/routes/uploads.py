"""Uploads, their receipts, and withdrawing them."""

import re
from typing import Annotated

from pydantic import AfterValidator, Field

from dgmon.core import limits
from dgmon.core.errors import NotFoundError, quoted
from dgmon.core.models import Model
from dgmon.core.timezones import SECOND_MS, now_ms, utc_text
from dgmon.hourly.site.fields import Section, fault
from dgmon.service.api.http import Request, Response, link_response
from dgmon.service.api.paging import first_page
from dgmon.service.api.parameters import Linking, Why
from dgmon.service.api.receipts import Receipts, UploadReceipt, failure_problems
from dgmon.service.api.routing import Routes
from dgmon.service.aws.bucket import LINK_SECONDS
from dgmon.service.store import edits, journal, keys, uploads
from dgmon.service.store.events import JournalChange, new_id
from dgmon.service.store.sites import StoredSite
from dgmon.service.store.uploads import Manifest

routes = Routes("Uploads")
_NAME_BYTES = 255


def _fits_a_key(filename: str) -> str:
    if len(filename.encode()) > _NAME_BYTES or not filename.isprintable() or not filename.strip(". "):
        raise fault(f"a file's name has up to {_NAME_BYTES} bytes, and no control characters")
    return filename


class UploadRequest(Section):
    filename: Annotated[str, Field(min_length=1, max_length=_NAME_BYTES), AfterValidator(_fits_a_key)]


class UploadForm(Model):
    upload_id: str
    url: str
    fields: dict[str, str]
    """POST these to `url` as multipart/form-data, with the file last, in a field named `file`."""
    expires_at: str


class UploadsQuery(Section):
    before: Annotated[str, Field(pattern=f"^{uploads.ID_PATTERN}$")] | None = None
    """An upload's id."""
    limit: int = Field(default=25, ge=1, le=50)


class UploadPage(Model):
    uploads: list[UploadReceipt]
    """Newest first. One that is on its way in is not yet listed."""
    next: str | None


class Withdrawn(Model):
    withdrawal_id: str
    copies: list[str]
    """The first 20 uploads with the same bytes that still count."""
    warnings: list[str]


@routes("POST ~/uploads", "upload", status=201)
def create_upload(request: Request, body: UploadRequest) -> UploadForm:
    """Get a presigned POST for one file.

    Where two files hold the same record, the one that arrived later wins.
    """
    upload_id = uploads.new_id(at_ms := now_ms())
    uploads.expect(request.cloud, request.site_id, upload_id, body.filename, request.caller.name)
    url, fields = request.cloud.inbox.form(keys.form(request.site_id, upload_id, body.filename), limits.FILE_BYTES)
    return UploadForm(
        upload_id=upload_id, url=url, fields=fields, expires_at=utc_text(at_ms + LINK_SECONDS * SECOND_MS)
    )


@routes("GET ~/uploads", "upload")
def list_uploads(request: Request, query: UploadsQuery) -> UploadPage:
    """The receipts of a site's uploads, also of those put straight into the bucket."""
    found = uploads.newest_first(request.cloud, request.site_id, query.before, query.limit + 2)
    page, has_more = first_page(map(Receipts(request.cloud, request.site).of, found), query.limit)
    return UploadPage(uploads=page, next=request.url_with(before=page[-1].upload_id) if has_more else None)


@routes("GET ~/uploads/{upload_id}", "upload")
def get_receipt(request: Request) -> UploadReceipt:
    """An upload's receipt.

    It is `pending`, then `processed` (the hourly data now includes it), `empty` or `rejected`. If the site's
    calculation has failed, it stays `pending` with a problem of the kind `calculation-failed`: stop waiting then.
    """
    upload_id = _upload_id(request)
    if upload := uploads.find(request.cloud, request.site_id, upload_id):
        return Receipts(request.cloud, request.site).of(upload)
    file = uploads.expected(request.cloud, request.site_id, upload_id) or _manifest(request)
    receipt = UploadReceipt(filename=file.filename, status="pending", upload_id=upload_id, sent_by=file.sent_by)
    if request.site.is_stuck and (manifest := uploads.manifest_of(request.cloud, request.site_id, upload_id)):
        receipt.problems = failure_problems(request.site, manifest)
    return receipt


@routes("GET ~/uploads/{upload_id}/file", "edit", links=True)
def get_raw_file(request: Request, query: Linking) -> Response:
    """The file just as it was sent."""
    manifest = _manifest(request)
    if not manifest.sha256:
        raise NotFoundError(
            f"this file is over the limit, and is kept only in the inbox, as {quoted(manifest.inbox_key)}"
        )
    key = keys.raw_file(request.site_id, manifest.sha256)
    return link_response(request.cloud.data.link(key, manifest.filename.rpartition("/")[2]), query.redirect)


@routes("DELETE ~/uploads/{upload_id}", "edit")
def withdraw_upload(request: Request, query: Why) -> Withdrawn:
    """Withdraw a wrong file from the results.

    The raw file is kept, and the days that it touched are calculated again.
    """
    upload_id = _manifest(request).upload_id

    def standing_id() -> str | None:
        return edits.withdrawals(request.cloud, request.site_id).of_this_alone(upload_id)

    change = JournalChange(kind="withdrawal", added={new_id(): {"upload_id": upload_id}}, **dict(query))
    event = journal.append(
        request.cloud, request.site_id, request.caller.name, lambda _: None if standing_id() else change
    )
    upload = uploads.find(request.cloud, request.site_id, upload_id)
    copies, said = Receipts(request.cloud, request.site).still_counting(upload) if upload else ([], [])
    withdrawal_id = next(iter(event.added)) if event else standing_id() or ""
    return Withdrawn(withdrawal_id=withdrawal_id, copies=copies, warnings=[problem.message for problem in said])


@routes("DELETE ~/uploads/{upload_id}/withdrawal", "edit")
def restore_upload(request: Request, query: Why) -> None:
    """Bring back this file and nothing else, even if it was discarded with all the staging data."""
    upload_id, arrived_ms = (manifest := _manifest(request)).upload_id, manifest.arrived_ms

    def decide(_: StoredSite | None) -> JournalChange | None:
        withdrawals = edits.withdrawals(request.cloud, request.site_id)
        change = JournalChange(kind="withdrawal", **dict(query))
        if own := withdrawals.of_this_alone(upload_id):
            change.undone = [own]
        if withdrawals.discard_of(upload_id, arrived_ms):
            change.added = {new_id(): {"upload_id": upload_id, "restored": True}}
        return change if change.undone or change.added else None

    journal.append(request.cloud, request.site_id, request.caller.name, decide)


@routes("DELETE ~/withdrawals/{withdrawal_id}", "edit")
def undo_withdrawal(request: Request, query: Why) -> None:
    """Undo a whole withdrawal.

    For a promotion's, that is every file, correction, log entry and bill that it discarded.
    """
    journal.undo(
        request.cloud, request.site_id, request.caller.name, "withdrawal", request.path["withdrawal_id"], **dict(query)
    )


def _upload_id(request: Request) -> str:
    if not re.fullmatch(uploads.ID_PATTERN, upload_id := request.path["upload_id"]):
        raise NotFoundError(f"this site has no upload {quoted(upload_id)}")
    return upload_id


def _manifest(request: Request) -> Manifest:
    if manifest := uploads.manifest_of(request.cloud, request.site_id, _upload_id(request)):
        return manifest
    raise NotFoundError(f"no file has arrived as upload {quoted(request.path['upload_id'])}")
