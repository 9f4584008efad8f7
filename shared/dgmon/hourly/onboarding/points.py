"""Drafts one point: its name and its kind, with what the user answered about it."""

import keyword
import re
import unicodedata
from dataclasses import dataclass, replace
from functools import cached_property

import polars as pl

from dgmon.core.catalogue import EFFICIENCIES, STANDARD
from dgmon.hourly.onboarding import kinds, timing
from dgmon.hourly.onboarding.guesses import AS_ANSWERED, Answers, Guess, answered
from dgmon.hourly.onboarding.kinds import KINDS, Kind
from dgmon.hourly.onboarding.meanings import OTHER, ROLES, words
from dgmon.hourly.onboarding.measurements import Measurement
from dgmon.hourly.onboarding.survey import Survey
from dgmon.hourly.records import INSTANT
from dgmon.hourly.site.formula import FUNCTIONS, RESERVED

_RESERVED = {"hours", "hour", "period", "interval", *RESERVED, *STANDARD, *EFFICIENCIES, *FUNCTIONS}


@dataclass
class PointDraft:
    series: Measurement
    kind: Kind
    instants_ms: pl.Series
    """When it has a value."""
    values: pl.Series
    columns: list[str | int]
    name: str
    key: str
    """What the keys of its questions begin with."""
    measures: Guess[str]
    is_answered: bool
    assumed_unit: str | None = None

    @cached_property
    def step_minutes(self) -> int:
        return timing.step_minutes(self.instants_ms)

    @property
    def family(self) -> str:
        """Its header without what says how often it is logged."""
        return re.sub(
            r"(?i)\d+ ?-?(min\w*|m|h|hr|hour)\b|hourly|quarter(ly|.?hour\w*)?|[\W_]",
            "",
            self.series.label.replace("_", " "),
        ).casefold()


def slug(text: str, joint: str) -> str:
    plain = unicodedata.normalize("NFKD", text).encode("ascii", "ignore").decode()
    return joint.join(re.findall(r"[a-z0-9]+", plain.lower()))[:40].strip(joint)


def _free_name(label: str, taken: set[str]) -> str:
    stem = slug(words(re.sub(r"\s*\([^()]{12,}\)", "", label)), "_") or "point"
    stem = stem if stem[0].isalpha() else f"point_{stem}"
    if stem in _RESERVED or keyword.iskeyword(stem) or stem.endswith(("_dq", "_n", "_corrected", "_coverage")):
        stem += "_raw"
    name = next(name for name in (stem, *(f"{stem}_{n}" for n in range(2, len(taken) + 3))) if name not in taken)
    taken.add(name)
    return name


def draft_point(
    first: Survey, source_key: str, series: Measurement, own: pl.DataFrame, answers: Answers, taken: set[str]
) -> PointDraft:
    """Draft a point from its instants and values. Its name is added to `taken`."""
    name = _free_name(series.label, taken)
    key = f"{source_key}points.{name}."
    if unit := answers.unit(f"{key}unit"):
        settings = series.settings | ({"unit": unit.symbol} if "unit" in series.settings else {})
        series = replace(series, unit=unit, unit_basis="answer", settings=settings)
    values = own.to_series(1)
    values = values.filter(~values.is_in(list(kinds.fault_codes(values))))
    # Utilities number their intervals, or write a day to a row, and what they give is amounts.
    usual = "amount" if first.day_rows or first.stamps.chosen.numbered_minutes else ""
    is_seldom = first.stamps.chosen.is_date_alone or timing.step_minutes(own[INSTANT]) >= timing.DAILY_MINUTES
    kind = kinds.kind_of(series, values, "counter" if is_seldom else usual)
    if said := answers.choice(f"{key}kind", KINDS):
        kind = replace(kind, basis="answer", why=AS_ANSWERED, doubt=None) if said == kind.name else KINDS[said]
    role = answers.choice(f"{key}measures", ROLES)
    measures = answered(role) if role else Guess(OTHER, "default", "no standard channel seems to fit")
    is_answered = bool(unit or said or role)
    return PointDraft(series, kind, own[INSTANT], values, [series.column], name, key, measures, is_answered)
