import openpyxl
from playwright.sync_api import expect

from btptp import read_problem
from tests.browser.harness import download, enter, go_to, press, reload, rerun, select


def answer(page):
    return page.get_by_role("tabpanel").locator(".bt-note")


def print_it(page):
    with rerun(page):
        page.get_by_text("Print this with the orders").click()


def test_scenarios_are_compared_saved_and_managed(dashboard, btptp2, saved, tmp_path):
    page = dashboard("what_if", btptp2)
    select(page, "What changes", "Costs change")
    enter(page, "Amount", "100")
    press(page, "Try it")
    expect(answer(page)).to_contain_text(
        "Arriving within 9 costs 434, 217 more than now (+100%). Can the chosen plan still run? Yes"
    )
    press(page, "Rename")
    enter(page, "New name", "Fuel")
    page.keyboard.press("Escape")

    select(page, "What changes", "Links close")
    select(page, "From", "(any)")
    select(page, "Phase", "Both phases")
    press(page, "Try it")
    expect(answer(page)).to_contain_text("There is no plan. D3 needs 6; no open link reaches it.")
    reload(page)
    press(page, "Remove")
    assert [scenario.name for scenario in saved().scenarios] == ["Fuel"]
    assert read_problem(download(page, "Download", tmp_path)).links[0].cost == 20
    select(page, "Phase", "Phase II")
    press(page, "Make it the current problem")
    expect(page.get_by_role("combobox", name="Phase")).to_have_value("Phase II")
    expect(page.get_by_text("Chosen: plan 3 (time 9, cost 434).")).to_be_visible()


def test_closures_and_slips_are_answered_and_exported(dashboard, tmp_path):
    page = dashboard("what_if")
    enter(page, "Must arrive within", "14")
    press(page, "Which link can I least afford to lose?", "tab")
    expect(answer(page)).to_contain_text("The dearest to lose is Chamba → Killar (Air): 588,750 INR more.")
    print_it(page)
    press(page, "Will it be on time?", "tab")
    expect(answer(page)).to_contain_text("The cheapest plan that is on time with 90% confidence is plan 8")
    expect(page.get_by_text("Links are taken to slip independently")).to_be_visible()

    go_to(page, "Trade-off")
    press(page, "Hand over")
    assert "of runs" not in download(page, "Orders to print", tmp_path).read_text("utf-8")
    page.keyboard.press("Escape")
    go_to(page, "What-if")
    press(page, "Will it be on time?", "tab")
    print_it(page)
    reload(page)
    expect(page.get_by_role("textbox", name="Must arrive within")).to_have_value("14")
    go_to(page, "Trade-off")
    press(page, "Hand over")
    book = openpyxl.load_workbook(download(page, "Excel workbook", tmp_path))
    assert {"Link closures", "On-time chance"} <= set(book.sheetnames)
    orders = download(page, "Orders to print", tmp_path).read_text("utf-8")
    assert "588,750 INR more" in orders
    assert "Links are taken to slip independently" in orders.partition("<svg")[0]
    page.keyboard.press("Escape")
    press(page, "Faster")
    press(page, "Hand over")
    expect(page.get_by_text("Left out, since it was for another plan")).to_be_visible()
    assert "588,750 INR more" not in download(page, "Orders to print", tmp_path).read_text("utf-8")
