"""What a month saved, with all that a reader should know of it, and how months add up."""

from collections.abc import Iterable, Iterator, Sequence
from math import fsum
from typing import Literal

from dgmon.analysis.performance.log import SPAN_KINDS, Kind, LogEntry
from dgmon.analysis.reports import wording
from dgmon.analysis.savings.billing import UtilityBill
from dgmon.analysis.savings.flows import COOLING, HEAT, load_meter
from dgmon.analysis.savings.months import FUEL, Books, Metered, MonthBills, local_span
from dgmon.analysis.savings.outages import CostlyStop
from dgmon.core.errors import counted
from dgmon.core.models import Model
from dgmon.core.periods import Period, day_name
from dgmon.core.timezones import HOUR_MS, Span
from dgmon.hourly.accounts import Accounts
from dgmon.hourly.site.plan import Plan

NoteCode = Literal[
    "gaps", "not-calculated", "no-credit", "coarse-demand", "short-history", "exports", "no-load", "no-fuel", "gross",
    "no-log", "out-of-date", "months-left-out", "unfinished", "ratchet", "true-up",
]  # fmt: skip
_PARTS = ("heat", "cooling", "fuel")


class Note(Model):
    code: NoteCode
    text: str


class BillParts(Model):
    energy: float | None = None
    """Less what exports earn."""
    demand: float | None = None
    fixed: float | None = None
    """With what a minimum charge adds."""

    @property
    def total(self) -> float | None:
        parts = [amount for _, amount in self]
        return None if None in parts else cents(fsum(parts))


class Outage(Model):
    start: str
    end: str
    """On the local clock."""
    peak_kw: float
    """The demand that the site reached in it."""
    cost: float
    """The demand charge that the plant's usual output would have spared in that month."""
    logged_as: Kind | None
    under_ratchet: bool
    """The tariff can carry the peak into later months, which `cost` leaves out."""


class SavingsRow(Model):
    period: str
    start: str
    end: str
    """Of its whole calendar months, on the local clock."""
    bill_without: BillParts = BillParts.model_construct()
    bill_with: BillParts = BillParts.model_construct()
    heat: float | None = None
    """What a boiler's fuel would have cost."""
    cooling: float | None = None
    """What an electric chiller would have added to the bill."""
    fuel: float | None = None
    maintenance: float
    saved: float | None = None
    """The difference of the bills, plus heat and cooling, less fuel and maintenance."""
    why: str | None = None
    """Why `saved` is null."""
    coverage: float = 0
    """The share of the period behind the energy, heat and fuel. They are never scaled up."""
    demand_may_be_understated: bool = False
    peak_without_kw: float | None = None
    peak_with_kw: float | None = None
    outages: list[Outage] = []
    """The stops that set a peak, the dearest first."""
    notes: list[Note] = []


def cents(amount: float) -> float:
    return round(amount, 2) + 0.0


def month_row(month: Period, bills: MonthBills | None, books: Books, log: Sequence[LogEntry]) -> SavingsRow:
    plan = books.plan
    span = local_span(month, plan.zone)
    row = SavingsRow(
        period=str(month),
        start=plan.zone.label(span.start_ms, "local"),
        end=plan.zone.label(span.end_ms, "local"),
        maintenance=cents(fsum(entry.cost_usd or 0 for entry in log if span.holds(entry.start_ms))),
    )
    valuations = books.valuations_in(span)
    if not bills or not bills.metered.electric_h:
        no_data = "no interval has both the plant's output and the site's purchases at level 3"
        row.why = next(filter(None, (own.why_no_bill for own in valuations)), no_data)
        return row
    metered, lacks = bills.metered, {part: why for own in valuations for part, why in own.lacks.items()}
    has_energy = bool(metered.counted_h) and all(stretch.tariff.energy for stretch in metered.with_plant)
    row.bill_without, row.bill_with = _parts(bills.without, has_energy), _parts(bills.with_plant, has_energy)
    amounts = metered.amounts | {COOLING: bills.cooling}
    row.heat, row.cooling, row.fuel = (
        cents(amounts[part]) if metered.counted_h and part not in lacks else None for part in _PARTS
    )
    if not metered.counted_h:
        row.why = f"no hour with good electricity data has {_with_gaps(metered, plan)} good and plausible"
    elif not has_energy:
        row.why = "the tariff's energy charge cannot be calculated"
    elif not (why := lacks.get(FUEL)):
        row.saved = _saved(row)
    else:
        row.why = why
    row.coverage = round(metered.counted_h / span.hours, 6)
    row.demand_may_be_understated = metered.electric_h < span.hours - 1e-6
    if load_meter(plan):
        row.peak_without_kw, row.peak_with_kw = round(bills.without.peak_kw, 3), round(bills.with_plant.peak_kw, 3)
    row.outages = [_outage(stop, metered, plan, log) for stop in bills.stops if cents(stop.cost)]
    row.notes = _distinct(
        [
            *_notes_on_data(month, metered, books),
            *_notes_on_tariff(month, bills, plan),
            *(
                Note(code="no-credit", text=f"The {part} earns nothing here, since {lacks[part]}.")
                for part in (HEAT, COOLING)
                if part in lacks
            ),
            *_notes_on_site(plan, log),
        ]
    )
    return row


def added_up(period: str, months: Sequence[SavingsRow], hours: Sequence[float]) -> SavingsRow:
    """A month whose saving is not known adds only its maintenance. `hours` are the months' lengths."""
    stated = [row for row in months if row.saved is not None]
    counting = stated or months

    def total(amounts: Iterable[float | None]) -> float | None:
        known = [amount for amount in amounts if amount is not None]
        return cents(fsum(known)) if known else None

    def bill(key: str) -> BillParts:
        return BillParts(
            **{part: total(dict(getattr(row, key))[part] for row in counting) for part in BillParts.model_fields}
        )

    def peak_kw(key: str) -> float | None:
        return max((kw for row in counting if (kw := getattr(row, key)) is not None), default=None)

    whole = SavingsRow(
        period=period,
        start=months[0].start,
        end=months[-1].end,
        bill_without=bill("bill_without"),
        bill_with=bill("bill_with"),
        heat=total(row.heat for row in counting),
        cooling=total(row.cooling for row in counting),
        fuel=total(row.fuel for row in counting),
        maintenance=total(row.maintenance for row in months) or 0,
        coverage=round(
            fsum(row.coverage * own for row, own in zip(months, hours, strict=True) if row in counting) / fsum(hours), 6
        ),
        demand_may_be_understated=any(row.demand_may_be_understated for row in counting),
        peak_without_kw=peak_kw("peak_without_kw"),
        peak_with_kw=peak_kw("peak_with_kw"),
        outages=sorted((outage for row in counting for outage in row.outages), key=lambda outage: -outage.cost),
        notes=_distinct(note for row in counting for note in row.notes),
    )
    if not stated:
        whole.why = max(months, key=lambda row: row.coverage).why
        return whole
    whole.saved = _saved(whole)
    if left_out := [row for row in months if row.saved is None]:
        text = f"The saving of {counted(len(left_out), 'month')} is not known, and only maintenance counts there."
        text += f" In {left_out[0].period}, {left_out[0].why}."
        whole.notes.insert(0, Note(code="months-left-out", text=text))
    return whole


def _saved(row: SavingsRow) -> float:
    gains = (row.bill_without.total, row.heat, row.cooling)
    costs = (row.bill_with.total, row.fuel, row.maintenance)
    return cents(fsum(filter(None, gains)) - fsum(filter(None, costs)))


def _parts(bill: UtilityBill, has_energy: bool) -> BillParts:
    return BillParts(
        energy=cents(bill.energy) if has_energy else None, demand=cents(bill.demand), fixed=cents(bill.fixed)
    )


def _outage(stop: CostlyStop, metered: Metered, plan: Plan, log: Sequence[LogEntry]) -> Outage:
    kinds = {entry.kind for entry in log if entry.touches(stop.span)}
    return Outage(
        start=plan.zone.label(stop.span.start_ms, "local"),
        end=plan.zone.label(stop.span.end_ms, "local"),
        peak_kw=round(stop.peak_kw, 3),
        cost=cents(stop.cost),
        logged_as=next((kind for kind in SPAN_KINDS if kind in kinds), None),
        under_ratchet=any(stretch.tariff.ratchet.share for stretch in metered.with_plant),
    )


def _distinct(notes: Iterable[Note]) -> list[Note]:
    return list({note.text: note for note in notes}.values())


def _with_gaps(metered: Metered, plan: Plan) -> str:
    words = {HEAT: "the heat used", COOLING: "the cooling"}
    return wording.listed(
        sorted(words.get(name) or f"the {wording.channel_words(name, plan)}" for name in metered.flows_with_gaps), 3
    )


def _notes_on_data(month: Period, metered: Metered, books: Books) -> Iterator[Note]:
    """Most give nothing of the month's own, so that a year has each only once."""
    tariff = metered.with_plant[-1].tariff
    demand = " Demand may be understated, with the plant and without it." if tariff.demands else ""
    span = local_span(month, books.plan.zone)
    if not books.is_over(month) and books.held:
        text = f"The data ends within {month.name}, whose demand and fixed charges are a whole month's all the same."
        yield Note(code="unfinished", text=text + demand)
        span = Span(span.start_ms, books.held.end_ms - HOUR_MS)  # the last hour may be filling
    if metered.electric_h < span.hours - 1e-6:
        yield Note(code="gaps", text=f"The electricity data has gaps, which add nothing to either bill.{demand}")
    if metered.flows_with_gaps:
        text = f"Hours in which {_with_gaps(metered, books.plan)} is missing, or cannot fit the output,"
        yield Note(code="gaps", text=f"{text} count for no energy, heat or fuel.")
    if tariff.demands and tariff.demand_minutes % metered.minutes:
        way = "understated" if metered.minutes > tariff.demand_minutes else "overstated"
        text = f"Demand is from intervals of {metered.minutes} minutes, and billed over {tariff.demand_minutes}"
        yield Note(code="coarse-demand", text=f"{text}, so it may be {way}.")
    looks_back_to = month.plus(-tariff.ratchet.months_back)
    if (
        tariff.demands
        and books.held
        and looks_back_to < min(month, Period.of(books.plan.zone.day(books.held.start_ms)))
    ):
        yield Note(
            code="short-history", text="The ratchet looks back to before the data, so demand may be understated."
        )


def _notes_on_tariff(month: Period, bills: MonthBills, plan: Plan) -> Iterator[Note]:
    for side, bill in (("with", bills.with_plant), ("without", bills.without)):
        if bill.demand and bill.billing_kw > bill.peak_kw:
            yield Note(code="ratchet", text=f"A ratchet on an earlier peak sets the demand billed {side} the plant.")
    if paid := cents(bills.with_plant.true_up):
        text = f"The true-up in {month.name} pays {plan.site.units.money(paid, 0)} for the kWh banked in its year."
        yield Note(code="true-up", text=text)
    for prices, tariff, *_ in bills.metered.with_plant:
        for charge in tariff.not_calculated:
            yield Note(code="not-calculated", text=f"Not calculated: {charge}.")
        first, last = tariff.in_force
        if month.last < first or month.first > last:
            when = f"begins on {day_name(first)}" if month.last < first else f"ended on {day_name(last)}"
            yield Note(code="out-of-date", text=f"The tariff's record {when}, and is used all the same.")
        if not bills.with_plant.exported_kwh:
            continue
        if not (prices.exports or tariff.exports):
            yield Note(code="exports", text="The record has no rule for exports, so net metering is assumed.")
        is_net_metered = prices.export_rule == "net-metering"
        if is_net_metered and bills.with_plant.credit_kwh:
            left = "lapses" if not prices.export_per_kwh else "is paid"
            text = f"Surplus kWh are banked, and count in the month that uses them. What is left at the true-up {left}."
            yield Note(code="exports", text=text)
        has_sell_rate = tariff.energy and any(tier.sell_rate for tiers in tariff.energy.tiers for tier in tiers)
        if not (is_net_metered or has_sell_rate) and prices.export_per_kwh is None:
            yield Note(code="exports", text="Exports earn nothing here: the site file gives no prices.export_per_kwh.")


def _notes_on_site(plan: Plan, log: Sequence[LogEntry]) -> Iterator[Note]:
    meters = plan.meters()
    if not load_meter(plan):
        text = "The site has no meter of its load, so all output earns the export price, and the bills hold only that."
        yield Note(code="no-load", text=text)
    if not (meters.fuel_channels or meters.burns_nothing or meters.technologies or plan.site.about.fuels):
        yield Note(code="no-fuel", text="No fuel is counted: the site has no fuel channel, and names no fuel.")
    if meters.output and "net" not in Accounts(plan).known:
        yield Note(code="gross", text="The plant's own consumption is not known, and counts as the site's load.")
    if plan.has("solar_heat_mbtu"):
        yield Note(code="no-credit", text="The collectors' heat earns nothing here.")
    if not log:
        yield Note(code="no-log", text="No maintenance is counted: the site has no operations log.")
