import psutil
import pytest
from playwright.sync_api import expect

from tests.browser.harness import (
    A_FIGURE,
    ROOT,
    Server,
    enter,
    page_links,
    press,
    streamlit_run,
    tracebacks,
    visit,
)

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
        assert not tracebacks(page).count(), name


@pytest.mark.parametrize("path", PAGES)
def test_a_cold_deep_link(new_page, tmp_path, path):
    """Only a server's first visit is cold, so each has its own."""
    page = new_page()
    with Server(tmp_path / "home") as server:
        visit(page, f"{server.url}/{path}")
        expect(page).to_have_title(f"{PAGES[path]} · btptp")
        expect(page_links(page)).to_have_count(len(PAGES))
        expect(page.locator(A_FIGURE).first).to_be_visible()
        expect(page.get_by_role("dialog")).to_have_count(0)
        open_every_tab(page)
    assert "Traceback" not in server.log.read_text()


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
    started = psutil.Process(server.process.pid)
    sockets = [each for process in (started, *started.children()) for each in process.net_connections()]
    assert {each.laddr for each in sockets if each.status == psutil.CONN_LISTEN} == {
        ("127.0.0.1", server.port)
    }
