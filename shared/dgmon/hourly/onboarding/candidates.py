"""The columns that could feed a standard channel, the choice among them, and how their values compare."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, reduce
from operator import add

import polars as pl

from dgmon.core.catalogue import CHARGE, DISCHARGE, LOAD, OUTPUT
from dgmon.core.timezones import HOUR_MS
from dgmon.hourly.onboarding.guesses import DraftDoubt, refusal
from dgmon.hourly.onboarding.meanings import NOTHING, OTHER, Meaning, flow_in, meaning_as, meaning_of, roles_for
from dgmon.hourly.onboarding.points import PointDraft
from dgmon.hourly.onboarding.sources import SourceDraft
from dgmon.hourly.onboarding.subjects import BOILER, FLARE, PHASE, Subject, subject_of, words

_SIBLINGS = (
    rf"\d+(?!\d| ?(min|h\b))|\b(day|night|dag|nacht|peak|off.?peak|high|low|ht|nt|[a-d])\b|\w*({FLARE}|{BOILER})\w*"
)


@dataclass(eq=False)
class Candidate:
    source: SourceDraft
    point: PointDraft
    meaning: Meaning
    hours: range
    """Those of all the files, counted from 1970."""
    end: str = ""
    """For a flow such as "PV to battery", the end that it counts for here."""
    doubts: list[DraftDoubt] = field(default_factory=list)
    why: str | None = None
    """What in the data settled its role, where the header did not."""
    is_open: bool = False
    """Nothing settles which way its values count."""

    @property
    def role(self) -> str:
        return self.meaning.role

    @property
    def is_answered(self) -> bool:
        return self.point.measures.is_answered and not self.end

    @property
    def is_rate(self) -> bool:
        return self.point.kind.kind == "reading"

    @property
    def is_gross(self) -> bool:
        return bool(re.search(r"\b(gross|brutto)\b", words(self.point.series.label)))

    @property
    def is_part(self) -> bool:
        """A phase or a flow, which are added only where no column holds the whole."""
        return self.is_phase or bool(self.end)

    @property
    def is_phase(self) -> bool:
        return bool(re.search(PHASE, words(self.point.series.label)))

    @property
    def goes_both_ways(self) -> bool:
        return bool((self.hourly < 0).any() and (self.hourly > 0).any())

    @cached_property
    def subject(self) -> Subject:
        subject = subject_of(self.title)
        is_no_battery = self.role == OUTPUT and subject.technology == "battery"
        return replace(subject, technology=None) if is_no_battery else subject

    @property
    def title(self) -> str:
        """The words that name its subject. A unit with rows of its own has one output, under however many headers."""
        series = self.point.series
        return self.end or (re.sub(r"[()\[\]]", " ", series.of) if self.role == OUTPUT else "") or series.title

    @cached_property
    def family(self) -> tuple[object, ...]:
        """What the phases or the tariffs of one meter, or the meters of like units, have in common."""
        stem = re.sub(_SIBLINGS, "", self.end or words(self.point.series.label))
        form = self.point.kind.kind, self.point.step_minutes, self.source.interval_minutes
        return stem, abs(self.meaning.factor), *form

    @cached_property
    def hourly(self) -> pl.Series:
        """Roughly what it gives in each of `hours`, in its channel's unit. That is enough to compare columns by."""
        value, kind = pl.col("value"), self.point.kind
        rows = pl.DataFrame({"hour": self.point.instants_ms // HOUR_MS, "value": self.point.values})
        if kind.kind == "counter":
            step = value.diff()
            is_plain = (kind.signed | (step >= 0)) & ((value.shift() != 0) | (not kind.drops_to_zero))
            rows = rows.with_columns(value=step).filter(rows.select(is_plain).to_series())
        hours = rows.group_by("hour").agg(value.mean() if self.is_rate else value.sum())
        blank = pl.repeat(None, len(self.hours), dtype=pl.Float64, eager=True)
        scale = self.meaning.factor * (self.point.scale.value or 1)
        return blank.scatter(hours["hour"] - self.hours.start, hours["value"] * scale)


def candidates_in(sources: Sequence[SourceDraft]) -> list[Candidate]:
    ends = [point.instants_ms[at] // HOUR_MS for source in sources for point in source.points for at in (0, -1)]
    hours = range(min(ends), max(ends) + 1)
    return [candidate for source in sources for candidate in _of_source(source, hours)]


def _of_source(source: SourceDraft, hours: range) -> Iterator[Candidate]:
    flows = {point.name: flow_in(point.series) for point in source.points}
    # Some apps give only the flows between the array, the battery, the grid and the load. Each counts for both ends.
    has_flows = sum(role == LOAD for ends in flows.values() for role, _ in ends) > 1
    for point in source.points:
        ends = dict(flows[point.name]) if has_flows else {}
        if ends and (point.measures.value in ends or not point.measures.is_answered):
            meanings = {end: meaning_as(role, True, point.series, point.kind) for role, end in ends.items()}
            yield from (Candidate(source, point, meaning, hours, end) for end, meaning in meanings.items() if meaning)
        elif (meaning := _meaning(point)) and not _is_a_days_net_flow(source, point, meaning):
            yield Candidate(source, point, meaning, hours)


def _is_a_days_net_flow(source: SourceDraft, point: PointDraft, meaning: Meaning) -> bool:
    """That tells neither what a battery took nor what it gave."""
    return bool(source.period and meaning.role in (CHARGE, DISCHARGE) and (point.values < 0).any())


def _meaning(point: PointDraft) -> Meaning | None:
    series, kind, role = point.series, point.kind, str(point.measures.value)
    if not point.measures.is_answered:
        return meaning_of(series, kind, point.values)
    if role in (OTHER, NOTHING):
        return None
    if meaning := meaning_as(role, True, series, kind):
        return meaning
    what = f"a point of the kind {kind.name}" + (f" in {series.unit.symbol}" if series.unit else "")
    hint = f"Change its kind or its unit, or use {', '.join(roles_for(series, kind))}."
    raise refusal(f"{point.key}measures", f"{what} cannot give {role}. {hint}")


def of_role(candidates: Iterable[Candidate], *roles: str) -> list[Candidate]:
    return [candidate for candidate in candidates if candidate.role in roles]


def best(rivals: Sequence[Candidate], is_rate: bool | None = None) -> list[Candidate]:
    """Choose, among columns that measure one thing, those to add: one, or its phases, tariffs or like meters."""
    fitting = [candidate for candidate in rivals if is_rate in (None, candidate.is_rate)]
    fitting = [candidate for candidate in fitting if candidate.is_answered] or fitting
    first = sorted(
        fitting,
        key=lambda it: (it.is_part, not it.meaning.is_named, it.is_gross, bool(it.meaning.assumed_unit), it.is_rate),
    )[:1]
    # An answer displaces the guesses, or a flow and its totaliser would both count. Only its siblings stay.
    families = {candidate.family for candidate in (fitting if fitting and fitting[0].is_answered else first)}
    return [candidate for candidate in rivals if candidate.family in families]


def hourly_of(rivals: Sequence[Candidate]) -> pl.Series:
    """Return what the best of the columns that measure one thing give."""
    return added(candidate.hourly for candidate in best(rivals))


def added(some: Iterable[pl.Series]) -> pl.Series:
    return reduce(add, some)


def size_of(values: pl.Series) -> float:
    return float(values.abs().sum())


def misfit(first: pl.Series, other: pl.Series) -> float | None:
    """Return how far two series are apart, as a share of their size. None where they share no hour that tells."""
    apart, size = (first - other).abs(), (first.abs() + other.abs()) / 2
    if apart.count() >= 20:  # a spike, or a counter's jump, must not decide
        is_usual = apart <= apart.quantile(0.95)
        apart, size = apart.filter(is_usual), size.filter(is_usual)
    return size_of(apart) / size_of(size) if size_of(size) else None


def is_within(share: float, first: pl.Series, other: pl.Series) -> bool:
    return (found := misfit(first, other)) is not None and found <= share


def ratio(first: pl.Series, other: pl.Series) -> float | None:
    """Return the size of one series over that of another, in the hours that both have."""
    has_both = first.is_not_null() & other.is_not_null()
    size = size_of(other.filter(has_both))
    return size_of(first.filter(has_both)) / size if size else None
