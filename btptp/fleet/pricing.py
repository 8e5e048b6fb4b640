"""Finds the duties that earn most, given a price for a trip on each leg: a longest path over (time, source).

Times are rounded down to a grid, and hire is spread evenly over the working day. So no real duty earns more
than the best one here, which is what makes the bounds true.
"""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import TypeAlias

import numpy as np

from btptp.fleet.duty import Duty, VehicleType
from btptp.fleet.highs import Floats, Positions
from btptp.fleet.model import Context
from btptp.fleet.window import Window

PricedDuty: TypeAlias = tuple[Duty, float]
"""A duty and its overhead: what it costs beyond its trips."""


class Moves:
    """What one type of vehicle can do on some legs, whatever the window. The legs are in order of source."""

    def __init__(self, context: Context, vehicle: VehicleType, legs: Sequence[int], cost_unit: int) -> None:
        self.context, self.vehicle, self.legs = context, vehicle, legs
        sources = [vehicle.legs[leg].source for leg in legs]
        self.sources = sorted(set(sources))
        self.first_legs = np.searchsorted(sources, self.sources)
        self.origin = np.searchsorted(self.sources, sources)
        self.time = [vehicle.legs[leg].time for leg in legs]
        moves = [[vehicle.move(leg, source) for leg in legs] for source in self.sources]
        self.turn = np.array(moves, dtype=object) + np.array(self.time, dtype=object)
        """From leaving on each leg (a column) to being ready at each source (a row)."""
        context.effort.count_trips(0, 2 * self.turn.size)

        dearest = context.params.dearest_cost
        empty, hire = vehicle.empty_cost / cost_unit, hire_rate(vehicle, cost_unit)
        moving, out = np.array(moves, dtype=float), np.array(self.time, dtype=float)
        self.move_cost: Floats = np.minimum(empty * (moving - out) + hire * moving, dearest)
        self.start_cost = [min(empty * vehicle.positioning[source], dearest) for source in self.sources]

    def overhead(self, duty: Duty) -> float:
        legs = [self.legs.index(leg) for leg in duty]
        moving = sum(self.move_cost[self.origin[following], leg] for leg, following in pairwise(legs))
        return float(self.start_cost[self.origin[legs[0]]] + moving)

    def stand_ins(self) -> Iterator[tuple[int, int]]:
        """Pairs of legs from one source, by position, where the first is no longer whatever comes next.

        Pairs that follow from two others are left out.
        """
        for source in range(len(self.sources)):
            own = sorted(np.flatnonzero(self.origin == source).tolist(), key=self.time.__getitem__)
            turn = self.turn[:, own].astype(float)
            fits = np.triu((turn[:, :, None] <= turn[:, None, :]).all(axis=0), 1)
            for shorter, longer in np.argwhere(fits & ~(fits @ fits)).tolist():
                yield own[shorter], own[longer]

    def grid_step(self, horizon: int) -> int | None:
        """The step of time that fits the limit on cells. None if some trip would then take no time at all."""
        exact = math.gcd(*self.turn.ravel().tolist(), *self.time) or 1
        finest = max(-(-horizon * self.turn.size // (exact * self.context.params.pricing_cells)), 1)
        steps = [exact * multiple for multiple in range(finest, min(2 * finest, finest + 20))]
        step = min(steps, key=lambda step: sum(2 * time % step for time in self.time))
        shortest = 2 * min(self.time)
        return step if step <= shortest and horizon <= self.context.params.longest_duty * shortest else None


def hire_rate(vehicle: VehicleType, cost_unit: int) -> float:
    """A date holds one window's length of working time, so each step of it costs at least this."""
    return vehicle.day_cost / (vehicle.hours.length * cost_unit)


class Pricer:
    """For one window. Time runs in cells from the first at which the vehicle may leave."""

    def __init__(self, moves: Moves, window: Window, step: int) -> None:
        self.moves, vehicle = moves, moves.vehicle
        length, (opens, closes) = vehicle.hours.length, window.worked(vehicle)
        self.day = day = -(-length // step)

        def cell(worked: int) -> int:
            if not vehicle.must_fit_day:
                return (worked - opens) // step
            return worked // length * day + worked % length // step

        self.origin = cell(opens)
        self.cells = cells = max(cell(closes) - self.origin + 1, 0)
        self.starts = [cell(max(vehicle.ready[source], opens)) - self.origin for source in moves.sources]
        self.turn = np.minimum(moves.turn // step, cells + day).astype(np.intp)
        time = np.array([min(time // step, cells) for time in moves.time])
        now, sources = np.arange(cells)[:, None], len(moves.sources)

        may_go_on = now[:, None] + self.turn < cells
        may_end = now + time < cells
        if vehicle.must_fit_day:
            left_today = day - (now + self.origin) % day
            may_go_on &= self.turn <= left_today[:, None]
            may_end &= self.turn[moves.origin, np.arange(len(time))] <= left_today
        self.next_state = np.where(may_go_on, now[:, None] + self.turn, cells) * sources
        self.next_state += np.arange(sources)[:, None]
        self.ending = np.where(may_end, 0, -np.inf)
        self.blocks = self._blocks()
        moves.context.effort.count_arrays(30, 2 * self.next_state.size)

    def best(self, prices: Floats, wage: float) -> tuple[float, list[PricedDuty]]:
        """The most that any duty earns, and each first leg's best duty if it earns more than `wage`."""
        moves, context = self.moves, self.moves.context
        at_source = np.full((self.cells + 1, len(moves.sources)), -np.inf)
        on_leg = np.empty((self.cells, len(moves.legs)))
        for first, last, tomorrow in self.blocks:
            going_on = (at_source.take(self.next_state[first:last]) - moves.move_cost).max(axis=1)
            leaving = prices + np.maximum(going_on, self.ending[first:last])
            on_leg[first:last] = leaving if tomorrow is None else np.maximum(leaving, on_leg[tomorrow])
            at_source[first:last] = np.maximum.reduceat(on_leg[first:last], moves.first_legs, axis=1)
        context.effort.count_arrays(10 * len(self.blocks) + 150, self.next_state.size)

        starts = np.array(self.starts)[moves.origin]
        legs = np.flatnonzero(starts < self.cells)
        profits = on_leg[starts[legs], legs] - np.array(moves.start_cost)[moves.origin[legs]]
        order = np.argsort(-profits, kind="stable")[: context.params.new_duties]
        order = order[profits[order] > wage]
        duties = self._traced(legs[order], starts[legs[order]], prices, at_source, on_leg)
        overheads = np.maximum([prices[duty].sum() for duty in duties] - profits[order], 0).tolist()
        found = [tuple(moves.legs[leg] for leg in duty) for duty in duties]
        return float(profits.max(initial=0)), list(zip(found, overheads, strict=True))

    def _blocks(self) -> list[tuple[int, int, int | None]]:
        """Runs of cells that depend only on later ones, latest first, with any opening to wait for."""
        blocks, last, shortest = [], self.cells, max(int(self.turn.min()), 1)
        while last > 0:
            first, tomorrow = (
                max(last - shortest, 0),
                last - 1 + self.day - (last - 1 + self.origin) % self.day,
            )
            if self.moves.vehicle.must_fit_day:
                first = max(first, tomorrow - self.day)
            may_wait = self.moves.vehicle.must_fit_day and tomorrow < self.cells
            blocks.append((first, last, tomorrow if may_wait else None))
            last = first
        return blocks

    def _traced(
        self, legs: Positions, now: Positions, prices: Floats, at_source: Floats, on_leg: Floats
    ) -> list[list[int]]:
        """Follows the best paths from these first legs and cells, all at once."""
        moves, paths = self.moves, np.arange(len(legs))
        duties: list[list[int]] = [[] for _ in paths]
        while len(paths):
            going_on = at_source.take(self.next_state[now, :, legs]) - moves.move_cost[:, legs].T
            source, best, ending = going_on.argmax(axis=1), going_on.max(axis=1), self.ending[now, legs]
            waits = prices[legs] + np.maximum(best, ending) < on_leg[now, legs]
            for path, leg in zip(paths[~waits].tolist(), legs[~waits].tolist(), strict=True):
                duties[path].append(leg)
            tomorrow = now + self.day - (now + self.origin) % self.day
            now = np.where(waits, tomorrow, now + self.turn[source, legs])
            goes_on = waits | (best > ending)
            paths, legs, now, source, waits = (each[goes_on] for each in (paths, legs, now, source, waits))
            following = np.where(moves.origin == source[:, None], on_leg[now], -np.inf).argmax(axis=1)
            legs = np.where(waits, legs, following)
        return duties
