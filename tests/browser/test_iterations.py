import re

from playwright.sync_api import expect

from tests.browser.harness import download, go_to, press, select, settle
from tests.solver.test_trace import BTPTP2_TRACE
from tests.support import BTPTP2_FRONT

BTPTP2 = "iterations?example=btptp-2"


def explanation(page):
    return page.locator(".st-key-explanation")


def test_btptp2_from_first_to_last(dashboard):
    page = dashboard(BTPTP2)
    expect(explanation(page)).to_contain_text("the cheapest plan costs 211")
    for step, ((_, subproblems, waiting), pair) in enumerate(zip(BTPTP2_TRACE, BTPTP2_FRONT, strict=True), 1):
        page.keyboard.press("ArrowRight")
        expect(explanation(page)).to_contain_text(f"{pair} is non-dominated")
        settle(page)
        assert page.url.endswith(f"step={step}")
        expect(page.get_by_text(f"N = {{{', '.join(map(str, waiting))}}}")).to_be_in_viewport()

        rows = [
            row.locator("td").all_inner_texts()
            for row in page.locator("table[aria-label=Sub-problems] tbody tr").all()
        ]
        boxes = {
            label: "[{},{}]".format(*found[0]) if found[0] else "" for label, found in subproblems.items()
        }
        for row, (label, (bounds, status, *result)) in zip(rows, subproblems.items(), strict=True):
            kind = "" if bounds is None else "minor" if status.name == "MINOR" else "major"
            assert row[:4] == [f"P{label}", boxes[label], kind, str(result[0]) if result else ""]
            assert ("infeasible" in row[4]) == ("INFEASIBLE" in status.name)
            assert ("reused" in row[4]) == (status.name == "REUSED")
            assert ("dominated" in row[4]) == (bool(result) and result[1].name == "DOMINATED")

        plane = page.locator(".st-key-rectangles .js-plotly-plot")
        drawn = plane.evaluate(
            "p => p.data.flatMap(t => t.x.map((x, k) => [x, t.y[k]]).filter((_, k) => t.x.length % 4 == 0 &&"
            " t.mode == 'lines' && k % 4 == 1 && t.x[3] === null))"
        )
        assert sorted(map(tuple, drawn)) == sorted(found[0] for found in subproblems.values() if found[0])
        assert set(plane.locator(".annotation-text").all_text_contents()) == {
            f"P{label} {box}" for label, box in boxes.items() if box
        }
        for name in ("rectangles", "pairs", "controls"):
            expect(page.locator(f".st-key-{name}")).to_be_in_viewport(ratio=1)
    expect(page.get_by_role("button", name="Next")).to_be_disabled()
    expect(page.locator(".bt-code .current")).to_contain_text("stop")


def test_a_link_opens_on_its_sub_problem_and_play_moves_on(dashboard):
    page = dashboard(f"{BTPTP2}&step=2&part=2")
    expect(explanation(page)).to_contain_text("P2 [3,8] gives (11, 220), which (9, 217) dominates.")
    expect(page.locator(".bt-tableau .blocked")).to_have_count(4)
    press(page, "Next")
    expect(explanation(page)).to_contain_text("P3.1 [5,5] is minor")
    page.get_by_role("button", name="Play").click()
    expect(explanation(page)).to_contain_text("P3.2 [6,5] was solved before")
    press(page, "Pause")
    press(page, "First")
    expect(explanation(page)).to_contain_text("CP0")
    select(page, "Example", "A cost tie")
    press(page, "Last")
    expect(page).to_have_url(re.compile("example=cost-tie&step=4$"))


def test_the_keys_work_after_any_click_and_the_place_is_kept(dashboard):
    page = dashboard("iterations")
    select(page, "Example", "A shortage")
    expect(
        page.get_by_text("Stock is 8 t short, so it is first shared out as 12, 12, 9 and 3.")
    ).to_be_visible()
    select(page, "Example", "BTPTP 2")
    for key, step in (("ArrowRight", 1), ("PageDown", 2)):
        page.keyboard.press(key)
        expect(explanation(page)).to_contain_text(f"Iteration {step}")
        settle(page)
    page.get_by_text("By sub-problem").click()
    settle(page)
    page.keyboard.press("ArrowRight")
    expect(page).to_have_url(re.compile("step=3&part=1$"))
    page.reload()
    settle(page)
    go_to(page, "Method")
    go_to(page, "Iterations")
    expect(page).to_have_url(re.compile("step=3&part=1$"))


def test_predict_first_holds_the_answers_back(dashboard):
    page = dashboard(BTPTP2)
    page.get_by_text("Predict first").click()
    settle(page)
    press(page, "Next")
    expect(page.get_by_text("(12, 214)")).to_have_count(0)
    press(page, "P2 [4,8]")
    press(page, "Check")
    expect(explanation(page)).to_contain_text("Not quite: look again at P3.1 [6,5].")
    press(page, "Yes")
    expect(explanation(page)).to_contain_text(
        "Right. The cheapest faster pair, (12, 214), costs more than 211"
    )


def test_try_a_rectangle_and_the_handout(dashboard, tmp_path):
    page = dashboard(BTPTP2)
    page.get_by_text("Try a rectangle").click()
    select(page, "Phase-I bound a", "4")
    select(page, "Phase-II bound b", "4")
    expect(page.get_by_text("[4,4] gives (8, 244)")).to_be_visible()
    expect(page.locator(".heatmaplayer image")).to_have_count(1)
    page.goto(download(page, "Download the handout", tmp_path).as_uri())
    expect(page.locator("svg")).to_have_count(12)
    expect(page.get_by_text(", ".join(map(str, BTPTP2_FRONT)))).to_be_visible()


def test_the_experiment(dashboard):
    page = dashboard("experiment")
    page.get_by_role("spinbutton", name="Problems for each").fill("2")
    press(page, "Run the experiment")
    expect(page.get_by_text("Both methods gave the same front on all 8 problems.")).to_be_visible()
