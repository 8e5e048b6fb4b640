import re

import pytest
from playwright.sync_api import expect

from tests.browser.harness import download, enter, go_to, press, rerun, select
from tests.support import DATA, awkward_valley


def test_a_fleet_s_plan_in_every_view_with_names_that_stay_text(dashboard, saved, tmp_path):
    page = dashboard(saved=awkward_valley())
    panel = page.get_by_role("tabpanel")
    press(page, "Cheapest", "radio")
    expect(page.get_by_text("Planned in whole trips, and not proven best")).to_be_visible()
    expect(page.get_by_text("One more ट्रक would save 13.2 h.")).to_be_visible()
    expect(page.locator("#total-time")).to_have_text("20.7 h")
    enter(page, "Must arrive within", "21:00")
    expect(page.get_by_text("“21:00” means 21 h from the start.")).to_be_visible()
    select(page, "Goods", "<img src=x>")
    expect(page.get_by_role("table", name="Schedule Y")).to_contain_text("★ ≈ 41")

    press(page, "Timetable", "tab")
    expect(panel.locator(".ytick").last).to_have_text("<b>$h$</b> 1 · Depot")
    press(page, "Who gets what", "tab")
    expect(page.get_by_role("table", name="Goods")).to_contain_text("<img src=x> (pcs)")
    press(page, "Map", "tab")
    expect(panel.locator(".annotation-text")).to_contain_text(["Depot", "Town", "Ridge", " km"])

    press(page, "Estimates", "tab")
    page.get_by_role("textbox", name="Real time").fill("2")
    select(page, "Link", "Depot → Town (Road)")
    press(page, "Replace the estimate")
    expect(page.locator("#total-time")).to_have_text("6.9 h")
    assert [link[:5] for link in saved().draft.links] == [("Depot", "Town", 1, None, 2)]

    with rerun(page):
        page.get_by_text("Ignore the fleet").click()
    expect(page.get_by_text("these times assume unlimited vehicles")).to_be_visible()
    with rerun(page):
        page.get_by_text("Ignore the fleet").click()
    go_to(page, "What-if")
    select(page, "What changes", "The number of vehicles changes")
    press(page, "Try it")
    expect(page.get_by_text("Number of vehicles (ट्रक) +1. Arriving within 21 h costs")).to_be_visible()

    go_to(page, "Trade-off")
    press(page, "Hand over")
    page.goto(download(page, "Orders to print", tmp_path).as_uri())
    expect(page.get_by_role("table", name="Orders")).to_contain_text("9 pcs of <img src=x>")
    expect(page.locator("img")).to_have_count(0)


def test_the_officer_s_walk_from_a_stock_report_to_orders(dashboard, tmp_path):
    """Seven clicks, counting the two that put the cursor in a box, and one drop."""
    page = dashboard()
    press(page, "Open your files")
    page.locator("input[type=file]").set_input_files(DATA / "relief" / "nepal.xlsx")
    expect(page.get_by_text("4 sources, 14 destinations, 3 items")).to_be_visible()
    page.get_by_role("button", name="Use this problem").click()
    expect(page.get_by_text("Planned in whole trips")).to_be_visible()
    enter(page, "Start", "2026-04-27 06:00")
    enter(page, "Must arrive by", "28 Apr 11:00")
    expect(page.get_by_text("The deadline is 28 Apr 11:00, 29 h after the start.")).to_be_visible()
    expect(page.get_by_text("Need left unmet: 350 pcs of Hygiene kits")).to_be_visible()
    expect(page.locator(".st-key-front")).to_contain_text("Fastest")
    expect(page.locator(".st-key-front")).not_to_contain_text("so far")
    press(page, "Faster")
    last = page.locator("#last-delivery").inner_text()
    assert "27 Apr 06:00" < last < "28 Apr 11:00"
    press(page, "Hand over")
    page.goto(download(page, "Orders to print", tmp_path).as_uri())

    expect(page.locator("#last-delivery")).to_have_text(last)
    expect(page.get_by_role("img", name="Map of the shipments")).to_be_visible()
    depots = [f"{name}: orders" for name in ("Kathmandu", "Pokhara", "Bharatpur", "Birgunj")]
    expect(page.locator(".depot h2")).to_have_text(depots)
    rice = re.findall(r"([\d.]+) t of Rice", " ".join(page.locator("td.load").all_inner_texts()))
    assert sum(map(float, rice)) == pytest.approx(275)
    assert 6 <= len(re.findall(rb"/Type /Page\b", page.pdf(prefer_css_page_size=True))) <= 12
