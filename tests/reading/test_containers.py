"""Archives, workbooks, other formats, and the limits on all of them."""

import re
import tracemalloc
from datetime import date, datetime, time
from pathlib import Path

import pytest

from dgmon.core import limits
from dgmon.hourly.reading import sizes, timestamps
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
        ("CELLS_READ", 11, with_values(*"123456"), "6 rows of 2 columns to read"),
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


def test_only_the_columns_that_are_read_count_and_those_of_a_whole_archive(monkeypatch):
    monkeypatch.setattr(limits, "CELLS_READ", 12)
    file = with_values(*["1,2,3"] * 6, header=("Time", "Power", "Gas", "Air"))
    assert Read(file).values() == [1] * 6
    assert "12 rows of 2 columns" in Read(zipped({"a.csv": file, "b.csv": file})).refusal


def test_a_long_file_whose_points_share_no_stamps_counts_with_its_blanks(monkeypatch):
    monkeypatch.setattr(limits, "CELLS_READ", 40)
    file = with_values(*(f"{name},1" for name in "abcdefgh"), header=("Time", "Tag", "Value"))
    read = Read(file, long={"name": "Tag", "value": "Value"}, points={name: {"column": name} for name in "abcdefgh"})
    assert "8 columns to read" in read.refusal


def test_stamps_and_numbers_are_taken_apart_in_slices_with_the_same_result(monkeypatch):
    rows = [f"15.01.2024 {row // 4}:{row % 4 * 15:02}{' UTC' * (row > 30)};{row},5" for row in range(40)]
    whole, sizes_seen = Read("\n".join(["Time;Power", *rows, "15.01.2024 10;1", ""])), []
    monkeypatch.setattr(sizes, "SLICE_ROWS", 10)
    take_apart = timestamps._parts_of_slice
    monkeypatch.setattr(
        timestamps, "_parts_of_slice", lambda text, time: sizes_seen.append(len(text)) or take_apart(text, time)
    )
    sliced = Read("\n".join(["Time;Power", *rows, "15.01.2024 10;1", ""]))
    assert (sliced.times, sliced.values(), sliced.receipt) == (whole.times, whole.values(), whole.receipt)
    assert (max(sizes_seen), sliced.problems) == (10, {"no-stamp": [42]})


def test_a_file_in_an_archive_counts_once_however_it_is_packed(monkeypatch):
    monkeypatch.setattr(limits, "ARCHIVE_FILES", 3)
    assert Read(zipped({f"{name}.gz": gzipped(with_values("1")) for name in "abc"})).values() == [1] * 3


def test_too_many_title_lines_are_refused_as_that():
    assert Read("Title\n" * 500 + with_values("1")).values() == [1]
    assert (
        "has 600 lines above its table, and the limit is 500" in Read("Time of note\n" * 600 + with_values("1")).refusal
    )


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
