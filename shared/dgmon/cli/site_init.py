"""`dgmon site init`."""

import json
from pathlib import Path
from typing import Any

import click

from dgmon.cli.files import INPUT, OUTPUT, check_outputs, with_progress, write_all
from dgmon.core.errors import DgmonError, quoted
from dgmon.core.limits import FILE_BYTES

_OPTIONS = {"timezone": "--timezone", "day_first": "--day-first or --month-first", "decimal": "--decimal"}


@click.command()
@click.option("--id", "site_id", metavar="ID", help="The site's id. By default it is made from the first file's name.")
@click.option("--timezone", metavar="ZONE", help="The site's IANA zone, such as America/New_York.")
@click.option("--day-first/--month-first", default=None, help="Settles 03/04/2016, where nothing in the files does.")
@click.option("--decimal", type=click.Choice([".", ","]), help="Settles 1,234, where nothing in the files does.")
@click.option(
    "--encoding", metavar="NAME", help="Such as shift_jis, for text that is neither Unicode nor Windows-1252."
)
@click.option("--time-format", metavar="PATTERN", help="A strftime pattern, for stamps that are not recognised.")
@click.option(
    "--set",
    "pairs",
    multiple=True,
    metavar="KEY=VALUE",
    help="Corrects a guess, and all that follows from it, such as sources.logger.points.meter.kind=counter.",
)
@click.option("--json", "as_json", is_flag=True, help="Write the draft with its questions and their keys.")
@click.option("--output", "-o", type=OUTPUT, help="A new file to write, instead of standard output.")
@click.argument("files", nargs=-1, required=True, type=INPUT, metavar="FILE...")
def init(
    files: tuple[Path, ...],
    site_id: str | None,
    timezone: str | None,
    pairs: tuple[str, ...],
    as_json: bool,
    output: Path | None,
    **given: Any,
) -> None:
    """Draft a site file from logger files.

    Each guess in the draft is marked GUESS. Check them all before the site leaves staging.
    """
    from dgmon.core.timezones import now_ms
    from dgmon.hourly.onboarding.drafting import draft_site
    from dgmon.hourly.onboarding.guess import Given

    check_outputs([output], files)
    if output and output.exists():
        raise DgmonError(f"{output}: the file exists, and a draft never replaces one")
    answers = {key: value for key, value in (("id", site_id), ("timezone", timezone)) if value is not None}
    contents = map(_named_content, with_progress(files, "reading"))
    draft = draft_site(contents, Given(**given, answers=answers | dict(map(_answer, pairs))), now_ms())
    content = (draft.model_dump_json(indent=2) + "\n" if as_json else draft.text).encode()
    if output:
        write_all({output: content})
    else:
        click.echo(content, nl=False)
    for warning in draft.warnings:
        click.echo(f"warning: {warning}", err=True)
    for one in draft.questions:
        if one.state == "open" or (one.key, one.state) == ("timezone", "guess"):
            option = _OPTIONS[one.key.rpartition(".")[2]]
            click.echo(f"to do: set {one.key}, or draft again with {option}: {one.why}.", err=True)
    count = draft.text.count("# GUESS:")
    click.echo(f"The draft has {count} guesses, each marked GUESS. Check them before it leaves staging.", err=True)


def _answer(pair: str) -> tuple[str, Any]:
    key, sign, text = pair.partition("=")
    if not sign:
        raise click.BadParameter(f"{quoted(pair)} is not KEY=VALUE", param_hint="--set")
    try:
        return key, json.loads(text) if text.startswith("[") or text in ("true", "false", "null") else text
    except ValueError:
        raise click.BadParameter(f"{quoted(text)} is no list, such as [0, 250]", param_hint="--set") from None


def _named_content(path: Path) -> tuple[str, bytes]:
    with path.open("rb") as file:
        return path.name, file.read(FILE_BYTES + 1)
