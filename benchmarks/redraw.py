"""Click-to-redraw and edit-to-redraw in Chromium, against a bare Streamlit page with the same settings."""

import shutil
import sys
import tempfile
from pathlib import Path
from statistics import median

from benchmarks.measure import report
from tests.browser.harness import (
    LAPTOP,
    ROOT,
    Server,
    chromium,
    click_point,
    focus_cell,
    settle,
    type_cell,
    visit,
)

ROUNDS = 12

# From the click or the Enter key, until the watched text has changed, the run is over and a frame is painted.
STOPWATCH = """selector => {
    const text = () => document.querySelector(selector)?.innerText, before = text();
    let started;
    addEventListener('mouseup', () => started = performance.now(), {capture: true, once: true});
    addEventListener('keydown', event => { if (event.key == 'Enter') started = performance.now(); }, true);
    window.elapsed = new Promise(done => {
        const idle = () => document.querySelector('[data-test-script-state=notRunning]');
        const check = () => text() != before && idle()
            ? requestAnimationFrame(() => setTimeout(() => done(performance.now() - started)))
            : requestAnimationFrame(check);
        check();
    });
}"""


def milliseconds(page, watched, action):
    times = []
    for turn in range(ROUNDS + 1):
        page.evaluate(STOPWATCH, watched)
        action(turn)
        times.append(page.evaluate("window.elapsed"))
        settle(page)
    return median(times[1:])


def measure(page, chart_url, grid_url, row, column):
    def edit(turn):
        type_cell(page, str(20 + turn))
        page.keyboard.press("ArrowUp")

    visit(page, chart_url)
    click = milliseconds(page, "#total-cost", lambda turn: click_point(page, turn % 3))
    visit(page, grid_url)
    focus_cell(page, "cost-grid", row, column)
    return click, milliseconds(page, ".st-key-status", edit)


def main():
    with tempfile.TemporaryDirectory() as name, chromium() as browser:
        folder, page = Path(name), browser.new_context(**LAPTOP).new_page()
        shutil.copytree(ROOT / ".streamlit", folder / ".streamlit")
        bare = (
            sys.executable,
            "-m",
            "streamlit",
            "run",
            ROOT / "benchmarks" / "bare_page.py",
            "--server.headless=true",
        )
        with Server(folder / "home", command=(*bare, "--server.port")) as server:
            theirs = measure(page, server.url, server.url, 0, 2)
        with Server(folder / "home") as server:
            ours = measure(
                page, server.url, f"{server.url}/problem", 0, 6
            )  # a new demand each time, so each is solved
    rows = [
        [name, own, base, own / base] for name, own, base in zip(("Click", "Edit"), ours, theirs, strict=True)
    ]
    report(f"Median milliseconds of {ROUNDS}", ["Action", "btptp", "Bare page", "Ratio"], rows)


if __name__ == "__main__":
    main()
