from contextlib import contextmanager
from pathlib import Path

import pytest
from playwright.sync_api import expect, sync_playwright

from scripts.system import chromium

_QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]
_AXE = Path(__file__).parents[2] / "node_modules/axe-core/axe.min.js"
_VIOLATIONS = """async () => (await axe.run({ resultTypes: ["violations"], preload: false })).violations
    .flatMap((rule) => rule.nodes.map((node) => `${rule.id} at ${node.html.slice(0, 200)}: ${node.failureSummary}`))"""


@pytest.fixture(scope="module")
def browser():
    expect.set_options(timeout=60_000)
    with sync_playwright() as playwright:
        only_loopback = "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"
        yield playwright.chromium.launch(executable_path=chromium(), args=[*_QUIET, only_loopback])


@contextmanager
def _watched_page(browser, stack, **device):
    """Fails on a script's error, a breach of the content security policy, or a request to another host."""
    stack.run_in_background()
    page, faults = browser.new_context(base_url=stack.url, timezone_id="Asia/Tokyo", **device).new_page(), []
    page.set_default_timeout(60_000)
    page.on("pageerror", lambda error: faults.append(error))
    page.on("console", lambda said: faults.append(said.text) if "Content Security Policy" in said.text else None)
    own = (stack.url, f"blob:{stack.url}")
    if provider_url := getattr(stack, "provider_url", None):
        # The provider's own page links to a style sheet, which is answered here.
        page.route("https://cdn.jsdelivr.net/**", lambda route: route.fulfill(body="", content_type="text/css"))
        own += (provider_url, "https://cdn.jsdelivr.net/")
    page.on("request", lambda request: None if request.url.startswith(own) else faults.append(request.url))
    yield page
    page.context.close()
    stack.wait_until_idle()
    assert not faults


@pytest.fixture
def page(browser, stack):
    with _watched_page(browser, stack) as page:
        yield page


@pytest.fixture
def phone(browser, stack):
    """A page 375 pixels wide, with touch."""
    with _watched_page(browser, stack, viewport={"width": 375, "height": 700}, has_touch=True, is_mobile=True) as page:
        yield page


@pytest.fixture(scope="session")
def axe():
    """`axe(page)` waits until nothing is loading, and fails on any breach of axe-core's rules or on sideways scroll."""
    assert _AXE.exists(), "axe-core is missing: run `make test-slow`, or `npm ci`"
    source = _AXE.read_text(encoding="utf-8")

    def check(page):
        expect(page.locator(".loading")).to_have_count(0)
        if not page.evaluate("() => 'axe' in window"):
            page.evaluate(source)  # through the debugger, so the page's policy stays as strict as it is served
        violations = page.evaluate(_VIOLATIONS)
        assert not violations, "\n".join(violations)
        assert page.evaluate("() => document.documentElement.scrollWidth") <= page.viewport_size["width"]

    return check
