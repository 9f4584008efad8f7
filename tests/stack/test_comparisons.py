"""The figures of many sites: by site, in groups, and as peers."""

import csv
import io

import pytest
from pytest import approx

import dgmon
from dgmon.core.catalogue import FIGURES
from dgmon.core.time_parsing import instant_ms
from dgmon.core.timezones import zone_named
from dgmon.service.store import sites
from tests.research.builders import csv_of, document
from tests.stack import plant
from tests.stack.harness import Harness
from tests.stack.test_cost import cost_of

KWH, EFFICIENCY, FACTOR = "net_energy_kwh", "net_electrical_efficiency_lhv_pct", "capacity_factor"
FEBRUARY = {"start": "2024-02-01", "end": "2024-02-02"}  # the plants' data ends with that day
LOG = [
    {"kind": "forced-outage", "start": "2024-01-31T20:00", "end": "2024-02-01T06:00", "note": "a private remark"},
    {"kind": "failed-start", "start": "2024-02-01T05:00"},
    {"kind": "start", "start": "2024-02-01T06:00"},
    {"kind": "maintenance", "start": "2023-11-20", "hours": 3, "cost_usd": 250},
]


def site(site_id, rated_kw=200, technology="microturbine", about=(), **keys):
    movers = [{"technology": technology, "rated_kw": rated_kw}]
    return plant.site(site_id, about={"prime_movers": movers, **dict(about)}, **keys)


def day(kw):
    return [plant.steady(3, kw=kw)]


def replaced(site_id="swap", **keys):
    """A 200 kW engine until February 2024, then a 100 kW microturbine."""
    base = document(["generator_kwh"], site_id, minutes=60)
    channels = base.pop("channels")
    old = {"technology": "ICE", "rated_kw": 200, "until": "2024-02-01", "channels": channels}
    new = {"technology": "microturbine", "rated_kw": 100, "since": "2024-02-01", "channels": channels}
    return base | {"equipment": {"old": old, "new": new}} | keys


def replaced_file():
    return "log.csv", csv_of("2024-01-31T00:00", generator_kwh=[159, 161] * 12 + [79, 81] * 12).encode()


@pytest.fixture(scope="module")
def fleet(tmp_path_factory):
    with Harness(tmp_path_factory.mktemp("stack")) as stack:
        path = stack.put_site(site("a", about={"state": "NY"}))
        stack.post(f"{path}/log", LOG)
        stack.site_with(site("a", about={"state": "NY"}), [plant.steady(-30), plant.steady(1, 3)])
        # Half of the gas's heat, so twice the efficiency.
        stack.site_with(site("b", 100, about={"state": "new york"}, fuel={"lhv": 300}), day(50))
        stack.site_with(site("c", 400, fuel={}, timezone="Asia/Kolkata"), day(160))
        stack.site_with(site("d"), day(120))
        stack.site_with(site("engine", technology="ICE"), day(10))
        stack.site_with(site("empty", 401), [])
        stack.site_with(site("made-up", synthetic=True), day(190))
        stack.site_with(site("secret", private=True), day(20))
        yield stack


def rows(stack, token=None, **query):
    return stack.get("/v1/performance", token, **query)["rows"]


def own_row(stack, site_id, **period):
    figures = stack.get(f"/v1/sites/{site_id}/performance", **period)["figures"]
    return {name: figure["value"] for name, figure in figures.items()} | {
        f"{name}_coverage": figure["coverage"] if figure["value"] is not None else 0 for name, figure in figures.items()
    }


def figures_in(row):
    return {name: value for name, value in row.items() if name not in ("group", "period", "sites", "currency")}


@pytest.mark.parametrize(
    "period",
    [
        {},
        {"start": "2023-01-01", "end": "2025-01-01"},
        {"start": "2023-11-01", "end": "2023-12-01"},  # only the log has anything
        {"end": "2024-02-01"},
        {"start": "2024-01-31T11:30"},  # it cuts a month
        {"start": "2024-02-01T00:00Z", "end": "2024-02-01T20:00Z"},
    ],
    ids=str,
)
def test_a_sites_total_is_its_own_performance(fleet, period):
    found = rows(fleet, by="total", **period)
    assert [row["group"] for row in found] == ["a", "b", "c", "d", "empty", "engine", "made-up"]
    for row in found:
        assert figures_in(row) == own_row(fleet, row["group"], **period), row["group"]


@pytest.mark.parametrize(
    ("query", "periods"),
    [
        (
            {},
            {
                "2023-12": ("2023-12-01", "2024-01-01"),
                "2024-01": ("2024-01-01", "2024-02-01"),
                "2024-02": ("2024-02-01", "2024-03-01"),
            },
        ),
        ({"by": "year"}, {"2023": ("2023-01-01", "2024-01-01"), "2024": ("2024-01-01", "2025-01-01")}),
        (
            {"start": "2024-01-31", "end": "2024-02-10"},
            {"2024-01": ("2024-01-31", "2024-02-01"), "2024-02": ("2024-02-01", "2024-02-10")},
        ),
    ],
    ids=["months", "years", "cut"],
)
def test_a_sites_months_and_years_are_its_own_performance(fleet, query, periods):
    expected = {label: own_row(fleet, "a", start=start, end=end) for label, (start, end) in periods.items()}
    assert {row["period"]: figures_in(row) for row in rows(fleet, sites="a", **query)} == expected


def test_amounts_add_and_a_ratio_is_one_of_sums_over_the_sites_that_have_it(fleet):
    (row,) = rows(fleet, sites="a,b,c,empty", group="fleet", by="total", **FEBRUARY)
    assert (row["group"], row["sites"], row[KWH], row[f"{KWH}_coverage"]) == ("fleet", 4, 24 * 310, 0.75)
    assert row[FACTOR] == approx(310 / 700)  # the mean of the three is 0.467
    # a burns 400 kW for 100, and b 100 for 50. c's fuel has no heating value.
    assert (row[EFFICIENCY], row[f"{EFFICIENCY}_coverage"]) == (approx(100 * 150 / 500, abs=0.01), 0.5)
    assert (row["availability_pct"], row["availability_pct_coverage"], row["starting_reliability_pct"]) == (
        75,
        0.25,
        50,
    )
    assert (row["heat_used_mbtu"], row["heat_used_mbtu_coverage"]) == (None, 0)


def test_groups_add_up_to_the_fleet_with_one_for_the_sites_that_do_not_say(fleet):
    asked = {"figures": KWH, "start": "2024-02-01"}
    found = [(row["group"], row["period"], row["sites"], row[KWH] / 24) for row in rows(fleet, group="state", **asked)]
    assert found == [("NY", "2024-02", 2, 150), (None, "2024-02", 3, 290)]
    assert [row[KWH] / 24 for row in rows(fleet, group="fleet", **asked)] == [440]


def test_made_up_data_is_never_added_to_real_data(fleet):
    asked = {"group": "fleet", "by": "total", "figures": KWH}
    mixed, alone = (fleet.get("/v1/performance", None, sites=ids, **asked) for ids in ("d,made-up", "made-up"))
    assert (mixed["rows"][0][KWH], mixed["synthetic"], mixed["left_out"]) == (24 * 120, [], ["made-up"])
    assert (alone["rows"][0][KWH], alone["synthetic"], alone["left_out"]) == (24 * 190, ["made-up"], [])


def test_a_private_site_counts_only_for_who_may_see_it_and_asks_for_it(fleet):
    def total_kw(token, **query):
        return rows(fleet, token, group="fleet", by="total", figures=KWH, **FEBRUARY, **query)[0][KWH] / 24

    reader, stranger = (fleet.post(f"/v1/sites/{name}/tokens", {"role": "read"})["token"] for name in ("secret", "d"))
    assert total_kw(None, include_hidden=True) == total_kw(stranger, include_hidden=True) == total_kw(reader) == 440
    assert total_kw(reader, include_hidden=True) == 460
    fleet.get("/v1/performance", stranger, 404, sites="d,secret")
    fleet.get("/v1/sites/secret/peers", None, 404)
    fleet.settle()


@pytest.mark.parametrize("group", ["site", "technology"])
def test_the_rows_are_the_same_however_the_pages_fall_and_in_every_form(fleet, monkeypatch, group):
    asked, client = {"group": group, "figures": [KWH, FACTOR]}, dgmon.Client(fleet.url)
    whole = rows(fleet, **asked)
    assert client.fleet_performance(limit=2, **asked).to_dicts() == whole
    monkeypatch.setattr("dgmon.service.api.paging.PAGE_BYTES", 200)
    assert list(client.listed("/v1/performance", "rows", **asked)) == whole
    table = csv.DictReader(io.StringIO(fleet.csv("/v1/performance", None, **asked)))
    assert [(row["group"], float(row[KWH]) if row[KWH] else None) for row in table] == [
        (row["group"], row[KWH]) for row in whole
    ]


@pytest.mark.parametrize(
    ("query", "said"),
    [
        ({"figures": "capacity_facter"}, "capacity_factor"),
        ({"group": "technolgy"}, "technology"),
        ({"start": "2024-02-01", "end": "2024-01-01"}, "before start"),
    ],
)
def test_a_mistake_is_named(fleet, query, said):
    assert said in fleet.get("/v1/performance", None, 400, **query)["detail"]


def test_a_group_is_refused_where_too_many_sites_would_be_added_up_from_hours(fleet, monkeypatch):
    monkeypatch.setattr("dgmon.service.api.fleet_figures._MOST_FROM_HOURS", 2)
    assert "with a month" in fleet.get("/v1/performance", None, 422, group="fleet", start="2024-02-01T12:00")["detail"]
    monkeypatch.setattr("dgmon.service.store.yearbooks.METHOD_VERSION", -1)
    assert "dgmon rebuild" in fleet.get("/v1/performance", None, 409, group="fleet")["detail"]


@pytest.mark.parametrize("path", ["/v1/performance", "/v1/summary"])
def test_sites_that_an_earlier_release_calculated_give_the_same_rows(fleet, monkeypatch, path):
    expected = fleet.get(path, None)["rows"]
    monkeypatch.setattr("dgmon.service.store.yearbooks.METHOD_VERSION", -1)
    assert fleet.get(path, None)["rows"] == expected


def test_whole_months_of_many_sites_need_no_site_file_and_no_call_for_each_site(fleet, monkeypatch):
    summary = fleet.get("/v1/summary", None)
    monkeypatch.setattr(sites, "plan_of", None)
    usage = cost_of(fleet, lambda: rows(fleet, group="technology", start="2024-01-01", end="2025-01-01"))
    assert usage.calls == {("api", "Query"): 1, ("api", "BatchGetItem"): 2}
    assert max(units for (partition, _), units in usage.by_partition.items() if partition.startswith("site#")) == 4
    assert fleet.get("/v1/summary", None) == summary


def test_peers_are_the_real_public_sites_of_its_technology_and_size_and_at_least_five(fleet):
    def standing(site_id, name=FACTOR, **period):
        return fleet.get(f"/v1/sites/{site_id}/peers", **FEBRUARY | period)["figures"][name]

    unranked = {"percentile": None, "median": None, "sites": None}
    assert standing("d") == {"value": 0.6, "coverage": 1} | unranked  # with a, b and c, it makes four
    fleet.site_with(site("fifth"), day(60))
    assert standing("d") == {"value": 0.6, "coverage": 1, "percentile": 90, "median": 0.5, "sites": 5}
    assert standing("a")["percentile"] == 60  # b is its equal
    assert standing("secret") == {"value": 0.1, "coverage": 1, "percentile": 0, "median": 0.5, "sites": 5}
    assert standing("d", EFFICIENCY)["sites"] is None  # c has none
    for site_id in ("b", "made-up", "engine"):  # c is over twice b's size
        assert standing(site_id).items() >= unranked.items()
    assert standing("d", KWH)["median"] == 2400
    assert standing("d", KWH, end="2024-03-01").items() >= unranked.items()  # a day says little of a month's amount
    assert dgmon.Client(fleet.url).peers("d", **FEBRUARY)["figures"].keys() == FIGURES.keys()
    fleet.put_site(site("fifth", private=True))
    assert standing("d").items() >= unranked.items()
    fleet.settle()


def test_a_sites_row_follows_each_change_and_says_while_it_lags(stack):
    path = stack.site_with(site("a"), [plant.steady(-400), plant.steady(0)])

    def check():
        assert stack.get("/v1/performance")["recalculating"] == ["a"]
        stack.settle()
        for period in ({}, {"start": "2021-01-01", "end": "2023-01-01"}):
            answer = stack.get("/v1/performance", by="total", **period)
            assert (figures_in(answer["rows"][0]), answer["recalculating"]) == (own_row(stack, "a", **period), [])

    stack.put_site(site("a", 150))
    check()
    stack.post(f"{path}/log", [*LOG, {"kind": "start", "start": "2021-05-01"}])
    check()
    assert "private remark" not in str(list(stack.cloud.table.under("site#a", "yearbook#")))
    stack.delete(f"{path}/uploads/{stack.get(f'{path}/uploads')['uploads'][-1]['upload_id']}")
    check()


def test_a_daily_upload_writes_only_its_own_years_yearbook(stack):
    path, written = stack.site_with(site("a"), [plant.steady(-400), plant.steady(0)]), []

    def note(call, proceed):
        if call.operation == "BatchWriteItem":
            (requests,) = call.parameters["RequestItems"].values()
            written.extend(request["PutRequest"]["Item"]["sk"]["S"] for request in requests if "PutRequest" in request)
        return proceed()

    stack.services.interceptors.append(note)
    stack.upload(path, *plant.steady(1))
    stack.settle()
    assert [key for key in written if key.startswith("yearbook#")] == ["yearbook#2024"]
    assert rows(stack, start="2024-01-01")[0][KWH] == 4800


def test_the_map_has_all_that_is_found_and_its_capacity_only_public_real_sites(fleet):
    public, own = (fleet.get("/v1/map", token, include_hidden=True) for token in (None, fleet.token))
    assert [site["id"] for site in public["sites"]] == ["a", "b", "c", "d", "empty", "engine", "made-up"]
    assert own["sites"][-1]["id"] == "secret"
    assert public["capacity"] == own["capacity"]
    assert [tuple(group.values()) for group in own["capacity"]] == [
        ("microturbine", 5, 0, 1301),
        ("internal-combustion-engine", 1, 0, 200),
    ]
    assert (own["synthetic"], own["first_day"], own["last_day"]) == (False, "2023-12-29", "2024-02-01")
    made_up = fleet.get("/v1/map", None, synthetic=True)
    assert (made_up["synthetic"], made_up["capacity"][0]["kw"]) == (True, 200)


def test_a_replaced_plants_past_stays_with_its_own_technology_and_rating(stack):
    stack.site_with(replaced(), [replaced_file()])
    engine, turbine = "internal-combustion-engine", "microturbine"

    def grouped(**query):
        return [(row["group"], row["period"], row[KWH]) for row in rows(stack, group="technology", **query)]

    assert grouped() == [(engine, "2024-01", 3840), (turbine, "2024-02", 1920)]
    assert grouped(by="total") == [(f"{engine}; {turbine}", "total", 5760)]
    for number in range(4):
        stack.site_with(site(f"engine-{number}", technology="ICE"), [plant.steady(2, 2)])
    for period, expected in (({"end": "2024-02-01"}, ([engine], 400, 5)), (FEBRUARY, ([turbine], 200, None))):
        own, other = (stack.get(f"/v1/sites/{name}/peers", **period) for name in ("swap", "engine-0"))
        assert (own["technologies"], own["max_kw"], other["figures"][FACTOR]["sites"]) == expected


def test_a_silent_site_lowers_a_groups_coverage_until_its_monitoring_ends(stack, monkeypatch):
    stack.site_with(site("alive"), [plant.steady(2, 3)])
    stack.site_with(site("dead"), [plant.steady(2)])
    now_ms = instant_ms("2024-02-03", zone_named("America/New_York"))
    monkeypatch.setattr("dgmon.service.api.fleet_figures.now_ms", lambda: now_ms)

    def coverage():
        found = (rows(stack, group="fleet", by=by, start="2024-02-01") for by in ("month", "total"))
        return [(row["sites"], row[f"{KWH}_coverage"]) for (row,) in found]

    assert coverage() == [(2, 0.5), (2, 0.5)]
    stack.site_with(site("dead", about={"end_date": "2024-02-01"}), [])
    assert coverage() == [(2, approx(2 / 3, abs=1e-5))] * 2
    stack.site_with(site("dead", about={"end_date": "2024-01-31"}), [])
    assert coverage() == [(1, 1), (2, 1)]
    assert [(group["sites"], group["kw"]) for group in stack.get("/v1/map")["capacity"]] == [(1, 200)]


def test_near_a_town_is_around_the_sites_in_it(stack):
    for site_id, city, north in (("town", "Ithaca", 42.4), ("close", "Auburn", 42.9), ("far", "Kingston", 44.2)):
        about = {"city": city, "latitude": north, "longitude": -76.5}
        stack.put_site(site(site_id, technology="ICE" if site_id == "town" else "solar-pv", about=about))
    for text, expected in (("solar near Ithaca", ["close"]), ("Near Ithaca", ["close", "town"]), ("near Oz", [])):
        assert [found["id"] for found in stack.get("/v1/sites", q=text, sort="id")["sites"]] == expected


def test_money_is_neither_added_nor_ranked_across_currencies(stack):
    for site_id in "abcdef":
        path = stack.put_site(site(site_id, about={"state": "VT" if site_id == "f" else "NY"}))
        stack.post(f"{path}/log", LOG[-1:])
    stack.settle()
    stack.site_with(site("f", about={"state": "VT"}, currency="EUR"), [])
    asked = {"by": "total", "start": "2023-11-01", "end": "2023-12-01", "figures": "om_cost_usd,om_hours"}

    def money(group):
        return [(row["om_cost_usd"], row["currency"], row["om_hours"]) for row in rows(stack, group=group, **asked)]

    assert money("fleet") == [(None, None, 18)]
    assert money("state") == [(1_250, "USD", 15), (250, "EUR", 3)]
    assert stack.get("/v1/performance", sites="f", **asked)["units"]["om_cost_usd"] == "EUR"
    del asked["by"]
    for site_id, peers in (("a", 5), ("f", None)):
        figures = stack.get(f"/v1/sites/{site_id}/peers", **asked)["figures"]
        assert (figures["om_cost_usd"]["sites"], figures["om_hours"]["sites"]) == (peers, 6)
