"""Installs btptp in a new environment outside the checkout, and uses it there.

python -m tests.installed REQUIREMENT      a wheel, a folder or a git+file:// address
"""

import json
import subprocess
import sys
import tempfile
import venv
from pathlib import Path

from playwright.sync_api import expect

from btptp.samples import SAMPLES
from btptp.ui.navigation import PAGES
from tests.browser.harness import (
    A_FIGURE,
    LAPTOP,
    WINDOWS,
    Server,
    chromium,
    download,
    press,
    tracebacks,
    visit,
)
from tests.support import BTPTP2_FRONT, LAYOUTS


def output(folder, *command):
    return subprocess.run(command, cwd=folder, check=True, stdout=subprocess.PIPE, text=True).stdout


def check_package(folder, python, btptp):
    script = "import btptp.samples as s; print(s.APP_FOLDER.parent); print(len([*map(s.sample, s.SAMPLES)]))"
    package, samples = output(folder, python, "-c", script).splitlines()
    assert Path(package).is_relative_to(folder)
    assert int(samples) == len(SAMPLES)
    assert (Path(package) / "py.typed").exists()
    assert list(Path(package).parent.glob("btptp-*.dist-info/licenses/LICENSE"))
    plans = json.loads(output(folder, btptp, "solve", LAYOUTS / "three-sheets.xlsx", "--json"))["plans"]
    assert [(plan["total_time"], plan["total_cost"]) for plan in plans] == BTPTP2_FRONT
    nepal = Path(package) / "_app" / "sample_data" / "nepal-earthquake.json"
    arguments = ("solve", nepal, "--json", "--time-limit", "3", "--out", "orders.html")
    assert json.loads(output(folder, btptp, *arguments))["plans"][0]["trips"]
    assert "Natural Earth" in (folder / "orders.html").read_text("utf-8")


def check_dashboard(folder, btptp):
    command = (btptp, "app", "--no-browser", "--port")
    with Server(folder / "home", command=command) as server, chromium() as browser:
        page = browser.new_context(**LAPTOP).new_page()
        for name, title in reversed(PAGES.items()):
            visit(page, f"{server.url}/{'' if name == 'trade_off' else name}")
            expect(page).to_have_title(f"{title} · btptp")
            expect(page.locator(A_FIGURE).first).to_be_visible()
            expect(tracebacks(page)).to_have_count(0)
        expect(page.get_by_role("button", name="Hand over")).to_have_css(
            "background-color", "rgb(11, 122, 104)"
        )
        press(page, "Hand over")
        assert "<svg" in download(page, "Orders to print", folder).read_text("utf-8")
    assert "Traceback" not in server.log.read_text()


def main(requirement):
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name).resolve()
        venv.create(folder / "env", with_pip=True)
        programs = folder / "env" / ("Scripts" if WINDOWS else "bin")
        python, btptp = programs / "python", programs / "btptp"
        output(None, python, "-m", "pip", "install", "--quiet", "--disable-pip-version-check", requirement)
        check_package(folder, python, btptp)
        check_dashboard(folder, btptp)
    print(f"{requirement} installs, solves a file, plans in whole trips and serves every page.")


if __name__ == "__main__":
    main(sys.argv[1])
