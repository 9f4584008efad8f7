"""The made-up campus, its logger's file, and a sheet's sections by their ids."""

import json
from datetime import datetime, timedelta
from pathlib import Path

from dgmon.analysis.local_data import LocalData
from dgmon.analysis.performance.entries import read_log_with_notes
from dgmon.analysis.performance.log import without_notes
from dgmon.analysis.sheet.content import data_sheet
from dgmon.core.timezones import now_ms
from dgmon.hourly.local import LocalSite
from dgmon.hourly.reading.files import read_file
from dgmon.hourly.site.document import parse
from dgmon.hourly.site.loading import load_site

CAMPUS = Path(__file__).with_name("campus.yaml")
LOG = [
    {"kind": "note", "start": "2023-07-04T09:30", "note": "Lightning struck the logger", "equipment": "engine_1"},
    {"kind": "maintenance", "start": "2024-01-11", "hours": 2, "cost_usd": 7770, "note": "SECRET invoice"},
]


def campus(**keys):
    return parse(CAMPUS.read_text(encoding="utf-8"), "").data | keys


def logger_file(days=((0, 40), (1, 36), (2, 36)), without=()):
    """Each day, counted from 10 January 2024, has the engine's kWh in a quarter hour. It always burns 500 cf."""
    rows = ["time,e1,e2,gas,flow,rise,pv,store,grid,air"]
    for day, kwh in days:
        for step in (step for step in range(96 * day, 96 * day + 96) if step not in without):
            rows.append(f"{datetime(2024, 1, 10) + timedelta(minutes=15 * step)},{kwh},,50,3000,20,0,0,{step},60")
    return "plc.csv", "\n".join([*rows, ""]).encode()


def sheet_of(document, files=(), log=()):
    plan = load_site(document if isinstance(document, bytes) else json.dumps(document).encode())
    entries = read_log_with_notes(json.dumps(log).encode(), plan) if log else []
    site = LocalSite(plan, [read_file(name, content, plan, now_ms()) for name, content in files])
    return data_sheet(LocalData(site, without_notes(entries)), entries, now_ms())


def rows(sheet, section_id, key=None):
    """In order, or by the first line of one of their cells."""
    (section,) = (section for section in sheet.sections if section.id == section_id)
    return {row[key].partition("\n")[0]: row for row in section.rows} if key else section.rows
