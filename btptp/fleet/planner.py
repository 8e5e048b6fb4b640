"""The steps of the search, each for one deadline: relax, choose the trips, timetable them, load them."""

import math
from collections import deque
from collections.abc import Iterable, Sequence

import numpy as np

from btptp.errors import NoPlanError
from btptp.fleet.annealing import Annealer
from btptp.fleet.archive import Archive
from btptp.fleet.dispatcher import Dispatcher
from btptp.fleet.duty import Duty
from btptp.fleet.fleet import Fleet, obstacles
from btptp.fleet.highs import Positions, Solution
from btptp.fleet.legs import Candidates, LegChooser
from btptp.fleet.model import Context
from btptp.fleet.relaxation import Relaxation, Relaxed
from btptp.fleet.replay import replayed, timetable_of
from btptp.fleet.rounding import dive, integer_search, rival_legs
from btptp.fleet.split import Splits, least_deadline
from btptp.fleet.timed_model import Scales, TimedModel
from btptp.fleet.timetable import Timetable, first_timetable, trip_counts
from btptp.fleet.window import NO_DEADLINE, Window
from btptp.model.trips import TripPlan


class Planner:
    """Starts from the cheapest flows by the unit, loaded onto vehicles. Raises if there are none."""

    def __init__(self, context: Context) -> None:
        self.context, self.fleet, self.params = context, context.fleet, context.params
        self.random = np.random.default_rng(0)
        self.archive, self.chooser = Archive(), LegChooser(context, self.random)
        self._dispatcher, self._splits = Dispatcher(context), Splits()
        self._recent_duties: deque[Duty] = deque(maxlen=self.params.recent_duties)

        by_unit = self.chooser.candidates(Window.widest(self.fleet, NO_DEADLINE), thin=False).by_unit
        if by_unit is None:
            raise _no_plan(self.fleet)
        if (loads := self._dispatcher.loaded(by_unit.carried)) is None:
            raise self.fleet.too_many_trips(self._dispatcher.trips_needed(by_unit.carried))
        counts = {leg: len(cargoes) for leg, cargoes in loads.items()}
        self.trips = sum(counts.values())
        self.archive.add(replayed(self.fleet, first_timetable(self.fleet, counts), loads))
        useful = self.chooser.useful
        context.effort.budget = self.params.budget(len(useful), self.chooser.flows(useful), self.trips)

    def least_deadline(self, slowest: int) -> int:
        """About the least that the vehicles' pooled hours allow. `slowest` is a time that some plan takes."""
        candidates = self.chooser.candidates(Window.widest(self.fleet, slowest))
        scales = Scales(candidates.cost_unit, self.trips)
        return least_deadline(
            self.context, TimedModel(self.context, candidates.legs, scales, slowest), slowest
        )

    def explore(self, deadline: int, mip_length: float = 1) -> bool:
        """Plans for the best split of a deadline. False if that seems out of reach."""
        if (candidates := self._candidates(deadline)) is None:
            return False
        relaxation = self._relaxation(candidates.legs, candidates, Window.widest(self.fleet, deadline))
        relaxed, bound = self._splits.best(relaxation, deadline, remember=candidates.has_every_leg)
        self._add_bound(candidates, deadline, bound)
        if relaxed is not None and not self.archive.is_settled(deadline):
            self._plan(relaxation, relaxed, candidates, 1, mip_length)
        return relaxed is not None

    def improve(self, windows: Sequence[Window], mip_length: float = 1) -> None:
        """Plans for whichever of these windows of one deadline has the lowest bound."""
        deadline = windows[0].deadline
        if (candidates := self._candidates(deadline)) is None:
            return
        relaxation = self._relaxation(candidates.legs, candidates, Window.widest(self.fleet, deadline))
        best = None
        for window in windows:
            relaxed = relaxation.solve(window, high=best.bound if best else math.inf)
            if relaxed and (best is None or relaxed.bound < best.bound):
                best = relaxed
        if best is not None:
            share = self.random.uniform(self.params.least_mip_share, 1)
            self._plan(relaxation, best, candidates, share, mip_length)

    def polish(self, plan: TripPlan, deadline: int) -> None:
        """Anneals a plan's timetable towards a deadline."""
        if candidates := self._candidates(deadline):
            _, phase1_ends = plan.phase_span(1)
            temperature = self.params.temperature * self.params.most_reheating ** self.random.random()
            window = Window.split_at(self.fleet, deadline, phase1_ends)
            self._anneal(timetable_of(plan), window, candidates, temperature)

    def _plan(
        self,
        relaxation: Relaxation,
        relaxed: Relaxed,
        candidates: Candidates,
        mip_share: float,
        mip_length: float,
    ) -> None:
        """From a relaxed solution to plans. With a `mip_length` of 0, the trips come from a dive alone."""
        window = relaxed.window
        self.chooser.losses[candidates.legs] = relaxed.losses
        neighbours = [timetable_of(plan) for plan in self.archive.beside(window.deadline)]
        kernel = {*relaxed.legs, *(leg for timetable in neighbours for leg in trip_counts(timetable))}
        relaxation = self._priceable(relaxation, kernel, candidates, window)
        for timetable in neighbours:
            relaxation.offer(timetable, window)
        if relaxation.solve(window, low=relaxed.bound) is None or (solution := dive(relaxation)) is None:
            return
        model = relaxation.model
        if mip_length and not relaxation.has_duties and len(model.flows.leg) <= self.params.most_mip_flows:
            kernel |= rival_legs(relaxation, self.random)
        kernel = kernel.union(model.counts(solution)).intersection(model.legs.tolist())
        flows = self.params.mip_flows_with_duties if relaxation.has_duties else self.params.mip_flows
        legs = self.chooser.sample(model.legs, kernel, int(mip_share * flows))
        if mip_length and self.chooser.flows(legs) <= self.params.most_mip_flows:
            solution = self._searched(relaxation, solution, window, legs, candidates, mip_length)
        duties = relaxation.chosen_duties(solution)
        self._recent_duties += duties
        timetable = first_timetable(self.fleet, model.counts(solution), duties)
        self._anneal(timetable, window.without_overlap(self.fleet), candidates, self.params.temperature)

    def _searched(
        self,
        relaxation: Relaxation,
        dived: Solution,
        window: Window,
        legs: Positions,
        candidates: Candidates,
        mip_length: float,
    ) -> Solution:
        """HiGHS starts from the dive, or from the plan in hand if that fits the window and is cheaper."""
        model, known = relaxation.model, self.archive.within(window.deadline)
        start = model.counts(dived)
        if known and known.point.cost / model.cost_unit < dived.objective:
            timetable = timetable_of(known)
            if all(relaxation.fits(duty, window) for duty in timetable):
                start = trip_counts(timetable)
        found = integer_search(model, legs, start, int(mip_length * self.params.mip_checks))
        sees_every_plan = len(legs) == len(candidates.legs) and not relaxation.has_duties
        if found and sees_every_plan and window == Window.widest(self.fleet, window.deadline):
            self._add_bound(candidates, window.deadline, found.bound)
        return found or dived

    def _anneal(
        self, timetable: Timetable, window: Window, candidates: Candidates, temperature: float
    ) -> None:
        """Whatever it meets on the way may join the front, even if it misses the deadline."""
        legs = self.chooser.sample(candidates.legs, trip_counts(timetable), self.params.annealing_flows)
        unit, seed = candidates.cost_unit, int(self.random.integers(2**32))
        visited = Annealer(self.context, timetable, window, legs, unit, seed).run(temperature)
        for seen in sorted(visited, key=lambda each: each.cost):
            if self.archive.would_improve(seen.time, seen.cost * unit) and not self.context.effort.stop():
                self.archive.add(self._dispatcher.plan(seen.timetable, unit))

    def _relaxation(self, legs: Positions, candidates: Candidates, window: Window) -> Relaxation:
        """It starts with the duties that have served lately, which saves some of its pricing."""
        relaxation = Relaxation(self.context, legs, Scales(candidates.cost_unit, self.trips), window)
        relaxation.offer([*dict.fromkeys(self._recent_duties)], window)
        return relaxation

    def _priceable(
        self, relaxation: Relaxation, kernel: Iterable[int], candidates: Candidates, window: Window
    ) -> Relaxation:
        """A relaxation too large for duties to be priced gives way to one on little but the kernel."""
        most = self.params.most_priced_flows
        if self.chooser.flows(candidates.legs) <= most:
            return relaxation
        legs = self.chooser.sample(candidates.legs, np.intersect1d([*kernel], candidates.legs), most)
        return self._relaxation(legs, candidates, window)

    def _candidates(self, deadline: int) -> Candidates | None:
        """None if they cannot serve everyone, even by the unit. What that would cost is noted as a bound."""
        window = Window.widest(self.fleet, deadline)
        candidates = self.chooser.candidates(window, dearest=self.archive.cost_within(deadline))
        least_cost = candidates.by_unit.least_cost if candidates.by_unit else math.inf
        self.archive.add_bound(deadline, least_cost * candidates.cost_unit)
        return candidates if candidates.by_unit else None

    def _add_bound(self, candidates: Candidates, deadline: int, bound: float) -> None:
        if candidates.is_complete:
            self.archive.add_bound(deadline, bound * candidates.cost_unit)


def _no_plan(fleet: Fleet) -> NoPlanError:
    from btptp.solver.diagnosis import why_no_plan  # loads NetworkX

    cause = why_no_plan(fleet.network)
    return NoPlanError.because(cause._replace(text=" ".join(map(str, [*obstacles(fleet.problem), cause]))))
