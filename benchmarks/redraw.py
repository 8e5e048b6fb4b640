"""Click-to-redraw and edit-to-redraw in Chromium, against a bare Streamlit page with the same settings."""

import shutil
import tempfile
from pathlib import Path
from statistics import median

from benchmarks.measure import report
from tests.browser.harness import (
    IDLE,
    LAPTOP,
    ROOT,
    Server,
    chromium,
    click_point,
    focus_cell,
    settle,
    streamlit_run,
    type_cell,
    visit,
)
from tests.browser.tableau import cell, grid

ROUNDS = 20
BARE_PAGE = streamlit_run(ROOT / "benchmarks" / "bare_page.py")

# From the click or the Enter key, until the watched text has changed, the run is over and a frame is painted.
STOPWATCH = """([selector, whenIdle]) => {
    const text = () => document.querySelector(selector)?.textContent, before = text();
    let started;
    addEventListener('mouseup', () => started = performance.now(), {capture: true, once: true});
    addEventListener('keydown', event => { if (event.key == 'Enter') started = performance.now(); }, true);
    window.elapsed = new Promise(done => {
        const idle = () => document.querySelector(whenIdle);
        const check = () => text() != before && idle()
            ? requestAnimationFrame(() => setTimeout(() => done(performance.now() - started)))
            : requestAnimationFrame(check);
        check();
    });
}"""


def milliseconds(pages, watched, action):
    """The median for each page. They take turns, so that a busy moment on the computer slows both."""
    times = {page: [] for page in pages}
    for turn in range(ROUNDS + 1):
        for page in pages:
            page.evaluate(STOPWATCH, [watched, IDLE])
            action(page, turn)
            times[page].append(page.evaluate("window.elapsed"))
            settle(page)
    return [median(each[1:]) for each in times.values()]


def click(page, turn):
    click_point(page, turn % 3)


def edit(page, turn):
    """A new figure each time, so that each edit is solved."""
    if grid(page).count():
        page.keyboard.type(f"{20 + turn}\n", delay=20)
    else:
        type_cell(page, str(20 + turn))
        page.keyboard.press("ArrowUp")


def main():
    with tempfile.TemporaryDirectory() as name, chromium() as browser:
        folder = Path(name)
        shutil.copytree(ROOT / ".streamlit", folder / ".streamlit")
        ours, bare = pages = [browser.new_context(**LAPTOP).new_page() for _ in range(2)]
        with Server(folder / "home") as btptp, Server(folder / "home", command=BARE_PAGE) as yardstick:
            visit(ours, btptp.url)
            visit(bare, yardstick.url)
            clicks = milliseconds(pages, "#total-cost", click)
            visit(ours, f"{btptp.url}/problem")
            visit(bare, yardstick.url)
            cell(ours, 6, 1).click()
            focus_cell(bare, "cost-grid", 0, 2)
            edits = milliseconds(pages, ".st-key-status", edit)
    rows = [[name, own, base, own / base] for name, (own, base) in (("Click", clicks), ("Edit", edits))]
    report(f"Median milliseconds of {ROUNDS}", ["Action", "btptp", "Bare page", "Ratio"], rows)


if __name__ == "__main__":
    main()
