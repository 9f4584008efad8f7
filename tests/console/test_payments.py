"""Money in the console: the payment run, a site's account, and corrections that must not be applied."""

import csv
from pathlib import Path

from playwright.sync_api import expect

from tests.console.steps import fill_period, prepared, press, region, say_why, sign_in
from tests.stack.payee import days, file, site


def test_a_programme_previews_leaves_out_closes_and_downloads_and_pays_nothing_twice(stack, page, axe, quick_reports):
    for site_id, programme in (("a", "CHP"), ("b", "CHP"), ("c", "CHP"), ("d", "solar")):
        prepared(stack, site(site_id, about={"programme": programme}), [file(0, 1 if site_id == "b" else 2)])
    sign_in(page, stack.token)

    def preview():
        page.get_by_role("link", name="Payment run").click()
        page.get_by_label("Programme").select_option("CHP")
        fill_period(page, "2024-01-01", "2024-01-02")
        press(page, "Preview")

    def close():
        press(page, "Close 2024-01-01 to 2024-01-02 at the chosen sites")
        expect(page.get_by_role("button", name="Download the CSV")).to_be_visible()
        axe(page)
        with page.expect_download() as download:
            press(page, "Download the CSV")
        rows = csv.DictReader(Path(download.value.path()).read_text().splitlines())
        return [(row["name"], row["due_usd"], row["earlier_due_usd"]) for row in rows]

    preview()
    expect(region(page, "Preview")).to_contain_text("$1,200.00")
    expect(region(page, "Preview").get_by_role("row", name="Site b")).to_contain_text("Hours are missing")
    page.get_by_label("Close Site b").uncheck()
    expect(region(page, "Preview")).to_contain_text("$960.00At 2 of 3 sites")
    axe(page)
    stack.upload("/v1/sites/c", *file(0, 1, kwh=110))
    stack.wait_until_idle()
    assert close() == [("Site a", "480", ""), ("Site c", "", "")]
    expect(page.get_by_role("row", name="Site c")).to_contain_text("The amount due has moved since the preview")
    preview()
    assert close() == [("Site a", "0", "480"), ("Site b", "240", ""), ("Site c", "504", "")]

    press(page, "Sign out")
    sign_in(page, stack.token)
    page.get_by_role("link", name="Payment run").click()
    expect(page.get_by_label("Your name")).to_have_value("")


def test_a_sites_page_shows_its_account_and_a_paid_statement_is_voided(stack, page, axe, quick_reports):
    path = prepared(stack, site(), [file(0, 2)])
    for period in (days(0, 2), days(1, 2)):
        stack.post(f"{path}/statements", period | {"reason": "due"})
    stack.wait_until_idle()
    sign_in(page, stack.token)
    page.goto("/#/sites/plant/statements")
    inner = region(page, "Statements").get_by_role("row", name="In a longer period")
    expect(inner).to_contain_text("$0.00worth $240.00")
    region(page, "Account").get_by_role("link").click()
    press(page, "Void")
    page.get_by_label("Was it paid?").select_option("true")
    say_why(page, "the wrong days", "Void the statement")
    expect(page.get_by_text("night shift voided this statement, as paid")).to_be_visible()
    page.get_by_role("link", name="All statements").click()
    expect(region(page, "Account")).to_contain_text("For the next closing-$240.00")
    axe(page)
    page.get_by_role("link", name="Audit trail").click()
    expect(region(page, "Audit trail")).to_contain_text("Statement voided")


def test_a_correction_is_refused_at_zero_and_stopped_if_someone_else_came_first(stack, page):
    path = prepared(stack, site(), [file(0, 2)])
    sign_in(page, stack.token)
    page.goto(
        "/#/sites/plant/data?start=2024-01-01T00:00&end=2024-01-03T00:00&from=2024-01-01T00:00&to=2024-01-02T00:00"
    )
    page.get_by_label("Action").select_option("recalibrate")
    page.get_by_label("Reason").fill("the meter read low")
    for scale, shown in (("0", "must be above zero"), ("1.04", "$489.60")):
        page.get_by_label("Multiply by").fill(scale)
        press(page, "Preview")
        expect(page.get_by_text(shown).first).to_be_visible()
    stack.post(
        f"{path}/corrections",
        days(0, 1) | {"action": "recalibrate", "channel": "generator_kwh", "scale": 1.04, "reason": "test"},
    )
    press(page, "Apply correction")
    expect(page.get_by_role("alert")).to_contain_text("These hours have changed since your preview")
    assert len(stack.get(f"{path}/corrections")["corrections"]) == 1


def test_a_manager_opens_a_programmes_report_and_a_run_totals_each_currency(stack, page, axe, quick_reports):
    for site_id, currency in (("a", "USD"), ("b", "EUR")):
        prepared(stack, site(site_id, about={"programme": "CHP/2"}, currency=currency), [file(0, 1)])
    stack.post("/v1/jobs/reports", {"as_of": "2024-02-02"})
    stack.wait_until_idle()
    sign_in(page, stack.token)
    page.get_by_role("link", name="Payment run").click()
    fill_period(page, "2024-01-01", "2024-01-01")
    press(page, "Preview")
    for amount in ("$240.00", "€240.00"):
        expect(region(page, "Preview").locator(".stats")).to_contain_text(amount)
    axe(page)
    # Chromium's own viewer is kept out of it.
    page.route(lambda url: "2024-01.pdf" in url, lambda route: route.fulfill(status=204))
    with page.expect_request(lambda request: "2024-01.pdf" in request.url) as opened:
        press(page, "Open the PDF")
    assert stack.request("GET", opened.value.url, None).content.startswith(b"%PDF")
