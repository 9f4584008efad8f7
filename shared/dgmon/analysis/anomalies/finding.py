"""Runs every detector."""

from collections.abc import Sequence

from dgmon.analysis.anomalies.anomaly import Anomaly, with_ids
from dgmon.analysis.anomalies.clock import clock_faults
from dgmon.analysis.anomalies.history import History
from dgmon.analysis.anomalies.low_output import drive_seen, low_output
from dgmon.analysis.anomalies.neighbours import Candidate, neighbours_of
from dgmon.analysis.anomalies.ratios import ratio_faults, ratios_of


def find(history: History, nearby: Sequence[History] = ()) -> list[Anomaly]:
    """Find a site's anomalies, oldest first. Of the sites nearby, only those that the same weather drives are used."""
    drive = drive_seen(history)
    alike = [other for other in nearby if drive_seen(other) == drive != "operator"]
    found = [*low_output(history, drive, alike), *(one for _, one in ratio_faults(history, ratios_of(history)))]
    return with_ids([*found, *(clock_faults(history, alike) if drive == "sun" else ())])


def find_in_fleet(histories: Sequence[History]) -> list[Anomaly]:
    """Find the anomalies of all sites, site by site. Hidden sites are never a yardstick for a public one."""
    by_id = {history.site.id: history for history in histories}
    sites = [Candidate(one.site.id, one.site.about, one.site.synthetic, one.site.is_public) for one in histories]
    public, hidden = ([site for site in sites if site.is_public == wanted] for wanted in (True, False))
    chosen = neighbours_of(public, sorted(public)) | neighbours_of(hidden, sorted(sites))
    return [one for site in sites for one in find(by_id[site.id], [by_id[other] for other in chosen.get(site.id, ())])]
