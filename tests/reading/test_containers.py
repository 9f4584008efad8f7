"""Archives, workbooks, other formats, and the limits on all of them."""

import re
import tracemalloc
from datetime import date, datetime, time
from pathlib import Path

import pytest

from dgmon.core import limits
from tests.reading.builders import Read, gzipped, stamp, with_values, workbook, zipped


def test_an_archives_files_count_in_the_order_of_their_names():
    files = {"b.csv.gz": gzipped(with_values("2")), "a.csv": with_values("1"), "__MACOSX/._a.csv": b"\0\5"}
    read = Read(zipped(files), "all.zip")
    assert (read.values(), read.problems) == ([1, 2], {})


def test_a_foreign_file_in_an_archive_is_passed_over_and_named():
    read = Read(zipped({"a.csv": with_values("1"), "manual.pdf": b"%PDF-1.7"}), "all.zip")
    assert read.values() == [1]
    assert [(problem.kind, problem.file) for problem in read.receipt.problems] == [("skipped-file", "manual.pdf")]


def test_one_unreadable_file_of_ours_rejects_the_archive():
    files = {"a.csv": with_values("1"), "b.csv": "Time,Power\n03/04/2016 10:00,1\n"}
    assert Read(zipped(files), "all.zip").refusal.startswith("b.csv: line 2")


@pytest.mark.parametrize("options", [{}, {"date_1904": True}])
def test_a_workbooks_cells_keep_their_types(options):
    rows = [["Time", "Power"], [datetime(2024, 3, 4), 1.234], [datetime(2024, 3, 4, 0, 15), "2,5"]]
    read = Read(workbook({"Notes": [["Checked in March"]], "Data": rows}, **options), "log.xlsx")
    assert (read.times, read.values()) == (["2024-03-04 00:00", "2024-03-04 00:15"], [1.234, 2.5])


def test_a_workbook_may_hold_date_and_time_apart():
    rows = [["Day", "At", "Power"], [date(2024, 1, 15), time(0, 0), 1], [date(2024, 1, 15), time(0, 15), 2]]
    assert Read(workbook({"Data": rows}), time={"column": ["Day", "At"]}).times == [stamp(0), stamp(1)]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (gzipped(with_values("1"))[:-6], "damaged or incomplete gzip"),
        (zipped({"a.csv": with_values("1")})[:-30], "damaged or incomplete zip"),
        (b"\xd0\xcf\x11\xe0" + bytes(100), "damaged xls file"),
        (bytes(range(256)) * 4, "is not text"),
        (b"<html><body>Please log in</body></html>", "a web page"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_is_no_table_is_named(content, cause):
    assert cause in Read(content).refusal


def test_two_thousand_columns_are_read():
    header = ("Time", *(f"Sensor {number}" for number in range(2000)), "Power")
    assert Read(with_values("0.5," * 2000 + "7", header=header)).values() == [7]


@pytest.mark.parametrize(
    ("limit", "lowered", "content", "cause"),
    [
        ("FILE_BYTES", 20, with_values("1"), "Compress it"),
        ("ROWS", 5, with_values(*"123456"), "more than 5 lines"),
        ("COLUMNS", 2, with_values("1,2", header=("Time", "Power", "Gas")), "has 3 columns"),
        ("LINE_BYTES", 40, with_values("1", "2" * 50), "line 3 is longer"),
        ("ARCHIVE_FILES", 2, zipped(dict.fromkeys("abc", "")), "more than 2 files"),
        ("ARCHIVE_DEPTH", 1, gzipped(gzipped(with_values("1"))), "archives within archives"),
        ("SHEET_CELLS", 5, workbook({"Data": [[1, 2]] * 3}), "3 rows by 2 columns"),
    ],
    ids=lambda value: value if str(value).isupper() else "",
)
def test_past_a_limit_a_file_is_refused(monkeypatch, limit, lowered, content, cause):
    monkeypatch.setattr(limits, limit, lowered)
    assert cause in Read(content).refusal


@pytest.mark.parametrize("pack", [gzipped, lambda content: zipped({"a.csv": content})], ids=["gzip", "zip"])
def test_unpacking_stops_at_the_limit(monkeypatch, pack):
    monkeypatch.setattr(limits, "UNPACKED_BYTES", limits.MB)
    packed = pack(bytes(40 * limits.MB))
    tracemalloc.start()
    try:
        assert "unpacks to more than 1 MB" in Read(packed).refusal
        assert tracemalloc.get_traced_memory()[1] < 20 * limits.MB
    finally:
        tracemalloc.stop()


def test_the_manual_states_each_limit_as_it_is():
    page = (Path(__file__).parents[2] / "docs" / "limits.md").read_text()
    stated = {}
    for amount, unit, name in re.findall(r"\| ([\d,]+)(?: ([KM]B))?[^|]*\| `([A-Z_]+)` \|", page):
        stated[name] = int(amount.replace(",", "")) * {"": 1, "KB": 1024, "MB": limits.MB}[unit]
    assert stated
    assert stated == {name: getattr(limits, name) for name in stated}
