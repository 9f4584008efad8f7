"""A site's channels in a unit system: the name and the unit that each has there."""

import re
from collections import Counter

from dgmon.core.catalogue import bare_name
from dgmon.core.errors import DgmonError
from dgmon.core.unit_systems import Measure, UnitSystem
from dgmon.hourly.site import formula
from dgmon.hourly.site.plan import Plan

_DIFFERENCE = re.compile(r"delta|diff|(^|_)(dt|rise|drop|spread|approach|lift)(_|$)")


def channel_measure(channel: str, plan: Plan, units: UnitSystem | None = None) -> Measure:
    """By default as the site's people see it."""
    measure = (units or plan.site.units).measure(plan.outputs[channel].unit)
    return measure.of_difference if measure.offset and _is_difference(channel, plan) else measure


def _is_difference(channel: str, plan: Plan) -> bool:
    """Whether a temperature is one between two others, or degree-hours, which have no 32 °F to take off."""
    if plan.has(channel):
        return False
    if plan.outputs[channel].hourly == "sum" or _DIFFERENCE.search(bare_name(channel)):
        return True
    if channel not in plan.declared:
        return any(_is_difference(part, plan) for part in plan.sums.get(channel, ()))
    terms = formula.signed_addends(formula.parse(plan.declared[channel].value), plan.site.constants)
    signs = [sign for term, sign in terms if not formula.is_constant(term, plan.site.constants)]
    return len(signs) > 1 and sum(signs) == 0


def channel_names(plan: Plan, units: UnitSystem) -> dict[str, str]:
    """By stored name, the one that a program gets. Refuses a site at which two channels would share one."""
    names = {name: units.renamed(name, output.unit) for name, output in plan.outputs.items()}
    for shared, count in Counter(names.values()).items():
        if count > 1:
            both = " and ".join(name for name in names if names[name] == shared)
            raise DgmonError(f"in metric units {both} would both be {shared}. Rename the site's own channel.")
    return names
