"""The steps of the search, each for one deadline: relax, choose the trips, timetable them, load them."""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from btptp.errors import NoPlanError
from btptp.fleet.annealing import Annealer
from btptp.fleet.archive import Archive
from btptp.fleet.dispatcher import Dispatcher
from btptp.fleet.fleet import Fleet, obstacles
from btptp.fleet.highs import Floats, Positions, Solution
from btptp.fleet.model import TOLERANCE, Context
from btptp.fleet.relaxation import Relaxation, Relaxed
from btptp.fleet.replay import replayed, timetable_of
from btptp.fleet.rounding import dive, integer_search
from btptp.fleet.split import Splits
from btptp.fleet.tidying import tidied
from btptp.fleet.timed_model import Scales
from btptp.fleet.timetable import Timetable, first_timetable, trip_counts
from btptp.fleet.unit_flows import likely_legs, unit_flows
from btptp.fleet.window import Window
from btptp.model.trips import TripPlan

NO_DEADLINE = 10**80


class Candidates(NamedTuple):
    """The legs that the models get for one deadline."""

    legs: Positions
    scales: Scales
    is_complete: bool
    """No leg that a better plan could use is left out, so the models' bounds are true."""


class Planner:
    """Starts from the cheapest flows by the unit, loaded onto vehicles. Raises if there are none."""

    def __init__(self, context: Context) -> None:
        self.context, self.fleet, self.params = context, context.fleet, context.params
        self.archive, self.dispatcher = Archive(), Dispatcher(context)
        self._splits = Splits()
        self.random = np.random.default_rng(0)
        fleet = self.fleet
        self.legs = np.flatnonzero(fleet.item_counts)
        self._losses = np.zeros(len(fleet.link))
        goods = sum(graph.weight * int(abs(graph.balance).max()) for graph in fleet.graphs)
        self._full_load = [min(vehicle.hold.payload or goods, goods) for vehicle in fleet.types]

        found = unit_flows(context, self.legs, self._unit_prices(self.legs)[0]) if len(self.legs) else None
        if found is None:
            raise _no_plan(fleet)
        if (loads := self.dispatcher.loaded(found.carried)) is None:
            raise fleet.too_many_trips(self.dispatcher.trips_needed(found.carried))
        self.first_counts = {leg: len(cargoes) for leg, cargoes in loads.items()}
        self.trips = sum(self.first_counts.values())
        wanted = self.params.least_effort + self.params.effort_per_choice * len(self.legs) * self.trips
        context.effort.budget = min(self.params.effort, wanted)
        self.archive.add(replayed(fleet, first_timetable(fleet, self.first_counts), loads))

    def explore(self, deadline: int) -> Window | None:
        """Finds the best split, and a first plan for it. None if the deadline seems out of reach."""
        widest = Window.of(self.fleet, deadline, 0, deadline)
        if (candidates := self._candidates(widest)) is None:
            return None
        relaxation = Relaxation(self.context, candidates.legs, candidates.scales, widest)
        relaxed, bound = self._splits.best(relaxation, widest, divide=deadline < NO_DEADLINE)
        self._add_bound(candidates, deadline, bound)
        if relaxed is None:
            return None
        if not self.archive.is_settled(deadline) and (focused := self._focused(relaxation, relaxed, [])):
            self._timetable(focused, dive(focused), relaxed.window, candidates)
        return relaxed.window

    def improve(self, windows: Sequence[Window]) -> None:
        """An integer search near the plan in hand, in whichever window of one deadline has the lowest bound."""
        deadline = windows[0].deadline
        widest = Window.of(self.fleet, deadline, 0, deadline)
        if (candidates := self._candidates(widest)) is None:
            return
        relaxation = Relaxation(self.context, candidates.legs, candidates.scales, widest)
        known = self.archive.within(deadline)
        timetable = timetable_of(known) if known else []
        relaxation.offer(timetable, widest)
        best = None
        for window in windows:
            relaxed = relaxation.solve(window, high=best.bound if best else math.inf)
            if relaxed and (best is None or relaxed.bound < best.bound):
                best = relaxed
        start = trip_counts(timetable)
        if best is None or (focused := self._focused(relaxation, best, start)) is None:
            return
        focused.offer(timetable, best.window)
        solution = dive(focused)
        model = focused.model
        kernel = [
            *candidates.legs[best.trips > TOLERANCE],
            *start,
            *(model.counts(solution) if solution else ()),
        ]
        legs = self._sample(model.legs, np.intersect1d(kernel, model.legs), self.params.mip_flows)
        if solution and self._flows(legs) <= self.params.most_mip_flows:
            if (
                not known
                or solution.objective < known.point.cost / model.cost_unit
                or not all(focused.fits(duty, best.window) for duty in timetable)
            ):
                start = model.counts(solution)
            solution = integer_search(model, legs, start) or solution
            if len(legs) == len(candidates.legs) and best.window == widest and not focused.has_duties:
                self._add_bound(candidates, deadline, solution.bound)
        self._timetable(focused, solution, best.window, candidates)

    def _focused(self, relaxation: Relaxation, relaxed: Relaxed, also: Iterable[int]) -> Relaxation | None:
        """A relaxation solved for that window: this one, or one on few enough of its legs to price duties."""
        legs, most = relaxation.model.legs, self.params.most_priced_flows
        self._losses[legs] = relaxed.losses
        kernel = np.intersect1d([*legs[relaxed.trips > TOLERANCE], *also], legs)
        if relaxation.is_pooled and self._flows(kernel) <= 0.75 * most:
            scales = Scales(relaxation.model.cost_unit, self.trips)
            relaxation = Relaxation(self.context, self._sample(legs, kernel, most), scales, relaxed.window)
        return relaxation if relaxation.solve(relaxed.window, low=relaxed.bound) else None

    def polish(self, plan: TripPlan, deadline: int) -> None:
        """Anneals a plan's timetable towards a deadline."""
        split = min(plan.phase_span(1)[1], deadline)
        if candidates := self._candidates(Window.of(self.fleet, deadline, 0, deadline)):
            self.anneal(timetable_of(plan), Window.of(self.fleet, deadline, split, split), candidates)

    def anneal(self, timetable: Timetable, window: Window, candidates: Candidates) -> None:
        """Whatever it meets on the way may join the front, even if it misses the deadline."""
        legs = self._sample(candidates.legs, trip_counts(timetable), self.params.annealing_flows)
        unit, seed = candidates.scales.cost, int(self.random.integers(2**32))
        visited = Annealer(self.context, timetable, window, legs, unit, seed).run()
        for time, cost, duties in sorted(visited, key=lambda seen: seen.cost):
            if cost < self.archive.cost_within(time) / unit - 1e-6 and not self.context.effort.stop():
                self.archive.add(self.dispatcher.plan(duties, unit))

    def tidy(self) -> None:
        plans, self.archive.plans = self.archive.plans, []
        for plan in plans:
            self.archive.add(tidied(self.context, plan))

    def _timetable(
        self, relaxation: Relaxation, solution: Solution | None, window: Window, candidates: Candidates
    ) -> None:
        if solution is not None:
            counts = relaxation.model.counts(solution)
            timetable = first_timetable(self.fleet, counts, relaxation.chosen_duties(solution))
            overlap = window.phase1_ends - window.phase2_begins
            if self.fleet.columns.phase2_start is None and 2 * overlap < window.deadline:
                window = Window(window.phase1_ends, window.phase1_ends, window.deadline + overlap)
            self.anneal(timetable, window, candidates)

    def _candidates(self, widest: Window) -> Candidates | None:
        """None if they cannot serve everyone, even by the unit. What that would cost is noted as a bound."""
        fleet, deadline = self.fleet, widest.deadline
        dearest = self.archive.cost_within(deadline)
        legs = np.array(
            [
                k
                for k in self.legs.tolist()
                if widest.admits(fleet, k) and fleet.figures[k].trip_cost <= dearest
            ],
            dtype=np.intp,
        )
        self.context.effort.count_trips(0, 8 * len(self.legs))
        prices, unit = self._unit_prices(legs)
        found = unit_flows(self.context, legs, prices)
        candidates = Candidates(legs, Scales(unit, self.trips), is_complete=True)
        self._add_bound(candidates, deadline, math.inf if found is None else found.least_cost)
        if found is None:
            return None
        if self._flows(legs) <= self.params.most_flows:
            return candidates
        chosen: Positions = np.array([], dtype=np.intp)
        for more in likely_legs(self.context, legs, prices):
            if len(chosen) and self._flows(np.union1d(chosen, more)) > self.params.most_flows:
                break
            chosen = np.union1d(chosen, more)
        return candidates._replace(legs=chosen, is_complete=False)

    def _add_bound(self, candidates: Candidates, deadline: int, bound: float) -> None:
        """A leg that was left out for its cost is in no plan cheaper than the one in hand."""
        if candidates.is_complete:
            cost = bound * candidates.scales.cost * (1 - 1e-6)
            self.archive.add_bound(deadline, min(cost, self.archive.cost_within(deadline)))

    def _unit_prices(self, legs: Positions) -> tuple[Floats, int]:
        """What a step of weight costs on each leg in full loads, and the unit that this is in."""
        fleet, full_costs = self.fleet, []
        typical: dict[int, list[int]] = {}
        rows = fleet.row[legs].tolist()
        for leg, row in zip(legs.tolist(), rows, strict=True):
            figures, vehicle = fleet.figures[leg], fleet.types[row]
            full_costs.append(figures.trip_cost + figures.weight_cost * self._full_load[row])
            if cost := full_costs[-1] or vehicle.day_cost or vehicle.empty_cost * figures.time:
                typical.setdefault(row, []).append(cost)
        unit = max((sorted(costs)[(len(costs) - 1) // 2] for costs in typical.values()), default=1)
        full = np.minimum([cost / unit for cost in full_costs], self.params.dearest_cost)
        return full / np.array(self._full_load, dtype=float)[rows], unit

    def _sample(self, legs: Positions, kernel: Iterable[int], flows: int) -> Positions:
        """The kernel, and others up to so many flows: by chance, but mostly those that lose least."""
        kept = np.array(sorted(set(kernel)), dtype=np.intp)
        others = np.setdiff1d(legs, kept)
        rank = np.argsort(np.argsort(self._losses[others], kind="stable")) + 1
        others = others[np.argsort(rank * self.random.random(len(others)), kind="stable")]
        room = max(flows - self._flows(kept), flows // 4)
        return np.union1d(kept, others[np.cumsum(self.fleet.item_counts[others]) <= room])

    def _flows(self, legs: Positions) -> int:
        return int(self.fleet.item_counts[legs].sum())


def _no_plan(fleet: Fleet) -> NoPlanError:
    from btptp.solver.diagnosis import why_no_plan  # loads NetworkX

    cause = why_no_plan(fleet.network)
    return NoPlanError.because(cause._replace(text=" ".join(map(str, [*obstacles(fleet.problem), cause]))))
