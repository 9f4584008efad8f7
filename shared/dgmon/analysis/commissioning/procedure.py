"""Runs every check, in the protocol's order."""

from collections.abc import Sequence

from dgmon.analysis.anomalies.anomaly import Occurrence
from dgmon.analysis.anomalies.history import History
from dgmon.analysis.commissioning import agreement, correlation, efficiency, patterns
from dgmon.analysis.commissioning.evidence import Evidence
from dgmon.analysis.commissioning.suspects import suspects_of, with_suspects
from dgmon.analysis.commissioning.trends import trends
from dgmon.analysis.commissioning.verdicts import Commissioning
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
        suspects=suspects_of(verdicts),
        checks=[with_suspects(verdict, verdicts, result) for verdict in verdicts],
    )
