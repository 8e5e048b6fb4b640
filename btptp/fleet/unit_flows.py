"""Minimum-cost flows over legs, with no thought for whole trips: the first plan, and a bound."""

from typing import NamedTuple, TypeAlias

import numpy as np

from btptp.fleet.highs import Floats, Positions
from btptp.fleet.model import Context
from btptp.model.exact import INT64_SAFE, Integers
from btptp.solver import engines
from btptp.solver.graph import Graph

Carried: TypeAlias = dict[int, list[int]]
"""For each leg in use, the steps of each item."""

_PRICE_STEPS = 10**12


class UnitFlows(NamedTuple):
    carried: Carried
    least_cost: float
    """No flows on these legs cost less at these prices."""


def unit_flows(context: Context, legs: Positions, prices: Floats) -> UnitFlows | None:
    """The cheapest flows at a price for each leg's step of weight. None if the legs cannot serve everyone."""
    fleet, dearest = context.fleet, float(prices.max(initial=0)) or 1.0
    order = np.argsort(prices, kind="stable")
    carried: Carried = {}
    cost = 0.0
    for graph in fleet.graphs:
        context.effort.count_arrays(60, 300 * len(graph.link))
        own = order[fleet.takes[graph.item, legs[order]] & np.isin(fleet.link[legs[order]], graph.link)]
        links, firsts = np.unique(fleet.link[legs[own]], return_index=True)
        cheapest, steps = own[firsts], min(_PRICE_STEPS, graph.widest_potential // 2)
        price = np.floor(prices[cheapest] / dearest * steps).astype(np.int64)
        if (flows := cheapest_flow(graph, links, None, price)) is None:
            return None
        cost += int(flows.astype(object) @ price) * graph.weight / steps * dearest
        for position in np.flatnonzero(flows).tolist():
            cargo = carried.setdefault(int(legs[cheapest[position]]), [0] * len(fleet.sizes))
            cargo[graph.item] = int(flows[position])
    return UnitFlows(carried, cost)


def cheapest_flow(graph: Graph, links: Positions, room: Integers | None, price: Integers) -> Integers | None:
    """One item's flow on offers of room on links. A link's capacity goes to its offers in their order."""
    kind = np.int64 if abs(graph.balance).max() < INT64_SAFE // len(graph.balance) else object
    by_link = np.argsort(graph.link)
    real = by_link[np.searchsorted(graph.link[by_link], links)]
    spare = np.flatnonzero(graph.link < 0)
    capacity = graph.capacity[real].astype(kind)
    if room is not None:
        left = graph.capacity.tolist()
        for position, (arc, offered) in enumerate(zip(real.tolist(), room.tolist(), strict=True)):
            capacity[position] = min(int(offered), left[arc])
            left[arc] -= int(capacity[position])
    arcs = np.concatenate([real, spare])
    order = np.argsort(arcs, kind="stable")
    capacities = np.concatenate([capacity, graph.capacity[spare]]).astype(kind)[order]
    costs = np.concatenate([price, 0 * spare]).astype(kind)[order]
    engine = engines.lemon if kind is np.int64 else engines.reference
    ends = graph.tail[arcs[order]], graph.head[arcs[order]]
    optimum = engine(graph.balance.astype(kind), *ends, costs, capacities) if len(real) else None
    return None if optimum is None else optimum[0][np.argsort(order)][: len(real)]
