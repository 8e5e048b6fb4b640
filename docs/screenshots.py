"""Retakes the pictures in docs/images. Run it as `python -m docs.screenshots`."""

import tempfile
from pathlib import Path

from tests.browser.harness import LAPTOP, Server, chromium, enter, press, visit

IMAGES = Path(__file__).with_name("images")


def main() -> None:
    with (
        tempfile.TemporaryDirectory() as folder,
        Server(Path(folder) / "home") as server,
        chromium() as browser,
    ):
        page = browser.new_context(**LAPTOP).new_page()

        def take(name: str) -> None:
            page.mouse.move(0, 0)
            page.screenshot(path=IMAGES / f"{name}.png")

        visit(page, f"{server.url}/problem")
        take("problem")
        visit(page, f"{server.url}/what_if")
        press(page, "Try it")
        take("what-if")
        visit(page, server.url)
        press(page, "Relief sample")
        enter(page, "Must arrive by", "28 Apr 12:00")
        page.get_by_role("heading").first.click()
        take("trade-off")
        visit(page, f"{server.url}/iterations?example=btptp-2&step=3")
        take("iterations")


if __name__ == "__main__":
    main()
