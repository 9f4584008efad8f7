"""A file gives the same values in each encoding, and whatever a power cut did to its end."""

import json

import pytest

from dgmon.core.text import to_utf8
from dgmon.hourly.records import status_column
from dgmon.hourly.site.loading import load_site
from tests.reading.builders import Read, document, source, with_values

ENCODINGS = ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"]
AIR = {"power": {"column": "Air °C"}}
VALUES = [row + 0.25 for row in range(96)]  # over 2 kB in any encoding


def air_file(values=VALUES):
    return with_values(*values, header=("Time", "Air °C"))


@pytest.mark.parametrize("rows", [3, 96])
@pytest.mark.parametrize("encoding", ENCODINGS)
@pytest.mark.parametrize("padding", [b"", b"\0" * 512, b"\0" * 4003, b"\xff" * 512, b"\xff" * 4003], ids=len)
def test_padding_changes_no_value(padding, encoding, rows):
    assert Read(air_file(VALUES[:rows]).encode(encoding) + padding, points=AIR).values() == VALUES[:rows]


@pytest.mark.parametrize("rows", [3, 96])
@pytest.mark.parametrize("encoding", ["utf-16", "utf-16-le", "utf-16-be"])
def test_utf_16_that_is_cut_inside_a_character_keeps_its_whole_rows(encoding, rows):
    read = Read(air_file(VALUES[:rows]).encode(encoding)[:-5], points=AIR)
    assert [value for value in read.values() if value is not None] == VALUES[: rows - 1]


@pytest.mark.parametrize("byte", [b"\xff", b"\x81", b"\xb7"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "cp1252"])
@pytest.mark.parametrize("row", [0, 95])
def test_a_damaged_byte_costs_one_cell(encoding, row, byte):
    content = air_file().encode(encoding).replace(b",%d.25" % row, b",%d%b25" % (row, byte))
    assert Read(content, points=AIR).values() == [*VALUES[:row], None, *VALUES[row + 1 :]]


def test_a_header_that_is_garbled_points_to_the_setting_that_mends_it():
    content = air_file().encode().replace(b"Time", b"Log \xb7\nTime")
    assert "sources.log.encoding" in Read(content, points=AIR).refusal
    assert Read(content, points=AIR, encoding="utf-8").values() == VALUES


@pytest.mark.parametrize("start", range(2044, 2049))
def test_a_character_across_the_end_of_the_sample_is_still_utf_8(start):
    content = air_file().encode()[:start] + "€\n".encode()
    assert to_utf8(content) == (content, "UTF-8")


def test_joined_files_lose_each_byte_order_mark():
    assert to_utf8("a,b\n".encode("utf-8-sig") * 2)[0] == to_utf8("a,b\n".encode("utf-16") * 2)[0] == b"a,b\na,b\n"


@pytest.mark.parametrize("named", [None, "cp1252"])
@pytest.mark.parametrize("encoding", ["utf-8", "cp1252"])
def test_a_status_word_after_2_kb_of_ascii_is_never_missed(encoding, named):
    text = with_values(*["1.5,OK"] * 93, "1.5,Strung", "1.5,Geprüft", "2.5,Störung", header=("Time", "Power", "State"))
    points = {"power": {"column": "Power", "status": {"column": "State", "bad": ["Störung"]}}}
    read = Read(text.encode(encoding), points=points, encoding=named)
    assert read.records["log"][status_column("power")].to_list() == [*[None] * 95, "Störung"]


@pytest.mark.parametrize("encoding", ENCODINGS)
def test_a_site_file_is_not_read_in_the_encoding_that_it_names_for_a_source(encoding):
    text = "# encoding: cp1252\n" + json.dumps(document({"log": source(AIR)}), ensure_ascii=False)
    assert load_site(text.encode(encoding)).site.sources["log"].points["power"].column == ["Air °C"]


def test_a_named_encoding_holds():
    file = with_values(*VALUES, header=("Time", "発電量")).encode("shift_jis")
    points = {"power": {"column": "発電量"}}
    assert Read(file, points=points, encoding="shift_jis").values() == VALUES
    assert "encoding" in Read(file, points=points).refusal
