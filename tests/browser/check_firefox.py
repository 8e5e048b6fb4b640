"""The tableau's essentials in Firefox. It is slow to start, so this file runs only when it is named."""

import pytest

from benchmarks.problems import uniform
from btptp.storage.store import Store
from btptp.storage.workspace import Workspace
from tests.browser.firefox import firefox
from tests.browser.harness import Server
from tests.browser.slow_server import SLOW_SERVER, eventually, held
from tests.browser.tableau import THIRTY_CELLS

DRAFT = uniform(5, 6, 1).draft()


@pytest.fixture(scope="module")
def new_tab(tmp_path_factory):
    with firefox(tmp_path_factory.mktemp("profile")) as opener:
        yield opener


@pytest.fixture
def home(tmp_path):
    Store(tmp_path / "home").save(Workspace(DRAFT))
    return tmp_path / "home"


def after(tab, home, *chords):
    tab.press(*chords)
    tab.acknowledged()
    return Store(home).load().draft


def test_typing_pasting_tagging_and_undo_on_a_slow_server(new_tab, home):
    with Server(home, command=SLOW_SERVER) as server:
        tab = new_tab()
        tab.visit(f"{server.url}/problem")
        tab.click("#cell-1-1")
        with held(home, "run"), held(home, "save"):
            tab.press(*THIRTY_CELLS[:-4])
        assert [link.cost for link in after(tab, home, *THIRTY_CELLS[-4:]).links] == list(range(101, 131))
        assert after(tab, home, *["Control+z"] * 30) == DRAFT

        tab.click("#cell-1-1")
        assert [link.cost for link in after(tab, home, *"23,4\t007\n").links[:2]] == [23.4, 7]
        assert after(tab, home, "Control+z", "Control+z") == DRAFT

        tab.evaluate(r"navigator.clipboard.writeText('1,5\t2\n3\t4')")
        pasted = after(tab, home, "Control+v")
        assert [pasted.links[k].cost for k in (6, 7, 12, 13)] == [1.5, 2, 3, 4]
        tab.press("Control+c")
        assert tab.evaluate("navigator.clipboard.readText()") == "1.5\t2\n3\t4"
        assert after(tab, home, "Control+z") == DRAFT

        tab.click("#cell-0-2")
        closed = after(tab, home, "Shift+Right", "x")
        assert [link.destination for link in closed.links if link.closed] == ["D2", "D3"] * 5
        assert {link.phase for link in after(tab, home, "Control+a", "s").links} == {2}
        assert after(tab, home, "Control+z", "Control+z") == DRAFT


def test_markup_two_tabs_a_refresh_and_a_killed_server(new_tab, home):
    markup = "<img src=x><b>काज़ा</b>"
    first, second = new_tab(), new_tab()
    with Server(home) as server:
        for tab in (first, second):
            tab.visit(f"{server.url}/problem")
        first.click(".add-down")
        assert after(first, home, *markup, "\n").sources[5].name == markup
        first.visit(f"{server.url}/problem")
        assert (first.ask("#cell-6-0", "textContent"), first.ask("img, b", "tagName")) == (markup, None)

        second.click("#cell-1-1")
        assert after(second, home, *"42\n").links == DRAFT.links
        second.shows("Another tab has changed your saved work.")
    first.click("#cell-1-1")
    first.press(*"77\n")
    with server:  # the page finds the new server by itself
        first.click("dialog button")
        eventually(lambda: Store(home).load().draft.links[0].cost == 77, "the edit to be applied again")
        assert Store(home).load().draft.sources[5].name == markup
