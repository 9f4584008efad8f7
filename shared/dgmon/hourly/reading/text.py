"""Any of the encodings and line ends that loggers use, to UTF-8 with line feeds."""

import re
from dataclasses import dataclass

from dgmon.core import limits
from dgmon.core.errors import NotOursError, UnreadableFileError
from dgmon.core.text import to_utf8
from dgmon.hourly.reading.other_formats import refuse_markup, refuse_other_formats

_SAMPLE_BYTES = 4096
_LONE_RETURN = re.compile(rb"\r(?!\n)")
#: Stands where NULs broke a line, which is what a power cut leaves in a file.
DAMAGE = "\x00"


@dataclass(frozen=True)
class Text:
    content: bytes
    encoding: str


def to_text(content: bytes, encoding: str | None = None) -> Text:
    refuse_other_formats(content)
    content, encoding = to_utf8(content, encoding)
    if b"\r" in content and not _LONE_RETURN.search(content):
        content = content.replace(b"\r", b"")  # several times as fast as replacing pairs
    elif b"\r" in content:
        content = content.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    content = content.rstrip(b"\0\x1a").lstrip(b"\0")
    _refuse_binary(content[:_SAMPLE_BYTES])
    refuse_markup(content[:_SAMPLE_BYTES])
    if b"\0" in content:
        content = _mark_damage(content)
    _check_extent(content)
    return Text(content, encoding)


def _refuse_binary(sample: bytes) -> None:
    controls = len(sample) - len(sample.translate(None, bytes([*range(1, 9), *range(14, 26), *range(28, 32)])))
    if controls > max(len(sample) / 40, 2):
        raise NotOursError("is not text. Send CSV, xlsx, zip or gzip.")


def _mark_damage(content: bytes) -> bytes:
    """NULs at a line's ends or after a word are padding. Elsewhere they hide a cut, so one stays as a mark."""
    # Each pattern begins with the NUL, which lets the search skip all else.
    content = re.sub(rb"\0\0+", b"\0", content)
    return re.sub(rb"\0(?:(?<=[A-Za-z]\0)(?=[,;|\t])|(?<=\n\0)|(?=\n))", b"", content)


def _check_extent(content: bytes) -> None:
    if len(content) > limits.ROWS and content.count(b"\n") > limits.ROWS:
        raise UnreadableFileError(f"has more than {limits.ROWS:,} lines. Send it in several parts.")
    at = 0
    while len(content) - at > limits.LINE_BYTES:
        end = content.rfind(b"\n", at, at + limits.LINE_BYTES)
        if end < 0:
            line = content.count(b"\n", 0, at) + 1
            raise UnreadableFileError(f"line {line} is longer than {limits.LINE_BYTES // limits.MB} MB")
        at = end + 1
