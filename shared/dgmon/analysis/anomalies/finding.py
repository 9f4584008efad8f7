"""Runs every detector."""

from collections.abc import Sequence
from datetime import timedelta

from dgmon.analysis.anomalies.anomaly import Anomaly, with_ids
from dgmon.analysis.anomalies.clock import clock_faults
from dgmon.analysis.anomalies.history import History
from dgmon.analysis.anomalies.low_output import infer_drive
from dgmon.analysis.anomalies.neighbours import FleetSite, neighbours_of
from dgmon.analysis.anomalies.ratios import ratio_faults, ratios_of
from dgmon.analysis.anomalies.units import idle_batteries, low_outputs, solar_history
from dgmon.hourly.site.measures import in_words

_NEAR = timedelta(days=14)


def find(history: History, nearby: Sequence[History] = ()) -> list[Anomaly]:
    """Find a site's anomalies, oldest first. Of the sites nearby, only those that the same weather drives are used."""
    low = low_outputs(history, nearby)
    shifts = [
        anomaly
        for move, anomaly in ratio_faults(history, ratios_of(history))
        # A unit that is found low has also moved against its siblings.
        if not (move.ratio.is_of_siblings and any(_explains(found, anomaly) for found in low))
    ]
    sunlit = [neighbour for neighbour in nearby if infer_drive(neighbour) == "sun"]
    clocks = clock_faults(solar, sunlit) if (solar := solar_history(history)) else ()
    return with_ids(_in_words(found, history) for found in (*low, *idle_batteries(history), *shifts, *clocks))


def _in_words(anomaly: Anomaly, history: History) -> Anomaly:
    """Not its title, by which a dismissal knows it."""
    texts = {name: in_words(getattr(anomaly, name), history.site) for name in ("message", "remedy", "held_against")}
    return anomaly.model_copy(update=texts)


def _explains(low: Anomaly, shift: Anomaly) -> bool:
    return low.channel in shift.suspects and low.touches(shift.start - _NEAR, shift.start + _NEAR)


def find_in_fleet(histories: Sequence[History]) -> list[Anomaly]:
    """Find the anomalies of all sites, site by site. Hidden sites are never a baseline for a public one."""
    by_id = {history.site.id: history for history in histories}
    sites = [
        FleetSite(history.site.id, history.site.about, history.site.synthetic, history.site.is_public)
        for history in histories
    ]
    public, hidden = ([site for site in sites if site.is_public == wanted] for wanted in (True, False))
    chosen = neighbours_of(public, sorted(public)) | neighbours_of(hidden, sorted(sites))
    return [
        anomaly for site in sites for anomaly in find(by_id[site.id], [by_id[near] for near in chosen.get(site.id, ())])
    ]
