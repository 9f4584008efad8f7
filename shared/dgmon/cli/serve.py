"""`dgmon serve` and `dgmon demo`."""

import os
import re
import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from dgmon.core.errors import DgmonError, counted
from dgmon.core.startup import no_garbage_collection

if TYPE_CHECKING:
    from dgmon.emulator.stack import Stack

_SIGN_IN = {"OidcIssuer": "ISSUER", "OidcClientId": "CLIENT_ID", "OidcClientSecret": "CLIENT_SECRET"}


def _options(folder: str) -> Callable[[Any], Any]:
    port = click.option("--port", type=click.IntRange(0, 65535), default=8000, show_default=True, help="0 picks one.")
    kind = click.Path(file_okay=False, path_type=Path)
    data = click.option("--data", type=kind, default=folder, show_default=True, help="Where the state is kept.")
    return lambda command: port(data(command))


@click.command()
@_options(".dgmon")
def serve(port: int, data: Path) -> None:
    """Run the whole stack on 127.0.0.1, with no AWS account.

    The admin token is DGMON_TOKEN, or else made and printed. Each mail is written to DATA/mail. Airport temperatures
    are fetched only if DGMON_WEATHER_URL is set. People can sign in if DGMON_OIDC_ISSUER and DGMON_OIDC_CLIENT_ID are,
    with DGMON_OIDC_CLIENT_SECRET where the provider needs one.
    """
    with _running(port, data) as stack:
        stack.ready.set()
        click.echo(_how_to_reach(stack))


@click.command()
@_options(".dgmon-demo")
def demo(port: int, data: Path) -> None:
    """Run the stack with example sites, whose files are synthetic."""
    from dgmon.cli import tour
    from dgmon.client import Client

    with _running(port, data) as stack:
        client = Client(stack.url, stack.token)
        tour.prepare(client, stack.wait_until_idle, lambda line: click.echo(line, err=True))
        stack.ready.set()
        click.echo(f"{_how_to_reach(stack)}\n{tour.suggestions(stack.url, data)}")
        tour.complete(client, stack.wait_until_idle)


@contextmanager
def _running(port: int, data: Path) -> Iterator["Stack"]:
    """Goes on serving after the block, until it is interrupted."""
    from dgmon.emulator.stack import Stack, log_failure
    from dgmon.service.aws.telemetry import logger

    if (token := os.environ.get("DGMON_TOKEN", "").strip()) and not re.fullmatch(r"[!-~]+", token):
        raise DgmonError("DGMON_TOKEN: a token has no spaces, and only ASCII characters")
    log_path = data / "log.jsonl"

    def tell(function_name: str, error: Exception) -> None:
        log_failure(function_name, error)
        click.echo(f"The function {function_name} failed. See {log_path}.", err=True)

    sign_in = {parameter: os.environ.get(f"DGMON_OIDC_{name}", "").strip() for parameter, name in _SIGN_IN.items()}
    if bool(sign_in["OidcIssuer"]) != bool(sign_in["OidcClientId"]):
        raise DgmonError("Set both DGMON_OIDC_ISSUER and DGMON_OIDC_CLIENT_ID, or neither.")
    weather_url = os.environ.get("DGMON_WEATHER_URL", "")
    signal.signal(signal.SIGTERM, signal.default_int_handler)

    def restored() -> Stack:
        with no_garbage_collection():  # all that the folder holds is kept, so each search of it would be in vain
            return Stack(data, port, token, weather_url, sign_in=sign_in)

    with suppress(KeyboardInterrupt), restored() as stack:
        handler: Any = logger.registered_handler
        handler.setStream(log_path.open("a", encoding="utf-8"))
        stack.on_failure = tell
        stack.run_in_background()
        _bring_to_this_release(stack)
        yield stack
        threading.Event().wait()


def _bring_to_this_release(stack: "Stack") -> None:
    from dgmon.service.store import catalogue, sites

    found = (sites.find(stack.cloud, listing.id) for listing in catalogue.listings(stack.cloud))
    if outdated := [site.id for site in found if site and site.is_outdated]:
        click.echo(f"Calculating {counted(len(outdated), 'site')} again, by this release's method", err=True)
        for site_id in outdated:
            sites.enqueue_recalculation(stack.cloud, site_id)
        stack.wait_until_idle()


def _how_to_reach(stack: "Stack") -> str:
    lines = [f"dgmon is running. The console is at {stack.url}/ (Ctrl-C stops it.)", "", "In another terminal:"]
    lines.append(f"  export DGMON_URL={stack.url}")
    is_given = os.environ.get("DGMON_TOKEN", "").strip()
    lines.append("  # The admin token is your DGMON_TOKEN." if is_given else f"  export DGMON_TOKEN={stack.token}")
    return "\n".join(lines)
