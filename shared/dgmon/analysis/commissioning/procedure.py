"""Runs every check in the protocol's order, and names the channels that are likeliest to be at fault."""

from collections import defaultdict
from collections.abc import Sequence

import polars as pl

from dgmon.analysis.anomalies.anomaly import Occurrence
from dgmon.analysis.anomalies.history import History
from dgmon.analysis.commissioning import comparisons, patterns
from dgmon.analysis.commissioning.evidence import Evidence, number
from dgmon.analysis.commissioning.trends import trends
from dgmon.analysis.commissioning.verdicts import Commissioning, Stretch, Verdict
from dgmon.core.catalogue import OUTPUT, bare_name
from dgmon.core.time_parsing import instant_ms
from dgmon.core.timezones import DAY_MS, HOUR_MS
from dgmon.hourly.method.calculation import Result
from dgmon.hourly.method.columns import START
from dgmon.hourly.site.measures import in_words


def check(result: Result, history: History | None = None, dismissed: Sequence[Occurrence] = ()) -> Commissioning:
    """Judges the result's span, and the trends of a longer history if one is given. It changes no value or level."""
    evidence, span, site = Evidence(result), result.span, result.plan.site
    steps = (
        patterns.limits,
        comparisons.same_quantity,
        comparisons.correlations,
        comparisons.site_checks,
        comparisons.efficiencies,
        comparisons.round_trips,
        patterns.holes,
        patterns.spikes,
        patterns.flat_lines,
        comparisons.identical_units,
    )
    length_ms = span.end_ms - span.start_ms
    verdicts = [verdict for step in steps for verdict in step(evidence)] if length_ms else []
    verdicts += trends(history or History.of([result], result.plan), dismissed) if length_ms else []
    verdicts = [verdict.model_copy(update={"reason": in_words(verdict.reason, site)}) for verdict in verdicts]
    fails = any(verdict.status == "failed" for verdict in verdicts)
    return Commissioning(
        site=site.id,
        synthetic=site.synthetic,
        start=site.zone.label(span.start_ms) if length_ms else None,
        end=site.zone.label(span.end_ms) if length_ms else None,
        status="failed" if fails else "passed" if length_ms >= DAY_MS else "not-applicable",
        unjudged=sum(verdict.unjudged for verdict in verdicts),
        suspects=suspects_of(verdicts),
        checks=[with_suspects(verdict, verdicts, result) for verdict in verdicts],
    )


#: Below this share of what it shows in its busier hours, a meter has as good as stopped.
_STOPPED_SHARE = 0.25


def suspects_of(verdicts: Sequence[Verdict]) -> list[str]:
    """Each failed check shares out its blame. Agreeing with a second meter speaks for a channel."""
    blame: dict[str, float] = defaultdict(float)
    for verdict in verdicts:
        if verdict.status == "failed" and verdict.check != "holes":
            for place, channel in enumerate(verdict.channels):
                is_named = place == 0 and verdict.check in ("drift", "identical-units")
                blame[channel] += 1 / len(verdict.channels) + is_named
    agreeing = (judged for judged in verdicts if judged.status == "passed" and judged.check == "same-quantity")
    vouched = {channel for verdict in agreeing for channel in verdict.channels}
    # Meters of fuel and heat fail far more often than those of power.
    return sorted(blame, key=lambda name: (-round(blame[name] / (1 + (name in vouched)), 6), bare_name(name) == OUTPUT))


def with_suspects(verdict: Verdict, verdicts: Sequence[Verdict], result: Result) -> Verdict:
    """Puts a failed check's likeliest channel first, and names one for each stretch in which several disagree."""
    if (
        verdict.status != "failed"
        or len(verdict.channels) < 2
        or verdict.check in ("holes", "drift", "identical-units")
    ):
        return verdict
    return verdict.model_copy(
        update={
            "channels": sorted(verdict.channels, key=suspects_of(verdicts).index),
            "worst": [
                stretch.model_copy(update={"suspect": _suspect_in(stretch, verdict.channels, verdicts, result)})
                for stretch in verdict.worst
            ],
        }
    )


def _suspect_in(stretch: Stretch, channels: Sequence[str], verdicts: Sequence[Verdict], result: Result) -> str:
    """A meter that stopped, or else the most blamed. A channel's own faults at other times do not count."""
    start_ms, end_ms = (instant_ms(text, result.plan.zone) for text in (stretch.start, stretch.end))
    hours, inside = result.hours.frame, pl.col(START).is_between(start_ms - HOUR_MS, end_ms, closed="none")

    def has_stopped(name: str) -> bool:
        size = pl.col(name).abs()
        return bool(number(hours, size.filter(inside).median() < _STOPPED_SHARE * size.quantile(0.9)))

    def bears_on_it(verdict: Verdict) -> bool:
        overlaps = (worst.start < stretch.end and stretch.start < worst.end for worst in verdict.worst)
        return len(verdict.channels) > 1 or any(overlaps)

    blamed = suspects_of([verdict for verdict in verdicts if bears_on_it(verdict)])
    return min(channels, key=lambda name: (not has_stopped(name), blamed.index(name)))
