"""Which of the required parameters of the ASERTTI long-term monitoring protocol (its section 2.2.1) a site meets."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from typing import Literal, NamedTuple

from dgmon.analysis.performance.figure import Figure
from dgmon.analysis.performance.log import LogEntry
from dgmon.analysis.reports.wording import listed, sentence, share
from dgmon.analysis.sheet.method import FLUID_CONSTANTS, interval_text, present_points
from dgmon.analysis.sheet.sections import SheetSection, joined, reason, section
from dgmon.core.catalogue import FUELS, LOAD
from dgmon.hourly.accounts import Accounts, Quantity
from dgmon.hourly.site.plan import Plan

_LONGEST_INTERVAL_MINUTES = 15
_SIDES: dict[str, Quantity] = {"net": "fuelled_net", "gross": "fuelled_gross"}


class _Adherence(NamedTuple):
    met: Literal["Yes", "Partly", "No", "Does not apply"]
    why: str = ""
    coverage: str = ""


_MET = _Adherence("Yes")


class WholeHistory(NamedTuple):
    figures: Mapping[str, Figure]
    good_channels: Collection[str]
    """Those that have had an hour at level 3."""


def protocol_section(plan: Plan, log: Sequence[LogEntry], whole: WholeHistory | None) -> SheetSection:
    """`whole` is None for a site with no data."""
    judged = dict(_Requirements(plan, log, whole).all())
    applying = [adherence.met for adherence in judged.values() if adherence.met != "Does not apply"]
    return section(
        "protocol",
        "The protocol's required parameters",
        {"parameter": "Parameter", "met": "Met", "coverage": "Coverage", "why": "Why not"},
        ({"parameter": name, **own._asdict(), "why": reason(own.why, plan.site)} for name, own in judged.items()),
        f"Of the {len(applying)} parameters that the ASERTTI long-term monitoring protocol requires of this plant, it "
        f"meets {applying.count('Yes')} in full and {applying.count('Partly')} in part. This follows from the site "
        "file, the log and the data. Sensors' accuracy, and how often a logger samples them, are not judged.",
        "Coverage is the share of the site's history that is behind the figure." if whole else None,
    )


class _Requirements:
    def __init__(self, plan: Plan, log: Sequence[LogEntry], whole: WholeHistory | None) -> None:
        self._plan, self._log, self._whole, self._accounts = plan, log, whole, Accounts(plan)
        meters = (instrument for instrument in plan.site.instruments if instrument.grade == "revenue")
        self._of_revenue_meters = set(self._points(name for meter in meters for name in meter.channels))

    def all(self) -> Iterator[tuple[str, _Adherence]]:
        """In the order of the protocol's table."""
        plan, about, meters = self._plan, self._plan.site.about, self._accounts.meters
        no_output = _Adherence("Does not apply", "the site has no generator") if meters.has_no_generator else None
        no_fuel = _Adherence("Does not apply", "the plant burns no fuel") if meters.burns_nothing else None
        no_heat = no_fuel or (None if self._recovers_heat else _Adherence("Does not apply", "no heat is recovered"))
        output = [name for name, _ in meters.output.output] if meters.output else []

        net = no_output or self._measured("net_energy_kwh", ["net"], revenue=output)
        yield "Net real power", net  # an interval's energy, over its length
        yield "Net electrical energy", net
        yield "Inlet air temperature", no_fuel or self._inlet_air()
        yield "Elevation", _given(about.altitude_ft is not None, "the site file gives no elevation")
        yield "Fuel consumption", no_fuel or self._fuel()
        has_lhv = "lhv" in self._accounts.known or (
            not meters.fuel_channels and {"lhv", "lhv_gal"} & {*plan.heating_values}
        )
        yield "Fuel's lower heating value", no_fuel or _given(has_lhv, "the site file gives none for its fuel")
        for side, quantity in _SIDES.items():
            efficiency = self._measured(f"{side}_electrical_efficiency_lhv_pct", [quantity, "lhv"])
            yield f"{sentence(side)} electrical efficiency (LHV)", no_fuel or efficiency
        yield "Heat recovered", no_heat or self._heat_recovered()
        yield "Heat used", no_heat or self._measured("heat_used_mbtu", ["useful_heat"])
        for quality, name in FLUID_CONSTANTS.items():
            is_given = _given(name in plan.site.constants, f"the site file has no constant {name}")
            yield f"Heat transfer fluid's {quality}", no_heat or is_given
        chp = self._measured("net_chp_efficiency_lhv_pct", ["fuelled_net", "useful_heat", "lhv"])
        yield "Net CHP efficiency", no_heat or chp
        yield "Availability", self._logged("availability_pct")
        yield "Operating hours", self._logged("operating_hours")
        is_worked = any(
            entry.hours is not None or (entry.kind == "maintenance" and entry.end_ms) for entry in self._log
        )
        yield "O&M hours", self._logged("om_hours", None if is_worked else "labour")
        has_cost = any(entry.cost_usd is not None for entry in self._log)
        yield "O&M cost", self._logged("om_cost_usd", None if has_cost else "a cost")
        yield "The site's electric demand", self._demand()

    @property
    def _recovers_heat(self) -> bool:
        about = self._plan.site.about
        return bool(
            self._accounts.known & {"useful_heat", "recovered_heat", "dumped_heat"}
            or about.application == "combined-heat-and-power"
            or about.heat_recovery
            or about.heat_recovery_btu_per_h
            or about.primary_heat_use not in (None, "none")
        )

    def _measured(self, figure: str, quantities: list[Quantity], revenue: Sequence[str] = ()) -> _Adherence:
        """`revenue` are the channels for which the protocol accepts only a revenue grade meter."""
        if lacking := [quantity for quantity in quantities if quantity not in self._accounts.known]:
            return _Adherence("No", joined(*dict.fromkeys(map(self._accounts.why_not, lacking)), by="; "))
        # Tracing the channels takes seconds at a plant of 200 units, so only where one of them may be at fault.
        behind = self._accounts.channels_behind(quantities) if self._too_seldom(self._accounts.channels) else []
        return self._with_data(figure, [self._too_seldom(behind), self._not_revenue(revenue)])

    def _with_data(self, figure: str | None, faults: Iterable[str | None]) -> _Adherence:
        """The site has the means. Where there is data, it must also have given a value."""
        stated = self._whole.figures[figure] if self._whole and figure else None
        why = joined(stated.why if stated else None, *faults, by="; ")
        return _Adherence("Partly" if why else "Yes", why, share(stated.coverage) if stated else "")

    def _fuel(self) -> _Adherence:
        if not (channels := self._accounts.meters.fuel_channels):
            return _Adherence("No", self._accounts.why_not("lhv"))
        figures = {"fuel_cf": "fuel_cf", "fuel_gal": "fuel_gal", "lhv": "fuel_lhv_mbtu", "hhv": "fuel_hhv_mbtu"}
        known = next((quantity for quantity in figures if quantity in self._accounts.known), None)
        # A volume is the meter's own reading, where the fuel's energy may also rest on an analyser.
        volumes = [name for fuel in FUELS if (name := self._accounts.meters.channel(fuel))] or channels
        return self._with_data(known and figures[known], [self._too_seldom(volumes), self._not_revenue(volumes)])

    def _heat_recovered(self) -> _Adherence:
        """Without a meter of dumped heat it is taken to be the heat used, which is right only if none is dumped."""
        adherence = self._measured("heat_recovered_mbtu", ["recovered_heat"])
        is_metered = any(map(self._accounts.meters.channel, ("recovered_heat_mbtu", "unused_heat_mbtu")))
        if adherence.met == "No" or is_metered or not self._plan.site.about.excess_heat:
            return adherence
        return adherence._replace(met="Partly", why=joined(adherence.why, "the excess heat is not metered", by="; "))

    def _inlet_air(self) -> _Adherence:
        plan = self._plan
        of_units = [plan.meters(unit).channel("inlet_air_f") for unit in plan.plant.fuelled]
        channels = ["inlet_air_f"] if plan.has("inlet_air_f") else [name for name in of_units if name]
        if not channels and not plan.has("ambient_f"):
            return _Adherence("No", "the site has no inlet_air_f channel")
        read = channels or ["ambient_f"]
        sources = (plan.site.sources[plan.source_of[point]] for point in self._points(read))
        faults = {
            "only the outdoor temperature is recorded, without its difference from the inlet's": not channels,
            "not every unit has an inlet_air_f channel": channels and not plan.has("inlet_air_f") and None in of_units,
            "it comes from an airport, not from a sensor near the plant": any(source.airport for source in sources),
            "no hour of it is at level 3": self._whole and not {*read} <= {*self._whole.good_channels},
        }
        return self._with_data(None, [*filter(faults.get, faults), self._too_seldom(read)])

    def _logged(self, figure: str, lacking: str | None = None) -> _Adherence:
        if not self._log:
            return _Adherence("No", "the site has no operations log")
        return _Adherence("No", f"no entry of the log gives {lacking}") if lacking else self._with_data(figure, [])

    def _demand(self) -> _Adherence:
        """A monthly bill would do, so any interval does."""
        if "site_load" not in self._accounts.known:
            return _Adherence("No", self._accounts.why_not("site_load"))
        meter = LOAD if LOAD in self._plan.channels else "purchased_kwh"
        return self._with_data("site_load_kwh", [self._not_revenue([meter])])

    def _points(self, channels: Iterable[str]) -> list[str]:
        metered = (name for name in channels if name in self._plan.channels)
        return [point for name in metered for point in present_points(name, self._plan)]

    def _too_seldom(self, channels: Iterable[str]) -> str | None:
        for name in dict.fromkeys(self._plan.source_of[point] for point in self._points(channels)):
            source = self._plan.site.sources[name]
            if source.period or source.interval_minutes > _LONGEST_INTERVAL_MINUTES:
                intervals = f"{interval_text(source)}, and not {_LONGEST_INTERVAL_MINUTES} or less"
                return f"the source {name} has intervals of {intervals}"
        return None

    def _not_revenue(self, channels: Iterable[str]) -> str | None:
        others = [name for name in channels if not self._of_revenue_meters.issuperset(self._points([name]))]
        return f"no revenue grade meter is listed for {listed(others, 3)}" if others else None


def _given(is_given: object, why_not: str) -> _Adherence:
    return _MET if is_given else _Adherence("No", why_not)
