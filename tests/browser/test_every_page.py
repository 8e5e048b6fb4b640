import socket
import sys

import pytest
from playwright.sync_api import expect

from btptp.model.edits import blank
from btptp.ui import launcher
from tests.browser.harness import A_FIGURE, ROOT, Server, enter, go_to, press, streamlit_run, visit
from tests.support import small

PAGES = {
    "": "Trade-off",
    "problem": "Problem",
    "what_if": "What-if",
    "iterations": "Iterations",
    "exercises": "Exercises",
    "method": "Method",
    "experiment": "Experiment",
}


def open_every_tab(page):
    for name in page.get_by_role("tab").all_inner_texts():
        press(page, name, "tab")
        assert not page.get_by_test_id("stException").count(), name


@pytest.mark.parametrize("path", PAGES)
def test_a_cold_deep_link(new_page, tmp_path, path):
    page = new_page()
    with Server(tmp_path / "home") as server:
        visit(page, f"{server.url}/{path}")
        expect(page).to_have_title(f"{PAGES[path]} · btptp")
        expect(page.get_by_test_id("stTopNavLink")).to_have_count(len(PAGES))
        expect(page.locator(A_FIGURE).first).to_be_visible()
        expect(page.get_by_role("dialog")).to_have_count(0)
        open_every_tab(page)
    assert "Traceback" not in server.log.read_text()


@pytest.mark.parametrize(
    ("saved", "message"),
    [
        (blank(2, 2), "not finished"),
        (blank(0, 0), "Nothing to ship"),
        (small({"S": 2}, {"A": 1, "B": 1}, [("S", "A", 1, 1, 1)]), "B needs 1; no open link reaches it."),
        (
            small({"S": 1}, {"A": 1}, [("S", "A", 1, 0, 0)], require_both_phases=False),
            "There is no trade-off",
        ),
    ],
    ids=["invalid", "empty", "infeasible", "one plan"],
)
def test_awkward_problems_get_words_and_no_traceback(dashboard, saved, message):
    page = dashboard(saved=saved)
    expect(page.get_by_text(message)).to_be_visible()
    for title in list(PAGES.values())[:4]:
        go_to(page, title)
        open_every_tab(page)
        assert not page.get_by_test_id("stException").count(), title


def test_streamlit_run_works_too(new_page, tmp_path):
    page = new_page()
    with Server(tmp_path / "home", command=streamlit_run(ROOT / "app.py")) as server:
        visit(page, f"{server.url}/problem")
        expect(page.get_by_text("22 best plans")).to_be_visible()


def test_each_visitor_to_a_class_has_their_own_work(new_page, tmp_path):
    first, second = new_page(), new_page()
    with Server(tmp_path / "home", "--host", "0.0.0.0", ROOT / "sample_data" / "btptp-1.json") as server:
        visit(first, f"{server.url}/problem")
        press(first, "Settings", "tab")
        enter(first, "Name of the problem", "My own")
        visit(second, server.url)
        expect(second.get_by_role("heading", name="BTPTP 1")).to_be_visible()
        visit(first, server.url)
        expect(first.get_by_role("heading", name="My own")).to_be_visible()
    assert "There is no login" in server.log.read_text()


def test_by_default_it_listens_on_loopback_only(server):
    with pytest.raises(ConnectionRefusedError if sys.platform == "linux" else OSError):
        socket.create_connection(("127.0.0.2", server.port), timeout=2)


def test_a_busy_port_gives_way_to_the_next(monkeypatch):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        monkeypatch.setattr(launcher, "FIRST_PORT", port := taken.getsockname()[1])
        assert port < launcher._free_port("127.0.0.1", None) < port + 100
