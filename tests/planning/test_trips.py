import pytest

from btptp import read_problem, solve
from btptp.model.scenario import Change, Scenario
from btptp.planning import choice, dispatch, rounds, scenarios
from btptp.planning.clock import Clock, clock_from
from btptp.planning.closures import Ranking, closures
from btptp.planning.stress import Slip, risks
from tests.support import DATA, small


@pytest.fixture(scope="module")
def front():
    """One truck takes 15 h for three trips. Each load that flies instead costs 80 more."""
    vehicles = [
        {"phase": 1, "name": "Truck", "count": 1, "payload": 8},
        {"phase": 2, "name": "Plane", "count": 1, "payload": 8},
    ]
    links = [("S", "A", 1, 10, 3), ("S", "A", 2, 20, 1)]
    return solve(small({"S": 24}, {"A": 24}, links, vehicles=vehicles, units={"time": "h", "cost": "USD"}))


def test_the_front_and_its_claims(front):
    assert [(plan.total_time, plan.total_cost) for plan in front] == [
        (15, 240),
        (10, 320),
        (6, 400),
        (5, 480),
    ]
    assert choice.reason(front, 0, choice.Limits()) == "The cheapest plan found."
    assert choice.price_of_speed(front, 3) == "No plan found is faster."
    assert choice.how_sure(front, 0).endswith("no plan as fast is cheaper, but a faster one may exist.")
    assert "not proven best" in choice.plans_table(front).summary


def test_what_holds_the_plan_back(front):
    assert rounds.how_busy(front[1]) == (
        "Truck: 1 of 1 in use for 2 trips, 100% busy. Plane: 1 of 1 in use for 1 trip, 100% busy."
    )
    assert list(rounds.gains(front[1])) == [("Truck", 6, 80), ("Plane", 0, 0)]
    assert rounds.what_more_would_save(front.problem, list(rounds.gains(front[0]))) == (
        "One more Truck would save 6 h. One more Plane was not found to help."
    )


def test_closures_use_the_fleet(front):
    found = list(closures(front[1], 10))
    assert [closure.total_cost for closure in found] == [480, None]
    assert "no plan was found that arrives within 10 h" in Ranking(front[1], 10, 320, found).table().summary


def test_a_delay_carries_on_to_later_trips(front):
    """All 15 h stretch by up to 20%, so they fit 16.5 h half of the time."""
    (risk,) = risks(front[:1], 16.5, Slip(20, 0, runs=100_000))
    assert risk.on_time == pytest.approx(0.5, abs=0.005)
    assert [risk.median for risk in risks(front, 9, Slip(0, 0))] == [15, 10, 6, 5]


@pytest.mark.parametrize(("overnight", "late"), [(True, 0.5), (False, 0.875)])
def test_a_delay_may_push_a_trip_past_nightfall(overnight, late):
    """Two trips of 2 h stretch by up to 100%, in a day of 9 h, and the second arrives after three times that.

    It arrives the next day if they stretch by over 50%. If it must also be back, it does so from 12.5%.
    """
    truck = {"phase": 1, "name": "Truck", "count": 1, "payload": 8, "hours": ["06:00", "15:00"]}
    problem = small(
        {"S": 16},
        {"A": 16},
        [("S", "A", 1, 1, 2)],
        vehicles=[truck | {"overnight": overnight}],
        start="2026-04-27 06:00",
    )
    front = solve(problem)
    (risk,) = risks(front, 24, Slip(100, 0, runs=100_000))
    assert 1 - risk.on_time == pytest.approx(late, abs=0.005)
    assert risk.percentile_90 == pytest.approx(26.4 if overnight else 27.8, abs=0.02)
    assert [risk.median for risk in risks(front, 24, Slip(0, 0))] == [6]


def test_closures_gains_and_scenarios_know_each_kind():
    front = solve(read_problem(DATA / "fleet" / "rule-two-sizes.json"))
    assert [gain.name for gain in rounds.gains(front[0])] == ["Truck", "Jeep"]
    assert [closure.total_cost for closure in closures(front[0], 2)] == [None]
    no_jeep = Change("count", phase=1, method="set", value=0, kind="Jeep")
    changed = Scenario("x", (no_jeep,)).applied_to(front.problem)
    assert (
        scenarios.still_runs(front[0], changed, 2) == "No: its timetable uses 1 × Jeep, and there would be 0."
    )


@pytest.mark.parametrize(
    ("change", "answer"),
    [
        (Change("time", phase=1, value=50), "Yes, but past the deadline: 14.5 h, 320 USD."),
        (Change("count", phase=1, method="add", value=1), "Yes: 10 h, 320 USD."),
        (
            Change("count", phase=2, method="set", value=0),
            "No: its timetable uses 1 × Plane, and there would be 0.",
        ),
    ],
)
def test_the_same_timetable_in_a_scenario(front, change, answer):
    assert scenarios.still_runs(front[1], Scenario("x", (change,)).applied_to(front.problem), 10) == answer


def test_trips_in_the_dark_are_marked(front):
    clock = clock_from("2026-03-23 09:00", "h")
    assert [row[3:5] + row[-1:] for row in dispatch.movements_table(front[0], clock).rows] == [
        ("23 Mar 09:00", "23 Mar 12:00", "starts here"),
        ("23 Mar 15:00", "23 Mar 18:00", ""),
        ("23 Mar 21:00", "24 Mar 00:00", "in the dark"),
    ]
    assert not any(dispatch.trip_warnings(front[0], Clock("h"), trip) for trip in front[0].trips)


def test_a_trip_knows_its_vehicle_s_other_trips(front):
    road = front.problem.links[0]
    assert [(t.number, t.carrier, t.previous, t.following) for t in front[1].movements] == [
        (1, "Truck 1", None, road),
        (2, "Truck 1", road, None),
        (3, "Plane 1", None, None),
    ]


def test_both_kinds_of_plan_give_a_movement_for_each_link(front):
    def figures(movements):
        return [(m.phase, m.vehicle, m.departs, m.arrives, m.load, m.weight, m.cost) for m in movements]

    assert figures(front[1].by_link()) == [
        (1, None, 0, 9, {"": 16}, 16, 160),
        (2, None, 9, 10, {"": 8}, 8, 160),
    ]
    assert figures(solve(front.problem, ignore_fleet=True)[0].movements) == [
        (1, None, 0, 3, {"": 23}, 23, 230),
        (2, None, 3, 4, {"": 1}, 1, 20),
    ]


@pytest.mark.parametrize("ignore_fleet", [False, True])
def test_movements_are_filtered_by_either_end(ignore_fleet):
    vehicles = [{"phase": 1, "name": "Truck", "count": 1, "payload": 8}]
    links = [("S", "A", 1, 1, 1), ("T", "B", 1, 1, 1)]
    problem = small({"S": 8, "T": 8}, {"A": 8, "B": 8}, links, vehicles=vehicles, require_both_phases=False)
    plan = solve(problem, ignore_fleet=ignore_fleet)[0]
    for places, sources in ([], ["S", "T"]), (["S"], ["S"]), (["B"], ["T"]):
        assert sorted(row[1] for row in dispatch.movements_table(plan, Clock(), places).rows) == sources
