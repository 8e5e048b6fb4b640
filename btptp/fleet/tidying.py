"""Reorders a finished plan for those who must follow it, at no extra cost."""

from itertools import pairwise
from typing import NamedTuple

from btptp.fleet.duty import Duty
from btptp.fleet.fleet import Fleet
from btptp.fleet.model import Context
from btptp.fleet.neighbours import Neighbours
from btptp.fleet.replay import loads_of, replayed, timetable_of
from btptp.fleet.timetable import Timetable, trip_counts
from btptp.model.columns import ranks
from btptp.model.trips import TripPlan


class _Untidiness(NamedTuple):
    """In order of importance."""

    cost: int
    depot_changes: int
    urgent_waiting: int
    """The sum of the departure times, each weighted by its destination's priority."""


def tidied(context: Context, plan: TripPlan) -> TripPlan:
    """Vehicles change depot only to save time or money, and higher priority leaves first."""
    fleet, rank = context.fleet, ranks(context.fleet.problem)
    tiers = sorted(set(rank), reverse=True)
    urgency = [tiers.index(value) for value in rank]
    time, cost = plan.point
    for delay in (context.params.priority_delay, 0) if len(tiers) > 1 else (0,):
        timetable = [
            duty for phase in (1, 2) for duty in _Tidier(context, plan, phase, urgency).descended(delay)
        ]
        found = replayed(fleet, timetable, loads_of(plan))
        if found and found.point[1] <= cost and found.point[0] <= time + int(time * delay):
            return found
    return plan


class _Tidier:
    def __init__(self, context: Context, plan: TripPlan, phase: int, urgency: list[int]) -> None:
        self.fleet, self.urgency = context.fleet, urgency
        self.duties = [duty for duty in timetable_of(plan) if self.fleet.type_of(duty[0]).phase == phase]
        self.begin, self.end = plan.phase_span(phase)
        trips = sum(map(len, self.duties))
        self.moves = min(
            context.params.tidying_moves * trips,
            context.params.tidying_trips * len(self.duties) // max(trips, 1),
        )

    def descended(self, delay: float) -> Timetable:
        """Takes every random change that is tidier. Only more urgent goods may make the phase end later."""
        if not self.duties:
            return []
        rows, duties = _with_idle_vehicles(self.fleet, self.duties)
        neighbours = Neighbours(self.fleet, sorted(trip_counts(self.duties)), rows, duties, seed=0)
        judged = [self._judged(duty) for duty in duties]
        latest = self.end + int((self.end - self.begin) * delay)
        for _ in range(self.moves):
            vehicle = neighbours.pick(range(len(duties)))
            if not duties[vehicle]:
                continue
            move = neighbours.reorderings[neighbours.pick(range(len(neighbours.reorderings)))]
            change = move(vehicle, neighbours.pick(range(len(duties[vehicle]))))
            if change is None or sorted(change.removed) != sorted(change.added):
                continue
            new = {change.second: change.second_duty, change.first: change.first_duty}
            after = {vehicle: self._judged(duty) for vehicle, duty in new.items()}
            old = _total([judged[vehicle][0] for vehicle in new])
            total, end = _total([each for each, _ in after.values()]), max(end for _, end in after.values())
            is_more_urgent = total.cost <= old.cost and total.urgent_waiting < old.urgent_waiting
            if total < old and end <= (latest if is_more_urgent else self.end):
                for vehicle, duty in new.items():
                    duties[vehicle], judged[vehicle] = duty, after[vehicle]
        return [duty for duty in duties if duty]

    def _judged(self, duty: Duty) -> tuple[_Untidiness, float]:
        """With the time at which it ends."""
        if not duty:
            return _Untidiness(0, 0, 0), 0
        timing, legs = (
            self.fleet.type_of(duty[0]).timing(duty, self.begin),
            [self.fleet.figures[k] for k in duty],
        )
        changes = sum(first.source != second.source for first, second in pairwise(legs))
        waiting = sum(
            self.urgency[leg.destination] * t for leg, t in zip(legs, timing.departures, strict=True)
        )
        return _Untidiness(timing.cost, changes, waiting), float("inf") if timing.impossible else timing.end


def _total(parts: list[_Untidiness]) -> _Untidiness:
    return _Untidiness(*map(sum, zip(*parts, strict=True)))


def _with_idle_vehicles(fleet: Fleet, duties: list[Duty]) -> tuple[list[int], list[Duty]]:
    """Each vehicle's row and duty, with as many idle ones as could be of use."""
    rows = [fleet.row.item(duty[0]) for duty in duties]
    for row in sorted(set(rows)):
        trips = sum(len(duty) for duty in duties if fleet.row[duty[0]] == row)
        rows += [row] * (min(fleet.types[row].count or trips, trips) - rows.count(row))
    return rows, duties + [()] * (len(rows) - len(duties))
