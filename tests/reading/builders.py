"""A small site, and files for it written from a few lines."""

import gzip
import io
import json
import zipfile
from datetime import datetime

import xlsxwriter

from dgmon.core.timezones import from_ms, to_ms
from dgmon.hourly.reading.files import read_file
from dgmon.hourly.records import INSTANT, point_column
from dgmon.hourly.site.loading import load_site

NOW_MS = to_ms(datetime.fromisoformat("2025-06-01T00:00Z"))


def source(points=None, time=None, **keys):
    return {
        "interval_minutes": 15,
        "time": {"column": "Time", "clock": "utc", "marks": "start", **(time or {})},
        "points": points or {"power": {"column": "Power"}},
        **keys,
    }


def document(sources, **keys):
    names = [name for one in sources.values() for name in one["points"]]
    channels = {f"{name}_out": {"value": name, "unit": "1", "hourly": "sum"} for name in names}
    site = {"id": "test", "name": "Test", "timezone": "America/New_York", "sources": sources, "channels": channels}
    return site | keys


def plan_of(sources, **keys):
    return load_site(json.dumps(document(sources, **keys)).encode())


class Read:
    """A file, read for a site with one source."""

    def __init__(self, content, name="log.csv", plan=None, **keys):
        content = content.encode() if isinstance(content, str) else content
        reading = read_file(name, content, plan or plan_of({"log": source(**keys)}), NOW_MS)
        self.receipt, self.records = reading.receipt, reading.records

    def values(self, point="power", source_name="log"):
        assert self.receipt.status != "rejected", self.receipt.problems
        return self.records[source_name][point_column(point)].to_list()

    @property
    def times(self):
        """In UTC."""
        assert self.receipt.status != "rejected", self.receipt.problems
        return [f"{from_ms(instant_ms):%Y-%m-%d %H:%M}" for instant_ms in self.records["log"][INSTANT]]

    @property
    def problems(self):
        """The lines of each kind."""
        return {problem.kind: problem.lines for problem in self.receipt.problems}

    @property
    def said(self):
        return " ".join(problem.message for problem in self.receipt.problems)

    @property
    def refusal(self):
        assert self.receipt.status == "rejected", self.records
        assert not self.records
        return self.said


def stamp(row):
    return f"2024-01-15 {row // 4:02}:{row % 4 * 15:02}"


def with_values(*cells, separator=",", header=("Time", "Power")):
    """A row every 15 minutes. Each of `cells` is all that follows the stamp."""
    rows = [f"{stamp(row)}{separator}{cell}" for row, cell in enumerate(cells)]
    return "\n".join([separator.join(header), *rows, ""])


def with_stamps(*stamps, header="Time"):
    return "\n".join([f"{header}|Power", *(f"{one}|{row}" for row, one in enumerate(stamps)), ""])


def zipped(files):
    with zipfile.ZipFile(packed := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return packed.getvalue()


def gzipped(content):
    return gzip.compress(content.encode() if isinstance(content, str) else content, 1, mtime=0)


def workbook(sheets, **options):
    options |= {"in_memory": True, "default_date_format": "dd/mm/yy hh:mm"}
    with xlsxwriter.Workbook(packed := io.BytesIO(), options) as book:
        book.set_properties({"created": datetime(2024, 1, 1)})
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
    return packed.getvalue()
