"""Checks a timetable, and finds the best ones by brute force, with none of btptp's planning code.

It steps through each day's window on the clock, where btptp computes in working time.
"""

import itertools
import math
import random
from collections import Counter, defaultdict
from fractions import Fraction

import networkx as nx
import pytest

from tests.oracles import exact, item_models, non_dominated


def random_fleet(seed, size, most, rows=2, counts=(1, 2, 5)):
    """Counted items, goods by weight and tight holds, with bases, hours, hire and every kind of price."""
    rng = random.Random(seed)
    weights = rng.sample([1, 0.5, 1.3, 0.04], rng.randint(1, 3))
    items = [{"name": f"I{k}", "weight": w, "volume": rng.choice([0, 0.7, 2])} for k, w in enumerate(weights)]

    def places(letter, key):
        return [
            {
                "name": f"{letter}{k}",
                key: {i["name"]: rng.randint(k == 0, most) for i in items},
                "priority": rng.choice([None, 1]),
            }
            for k in range(rng.randint(1, size))
        ]

    def price(phase):
        by_trip, by_weight = {"trip_cost": rng.randint(0, 90) * phase}, {"cost": rng.randint(0, 9) * phase}
        return rng.choice([by_trip, by_weight, by_trip | by_weight, {"distance": rng.randint(1, 50)}])

    def vehicle(phase, row, is_alone):
        return {
            "phase": phase,
            "name": f"V{phase}{row}",
            "count": rng.choice([*counts, None] if is_alone and phase == 2 else counts),
            "payload": rng.choice([1.5, 3, 7.25]),
            "volume": rng.choice([None, 4.1]),
            "cost_per_km": phase + row,
            "speed": rng.choice([None, 12.5]),
            "cost_per_day": rng.choice([None, None, 35]),
            "base": rng.choice([None, rng.choice(sources)["name"]]),
            "from": rng.choice([None, None, 7.5]),
            "hours": rng.choice([None, ["06:00", "18:00"], ["20:20", "04:00"]]),
            "overnight": rng.choice([None, None, True, False]),
        }

    sources, destinations = places("S", "supply"), places("D", "demand")
    links = [
        {"source": s["name"], "destination": d["name"], "phase": p, "time": rng.randint(0, 60) / 10}
        | price(p)
        for s, d, p in itertools.product(sources, destinations, (1, 2))
        if rng.random() < 0.7 or (s["name"], d["name"], p) == ("S0", "D0", 1)
    ]
    sizes = {phase: rng.randint(1, rows) for phase in (1, 2)}
    return {
        "sources": sources,
        "destinations": destinations,
        "links": links,
        "items": items,
        "vehicles": [vehicle(p, row, sizes[p] == 1) for p in (1, 2) for row in range(sizes[p])],
        "require_both_phases": rng.random() < 0.5,
        "shortage": rng.choice(["reachable", "reachable", "cheapest"]),
        "phase2_start": rng.choice([None, None, 0, 2.5]),
        "start": f"2026-04-27 {rng.choice(['06:00', '11:10', '19:30'])}",
    }


def hours_in(text):
    hours, minutes = text[-5:].split(":")
    return int(hours) + Fraction(int(minutes), 60)


class Row:
    """One row of the fleet. A trip is named by its source and destination."""

    def __init__(self, document, row):
        self.row, self.clock = row, hours_in(document["start"])
        self.may_stop = row["phase"] == 1 if row["overnight"] is None else row["overnight"]
        self.opens, self.length = 0, math.inf
        if row["hours"]:
            self.opens, closes = map(hours_in, row["hours"])
            self.length = (closes - self.opens) % 24
        self.links = {
            (link["source"], link["destination"]): link
            for link in document["links"]
            if link["phase"] == row["phase"] and (self.may_stop or 2 * exact(link["time"]) <= self.length)
        }
        roads = nx.Graph()
        roads.add_weighted_edges_from((*trip, exact(link["time"])) for trip, link in self.links.items())
        self.ways = defaultdict(dict, nx.all_pairs_dijkstra_path_length(roads))

    def window(self, time):
        """The first working window that has not closed by this time."""
        if not self.row["hours"]:
            return time, math.inf
        opens = self.opens - self.clock - 24
        while opens + self.length <= time:
            opens += 24
        return max(opens, time), opens + self.length

    def leaves(self, time, outing):
        start, closes = self.window(time)
        return start if self.may_stop or start + outing <= closes else self.window(closes)[0]

    def after(self, time, hours):
        while hours:
            time, closes = self.window(time)
            moving = min(hours, closes - time)
            time, hours = time + moving, hours - moving
        return time

    def way_from_base(self, source):
        way = 0 if self.row["base"] in (None, source) else self.ways[self.row["base"]].get(source)
        return way if way is not None and (self.may_stop or way <= self.length) else None

    def may_use(self, trip):
        return trip in self.links and self.way_from_base(trip[0]) is not None

    def price(self, trip, weight):
        link, payload = self.links[trip], exact(self.row["payload"])
        if "distance" not in link:
            return link.get("trip_cost", 0) + link.get("cost", 0) * weight
        return (
            math.floor(200 * link["distance"] * self.row["cost_per_km"] / payload + exact(0.5))
            * payload
            / 100
        )

    def drive(self, trips, begin):
        """Each trip's times, and what is paid for empty hours and hire. None if a move fits in no day."""
        empty = self.way_from_base(trips[0][0])
        free = exact(self.row["from"] or 0)
        now, times = max(self.after(self.leaves(free, empty), empty) if empty else free, begin), []
        for trip, (source, _) in zip(trips, [*trips[1:], trips[-1]], strict=True):
            out = exact(self.links[trip]["time"])
            back = max(out, self.ways[trip[1]].get(source, 0))
            if not self.may_stop and out + back > self.length:
                return None
            departs = self.leaves(now, out + back)
            times.append((departs, self.after(departs, out)))
            now, empty = self.after(departs, out + back), empty + back - out
        dates = math.ceil((self.clock + times[-1][1]) / 24) - math.floor((self.clock + times[0][0]) / 24)
        hourly = exact(self.row["speed"] or 0) * self.row["cost_per_km"]
        return times, empty * hourly + (self.row["cost_per_day"] or 0) * max(dates, 1)


class Rules:
    def __init__(self, document):
        self.items = {item["name"]: item for item in document["items"]}
        self.rows = [Row(document, row) for row in document["vehicles"]]
        usable = [link for link in document["links"] if self.rows_on(link)]
        self.document = document | {"links": usable}

    def rows_on(self, link):
        trip = link["source"], link["destination"]
        return [row for row in self.rows if row.row["phase"] == link["phase"] and row.may_use(trip)]

    def row_of(self, phase, number):
        for row in (row for row in self.rows if row.row["phase"] == phase):
            if number <= (row.row["count"] or math.inf):
                return row
            number -= row.row["count"]
        raise AssertionError("There are too few vehicles.")

    def measure(self, load, what):
        return sum(exact(quantity) * exact(self.items[name][what]) for name, quantity in load.items())

    def fits(self, row, load):
        limits = {"weight": row.row["payload"], "volume": row.row["volume"]}
        return all(
            limit is None or self.measure(load, what) <= exact(limit) for what, limit in limits.items()
        )

    def timed(self, duties):
        """The times of (row, trips) pairs, Phase I first, and their overheads. None if one fails."""
        all_times, overheads, phase1_ends = [], 0, 0
        for row, trips in duties:
            start, phase = self.document["phase2_start"], row.row["phase"]
            begin = 0 if phase == 1 else phase1_ends if start is None else exact(start)
            if (driven := row.drive(trips, begin)) is None:
                return None
            all_times.append(driven[0])
            overheads += driven[1]
            phase1_ends = max(phase1_ends, driven[0][-1][1]) if phase == 1 else phase1_ends
        return all_times, overheads

    def check(self, plan):
        duties, sent, received, cost = defaultdict(list), Counter(), Counter(), 0
        for trip in plan.trips:
            row = self.row_of(trip.phase, trip.vehicle)
            assert trip.vehicle >= 1
            assert trip.kind == row.row["name"]
            assert row.may_use((trip.source, trip.destination))
            assert trip.load
            assert self.fits(row, trip.load)
            duties[trip.phase, trip.vehicle].append((trip.source, trip.destination))
            cost += row.price((trip.source, trip.destination), self.measure(trip.load, "weight"))
            for name, quantity in trip.load.items():
                assert quantity > 0
                assert (exact(quantity) * (1000 if self.items[name]["weight"] == 1 else 1)).denominator == 1
                sent[name, trip.source] += exact(quantity)
                received[name, trip.destination] += exact(quantity)
        all_times, overheads = self.timed([(self.row_of(*key), trips) for key, trips in duties.items()])
        times = [(float(departs), float(arrives)) for departs, arrives in itertools.chain(*all_times)]
        assert [(trip.departs, trip.arrives) for trip in plan.trips] == times
        assert plan.total_time == max(arrives for _, arrives in times)
        assert plan.total_cost == pytest.approx(cost + overheads)
        assert plan.total_cost == pytest.approx(sum(trip.cost for trip in plan.trips))
        for item, model in item_models(self.document):
            assert all(sent[item["name"], name] <= stock for name, stock in model.supply.items())
            assert all(received[item["name"], name] <= due for name, due in model.due.items())
            assert sum(received[item["name"], name] for name in model.due) == model.total

    def best(self):
        """The true front, for one counted item: every way to load it, and to share and order the trips."""
        ((item, model),) = item_models(self.document)
        found = []
        for loads in model.plans():
            for parts in itertools.product(*(self.shares(item, link, left) for link, left in loads)):
                duties, price = defaultdict(list), 0
                for row, number, trip, cost in itertools.chain(*parts):
                    duties[self.rows.index(row), number].append(trip)
                    price += cost
                rows = [self.rows[row] for row, _ in sorted(duties)]
                orders = (set(itertools.permutations(duties[key])) for key in sorted(duties))
                for order in itertools.product(*orders):
                    if order and (timed := self.timed(list(zip(rows, order, strict=True)))):
                        found.append((max(times[-1][1] for times in timed[0]), price + timed[1]))
        return non_dominated(found)

    def shares(self, item, link, left):
        """Every list of trips that carries so many units on a link. Each takes as many as it can."""
        if not left:
            return [[]]
        found, trip = [], (link["source"], link["destination"])
        for row in self.rows_on(link):
            units = max(n for n in range(1, left + 1) if self.fits(row, {item["name"]: n}))
            cost = row.price(trip, units * exact(item["weight"]))
            for number, rest in itertools.product(
                range(row.row["count"] or 3), self.shares(item, link, left - units)
            ):
                found.append([(row, number, trip, cost), *rest])
        return found
