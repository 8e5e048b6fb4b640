"""Tableaux that give each pair several figures: in a box of cells, or in one cell."""

import json

import pytest

from btptp.reading.layout.keeping import kept_form, refit
from btptp.reading.layout.mapping import IGNORE, Mapping, Proposal
from btptp.reading.layout.pointing import pointed
from btptp.reading.reader import UnansweredError
from btptp.reading.sheets.sheet import Area
from tests.reading.layouts import Layout, difference
from tests.reading.support import reading, said, tableau, upload, xlsx_file
from tests.reading.test_rules import COSTS, PROBLEM, WHOLE

TIMES = [[1, 2, 3], [5, 6, 7]]
TOP, NEEDS = "Kemi,,Lahti,,Mora,", "Demand,90,,140,,70"
PAIRED = "Alby,4,1,7,2,9,3,120|Bors,8,5,3,6,6,7,180"
WORKED = f",{TOP},Supply|Alby,90,4,,7,30,9,120|Bors,,8,140,3,40,6,180|{NEEDS}"


def in_cells(corner, form):
    rows = [
        ",".join([name, *(form.format(*pair) for pair in zip(costs, times, strict=True)), str(held)])
        for (name, held), costs, times in zip(PROBLEM[0].items(), COSTS, TIMES, strict=True)
    ]
    return "|".join([f"{corner},Kemi,Lahti,Mora,Supply", *rows, "Demand,90,140,70"])


WITH_TIMES = {
    "side by side": f",{TOP},Supply|,Cost,Time,Cost,Time,Cost,Time|{PAIRED}|{NEEDS}",
    "a margin headed lower": f",{TOP}|Depot,Cost,Hours,Cost,Hours,Cost,Hours,Stock|{PAIRED}|{NEEDS}",
    "with a blank row": f",{TOP},Supply|,Cost,Time,Cost,Time,Cost,Time|{PAIRED.replace('|', '||')}|{NEEDS}",
    "one above the other": (
        ",,Kemi,Lahti,Mora,Supply|Alby,Time,1,2,3,120|,Cost,4,7,9|Bors,Time,5,6,7,180|,Cost,8,3,6|Demand,,90,140,70"
    ),
    "in brackets": in_cells("Cost (time)", "{} ({})"),
    "with a stroke, the time first": in_cells("Time / cost", "{1}/{0}"),
    "with units": "Cost (USD) and time (h)|" + in_cells("", "${} / {} h"),
}
WITH_A_PLAN = {
    "the quantity before the cost": WORKED,
    "the quantity after the cost": f",{TOP},Supply|Alby,4,90,7,0,9,30,120|Bors,8,0,3,140,6,40,180|{NEEDS}",
    "boxes of four cells": (
        f",{TOP},Supply|Alby,,4,,7,,9,120|,90,,,,30|Bors,,8,,3,,6,180|,,,140,,40|{NEEDS}|Total cost,1290"
    ),
    "boxes not yet filled in": f",{TOP},Supply|Alby,,4,,7,,9,120|Bors,,8,,3,,6,180|{NEEDS}",
    "two steps of a method": f"{WORKED}||{WORKED.replace('90,4,,7,30', '50,4,,7,70')}",
    "the problem and then its working": f"{WHOLE}||{WORKED}",
    "quantities in brackets on a copy": f"{WHOLE}||{WHOLE.replace('Alby,4,7,9', 'Alby,4 (90),7,9[30]')}",
}


@pytest.mark.parametrize("case", WITH_TIMES)
def test_a_cost_and_a_time_for_each_pair(case):
    read = reading(WITH_TIMES[case])
    assert (tableau(read.draft), tableau(read.draft, "time")[2]) == (PROBLEM, TIMES)
    assert (read.faults, read.missing) == ((), ("phases",))


@pytest.mark.parametrize("case", WITH_A_PLAN)
def test_the_quantities_of_a_worked_tableau_are_left_out(case):
    read = reading(WITH_A_PLAN[case])
    assert tableau(read.draft) == PROBLEM
    assert (read.faults, read.missing) == ((), ("times", "phases"))


def test_merged_boxes():
    def merge(book):
        for cells in (
            "B1:C1",
            "D1:E1",
            "F1:G1",
            "A2:A3",
            "A4:A5",
            "H2:H3",
            "H4:H5",
            "B6:C6",
            "D6:E6",
            "F6:G6",
        ):
            book.active.merge_cells(cells)

    read = reading(xlsx_file(merge, Sheet=WITH_A_PLAN["boxes of four cells"]))
    assert tableau(read.draft) == PROBLEM
    assert "it is beside the cost in a box" in said(read)


def test_a_box_may_hold_a_link_in_each_phase():
    draft = reading(f"Cost,{TOP},Supply|,Road,Air,Road,Air,Road,Air|{PAIRED}|{NEEDS}").draft
    assert [link[:4] for link in sorted(draft.links)[:2]] == [("Alby", "Kemi", 1, 4), ("Alby", "Kemi", 2, 1)]
    assert len(draft.links) == 12


@pytest.mark.parametrize(
    ("text", "answer", "costs", "times"),
    [
        (f",{TOP},Supply|{PAIRED}|{NEEDS}", "Right", TIMES, None),
        (in_cells("", "{} ({})"), "The cost, then the time", COSTS, TIMES),
        (in_cells("", "{};{}"), "The time, then the cost", TIMES, COSTS),
        (in_cells("Cost", "{} [{}]"), "The cost, then a figure to leave out", COSTS, None),
    ],
)
def test_two_figures_that_nothing_tells_apart_are_asked_about(text, answer, costs, times):
    with pytest.raises(UnansweredError, match=r"(several|two) figures") as asked:
        reading(xlsx_file(Sheet=text))
    draft = reading(xlsx_file(Sheet=text), answers={asked.value.questions[0].key: answer}).draft
    assert (tableau(draft)[2], tableau(draft, "time")[2]) == (costs, times or [[None] * 3] * 2)


def test_a_lone_figure_among_pairs_has_no_time():
    read = reading(in_cells("Cost (time)", "{} ({})").replace("7 (2)", "7"))
    assert read.faults == ("plan.csv, row 2, column C: Alby → Lahti has no time.",)


def test_a_fraction_or_a_date_among_plain_figures_is_a_fault():
    assert "cost is “7/2”" in reading(WHOLE.replace(",7,", ",7/2,")).faults[0]


def test_boxes_can_be_pointed_at():
    opened, mapping = upload(WORKED), Mapping()
    ranges = {
        "A2:A3": "source",
        "B1:G1": "destination",
        "B2:G3": "cost",
        "H2:H3": "supply",
        "B4:G4": "demand",
    }
    for cells, role in (ranges | dict.fromkeys(("B2:B3", "D2:D3", "F2:F3"), IGNORE)).items():
        mapping = pointed(mapping, opened.sheets, 0, Area.named(cells), role)
    assert tableau(opened.read(Proposal(mapping)).draft) == PROBLEM


def boxed(layout):
    """A known problem with a box for each pair, and the times if they are in it."""
    known, words, r = layout.known, layout.words, layout.r
    order = r.choice([(0, 1), (1, 0)])
    labels = [words["cost"], words["time"]] if known.time else []

    def box(i, j):
        cost = known.cost[i][j]
        other = known.time[i][j] if known.time else r.randint(1, 50) * (j == i) or ""
        return [(cost, other)[k] if cost else layout.no_route * (k == 0) for k in order]

    rows = [
        ["", *(cell for name in known.destinations for cell in (name, "")), words["supply"]],
        *([["", *[labels[k] for k in order] * len(known.demand)]] if labels else []),
        *(
            [name, *(cell for j in range(len(known.demand)) for cell in box(i, j)), known.supply[i]]
            for i, name in enumerate(known.sources)
        ),
        [words["demand"], *(cell for need in known.demand for cell in (need, ""))],
    ]
    if labels and layout.chance(0.5):
        rows = [[row[k] if k < len(row) else "" for row in rows] for k in range(len(rows[0]))]
    indent = [""] * r.randint(0, 2)
    return layout.file("plan.csv", [*[["Exercise 4"], []] * r.randint(0, 1), *(indent + row for row in rows)])


def test_boxes_laid_out_at_random_give_the_problem_or_a_question():
    asked = 0
    for seed in range(100):
        layout = Layout(seed)
        try:
            read = reading(boxed(layout))
        except UnansweredError:
            asked += 1
        else:
            assert (seed, difference(read.draft, layout.known), read.faults) == (seed, None, ())
    assert asked <= 5


@pytest.mark.parametrize(
    ("text", "row"),
    [
        (WITH_TIMES["side by side"], "Cork,5,9,6,9,7,9,50"),
        (WITH_TIMES["one above the other"], "Cork,Time,9,9,9,50|,Cost,5,6,7"),
        (WITH_TIMES["in brackets"], "Cork,5 (9),6 (9),7 (9),50"),
        (WITH_A_PLAN["boxes of four cells"], "Cork,,5,,6,,7,50|,,20,,,,30"),
    ],
)
def test_a_kept_mapping_reads_one_more_source_rightly_or_not_at_all(text, row):
    today, tomorrow = upload(text), upload(text.replace("|Demand", f"|{row}|Demand"))
    kept = json.loads(json.dumps(kept_form(today.sheets, today.propose().mapping)))
    assert tableau(today.read(Proposal(refit(kept, today.sheets).mapping)).draft) == PROBLEM
    if mapping := refit(kept, tomorrow.sheets).mapping:
        assert tableau(tomorrow.read(Proposal(mapping)).draft)[2] == [*COSTS, [5, 6, 7]]


def test_a_blank_first_supply_loses_no_others():
    read = reading(WITH_TIMES["side by side"].replace(",120", ","))
    assert tableau(read.draft)[0] == {"Alby": None, "Bors": 180}


def test_a_source_with_few_routes_does_not_end_the_tableau():
    read = reading(WITH_TIMES["side by side"].replace("|Demand", "|Cork,5,9,,,,,50|Demand"))
    assert tableau(read.draft)[1:] == (PROBLEM[1], [*COSTS, [5, None, None]])
