"""What only the whole history shows, by the anomaly detectors: a ratio that moves, low output, a wrong clock."""

import math
from collections.abc import Iterable, Iterator, Sequence

from dgmon.analysis.anomalies import changes
from dgmon.analysis.anomalies.anomaly import Anomaly, Occurrence
from dgmon.analysis.anomalies.clock import clock_faults
from dgmon.analysis.anomalies.history import History
from dgmon.analysis.anomalies.ratios import DailyRatio, ratio_faults, ratios_of
from dgmon.analysis.anomalies.units import low_outputs, solar_history
from dgmon.analysis.commissioning.verdicts import Case, Stretch, Verdict
from dgmon.core.catalogue import OUTPUT

_SHOWN = 5


def trends(history: History, dismissed: Sequence[Occurrence]) -> Iterator[Verdict]:
    def counting(found: Iterable[Anomaly]) -> list[Anomaly]:
        own = (anomaly for anomaly in found if not any(map(anomaly.is_same, dismissed)))
        return sorted(own, key=lambda anomaly: -anomaly.energy_kwh)

    ratios = ratios_of(history)
    faults = ratio_faults(history, ratios)
    if not ratios:
        yield Case("drift", "meters").skipped("it needs an efficiency, two meters or identical units")
    for ratio in ratios:
        yield _drift(ratio, counting(anomaly for move, anomaly in faults if move.ratio is ratio), history)
    # A stop is the plant's affair, and says nothing of its meters.
    low = counting(low_outputs(history, [], with_stops=False))
    channels = list(dict.fromkeys(anomaly.channel for anomaly in low)) or [OUTPUT]
    yield _of_output(Case("output", OUTPUT, channels), low, "it keeps to its usual level", history)
    if solar := solar_history(history):
        wrong = counting(anomaly for anomaly in clock_faults(solar, []) if anomaly.energy_kwh)
        yield _of_output(Case("clock", solar.channel, [solar.channel]), wrong, "output keeps time with the sun", solar)


def _drift(ratio: DailyRatio, found: Sequence[Anomaly], history: History) -> Verdict:
    sides = list(dict.fromkeys([*ratio.top.channels, *ratio.bottom.channels]))
    case, days = Case("drift", ratio.subject, found[0].suspects if found else sides), len(ratio.logs)
    if days < changes.FEWEST_CREEP_DAYS:
        return case.skipped(_too_short(days))
    change_pct = 100 * (found[0].size - 1 if found else math.expm1(changes.best_ramp(ratio.logs).size))
    sound = f"no lasting step or steady drift over {days:,} days; its trend is {change_pct:+.1f} %"
    tau = changes.kendall_tau(ratio.logs)
    return _judged(case, found, sound, history, change_pct=change_pct, kendall_tau=tau, days=days)


def _of_output(case: Case, found: Sequence[Anomaly], sound: str, history: History) -> Verdict:
    if (days := len(history.kwh)) < changes.FEWEST_CREEP_DAYS and not found:
        return case.skipped(_too_short(days))
    return _judged(case, found, f"{sound} over {days:,} days", history, days=days)


def _judged(case: Case, found: Sequence[Anomaly], sound: str, history: History, **numbers: float) -> Verdict:
    zone = history.plan.zone
    spans = ((zone.days_span(anomaly.start, anomaly.end), anomaly.size) for anomaly in found[:_SHOWN])
    worst = [Stretch(start=zone.label(span.start_ms), end=zone.label(span.end_ms), value=size) for span, size in spans]
    return case.judged(bool(found), found[0].message if found else sound, worst, **numbers)


def _too_short(days: int) -> str:
    return f"it needs {changes.FEWEST_CREEP_DAYS} days to compare, and there are {days}"
