"""`python -m benchmarks.stack`: calls, cost and scale on the local stack, and the API's import time."""

import gzip
import json
import subprocess
import sys
import tempfile
import time
import timeit
from collections.abc import Callable
from functools import partial
from pathlib import Path
from statistics import median
from typing import Any
from unittest.mock import patch

import click
import polars as pl

from benchmarks import shapes, speed
from benchmarks.meter import Usage, metered
from dgmon.client import Client
from dgmon.emulator.stack import Stack
from dgmon.service.aws.messages import ReportsTask
from dgmon.service.aws.telemetry import logger

_HEAD = """| what | calls | read (kB) | written (kB) | read units | write units | compute (s) | longest (s) | cents |
|---|--:|--:|--:|--:|--:|--:|--:|--:|"""
_CONTACTS = {"contacts": [{"name": "Owner", "email": "owner@example.org", "receives": ["reports"]}]}


def measure(stack: Stack, title: str, work: Callable[[], Any]) -> Usage:
    with metered(stack) as usage:
        work()
        stack.drain()
    print(
        f"| {title} | {usage.calls.total():,} | {usage.bytes_read / 1e3:,.0f} | {usage.bytes_written / 1e3:,.0f} "
        f"| {usage.units['read unit']:,} | {usage.units['write unit']:,} | {usage.compute_s:.2f} "
        f"| {usage.longest_s:.1f} | {usage.dollars * 100:.4f} |",
        flush=True,
    )
    return usage


def one_site(stack: Stack, client: Client) -> None:
    shape = shapes.SHAPES["decade"]
    days, site = shapes.table(shape).partition_by("day", include_key=False), shapes.site(shape) | _CONTACTS

    def file(first: int, end: int | None) -> bytes:
        return gzip.compress(pl.concat(days[first:end]).write_csv().encode(), 1)

    def daily(site_id: str, day: int) -> None:
        upload_id = client.upload(site_id, "day.csv", days[day].write_csv().encode())
        stack.drain()
        assert client.receipts(site_id, [upload_id], 0)[0].status == "processed"

    for site_id in ("young", "old"):
        client.call("PUT", f"/v1/sites/{site_id}", site | {"id": site_id})
    client.upload("young", "week.csv.gz", file(-13, -6))
    stack.drain()
    decade = file(0, -6)
    measure(stack, "a backfill: ten years of minutes in one gzip file", lambda: client.upload("old", "all.gz", decade))
    for site_id, history in (("young", "a week"), ("old", "ten years")):
        daily(site_id, -6)
        measure(stack, f"a daily upload of minutes, with {history} of history", partial(daily, site_id, -5))
    measure(
        stack, "a year of hours, read", lambda: list(client.listed("/v1/sites/old/hourly", "rows", start="2024-01-01"))
    )
    stack.cloud.send(ReportsTask(site="young", as_of="2025-01-02"))  # loads WeasyPrint
    stack.drain()
    measure(
        stack,
        "a report, mailed",
        lambda: stack.cloud.send(ReportsTask(site="old", as_of="2024-12-02")),
    )
    with tempfile.TemporaryDirectory() as scratch:
        (packed := Path(scratch) / "all.gz").write_bytes(decade)
        (settings := Path(scratch) / "site.yaml").write_text(json.dumps(site))
        command = ["-m", "dgmon", "process", "--site", str(settings), str(packed), "-o", f"{scratch}/out.csv"]
        # Through a small parent, since a child starts with its parent's peak memory.
        ask = f"from benchmarks.speed import run; print(round(run({[sys.executable, *command]!r}).peak_mb))"
        peak_mb = int(subprocess.check_output([sys.executable, "-c", ask]))
    print(f"\nReading and calculating that file in one process takes {peak_mb:,} MB at its peak.")


def fleet(stack: Stack, client: Client, count: int) -> None:
    shape = shapes.Shape("", 365, is_wide=True)
    table = shapes.table(shape)
    year = table.select(name for name in table.columns if not name.startswith(("Sensor", "day"))).write_csv().encode()
    site = shapes.site(shape) | {"checks": []} | _CONTACTS
    for number in range(count):
        mover = {"technology": ("microturbine", "gas-turbine")[number % 2], "rated_kw": 65 + number, "count": 4}
        about = {"state": "NY", "city": f"Town {number % 90}", "fuels": ["biogas"], "prime_movers": [mover]}
        client.call("PUT", f"/v1/sites/site-{number}", site | {"id": f"site-{number}", "about": about})
        if number < 100:
            client.upload(f"site-{number}", "year.csv", year)
        stack.drain()
    search = partial(client.call, "GET", "/v1/sites", q="town", technology="microturbine", min_kw=400)
    measure(stack, f"a search of {count:,} sites, just after a change", search)
    measure(stack, "the same search again", search)
    group = partial(client.call, "GET", "/v1/load", sites=",".join(f"site-{n}" for n in range(min(count, 100))))
    group()  # loads scipy
    group_s = median(timeit.repeat(group, number=1, repeat=5))
    freshness = partial(client.call, "POST", "/v1/jobs/freshness", {"as_of": "2016-01-01"})
    measure(stack, f"an hour's alarms for {count:,} sites", freshness)
    with patch("dgmon.service.jobs.reports.to_pdf", lambda report: b"%PDF"):
        reports = partial(client.call, "POST", "/v1/jobs/reports", {"as_of": "2016-01-02"})
        measure(stack, f"a month's reports for {count:,} sites, without their rendering", reports)
    assert len(list((stack.folder.path / "mail").iterdir())) == count
    print(f"\nLoad research on a year of {min(count, 100)} sites takes {group_s:.1f} s in all, moto included.")


def imports(runs: int = 21) -> None:
    alone = (
        "import boto3, aws_lambda_powertools.metrics, aws_lambda_powertools.utilities.data_classes;"
        "from aws_lambda_powertools import Logger; from pydantic import BaseModel, Field"
    )
    own = "import sys; sys.path.insert(0, 'functions/api'); import app"
    programs = {"`api`": own, "its libraries": alone, "those, with no garbage collection": f"gc.disable(); {alone}"}

    def seconds(code: str) -> float:
        timed = f"import gc, time; start = time.perf_counter(); {code}; print(time.perf_counter() - start)"
        return float(subprocess.check_output([sys.executable, "-c", timed], env=speed.ENVIRONMENT))

    rounds = [{name: seconds(code) for name, code in programs.items()} for _ in range(runs + 1)][1:]
    print("| importing | time (s) | `api` against it |\n|---|--:|--:|")
    for name in programs:
        ratio = median(timings["`api`"] / timings[name] for timings in rounds)
        print(f"| {name} | {median(timings[name] for timings in rounds):.2f} | {ratio:.2f} |")


@click.command()
@click.option(
    "--part", "parts", type=click.Choice(["imports", "site", "fleet"]), multiple=True, help="By default, all."
)
@click.option("--sites", default=1200, show_default=True, help="The size of the fleet.")
def main(parts: tuple[str, ...], sites: int) -> None:
    logger.setLevel("ERROR")
    for part in parts or ("imports", "site", "fleet"):
        if part == "imports":
            imports()
            continue
        started_s = time.perf_counter()
        with tempfile.TemporaryDirectory() as scratch, Stack(Path(scratch)) as stack:
            print(f"\n{_HEAD}")
            client = Client(stack.url, stack.token)
            one_site(stack, client) if part == "site" else fleet(stack, client, sites)
            assert not any(client.call("GET", "/v1/dead-letters")["queues"].values())
        click.echo(f"{part}: {time.perf_counter() - started_s:.0f} s", err=True)


if __name__ == "__main__":
    main()
