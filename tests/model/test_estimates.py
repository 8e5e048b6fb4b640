import pandas as pd
import pytest

from btptp import InputError, Problem, limits
from btptp.model.doubts import doubts
from btptp.model.scenario import Change, Scenario
from btptp.solver.run import run
from tests.support import small, valley

BOTH = ("cost", "time")
ROAD = {"source": "Depot", "destination": "Town", "phase": 1}


def figures(problem):
    return {(k.destination, k.phase): (k.time, k.cost, k.estimated) for k in problem.links if not k.closed}


def edited(table, row, **fields):
    document = valley()
    document[table][row] |= fields
    return document


def test_links_come_from_coordinates_and_access():
    """The road is 166.79 km: 1 + 5.56 h, and 667.17 a trip. The flights are 111.19 and 55.60 km."""
    assert figures(Problem(**valley())) == {
        ("Town", 1): (6.6, 83.4, BOTH),
        ("Town", 2): (0.6, 1111.95, BOTH),
        ("Ridge", 2): (0.3, 555.97, BOTH),
    }


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        ({"distance": 37.5}, (2.3, 18.75, BOTH)),
        ({"distance": 0.01}, (1, 0.01, BOTH)),
        ({"time": 9}, (9, 83.4, ("cost",))),
        ({"cost": 0}, (6.6, 0, ("time",))),
        ({"time": 9, "cost": 5, "distance": 1}, (9, 5, ())),
    ],
)
def test_a_given_figure_wins_and_halves_round_up(given, expected):
    assert figures(Problem(**valley(links=[ROAD | given])))["Town", 1] == expected


def test_minutes_kilograms_and_range():
    document = edited("vehicles", 0, handling=60, payload=8000) | {"units": {"time": "min"}}
    document["vehicles"][1]["range"] = 100
    assert figures(Problem(**document)) == {
        ("Town", 1): (396, 0.0834, BOTH),
        ("Ridge", 2): (18, 555.97, BOTH),
    }


def test_access_closes_listed_links_and_needs_no_coordinates():
    document = valley(links=[ROAD | {"destination": "Ridge", "cost": 1, "time": 1}])
    document["destinations"].append({"name": "Lost", "access": []})
    problem = Problem(**document)
    assert problem.links[0].closed
    assert not problem.given.links[0].closed


def test_needs_come_from_people_unless_given():
    assert Problem(**valley()).destinations[0].amounts == (20, 41)
    assert Problem(**edited("destinations", 0, demand={"Tents": 0})).destinations[0].amounts == (0, 0)


def test_estimates_follow_the_vehicle():
    draft = Problem(**valley()).draft()
    faster = (draft.vehicles[0]._replace(speed=60), draft.vehicles[1])
    assert draft.links == ()
    assert figures(Problem.from_draft(Problem(**valley()).draft(vehicles=faster)))["Town", 1][0] == 3.8


@pytest.mark.parametrize(
    ("document", "message"),
    [
        (edited("sources", 0, supply={"Ryce": 1}), "Source Depot: the supply names “Ryce”.*Is it “Rice”"),
        (edited("sources", 0, supply=5), "Source Depot: the supply must say how much of each item"),
        (edited("sources", 0, supply={"Rice": -1}), "Source Depot: supply of Rice is negative"),
        (edited("items", 1, name="Rice"), "Item 2: the name “Rice” is repeated"),
        (edited("items", 1, weight=0), "Item Tents: weight is 0"),
        (edited("items", 1, weight=None), "Item Tents: weight is missing"),
        (edited("items", 0, volum=2), "Did you mean “volume”"),
        (edited("vehicles", 0, speed=0), "Vehicle Truck: speed is 0"),
        (edited("vehicles", 0, count=1.5), "Vehicle Truck: count is 1.5, not a whole number"),
        (edited("vehicles", 0, payload=None), "Vehicle Truck: payload is missing"),
        (edited("vehicles", 0, cost_per_km=None), "Vehicle Truck: cost per km is missing"),
        (edited("vehicles", 1, phase=1, count=None), "Vehicle Helicopter: count is missing"),
        (
            edited("destinations", 1, lat=None, lon=None),
            "Ridge has no coordinates, so its links by Helicopter",
        ),
        (edited("destinations", 1, lat=95), "Destination Ridge: latitude is 95"),
        (edited("destinations", 1, access=[3]), "Destination Ridge: access is"),
        (edited("destinations", 0, people="many"), "Destination Town: people is “many”"),
        (valley(links=[ROAD | {"capacity": 5}]), r"Depot → Town \(Road\): a capacity cannot be shared"),
        (valley(units={"time": "weeks"}), "Truck has a speed, so the unit of time must be"),
        (valley(phase2_start=-1), "The start of Air .* is negative"),
        (
            valley(links=[ROAD], vehicles=[{"phase": 1, "name": "Mule"}]),
            "cannot be estimated: Mule has no cost",
        ),
        (valley(items=[{"name": k, "weight": 1} for k in range(101)]), "over the limit of 100 items"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_input_names_the_place_item_or_vehicle(document, message):
    with pytest.raises(InputError, match=message):
        Problem(**document)


@pytest.mark.parametrize(
    ("items", "size", "message"), [(1, 600, "more links than"), (100, 200, "items × links")]
)
def test_too_many_estimates_are_refused_before_any_is_made(items, size, message, monkeypatch):
    places = [{"name": k, "lat": k / 100, "lon": 0} for k in range(size)]
    goods = [{"name": k, "weight": 1} for k in range(items)]
    assert 2 * size * size * items > min(limits.LINKS * items, limits.ITEM_LINKS)
    monkeypatch.setattr("btptp.model.estimates.Link", None)
    with pytest.raises(InputError, match=message):
        Problem(**valley(sources=places, destinations=places, items=goods))


def test_columns_that_format_1_ignored_still_are():
    link = {"source": "S", "destination": "D", "phase": 1, "cost": 1, "time": 1, "distance": "far"}
    place = {"name": "D", "demand": 1, "People": 3, "people": "many", "access": "good"}
    assert Problem([{"name": "S", "supply": 1}], [place], [link]) == small(
        {"S": 1}, {"D": 1}, [("S", "D", 1, 1, 1)]
    )


def test_estimates_with_no_unit_of_time_are_doubted():
    (doubt,) = doubts(draft := Problem(**valley(units={})).draft())
    assert doubt.mend(draft).units.time == "h"


def test_items_from_frames_and_in_the_schedules():
    supply = pd.DataFrame({"Rice": [5], "Tents": [40]}, ["S"])
    demand = pd.DataFrame({"Rice": [2, 3], "Tents": [None, 10]}, ["A", "B"])
    grids = {"cost": [[10, 100]], "time": [[1, 1]], "phase": [[1, 2]]}
    (plan,) = run(Problem.from_grids(**grids, supply=supply, demand=demand, items=valley()["items"]))
    assert (plan.Y.values.tolist(), plan.Z.values.tolist(), plan.total_cost) == ([[2, 0]], [[0, 3.5]], 370)
    assert plan.shipments.values.tolist() == [
        ["S", "A", 1, "Rice", 2],
        ["S", "B", 2, "Rice", 3],
        ["S", "B", 2, "Tents", 10],
    ]


def applied(*changes):
    return Scenario("x", changes).applied_to(Problem(**valley()))


def test_scenarios_change_estimates_which_stay_estimates():
    assert ("Town", 1) not in figures(applied(Change("close", phase=1)))
    assert figures(applied(Change("close"), Change("reopen"))) == figures(applied())
    dearer = applied(Change("cost", phase=1, value=50), Change("time", phase=1, method="set", value=2))
    assert figures(dearer)["Town", 1] == (2, 125.1, ("cost",))
    assert (dearer.legs[0].trip_cost, dearer.legs[0].unit_cost, dearer.version) == (1000.8, 0, 2)


def test_scenarios_change_one_item_or_all():
    assert [p.amounts for p in applied(Change("demand", value=50)).destinations] == [(30, 62), (6, 14)]
    assert applied(Change("supply", method="add", value=5, item="Tents")).sources[0].amounts == (30, 55)
    assert applied(Change("close source", "Depot")).sources[0].amounts == (0, 0)
    assert applied(Change("count", phase=2, method="add", value=2)).vehicles[1].count == 3
    with pytest.raises(InputError, match="say which one"):
        applied(Change("supply", method="add", value=5))


def test_a_payload_that_looks_like_kilograms_is_doubted():
    (doubt,) = doubts(draft := Problem(**edited("vehicles", 0, payload=8500)).draft())
    assert doubt.mend(draft).vehicles[0].payload == 8.5


def test_swapped_coordinates_are_doubted_and_mended():
    assert not list(doubts(Problem(**valley()).draft()))
    draft = Problem(**edited("destinations", 0, lat=85, lon=28)).draft()
    (doubt,) = doubts(draft)
    assert doubt.text.startswith("Town lies far from every other place")
    assert doubt.mend(draft) == Problem(**valley()).draft()


def test_a_frame_may_have_a_column_for_each_item():
    depot = {"name": "Depot", "Rice": 30, "Tents": 50, "lat": 27, "lon": 85}
    assert Problem(**valley(sources=pd.DataFrame([depot]))).sources == Problem(**valley()).sources
    with pytest.raises(InputError, match="Source Depot has both a supply and a field for Tents"):
        Problem(**edited("sources", 0, Tents=3))
