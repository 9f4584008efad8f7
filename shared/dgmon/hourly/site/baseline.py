"""The baseline of section 1.2 of the ASERTTI long-term monitoring protocol."""

from typing import Self

from pydantic import Field, field_validator, model_validator

from dgmon.core.catalogue import FIGURE_GROUPS, FIGURES
from dgmon.core.errors import nearest, quoted
from dgmon.core.time_parsing import TimeText, instant_ms
from dgmon.core.timezones import Span, Zone, zone_named
from dgmon.core.unit_systems import METRIC, US
from dgmon.hourly.site.fields import Positive, Prose, Section, Text, fault

_MEASURABLE = (
    *("net_energy_kwh", "gross_energy_kwh", "parasitic_kwh", "mean_output_kw", "mean_parasitic_kw"),
    *("performance_ratio_pct", *FIGURE_GROUPS["Fuel and heat"], "round_trip_efficiency_pct"),
    *FIGURE_GROUPS["Efficiency"],
)
#: What a field test can give, by its US or metric name: the figure, and the unit that the name has it in.
_READINGS = {
    units.renamed(name, FIGURES[name].unit): (name, units.measure(FIGURES[name].unit))
    for units in (METRIC, US)
    for name in _MEASURABLE
}


class Baseline(Section):
    """What the plant did when monitoring began. The data sheet holds the figures since against it."""

    start: TimeText
    end: TimeText
    """Exclusive. Both are in standard time, unless they have an offset."""
    field_test: dict[str, Positive] = Field(default={}, max_length=len(_MEASURABLE))
    """What a test's own instruments measured from start to end, by the name of the figure."""
    agent: Text | None = None
    """Who ran the test."""
    note: Prose | None = None

    @field_validator("field_test")
    @classmethod
    def _of_known_figures(cls, readings: dict[str, float]) -> dict[str, float]:
        keys: dict[str, str] = {}
        for key, value in readings.items():
            if key not in _READINGS:
                hint = nearest(key, _READINGS) or " Use a name such as net_electrical_efficiency_lhv_pct."
                raise fault(f"a field test gives no figure {quoted(key)}.{hint}", key)
            if (first := keys.setdefault(_READINGS[key][0], key)) != key:
                raise fault(f"{first} gives this figure already", key)
            if key.endswith("_pct") and value <= 1:
                raise fault(f"expected a percentage: a share of {value:g} is {100 * value:g}", key)
        return readings

    @model_validator(mode="after")
    def _ends_after_start(self) -> Self:
        if self.span(zone_named("UTC")).hours < 1:
            raise fault("it must lie at least an hour after start, and is itself left out", "end")
        return self

    def span(self, zone: Zone) -> Span:
        return Span(instant_ms(self.start, zone), instant_ms(self.end, zone))

    @property
    def tested(self) -> dict[str, float]:
        """The field test's figures, under the catalogue's names and in its units."""
        return {_READINGS[key][0]: value / _READINGS[key][1].factor for key, value in self.field_test.items()}
