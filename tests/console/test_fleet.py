"""A buyer's way: the map, the fleet's figures, a comparison, and a site's peers."""

import csv
import random
import re

from playwright.sync_api import expect

from dgmon.core.catalogue import FIGURES, FRACTION
from tests.console.steps import prepared, press, region
from tests.console.test_console import MARKUP
from tests.stack import plant
from tests.stack.test_comparisons import replaced, replaced_file, site


def placed(stack, site_id, kw, latitude, longitude, technology="microturbine", **keys):
    """Rated 200 kW, with the last day of January and the first of February."""
    about = {"latitude": latitude, "longitude": longitude}
    document = site(site_id, 200, technology, about, **{"name": f"Plant {site_id}"} | keys)
    return prepared(stack, document, [plant.steady(2, 2, kw)])


def shown(name, figure):
    if figure["value"] is None:
        return "–"
    kind = FIGURES[name].kind
    value, unit, decimals = (100 * figure["value"], "%", 1) if kind == FRACTION else (figure["value"], *kind[1:3])
    return f"{value:,.{decimals}f} {unit}{100 * figure['coverage']:.1f} % covered"


def test_a_buyer_goes_from_the_map_to_a_comparison_whose_figures_are_each_sites_own(stack, page, axe):
    paths = [
        placed(stack, "a", 100, 42.44, -76.5, name=MARKUP),
        placed(stack, "b", 160, 42.45, -76.48, "ICE", fuel={}),
    ]
    placed(stack, "far", 50, 34.0, -118.2)
    placed(stack, "made-up", 190, 47.6, -122.3, synthetic=True)
    page.goto("/")
    pins, output = region(page, "Map").locator(".pin"), region(page, "Net electricity, by month").get_by_role("slider")
    expect(region(page, "Capacity")).to_contain_text(re.compile(r"600\skW at 3 public sites.*Microturbine 2 sites400"))
    expect(output).to_have_attribute("aria-valuetext", re.compile(r"February 2024 · Microturbine: 3,600\skWh, 3\.4"))
    expect(pins).to_have_count(3)
    axe(page)

    page.get_by_role("button", name="2 sites here").press("Enter")
    expect(pins).to_have_count(2)
    expect(region(page, "Map").locator(".key span")).to_have_text(["Internal combustion engine", "Microturbine"])
    for name in (MARKUP, "Plant b"):
        page.get_by_role("button", name=f"{name}, ").press("Enter")
        page.get_by_role("dialog").get_by_role("checkbox").check()
        axe(page)
        page.keyboard.press("Escape")
        expect(page.get_by_role("dialog")).to_have_count(0)
    press(page, "Search this area")
    expect(page.get_by_role("heading", name="2 sites")).to_be_visible()
    expect(region(page, "Sites found").get_by_role("checkbox", checked=True)).to_have_count(2)
    page.get_by_role("checkbox", name="Microturbine").check()
    expect(region(page, "Capacity")).to_contain_text(re.compile(r"200\skW at 1 public site"))
    expect(pins).to_have_count(1)

    page.get_by_role("link", name="Compare 2 sites").click()
    expect(page.get_by_label("Last day")).to_have_value("2024-02-29")
    page.get_by_label("First day").fill("2024-01-31")
    page.get_by_label("Last day").fill("2024-02-02")
    press(page, "Show")
    figures = region(page, "Figures")
    expect(figures).to_contain_text("2024-01-31 to 2024-02-02")
    own = [stack.get(f"{path}/performance", start="2024-01-31", end="2024-02-03")["figures"] for path in paths]
    known = [name for name in FIGURES if any(figures[name]["value"] is not None for figures in own)]
    assert (own[0]["net_energy_kwh"]["value"], own[1]["capacity_factor"]["value"]) == (4800, 0.8)
    for name in known:
        row = figures.get_by_role("row").filter(has=page.get_by_text(FIGURES[name].title("as metered"), exact=True))
        expect(row.get_by_role("cell")).to_have_text([shown(name, figures[name]) for figures in own])
    expect(region(page, "Capacity factor").get_by_role("slider")).to_have_attribute(
        "aria-valuetext", re.compile(r"February 2024 · <img.*: 50\.0\s%.* · Plant b: 80\.0\s%")
    )
    page.get_by_text("Why some figures are missing").click()
    expect(figures).to_contain_text(own[1]["net_electrical_efficiency_lhv_pct"]["why"][1:])
    with page.expect_download() as download:
        press(page, "Download as CSV")
    rows = csv.DictReader(download.value.path().read_text(encoding="utf-8-sig").splitlines())
    assert [float(row["net_energy_kwh"]) for row in rows] == [4800, 7680]
    assert page.locator("main img").count() == 0
    axe(page)


def test_a_site_has_its_standing_among_five_and_a_comparison_holds_six(stack, phone, axe):
    for site_id, kw in zip("abcde", (180, 60, 80, 100, 120), strict=True):
        placed(stack, site_id, kw, 42.4, -76.5)
    placed(stack, "engine", 100, 42.4, -76.5, "ICE")
    prepared(stack, site("new", 900, name="Plant new"), [])
    with phone.expect_response("**/peers?*"):
        phone.goto("/#/sites/engine")
    axe(phone)
    expect(region(phone, "Among its peers")).to_have_count(0)
    phone.goto("/#/sites/a")
    standing = region(phone, "Among its peers").get_by_role("row", name="Capacity factor")
    expect(standing).to_contain_text(re.compile(r"90\.0\s%.*50\.0\s%At percentile 90 of 5 sites"))
    axe(phone)

    phone.get_by_role("link", name="Compare with other sites").tap()
    phone.get_by_label("Add a site").fill("new")
    press(phone, "Find")
    press(phone, "Add Plant new")
    expect(region(phone, "Figures").get_by_role("columnheader")).to_have_text(["Site", "Plant a", "Plant new"])
    phone.goto("/#/compare?sites=a,b,absent,c,d,e,engine&start=soon")
    expect(phone.locator(".notice")).to_contain_text(["“start”", "hidden: absent", "left out: engine"])
    assert phone.locator(".beside").evaluate("(box) => box.scrollHeight - box.clientHeight") == 0
    axe(phone)

    phone.goto("/#/")
    expect(region(phone, "Map")).to_contain_text("for lack of a place: 1 site")
    for box in region(phone, "Sites found").get_by_role("checkbox", checked=False).element_handles():
        box.tap()
    expect(phone.locator("#toast")).to_contain_text("Up to 6 sites")
    expect(phone.get_by_role("link", name="Compare 6 sites")).to_be_visible()
    axe(phone)
    phone.get_by_role("button", name="6 sites here").tap()  # at one address, so they are listed
    expect(phone.get_by_role("heading", name="6 sites")).to_be_in_viewport()
    expect(region(phone, "Sites found")).to_be_focused()


def test_a_replaced_plant_is_shown_as_it_stood(stack, page):
    prepared(stack, replaced(), [replaced_file()])
    page.goto("/")
    expect(region(page, "Net electricity, by month")).to_contain_text("Internal combustion engine")
    for end, rating in (("02-01", r"^200\skW$"), ("03-01", r"^200\skW, then 100\skW$")):
        page.goto(f"/#/compare?sites=swap&start=2024-01-01&end=2024-{end}")
        expect(page.get_by_role("row", name="Rating").get_by_role("cell")).to_have_text(re.compile(rating))
    page.goto("/#/load?sites=swap&analysis=weather")
    expect(page.locator(".answer")).to_contain_text("This site records no temperature.")


def test_12000_sites_are_few_pins_and_markup_stays_refused(stack, page):
    prepared(stack, site("a"), [])
    chance = random.Random(0)
    sites = [
        {"id": f"s{n}", "latitude": chance.uniform(26, 48), "longitude": chance.uniform(-123, -70), "kw": 100}
        for n in range(12_000)
    ]
    capacity = [{"technology": None, "sites": 12_000, "unrated": 0, "kw": 1_200_000}]
    answer = {"sites": sites, "capacity": capacity, "first_day": "2024-01-01", "last_day": "2024-12-31", "next": None}
    page.route("**/v1/map?*", lambda route: route.fulfill(json=answer))
    page.goto("/")
    expect(page.get_by_role("button", name="Add up 12,000 sites")).to_be_visible()
    pins = region(page, "Map").locator(".pin")
    expect(pins.first).to_be_visible()
    labels = pins.evaluate_all("(all) => all.map((pin) => pin.title)")
    assert len(labels) < 100
    assert sum(int(label.split()[0].replace(",", "")) if "here" in label else 1 for label in labels) == 12_000
    refusal = "() => { try { document.createElement('p').innerHTML = '<b>'; } catch (error) { return error.name; } }"
    with page.expect_console_message():
        assert page.evaluate(refusal) == "TypeError"
