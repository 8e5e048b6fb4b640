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


class Visitor:
    """A browser profile with one tab. No page may show a traceback or ask any other host for anything."""

    def __init__(self, browser):
        self.context = browser.new_context(**LAPTOP, permissions=["clipboard-read", "clipboard-write"])
        self.context.route(OTHER_HOSTS, self.refuse)
        self.page, self.foreign = self.context.new_page(), []

    def refuse(self, route):
        self.foreign.append(route.request.url)
        route.abort()

    def check(self):
        foreign, self.foreign = self.foreign, []
        assert not foreign
        assert self.page.is_closed() or not tracebacks(self.page).count()

    def forget(self, server):
        """Ends the tab's session and what it stored, but keeps the scripts that it has compiled."""
        if self.page.is_closed():
            self.page = self.context.new_page()
        self.page.goto(f"{server.url}/_stcore/health")
        self.page.evaluate("sessionStorage.clear(); localStorage.clear()")
        self.page.set_viewport_size(LAPTOP["viewport"])
        self.page.emulate_media(media="null", color_scheme="null")
        self.page.mouse.move(0, 0)


@pytest.fixture
def new_page(browser):
    """Opens a page for a new visitor."""
    with ExitStack() as stack:

        def new_page():
            visitor = Visitor(browser)
            stack.enter_context(visitor.context)
            stack.callback(visitor.check)
            return visitor.page

        yield new_page


@pytest.fixture(scope="session")
def regular(browser):
    """Starting Streamlit's scripts in a new tab takes three times as long as in one that has run them."""
    return Visitor(browser)


@pytest.fixture
def dashboard(server, regular):
    """Opens a path of the dashboard in a new session, with a problem or draft as the saved work."""

    def dashboard(path="", saved=None):
        regular.check()
        regular.forget(server)
        for name in ("workspace.json", "choice.json"):
            (server.home / name).unlink(missing_ok=True)
        if saved is not None:
            Store(server.home).save(Workspace(saved))
        visit(regular.page, f"{server.url}/{path}")
        return regular.page

    yield dashboard
    try:
        regular.check()
    finally:
        regular.forget(server)


@pytest.fixture
def saved(server):
    return lambda: Store(server.home).load()
