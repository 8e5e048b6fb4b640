"""Fronts found without any of btptp's code, from a problem file's contents."""

import math
from collections import Counter
from fractions import Fraction
from functools import lru_cache

import networkx as nx
import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp


@lru_cache(maxsize=None, typed=True)
def exact(value):
    return Fraction(str(value))


class Model:
    """The rules of docs/method.md, restated in whole steps."""

    def __init__(self, document):
        amounts = [s["supply"] for s in document["sources"]] + [d["demand"] for d in document["destinations"]]
        amounts += [link["capacity"] for link in document["links"] if link.get("capacity") is not None]
        self.step = next(
            Fraction(1, 10**p) for p in range(10) if all((exact(a) * 10**p).denominator == 1 for a in amounts)
        )
        self.supply = {s["name"]: self.steps(s["supply"]) for s in document["sources"]}
        self.due = {d["name"]: self.steps(d["demand"]) for d in document["destinations"]}
        self.total = min(sum(self.supply.values()), sum(self.due.values()))
        self.both = document.get("require_both_phases", True)
        self.links = [link for link in document["links"] if not link.get("closed")]
        rule, need = document.get("shortage", "proportional"), dict(self.due)
        priority = {d["name"]: d.get("priority") or math.inf for d in document["destinations"]}
        if rule != "cheapest":
            self.ration(priority)
        if rule == "reachable" and not self.deliverable(self.due):
            self.hand_out(need, priority)

    def steps(self, amount):
        return int(exact(amount) / self.step)

    def limit(self, link):
        return self.total if link.get("capacity") is None else self.steps(link["capacity"])

    def ration(self, priority):
        left = self.total
        for tier in sorted(set(priority.values())):
            names = [name for name in self.due if priority[name] == tier]
            need = sum(self.due[name] for name in names)
            if need > left:
                ideal = {name: Fraction(self.due[name] * left, need) for name in names}
                self.due |= {name: math.floor(share) for name, share in ideal.items()}
                for _ in range(left - sum(self.due[name] for name in names)):
                    self.due[max(names, key=lambda name: ideal[name] - self.due[name])] += 1
            left -= min(need, left)

    def deliverable(self, amounts):
        graph = nx.DiGraph()
        graph.add_edges_from(("start", ("from", name), {"capacity": n}) for name, n in self.supply.items())
        graph.add_edges_from((("to", name), "end", {"capacity": n}) for name, n in amounts.items())
        for k, link in enumerate(self.links):
            nx.add_path(
                graph, [("from", link["source"]), k, ("to", link["destination"])], capacity=self.limit(link)
            )
        return nx.maximum_flow_value(graph, "start", "end") == sum(amounts.values())

    def hand_out(self, need, priority):
        """The rule `reachable`, one step at a time."""
        given = dict.fromkeys(need, 0)
        while True:
            short = [name for name in need if given[name] < need[name]]
            short.sort(key=lambda name: (priority[name], Fraction(given[name], need[name])))
            taker = next((name for name in short if self.deliverable(given | {name: given[name] + 1})), None)
            if taker is None:
                break
            given[taker] += 1
        self.due, self.total = given, sum(given.values())

    def plans(self, position=0, supply=None, due=None, left=None, loads=()):
        """Every plan, as (link, steps) pairs."""
        if left is None:
            yield from self.plans(0, self.supply, self.due, self.total)
        elif not left:
            yield loads
        elif position < len(self.links):
            link = self.links[position]
            source, to = link["source"], link["destination"]
            for steps in range(min(supply[source], due[to], self.limit(link)) + 1):
                rest = supply | {source: supply[source] - steps}, due | {to: due[to] - steps}, left - steps
                yield from self.plans(position + 1, *rest, (*loads, (link, steps)) if steps else loads)

    def pair(self, loads):
        """(S_T, C) of (link, steps) pairs, or None if they break the both-phases rule."""
        longest = {}
        for link, _ in loads:
            longest[link["phase"]] = max(longest.get(link["phase"], 0), exact(link["time"]))
        if self.both and len(longest) < 2:
            return None
        return sum(longest.values()), sum(exact(link["cost"]) * steps * self.step for link, steps in loads)

    def check(self, plan):
        """Re-adds a plan from its shipments."""
        links = {(link["source"], link["destination"], link["phase"]): link for link in self.links}
        loads = [(links.pop(load.link.key), self.steps(load.quantity)) for load in plan.loads()]
        sent, received = Counter(), Counter()
        for link, steps in loads:
            assert 0 < steps <= self.limit(link)
            sent[link["source"]] += steps
            received[link["destination"]] += steps
        assert sent <= Counter(self.supply)
        assert received <= Counter(self.due)
        assert sent.total() == self.total
        assert self.pair(loads) == (exact(plan.total_time), exact(plan.total_cost))


def non_dominated(pairs):
    front = []
    for time, cost in sorted(set(pairs) - {None}, key=lambda pair: pair[::-1]):
        if not front or time < front[-1][0]:
            front.append((time, cost))
    return [(float(time), float(cost)) for time, cost in front]


def by_enumeration(document):
    model = Model(document)
    return non_dominated(map(model.pair, model.plans()))


def item_models(document):
    """For each item of a format-2 problem with given links, the format-1 problem of moving it alone."""
    if not document.get("items"):
        return [({"name": "", "weight": 1}, Model(document))]

    def alone(name):
        sides = {"sources": "supply", "destinations": "demand"}
        return {side: [p | {key: p[key].get(name, 0)} for p in document[side]] for side, key in sides.items()}

    return [(item, Model(document | alone(item["name"]))) for item in document["items"]]


def by_joint_enumeration(document):
    """Every combination of the items' plans. A state is each phase's time (-1 if idle) and the cost."""
    states = {(-1, -1, 0)}
    for item, model in item_models(document):
        own = {
            (
                *(max((exact(k["time"]) for k, _ in loads if k["phase"] == p), default=-1) for p in (1, 2)),
                sum(exact(k["cost"]) * steps for k, steps in loads) * model.step * exact(item["weight"]),
            )
            for loads in model.plans()
        }
        states = {(max(a, c), max(b, d), x + y) for a, b, x in states for c, d, y in own}

    def total_time(first, second):
        first, start = max(first, 0), document.get("phase2_start")
        return first if second < 0 else max(first, (first if start is None else exact(start)) + second)

    ships = min if document["require_both_phases"] else max
    return non_dominated((total_time(a, b), cost) for a, b, cost in states if ships(a, b) >= 0)


def by_milp(document):
    """The epsilon-constraint method. Variables: each link's steps, whether it is used, then T1 and T2."""
    model = Model(document)
    links, count = model.links, len(model.links)
    if not count:
        return []

    def row(steps=0, used=0, times=0):
        return np.concatenate(
            [np.broadcast_to(steps, count), np.broadcast_to(used, count), np.broadcast_to(times, 2)]
        )

    def where(key, value):
        return [link[key] == value for link in links]

    rules = [(row(1), model.total, model.total)]
    rules += [(row(where("source", name)), 0, most) for name, most in model.supply.items()]
    rules += [(row(where("destination", name)), 0, most) for name, most in model.due.items()]
    rules += [(row(where("phase", phase)), int(model.both), np.inf) for phase in (1, 2)]
    for only, link in zip(np.eye(count), links, strict=True):
        rules.append((row(only, -model.limit(link) * only), -np.inf, 0))
        rules.append((row(0, round(10 * link["time"]) * only, -np.eye(2)[link["phase"] - 1]), -np.inf, 0))
    fixed = LinearConstraint(*map(np.array, zip(*rules, strict=True)))
    found, limit = [], np.inf
    while True:
        best = milp(
            row([round(10 * link["cost"]) for link in links]),
            constraints=[fixed, LinearConstraint(row(times=1), ub=limit)],
            integrality=row(1, 1),
            bounds=Bounds(0, row(np.inf, 1, np.inf)),
            options={"mip_rel_gap": 0},
        )
        if not best.success:
            return non_dominated(found)
        found.append(
            model.pair([(link, round(x)) for link, x in zip(links, best.x, strict=False) if round(x)])
        )
        limit = float(10 * found[-1][0]) - 0.5
