"""What the plant is compared with: a site's own factors, or the defaults whose sources docs/performance.md gives."""

from typing import NamedTuple

from dgmon.core.time_parsing import instant_ms
from dgmon.core.timezones import ALWAYS
from dgmon.hourly.site.model import Site
from dgmon.hourly.site.sections import GridFactors

LB_PER_KG = 2.20462
#: 40 CFR 98, table C-1, on the higher heating value. Biogenic carbon counts as none.
_FUEL_CO2_KG_PER_MMBTU = {"natural-gas": 53.06, "propane": 62.87, "diesel": 73.96, "biogas": 0.0, "biodiesel": 0.0}
#: The mean of the United States' gas-fired power plants in 2022: EIA, Electric Power Annual, table 8.1.
_GRID_BTU_PER_KWH = 7_740.0
_GAS_CO2_LB_PER_MMBTU = round(_FUEL_CO2_KG_PER_MMBTU["natural-gas"] * LB_PER_KG, 2)


class Factors(NamedTuple):
    boiler_efficiency: float
    grid_btu_per_kwh: float
    grid_co2_lb_per_mwh: float
    boiler_co2_lb_per_mmbtu: float
    fuel_co2_lb_per_mmbtu: float | None
    chiller_kw_per_ton: float


def factor_changes(site: Site) -> list[tuple[int, GridFactors]]:
    """Each time from which the grid has other factors, in order."""
    dated = [(instant_ms(change.since, site.zone), change.displaced) for change in site.changes if change.displaced]
    return sorted(dated, key=lambda pair: pair[0])


def factors_of(site: Site, at_ms: int = ALWAYS.start_ms) -> Factors:
    # One meter cannot tell fuels apart, so a mix has a default only where its fuels share one.
    fuels = {_FUEL_CO2_KG_PER_MMBTU.get(fuel) for fuel in site.about.fuels}
    fuel_kg = 0.0 if site.burns_nothing else fuels.pop() if len(fuels) == 1 else None
    defaults = Factors(
        boiler_efficiency=site.displaced.boiler_efficiency,
        chiller_kw_per_ton=site.displaced.chiller_kw_per_ton,
        grid_btu_per_kwh=_GRID_BTU_PER_KWH,
        grid_co2_lb_per_mwh=round(_GRID_BTU_PER_KWH * _GAS_CO2_LB_PER_MMBTU / 1000, 0),
        boiler_co2_lb_per_mmbtu=_GAS_CO2_LB_PER_MMBTU,
        fuel_co2_lb_per_mmbtu=None if fuel_kg is None else round(fuel_kg * LB_PER_KG, 2),
    )
    given = [site.displaced, *(factors for since_ms, factors in factor_changes(site) if since_ms <= at_ms)]
    return defaults._replace(
        **{key: value for factors in given for key, value in factors if key in Factors._fields and value is not None}
    )
