"""A site's data in the console: the overview, charts, corrections, totals, statements, anomalies and the trace."""

import re
from datetime import UTC, datetime

import pytest
from playwright.sync_api import expect

from tests.anomalies import plants
from tests.console.steps import fill_period, held, press, region, say_why, sign_in
from tests.stack import plant
from tests.stack.harness import Harness
from tests.stack.test_alarms import site

CHART = "/#/sites/{}/data?start=2024-01-29T00:00&end=2024-02-07T00:00"


def nine_days():
    """100 kW from 29 January. The gas meter drops out on the 31st at 10:00, and 2 February lacks six hours' rows."""
    name, content = plant.steady(0, 9)
    text = re.sub(r"(2024-01-31 (?:10:15|10:30|10:45|11:00),.*,).*", r"\g<1>0", content.decode())
    return name, re.sub(r"2024-02-02 (06:[134]|0[7-9]|1[01]).*\n", "", text).encode()


@pytest.fixture(scope="module")
def stack(tmp_path_factory):
    """A test that changes a site has that site to itself."""
    with Harness(tmp_path_factory.mktemp("data") / "stack") as stack:
        stack.site_with(site(metering="gross"), [nine_days()])
        stack.site_with(site("mended"), [plant.steady(0, 2)])
        stack.site_with(site("paid", incentive={"payments_usd": {"energy": "0.1 * generator_kwh"}}), [plant.steady(0)])
        channels = plants.scaled(plants.only(plants.engine(1), "generator_fuel_cf"), "generator_fuel_cf", 1.1, 16)
        channels["generator_fuel_cf"][100:160] = 0  # a dead gas meter, while the energy meter has a fault of its own
        channels["generator_kwh"][200] = -1
        farm = plants.site_file("farm", channels, fuel={"lhv": 600})
        farm["channels"]["generator_kwh"]["range"] = [0, 10_000]
        stack.site_with(farm, [plants.as_file(channels, 0, 30)])
        stack.post("/v1/jobs/anomalies", {"site": "farm"})
        stack.settle()
        stack.run_in_background()
        stack.run_in_background = lambda: None  # once serves every page
        yield stack


def test_the_overview_has_the_reports_figures_and_a_running_month_lacks_no_hour_to_come(stack, page, axe, monkeypatch):
    now = datetime(2024, 2, 7, 12, tzinfo=UTC)
    monkeypatch.setattr("dgmon.service.api.routes.headlines.now_ms", lambda: int(now.timestamp() * 1000))
    page.clock.set_fixed_time(now)
    page.goto("/#/sites/plant")
    cards = region(page, "Headline figures").locator("dl > div")
    said = [
        re.escape(f"{one['label']}{one['period']}{one['number']}")
        for one in stack.get("/v1/sites/plant/headlines")["cards"]
    ]
    expect(cards).to_contain_text(list(map(re.compile, said)))
    expect(cards.first).to_contain_text("Electricity made, grossJan 20247,200 kWh")
    page.get_by_label("Month", exact=True).select_option("February 2024")
    expect(cards.first).to_have_text("Electricity made, grossFeb 2024, so far14,400 kWhWith 600 recovered")
    expect(cards.nth(2)).to_contain_text("Good data for 95.8 % of the month")  # 138 of 144 hours
    expect(region(page, "Monthly figures").get_by_role("row", name="February")).to_contain_text("13,80095.8 % covered")
    bars, hours = page.get_by_role("slider", name="by month"), page.get_by_role("slider", name="by hour and day")
    expect(bars).to_have_attribute("aria-valuetext", re.compile(r"through Feb 6: .* 13,800 measured, 600 recovered$"))
    axe(page)

    box = hours.locator("canvas").bounding_box()  # ten days, from the hour before the 29th
    hours.locator("canvas").hover(position={"x": box["width"] * 5.5 / 10, "y": box["height"] * 6.5 / 24})
    expect(page.get_by_text("2024-02-02 06:00: no data")).to_be_visible()
    hours.press("ArrowUp")
    expect(page.get_by_text("2024-02-02 05:00: 100 kWh, good")).to_be_visible()
    hours.press("Enter")
    expect(page).to_have_url(re.compile("data.*start=2024-02-02T00:00&end=2024-02-03T00:00"))

    page.get_by_role("link", name="Totals", exact=True).click()
    page.get_by_label("First day").fill("2024-02-01")
    page.get_by_label("Last day").fill("2024-02-07")
    page.get_by_role("combobox", name="By").select_option("Day")
    days = region(page, "Electricity made, gross, in kWh")
    expect(days.get_by_role("row", name="2024-02-02").get_by_role("cell")).to_have_text(
        ["2024-02-02", "2,400", "1,800", "600", "–"]
    )
    expect(days.get_by_role("row", name="2024-02-07").get_by_role("cell")).to_have_text(
        ["2024-02-07", "–", "–", "–", "24"]
    )
    expect(region(page, "Meter readings").get_by_role("row", name="2024-02-02 energy")).to_contain_text("12,000")
    expect(region(page, "Gaps").get_by_role("row", name="Recovered")).to_contain_text("6 hours")
    shown = "async (value) => (await import('/console/words.js')).number(value)"
    assert [page.evaluate(shown, half) for half in (762.5, 763.5)] == ["762", "764"]  # as the report rounds them
    axe(page)


def test_a_correction_is_the_one_that_was_previewed_and_its_undoing_says_why(stack, page, axe):
    sign_in(page, stack.token)
    page.goto(CHART.format("mended") + "&from=2024-01-29T00:00&to=2024-02-05T00:00")
    page.get_by_label("From", exact=True).fill("2024-01-30T06:00")
    page.get_by_label("Up to").fill("2024-01-30T08:00")
    page.get_by_label("Action").select_option("delete")
    page.get_by_label("Reason").fill("a test run")
    page.get_by_role("link", name="Anomalies").click()
    expect(region(page, "Anomalies")).to_be_visible()
    page.get_by_role("link", name="Charts").click()
    press(page, "Preview")
    expect(region(page, "Preview")).to_contain_text("Delete, from 2024-01-30 06:00 up to 2024-01-30 08:00 (2 hours)")
    axe(page)
    page.get_by_label("Up to").fill("2024-01-30T09:00")
    expect(page.get_by_role("button", name="Apply correction")).to_have_count(0)
    page.get_by_label("Up to").fill("2024-01-30T08:00")
    press(page, "Preview")
    press(page, "Apply correction")
    expect(region(page, "Corrections")).to_contain_text("a test run")
    rows = stack.get("/v1/sites/mended/hourly", start="2024-01-30T05:00", end="2024-01-30T09:00")["rows"]
    assert [row["generator_kwh"] for row in rows] == [100, None, None, 100]

    page.get_by_label("From", exact=True).fill("2024-01-30T00:00")
    page.get_by_label("Action").select_option("recalibrate")
    page.get_by_label("Reason").fill("the meter read low")
    page.get_by_label("Multiply by").fill("1.04")
    with held(page, "**/dry-runs/correction"):
        press(page, "Preview")
        page.get_by_label("Multiply by").fill("1.4")
    expect(page.get_by_text("The form has changed")).to_be_visible()
    expect(page.get_by_role("button", name="Apply correction")).to_have_count(0)
    press(page, "Preview")
    expect(region(page, "Preview")).to_contain_text("Recalibrate × 1.4, from 2024-01-30 00:00")
    whole_and_good = region(page, "Preview").get_by_role("row", name="January 2024 Electricity made")
    expect(whole_and_good).to_contain_text(["5,080", "4,840"])
    press(page, "Apply correction")
    expect(region(page, "Corrections")).to_contain_text("Recalibrate × 1.4")

    later = {"action": "accept", "channel": "generator_kwh", "start": "2024-01-30T07:00", "end": "2024-01-31"}
    stack.post("/v1/sites/mended/corrections", later | {"reason": "it was real"})
    page.reload()
    deletion = region(page, "Corrections").get_by_role("row", name="a test run")
    expect(deletion).to_contain_text("Partly overriddenby “it was real”")
    deletion.get_by_role("button", name="Undo").click()
    say_why(page, "no test after all", "Undo")
    expect(deletion).to_contain_text(re.compile("Undoneby night shift.*no test after all"))


def test_flags_are_of_what_is_in_view_and_the_keyboard_reads_selects_and_traces(stack, page, axe):
    sign_in(page, stack.post("/v1/sites/plant/tokens", {"role": "read"})["token"])
    page.goto(CHART.format("plant") + "&channel=generator_fuel_cf&from=2024-01-30T00:00&to=2024-01-31T00:00")
    for name in ("Zoom in", "Later →"):
        page.get_by_role("button", name=name).press("Enter")
        expect(page.get_by_role("slider")).to_have_attribute("aria-valuemax", "23")
        expect(page.get_by_role("button", name=name)).to_be_focused()
    expect(region(page, "Flags in view")).to_contain_text("output without gas")

    page.get_by_label("Compare with").select_option("generator_kwh")
    chart = page.get_by_role("slider", name="Electricity made")
    for key in ("Home", *["PageDown"] * 5, "Shift+ArrowRight"):
        chart.press(key)
    expect(
        page.get_by_text("2024-01-31 11:00 · Gas burned: 2,275 cf, good · Electricity made, gross: 100 kWh")
    ).to_be_visible()
    expect(page).to_have_url(re.compile("from=2024-01-31T10:00&to=2024-01-31T12:00"))
    expect(page.get_by_role("button", name="Preview")).to_have_count(0)
    page.get_by_role("link", name="Trace its first hour").click()
    record = region(page, "What the files say").get_by_role("row", name="2024-01-31 10:15")
    expect(record.get_by_role("cell")).to_have_text(["2024-01-31 10:15:00", "gas", "0", "File 1, line 235"])
    expect(region(page, "What the files say")).to_contain_text("File 1 log-0.csv")
    expect(region(page, "3. Channels")).to_contain_text("Firedoutput without gas")
    axe(page)


def test_a_finger_selects_a_span_and_the_next_tap_counts(stack, phone, axe):
    phone.goto(CHART.format("plant"))
    phone.locator(".u-over").scroll_into_view_if_needed()
    box, screen = phone.locator(".u-over").bounding_box(), phone.context.new_cdp_session(phone)
    zoom = phone.get_by_role("button", name="Zoom in").bounding_box()
    for kind, hour in (("touchStart", 24.5), *(("touchMove", at) for at in (40, 50, 60, 71.5)), ("touchEnd", None)):
        at = [{"x": box["x"] + box["width"] * hour / 216, "y": box["y"] + 99}] if hour else []
        screen.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": at})
    phone.touchscreen.tap(zoom["x"] + 9, zoom["y"] + 9)  # at once, while a fling would last
    expect(phone).to_have_url(re.compile("start=2024-01-30T00:00&end=2024-02-01T00:00"))
    axe(phone)


def test_a_finding_about_gas_opens_the_gas_meter_and_an_anomaly_is_dismissed_with_a_reason(stack, page, axe):
    sign_in(page, stack.token)
    page.goto("/#/sites/farm/commissioning")
    expect(page.get_by_text("Look first at: Electricity made")).to_be_visible()
    finding = region(page, "Commissioning check").get_by_role("row", name="Correlation").get_by_role("link").first
    expect(finding).to_be_visible()
    axe(page)
    finding.click()
    expect(region(page, "Correct gas burned")).to_be_visible()
    expect(page.get_by_label("Compare with")).to_have_value("generator_kwh")

    (anomaly,) = stack.get("/v1/sites/farm/anomalies")["anomalies"]
    page.get_by_role("link", name="Anomalies").click()
    for said in (f"{anomaly['energy_kwh']:,.0f} kWh", anomaly["remedy"], "Gas burned, after over before"):
        expect(region(page, anomaly["title"])).to_contain_text(said)
    axe(page)
    press(page, "Dismiss")
    say_why(page, "leaner gas", "Dismiss")
    expect(region(page, anomaly["title"])).to_contain_text("Dismissed")
    event = stack.get("/v1/sites/farm/audit")["events"][0]
    assert (event["kind"], event["reason"], event["author"]) == ("dismissal", "leaner gas", "night shift")


def test_the_admin_closes_the_previewed_period_and_sees_what_came_later(stack, page, axe, quick_reports):
    sign_in(page, stack.token)
    page.goto("/#/sites/paid/statements")
    fill_period(page, "2024-01-29", "2024-01-29")
    press(page, "Preview")
    expect(region(page, "Preview")).to_contain_text("2024-01-29 00:00 up to 2024-01-30 00:00 (1 day)")
    axe(page)
    press(page, "Close 2024-01-29 to 2024-01-29")
    expect(region(page, "Payments")).to_contain_text("$240.00")

    statement = page.url
    page.goto(CHART.format("paid") + "&from=2024-01-29T00:00&to=2024-01-30T00:00")
    page.get_by_label("Action").select_option("recalibrate")
    page.get_by_label("Reason").fill("the meter read low")
    page.get_by_label("Multiply by").fill("1.05")
    press(page, "Preview")
    expect(region(page, "Preview")).to_contain_text("reaches into what is closed: 2024-01-29 to 2024-01-29")
    expect(region(page, "Preview").get_by_role("row", name="Closed")).to_contain_text("$240.00$252.00+$12.00")
    press(page, "Apply correction")
    expect(region(page, "Corrections")).to_contain_text("the meter read low")
    stack.put_site(site("paid", metering="gross", incentive={"payments_usd": {"energy": "0.1 * generator_kwh"}}))
    stack.wait_until_idle()
    page.goto(statement)
    payment = region(page, "Adjustments").get_by_role("row", name="Payment").get_by_role("cell")
    expect(payment).to_have_text(["Payment: Energy", "$240.00", "$252.00", "+$12.00"])
    expect(region(page, "Totals")).to_contain_text("Electricity made, net")  # as it was closed
    axe(page)
    with page.expect_response(re.compile("format=json")) as link:
        page.route(re.compile("Signature"), lambda route: route.fulfill(status=204))
        press(page, "JSON")
    assert stack.request("GET", link.value.json()["url"], None).json()["total_usd"] == 240
