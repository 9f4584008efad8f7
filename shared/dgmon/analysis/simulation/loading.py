"""A system file's bytes to a checked system, with errors like a site file's, and a system back to YAML."""

import math
from typing import Any

import numpy as np
from pydantic import ValidationError

from dgmon.analysis.simulation.plant import INPUT_CHANNELS
from dgmon.analysis.simulation.system import KINDS, Distribution, System
from dgmon.core import limits
from dgmon.core.errors import nearest, quoted
from dgmon.hourly.site.fields import PlanError
from dgmon.hourly.site.loading import explain, load_document

_MOST_CUT_OFF = 0.5


def load_system(content: bytes, origin: str = "") -> System:
    """Give the system that a YAML or JSON file describes."""
    return load_document(content, _build, "a system file is a mapping with a kind, such as kind: collector", origin)


def as_yaml(system: System) -> str:
    """Give a system file with the values that were given or fitted."""
    import yaml

    values = system.model_dump(mode="json", exclude_unset=True)
    values = dict(sorted(values.items(), key=lambda item: item[0] in ("vary", "calibration")))
    return yaml.safe_dump(values, sort_keys=False, default_flow_style=None, allow_unicode=True, width=116)


def _build(data: dict[str, Any]) -> System:
    kind, choices = data.get("kind"), f"Use {', '.join(KINDS)}."
    if kind is None:
        raise PlanError(f"this is required. {choices}", "kind")
    if not isinstance(kind, str) or kind not in KINDS:
        raise PlanError(f"{quoted(kind)} is not a choice.{nearest(kind, KINDS)} {choices}", "kind")
    # A heading whose entries are all commented out means nothing.
    data = {key: value for key, value in data.items() if value is not None or key not in ("vary", "channels")}
    # A parameter that varies needs no value of its own: a single run takes its median.
    varied = data["vary"] if isinstance(data.get("vary"), dict) else {}
    required = [name for name, field in KINDS[kind].model_fields.items() if field.is_required() and name in varied]
    system = KINDS[kind].model_validate({name: _median(name, varied[name]) for name in required} | data)
    for channel in system.channels:
        if channel not in INPUT_CHANNELS:
            raise PlanError(f"no model reads {quoted(channel)}.{nearest(channel, INPUT_CHANNELS)}", "channels", channel)
    for name, distribution in system.vary.items():
        _check_varied(system, name, distribution)
    variants = math.prod(len(varying.choices or ()) for name, varying in system.vary.items() if not system.bounds(name))
    if variants > limits.CUSTOMER_VARIANTS:
        message = f"the choices that are no plain numbers make {variants:,} combinations"
        raise PlanError(f"{message}, and {limits.CUSTOMER_VARIANTS} can be simulated", "vary")
    return system


def _median(name: str, given: Any) -> Any:
    try:
        return Distribution.model_validate(given).median
    except ValidationError as error:
        place, message = explain(error.errors()[0])
        raise PlanError(message, "vary", name, *place) from None


def _check_varied(system: System, name: str, distribution: Distribution) -> None:
    place = ("vary", name, distribution.form)
    if name not in system.parameters():
        raise PlanError(f"a {system.kind} has no {quoted(name)}.{nearest(name, system.parameters())}", "vary", name)
    if not (bounds := system.bounds(name)) and not distribution.choices:
        raise PlanError(f"{name} can only vary by choices", *place)
    if bounds and distribution.share_cut_off(*bounds) > _MOST_CUT_OFF:
        raise PlanError(f"most of this lies outside {bounds[0]:g} to {bounds[1]:g}, the bounds of {name}", *place)
    tried = {(*place, number): value for number, value in enumerate(distribution.choices or distribution.uniform or ())}
    if bounds and not tried:
        middle = distribution.values(np.array([0.5]), *bounds, system.is_whole(name))[0]
        tried = {(*place, 0): float(middle)}
    for at, value in tried.items():
        if bounds and (isinstance(value, bool) or not isinstance(value, int | float)):
            raise PlanError(f"expected a number with no unit, not {quoted(value)}", *at)
        try:
            system.changed(**system.with_dependents(name, value))
        except ValidationError as error:
            where, message = explain(error.errors()[0])
            raise PlanError(message if where[:1] == (name,) else f"then {where[0]}: {message}", *at) from None
