import pytest
from playwright.sync_api import expect

from btptp import read_problem
from btptp.storage.store import Store
from tests.browser.harness import Server, download, enter, press, settle, visit
from tests.reading.support import amounts, csv_file, tableau
from tests.reading.test_officers_files import DESTINATIONS, FILES, SOURCES, VEHICLES
from tests.reading.test_rules import COSTS, OTHER, PROBLEM, WHOLE
from tests.support import LAYOUTS


def written(folder, **texts):
    paths = [folder / f"{name}.csv" for name in texts]
    for path, text in zip(paths, texts.values(), strict=True):
        path.write_bytes(csv_file(text).data)
    return paths


def upload(page, paths):
    press(page, "Open a file")
    page.locator("input[type=file]").set_input_files(paths)
    expect(page.get_by_text("Numbers or names look wrong?")).to_be_visible()
    settle(page)


def accept(page, button="Use this problem"):
    press(page, button)
    expect(page.get_by_role("dialog")).to_have_count(0)


def verdict(page):
    return page.locator(".st-key-verdict")


def cell(page, name):
    return page.locator(f"td[data-cell={name}]")


def point(page, area, label):
    first, last = area.split(":")
    cell(page, first).hover()
    page.mouse.down()
    cell(page, last).hover()
    page.mouse.up()
    expect(page.get_by_role("textbox", name="Range")).to_have_value(area)
    page.get_by_role("combobox", name="The range holds").select_option(label=label)
    expect(cell(page, first)).to_have_attribute("data-label", label)
    settle(page)


def choose(page, option):
    page.get_by_role("radiogroup").get_by_text(option).click()
    settle(page)


def test_an_upload_is_previewed_before_it_replaces_the_draft(dashboard, btptp2, saved, tmp_path):
    page = dashboard("problem")
    upload(page, LAYOUTS / "solver-style.xlsx")
    expect(verdict(page)).to_contain_text("Found 3 sources, 5 destinations and 15 links.")
    expect(cell(page, "C6")).to_have_attribute("data-label", "Costs")
    cell(page, "D7").click()
    expect(page.get_by_text("C6:G8: Costs, because it is titled “Unit cost”.")).to_be_visible()
    assert saved() is None
    accept(page)
    expect(page.locator(".st-key-status")).to_contain_text("5 best plans")
    press(page, "Download")
    for name in ("Problem file", "Problem workbook"):
        assert read_problem(download(page, name, tmp_path)).links == btptp2.links
    page.keyboard.press("Escape")

    upload(page, LAYOUTS / "incomplete-cost-only.csv")
    expect(verdict(page)).to_contain_text("No times or phases were found in the file.")
    cell(page, "B2").click()
    press(page, "Turn round")
    expect(verdict(page)).to_contain_text("Found 5 sources, 3 destinations")
    page.get_by_role("dialog").get_by_role("button", name="Undo").click()
    expect(verdict(page)).to_contain_text("Found 3 sources, 5 destinations")
    accept(page)
    assert saved().draft.links == tuple(link._replace(time=None, phase=None) for link in btptp2.links)

    odd = (LAYOUTS / "links.csv").read_text().replace("cost", "<b>outlay</b>").replace("Phase-II", "Boat")
    upload(page, written(tmp_path, odd=odd))
    expect(cell(page, "D1")).to_have_text("<b>outlay</b>")
    choose(page, "Phase II")
    page.get_by_role("textbox", name="Range").fill("D2:D16")
    page.get_by_role("combobox", name="The range holds").select_option(label="Costs")
    expect(cell(page, "D2")).to_have_attribute("data-label", "Costs")
    accept(page)
    assert saved().draft.links == btptp2.links


def test_pointing_at_a_sheet_with_no_words_and_at_tomorrow_s_copy(dashboard, saved, tmp_path):
    text = "120,4,7,9,1,2,3,1,2,1|180,8,3,6,4,5,6,2,2,1|5,90,140,70"
    page = dashboard("problem")
    upload(page, written(tmp_path, report1=text))
    press(page, "Clear")
    ranges = {
        "B1:D2": "Costs",
        "E1:G2": "Times",
        "H1:J2": "Phases or modes",
        "A1:A2": "Stock",
        "B3:D3": "Needs",
    }
    for area, label in ranges.items():
        point(page, area, label)
    cell(page, "A3").click()
    press(page, "Ignore")
    expect(cell(page, "A3")).to_have_attribute("data-label", "Ignored")
    expect(verdict(page)).to_contain_text("2 sources, 3 destinations and 6 links. Supply 300, demand 300")
    accept(page)
    assert (tableau(saved().draft)[2], tableau(saved().draft, "time")[2]) == (COSTS, [[1, 2, 3], [4, 5, 6]])

    upload(page, written(tmp_path, report2=text.replace("120", "150")))
    expect(verdict(page)).to_contain_text("Supply 330, demand 300")
    expect(verdict(page).get_by_role("alert")).to_have_count(0)
    accept(page)
    assert [*amounts(saved().draft.sources).values()] == [150, 180]

    upload(page, written(tmp_path, report3=f"7,7,7,7|{text}"))
    expect(verdict(page)).to_contain_text("The layout has changed")


@pytest.mark.walk
def test_four_files_at_once_and_then_a_new_stock_report(dashboard, saved, tmp_path):
    page = dashboard("problem")
    paths = written(tmp_path, **FILES)
    upload(page, paths)
    expect(verdict(page)).to_contain_text("2 items, 2 kinds of vehicle and 10 estimated links")
    preview = page.locator(".st-key-preview")
    for tab, text in (("Needs (3)", "Air"), ("Items (2)", "0.025"), ("Fleet (2)", "Helicopter")):
        preview.get_by_role("tab", name=tab).click()
        expect(preview.get_by_role("cell", name=text)).to_be_visible()
    page.get_by_role("tab", name="fleet.csv").click()
    expect(cell(page, "C2")).to_have_attribute("data-label", "Payload")
    accept(page)
    before = saved().draft
    assert (before.sources, before.destinations, before.vehicles) == (SOURCES, DESTINATIONS, VEHICLES)

    upload(page, written(tmp_path, stock_day_2="Warehouse,Rice (kg)|Alto,25000|Bajo,2500"))
    expect(verdict(page)).to_contain_text("1 source changed: Alto.")
    accept(page, "Update the problem")
    after = saved().draft
    assert amounts(after.sources) == {"Alto": (25, 300), "Bajo": (2.5, 100)}
    assert (after.destinations, after.vehicles) == (DESTINATIONS, VEHICLES)


def test_files_named_at_the_start_open_the_dialog_if_they_need_a_vehicle_or_an_answer(new_page, tmp_path):
    paths = written(tmp_path, **{name: FILES[name] for name in ("stock", "needs", "items")})
    with Server(tmp_path / "home", *paths) as server:
        page = new_page()
        visit(page, f"{server.url}/problem")
        expect(verdict(page)).to_contain_text("Describe a vehicle")
        for label, text in (("Truck payload", "8"), ("Truck speed", "40"), ("Truck cost per km", "2")):
            enter(page, label, text)
        expect(verdict(page)).to_contain_text("1 kind of vehicle and 4 estimated links")
        accept(page)
        assert [vehicle.speed for vehicle in Store(server.home).load().draft.vehicles] == [40]

        upload(page, written(tmp_path, two=f"{OTHER}||{WHOLE}"))
        expect(page.get_by_role("button", name="Use this problem")).to_have_count(0)
        choose(page, "B6:D7")
        accept(page)
        assert tableau(Store(server.home).load().draft) == PROBLEM
    assert "Traceback" not in server.log.read_text()
