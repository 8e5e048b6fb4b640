import csv
import io

import openpyxl
import pytest

from btptp import solve
from btptp.reports.brief import brief
from btptp.reports.exports import dispatch_csv, plan_workbook
from btptp.reports.handover import Handover
from btptp.reports.terminal import plan_json
from tests.support import by_day, two_kinds


@pytest.fixture(scope="module")
def handover():
    return Handover(solve(by_day()), 0)


def test_the_orders_tell_the_base_to_send_its_vehicle(handover):
    page = brief(handover).decode()
    port = page[page.index("Port: orders") : page.index("Depot: orders")]
    assert "Lorry 1 to Depot at 27 Apr 06:00" in port
    assert "<table" not in port
    assert "stops overnight from 27 Apr 18:00 to 28 Apr 06:00" in page
    assert not any(text in page for text in ("in the dark", "round the clock", "not timed or costed"))


def test_the_assumptions_describe_each_row(handover):
    assert (
        "Lorry: 1 available, 8 t, 10 km/h; based at Port, works 06:00 to 18:00, may stop on the way;"
        " 5 USD an hour and 70 USD a day."
    ) in handover.assumptions


def test_the_parts_of_the_cost_add_up(handover):
    summary = dict(openpyxl.load_workbook(io.BytesIO(plan_workbook(handover)))["Summary"].values)
    parts = [summary[f"Part of the cost for {what} (USD)"] for what in ("empty hours", "hire by the day")]
    assert [summary["Total cost (USD)"], *parts] == [360, 20, 140]
    rows = list(csv.DictReader(io.StringIO(dispatch_csv(handover).decode("utf-8-sig"))))
    columns = ("Cost (USD)", "Of which empty hours (USD)", "Of which hire (USD)")
    assert [sum(float(row[column]) for row in rows) for column in columns] == [360, 20, 140]


def test_a_quoted_trip_is_no_estimate_and_a_barred_kind_is_named():
    front = solve(two_kinds())
    assert [sent.get("estimated") for sent in plan_json(front[-1])["shipments"]] == [None, ("cost", "time")]
    assert Handover(front, 0).closed_links == ["no Lorry access at Farm", "no Phase II access at Farm"]
