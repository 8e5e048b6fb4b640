"""A problem's numbers as integer arrays, with places as indices: what solvers and tables compute on."""

from dataclasses import dataclass
from itertools import groupby

import numpy as np
from numpy.typing import NDArray

from btptp.model.draft import Tables
from btptp.model.exact import Integers, Number, Scale, integers, scaled


@dataclass(frozen=True, eq=False)
class Columns:
    supply: Integers
    demand: Integers
    due: Integers
    """What each destination may receive: its demand, or its share under a proportional shortage."""
    source: NDArray[np.intp]
    destination: NDArray[np.intp]
    phase: NDArray[np.int8]
    cost: Integers
    time: Integers
    capacity: Integers
    """The most that each link can carry, given its two ends. Zero if it is closed."""
    closed: NDArray[np.bool_]
    quantity_scale: Scale
    time_scale: Scale
    cost_scale: Scale
    """The scale of a cost times a quantity."""

    @property
    def surplus(self) -> int:
        """Stock less need, in steps. Negative in a shortage."""
        return int(sum(self.supply.tolist()) - sum(self.demand.tolist()))


def columns_of(tables: Tables[Number]) -> Columns:
    links, m, n = tables.links, len(tables.sources), len(tables.destinations)
    limits = {index: link.capacity for index, link in enumerate(links) if link.capacity is not None}
    places = [place.amount for place in (*tables.sources, *tables.destinations)]
    quantities, quantity_scale = scaled([*places, *limits.values()])
    supply, demand = quantities[:m], quantities[m : m + n]
    due = demand
    if tables.shortage == "proportional":
        priorities = [place.priority for place in tables.destinations]
        due = integers(_shares(sum(supply.tolist()), demand.tolist(), priorities)).astype(demand.dtype)

    row = {name: index for index, name in enumerate(tables.names("sources"))}
    column = {name: index for index, name in enumerate(tables.names("destinations"))}
    source = np.array([row[link.source] for link in links], dtype=np.intp)
    destination = np.array([column[link.destination] for link in links], dtype=np.intp)
    closed = np.array([link.closed for link in links], dtype=bool)
    capacity = np.minimum(supply[source], due[destination])
    capacity[list(limits)] = np.minimum(capacity[list(limits)], quantities[m + n :])
    capacity[closed] = 0

    cost, unit_cost_scale = scaled([link.cost for link in links])
    time, time_scale = scaled([link.time for link in links])
    return Columns(
        supply=supply,
        demand=demand,
        due=due,
        source=source,
        destination=destination,
        phase=np.array([link.phase for link in links], dtype=np.int8),
        cost=cost,
        time=time,
        capacity=capacity,
        closed=closed,
        quantity_scale=quantity_scale,
        time_scale=time_scale,
        cost_scale=Scale(unit_cost_scale.per_unit * quantity_scale.per_unit),
    )


def _shares(stock: int, demand: list[int], priorities: list[Number | None]) -> list[int]:
    """Serve tiers in order of priority; share the last one by largest remainder, earlier places first."""

    def rank(j: int) -> float:
        return priorities[j] or float("inf")

    shares = [0] * len(demand)
    for _, members in groupby(sorted(range(len(demand)), key=rank), key=rank):
        tier = [j for j in members if demand[j]]
        need = sum(demand[j] for j in tier)
        given = min(stock, need)
        remainders = {}
        for j in tier:
            shares[j], remainders[j] = divmod(demand[j] * given, need)
        spare = given - sum(shares[j] for j in tier)
        for j in sorted(tier, key=remainders.__getitem__, reverse=True)[:spare]:
            shares[j] += 1
        stock -= given
    return shares
