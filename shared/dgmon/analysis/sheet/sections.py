"""The form of a data sheet. It is text, so the page and the PDF only lay it out, and cannot disagree."""

import re
from collections.abc import Callable, Iterable, Mapping
from datetime import date
from itertools import groupby
from typing import TypeVar

from pydantic import Field
from pydantic.json_schema import SkipJsonSchema

from dgmon.analysis.reports.wording import day_text, one_line, sentence
from dgmon.core.models import AboutData, Model
from dgmon.core.timezones import Zone, from_ms
from dgmon.hourly.site.measures import in_words
from dgmon.hourly.site.model import Site
from dgmon.hourly.site.schedule import Schedule

_Value = TypeVar("_Value")
Row = dict[str, str]


class SheetSection(Model):
    id: str
    """site, equipment, channels, points, sources, settings, checks, quality, instruments, protocol, field_test,
    baseline or timeline."""
    title: str
    paragraphs: list[str]
    columns: dict[str, str]
    """The heading of each of the rows' keys that is shown. Empty for a list of `term` and `text`."""
    rows: list[Row]
    """In a cell of several lines, the later ones explain the first."""


class DataSheet(AboutData):
    site: str
    name: str
    made_on: date
    paper: SkipJsonSchema[str] = Field(default="Letter", exclude=True)
    sections: list[SheetSection]


def section(
    section_id: str, title: str, columns: Mapping[str, str], rows: Iterable[Row], *paragraphs: str | None
) -> SheetSection:
    """Leaves out the columns in which no row has anything."""
    rows = list(rows)
    return SheetSection(
        id=section_id,
        title=title,
        paragraphs=[one_line(text) for text in paragraphs if text],
        columns={key: heading for key, heading in columns.items() if any(row[key] for row in rows)},
        rows=rows,
    )


def terms(texts: Mapping[str, str | None]) -> list[Row]:
    return [{"term": term, "text": text} for term, text in texts.items() if text]


def lines(*texts: str | None) -> str:
    """A cell. What users wrote stays on its own line."""
    return "\n".join(one_line(text) for text in texts if text)


def reason(why: str, site: Site) -> str:
    """A figure's reason as a sentence. A bare name in it is said to be a unit's."""
    named = re.sub(
        r"(?:^|(?<=; )|(?<=, and ))\w+(?= has )",
        lambda found: f"the unit {found[0]}" if found[0] in site.equipment else found[0],
        why,
    )
    return sentence(in_words(named, site))


def joined(*texts: str | None, by: str = ", ") -> str:
    return one_line(by.join(filter(None, texts)))


def in_full(value: float) -> str:
    """A factor with all the digits that it was given, however small it is."""
    return f"{value + 0.0:,.12g}"


def time_text(instant_ms: int, zone: Zone) -> str:
    """The day in standard time, with the time unless that is midnight."""
    wall = from_ms(instant_ms + zone.offset_ms(instant_ms))
    return day_text(wall.date()) + (f" {wall:%H:%M}" if wall.hour or wall.minute else "")


def history(schedule: Schedule[_Value], spell: Callable[[_Value], str], zone: Zone) -> list[str]:
    """A setting as it is now, and then what it was before, latest first."""
    runs = [(text, list(spans)[-1][0].end_ms) for text, spans in groupby(schedule.spans, lambda own: spell(own[1]))]
    (now, _), *earlier = reversed(runs)
    return [now, *(f"Before {time_text(end_ms, zone)}: {text}" for text, end_ms in earlier)]
