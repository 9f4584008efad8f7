"""What passed a site's utility meter and its plant in a day. It is stored with the day, and holds no price."""

from typing import NamedTuple

from dgmon.core.catalogue import LOAD
from dgmon.hourly.site.plan import Plan

Values = list[float | None]
"""None where the data is below level 3."""
BOUGHT = "purchased_kwh"
HEAT, COOLING = "heat", "cooling"


class DayFlows(NamedTuple):
    start_ms: int
    minutes: int
    grid_kw: Values
    """Mean power in each interval: what the site bought, less its exports."""
    plant_kw: Values
    """What the generators and batteries gave it, less their own load. It is known just where `grid_kw` is."""
    hourly: dict[str, Values]
    """Each fuel channel, the MBtu of heat that spared a boiler, and the ton-hours of cooling, for whole hours."""


def load_meter(plan: Plan) -> str | None:
    """The channel from which the site's purchases follow. Without one, all output counts as exported."""
    return next((name for name in (BOUGHT, LOAD) if plan.has(name) and name in plan.channels), None)
