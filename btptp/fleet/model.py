"""The fixed-charge model that every step builds on: a flow of each item, and trips, on each of some legs."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from btptp import limits
from btptp.fleet.effort import Effort
from btptp.fleet.fleet import Fleet
from btptp.fleet.highs import Floats, Positions, Program, Solution
from btptp.fleet.params import SearchParams
from btptp.fleet.timetable import TripCounts
from btptp.solver.graph import Graph

TOLERANCE = 1e-6


class Context(NamedTuple):
    """What every step of one search is given."""

    fleet: Fleet
    params: SearchParams
    effort: Effort


class Flows(NamedTuple):
    """An entry for each item on each of the model's legs."""

    leg: Positions
    """Its position in the model."""
    item: Positions
    most: Floats
    """The most steps that its two ends and its link allow."""
    per_trip: Floats
    """The most steps that one trip takes."""
    chunky: NDArray[np.bool_]
    unit: Floats
    """The steps in 1 of its variable, which is a count if the item is chunky, and else a share of `most`."""
    variable: Positions


class TripModel:
    """The trips cost nothing, and take no time, until a caller says otherwise."""

    def __init__(self, context: Context, legs: Positions, cost_unit: int) -> None:
        """Costs in the model are multiples of `cost_unit`."""
        self.fleet, self.params, self.legs, self.cost_unit = context.fleet, context.params, legs, cost_unit
        self.program = Program(context.effort)
        fleet, rows = self.fleet, self.fleet.row[legs]
        context.effort.count_arrays(150 + 40 * len(fleet.graphs), 600 * int(fleet.item_counts[legs].sum()))

        parts = zip(*map(self._add_flows, fleet.graphs), strict=True)
        self.flows = flows = Flows(*map(np.concatenate, parts))
        self.trips = self.program.variables(np.full(len(legs), np.inf))
        self.fills: list[Floats] = []
        """The share of a trip's payload, and of its volume, that one step of each flow takes."""
        for measure in ("payload", "volume"):
            room = np.array([getattr(vehicle.hold, measure) or np.inf for vehicle in fleet.types], float)[
                rows
            ]
            sizes = np.array([s.weight if measure == "payload" else s.volume for s in fleet.sizes], float)
            self.fills.append(sizes[flows.item] / room[flows.leg])
            self._add_covers(sizes, room)
        self._add_holds()
        self._add_capacities()
        self.program.rows(-np.inf, [limits.TRIPS], (0, self.trips, 1))

        weights = [fleet.sizes[item].weight for item in flows.item.tolist()]
        prices = (fleet.figures[leg].weight_cost for leg in legs[flows.leg].tolist())
        per_step = np.array(
            [price * weight / cost_unit for price, weight in zip(prices, weights, strict=True)]
        )
        self.load_costs = np.minimum(per_step * flows.per_trip, self.params.dearest_cost)
        """What is paid by weight for as much of each flow as one trip takes."""
        self.program.price(flows.variable, self.load_costs / flows.per_trip * flows.unit)
        self.extra_trip_cost = 100 * (1 + float(self.load_costs.max(initial=0)))
        """More than another trip could save in what is paid by weight."""

    def in_units(self, costs: Iterable[int]) -> Floats:
        """Dividing whole numbers gives the same floats, whatever the scale of the problem's costs."""
        capped: Floats = np.minimum([cost / self.cost_unit for cost in costs], self.params.dearest_cost)
        return capped

    def steps(self, solution: Solution) -> Floats:
        steps: Floats = np.maximum(solution.values[self.flows.variable], 0) * self.flows.unit
        return steps

    def trips_for(self, steps: Floats) -> Floats:
        """The fewest trips that the model allows for these flows."""
        leg = self.flows.leg
        needed = np.maximum(*(np.bincount(leg, fill * steps, len(self.legs)) for fill in self.fills))
        np.maximum.at(needed, leg, steps / self.flows.per_trip)
        trips: Floats = np.ceil(needed - TOLERANCE)
        return trips

    def counts(self, solution: Solution) -> TripCounts:
        """A solution's trips, rounded up, without those that carry nothing."""
        chosen = np.ceil(solution.values[self.trips] - 10 * TOLERANCE)
        trips = np.minimum(chosen, self.trips_for(self.steps(solution))).astype(int)
        return dict(zip(self.legs[trips > 0].tolist(), trips[trips > 0].tolist(), strict=True))

    def spread(self, counts: TripCounts) -> Floats:
        return np.array([counts.get(leg, 0) for leg in self.legs.tolist()], dtype=float)

    def _add_flows(self, graph: Graph) -> Flows:
        """One item's variables, and the rows that hold them to its stocks and needs."""
        fleet, size = self.fleet, self.fleet.sizes[graph.item]
        arc_of = np.full(len(fleet.problem.links) + 1, -1)
        arc_of[graph.link] = np.arange(len(graph.link))
        arcs = arc_of[fleet.link[self.legs]]
        own = np.flatnonzero((arcs >= 0) & fleet.takes[graph.item, self.legs])
        arcs, amounts = arcs[own], abs(graph.balance).astype(float)
        tail, head = graph.tail[arcs], graph.head[arcs]
        most = np.minimum.reduce([amounts[tail], amounts[head], graph.capacity[arcs].astype(float)])
        room = np.array([vehicle.hold.room_for(size) for vehicle in fleet.types], dtype=float)
        fit = room[fleet.row[self.legs[own]]]
        chunky = (fit < self.params.chunky_below) & (size.coarsest == 0)
        unit = np.where(chunky, 1, most)
        variable = self.program.variables(most / unit)
        ends = ((end, variable, unit / amounts[end]) for end in (tail, head))
        self.program.rows(_must_move(graph)[:-1], 1, *ends)
        return Flows(own, np.full(len(own), graph.item), most, np.minimum(most, fit), chunky, unit, variable)

    def _add_holds(self) -> None:
        flows, each = self.flows, np.arange(len(self.legs))
        for fill in self.fills:
            if fill.any():
                carried = flows.leg, flows.variable, fill * flows.unit
                self.program.rows(-np.inf, 0 * each, carried, (each, self.trips, -1))
        # Even a small consignment takes a whole trip. The rows above would let it pay for a part of one.
        small = np.flatnonzero(flows.per_trip * np.maximum(*self.fills) < 1 - TOLERANCE)
        rows = np.arange(len(small))
        carried = rows, flows.variable[small], (flows.unit / flows.per_trip)[small]
        self.program.rows(-np.inf, 0 * rows, carried, (rows, self.trips[flows.leg[small]], -1))

    def _add_capacities(self) -> None:
        """A link's capacity is shared by its legs. Only a problem with one item has any."""
        columns, flows = self.fleet.columns, self.flows
        links = self.fleet.link[self.legs[flows.leg]]
        limited = np.flatnonzero(np.isin(links, columns.limited))
        if len(limited):
            positions, rows = np.unique(np.searchsorted(columns.limited, links[limited]), return_inverse=True)
            capacity = columns.goods[0].capacities[positions].astype(float)
            carried = rows, flows.variable[limited], flows.unit[limited] / capacity[rows]
            self.program.rows(-np.inf, np.ones(len(positions)), carried)

    def _add_covers(self, sizes: Floats, room: Floats) -> None:
        """What must leave or reach a place takes whole trips. These rows round that up."""
        fleet, sources = self.fleet, len(self.fleet.problem.sources)
        needs = np.zeros(sources + len(fleet.problem.destinations) + 1)
        for graph in fleet.graphs:
            needs += abs(graph.balance).astype(float) * _must_move(graph) * sizes[graph.item]
        most = np.bincount(self.flows.leg, self.flows.most * sizes[self.flows.item], len(self.legs))
        for nodes in (fleet.source[self.legs], sources + fleet.destination[self.legs]):
            for hold in np.unique(room[room < np.inf]):
                need = needs[nodes] / hold
                is_useful = (room == hold) & (need % 1 > 0.01) & (need % 1 < 1 - TOLERANCE)
                places = np.unique(nodes[is_useful])
                own = np.flatnonzero(np.isin(nodes, places))
                weights = rounded_cover(np.minimum(room, most)[own] / hold, need[own])
                covered = np.searchsorted(places, nodes[own]), self.trips[own], weights
                self.program.rows(np.ceil(needs[places] / hold), np.inf, covered)


def rounded_cover(capacity: Floats, need: Floats) -> Floats:
    """Mixed-integer rounding: whole trips that carry `need` reach its ceiling at these weights."""
    weights: Floats = np.floor(capacity) + np.minimum(capacity % 1 / (need % 1), 1)
    return np.minimum(weights, np.ceil(need))


def _must_move(graph: Graph) -> NDArray[np.bool_]:
    """Whether each node's whole amount moves: a need unless stock is short, a stock unless some is spare."""
    shortage = graph.balance[-1]
    must: NDArray[np.bool_] = np.where(graph.is_head, shortage <= 0, shortage >= 0) & (graph.balance != 0)
    return must
