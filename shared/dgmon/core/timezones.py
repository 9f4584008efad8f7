"""A site's time zone. Instants are milliseconds since the Unix epoch, and offsets are milliseconds too.

The rules come from the tzdata package alone. The system's copy and the one inside polars differ from it and from each
other, and a laptop must give the same hours as Lambda.
"""

import io
from dataclasses import dataclass, replace
from datetime import UTC, date, datetime, timedelta, timezone
from functools import cache
from importlib import resources
from itertools import pairwise
from typing import Literal
from zoneinfo import ZoneInfo

SECOND_MS = 1_000
MINUTE_MS = 60 * SECOND_MS
HOUR_MS = 60 * MINUTE_MS
DAY_MS = 24 * HOUR_MS
EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
_GRID_YEAR = 2025  # fixed, so that an update of tzdata never moves the hours' boundaries

Labels = Literal["standard", "local", "utc"]


def to_ms(moment: datetime) -> int:
    return (moment - EPOCH) // timedelta(milliseconds=1)


def from_ms(instant_ms: int) -> datetime:
    return EPOCH + timedelta(milliseconds=instant_ms)


def midnight_ms(day: date) -> int:
    """The day's start on a clock that shows UTC."""
    return (day - EPOCH.date()).days * DAY_MS


def now_ms() -> int:
    return to_ms(datetime.now(UTC))


def utc_text(instant_ms: int) -> str:
    return from_ms(instant_ms).isoformat(timespec="milliseconds").replace("+00:00", "Z")


def offset_text(offset_ms: int) -> str:
    minutes = abs(offset_ms) // MINUTE_MS
    return f"{'-' if offset_ms < 0 else '+'}{minutes // 60:02}:{minutes % 60:02}"


@dataclass(frozen=True)
class Span:
    """From `start_ms` up to, but not including, `end_ms`."""

    start_ms: int
    end_ms: int

    def hull(self, other: "Span") -> "Span":
        """The shortest span that holds both."""
        return Span(min(self.start_ms, other.start_ms), max(self.end_ms, other.end_ms))

    def within(self, other: "Span") -> "Span | None":
        """The part that lies in the other span too, if there is any."""
        start_ms, end_ms = max(self.start_ms, other.start_ms), min(self.end_ms, other.end_ms)
        return Span(start_ms, end_ms) if start_ms < end_ms else None

    def holds(self, instant_ms: int) -> bool:
        return self.start_ms <= instant_ms < self.end_ms

    @property
    def hours(self) -> float:
        return (self.end_ms - self.start_ms) / HOUR_MS


ALWAYS = Span(-(2**62), 2**62)


@dataclass(frozen=True)
class ZoneRule:
    """A zone's offsets from `start_ms` until its next rule starts."""

    start_ms: int
    local_offset_ms: int
    standard_offset_ms: int
    abbreviation: str


@cache
def zone_names() -> frozenset[str]:
    return frozenset(resources.files("tzdata").joinpath("zones").read_text().split())


def _tzdata(name: str) -> bytes:
    return resources.files("tzdata").joinpath("zoneinfo", *name.split("/")).read_bytes()


@cache
def _country_by_zone() -> dict[str, str]:
    rows = [line.split("\t") for line in _tzdata("zone.tab").decode().splitlines() if not line.startswith("#")]
    return {row[2]: row[0] for row in rows}


@cache
def _countries(name: str) -> set[str]:
    country_of = _country_by_zone()
    # An older name such as US/Eastern is not listed, but has the very rules of one that is.
    same = [name] if name in country_of else [other for other in country_of if _tzdata(other) == _tzdata(name)]
    return {country_of[other] for other in same}


def is_outside_us(name: str) -> bool:
    """Whether the zone is another country's. One such as UTC names no country, and US territories count as the US."""
    return bool(_countries(name)) and _countries(name).isdisjoint({"US", "PR", "VI", "GU", "AS", "MP", "UM"})


def paper_in(name: str) -> str:
    """The size of a PDF's pages in this zone."""
    return "A4" if is_outside_us(name) and "CA" not in _countries(name) else "Letter"


@cache
def _zones_of_country(name: str) -> list[ZoneInfo]:
    country_of, countries = _country_by_zone(), _countries(name)
    return [ZoneInfo.from_file(io.BytesIO(_tzdata(other))) for other in country_of if country_of[other] in countries]


class Zone:
    def __init__(self, name: str) -> None:
        self.name = name
        self._rules = ZoneInfo.from_file(io.BytesIO(_tzdata(name)), key=name)
        self._years: dict[int, list[ZoneRule]] = {}
        #: Of standard time in one fixed year, for what must not depend on the time at hand.
        self.usual_offset_ms = self._year(_GRID_YEAR)[0].standard_offset_ms
        #: Hours start at instants that leave this remainder: half an hour in India.
        self.phase_ms = -self.usual_offset_ms % HOUR_MS

    def periods(self, first_ms: int, last_ms: int) -> list[ZoneRule]:
        """The periods that cover two instants and all between them."""
        covering: list[ZoneRule] = []
        for year in range(from_ms(first_ms).year, from_ms(last_ms).year + 1):
            for period in self._year(year):
                if period.start_ms <= first_ms:
                    covering = [period]
                elif period.start_ms <= last_ms and _rule(period) != _rule(covering[-1]):
                    covering.append(period)
        return covering

    def country_abbreviations(self, first_year: int, last_year: int) -> dict[str, int]:
        """Return the offset of each abbreviation, in lower case, that has one meaning in the zone's country."""
        seasons = [
            datetime(year, month, 15, tzinfo=UTC) for year in range(first_year, last_year + 1) for month in (1, 7)
        ]
        offsets: dict[str, set[timedelta]] = {}
        for local in (moment.astimezone(rules) for rules in _zones_of_country(self.name) for moment in seasons):
            offsets.setdefault((local.tzname() or "").lower(), set()).add(local.utcoffset() or timedelta())
        return {name: int(min(seen).total_seconds()) * SECOND_MS for name, seen in offsets.items() if len(seen) == 1}

    def label_offset_ms(self, period: ZoneRule, labels: Labels = "standard") -> int:
        if labels != "standard":
            return period.local_offset_ms if labels == "local" else 0
        on_grid = (period.standard_offset_ms + self.phase_ms) % HOUR_MS == 0
        return period.standard_offset_ms if on_grid else self.usual_offset_ms

    def offset_ms(self, instant_ms: int, labels: Labels = "standard") -> int:
        return self.label_offset_ms(self.periods(instant_ms, instant_ms)[0], labels)

    def label(self, instant_ms: int, labels: Labels = "standard") -> str:
        offset = timezone(timedelta(milliseconds=self.offset_ms(instant_ms, labels)))
        return from_ms(instant_ms).astimezone(offset).isoformat(timespec="seconds")

    def both_clocks(self, instant_ms: int) -> str:
        """Spell an instant in standard time, and as the wall clock showed it."""
        standard, local = (self.label(instant_ms, clock)[:16].replace("T", " ") for clock in ("standard", "local"))
        return f"{standard} standard time, which is {local} on the local clock"

    def hour_start_ms(self, instant_ms: int) -> int:
        return instant_ms - (instant_ms - self.phase_ms) % HOUR_MS

    def day(self, instant_ms: int) -> date:
        return from_ms(instant_ms + self.offset_ms(instant_ms)).date()

    def standard_instant_ms(self, wall_ms: int) -> int:
        return self.first_instant_ms(wall_ms, "standard")

    def first_instant_ms(self, wall_ms: int, labels: Labels) -> int:
        """The first instant at which a clock shows `wall_ms`, or has passed it."""
        offsets = {self.label_offset_ms(period, labels) for period in self.periods(wall_ms - DAY_MS, wall_ms + DAY_MS)}
        candidates = sorted(wall_ms - offset_ms for offset_ms in offsets)
        return next((at for at in candidates if at + self.offset_ms(at, labels) >= wall_ms), candidates[-1])

    def days_span(self, first: date, last: date) -> Span:
        return Span(self.standard_instant_ms(midnight_ms(first)), self.standard_instant_ms(midnight_ms(last) + DAY_MS))

    def _year(self, year: int) -> list[ZoneRule]:
        if year not in self._years:
            self._years[year] = self._scan(year)
        return self._years[year]

    def _scan(self, year: int) -> list[ZoneRule]:
        # zoneinfo does not list its transitions, so look at each day and bisect where the rule differs.
        start_ms, end_ms = midnight_ms(date(year, 1, 1)), midnight_ms(date(year + 1, 1, 1))
        changes = [(start_ms, self._rule_at(start_ms))]
        for day_end_ms in range(start_ms + DAY_MS, end_ms + 1, DAY_MS):
            if self._rule_at(day_end_ms) == changes[-1][1]:
                continue
            low_s, high_s = (day_end_ms - DAY_MS) // SECOND_MS, day_end_ms // SECOND_MS
            while high_s - low_s > 1:
                middle_s = (low_s + high_s) // 2
                unchanged = self._rule_at(middle_s * SECOND_MS) == changes[-1][1]
                low_s, high_s = (middle_s, high_s) if unchanged else (low_s, middle_s)
            changes.append((high_s * SECOND_MS, self._rule_at(high_s * SECOND_MS)))
        # tzdata calls Ireland's summer its standard and its winter a negative saving. Here winter is the standard.
        winter_ms = next((offset_ms for _, (offset_ms, saving_ms, _) in changes if saving_ms < 0), None)
        rules = [
            ZoneRule(at_ms, offset_ms, offset_ms - saving_ms if winter_ms is None else winter_ms, abbreviation)
            for at_ms, (offset_ms, saving_ms, abbreviation) in changes
        ]
        return [rules[0], *(part for before, rule in pairwise(rules) for part in _with_whole_days(before, rule))]

    def _rule_at(self, instant_ms: int) -> tuple[int, int, str]:
        local = from_ms(instant_ms).astimezone(self._rules)
        offset, saving = local.utcoffset() or timedelta(), local.dst() or timedelta()
        return int(offset.total_seconds()) * SECOND_MS, int(saving.total_seconds()) * SECOND_MS, local.tzname() or ""


def _with_whole_days(before: ZoneRule, rule: ZoneRule) -> list[ZoneRule]:
    """Let standard time cross the date line at its own midnight. Samoa crossed at that of daylight time."""
    wait_ms = -(rule.start_ms + before.standard_offset_ms) % DAY_MS
    if not wait_ms or abs(rule.standard_offset_ms - before.standard_offset_ms) < DAY_MS:
        return [rule]
    return [
        replace(rule, standard_offset_ms=before.standard_offset_ms),
        replace(rule, start_ms=rule.start_ms + wait_ms),
    ]


def _rule(period: ZoneRule) -> tuple[int, int, str]:
    return period.local_offset_ms, period.standard_offset_ms, period.abbreviation


@cache
def zone_named(name: str) -> Zone:
    return Zone(name)
