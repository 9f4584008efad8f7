"""`dgmon anomalies`."""

import json
import textwrap
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import click

from dgmon.cli.files import CORRECTIONS_HELP, INPUT, corrections_by_site, read_local, site_groups
from dgmon.core.errors import counted, printable

if TYPE_CHECKING:
    from dgmon.analysis.anomalies.anomaly import Anomaly
    from dgmon.analysis.anomalies.history import History


class _SitesWithFiles(click.Command):
    """Takes any number of files after a site file, as a shell's pattern gives them."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        paired: list[str] = []
        site: list[str] = []
        for arg in args:
            if arg.startswith("-") or {"--site", "--corrections"} & {*paired[-2:]}:
                paired.append(arg)
                site = paired[-3:-1] if paired[-3:-2] == ["--site"] else site
            else:
                paired += [*site, arg]
        return super().parse_args(ctx, paired)


@click.command(cls=_SitesWithFiles)
@click.option(
    "--site",
    "pairs",
    type=(INPUT, str),
    multiple=True,
    required=True,
    metavar="SITE.yaml FILES",
    help="A site file, and its logger files, folder or pattern. Give it once for each site.",
)
@click.option(
    "--corrections",
    type=(INPUT, INPUT),
    multiple=True,
    metavar="SITE.yaml FILE",
    help=f"{CORRECTIONS_HELP} Give it for each site that has some.",
)
@click.option("--skip-rejected", is_flag=True, help="Go on without the files that cannot be read.")
@click.option("--json", "as_json", is_flag=True, help="Print the API's answer, for all the sites.")
def anomalies(
    pairs: Sequence[tuple[Path, str]], corrections: Sequence[tuple[Path, Path]], skip_rejected: bool, as_json: bool
) -> None:
    """Find the faults that pass every check: low output, a ratio that moves, a wrong clock.

    Each site is held against its own history, its sun or wind, and the like sites nearby among those given.
    """
    from dgmon.analysis.anomalies.finding import find_in_fleet
    from dgmon.analysis.local_data import LocalData
    from dgmon.core.timezones import Span

    groups, histories = site_groups(pairs), []
    paths = corrections_by_site(corrections, [plan for plan, _ in groups])
    for plan, files in groups:
        data = LocalData(read_local(plan, files, skip_rejected, paths.get(plan.site.id)))
        # Only the hourly history is kept, so that a fleet's records are never in memory together.
        histories.append(data.history(data.span or Span(0, 0)))
    found = find_in_fleet(histories)
    if as_json:
        click.echo(json.dumps({"anomalies": [anomaly.model_dump(mode="json") for anomaly in found]}, indent=2))
    else:
        click.echo("\n\n".join(part for history in histories for part in _paragraphs(history, found)))


def _paragraphs(history: "History", found: Sequence["Anomaly"]) -> Iterator[str]:
    site, own = history.site, [anomaly for anomaly in found if anomaly.site == history.site.id]
    count = f"{len(own) or 'no'} {'anomaly' if len(own) == 1 else 'anomalies'}"
    name = f"{site.id} (synthetic data)" if site.synthetic else site.id
    heading = f"{name}: {count} in {counted(history.days_held, 'day')} of data"
    yield click.style(heading, bold=True)
    for anomaly in own:
        lines = [line for text in (anomaly.message, anomaly.remedy) for line in textwrap.wrap(printable(text), 100)]
        yield "\n    ".join([f"  {printable(anomaly.title)} ({anomaly.kind})", *lines])
