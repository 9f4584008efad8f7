"""`dgmon statement`."""

import tempfile
from pathlib import Path
from typing import TYPE_CHECKING, Any
from urllib.parse import quote

import click

from dgmon.cli.files import OUTPUT, check_outputs, with_progress, write_all
from dgmon.core.errors import DgmonError, counted, printable

if TYPE_CHECKING:
    from dgmon.client import Client

_FAULTS_SHOWN = 30
_OF_THE_OUTPUT = ("total", "measured", "entered", "recovered", "estimated", "low", "high", "hours_missing")
_site_option = click.option("--site", "site_id", required=True, metavar="ID")
_timeout_option = click.option(
    "--timeout", "timeout_s", type=click.FloatRange(0), default=900, show_default=True, metavar="SECONDS"
)


@click.group()
def statement() -> None:
    """Close periods, and prove them."""


@statement.command()
@click.option("--site", "site_ids", multiple=True, metavar="ID", help="Give it once for each site.")
@click.option("--all", "every_site", is_flag=True, help="Every site in production.")
@click.option("--start", required=True, metavar="TIME", help="An ISO date or time, in each site's standard time.")
@click.option("--end", required=True, metavar="TIME", help="Exclusive: the year 2025 ends at 2026-01-01.")
@click.option("--reason", required=True, help="It heads the statement, and goes into the audit trail.")
@click.option(
    "--again", is_flag=True, help="Also where the period is closed already. By default, that statement is listed."
)
@click.option("--output", "-o", type=OUTPUT, help="The CSV to write. By default, it is printed.")
@_timeout_option
def close(
    site_ids: tuple[str, ...], every_site: bool, again: bool, output: Path | None, timeout_s: float, **period: str
) -> None:
    """Close a period at DGMON_URL, and give a CSV with a row for each site.

    A site that fails stops no other. Run it again to finish.
    """
    from dgmon.client import Client
    from dgmon.connection import RefusedError, waiting

    if bool(site_ids) == every_site:
        raise click.UsageError("Give --site or --all.")
    check_outputs([output], [])
    client, answers = Client.from_environment(), dict[str, Any]()
    if every_site:
        found = client.listed("/v1/sites", "sites", include_hidden=True)
        site_ids = tuple(site["id"] for site in found if site["stage"] == "production")
    for site_id in with_progress(list(dict.fromkeys(site_ids)), "closing", "site"):
        try:
            answers[site_id] = client.call("POST", _path(site_id), period | {"again": again})
        except RefusedError as error:
            if error.status in (401, 403):
                raise
            answers[site_id] = {"status": "refused", "note": str(error)}
    for site_id in with_progress([site for site in answers if "statement_id" in answers[site]], "waiting", "site"):
        for _ in waiting(timeout_s):
            answers[site_id] = client.call("GET", _path(site_id, answers[site_id]["statement_id"]))
            if answers[site_id]["status"] == "closed":
                break
        else:
            timeout_s = 0
    if output:
        write_all({output: _csv(answers).encode()})
    else:
        click.echo(_csv(answers), nl=False)
    if failed := [
        f"{printable(site)}: {_note(closing)}" for site, closing in answers.items() if closing["status"] != "closed"
    ]:
        raise DgmonError("\n".join([*failed, f"Not closed: {len(failed):,} of {counted(len(answers), 'site')}."]))


def _csv(answers: dict[str, Any]) -> str:
    from dgmon.core.spreadsheet import to_csv

    payments = list(dict.fromkeys(name for closing in answers.values() for name in closing.get("payments_usd", ())))
    first, last = ("status", "statement_id", "start", "end"), ("closed_at", "supersedes", "statement_sha256")
    header = ["site", *first, *(f"generator_kwh_{name}" for name in _OF_THE_OUTPUT)]
    rows = []
    for site_id, closing in answers.items():
        made: dict[str, Any] = next((row for row in closing.get("totals", ()) if row["channel"] == "generator_kwh"), {})
        paid = [*map(closing.get("payments_usd", {}).get, payments), closing.get("total_usd")]
        rows.append(
            [
                site_id,
                *map(closing.get, first),
                *map(made.get, _OF_THE_OUTPUT),
                *paid,
                *map(closing.get, last),
                _note(closing),
            ]
        )
    return to_csv([*header, *(f"payment_{name}_usd" for name in payments), "total_usd", *last, "note"], rows)


def _note(answer: dict[str, Any]) -> str:
    if answer["status"] != "closed":
        return str(answer.get("note", "the site has not settled yet. It will be closed when it has."))
    notes = [f"{name}: {payment['why']}" for name, payment in answer["payments"].items() if payment["why"]]
    notes += [
        f"its period overlaps that of statement {overlap['statement_id']}" for overlap in answer.get("overlaps", ())
    ]
    notes += ["its figures have moved since it was closed"] if answer["adjusted"] else []
    notes += ["synthetic data"] if answer["synthetic"] else []
    return "; ".join(notes)


@statement.command("list")
@_site_option
def list_(site_id: str) -> None:
    """List a site's statements, newest first."""
    from dgmon.analysis.reports.wording import dollars
    from dgmon.client import Client

    for closing in Client.from_environment().listed(_path(site_id), "statements"):
        state = f"superseded by {closing['superseded_by']}" if closing["superseded_by"] else closing["status"]
        parts = [
            closing["statement_id"],
            f"{closing['start'][:16]} to {closing['end'][:16]}",
            dollars(closing["total_usd"]),
        ]
        click.echo(
            "  ".join(
                [*parts, state + (", with adjustments" if closing["adjusted"] else ""), printable(closing["reason"])]
            )
        )


@statement.command()
@_site_option
@_timeout_option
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
    if hashes[JSON] != client.call("GET", path)["statement_sha256"]:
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
    from dgmon.analysis.reports.wording import dollars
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
    for name, amount_usd in stated.payments_usd.items():
        click.echo(f"  {name}: {dollars(amount_usd)}")
    if len(stated.payments_usd) > 1:
        click.echo(f"  in all: {dollars(stated.total_usd)}")
    click.echo(f"Verified: {counted(len(stated.uploads), 'raw file')} as stated, and every figure follows from them.")
    click.echo(f"SHA-256 of {JSON}: {sha256}")


def _path(site_id: str, *statement_id: str) -> str:
    from dgmon.connection import site_path

    return "/".join([site_path(site_id), "statements", *(quote(character, safe="") for character in statement_id)])
