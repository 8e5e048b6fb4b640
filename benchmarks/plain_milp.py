"""The peer for whole trips: one integer program on all legs for each deadline, with HiGHS's own settings.

Its trips are loaded and timetabled by btptp's code, so the two differ only in how they choose them.
"""

import math

import highspy
import numpy as np

from btptp.fleet.dispatcher import Dispatcher
from btptp.fleet.effort import Effort
from btptp.fleet.fleet import Fleet
from btptp.fleet.model import Context
from btptp.fleet.params import SearchParams
from btptp.fleet.timetable import first_timetable


def plain_milp(problem, deadlines, seconds):
    """The (time, cost) of each timetable, with the seconds shared evenly among the deadlines."""
    fleet = Fleet(problem)
    dispatcher = Dispatcher(Context(fleet, SearchParams(), Effort(lambda: False)))
    typical_cost = max(sum(leg.trip_cost for leg in fleet.figures) // len(fleet.figures), 1)
    found = []
    for deadline in deadlines:
        counts = cheapest_trips(fleet, deadline, seconds / len(deadlines))
        if counts and (plan := dispatcher.plan(first_timetable(fleet, counts), typical_cost)):
            found.append((plan.total_time, plan.total_cost))
    return found


def cheapest_trips(fleet, deadline, seconds):
    """How many trips each leg in use gets. None if HiGHS finds no solution in time."""
    highs = highspy.Highs()
    highs.silent()
    highs.setOptionValue("time_limit", float(seconds))
    highs.setOptionValue("threads", 1)
    legs = fleet.problem.legs
    trips = [highs.addIntegral(obj=leg.trip_cost) for leg in legs]
    add_goods(highs, fleet, trips)
    if deadline < math.inf:
        add_hours(highs, fleet.problem, trips, deadline)
    highs.run()
    if highs.getInfo().primal_solution_status != highspy.kSolutionStatusFeasible:
        return None
    return {leg: count for leg, value in enumerate(highs.vals(trips)) if (count := round(value))}


def add_goods(highs, fleet, trips):
    """Every amount due moves, and what goes on a leg fits its trips."""
    problem, aboard = fleet.problem, [[] for _ in trips]
    for graph in fleet.graphs:
        item = problem.goods[graph.item]
        amounts = (abs(graph.balance) / fleet.columns.goods[graph.item].scale.per_unit).tolist()
        through = {node: [] for node in np.flatnonzero(amounts[:-1]).tolist()}
        for leg in np.flatnonzero(fleet.takes[graph.item] & np.isin(fleet.link, graph.link)).tolist():
            ends = fleet.source.item(leg), len(problem.sources) + fleet.destination.item(leg)
            flow = highs.addVariable(obj=problem.legs[leg].unit_cost * item.weight)
            highs.addConstr(flow <= min(amounts[node] for node in ends) * trips[leg])
            aboard[leg].append((flow, item))
            for node in ends:
                through[node].append(flow)
        for node, flows in through.items():
            must_move = graph.balance[-1] <= 0 if graph.is_head[node] else graph.balance[-1] >= 0
            highs.addConstr(amounts[node] * bool(must_move) <= highs.qsum(flows) <= amounts[node])
    for leg, count, flows in zip(problem.legs, trips, aboard, strict=True):
        vehicle = problem.fleet[leg.row]
        if flows and vehicle.payload:
            highs.addConstr(highs.qsum(flow * item.weight for flow, item in flows) <= vehicle.payload * count)
        if flows and vehicle.volume:
            volume = highs.qsum(flow * (item.volume or 0) for flow, item in flows)
            highs.addConstr(volume <= vehicle.volume * count)


def add_hours(highs, problem, trips, deadline):
    """A row's vehicles pool their time, with no way back from a last trip. Bases and nights are left out."""
    lengths = {phase: highs.addVariable(ub=deadline) for phase in (1, 2)}
    if problem.phase2_start is None:
        highs.addConstr(lengths[1] + lengths[2] <= deadline)
    else:
        highs.addConstr(lengths[2] <= max(deadline - problem.phase2_start, 0))
    for row, vehicle in enumerate(problem.fleet):
        hours, last_trips = [], []
        for leg, count in zip(problem.legs, trips, strict=True):
            if leg.row == row:
                used, last = highs.addBinary(), highs.addVariable()
                highs.addConstr(count <= deadline / leg.time * (vehicle.count or 1000) * used)
                highs.addConstrs([last <= count, leg.time * used <= lengths[vehicle.phase]])
                hours.append(leg.time * (2 * count - last))
                last_trips.append(last)
        if hours and vehicle.count:
            highs.addConstr(highs.qsum(hours) <= vehicle.count * lengths[vehicle.phase])
            highs.addConstr(highs.qsum(last_trips) <= vehicle.count)
