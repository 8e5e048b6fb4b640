import re

import pytest
from playwright.sync_api import expect

from btptp import read_problem
from tests.browser.harness import LAPTOP, download, go_to, press, rerun, select, settle
from tests.solver.test_trace import BTPTP2_TRACE
from tests.support import BTPTP2_FRONT, ONE_KIND_EACH

BTPTP2 = "iterations?example=btptp-2"
SCREENS = LAPTOP["viewport"], {"width": 1920, "height": 1080}

LAYOUT = """() => {
    const boxes = selector => [...document.querySelectorAll(selector)].map(e => e.getBoundingClientRect());
    const meet = (a, b) => a != b && a.left < b.right - 1 && b.left < a.right - 1
        && a.top + a.height / 5 < b.bottom - b.height / 5 && b.top + b.height / 5 < a.bottom - a.height / 5;
    const [board] = boxes('.bt-board'), notes = boxes('.bt-plane .note');
    const clipped = e => e.scrollHeight > e.clientHeight + 1 || e.scrollWidth > e.clientWidth + 1;
    const {fontSize} = getComputedStyle(document.querySelector('.bt-board td'));
    return {
        fills: board.width > 0.95 * innerWidth && board.bottom > 0.95 * innerHeight,
        fits: board.bottom <= innerHeight,
        legible: parseFloat(fontSize) > innerHeight / 48,
        overlaps: notes.filter(a => notes.some(b => meet(a, b))).length,
        clipped: [...document.querySelectorAll('.bt-board :is(section, .bt-scroll)')].filter(clipped).length,
    };
}"""
CORNERS = """plane => {
    const ticks = [...plane.querySelectorAll('text:not(.note)')].filter(t => /^\\d+$/.test(t.textContent));
    const at = (name, value) => +ticks.find(t => Math.abs(t.getAttribute(name) - value) < 0.2).textContent;
    return [...plane.querySelectorAll('.box')].map(box => box.getBBox())
        .map(({x, y, width}) => [at('x', x + width), at('y', y + 4)]);
}"""


def explanation(page):
    return page.locator(".bt-explanation")


def shown_tableau(page):
    return page.locator("[data-tableau]:visible")


def reach(page, step, part):
    expect(page.locator(".bt-board")).to_have_attribute("data-position", f"{step} {part}")


def wait_for_the_keys(page):
    """The stepper's script starts after the run. It sets the slider's range as it begins to take keys."""
    expect(page.locator("[class*=st-key-stepper] input")).to_have_attribute("max", str(len(BTPTP2_FRONT)))


def check_layout(page):
    for screen in SCREENS:
        page.set_viewport_size(screen)
        assert page.evaluate(LAYOUT) == {
            "fills": True,
            "fits": True,
            "legible": True,
            "overlaps": 0,
            "clipped": 0,
        }


def test_btptp2_from_first_to_last(dashboard):
    page = dashboard(BTPTP2)
    expect(explanation(page)).to_contain_text("gives (13, 211)")
    wait_for_the_keys(page)
    check_layout(page)
    for step, ((held, subproblems, waiting), pair) in enumerate(
        zip(BTPTP2_TRACE, BTPTP2_FRONT, strict=True), 1
    ):
        page.keyboard.press("ArrowRight")
        expect(explanation(page)).to_contain_text(f"under the line T₁ + T₂ = {pair[0]}")
        expect(page.locator(".bt-ladders .held span")).to_have_text([f"★{time}" for time in held])
        check_layout(page)
        for _ in range(len(subproblems) + 1):
            page.keyboard.press("ArrowRight")
        expect(explanation(page)).to_contain_text(f"{pair} is non-dominated")
        expect(page).to_have_url(re.compile(f"step={step}$"))
        expect(page.get_by_text(f"N = {{{', '.join(map(str, waiting))}}}")).to_be_in_viewport()

        rows = [row.locator("td").all_inner_texts() for row in page.locator(".bt-subproblems tbody tr").all()]
        for row, (label, (bounds, status, *result)) in zip(rows, subproblems.items(), strict=True):
            kind = "" if bounds is None else "minor" if status.name == "MINOR" else "major"
            box = "[{},{}]".format(*bounds) if bounds else "none"
            assert [row[0], *row[2:5]] == [f"P{label}", box, kind, str(result[0]) if result else ""]
            assert row[5].startswith(("no plan", "not M-feasible")) == ("INFEASIBLE" in status.name)
            assert ("reused" in row[5]) == (status.name == "REUSED")
            assert ("dominated" in row[5] or "pushed out" in row[5]) == (
                bool(result) and result[1].name == "DOMINATED"
            )

        plane, drawn = (
            page.locator(".bt-plane.times"),
            {k: found[0] for k, found in subproblems.items() if found[0]},
        )
        assert sorted(map(tuple, plane.evaluate(CORNERS))) == sorted(drawn.values())
        assert set(plane.locator(".note").all_text_contents()) == {f"P{label}" for label in drawn}
        check_layout(page)
    expect(page.get_by_role("button", name="Next")).to_be_disabled()
    expect(page.locator(".bt-code .current")).to_contain_text("stop")
    assert "S_T" not in page.locator("body").inner_text()


def test_links_pointing_potentials_and_play(dashboard):
    page = dashboard(f"{BTPTP2}&step=2&part=2")
    expect(explanation(page)).to_contain_text("P2 [3,8] gives (11, 220), which (9, 217) dominates.")
    expect(shown_tableau(page).locator(".blocked")).to_have_count(4)
    page.get_by_role("row", name="P3.1").hover()
    expect(page.locator(".box.lit")).to_have_text("P3.1 [5,5]")
    expect(page.locator(".spotlight:visible")).to_have_count(1)
    expect(shown_tableau(page).locator("h2")).to_have_text("P3.1 [5,5]")
    expect(shown_tableau(page).locator(".load")).to_have_count(0)
    page.get_by_label("u–v").check()
    expect(shown_tableau(page)).to_contain_text("None is negative, so the plan is the cheapest")
    page.get_by_role("button", name="P3.1").click()
    expect(explanation(page)).to_contain_text("P3.1 [5,5] is minor")
    page.get_by_role("button", name="Play").click()
    expect(explanation(page)).to_contain_text("P3.2 [6,5] was solved before")
    press(page, "Pause")
    press(page, "First")
    expect(explanation(page)).to_contain_text("CP0")
    select(page, "Example", "A cost tie")
    press(page, "Last")
    expect(page).to_have_url(re.compile("example=cost-tie&step=4$"))

    go_to(page, "Method")
    press(page, "Why the algorithm is right", "tab")
    press(page, "P3.1 [6,6] inside", "link")
    expect(explanation(page)).to_contain_text("P3.1 [6,6] is minor")
    expect(page.locator(".bt-plane.times .note")).to_have_count(5)
    check_layout(page)


def test_no_key_is_dropped_and_the_place_is_kept(dashboard):
    page = dashboard("iterations")
    select(page, "Example", "A shortage")
    expect(shown_tableau(page)).to_contain_text("Stock is 8 t short, so each demand is cut to its share.")
    expect(shown_tableau(page).locator("tr:last-child td")).to_have_text(["12", "12", "9", "3"])
    select(page, "Example", "BTPTP 2")
    wait_for_the_keys(page)
    for pause, key in enumerate(["ArrowRight"] * 14 + ["PageDown", "ArrowLeft", "PageUp"]):
        page.keyboard.press(key, delay=pause * 5)
    reach(page, 3, 1)
    settle(page)
    expect(page).to_have_url(re.compile("step=3&part=1$"))
    with rerun(page):
        page.get_by_text("By sub-problem").click()
    for _ in range(2):
        page.keyboard.press("ArrowRight")
    reach(page, 4, 0)
    settle(page)
    page.go_back()
    expect(page.locator(".bt-board")).not_to_have_attribute("data-position", "4 0")
    page.go_forward()
    reach(page, 4, 0)
    go_to(page, "Method")
    go_to(page, "Iterations")
    expect(page).to_have_url(re.compile("step=4$"))
    wait_for_the_keys(page)
    page.keyboard.press("ArrowLeft")
    reach(page, 3, 0)

    go_to(page, "Problem")
    press(page, "New")
    press(page, "Random", "tab")
    press(page, "Make the problem")
    go_to(page, "Iterations")
    expect(page.get_by_role("combobox", name="Example")).to_have_value("Current: Random 3 × 5, seed 1")


def test_predict_first_holds_the_answers_back_and_asks_afresh(dashboard):
    page = dashboard(BTPTP2)
    with rerun(page):
        page.get_by_text("Predict first").click()
    wait_for_the_keys(page)
    press(page, "Next")
    expect(page.get_by_role("cell", name="minor")).to_have_count(0)
    check_layout(page)
    page.get_by_label("P2 [4,8]").check()
    press(page, "Check")
    expect(explanation(page)).to_contain_text("Not quite: look again at P3.1 [6,5].")
    for _ in range(2):
        page.keyboard.press("ArrowRight")
    expect(explanation(page)).to_contain_text("What will P2 [4,8] give?")
    expect(page.get_by_text("(12, 214)")).to_have_count(0)
    press(page, "A new pair for N")
    expect(explanation(page)).to_contain_text(re.compile(r"Right\. .* gives \(12, 214\)"))
    press(page, "Next")
    press(page, "Next")
    expect(explanation(page)).to_contain_text("P3.1 [6,5] gives (9, 217)")
    press(page, "Back")
    expect(explanation(page)).to_contain_text("What will P2 [4,8] give?")


@pytest.mark.walk
def test_the_heat_map_and_the_handout(dashboard, tmp_path):
    page = dashboard(BTPTP2)
    press(page, "Heat map", "radio")
    press(page, "[4,4]: 244")
    expect(explanation(page)).to_contain_text("[4,4] gives (8, 244)")
    page.get_by_label("Phase-I bound a").select_option(label="2")
    expect(explanation(page)).to_contain_text("[2,4] is not M-feasible")
    page.goto(download(page, "Handout", tmp_path).as_uri())
    expect(page.locator("svg")).to_have_count(6)
    expect(page.get_by_text(", ".join(map(str, BTPTP2_FRONT)))).to_be_visible()
    assert len(re.findall(rb"/Type /Page\b", page.pdf(prefer_css_page_size=True))) <= 3


def test_a_relief_problem_is_shown_an_item_at_a_time(dashboard):
    problem = read_problem(ONE_KIND_EACH)
    page = dashboard("iterations?step=2&potentials=1", saved=problem.draft(phase2_start=2))
    expect(page.get_by_text("The paper's method needs Phase II to start when Phase I ends")).to_be_visible()
    press(page, "Start it when Phase I ends")
    expect(page.get_by_text("the fleet and its whole trips are ignored")).to_be_visible()
    page.get_by_label("Item").select_option(label=problem.items[1].name)
    expect(shown_tableau(page)).to_contain_text(f"This is {problem.items[1].name}")
    expect(shown_tableau(page).locator(".margin").first).to_have_text(f"{problem.sources[0].amounts[1]:,}")
    expect(shown_tableau(page)).to_contain_text("None is negative")
