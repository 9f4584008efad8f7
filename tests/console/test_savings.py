"""The owner's Savings tab."""

from playwright.sync_api import expect

from tests.console.steps import prepared, region, sign_in
from tests.savings.builders import site_of
from tests.stack.test_savings import BILL, COLUMNS, FILE, KEYS, PRICES


def test_an_owner_sees_the_savings_the_trip_that_cost_demand_and_the_real_bill(phone, stack, axe):
    path = prepared(stack, site_of(COLUMNS, PRICES, **KEYS), [FILE])
    stack.post(f"{path}/bills", [BILL])
    phone.goto("/#/sites/test")
    expect(region(phone, "Headline figures")).to_contain_text("74,375")
    expect(region(phone, "Headline figures")).not_to_contain_text("Saved")
    sign_in(phone, stack.post(f"{path}/tokens", {"role": "read"})["token"])
    phone.goto("/#/sites/test")
    expect(region(phone, "Headline figures")).to_contain_text("$6,694")
    phone.get_by_role("link", name="Savings").click()
    expect(region(phone, "Savings")).to_contain_text("$6,694 of $500,000 since January 2024")
    cells = ["January 2024", "$6,694", "$12,960", "$5,522", "$2,976", "$3,720", "100 %"]
    expect(region(phone, "By month").locator("td")).to_have_text(cells)
    expect(region(phone, "Stops that set the month's demand")).to_contain_text("$1,200")
    expect(region(phone, "The utility's bills, beside the calculated ones")).to_contain_text("-$88.61")
    axe(phone)
