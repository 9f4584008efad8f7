"""The quantities that analyses need, and the channels that can give them."""

from dataclasses import dataclass

from dgmon.core import units
from dgmon.core.units import Conversion as Conversion
from dgmon.hourly.site.plan import Output


@dataclass(frozen=True)
class Quantity:
    described: str
    mean_in: str
    sum_in: str = ""
    """The units wanted of channels whose hours are means and sums. An hour's kWh is its mean kW."""
    telltale: str | None = None
    """A pattern for the names of channels that can stand in for the standard one unasked."""

    def conversion(self, output: Output) -> Conversion | None:
        unit = units.named(output.unit)
        if not unit or (self.mean_in == "kW" and unit.usual_for == "heat"):
            return None
        return units.conversion(output.unit, {"mean": self.mean_in, "sum": self.sum_in}.get(str(output.hourly), ""))


POWER_KW = Quantity("hourly energy, such as a sum of kWh", "kW", "kWh")
HEAT_MBTU = Quantity("hourly heat, such as a sum of MBtu or kWh", "MBtu/h", "MBtu")
TEMPERATURE_F = Quantity("a mean temperature in °F or °C", "°F")
SPEED_M_S = Quantity(
    "a mean speed in m/s, mph, km/h or knots", "m/s", telltale=r"^(?!.*(gust|upper|max|min|dev|std)).*wind"
)
SPEED_CUBED = Quantity("a mean in m³/s³", "m³/s³")
IRRADIANCE_W_M2 = Quantity("a mean irradiance in W/m²", "W/m²", telltale=r"plane|poa")
PRESSURE_KPA = Quantity("a mean pressure in kPa, hPa, inHg or psia", "kPa")
PERCENT = Quantity("a mean in %", "%")
