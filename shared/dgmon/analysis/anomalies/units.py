"""Which outputs of a plant are judged: the whole, each unit against its siblings, and each battery."""

from collections.abc import Iterator, Sequence

from dgmon.analysis.anomalies.anomaly import Anomaly
from dgmon.analysis.anomalies.history import History
from dgmon.analysis.anomalies.low_output import idle_battery, infer_drive, low_output
from dgmon.core.catalogue import DISCHARGE, OUTPUT
from dgmon.core.timezones import DAY_MS

_MOST_SIBLINGS = 8


def unit_histories(history: History) -> list[History]:
    """Of the generators that have a meter of their own. A plant's only one is judged as the plant."""
    plan, generators = history.plan, history.plan.plant.generators
    channels = [f"{name}.{OUTPUT}" for name in generators] if generators[1:] else []
    return [history.of_channel(channel) for channel in channels if plan.has(channel)]


def solar_history(history: History) -> History | None:
    """The output by which the logger's clock can be judged: the plant's, or else that of its first PV unit."""
    return next((own for own in (history, *unit_histories(history)) if infer_drive(own) == "sun"), None)


def low_outputs(history: History, nearby: Sequence[History], with_stops: bool = True) -> list[Anomaly]:
    """Tell each shortfall once: as the plant's if most of its units share it, and otherwise as those units'."""
    units = unit_histories(history)
    drives = [infer_drive(unit) for unit in units]
    of_units: list[Anomaly] = []
    for place, (unit, drive) in enumerate(zip(units, drives, strict=True)):
        alike = sorted(
            (at for at in range(len(units)) if drives[at] == drive and at != place), key=lambda at: abs(at - place)
        )
        siblings = [units[at] for at in alike[:_MOST_SIBLINGS]]
        of_units += _low(unit, siblings if siblings[2:] else [*siblings, *nearby], with_stops)
    # The sum of an engine and an array has no baseline, and says nothing that they do not.
    is_told = len(set(drives)) > 1 and len(units) == len(history.plan.plant.generators)
    found: list[Anomaly] = []
    for anomaly in () if is_told else (own for era in _eras(history) for own in _low(era, nearby, with_stops)):
        sharing = [own for own in of_units if own.touches(anomaly.start, anomaly.end)]
        whole = [own for own in sharing if own.is_about_same_days(anomaly)]
        if not sharing or 2 * len({own.channel for own in whole}) > max(len(units), 2):
            found.append(anomaly)
            of_units = [own for own in of_units if own not in whole]
    return [*found, *of_units]


def idle_batteries(history: History) -> Iterator[Anomaly]:
    plan = history.plan
    channels = [channel for name in plan.plant.batteries if plan.has(channel := f"{name}.{DISCHARGE}")]
    for channel in channels or filter(plan.has, [DISCHARGE]):
        yield from idle_battery(history.of_channel(channel))


def _low(history: History, others: Sequence[History], with_stops: bool) -> Iterator[Anomaly]:
    drive = infer_drive(history)
    alike = [other for other in others if drive != "operator" and infer_drive(other) == drive]
    return low_output(history, drive, alike, with_stops)


def _eras(history: History) -> Iterator[History]:
    """A plant that gains or loses a unit is another plant."""
    plant = history.plan.plant
    edges_ms = {
        at_ms for name in plant.generators for at_ms in (plant.service[name].start_ms, plant.service[name].end_ms)
    }
    for day in sorted((at_ms + history.offset_ms) // DAY_MS for at_ms in edges_ms):
        if history.kwh and min(history.kwh) < day <= max(history.kwh):
            before, history = history.split(day)
            yield before
    yield history
