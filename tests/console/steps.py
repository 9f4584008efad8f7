"""What many browser tests do."""

from contextlib import contextmanager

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


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def say_why(page, reason, action, name="night shift"):
    dialog = page.get_by_role("dialog")
    dialog.get_by_label("Reason").fill(reason)
    dialog.get_by_label("Your name").fill(name)
    press(dialog, action)
    expect(dialog).to_have_count(0)


@contextmanager
def held(page, address):
    """The next request to `address` gets its answer only after the block, however slow or fast the machine is."""
    routes = []
    page.route(address, lambda route: routes.append(route), times=1)
    yield
    for _ in range(3_000):
        if routes:
            break
        page.wait_for_timeout(20)
    with page.expect_request_finished(lambda request: request == routes[0].request):
        routes[0].continue_()


def fill_period(page, first, last):
    for label, text in (
        ("First day", first),
        ("Last day", last),
        ("Reason", "the quarter"),
        ("Your name", "the office"),
    ):
        page.get_by_label(label).fill(text)
