"""Bytes to text. charset-normalizer names the encoding, unless the caller does."""

import re
from math import inf

from charset_normalizer import from_bytes

_SAMPLE_BYTES = 2048
#: The encodings that the library may choose from, and the name under which each is decoded and shown on receipts.
_ENCODINGS = {
    "ascii": "UTF-8",
    "utf_8": "UTF-8",
    "utf_16": "UTF-16",
    "utf_16_le": "UTF-16LE",
    "utf_16_be": "UTF-16BE",
    "utf_32": "UTF-32",
    "cp1252": "Windows-1252",
    "latin_1": "Windows-1252",  # the library rules out cp1252 for a byte that it leaves undefined, such as 0x81
}
#: Matched in groups of four bytes, so that the characters of UTF-16 and UTF-32 stay aligned.
_NUL_PADDING = re.compile(rb"(?:\0{4})+(?:\0*\Z)?")
#: What follows the first line that is not ASCII, which is mostly the header.
_BELOW_HEADER = re.compile(rb"(?s)([\x80-\xff][^\n]*)(.*)")
_TO_ASCII = bytes(range(128)) + b"?" * 128
#: What a cut character or 0xFF padding leaves at the end. 0xFE is kept, since it ends a byte order mark.
_PARTIAL_CHARACTER = bytes([*range(0x80, 0xFE), 0xFF])


def to_utf8(content: bytes, encoding: str | None = None) -> tuple[bytes, str]:
    """Return the text as UTF-8 with no byte order marks, and its encoding. A damaged byte becomes U+FFFD."""
    if not encoding:
        # The library rules out an encoding for one bad byte, so its sample is rid of padding and of damaged rows.
        sample = _NUL_PADDING.sub(b"", content[:_SAMPLE_BYTES]).rstrip(_PARTIAL_CHARACTER)
        sample = _BELOW_HEADER.sub(lambda parts: parts[1] + parts[2].translate(_TO_ASCII), sample)
        sample += b"\n" * (len(sample) % 2)
        # Not preemptive: "encoding: cp1252" in a site file describes the logger's files, not the site file.
        matches = from_bytes(sample, cp_isolation=list(_ENCODINGS), threshold=inf, preemptive_behaviour=False)
        # It ranks by how tidy the text looks, which can put cp1252's "âˆ’5" before UTF-8's "−5".
        encoding = _ENCODINGS[min(matches, key=lambda match: match.encoding != "utf_8").encoding]
    if encoding == "UTF-8" and content.isascii():
        return content, encoding  # spares two copies of a large file
    return content.decode(encoding, "replace").replace("\ufeff", "").encode(errors="replace"), encoding
