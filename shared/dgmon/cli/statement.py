"""`dgmon statement`."""

import tempfile
from pathlib import Path
from typing import TYPE_CHECKING, Any
from urllib.parse import quote

import click

from dgmon.cli.files import OUTPUT, check_outputs, with_progress
from dgmon.cli.payment_run import (
    Filters,
    author_option,
    check_choice,
    close,
    search_options,
    timeout_option,
    write_rows,
)
from dgmon.core.errors import DgmonError, counted, printable
from dgmon.core.unit_systems import UnitSystem

if TYPE_CHECKING:
    from dgmon.client import Client

_FAULTS_SHOWN = 30
_site_option = click.option("--site", "site_id", required=True, metavar="ID")


@click.group()
def statement() -> None:
    """Close periods, and prove them."""


statement.add_command(close)


@statement.command("list")
@click.option("--site", "site_ids", multiple=True, metavar="ID", help="Give it once for each site.")
@search_options
@click.option("--start", metavar="TIME", help="Only the periods that lie from here…")
@click.option("--end", metavar="TIME", help="…up to here.")
@click.option("--output", "-o", type=OUTPUT, help="The CSV to write.")
def list_(site_ids: tuple[str, ...], every_site: bool, filters: Filters, output: Path | None, **period: str) -> None:
    """List one site's statements, newest first. For more sites or a period, give a CSV whose amounts due add up."""
    from dgmon.analysis.statements.rows import PaymentRow
    from dgmon.client import Client

    check_choice(site_ids, every_site, filters)
    check_outputs([output], [])
    client = Client.from_environment()
    if len(site_ids) != 1 or output or any(period.values()):
        found = client.listed("/v1/statements", "statements", sites=site_ids, **filters | period)
        write_rows(list(map(PaymentRow.model_validate, found)), output)
        return
    money = _units(client, *site_ids).money
    for closing in client.listed(_path(*site_ids), "statements"):
        days = f"{closing['start'][:16]} to {closing['end'][:16]}"
        amounts = f"{money(closing['due_usd'])} due, worth {money(closing['total_usd'])}"
        click.echo("  ".join([closing["statement_id"], days, amounts, _state(closing), printable(closing["reason"])]))


def _units(client: "Client", site_id: str) -> UnitSystem:
    from dgmon.connection import site_path

    return UnitSystem(currency=client.call("GET", site_path(site_id)).get("currency", "USD"))


def _state(closing: dict[str, Any]) -> str:
    states = {
        f"voided as {'paid' if (closing['voided'] or {}).get('paid') else 'unpaid'}": closing["voided"],
        f"superseded by {closing['superseded_by']}": closing["superseded_by"],
        f"absorbed by {closing['absorbed_by']}": closing["absorbed_by"],
        "a trial": closing["standing"] == "trial",
        "for information": closing["standing"] == "information",
    }
    state = next((text for text, applies in states.items() if applies), closing["status"])
    return f"{state}, with adjustments" if closing["adjusted"] else str(state)


@statement.command()
@_site_option
@click.option("--paid-usd", type=float, help="Correct the balance: all that has really been paid so far.")
@click.option("--reason", help="Why the balance is corrected.")
@author_option
def account(site_id: str, paid_usd: float | None, **why: str | None) -> None:
    """Show what a site's closed periods are worth now, what has been due, and what the next closing will carry."""
    from dgmon.client import Client
    from dgmon.connection import site_path

    if (paid_usd is None) != (why["reason"] is None):
        raise click.UsageError("Give --paid-usd and --reason together.")
    client, path = Client.from_environment(), f"{site_path(site_id)}/account"
    found = (
        client.call("GET", path)
        if paid_usd is None
        else client.call("POST", f"{path}/balance", why | {"paid_usd": paid_usd})
    )
    money = _units(client, site_id).money
    for period in found["periods"]:
        days = f"{period['start'][:16]} to {period['end'][:16]}"
        click.echo(f"{period['statement_id']}  {days}  worth {money(period['worth_usd'])}")
    click.echo(f"Worth now: {money(found['worth_usd'])}. Due so far: {money(found['paid_usd'])}.")
    click.echo(f"The next closing will carry: {money(found['outstanding_usd'])}")
    for line in found["lines"]:
        click.echo(printable(f"  {line['text']}: {money(line['amount_usd'])}. {line['why'] or ''}".rstrip()))
    if found["recalculating"]:
        click.echo("warning: a change is still being worked in, so these amounts may move", err=True)


@statement.command()
@_site_option
@click.option(
    "--paid/--unpaid", default=None, help="Whether its amount due was paid. If so, the next closing takes it back."
)
@click.option("--reason", required=True, help="It goes into the audit trail.")
@author_option
@click.argument("statement_id")
def void(site_id: str, statement_id: str, **body: str | bool | None) -> None:
    """Take a mistaken statement out of a site's account. It is kept."""
    from dgmon.client import Client

    if body["paid"] is None:
        raise click.UsageError("Give --paid or --unpaid.")
    Client.from_environment().call("POST", f"{_path(site_id, statement_id)}/void", body)
    click.echo(f"Statement {statement_id} is void. `dgmon statement account --site {site_id}` shows what follows.")


@statement.command()
@_site_option
@timeout_option
@click.argument("statement_id")
@click.argument("folder", type=click.Path(file_okay=False, path_type=Path), metavar="DIR")
def fetch(site_id: str, statement_id: str, folder: Path, timeout_s: float) -> None:
    """Save a statement into a new folder, with its raw files as they were sent. A read token is enough."""
    from dgmon.analysis.statements.statement import JSON, PDF, SUMS, parse_statement, path_of, sha256_of, sums_text
    from dgmon.client import Client
    from dgmon.connection import site_path

    if folder.exists() and any(folder.iterdir()):
        raise DgmonError(f"{folder}: it is not empty. Choose a new folder.")
    client, path = Client.from_environment(), _path(site_id, statement_id)
    documents = {name: _document(client, path, name.rpartition(".")[2], timeout_s) for name in (JSON, PDF)}
    hashes = {name: sha256_of(content) for name, content in documents.items()}
    if (now := client.call("GET", path))["voided"] or now["superseded_by"] or now["absorbed_by"]:
        silent = "its record does" if now["voided"] else "its record and its PDF do"
        click.echo(f"warning: this statement is {_state(now)}, which {silent} not say", err=True)
    if hashes[JSON] != now["statement_sha256"]:
        raise DgmonError(f"statement {statement_id} is not the one that the audit trail names. Nothing was saved.")
    uploads = parse_statement(documents[JSON], JSON).uploads
    try:
        folder.resolve().parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=folder.resolve().parent, prefix=f".{folder.name}-") as scratch:
            (draft := Path(scratch) / "statement").mkdir()
            for upload in with_progress(uploads, "fetching"):
                link = client.call("GET", f"{site_path(site_id)}/uploads/{upload.upload_id}/file", redirect=False)
                if sha256_of(content := client.fetch(link["url"])) != upload.sha256:
                    raise DgmonError(f"upload {upload.upload_id} is not the file that was closed. Nothing was saved.")
                (file := draft / path_of(upload)).parent.mkdir(parents=True)
                file.write_bytes(content)
                hashes[path_of(upload)] = upload.sha256
            for name, content in (documents | {SUMS: sums_text(hashes).encode()}).items():
                (draft / name).write_bytes(content)
            if folder.exists():
                folder.rmdir()
            draft.replace(folder.resolve())
    except OSError as error:
        raise DgmonError(f"{folder}: cannot be written: {error.strerror}") from None
    click.echo(f"{folder}: the statement, its PDF and {counted(len(uploads), 'raw file')}")


def _document(client: "Client", path: str, form: str, timeout_s: float) -> bytes:
    from dgmon.connection import RefusedError, waiting

    for _ in waiting(timeout_s):
        try:
            return client.fetch(client.call("GET", f"{path}/document", format=form, redirect=False)["url"])
        except RefusedError as error:
            if (refusal := error).status != 409:
                raise
    raise refusal


@statement.command()
@click.option("--sha256", "expected", metavar="HASH", help="The one on the PDF that came with the invoice.")
@click.argument("folder", type=click.Path(exists=True, file_okay=False, path_type=Path), metavar="DIR")
def verify(folder: Path, expected: str | None) -> None:
    """Check a fetched statement, with no stack: every hash, and every figure from the raw files."""
    from dgmon.analysis.statements.statement import JSON, sha256_of
    from dgmon.analysis.statements.verification import verify_statement

    stated, faults = verify_statement(folder, lambda uploads: with_progress(uploads, "reading"))
    sha256 = sha256_of((folder / JSON).read_bytes())
    if expected and expected.strip().lower() != sha256:
        faults.insert(0, f"{JSON}: its SHA-256 is {sha256}, and not the one given")
    if faults:
        more = [f"and {len(faults) - _FAULTS_SHOWN:,} more"] if len(faults) > _FAULTS_SHOWN else []
        raise DgmonError("\n".join([*faults[:_FAULTS_SHOWN], *more, f"{folder}: NOT verified"]))
    click.echo(printable(f"Statement {stated.statement_id} of {stated.site_name}, {stated.start} up to {stated.end}"))
    money = UnitSystem(currency=stated.currency).money
    if stated.standing and stated.payments_usd:
        why = f" ({printable(stated.why_no_due)})" if stated.why_no_due else ""
        click.echo(f"Amount due: {money(stated.due_usd)}{why}")
    for name, amount_usd in stated.payments_usd.items():
        click.echo(f"  {name}: {money(amount_usd)}")
    if len(stated.payments_usd) > 1:
        click.echo(f"  in all: {money(stated.total_usd)}")
    for line in stated.lines[1:]:
        click.echo(printable(f"  {line.text}: {money(line.amount_usd)}"))
    click.echo(f"Verified: {counted(len(stated.uploads), 'raw file')} as stated, and every figure follows from them.")
    click.echo(f"SHA-256 of {JSON}: {sha256}")


def _path(site_id: str, *statement_id: str) -> str:
    from dgmon.connection import site_path

    return "/".join([site_path(site_id), "statements", *(quote(character, safe="") for character in statement_id)])
