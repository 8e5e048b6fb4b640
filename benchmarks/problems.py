"""The seeded problem families that the benchmarks run on."""

import numpy as np

from btptp import Problem
from btptp.model.records import Item
from btptp.teaching.random_problems import Recipe, random_problem


def uniform(m, n, seed):
    """The paper's family: times 1 to 40, costs 5 to 60, half of the links in Phase I."""
    return random_problem(Recipe(m, n), seed, require_both_phases=False)


def terrain(m, n, seed):
    """Places on a 500 km square, with times in minutes. Three pairs in five have a road; the rest fly."""
    random = np.random.default_rng(seed)
    sources, destinations = random.uniform(0, 500, (m, 1, 2)), random.uniform(0, 500, (1, n, 2))
    km = np.linalg.norm(sources - destinations, axis=2)
    road = random.random((m, n)) < 0.6
    road_minutes = 30 + 60 * km * random.uniform(1.2, 1.8, (m, n)) / random.uniform(20, 60, (m, n))
    demand = random.integers(10, 100, n)
    return Problem.from_grids(
        cost=np.where(
            road, 20 + km * random.uniform(0.5, 1.3, (m, n)), 150 + km * random.uniform(1.2, 2.8, (m, n))
        )
        .round()
        .astype(int),
        time=np.where(road, road_minutes, 45 + km / 3).round().astype(int),
        phase=np.where(road, 1, 2),
        supply=random.multinomial(demand.sum(), np.full(m, 1 / m)),
        demand=demand,
        require_both_phases=False,
    )


def repriced(problem, cost):
    links = tuple(link._replace(cost=cost(link)) for link in problem.links)
    return Problem.from_draft(problem.draft(links=links))


def dear_air(problem):
    """Every Phase-II link dearer than every Phase-I link."""
    dearest = max(link.cost for link in problem.links if link.phase == 1)
    return repriced(problem, lambda link: link.cost + dearest * (link.phase == 2))


def equal_costs(problem):
    return repriced(problem, lambda link: 10)


def with_rule(problem):
    return Problem.from_draft(problem.draft(require_both_phases=True))


def formula_decimals(problem):
    """Costs divided by 7 and amounts by 3, as a spreadsheet's formulas would leave them."""
    sources, destinations = (
        tuple(place._replace(amounts=(round(place.amounts[0] / 3, 9),)) for place in places)
        for places in (problem.sources, problem.destinations)
    )
    links = tuple(link._replace(cost=round(link.cost / 7, 9)) for link in problem.links)
    return Problem.from_draft(problem.draft(sources=sources, destinations=destinations, links=links))


def with_items(problem, count, seed):
    """The same links, and balanced items whose stock lies unevenly among the sources."""
    random, m = np.random.default_rng(seed), len(problem.sources)
    demand = random.integers(10, 100, (count, len(problem.destinations)))
    supply = np.array([random.multinomial(needs.sum(), random.dirichlet(np.full(m, 4))) for needs in demand])
    sources, destinations = (
        tuple(
            place._replace(amounts=tuple(row)) for place, row in zip(places, amounts.T.tolist(), strict=True)
        )
        for places, amounts in ((problem.sources, supply), (problem.destinations, demand))
    )
    items = tuple(Item(f"Item {k + 1}", "pcs", (1, 0.05, 0.004, 0.25, 0.02)[k % 5]) for k in range(count))
    return Problem.from_draft(problem.draft(sources=sources, destinations=destinations, items=items))


def one_item(problem, k):
    sources, destinations = (
        tuple(place._replace(amounts=place.amounts[k : k + 1]) for place in places)
        for places in (problem.sources, problem.destinations)
    )
    return Problem.from_draft(
        problem.draft(sources=sources, destinations=destinations, items=problem.items[k : k + 1])
    )


def relief(m, n, items=5, seed=1):
    """Estimated links on a 200 km square. One place in six has no road. Five kinds of vehicle work by day."""
    random = np.random.default_rng(seed)
    kinds = [(1, 0), (0.004, 0.009), (0.006, 0.03), (0.05, 0.19), (0.0015, 0.01)]
    goods = [
        {"name": f"Item {k + 1}", "weight": kinds[k % 5][0], "volume": kinds[k % 5][1]} for k in range(items)
    ]
    tonnes = (
        random.uniform(0.2, 1, (items, n)) * np.array([20 if g["weight"] == 1 else 3 for g in goods])[:, None]
    )
    demand = np.ceil(tonnes / np.array([g["weight"] for g in goods])[:, None]).astype(int)
    supply = np.array(
        [
            random.multinomial(int(needs.sum() * random.uniform(0.9, 1.3)), random.dirichlet(np.full(m, 2)))
            for needs in demand
        ]
    )

    def places(letter, key, amounts):
        return [
            {
                "name": f"{letter}{k + 1}",
                key: {g["name"]: amount for g, amount in zip(goods, row, strict=True)},
            }
            | {"lat": round(random.uniform(0, 1.8), 3), "lon": round(random.uniform(0, 1.8), 3)}
            | ({"access": [2]} if key == "demand" and k % 6 == 5 else {})
            for k, row in enumerate(amounts.T.tolist())
        ]

    by_day = {"hours": ["06:00", "18:00"], "estimate": True}
    road = by_day | {"phase": 1, "handling": 1, "speed": 35}
    air = by_day | {"phase": 2, "handling": 0.3, "speed": 200, "base": "S1"}
    vehicles = [
        road
        | {"name": "Lorry", "count": n // 4, "payload": 12, "volume": 45, "cost_per_km": 2.2, "base": "S1"},
        road
        | {"name": "Truck", "count": n // 4, "payload": 8, "volume": 30, "cost_per_km": 1.8, "base": "S2"},
        road | {"name": "4x4", "count": n // 4, "payload": 1.5, "cost_per_km": 0.5, "cost_per_day": 90},
        air | {"name": "Heavy helicopter", "count": n // 10, "payload": 3.5, "cost_per_hour": 3200},
        air | {"name": "Light helicopter", "count": n // 10, "payload": 1, "cost_per_hour": 1200},
    ]
    return Problem(
        places("S", "supply", supply),
        places("D", "demand", demand),
        [],
        name=f"{m} × {n}",
        units={"quantity": "t", "time": "h"},
        require_both_phases=False,
        shortage="reachable",
        items=goods,
        vehicles=vehicles,
        start="2026-04-27 06:00",
        phase2_start=0,
    )
