import socket
from pathlib import Path
from urllib.parse import urlencode

import pytest
from playwright.sync_api import expect

from tests.browser.harness import Server, streamlit_run

A_MINUTE = 60_000


@pytest.fixture(scope="module")
def url(browser, tmp_path_factory):
    command = streamlit_run(Path(__file__).with_name("following_page.py"))
    home = tmp_path_factory.mktemp("following") / "home"
    with Server(
        home, "--browser.gatherUsageStats=false", "--server.address=127.0.0.1", command=command
    ) as server:
        yield server.url


@pytest.fixture
def page(new_page):
    page = new_page()
    page.clock.install()
    return page


def test_nothing_is_asked_during_a_run_so_its_ending_is_never_dropped(page, url):
    with socket.create_server(("127.0.0.1", 0)) as gate:
        gate.settimeout(60)
        page.goto(f"{url}?gate={gate.getsockname()[1]}")
        expect(page.get_by_text("Leftover", exact=True)).to_be_visible()
        page.get_by_role("button", name="Remove the leftover").click()
        with gate.accept()[0]:
            expect(page.get_by_text("Holding")).to_be_visible()
            page.clock.run_for(A_MINUTE)
        expect(page.get_by_text("Leftover", exact=True)).to_have_count(0)


def test_the_page_runs_again_only_when_there_is_news(page, url):
    page.goto(url)
    page.wait_for_function("() => Number(/Progress: (\\d+)/.exec(document.body.innerText)?.[1]) >= 3")
    expect(page.get_by_text("Runs: 1")).to_be_visible()
    page.get_by_text("There is news").click()
    expect(page.get_by_text("Runs: 3")).to_be_visible()


@pytest.mark.parametrize("reason", ["Open", "Following"])
def test_nothing_is_asked_while_something_is_open_or_once_the_job_has_gone(page, url, reason):
    sent = []
    page.on("websocket", lambda websocket: websocket.on("framesent", lambda frame: sent.append(frame)))
    page.goto(url)
    page.get_by_text(reason, exact=True).click()
    if reason == "Open":
        expect(page.get_by_text("Inside")).to_be_visible()
    else:
        expect(page.get_by_text("Progress")).to_have_count(0)
    page.clock.run_for(1000)
    before = len(sent)
    page.clock.run_for(A_MINUTE)
    assert len(sent) == before


def test_a_label_shows_users_text_as_it_is(page, url):
    texts = [
        *(
            "**Bold** _it_ `code` ~~gone~~",
            "[a](http://127.0.0.1) ![b](c)",
            "$x$ and $y$",
            "A&amp;B \\ #1 | <b>",
        ),
        *(":red[Red] :smile: :material/home: :streamlit:", "www.example.org a@example.org", "1. Camp"),
        "B6:D7 by 06:00",
        "A -> B <- C <-> D -- E >= F <= G ~= H",
    ]
    page.goto(f"{url}?{urlencode({'label': texts}, doseq=True)}")
    expect(page.get_by_text("Leftover", exact=True)).to_be_visible()
    buttons = page.get_by_role("button").filter(has_not_text="Open").filter(has_not_text="leftover")
    expect(buttons.filter(has_text="Camp")).to_be_visible()
    shown = [text.replace("\N{WORD JOINER}", "") for text in buttons.all_inner_texts()]
    assert [text for text in shown if text not in ("", "Deploy")] == texts
    expect(buttons.locator("a, img, strong, em, code, del")).to_have_count(0)
