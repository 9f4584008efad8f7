"""Which channels measure a site, or one of its units: the output, the parasitic load, the fuel and the load."""

from collections.abc import Collection
from functools import cached_property
from typing import TYPE_CHECKING, Literal, NamedTuple

from dgmon.core.catalogue import CHARGE, DISCHARGE, FUEL_ENERGIES, FUELS, OUTPUT, STANDARD, bare_name
from dgmon.hourly.site.about import FUEL_FREE
from dgmon.hourly.site.plant import PARASITIC, RUNTIME
from dgmon.hourly.site.schedule import Schedule

if TYPE_CHECKING:
    from dgmon.hourly.site.plan import Plan

Basis = Literal["lhv", "hhv"]
SignedChannels = tuple[tuple[str, int], ...]
"""Channels to add (1) and to subtract (-1)."""


class Runner(NamedTuple):
    """What tells that something runs: its hour meter where that is good, and else any output."""

    output: SignedChannels
    runtime: str | None


class ParasiticLoad(NamedTuple):
    is_in_output: bool
    """The meter is gross: it reads before this load is taken off."""
    channel: str | None
    kw: float = 0
    """Without a channel, this is drawn while any of the runners runs."""
    runners: tuple[Runner, ...] = ()


class Metering(NamedTuple):
    """How the output of some generators is measured."""

    output: SignedChannels
    loads: tuple[ParasiticLoad, ...]
    has_net: bool
    has_gross: bool

    @property
    def taken_off(self) -> list[ParasiticLoad]:
        """The loads between the meters and net output. There are none where that is not known."""
        return [load for load in self.loads if load.is_in_output and self.has_net]


class Meters:
    def __init__(self, plan: "Plan", equipment: str | None = None, stand_ins: Collection[str] = ()) -> None:
        """`stand_ins` are standard channels that the caller fills from others."""
        self._plan, self._plant, self._site = plan, plan.plant, plan.site
        self.equipment, self._stand_ins = equipment, stand_ins
        technologies: set[str] = {self._plant.units[equipment].technology} if equipment else self._site.technologies
        #: Those of the generators. Empty where the site file names none.
        self.technologies = technologies - {"battery"}
        #: Of all the generators, of those that run on fuel, and of the PV arrays. None where no meter tells.
        self.output = self._metering(self.among(self._plant.generators))
        self.fuelled = self._of_some(self.technologies - FUEL_FREE, self._plant.fuelled)
        self.solar = self._of_some(self.technologies & {"solar-pv"}, self._plant.arrays)

    def among(self, units: list[str]) -> list[str]:
        """Those of the units that these meters are about."""
        return [name for name in units if self.equipment in (None, name)]

    def channel(self, standard: str, in_any_meaning: bool = False) -> str | None:
        """The channel that measures this. A unit also has the site's, where no other unit has a share in that."""
        names = [standard]
        if self.equipment:
            is_alone = self._plant.concerned(standard) == [self.equipment]
            names = [f"{self.equipment}.{standard}", *(names if is_alone or not STANDARD[standard].of else ())]
        return next(
            (name for name in names if self._has(name) or (in_any_meaning and name in self._plan.channels)), None
        )

    @cached_property
    def battery(self) -> SignedChannels | None:
        """What the batteries give the site. Empty if none is metered, and None if one of the two ways is not."""
        ways = [(self.channel(DISCHARGE), 1), (self.channel(CHARGE), -1)]
        metered = tuple((name, sign) for name, sign in ways if name)
        is_partly_metered = any(self._plant.units[name].channels for name in self.among(self._plant.batteries))
        return metered if len(metered) == len(ways) or not (metered or is_partly_metered) else None

    @cached_property
    def has_no_generator(self) -> bool:
        """Whether generation is known to be zero, as at a site with only a battery."""
        return bool(self.battery) and not self.technologies and not self.channel(OUTPUT, in_any_meaning=True)

    @property
    def side(self) -> str:
        """Whether `generator_kwh` is `net` or `gross`."""
        return (self._site.equipment[self.equipment].metering if self.equipment else None) or self._site.metering

    @property
    def burns_nothing(self) -> bool:
        return self.technologies <= FUEL_FREE if self.technologies else self.has_no_generator

    @property
    def array_kw_dc(self) -> float | None:
        """The rating of all the PV modules: as given under `solar`, or else that of the PV units."""
        given, plant = self._site.solar.array_kw_dc, self._plant
        if not plant.arrays:
            is_pv = self.technologies == {"solar-pv"}
            return None if self.equipment else given or (self._site.about.total_rated_kw if is_pv else None)
        own, whole = plant.size(self.among(plant.arrays)), plant.size(plant.arrays)
        if self.among(plant.arrays) == plant.arrays:
            return given or own
        return given * own / whole if given and own and whole else own

    @property
    def rated_kw(self) -> float | None:
        """Of all the generators, also of those that have been retired."""
        rated_kw = self._plant.size(self.among(self._plant.generators))
        return rated_kw or (None if self.equipment else self._site.about.total_rated_kw)

    @property
    def carries_battery(self) -> bool:
        """Whether the site has a battery with no meter of its own, whose flow may so be in the generator's."""
        return "battery" in self._site.technologies and not self._plan.has(DISCHARGE)

    @property
    def supply_channels(self) -> list[str]:
        """Those from which follows what the plant gives the site. Empty where that is not known."""
        if self.battery is None or not (self.output or self.has_no_generator):
            return []
        names = [name for name, _ in (*(self.output.output if self.output else ()), *self.battery)]
        for load in self.output.taken_off if self.output else ():
            names += [load.channel] if load.channel else [name for runner in load.runners for name, _ in runner.output]
        return list(dict.fromkeys(names))

    @cached_property
    def fuel_channels(self) -> list[str]:
        """Those that the fuel's energy comes from."""
        energy = next(filter(None, map(self.channel, FUEL_ENERGIES)), None)
        own = [energy] if energy else [name for fuel in FUELS if (name := self.channel(fuel, in_any_meaning=True))]
        if self.equipment or not (burners := self._plant.concerned("generator_fuel_cf")):
            return own
        by_unit = [self._plan.meters(name).fuel_channels for name in dict.fromkeys([*burners, *self._plant.fuelled])]
        of_units = list(dict.fromkeys(name for names in by_unit for name in names))
        if any(name in self._site.channels for name in own):  # a site's gas meter does not see a unit's diesel
            return [*own, *(name for name in of_units if _is_liquid(name) not in map(_is_liquid, own))]
        is_alike = all(list(map(bare_name, names)) in (own, []) for names in by_unit)
        return own if own and is_alike else of_units if all(by_unit[: len(burners)]) else []

    def unset_heating_values(self, basis: Basis) -> list[str]:
        """The keys that the fuel's energy on this heating value needs, and that the site file lacks."""
        keys = dict.fromkeys(key for name in self.fuel_channels for key in self._heating_keys(name, basis))
        return [f"fuel.{key}" for key in keys if key not in self._plan.heating_values]

    def fuels(self, basis: Basis) -> dict[str, Schedule[float]]:
        """The Btu in one unit of each fuel channel, or nothing unless all of them have a heating value."""
        return {} if self.unset_heating_values(basis) else {name: self._btu(name, basis) for name in self.fuel_channels}

    def _heating_keys(self, channel: str, basis: Basis) -> list[str]:
        if (name := bare_name(channel)) in FUELS:
            return [basis + FUELS[name]]
        given = self._plan.heating_values
        ending = "_gal" if "lhv_gal" in given and "lhv" not in given else ""
        return [] if FUEL_ENERGIES[name] == basis else [f"lhv{ending}", f"hhv{ending}"]

    def _btu(self, channel: str, basis: Basis) -> Schedule[float]:
        schedules = [self._plan.heating_values[key] for key in self._heating_keys(channel, basis)]
        if len(schedules) < 2:
            return schedules[0] if schedules else Schedule((1000.0,))
        # A fuel's strength moves both of its heating values alike, so only their ratio is taken from the settings.
        wanted, metered = schedules if basis == "lhv" else reversed(schedules)
        return Schedule.sampled(lambda ms: 1000 * wanted.at(ms) / metered.at(ms), (*wanted.since_ms, *metered.since_ms))

    def _has(self, name: str) -> bool:
        return self._plan.has(name) or name in self._stand_ins

    def _of_some(self, technologies: set[str], units: list[str]) -> Metering | None:
        if technologies == self.technologies:
            return self.output
        if not self._plant.units:  # the one meter serves, unless it is known to carry both kinds
            return None if technologies else self.output
        return self._metering(self.among(units))

    def _metering(self, units: list[str]) -> Metering | None:
        """`units` is empty for a site file without equipment."""
        if (self._plant.generators or self.equipment) and not units:
            return None
        if not (output := self._output(units)):
            return None
        plant, site = self._plant, self._site
        is_site_meter = self._plan.is_own_meter(OUTPUT) and (OUTPUT, 1) in output
        is_gross = {
            name: (site.metering if is_site_meter else site.equipment[name].metering) == "gross" for name in units
        }
        drawing = [name for name in units if name in plant.with_parasitic_load]
        has_all = drawing == plant.with_parasitic_load
        # Where the site file has no equipment, the site itself stands for its one unit.
        sides = {is_gross[name] for name in drawing} if units else {site.metering == "gross"}
        if has_all and self._has(PARASITIC) and PARASITIC not in self._plan.sums:
            return Metering(output, (ParasiticLoad(any(sides), PARASITIC),), True, True)
        own = {name: load for name in units if (load := self._own_load(name, is_gross[name]))}
        loads = list(own.values())
        if has_all and self._has(PARASITIC) and len(set(is_gross.values())) == 1:  # the sum, with its own corrections
            loads = [ParasiticLoad(any(sides), PARASITIC), *(load for load in loads if not load.channel)]
        if has_all and site.parasitic_kw is not None:
            loads.append(ParasiticLoad(any(sides), None, site.parasitic_kw, self._runners(drawing, output)))
            return Metering(output, tuple(loads), True, True)
        unknown = {is_gross[name] for name in drawing if name not in own} if units else sides
        if not has_all and (site.parasitic_kw is not None or self._plan.is_own_meter(PARASITIC)):
            unknown = sides  # its share of the site's load is not known
        return Metering(output, tuple(loads), has_net=True not in unknown, has_gross=False not in unknown)

    def _output(self, units: list[str]) -> SignedChannels:
        others = [name for name in self._plant.generators if name not in units]
        if not others and self._has(OUTPUT):
            return ((OUTPUT, 1),)
        if units and all(self._has(f"{name}.{OUTPUT}") for name in units):
            return tuple((f"{name}.{OUTPUT}", 1) for name in units)
        if self._has(OUTPUT) and all(self._has(f"{name}.{OUTPUT}") for name in others):
            return ((OUTPUT, 1), *((f"{name}.{OUTPUT}", -1) for name in others))
        return ()

    def _own_load(self, name: str, is_gross: bool) -> ParasiticLoad | None:
        if self._has(channel := f"{name}.{PARASITIC}"):
            return ParasiticLoad(is_gross, channel)
        kw, runner = self._site.equipment[name].parasitic_kw, self._runner_of(name)
        return None if kw is None or not runner.output else ParasiticLoad(is_gross, None, kw, (runner,))

    def _runner_of(self, name: str) -> Runner:
        runtime = f"{name}.{RUNTIME}"
        return Runner(self._output([name]), runtime if self._has(runtime) else None)

    def _runners(self, drawing: list[str], output: SignedChannels) -> tuple[Runner, ...]:
        """What tells that any of the units with a parasitic load runs. `output` serves if they have no meter apart."""
        if drawing == self._plant.generators or self._plan.is_own_meter(RUNTIME):
            return (Runner(self._output(drawing) or output, RUNTIME if self._has(RUNTIME) else None),)
        each = tuple(map(self._runner_of, drawing))
        return each if all(runner.output for runner in each) else (Runner(self._output(drawing) or output, None),)


def _is_liquid(channel: str) -> bool:
    return bare_name(channel) == "generator_fuel_gal"
