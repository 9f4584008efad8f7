"""`dgmon site`."""

from pathlib import Path

import click

from dgmon.cli.files import INPUT, read_site
from dgmon.cli.site_init import init
from dgmon.core.errors import counted, printable


@click.group(commands=[init])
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
@click.option("--reason", help="For the audit trail.")
@click.option(
    "--staging-data",
    type=click.Choice(["keep", "discard"]),
    help="To promote a staging site: what becomes of the files sent so far.",
)
@click.option("--hide", is_flag=True, help="Confirm that an old version is to take the site back to staging.")
@click.argument("path", type=INPUT, metavar="SITE.yaml")
def put(path: Path, reason: str | None, staging_data: str | None, hide: bool) -> None:
    """Register a site with the stack at DGMON_URL, or change its settings."""
    from dgmon.client import Client
    from dgmon.connection import site_path
    from dgmon.hourly.site.loading import site_bytes

    plan, query = read_site(path), {"reason": reason, "staging_data": staging_data, "hide": "true" if hide else None}
    stored = Client.from_environment().call("PUT", site_path(plan.site.id), site_bytes(path), **query)
    for warning in stored["warnings"]:
        if warning not in plan.warnings:
            click.echo(f"{path}: warning: {printable(warning)}", err=True)
    note = ". Its history is being recalculated" if stored["recalculating"] and stored["first_hour"] else ""
    click.echo(f"{stored['id']}: settings version {stored['settings_version']}, in {stored['stage']}{note}")


@site.command()
def schema() -> None:
    """Print the site file's JSON Schema, for editors."""
    from importlib import resources

    click.echo(resources.files("dgmon.hourly.site").joinpath("schema.json").read_bytes(), nl=False)
