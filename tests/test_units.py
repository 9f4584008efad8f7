import pytest

from dgmon.core.catalogue import STANDARD
from dgmon.core.units import conversion, named


@pytest.mark.parametrize(
    ("value", "given", "wanted", "right"),
    [
        *[(1, unit, "kW", kw) for unit, kw in {"W": 1e-3, "mW": 1e-6, "MW": 1e3, "mw": 1e3, "KW": 1}.items()],
        *[(1, unit, "kWh", kwh) for unit, kwh in {"watt-hours": 1e-3, "MWH": 1e3, "mWh": 1e-6, "GJ": 277.778}.items()],
        *[(1, unit, "MBtu", n) for unit, n in {"kWh": 3.412, "Btu": 1e-3, "therms": 100, "MMBTU": 1e3}.items()],
        *[(1, unit, "MBtu/h", n) for unit, n in {"kWth": 3.412, "BTU/hr": 1e-3, "MBH": 1, "MMBtu/h": 1e3}.items()],
        *[(1, unit, "cf", cf) for unit, cf in {"m³": 35.3147, "Sm3": 35.3147, "Nm³": 37.326, "CCF": 100}.items()],
        *[(1, unit, "cf/h", n) for unit, n in {"scfm": 60, "m3/hr": 35.3147, "Nm3/h": 37.326, "Mcf/h": 1e3}.items()],
        *[(1, unit, "gal", gal) for unit, gal in {"gallons": 1, "litres": 0.264172}.items()],
        *[(1, unit, "gal/h", n) for unit, n in {"gpm": 60, "L/s": 951.019, "gallons per hour": 1}.items()],
        *[(1, unit, "m/s", n) for unit, n in {"mph": 0.44704, "km/h": 0.277778, "kt": 0.514444}.items()],
        *[(1, unit, "kPa", n) for unit, n in {"hPa": 0.1, "mbar": 0.1, "inHg": 3.38639, "psia": 6.89476}.items()],
        (100, "deg C", "degF", 212),
        (32, "°F", "K", 273.15),
        (90, "min", "h", 1.5),
        (1, "barg", "psig", 14.5038),
        (1, "Mvar", "kvar", 1000),
        (95, "%", "1", 0.95),
        (1, "kW/m^2", "W/m²", 1000),
    ],
)
def test_a_value_converts_to_its_known_equivalent(value, given, wanted, right):
    factor, offset = conversion(given, wanted)
    assert value * factor + offset == pytest.approx(right, rel=1e-5)


@pytest.mark.parametrize(
    "pair", [("kW", "kWh"), ("kVA", "kW"), ("psig", "psia"), ("cf", "kWh"), ("bales", "bales"), ("", "°")]
)
def test_units_of_different_or_unknown_quantities_do_not_convert(pair):
    assert conversion(*pair) is None


def test_every_standard_channel_has_a_known_unit_that_adds_up_if_its_hours_do():
    for standard in STANDARD.values():
        unit = named(standard.unit)
        assert (unit.symbol, unit.adds_up) == (standard.unit, standard.hourly == "sum")
