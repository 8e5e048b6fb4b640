"""A real server and a real Chromium. The tests, the benchmarks and the screenshot script all use these."""

import json
import os
import shutil
import signal
import socket
import subprocess
import sys
import time
import urllib.request
from contextlib import contextmanager
from pathlib import Path
from weakref import WeakSet

from playwright.sync_api import expect, sync_playwright
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg

ROOT = Path(__file__).parents[2]
WINDOWS = sys.platform == "win32"
LAPTOP = {"viewport": {"width": 1366, "height": 768}}
PHONE = {"viewport": {"width": 390, "height": 844}, "user_agent": "Mozilla/5.0 (Linux; Android 14) Mobile"}
ROW_HEIGHT, HEADER_HEIGHT = 30, 33
A_FIGURE = ".js-plotly-plot, .bt-panel .bt-tableau, .bt-plane.small"
"""Every page draws one of these."""

# Streamlit's internal names. Tests in Chromium take them from here alone.
IDLE = "[data-test-script-state=notRunning]"
SCROLLING_AREA = "[data-testid=stMain]"
_LOADING = "[data-testid=stSkeleton]"
_EXCEPTION = "[data-testid=stException]"
_PAGE_LINK = "[data-testid=stTopNavLink]"
_MESSAGES = {
    "rerunScript": BackMsg.RERUN_SCRIPT_FIELD_NUMBER,
    "newSession": ForwardMsg.NEW_SESSION_FIELD_NUMBER,
    "scriptFinished": ForwardMsg.SCRIPT_FINISHED_FIELD_NUMBER,
    "finishedEarly": ForwardMsg.FINISHED_EARLY_FOR_RERUN,
}

_COUNT_RUNS = f"{Path(__file__).with_name('runs.js').read_text('utf-8')}countRuns({json.dumps(_MESSAGES)});"
_NEXT_FRAME = "new Promise((painted) => requestAnimationFrame(() => setTimeout(painted)))"
_SETTLED = f"""async (least) => {{
    const has = (selector) => document.querySelector(selector) !== null;
    // Under a dialog, a job's result waits until the dialog has closed.
    const following = () => has(".st-key-following") && !has("[role=dialog]");
    const idle = () => runs.state === "idle" && runs.finished >= least
        && has("{IDLE}") && !has("{_LOADING}") && !following();
    // A widget sends its request, and React draws an answer, in a later task than the event that caused it.
    await {_NEXT_FRAME};
    const finished = idle() && runs.finished;
    await {_NEXT_FRAME};
    return idle() && runs.finished === finished;
}}"""
_SECONDS_TO_SETTLE = 180
_counted = WeakSet()

expect.set_options(timeout=20_000)


def browsers():
    """Every Chromium that can be found: the one that BTPTP_BROWSER names, those on PATH, Chrome and Edge."""
    folders = filter(None, map(os.environ.get, ("PROGRAMFILES", "PROGRAMFILES(X86)", "LOCALAPPDATA")))
    programs = ("Google/Chrome/Application/chrome.exe", "Microsoft/Edge/Application/msedge.exe")
    candidates = [
        os.environ.get("BTPTP_BROWSER"),
        shutil.which("chromium-headless-shell"),  # it draws no window of its own, so it is the quickest
        *map(shutil.which, ("chromium", "chromium-browser", "google-chrome", "microsoft-edge")),
        *(Path(folder, program) for folder in folders for program in programs),
        "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
    ]
    return [Path(path) for path in candidates if path and Path(path).is_file()]


CHROMIUM = next(iter(browsers()), None)


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


def streamlit_run(script):
    """A `command` for Server."""
    return sys.executable, "-m", "streamlit", "run", script, "--server.headless=true", "--server.port"


class Server:
    """`btptp app` on a free port, keeping its work in `home`."""

    def __init__(
        self, home, *arguments, command=(sys.executable, "-m", "btptp", "app", "--no-browser", "--port")
    ):
        self.home, self.port = Path(home), free_port()
        self.url = f"http://127.0.0.1:{self.port}"
        self.log = self.home.with_name(f"server-{self.port}.log")
        self.command = [*map(str, (*command, self.port, *arguments))]

    def __enter__(self):
        environment = os.environ | {"BTPTP_HOME": str(self.home)}
        with self.log.open("a") as log:
            self.process = subprocess.Popen(
                self.command,
                env=environment,
                stdout=log,
                stderr=log,
                cwd=self.home.parent,
                creationflags=subprocess.CREATE_NEW_PROCESS_GROUP if WINDOWS else 0,
            )
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        for _ in range(600):
            try:
                direct.open(f"{self.url}/_stcore/health", timeout=2).close()
                return self
            except OSError:
                if self.process.poll() is not None:
                    break
                time.sleep(0.1)
        self.kill()
        raise RuntimeError(f"The server did not start:\n{self.log.read_text()}")

    def __exit__(self, *_):
        self.kill()

    def kill(self):
        if WINDOWS and self.process.poll() is None:  # an environment's python.exe only starts the real one
            subprocess.run(
                ["taskkill", "/T", "/F", "/PID", str(self.process.pid)], capture_output=True, check=False
            )
        self.process.kill()
        self.process.wait()

    def interrupt(self):
        self.process.send_signal(signal.CTRL_BREAK_EVENT if WINDOWS else signal.SIGINT)
        return self.process.wait(30)


@contextmanager
def chromium():
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(
            executable_path=CHROMIUM, args=["--disable-background-networking"]
        )
        yield browser
        browser.close()


def settle(page, runs=1):
    """Waits until the page has finished `runs` runs and every other that it asked for, and follows no job.

    A widget that asks only after a delay needs `rerun`. Charts and components draw themselves later still, so
    wait for what they show.
    """
    deadline = time.monotonic() + _SECONDS_TO_SETTLE
    while not page.evaluate(_SETTLED, runs):
        if time.monotonic() > deadline:
            raise TimeoutError(f"The page did not settle. Its runs: {page.evaluate('runs')}")


@contextmanager
def rerun(page):
    """Waits for the run that the actions within ask for."""
    finished = page.evaluate("runs.finished")
    yield
    settle(page, finished + 1)


def visit(page, url):
    """Opens a page, whose runs are counted from then on."""
    if page not in _counted:
        _counted.add(page)
        page.add_init_script(_COUNT_RUNS)
    page.goto(url)
    settle(page)


def reload(page):
    page.reload()
    settle(page)


def tracebacks(page):
    return page.locator(_EXCEPTION)


def page_links(page):
    return page.locator(_PAGE_LINK)


def press(page, name, role="button"):
    page.get_by_role(role, name=name).first.click()
    settle(page)


def go_to(page, title):
    with rerun(page):
        page_links(page).filter(has_text=title).first.click()


def enter(page, label, text):
    box = page.get_by_role("textbox", name=label)
    box.fill(text)
    box.press("Enter")
    settle(page)


def select(page, label, option):
    """Streamlit closes a list when the page scrolls, so the scroll event must have passed before it opens."""
    box = page.get_by_role("combobox", name=label).first
    box.scroll_into_view_if_needed()
    settle(page)
    box.click()
    page.get_by_role("option", name=option).first.click()
    expect(page.get_by_role("listbox")).to_have_count(0)
    settle(page)


def download(page, name, folder):
    with page.expect_download() as started:
        page.get_by_role("button", name=name).click()
    path = Path(folder) / started.value.suggested_filename
    started.value.save_as(path)
    return path


def plan_points(page):
    return page.locator(".st-key-front .scatterlayer .trace").nth(1).locator(".point")


def click_point(page, position):
    """A plan on the Trade-off chart."""
    point = plan_points(page).nth(position).bounding_box()
    x, y = point["x"] + point["width"] / 2, point["y"] + point["height"] / 2
    page.mouse.move(x + 1, y)
    page.mouse.move(x, y)
    page.locator(".st-key-front .hovertext").wait_for()
    page.mouse.click(x, y)


def click_row(page, within, row):
    """Clicks the first cell of a row of a grid, which is drawn on a canvas, and waits for its selection."""
    canvas = within.locator("canvas").first
    canvas.locator("td").first.wait_for(state="attached")
    canvas.scroll_into_view_if_needed()
    box = canvas.bounding_box()
    x, y = box["x"] + 45, box["y"] + HEADER_HEIGHT + ROW_HEIGHT * (row + 0.5)
    page.mouse.move(x, y)
    page.evaluate(_NEXT_FRAME)
    page.mouse.click(x, y)
    canvas.locator("td[aria-selected=true]").first.wait_for(state="attached")


def focus_cell(page, grid, row, column):
    click_row(page, page.locator(f".st-key-{grid}"), row)
    for _ in range(column):
        page.keyboard.press("ArrowRight")
        page.evaluate(_NEXT_FRAME)


def type_cell(page, text):
    """Types a new value into the focused cell. Enter then moves down a row."""
    editor = page.locator("#portal textarea, #portal input")
    page.keyboard.press(text[0])
    expect(editor).to_be_focused()
    page.keyboard.type(text[1:])
    expect(editor).to_have_value(text)
    with rerun(page):
        page.keyboard.press("Enter")
        editor.wait_for(state="detached")
