import pytest

from btptp import solve
from btptp.planning import dispatch, rounds, schedule, shifts
from btptp.planning.balances import cut_off, unmet
from btptp.planning.clock import Clock, clock_from
from btptp.planning.orders import depots
from tests.support import by_day, changed, small, two_kinds

CLOCK = clock_from("2026-04-27 06:00", "h")


@pytest.fixture(scope="module")
def plan():
    return solve(by_day())[0]


@pytest.fixture(scope="module")
def mixed():
    """The lorry goes to Town, which is quicker and dearer than four trips by 4x4."""
    return solve(two_kinds())[-1]


def notes(plan):
    return [row[-1] for row in dispatch.movements_table(plan, CLOCK).rows]


def test_a_trip_is_told_of_its_base_and_its_night(plan):
    assert notes(plan) == [
        "comes empty from its base, Port, leaving at 27 Apr 06:00",
        "stops overnight from 27 Apr 18:00 to 28 Apr 06:00",
    ]


def test_a_trip_is_in_the_dark_only_if_it_moves_then():
    first, second = notes(solve(by_day(hours=["08:00", "20:00"]))[0])
    assert "dark" not in first
    assert second == "stops overnight from 27 Apr 20:00 to 28 Apr 08:00; in the dark"


def test_a_night_shift_stops_by_day():
    first, second = notes(solve(by_day(hours=["18:00", "06:00"]))[0])
    assert first == "comes empty from its base, Port, leaving at 27 Apr 18:00; in the dark"
    assert second == "stops for the day from 28 Apr 06:00 to 28 Apr 18:00; in the dark"


def test_an_empty_move_may_stop_overnight_too():
    slow = solve(by_day(hours=["06:00", "14:00"]))[0]
    assert [shifts.approach(slow, trip) for trip in slow.trips] == [(0, 4), (7, 26)]
    assert notes(slow)[1] == "on its empty way here, stops overnight from 27 Apr 14:00 to 28 Apr 06:00"


def test_a_base_with_no_stock_gets_orders(plan):
    port, depot = depots(plan, CLOCK)
    assert (port.starting, port.leaving, port.orders) == (
        ["Lorry 1"],
        ["Lorry 1 to Depot at 27 Apr 06:00"],
        [],
    )
    assert (depot.starting, depot.leaving, len(depot.orders)) == ([], [], 2)


def test_busy_shares_count_working_time(plan):
    assert rounds.vehicles_table(plan, CLOCK).rows == [
        ("Lorry 1", "Port", "27 Apr 06:00", "Depot", 2, "28 Apr 07:00", 100)
    ]
    waiting = solve(by_day(overnight=False))[0]
    assert [(trip.departs, trip.arrives) for trip in waiting.trips] == [(4, 7), (24, 27)]
    assert rounds.uses(waiting)[0].shares == [pytest.approx(13 / 15)]
    assert rounds.uses(solve(by_day(**{"from": 2}))[0])[0].shares == [1]


def test_costs_say_what_is_for_empty_hours_and_hire(plan):
    table = dispatch.movements_table(plan, CLOCK)
    assert table.header[7:10] == ["Cost (USD)", "Of which empty hours (USD)", "Of which hire (USD)"]
    assert [row[7:10] for row in table.rows] == [(190, 20, 70), (170, 0, 70)]
    assert rounds.how_busy(plan).endswith("includes 20 USD for empty hours and 140 USD for hire by the day.")


def test_use_is_by_kind(mixed):
    assert rounds.how_busy(mixed) == (
        "Lorry: 1 of 1 in use for 1 trip, 100% busy. 4x4: 1 of 2 in use for 1 trip, 12% busy."
    )
    assert rounds.how_busy(solve(two_kinds())[0]).startswith("Lorry: none of 1 in use. 4x4:")


def test_estimates_are_those_of_the_vehicle_that_goes(mixed):
    assert mixed.problem.links[0].estimated == ("cost",)
    assert [load.link.destination for load in schedule.estimated_loads(mixed)] == ["Farm"]
    assert schedule.estimates_table(mixed).rows == [
        ("4x4", "Depot", "Farm", 1, 20, 2, 40, "estimated cost and time; paid as full loads")
    ]
    assert [row[-1] for row in dispatch.movements_table(mixed, Clock("h")).rows] == [
        "starts here",
        "starts here; estimated cost and time",
    ]


def test_a_place_too_far_for_a_day_is_cut_off_only_in_whole_trips():
    plane = {"phase": 2, "name": "Plane", "count": 1, "payload": 8, "hours": ["08:00", "12:00"]}
    problem = small(
        {"S": 16},
        {"Near": 8, "Far": 8},
        [("S", "Near", 2, 1, 2), ("S", "Far", 2, 1, 3)],
        vehicles=[plane],
        start="2026-04-27 06:00",
        units={"time": "h"},
        require_both_phases=False,
        shortage="reachable",
    )
    (flown,) = solve(problem)
    assert cut_off(flown) == ["Far"]
    assert unmet(flown).startswith("Cut off, as no vehicle can take anything there: Far. Need left unmet: 8")
    assert cut_off(solve(problem, ignore_fleet=True)[0]) == []


def test_what_is_not_modelled_depends_on_the_fleet(plan, mixed):
    assert schedule.not_modelled(plan).startswith("Vehicles move only in their working hours.")
    assert schedule.not_modelled(solve(by_day(), ignore_fleet=True)[0]).startswith(
        "Working hours are ignored"
    )
    assert schedule.not_modelled(mixed).startswith("Night and rest are not modelled")
    lorry, other = mixed.problem.vehicles
    some = changed(
        mixed.problem, vehicles=(lorry._replace(hours=("06:00", "18:00")), other), start="2026-04-27 06:00"
    )
    assert schedule.not_modelled(solve(some)[0]).startswith(
        "With no hours given, 4x4 may run round the clock."
    )
