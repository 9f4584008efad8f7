"""The data sheet's tab."""

from playwright.sync_api import expect

from tests.console.steps import prepared, press, region, sign_in
from tests.reports.builders import pages_of
from tests.sheet.builders import campus, logger_file


def test_a_private_sites_sheet_shows_a_new_note_and_gives_its_pdf(stack, phone, axe):
    prepared(stack, campus(private=True), [logger_file()])
    sign_in(phone, stack.token)
    phone.goto("/#/sites/campus/log")
    phone.get_by_label("Kind").select_option("note")
    phone.get_by_label("From, in standard time").fill("2024-01-11T09:00")
    phone.get_by_label("Note", exact=True).fill("A <i>storm</i>")
    press(phone, "Add entry")
    expect(region(phone, "Operations log")).to_contain_text("A <i>storm</i>")
    phone.get_by_role("link", name="Data sheet").tap()
    expect(region(phone, "Timeline")).to_contain_text("A <i>storm</i>")
    expect(region(phone, "The site")).to_contain_text("1,000 ft")
    axe(phone)
    with phone.expect_download() as download:
        press(phone, "Download as PDF")
    assert "A <i>storm</i>" in " ".join(pages_of(download.value.path().read_bytes()))
