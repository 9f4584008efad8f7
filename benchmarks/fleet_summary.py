"""`python -m benchmarks.fleet_summary`: a year of the whole fleet by month, on the local stack.

One site's year is calculated, from files with faults and an operations log. The others have their own site files, and
copies of its stored results. Each request starts with nothing cached.
"""

import gc
from datetime import date, timedelta
from typing import Any
from unittest.mock import patch

import click

from benchmarks import fleets, shapes
from benchmarks.meter import metered
from dgmon.client import Client
from dgmon.emulator.stack import Stack
from dgmon.service.aws.messages import ReportsTask
from dgmon.service.store import catalogue, keys, sites

YEAR = {"by": "month", "start": "2015-01-01", "end": "2016-01-01"}
PROGRAMME = "Programme"
FOUR = "net_energy_kwh,capacity_factor,net_electrical_efficiency_lhv_pct,co2_saved_lb"
REQUESTS: dict[str, tuple[str, dict[str, Any]]] = {
    "`/v1/summary`, one channel": ("/v1/summary", YEAR | {"channels": "generator_kwh"}),
    "`/v1/summary`, all five": ("/v1/summary", YEAR),
    "`/v1/totals`, one channel": ("/v1/totals", YEAR | {"channels": "generator_kwh"}),
    "`/v1/performance` by technology, four figures": (
        "/v1/performance",
        YEAR | {"group": "technology", "figures": FOUR},
    ),
    "the same, with availability": (
        "/v1/performance",
        YEAR | {"group": "technology", "figures": f"{FOUR},availability_pct"},
    ),
    "the same, with all figures": ("/v1/performance", YEAR | {"group": "technology"}),
    "all figures, by year": ("/v1/performance", YEAR | {"group": "technology", "by": "year"}),
    "`/v1/performance` by site, four figures": ("/v1/performance", YEAR | {"figures": FOUR}),
    "`~/peers`, all figures": ("/v1/sites/site-0/peers", {"start": YEAR["start"], "end": YEAR["end"]}),
}


def _log() -> list[dict[str, str]]:
    """An outage and a start in each month."""
    days = [date(2015, month, 9) for month in range(1, 13)]
    outages = [{"kind": "scheduled-outage", "start": str(day), "end": str(day + timedelta(1))} for day in days]
    return outages + [{"kind": "start", "start": outage["end"]} for outage in outages]


def _about(number: int) -> dict[str, Any]:
    return fleets.about(number) | {"programme": PROGRAMME}


def _restamped(results: dict[str, Any], site: dict[str, Any]) -> dict[str, Any]:
    """Kept totals count only under the rating that they were kept with, which ends their fingerprint."""
    (mover,) = site["about"]["prime_movers"]
    method = (
        f"{results[sites.PROGRESS]['totals_method'].rpartition(' ')[0]} {float(mover['rated_kw'] * mover['count'])}"
    )
    totals = {key: item | {"of": [method, *item["of"][1:]]} for key, item in results.items() if "of" in item}
    return results | totals | {sites.PROGRESS: results[sites.PROGRESS] | {"totals_method": method}}


def fill(stack: Stack, client: Client, count: int) -> None:
    shape = shapes.Shape("", 365, is_wide=True)
    table, site = shapes.table(shape), shapes.site(shape) | {"checks": [], "fuel": {"lhv": 600, "hhv": 660}}
    year = table.select(name for name in table.columns if not name.startswith(("Sensor", "day"))).write_csv().encode()
    client.call("PUT", "/v1/sites/site-0", site | {"id": "site-0", "about": _about(0)})
    client.upload("site-0", "year.csv", year)
    client.call("POST", "/v1/sites/site-0/log", _log())
    stack.drain()
    stored = stack.cloud.table.between(keys.partition("site-0"), "a", "z")
    results = {
        key: value for key, value in stored if key.startswith(("month#", "totals#", "yearbook#", sites.PROGRESS))
    }
    with patch("dgmon.service.store.sites.enqueue_recalculation"):
        for number in range(1, count):
            site_id = f"site-{number}"
            client.call("PUT", f"/v1/sites/{site_id}", site | {"id": site_id, "about": _about(number)})
            stack.cloud.table.write(keys.partition(site_id), _restamped(results, site | {"about": _about(number)}))


@click.command()
@click.option("--sites", "count", default=1200, show_default=True, help="The size of the fleet.")
@click.option("--only", default="", help="Only what has this text in its title.")
def main(count: int, only: str) -> None:
    with fleets.local_stack() as (stack, client):
        fill(stack, client, count)
        catalogue.save_snapshot(stack.cloud)
        gc.freeze()  # or each collection would go through all that moto holds
        stack.functions["api"].timeout_s = 10**6  # or moto's slowness would cut the pages short
        print("| request | rows | pages | calls | read units | longest page (s) | cents |\n|---|" + "--:|" * 6)
        for title, (path, query) in (request for request in REQUESTS.items() if only in request[0]):
            catalogue._cached.clear()
            with (
                patch("dgmon.service.api.routes.fleet._PAGE_MS", 10**9),
                patch("dgmon.service.api.routes.comparisons._PAGE_MS", 10**9),
                metered(stack) as usage,
            ):
                rows = list(client.listed(path, "figures" if path.endswith("peers") else "rows", **query))
            print(
                f"| {title} | {len(rows):,} | {usage.units['API request']} | {usage.calls.total():,} "
                f"| {usage.units['read unit']:,} | {usage.most_compute_s:.2f} | {usage.dollars * 100:.2f} |",
                flush=True,
            )
        if only in "the programme's report":
            stack.functions["reports"].timeout_s = 10**6
            with metered(stack) as usage:
                stack.cloud.send(ReportsTask(programme=PROGRAMME, as_of="2016-01-02"))
                stack.pollers["reports"].poll()
            print(
                f"\nThe programme's report: {usage.calls.total():,} calls, {usage.compute_s:.0f} s of processor time, "
                f"{usage.longest_s:.0f} s with the assumed waiting, {usage.dollars * 100:.2f} cents"
            )


if __name__ == "__main__":
    main()
