"""Opens gzip, zip and xlsx files by their content, within a budget of unpacked bytes."""

import gzip
import io
import lzma
import re
import zipfile
import zlib
from collections.abc import Iterator
from dataclasses import dataclass
from typing import IO

from dgmon.core import limits
from dgmon.core.errors import NotOursError, UnreadableFileError, quoted

_DAMAGE = (OSError, EOFError, ValueError, NotImplementedError, zlib.error, lzma.LZMAError, zipfile.BadZipFile)
_OTHER_FORMATS = {
    b"\xd0\xcf\x11\xe0": "an old Excel workbook (.xls), or one with a password. Save it as .xlsx or CSV",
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


@dataclass(frozen=True)
class UnpackedFile:
    """One table's bytes."""

    names: tuple[str, ...]
    """Its own name last, after those of the archives around it."""
    content: bytes
    is_sheet: bool = False


class _Budget:
    def __init__(self) -> None:
        self.bytes_left = limits.UNPACKED_BYTES
        self.files_left = limits.ARCHIVE_FILES

    def spend(self, size_bytes: int) -> None:
        self.bytes_left -= size_bytes
        if self.bytes_left < 0:
            raise UnreadableFileError(
                f"unpacks to more than {limits.UNPACKED_BYTES // limits.MB} MB. Send it in several parts."
            )

    def read(self, stream: IO[bytes] | gzip.GzipFile) -> bytes:
        self.files_left -= 1
        if self.files_left < 0:
            raise UnreadableFileError(f"holds more than {limits.ARCHIVE_FILES:,} files. Send it in several parts.")
        unpacked = io.BytesIO()
        while piece := stream.read(4 * limits.MB):
            self.spend(len(piece))
            unpacked.write(piece)
        return unpacked.getvalue()


def check_size(size_bytes: int) -> None:
    if size_bytes > limits.FILE_BYTES:
        raise UnreadableFileError(
            f"has {size_bytes / limits.MB:,.0f} MB, and the limit is {limits.FILE_BYTES // limits.MB} MB. "
            "Compress it, or send it in several parts."
        )


def unpack(name: str, content: bytes) -> Iterator[UnpackedFile]:
    check_size(len(content))
    return _unpack((name,), content, _Budget(), limits.ARCHIVE_DEPTH)


def _unpack(names: tuple[str, ...], content: bytes, budget: _Budget, depth_left: int) -> Iterator[UnpackedFile]:
    is_gzip, is_zip = content.startswith(b"\x1f\x8b"), content.startswith((b"PK\x03\x04", b"PK\x05\x06"))
    if not (is_gzip or is_zip):
        yield UnpackedFile(names, content)
        return
    if not depth_left:
        raise UnreadableFileError(f"holds archives within archives more than {limits.ARCHIVE_DEPTH} deep")
    try:
        if is_gzip:
            inner = re.sub(r"(?i)\.gz(ip)?$", "", names[-1])
            unpacked = budget.read(gzip.GzipFile(fileobj=io.BytesIO(content)))
            yield from _unpack((*names, inner), unpacked, budget, depth_left - 1)
        else:
            yield from _unzip(names, content, budget, depth_left - 1)
    except _DAMAGE as error:
        raise UnreadableFileError(
            f"is a damaged or incomplete {'gzip' if is_gzip else 'zip or xlsx'} file ({error}). Send it again."
        ) from None


def _unzip(names: tuple[str, ...], content: bytes, budget: _Budget, depth_left: int) -> Iterator[UnpackedFile]:
    archive = zipfile.ZipFile(io.BytesIO(content))
    entries = [entry for entry in archive.infolist() if not _is_clutter(entry)]
    if len(entries) > budget.files_left:
        raise UnreadableFileError(f"holds more than {limits.ARCHIVE_FILES:,} files. Send it in several parts.")
    declared_bytes = sum(entry.file_size for entry in entries)
    if declared_bytes > budget.bytes_left:
        budget.spend(declared_bytes)
    for entry in entries:
        if entry.flag_bits & 1:
            raise UnreadableFileError(f"{quoted(entry.filename)} inside it needs a password")
        if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            # The other methods unpack without a bound on each read.
            raise UnreadableFileError(f"{quoted(entry.filename)} is packed in a rare way. Use zip's default, deflate.")
    if "xl/workbook.xml" in archive.namelist():
        from dgmon.hourly.reading import workbook

        for entry in entries:
            workbook.check_extent(budget.read(archive.open(entry)))
        for sheet, text in workbook.sheets_as_text(content):
            yield UnpackedFile((*names, sheet), text, is_sheet=True)
        return
    # By name, as a shell would list them: the order inside an archive is an accident of the tool that made it.
    for entry in sorted(entries, key=lambda entry: entry.filename):
        yield from _unpack((*names, entry.filename), budget.read(archive.open(entry)), budget, depth_left)


def _is_clutter(entry: zipfile.ZipInfo) -> bool:
    base = entry.filename.rpartition("/")[2]
    return not base or base.startswith("._") or base in (".DS_Store", "Thumbs.db", "desktop.ini")


def refuse_other_formats(content: bytes) -> None:
    for magic, what in _OTHER_FORMATS.items():
        if content.startswith(magic):
            raise NotOursError(f"is {what}.")
    if content[257:262] == b"ustar":
        raise UnreadableFileError("is a tar archive. Use zip or gzip.")
