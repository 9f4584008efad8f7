"""Formats that stay unread, each refused as what it is."""

import re
from itertools import pairwise

from dgmon.core.errors import NotOursError, UnreadableFileError
from dgmon.hourly.reading.lines import Sample, is_number
from dgmon.hourly.reading.timestamp_formats import could_be_stamp

_OTHER_FORMATS = {
    b"%PDF-": "a PDF document, not a table",
    b"PAR1": "a Parquet file. Save it as CSV",
    b"\x89PNG": "a picture, not a table",
    b"\xff\xd8\xff": "a picture, not a table",
    b"7z\xbc\xaf": "a 7-Zip archive. Use zip or gzip",
    b"Rar!\x1a": "a RAR archive. Use zip or gzip",
    b"\xfd7zXZ": "an xz archive. Use zip or gzip",
    b"BZh91AY": "a bzip2 archive. Use zip or gzip",
    b"\x28\xb5\x2f\xfd": "a Zstandard archive. Use zip or gzip",
}
_MARKUP = {
    rb'(?i)"?100"?,"?NEM1[23]|200,\w{10},[^\n]*\n300,\d{8},': "a NEM12 or NEM13 meter file",
    rb"(?i)<!doctype html|<html|<table[ >]": "a web page (HTML)",
    rb"<\?xml|<(\w+:)?feed[ >]|<([\w:]+)[^<>,;]*>\s*<\w": "an XML document",
    rb'(\[\s*)?\{\s*"[^"\n]*"\s*:': "a JSON document",
}
_FEWEST_STAMPS = 3


def refuse_other_formats(content: bytes) -> None:
    for magic, what in _OTHER_FORMATS.items():
        if content.startswith(magic):
            raise NotOursError(f"is {what}.")
    if content[257:262] == b"ustar":
        raise UnreadableFileError("is a tar archive. Use zip or gzip.")


def refuse_markup(start: bytes) -> None:
    for pattern, what in _MARKUP.items():
        if re.match(pattern, start.lstrip()):
            raise NotOursError(f"is {what}, which dgmon does not read. Export the data as CSV or xlsx.")


def refuse_stamps_across(sample: Sample) -> None:
    """Refuse a table that lies on its side."""
    for rows in map(sample.rows, sample.separators):
        for row, below in pairwise(rows[:51]):
            stamps = [place for place, cell in enumerate(row[:50]) if could_be_stamp(cell) and not is_number(cell)]
            if len(stamps) >= _FEWEST_STAMPS and all(
                is_number(cell) for cell in below[stamps[1] : stamps[1] + 1] or [""]
            ):
                raise NotOursError(
                    "has a row for each point and a column for each stamp, which dgmon does not read. "
                    "Transpose it, so that each stamp has a row."
                )
