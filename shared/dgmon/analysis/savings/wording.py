"""Savings in the words of the report, the mail and the command."""

from collections.abc import Iterator
from datetime import datetime

from dgmon.analysis.reports import wording
from dgmon.analysis.savings.answer import BillCheck, Payback
from dgmon.analysis.savings.rows import Outage, SavingsRow
from dgmon.core.periods import Period
from dgmon.core.unit_systems import NONE, UnitSystem

#: From this coverage on, a sentence does not dwell on the gaps. The figure beside it still gives them.
NEARLY_WHOLE = 0.97
BILL_HEADINGS = (
    "From",
    "To",
    "Billed kWh",
    "Logged kWh",
    "Billed kW",
    "Calculated kW",
    "Billed",
    "Calculated",
    "Coverage",
)


def lines(row: SavingsRow) -> dict[str, float | None]:
    """The amounts that add up to what was saved, by their labels."""
    return {
        "Electricity bill without the plant": row.bill_without.total,
        "Electricity bill with the plant": _negative(row.bill_with.total),
        "Boiler fuel not bought": row.heat,
        "Chiller power not bought": row.cooling,
        "The plant's fuel": _negative(row.fuel),
        "Maintenance": -row.maintenance,
    }


def _negative(amount: float | None) -> float | None:
    return None if amount is None else -amount


def outage_text(outage: Outage, units: UnitSystem) -> str:
    start, end = datetime.fromisoformat(outage.start), datetime.fromisoformat(outage.end)
    length = wording.duration(int((end - start).total_seconds() * 1000))
    what = f"A logged stop ({wording.words(outage.logged_as)})" if outage.logged_as else "A stop or a drop in output"
    return (
        f"{what} of {length} from {wording.day_text(start)} {start:%H:%M}, local time, let demand reach "
        f"{wording.number(outage.peak_kw)} kW. That cost {units.money(outage.cost, 0)} in demand charges"
        f"{', and a ratchet can carry that peak into later months' if outage.under_ratchet else ''}."
    )


def payback_text(payback: Payback, units: UnitSystem) -> str:
    so_far = (
        f"Since {Period.month(payback.since).name} the plant has saved {units.money(payback.saved, 0)}, which is "
        f"{wording.number(100 * payback.share)} % of its cost of {units.money(payback.system_cost, 0)}"
    )
    return " ".join([f"{so_far}.", *_outlook(payback)])


def _outlook(payback: Payback) -> Iterator[str]:
    if payback.paid_back_in:
        yield f"It had paid for itself by {Period.month(payback.paid_back_in).name}."
    elif payback.years_left is not None:
        yield f"At the rate of the last twelve months, the rest takes {payback.years_left:g} years."
    if payback.coverage < NEARLY_WHOLE:
        yield f"That rests on {wording.share(payback.coverage)} of the time."


def bill_cells(check: BillCheck, units: UnitSystem) -> list[str]:
    """Under `BILL_HEADINGS`."""
    billed, calculated = check.billed, check.calculated
    amounts = (billed.kwh, calculated.kwh, billed.demand_kw, calculated.demand_kw)
    return [
        check.start[:10],
        check.end[:10],
        *(NONE if amount is None else wording.number(amount) for amount in amounts),
        units.money(billed.cost),
        units.money(calculated.cost),
        wording.share(check.coverage),
    ]
