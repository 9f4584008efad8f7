"""The overview's card of actual against promised."""

from playwright.sync_api import expect

from tests.console.steps import prepared, region
from tests.stack import plant
from tests.stack.test_expected import FILES, LOG, SITE


def test_the_overview_accounts_for_the_shortfall_and_is_silent_without_a_promise(phone, stack, axe):
    stack.post(f"{prepared(stack, SITE, FILES)}/log", LOG)
    prepared(stack, plant.site("plain"), FILES[:1])
    phone.goto("/#/sites/plant")
    card = region(phone, "Against what was promised")
    february = card.get_by_role("row", name="February 2024")
    expect(february.locator("td")).to_have_text(
        ["February 2024", "76,560", "62,375", "81 %", "14,185", "2,640", "–", "5,308", "6,237"]
    )
    expect(card).to_contain_text("has not been searched for anomalies")
    axe(phone)
    with phone.expect_response("**/plain/expected*"):
        phone.goto("/#/sites/plain")
    axe(phone)
    expect(card).to_have_count(0)
