"""The trip model with its costs, and the vehicles' pooled hours, which every timetable obeys."""

from typing import NamedTuple

import numpy as np

from btptp import limits
from btptp.fleet.highs import Floats, Positions, Solution
from btptp.fleet.model import Context, TripModel
from btptp.fleet.pricing import hire_rate
from btptp.fleet.window import Window

_QUANTILES = (0, 0.25, 0.5, 0.75, 1)


class Scales(NamedTuple):
    """What keeps a model's numbers near 1, whatever the problem's units."""

    cost: int
    """A typical trip by the dearest type of vehicle."""
    trips: int
    """About how many a plan makes."""


class TimedModel(TripModel):
    """Time that the fleet does not have can be bought, at a high price, so that near misses are found too."""

    def __init__(self, context: Context, legs: Positions, scales: Scales, deadline: int) -> None:
        super().__init__(context, legs, scales.cost)
        fleet, program = self.fleet, self.program
        self.time_unit = max(min(deadline, 2 * scales.trips * int(fleet.time[legs].max())), 1)
        self.times = np.array([time / self.time_unit for time in fleet.time[legs].tolist()])
        hire = np.array([hire_rate(vehicle, scales.cost) for vehicle in fleet.types])[fleet.row[legs]]
        trip_costs = self.in_units(fleet.figures[leg].trip_cost for leg in legs.tolist())
        trip_costs += np.minimum(hire * fleet.time[legs].astype(float), self.params.dearest_cost)
        self.trip_costs: Floats = trip_costs
        program.price(self.trips, trip_costs)

        self.own = {
            row: np.flatnonzero(fleet.row[legs] == row) for row in np.unique(fleet.row[legs]).tolist()
        }
        """For each type of vehicle that has legs here, their positions."""
        self.count = {row: min(fleet.types[row].count or limits.TRIPS, limits.TRIPS) for row in self.own}
        lateness = self.params.lateness_price * scales.trips * self._coarseness()
        self.shortfall = program.variables(np.full(len(fleet.types), np.inf), lateness)
        """For each type, the share by which more vehicles, or more time, would be needed."""
        self.upper: Floats = np.full(len(legs), np.inf)
        self._pooled = {row: self._pool_hours(row) for row in self.own if fleet.types[row].count}

    def allow(self, window: Window) -> None:
        fleet = self.fleet
        self.upper = np.array([np.inf if window.admits(fleet, leg) else 0 for leg in self.legs.tolist()])
        self.program.limit(self.trips, 0, self.upper)
        for row, (rows, savings) in self._pooled.items():
            self.program.limit_rows(rows, self._hours(row, window) + savings)

    def lateness(self, solution: Solution) -> float:
        return float(solution.values[self.shortfall].max())

    def leg_losses(self, solution: Solution) -> Floats:
        """About how much a relaxed solution would lose by one full trip on each leg."""
        flows, loading = self.flows, np.full(len(self.legs), np.inf)
        np.minimum.at(
            loading, flows.leg, solution.reduced_costs[flows.variable] * flows.per_trip / flows.unit
        )
        losses: Floats = solution.reduced_costs[self.trips] + loading
        return losses

    def _coarseness(self) -> Floats:
        """For each type, how many times longer its trips are than the quickest type's.

        Work that does not fit costs some vehicle a whole trip more, so long trips make lateness worse.
        """
        typical = np.zeros(len(self.fleet.types))
        for row, own in self.own.items():
            typical[row] = np.median(self.times[own])
        shortest = typical[typical > 0].min(initial=1)
        coarseness: Floats = np.clip(typical / shortest, 1, self.params.most_coarseness)
        return coarseness

    def _hours(self, row: int, window: Window) -> float:
        opens, closes = window.worked(self.fleet.types[row])
        return max(closes - opens, 0) / self.time_unit

    def _pool_hours(self, row: int) -> tuple[Positions, Floats]:
        """Every trip but a vehicle's last takes at least twice its time.

        Each row grants every vehicle a fixed saving for its last trip, and longer trips the rest of theirs.
        """
        own = self.own[row]
        savings = np.unique(np.quantile(self.times[own], _QUANTILES))
        each = np.arange(len(savings))
        needed = (self.times[own] + np.minimum(self.times[own], savings[:, None])) / self.count[row]
        trips = np.repeat(each, len(own)), np.tile(self.trips[own], len(each)), needed.ravel()
        return self.program.rows(-np.inf, savings, trips, (each, self.shortfall[row], -1)), savings
