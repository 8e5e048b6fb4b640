"""A plan in whole trips."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from btptp.model.columns import Columns
from btptp.model.exact import Number, difference
from btptp.model.plan import Movement, Plan
from btptp.model.problem import Problem
from btptp.model.records import Link


class Run(NamedTuple):
    """A trip as it is computed on: positions and whole steps."""

    link: int
    vehicle: int
    """From 0, in each phase."""
    load: tuple[int, ...]
    departs: int
    """From the start of its phase."""
    cost: int
    timed: bool
    """False if no links join the vehicle's last delivery to this trip's source."""


def vehicle_name(problem: Problem, phase: int) -> str:
    vehicle = problem.vehicle(phase)
    return vehicle.name if vehicle else f"{problem.phase_name(phase)} vehicle"


@dataclass(frozen=True, eq=False, repr=False)
class TripPlan(Plan):
    """Its shipments, times and costs all follow from its timetable."""

    fine: Columns
    """The problem's columns, with goods measured by weight in steps fine enough to fill a vehicle."""
    runs: tuple[Run, ...]
    """By phase and vehicle, and then in order."""
    least_cost: float | None = None
    """No plan as fast costs less."""

    @property
    def columns(self) -> Columns:
        return self.fine

    @property
    def gap(self) -> float | None:
        if self.least_cost is None:
            return None
        share = 1 - self.least_cost / self.total_cost if self.total_cost else 0
        return max(-(-share * 10_000 // 1), 0) / 10_000

    @cached_property
    def point(self) -> tuple[int, int]:
        """Its total time and its cost, in whole steps."""
        time2 = self._time(2) if len(self._in(2)) else None
        return self.fine.total_time(self._time(1), time2), self._cost(1) + self._cost(2)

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
        phase, departs = int(link.phase), run.departs
        if phase == 2:
            departs += self._time(1) if columns.phase2_start is None else columns.phase2_start
        carried = list(zip(self.problem.goods, columns.goods, run.load, strict=True))
        return Movement(
            phase=phase,
            vehicle=run.vehicle + 1,
            source=link.source,
            destination=link.destination,
            departs=columns.time_scale.number(departs),
            arrives=columns.time_scale.number(departs + int(columns.time[run.link])),
            load={item.name: goods.scale.number(steps) for item, goods, steps in carried if steps},
            weight=columns.weight_scale.number(sum(goods.weight * steps for _, goods, steps in carried)),
            cost=columns.cost_scale.number(run.cost),
            link=link,
            timed=run.timed,
            timed_onward=following is None or following.timed,
            carrier=f"{vehicle_name(self.problem, phase)} {run.vehicle + 1}",
            number=position + 1,
            previous=links[previous.link] if previous else None,
            following=links[following.link] if following else None,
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
    def _totals(self) -> tuple[dict[int, int], dict[int, int]]:
        """Each phase's time, and each link's cost."""
        phases, times = self.fine.phase, self.fine.time
        ends: dict[int, int] = {1: 0, 2: 0}
        costs: dict[int, int] = {}
        for run in self.runs:
            phase = phases.item(run.link)
            ends[phase] = max(ends[phase], run.departs + times.item(run.link))
            costs[run.link] = costs.get(run.link, 0) + run.cost
        return ends, costs

    def _time(self, phase: int) -> int:
        return self._totals[0][phase]

    def _cost(self, phase: int) -> int:
        return sum(cost for link, cost in self._totals[1].items() if self.fine.phase[link] == phase)

    def _link_cost(self, link: int, weight: int) -> int:
        return self._totals[1][link]
