"""Runs every check, in the protocol's order."""

from collections import defaultdict
from collections.abc import Sequence

from dgmon.analysis.anomalies.anomaly import Occurrence
from dgmon.analysis.anomalies.history import OUTPUT, History
from dgmon.analysis.commissioning import agreement, correlation, efficiency, patterns
from dgmon.analysis.commissioning.evidence import Evidence
from dgmon.analysis.commissioning.trends import trends
from dgmon.analysis.commissioning.verdicts import Commissioning, Verdict
from dgmon.core.timezones import DAY_MS
from dgmon.hourly.method.calculation import Result


def check(result: Result, history: History | None = None, dismissed: Sequence[Occurrence] = ()) -> Commissioning:
    """Judges the result's span, and the trends of a longer history if one is given. It changes no value or level."""
    evidence, span, site = Evidence(result), result.span, result.plan.site
    steps = (
        patterns.limits,
        agreement.same_quantity,
        correlation.correlations,
        correlation.site_checks,
        efficiency.efficiencies,
        patterns.holes,
        patterns.spikes,
        patterns.flat_lines,
        agreement.identical_units,
    )
    length_ms = span.end_ms - span.start_ms
    verdicts = [verdict for step in steps for verdict in step(evidence)] if length_ms else []
    verdicts += trends(history or History.of([result], result.plan), dismissed) if length_ms else []
    fails = any(verdict.status == "failed" for verdict in verdicts)
    return Commissioning(
        site=site.id,
        synthetic=site.synthetic,
        start=site.zone.label(span.start_ms) if length_ms else None,
        end=site.zone.label(span.end_ms) if length_ms else None,
        status="failed" if fails else "passed" if length_ms >= DAY_MS else "not-applicable",
        suspects=(suspects := _suspects(verdicts)),
        checks=[_suspect_first(verdict, suspects) for verdict in verdicts],
    )


def _suspects(verdicts: Sequence[Verdict]) -> list[str]:
    """Each failed check shares out its blame. Agreeing with a second meter speaks for a channel."""
    blame: dict[str, float] = defaultdict(float)
    for verdict in verdicts:
        if verdict.status == "failed" and verdict.check != "holes":
            for place, channel in enumerate(verdict.channels):
                is_named = place == 0 and verdict.check in ("drift", "identical-units")
                blame[channel] += 1 / len(verdict.channels) + is_named
    agreeing = (one for one in verdicts if one.status == "passed" and one.check == "same-quantity")
    vouched = {channel for verdict in agreeing for channel in verdict.channels}
    # Meters of fuel and heat fail far more often than those of power.
    return sorted(blame, key=lambda name: (-round(blame[name] / (1 + (name in vouched)), 6), name == OUTPUT))


def _suspect_first(verdict: Verdict, suspects: list[str]) -> Verdict:
    if verdict.status != "failed" or verdict.check in ("holes", "drift", "identical-units"):
        return verdict
    return verdict.model_copy(update={"channels": sorted(verdict.channels, key=suspects.index)})
