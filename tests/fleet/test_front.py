import json
import subprocess
import sys
from dataclasses import replace
from itertools import pairwise

import highspy
import pytest

from btptp import BtptpError, InputError, NoPlanError, Problem, read_problem, solve
from btptp.fleet import search
from btptp.storage.problem_json import problem_json
from tests.fleet.replay import Rules, random_fleet
from tests.oracles import exact, item_models
from tests.support import DATA, pairs, small, valley


@pytest.fixture
def quickly(monkeypatch):
    monkeypatch.setattr(search, "PARAMS", replace(search.PARAMS, effort=150))


def trucks(count, payload, **more):
    return {"vehicles": [{"phase": 1, "name": "Truck", "count": count, "payload": payload} | more]}


@pytest.mark.parametrize("batch", range(4))
def test_every_timetable_replays(batch, quickly):
    checked = 0
    for seed in range(10 * batch, 10 * batch + 10):
        document = random_fleet(seed, size=4, most=7)
        rules = Rules(document)
        try:
            front = solve(Problem(**document))
        except NoPlanError:
            assert document["shortage"] == "cheapest" or not any(
                m.total for _, m in item_models(rules.document)
            )
            continue
        assert not front.exact
        assert all(a.total_cost < b.total_cost and a.total_time > b.total_time for a, b in pairwise(front))
        for plan in front:
            rules.check(plan)
            checked += 1
    assert checked >= 10


def tiny_fleet(seed):
    document = random_fleet(seed, size=2, most=2, counts=(1, 2)) | {"shortage": "reachable"}
    document["items"] = [{"name": "I0", "weight": 1.3, "volume": 2}]
    for side, key in (("sources", "supply"), ("destinations", "demand")):
        document[side] = [place | {key: {"I0": place[key]["I0"] + 1}} for place in document[side]]
    document["sources"][0]["supply"]["I0"] -= 1
    return document


@pytest.mark.parametrize("batch", range(3))
def test_tiny_cases_against_enumeration(batch):
    """No plan beats the true front, every gap is true, and most true points are found."""
    points = matched = 0
    for seed in range(100 + 12 * batch, 112 + 12 * batch):
        document = tiny_fleet(seed)
        best = Rules(document).best()
        if not best:
            with pytest.raises(NoPlanError):
                solve(Problem(**document))
            continue
        front = solve(Problem(**document))
        for plan in front:
            least = min(cost for time, cost in best if time <= plan.total_time)
            assert plan.total_cost * (1 - plan.gap) - 1e-9 <= least <= plan.total_cost + 1e-9
        assert front[0].total_cost == pytest.approx(best[0][1])
        points, matched = points + len(best), matched + len(set(best) & set(pairs(front)))
    assert matched >= 0.85 * points


@pytest.mark.parametrize("path", sorted((DATA / "fleet").glob("rule-*.json")), ids=lambda path: path.stem)
def test_each_rule_gives_the_front_worked_out_by_hand(path):
    known = json.loads(path.read_text("utf-8"))["expected"]["plans"]
    assert pairs(solve(read_problem(path))) == [tuple(pair) for pair in known]


@pytest.mark.parametrize("seed", [3, 5])
def test_the_scale_of_costs_changes_no_plan(seed, quickly):
    def timetables(factor):
        document = random_fleet(seed, size=4, most=7) | {"shortage": "reachable"}
        for link in document["links"]:  # a cost from rates is rounded, and so does not scale
            link["trip_cost"] = link.get("trip_cost", link.get("distance", 0))
        for row in (*document["links"], *document["vehicles"]):
            row |= {key: float(exact(cell) * factor) for key, cell in row.items() if "cost" in key and cell}
        front = solve(Problem(**document))
        return [(exact(plan.total_cost) / factor, [trip[:7] for trip in plan.trips]) for plan in front]

    plain = timetables(1)
    assert len(plain) > 1
    assert timetables(exact(0.0001)) == timetables(10**9) == plain


def road_or_air(road_cost, *more_links, **settings):
    """One truck takes 15 h for three trips, and each load that flies costs 160."""
    vehicles = [{"phase": phase, "name": f"V{phase}", "count": 1, "payload": 8} for phase in (1, 2)]
    links = [("S", "A", 1, road_cost, 3), ("S", "A", 2, 20, 1), *more_links]
    return small({"S": 24, "T": 8}, {"A": 24}, links, vehicles=vehicles, **settings)


@pytest.mark.parametrize("road_cost", [0, 1e-9])
def test_free_or_cheap_trucks_hide_no_faster_plan(road_cost):
    assert [plan.total_time for plan in solve(road_or_air(road_cost))] == [15, 10, 6, 5]


@pytest.mark.parametrize(("cost", "time", "more"), [(5, 1e20, [(1e20 + 12, 200)]), (1e20, 3, [])])
def test_a_vast_figure_loses_no_plan(cost, time, more):
    found = pairs(solve(road_or_air(10, ("T", "A", 1, cost, time))))
    assert found[-4:] == [(15, 240), (10, 320), (6, 400), (5, 480)]
    assert [cost for _, cost in found[:-4]] == [cost for _, cost in more]


def test_a_caller_s_own_use_of_highs_and_ours_do_not_disturb_each_other():
    def own_solve():
        highs = highspy.Highs()
        highs.silent()
        highs.setOptionValue("threads", 2)
        highs.minimize(highs.addVariable(lb=1))
        return highs.getModelStatus() == highspy.HighsModelStatus.kOptimal

    highspy.Highs.resetGlobalScheduler(True)
    assert own_solve()
    assert pairs(solve(road_or_air(10))) == [(15, 240), (10, 320), (6, 400), (5, 480)]
    assert own_solve()


def test_a_failure_of_highs_is_an_error_and_not_a_smaller_front(monkeypatch):
    monkeypatch.setattr(highspy.Highs, "run", lambda _: highspy.HighsStatus.kError)
    with pytest.raises(BtptpError, match="The solver for whole trips failed"):
        solve(road_or_air(10))


def test_a_link_s_capacity_is_shared_by_its_kinds():
    vehicles = [
        {"phase": 1, "name": name, "count": 1, "payload": n} for name, n in (("Lorry", 8), ("Van", 5))
    ]
    links = [("S", "A", 1, 1, 1, 10), ("T", "A", 1, 3, 1)]
    front = solve(small({"S": 13, "T": 13}, {"A": 13}, links, vehicles=vehicles))
    assert (front[0].total_cost, front[0].Y.loc["S", "A"]) == (19, 10)
    assert pairs(front)[-1] == (1, 23)


def test_a_change_of_source_that_fits_in_no_day_is_no_plan():
    plane = {"phase": 2, "name": "Plane", "count": 1, "payload": 1, "hours": ["06:00", "14:00"]}
    links = [("S", "A", 2, 1, 4), ("T", "B", 2, 1, 4), ("S", "C", 2, 1, 4), ("T", "C", 2, 1, 4)]
    amounts, start = ({"S": 1, "T": 1}, {"A": 1, "B": 1, "C": 0}), "2026-04-27 06:00"
    with pytest.raises(NoPlanError, match="could not do so within its hours"):
        solve(small(*amounts, links, vehicles=[plane], start=start))
    assert pairs(solve(small(*amounts, links, vehicles=[plane | {"count": 2}], start=start))) == [(4, 2)]


def test_a_flight_too_long_for_its_day_is_named_where_it_cuts_a_place_off():
    plane = {"phase": 2, "name": "Plane", "count": 1, "payload": 1, "hours": ["06:00", "14:00"]}
    with pytest.raises(NoPlanError, match=r"A is cut off: Plane takes 5 h each way"):
        solve(small({"S": 1}, {"A": 1}, [("S", "A", 2, 1, 5)], vehicles=[plane], start="2026-04-27 06:00"))


@pytest.mark.parametrize(("times", "order"), [((50, 49), ["A", "B"]), ((50, 10), ["B", "A"])])
def test_higher_priority_leaves_first_where_it_delays_little(times, order):
    places = (
        [{"name": "S", "supply": 2}],
        [{"name": "A", "demand": 1, "priority": 1}, {"name": "B", "demand": 1}],
    )
    links = [
        {"source": "S", "destination": to, "phase": 1, "cost": 1, "time": time}
        for to, time in zip("AB", times, strict=True)
    ]
    (plan,) = solve(Problem(*places, links, **trucks(1, 1)))
    assert [trip.destination for trip in plan.trips] == order


def test_the_longest_trips_go_last():
    links = [("S", f"D{time}", 1, 1, time) for time in (9, 1, 2, 8, 3)]
    problem = small({"S": 5}, {link[1]: 1 for link in links}, links, **trucks(2, 1))
    assert pairs(solve(problem)) == [(15, 5)]


def test_a_vehicle_changes_depot_only_to_save_time():
    links = [("S", "A", 1, 1, 1), ("T", "B", 1, 1, 1), ("S", "C", 1, 1, 30), ("S", "B", 1, 9, 2)]
    (plan,) = solve(small({"S": 3, "T": 2}, {"A": 2, "B": 2, "C": 1}, links, **trucks(3, 1)))
    assert plan.total_time == 30
    assert all(trip.previous is None or trip.previous.source == trip.source for trip in plan.trips)


def test_one_truck_makes_its_trips_in_turn_with_round_loads():
    problem = small({"S": 20}, {"A": 20}, [("S", "A", 1, 10, 3)], **trucks(1, 8))
    (plan,) = solve(problem)
    assert [trip[4:7] for trip in plan.trips] == [(0, 3, {"": 8}), (6, 9, {"": 8}), (12, 15, {"": 4})]
    assert (plan.total_time, plan.total_cost, plan.gap, plan.Y.loc["S", "A"]) == (15, 200, 0, 20)
    with pytest.raises(NoPlanError, match="Both phases must ship"):
        solve(problem, ignore_fleet=True)


def test_a_cost_from_rates_is_paid_for_each_trip_full_or_not():
    link = {"source": "S", "destination": "A", "phase": 1, "time": 1, "distance": 10}
    places = [{"name": "S", "supply": 9}], [{"name": "A", "demand": 9}]
    problem = Problem(*places, [link], require_both_phases=False, **trucks(None, 8, cost_per_km=2))
    assert (pairs(solve(problem)), pairs(solve(problem, ignore_fleet=True))) == ([(1, 80)], [(1, 45)])


def test_a_change_of_depot_takes_its_time_or_is_marked_as_untimed():
    links = [("S", "A", 1, 1, 1), ("T", "B", 1, 1, 2)]
    amounts = {"S": 1, "T": 1}, {"A": 1, "B": 1}
    (apart,) = solve(small(*amounts, links, **trucks(1, 1)))
    assert [(trip.departs, trip.timed) for trip in apart.trips] == [(0, True), (2, False)]
    (joined,) = solve(small(*amounts, [*links, ("T", "A", 1, 1, 7)], **trucks(1, 1)))
    assert [(trip.source, trip.departs, trip.timed) for trip in joined.trips] == [
        ("S", 0, True),
        ("T", 8, True),
    ]


def test_an_item_too_large_for_a_vehicle_cannot_go_by_it(quickly):
    document = valley(shortage="proportional")
    document["items"][1]["weight"] = 3.2
    with pytest.raises(NoPlanError, match=r"Tents cannot go by Helicopter.* Ridge needs 9 pcs of Tents"):
        solve(Problem(**document))
    for plan in solve(Problem(**document | {"shortage": "reachable"})):
        assert {trip.phase for trip in plan.trips if "Tents" in trip.load} == {1}


def test_a_payload_in_the_wrong_unit_is_refused():
    with pytest.raises(InputError, match=r"about 2,500,000 trips; the limit is 10,000.*Truck 8 kg"):
        solve(small({"S": 2e7}, {"A": 2e7}, [("S", "A", 1, 1, 1)], units={"quantity": "kg"}, **trucks(5, 8)))


def test_the_paper_s_method_asks_for_the_fleet_to_be_ignored():
    with pytest.raises(InputError, match="ignore_fleet=True"):
        solve(Problem(**valley()), method="paper")
    assert solve(Problem(**valley()), method="paper", ignore_fleet=True).exact


def test_a_stopped_search_keeps_what_it_has():
    seen = []
    front = solve(Problem(**valley()), progress=seen.append, stop=lambda: len(seen) >= 3)
    assert (front.complete, len(seen), pairs(front)) == (False, 3, pairs(seen[-1].plans))
    assert all(progress.plans for progress in seen)


def test_the_same_bytes_on_every_run(tmp_path, monkeypatch):
    (path := tmp_path / "p.json").write_bytes(problem_json(Problem(**valley())))
    outputs = set()
    for seed in "12":
        monkeypatch.setenv("PYTHONHASHSEED", seed)
        outputs.add(subprocess.check_output([sys.executable, "-m", "btptp", "solve", path, "--json"]))
    (output,) = map(json.loads, outputs)
    assert output["exact"] is False
    assert [*output["plans"][0]["trips"][0]] == [
        "phase",
        "vehicle",
        "source",
        "destination",
        "departs",
        "arrives",
        "load",
        "kind",
    ]
