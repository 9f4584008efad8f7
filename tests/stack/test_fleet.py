"""The fleet in one request, and a mirror of it."""

import csv
import io

import polars as pl
import pytest

import dgmon
from dgmon.analysis.search.index import Index
from dgmon.core.rights import Caller
from dgmon.service.api.http import Request
from dgmon.service.api.routes.changes import ChangesQuery, list_changed_months
from dgmon.service.store import catalogue, month_stamps
from tests.stack import plant
from tests.stack.harness import Harness

SOLAR = {"prime_movers": [{"technology": "solar-pv", "rated_kw": 90}, {"technology": "battery", "rated_kw": 50}]}
CHP = {"heat_recovery": [{"application": "process-heat"}], "county": "Tompkins", "latitude": 42.4, "longitude": -76.5}


@pytest.fixture(scope="module")
def fleet(tmp_path_factory):
    with Harness(tmp_path_factory.mktemp("stack")) as stack:
        own = plant.site()["channels"] | {"inverter_kw": {"value": "power", "unit": "kW", "hourly": "mean"}}
        stack.site_with(plant.site("chp", name="=Works, Inc.", about=CHP), [plant.steady(0, 5)])
        stack.site_with(plant.site("sun", about=SOLAR, channels=own), [plant.steady(2, 2, kw=40)])
        stack.site_with(plant.site("secret", private=True, about=CHP), [plant.steady(0)])
        yield stack


def table(text):
    return list(csv.DictReader(io.StringIO(text)))


@pytest.mark.parametrize("by", ["day", "month", "year", "total"])
def test_the_fleets_rows_are_each_sites_own_however_the_pages_fall(fleet, monkeypatch, by):
    asked = {"by": by, "start": "2024-01-30T12:00", "channels": "generator_kwh,electrical_efficiency_pct"}
    own = [
        {"site": id_} | row for id_ in ("chp", "sun") for row in fleet.get(f"/v1/sites/{id_}/summary", **asked)["rows"]
    ]
    client = dgmon.Client(fleet.url)
    assert fleet.get("/v1/summary", None, **asked)["rows"] == own
    assert list(client.listed("/v1/summary", "rows", limit=1, **asked)) == own
    for name, small in (("summaries._PAGE_PERIODS", 2), ("paging.PAGE_BYTES", 100)):
        monkeypatch.setattr(f"dgmon.service.api.{name}", small)
        assert list(client.listed("/v1/summary", "rows", **asked)) == own


@pytest.mark.parametrize("by", ["day", "month", "total"])
def test_the_fleets_totals_are_each_sites_own_however_the_pages_fall(fleet, monkeypatch, by):
    asked = {"by": by, "start": "2024-01-30T12:00", "end": "2024-03-02"}
    own = [
        {"site": id_} | row for id_ in ("chp", "sun") for row in fleet.get(f"/v1/sites/{id_}/totals", **asked)["rows"]
    ]
    assert fleet.get("/v1/totals", None, **asked)["rows"] == own
    monkeypatch.setattr("dgmon.service.api.routes.fleet._PAGE_TOTALS", 4 if by == "month" else 50)
    assert dgmon.Client(fleet.url).fleet_totals(**asked).to_dicts() == own
    assert [float(row["total"]) for row in table(fleet.csv("/v1/totals", limit=1, **asked))] == [
        r["total"] for r in own
    ]


def test_totals_of_whole_months_read_no_day_and_show_a_hidden_site_only_to_its_people(fleet, monkeypatch):
    monkeypatch.setattr("dgmon.service.store.days.origins", None)
    rows = fleet.get("/v1/totals", channels="generator_kwh", include_hidden=True)["rows"]
    assert [(row["site"], row["total"]) for row in rows] == [("chp", 12_000), ("secret", 2_400), ("sun", 1_920)]
    assert len(fleet.get("/v1/totals", None, channels="generator_kwh", include_hidden=True)["rows"]) == 2
    fleet.get("/v1/totals", None, 404, sites="chp,secret")
    assert fleet.get("/v1/totals", channels="useful_heat_mbtu")["rows"] == []
    for name, cause in (("generator_kw", "has no total"), ("generatr_kwh", "generator_kwh")):
        assert cause in fleet.get("/v1/totals", None, 400, channels=name)["detail"]


@pytest.mark.parametrize("name", ["generator_fuel_cf", "generator_fuel_m3"])
def test_metric_values_come_under_metric_names(fleet, name):
    client, metric = dgmon.Client(fleet.url), {"unit_system": "metric", "by": "total"}
    m3 = pytest.approx(client.summary("chp", "total")["generator_fuel_cf"][0] * 0.3048**3)
    assert client.summary("chp", channels=[name], **metric)["generator_fuel_m3"].to_list() == [m3]
    totals = client.fleet_totals("chp", channels=[name], **metric)
    whole_m3 = pytest.approx(client.fleet_totals("chp", channels=["generator_fuel_cf"])["total"][0] * 0.3048**3)
    assert totals.select("channel", "total", "low").rows() == [("generator_fuel_m3", whole_m3, whole_m3)]
    figures = client.fleet_performance("chp", figures=[name.removeprefix("generator_")], group="fleet", **metric)
    assert figures["fuel_m3"].to_list() == [m3]
    assert fleet.get("/v1/summary", **metric)["units"]["ambient_c"] == "°C"


def test_the_client_gives_a_sites_own_frames_in_metric_units(fleet):
    client, metric = dgmon.Client(fleet.url), {"unit_system": "metric"}
    us, hours = client.hourly("chp", detail=True), client.hourly("chp", detail=True, **metric)
    assert hours.dtypes == us.dtypes
    assert hours["generator_fuel_m3"].sum() == pytest.approx(us["generator_fuel_cf"].sum() * 0.3048**3)
    assert client.totals("chp", **metric).rows.equals(client.fleet_totals("chp", **metric).drop("site"))
    assert client.performance("chp", **metric)["figures"]["fuel_m3"]["unit"] == "m³"
    own = fleet.get("/v1/sites/chp/summary", **metric)["rows"]
    assert client.summary("chp", **metric).drop("site").to_dicts() == own


def test_months_are_answered_without_reading_hours(fleet, monkeypatch):
    monkeypatch.setattr("dgmon.service.store.days.between", None)
    frame = dgmon.Client(fleet.url).summary(start="2024-01-01", end="2025-01-01", channels=["generator_kwh"])
    assert frame.select("site", "period", "generator_kwh").rows() == [
        *(("chp", "2024-01", 7_200), ("chp", "2024-02", 4_800)),
        *(("sun", "2024-01", 960), ("sun", "2024-02", 960)),
    ]


def test_a_channel_that_a_site_lacks_is_null_and_one_that_no_site_could_have_is_an_error(fleet):
    rows = table(fleet.csv("/v1/summary", None, by="total", limit=1))
    assert [(row["inverter_kw"], row["inverter_kw_coverage"] != "") for row in rows] == [("", False), ("40.0", True)]
    assert fleet.get("/v1/summary", channels="useful_heat_mbtu")["rows"][0]["useful_heat_mbtu"] is None
    assert "generator_kwh" in fleet.get("/v1/summary", status=400, channels="generator_kwhh")["detail"]


def test_a_listing_of_the_last_release_is_summed_up_and_counts_as_changed(fleet, monkeypatch):
    older = Index()
    for listing in catalogue.listings(fleet.cloud):
        older.put(listing.id, "about", listing.model_dump(mode="json", exclude={"units", "updated_at", "derived"}))
    monkeypatch.setattr(catalogue, "index", lambda cloud: older)
    assert fleet.get("/v1/summary", by="total", updated_since="2150-01-01")["rows"][1]["inverter_kw"] == 40


@pytest.mark.parametrize(
    ("query", "found"),
    [
        *((f"q={word}", ["chp"]) for word in ("cogeneration", "combined+heat", "cogeneration+in+Tompkins", "IN")),
        *((query, ["sun"]) for query in ("q=Photovoltaic", "technology=PV", "technology=battery", "max_kw=90")),
        *((query, ["chp"]) for query in ("application=CHP", "county=tompkins", "min_latitude=42&max_longitude=-76")),
    ],
)
def test_a_search_knows_other_names_and_places(fleet, query, found):
    assert [site["id"] for site in fleet.get(f"/v1/sites?{query}", None)["sites"]] == found


def test_a_search_is_a_map_and_a_table_too(fleet):
    chp, sun = fleet.get("/v1/sites", None, format="geojson")["features"]
    assert (chp["geometry"]["coordinates"], chp["properties"]["generator_kwh"]) == ([-76.5, 42.4], 12_000)
    assert (sun["geometry"], sun["properties"]["technology"]) == (None, "solar-pv; battery")
    rows = table(fleet.csv("/v1/sites", None))
    assert [(row["name"], row["longitude"]) for row in rows] == [("'=Works, Inc.", "-76.5"), ("Synthetic Plant", "")]


def test_a_private_site_shows_nowhere_not_even_in_an_etag(fleet):
    paths = [
        "/v1/sites",
        "/v1/sites?format=csv",
        "/v1/sites.geojson",
        "/v1/summary",
        "/v1/sites?updated_since=2020-01-01",
    ]
    before = [fleet.request("GET", path, None) for path in paths]
    assert not any("secret" in answer.text for answer in before)
    fleet.upload("/v1/sites/secret", *plant.steady(1))
    fleet.settle()
    for path, answer in zip(paths, before, strict=True):
        fleet.request("GET", path, None, 304, {"If-None-Match": answer.headers["ETag"]})
    hidden, absent = (fleet.get("/v1/summary", None, 404, sites=f"chp,{name}") for name in ("secret", "absent"))
    assert hidden["detail"].replace("secret", "absent") == absent["detail"]
    assert absent["detail"] == 'There is a problem with "sites": no site "absent".'
    assert fleet.get("/v1/summary", sites="secret", by="total")["rows"][0]["generator_kwh"] == 4_800


def test_polars_reads_an_address_by_its_size_and_ranges(fleet):
    site = f"{fleet.url}/v1/sites/chp"
    expected = pl.read_csv(fleet.csv(f"{site}/hourly").encode())
    assert pl.read_csv(f"{site}/hourly?format=csv&whole=true&limit=50").equals(expected)
    assert pl.read_csv(f"{site}/download").equals(expected)
    for path, whole_number in (("summary?by=day&", "generator_kwh_coverage"), ("sites?", "kw")):
        assert pl.read_csv(f"{fleet.url}/v1/{path}format=csv")[whole_number].dtype == pl.Float64
    parquet = pl.read_parquet(f"{site}/download?format=parquet")
    assert parquet["hour"].equals(expected["hour"])
    assert parquet["hour_utc"].dt.convert_time_zone("Etc/GMT+5").dt.strftime("%FT%T%:z").equals(expected["hour"])
    whole = fleet.request("GET", f"{site}/hourly").content
    for asked, part in (("5-9", whole[5:10]), ("-2000", whole[-2000:]), ("7-", whole[7:])):
        assert fleet.request("GET", f"{site}/hourly", None, 206, {"Range": f"bytes={asked}"}).content == part
    fleet.request("GET", f"{site}/hourly", None, 416, {"Range": f"bytes={len(whole)}-"})


def test_a_whole_csv_is_all_or_an_error(fleet, monkeypatch):
    assert len(fleet.request("GET", "/v1/summary?format=csv&whole=true&limit=1&by=total").text.splitlines()) == 3
    monkeypatch.setattr("dgmon.service.api.delivery.PAGE_BYTES", 5_000)
    assert "download" in fleet.get("/v1/sites/chp/hourly", status=422, format="csv", whole="true", limit=50)["detail"]


def test_a_month_stays_changed_for_a_mirror_that_looked_while_it_was_being_stored(stack, monkeypatch):
    path, seen, note = stack.site_with(plant.site(), [plant.steady(0)]), [], month_stamps.note

    def note_and_look(cloud, *rest):
        note(cloud, *rest)
        request = Request(stack.cloud, Caller(), "", [], {"site_id": "plant"}, {}, b"", int)
        seen.append(list_changed_months(request, ChangesQuery()).as_of)

    monkeypatch.setattr(month_stamps, "note", note_and_look)
    stack.upload(path, *plant.steady(10))
    stack.settle()
    assert [one["month"] for one in stack.get(f"{path}/changes", updated_since=seen[-1])["months"]] == ["2024-02"]
