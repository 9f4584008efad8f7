"""A statement as one row for a finance office."""

from collections.abc import Sequence
from typing import Literal

from pydantic import FiniteFloat

from dgmon.analysis.small_tables import SmallTable
from dgmon.analysis.statements.statement import DraftStatement
from dgmon.analysis.totals.answer import TotalRow
from dgmon.core import limits
from dgmon.core.catalogue import OUTPUT
from dgmon.core.errors import quoted
from dgmon.core.models import Model
from dgmon.core.rights import programme_key
from dgmon.core.spreadsheet import Cell, spelled, to_csv
from dgmon.core.time_parsing import TimeText
from dgmon.hourly.site.fields import PlanError

_OF_THE_OUTPUT = ("total", "measured", "entered", "recovered", "estimated", "low", "high", "hours_missing")


class PaymentRow(Model):
    site: str
    name: str | None = None
    programme: str | None = None
    """That of the closing, where the site has moved to another since."""
    status: Literal["preview", "pending", "closed", "refused"]
    statement_id: str | None = None
    start: str | None = None
    end: str | None = None
    currency: str | None = None
    """Of every amount whose name ends in `_usd`. Null in a row without amounts."""
    due_usd: float | None = None
    """What to pay. Zero for a statement that was voided as unpaid, or that an earlier run closed."""
    earlier_due_usd: float | None = None
    """What such a statement had due."""
    total_usd: float | None = None
    """What the period itself is worth. Do not pay on this."""
    payments_usd: dict[str, float | None] = {}
    paid_on: dict[str, float | None] = {}
    """The quantities that the payments name."""
    output: TotalRow | None = None
    """The whole total of `generator_kwh`."""
    closed_at: str | None = None
    run: str | None = None
    """The payment run that closed it."""
    supersedes: str | None = None
    superseded_by: str | None = None
    absorbed_by: str | None = None
    voided: bool = False
    statement_sha256: str | None = None
    note: str = ""

    def stating(self, statement: DraftStatement) -> "PaymentRow":
        """With the statement's amounts and warnings."""
        notes = [self.note, f"Nothing is due: {statement.why_no_due}." if statement.why_no_due else ""]
        earlier = (line for line in statement.lines if line.kind != "period")
        notes += [f"{line.text}: {line.amount_usd:.2f}. {line.why or ''}".strip() for line in earlier]
        notes += [*statement.warnings, "It is synthetic data." if statement.synthetic else ""]
        inputs = {name: term.value for payment in statement.payments.values() for name, term in payment.inputs.items()}
        return self.model_copy(
            update={name: getattr(statement, name) for name in ("start", "end", "due_usd", "total_usd", "payments_usd")}
            | {
                "currency": statement.currency,
                "supersedes": statement.supersedes,
                "paid_on": inputs,
                "output": next((row for row in statement.totals if row.channel == OUTPUT), None),
                "note": " ".join(filter(None, notes)),
            }
        )

    def closed_in(self, programme: str | None) -> "PaymentRow":
        """What one programme paid must not pass for another's."""
        if programme_key(programme) in (None, programme_key(self.programme)):
            return self
        note = f"The site has left the programme {quoted(programme)} since. {self.note}".strip()
        return self.model_copy(update={"programme": programme, "note": note})

    def with_nothing_due(self, why: str = "") -> "PaymentRow":
        note = f"{why} {self.note}".strip()
        return self.model_copy(update={"due_usd": 0.0, "earlier_due_usd": self.due_usd, "note": note})


def closed_already(run: str | None) -> str:
    return f"It was closed already{f', by run {run}' if run else ''}."


def rows_csv(rows: Sequence[PaymentRow], with_each_payment: bool = False) -> str:
    """Without a column for each payment, the header is the same for any rows."""
    payments = list(dict.fromkeys(name for row in rows for name in row.payments_usd)) if with_each_payment else []

    def cells(row: PaymentRow) -> dict[str, Cell]:
        return {
            **{name: getattr(row, name) for name in ("site", "status", "statement_id", "start", "end")},
            **{f"{OUTPUT}_{name}": row.output and getattr(row.output, name) for name in _OF_THE_OUTPUT},
            **{f"payment_{name}_usd": row.payments_usd.get(name) for name in payments},
            **{
                name: getattr(row, name)
                for name in ("total_usd", "closed_at", "supersedes", "statement_sha256", "note")
            },
            **{name: getattr(row, name) for name in ("name", "programme", "run")},
            "paid_on": "; ".join(f"{name} = {spelled(value) or 'null'}" for name, value in row.paid_on.items()),
            **{name: getattr(row, name) for name in ("currency", "earlier_due_usd", "due_usd")},
        }

    return to_csv(list(cells(PaymentRow(site="", status="pending"))), (cells(row).values() for row in rows))


class Previewed(Model):
    site: str
    status: str
    start: TimeText | None = None
    end: TimeText | None = None
    due_usd: FiniteFloat = 0


def read_preview(content: bytes, origin: str) -> dict[str, Previewed]:
    """By site, the rows of a preview's CSV that can be closed. A spreadsheet may have saved it, without some rows."""
    rows: dict[str, Previewed] = {}

    def take(row: Previewed) -> None:
        if rows.setdefault(row.site, row) is not row:
            raise PlanError(f"{quoted(row.site)} has a row already", "site")

    SmallTable("preview", Previewed, limits.PREVIEW_BYTES, limits.PREVIEW_ROWS).read(content, take, origin)
    return {site_id: row for site_id, row in rows.items() if row.status == "preview"}
