"""`dgmon token`."""

import json
from collections.abc import Callable
from typing import Any
from urllib.parse import quote

import click

from dgmon.core.errors import printable


@click.group()
def token() -> None:
    """Make, list and revoke the tokens of the stack at DGMON_URL. This needs the admin token."""


def _site_option(command: Callable[..., None]) -> Callable[..., None]:
    about = "The site. Without it, the tokens that read every site."
    return click.option("--site", "site_id", metavar="ID", help=about)(command)


@token.command()
@_site_option
@click.option("--role", type=click.Choice(["upload", "edit", "read"]), required=True)
@click.option("--label", help="Who or what will hold it. The audit trail shows this.")
def create(site_id: str | None, role: str, label: str | None) -> None:
    """Make a token, and print it. It is shown this once."""
    if site_id is None and role != "read":
        raise click.UsageError(f"An {role} token is for one site: give --site.")
    made = _call("POST", site_id, body={"role": role, "label": label})
    click.echo(made["token"])
    click.echo(f"{role} token {made['token_id']} for {site_id or 'every site'}. It is not shown again.", err=True)


@token.command("list")
@_site_option
@click.option("--json", "as_json", is_flag=True, help="Print what the API answers.")
def list_(site_id: str | None, as_json: bool) -> None:
    """List the tokens that are not revoked: id, role, time made and label."""
    answer = _call("GET", site_id)
    if as_json:
        click.echo(json.dumps(answer, indent=2))
        return
    for listed in answer["tokens"]:
        label = printable(listed["label"] or "")
        click.echo(f"{listed['token_id']}  {listed['role']:6}  {listed['created_at']}  {label}".rstrip())
    if not answer["tokens"]:
        click.echo(f"There are no tokens for {site_id or 'every site; --site lists those of one'}.", err=True)


@token.command()
@_site_option
@click.argument("token_id")
def revoke(site_id: str | None, token_id: str) -> None:
    """Revoke a token at once, by the id that `list` shows."""
    if token_id.startswith("dgmon_"):  # it must not get into an address, which is logged
        raise click.BadParameter("give the token's id, not the token", param_hint="TOKEN_ID")
    _call("DELETE", site_id, f"/{quote(token_id, safe='', errors='replace')}")
    click.echo(f"token {printable(token_id)} is revoked")


def _call(method: str, site_id: str | None, ending: str = "", body: object = None) -> Any:
    from dgmon.client import Client
    from dgmon.connection import site_path

    holder = "/v1" if site_id is None else site_path(site_id)
    return Client.from_environment().call(method, f"{holder}/tokens{ending}", body)
