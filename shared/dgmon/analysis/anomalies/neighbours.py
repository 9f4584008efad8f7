"""Which sites are alike, and near each other. This module needs no polars."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence, Set
from heapq import nsmallest
from itertools import product
from typing import Literal, NamedTuple

from dgmon.hourly.site.about import About
from dgmon.hourly.site.plan import Plan

Drive = Literal["sun", "wind", "operator"]
"""What decides a plant's output."""

REACH_KM = 40
MOST_NEIGHBOURS = 8
_EARTH_RADIUS_KM = 6371
_MOST_IN_A_CELL = 32


class FleetSite(NamedTuple):
    id: str
    about: About
    synthetic: bool
    is_public: bool


def stated_drive(about: About) -> Drive | None:
    """Give what drives the prime movers, if any are listed. A mix has no one baseline but its own past."""
    technologies = {mover.technology for mover in about.prime_movers} - {"battery"}
    if not technologies:
        return "operator" if about.fuels else None
    return drive_of_technologies(technologies)


def drive_of_technologies(technologies: Set[str]) -> Drive:
    return "sun" if technologies == {"solar-pv"} else "wind" if technologies == {"wind"} else "operator"


def drive_of(plan: Plan, equipment: str | None = None) -> Drive | None:
    """Give what drives the plant or one of its units, as far as the site file shows it."""
    site, meters = plan.site, plan.meters(equipment)
    if meters.carries_battery:
        return "operator"
    if meters.technologies:
        return drive_of_technologies(meters.technologies)
    if site.about.fuels or meters.fuel_channels:
        return "operator"
    return "sun" if site.solar.array_kw_dc else "wind" if site.wind.model_fields_set else None


def neighbours_of(sites: Sequence[FleetSite], offered: Iterable[FleetSite]) -> dict[str, list[str]]:
    """Choose the nearest of the offered sites for each site that the weather may drive.

    Each site looks into the cells of a grid around it, and a cell holds only the first few offered. So the cost grows
    with the number of sites, however close they stand. Made-up data is never a baseline for real data.
    """
    cells: Mapping[object, list[tuple[str, tuple[float, ...]]]] = defaultdict(list)
    for neighbour in offered:
        if point := _point_km(neighbour):
            cell = cells[neighbour.synthetic, stated_drive(neighbour.about), *(km // REACH_KM for km in point)]
            cell += [(neighbour.id, point)] if len(cell) < _MOST_IN_A_CELL else []
    chosen = {}
    for site in sites:
        if point := _point_km(site):
            drives = (drive, None) if (drive := stated_drive(site.about)) else ("sun", "wind", None)
            keys = product([site.synthetic], drives, *([km // REACH_KM + step for step in (-1, 0, 1)] for km in point))
            near = ((math.dist(point, at), neighbour) for key in keys for neighbour, at in cells.get(key, ()))
            nearest = nsmallest(MOST_NEIGHBOURS, (pair for pair in near if pair[0] <= REACH_KM and pair[1] != site.id))
            chosen[site.id] = [neighbour for _, neighbour in nearest]
    return chosen


def _point_km(site: FleetSite) -> tuple[float, ...] | None:
    return point_km(*site.about.place) if site.about.place and stated_drive(site.about) != "operator" else None


def point_km(latitude: float, longitude: float) -> tuple[float, ...]:
    """From the earth's centre, where neither the poles nor the date line are special."""
    north, east = math.radians(latitude), math.radians(longitude)
    parts = math.cos(north) * math.cos(east), math.cos(north) * math.sin(east), math.sin(north)
    return tuple(_EARTH_RADIUS_KM * part for part in parts)
