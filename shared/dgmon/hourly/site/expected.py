"""What a plant, or one of its units, was promised to do."""

from typing import Annotated, Any, Self

from pydantic import BeforeValidator, model_validator

from dgmon.core.catalogue import PLAUSIBLE_PCT
from dgmon.core.errors import quoted
from dgmon.hourly.site.fields import Section, fault

YearOrMonths = float | list[float]
_FEWEST_FULL_LOAD_H = 20  # a whole year's MWh, taken for kWh, give under 9
#: Each is held against the figure of its name.
EFFICIENCIES = (
    "net_electrical_efficiency_lhv_pct",
    "gross_electrical_efficiency_lhv_pct",
    "net_chp_efficiency_lhv_pct",
    "gross_chp_efficiency_lhv_pct",
)


def _check(value: Any, bounds: tuple[float, float], what: str, *place: int) -> None:
    if isinstance(value, bool) or not isinstance(value, int | float):
        raise fault(f"expected {what} as a plain number, with no unit or separators, not {quoted(value)}", *place)
    if not bounds[0] <= value <= bounds[1]:
        raise fault(f"expected {what}, from {bounds[0]:g} to {bounds[1]:,.0f}, not {quoted(value)}", *place)


def _year_or_months(what: str, year: tuple[float, float], month: tuple[float, float]) -> BeforeValidator:
    def checked(value: Any) -> Any:
        if not isinstance(value, list):
            _check(value, year, f"a year's {what}")
            return value
        if len(value) != 12:
            raise fault(f"expected twelve values from January on, with no thousands separators, not {len(value)}")
        for place, own in enumerate(value):
            _check(own, month, f"a month's {what}", place)
        if not any(value):
            raise fault("all twelve months are zero. Leave the key out.")
        return value

    return BeforeValidator(checked)


def _percent(column: str) -> BeforeValidator:
    def checked(value: Any) -> Any:
        _check(value, (2, PLAUSIBLE_PCT[column][1]), "a percentage")  # from 2, so that 0.33 is not taken for one
        return value

    return BeforeValidator(checked)


_Electrical = Annotated[float, _percent("electrical_efficiency_pct")]
_Chp = Annotated[float, _percent("chp_efficiency_pct")]


class Expected(Section):
    """The output and the efficiency that were promised, and the weather that the promise assumed."""

    output_kwh: Annotated[YearOrMonths, _year_or_months("kWh", (1, 1e11), (0, 1e10))] | None = None
    """In a year, or twelve values from January on. Net or gross, as generator_kwh is metered."""
    irradiation_kwh_m2: Annotated[YearOrMonths, _year_or_months("kWh/m²", (200, 4000), (0, 500))] | None = None
    """On the array's plane, in a year or in each month. A unit's is by default the site's."""
    wind_speed_m_s: Annotated[YearOrMonths, _year_or_months("mean in m/s", (2, 20), (2, 20))] | None = None
    """The mean at the hub, of the year or of each month. A unit's is by default the site's."""
    net_electrical_efficiency_lhv_pct: _Electrical | None = None
    gross_electrical_efficiency_lhv_pct: _Electrical | None = None
    net_chp_efficiency_lhv_pct: _Chp | None = None
    """Net electricity and the heat that is used."""
    gross_chp_efficiency_lhv_pct: _Chp | None = None
    """Gross electricity and the heat that is recovered, as a maker's data sheet has it."""

    @model_validator(mode="after")
    def _heat_adds(self) -> Self:
        for electrical, chp in zip(EFFICIENCIES[:2], EFFICIENCIES[2:], strict=True):
            if getattr(self, chp) and getattr(self, chp) < (getattr(self, electrical) or 0):
                raise fault("a CHP efficiency includes the electrical one, so it cannot be below it", chp)
        return self

    def doubt(self, rated_kw: float) -> str | None:
        """Why the output is unlikely to be meant."""
        year_kwh = sum(self.output_kwh) if isinstance(self.output_kwh, list) else self.output_kwh
        if not year_kwh or _FEWEST_FULL_LOAD_H <= year_kwh / rated_kw <= 366 * 24:
            return None
        return f"is {year_kwh / rated_kw:,.0f} hours a year at the rated {rated_kw:g} kW. It is in kWh, for a year"
