"""The peer for whole trips: one integer program on all links for each deadline, with HiGHS's own settings.

Its flows are loaded and timetabled by btptp's code, so the two differ only in how they choose them.
"""

import math

import highspy
import numpy as np
from btptp.fleet.flows import Choice

from btptp.fleet.effort import Effort
from btptp.fleet.fleet import Fleet
from btptp.fleet.planner import Planner


def plain_milp(problem, deadlines, seconds):
    """The (time, cost) of each timetable, with the seconds shared evenly among the deadlines."""
    fleet = Fleet(problem)
    planner = Planner(fleet, Effort(lambda: False))
    chooser, found = planner.chooser, []
    for deadline in deadlines:
        choice = cheapest(fleet, deadline, seconds / len(deadlines))
        if loads := choice and (carried := chooser.carried(choice)) and planner.dispatcher.loaded(carried):
            plan = planner.dispatcher.plan(loads)
            found.append((plan.total_time, plan.total_cost))
    return found


def cheapest(fleet, deadline, seconds):
    problem, columns, highs = fleet.problem, fleet.columns, highspy.Highs()
    highs.silent()
    highs.setOptionValue("time_limit", float(seconds))
    highs.setOptionValue("threads", 1)
    start, lengths = problem.phase2_start, {phase: highs.addVariable() for phase in (1, 2)}
    if deadline < math.inf and start is None:
        highs.addConstr(lengths[1] + lengths[2] <= deadline)
    elif deadline < math.inf:
        highs.addConstrs([lengths[1] <= deadline, lengths[2] <= max(deadline - start, 0)])
    trips, used, last, aboard, cost = {}, {}, {}, {}, []
    for row, link in enumerate(problem.links):
        if not link.closed and link.time + (link.phase == 2) * (start or 0) <= deadline:
            trips[row], used[row], last[row] = highs.addIntegral(), highs.addBinary(), highs.addVariable()
            aboard[row] = []
            highs.addConstrs(
                [
                    used[row] <= trips[row],
                    last[row] <= trips[row],
                    link.time * used[row] <= lengths[link.phase],
                ]
            )
    for graph in fleet.graphs:
        item, amounts = (
            problem.goods[graph.item],
            abs(graph.balance) / columns.goods[graph.item].scale.per_unit,
        )
        through = {node: [] for node in np.flatnonzero(amounts[:-1]).tolist()}
        for row, tail, head in zip(
            graph.link.tolist(), graph.tail.tolist(), graph.head.tolist(), strict=True
        ):
            if row in trips:
                flow = highs.addVariable()
                highs.addConstr(flow <= float(min(amounts[tail], amounts[head])) * used[row])
                aboard[row].append((flow, item))
                through[tail].append(flow)
                through[head].append(flow)
        for node, flows in through.items():
            whole = graph.balance[-1] <= 0 if graph.is_head[node] else graph.balance[-1] >= 0
            if flows:
                highs.addConstr(float(amounts[node] * whole) <= highs.qsum(flows) <= float(amounts[node]))
            elif whole:
                return None
    for row, flows in aboard.items():
        link = problem.links[row]
        (vehicle,) = problem.vehicles_in(link.phase)
        weight = highs.qsum(flow * item.weight for flow, item in flows)
        highs.addConstr(weight <= vehicle.payload * trips[row])
        if vehicle.volume:
            highs.addConstr(
                highs.qsum(flow * (item.volume or 0) for flow, item in flows) <= vehicle.volume * trips[row]
            )
        cost.append(link.cost * (vehicle.payload * trips[row] if "cost" in link.estimated else weight))
    for vehicle in problem.vehicles:
        if own := [row for row in trips if problem.links[row].phase == vehicle.phase]:
            hours = highs.qsum(problem.links[row].time * (2 * trips[row] - last[row]) for row in own)
            highs.addConstr(hours <= vehicle.count * lengths[vehicle.phase])
            highs.addConstr(highs.qsum(last[row] for row in own) <= vehicle.count)
    highs.minimize(highs.qsum(cost))
    if highs.getInfo().primal_solution_status != highspy.kSolutionStatusFeasible:
        return None
    counts = {row: count for row, variable in trips.items() if (count := round(highs.val(variable)))}
    return Choice(np.array(list(counts)), np.array(list(counts.values()), dtype=float))
