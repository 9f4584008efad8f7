"""A stated output, spread over months and hours, and what it comes to in the weather that there was."""

from collections.abc import Callable, Sequence
from datetime import date
from math import fsum

from dgmon.analysis.anomalies.neighbours import drive_of, drive_of_technologies
from dgmon.analysis.expectations import resource
from dgmon.analysis.summaries import Tallies
from dgmon.core.periods import Period
from dgmon.core.timezones import HOUR_MS, Span
from dgmon.hourly.site.expected import Expected, YearOrMonths
from dgmon.hourly.site.plan import Plan

#: For each drive: the key of the resource that the promise assumed, and the channel that measures it.
_RESOURCES = {"sun": ("irradiation_kwh_m2", "irradiance_w_m2"), "wind": ("wind_speed_m_s", "wind_speed_m_s")}
_LEAST_COVERAGE = 0.9


class UnknownError(Exception):
    """Why a figure is null."""


def stated(plan: Plan, equipment: str | None) -> Expected:
    """What the site file says under the site's or the unit's `expected`."""
    return (plan.site.equipment[equipment] if equipment else plan.site).expected or Expected()


class Promise:
    """The output that the site, or one unit, states for itself. Each span is whole hours within one month."""

    def __init__(self, plan: Plan, equipment: str | None, output_kwh: YearOrMonths) -> None:
        self._plan, self.equipment, self._output_kwh = plan, equipment, output_kwh
        self._technologies = technologies = plan.meters(equipment).technologies
        # A battery behind the meter moves an array's hours, but not its seasons.
        self._drive = (drive_of_technologies(technologies) if technologies else drive_of(plan, equipment)) or ""
        self._key, self._sensor = _RESOURCES.get(self._drive, ("", ""))
        given = (getattr(stated(plan, owner), self._key, None) for owner in (equipment, None))
        self._assumed: YearOrMonths | None = next(filter(None, given), None)

    @property
    def follows_weather(self) -> bool:
        return bool(self._key) or not self._technologies.isdisjoint({"solar-pv", "wind"})

    @property
    def spread(self) -> str | None:
        """How a year's figure becomes months. None where the months are stated."""
        if isinstance(self._output_kwh, list):
            return None
        if isinstance(self._assumed, list):
            return f"by the {'sun' if self._drive == 'sun' else 'wind'} that the promise assumed"
        return "by the sun's path, without the seasons of cloud and snow" if self._drive == "sun" else "evenly"

    def hours_kwh(self, span: Span) -> list[float]:
        month = Period.of(self._plan.zone.day(span.start_ms))
        month_kwh = self._of_month(self._output_kwh, month)
        return [month_kwh * share for share in self._shares(span, month)]

    def weather_factor(self, span: Span, channels: Tallies, logged_ms: Callable[[Span], list[int]]) -> float:
        """Give the resource that was measured in the span, over that which the promise assumed for it.

        A tally does not say which hours it lacks. Where it lacks many, they may be the nights of a logger that sleeps,
        so it is held against `logged_ms`, the hours in which output was measured.
        """
        if not self._key:
            raise UnknownError("the plant mixes technologies, so the weather needs an expected output for each unit")
        if not (sensor := self._plan.meters(self.equipment).channel(self._sensor)):
            raise UnknownError(f"the site has no {self._sensor} channel")
        if not self._assumed:
            raise UnknownError(f"the site file gives no expected.{self._key}, the weather that the promise assumed")
        tally, month = channels.get(sensor), Period.of(self._plan.zone.day(span.start_ms))
        shares = dict(zip(range(span.start_ms, span.end_ms, HOUR_MS), self._shares(span, month), strict=True))
        good_h = tally.weight if tally else 0
        sensed = [shares[at_ms] for at_ms in (shares if good_h >= _LEAST_COVERAGE * span.hours else logged_ms(span))]
        is_alike = abs(good_h - len(sensed)) <= (1 - _LEAST_COVERAGE) * len(sensed)
        if not (tally and is_alike) or fsum(sensed) < _LEAST_COVERAGE * fsum(shares.values()):
            raise UnknownError(f"{sensor} is good for under {100 * _LEAST_COVERAGE:.0f} % of the month")
        mean = max(tally.total / tally.weight, 0)
        if self._drive == "sun":
            measured = mean * len(sensed) / 1000
        else:
            hub_m_s = resource.hub_speed_m_s(mean, self._plan.site.wind, channels)
            measured = resource.wind_capacity_factor(hub_m_s) * len(sensed)
        assumed = self._of_month(self._resource(month.first.year), month) * fsum(sensed)
        return measured / assumed if assumed else 1.0

    def _resource(self, year: int) -> YearOrMonths:
        """The assumed resource as an amount that output is in proportion to: kWh/m², or a turbine's full-load hours."""
        assumed, hours = self._assumed or 0.0, [month.hours for month in self._months(year)]
        if self._drive == "sun":
            return assumed
        if isinstance(assumed, list):
            return [resource.wind_capacity_factor(speed) * own for speed, own in zip(assumed, hours, strict=True)]
        return resource.wind_capacity_factor(assumed) * fsum(hours)

    def _of_month(self, amount: YearOrMonths, month: Period) -> float:
        if isinstance(amount, list):
            return amount[month.first.month - 1]
        seasons = self._seasons(month.first.year)
        return amount * seasons[month.first.month - 1] / fsum(seasons)

    def _seasons(self, year: int) -> Sequence[float]:
        """The months' weights. A year's output follows the resource's months, and a year's resource the output's."""
        if isinstance(self._output_kwh, list):
            return self._output_kwh
        if isinstance(months := self._resource(year), list):
            return months
        if self._drive == "sun":
            if not (place := self._plan.site.about.place):
                raise UnknownError("a year's solar output needs about.latitude and about.longitude, or twelve values")
            return [resource.month_of_sunlight(month, *place) for month in self._months(year)]
        if "solar-pv" in self._technologies:
            raise UnknownError("a year's output of PV with other generators needs a value for each unit, or twelve")
        return [month.hours for month in self._months(year)]

    def _months(self, year: int) -> list[Span]:
        return [Period(date(year, month, 1)).span(self._plan.zone) for month in range(1, 13)]

    def _shares(self, span: Span, month: Period) -> list[float]:
        """Each of the span's hours as a share of its month."""
        zone = self._plan.zone
        whole = month.span(zone)
        weights: Sequence[float] = ()
        if self._drive == "sun":
            # Without a place, the sun is up from 6 to 18 in standard time.
            place = self._plan.site.about.place or (0.0, 15 * zone.offset_ms(whole.start_ms) / HOUR_MS)
            weights = resource.sunlight(whole, *place)
        if not any(weights):
            weights = [1.0] * round(whole.hours)
        first, total = (span.start_ms - whole.start_ms) // HOUR_MS, fsum(weights)
        return [weight / total for weight in weights[first : first + round(span.hours)]]
