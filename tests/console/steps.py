"""What many browser tests do."""

from playwright.sync_api import expect


def prepared(stack, document, files):
    path = stack.put_site(document)
    for file in files:
        stack.upload(path, *file)
    stack.wait_until_idle()
    return path


def sign_in(page, token):
    page.goto("/#/sign-in")
    page.get_by_label("Token", exact=True).fill(token)
    page.keyboard.press("Enter")
    expect(page.get_by_role("button", name="Sign out")).to_be_visible()


def region(page, name):
    return page.get_by_role("region", name=name)
