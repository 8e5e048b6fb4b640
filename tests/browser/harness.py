"""A real server and a real Chromium. The tests, the benchmarks and the screenshot script all use these."""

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

from playwright.sync_api import expect, sync_playwright

ROOT = Path(__file__).parents[2]
WINDOWS = sys.platform == "win32"
LAPTOP = {"viewport": {"width": 1366, "height": 768}}
PHONE = {"viewport": {"width": 390, "height": 844}, "user_agent": "Mozilla/5.0 (Linux; Android 14) Mobile"}
ROW_HEIGHT, HEADER_HEIGHT = 30, 33
A_FIGURE = ".js-plotly-plot, .bt-panel .bt-tableau, .bt-plane.small"
"""Every page draws one of these."""

expect.set_options(timeout=20_000)


def browsers():
    """Every Chromium that can be found: the one that BTPTP_BROWSER names, those on PATH, Chrome and Edge."""
    folders = filter(None, map(os.environ.get, ("PROGRAMFILES", "PROGRAMFILES(X86)", "LOCALAPPDATA")))
    programs = ("Google/Chrome/Application/chrome.exe", "Microsoft/Edge/Application/msedge.exe")
    candidates = [
        os.environ.get("BTPTP_BROWSER"),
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


def settle(page):
    """Waits until the page has drawn something, and has then been idle for a moment."""
    page.wait_for_function(
        """() => {
            const idle = document.querySelector('[data-test-script-state=notRunning]')
                && document.querySelector('[data-testid=stElementContainer]')
                && !document.querySelector('[data-testid=stSkeleton], [data-testid=stProgress]')
                && !document.querySelector('[data-stale=true], .st-key-working');
            window.idleSince = idle ? window.idleSince ?? performance.now() : null;
            return idle && performance.now() - window.idleSince > 350 && !(window.idleSince = null);
        }""",
        timeout=180_000,
    )


def visit(page, url):
    page.goto(url)
    settle(page)


def press(page, name, role="button"):
    page.get_by_role(role, name=name).first.click()
    settle(page)


def go_to(page, title):
    page.get_by_test_id("stTopNavLink").filter(has_text=title).first.click()
    settle(page)


def enter(page, label, text):
    box = page.get_by_role("textbox", name=label)
    box.fill(text)
    box.press("Enter")
    settle(page)


def select(page, label, option):
    """Streamlit closes a list when the page scrolls, as it may while the box is brought into view."""
    box, item = (
        page.get_by_role(role, name=name).first for role, name in (("combobox", label), ("option", option))
    )
    for _ in range(5):
        box.click()
        page.wait_for_timeout(400)
        if item.is_visible():
            break
    item.click()
    settle(page)


def download(page, name, folder):
    with page.expect_download() as started:
        page.get_by_role("button", name=name).click()
    path = Path(folder) / started.value.suggested_filename
    started.value.save_as(path)
    return path


def click_point(page, position):
    """A plan on the Trade-off chart."""
    point = (
        page.locator(".st-key-front .scatterlayer .trace")
        .nth(1)
        .locator(".point")
        .nth(position)
        .bounding_box()
    )
    x, y = point["x"] + point["width"] / 2, point["y"] + point["height"] / 2
    page.mouse.move(x + 1, y)
    page.mouse.move(x, y)
    page.locator(".st-key-front .hovertext").wait_for()
    page.mouse.click(x, y)


def focus_cell(page, grid, row, column):
    """Grids are drawn on a canvas, so this clicks the first cell and moves by the arrow keys."""
    box = page.locator(f".st-key-{grid} canvas").first.bounding_box()
    x, y = box["x"] + 45, box["y"] + HEADER_HEIGHT + ROW_HEIGHT / 2
    page.mouse.move(x, y)
    page.wait_for_timeout(150)
    page.mouse.click(x, y)
    page.wait_for_timeout(150)
    for key in ["ArrowDown"] * row + ["ArrowRight"] * column:
        page.keyboard.press(key, delay=30)


def type_cell(page, text):
    """Types into the focused cell. Enter then moves down a row."""
    page.keyboard.press(text[0])
    page.locator("#portal textarea, #portal input").wait_for()
    page.keyboard.type(text[1:], delay=20)
    page.keyboard.press("Enter", delay=30)
    page.locator("#portal textarea, #portal input").wait_for(state="detached")
    page.wait_for_timeout(100)
