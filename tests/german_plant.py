"""A made-up CHP plant in Germany. In each hour it makes 100 kWh and 130 kWh of heat from 30 m³ of gas."""

import re

#: As a unit, or as the end of a name.
US_UNIT = re.compile(
    r"(?i:btu|cubic f|gallon|pound|fahrenheit|dollar)|°F|\$|USD|_f\b"
    r"|(?<![A-Za-z0-9])(s?cf|lbs?|gal|psig?|tons?|ft|therms?)(?![a-z0-9])"
)
_POINTS = dict.fromkeys(("strom", "gas", "waerme", "bezug"), "amount") | dict.fromkeys(("aussen", "vorlauf"), "reading")


def site(**settings):
    points = {name: {"column": name, "kind": kind} for name, kind in _POINTS.items()}
    time = {"column": "zeit", "clock": "standard", "marks": "start"}
    return {
        "id": "hof",
        "name": "Beispielhof",
        "timezone": "Europe/Berlin",
        "unit_system": "metric",
        "currency": "EUR",
        "fuel": {"lhv_kwh_per_m3": 10, "hhv_kwh_per_m3": 11},
        "displaced": {"grid_co2_kg_per_mwh": 400, "boiler_co2_kg_per_mwh": 180, "fuel_co2_kg_per_mwh": 180},
        "incentive": {"payments_usd": {"heat_bonus": "0.02 * useful_heat_kwh"}},
        "prices": {
            "electricity": {"per_kwh": 0.22, "per_kw": 9},
            "fuel": {"price": 0.7, "per": "m3"},
            "boiler_fuel": {"price": 0.07, "per": "kWh"},
        },
        "expected": {"output_kwh": 900_000},
        "about": {
            "fuels": ["natural-gas"],
            "prime_movers": [{"technology": "internal-combustion-engine", "rated_kw": 110}],
            "altitude_m": 305,
            "heat_recovery_kw": 150,
            "system_cost_usd": 250_000,
        },
        "sources": {"logger": {"interval_minutes": 60, "time": time, "points": points}},
        "channels": {
            "generator_kwh": {"value": "strom"},
            "generator_fuel_cf": {"value": "gas * 35.3146667214886"},
            "useful_heat_mbtu": {"value": "waerme * 3.412"},
            "purchased_kwh": {"value": "bezug"},
            "ambient_f": {"value": "aussen * 1.8 + 32", "range": [-22, 113]},
            "supply_f": {"value": "vorlauf * 1.8 + 32", "unit": "°F", "hourly": "mean"},
            "above_air_f": {"value": "supply_f - ambient_f", "unit": "°F", "hourly": "mean"},
        },
        **settings,
    }


def july(days=31):
    """The thermometer is out of range for an hour on the 2nd, and the gas is blank for one on the 3rd.

    From the 4th the air's °C are the hour of the day, and each one below 15 adds 3 kW to what is bought.
    """
    rows = [f"zeit,{','.join(_POINTS)}"]
    for hour in range(24 * days):
        air_c = hour % 24 if hour >= 72 else 99 if hour == 30 else 20
        cells = (100, "" if hour == 60 else 30, 130, 50 + 3 * max(15 - air_c, 0), air_c, 80)
        rows.append(f"2024-07-{1 + hour // 24:02} {hour % 24:02}:00,{','.join(map(str, cells))}")
    return "juli.csv", "\n".join(rows) + "\n"
