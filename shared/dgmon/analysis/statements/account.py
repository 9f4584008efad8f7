"""A site's account, which has each dollar paid once.

It holds the closed periods that lie inside no other. At each closing, what they are worth now, less what was due on
all earlier statements, is due. Each line of a statement books its part of that to one period.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Literal

from dgmon.analysis.reports.wording import days_text
from dgmon.core.models import Model
from dgmon.core.timezones import Span, Zone

Standing = Literal["account", "inside", "information", "trial"]
"""A period enters the account, or lies inside one that has. The other two have no amount due."""
PaymentsUsd = Mapping[str, float | None]
_LEADS = {"adjustment": "Adjustment of", "void": "Taken back for", "paid-before": "Paid before for"}
_BALANCE = ""  # what the corrections of the balance are booked to


class Line(Model):
    kind: Literal["period", "adjustment", "paid-before", "void", "balance"]
    """This period; an earlier one that moved; one that this replaces; a voided one; or a corrected balance."""
    statement_id: str | None = None
    """That of the earlier period."""
    text: str
    why: str | None = None
    """The causes of an adjustment."""
    payments_usd: dict[str, float] = {}
    """What the period is worth now."""
    paid_usd: float = 0
    """What earlier statements had for it."""
    amount_usd: float
    """The one less the other."""


@dataclass(frozen=True)
class ClosedPeriod:
    statement_id: str
    span: Span
    payments_usd: PaymentsUsd
    standing: Standing
    lines: Sequence[Line] = ()
    is_void: bool = False
    was_paid: bool = True
    """False only where it was voided as unpaid."""

    @property
    def due_usd(self) -> float | None:
        return sum_usd(line.amount_usd for line in self.lines) if self.standing in ("account", "inside") else None


def cents(amount_usd: float | None) -> int:
    return round((amount_usd or 0) * 100)


def sum_usd(amounts_usd: Iterable[float | None]) -> float:
    """Exact to the cent. A null counts as zero."""
    return sum(map(cents, amounts_usd)) / 100


class Account:
    def __init__(self, zone: Zone, closed: Iterable[ClosedPeriod] = (), corrections_usd: float = 0) -> None:
        """`closed` is in the order of closing. `corrections_usd` was paid beyond what those had due."""
        self._zone = zone
        self.statements: dict[str, ClosedPeriod] = {}
        #: Those that lie inside no other.
        self.periods: dict[str, ClosedPeriod] = {}
        self._paid_cents = Counter({_BALANCE: cents(corrections_usd)})
        self._last_worth: dict[str, dict[str, float]] = {}
        #: For each period, the statement that last stated its worth.
        self.last_stated_on: dict[str, str] = {}
        for period in closed:
            self.add(period)

    def add(self, period: ClosedPeriod) -> None:
        self.statements[period.statement_id] = period
        self._last_worth[period.statement_id] = _as_closed(period.payments_usd)
        for line in period.lines if period.was_paid else ():
            booked_to = period.statement_id if line.kind == "period" else line.statement_id or _BALANCE
            self._paid_cents[booked_to] += cents(line.amount_usd)
            if line.kind == "adjustment":
                self._last_worth[booked_to], self.last_stated_on[booked_to] = line.payments_usd, period.statement_id
        # A period that lay inside a voided one enters now, unless another is in its way.
        may_enter = period.standing == "inside" and self.standing_of(period.span)[0] == "account"
        if not period.is_void and (period.standing == "account" or may_enter):
            for replaced in self._sharing_time(period.span):
                del self.periods[replaced.statement_id]
            self.periods[period.statement_id] = period

    def add_earlier(self, statement_id: str, span: Span, payments_usd: PaymentsUsd, is_trial: bool) -> None:
        """Take in a statement from before there were accounts, as if it had been closed by the same rule."""
        standing = "trial" if is_trial else self.standing_of(span)[0]
        period = ClosedPeriod(statement_id, span, payments_usd, standing)
        self.add(replace(period, lines=self.lines({}, period)))

    @property
    def paid_usd(self) -> float:
        """All that has been due so far, with the corrections of the balance."""
        return self._paid_cents.total() / 100

    def paid_for_usd(self, statement_id: str) -> float:
        return self._paid_cents[statement_id] / 100

    def standing_of(self, span: Span, true_up: bool = False) -> tuple[Standing, str | None]:
        """How a period would stand if it were closed now, and why it would have no amount due."""
        others = [period for period in self._sharing_time(span) if period.span != span]
        if any(_holds(period.span, span) for period in others):
            return "inside", None
        if straddled := next((period for period in others if not _holds(span, period.span)), None):
            return "information", f"it straddles the edge of {self.name(straddled.statement_id)}, which is paid for"
        if others and not true_up:
            more = f" and {len(others) - 1:,} more" if others[1:] else ""
            held = f"{self.name(others[0].statement_id)}{more}"
            return "information", f"it holds periods that are paid for: {held}. Close it as a true-up to pay the rest"
        return "account", None

    def worth(self, statement_id: str, now: Mapping[str, PaymentsUsd]) -> dict[str, float]:
        """By payment. One that has turned null keeps the worth that was last stated."""
        last = self._last_worth[statement_id]
        present = now.get(statement_id, last)
        return {name: last[name] if (amount := present.get(name)) is None else amount for name in last}

    def has_moved(self, statement_id: str, now: Mapping[str, PaymentsUsd]) -> bool:
        return self.worth(statement_id, now) != self._last_worth[statement_id]

    def lines(self, now: Mapping[str, PaymentsUsd], closing: ClosedPeriod | None = None) -> list[Line]:
        """What is due on a closing, or without one, what waits for the next. `now` has the periods' payments."""
        if closing and closing.due_usd is None:
            return []
        staying, lines = dict(self.periods), []
        if closing and closing.standing == "inside":
            holder = self.name(self._sharing_time(closing.span)[0].statement_id)
            lines.append(Line(kind="period", text=f"This period lies inside {holder}", amount_usd=0))
        elif closing:
            worth = _as_closed(closing.payments_usd)
            lines.append(
                Line(kind="period", text="This period", payments_usd=worth, amount_usd=sum_usd(worth.values()))
            )
            for replaced in self._sharing_time(closing.span):
                del staying[replaced.statement_id]
        return [*lines, *self._earlier_lines(staying, now)]

    def _earlier_lines(self, staying: Mapping[str, ClosedPeriod], now: Mapping[str, PaymentsUsd]) -> Iterator[Line]:
        for statement_id, period in self.statements.items():
            is_staying, paid_usd = statement_id in staying, self.paid_for_usd(statement_id)
            worth = self.worth(statement_id, now) if is_staying else {}
            amount_usd = sum_usd([*worth.values(), -paid_usd])
            if amount_usd or (is_staying and self.has_moved(statement_id, now)):
                kind = "adjustment" if is_staying else "void" if period.is_void else "paid-before"
                lead = _LEADS[kind] if is_staying or amount_usd < 0 else "Deducted before, but never paid, for"
                yield Line(
                    kind=kind,
                    statement_id=statement_id,
                    text=f"{lead} {self.name(statement_id)}",
                    payments_usd=worth,
                    paid_usd=paid_usd,
                    amount_usd=amount_usd,
                )
        if paid_usd := self.paid_for_usd(_BALANCE):
            yield Line(kind="balance", text="Correction of what was paid", paid_usd=paid_usd, amount_usd=-paid_usd)

    def last_of(self, span: Span, is_trial: bool) -> ClosedPeriod | None:
        """The last statement of just this period that is not void. Trials and real ones do not know each other."""
        alike = (
            period
            for period in reversed(self.statements.values())
            if period.span == span and not period.is_void and (period.standing == "trial") == is_trial
        )
        return next(alike, None)

    def superseded_by(self, statement_id: str) -> str | None:
        period = self.statements[statement_id]
        order = list(self.statements)
        later = (self.statements[other] for other in order[order.index(statement_id) + 1 :])
        alike = (other for other in later if other.span == period.span and not other.is_void)
        is_trial = period.standing == "trial"
        return next((other.statement_id for other in alike if (other.standing == "trial") == is_trial), None)

    def absorbed_by(self, statement_id: str) -> str | None:
        """The longer period in the account that pays for this one."""
        period = self.statements[statement_id]
        holders = (other for other in self._sharing_time(period.span) if _holds(other.span, period.span))
        is_paying = period.due_usd is not None and not period.is_void
        return next((other.statement_id for other in holders if other.span != period.span and is_paying), None)

    def is_watched(self, statement_id: str) -> bool:
        """Whether it still raises adjustments."""
        is_replaced = self.superseded_by(statement_id) or self.absorbed_by(statement_id)
        return statement_id in self.periods or not (self.statements[statement_id].is_void or is_replaced)

    def name(self, statement_id: str) -> str:
        return f"{days_text(self.statements[statement_id].span, self._zone)} (statement {statement_id})"

    def _sharing_time(self, span: Span) -> list[ClosedPeriod]:
        return [period for period in self.periods.values() if period.span.within(span)]


def _as_closed(payments_usd: PaymentsUsd) -> dict[str, float]:
    """A payment that is null at its closing counts as zero, so that a later amount is paid whole."""
    return {name: amount or 0.0 for name, amount in payments_usd.items()}


def _holds(outer: Span, inner: Span) -> bool:
    return inner.within(outer) == inner
