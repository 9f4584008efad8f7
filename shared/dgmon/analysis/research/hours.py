"""A site's hours as arrays on one grid, in the units that an analysis wants, with NaN below the quality level."""

import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from typing import NamedTuple, TypeVar

import numpy as np

from dgmon.analysis.research.params import Question
from dgmon.analysis.research.results import Floats, Ints, SiteAnswer
from dgmon.core import units
from dgmon.core.catalogue import OUTPUT, STANDARD
from dgmon.core.errors import Fault, InvalidInputError, nearest, quoted
from dgmon.core.timezones import HOUR_MS, Span, Zone
from dgmon.core.units import Conversion
from dgmon.hourly import accounts
from dgmon.hourly.accounts import Amount
from dgmon.hourly.site.measures import in_words
from dgmon.hourly.site.plan import Output, Plan
from dgmon.hourly.site.schedule import Schedule


@dataclass(frozen=True)
class WantedUnits:
    description: str
    mean_in: str
    sum_in: str = ""
    """The units wanted of channels whose hours are means and sums. An hour's kWh is its mean kW."""
    name_pattern: str | None = None
    """A pattern for the names of channels that can stand in for the standard one unasked."""

    def conversion(self, output: Output) -> Conversion | None:
        unit = units.named(output.unit)
        if not unit or (self.mean_in == "kW" and unit.usual_for in ("heat", "cooling")):
            return None
        return units.conversion(output.unit, {"mean": self.mean_in, "sum": self.sum_in}.get(str(output.hourly), ""))


POWER_KW = WantedUnits("hourly energy, such as a sum of kWh", "kW", "kWh")
HEAT_MBTU = WantedUnits("hourly heat, such as a sum of MBtu or kWh", "MBtu/h", "MBtu")
TEMPERATURE_F = WantedUnits("a mean temperature in °F or °C", "°F")
SPEED_M_S = WantedUnits(
    "a mean speed in m/s, mph, km/h or knots", "m/s", name_pattern=r"^(?!.*(gust|upper|max|min|dev|std)).*wind"
)
SPEED_CUBED = WantedUnits("a mean in m³/s³", "m³/s³")
IRRADIANCE_W_M2 = WantedUnits("a mean irradiance in W/m²", "W/m²", name_pattern=r"plane|poa")
PRESSURE_KPA = WantedUnits("a mean pressure in kPa, hPa, inHg or psia", "kPa")
PERCENT = WantedUnits("a mean in %", "%")


_Answer = TypeVar("_Answer", bound=SiteAnswer)


class Rows(NamedTuple):
    """The hours in which one channel has a value."""

    hour_ms: Ints
    value: Floats
    level: Ints
    share: Floats
    """Of the hour's intervals, behind the value."""


NO_ROWS = Rows(np.empty(0, np.int64), np.empty(0), np.empty(0, np.int64), np.empty(0))


@dataclass(frozen=True)
class HourSource:
    """Where a site's hours come from: local files, or a stack's Parquet."""

    plan: Plan
    held: Span
    """From the first hour with data to the end of the last."""
    read: Callable[[str, Span], Rows]


class LackError(InvalidInputError):
    """The site lacks a channel, a setting or the hours for an analysis."""

    def __init__(self, field: str, message: str) -> None:
        super().__init__([Fault(field, message)])
        self.field, self.message = field, message


def hour_grid(span: Span, zone: Zone) -> Ints:
    """The zone's hours that start within the span."""
    return np.arange(zone.hour_start_ms(span.start_ms + HOUR_MS - 1), span.end_ms, HOUR_MS, dtype=np.int64)


class SiteHours:
    """Hands out channels in the units that an analysis wants, and keeps what the answer must say about them."""

    def __init__(self, source: HourSource, question: Question, span: Span | None = None) -> None:
        self.plan, self.site = source.plan, source.plan.site
        self.span = span or question.span(self.plan.zone, source.held)
        self.hour_ms = hour_grid(self.span, self.plan.zone)
        self.notes: list[str] = []
        self.lacks: dict[str, str] = {}
        self._read, self._question = source.read, question
        self._columns: dict[str, tuple[Floats, Floats]] = {}

    def values(self, channel: str) -> Floats:
        """As they are published."""
        return self._column(channel)[0]

    def shares(self, channel: str) -> Floats:
        """The share of each hour's intervals behind its value; 0 where the hour does not count."""
        return self._column(channel)[1]

    def short_hours(self, channel: str) -> int:
        """The hours that count though an interval is missing from their sum."""
        shares = self.shares(channel)
        return int(((shares > 0) & (shares < 1)).sum()) if self.plan.outputs[channel].hourly == "sum" else 0

    def get(self, channel: str, wanted: WantedUnits, field: str = "", scaled: bool = False) -> Floats:
        """`field` is the parameter that names the channel.

        A ratio needs its sums `scaled` to whole hours, since its two sides may lack different intervals.
        """
        channel, (factor, offset) = self._find(channel, wanted, field)
        values = self.scaled(channel) if scaled else self.values(channel)
        return values * factor + offset

    def output_of(
        self, technologies: set[str], noun: str, channel: str = OUTPUT, field: str = ""
    ) -> tuple[Floats, Floats]:
        """Give an output in kWh, and scaled to whole hours. At a mixed plant, `generator_kwh` is cut to these kinds."""
        plan, channels = self.plan, [channel]
        present = plan.meters().technologies
        if channel == OUTPUT and present & technologies and present - technologies:
            channels = [
                f"{name}.{OUTPUT}" for name, unit in plan.plant.units.items() if unit.technology in technologies
            ]
            if not channels or not all(map(plan.has, channels)):
                raise LackError(field, f"the site's {noun} share their meter with generators of another kind.")
        kwh, kw = (sum(self.get(name, POWER_KW, field, scaled) for name in channels) for scaled in (False, True))
        return np.asarray(kwh), np.asarray(kw)

    def amounts(self, *quantities: accounts.Quantity, stand_ins: Mapping[str, Amount] = {}) -> accounts.Amounts:
        """The accounts of each hour, with NaN where they do not count. `stand_ins` go before the site's channels."""
        site_accounts = accounts.Accounts(self.plan, stand_ins)
        if lacking := [quantity for quantity in quantities if quantity not in site_accounts.known]:
            raise LackError("", f"{site_accounts.why_not(lacking[0])}.")
        read = {name: stand_ins.get(name) or self.amount(name) for name in site_accounts.channels_behind(quantities)}

        def in_force(schedule: Schedule[float]) -> Floats:
            return np.array(schedule.values)[np.searchsorted(schedule.since_ms, self.hour_ms, "right")]

        found = site_accounts.derive(read, accounts.Arithmetic(np.minimum, np.where, in_force))
        return {quantity: amount.times(np.where(amount.level, 1, np.nan)) for quantity, amount in found.items()}

    def amount(self, channel: str) -> Amount:
        """Its level is 3 wherever it passes the question's bar, and otherwise 0."""
        values, shares = self._column(channel)
        return Amount(values, self.scaled(channel), shares, 3 * (shares > 0))

    def scaled(self, channel: str) -> Floats:
        values, shares = self._column(channel)
        return values / np.where(shares > 0, shares, 1) if self.plan.outputs[channel].hourly == "sum" else values

    def optional(self, channel: str, wanted: WantedUnits, field: str = "", scaled: bool = False) -> Floats | None:
        """None if the site lacks the channel, unless the user named it."""
        if not self._is_named(field) and not self._fits(channel, wanted):
            return None
        return self.get(channel, wanted, field, scaled)

    @contextmanager
    def optional_part(self, *names: str) -> Iterator[None]:
        """A part of the answer that may be left null, with the reason. A channel that the user named must exist."""
        try:
            yield
        except LackError as error:
            if self._is_named(error.field):
                raise
            self.lacks |= dict.fromkeys(names, error.message)

    def adopt_channels(self, wider: "SiteHours") -> None:
        """Takes over the channels that were read for a longer span, as the answer names them."""
        for channel in list(wider._columns):
            self._column(channel)

    def with_context(self, answer: _Answer) -> _Answer:
        """The answer with the site, the period and all that was noted on the way."""
        label = self.plan.zone.label
        if self.hour_ms.size:
            answer.start, answer.end = label(int(self.hour_ms[0])), label(int(self.hour_ms[-1]) + HOUR_MS)
        answer.site, answer.synthetic, answer.channels = self.site.id, self.site.synthetic, list(self._columns)
        answer.period_hours, answer.min_dq = self.hour_ms.size, self._question.min_dq
        silent = [channel for channel, (_, shares) in self._columns.items() if not shares.any()]
        unmet = {channel: f"no hour of {channel} in the period passes the quality bar." for channel in silent}
        answer.notes = [in_words(note, self.site) for note in dict.fromkeys(self.notes)]
        answer.lacks = {part: in_words(why, self.site) for part, why in (unmet | self.lacks).items()}
        return answer

    def _is_named(self, field: str) -> bool:
        given = field in self._question.model_fields_set
        return given and getattr(self._question, field) != type(self._question).model_fields[field].default

    def _fits(self, channel: str, wanted: WantedUnits) -> Conversion | None:
        return wanted.conversion(self.plan.outputs[channel]) if channel in self.plan.outputs else None

    def _find(self, channel: str, wanted: WantedUnits, field: str) -> tuple[str, Conversion]:
        if conversion := self._fits(channel, wanted):
            return channel, conversion
        fitting = {name: found for name in self.plan.outputs if (found := self._fits(name, wanted))}
        if output := self.plan.outputs.get(channel):
            message = f"{channel} of site {self.site.id} is a {output.hourly or 'ratio'} in {quoted(output.unit)}"
            raise LackError(field, f"{message}, not {wanted.description}.{nearest(channel, fitting)}")
        message = f"site {self.site.id} has no channel {quoted(channel)}."
        if self._is_named(field):
            raise LackError(field, message + nearest(channel, fitting))
        custom = [name for name in fitting if name not in STANDARD]
        matching = [
            name for name in custom if wanted.name_pattern and re.search(wanted.name_pattern, name, re.IGNORECASE)
        ]
        if len(matching) == 1:
            self.notes.append(f"The site has no {channel}, so {matching[0]} is taken for it.")
            return matching[0], fitting[matching[0]]
        advice = f" The parameter {field} can name another, such as {custom[0]}." if field and custom else ""
        raise LackError(field, message + advice)

    def _column(self, channel: str) -> tuple[Floats, Floats]:
        if channel not in self._columns:
            values, shares = np.full(self.hour_ms.size, np.nan), np.zeros(self.hour_ms.size)
            if self.hour_ms.size:
                rows = self._read(channel, self.span)
                index, off_grid = np.divmod(rows.hour_ms - self.hour_ms[0], HOUR_MS)
                counts = (index >= 0) & (index < values.size) & (off_grid == 0) & np.isfinite(rows.value)
                counts &= (rows.level >= self._question.min_dq) & (rows.share >= self._question.whole_hours)
                values[index[counts]], shares[index[counts]] = rows.value[counts], rows.share[counts]
            self._columns[channel] = values, shares
        return self._columns[channel]
