"""Savings on a stack: what is stored for them, who sees them, and the report and its mail."""

import json

import dgmon
from tests.reports.builders import pages_of
from tests.savings.builders import during, logger_file, site_of

TRIP = ("2024-01-09T10:00", "2024-01-09T10:15")
COLUMNS = {"made": during(*TRIP, 0, 100), "bought": during(*TRIP, 150, 50), "gas": 1_000, "heat": 400}
PRICES = {
    "electricity": {"per_kwh": 0.1, "per_kw": 12},
    "fuel": {"price": 0.5, "per": "therm"},
    "boiler_fuel": {"price": 8, "per": "MMBtu"},
}
KEYS = {"fuel": {"lhv": 900, "hhv": 1_000}, "about": {"system_cost_usd": 500_000}}
BILL = {"start": "2024-01-01", "end": "2024-02-01", "amount": 37_225, "demand_kw": 150, "cost_usd": 5_611.11}
FILE = ("log.csv", logger_file(COLUMNS))
SAVED = 744 * (10 + 4 - 5) - 2.5


def test_prices_that_come_after_the_data_give_what_python_gives_of_the_files(stack, tmp_path):
    path = stack.site_with(site_of(COLUMNS, {}, **KEYS), [FILE])
    assert "prices.electricity" in stack.get(f"{path}/savings")["rows"][0]["why"]
    stack.put_site(site := site_of(COLUMNS, PRICES, **KEYS))
    stack.post(f"{path}/bills", [BILL])
    stack.settle()
    answer = stack.get(f"{path}/savings")
    assert (answer["rows"][0]["saved"], answer["bills"][0]["calculated"]["cost"]) == (SAVED, 3_722.5 + 1_800)
    for name, content in {
        "site.json": json.dumps(site).encode(),
        "bills.json": json.dumps([BILL]).encode(),
        FILE[0]: FILE[1],
    }.items():
        (tmp_path / name).write_bytes(content)
    assert dgmon.savings(tmp_path / "site.json", tmp_path / FILE[0], bills=tmp_path / "bills.json") == answer
    client = dgmon.Client(stack.url, stack.token)
    assert (client.savings("test"), client.notes("test")["site"]) == (answer, "test")
    assert f",{SAVED},1.0,false," in stack.csv(f"{path}/savings")


def test_a_new_price_calculates_no_hour_again_and_passes_the_lock(stack):
    site = site_of(COLUMNS, PRICES, incentive={"locked": True}, **KEYS)
    path = stack.site_with(site, [FILE])
    before, editor = stack.get(path)["updated_at"], stack.post(f"{path}/tokens", {"role": "edit"})["token"]
    stack.put_site(site | {"changes": [{"since": "2024-01-31", "prices": {"fuel": 0}}]}, editor)
    stack.settle()
    assert stack.get(path)["updated_at"] == before
    assert stack.get(f"{path}/savings")["rows"][0]["saved"] == SAVED + 24 * 5


def test_the_search_has_a_years_savings_only_while_the_site_publishes_them(stack, quick_reports):
    columns, prices = {"made": 100, "bought": 50}, {"electricity": {"per_kwh": 0.1}}
    site = site_of(columns, prices, minutes=60)
    path = stack.site_with(site, [("log.csv", logger_file(columns, "2023-01-01", "2024-01-05", 60))])

    def found():
        stack.settle()
        listed = stack.get("/v1/sites", None, min_savings_12_months_usd=87_000)["sites"]
        return len(listed), stack.get(path, None)["derived"]["savings_12_months_usd"]

    assert found() == (0, None)
    stack.put_site(site | {"prices": prices | {"publish_savings": True}})
    assert found() == (1, 87_600)
    stack.upload(path, "next.csv", logger_file(columns, "2024-01-05", "2024-01-06", 60))
    assert found() == (1, 87_600)
    stack.upload(path, "mended.csv", logger_file(columns | {"made": 200}, "2023-06-01", "2023-06-02", 60))
    assert found() == (1, 87_840)
    stack.put_site(site)
    assert found() == (0, None)


def test_savings_are_in_the_mail_and_behind_a_token_and_public_only_while_the_site_chooses(stack):
    contacts = [{"name": "Owner", "email": "owner@example.org", "receives": ["reports"]}]
    site = site_of(COLUMNS, PRICES, contacts=contacts, expected={"output_kwh": 878_400}, **KEYS)
    path = stack.site_with(site, [FILE])
    stack.post(f"{path}/bills", [BILL])
    stack.run_job("reports", "2024-02-03")
    reader, sender = (stack.post(f"{path}/tokens", {"role": role})["token"] for role in ("read", "upload"))

    def seen_by(token):
        answers = [stack.get(f"{path}/{route}", token) for route in ("headlines", "reports", "notes")]
        return json.dumps(answers) + " ".join(pages_of(stack.follow(f"{path}/reports/2024-01", token)))

    def has_money(text):
        return [amount for amount in ("$6,694", "$6,814", "$1,200", "5,611") if amount in text]

    stack.settle()
    long_ago = dgmon.Client(stack.url).expected("test", start="2020-01-01")
    assert (len(long_ago["rows"]), long_ago["total"]["actual_kwh"], long_ago["next"]) == (49, 74_375, None)
    (mail,) = stack.mails()
    assert (
        "$6,694. It spared $7,438 on electricity and $2,976 on heating, and cost $3,720 in fuel."
        in mail.get_body().get_content()
    )
    page_one = pages_of(next(mail.iter_attachments()).get_content())[0]
    assert all(said in page_one for said in ("74,375", "$6,694", "99.9 % of what was promised", "That cost $1,200"))
    assert has_money(seen_by(reader)) == ["$6,694", "$1,200", "5,611"]
    assert has_money(seen_by(None) + seen_by(sender)) == []

    site["changes"] = [{"since": "2024-01-31", "prices": {"fuel": 0}}]
    stack.put_site(site)
    stack.settle()
    assert "Money saved was $6,693.50, and is now $6,813.50" in stack.mails()[-1].get_body().get_content()
    assert "6,813.50" in seen_by(reader)
    assert "6,813" not in (public := seen_by(None)) and has_money(public) == []

    stack.put_site(site | {"prices": PRICES | {"publish_savings": True}})
    stack.settle()
    assert has_money(seen_by(None)) == ["$6,814", "$1,200"]

    stack.put_site(site)
    stack.get(f"{path}/reports/2024-01", None, 404)  # at once, and not only when it has been issued again
    stack.settle()
    stack.get(f"{path}/reports/2024-01", None, 404, revision=3)
    assert has_money(seen_by(None)) == []
    assert len(stack.mails()) == 2
