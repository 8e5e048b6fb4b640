"""Data and helpers that several test modules share."""

import json
import random
from pathlib import Path

from btptp import NoPlanError, Problem
from btptp.solver.run import run

ROOT = Path(__file__).parents[1]
DATA = ROOT / "tests" / "data"
LAYOUTS = DATA / "layouts"
ONE_KIND_EACH = DATA / "nepal-one-kind.json"
"""A format-2 relief problem, with trucks and then helicopters."""
BTPTP2_FRONT = [(13, 211), (12, 214), (9, 217), (8, 225), (7, 233)]
AWKWARD_NAMES = ["=1+1", "<b>x</b>", "$5 [a](b)", "काज़ा"]


def pairs(plans):
    return [(plan.total_time, plan.total_cost) for plan in plans]


def front_or_nothing(problem, **options):
    try:
        return list(run(problem, **options))
    except NoPlanError:
        return []


def changed(problem, **fields):
    return Problem.from_draft(problem.draft(**fields))


def small(supply, demand, links, **settings):
    """From dicts of amounts, and links as (source, destination, phase, cost, time[, capacity[, closed]])."""
    keys = ("source", "destination", "phase", "cost", "time", "capacity", "closed")
    return Problem(
        [{"name": name, "supply": amount} for name, amount in supply.items()],
        [{"name": name, "demand": amount} for name, amount in demand.items()],
        [dict(zip(keys, link, strict=False)) for link in links],
        **settings,
    )


def awkwardly_named():
    first, second, third, fourth = AWKWARD_NAMES
    links = [
        (first, third, 1, 1, 9),
        (first, fourth, 2, 5, 2),
        (second, third, 2, 7, 1),
        (second, fourth, 1, 2, 4),
    ]
    return small(
        {first: 3, second: 4},
        {third: 2, fourth: 5},
        links,
        name="<i>Plan</i> *now*",
        units={"cost": "<u>$</u>"},
    )


def random_document(seed, size, most):
    """A problem file's contents with ties, zeros, decimals and every option of the model."""
    rng = random.Random(seed)
    m, n = rng.randint(1, size), rng.randint(1, size)
    demand = [rng.randint(rng.random() < 0.9, most) for _ in range(n)]
    demand[0] = demand[0] or 1
    supply = [0] * m
    for _ in range(max(sum(demand) + rng.choice([0, 0, 0, -2, -1, 1, 3]), 1)):
        supply[rng.randrange(m)] += 1
    step = rng.choice([1, 1, 1, 10])
    costs, times, dear = (
        rng.choice([1, 3, 30]),
        rng.choice([2, 6, 20]),
        rng.choice([(0, 0), (0, 0), (0, 30), (30, 0)]),
    )
    cost_step, time_step, density = rng.choice([1, 10]), rng.choice([1, 10]), rng.choice([0.45, 0.6, 0.9])
    links = [
        {
            "source": f"S{i}",
            "destination": f"D{j}",
            "phase": phase,
            "cost": (rng.randint(0, costs) + dear[phase - 1]) / cost_step,
            "time": rng.randint(0, times) / time_step,
            "capacity": rng.randint(0, most) / step if rng.random() < 0.25 else None,
            "closed": rng.random() < 0.08,
        }
        for i in range(m)
        for j in range(n)
        for phase in (1, 2)
        if rng.random() < density
    ]
    rng.shuffle(links)
    return {
        "sources": [{"name": f"S{i}", "supply": amount / step} for i, amount in enumerate(supply)],
        "destinations": [
            {"name": f"D{j}", "demand": amount / step, "priority": rng.choice([None, None, 1, 2])}
            for j, amount in enumerate(demand)
        ],
        "links": links,
        "require_both_phases": rng.random() < 0.65,
        "shortage": rng.choice(["proportional", "cheapest"]),
    }


def random_relief(seed, size, most):
    """As `random_document`, with items, all three shortage rules and a start for Phase II."""
    rng, document = random.Random(-seed), random_document(seed, size, most)
    names = ["Rice", "Tents", "Soap"][: rng.randint(1, 3)]
    steps = {name: rng.choice([1, 1, 10]) for name in names}
    for side, key in (("sources", "supply"), ("destinations", "demand")):
        for place in document[side]:
            place[key] = {name: rng.randint(0, most) / steps[name] for name in names if rng.random() < 0.9}
    for link in document["links"]:
        link["capacity"] = (
            None if len(names) > 1 or link["capacity"] is None else rng.randint(0, most) / steps["Rice"]
        )
    return document | {
        "items": [{"name": name, "weight": rng.choice([1, 2, 0.05, 0.0125])} for name in names],
        "shortage": rng.choice(["proportional", "cheapest", "reachable", "reachable"]),
        "phase2_start": rng.choice([None, None, 0, 0.5, 3]),
    }


def valley(**changes):
    """Two items, a truck and a helicopter. One degree of latitude is 111.195 km."""
    return {
        "name": "Valley (illustrative)",
        "units": {"quantity": "t", "cost": "USD", "time": "h"},
        "phase_names": ["Road", "Air"],
        "require_both_phases": False,
        "shortage": "reachable",
        "items": [
            {"name": "Rice", "unit": "t", "weight": 1},
            {"name": "Tents", "unit": "pcs", "weight": 0.05, "volume": 0.2, "people_per_unit": 5},
        ],
        "vehicles": [
            {
                "phase": 1,
                "name": "Truck",
                "count": 2,
                "payload": 8,
                "speed": 30,
                "handling": 1,
                "cost_per_km": 2,
                "estimate": True,
            },
            {
                "phase": 2,
                "name": "Helicopter",
                "count": 1,
                "payload": 3,
                "speed": 200,
                "cost_per_hour": 3000,
                "estimate": True,
            },
        ],
        "sources": [{"name": "Depot", "supply": {"Rice": 30, "Tents": 50}, "lat": 27, "lon": 85}],
        "destinations": [
            {"name": "Town", "demand": {"Rice": 20}, "people": 201, "lat": 28, "lon": 85},
            {"name": "Ridge", "demand": {"Rice": 4, "Tents": 9}, "access": [2], "lat": 27.5, "lon": 85},
        ],
        "links": [],
    } | changes


def awkward_valley():
    """Markup, a formula and Devanagari as the names of items and vehicles."""
    text = json.dumps(valley())
    for old, new in {
        "Rice": "=1+1",
        "Tents": "<img src=x>",
        "Truck": "ट्रक",
        "Helicopter": "<b>$h$</b>",
    }.items():
        text = text.replace(old, new)
    return Problem(**json.loads(text))


def mixed(**changes):
    """Format 3. Town is 60 km by road, where a lorry's trip costs 240 and a jeep's 100."""
    lorry = {"phase": 1, "name": "Lorry", "count": 2, "payload": 8, "speed": 30, "cost_per_km": 2}
    jeep = {"phase": 1, "name": "Jeep", "count": 3, "payload": 2, "speed": 60, "cost_per_km": 0.75}
    boat = {"phase": 2, "name": "Boat", "count": 1, "payload": 3, "cost_per_day": 90, "serves": ["Isle"]}
    road = {"source": "Depot", "phase": 1}
    return {
        "name": "Mixed fleet (illustrative)",
        "units": {"quantity": "t", "cost": "USD", "time": "h"},
        "phase_names": ["Road", "Water"],
        "require_both_phases": False,
        "shortage": "reachable",
        "start": "2026-04-27 06:00",
        "vehicles": [
            lorry | {"base": "Depot", "handling": 1, "hours": ["06:00", "18:00"]},
            lorry | {"base": "Yard", "handling": 1, "from": 24, "overnight": False},
            jeep | {"cost_per_trip": 10},
            boat | {"hours": ["20:00", "04:00"]},
        ],
        "sources": [{"name": "Depot", "supply": 20}, {"name": "Yard", "supply": 0}],
        "destinations": [
            {"name": "Town", "demand": 10},
            {"name": "Farm", "demand": 2, "access": [2, "Jeep"]},
            {"name": "Isle", "demand": 3},
        ],
        "links": [
            road | {"destination": "Town", "distance": 60},
            road | {"destination": "Farm", "time": 2, "trip_cost": {"Lorry": 400, "Jeep": 50}, "cost": 5},
            road
            | {"source": "Yard", "destination": "Town", "time": 1, "trip_cost": 80, "vehicles": ["Lorry"]},
            {"source": "Depot", "destination": "Isle", "phase": 2, "time": 4},
        ],
    } | changes


def by_day(**lorry):
    """A lorry comes 4 h empty from Port, by way of Town, and then makes two trips of 3 h from Depot.

    It works from 06:00 to 18:00, so it is loaded from 10:00 to 13:00, and from 16:00 until 07:00.
    """
    vehicle = {
        "phase": 1,
        "name": "Lorry",
        "count": 1,
        "payload": 8,
        "base": "Port",
        "hours": ["06:00", "18:00"],
    }
    rates = {"speed": 10, "cost_per_hour": 5, "cost_per_day": 70}
    return Problem(
        [{"name": "Port", "supply": 0}, {"name": "Depot", "supply": 16}],
        [{"name": "Town", "demand": 16}],
        [
            {"source": "Port", "destination": "Town", "phase": 1, "time": 1, "trip_cost": 30},
            {"source": "Depot", "destination": "Town", "phase": 1, "time": 3, "trip_cost": 100},
        ],
        vehicles=[vehicle | rates | lorry],
        start="2026-04-27 06:00",
        units={"quantity": "t", "cost": "USD", "time": "h"},
        require_both_phases=False,
    )


def two_kinds():
    """Only the lorry has a price for Town, and only a 4x4 can get to Farm."""
    return Problem(
        [{"name": "Depot", "supply": 10}],
        [{"name": "Town", "demand": 8}, {"name": "Farm", "demand": 2, "access": ["4x4"]}],
        [
            {
                "source": "Depot",
                "destination": "Town",
                "phase": 1,
                "time": 4,
                "distance": 40,
                "trip_cost": {"Lorry": 400},
            },
            {"source": "Depot", "destination": "Farm", "phase": 1, "distance": 20},
        ],
        vehicles=[
            {"phase": 1, "name": "Lorry", "count": 1, "payload": 8, "speed": 10, "cost_per_km": 3},
            {"phase": 1, "name": "4x4", "count": 2, "payload": 2, "speed": 20, "cost_per_km": 1},
        ],
        units={"quantity": "t", "cost": "USD", "time": "h"},
        require_both_phases=False,
    )
