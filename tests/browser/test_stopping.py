"""Stop, pressed while a gate holds the search, so that the search cannot end first."""

import re
import sys

import pytest
from playwright.sync_api import expect

from tests.browser import gated_server
from tests.browser.harness import Server, press


@pytest.fixture(scope="module")
def server(browser, tmp_path_factory):
    """Its own, since a server that remembers a front would not search for it."""
    command = (sys.executable, gated_server.__file__, "app", "--no-browser", "--port")
    with Server(tmp_path_factory.mktemp("gated") / "home", command=command) as started:
        started.home.mkdir(exist_ok=True)
        yield started
    assert "Traceback" not in started.log.read_text()


@pytest.fixture
def gate(server):
    """The file that holds every search while it exists."""
    path = server.home / gated_server.GATE
    yield path
    path.unlink(missing_ok=True)


def test_a_long_solve_shows_progress_and_can_be_stopped(dashboard, server, gate, btptp2):
    page = dashboard("method", saved=btptp2.draft(require_both_phases=False))
    gate.touch()
    page.goto(server.url)
    expect(page.get_by_text(re.compile(r"\b[2-5] plans proven"))).to_be_visible()
    page.locator(".st-key-solving").get_by_role("button", name="Stop").click()
    expect(page.get_by_text("Partial front: the search was stopped.")).to_be_visible()
    expect(page.locator(".st-key-shortlist")).to_contain_text("Fastest so far")


def test_the_first_plans_can_be_used_and_kept_while_the_search_goes_on(dashboard, gate):
    page = dashboard()
    gate.touch()
    page.get_by_role("button", name="Relief sample").click()
    expect(page.get_by_text("Looking for better timetables")).to_be_visible()
    expect(page.get_by_text("Planned in whole trips")).to_be_visible()
    page.locator(".st-key-solving").get_by_role("button", name="Stop").click()
    expect(page.get_by_text("Partial front: the search had not ended")).to_be_visible()
    gate.unlink()
    press(page, "Paper's example")
    expect(page.locator("#total-cost")).to_have_text("217")
