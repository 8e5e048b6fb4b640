"""Format 3 in the model: legs, faults, scenarios and edits."""

import json
import re
from datetime import datetime

import pytest

from btptp import InputError, Problem, limits, read_problem
from btptp.findings import Severity
from btptp.model import edits, kind_edits
from btptp.model.document import from_document
from btptp.model.doubts import doubts
from btptp.model.fields import TRIP_COST
from btptp.model.overlong import overlong_findings
from btptp.model.records import Vehicle
from btptp.model.scenario import Change, Scenario
from tests.support import DATA, mixed, valley

TOWN, FARM, YARD, ISLE = range(4)
LORRY, LATE_LORRY, JEEP, BOAT = range(4)
TO_TOWN = ("Depot", "Town", 1)


def legs(problem):
    return {(leg.row, leg.link): (leg.time, leg.trip_cost, leg.unit_cost) for leg in problem.legs}


def edited(table, row, document=None, **fields):
    document = document or mixed()
    document[table][row] = document[table][row] | fields
    return document


@pytest.mark.parametrize("path", sorted((DATA / "fleet").glob("rule-*.json")), ids=lambda path: path.stem)
def test_legs_are_those_worked_out_by_hand(path):
    problem, expected = read_problem(path), json.loads(path.read_text("utf-8"))["expected"]["legs"]
    found = [[] for _ in problem.fleet]
    for (row, link), figures in legs(problem).items():
        found[row].append([problem.links[link].source, problem.links[link].destination, *figures])
    assert (found, problem.has_fleet) == (expected, True)


def test_each_row_has_its_own_view_and_a_link_takes_the_cheapest():
    problem = Problem(**mixed())
    assert legs(problem) == {
        **{(row, TOWN): (3, 240, 0) for row in (LORRY, LATE_LORRY)},
        **{(row, YARD): (1, 80, 0) for row in (LORRY, LATE_LORRY)},
        (JEEP, TOWN): (1, 100, 0),
        (JEEP, FARM): (2, 50, 5),
        (BOAT, ISLE): (4, 0, 0),
    }
    assert [(link.cost, link.time) for link in problem.links] == [(30, 3), (30, 2), (10, 1), (0, 4)]
    assert problem.start_time == datetime(2026, 4, 27, 6)
    assert [(v.window, v.stops_overnight) for v in problem.fleet] == [
        ((360, 720), True),
        (None, False),
        (None, True),
        ((1200, 480), False),
    ]


def test_handling_is_added_to_typed_times_only():
    found = legs(Problem(**mixed(add_handling=True)))
    assert [found[key][0] for key in ((LORRY, TOWN), (LORRY, YARD), (JEEP, FARM))] == [3, 2, 2]


def test_a_link_that_no_row_may_use_is_closed():
    problem = Problem(**edited("links", FARM, vehicles=["Lorry"]))
    assert [link.closed for link in problem.links] == [False, True, False, False]


def test_a_listed_link_is_left_to_the_rows_that_have_the_range():
    assert (JEEP, TOWN) not in legs(Problem(**edited("vehicles", JEEP, range=50)))


def test_a_phase_with_no_row_gets_an_unlimited_vehicle():
    problem = Problem(**edited("links", ISLE, mixed(vehicles=mixed()["vehicles"][:BOAT]), cost=7))
    assert (problem.fleet[BOAT], legs(problem)[BOAT, ISLE]) == (Vehicle(2, "Water vehicle"), (4, 0, 7))


def with_a_jeep(**fields):
    document = valley()
    jeep = {"phase": 1, "name": "Jeep", "count": 1, "payload": 2, "speed": 60, "cost_per_km": 0.25}
    document["vehicles"].append(jeep | fields)
    return Problem(**document)


def test_an_unlisted_link_is_made_once_with_the_cheapest_estimate():
    """The road is 166.79 km."""
    problem = with_a_jeep(estimate=True)
    assert [link[:5] for link in problem.links if link.phase == 1] == [(*TO_TOWN, 41.7, 2.8)]
    assert (legs(problem)[0, 0], legs(problem)[2, 0]) == ((6.6, 667.2, 0), (2.8, 83.4, 0))


@pytest.mark.parametrize(
    ("shortage", "severity"), [("reachable", Severity.WARNING), ("cheapest", Severity.FAULT)]
)
def test_a_trip_too_long_for_its_day_is_no_leg(shortage, severity):
    assert not list(overlong_findings(Problem(**mixed())))
    problem = Problem(**edited("links", ISLE, mixed(shortage=shortage), time=4.1))
    assert (BOAT, ISLE) not in legs(problem)
    assert not problem.links[ISLE].closed
    (finding,) = overlong_findings(problem)
    assert finding.text.startswith("Isle is cut off: Boat takes 4.1 h each way")
    assert (finding.severity, finding.where.rows) == (severity, (BOAT,))


@pytest.mark.parametrize(
    ("document", "message"),
    [
        (mixed(start=None), r"Vehicle Lorry \(row 1\) has hours, so the problem needs a start"),
        (mixed(start="Monday"), "The start is “Monday”, not a date and time"),
        (edited("vehicles", BOAT, hours=["6:00", "06:00"]), "Boat: hours open and close together"),
        (edited("vehicles", BOAT, hours=["06:00", "25:00"]), "Boat: hours are “06:00-25:00”"),
        (mixed(units={"time": "weeks"}), "Boat has hours, so the unit of time must be"),
        (edited("vehicles", BOAT, mixed(units={"time": "weeks"}), hours=None), "Boat has a cost per day, so"),
        (edited("vehicles", LATE_LORRY, base="Town"), r"Lorry \(row 2\): base names “Town”, which is not"),
        (edited("vehicles", BOAT, serves=["Depot"]), "Boat: serves names “Depot”"),
        (edited("vehicles", JEEP, count=None), "Jeep: count is missing, and is needed as Road has several"),
        (edited("vehicles", BOAT, count=None, payload=None), "Boat: payload is missing"),
        (edited("destinations", 0, access=["Mule"]), "Destination Town: access names “Mule”"),
        (edited("links", TOWN, vehicles=["Boat"]), r"Depot → Town \(Road\): vehicles names “Boat”"),
        (edited("links", TOWN, trip_cost={"Mule": 1}), "trip cost names “Mule”"),
        (edited("links", TOWN, trip_cost={"Jeep": -1}), "trip cost of Jeep is negative"),
        (edited("links", TOWN, trip_cost="tbc"), "trip cost is “tbc”"),
        (mixed(vehicles=[]), "a trip cost needs a vehicle with a payload, and Road has none"),
        (mixed(vehicles=[{"phase": 1, "name": "Jeep"}]), "Jeep: payload is missing, and is needed as Depot"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_input_names_its_row(document, message):
    assert any(re.search(message, fault.text) for fault in from_document(document).faults)


def test_too_large_a_fleet_is_refused_before_any_leg_is_made(monkeypatch):
    monkeypatch.setattr("btptp.model.legs.View", None)
    monkeypatch.setattr("btptp.model.legs.Link", None)
    truck = valley()["vehicles"][0]
    with pytest.raises(InputError, match="Vehicle 101 is over the limit of 100 rows"):
        Problem(**valley(vehicles=[truck] * (limits.FLEET_ROWS + 1)))
    places = [{"name": k, "lat": k / 100, "lon": 0} for k in range(101)]
    with pytest.raises(InputError, match="rows of the fleet × the links"):
        Problem(**valley(sources=places, destinations=places, vehicles=[truck] * limits.FLEET_ROWS))
    monkeypatch.setattr(limits, "LEGS", 9)
    with pytest.raises(InputError, match="come to 10; the limit is 9"):
        Problem(**mixed())


def test_a_tiny_rate_is_doubted_and_is_not_free():
    assert not list(doubts(from_document(mixed())))
    problem = Problem(**edited("vehicles", LORRY, cost_per_km=0.0002))
    assert legs(problem)[LORRY, TOWN] == (3, 0.024, 0)
    (doubt,) = doubts(problem.draft())
    assert doubt.text.startswith("The rates of Lorry (row 1) are so small")


def test_a_kind_with_no_figure_for_a_link_is_left_out_with_a_warning():
    problem = Problem(**edited("vehicles", JEEP, speed=None))
    assert (JEEP, TOWN) not in legs(problem)
    (doubt,) = doubts(problem.draft())
    assert doubt.text.startswith("Jeep is not used on 1 link (Depot → Town)")


def applied(*changes, problem=None):
    return Scenario("x", changes).applied_to(problem or Problem(**mixed()))


@pytest.mark.parametrize(
    ("changes", "lorry", "jeep", "quoted"),
    [
        ([Change("time", value=50)], (4.5, 240, 0), (1.5, 100, 0), (3, 50, 5)),
        (
            [Change("time", method="add", value=1), Change("time", value=100)],
            (8, 240, 0),
            (4, 100, 0),
            (6, 50, 5),
        ),
        ([Change("cost", value=10)], (3, 264, 0), (1, 110, 0), (2, 55, 5.5)),
        ([Change("cost", method="add", value=2)], (3, 256, 0), (1, 104, 0), (2, 50, 7)),
        ([Change("cost", method="set", value=9)], (3, 0, 9), (1, 0, 9), (2, 0, 9)),
        ([Change("close"), Change("reopen")], (3, 240, 0), (1, 100, 0), (2, 50, 5)),
    ],
)
def test_a_scenario_changes_each_kind_s_own_figures(changes, lorry, jeep, quoted):
    found = legs(applied(*changes))
    assert (found[LORRY, TOWN], found[JEEP, TOWN], found[JEEP, FARM]) == (lorry, jeep, quoted)


def test_an_added_cost_raises_a_price_by_a_full_load():
    assert legs(applied(Change("cost", method="add", value=2)))[LORRY, YARD] == (1, 96, 0)


def test_a_scenario_may_not_make_any_kind_s_time_negative():
    with pytest.raises(InputError, match=r"Depot → Town \(Road\): time is negative"):
        applied(Change("time", "Depot", "Town", method="add", value=-2))


def test_a_changed_estimate_does_not_open_to_a_kind_that_estimates_none():
    changed = applied(Change("time", phase=1, value=50), problem=with_a_jeep())
    assert [(leg.row, leg.time) for leg in changed.legs if leg.link == 0] == [(0, 9.9)]


@pytest.mark.parametrize(
    ("fields", "counts"),
    [
        ({"method": "add", "value": 1}, [3, 2, 3, 1]),
        ({"method": "add", "value": -3, "kind": "Lorry"}, [1, 0, 3, 1]),
        ({"method": "set", "value": 5, "kind": "Lorry", "row": 2}, [2, 5, 3, 1]),
        ({"value": -50, "kind": "Lorry"}, [1, 1, 3, 1]),
        ({"method": "set", "value": 0, "kind": "Jeep"}, [2, 2, 0, 1]),
    ],
)
def test_a_scenario_changes_the_count_of_a_kind_or_a_row(fields, counts):
    assert [vehicle.count for vehicle in applied(Change("count", phase=1, **fields)).vehicles] == counts


def test_a_scenario_for_a_kind_that_has_gone_is_refused():
    with pytest.raises(InputError, match="Road has no such row of “Mule”"):
        applied(Change("count", phase=1, kind="Mule"))


def renamed(table, **names):
    return edits.with_cells(from_document(mixed()), table, [(old, "name", new) for old, new in names.items()])


def test_bases_and_served_places_follow_their_names():
    assert [v.base for v in renamed("sources", Depot="Yard", Yard="Depot").vehicles[:2]] == ["Yard", "Depot"]
    assert renamed("destinations", Isle="Skerry").vehicles[BOAT].serves == ("Skerry",)
    draft = edits.without_rows(from_document(mixed()), "sources", ["Yard"])
    draft = edits.without_rows(draft, "destinations", ["Isle"])
    assert (draft.vehicles[LATE_LORRY].base, draft.vehicles[BOAT].serves, draft.faults) == (None, (), ())


def test_access_and_prices_follow_a_kind():
    draft = renamed("vehicles", **{"Jeep": "4x4", "Lorry (2)": "Hired"})
    assert (draft.destinations[1].access, draft.links[YARD].vehicles) == ((2, "4x4"), ("Hired", "Lorry"))
    assert dict(draft.links[FARM].trip_cost) == {"Lorry": 400, "Hired": 400, "4x4": 50}
    assert legs(Problem.from_draft(draft)) == legs(Problem(**mixed()))


def test_a_kind_that_goes_or_joins_another_opens_nothing_to_it():
    for draft in (
        edits.without_rows(from_document(mixed()), "vehicles", ["Jeep"]),
        renamed("vehicles", Jeep="Lorry"),
    ):
        assert (draft.destinations[1].access, draft.links[FARM].trip_cost) == ((2,), (("Lorry", 400),))
        assert draft.all_links[FARM].closed
        assert not draft.faults


def test_a_new_row_of_a_kind_starts_with_its_figures():
    draft = edits.with_rows(from_document(mixed()), "vehicles", ["V5"])
    draft = edits.with_cells(draft, "vehicles", [("V5", "name", "Boat (2)")])
    assert draft.vehicles[-1] == draft.vehicles[BOAT]._replace(count=None)
    assert edits.row_names(draft, "vehicles")[-1] == "Boat (2)"


def test_minutes_keep_every_time():
    slower = applied(Change("time", "Depot", "Town", method="add", value=1))
    draft = kind_edits.with_link_fields(slower.draft(), ("Depot", "Farm", 1), time=0.333333333)
    (doubt,) = doubts(draft)
    problem = Problem.from_draft(doubt.mend(draft))
    assert problem.vehicles[LATE_LORRY].from_ == 1440
    assert [legs(problem)[key][0] for key in ((LORRY, TOWN), (JEEP, FARM), (BOAT, ISLE))] == [240, 20, 240]


@pytest.mark.parametrize(("text", "access"), [("jeep only", ("Jeep",)), ("Water, Lorry", (2, "Lorry"))])
def test_access_is_typed_as_kinds(text, access):
    assert (
        edits.with_cells(from_document(mixed()), "sources", [("Yard", "access", text)]).sources[1].access
        == access
    )


def test_a_real_price_replaces_one_kind_s_estimate():
    draft = kind_edits.with_price(from_document(mixed()), TO_TOWN, "Jeep", 70)
    found = {
        leg.row: (leg.trip_cost, leg.estimated) for leg in Problem.from_draft(draft).legs if leg.link == TOWN
    }
    assert (found[JEEP], found[LORRY]) == ((70, ("time",)), (240, ("cost", "time")))
    assert TRIP_COST.shown(draft, draft.links[TOWN]) == "Jeep: 70"
