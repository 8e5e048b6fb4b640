"""A link's three fields, by mouse and by keyboard, and what the page shows around them."""

import re
from dataclasses import replace

from playwright.sync_api import expect

from btptp.model.edits import blank
from btptp.model.records import Link, Place, Vehicle
from tests.browser.harness import press
from tests.browser.tableau import (
    acknowledged,
    active,
    cell,
    choose,
    field,
    grid,
    keys,
    legend,
    paste,
    status,
    type_keys,
)

COSTS = [4, 6, 8, 8, 6, 8, 6, 7, 5, 7, 6, 8]
TIMES = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12]
PHASES = [1, 2, 1, 2, 2, 1, 1, 2, 1, 1, 2, 2]
SUPPLIES, DEMANDS = [40, 60, 50], [20, 30, 50, 50]
PAIRS = [(row, column) for row in (1, 2, 3) for column in (1, 2, 3, 4)]
EXERCISE = replace(
    blank(3, 4),
    sources=tuple(Place(f"S{k}", (supply,)) for k, supply in enumerate(SUPPLIES, 1)),
    destinations=tuple(Place(f"D{k}", (demand,)) for k, demand in enumerate(DEMANDS, 1)),
    links=tuple(
        Link(f"S{row}", f"D{column}", *figures)
        for (row, column), *figures in zip(PAIRS, PHASES, COSTS, TIMES, strict=True)
    ),
)


def test_a_problem_is_entered_by_mouse_and_digits_alone(dashboard, saved):
    page = dashboard("problem", blank(3, 4))
    for name, figures in (("cost", COSTS), ("time", TIMES)):
        for pair, figure in zip(PAIRS, figures, strict=True):
            field(page, *pair, name).click()
            page.keyboard.type(str(figure))
    margins = [(1, 5), (2, 5), (3, 5), (4, 1), (4, 2), (4, 3), (4, 4)]
    for margin, amount in zip(margins, SUPPLIES + DEMANDS, strict=True):
        cell(page, *margin).click()
        page.keyboard.type(str(amount))
    for pair, phase in zip(PAIRS, PHASES, strict=True):
        field(page, *pair, "phase").click(click_count=phase)
    acknowledged(page)
    assert saved().draft == EXERCISE

    expect(legend(page)).to_have_text(["4cost", "5time", "IPhase I", "IIPhase II"])
    buttons = page.locator(".st-key-tableau").get_by_role("button")
    expect(buttons).to_have_text(["Phase IF", "Phase IIS", "CloseX", "Chosen plan", "More"])
    cost, time, phase = (field(page, 1, 1, name).bounding_box() for name in ("cost", "time", "phase"))
    assert cost["y"] < min(time["y"], phase["y"])
    assert max(cost["x"], phase["x"]) < time["x"]
    page.set_viewport_size({"width": 1920, "height": 1080})
    expect(field(page, 1, 1, "cost")).to_have_css("font-size", re.compile(r"^3\d"))
    page.set_viewport_size({"width": 390, "height": 844})
    expect(field(page, 1, 1, "cost")).to_have_css("font-size", "14px")
    assert grid(page).bounding_box()["y"] < 844 / 3


def test_a_problem_is_entered_by_keyboard_alone(dashboard, saved):
    page = dashboard("problem")
    press(page, "New")
    press(page, "Blank", "tab")
    press(page, "Start a blank problem")
    expect(page.get_by_role("dialog")).to_have_count(0)
    expect(grid(page)).to_be_focused()
    expect(status(page)).to_have_text(
        "Still to fill in: 12 costs, 12 times, 12 phases, 3 supplies and 4 demands."
    )
    type_keys(page, "".join(f"{cost}\t" for cost in COSTS))
    type_keys(page, "".join(f"{time}\n" for column in range(4) for time in TIMES[column::4]))
    type_keys(page, "".join(f"{figure}\t" for figure in PHASES + SUPPLIES))
    type_keys(page, "".join(f"{demand}\n" for demand in DEMANDS))
    acknowledged(page)
    assert saved().draft == EXERCISE

    keys(page, "Control+Home", *"9/7s", "Tab", *"3 (1)", "Enter")
    assert [link[2:5] for link in saved().draft.links[:2]] == [(2, 9, 7), (2, 3, 1)]
    keys(page, "Control+Home")
    paste(page, "  4 (1)   6/2\n  6       8\n")
    assert [link[3:5] for link in saved().draft.links] == [link[3:5] for link in EXERCISE.links]
    for answer, costs in (
        ("No, each line is one cell", [100200, 6]),
        ("Yes, paste 1 row of up to 2 cells", [100, 200]),
    ):
        keys(page, "Escape")
        paste(page, "100 200")
        choose(page, answer)
        assert [link.cost for link in saved().draft.links[:2]] == costs


def test_a_click_and_a_double_click_on_each_field_of_each_kind_of_cell(dashboard, saved):
    draft = replace(
        blank(1, 5),
        sources=(Place("S1", (9,), None, 0, 0),),
        destinations=tuple(Place(f"D{k}", (1,), None, 0, 1 if k == 4 else 50) for k in range(1, 6)),
        vehicles=(Vehicle(1, "Truck", payload=10, speed=40, cost_per_km=2, range=500, estimate=True),),
        links=(Link("S1", "D2", None, None, None), Link("S1", "D3", 2, 6, 5)),
    )
    doubled = replace(draft, links=(*draft.links, Link("S1", "D5", 1, 6, 5), Link("S1", "D5", 2, 8, 3)))
    # By column and lane, the pair's phases after a click on one. D1 is empty, D2 blank and D4 estimated.
    single = {(1, 0): [1], (2, 0): [1], (3, 0): [1], (4, 0): [1]}
    for start, cases in ((draft, single), (doubled, {(3, 0): [1], (5, 0): [1, 2], (5, 1): [1, 2]})):
        page = dashboard("problem", start)

        def links(draft, column):
            return [link[2:5] for link in draft.all_links if link.destination == f"D{column}"]

        for (column, lane), phases in cases.items():
            before = links(start, column) or [(None, None, None)]
            phase, cost, time = before[lane]
            for name, wanted in (("time", (phase, cost, 99)), ("cost", (phase, 99, time))):
                for clicks in (1, 2):
                    field(page, 1, column, name, lane).click(click_count=clicks)
                    keys(page, "9", "9", "ArrowUp")
                    assert links(saved().draft, column) == [*before[:lane], wanted, *before[lane + 1 :]]
                    keys(page, "Control+z")
            for clicks in (1, 2):
                field(page, 1, column, "phase", lane).click(click_count=clicks)
                acknowledged(page)
                after = links(saved().draft, column)
                assert [link[0] for link in after] == (phases if phase else [clicks])
                assert column in (1, 2) or [link[1:] for link in after] == [link[1:] for link in before]
                keys(page, "Control+z", "Control+z")
        assert saved().draft == start
        page.close()


def test_no_shortcut_lands_in_a_margin_or_a_heading(dashboard, saved):
    page = dashboard("problem", EXERCISE)
    editor = grid(page).get_by_role("textbox")
    ways = {
        "Supply": ((2, 4), ["ArrowRight"], "S2 to D1"),
        "Demand": ((3, 2), ["ArrowDown"], "S1 to D2"),
        "Totals": ((3, 4), ["ArrowDown", "ArrowRight"], "S1 to D1"),
        "Supply's title": ((1, 4), ["ArrowUp", "ArrowRight"], "S1 to D1"),
        "Demand's title": ((3, 1), ["ArrowDown", "ArrowLeft"], "S1 to D1"),
        "The corner": ((1, 1), ["ArrowUp", "ArrowLeft"], "S1 to D1"),
        "A source": ((2, 1), ["ArrowLeft"], "S2 to D1"),
        "A destination": ((1, 3), ["ArrowUp"], "S1 to D3"),
        "A row": ((2, 0), [], "S2 to D1"),
        "A column": ((0, 3), [], "S1 to D3"),
    }
    for where, (start, arrows, link) in ways.items():
        for shortcuts in ("fsxo", "c", "p", "t"):
            cell(page, *start).click()
            for key in (*arrows, *shortcuts):
                page.keyboard.press(key)
            assert not editor.count(), where
            if len(shortcuts) == 1:
                expect(active(page)).to_have_accessible_name(re.compile(f"^{link},"))
    acknowledged(page)
    draft = saved().draft
    assert replace(draft, links=EXERCISE.links) == EXERCISE
    assert draft.links == tuple(
        link._replace(phase=2) if link.source == "S2" or link.destination == "D3" else link
        for link in EXERCISE.links
    )

    cell(page, 4, 1).click()
    keys(page, "-", "Enter", "3", "1", "t", "7", "Enter")
    cell(page, 1, 0).click()
    keys(page, *"Shimla", "Enter")
    draft = saved().draft
    assert [place.amounts for place in draft.destinations[:2]] == [(20,), (31,)]
    assert [link[:5] for link in draft.links[:2]] == [("Shimla", "D1", 1, 4, 1), ("Shimla", "D2", 2, 6, 7)]
