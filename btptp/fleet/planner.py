"""The steps of the search, each for one deadline: relax, choose the trips, timetable them, load them."""

import math
from collections import deque
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from btptp.errors import NoPlanError
from btptp.fleet.annealing import Annealer
from btptp.fleet.archive import Archive
from btptp.fleet.dispatcher import Dispatcher
from btptp.fleet.duty import Duty
from btptp.fleet.fleet import Fleet, obstacles
from btptp.fleet.highs import Floats, Positions, Solution
from btptp.fleet.model import TOLERANCE, Context
from btptp.fleet.relaxation import Relaxation, Relaxed
from btptp.fleet.replay import replayed, timetable_of
from btptp.fleet.rounding import dive, integer_search
from btptp.fleet.split import Splits
from btptp.fleet.tidying import tidied
from btptp.fleet.timed_model import Scales, TimedModel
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
        self._recent_duties: deque[Duty] = deque(maxlen=self.params.recent_duties)
        self._splits = Splits()
        self.random = np.random.default_rng(0)
        fleet = self.fleet
        self.legs = np.flatnonzero(fleet.item_counts)
        phases = {fleet.type_of(leg).phase for leg in self.legs.tolist()}
        self.phases_in_turn = len(phases) if fleet.columns.phase2_start is None else 1
        """2 if the phases share a deadline between them, and else 1."""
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
        most = self.params.effort * min(1 + self._flows(self.legs) / self.params.flows_for_double_effort, 2)
        context.effort.budget = min(wanted, most)
        self.archive.add(replayed(fleet, first_timetable(fleet, self.first_counts), loads))

    def least_deadline(self, slowest: int) -> int:
        """About the least that the vehicles' pooled hours allow. `slowest` is a time that some plan takes."""
        low, high = int(self.fleet.time[self.legs].min()), slowest
        if candidates := self._candidates(Window.of(self.fleet, high, 0, high), keep_dear=True):
            model = TimedModel(self.context, candidates.legs, candidates.scales, high)
            while (
                high > (low + 1) * (1 + self.params.least_deadline_spacing)
                and not self.context.effort.is_over
            ):
                middle = max(math.isqrt(low * high), low + 1)
                model.allow(Window.of(self.fleet, middle, 0, middle))
                solution = model.program.solve()
                if solution is None or model.lateness(solution) > self.params.late_share:
                    low = middle
                else:
                    high = middle
        return low

    def explore(self, deadline: int) -> bool:
        """Plans for the best split of a deadline. False if that seems out of reach."""
        widest = Window.of(self.fleet, deadline, 0, deadline)
        if (candidates := self._candidates(widest)) is None:
            return False
        relaxation = self._relaxation(candidates.legs, candidates.scales, widest)
        relaxed, bound = self._splits.best(relaxation, widest, divide=deadline < NO_DEADLINE)
        self._add_bound(candidates, deadline, bound)
        if relaxed is not None and not self.archive.is_settled(deadline):
            self._plan(
                relaxation, relaxed, candidates, self.params.mip_flows if deadline < NO_DEADLINE else 0
            )
        return relaxed is not None

    def improve(self, windows: Sequence[Window], length: float = 1) -> None:
        """Plans for whichever of these windows of one deadline has the lowest bound, on a new sample of legs."""
        deadline = windows[0].deadline
        widest = Window.of(self.fleet, deadline, 0, deadline)
        if (candidates := self._candidates(widest)) is None:
            return
        relaxation = self._relaxation(candidates.legs, candidates.scales, widest)
        best = None
        for window in windows:
            relaxed = relaxation.solve(window, high=best.bound if best else math.inf)
            if relaxed and (best is None or relaxed.bound < best.bound):
                best = relaxed
        if best is not None:
            share = self.random.uniform(self.params.least_mip_share, 1)
            self._plan(relaxation, best, candidates, int(share * self.params.mip_flows), length)

    def _plan(
        self,
        relaxation: Relaxation,
        relaxed: Relaxed,
        candidates: Candidates,
        mip_flows: int,
        length: float = 1,
    ) -> None:
        """From a relaxed solution to timetables. HiGHS starts from the plan in hand, or else from a dive."""
        window, known = relaxed.window, self.archive.within(relaxed.window.deadline)
        timetable = timetable_of(known) if known and mip_flows else []
        start = trip_counts(timetable)
        if (focused := self._focused(relaxation, relaxed, start)) is None:
            return
        focused.offer(timetable, window)
        model, solution = focused.model, None
        if not timetable or not all(focused.fits(duty, window) for duty in timetable):
            solution = dive(focused)
            start = model.counts(solution) if solution else {}
        kernel = [*candidates.legs[relaxed.trips > TOLERANCE], *start, *trip_counts(timetable)]
        legs = self._sample(model.legs, np.intersect1d(kernel, model.legs), mip_flows)
        if mip_flows and self._flows(legs) <= self.params.most_mip_flows:
            if found := integer_search(model, legs, start, int(length * self.params.mip_checks)):
                solution = found
                is_whole = len(legs) == len(candidates.legs) and not focused.has_duties
                if is_whole and window == Window.of(self.fleet, window.deadline, 0, window.deadline):
                    self._add_bound(candidates, window.deadline, found.bound)
        elif solution is None:
            solution = dive(focused)
        self._timetable(focused, solution, window, candidates)

    def _relaxation(self, legs: Positions, scales: Scales, window: Window) -> Relaxation:
        """It starts with the duties that have served lately, which saves most of its pricing."""
        relaxation = Relaxation(self.context, legs, scales, window)
        relaxation.offer([*dict.fromkeys(self._recent_duties)], window)
        return relaxation

    def _focused(self, relaxation: Relaxation, relaxed: Relaxed, also: Iterable[int]) -> Relaxation | None:
        """A relaxation solved for that window: this one, or one on few enough of its legs to price duties."""
        legs, most = relaxation.model.legs, self.params.most_priced_flows
        self._losses[legs] = relaxed.losses
        kernel = np.intersect1d([*legs[relaxed.trips > TOLERANCE], *also], legs)
        if relaxation.is_pooled and self._flows(kernel) <= 0.75 * most:
            scales = Scales(relaxation.model.cost_unit, self.trips)
            relaxation = self._relaxation(self._sample(legs, kernel, most), scales, relaxed.window)
        return relaxation if relaxation.solve(relaxed.window, low=relaxed.bound) else None

    def polish(self, plan: TripPlan, deadline: int) -> None:
        """Anneals a plan's timetable towards a deadline."""
        split = min(plan.phase_span(1)[1], deadline)
        if candidates := self._candidates(Window.of(self.fleet, deadline, 0, deadline)):
            self.anneal(
                timetable_of(plan),
                Window.of(self.fleet, deadline, split, split),
                candidates,
                self.params.most_reheating ** self.random.random(),
            )

    def anneal(self, timetable: Timetable, window: Window, candidates: Candidates, heat: float = 1) -> None:
        """Whatever it meets on the way may join the front, even if it misses the deadline."""
        legs = self._sample(candidates.legs, trip_counts(timetable), self.params.annealing_flows)
        unit, seed = candidates.scales.cost, int(self.random.integers(2**32))
        visited = Annealer(self.context, timetable, window, legs, unit, seed).run(
            heat * self.params.temperature
        )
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
            duties = relaxation.chosen_duties(solution)
            self._recent_duties += duties
            timetable = first_timetable(self.fleet, counts, duties)
            overlap = window.phase1_ends - window.phase2_begins
            if self.fleet.columns.phase2_start is None and 2 * overlap < window.deadline:
                window = Window(window.phase1_ends, window.phase1_ends, window.deadline + overlap)
            self.anneal(timetable, window, candidates)

    def _candidates(self, widest: Window, keep_dear: bool = False) -> Candidates | None:
        """None if they cannot serve everyone, even by the unit. What that would cost is noted as a bound."""
        fleet, deadline = self.fleet, widest.deadline
        dearest = math.inf if keep_dear else self.archive.cost_within(deadline)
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
