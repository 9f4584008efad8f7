"""`dgmon site init`."""

from pathlib import Path
from typing import Any

import click

from dgmon.cli.files import INPUT, OUTPUT, check_outputs, with_progress, write_all
from dgmon.core.errors import DgmonError
from dgmon.core.limits import FILE_BYTES


@click.command()
@click.option("--id", "site_id", metavar="ID", help="The site's id. By default it is made from the first file's name.")
@click.option("--timezone", metavar="ZONE", help="The site's IANA zone, such as America/New_York.")
@click.option("--day-first/--month-first", default=None, help="Settles 03/04/2016, where nothing in the files does.")
@click.option("--decimal", type=click.Choice([".", ","]), help="Settles 1,234, where nothing in the files does.")
@click.option(
    "--encoding", metavar="NAME", help="Such as shift_jis, for text that is neither Unicode nor Windows-1252."
)
@click.option("--time-format", metavar="PATTERN", help="A strftime pattern, for stamps that are not recognised.")
@click.option("--output", "-o", type=OUTPUT, help="A new file to write, instead of standard output.")
@click.argument("files", nargs=-1, required=True, type=INPUT, metavar="FILE...")
def init(files: tuple[Path, ...], output: Path | None, **given: Any) -> None:
    """Draft a site file from logger files.

    Each guess in the draft is marked GUESS. Check them all before the site leaves staging.
    """
    from dgmon.core.timezones import now_ms
    from dgmon.hourly.onboarding.drafting import draft_site
    from dgmon.hourly.onboarding.guess import Given

    check_outputs([output], files)
    if output and output.exists():
        raise DgmonError(f"{output}: the file exists, and a draft never replaces one")
    draft = draft_site(map(_named_content, with_progress(files, "reading")), Given(**given), now_ms())
    if output:
        write_all({output: draft.text.encode()})
    else:
        click.echo(draft.text.encode(), nl=False)
    for line in [*(f"warning: {text}" for text in draft.warnings), *(f"to do: {text}" for text in draft.to_do)]:
        click.echo(line, err=True)
    count = sum(guess.value is not None for guess in draft.guesses)
    click.echo(f"The draft has {count} guesses, each marked GUESS. Check them before it leaves staging.", err=True)


def _named_content(path: Path) -> tuple[str, bytes]:
    with path.open("rb") as file:
        return path.name, file.read(FILE_BYTES + 1)
