import numpy as np
import pytest
from pytest import approx

from dgmon.analysis.research.group import group
from dgmon.analysis.research.params import GroupQuestion, Precision, SampleSizeQuestion
from dgmon.analysis.research.sampling import sample_size, site_mean
from dgmon.core.errors import InvalidInputError
from tests.research.builders import GAP, rated, source

CHICAGO, KOLKATA = {"timezone": "America/Chicago"}, {"timezone": "Asia/Kolkata"}


def ask(*sites, search=False, **question):
    return group(sites, GroupQuestion(**question), search)


def test_coincidence_is_the_groups_peak_over_the_sum_of_peaks():
    # The last hour is not complete. The sums are 40, 60, 50; the sites' peaks 40 + 40 = 80; 60 / 80 = 0.75.
    answer = ask(source("a", generator_kwh=[10, 40, 10, 99]), source("b", generator_kwh=[30, 20, 40, GAP]))
    assert (answer.hours, answer.period_hours, answer.site_count) == (3, 4, 2)
    assert (answer.diversified_peak_kw, answer.noncoincident_peak_kw) == (60, 80)
    assert (answer.coincidence_factor, answer.diversity_factor) == (0.75, approx(4 / 3))
    assert (answer.diversified_peak_at, answer.load_factor) == ("2024-01-01T01:00:00-05:00", approx(50 / 60))
    a = answer.sites["a"]
    assert (a.peak_kw, a.load_factor, a.at_group_peak_kw, a.share_of_group_peak) == (40, 0.5, 40, approx(2 / 3))
    assert (a.rank.hours, a.rank.peak_kw.value) == (4, 99)


def test_on_peak_figures_leave_out_the_nights_peak_and_say_how_many_hours_they_could_have_had():
    # Of the window's hours 1 to 3, the last is not complete. The sums are 30 and 35; the sites' peaks 20 + 30.
    sites = source("a", generator_kwh=[400, 20, 5, 99]), source("b", generator_kwh=[298, 10, 30, GAP])
    answer = ask(*sites, on_peak="1-4")
    on_peak = answer.on_peak
    assert (answer.diversified_peak_kw, answer.coincidence_factor) == (698, 1)
    assert (on_peak.diversified_peak_kw, on_peak.noncoincident_peak_kw, on_peak.coincidence_factor) == (35, 50, 0.7)
    assert (on_peak.hours, on_peak.period_hours, on_peak.diversified_peak_at) == (2, 3, "2024-01-01T02:00:00-05:00")
    assert any("2 of 3 on-peak hours" in note for note in answer.notes)
    summer = ask(*sites, on_peak="jun-sep 12-18")
    assert (summer.on_peak.diversified_peak_kw, "on_peak" in summer.lacks, ask(*sites).on_peak) == (None, True, None)
    assert ask(search=True, on_peak="1-4").on_peak.hours == 0


def test_sites_meet_by_instant_and_not_by_their_clocks():
    # Both peak at 01:00 on their own clocks, which is an hour apart.
    east = source("east", generator_kwh=[0, 10, 0, 0])
    west = source("west", "2024-01-01T00:00-06:00", generator_kwh=[0, 10, 0, 0], keys=CHICAGO)
    answer = ask(east, west)
    assert (answer.hours, answer.diversified_peak_kw, answer.coincidence_factor) == (3, 10, 0.5)
    assert (answer.timezone, answer.diversified_peak_at) == ("UTC", "2024-01-01T06:00:00+00:00")
    day = {"start": "2024-01-01", "end": "2024-01-02"}
    assert ask(east, west, **day).period_hours == ask(west, east, **day).period_hours == 23
    assert ask(east, west, **day, timezone="America/Chicago").start == "2024-01-01T00:00:00-06:00"


def test_zones_with_one_clock_keep_it():
    detroit = source("b", generator_kwh=[1], keys={"timezone": "America/Detroit"})
    assert ask(source(generator_kwh=[1]), detroit).diversified_peak_at == "2024-01-01T00:00:00-05:00"


def test_hours_that_never_coincide_are_not_added():
    india = source("india", "2024-01-01T10:00+05:30", generator_kwh=[1, 2], keys=KOLKATA)
    others = source("a", generator_kwh=[1, 2]), source("b", generator_kwh=[1, 2])
    with pytest.raises(InvalidInputError, match="india start at other minutes"):
        ask(india, *others)
    assert list(ask(india, *others, search=True).left_out) == ["india"]
    assert ask(india).diversified_peak_at == "2024-01-01T11:00:00+05:30"


def test_a_search_leaves_out_what_a_list_of_ids_must_not():
    good, silent = source("good", generator_kwh=[5]), source("silent", generator_kwh=[GAP])
    meter = source("meter", purchased_kwh=[1])
    found = ask(good, silent, meter, search=True)
    assert (found.diversified_peak_kw, list(found.sites), list(found.left_out)) == (5, ["good"], ["silent", "meter"])
    named = ask(good, silent)
    assert (named.hours, named.diversified_peak_kw, named.noncoincident_peak_kw) == (0, None, None)
    assert "silent 0" in named.lacks["diversified_peak_kw"]
    with pytest.raises(InvalidInputError, match='site meter has no channel "generator_kwh"'):
        ask(good, meter)


def test_a_site_without_the_channel_does_not_shorten_the_period():
    sites = source("a", generator_kwh=[9, 1]), source("meter", purchased_kwh=[1], keys=CHICAGO)
    assert ask(*sites, search=True, start="2024-01-01").diversified_peak_kw == 9


def test_an_empty_or_idle_group_has_no_factors():
    assert (ask(search=True).site_count, ask(search=True).diversified_peak_kw) == (0, None)
    idle = ask(source("a", generator_kwh=[0]), source("b", generator_kwh=[0]))
    assert (idle.diversified_peak_kw, idle.coincidence_factor, idle.sites["a"].load_factor) == (0, None, None)


def test_shares_at_the_systems_peak_hours():
    # In the two hours, a averages (20 + 40) / 2 = 30 and b 10, so a has 30 / 40 of the group.
    sites = source("a", generator_kwh=[99, 20, 40]), source("b", generator_kwh=[99, 10, 10])
    answer = ask(*sites, peak_hours="2024-01-01T01:00,2024-01-01T07:00Z")
    assert (answer.system_peak.given_hours, answer.system_peak.mean_kw) == (2, 40)
    assert (answer.sites["a"].at_system_peak_kw, answer.sites["a"].share_of_system_peak) == (30, 0.75)
    with pytest.raises(InvalidInputError, match="peak_hours: no hour of the period starts at"):
        ask(*sites, peak_hours="2024-01-01T01:30")


def test_peak_hours_across_zones_need_a_zone():
    sites = source("a", generator_kwh=[1, 2]), source("b", generator_kwh=[1, 2], keys=CHICAGO)
    for question in ({"on_peak": "0-1"}, {"peak_hours": "2024-01-01T00:00"}):
        with pytest.raises(InvalidInputError, match="clocks differ"):
            ask(*sites, **question)
        assert ask(*sites, **question, timezone="America/Chicago").system_peak.mean_kw == 4


def test_firm_generation_is_what_nine_in_ten_peak_hours_reach():
    # With b's steady 10, the ten complete hours give 10, 20, ... 100. Nine of them reach 20, a tenth of the 200 rated.
    a = source("a", generator_kwh=[*range(0, 100, 10), GAP], purchased_kwh=[1] * 11, keys=rated(150))
    b = source("b", generator_kwh=[10] * 11, purchased_kwh=[1] * 11, keys=rated(50))
    firm = ask(a, b, on_peak="0-11", channel="purchased_kwh").system_peak.generation
    assert (firm.hours, firm.firm_kw, firm.lowest_kw, firm.mean_kw, firm.firm_share) == (10, 20, 10, 55, 0.1)
    assert ask(a, b, on_peak="0-11", exceedance=0.5).system_peak.generation.firm_kw == 60


def test_a_site_is_ranked_among_its_like():
    # Of four microturbines, two lie below 30 kW and it counts half itself: 2.5 / 4.
    sites = [source(f"m{kw}", generator_kwh=[kw], keys=rated(100)) for kw in (10, 20, 30, 40)]
    sites.append(source("wind", generator_kwh=[1], keys=rated(100, "wind")))
    ranks = {site_id: site.rank for site_id, site in ask(*sites).sites.items()}
    assert ranks["m30"].capacity_factor.model_dump() == {"value": 0.3, "percentile": 62.5, "sites": 4}
    assert (ranks["m30"].load_factor.percentile, ranks["wind"].mean_kw.percentile) == (50, None)
    assert ask(*sites, like="all").sites["m30"].rank.mean_kw.percentile == 70


def test_the_mean_for_each_site_needs_no_complete_hour():
    # The second hour has 10, 20, 30: mean 20, s = 10, and t(0.95, 2) = 2.920, so ± 2.920 * 10 / √3 = 16.86.
    # In the third, one site alone is no sample. cv = 0.5 needs (1.645 * 0.5 / 0.1)² = 67.6 sites.
    values = {"a": [GAP, 10, GAP], "b": [2, 20, GAP], "c": [4, 30, GAP], "d": [6, GAP, 500]}
    answer = ask(*(source(site_id, generator_kwh=kwh) for site_id, kwh in values.items()))
    peak = answer.per_site.peak_kw
    assert (answer.hours, answer.per_site.hours, answer.per_site.site_hours) == (0, 2, 6)
    assert (peak.value, peak.high, peak.sites, peak.cv, peak.sites_needed) == (20, approx(36.858, abs=1e-3), 3, 0.5, 68)
    assert answer.per_site.mean_kw.value == 11  # the sites' own means are 10, 11, 17 and 6
    assert [hour.value for hour in answer.per_site.peak_day_kw[:3]] == [4, 20, None]


def test_a_census_has_no_sampling_error():
    sites = source("a", generator_kwh=[10]), source("b", generator_kwh=[30])
    assert ask(*sites, population=2).per_site.peak_kw.low == 20
    with pytest.raises(InvalidInputError, match="population"):
        ask(*sites, population=1)


def test_nine_in_ten_intervals_hold_the_true_mean():
    rng = np.random.default_rng(1)
    means = [site_mean(rng.normal(50, 15, 8), Precision()) for _ in range(1000)]
    assert np.mean([mean.low <= 50 <= mean.high for mean in means]) == approx(0.9, abs=0.025)


def test_sample_size():
    # (1.960 * 0.8 / 0.05)² = 983.4, and of 200 sites 983.4 / (1 + 983.4 / 200) = 166.2.
    asked = {"cv": 0.8, "precision": 0.05, "confidence": 0.95}
    assert sample_size(SampleSizeQuestion(**asked)).sites == 984
    assert sample_size(SampleSizeQuestion(**asked, population=200)).sites == 167
