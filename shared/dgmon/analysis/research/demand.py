"""One site's demand: its shape, and what the generator takes off the facility's peak."""

import numpy as np

from dgmon.analysis.research.calendar import Calendar
from dgmon.analysis.research.curves import Duration, Load, Profiles, duration_curve, load_of, peak_index, profiles
from dgmon.analysis.research.hours import POWER_KW, HourSource, SiteHours
from dgmon.analysis.research.params import DemandQuestion
from dgmon.analysis.research.results import Figure, Ratio, SiteAnswer, highest, present, ratio
from dgmon.core.catalogue import LOAD, LOAD_PEAK, SUM_OF_PEAKS
from dgmon.core.errors import counted
from dgmon.core.models import Model
from dgmon.hourly.accounts import Accounts


class PeriodLoad(Load):
    period: str
    coverage: Figure
    on_peak: Load | None
    off_peak: Load | None
    profiles: Profiles | None


class Saving(Model):
    """Both loads are over the hours in which both count."""

    period: str
    coverage: Figure
    without_generator: Load
    with_generator: Load
    peak_saved_kw: Figure
    """The one peak less the other. They seldom fall in the same hour."""
    generation_at_peak_kw: Figure
    """What the generator gave at the facility's peak: the saving that is often claimed."""
    on_peak_saved_kw: Figure
    """The same difference of peaks, within the on-peak windows."""


class Facility(Saving):
    generated_share: Ratio
    """Of the facility's energy."""
    duration_without_kw: Duration
    duration_with_kw: Duration
    periods: list[Saving]


class Demand(Load, SiteAnswer):
    channel: str
    coverage: Figure
    short_hours: int
    """Hours that count though an interval is missing from their sum."""
    interval_peak_kw: Figure
    """The highest demand in one logging interval, where the site has the matching kW channel."""
    on_peak: Load | None
    off_peak: Load | None
    duration_kw: Duration
    profiles: Profiles | None
    periods: list[PeriodLoad]
    facility: Facility | None = None


def demand(source: HourSource, question: DemandQuestion) -> Demand:
    hours = SiteHours(source, question)
    kw = hours.get(question.channel, POWER_KW, "channel")
    calendar = Calendar(hours.hour_ms, hours.plan.zone, question.clock, question.holidays)
    on_peak = calendar.within(question.on_peak) if question.on_peak else None
    split = [] if on_peak is None else [np.where(on_peak, kw, np.nan), np.where(on_peak, np.nan, kw)]

    def period_load(period: str, within: slice) -> PeriodLoad:
        on, off = [load_of(part, calendar, within) for part in split] or (None, None)
        return PeriodLoad(
            **dict(load_of(kw, calendar, within)),
            period=period,
            coverage=ratio(hours.shares(question.channel)[within].sum(), kw[within].size),
            on_peak=on,
            off_peak=off,
            profiles=profiles(kw, calendar, within),
        )

    answer = Demand(
        **period_load("total", slice(None)).model_dump(exclude={"period"}),
        channel=question.channel,
        short_hours=hours.short_hours(question.channel),
        interval_peak_kw=_interval_peak_kw(hours, question.channel),
        duration_kw=duration_curve(kw),
        periods=[period_load(*period) for period in calendar.periods(question.by) if present(kw[period[1]]).any()],
    )
    if answer.short_hours:
        hours.notes.append(short_note(answer.short_hours))
    with hours.optional_part("facility"):
        answer.facility = _facility(hours, calendar, question)
    return hours.with_context(answer)


def short_note(count: int) -> str:
    return f"An interval is missing from {counted(count, 'hour')}, whose demand reads low. whole_hours leaves them out."


def _interval_peak_kw(hours: SiteHours, channel: str) -> float | None:
    kw_channel = LOAD_PEAK if channel == LOAD and LOAD_PEAK in hours.plan.outputs else channel.removesuffix("h")
    output = hours.plan.outputs.get(kw_channel)
    # A calculated facility_kw adds peaks that need not fall together.
    is_upper_bound = kw_channel == SUM_OF_PEAKS and kw_channel not in hours.plan.channels
    if not output or is_upper_bound or (output.unit, output.hourly) != ("kW", "max"):
        return None
    return highest(hours.values(kw_channel))


def note_gross_output(hours: SiteHours) -> None:
    if hours.site.metering == "gross" and "net" not in Accounts(hours.plan).known:
        hours.notes.append(f"{hours.site.id} is metered gross and gives no parasitic load, so its output reads high.")


def _facility(hours: SiteHours, calendar: Calendar, question: DemandQuestion) -> Facility:
    amounts = hours.amounts("site_load", "purchased_energy")
    without, bought = amounts["site_load"].measured, amounts["purchased_energy"].measured
    note_gross_output(hours)
    both = present(without, bought)
    without, bought = np.where(both, without, np.nan), np.where(both, bought, np.nan)
    on_peak = calendar.within(question.on_peak) if question.on_peak else np.zeros_like(both)

    def saving(period: str, within: slice) -> Saving:
        peak, on = peak_index(without, within), on_peak[within]
        return Saving(
            period=period,
            coverage=ratio(both[within].sum(), both[within].size),
            without_generator=load_of(without, calendar, within),
            with_generator=load_of(bought, calendar, within),
            peak_saved_kw=highest(without[within]) - highest(bought[within]),
            generation_at_peak_kw=None if peak is None else without[peak] - bought[peak],
            on_peak_saved_kw=highest(without[within][on]) - highest(bought[within][on]),
        )

    if both.any() and not both.all():
        missing = counted(int((~both).sum()), "hour")
        hours.notes.append(f"The facility's load is unknown in {missing}. An outage in them would undo the saving.")
    return Facility(
        **dict(saving("total", slice(None))),
        generated_share=Ratio.of(without - bought, without),
        duration_without_kw=duration_curve(without),
        duration_with_kw=duration_curve(bought),
        periods=[saving(period, within) for period, within in calendar.periods(question.by) if both[within].any()],
    )
