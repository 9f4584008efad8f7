"""`dgmon site`."""

from pathlib import Path

import click

from dgmon.cli.files import INPUT, read_site
from dgmon.cli.site_init import init
from dgmon.cli.site_put import get, put
from dgmon.core.errors import counted


@click.group(commands=[init, put, get])
def site() -> None:
    """Draft, check and register site files."""


@site.command()
@click.argument("path", type=INPUT, metavar="SITE.yaml")
def check(path: Path) -> None:
    """Validate a site file, and list the hourly channels that it gives."""
    plan = read_site(path)
    click.echo(f"{path}: valid. {plan.site.id} has {counted(len(plan.outputs), 'hourly channel')}:")
    width = max(map(len, plan.outputs))
    for name, output in plan.outputs.items():
        origin = f"from {', '.join(output.calculated_from)}" if output.calculated_from else output.hourly
        click.echo(f"  {name:{width}}  {output.unit:8} {origin}")


@site.command()
def schema() -> None:
    """Print the site file's JSON Schema, for editors."""
    from importlib import resources

    click.echo(resources.files("dgmon.hourly.site").joinpath("schema.json").read_bytes(), nl=False)
