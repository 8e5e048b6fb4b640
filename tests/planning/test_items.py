import pytest

from btptp import Problem
from btptp.charts.what_if import closures_figure
from btptp.model.scenario import Change, Scenario
from btptp.planning import balances, dispatch, scenarios
from btptp.planning.clock import Clock
from btptp.planning.closures import Ranking, closures
from btptp.planning.stock import balance
from btptp.planning.stress import Slip, risks
from btptp.solver.run import run
from tests.support import changed, front_or_nothing, random_relief, small, valley


@pytest.fixture(scope="module")
def plan():
    return run(Problem(**valley()))[0]


def test_who_is_cut_off_and_who_goes_short_of_what():
    document = valley()
    document["destinations"][1]["access"] = []
    plan = run(Problem(**document))[0]
    assert balances.unmet(plan) == (
        "Cut off, with no open link from any stock: Ridge."
        " Need left unmet: 4 t of Rice and 9 pcs of Tents, at Ridge."
    )
    assert balances.left_over(plan) == "Stock left over: 10 t of Rice and 9 pcs of Tents, at Depot."


def test_the_dispatch_list_names_items_and_estimates(plan):
    assert dispatch.dispatch_table(plan, Clock()).rows[1] == (
        *("Road", "Depot", "Town", "Tents", 41, "pcs", 2.05, 0, 6.6, 170.97),
        "last Road arrival; estimated cost and time",
    )


def test_a_closure_that_cuts_a_place_off_is_no_saving(plan):
    ranking = Ranking(plan, 24, plan.total_cost, list(closures(plan, 24)))
    assert all(bar["width"] < 1 for bar in closures_figure(ranking)["data"][:2])  # each keeps to its row
    assert [(c.link.destination, c.undelivered) for c, _ in ranking.ranked()] == [
        ("Ridge", 4.45),
        ("Town", 0),
    ]
    assert ranking.table().summary.startswith("Places would get less than they do now without Depot → Ridge")


def test_closures_equal_closing_each_link_and_solving_in_full():
    checked = 0
    for seed in range(60):
        problem = Problem(**random_relief(seed, size=4, most=6))
        for plan in front_or_nothing(problem)[-1:]:
            for closure in closures(plan, plan.total_time + 1):
                links = tuple(k._replace(closed=k.closed or k == closure.link) for k in problem.links)
                rivals = front_or_nothing(changed(problem, links=links))
                costs = [p.total_cost for p in rivals if p.total_time <= plan.total_time + 1]
                assert closure.total_cost == min(costs, default=None)
                checked += 1
    assert checked > 60


@pytest.mark.parametrize(
    ("change", "answer"),
    [
        (Change("time", phase=2, value=100), "Yes, but past the deadline: 7.2 h"),
        (Change("close", phase=1), "No: it uses Depot → Town (Road), now closed."),
        (Change("supply", value=-10, item="Tents"), "No: it ships more than is left at Depot."),
    ],
)
def test_whether_a_plan_with_items_still_runs(plan, change, answer):
    assert scenarios.still_runs(plan, Scenario("x", (change,)).applied_to(plan.problem), 7).startswith(answer)


def test_slips_in_overlapping_phases_do_not_add_up():
    """On time if 10 + 5 U ≤ 13 and 8 + 4 + 4 V ≤ 13."""
    front = run(
        small({"S": 2}, {"A": 1, "B": 1}, [("S", "A", 1, 1, 10), ("S", "B", 2, 1, 4)], phase2_start=8)
    )
    (risk,) = risks(front, 13, Slip(50, 100, runs=100_000))
    assert risk.on_time == pytest.approx(0.6 * 0.25, abs=0.005)


def test_a_surplus_of_one_item_does_not_hide_a_shortage_of_another():
    assert balance(Problem(**valley()).draft()) == ("Supply 32.5 t, demand 26.5 t: a surplus of 6 t.", False)
    depot = valley()["sources"][0] | {"supply": {"Rice": 30, "Tents": 40}}
    standing = balance(Problem(**valley(sources=[depot])).draft())
    assert standing == ("Supply 32 t, demand 26.5 t: short of Tents (10 pcs).", True)
