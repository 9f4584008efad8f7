import pytest
from pydantic import ValidationError
from pytest import approx

from dgmon.analysis.research.demand import demand
from dgmon.analysis.research.params import DemandQuestion
from dgmon.core.errors import InvalidInputError
from tests.research.builders import GAP, mean_in, source


def ask(site, **question):
    return demand(site, DemandQuestion(**question))


def test_load_factor_is_mean_over_peak_and_a_missing_hour_is_not_zero():
    # (10 + 40 + 20 + 10) / 4 = 20 kW, and 20 / 40 = 0.5. With the gap as zero it would be 0.4.
    answer = ask(source(generator_kwh=[10, 40, GAP, 20, 10]))
    assert (answer.hours, answer.period_hours, answer.coverage) == (4, 5, 0.8)
    assert (answer.energy_kwh, answer.mean_kw, answer.peak_kw, answer.load_factor) == (80, 20, 40, 0.5)
    assert answer.peak_at == "2024-01-01T01:00:00-05:00"
    assert (answer.duration_kw.hours, answer.duration_kw.values) == ([1, 2, 3, 4], [40, 20, 10, 10])


def test_only_hours_at_the_bar_count():
    site = source(generator_kwh=[10, 50, 900], levels={"generator_kwh": [3, 2, 1]})
    assert [ask(site, min_dq=bar).peak_kw for bar in (3, 2, 1)] == [10, 50, 900]


def test_a_short_hour_is_told_and_can_be_left_out():
    site = source(generator_kwh=[40, 30], shares={"generator_kwh": [1, 0.75]})
    assert (ask(site).mean_kw, ask(site).short_hours, ask(site).coverage) == (35, 1, 0.875)
    assert "missing from 1 hour" in ask(site).notes[0]
    assert (ask(site, whole_hours=True).mean_kw, ask(site, whole_hours=True).short_hours) == (40, 0)


def test_an_hour_is_in_the_period_when_its_start_is():
    assert ask(source(generator_kwh=[1, 2, 4, 8]), start="2024-01-01T00:30", end="2024-01-01T02:30").energy_kwh == 6


@pytest.mark.parametrize(
    "period", [{"start": "2030-01-01"}, {"end": "2020-01-01"}, {"start": "2020-01-01", "end": "2020-02-01"}]
)
def test_a_period_without_data_has_no_figures(period):
    answer = ask(source(generator_kwh=[1], purchased_kwh=[1]), **period)
    assert (answer.hours, answer.energy_kwh, answer.peak_kw, answer.profiles) == (0, None, None, None)
    assert answer.facility.peak_saved_kw is None
    assert "no hour of generator_kwh" in answer.lacks["generator_kwh"]


def test_a_site_that_only_exports_has_no_load_factor():
    answer = ask(source(purchased_kwh=[-5, -10]), channel="purchased_kwh")
    assert (answer.peak_kw, answer.load_factor) == (-5, None)


def test_a_long_duration_curve_keeps_its_ends():
    curve = ask(source(generator_kwh=range(1, 1001))).duration_kw
    assert len(curve.hours) == 201
    assert (curve.hours[0], curve.hours[-1]) == (1, 1000)
    assert all(kw == 1001 - hours for hours, kw in zip(curve.hours, curve.values, strict=True))


WEEK = [10 * (day + 1) + hour for day in range(7) for hour in range(24)]


def test_profiles_part_weekdays_from_weekends():
    # At 05:00 the weekdays have 15, 25, 35, 45, 55 (mean 35), and the weekend 65 and 75 (mean 70).
    profiles = ask(source(generator_kwh=WEEK)).profiles
    assert (profiles.weekday.kw[5], profiles.weekday.hours[5], profiles.weekend.kw[5]) == (35, 5, 70)
    assert (profiles.peak_date, profiles.peak_day.kw[5]) == ("2024-01-07", 75)


def test_a_holiday_counts_as_a_sunday():
    # Monday's 15 moves over: (25 + 35 + 45 + 55) / 4 = 40, and (15 + 65 + 75) / 3 = 51.67.
    answer = ask(source(generator_kwh=WEEK), holidays="2024-01-01", on_peak="mon-fri 5-6")
    assert (answer.profiles.weekday.kw[5], answer.profiles.weekend.kw[5]) == (40, approx(51.666667))
    assert answer.on_peak.energy_kwh == 160


def test_months_and_seasons_have_figures_of_their_own():
    site = source(start="2024-02-29T22:00-05:00", generator_kwh=[1, 3, 10, 30])
    assert [(p.period, p.peak_kw, p.profiles.peak_date) for p in ask(site).periods] == [
        ("2024-02", 3, "2024-02-29"),
        ("2024-03", 30, "2024-03-01"),
    ]
    assert [(p.period, p.mean_kw) for p in ask(site, by="season").periods] == [
        ("2023-12/2024-02", 2),
        ("2024-03/2024-05", 20),
    ]


@pytest.mark.parametrize(
    ("windows", "on_peak_hours"),
    [
        ("mon-fri 12-18", 30),
        ("22-6", 56),
        ("sat-mon", 72),
        ("Nov-Mar 0-24", 168),
        ("jun-sep", 0),
        ("7-9, 08:00-10:00", 21),
    ],
)
def test_windows_part_the_energy(windows, on_peak_hours):
    answer = ask(source(generator_kwh=[2] * 168), on_peak=windows)
    assert (answer.on_peak.hours, answer.off_peak.hours) == (on_peak_hours, 168 - on_peak_hours)
    assert (answer.on_peak.energy_kwh or 0) + (answer.off_peak.energy_kwh or 0) == 336


@pytest.mark.parametrize("windows", ["", "12", "12-12", "12:30-18", "9-25", "mon-jan", "mon tue", "12-18,"])
def test_a_window_that_cannot_be_read_is_refused(windows):
    with pytest.raises(ValidationError, match=r"no range|twice"):
        DemandQuestion(on_peak=windows)


def test_windows_follow_daylight_saving_on_request():
    site = source(start="2024-07-01T00:00-05:00", generator_kwh=range(24))
    assert ask(site, on_peak="12-13").on_peak.energy_kwh == 12
    assert ask(site, on_peak="12-13", clock="local").on_peak.energy_kwh == 11


def test_the_peak_saved_is_the_difference_of_peaks_and_not_the_output_at_the_peak():
    # The facility takes 100, 90, 60. The generator gives 50 at its peak but trips an hour later: 100 - 90 = 10 saved.
    site = source(generator_kwh=[50, 0, 50, GAP], purchased_kwh=[50, 90, 10, 500])
    facility = ask(site, on_peak="0-1").facility
    assert (facility.without_generator.peak_kw, facility.with_generator.peak_kw) == (100, 90)
    assert (facility.peak_saved_kw, facility.generation_at_peak_kw, facility.on_peak_saved_kw) == (10, 50, 50)
    assert (facility.generated_share.value, facility.generated_share.hours) == (0.4, 3)  # 100 of 250 kWh
    assert facility.periods[0].peak_saved_kw == 10


def test_the_plants_own_load_is_no_saving():
    # 50 gross less 8 for the plant itself leaves 42, so without it the facility would take 92.
    gross = {"metering": "gross", "parasitic_kw": 8}
    assert ask(source(generator_kwh=[50, 0], purchased_kwh=[50, 20], keys=gross)).facility.peak_saved_kw == 42
    metered = source(generator_kwh=[50], purchased_kwh=[50], parasitic_kwh=[5], keys=gross)
    assert ask(metered).facility.peak_saved_kw == 45


def test_a_metered_facility_gives_the_purchases():
    assert ask(source(generator_kwh=[50, 0], facility_kwh=[100, 90])).facility.peak_saved_kw == 10


def test_the_interval_peak_stands_beside_the_hourly_one():
    answer = ask(source(generator_kwh=[40, 30], generator_kw=[44, 60]))
    assert (answer.peak_kw, answer.interval_peak_kw) == (40, 60)


def test_a_lacking_channel_is_named():
    site = source(generator_kwh=[1], generator_kw=[1])
    assert "purchased_kwh" in ask(site).lacks["facility"]
    with pytest.raises(InvalidInputError, match=r'channel: site a has no channel "generatr_kwh".*"generator_kwh"'):
        ask(site, channel="generatr_kwh")
    with pytest.raises(InvalidInputError, match='generator_kw of site a is a max in "kW", not hourly energy'):
        ask(site, channel="generator_kw")


def test_a_channel_in_another_unit_is_converted():
    assert ask(source(chiller=[2500], units={"chiller": mean_in("W")}), channel="chiller").peak_kw == 2.5
