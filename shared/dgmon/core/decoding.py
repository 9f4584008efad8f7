"""The encodings in which loggers, editors and spreadsheets save text."""

import codecs

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)


def _as_windows(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


codecs.register_error("dgmon-windows", _as_windows)


def to_utf8(content: bytes, encoding: str | None = None) -> tuple[bytes, str]:
    """Return the text as UTF-8 with no byte order mark, and the name of the encoding that it came in.

    A named `encoding` holds unless the text is plainly Unicode, as it is once an editor has saved it again.
    """
    if wide := next((name for mark, name in _MARKS if content.startswith(mark)), None) or _unmarked_utf16(content):
        return content.decode(wide, "replace").replace("\ufeff", "").encode(), wide[:6].upper()
    if encoding and (content.isascii() or not _is_utf8(content)):
        return content.decode(encoding, "replace").encode(errors="replace"), encoding
    if content.isascii():
        return content, "UTF-8"
    content = content.replace(codecs.BOM_UTF8, b"")  # files that were joined have a mark at each joint
    if _is_utf8(content):
        return content, "UTF-8"
    # Byte by byte, since a file that two programs wrote to can hold both encodings.
    return content.decode("utf-8", "dgmon-windows").encode(), "Windows-1252"


def _is_utf8(content: bytes) -> bool:
    try:
        content.decode()
    except UnicodeDecodeError:
        return False
    return True


def _unmarked_utf16(content: bytes) -> str | None:
    sample = content[:4096].rstrip(b"\0")
    even, odd, pairs = sample[0::2].count(0), sample[1::2].count(0), len(sample) / 2
    if odd > 0.7 * pairs and even < 0.1 * pairs:
        return "utf-16-le"
    return "utf-16-be" if even > 0.7 * pairs and odd < 0.1 * pairs else None
