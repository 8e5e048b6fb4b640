"""Chooses the legs that the models get, since all of them may be too many."""

import math
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from btptp.fleet.highs import Floats, Positions
from btptp.fleet.model import Context
from btptp.fleet.unit_flows import UnitFlows, unit_flows
from btptp.fleet.window import Window

_DISFAVOURED = 1000
"""The factor on a price that keeps goods off a leg wherever another will do."""


class Candidates(NamedTuple):
    """The legs for one deadline."""

    legs: Positions
    cost_unit: int
    """A typical trip by the dearest type of vehicle. The models count in it, so no scale of costs matters."""
    by_unit: UnitFlows | None
    """The cheapest flows by the unit. None if the legs cannot serve everyone."""
    is_complete: bool
    """No leg that a better plan could use is left out, so the models' bounds are true."""
    has_every_leg: bool
    """Nor is any left out for its cost, so that what is proven also holds for earlier deadlines."""


class LegChooser:
    def __init__(self, context: Context, random: np.random.Generator) -> None:
        self.context, self.fleet, self.random = context, context.fleet, random
        self.useful = np.flatnonzero(self.fleet.item_counts)
        self.losses = np.zeros(len(self.fleet.link))
        """For each leg, what the latest relaxation would lose by a trip on it."""
        goods = sum(graph.weight * int(abs(graph.balance).max()) for graph in self.fleet.graphs)
        self._full_load = [min(vehicle.hold.payload or goods, goods) for vehicle in self.fleet.types]

    def flows(self, legs: Positions) -> int:
        return int(self.fleet.item_counts[legs].sum())

    def candidates(self, window: Window, dearest: float = math.inf, thin: bool = True) -> Candidates:
        """The legs that fit the window, and on which a trip costs no more than `dearest`.

        If they are too many, and are to be made `thin`, only the likeliest are kept.
        """
        fleet, most = self.fleet, self.context.params.most_flows
        in_time = [leg for leg in self.useful.tolist() if window.admits(fleet, leg)]
        legs = np.array([leg for leg in in_time if fleet.figures[leg].trip_cost <= dearest], dtype=np.intp)
        self.context.effort.count_trips(0, 4 * len(self.useful))
        prices, unit = self._prices(legs)
        by_unit = unit_flows(self.context, legs, prices) if len(legs) else None
        if by_unit is None or not thin or self.flows(legs) <= most:
            return Candidates(legs, unit, by_unit, is_complete=True, has_every_leg=len(legs) == len(in_time))
        kept = np.array(sorted(by_unit.carried), dtype=np.intp)
        for more in self._likely(legs, prices):
            if self.flows(np.union1d(kept, more)) > most:
                break
            kept = np.union1d(kept, more)
        return Candidates(kept, unit, by_unit, is_complete=False, has_every_leg=False)

    def sample(self, legs: Positions, kernel: Iterable[int], flows: int) -> Positions:
        """The kernel, and other legs up to so many flows: by chance, but mostly those that lose least."""
        kept = np.array(sorted(set(kernel)), dtype=np.intp)
        others = np.setdiff1d(legs, kept)
        rank = np.argsort(np.argsort(self.losses[others], kind="stable")) + 1
        others = others[np.argsort(rank * self.random.random(len(others)), kind="stable")]
        room = max(flows - self.flows(kept), flows * self.context.params.least_new_share)
        return np.union1d(kept, others[np.cumsum(self.fleet.item_counts[others]) <= room])

    def _prices(self, legs: Positions) -> tuple[Floats, int]:
        """What a step of weight costs on each leg in full loads, and the unit of cost that this is in."""
        fleet, rows, full_costs = self.fleet, self.fleet.row[legs].tolist(), []
        typical: dict[int, list[int]] = {}
        for leg, row in zip(legs.tolist(), rows, strict=True):
            figures, vehicle = fleet.figures[leg], fleet.types[row]
            full_costs.append(figures.trip_cost + figures.weight_cost * self._full_load[row])
            if cost := full_costs[-1] or vehicle.day_cost or vehicle.empty_cost * figures.time:
                typical.setdefault(row, []).append(cost)
        unit = max((sorted(costs)[(len(costs) - 1) // 2] for costs in typical.values()), default=1)
        capped = np.minimum([cost / unit for cost in full_costs], self.context.params.dearest_cost)
        return capped / np.array(self._full_load, dtype=float)[rows], unit

    def _likely(self, legs: Positions, prices: Floats) -> Iterator[list[int]]:
        """The legs of other flows by the unit: the quickest, and those that favour each type in turn."""
        rows, times = self.fleet.row[legs], self.fleet.time[legs].astype(float)
        hours_by_weight = times / np.array(self._full_load, dtype=float)[rows]
        favours = [np.where(rows == row, 1, _DISFAVOURED) for row in np.unique(rows)]
        for price in (hours_by_weight, *(each * favour for each in (prices, times) for favour in favours)):
            if (found := unit_flows(self.context, legs, price)) is not None:
                yield list(found.carried)
