"""`dgmon rebuild` and `dgmon replay`."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, NoReturn
from urllib.parse import urlencode

import click

from dgmon.core.errors import DgmonError, counted
from dgmon.core.slicing import slices

if TYPE_CHECKING:
    from dgmon.client import Client

_PATIENCE_S = 3_600
_SITES_AT_ONCE = 100
ACCEPT_LOSS = click.option("--accept-loss", is_flag=True, help="Go on without the events that a journal has lost.")


@click.command()
@click.option("--site", "site_ids", multiple=True, metavar="ID", help="By default, all sites.")
@ACCEPT_LOSS
def rebuild(site_ids: tuple[str, ...], accept_loss: bool) -> None:
    """Restore DynamoDB and the hourly Parquet of the stack at DGMON_URL from S3 alone."""
    from dgmon.client import Client

    click.echo(f"{counted(rebuild_and_wait(Client.from_environment(), site_ids, accept_loss), 'site')} rebuilt")


@click.command()
@click.option("--count", "only_count", is_flag=True, help="Only count them.")
def replay(only_count: bool) -> None:
    """Put the dead letters of the stack at DGMON_URL back on their queues."""
    from dgmon.client import Client

    client = Client.from_environment()
    counts = Counter(client.call("GET", "/v1/dead-letters")["queues"])
    if not only_count:
        # No more than were there at the start: one that fails again comes straight back.
        wanted, counts = counts.total(), Counter()
        while counts.total() < wanted and (moved := +Counter(client.call("POST", "/v1/dead-letters/replay")["queues"])):
            counts += moved
    lines = [
        f"{name}: {counted(count, 'message')}{'' if only_count else ' replayed'}" for name, count in (+counts).items()
    ]
    click.echo("\n".join(lines) or "There are no dead letters.")


def rebuild_and_wait(client: "Client", site_ids: Sequence[str], accept_loss: bool = False) -> int:
    """The number of sites. With none given, all are rebuilt."""
    started = [
        client.call("POST", "/v1/rebuilds", {"sites": some, "accept_loss": accept_loss})
        for some in slices(site_ids, _SITES_AT_ONCE) or [[]]
    ]
    for site in started:
        for some in slices(site["waiting"], _SITES_AT_ONCE):
            _wait(client, site["rebuild_id"], some)
    for job in ("anomalies", "freshness"):  # what they had found was in the table too
        client.call("POST", f"/v1/jobs/{job}", {})
    if lost := {site_id: numbers for site in started for site_id, numbers in site["lost_events"].items()}:
        refuse_loss(lost, "Any other site was rebuilt")
    return sum(len(site["waiting"]) for site in started)


def refuse_loss(lost: Mapping[str, Sequence[int]], outcome: str) -> NoReturn:
    from dgmon.core.exports import loss_text

    remedy = "Restore what is lost from a backup, or go on without it by --accept-loss."
    raise DgmonError("\n".join([*(f"{loss_text(*loss)}." for loss in lost.items()), f"{outcome}. {remedy}"]))


def _wait(client: "Client", rebuild_id: str, left: list[str]) -> None:
    from dgmon.connection import waiting

    for _ in waiting(_PATIENCE_S):
        if not (left := client.call("GET", f"/v1/rebuilds/{rebuild_id}?{urlencode({'sites': left}, True)}")["waiting"]):
            return
    raise DgmonError(f"{left[0]} is not done after an hour. The stack goes on; look at `dgmon replay --count`.")
