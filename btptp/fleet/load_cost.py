"""Whether trips can carry the goods, and what is paid by weight, as a few trips change at a time."""

import math
from collections.abc import Sequence

import numpy as np

from btptp.fleet.highs import Floats, Positions
from btptp.fleet.model import TOLERANCE, Context, TripModel
from btptp.fleet.timetable import TripCounts


class LoadCost:
    """Each solve leaves a Benders cut, a lower bound for any trips, so most bad changes need no solve.

    Costs are in multiples of `cost_unit`, and infinite for trips that cannot carry the goods.
    """

    def __init__(self, context: Context, legs: Positions, cost_unit: int, counts: TripCounts) -> None:
        self._effort, lane = context.effort, context.fleet.lane
        lanes = np.unique([lane[leg] for leg in legs.tolist()])
        self._model = model = TripModel(context, lanes, cost_unit)
        model.program.price(model.trips, model.extra_trip_cost)
        self._position = {leg: int(np.searchsorted(lanes, lane[leg])) for leg in legs.tolist()}
        self._trips = np.zeros(len(lanes))
        for leg, trips in counts.items():
            self._trips[self._position[leg]] += trips
        self._slopes = np.zeros((len(lanes), context.params.remembered_cuts))
        self._cuts = np.zeros(context.params.remembered_cuts)
        """The value of each cut for the present trips."""
        self._known: dict[bytes, float] = {}
        self.cost = self._solved(self._trips)

    def is_affected(self, removed: Sequence[int], added: Sequence[int]) -> bool:
        return sorted(map(self._position.__getitem__, removed)) != sorted(
            map(self._position.__getitem__, added)
        )

    def change(self, removed: Sequence[int], added: Sequence[int], allowance: float) -> bool:
        """Replaces some trips by others, unless the cost would rise by more than `allowance`."""
        self._effort.count_arrays(4, 0)
        cuts, trips = self._cuts, self._trips.copy()
        for leg in removed:
            cuts = cuts - self._slopes[self._position[leg]]
            trips[self._position[leg]] -= 1
        for leg in added:
            cuts = cuts + self._slopes[self._position[leg]]
            trips[self._position[leg]] += 1
        if cuts.max() > self.cost + allowance + TOLERANCE:
            return False
        cost = self._solved(trips)
        if cost == math.inf or cost > self.cost + allowance:
            return False
        self._cuts = self._cuts + (trips - self._trips) @ self._slopes
        self._trips, self.cost = trips, cost
        return True

    def _solved(self, trips: Floats) -> float:
        key = trips.astype(np.int16).tobytes()
        if key not in self._known:
            model = self._model
            model.program.limit(model.trips, trips, np.inf)
            self._known[key] = math.inf
            if (solution := model.program.solve()) is not None:
                value = solution.objective - model.extra_trip_cost * trips.sum()
                slope = solution.reduced_costs[model.trips] - model.extra_trip_cost
                slot = len(self._known) % len(self._cuts)
                self._slopes[:, slot], self._cuts[slot] = slope, value + slope @ (self._trips - trips)
                if (solution.values[model.trips] - trips).max() < TOLERANCE:
                    self._known[key] = round(value, 7)
        return self._known[key]
