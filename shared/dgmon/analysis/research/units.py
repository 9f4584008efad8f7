"""The quantities that analyses need, and the units in which a site may log them."""

import re
from dataclasses import dataclass, field

from dgmon.hourly.site.channels import MBTU_PER_KWH
from dgmon.hourly.site.plan import Output

Conversion = tuple[float, float]
"""A factor, and what is added after it."""


@dataclass(frozen=True)
class Quantity:
    described: str
    means: dict[str, float] = field(default_factory=dict)
    sums: dict[str, float] = field(default_factory=dict)
    """Factors by unit, for channels whose hours are means and sums. An hour's kWh is its mean kW."""
    offsets: dict[str, float] = field(default_factory=dict)
    telltale: str | None = None
    """A pattern for the names of channels that can stand in for the standard one unasked."""

    def conversion(self, output: Output) -> Conversion | None:
        unit = re.sub(r"[\s°^]|deg", "", output.unit.casefold()).replace("²", "2").replace("³", "3")
        factor = {"mean": self.means, "sum": self.sums}.get(str(output.hourly), {}).get(unit)
        return None if factor is None else (factor, self.offsets.get(unit, 0.0))


_KWH = {"kwh": 1.0, "wh": 1e-3, "mwh": 1e3}
_MBTU = {"mbtu": 1.0, "kbtu": 1.0, "btu": 1e-3, "mmbtu": 1e3, "therm": 100.0, "mj": 0.947817, "gj": 947.817}

POWER_KW = Quantity("hourly energy, such as a sum of kWh", means={"kw": 1.0, "w": 1e-3, "mw": 1e3}, sums=_KWH)
HEAT_MBTU = Quantity(
    "hourly heat, such as a sum of MBtu or kWh",
    means={"kw": MBTU_PER_KWH, "mbtu/h": 1.0, "btu/h": 1e-3},
    sums=_MBTU | {unit: kwh * MBTU_PER_KWH for unit, kwh in _KWH.items()},
)
TEMPERATURE_F = Quantity(
    "a mean temperature in °F or °C",
    means={"f": 1.0, "c": 1.8, "k": 1.8},
    offsets={"c": 32.0, "k": -459.67},
)
SPEED_M_S = Quantity(
    "a mean speed in m/s, mph, km/h or knots",
    means={"m/s": 1.0, "mph": 0.44704, "km/h": 1 / 3.6, "knots": 1852 / 3600, "kn": 1852 / 3600, "kt": 1852 / 3600},
    telltale=r"^(?!.*(gust|upper|max|min|dev|std)).*wind",
)
SPEED_CUBED = Quantity("a mean in m³/s³", means={"m3/s3": 1.0})
IRRADIANCE_W_M2 = Quantity(
    "a mean irradiance in W/m²",
    means={"w/m2": 1.0, "kw/m2": 1e3, "btu/h/ft2": 3.154591},
    telltale=r"plane|poa",
)
PRESSURE_KPA = Quantity(
    "a mean pressure in kPa, hPa, inHg or psia",
    means={"kpa": 1.0, "pa": 1e-3, "hpa": 0.1, "mbar": 0.1, "inhg": 3.386389, "psia": 6.894757},
)
PERCENT = Quantity("a mean in %", means={"%": 1.0})
