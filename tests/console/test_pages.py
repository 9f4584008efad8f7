"""Search, load research, the log, the fleet and the audit trail, and the session around them."""

import re

from playwright.sync_api import expect

from dgmon.analysis.research import params
from dgmon.service.store import reports
from tests.console.steps import prepared, press, region, say_why, sign_in
from tests.stack import plant
from tests.stack.test_alarms import site

QUESTIONS = {
    "group": params.GroupQuestion,
    "site": params.DemandQuestion,
    "weather": params.WeatherQuestion,
    "cogeneration": params.CogenerationQuestion,
    "wind": params.WindQuestion,
    "solar": params.SolarQuestion,
    "bills": params.BillsQuestion,
}


def follow(page, name):
    page.get_by_role("link", name=name, exact=True).click()


def test_a_search_keeps_what_was_typed_and_survives_a_strange_link(stack, phone, axe):
    phone.goto("/")
    follow(phone, "Add the first site")
    phone.get_by_label("Token", exact=True).fill(stack.token)
    axe(phone)
    press(phone, "Sign in")
    expect(phone.get_by_role("heading", name="Add a site")).to_be_visible()
    for site_id, state, kw, makers in [
        ("a", "NY", 100, 1),
        ("b", "NY", 600, 1),
        ("c", "NY", 70, 13),
        ("d", "CA", 800, 1),
    ]:
        units = [{"technology": "microturbine", "rated_kw": kw, "manufacturer": f"Maker {n}"} for n in range(makers)]
        prepared(stack, site(site_id, name=f"Site {site_id}", about={"state": state, "prime_movers": units}), [])
    names = phone.get_by_role("table").get_by_role("link")
    follow(phone, "Sites")
    phone.get_by_label("From kW").fill("500")
    phone.get_by_label("Sort by").select_option("-kw")
    phone.get_by_label("From kW").fill("200")
    phone.get_by_text("Filters").tap()
    phone.get_by_role("checkbox", name="NY").tap()
    expect(names).to_have_text(["Site c", "Site b"])
    expect(phone).to_have_url(re.compile(r"#/\?min_kw=200&sort=-kw&state=NY$"))
    expect(phone.get_by_role("group", name="Manufacturer").get_by_role("checkbox")).to_have_count(13)  # still open
    axe(phone)

    phone.goto("/#/?limit=3&min_kw=lots&format=csv?utm_source=mail")
    expect(names).to_have_text(["Site a", "Site b", "Site c"])
    expect(phone.get_by_text("does not understand")).to_contain_text("“utm_source”, “min_kw”")
    follow(phone, "Next page")
    expect(names).to_have_text(["Site d"])
    follow(phone, "Previous page")
    expect(names).to_have_count(3)


def test_load_research_has_the_apis_parameters_and_its_charts_can_be_read(stack, page, axe):
    prepared(stack, site(), [plant.steady(0, 2)])
    page.goto("/#/load?sites=plant&utm_source=mail")
    expect(page.get_by_text("Not known: System peak")).to_contain_text("as “System peak hours” or “On-peak hours”.")
    page.get_by_label("Time zone").fill("Europe/London")
    press(page, "Analyse")
    expect(page.get_by_text("Times are those of Europe/London")).to_be_visible()
    chart, values = page.get_by_role("img", name="kW against Hour of the day"), page.locator(".readout").last
    expect(chart.locator("canvas")).to_be_visible()
    chart.press("End")
    chart.press("ArrowLeft")
    expect(values).to_contain_text("Hour of the day: 22 · Weekday: 100 kW")
    chart.locator(".u-over").hover(position={"x": 2, "y": 50})
    expect(values).to_contain_text("Hour of the day: 0 · Weekday: 100 kW")
    axe(page)

    offered = set()
    for analysis, model in QUESTIONS.items():
        page.get_by_label("Analysis").select_option(analysis)
        hints = dict(page.locator("form [name]").evaluate_all("all => all.map((one) => [one.name, one.placeholder])"))
        del hints["analysis"]
        hints["end"] = hints.pop("last")
        offered |= hints.keys()
        for name, hint in hints.items():
            usual = model.model_fields[name].default
            assert not hint or hint.startswith("e.g.") or hint == str(usual), name
    # These three bear only on figures that the console does not show.
    assert {name for model in QUESTIONS.values() for name in model.model_fields} - offered == {
        *("like", "precision", "population")
    }


def test_the_log_loses_nothing_and_the_trail_says_who_did_what_and_why(stack, page, axe):
    path = prepared(stack, site(), [plant.steady(0, 2)])
    prepared(stack, site(fuel={"lhv": 620}), [])
    correction = {"channel": "generator_kw", "start": "2024-01-29", "end": "2024-01-30", "reason": "a test"}
    first = stack.post(f"{path}/corrections", correction | {"action": "reject", "author": "the analyst"})
    stack.post(f"{path}/corrections", correction | {"action": "accept"})
    stack.wait_until_idle()
    stack.post("/v1/jobs/freshness", {"as_of": "2024-02-10"})
    stack.wait_until_idle()
    owed = reports.Work(owed={"owner@example.org": {"2024-01": 1}}, refusals={"owner@example.org": "not verified"})
    reports.save_work(stack.cloud, "plant", owed)
    sign_in(page, stack.token)
    expect(region(page, "Sites, worst first")).to_contain_text("2024-01-30 23:00")
    expect(region(page, "Undelivered reports")).to_contain_text(
        re.compile("owner@example.org.*January 2024.*not verified")
    )
    axe(page)
    press(page, "Snooze…")
    say_why(page, "a new logger is ordered", "Snooze the alarm", "the operator")
    expect(region(page, "Open alarms")).to_contain_text("snoozed until")

    def enter(end):
        for label, text in {
            "From, in": "2024-01-29T06:00",
            "Up to": end,
            "Cost in": "1250.5",
            "Note": "a belt",
        }.items():
            region(page, "Add an entry").get_by_label(re.compile(f"^{label}")).fill(text)
        press(page, "Add entry")

    page.goto("/#/sites/plant/log?start=2024-01-29&end=2024-01-31")
    expect(region(page, "Add an entry")).to_contain_text("This log is public")
    enter("2024-01-29T05:00")
    expect(page.get_by_role("alert")).to_contain_text("There is a problem with “Up to”: the end must lie")
    follow(page, "Audit trail")
    expect(page.get_by_role("row", name="the analyst")).to_contain_text("Overridden by 1 later correction")
    page.go_back()
    expect(page.get_by_role("textbox", name="Note")).to_have_value("a belt")
    enter("2024-01-29T18:00")
    expect(page.locator(".stats")).to_contain_text(re.compile(r"Availability75\.0\s%.*Cost\$1,250\.50"))
    expect(page.get_by_role("textbox", name="Note")).to_have_value("")
    enter("2024-01-29T18:00")
    expect(region(page, "Add an entry")).to_contain_text("already holds this entry")
    axe(page)
    press(page, "Withdraw")
    say_why(page, "the wrong plant", "Withdraw the entry", "the operator")

    stack.request("DELETE", f"{path}/corrections/{first['correction_id']}", status=204, params={"author": "the owner"})
    stack.request("DELETE", f"{path}/uploads/{stack.get(f'{path}/uploads')['uploads'][0]['upload_id']}")
    follow(page, "Audit trail")
    for action, said in {
        "Files withdrawn": "log-0.csv",
        "Correction undone": "the owner.*It had been made by the analyst",
        "Log entry withdrawn": r"the operator.*Forced outage.*\$1,250\.50: a belt.*the wrong plant",
        "Alarm snoozed": "the operator.*a new logger is ordered",
        "Version 1": "Settings saved",
        "Version 2": "fuel.lhv: 600 → 620",
    }.items():
        expect(page.get_by_role("row", name=action)).to_contain_text(re.compile(said))
    axe(page)


def test_only_a_revoked_token_signs_out_and_a_reader_is_offered_no_change(stack, page):
    path = prepared(stack, site(), [])
    stack.post(f"{path}/log", [{"kind": "start", "start": "2024-01-29"}])
    made = stack.post(f"{path}/tokens", {"role": "read"})
    stack.wait_until_idle()
    sign_in(page, made["token"])
    page.goto("/#/sites/plant/log")
    page.route("**/v1/**", lambda route: route.fulfill(status=503, json={"message": "Service Unavailable"}))
    page.reload()
    expect(page.get_by_role("alert")).to_contain_text("Try again in a moment.")
    page.unroute("**/v1/**")
    press(page, "Try again")
    expect(region(page, "Operations log")).to_contain_text("2024-01-29")
    expect(page.get_by_role("link", name="Audit trail")).to_be_visible()
    expect(page.get_by_role("button")).to_have_text(["Sign out", "Show"])

    stack.request("DELETE", f"{path}/tokens/{made['token_id']}", status=204)
    press(page, "Show")
    expect(page.get_by_role("link", name="Sign in")).to_be_visible()
    expect(region(page, "Operations log")).to_contain_text("2024-01-29")
    expect(page.get_by_role("link", name="Audit trail")).to_have_count(0)
