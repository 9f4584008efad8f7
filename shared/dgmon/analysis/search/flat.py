"""Listings as a table's rows, and as a map's features."""

from typing import Literal

from dgmon.analysis.search.descriptors import DATES, FACETS, NUMBERS
from dgmon.analysis.search.listings import Listing
from dgmon.core.models import Model
from dgmon.core.spreadsheet import Cell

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
