"""Simulated hours as users get them: channels in standard units, marked as simulated, with their site file."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from dgmon.analysis.research.results import Floats, Ints
from dgmon.analysis.simulation.hour_tables import site_document
from dgmon.analysis.simulation.system import GeneratorSystem, SolarSystem, System, WindTurbine
from dgmon.core.hours import SIMULATED
from dgmon.core.spreadsheet import Cell, to_csv
from dgmon.core.units import MBTU_PER_KWH

_HEATS = (
    *("generator_fuel", "useful_heat", "unused_heat", "recovered_heat", "solar_heat", "solar_used", "heat_demand"),
    *("auxiliary_heat", "auxiliary_heat_without", "unmet_heat", "boiler_fuel", "storage_loss", "backup_loss"),
)
#: For each flow of a model, its channel and the factor to that channel's unit.
PUBLISHED = {
    **{name: (f"{name}_kwh", 1.0) for name in ("generator", "purchased", "purchased_without", "facility")},
    **{name: (f"{name}_mbtu", MBTU_PER_KWH) for name in _HEATS},
    "runtime": ("runtime_h", 1.0),
    "hot_water": ("hot_water_gal", 1.0),
    "storage": ("storage_f", 1.0),
    "inlet": ("collector_inlet_f", 1.0),
}


@dataclass(frozen=True)
class SimulatedHours:
    hour_ms: Ints
    labels: Sequence[str]
    timezone: str
    channels: dict[str, Floats]
    level: Ints
    """The lowest among the inputs of each hour."""

    @property
    def header(self) -> list[str]:
        return ["hour", *(name + ending for name in self.channels for ending in ("", "_dq")), SIMULATED]

    def rows(self) -> Iterator[tuple[Cell, ...]]:
        """Give each hour's cells, in the order of the header."""
        columns: list[Sequence[Cell]] = [self.labels]
        for values in self.channels.values():
            is_known = np.isfinite(values)
            columns += [np.where(is_known, values.round(6) + 0.0, None).tolist(), (self.level * is_known).tolist()]  # type: ignore[call-overload]
        return zip(*columns, [1] * len(self.labels), strict=True)

    def as_csv(self) -> str:
        return to_csv(self.header, self.rows())


def site_file(system: System, hours: SimulatedHours) -> str:
    """Give the file of a synthetic site, with which load research reads the hours."""
    import yaml

    # A site has its fuel either by volume or as energy.
    document = site_document([name for name in hours.channels if name != "generator_fuel_cf"], hours.timezone)
    document |= {"id": "simulated", "name": f"{system.name or system.kind} (simulated)"[-500:], "synthetic": True}
    sizes: dict[str, Any] = {}
    if isinstance(system, SolarSystem):
        sizes["solar"] = {"collector_area_m2": system.area_m2} if system.area_m2 >= 0.01 else {}
    if isinstance(system, WindTurbine):
        given = {"hub_height_m", "anemometer_height_m", "rotor_diameter_m", "shear_exponent"}
        sizes["wind"] = system.model_dump(include=given, exclude_none=True) | {"turbines": system.units}
    if isinstance(system, GeneratorSystem):
        technology = "wind" if isinstance(system, WindTurbine) else "internal-combustion-engine"
        sizes["about"] = {
            "prime_movers": [{"technology": technology, "rated_kw": system.rated_kw, "count": system.units}]
        }
    return yaml.safe_dump(document | sizes, sort_keys=False, default_flow_style=None, allow_unicode=True)
