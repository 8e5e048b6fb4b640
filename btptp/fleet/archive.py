"""The plans that no other has beaten, and what is proven about those not found."""

import math
from dataclasses import replace

from btptp.model.trips import TripPlan


class Archive:
    """Times and costs are in the fleet's steps."""

    def __init__(self) -> None:
        self.plans: list[TripPlan] = []
        """Cheapest first."""
        self._bounds: list[tuple[int, float]] = []

    def within(self, deadline: int) -> TripPlan | None:
        return next((plan for plan in self.plans if plan.point.time <= deadline), None)

    def cost_within(self, deadline: int) -> float:
        plan = self.within(deadline)
        return math.inf if plan is None else plan.point.cost

    def add(self, plan: TripPlan | None) -> None:
        if plan is not None and plan.point.cost < self.cost_within(plan.point.time):
            time, cost = plan.point
            kept = [other for other in self.plans if other.point.time < time or other.point.cost < cost]
            self.plans = sorted([*kept, plan], key=lambda each: each.point.cost)

    def add_bound(self, deadline: int, cost: float) -> None:
        """No plan within the deadline costs less."""
        self._bounds.append((deadline, cost))

    def bound(self, deadline: int) -> float:
        return max((cost for limit, cost in self._bounds if limit >= deadline), default=0)

    def is_settled(self, deadline: int) -> bool:
        """Whether it is proven that no better plan meets the deadline."""
        return self.bound(deadline) >= self.cost_within(deadline) * (1 - 1e-5)

    def front(self) -> tuple[TripPlan, ...]:
        return tuple(replace(plan, least_cost=self.bound(plan.point.time)) for plan in self.plans)
