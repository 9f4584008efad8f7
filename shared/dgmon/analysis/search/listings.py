"""What the catalogue says of a site."""

from collections.abc import Mapping
from typing import Any, Literal

from dgmon.analysis.performance.figure import Figure
from dgmon.analysis.summaries import summarise
from dgmon.analysis.sums import Sums
from dgmon.core.models import Model
from dgmon.core.timezones import Span
from dgmon.hourly.site.about import About
from dgmon.hourly.site.model import Fuel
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
    last_ms = plan.zone.hour_start_ms(span.end_ms - 1)
    return Derived(
        first_hour=plan.zone.label(span.start_ms), last_hour=plan.zone.label(last_ms), coverage=coverage, **values
    )
