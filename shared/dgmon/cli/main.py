"""Wires the commands together, and turns users' faults into messages."""

import os
import sys
import warnings
from importlib import import_module

import click

from dgmon.core.errors import DgmonError, printable

_MODULES = {
    "process": "process",
    "totals": "totals",
    "performance": "performance",
    "savings": "savings",
    "expected": "expected",
    "report": "report",
    "notes": "notes",
    "statement": "statement",
    "load": "load",
    "simulate": "simulate",
    "commission": "commission",
    "anomalies": "anomalies",
    "site": "site",
    "upload": "upload",
    "token": "token",
    "person": "token",
    "serve": "serve",
    "demo": "serve",
    "export": "archive",
    "import": "archive",
    "rebuild": "operate",
    "replay": "operate",
    "doctor": "doctor",
}
_EXTRAS = {
    **dict.fromkeys(("jinja2", "weasyprint"), "report"),
    **dict.fromkeys(("arro3", "matplotlib", "numpy", "scipy"), "research"),
    **dict.fromkeys(("aws_lambda_powertools", "boto3", "botocore", "jwt", "moto", "werkzeug"), "local"),
}


class _Commands(click.Group):
    """Imports only the command that runs."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_MODULES)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _MODULES:
            return None
        members = vars(import_module(f"dgmon.cli.{_MODULES[cmd_name]}")).values()
        return next(member for member in members if isinstance(member, click.Command) and member.name == cmd_name)


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110})
@click.version_option(package_name="dgmon")
@click.pass_context
def dgmon(ctx: click.Context) -> None:
    """Turns logger files from on-site generators into quality-flagged hourly data."""
    # `Client` gives a stack's warnings as Python's, whose file and line mean nothing to a user.
    ctx.with_resource(warnings.catch_warnings())
    warnings.filterwarnings("always", category=UserWarning, module=r"dgmon\.")
    warnings.showwarning = lambda message, *_, **__: click.echo(f"warning: {printable(str(message))}", err=True)


def main() -> None:
    try:
        dgmon(prog_name="dgmon")
    except DgmonError as error:
        sys.exit(str(error))
    except ModuleNotFoundError as error:
        if not (extra := _EXTRAS.get((error.name or "").partition(".")[0])):
            raise
        sys.exit(f'This command needs {error.name}. Install dgmon with its extra: pip install ".[{extra}]" in a clone.')
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        sys.exit(1)
