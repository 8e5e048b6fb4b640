import csv

import openpyxl
import pytest
from playwright.sync_api import expect

from benchmarks.problems import uniform
from btptp.model.records import SIDES
from btptp.samples import sample
from tests.browser.harness import (
    click_point,
    click_row,
    download,
    enter,
    go_to,
    plan_points,
    press,
    reload,
    rerun,
    settle,
)
from tests.support import AWKWARD_NAMES, awkwardly_named


def expect_plan(page, time, cost):
    expect(page.locator("#total-time")).to_have_text(time)
    expect(page.locator("#total-cost")).to_have_text(cost)
    settle(page)


def expect_marked(page, position):
    """That point alone is drawn large."""
    page.wait_for_function(
        """position => {
            const trace = document.querySelectorAll(".st-key-front .scatterlayer .trace")[1];
            const points = [...(trace?.querySelectorAll(".point") ?? [])];
            const large = points.filter((point) => point.getBoundingClientRect().width > 15);
            return large.length === 1 && large[0] === points[position];
        }""",
        arg=position,
    )


def schedule(page, name):
    rows = page.get_by_role("table", name=f"Schedule {name}").locator("tbody tr").all()
    return [[int(text.strip("★ ") or 0) for text in row.locator("td").all_inner_texts()] for row in rows[:-1]]


def test_every_way_of_choosing_stays_in_step(dashboard, front):
    page = dashboard(saved=front.problem)
    click_point(page, 3)
    expect_plan(page, "8", "225")
    assert (schedule(page, "Y"), schedule(page, "Z")) == (
        front[3].Y.values.tolist(),
        front[3].Z.values.tolist(),
    )
    press(page, "Faster")
    expect_plan(page, "7", "233")
    expect(page.get_by_role("radio", name="Fastest")).to_be_checked()
    click_point(page, 3)
    expect_plan(page, "8", "225")
    click_point(page, 0)
    expect_plan(page, "13", "211")

    press(page, "All plans", "tab")
    click_row(page, page.get_by_role("tabpanel"), 1)
    expect_plan(page, "12", "214")
    go_to(page, "Method")
    reload(page)
    go_to(page, "Trade-off")
    expect_plan(page, "12", "214")


def test_the_mark_is_always_on_the_chosen_plan(dashboard, btptp2):
    page = dashboard(saved=btptp2)
    for position in (3, 3, 1):  # plotly takes a second click to mean "select nothing"
        with rerun(page):
            click_point(page, position)
        expect_marked(page, position)
    go_to(page, "Method")
    go_to(page, "Trade-off")
    expect_marked(page, 1)
    page.keyboard.down("Shift")
    click_point(page, 4)
    page.keyboard.up("Shift")
    expect_plan(page, "7", "233")
    expect_marked(page, 4)
    press(page, "Cheaper")
    expect_marked(page, 3)


@pytest.mark.walk
def test_deadline_budget_and_the_rule(dashboard, btptp2):
    page = dashboard(saved=btptp2)
    enter(page, "Budget is", "230")
    expect_plan(page, "8", "225")
    enter(page, "Must arrive within", "12,5")
    expect_plan(page, "12", "214")
    expect(page.locator(".st-key-front .shapelayer path")).to_have_count(2)
    enter(page, "Budget is", "")
    enter(page, "Must arrive within", "6")
    expect(page.get_by_text("The nearest is plan 5 (time 7, cost 233), 1 past the deadline.")).to_be_visible()
    press(page, "Allow an idle phase")
    expect_plan(page, "6", "245")


def test_each_download_adds_up_to_the_plan(dashboard, relief, saved, tmp_path):
    page = dashboard()
    enter(page, "Must arrive within", "11")
    plan = next(plan for plan in relief if plan.total_time <= 11)
    press(page, "Hand over")
    page.get_by_role("textbox", name="Your note").fill("Fly at first light.")
    brief = download(page, "Orders to print", tmp_path)
    assert saved().note == "Fly at first light."
    assert "Fly at first light." in download(page, "Orders to print", tmp_path / "again").read_text("utf-8")

    rows = list(
        csv.DictReader(download(page, "Dispatch list (CSV)", tmp_path).read_text("utf-8-sig").splitlines())
    )
    assert sum(int(row["Cost (INR)"]) for row in rows) == plan.total_cost
    assert max(float(row["Arrives (h)"]) for row in rows) == plan.total_time
    book = openpyxl.load_workbook(download(page, "Excel workbook", tmp_path))
    assert [list(book[name].values)[-1][-1] for name in "YZ"] == [plan.phase_load(1), plan.phase_load(2)]

    page.goto(brief.as_uri())
    expect(page.get_by_text("Fly at first light.")).to_be_visible()
    expect(page.get_by_text("The cheapest plan that arrives within 11 h.")).to_be_visible()
    costs = page.locator("table[aria-label=Orders] td:nth-child(6)").all_inner_texts()
    assert sum(int(cost.replace(",", "")) for cost in costs) == plan.total_cost


def test_names_show_as_typed(dashboard):
    draft = awkwardly_named().draft()
    for row, side in enumerate(SIDES):
        located = [place._replace(lat=27 + row, lon=85 + k) for k, place in enumerate(draft.places(side))]
        draft = draft.with_places(side, tuple(located))
    page = dashboard(saved=draft)
    expect(page.get_by_role("heading", name="<i>Plan</i> *now*")).to_be_visible()
    expect(page.get_by_text("Budget is (<u>$</u>)")).to_be_visible()
    assert set(AWKWARD_NAMES) <= set(page.locator(".bt-matrix th").all_inner_texts())
    press(page, "Map", "tab")
    panel = page.get_by_role("tabpanel")
    expect(panel.locator(".annotation-text")).to_have_count(len(AWKWARD_NAMES) + 1)
    assert set(AWKWARD_NAMES) < set(panel.locator(".annotation-text").all_text_contents())
    panel.locator(".points .point").nth(-5).hover(force=True)
    expect(page.locator(".hovertext")).to_contain_text("<b>x</b>")


@pytest.mark.parametrize("name", ["btptp-2", "himachal-winter", "shortage"])
def test_the_front_and_both_schedules_fit_a_laptop_s_window(dashboard, name):
    page = dashboard(saved=sample(name))
    expect(plan_points(page).first).to_be_visible()
    y, z = (page.get_by_role("table", name=f"Schedule {each}").bounding_box() for each in "YZ")
    assert y["y"] == z["y"]
    assert y["x"] < z["x"]
    assert max(box["y"] + box["height"] for box in (y, z)) <= page.viewport_size["height"]


def test_pictures_of_many_places_show_the_part_that_matters(dashboard):
    page = dashboard(saved=uniform(2, 150, 1))
    press(page, "Who gets what", "tab")
    expect(page.get_by_text("The 60 that wait longest.")).to_be_visible()
    expect(page.get_by_role("tabpanel").locator(".ytick")).to_have_count(60)
    expect(page.get_by_role("tab", name="Map")).to_have_count(0)
