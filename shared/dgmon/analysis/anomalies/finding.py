"""Runs every detector."""

from collections.abc import Sequence

from dgmon.analysis.anomalies.anomaly import Anomaly, with_ids
from dgmon.analysis.anomalies.clock import clock_faults
from dgmon.analysis.anomalies.history import History
from dgmon.analysis.anomalies.low_output import infer_drive, low_output
from dgmon.analysis.anomalies.neighbours import FleetSite, neighbours_of
from dgmon.analysis.anomalies.ratios import ratio_faults, ratios_of


def find(history: History, nearby: Sequence[History] = ()) -> list[Anomaly]:
    """Find a site's anomalies, oldest first. Of the sites nearby, only those that the same weather drives are used."""
    drive = infer_drive(history)
    alike = [neighbour for neighbour in nearby if infer_drive(neighbour) == drive != "operator"]
    anomalies = [
        *low_output(history, drive, alike),
        *(anomaly for _, anomaly in ratio_faults(history, ratios_of(history))),
    ]
    return with_ids([*anomalies, *(clock_faults(history, alike) if drive == "sun" else ())])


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
