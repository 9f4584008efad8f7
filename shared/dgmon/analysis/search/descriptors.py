"""What a search can filter, count and sort by, and the same as CSV rows and GeoJSON features.

The API's parameters are made from these tables.
"""

from collections import Counter
from collections.abc import Callable, Iterable
from operator import attrgetter
from typing import Any, Literal, NamedTuple

from dgmon.analysis.search.listings import Listing
from dgmon.core.models import Model
from dgmon.core.spreadsheet import Cell
from dgmon.hourly.site.about import CODES

_STATES = """AL Alabama, AK Alaska, AZ Arizona, AR Arkansas, CA California, CO Colorado, CT Connecticut, DE Delaware,
DC District of Columbia, FL Florida, GA Georgia, HI Hawaii, ID Idaho, IL Illinois, IN Indiana, IA Iowa, KS Kansas,
KY Kentucky, LA Louisiana, ME Maine, MD Maryland, MA Massachusetts, MI Michigan, MN Minnesota, MS Mississippi,
MO Missouri, MT Montana, NE Nebraska, NV Nevada, NH New Hampshire, NJ New Jersey, NM New Mexico, NY New York,
NC North Carolina, ND North Dakota, OH Ohio, OK Oklahoma, OR Oregon, PA Pennsylvania, PR Puerto Rico, RI Rhode Island,
SC South Carolina, SD South Dakota, TN Tennessee, TX Texas, UT Utah, VT Vermont, VA Virginia, WA Washington,
WV West Virginia, WI Wisconsin, WY Wyoming"""

STATE_NAMES = {entry.strip()[:2]: entry.strip()[3:] for entry in _STATES.split(",")}
_STATE_CODES = {spelling.casefold(): code for code, name in STATE_NAMES.items() for spelling in (code, name)}

Getter = Callable[[Listing], Any]

#: What people also call a descriptor's value. A search's words and its filters take these too.
OTHER_NAMES = {
    "combined-heat-and-power": ("chp", "cogeneration", "cogen"),
    "solar-pv": ("photovoltaic", "pv", "solar"),
    "internal-combustion-engine": ("reciprocating",),
    "gas-turbine": ("combustion-turbine",),
    "wind": ("wind-turbine",),
    "battery": ("batteries", "storage", "bess"),
}


def state_code(state: str) -> str:
    """Any other state or province stays as it is."""
    return _STATE_CODES.get(state.strip().casefold(), state)


def usual_spellings(names: Iterable[str | None]) -> dict[str, str]:
    """By each name in lower case, how most sites spell it. In a tie, capitals win."""
    counts = Counter(name.strip() for name in names if name)
    return {name.casefold(): name for name in sorted(sorted(counts, reverse=True), key=counts.__getitem__)}


class Facet(NamedTuple):
    values: Callable[[Listing], Iterable[Any]]
    codes: dict[str, str] = {}
    """The protocol's codes, which stand for the words."""


def _site_facet(path: str, codes: str = "") -> Facet:
    get = attrgetter(path)
    return Facet(lambda listing: [get(listing)], CODES.get(codes, {}))


def _equipment_facet(units: str, field: str, codes: str = "") -> Facet:
    return Facet(lambda listing: (getattr(unit, field) for unit in getattr(listing.about, units)), CODES.get(codes, {}))


def _application(listing: Listing) -> str | None:
    """Where the site file does not say, a generator that recovers heat is combined heat and power."""
    about = listing.about
    is_metered = "chp_efficiency_pct" in listing.units
    recovers = about.heat_recovery or about.heat_recovery_btu_per_h or about.primary_heat_use not in (None, "none")
    return about.application or ("combined-heat-and-power" if recovers or is_metered else None)


FACETS: dict[str, Facet] = {
    "state": Facet(lambda listing: [state_code(listing.about.state or "")]),
    "technology": _equipment_facet("prime_movers", "technology", "technology"),
    "application": Facet(lambda listing: [_application(listing)], CODES["application"]),
    "fuel": Facet(attrgetter("about.fuels"), CODES["fuel"]),
    **{
        name: _site_facet(f"about.{name}")
        for name in ("facility", "city", "county", "utility", "programme", "organization", "installer")
    },
    **{name: _equipment_facet("prime_movers", name, name) for name in ("manufacturer", "model", "generator")},
    **{
        name: _site_facet(f"about.{name}", name)
        for name in ("enclosure", "stand_alone", "integration", "controller", "test_type")
    },
    **{
        f"{rank}_{use}": _site_facet(f"about.{rank}_{use}", use)
        for use in ("power_use", "heat_use")
        for rank in ("primary", "secondary")
    },
    "heat_recovery": _equipment_facet("heat_recovery", "application", "heat_recovery"),
    "heat_recovery_manufacturer": _equipment_facet("heat_recovery", "manufacturer"),
    "heat_recovery_model": _equipment_facet("heat_recovery", "model"),
    **{name: _site_facet(f"about.{name}") for name in ("nox_data", "co_data")},
    **{name: _site_facet(name) for name in ("metering", "synthetic", "stage", "private")},
}
#: These change when a unit comes or goes.
OF_UNITS = ("technology", "manufacturer", "model", "generator")


def _savings(listing: Listing) -> float | None:
    """As calculated, or else as typed in."""
    calculated = listing.derived.savings_12_months_usd
    return listing.about.savings_12_months_usd if calculated is None else calculated


NUMBERS: dict[str, Getter] = {
    "kw": attrgetter("rated_kw"),
    "unit_kw": lambda listing: max((unit.rated_kw or 0 for unit in listing.about.prime_movers), default=0) or None,
    "prime_movers": lambda listing: sum(unit.count for unit in listing.about.prime_movers) or None,
    "heat_recovery_btu_per_h": attrgetter("about.total_heat_recovery_btu_per_h"),
    **{
        name: attrgetter(f"about.{name}")
        for name in (
            "latitude",
            "longitude",
            "altitude_ft",
            "nominal_voltage_v",
            "cooling_capacity_tons",
            "system_cost_usd",
        )
    },
    "savings_12_months_usd": _savings,
    **{name: attrgetter(f"fuel.{name}") for name in ("lhv", "hhv", "lhv_gal", "hhv_gal")},
    **{
        name: attrgetter(f"derived.{name}")
        for name in (
            "generator_kwh",
            "electrical_efficiency_pct",
            "chp_efficiency_pct",
            "net_electrical_efficiency_lhv_pct",
            "net_electrical_efficiency_hhv_pct",
            "net_chp_efficiency_lhv_pct",
            "capacity_factor",
            "run_hours",
            "availability_pct",
            "highest_intake_f",
            "lowest_intake_f",
        )
    },
}

#: As ISO dates, which sort as text.
DATES: dict[str, Getter] = {
    "start_date": lambda listing: str(listing.about.start_date or "") or None,
    "end_date": lambda listing: str(listing.about.end_date or "") or None,
    "first_day": lambda listing: (listing.derived.first_hour or "")[:10] or None,
    "last_day": lambda listing: (listing.derived.last_hour or "")[:10] or None,
    "last_good_day": lambda listing: (listing.derived.last_good_hour or "")[:10] or None,
}

SORTS: dict[str, Getter] = {
    "id": attrgetter("id"),
    "name": lambda listing: listing.name.casefold(),
    "updated_at": attrgetter("updated_at"),
    "state": lambda listing: state_code(listing.about.state or "").casefold() or None,
    "city": lambda listing: (listing.about.city or "").casefold() or None,
    **NUMBERS,
    **DATES,
}
#: A gross meter would flatter its site, so efficiencies rank on the net figures.
RANKED_BY = {
    "electrical_efficiency_pct": "net_electrical_efficiency_lhv_pct",
    "chp_efficiency_pct": "net_chp_efficiency_lhv_pct",
}


COLUMNS = list(
    dict.fromkeys(["id", "name", "updated_at", "timezone", "latitude", "longitude", *FACETS, *NUMBERS, *DATES])
)


class GeoPoint(Model):
    type: Literal["Point"] = "Point"
    coordinates: list[float]
    """The longitude, then the latitude."""


class GeoFeature(Model):
    type: Literal["Feature"] = "Feature"
    id: str
    geometry: GeoPoint | None
    """Null for a site whose file does not place it."""
    properties: dict[str, str | bool | float | None]
    """The columns of the CSV, without those that are empty."""


def row_of(listing: Listing) -> dict[str, Cell]:
    """Give each descriptor under its filter's name. Several values are joined by semicolons."""
    row: dict[str, Cell] = {name: getattr(listing, name) for name in ("id", "name", "updated_at", "timezone")}
    for name, facet in FACETS.items():
        values = list(dict.fromkeys(value for value in facet.values(listing) if value not in (None, "")))
        row[name] = "; ".join(values) if values[1:] else next(iter(values), None)
    row |= {name: get(listing) for name, get in (NUMBERS | DATES).items()}
    return {name: row[name] for name in COLUMNS}


def feature_of(listing: Listing) -> GeoFeature:
    place = listing.about.place
    return GeoFeature(
        id=listing.id,
        geometry=GeoPoint(coordinates=[place[1], place[0]]) if place else None,
        properties={name: cell for name, cell in row_of(listing).items() if cell is not None},
    )
