"""The console in real Chromium, on a clock far from the site's."""

import re
from dataclasses import replace

from playwright.sync_api import expect

from dgmon.core import catalogue
from tests.console.steps import prepared, region, say_why, sign_in
from tests.reports.builders import pages_of
from tests.stack import plant
from tests.stack.test_alarms import rewritten, site

MARKUP = '<img src=x onerror="document.title=1">'


def test_from_an_alarm_to_a_correction_a_revised_report_and_back(stack, page):
    # On 31 January the logger froze at 100 kW, so its counter gave no energy.
    check = {"name": "logger stuck", "stale": {"first": "energy", "last": "gas", "share": 0.9}}
    document = site(checks=[check | {"flag": ["generator_kwh", "generator_kw"]}])
    prepared(stack, document, [plant.steady(0, 2), rewritten(2, lambda n: "4800,100,2274.6667")])
    for job in ("reports", "freshness"):
        stack.post(f"/v1/jobs/{job}", {"as_of": "2024-02-01T09:00"})
    stack.wait_until_idle()

    def overview_shows(energy, revision):
        stack.wait_until_idle()
        page.get_by_role("link", name="Overview").click()
        expect(region(page, "Monthly figures").get_by_role("row", name="January 2024")).to_contain_text(energy)
        expect(region(page, "Reports").get_by_role("listitem").first).to_contain_text(f"Revision {revision}")

    sign_in(page, stack.token)
    region(page, "Open alarms").get_by_role("row", name="Frozen").get_by_role("link", name="Look into it").click()
    expect(region(page, "Selected span")).to_contain_text("logger stuck")
    expect(page.get_by_label("From", exact=True)).to_have_value("2024-01-31T00:00")
    overview_shows("4,800", 1)
    page.go_back()
    page.get_by_label("Action").select_option("value")
    page.get_by_label("kWh in each 15-minute interval").fill("25")
    page.get_by_label("Reason").fill("from the utility's meter")
    page.get_by_role("button", name="Preview").click()
    whole_and_good = region(page, "Preview").get_by_role("row", name="January 2024 Electricity made")
    expect(whole_and_good).to_contain_text(["7,200", "7,200"])
    page.get_by_role("button", name="Apply correction").click()
    expect(region(page, "Corrections")).to_contain_text("from the utility's meter")
    overview_shows("7,200", 2)
    page.get_by_role("link", name="Charts").click()
    page.get_by_role("button", name="Undo").click()
    say_why(page, "the utility's meter was wrong", "Undo")
    expect(region(page, "Corrections")).to_contain_text("Undone")
    overview_shows("4,800", 3)
    page.get_by_role("link", name="Audit trail").click()
    expect(region(page, "Audit trail").get_by_role("row", name="Correction")).to_have_count(2)


def test_anyone_finds_a_site_selects_a_span_and_shares_it_and_text_stays_text(stack, page, axe):
    prepared(stack, plant.site(name=MARKUP, about={"description": MARKUP, "state": "NY"}), [plant.steady(0, 2)])
    prepared(stack, plant.site("other", about={"state": "CA"}), [])
    page.goto("/")
    page.get_by_label("NY").click()
    expect(page.get_by_role("heading", name="1 site")).to_be_visible()
    axe(page)
    page.get_by_role("link", name=MARKUP).click()
    expect(region(page, "About")).to_contain_text(MARKUP)
    assert page.locator("main img").count() == 0
    page.get_by_role("link", name="Charts").click()
    box = page.locator(".u-over").bounding_box()
    page.mouse.move(box["x"] + box["width"] * 12.5 / 49, box["y"] + 50)  # of the 49 hours from 23:00
    page.mouse.down()
    page.mouse.move(box["x"] + box["width"] * 24.5 / 49, box["y"] + 50, steps=5)
    page.mouse.up()
    expect(page).to_have_url(re.compile("from=2024-01-29T11:00&to=2024-01-30T00:00"))
    page.reload()
    expect(region(page, "Selected span")).to_contain_text("Nothing is flagged here")
    expect(page.get_by_role("button", name="Preview")).to_have_count(0)
    page.goto("/#/load?sites=plant&analysis=site")
    expect(page.get_by_role("img", name="kW against Hours at or above").locator("canvas")).to_be_visible()
    page.goto("/#/sites/absent")
    expect(page.get_by_role("alert")).to_have_text('No site "absent".')


def test_a_label_is_the_same_in_the_pdf_the_mail_and_the_console_since_it_is_written_once(stack, page, monkeypatch):
    relabelled = replace(catalogue.STANDARD["generator_kwh"], label="Power sent out")
    for entries in (catalogue.STANDARD, catalogue.CHANNELS):
        monkeypatch.setitem(entries, "generator_kwh", relabelled)
    contacts = [{"name": "Owner", "email": "owner@example.org", "receives": ["reports"]}]
    prepared(stack, plant.site(contacts=contacts), [plant.steady(3)])
    stack.post("/v1/jobs/reports", {"as_of": "2024-03-02"})
    stack.wait_until_idle()
    (mail,) = stack.mails()
    assert "Power sent out, net" in mail.get_body().get_content()
    assert "Power sent out, net" in pages_of(next(mail.iter_attachments()).get_content())[0]
    page.goto("/#/sites/plant")
    expect(page.get_by_role("heading", name="Power sent out, net, by month")).to_be_visible()
