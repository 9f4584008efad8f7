"""Opens gzip, zip and Excel files by their content, within a budget of unpacked bytes."""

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
from dgmon.core.errors import UnreadableFileError, quoted

_DAMAGE = (OSError, EOFError, ValueError, NotImplementedError, zlib.error, lzma.LZMAError, zipfile.BadZipFile)
_COMPOUND_FILE = b"\xd0\xcf\x11\xe0"
_PARTS_OF_A_FILE = 20  # a workbook is an archive of about ten


@dataclass(frozen=True)
class UnpackedFile:
    """One table's bytes."""

    names: tuple[str, ...]
    """Its own name last, after those of the archives around it."""
    content: bytes
    workbook: str | None = None
    """For a sheet, xls or xlsx."""

    @property
    def is_sheet(self) -> bool:
        return self.workbook is not None


class _Budget:
    def __init__(self) -> None:
        self.bytes_left = limits.UNPACKED_BYTES
        self.files_left = limits.ARCHIVE_FILES
        self.parts_left = _PARTS_OF_A_FILE * limits.ARCHIVE_FILES

    def count(self, files: int = 0, parts: int = 0) -> None:
        """A file counts once, however it is packed. Its wrappings are `parts`, which have a looser bound."""
        self.files_left -= files
        self.parts_left -= parts
        if min(self.files_left, self.parts_left) < 0:
            raise UnreadableFileError(f"holds more than {limits.ARCHIVE_FILES:,} files. Send it in several parts.")

    def spend(self, size_bytes: int) -> None:
        self.bytes_left -= size_bytes
        if self.bytes_left < 0:
            raise UnreadableFileError(
                f"unpacks to more than {limits.UNPACKED_BYTES // limits.MB} MB. Send it in several parts."
            )

    def read(self, stream: IO[bytes] | gzip.GzipFile) -> bytes:
        self.count(parts=1)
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
    if content.startswith(_COMPOUND_FILE):
        yield from _sheets(names, content, budget, "xls")
        return
    if not (is_gzip or is_zip):
        budget.count(files=1)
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
    is_workbook = "xl/workbook.xml" in archive.namelist()
    if len(entries) > budget.files_left and not is_workbook:
        budget.count(files=len(entries))
    declared_bytes = sum(entry.file_size for entry in entries)
    if declared_bytes > budget.bytes_left:
        budget.spend(declared_bytes)
    for entry in entries:
        if entry.flag_bits & 1:
            raise UnreadableFileError(f"{quoted(entry.filename)} inside it needs a password")
        if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            # The other methods unpack without a bound on each read.
            raise UnreadableFileError(f"{quoted(entry.filename)} is packed in a rare way. Use zip's default, deflate.")
    if is_workbook:
        from dgmon.hourly.reading import workbook

        for entry in entries:
            workbook.check_extent(budget.read(archive.open(entry)))
        yield from _sheets(names, content, budget, "xlsx")
        return
    # By name, as a shell would list them: the order inside an archive is an accident of the tool that made it.
    for entry in sorted(entries, key=lambda entry: entry.filename):
        yield from _unpack((*names, entry.filename), budget.read(archive.open(entry)), budget, depth_left)


def _sheets(names: tuple[str, ...], content: bytes, budget: _Budget, kind: str) -> Iterator[UnpackedFile]:
    from dgmon.hourly.reading import workbook

    budget.count(files=1)
    for sheet, text in workbook.sheets_as_text(content, kind):
        budget.count(parts=1)
        budget.spend(len(text) if kind == "xls" else 0)
        yield UnpackedFile((*names, sheet), text, workbook=kind)


def _is_clutter(entry: zipfile.ZipInfo) -> bool:
    base = entry.filename.rpartition("/")[2]
    return not base or base.startswith("._") or base in (".DS_Store", "Thumbs.db", "desktop.ini")
