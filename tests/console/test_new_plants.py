"""A plant goes from its exports to production in the browser alone."""

import math
from datetime import timedelta

import pytest
from playwright.sync_api import expect

from tests.console.steps import press, region, sign_in
from tests.console.test_sites import drop, edit
from tests.onboarding.builders import MONDAY, export


def begin(page, stack, files, name):
    sign_in(page, stack.token)
    page.get_by_role("navigation", name="Main").get_by_role("link", name="Add a site").click()
    drop(page, files)
    answer(page.get_by_label("Time zone"), "New York")
    answer(page.get_by_label("Name"), name)


def answer(field, text):
    field.fill(text)
    field.press("Tab")


def part(page, name):
    return page.get_by_role("group", name=name).first


def register_and_promote(page, files):
    press(page, "Register the site")
    expect(region(page, "Files just sent")).to_contain_text(f"{files} processed")
    page.get_by_role("link", name="Settings", exact=True).click()
    page.get_by_label("Keep it").check()
    press(page, "Dry run of the promotion")
    expect(region(page, "Preview")).to_be_visible()
    press(page, "Promote, and keep the data")
    expect(region(page, "Site file, version 2")).to_be_visible()


def test_two_engines_with_a_multiplier_come_from_two_days_of_one_name_and_size(stack, page, axe):
    def day(number):
        one, two = ([size + 2 * (hour % 2) for hour in range(24)] for size in (20, 10))
        columns = {"Engine 1 (kWh x10)": one, "Engine 2 (kWh)": [10 * tens for tens in two]}
        columns |= {"Engine 1 gas (therms)": one, "Engine 2 gas (therms)": two}
        return "export.csv", export(columns, start=MONDAY + timedelta(days=number)).encode()

    begin(page, stack, [day(0), day(1), day(0)], "Twins")
    expect(region(page, "Exports")).to_contain_text("2 files")
    expect(part(page, "Engine 1 (kWh x10)")).to_contain_text("NOT APPLIED")
    answer(part(page, "Engine 1 (kWh x10)").get_by_label("Multiplier"), "10")
    for name, rated_kw in (("Engine 1", "250"), ("Engine 2", "150")):
        answer(region(page, "Its units").get_by_role("group", name=name).get_by_label("Rated output"), rated_kw)
    region(page, "The hours").get_by_label("Channel").select_option("generator_kwh")
    expect(region(page, "The hours")).to_contain_text("340\xa0kWh at most")
    expect(region(page, "The hours")).to_contain_text("48 good")
    axe(page)
    page.get_by_text("The site file", exact=True).click()
    edit(page, "scale: 10", "scale: 100")
    expect(region(page, "The hours")).to_contain_text("48 hours would be bad")
    edit(page, "scale: 100", "scale: 10")
    register_and_promote(page, 2)
    figures = stack.get("/v1/sites/twins/performance", None)["figures"]
    assert figures["capacity_factor"]["value"] == pytest.approx(320 / 400)
    assert figures["net_electrical_efficiency_hhv_pct"]["value"] == pytest.approx(34.12, abs=0.01)


def test_a_solar_and_battery_site_is_asked_which_way_its_battery_counts(stack, phone, axe):
    page, sun = phone, [round(max(0, 8 * math.sin((hour % 24 - 6) * math.pi / 12)), 2) for hour in range(48)]
    taken = [2 if 10 <= hour % 24 < 15 else -1.5 if hour % 24 >= 18 else 0 for hour in range(48)]
    bought = [round(20 - made + charge, 2) for made, charge in zip(sun, taken, strict=True)]
    content = export({"Solar (kW)": sun, "Battery (kW)": taken, "Grid (kW)": bought}).encode()
    begin(page, stack, [("school.csv", content)], "School")
    expect(region(page, "Register")).to_contain_text("First give the way that the battery's column counts")
    axe(page)
    part(page, "Battery (kW)").get_by_label("Measures").select_option(label="Battery: positive is charge")
    answer(page.get_by_label("Capacity, kWh"), "10")
    register_and_promote(page, 1)
    hours = stack.get("/v1/sites/school/hourly", None)["rows"]
    assert [hour["facility_kwh"] for hour in hours] == pytest.approx([20] * 48)
    assert stack.get("/v1/sites/school/performance", None)["figures"]["round_trip_efficiency_pct"]["value"] == 90


def test_a_plant_abroad_is_asked_for_its_currency_and_its_meters_heating_value(stack, page):
    columns = {"BHKW Wirkleistung [kW]": [380] * 24, "Biogas Durchfluss [Nm³/h]": [200] * 24}
    begin(page, stack, [("hof.csv", export(columns).encode())], "Hof")
    answer(page.get_by_label("Time zone"), "Berlin")
    expect(page.get_by_text("First give the currency.")).to_be_visible()
    answer(page.get_by_label("Heating value, kWh/Nm³"), "5,3")
    answer(page.get_by_label("Currency"), "EUR")
    press(page, "Register the site")
    expect(region(page, "Files just sent")).to_contain_text("1 processed")
    stack.wait_until_idle()
    assert stack.get("/v1/sites/hof")["currency"] == "EUR"
    assert stack.get("/v1/sites/hof/hourly")["rows"][1]["electrical_efficiency_pct"] == pytest.approx(35.85, abs=0.01)
