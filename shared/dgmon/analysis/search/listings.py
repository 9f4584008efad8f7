"""What the catalogue says of a site."""

from collections.abc import Mapping
from functools import cached_property
from typing import Any, Literal

from dgmon.analysis.performance.figure import Figure
from dgmon.analysis.summaries import summarise
from dgmon.analysis.sums import Sums
from dgmon.core.models import Model
from dgmon.core.time_parsing import instant_ms
from dgmon.core.timezones import ALWAYS, HOUR_MS, Span, Zone, zone_named
from dgmon.hourly.site.about import About, PrimeMover
from dgmon.hourly.site.model import Fuel, Unit
from dgmon.hourly.site.plan import Plan

_FROM_FIGURES = (
    "capacity_factor",
    "net_chp_efficiency_lhv_pct",
    "net_electrical_efficiency_lhv_pct",
    "net_electrical_efficiency_hhv_pct",
    "run_hours",
    "availability_pct",
)
_FROM_SUMMARY = ("generator_kwh", "electrical_efficiency_pct", "chp_efficiency_pct")


class DatedUnit(PrimeMover):
    since: str | None = None
    until: str | None = None
    """Its time in service."""


class Derived(Model):
    """From the level 3 hours of the whole history. Null where the site lacks what a figure needs."""

    first_hour: str | None = None
    last_hour: str | None = None
    """Of any source, the weather's too, and with values or without."""
    last_good_hour: str | None = None
    """The last in which the plant itself logged a level 3 value: of generator_kwh, where it has that."""
    generator_kwh: float | None = None
    electrical_efficiency_pct: float | None = None
    """On the lower heating value, as metered: see `metering`."""
    chp_efficiency_pct: float | None = None
    """On the lower heating value, as metered."""
    net_electrical_efficiency_lhv_pct: float | None = None
    net_electrical_efficiency_hhv_pct: float | None = None
    net_chp_efficiency_lhv_pct: float | None = None
    capacity_factor: float | None = None
    run_hours: float | None = None
    availability_pct: float | None = None
    """Needs an operations log."""
    savings_12_months_usd: float | None = None
    """In the last twelve whole months, in the site's currency. Only with prices.publish_savings."""
    highest_intake_f: float | None = None
    lowest_intake_f: float | None = None
    """Hourly means of `intake_channel`."""
    intake_channel: Literal["inlet_air_f", "ambient_f"] | None = None
    coverage: dict[str, float] = {}
    """For each figure, the share of the history's intervals behind it."""
    dated_units: list[DatedUnit] = []
    """All the units that the site has had, if any came or went. `about` has only the last ones."""


class Listing(Model):
    id: str
    name: str
    timezone: str
    stage: Literal["production", "staging"]
    private: bool
    synthetic: bool
    """The site's data is made up."""
    metering: Literal["net", "gross"]
    rated_kw: float | None
    fuel: Fuel
    about: About
    units: dict[str, str] = {}
    """Its hourly channels."""
    updated_at: str | None = None
    """When its description, hours or figures last changed. Null if that was under a release that did not note it."""
    derived: Derived = Derived.model_construct()

    @property
    def is_public(self) -> bool:
        return self.stage == "production" and not self.private

    def during(self, span: Span) -> "Listing":
        """With the units in service while the span has data, and their mean rating. With none, it stays as it is."""
        if not self.derived.dated_units:
            return self
        held, service = self._times
        span = span.within(held) or span
        served = [(unit, part) for unit, own in service if (part := own.within(span))]
        if not served:
            return self
        about = self.about.model_copy(update={"prime_movers": [unit for unit, _ in served], "rated_kw": None})
        rated = [(unit, part) for unit, part in served if unit.technology != "battery"] or served
        whole = Span(min(part.start_ms for _, part in rated), max(part.end_ms for _, part in rated))
        rated_kw = sum((unit.rated_kw or 0) * unit.count * (part.hours / whole.hours) for unit, part in rated)
        return self.model_copy(update={"about": about, "rated_kw": about.total_rated_kw and round(rated_kw, 1)})

    @cached_property
    def _times(self) -> tuple[Span, list[tuple[DatedUnit, Span]]]:
        """Of its data, and of each unit's service."""
        zone, derived = zone_named(self.timezone), self.derived

        def between(start: str | None, end: str | None, more_ms: int = 0) -> Span:
            start_ms = instant_ms(start, zone) if start else ALWAYS.start_ms
            return Span(start_ms, instant_ms(end, zone) + more_ms if end else ALWAYS.end_ms)

        service = [(unit, between(unit.since, unit.until)) for unit in derived.dated_units]
        return between(derived.first_hour, derived.last_hour, HOUR_MS), service


def units_of(plan: Plan) -> dict[str, str]:
    return {name: output.unit for name, output in plan.outputs.items()}


def description_of(plan: Plan) -> dict[str, Any]:
    """The part of a listing that the site file settles."""
    site = plan.site
    plain = {name: getattr(site, name) for name in ("id", "name", "timezone", "stage", "private", "synthetic")}
    about = site.about.model_dump(mode="json", exclude_defaults=True)
    tested = {result.pollutant.casefold() for test in site.emissions_tests for result in test.results}
    return plain | {
        "metering": site.metering,
        "units": units_of(plan),
        "rated_kw": site.about.total_rated_kw,
        "fuel": site.fuel.model_dump(exclude_defaults=True),
        "about": {f"{pollutant}_data": True for pollutant in ("nox", "co") if pollutant in tested} | about,
    }


def _dated(unit: Unit, zone: Zone) -> DatedUnit:
    since, until = (time and zone.label(instant_ms(time, zone)) for time in (unit.since, unit.until))
    return DatedUnit(**unit.model_dump(include=set(PrimeMover.model_fields)), since=since, until=until)


def derive(history: Sums, figures: Mapping[str, Figure], span: Span, plan: Plan) -> Derived:
    tallies = history.by_level[3]
    summaries = summarise(tallies, span, plan)
    sources: dict[str, Any] = {name: summaries[name] for name in _FROM_SUMMARY if name in summaries}
    sources |= {name: figures[name] for name in _FROM_FIGURES}
    values = {name: figure.value for name, figure in sources.items()}
    coverage = {name: figure.coverage for name, figure in sources.items() if figure.value is not None}
    if intake := next((name for name in ("inlet_air_f", "ambient_f") if plan.has(name) and name in tallies), None):
        extremes = {"highest_intake_f": tallies[intake].highest, "lowest_intake_f": tallies[intake].lowest}
        values |= extremes | {"intake_channel": intake}
        coverage |= dict.fromkeys(extremes, summaries[intake].coverage)
    values["last_good_hour"] = history.last_good_ms and plan.zone.label(history.last_good_ms)
    if any(own != ALWAYS for own in plan.plant.service.values()):
        values["dated_units"] = [_dated(unit, plan.zone) for unit in plan.site.equipment.values()]
    last_ms = plan.zone.hour_start_ms(span.end_ms - 1)
    return Derived(
        first_hour=plan.zone.label(span.start_ms), last_hour=plan.zone.label(last_ms), coverage=coverage, **values
    )
