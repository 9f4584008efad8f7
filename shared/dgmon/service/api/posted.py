"""The files in a request's body, raw or as a multipart form."""

import re
import zlib
from dataclasses import dataclass, field
from email.message import Message
from email.parser import HeaderParser
from email.utils import collapse_rfc2231_value

from dgmon.core import limits
from dgmon.service.api.http import Request
from dgmon.service.api.parameters import invalid

USE_A_FORM = (
    "Compress the file with gzip, or send it through the presigned form of POST /v1/sites/ID/uploads, "
    f"as `dgmon upload` does. That takes {limits.FILE_BYTES // limits.MB} MB."
)
_PARTS = 200
#: One line of text, neither XML nor JSON, with several times of day.
_ROWS_RUN_TOGETHER = re.compile(rb"(?![<{[])(?=(?>.*?\d:\d\d){3})[^\r\n\0]*+")


@dataclass(frozen=True)
class PostedFile:
    name: str | None
    content: bytes


@dataclass
class Posted:
    files: list[PostedFile] = field(default_factory=list)
    fields: dict[str, str] = field(default_factory=dict)
    """A form's other fields, by their names in upper case."""


def posted(request: Request) -> Posted:
    encoding = request.headers.get("content-encoding", "identity").strip().lower()
    is_form = request.content_type == "multipart/form-data"
    if encoding not in ("identity", "gzip", "deflate"):
        raise invalid("Content-Encoding", "it may be gzip or deflate")
    # A file in gzip is read as it is, and so is kept as it was sent.
    body = _inflated(request.body) if encoding == "deflate" or (encoding == "gzip" and is_form) else request.body
    if request.content_type == "application/x-www-form-urlencoded" and _ROWS_RUN_TOGETHER.fullmatch(body):
        # After a 200, a script would put the file away as sent.
        raise invalid("body", "its rows have no line ends, which curl's -d drops. Use --data-binary @FILE.")
    headers = Message()
    for name in ("content-type", "content-disposition"):
        headers[name] = request.headers.get(name, "")
    return _form(body, headers.get_boundary()) if is_form else Posted([PostedFile(_name_in(headers), body)])


def _inflated(body: bytes) -> bytes:
    for window_bits in (zlib.MAX_WBITS | 32, -zlib.MAX_WBITS):  # some senders leave out zlib's header
        inflater = zlib.decompressobj(window_bits)
        try:
            content = inflater.decompress(body, limits.INFLATED_BYTES)
        except zlib.error:
            continue
        if inflater.eof:
            return content
    raise invalid("body", f"it is damaged, or inflates to over {limits.INFLATED_BYTES // limits.MB} MB")


def _form(body: bytes, boundary: str | None) -> Posted:
    """The email package would do this, but it treats line ends in a part as text, and a file must stay as it is."""
    if not boundary:
        raise invalid("Content-Type", "multipart/form-data needs its boundary")
    _, *parts = (b"\r\n" + body).split(b"\r\n--" + boundary.encode(errors="replace"), _PARTS + 1)
    if not parts or not parts.pop().startswith(b"--"):
        raise invalid("body", f"the form is cut short, or has over {_PARTS} parts")
    found = Posted()
    for part in parts:
        head, _, content = part.partition(b"\r\n\r\n")
        headers = HeaderParser().parsestr(head.decode(errors="replace").lstrip())
        if headers.get_filename() is not None:
            found.files.append(PostedFile(_name_in(headers), content))
        else:
            name = collapse_rfc2231_value(headers.get_param("name", "", "content-disposition"))
            found.fields[name.upper()] = content.decode(errors="replace")
            if name.lower() == "file":  # as some libraries send a file that has no name
                found.files.append(PostedFile(None, content))
    return found


def _name_in(headers: Message) -> str | None:
    """Without the sender's folders."""
    return re.split(r"[/\\]", headers.get_filename() or "")[-1] or None
