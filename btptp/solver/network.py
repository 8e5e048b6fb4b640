"""A problem as a balanced, bipartite flow network in whole numbers."""

from bisect import bisect_left
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from btptp.model.exact import INT64_SAFE, Integers
from btptp.model.problem import Problem

Arcs = NDArray[np.intp]


class Network:
    """Nodes are the sources, then the destinations, then one that takes up any imbalance.

    Arcs are the links that can carry something, and that last node's: free, instant and in no phase.
    They are sorted by (tail, head), as LEMON needs.
    """

    def __init__(self, problem: Problem, without: int | None = None) -> None:
        """`without` is the position of one more link to treat as closed."""
        columns = problem.columns
        self.problem = problem
        self.both_phases = problem.require_both_phases
        m, n = len(columns.supply), len(columns.due)
        stock, due = sum(columns.supply.tolist()), sum(columns.due.tolist())

        is_open = ~columns.closed
        if without is not None:
            is_open[without] = False
        links = np.flatnonzero(is_open & (columns.capacity > 0))
        tail, head = columns.source[links], columns.destination[links] + m
        if stock > due:
            tail, head = np.append(tail, np.arange(m)), np.append(head, np.full(m, m + n))
        elif stock < due:
            tail, head = np.append(tail, np.full(n, m + n)), np.append(head, np.arange(m, m + n))
        order = np.argsort(tail * (m + n + 1) + head, kind="stable")

        def per_arc(per_link: Integers, for_spare_arcs: int = 0) -> Integers:
            spare = np.full(len(order) - len(links), for_spare_arcs, dtype=per_link.dtype)
            return np.concatenate([per_link, spare])[order]

        # Potentials are sums of costs along paths, and a total is a sum of costs times quantities.
        # Both must stay well inside 64 bits; otherwise every array holds Python integers.
        most = max(stock, due)
        dearest = int(columns.cost[links].max(initial=1))
        self.widest_potential = INT64_SAFE // (8 * (m + n + 1))
        self.fits_int64 = dearest < self.widest_potential and most * max(dearest, 4) < INT64_SAFE
        kind = np.int64 if self.fits_int64 else object

        self.tail, self.head, self.link = tail[order], head[order], per_arc(links, -1)
        self.balance = np.array([*columns.supply.tolist(), *(-columns.due).tolist(), due - stock], dtype=kind)
        self.is_head = np.arange(m + n + 1) >= m
        self.is_head[-1] = stock > due
        self.cost = per_arc(columns.cost[links].astype(kind))
        self.phase = per_arc(columns.phase[links])

        # A limit that the link's own ends already impose is lifted, which saves the simplex pivots.
        limit = columns.capacity[links].astype(kind)
        ends = np.minimum(columns.supply[columns.source[links]], columns.due[columns.destination[links]])
        limit[limit >= ends] = most + 1
        self.capacity = per_arc(limit, most + 1)

        time = per_arc(columns.time[links])
        time = time.astype(np.min_scalar_type(int(time.max(initial=0))))
        self.time1, self.time2 = time * (self.phase == 1), time * (self.phase == 2)
        idle = set() if self.both_phases else {0}
        self.levels1: list[int] = sorted({*columns.time[is_open & (columns.phase == 1)].tolist(), *idle})
        self.levels2: list[int] = sorted({*columns.time[is_open & (columns.phase == 2)].tolist(), *idle})

    def arcs_within(self, a: int, b: int) -> Arcs:
        """The arcs of the rectangle [a, b]."""
        arcs: Arcs = ((self.time1 <= a) & (self.time2 <= b)).nonzero()[0]
        return arcs

    def reduced_costs(self, arcs: Arcs, potentials: Integers) -> Integers:
        reduced: Integers = self.cost[arcs] + potentials[self.tail[arcs]] - potentials[self.head[arcs]]
        return reduced

    @cached_property
    def least_level1(self) -> list[int]:
        """For each Phase-II level, the first Phase-I level at which every place has some arc.

        Both are positions; one past the end means that no level does.
        """
        never = len(self.levels1), len(self.levels2)
        first = [np.full(len(self.balance), position) for position in never]
        for phase, times, levels in ((1, self.time1, self.levels1), (2, self.time2, self.levels2)):
            arcs = np.flatnonzero((self.phase == phase) | (self.phase == 0))
            positions = np.searchsorted(np.array(levels, dtype=self.problem.columns.time.dtype), times[arcs])
            np.minimum.at(first[phase - 1], self.tail[arcs], positions)
            np.minimum.at(first[phase - 1], self.head[arcs], positions)
        active = self.balance != 0
        needed = np.zeros(never[1] + 1, dtype=np.intp)
        np.maximum.at(needed, first[1][active], first[0][active])
        least: list[int] = np.maximum.accumulate(needed[::-1])[::-1][1:].tolist()
        return least

    @cached_property
    def least_total_time(self) -> int:
        """No plan is faster than this."""
        corners = zip(self.least_level1, self.levels2, strict=True)
        return min((self.levels1[a] + b for a, b in corners if a < len(self.levels1)), default=0)


def level_below(levels: list[int], limit: int) -> int | None:
    """The largest level strictly under `limit`."""
    position = bisect_left(levels, limit)
    return levels[position - 1] if position else None
