"""Fixtures for tests in a real browser. Every test in this folder gets the `browser` marker.

Starting a server and loading a page take ten seconds. So what needs no browser goes in `tests/ui`.

`server` is a fresh dashboard (`.url`, `.data_dir`, `.kill()`, `.start()`), and `page` a 1280×720 tab:

    def test_something(server, page):
        page.goto(f"{server.url}/Compare")
        settle(page)  # from tests.browser.harness
"""

from pathlib import Path
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.browser.harness import PATIENCE, Server, find_chromium, launch


@pytest.hookimpl(tryfirst=True)  # before `-m` selects
def pytest_collection_modifyitems(items):
    for item in items:
        if Path(__file__).parent in item.path.parents:
            item.add_marker(pytest.mark.browser)


@pytest.fixture(scope="module")  # Playwright's event loop must be gone before other tests start their own.
def browser():
    if (chromium := find_chromium()) is None:
        pytest.skip("No Chromium found: put it on PATH, or set MSSM_CHROMIUM to Chromium, Chrome or Edge.")
    expect.set_options(timeout=PATIENCE * 1000)
    with sync_playwright() as playwright:
        # No page here lives long enough to repay the optimising compilers, which take a quarter of its time.
        yield launch(playwright, chromium, "--js-flags=--no-turbofan --no-maglev")


@pytest.fixture
def server(browser, tmp_path):
    """Fails the test if a page raised an exception."""
    server = Server(tmp_path)
    server.start()
    yield server
    server.kill()
    assert "Traceback" not in server.logged(), server.logged()


@pytest.fixture
def context(browser):
    """A browser window, for more tabs by `new_page()`. Fails the test if a request leaves loopback."""
    context = browser.new_context(viewport={"width": 1280, "height": 720}, reduced_motion="reduce")
    context.set_default_timeout(PATIENCE * 1000)
    requested = []
    context.on("request", lambda request: requested.append(request.url))
    context.on("page", lambda page: page.on("websocket", lambda socket: requested.append(socket.url)))
    yield context
    context.close()
    assert [url for url in requested if not _stays_here(url)] == []


@pytest.fixture
def page(context):
    return context.new_page()


def _stays_here(url):
    parts = urlsplit(url)
    return parts.scheme in ("data", "blob", "file") or parts.hostname in ("127.0.0.1", "localhost")
