"""The tableau's keyboard, clipboard, tags and drawing."""

import re
from dataclasses import replace

from playwright.sync_api import expect

from benchmarks.problems import uniform
from btptp import Problem, solve
from btptp.model.records import Item, Vehicle
from tests.browser.harness import SCROLLING_AREA, press
from tests.browser.tableau import (
    active,
    cell,
    choose,
    choose_more,
    field,
    grid,
    keys,
    message,
    open_tab,
    paste,
    status,
    type_at,
)
from tests.support import AWKWARD_NAMES, awkwardly_named, small

CLIPPED = """grid => [...grid.querySelectorAll('.figure:not(.faulty, .cut), .load')].filter(figure => {
    const [own, cell] = [figure, figure.closest('.cell')].map(each => each.getBoundingClientRect());
    return figure.scrollWidth > figure.clientWidth + 1 || own.left < cell.left || own.right > cell.right;
}).map(figure => figure.textContent)"""


def column(workspace, name, field="cost"):
    return [getattr(link, field) for link in workspace.draft.links if link.destination == name]


def copied(page):
    page.keyboard.press("Control+c")
    return page.evaluate("navigator.clipboard.readText()")


def test_typing_undo_redo_and_refresh(dashboard, btptp2, saved):
    page = dashboard("problem", btptp2)
    expect(cell(page, 2, 3)).to_have_accessible_name("S2 to D3, cost 13, time 5, Phase I")
    for scroller in (grid(page), page.locator(SCROLLING_AREA)):
        assert scroller.evaluate("e => e.scrollHeight <= e.clientHeight && e.scrollWidth <= e.clientWidth")
    expect(status(page)).to_contain_text("Cheapest: time 13, cost 211.")

    type_at(page, 1, 2, "23,4\n007\n")
    assert column(saved(), "D2") == [23.4, 7, 6]
    expect(cell(page, 2, 2)).to_have_accessible_name("S2 to D2, cost 7, time 3, Phase II")
    keys(page, "t", "9", "Escape", "F2", "ArrowLeft", "1", "Tab", "2", "ArrowRight", "Delete", "c")
    assert [link.time for link in saved().draft.links[11:14]] == [15, 2, None]
    expect(active(page)).to_have_accessible_name("S3 to D4, cost 10, time missing, Phase I")
    keys(page, *["Control+z"] * 5)
    assert saved().draft == btptp2.draft()
    keys(page, "Control+y")
    assert column(saved(), "D2") == [23.4, 10, 6]

    type_at(page, 1, 2, "19\n20\n16\n")
    expect(status(page)).to_contain_text("Cheapest: time 13, cost 261.")  # D2 needs 5, each now 10 dearer
    page.keyboard.type("99")
    press(page, "Undo")  # the click enters 99 as the next column's first cost, and then takes it back
    assert (column(saved(), "D2"), column(saved(), "D3")) == (
        [19, 20, 16],
        [link.cost for link in btptp2.links[2::5]],
    )
    assert saved().draft.destinations == btptp2.destinations
    press(page, "Undo")
    expect(cell(page, 3, 2).locator(".cost")).to_have_text("6")
    press(page, "Redo")
    page.reload()
    expect(status(page)).to_contain_text("Cheapest: time 13, cost 261.")
    expect(page.get_by_role("dialog")).to_have_count(0)

    cell(page, 3, 2).click()
    keys(page, "Escape", "Tab")
    expect(grid(page)).not_to_be_focused()


def test_blocks_are_pasted_and_copied(dashboard, btptp2, saved):
    page = dashboard("problem", btptp2)
    cell(page, 1, 1).click()
    paste(page, '23,4\t1,234\r\n"1.234,5"\ttbc\r\n')
    assert (column(saved(), "D1"), column(saved(), "D2")) == ([23.4, 1234.5, 8], ["1,234", "tbc", 6])
    expect(status(page)).to_contain_text("S2 → D2 (Phase II): cost is “tbc”")
    expect(status(page).get_by_role("img")).to_have_count(0)
    assert copied(page) == "23.4\t1,234\n1234.5\ttbc"
    keys(page, "F8")
    expect(active(page)).to_have_attribute("aria-invalid", "true")
    expect(page.get_by_role("tooltip")).to_contain_text("which could be 1234 or 1.234")
    keys(page, "Control+z")
    assert saved().draft == btptp2.draft()

    cell(page, 1, 5).click()
    paste(page, "1\t2\n3\t4")
    choose(page, "Cancel")
    assert saved().draft == btptp2.draft()
    keys(page, "Control+v")
    choose(page, "Paste only what fits")
    assert (column(saved(), "D5"), saved().draft.sources) == ([1, 3, 13], btptp2.sources)
    keys(page, "Control+v")
    choose(page, "Add 1 destination")
    assert (column(saved(), "D6"), saved().draft.sources) == ([2, 4], btptp2.sources)
    keys(page, "Control+z", "Control+z")
    assert saved().draft == btptp2.draft()

    cell(page, 1, 1).click()
    keys(page, "p")
    paste(page, "I\t2\tair\troad\t1")
    assert [link.phase for link in saved().draft.links[:5]] == [1, 2, 2, 1, 1]
    cell(page, 2, 1).drag_to(cell(page, 3, 2))
    choose_more(page, "Type costs")
    assert copied(page) == "11\t10\n8\t6"
    keys(page, "5", "Control+Enter")
    assert (column(saved(), "D1"), column(saved(), "D2")) == ([10, 5, 5], [9, 5, 5])

    cell(page, 0, 0).click(position={"x": 3, "y": 3})
    paste(page, "From\tD2\tD1\nMill\t1\t2")
    assert [link[:4] for link in saved().draft.links[:2]] == [("Mill", "D2", 1, 1), ("Mill", "D1", 2, 2)]


def test_tagging_by_selection_and_by_rule(dashboard, btptp2, saved, front):
    page = dashboard("problem", btptp2)
    choose(page, "Chosen plan")
    expect(page.get_by_role("list", name="Legend")).to_contain_text("in the plan of time 9, cost 217")
    for load in front[2].loads():
        at = cell(page, int(load.link.source[1]), int(load.link.destination[1]))
        expect(at.locator(".load")).to_have_text(str(load.quantity))
    expect(grid(page).locator(".pair .load:not(:empty)")).to_have_count(len(front[2].loads()))

    cell(page, 1, 0).click()
    choose(page, "Make Phase II")
    assert [link.phase for link in saved().draft.links[:6]] == [2, 2, 2, 2, 2, 1]
    expect(status(page)).to_contain_text("4 best plans")
    expect(status(page).locator("svg circle")).to_have_count(4)
    assert len(solve(Problem.from_draft(saved().draft))) == 4
    cell(page, 0, 2).click()
    keys(page, "Shift+ArrowRight", "x")
    assert {link.destination for link in saved().draft.links if link.closed} == {"D2", "D3"}
    keys(page, "f")
    assert column(saved(), "D2", "phase") + column(saved(), "D3", "phase") == [1] * 6
    expect(message(page)).to_contain_text("Reopened: S1 → D2 (Phase I), S1 → D3 (Phase I) and 4 more.")
    keys(page, *["Control+z"] * 3)
    assert saved().draft == btptp2.draft()

    choose_more(page, "Tag by a rule")
    page.get_by_role("combobox", name="Becomes").select_option("closed")
    page.get_by_role("textbox", name="This time or cost").fill("5")
    keys(page, "Enter")
    assert [link.closed for link in saved().draft.links] == [link.time > 5 for link in btptp2.links]
    keys(page, "Control+z")
    type_at(page, 1, 1, "-\n")
    assert [link.closed for link in saved().draft.links[:2]] == [True, False]
    type_at(page, 1, 1, "10\n")
    expect(message(page)).to_contain_text("Reopened: S1 → D1 (Phase II).")
    assert saved().draft == btptp2.draft()


def test_a_pair_with_road_and_air(dashboard, saved):
    links = [("S", "A", 1, 112.9, 5), ("S", "A", 2, 123456789.125, 1), ("S", "B", 1, 12, 9)]
    draft = small({"S": 3}, {"A": 1, "B": 1}, links, phase_names=["Road", "Air"]).draft()
    page = dashboard("problem", draft)

    def closed():
        return [link.closed for link in saved().draft.links]

    expect(cell(page, 1, 1).locator(".mark")).to_have_text(["Road", "Air"])
    assert grid(page).evaluate(CLIPPED) == []
    field(page, 1, 1, "cost").click()
    keys(page, "ArrowDown", "-", "Tab")
    assert closed() == [False, True, False]
    keys(page, "Control+z", "ArrowLeft")
    choose(page, "Close")
    assert closed() == [False, False, False]
    choose(page, "Close Road only")
    assert closed() == [True, False, False]
    keys(page, "Control+a", "x")
    choose(page, "Close both")
    assert closed() == [True, True, True]
    keys(page, "o")
    assert copied(page) == "112.9 | 123456789.125\t12"
    keys(page, "Control+v")
    assert saved().draft == draft

    paste(page, "30\t40")
    choose(page, "Paste into Air only")
    assert [link[1:4] for link in saved().draft.links] == [
        *[("A", 1, 112.9), ("A", 2, 30), ("B", 1, 12), ("B", 2, 40)]
    ]
    choose(page, "Air only")
    field(page, 1, 2, "cost").click()
    keys(page, "Shift+Delete")
    expect(active(page)).to_have_accessible_name("S to B, no link (Air)")
    for command, name, figure in (
        ("Type capacities", "capacity", "2,5"),
        ("Type distances (km)", "distance", "74"),
    ):
        choose_more(page, command)
        field(page, 1, 1, name).click()
        keys(page, *figure, "Enter")
    expect(cell(page, 1, 1)).to_have_accessible_name(
        "S to A, cost 30, time 1, Air, capacity 2.5, distance 74"
    )
    choose_more(page, "Destinations as rows")
    type_at(page, 2, 2, "2\n")
    assert [place.amounts for place in saved().draft.destinations] == [(1,), (2,)]


def test_names_that_hold_markup_stay_text(dashboard, saved):
    markup = "<img src=x onerror=alert(1)>"
    draft = replace(
        awkwardly_named().draft(),
        phase_names=("<b>", "<i>"),
        items=(Item(markup, "<u>", 1),),
        vehicles=(Vehicle(1, markup),),
    )
    page = dashboard("problem", draft)
    injected = page.locator(".st-key-tableau").locator("img, b, i, u, a")
    for (row, column), name in zip([(1, 0), (2, 0), (0, 1), (0, 2)], AWKWARD_NAMES, strict=True):
        expect(cell(page, row, column)).to_have_text(name)
    type_at(page, 1, 1, f"{markup}\n")
    cell(page, 1, 1).click(button="right")
    expect(page.get_by_role("menuitem", name="Remove =1+1")).to_be_visible()
    expect(page.get_by_role("tooltip", include_hidden=True)).to_contain_text(markup)
    expect(injected).to_have_count(0)
    keys(page, "Escape", "ArrowLeft")
    assert copied(page) == "'=1+1"  # no formula in a spreadsheet
    keys(page, "ArrowDown", "Control+v")
    expect(message(page)).to_have_text("Two sources cannot both be called “=1+1”. Nothing was changed.")
    assert saved().draft.sources == draft.sources
    for tab in ("Items", "Vehicles"):
        open_tab(page, tab)
        expect(cell(page, 1, 0)).to_have_text(markup)
        expect(injected).to_have_count(0)


def test_a_large_tableau_draws_only_what_is_in_view(dashboard, saved):
    draft = uniform(50, 1000, 1).draft()
    unfinished = replace(
        draft, links=(*draft.links[:-1], draft.links[-1]._replace(time="?"))
    )  # no long solve
    page = dashboard("problem", unfinished)
    expect(grid(page)).to_have_attribute("aria-colcount", "1002")
    corner = cell(page, 0, 0).bounding_box()
    cell(page, 1, 1).click()
    keys(page, "F8")
    for row, column in ((50, 1000), (0, 1000), (50, 0), (50, 1001), (51, 1000)):
        expect(cell(page, row, column)).to_be_in_viewport(ratio=0.95)
    assert cell(page, 0, 0).bounding_box() == corner
    assert grid(page).get_by_role("gridcell").count() < 300
    assert grid(page).evaluate(CLIPPED) == []
    figure = cell(page, 50, 1000).locator(".cost")
    box, margin = figure.bounding_box(), cell(page, 50, 1001).bounding_box()
    grid(page).evaluate("(grid, by) => grid.scrollBy(by, 0)", box["x"] + box["width"] - 4 - margin["x"])
    expect(figure).to_be_hidden()  # rather than show all but its last digit

    page.get_by_role("searchbox", name="Find a name").fill("S17")
    choose(page, "Close")
    assert [link.source for link in saved().draft.links if link.closed] == ["S17"] * 1000


def test_a_long_run_of_edits_in_a_large_tableau_is_saved_at_its_end(dashboard, saved):
    draft = uniform(50, 200, 1).draft()
    page = dashboard("problem", replace(draft, links=(*draft.links[:-1], draft.links[-1]._replace(time="?"))))
    type_at(page, 1, 1, "".join(f"{cost}\n" for cost in range(101, 141)))  # past the end of the view
    assert column(saved(), "D1")[:40] == list(range(101, 141))
    expect(cell(page, 40, 1)).to_be_in_viewport(ratio=0.95)
    expect(cell(page, 40, 1)).to_have_accessible_name(re.compile("^S40 to D1, cost 140,"))


def test_a_paste_too_long_for_one_message_is_one_step(dashboard, saved):
    draft = uniform(3, 4, 1).draft()
    page = dashboard("problem", draft)
    cell(page, 1, 1).click()
    padded = f"1{' ' * 450_000}234"  # twelve of these pass the five million characters of a message
    paste(page, "\n".join(["\t".join([padded] * 4)] * 3))
    assert [link.cost for link in saved().draft.links] == [1234] * 12
    keys(page, "Control+z")
    assert saved().draft == draft
