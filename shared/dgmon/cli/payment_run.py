"""`dgmon statement close`: one period at many sites, as one CSV for a finance office."""

import secrets
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

import click

from dgmon.cli.files import OUTPUT, check_outputs, with_progress, write_all
from dgmon.core.errors import DgmonError, counted, nearest, printable, quoted
from dgmon.core.slicing import slices

if TYPE_CHECKING:
    from dgmon.analysis.statements.rows import PaymentRow
    from dgmon.client import Client

Filters = dict[str, Any]
_Command = TypeVar("_Command", bound=Callable[..., None])
_SITES_AT_ONCE = 100
timeout_option = click.option(
    "--timeout", "timeout_s", type=click.FloatRange(0), default=900, show_default=True, metavar="SECONDS"
)
author_option = click.option("--author", metavar="NAME", help="Your name, where a token is shared.")


def _filters(_: click.Context, __: click.Parameter, given: Sequence[str]) -> Filters:
    filters: Filters = {}
    for text in given:
        name, _equals, value = text.partition("=")
        if not name or not value:
            raise click.BadParameter(f"{quoted(text)} is no filter. Write it like programme=NY-CHP or min_kw=100.")
        filters.setdefault(name, []).append(value)
    return filters


def search_options(command: _Command) -> _Command:
    help_text = "The sites that a search finds, such as programme=NY-CHP. Give it once for each filter."
    command = click.option(
        "--where", "filters", multiple=True, metavar="NAME=VALUE", callback=_filters, help=help_text
    )(command)
    return click.option(
        "--all", "every_site", is_flag=True, help="Every site that you may. A closing leaves out those in staging."
    )(command)


def check_choice(*ways: object) -> None:
    if sum(map(bool, ways)) != 1:
        raise click.UsageError("Choose the sites in one way: --site, --where or --all.")


def write_rows(rows: Sequence["PaymentRow"], output: Path | None) -> None:
    from dgmon.analysis.statements.rows import rows_csv

    text = rows_csv(rows, with_each_payment=True)
    if output:
        write_all({output: text.encode()})
    else:
        click.echo(text, nl=False)


@click.command()
@click.option("--site", "site_ids", multiple=True, metavar="ID", help="Give it once for each site.")
@search_options
@click.option("--skip", multiple=True, metavar="ID", help="Leave this site out.")
@click.option("--start", required=True, metavar="TIME", help="An ISO date or time, in each site's standard time.")
@click.option("--end", required=True, metavar="TIME", help="Exclusive: the year 2025 ends at 2026-01-01.")
@click.option("--reason", help="It heads the statement, and goes into the audit trail. Only a preview needs none.")
@author_option
@click.option("--preview", is_flag=True, help="Close nothing, and give the amounts and warnings that a closing would.")
@click.option(
    "--as-previewed",
    "previewed",
    type=click.Path(exists=True, dir_okay=False, path_type=Path),
    metavar="CSV",
    help="Close the sites that this preview has a row for, each only if its amount due has not moved.",
)
@click.option("--again", is_flag=True, help="Also where the period is closed already. The difference is then due.")
@click.option("--true-up", is_flag=True, help="Where the period holds closed ones, take their place and pay the rest.")
@click.option("--run", metavar="NAME", help="Finish a run that was cut short, and list again what it closed as due.")
@click.option("--output", "-o", type=OUTPUT, help="The CSV to write. By default, it is printed.")
@timeout_option
def close(
    site_ids: Sequence[str],
    every_site: bool,
    filters: Filters,
    skip: Sequence[str],
    preview: bool,
    previewed: Path | None,
    output: Path | None,
    timeout_s: float,
    **body: Any,
) -> None:
    """Close a period at DGMON_URL, and give a CSV with a row for each site. Pay its column due_usd.

    A site that fails stops no other. Running it again pays nothing twice: a site that is closed has nothing due.
    """
    from dgmon.client import Client

    check_choice(site_ids, every_site, filters, previewed)
    if not (preview or body["reason"]):
        raise click.UsageError("Give --reason, or --preview.")
    check_outputs([output], [previewed] if previewed else [])
    client = Client.from_environment()
    listings = {site["id"]: site for site in client.listed("/v1/sites", "sites", include_hidden=True, **filters)}
    expected = _read_preview(previewed, listings, body["start"], body["end"]) if previewed else {}
    chosen = site_ids or list(expected) or _managed_in_production(client, listings)
    if unknown := next((site_id for site_id in skip if site_id not in chosen), None):
        raise DgmonError(f"--skip: {quoted(unknown)} is not among the sites.{nearest(unknown, chosen)}")
    if not (chosen := [site_id for site_id in dict.fromkeys(chosen) if site_id not in skip]):
        raise DgmonError("No site in production that you manage fits, so there is nothing to close.")
    run = PaymentRun(client, listings, body | {"run": body["run"] or secrets.token_hex(4)}, timeout_s)
    rows = run.preview(chosen) if preview else run.close(chosen, expected)
    if output and output.is_file() and not (preview or body["run"]):
        # It may be the only list of amounts that are still to be paid, and which this run gives as not due.
        kept = output.with_name(f"{output.stem}.before-{run.name}{output.suffix}")
        write_all({kept: output.read_bytes()})
        click.echo(f"The earlier {output} is kept as {kept}.", err=True)
    write_rows(rows, output)
    click.echo(_summary(rows, "would be" if preview else "is"), err=True)
    if failed := [
        f"{printable(row.site)}: {printable(row.note)}" for row in rows if row.status in ("pending", "refused")
    ]:
        again = f" To finish, give --run {run.name}." if any(row.status == "pending" for row in rows) else ""
        summary = f"Not {'previewed' if preview else 'closed'}: {len(failed):,} of {counted(len(rows), 'site')}.{again}"
        raise DgmonError("\n".join([*failed, summary]))


def _managed_in_production(client: "Client", listings: dict[str, Any]) -> list[str]:
    from dgmon.core.rights import Caller, Grant

    me = client.call("GET", "/v1/me")
    caller = Caller(grants=tuple(map(Grant.model_validate, me["grants"])), is_admin=me["role"] == "admin")
    in_production = (
        (name, site["about"]["programme"]) for name, site in listings.items() if site["stage"] == "production"
    )
    return [name for name, programme in in_production if caller.manages(name, programme)]


def _summary(rows: Sequence["PaymentRow"], verb: str) -> str:
    by_currency: dict[str, list[PaymentRow]] = {}
    for row in (row for row in rows if row.due_usd or row.earlier_due_usd):
        by_currency.setdefault(row.currency or "USD", []).append(row)
    return " ".join(_sums(own, currency, verb) for currency, own in (by_currency or {"USD": []}).items())


def _sums(rows: Sequence["PaymentRow"], currency: str, verb: str) -> str:
    """One owner's debt is not set off against another's payment."""
    from dgmon.analysis.statements.account import sum_usd
    from dgmon.core.unit_systems import UnitSystem

    money = UnitSystem(currency=currency).money
    amounts = [row.due_usd for row in rows if row.due_usd]
    due, owed = ([abs(amount) for amount in amounts if amount * sign > 0] for sign in (1, -1))
    text = f"{money(sum_usd(due))} {verb} due to {counted(len(due), 'site')}."
    text += f" {money(sum_usd(owed))} {verb} owed back by {counted(len(owed), 'site')}." if owed else ""
    if earlier := [row.earlier_due_usd for row in rows if row.earlier_due_usd]:
        text += f" {money(sum_usd(earlier))} was due earlier at {counted(len(earlier), 'site')}: see earlier_due_usd."
    return text


def _read_preview(path: Path, listings: dict[str, Any], start: str, end: str) -> dict[str, float]:
    """Each site's amount due, without the sites that could not be previewed."""
    from dgmon.analysis.statements.rows import read_preview
    from dgmon.core.time_parsing import instant_ms
    from dgmon.core.timezones import zone_named
    from dgmon.hourly.processing import content_of

    if not (rows := read_preview(content_of(path), str(path))):
        raise DgmonError(f"{path}: it has no row with the status preview. Make it with --preview.")
    for site_id, row in rows.items():
        if site_id not in listings:
            raise DgmonError(f"{path}: no site {quoted(site_id)}.{nearest(site_id, listings)}")
        zone = zone_named(listings[site_id]["timezone"])
        if any(
            not own or instant_ms(own, zone) != instant_ms(given, zone)
            for own, given in ((row.start, start), (row.end, end))
        ):
            raise DgmonError(
                f"{path}: it previews {site_id} from {row.start} up to {row.end}. Give that --start and --end."
            )
    return {site_id: row.due_usd for site_id, row in rows.items()}


class PaymentRun:
    def __init__(self, client: "Client", listings: dict[str, Any], body: dict[str, Any], timeout_s: float) -> None:
        self._client, self._listings, self._body, self._timeout_s = client, listings, body, timeout_s
        self.name: str = body["run"]

    def preview(self, site_ids: Sequence[str]) -> list["PaymentRow"]:
        from dgmon.analysis.statements.rows import closed_already
        from dgmon.analysis.statements.statement import DraftStatement

        rows, body = [], {name: self._body[name] for name in ("start", "end", "true_up")}
        for site_id in with_progress(site_ids, "previewing", "site"):
            answer = self._post(site_id, "dry-runs/statement", body)
            if isinstance(answer, str):
                rows.append(self._row(site_id, status="refused", note=answer))
                continue
            row = self._row(site_id, status="preview").stating(DraftStatement.model_validate(answer))
            if (earlier := answer["closed_already"]) and not self._body["again"]:
                kept = {name: earlier[name] for name in ("statement_id", "run", "due_usd", "total_usd", "payments_usd")}
                row = self._row(site_id, status="preview", start=row.start, end=row.end, currency=row.currency, **kept)
                row = row.with_nothing_due(closed_already(earlier["run"]))
            rows.append(row)
        return rows

    def close(self, site_ids: Sequence[str], expected_usd: dict[str, float]) -> list["PaymentRow"]:
        from dgmon.analysis.statements.rows import PaymentRow
        from dgmon.connection import waiting

        click.echo(f"This is run {self.name}. If it is cut short, give --run {self.name} to finish it.", err=True)
        rows, period = {}, {name: self._body[name] for name in ("start", "end", "run")}
        for site_id in with_progress(site_ids, "closing", "site"):
            answer = self._post(site_id, "statements", self._body | {"expected_due_usd": expected_usd.get(site_id)})
            is_refused = isinstance(answer, str)
            rows[site_id] = self._row(
                site_id, **({"status": "refused", "note": answer} if is_refused else {"status": "pending"})
            )
        for _ in waiting(self._timeout_s):
            for some in slices([name for name, row in rows.items() if row.status == "pending"], _SITES_AT_ONCE):
                found = self._client.listed("/v1/statements", "statements", sites=",".join(some), **period)
                rows |= {row["site"]: PaymentRow.model_validate(row) for row in found}
            if all(row.status != "pending" for row in rows.values()):
                break
        return list(rows.values())

    def _post(self, site_id: str, route: str, body: dict[str, Any]) -> Any:
        """The answer, or the text of a refusal. It waits for a site that is being recalculated."""
        from dgmon.connection import RefusedError, site_path, waiting

        for _ in waiting(self._timeout_s):
            try:
                return self._client.call("POST", f"{site_path(site_id)}/{route}", body)
            except RefusedError as error:
                if error.status == 401:
                    raise
                if (refusal := error).code != "recalculating":
                    break
        return str(refusal)

    def _row(self, site_id: str, **cells: Any) -> "PaymentRow":
        from dgmon.analysis.statements.rows import PaymentRow

        listing = self._listings.get(site_id, {"name": None, "about": {"programme": None}})
        return PaymentRow(site=site_id, name=listing["name"], programme=listing["about"]["programme"], **cells)
