"""A problem's numbers as integer arrays, with places as indices: what solvers and tables compute on."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from btptp.model.exact import Integers, Number, Scale, fraction, integers, scaled
from btptp.model.records import SIDES, each, rows_with
from btptp.model.tables import Tables


class Goods(NamedTuple):
    """One item's amounts, in whole steps."""

    supply: Integers
    demand: Integers
    shares: Integers
    """What each destination may receive: its demand, unless a shortage is shared out."""
    capacities: Integers
    """Those of `Columns.limited`."""
    scale: Scale
    weight: int
    """What a step weighs, on `Columns.weight_scale`."""

    @property
    def surplus(self) -> int:
        """Stock less need. Negative in a shortage."""
        return int(sum(self.supply.tolist()) - sum(self.demand.tolist()))


@dataclass(frozen=True, eq=False)
class Columns:
    goods: tuple[Goods, ...]
    source: NDArray[np.intp]
    destination: NDArray[np.intp]
    phase: NDArray[np.int8]
    cost: Integers
    time: Integers
    closed: NDArray[np.bool_]
    limited: NDArray[np.intp]
    """The links that have a capacity."""
    phase2_start: int | None
    weight_scale: Scale
    time_scale: Scale
    cost_scale: Scale
    """The scale of a cost times a weight."""

    def total_time(self, time1: int, time2: int | None) -> int:
        """When a plan with these phase times ends. `time2` is None if Phase II is idle."""
        start = time1 if self.phase2_start is None else self.phase2_start
        return time1 if time2 is None else max(time1, start + time2)


def columns_of(tables: Tables[Number]) -> Columns:
    links, m, n = tables.links, len(tables.sources), len(tables.destinations)
    limited = sorted(rows_with("capacity", set(each("capacity", links)) - {None}, links))
    capacities = [links[row].capacity or 0 for row in limited]
    amounts = [
        scaled([*(place.amounts[k] for place in (*tables.sources, *tables.destinations)), *capacities])
        for k in range(len(tables.goods))
    ]
    weights = [
        fraction(item.weight) / scale.per_unit for item, (_, scale) in zip(tables.goods, amounts, strict=True)
    ]
    weight_scale = Scale(math.lcm(*(weight.denominator for weight in weights)))
    goods = []
    for (steps, scale), weight in zip(amounts, weights, strict=True):
        supply, demand = steps[:m], steps[m : m + n]
        shares = demand
        if tables.shortage != "cheapest":
            shares = integers(_shares(sum(supply.tolist()), demand.tolist(), ranks(tables))).astype(
                demand.dtype
            )
        goods.append(
            Goods(supply, demand, shares, steps[m + n :], scale, int(weight * weight_scale.per_unit))
        )

    row, column = (tables.rows[side] for side in SIDES)
    cost, unit_cost_scale = scaled([*each("cost", links)])
    time, time_scale = scaled([*each("time", links), tables.phase2_start or 0])
    return Columns(
        goods=tuple(goods),
        source=np.fromiter(map(row.__getitem__, each("source", links)), np.intp, len(links)),
        destination=np.fromiter(map(column.__getitem__, each("destination", links)), np.intp, len(links)),
        phase=np.fromiter(each("phase", links), np.int8, len(links)),
        cost=cost,
        time=time[:-1],
        closed=np.fromiter(each("closed", links), bool, len(links)),
        limited=np.array(limited, dtype=np.intp),
        phase2_start=None if tables.phase2_start is None else int(time[-1]),
        weight_scale=weight_scale,
        time_scale=time_scale,
        cost_scale=Scale(unit_cost_scale.per_unit * weight_scale.per_unit),
    )


def ranks(tables: Tables[Number]) -> list[float]:
    """Each destination's priority. One that has none comes last."""
    return [place.priority or math.inf for place in tables.destinations]


def tiers(demand: Sequence[int], rank: Sequence[float]) -> list[list[int]]:
    """The destinations that need something, grouped in order of priority."""
    order = sorted((j for j, need in enumerate(demand) if need), key=rank.__getitem__)
    return [list(tier) for _, tier in groupby(order, key=rank.__getitem__)]


def _shares(stock: int, demand: list[int], rank: list[float]) -> list[int]:
    """Serve tiers in order of priority; share the last one by largest remainder, earlier places first."""
    shares = [0] * len(demand)
    for tier in tiers(demand, rank):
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
