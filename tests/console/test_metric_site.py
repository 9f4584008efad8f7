"""All that people see of a metric site, and what programs get of it."""

import io
import re

import polars as pl
import pytest
from playwright.sync_api import expect

from tests.console.steps import prepared, press, sign_in
from tests.german_plant import US_UNIT, july, site
from tests.reports.builders import pages_of

#: What the site file's author typed keeps its words, and stands in code, ins and del.
_TEXT = """() => {
    const main = document.querySelector("main").cloneNode(true);
    for (const typed of main.querySelectorAll("code, ins, del, textarea, pre")) typed.remove();
    const texts = document.createTreeWalker(main, NodeFilter.SHOW_TEXT), found = [];
    while (texts.nextNode()) found.push(texts.currentNode.data);
    return [...found, ...[...main.querySelectorAll("[aria-label]")].map((one) => one.ariaLabel)].join(" ");
}"""
_GAS = "data?channel=generator_fuel_cf"


def text_of(page, address=None):
    if address:
        page.goto("about:blank")
        page.goto(f"/#/{address}")
    expect(page.locator("main h1")).to_be_visible()
    expect(page.locator(".loading")).to_have_count(0)
    page.wait_for_load_state("networkidle")
    expect(page.get_by_role("alert")).to_have_count(0)
    # A data sheet quotes the site file's names and formulas, and commissioning names a place in it.
    quoted = "|".join(site()["channels"]) if address == "sites/hof/notes" else r"channels\.\w+\.range"
    text = re.sub(quoted, "", " ".join(page.evaluate(_TEXT).split()))
    assert not [text[max(found.start() - 60, 0) : found.end() + 20] for found in US_UNIT.finditer(text)], address
    return text


def test_no_us_unit_is_on_its_pdfs_in_its_mails_or_on_any_tab(stack, page):
    contacts = [{"name": "Office", "email": "office@example.org", "receives": ["reports", "alarms"]}]
    path = prepared(stack, site(contacts=contacts), [july()])
    stack.post(f"{path}/log", [{"kind": "maintenance", "start": "2024-07-10", "hours": 2, "cost_usd": 480}])
    stack.post(
        f"{path}/bills",
        [{"channel": "generator_fuel_cf", "start": "2024-07-10", "end": "2024-07-11", "amount": 25426.56}],
    )
    for job in ("reports", "freshness"):
        stack.post(f"/v1/jobs/{job}", {"as_of": "2024-08-05"})
        stack.wait_until_idle()
    period = {"start": "2024-07-01", "end": "2024-08-01", "reason": "July"}
    statement_id = stack.post(f"{path}/statements", period)["statement_id"]
    stack.wait_until_idle()

    report = " ".join(pages_of(stack.follow(f"{path}/reports/2024-07")))
    statement = " ".join(pages_of(stack.follow(f"{path}/statements/{statement_id}/document")))
    mails = " ".join(mail.get_body().get_content() for mail in stack.mails())
    # 744 hours, of which 743 have gas. An hour saves 40 kg at the grid and 29.25 at the boiler, and emits 59.4.
    for text, wanted in (
        (report, ("22,320", "96,720 kWh", "33.3 %", "7,319 kg", "€1,934.40", "−30 to 45 °C", "15.6 °C", "American")),
        (statement, ("22,320", "useful_heat_kwh = 96,720 kWh", "€1,934.40")),
        (mails, ("96,720 kWh", "€1,934.40", "No data has come")),
    ):
        assert not US_UNIT.findall(text)
        assert [part for part in wanted if part not in text.replace("-30", "−30")] == []

    sign_in(page, stack.token)
    text_of(page, "sites/hof")
    tabs = [
        link.get_attribute("href") for link in page.get_by_role("navigation", name="Site").get_by_role("link").all()
    ]
    assert len(tabs) > 10
    for tab in tabs:
        text_of(page, tab.removeprefix("#/"))
    for address, wanted in {
        "sites/hof": ("22,290", "305 m", "150 kW", "€250,000"),
        "sites/hof/data?channel=useful_heat_mbtu&second=above_air_f": ("Heat used (kWh thermal)", "Above air (°C)"),
        "sites/hof/data?channel=ambient_f&start=2024-07-01": ("above the range -30 to 45 °C",),
        f"sites/hof/{_GAS}&trace=2024-07-01T05:00": ("30 m³",),
        "sites/hof/data?channel=above_air_f&trace=2024-07-01T05:00": ("60 °C",),
        "sites/hof/totals?channel=generator_fuel_cf": ("22,320", "30 m³"),
        "sites/hof/commissioning": ("from 0 °C to 99 °C",),
        "sites/hof/audit": ("Gas burned: 720 m³",),
        "sites/hof/log": ("€480.00", "Cost in EUR"),
        f"sites/hof/statements?id={statement_id}": ("€1,934.40", "22,320"),
        "compare?sites=hof": ("22,290 m³", "7,319 kg", "480 EUR"),
        "load?sites=hof&analysis=weather&heating_base_c=15": ("Heating below, °C", "3 kW/°C"),
        "load?sites=hof&analysis=bills": ("720 m³",),
        "load?sites=hof&analysis=cogeneration": ("33.3 %",),
    }.items():
        text = text_of(page, address)
        assert [part for part in wanted if part not in text] == [], address


@pytest.mark.parametrize(
    ("channel", "action", "typed", "said", "name", "after"),
    [
        ("generator_fuel_cf", "value", {"m³ in each": "25,5"}, "Set each interval to 25.5", "generator_fuel_m3", 25.5),
        ("ambient_f", "recalibrate", {"Multiply by": "1.1", "add, in °C": "-3"}, "× 1.1 − 3", "ambient_c", 19),
    ],
)
def test_a_correction_is_typed_in_metric_units(stack, page, channel, action, typed, said, name, after):
    path = prepared(stack, site(), [july(days=1)])
    sign_in(page, stack.token)
    page.goto(f"/#/sites/hof/data?channel={channel}&from=2024-07-01T05:00&to=2024-07-01T06:00")
    page.get_by_role("combobox", name="Action").select_option(action)
    for label, text in (typed | {"Reason": "read by hand", "Your name": "the office"}).items():
        page.get_by_label(label).clear()
        page.get_by_label(label).press_sequentially(text)
    press(page, "Preview")
    expect(page.get_by_role("region", name="Preview")).to_contain_text(said)
    text_of(page)
    page.get_by_role("button", name="Apply").click()
    expect(page.get_by_text("In force")).to_be_visible()
    stack.wait_until_idle()
    assert stack.get(f"{path}/hourly", unit_system="metric")["rows"][5][name] == pytest.approx(after)


def test_a_number_whose_comma_could_be_either_mark_is_refused(stack, page):
    prepared(stack, site(), [july(days=1)])
    sign_in(page, stack.token)
    page.goto("/#/sites/hof/log")
    cost = page.get_by_label("Cost in EUR")
    for text, is_valid in {
        "1,840": False,
        "1.840,50": False,
        "1,840.50": False,
        "-3": False,
        "0,125": True,
        "1840,5": True,
    }.items():
        cost.fill(text)
        assert cost.evaluate("(field) => field.checkValidity()") == is_valid, text
    page.locator("form [name=kind]").select_option("maintenance")
    page.locator("form [name=start]").fill("2024-07-01T05:00")
    cost.press("Enter")
    expect(page.get_by_text("€1,840.50").first).to_be_visible()


def test_programs_get_metric_names_and_values_only_if_they_ask(stack):
    path = stack.site_with(site(), [july(days=3)])

    def metric(route, **query):
        return stack.get(f"{path}/{route}", unit_system="metric", **query)

    assert stack.get(f"{path}/hourly")["rows"][0]["ambient_f"] == 68
    hourly = metric("hourly", channels="ambient_c,generator_fuel_cf")
    assert hourly["units"] == {"ambient_c": "°C", "generator_fuel_m3": "m³"}
    assert list(hourly["rows"][0].values())[1:] == [20, 3, 30, 3]
    [total] = metric("summary", by="total")["rows"]
    assert [total[name] for name in ("useful_heat_kwh", "useful_heat_kwh_coverage", "above_air_c")] == [9360, 1, 60]
    totals = metric("totals", channels="generator_fuel_m3")
    assert [(row["channel"], row["total"]) for row in totals["rows"]] == [("generator_fuel_m3", pytest.approx(2160))]
    assert [(gap["channel"], gap["amount"]) for gap in totals["gaps"]] == [("generator_fuel_m3", pytest.approx(30))]
    performance = metric("performance")
    assert performance["figures"]["fuel_lhv_kwh"]["value"] == pytest.approx(21_300)
    assert performance["displaced"]["grid_co2_kg_per_mwh"] == 400
    assert not US_UNIT.findall(str([*performance["figures"], *performance["displaced"]]))
    assert b"ambient_f_dq" in stack.follow(f"{path}/download")
    assert stack.follow(f"{path}/download", unit_system="metric").decode() == stack.csv(
        f"{path}/hourly", unit_system="metric"
    )
    table = pl.read_parquet(io.BytesIO(stack.follow(f"{path}/download", unit_system="metric", format="parquet")))
    assert table.select("generator_fuel_m3", "supply_c").row(0) == (30, 80)
