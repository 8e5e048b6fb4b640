"""The Problem page as a whole: building a problem, and keeping it."""

from playwright.sync_api import expect

from benchmarks.problems import uniform
from btptp import Problem
from btptp.model.edits import blank
from btptp.model.records import Item, Link, Place, Vehicle
from btptp.storage.store import Store
from btptp.storage.workspace import Workspace
from tests.browser.harness import Server, press, visit
from tests.browser.slow_server import SLOW_SERVER, held
from tests.browser.tableau import (
    THIRTY_CELLS,
    acknowledged,
    cell,
    choose,
    field,
    grid,
    keys,
    message,
    open_tab,
    paste,
    status,
    type_at,
    type_keys,
)
from tests.support import LAYOUTS


def test_thirty_cells_typed_at_full_speed_on_a_slow_server(new_page, tmp_path):
    draft, page = uniform(5, 6, 1).draft(), new_page()
    Store(tmp_path / "home").save(Workspace(draft))
    with Server(tmp_path / "home", command=SLOW_SERVER) as server:
        visit(page, f"{server.url}/problem")
        box = cell(page, 5, 6).bounding_box()
        field(page, 1, 1, "cost").click()
        with held(server.home, "run"):
            with held(server.home, "save"):
                type_keys(page, THIRTY_CELLS[:60])
            type_keys(page, THIRTY_CELLS[60:])
        acknowledged(page)
        assert [link.cost for link in Store(server.home).load().draft.links] == list(range(101, 131))
        assert cell(page, 5, 6).bounding_box() == box

        with held(server.home, "run"):
            for _ in range(29):  # an edit applied twice would be seen here
                page.keyboard.press("Control+z")
        acknowledged(page)
        assert Store(server.home).load().draft.links == (draft.links[0]._replace(cost=101), *draft.links[1:])
        keys(page, "Control+z", "Control+z")
        expect(message(page)).to_have_text("There is nothing to undo.")

        cell(page, 1, 0).dblclick()
        with held(server.home, "run"):
            type_keys(page, "M\t7\n")  # the cost goes by a name that the server has not confirmed
            expect(cell(page, 1, 1)).to_contain_text("7")
            page.keyboard.press("8")
            page.get_by_role("tab", name="Settings").click()  # with one edit unanswered, and one not entered
        expect(page.get_by_role("textbox", name="Name of the problem")).to_be_visible()
        saved = Store(server.home).load().draft
        assert (saved.links[0].source, saved.links[0].cost, saved.sources[1].name) == ("M", 7, "8")
    assert "Traceback" not in server.log.read_text()


def test_a_student_s_exercise_from_nothing(dashboard, saved):
    page = dashboard("problem")
    press(page, "New")
    press(page, "Blank", "tab")
    press(page, "Start a blank problem")
    cell(page, 1, 1).click()
    paste(page, "4\t6\t8\t8\t40\n6\t8\t6\t7\t60\n5\t7\t6\t8\t50\n20\t30\t50\t50")
    choose(page, "Take the last column as supply and the last row as demand")
    expect(status(page)).to_contain_text("Still to fill in: 12 times and 12 phases")
    expect(cell(page, 4, 5)).to_have_accessible_name("Totals: Supply 150, Demand 150")
    keys(page, "t")
    paste(page, "1\t2\t3\t4\n5\t6\t7\t8\n9\t1\t2\t3")
    keys(page, "s")
    expect(status(page)).to_contain_text("no open link of Phase I")
    press(page, "Allow an idle phase")
    expect(status(page)).to_contain_text("cost 920.")  # the textbook optimum

    cell(page, 1, 0).dblclick()
    page.keyboard.type("Mill\n")
    page.get_by_text("+ Destination").click()
    page.keyboard.type("007\n")
    cell(page, 0, 2).click(button="right")
    choose(page, "Remove D2", "menuitem")
    draft = saved().draft
    assert (draft.names("sources"), draft.names("destinations")) == (
        ["Mill", "S2", "S3"],
        ["D1", "D3", "D4", "007"],
    )
    assert draft.links[:2] == (Link("Mill", "D1", 2, 4, 1), Link("Mill", "D3", 2, 8, 3))


def test_items_vehicles_and_estimates_from_a_blank_problem(dashboard, saved):
    page = dashboard("problem", blank(1, 1))
    open_tab(page, "Items")
    type_at(page, 1, 0, "Rice\tt\t1\nTents\tpcs\t0,05\t\t5\n")
    open_tab(page, "Sources")
    type_at(page, 1, 0, "Depot\t40\t300\t0\t0\n")
    open_tab(page, "Destinations")
    cell(page, 1, 0).click()
    paste(page, "Camp\t20\t\t1001\t1\t0\t1\t\nPass\t4\t30\t\t\t1\t0\tair")
    choose(page, "Add 1 destination")
    expect(cell(page, 1, 2)).to_have_accessible_name("Camp, Demand of Tents (pcs) 201, worked out")
    open_tab(page, "Vehicles")
    type_at(page, 1, 0, "Truck\t\t\t10\t40\t\t\t\t2\t\t\t\ty\nHeli\t\t\t2\t200\t\t\t\t\t3000\n")
    cell(page, 2, 12).dblclick()
    choose(page, "yes", "menuitem")
    draft = saved().draft
    assert draft.items == (Item("Rice", "t", 1), Item("Tents", "pcs", 0.05, None, 5))
    assert draft.destinations == (
        Place("Camp", (20, None), 1, 0, 1, 1001),
        Place("Pass", (4, 30), None, 1, 0, None, (2,)),
    )
    assert draft.vehicles[1] == Vehicle(2, "Heli", payload=2, speed=200, cost_per_hour=3000, estimate=True)
    assert Problem.from_draft(draft).version == 2

    open_tab(page, "Tableau")
    # A degree is 111.195 km, or 166.79 km by road: 2 × 166.79 × 2 ÷ 10 a tonne, and 166.79 ÷ 40 hours.
    road = "Depot to Camp, cost 66.72 (estimated), time 4.2 (estimated), Phase I;"
    air = " cost 1667.92 (estimated), time 0.6 (estimated), Phase II"
    expect(cell(page, 1, 1)).to_have_accessible_name(road + air)
    field(page, 1, 1, "cost").click()
    keys(page, "F2", "Enter", "ArrowUp")  # looking at an estimate leaves it one
    assert saved().draft == draft
    keys(page, "5", "0", "Enter", "ArrowUp")
    expect(cell(page, 1, 1)).to_have_accessible_name(road.replace("66.72 (estimated)", "50") + air)
    keys(page, "Delete")
    expect(cell(page, 1, 1)).to_have_accessible_name(road + air)
    assert saved().draft == draft
    page.get_by_role("combobox", name="Item").select_option("Tents")
    type_at(page, 2, 2, "35\n")
    expect(cell(page, 2, 3)).to_have_accessible_name("Totals: Supply 300, Demand 236")


def test_a_second_tab_does_not_silently_overwrite_the_first(dashboard, new_page, server, btptp2, saved):
    first, second = dashboard("problem", btptp2), new_page()
    visit(second, f"{server.url}/problem")
    box = grid(second).bounding_box()
    for page, cost in ((first, "41\n"), (second, "42\n")):
        page.bring_to_front()
        type_at(page, 1, 1, cost)
    expect(second.get_by_text("Another tab has changed your saved work.")).to_be_visible()
    assert grid(second).bounding_box() == box
    assert saved().draft.links[0].cost == 41
    press(second, "Load the other tab's version")
    expect(cell(second, 1, 1)).to_contain_text("41")
    assert b'"cost": 42' in Store(server.home).earlier()[0].path.read_bytes()


def test_work_outlives_a_killed_server(new_page, tmp_path):
    page = new_page()
    page.clock.install()
    with Server(tmp_path / "home", LAYOUTS / "links.csv") as server:
        visit(page, f"{server.url}/problem")
        type_at(page, 1, 6, "12\n")
        expect(status(page)).to_contain_text("a surplus of 5")
        page.keyboard.type("10")
    page.keyboard.press("Enter")
    expect(cell(page, 2, 6)).to_have_text("10")
    page.clock.run_for(5100)
    expect(message(page)).to_contain_text("The server has not answered. 1 edit will be sent")
    page.goto("about:blank")
    server.command.pop()  # the same address, without the file
    with server:
        visit(page, f"{server.url}/problem")
        expect(status(page)).to_contain_text("a surplus of 5")
        expect(page.get_by_role("dialog")).to_contain_text("before your last 1 edit could be confirmed")
        choose(page, "Apply again")
        expect(status(page)).to_contain_text("a surplus of 7")
        assert server.interrupt() == 0
    assert "Traceback" not in server.log.read_text()
