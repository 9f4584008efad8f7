"""Signing in at a real provider, and the page for people and tokens."""

import base64
import hashlib
from urllib.parse import parse_qs, urlsplit

import pytest
from playwright.sync_api import expect

from scripts.provider import STAFF, provider
from tests.console.steps import prepared, press, region, say_why, sign_in
from tests.console.test_sites import drop
from tests.onboarding.builders import export
from tests.stack.harness import Harness
from tests.stack.payee import file, site


@pytest.fixture
def stack(tmp_path):
    with provider() as issuer, Harness(tmp_path, sign_in=issuer.parameters) as stack:
        stack.provider_url = issuer.url
        yield stack


def sign_in_as(page, person):
    """Gives what the console asked of the provider."""
    press(page, "Continue with your account")
    page.wait_for_url("**/oauth2/authorize?**")
    asked = parse_qs(urlsplit(page.url).query)
    press(page, person)
    return asked


def test_a_manager_grants_and_an_installer_signs_in_and_is_shut_out_again(stack, page, axe):
    for site_id in "abc":
        prepared(stack, site(site_id, private=site_id == "c", about={"programme": "CHP"}), [file(0, 1)])
    manager = stack.post("/v1/tokens", {"role": "manager", "programme": "CHP", "label": "the office"})["token"]
    sign_in(page, manager)
    page.get_by_role("link", name="People and tokens").click()
    page.get_by_label("Email address").fill(STAFF)
    page.locator("[name=role]").select_option("edit")
    page.get_by_label("Site c").check()
    page.get_by_label("Expires on").fill("2199-01-01")
    press(page, "Give the role")
    expect(region(page, "People").get_by_role("row", name=STAFF)).to_contain_text(
        "Editc2199-01-01 00:00 UTC No use noted"
    )
    axe(page)
    press(page, "Sign out")

    page.goto("/#/fleet")
    expect(page.get_by_text("This page needs the role read, edit, or manager")).to_be_visible()
    sign_in_as(page, "pretender")
    expect(page.get_by_role("alert")).to_contain_text("has not verified your email address")
    with page.expect_request("**/v1/sessions") as exchange:
        asked = sign_in_as(page, "staff")
    verifier = exchange.value.post_data_json["code_verifier"].encode()
    challenge = base64.urlsafe_b64encode(hashlib.sha256(verifier).digest()).rstrip(b"=").decode()
    assert (asked["code_challenge"], asked["code_challenge_method"]) == ([challenge], ["S256"])
    expect(region(page, "Sites, worst first").get_by_role("link")).to_have_text(["Site c"])
    assert page.url == f"{stack.url}/#/fleet"
    page.get_by_role("link", name="Sites", exact=True).click()
    expect(page.get_by_role("row").nth(1)).to_contain_text("Site c Yours")
    page.goto("/#/sites/c/tokens")
    expect(page.get_by_text("This page needs the role manager at this site")).to_be_visible()
    axe(page)

    (grant,) = stack.get("/v1/people", manager)["people"]
    assert grant["last_used_at"]
    stack.delete(f"/v1/people/{grant['grant_id']}", manager)
    page.get_by_role("link", name="Audit trail").click()
    expect(page.get_by_role("banner").get_by_role("link", name="Sign in")).to_be_visible()


def test_an_answer_that_this_tab_did_not_ask_for_signs_nobody_in(stack, page):
    page.goto("/?code=stolen&state=other")
    expect(page.get_by_role("alert")).to_contain_text("not begun in this tab")


def test_the_admin_makes_a_token_for_a_programme_and_revokes_it(stack, page):
    prepared(stack, site(about={"programme": "CHP"}), [])
    sign_in(page, stack.token)
    page.goto("/#/people")
    page.locator("[name=kind]").select_option("token")
    page.get_by_label("Label").fill("the auditor")
    page.get_by_label("Where").select_option("programme:CHP")
    press(page, "Give the role")
    token = page.get_by_role("textbox", name="Token", exact=True).input_value()
    assert stack.get("/v1/me", token)["grants"] == [
        {"role": "read", "sites": None, "programme": "CHP", "expires": None}
    ]
    press(region(page, "Tokens"), "Revoke")
    say_why(page, "the audit is over", "Revoke the token")
    stack.get("/v1/me", token, 401)


@pytest.mark.parametrize("scope", [{"programme": "CHP"}, {"sites": ["mill"]}], ids=["programme", "site"])
def test_a_manager_adds_a_site_that_is_theirs(stack, page, scope):
    manager = stack.post("/v1/tokens", {"role": "manager"} | scope)["token"]
    sign_in(page, manager)
    page.goto("/#/add")
    drop(page, [("dairy.csv", export({"Generator kW": [40 + hour % 7 for hour in range(48)]}).encode())])
    page.get_by_label("Time zone").fill("chicago")
    page.keyboard.press("Tab")
    expect(region(page, "Register")).to_contain_text("no manager of “dairy”" if "sites" in scope else "This registers")
    page.get_by_label("Name").fill("Mill")
    page.keyboard.press("Tab")
    press(page, "Register the site")
    expect(region(page, "Files just sent")).to_contain_text("1 processed")
    assert stack.get("/v1/sites/mill", manager)["about"]["programme"] == scope.get("programme")
