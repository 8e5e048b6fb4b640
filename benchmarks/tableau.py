"""Keystrokes and scrolling in a 50 × 1,000 tableau in Chromium, against one frame of a 60 Hz screen."""

import tempfile
from itertools import cycle
from pathlib import Path
from statistics import mean, median, quantiles

from benchmarks.measure import report
from benchmarks.problems import uniform
from btptp.storage.store import Store
from btptp.storage.workspace import Workspace
from tests.browser.harness import LAPTOP, Server, chromium, settle, visit
from tests.browser.tableau import acknowledged, field, grid

ROUNDS, ROUNDS_IN_VIEW = 42, 6
MILLISECONDS_BETWEEN_KEYS, PAUSE_THAT_STARTS_A_SEARCH = 150, 600
FRAME = 1000 / 60
KEYS = ("Arrow", "First digit", "Next digit", "Enter")
_figures = cycle(range(10, 99))

# From the press of a key, which may have to wait its turn, to the end of the frame that shows it.
# The idle time until the screen asks for that frame is left out.
STOPWATCH = """grid => {
    window.times = [];
    grid.scrollTo(0, 0);
    let handled;
    for (const type of ['keydown', 'input']) grid.addEventListener(type, () => handled = performance.now());
    addEventListener('keydown', ({timeStamp}) => requestAnimationFrame(due => {
        const begun = Math.max(due, handled), afterPaint = new MessageChannel();
        const work = handled - timeStamp - begun;
        afterPaint.port1.onmessage = () => times.push(work + performance.now());
        afterPaint.port2.postMessage(0);
    }), true);
}"""
SCROLL = """async grid => {
    const frame = () => new Promise(requestAnimationFrame), gaps = [];
    for (let k = 0, last = await frame(); k < 120; k++) {
        grid.scrollBy(60, k < 60 ? 15 : -15);
        const now = await frame();
        gaps.push(now - last);
        last = now;
    }
    return gaps;
}"""


def typed(page, pause=0, start=None):
    """Each round moves right and down. With a `start` to return to, that stays within the view."""
    for turn in range(ROUNDS):
        if start and turn % ROUNDS_IN_VIEW == 0:
            start.click()
        for key in ("ArrowRight", *str(next(_figures)), "Enter"):
            page.keyboard.press(key)
            page.wait_for_timeout(MILLISECONDS_BETWEEN_KEYS)
        page.wait_for_timeout(pause)
    times = page.evaluate("times.splice(0)")
    by_key = (median(times[k :: len(KEYS)]) for k in range(len(KEYS)))
    return [*by_key, quantiles(times, n=10)[-1], median(times) / FRAME]


def main():
    with tempfile.TemporaryDirectory() as name, chromium() as browser:
        page = browser.new_context(**LAPTOP).new_page()
        page.set_content("<p><textarea rows=60></textarea>")
        page.locator("p").evaluate(STOPWATCH)
        page.locator("textarea").click()
        rows = [["A text box on an empty page", *typed(page)]]
        Store(Path(name) / "home").save(Workspace(uniform(50, 1000, 1).draft()))
        with Server(Path(name) / "home") as server:
            visit(page, f"{server.url}/problem")
            gaps = grid(page).evaluate(SCROLL)
            grid(page).evaluate(STOPWATCH)
            first = field(page, 1, 1, "cost")
            rows.append(["The tableau", *typed(page, start=first)])
            rows.append(["While the server searches", *typed(page, PAUSE_THAT_STARTS_A_SEARCH, first)])
            acknowledged(page)
            settle(page)
            field(page, 11, 8, "cost").click()
            rows.append(["Scrolling at every move", *typed(page)])
    title = f"Milliseconds from a key to its picture, over {ROUNDS} edits"
    report(title, ["", *KEYS, "9 in 10 within", "Median ÷ frame"], rows)
    title = "Milliseconds between frames, scrolling 60 px across and 15 px down in each"
    report(title, ["Median", "Mean", "Longest"], [[median(gaps), mean(gaps), max(gaps)]])


if __name__ == "__main__":
    main()
