"""When a plan's vehicles are on the move, and when their working hours make them stand still."""

from itertools import pairwise
from typing import NamedTuple

from btptp.fleet.duty import WorkingHours
from btptp.fleet.fleet import working_hours
from btptp.model.exact import Number, Scale, difference, fraction, total
from btptp.model.plan import Movement, Plan
from btptp.model.records import Vehicle

MOST_DAYS = 400
"""A span that is longer is not broken into its working days."""


class Span(NamedTuple):
    """Both times count from the start of the operation."""

    start: Number
    end: Number


class Shift(NamedTuple):
    """One row's working hours. It takes and gives times in the problem's own unit."""

    hours: WorkingHours | None
    """None for a row that runs round the clock."""
    scale: Scale

    def worked(self, span: Span) -> Number:
        """The working time within a span."""
        if self.hours is None:
            return difference(span.end, span.start)
        start, end = (self.hours.worked(self._steps(time)) for time in span)
        return self.scale.number(end - start)

    def move(self, start: Number, length: Number) -> Span:
        """A move that takes this much working time, and leaves as soon after `start` as it may."""
        if self.hours is None or not length:
            return Span(start, total([start, length]))
        worked = self.hours.worked(self._steps(start))
        ends = self.hours.departure(worked), self.hours.arrival(worked + self._steps(length))
        return Span(*map(self.scale.number, ends))

    def stops(self, span: Span) -> list[Span]:
        """The parts of a span that are outside working hours."""
        if self.hours is None:
            return []
        (opens, length, day), (start, end) = self.hours, map(self._steps, span)
        last_opening = start - (start - opens) % day
        closings = range(last_opening + length, end, day)[:MOST_DAYS]
        parts = [(max(closes, start), min(closes + day - length, end)) for closes in closings]
        return [Span(*map(self.scale.number, part)) for part in parts if part[0] < part[1]]

    def moving(self, span: Span) -> list[Span]:
        """The parts of a move between its stops."""
        times = [span.start, *(time for stop in self.stops(span) for time in stop), span.end]
        return [Span(*part) for part in pairwise(times)][::2]

    def _steps(self, time: Number) -> int:
        return round(fraction(time) * self.scale.per_unit)


def vehicle_of(plan: Plan, trip: Movement) -> Vehicle[Number]:
    """The row of the fleet that makes a trip."""
    return plan.problem.fleet[trip.row or 0]


def shift_of(plan: Plan, movement: Movement) -> Shift:
    """A movement that is not a trip has no working hours."""
    problem, scale = plan.problem, plan.columns.time_scale
    if movement.row is None or problem.fleet[movement.row].window is None:
        return Shift(None, scale)
    return Shift(working_hours(problem, problem.fleet[movement.row], scale), scale)


def loaded(movement: Movement) -> Span:
    return Span(movement.departs, movement.arrives)


def approach(plan: Plan, trip: Movement) -> Span | None:
    """The empty move that brings a trip's vehicle to its source. None if it starts there."""
    shift = shift_of(plan, trip)
    if trip.leaves_base is not None:
        return shift.move(trip.leaves_base, trip.empty_time)
    if trip.previous is None or trip.number is None:
        return None
    before = plan.trips[trip.number - 2]
    return shift.move(before.arrives, total([shift.worked(loaded(before)), trip.empty_time]))
