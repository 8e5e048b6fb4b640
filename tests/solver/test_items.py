"""Format 2 by the unit, against answers found another way."""

import json
from collections import Counter

import pytest

from benchmarks.problems import formula_decimals, terrain
from btptp import InputError, NoPlanError, Problem, read_problem
from btptp.solver import engines, restricted
from btptp.solver.network import Network
from btptp.solver.run import METHODS, run
from tests.oracles import Model, by_joint_enumeration, exact, item_models
from tests.support import (
    DATA,
    changed,
    front_or_nothing,
    pairs,
    random_document,
    random_relief,
    small,
    valley,
)


def check_amounts(document, plan):
    cost = 0
    for item, model in item_models(document):
        sent, received = Counter(), Counter()
        for link, own, quantity, *_ in plan.by_item():
            if own.name == item["name"]:
                sent[link.source] += model.steps(quantity)
                received[link.destination] += model.steps(quantity)
                cost += exact(quantity) * exact(item["weight"]) * exact(link.cost)
        assert sent <= Counter(model.supply)
        assert received <= Counter(model.due)
        assert sent.total() == model.total
    assert float(cost) == plan.total_cost


@pytest.mark.parametrize("batch", range(6))
def test_tiny_problems_equal_enumeration(batch):
    fronts = 0
    for seed in range(50 * batch, 50 * batch + 50):
        document = random_relief(seed, size=3, most=2)
        problem, expected = Problem(**document), by_joint_enumeration(document)
        for method in METHODS if problem.phase2_start is None else ["fast"]:
            front = front_or_nothing(problem, method=method)
            assert pairs(front) == expected, (method, document)
            for plan in front:
                check_amounts(document, plan)
        fronts += len(expected)
    assert fronts > 25


@pytest.mark.parametrize("batch", range(4))
def test_reachable_equals_handing_out_one_step_at_a_time(batch):
    hindered = 0
    for seed in range(40 * batch, 40 * batch + 40):
        document = random_document(seed, size=5, most=6) | {"shortage": "reachable"}
        document["links"] = document["links"][: len(document["sources"]) + len(document["destinations"])]
        problem = Problem(**document)
        (due,) = Network(problem).due
        assert due.tolist() == list(Model(document).due.values()), document
        hindered += due.tolist() != problem.columns.goods[0].shares.tolist()
    assert hindered > 15


@pytest.mark.parametrize("unit", [10**9, 10**22])
def test_reachable_takes_no_longer_for_vast_amounts(unit):
    links = [("S", "A", 1, 1, 1), ("S", "B", 1, 1, 1), ("T", "C", 1, 1, 1)]
    need = {"A": 4 * unit, "B": 8 * unit, "C": unit, "D": unit}
    (due,) = Network(small({"S": 3 * unit, "T": 9 * unit}, need, links, shortage="reachable")).due
    assert due.tolist() == [unit, 2 * unit, unit, 0]


@pytest.mark.parametrize("seed", range(25))
def test_reusing_an_item_s_optimum_changes_no_answer(seed, monkeypatch):
    problem = Problem(**random_relief(500 + seed, size=9, most=20) | {"shortage": "reachable"})
    quick = pairs(front_or_nothing(problem))
    monkeypatch.setattr(restricted._Optimum, "holds_in", lambda *_: False)
    assert quick == pairs(front_or_nothing(problem))


@pytest.mark.parametrize("path", sorted((DATA / "relief").glob("*.json")), ids=lambda path: path.stem)
def test_cases_with_known_fronts(path):
    expected = json.loads(path.read_text("utf-8"))["expected"]["front"]
    assert pairs(front_or_nothing(read_problem(path))) == [
        pytest.approx(tuple(pair), rel=1e-12) for pair in expected
    ]


def test_phase_two_may_start_while_phase_one_runs():
    links = [("S", "A", 1, 1, 18), ("S", "B", 2, 1, 2)]
    problem = small({"S": 2}, {"A": 1, "B": 1}, links)
    times = [run(changed(problem, phase2_start=start))[0].total_time for start in (None, 6, 16.25)]
    assert times == [20, 18, 18.25]
    with pytest.raises(InputError, match="paper's method needs Phase II to start when Phase I ends"):
        run(changed(problem, phase2_start=6), method="paper")


def test_the_cause_of_no_plan_names_the_item():
    document = valley(shortage="proportional")
    document["destinations"][1] |= {"access": [], "demand": {"Tents": 9}}
    with pytest.raises(NoPlanError, match="Ridge needs 9 pcs of Tents; no open link reaches it"):
        run(Problem(**document))
    with pytest.raises(NoPlanError, match="Nothing can be delivered: no open link"):
        run(Problem(**valley(vehicles=[])))


@pytest.mark.parametrize("both", [False, True])
def test_decimals_left_by_formulas_stay_with_lemon_and_stay_exact(both):
    problem = changed(formula_decimals(terrain(4, 12, 1)), require_both_phases=both)
    (graph,) = Network(problem).graphs
    assert (graph.fits_int64, graph.total_fits_int64) == (True, False)
    assert pairs(run(problem)) == pairs(run(problem, "fast", engine=engines.reference))


def test_the_repair_is_exact_when_only_the_total_passes_64_bits():
    links = [("S", "A", 1, 10**15, 2), ("S", "A", 2, 10**15 + 3, 1)]
    assert pairs(run(small({"S": 10**15}, {"A": 10**15}, links))) == [(3, 10**30 + 3)]
