import os
import re
from contextlib import ExitStack

import pytest

from btptp.storage.store import Store
from btptp.storage.workspace import Workspace
from tests.browser.harness import CHROMIUM, LAPTOP, Server, chromium, tracebacks, visit

OTHER_HOSTS = re.compile(r"^https?://(?!127\.0\.0\.1:)")


@pytest.fixture(scope="session")
def browser():
    if CHROMIUM is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("Browser tests need Chromium, Chrome or Edge.")
    with chromium() as started:
        yield started


@pytest.fixture(scope="session")
def server(browser, tmp_path_factory):
    with Server(tmp_path_factory.mktemp("server") / "home") as started:
        yield started
    assert "Traceback" not in started.log.read_text()


@pytest.fixture
def new_page(browser):
    """Opens a page for a new visitor. No page may show a traceback or ask any other host for anything."""
    pages, foreign = [], []

    def refuse(route):
        foreign.append(route.request.url)
        route.abort()

    with ExitStack() as stack:

        def new_page():
            context = stack.enter_context(
                browser.new_context(**LAPTOP, permissions=["clipboard-read", "clipboard-write"])
            )
            context.route(OTHER_HOSTS, refuse)
            pages.append(context.new_page())
            return pages[-1]

        yield new_page
        assert not any(tracebacks(page).count() for page in pages if not page.is_closed())
    assert not foreign


@pytest.fixture
def dashboard(server, new_page):
    """Opens a path of the dashboard, with a problem or draft as the saved work."""

    def dashboard(path="", saved=None):
        for name in ("workspace.json", "choice.json"):
            (server.home / name).unlink(missing_ok=True)
        if saved is not None:
            Store(server.home).save(Workspace(saved))
        page = new_page()
        visit(page, f"{server.url}/{path}")
        return page

    return dashboard


@pytest.fixture
def saved(server):
    return lambda: Store(server.home).load()
