"""A statement as one row for a finance office."""

from collections.abc import Sequence
from typing import Literal

from pydantic import FiniteFloat

from dgmon.analysis.small_tables import SmallTable
from dgmon.analysis.statements.statement import DraftStatement
from dgmon.analysis.totals.answer import TotalRow
from dgmon.core import limits
from dgmon.core.catalogue import OUTPUT
from dgmon.core.models import Model
from dgmon.core.spreadsheet import Cell, spelled, to_csv

_OF_THE_OUTPUT = ("total", "measured", "entered", "recovered", "estimated", "low", "high", "hours_missing")


class PaymentRow(Model):
    site: str
    name: str | None = None
    programme: str | None = None
    status: Literal["preview", "pending", "closed", "refused"]
    statement_id: str | None = None
    start: str | None = None
    end: str | None = None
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
    supersedes: str | None = None
    superseded_by: str | None = None
    absorbed_by: str | None = None
    voided: bool = False
    statement_sha256: str | None = None
    note: str = ""

    def stating(self, statement: DraftStatement) -> "PaymentRow":
        """With the statement's amounts and warnings."""
        notes = [self.note, f"Nothing is due: {statement.why_no_due}." if statement.why_no_due else ""]
        notes += [line.text + f": {line.amount_usd:.2f}." for line in statement.lines if line.kind != "period"]
        notes += [*statement.warnings, "It is synthetic data." if statement.synthetic else ""]
        inputs = {name: term.value for payment in statement.payments.values() for name, term in payment.inputs.items()}
        return self.model_copy(
            update={name: getattr(statement, name) for name in ("start", "end", "due_usd", "total_usd", "payments_usd")}
            | {
                "supersedes": statement.supersedes,
                "paid_on": inputs,
                "output": next((row for row in statement.totals if row.channel == OUTPUT), None),
                "note": " ".join(filter(None, notes)),
            }
        )

    def with_nothing_due(self, why: str = "") -> "PaymentRow":
        note = f"{why} {self.note}".strip()
        return self.model_copy(update={"due_usd": 0.0, "earlier_due_usd": self.due_usd, "note": note})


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
            **{name: getattr(row, name) for name in ("name", "programme")},
            "paid_on": "; ".join(f"{name} = {spelled(value) or 'null'}" for name, value in row.paid_on.items()),
            **{name: getattr(row, name) for name in ("earlier_due_usd", "due_usd")},
        }

    return to_csv(list(cells(PaymentRow(site="", status="pending"))), (cells(row).values() for row in rows))


class _Previewed(Model):
    site: str
    status: str
    due_usd: FiniteFloat = 0


def read_preview(content: bytes, origin: str) -> dict[str, float]:
    """Each site's amount due, from a preview's CSV. A spreadsheet may have saved it, without some rows."""
    rows: list[_Previewed] = []
    SmallTable("preview", _Previewed, limits.PREVIEW_BYTES, limits.PREVIEW_ROWS).read(content, rows.append, origin)
    return {row.site: row.due_usd for row in rows if row.status == "preview"}
