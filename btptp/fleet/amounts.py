"""Finds what some trips carry, in whole steps that meet every stock and need exactly."""

import numpy as np

from btptp.fleet.highs import Floats, Positions
from btptp.fleet.loading import FINENESSES, Size
from btptp.fleet.model import TOLERANCE, Context, TripModel
from btptp.fleet.timetable import TripCounts
from btptp.fleet.unit_flows import Carried, cheapest_flow
from btptp.model.exact import Integers
from btptp.solver.graph import Graph

_PRICE_STEPS = 10**6
"""Costs only guide the rounding, so they are scaled to at most this."""
_SQUEEZE_COST = 1e-3
"""Of using every margin, in typical trips: too little to matter beside any real saving."""


def whole_amounts(context: Context, counts: TripCounts, cost_unit: int) -> Carried | None:
    """Counted items first, the largest first. Goods measured by weight then fill the room that is left.

    Where whole steps cannot fit, some leg carries a little too much, and loading it takes another trip.
    """
    fleet, model = context.fleet, TripModel(context, np.array(sorted(counts)), cost_unit)
    if (steps := _with_margins(model, model.spread(counts))) is None:
        return None
    trips = np.maximum(model.spread(counts), model.trips_for(steps))
    carried: Carried = {}
    for graph in sorted(fleet.graphs, key=lambda g: (fleet.sizes[g.item].coarsest > 0, -g.weight)):
        own = np.flatnonzero(model.flows.item == graph.item)
        context.effort.count_arrays(250, 3000 * len(own))
        if (amounts := _rounded(model, graph, own, steps, trips)) is None:
            return None
        steps[own] = amounts.astype(float)
        for position in np.flatnonzero(amounts).tolist():
            leg = int(model.legs[model.flows.leg[own[position]]])
            carried.setdefault(leg, [0] * len(fleet.sizes))[graph.item] = int(amounts[position])
    return carried


def _with_margins(model: TripModel, trips: Floats) -> Floats | None:
    """The cheapest flows for these trips, with room where it can be had to round and pack counted items."""
    program, flows, each = model.program, model.flows, np.arange(len(model.legs))
    is_counted = np.array([size.coarsest == 0 for size in model.fleet.sizes])[flows.item] & ~flows.chunky
    program.limit(model.trips, trips, np.inf)
    program.price(model.trips, model.extra_trip_cost)
    for fill in model.fills:
        margin = np.bincount(flows.leg, fill * is_counted, len(each)) * (1 + (trips > 1))
        if margin.any():
            squeeze = program.variables(margin, _SQUEEZE_COST / np.maximum(margin, TOLERANCE) / len(each))
            carried = flows.leg, flows.variable, fill * flows.unit
            program.rows(-np.inf, -margin, carried, (each, model.trips, -1), (each, squeeze, -1))
    if flows.chunky.any():
        whole = np.append(model.trips, flows.variable[flows.chunky])
        solution = program.solve_mip(whole, model.params.mip_checks)
    else:
        solution = program.solve()
    return None if solution is None else model.steps(solution)


def _rounded(model: TripModel, graph: Graph, own: Positions, steps: Floats, trips: Floats) -> Integers | None:
    """One item's flows, at positions `own`, beside the others' as they stand."""
    flows, size = model.flows, model.fleet.sizes[graph.item]
    legs, others = flows.leg[own], np.where(flows.item == graph.item, 0, steps)
    room = np.minimum(trips[legs] * flows.per_trip[own], flows.most[own])
    for fill in model.fills:
        free = (trips - np.bincount(flows.leg, fill * others, len(trips)))[legs] + 1e-9
        takes_room = fill[own] > 0
        room[takes_room] = np.minimum(room[takes_room], free[takes_room] / fill[own][takes_room])
    costs = model.load_costs[own] / flows.per_trip[own]
    price = np.round(_PRICE_STEPS * costs / (costs.max(initial=0) or 1)).astype(np.int64)
    overload = 2 * flows.most[own], np.full(len(own), 10 * _PRICE_STEPS * len(graph.balance))

    best: tuple[int, Integers] | None = None
    for offers in _offers(size, np.floor(np.maximum(room, 0)), price, steps[own]):
        rooms, prices = map(np.concatenate, zip(*offers, overload, strict=True))
        links = np.tile(model.fleet.link[model.legs[legs]], len(offers) + 1)
        if (flow := cheapest_flow(graph, links, rooms, prices)) is not None:
            cost = int(flow.astype(object) @ prices)
            if best is None or cost < best[0]:
                best = cost, flow.reshape(len(offers) + 1, -1).sum(axis=0)
    return None if best is None else best[1]


def _offers(size: Size, room: Floats, price: Integers, steps: Floats) -> list[list[tuple[Floats, Integers]]]:
    """Ways to offer the room, each as amounts and their prices. Of equally cheap ways, the first wins."""
    if size.coarsest:  # in ever finer grains, so that loads are as round as they can be
        grains = dict.fromkeys(max(size.coarsest // fineness, 1) for fineness in FINENESSES)
        return [[(room // grain * grain, price)] for grain in grains]
    whole = np.minimum(np.floor(steps + TOLERANCE), room)
    one_more = np.minimum(room - whole, 1)
    tight = _PRICE_STEPS + price + (_PRICE_STEPS // (1 + room - whole)).astype(np.int64)
    return [[(whole, 0 * price), (one_more, tight), (room - whole - one_more, tight + 3 * _PRICE_STEPS)]]
