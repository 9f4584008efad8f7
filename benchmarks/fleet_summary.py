"""`python -m benchmarks.fleet_summary`: a year of the whole fleet by month, on the local stack.

One site's year is calculated. The others have their own site files, and copies of its stored sums, which are all
that the route reads. Pages are not cut short by time here, since moto's slowness would cut them.
"""

import tempfile
from datetime import date
from pathlib import Path
from unittest.mock import patch

import click

from benchmarks import shapes
from benchmarks.meter import metered
from dgmon.client import Client
from dgmon.emulator.stack import Stack
from dgmon.service.aws.telemetry import logger
from dgmon.service.store import sites, sums


def fill(stack: Stack, client: Client, count: int) -> None:
    shape = shapes.Shape("", 365, is_wide=True)
    table, site = shapes.table(shape), shapes.site(shape) | {"checks": []}
    year = table.select(name for name in table.columns if not name.startswith(("Sensor", "day"))).write_csv().encode()
    client.call("PUT", "/v1/sites/site-0", site | {"id": "site-0"})
    client.upload("site-0", "year.csv", year)
    stack.drain()
    months, first = sums.months(stack.cloud, "site-0", date(2000, 1, 1), date.max), sites.find(stack.cloud, "site-0")
    assert first
    with patch("dgmon.service.store.sites.enqueue_recalculation"):
        for site_id in (f"site-{number}" for number in range(1, count)):
            client.call("PUT", f"/v1/sites/{site_id}", site | {"id": site_id})
            sums.save(stack.cloud, site_id, months)
            sites.save_progress(stack.cloud, site_id, first.progress)


@click.command()
@click.option("--sites", "count", default=1200, show_default=True, help="The size of the fleet.")
def main(count: int) -> None:
    logger.setLevel("ERROR")
    with tempfile.TemporaryDirectory() as scratch, Stack(Path(scratch)) as stack:
        fill(stack, client := Client(stack.url, stack.token), count)
        print("| channels | rows | pages | calls | compute (s) | longest page (s) | cents |\n|" + "--:|" * 7)
        for channels in (["generator_kwh"], None):
            with patch("dgmon.service.api.routes.fleet._PAGE_MS", 10**9), metered(stack) as usage:
                frame = client.summary(by="month", channels=channels)
            assert frame["site"].n_unique() == count
            print(
                f"| {frame.width // 2 - 1} | {frame.height:,} | {usage.units['API request']} | {usage.calls.total():,} "
                f"| {usage.compute_s:.1f} | {usage.longest_s:.1f} | {usage.dollars * 100:.2f} |"
            )


if __name__ == "__main__":
    main()
