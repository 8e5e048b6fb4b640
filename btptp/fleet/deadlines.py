"""Which deadline is worth planning for next, given the front so far."""

import math
from collections import Counter
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from btptp.fleet.archive import Archive
from btptp.fleet.model import Context
from btptp.model.trips import TripPlan


class _Step(NamedTuple):
    """Where the front has no plan."""

    between: tuple[int, int]
    deadline: int
    size: float
    """The share by which a plan there might be better."""


class Deadlines:
    """Times are compared in working hours, so that a night between two of them counts for nothing."""

    def __init__(self, context: Context, archive: Archive, random: np.random.Generator) -> None:
        self.params, self.archive, self.random = context.params, archive, random
        self._all_hours = [vehicle.hours for vehicle in context.fleet.types]
        self._hours = max(self._all_hours, key=lambda hours: hours.length)
        self._tries: Counter[tuple[int, int]] = Counter()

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
        """A deadline between two plans or past an end, by chance. None if no plan can be beaten.

        A large step is likelier than a small one, but less so each time that it has withstood a try.
        """
        steps = [step for step in self._steps() if not self.archive.is_settled(step.deadline)]
        if not steps:
            return None
        chances = np.array([step.size**2 / (1 + self._tries[step.between]) for step in steps])
        chosen = steps[self.random.choice(len(steps), p=chances / chances.sum())]
        self._tries[chosen.between] += 1
        return chosen.deadline

    def is_news(self, plan: TripPlan, known: list[TripPlan]) -> bool:
        """Whether a plan is clearly faster or cheaper than each of those that were known."""
        time, cost = plan.point
        return all(
            max(self._lateness(time, other.point.time), _saving(other.point.cost, cost))
            >= self.params.deadline_spacing
            for other in known
        )

    def _steps(self) -> Iterator[_Step]:
        plans, params = self.archive.plans, self.params
        cheapest, fastest = plans[0].point, plans[-1].point
        room = _saving(cheapest.cost, self.archive.bound(cheapest.time))
        later = int(cheapest.time * params.widest_step)
        yield _Step((cheapest.time, later), later, min(room, params.end_weight) + params.deadline_spacing)
        if fastest.time > 0:
            earlier = int(fastest.time * (1 - params.end_weight))
            size = params.end_weight + params.deadline_spacing
            yield _Step((earlier, fastest.time), self._just_before(fastest.time, earlier), size)
        for slower, faster in pairwise(plan.point for plan in plans):
            size = min(self._lateness(faster.time, slower.time), _saving(faster.cost, slower.cost))
            deadline = self._just_before(slower.time, faster.time)
            yield _Step((faster.time, slower.time), deadline, size + params.deadline_spacing)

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
