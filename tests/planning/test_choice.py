import pytest

from btptp import solve
from btptp.planning import balances, choice, comparison, coverage, dispatch, schedule
from btptp.planning.choice import Limits
from btptp.planning.clock import Clock
from btptp.samples import sample
from tests.support import changed, small


def test_the_shortlist(front):
    assert choice.shortlist(front) == {"Cheapest": 0, "Balanced": 2, "Fastest": 4}


def test_the_relief_sample_is_worth_choosing_from(relief):
    assert 10 <= len(relief) <= 25
    assert "illustrative" in relief.problem.name


@pytest.mark.parametrize(
    ("limits", "position"),
    [
        (Limits(12), 1),
        (Limits(11.9), 2),
        (Limits(None, 225), 3),
        (Limits(12, 230), 1),
        (Limits(6), None),
        (Limits(8, 220), None),
    ],
)
def test_limits_pick_a_plan(front, limits, position):
    assert choice.best_within(front, limits) == position


@pytest.mark.parametrize(
    ("limits", "ending"),
    [
        (Limits(6.5), "plan 5 (time 7, cost 233), 0.5 past the deadline."),
        (Limits(None, 200), "plan 1 (time 13, cost 211), 11 over the budget."),
        (Limits(8, 220), "plan 4 (time 8, cost 225), 5 over the budget."),
    ],
)
def test_the_nearest_plan_is_named_with_its_miss(front, limits, ending):
    assert choice.nothing_fits(front, limits).endswith(ending)


def test_the_price_of_speed():
    links = [("S", "D", 1, 100, 9), ("S", "D", 2, 12_500, 5.5)]
    front = solve(
        small({"S": 1}, {"D": 1}, links, units={"cost": "USD", "time": "h"}, require_both_phases=False)
    )
    assert (
        choice.price_of_speed(front, 0)
        == "The next faster plan saves 3.5 h for 12,400 USD more (3,540 USD an hour)."
    )


def test_the_price_of_the_rule(front, btptp2):
    free = solve(changed(btptp2, require_both_phases=False))
    assert choice.price_of_rule(front, 3, free, Limits()).endswith("costs 2 less.")
    assert choice.price_of_rule(front, 0, free, Limits()).endswith("such as time 6, cost 245.")
    assert choice.price_of_rule(front, 4, free, Limits(6)).endswith(
        "a plan arrives within 6 (time 6, cost 245)."
    )
    assert choice.price_of_rule(front, 0, front, Limits()) is None


def test_claims_about_all_plans_own_up_to_the_rule(front, relief):
    assert choice.price_of_speed(front, 4) == "No plan using both phases is faster, at any price."
    assert choice.nothing_fits(front, Limits(6)).startswith("No plan using both phases arrives within 6.")
    assert choice.reason(front, 4, Limits()).startswith("The fastest plan using both phases,")
    assert choice.price_of_speed(relief, len(relief) - 1) == "No plan is faster, at any price."


def test_a_plan_picked_by_hand_says_that_it_meets_the_limits(front):
    assert choice.reason(front, 3, Limits(12)).startswith("This plan arrives within 12. No plan this fast")


@pytest.fixture
def two_plans():
    links = [("S", "A", 1, 1, 4.1), ("S", "B", 1, 1, 9), ("S", "B", 2, 3, 0.2), ("S", "C", 2, 2, 1)]
    return solve(small({"S": 7}, {"A": 1, "B": 2, "C": 3}, links))


def test_the_tables_of_a_plan(two_plans):
    plan = two_plans[1]
    assert dispatch.dispatch_table(plan, Clock()).rows == [
        ("Phase I", "S", "A", 1, 0, 4.1, 1, "last Phase I arrival"),
        ("Phase II", "S", "B", 2, 4.1, 4.3, 6, ""),
        ("Phase II", "S", "C", 3, 4.1, 5.1, 6, "last Phase II arrival"),
    ]
    assert schedule.matrix_table(plan, 2).rows == [("S", None, 2, 3, 5), ("Total", 0, 2, 3, 5)]
    assert balances.leftovers(plan) == "Stock left over: 1, at S (1)."


def test_unmet_need_and_fill_rates():
    plan = solve(sample("shortage"))[0]
    assert [row[1:5] for row in coverage.destinations_table(plan).rows] == [
        (12, 12, 0, 100),
        (16, 12, 4, 75),
        (12, 9, 3, 75),
        (4, 3, 1, 75),
    ]
    assert balances.leftovers(plan).startswith("Need left unmet: 8 t")


def test_comparing_two_plans(two_plans):
    arguments = two_plans[1], two_plans[0], ("old", "new")
    assert comparison.figure_changes(*arguments).rows[:2] == [
        ("Total time", "5.1", "10", "+4.9", "+96.1%"),
        ("Total cost", "13", "9", "−4", "−30.8%"),
    ]
    assert comparison.shipment_changes(*arguments).rows == [
        ("Phase II", "S", "B", 2, 0, -2),
        ("Phase I", "S", "B", 0, 2, 2),
    ]
    assert (
        comparison.arrival_changes(*arguments).summary == "Waiting longer under new: C (+4.9) and B (+4.7)."
    )
