"""Drives the Problem page's grid. Row 0 and column 0 are its headings."""

from playwright.sync_api import expect

THIRTY_CELLS = "".join(f"{cost}\t" if (cost - 100) % 6 else f"{cost}\n" for cost in range(101, 131))
"""The keys that fill five rows of six with 101 to 130."""


def grid(page):
    return page.locator(".st-key-tableau").get_by_role("grid")


def cell(page, row, column):
    return grid(page).locator(f"#cell-{row}-{column}")


def field(page, row, column, name, lane=0):
    """A link's cost, time, phase, capacity or distance."""
    return cell(page, row, column).locator(f"[data-field={name}]").nth(lane)


def legend(page):
    return page.get_by_role("list", name="Legend").get_by_role("listitem")


def active(page):
    return grid(page).locator("[data-state=active]")


def message(page):
    return page.locator(".st-key-tableau .message")


def acknowledged(page):
    """Waits until the server has answered every edit."""
    page.wait_for_function(
        """() => [...document.querySelectorAll(".st-key-tableau *")]
            .some(host => host.shadowRoot?.querySelector(".app[data-unsaved='0']"))""",
        timeout=60_000,
    )


def keys(page, *presses):
    for key in presses:
        page.keyboard.press(key)
    acknowledged(page)


def type_keys(page, text):
    """A tab or a new line in the text is that key."""
    for character in text:
        page.keyboard.press({"\t": "Tab", "\n": "Enter"}.get(character, character))


def type_at(page, row, column, text):
    """On a link, into its first cost."""
    at, cost = cell(page, row, column), field(page, row, column, "cost")
    at.wait_for()
    (cost if cost.count() else at).click()
    type_keys(page, text)
    acknowledged(page)


def paste(page, text):
    page.evaluate("text => navigator.clipboard.writeText(text)", text)
    keys(page, "Control+V")


def choose(page, name, role="button"):
    page.locator(".st-key-tableau").get_by_role(role, name=name, exact=True).click()
    acknowledged(page)


def choose_more(page, name):
    choose(page, "More")
    choose(page, name, "menuitem")


def open_tab(page, name):
    page.get_by_role("tab", name=name).click()
    expect(grid(page)).to_have_accessible_name(name)


def status(page):
    return page.locator(".st-key-status")
