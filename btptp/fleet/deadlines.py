"""Which deadline is worth planning for next, given the front so far."""

import math
from itertools import pairwise

import numpy as np

from btptp.fleet.archive import Archive
from btptp.fleet.model import Context
from btptp.model.trips import TripPlan


class Deadlines:
    """Times are compared in working hours, so that a night between two of them counts for nothing."""

    def __init__(self, context: Context, archive: Archive, random: np.random.Generator) -> None:
        self.params, self.archive, self.random = context.params, archive, random
        self._all_hours = [vehicle.hours for vehicle in context.fleet.types]
        self._hours = max(self._all_hours, key=lambda hours: hours.length)

    def promise(self, low: int, high: int) -> float:
        """A range is worth most if it is wide, and the cost also climbs across it."""
        cheap = min(self.archive.cost_within(high), self.archive.plans[-1].point.cost)
        width = self._lateness(low, high + 1)
        return min(width, _saving(self.archive.cost_within(low), cheap)) + self.params.flat_promise * width

    def within(self, low: int, high: int) -> tuple[int, int]:
        """A deadline about half way through a range, and the next after it that is worth trying."""
        first, last = self._worked(low), self._worked(high)
        worked = math.isqrt(first * last)
        if self.archive.within(low) is None:  # the cost climbs most near the fast end
            worked = min(worked, int(first * self.params.widest_step))
        middle = min(max(self._hours.arrival(self._hours.worked(0) + worked), low), high)
        deadline = max(self._closing(middle), low)
        opening = min(hours.departure(hours.worked(middle)) for hours in self._all_hours)
        return deadline, max(opening, deadline + int(deadline * self.params.deadline_spacing)) + 1

    def next_before(self, deadline: int) -> int:
        """The next earlier one that is worth trying."""
        earlier = deadline - int(deadline * self.params.deadline_spacing)
        plan = self.archive.within(deadline)
        return min(plan.point.time, earlier) - 1 if plan else earlier - 1

    def at_a_step(self) -> int | None:
        """A deadline between two plans or past an end, by chance. None if no plan can be beaten."""
        plans, params = self.archive.plans, self.params
        cheapest, fastest = plans[0].point, plans[-1].point
        room = _saving(cheapest.cost, self.archive.bound(cheapest.time))
        past_the_end = int(fastest.time * (1 - params.end_weight))
        weights = {
            int(cheapest.time * params.widest_step): min(room, params.end_weight) + params.deadline_spacing,
            self._just_before(fastest.time, past_the_end): params.end_weight,
        }
        for slower, faster in pairwise(plan.point for plan in plans):
            step = min(self._lateness(faster.time, slower.time), _saving(faster.cost, slower.cost))
            weights[self._just_before(slower.time, faster.time)] = step + params.deadline_spacing
        unsettled = [each for each in weights if each >= 0 and not self.archive.is_settled(each)]
        chances = np.square([weights[each] for each in unsettled])
        return unsettled[self.random.choice(len(chances), p=chances / chances.sum())] if unsettled else None

    def is_news(self, plan: TripPlan, known: list[TripPlan]) -> bool:
        """Whether a plan is clearly faster or cheaper than each of those that were known."""
        time, cost = plan.point
        return all(
            max(self._lateness(time, other.point.time), _saving(other.point.cost, cost))
            >= self.params.deadline_spacing
            for other in known
        )

    def _just_before(self, time: int, earliest: int) -> int:
        """By chance, and mostly close to `time`."""
        latest = self._closing(time - 1)
        deadline = latest - int(max(latest - earliest, 0) * self.random.random() ** 2)
        return latest if self.archive.is_settled(deadline) else deadline

    def _closing(self, time: int) -> int:
        """A deadline in the night is no better than one at closing time."""
        return max(hours.arrival(hours.worked(time)) for hours in self._all_hours)

    def _worked(self, time: int) -> int:
        return self._hours.worked(time) - self._hours.worked(0)

    def _lateness(self, early: int, late: int) -> float:
        """The logarithm of the ratio of the hours worked by two times."""
        return math.log((self._worked(late) + 1) / (self._worked(early) + 1))


def _saving(dear: float, cheap: float) -> float:
    return 1 - cheap / dear if cheap < dear else 0
