"""The plans that no other has beaten, and what is proven about those not found."""

import math
from collections.abc import Callable
from dataclasses import replace

from btptp.model.trips import TripPlan

_NOISE = 1e-6
"""The share by which a cost that a solver gives may be out."""


class Archive:
    """Times and costs are in the fleet's steps."""

    def __init__(self) -> None:
        self.plans: list[TripPlan] = []
        """Cheapest first."""
        self._bounds: list[tuple[int, float]] = []

    def within(self, deadline: int) -> TripPlan | None:
        return next((plan for plan in self.plans if plan.point.time <= deadline), None)

    def beside(self, deadline: int) -> list[TripPlan]:
        """The fastest plan that misses a deadline and the cheapest that meets it, where there are such."""
        late = sum(plan.point.time > deadline for plan in self.plans)
        return self.plans[max(late - 1, 0) : late + 1]

    def would_improve(self, time: int, cost: float) -> bool:
        return cost < self.cost_within(time) * (1 - _NOISE)

    def replace_each(self, change: Callable[[TripPlan], TripPlan]) -> None:
        plans, self.plans = self.plans, []
        for plan in plans:
            self.add(change(plan))

    def cost_within(self, deadline: int) -> float:
        plan = self.within(deadline)
        return math.inf if plan is None else plan.point.cost

    def add(self, plan: TripPlan | None) -> None:
        if plan is not None and plan.point.cost < self.cost_within(plan.point.time):
            time, cost = plan.point
            kept = [other for other in self.plans if other.point.time < time or other.point.cost < cost]
            self.plans = sorted([*kept, plan], key=lambda each: each.point.cost)

    def add_bound(self, deadline: int, cost: float) -> None:
        """No plan within the deadline costs less, unless it is no better than the one in hand."""
        self._bounds.append((deadline, min(cost * (1 - _NOISE), self.cost_within(deadline))))

    def bound(self, deadline: int) -> float:
        return max((cost for limit, cost in self._bounds if limit >= deadline), default=0)

    def is_settled(self, deadline: int) -> bool:
        """Whether it is proven that no better plan meets the deadline."""
        return self.bound(deadline) >= self.cost_within(deadline) * (1 - 10 * _NOISE)

    def front(self) -> tuple[TripPlan, ...]:
        return tuple(replace(plan, least_cost=self.bound(plan.point.time)) for plan in self.plans)
