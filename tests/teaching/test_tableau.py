"""Tableaux are checked as a student would check them, from the figures shown."""

import random

import pytest

from btptp import NoPlanError, Problem, read_problem
from btptp.reports.board import Detail, board, captioned, heat_map
from btptp.reports.handout import handout
from btptp.reports.tableau import remarks, tableau
from btptp.samples import sample
from btptp.teaching.walkthrough import Walkthrough
from tests.oracles import exact
from tests.support import AWKWARD_NAMES, ONE_KIND_EACH, awkwardly_named, changed, random_document, small


def cheapest_load(entry):
    return exact(entry.quantity if entry.replaced is None else entry.replaced)


def check(shown):
    """The margins add up, and the potentials meet the conditions for an optimum."""
    for load in (lambda entry: exact(entry.quantity), cheapest_load):
        for side, margins in enumerate((shown.rows, shown.columns)):
            for margin in margins:
                entries = [e for ends, cell in shown.cells.items() if ends[side] == margin.node for e in cell]
                assert sum(map(load, entries)) == exact(margin.amount)
    assert next(row.potential for row in shown.rows if row.potential is not None) == 0
    for row in shown.rows:
        for column in shown.columns:
            for entry in shown.cells.get((row.node, column.node), ()):
                load, full = cheapest_load(entry), entry.link.capacity
                full = full is not None and load == exact(full)
                if entry.reduced is None:
                    assert not load
                    assert entry.blocked or full or not (row.amount and column.amount)
                    continue
                assert not entry.blocked
                assert exact(entry.reduced) == exact(entry.link.cost) - exact(row.potential) - exact(
                    column.potential
                )
                assert entry.reduced >= 0 or full
                assert entry.reduced <= 0 or not load


def with_items(seed):
    rng, document = random.Random(seed), random_document(seed, size=4, most=6)
    for side, field in (("sources", "supply"), ("destinations", "demand")):
        for place in document[side]:
            place[field] = {"Rice": place[field], "Tents": rng.randint(0, 5)}
    for link in document["links"]:
        del link["capacity"]
    items = [{"name": "Rice", "unit": "t", "weight": 1}, {"name": "Tents", "unit": "pcs", "weight": 0.04}]
    return document | {"items": items, "shortage": rng.choice(["reachable", "cheapest"])}


@pytest.mark.parametrize(
    "make",
    [
        lambda seed: random_document(seed, size=4, most=6),
        lambda seed: random_document(seed, size=4, most=6) | {"shortage": "reachable"},
        with_items,
    ],
    ids=["one item", "reachable", "items"],
)
def test_each_item_s_tableau_proves_its_optimum(make):
    checked = 0
    for seed in range(70):
        try:
            walk = Walkthrough.of(Problem(**make(seed)))
        except NoPlanError:
            continue
        solved = [(0, 0, walk.iterations[0].in_hand)]
        solved += [(step, part, sub.result) for step, part, sub in walk.solved if sub.result]
        for step, part, result in solved:
            cost = 0
            for graph in walk.rectangles.network.graphs:
                _, shown = captioned(walk.at(step), part, Detail(graph, potentials=True))
                check(shown)
                weight = exact(walk.problem.goods[graph.item].weight)
                cost += sum(
                    exact(e.link.cost) * exact(e.quantity) * weight for c in shown.cells.values() for e in c
                )
            assert cost == exact(result.cost)
            checked += 1
    assert checked > 50


def test_the_plan_in_hand_is_proven_in_the_rectangle_that_it_came_from(btptp2):
    walk = Walkthrough.of(btptp2)
    name, shown = captioned(walk.at(3), 0, Detail(walk.rectangles.network.graphs[0], potentials=True))
    assert name == "The plan in hand, the optimum of [6,5]"
    check(shown)


def test_potentials_beyond_64_bits():
    links = [("S", "A", 1, 10**18, 1), ("S", "B", 2, 1, 1), ("R", "A", 2, 3, 1), ("R", "B", 1, 10**18, 2)]
    walk = Walkthrough.of(small({"S": 10**19, "R": 3}, {"A": 10**19 + 1, "B": 2}, links))
    check(captioned(walk.at(0), 0, Detail(walk.rectangles.network.graphs[0], potentials=True))[1])


def test_the_trap_shows_the_idle_optimum():
    walk = Walkthrough.of(sample("both-phases-trap"))
    _, shown = captioned(walk.at(0), 0, Detail(walk.rectangles.network.graphs[0]))
    assert sum(e.link.cost * cheapest_load(e) for cell in shown.cells.values() for e in cell) == 18
    assert shown.notes == ["Dashed, where it differs: the flow of cost 18 that leaves Phase II idle."]


def test_under_reachable_a_cut_off_place_is_due_nothing():
    links = [("S", "A", 1, 1, 1), ("S", "B", 2, 1, 1)]
    rectangles = Walkthrough.of(
        small({"S": 9}, {"A": 2, "B": 3, "C": 4}, links, shortage="reachable")
    ).rectangles
    (graph,) = rectangles.network.graphs
    assert [column[1:3] for column in tableau(rectangles, graph).columns] == [
        ("A", 2),
        ("B", 3),
        ("C", 0),
        ("Dummy", 4),
    ]
    assert remarks(rectangles, graph) == [
        "The links cannot deliver everything, so each demand is cut to what can be shared out.",
        "The dummy takes what stays: 4.",
    ]


def test_items_are_shown_one_at_a_time_and_the_fleet_is_said_to_be_ignored():
    walk = Walkthrough.of(read_problem(ONE_KIND_EACH))
    for graph in walk.rectangles.network.graphs:
        _, shown = captioned(walk.at(2), 0, Detail(graph, potentials=True))
        check(shown)
        assert [row.amount for row in shown.rows[:4]] == [s.amounts[graph.item] for s in walk.problem.sources]
    for page in (board(walk.at(2), Detail(graph)), handout(walk).decode()):
        assert "the fleet and its whole trips are ignored" in page


def test_names_stay_text():
    walk = Walkthrough.of(changed(awkwardly_named(), require_both_phases=False))
    detail, rectangles = Detail(walk.rectangles.network.graphs[0]), walk.rectangles
    pages = [board(moment, detail) for moment in walk.moments(1)]
    for page in (*pages, heat_map(rectangles, rectangles.costs(), (0, 0), detail), handout(walk).decode()):
        assert AWKWARD_NAMES[1] not in page
        assert "<u>" not in page
        assert "&lt;b&gt;x&lt;/b&gt;" in page


def test_the_handout_gives_the_working_before_each_verdict(btptp2):
    page = handout(Walkthrough.of(btptp2)).decode()
    order = [
        "Iteration 3",
        "a = 6, b &lt; 9 − 6 = 3",
        "P3.1 [6,2] gives (7, 233)",
        "(9, 217) is non-dominated",
        "Iteration 4",
    ]
    assert sorted(order, key=page.index) == order
    assert "S_T" not in page
