"""A plan in whole trips."""

import math
from collections import Counter
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from btptp.model.columns import Columns
from btptp.model.exact import Number, difference
from btptp.model.plan import Movement, Plan
from btptp.model.records import Link

_SOLVER_NOISE = 2e-6
"""A bound within this share of the cost is taken to have reached it."""


class Run(NamedTuple):
    """A trip as it is computed on: positions and whole steps. `Movement` explains the other fields."""

    link: int
    leg: int
    row: int
    """Positions in the problem's links, legs and fleet."""
    vehicle: int
    """From 0, in each phase."""
    load: tuple[int, ...]
    departs: int
    arrives: int
    cost: int
    leaves_base: int | None
    empty: int
    empty_cost: int
    hire: int
    timed: bool


class Point(NamedTuple):
    """A plan's total time and cost, in whole steps."""

    time: int
    cost: int


@dataclass(frozen=True, eq=False, repr=False)
class TripPlan(Plan):
    """Its shipments, times and costs all follow from its timetable."""

    fine: Columns
    """The problem's columns, with goods measured by weight in steps fine enough to fill a vehicle."""
    runs: tuple[Run, ...]
    """By phase and vehicle, and then in order."""
    least_cost: float | None = None
    """No plan as fast costs fewer steps."""

    @property
    def columns(self) -> Columns:
        return self.fine

    @property
    def gap(self) -> float | None:
        if self.least_cost is None:
            return None
        share = 1 - self.least_cost / self.point.cost if self.point.cost else 0
        return max(math.ceil((share - _SOLVER_NOISE) * 10_000), 0) / 10_000

    @cached_property
    def point(self) -> Point:
        return Point(max(run.arrives for run in self.runs), sum(run.cost for run in self.runs))

    def phase_span(self, phase: int) -> tuple[int, int]:
        """When a phase starts and ends, in whole steps. An idle one ends as it starts."""
        ends, start = self._ends, self.fine.phase2_start
        if phase == 1:
            return 0, ends[1]
        start = ends[1] if start is None else start
        return start, max(start, ends[2])

    @cached_property
    def trips(self) -> tuple[Movement, ...]:
        return tuple(self._trip(position) for position in range(len(self.runs)))

    def link_time(self, link: Link[Number]) -> Number:
        return difference(self._arrival(link), self.phase_start(link.phase))

    def neighbour(self, position: int, step: int) -> Run | None:
        """The same vehicle's run before (`step` -1) or after (1) the one at `position`, if it has one."""
        if not 0 <= position + step < len(self.runs):
            return None
        run, other, phases = self.runs[position], self.runs[position + step], self.fine.phase
        return other if (phases[other.link], other.vehicle) == (phases[run.link], run.vehicle) else None

    def _trip(self, position: int) -> Movement:
        columns, links, run = self.fine, self.problem.links, self.runs[position]
        previous, following = self.neighbour(position, -1), self.neighbour(position, 1)
        link = links[run.link]
        phase, kind = int(link.phase), self.problem.fleet[run.row].name
        carried = list(zip(self.problem.goods, columns.goods, run.load, strict=True))
        return Movement(
            phase=phase,
            vehicle=run.vehicle + 1,
            source=link.source,
            destination=link.destination,
            departs=columns.time_scale.number(run.departs),
            arrives=columns.time_scale.number(run.arrives),
            load={item.name: goods.scale.number(steps) for item, goods, steps in carried if steps},
            weight=columns.weight_scale.number(sum(goods.weight * steps for _, goods, steps in carried)),
            cost=columns.cost_scale.number(run.cost),
            link=link,
            timed=run.timed,
            estimated=self.problem.legs[run.leg].estimated,
            timed_onward=following is None or following.timed,
            carrier=f"{kind} {run.vehicle + 1}",
            number=position + 1,
            previous=links[previous.link] if previous else None,
            following=links[following.link] if following else None,
            kind=kind,
            row=run.row,
            leaves_base=None if run.leaves_base is None else columns.time_scale.number(run.leaves_base),
            empty_time=columns.time_scale.number(run.empty),
            empty_cost=columns.cost_scale.number(run.empty_cost),
            hire=columns.cost_scale.number(run.hire),
        )

    @cached_property
    def _trips_on(self) -> dict[Link[Number], list[Movement]]:
        found: dict[Link[Number], list[Movement]] = {}
        for trip in self.trips:
            found.setdefault(trip.link, []).append(trip)
        return found

    def _departure(self, link: Link[Number]) -> Number:
        return min(trip.departs for trip in self._trips_on[link])

    def _arrival(self, link: Link[Number]) -> Number:
        return max(trip.arrives for trip in self._trips_on[link])

    @cached_property
    def _ends(self) -> dict[int, int]:
        ends = {1: 0, 2: 0}
        for run in self.runs:
            phase = self.fine.phase.item(run.link)
            ends[phase] = max(ends[phase], run.arrives)
        return ends

    @cached_property
    def _link_costs(self) -> Counter[int]:
        costs: Counter[int] = Counter()
        for run in self.runs:
            costs[run.link] += run.cost
        return costs

    def _time(self, phase: int) -> int:
        start, end = self.phase_span(phase)
        return end - start

    def _cost(self, phase: int) -> int:
        return sum(cost for link, cost in self._link_costs.items() if self.fine.phase[link] == phase)

    def _link_cost(self, link: int, weight: int) -> int:
        return self._link_costs[link]
