"""The both-phases rule: the cheapest way to put a step on a phase that the optimum leaves idle."""

from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from btptp.model.exact import Integers
from btptp.solver.engines import Engine
from btptp.solver.flow import Flow, ProvenFlow, cheapest_flow, flow_on, usable_guide
from btptp.solver.network import Arcs, Network

CYCLES_TRIED = 16


def idle_phase(network: Network, flow: Flow) -> int | None:
    if flow.time1 and flow.time2:
        return None
    phases = network.phase[flow.arcs]  # a used link may take no time
    return next((phase for phase in (1, 2) if not (phases == phase).any()), None)


class Repair:
    """Repairs one optimum, within its own rectangle or any smaller one that it still fits.

    A step on an idle arc costs at least that arc's reduced cost. If the arcs in use already join its two
    ends, it costs exactly that: the step goes round the cycle they form. Any other arc that could still
    be cheaper is settled by solving with a step forced onto it.
    """

    def __init__(
        self, network: Network, engine: Engine, optimum: ProvenFlow, idle: int, forced: tuple[int, ...] = ()
    ) -> None:
        self.network, self.engine, self.idle, self.forced = network, engine, idle, forced
        self.flow, self.potentials = optimum

    def cheapest(self, arcs: Arcs) -> Flow | None:
        network = self.network
        candidates = arcs[network.phase[arcs] == self.idle]
        bounds = network.reduced_costs(candidates, self.potentials) + self.flow.cost
        best: Flow | None = None
        while len(candidates):
            lowest = bounds.min()
            if best is not None and best.cost <= lowest:
                break
            tied = candidates[bounds == lowest]
            cycle = None if self.forced else self._quickest_cycle(tied)
            if cycle is not None and idle_phase(network, cycle) is None:
                return cycle
            arc = int(tied[0])
            forced = (*self.forced, arc)
            guide = usable_guide(network, self.potentials)
            found = cheapest_flow(network, self.engine, arcs, guide, forced)
            remaining = candidates != arc
            if found is not None:
                # Its potentials are feasible for every candidate's problem, so they bound them all.
                extra = np.maximum(network.reduced_costs(candidates, found.potentials), 0)
                bounds = np.maximum(bounds, extra - extra[~remaining] + found.flow.cost)
                flow = self._with_both_phases(found, arcs, forced)
                if flow is not None and (best is None or flow.cost < best.cost):
                    best = flow
            elif not self.forced:
                reached = self._reachable(int(network.head[arc]), arcs)
                remaining &= reached[network.tail[candidates]] | ~reached[network.head[candidates]]
            candidates, bounds = candidates[remaining], bounds[remaining]
        return best

    def _with_both_phases(self, found: ProvenFlow, arcs: Arcs, forced: tuple[int, ...]) -> Flow | None:
        idle = idle_phase(self.network, found.flow)
        if idle is None:
            return found.flow
        return Repair(self.network, self.engine, found, idle, forced).cheapest(arcs)

    def _quickest_cycle(self, tied: Arcs) -> Flow | None:
        """One step along an arc, and back from its head to its tail through the forest.

        Quick arcs are tried first, because their plans stay valid in the most rectangles.
        """
        network = self.network
        if len(tied) > 1:
            times = network.time1 if self.idle == 1 else network.time2
            tied = tied[times[tied].argsort(kind="stable")[:CYCLES_TRIED]]
        for arc in tied.tolist():
            amounts = np.concatenate([self.flow.amounts, [1]])
            if self._climb(network.head.item(arc), amounts) == self._climb(network.tail.item(arc), amounts):
                return flow_on(network, np.concatenate([self.flow.arcs, [arc]]), amounts)
        return None

    def _climb(self, node: int, amounts: Integers) -> int:
        """Takes a step off the arc above `node`, adds one to the next, and so on. Returns the root.

        Where the climbs from a head and from a tail meet, their changes cancel.
        """
        parents, change = self._forest, -1
        while node in parents:
            node, position = parents[node]
            amounts[position] += change
            change = -change
        return node

    @cached_property
    def _forest(self) -> dict[int, tuple[int, int]]:
        """Among arcs that can take a step either way: each node's parent, and their arc's place in the flow.

        Found by stripping leaves. Once a node has one arc left, the sum of its arcs' positions names it.
        """
        network, arcs = self.network, self.flow.arcs
        free = (self.flow.amounts < network.capacity[arcs]).nonzero()[0]
        tail, head, size = network.tail[arcs], network.head[arcs], len(network.balance)
        ends = np.concatenate([tail[free], head[free]])
        degree = np.bincount(ends, minlength=size).tolist()
        position_sum = np.bincount(ends, np.concatenate([free, free]), size).astype(np.intp).tolist()
        end_sum = (tail + head).tolist()
        parents = {}
        for node in range(size):
            while degree[node] == 1:
                position = position_sum[node]
                parent = end_sum[position] - node
                parents[node] = parent, position
                degree[node] = 0
                degree[parent] -= 1
                position_sum[parent] -= position
                node = parent
        return parents

    def _reachable(self, start: int, arcs: Arcs) -> NDArray[np.bool_]:
        """Where a step can go from `start`. No step can enter this set, since none could leave it."""
        network, flow = self.network, self.flow
        forward = np.setdiff1d(
            arcs, flow.arcs[flow.amounts == network.capacity[flow.arcs]], assume_unique=True
        )
        origin = np.concatenate([network.tail[forward], network.head[flow.arcs]])
        target = np.concatenate([network.head[forward], network.tail[flow.arcs]])
        reached = np.zeros(len(network.balance), dtype=bool)
        fresh = np.array([start])
        while len(fresh):
            reached[fresh] = True
            fresh = target[reached[origin] & ~reached[target]]
        return reached
