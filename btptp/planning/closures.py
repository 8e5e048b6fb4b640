"""What it would cost to lose each link that a plan uses."""

from collections.abc import Callable, Iterator, Sequence
from datetime import datetime
from typing import NamedTuple

import numpy as np

from btptp.fleet.fleet import Fleet
from btptp.model.exact import Number, difference
from btptp.model.plan import Plan
from btptp.model.records import Link
from btptp.model.trips import TripPlan
from btptp.planning.clock import Clock
from btptp.solver import fast
from btptp.solver.network import Network, without_link
from btptp.solver.restricted import RestrictedSolver
from btptp.table import Table
from btptp.text import amount, counted, listed, titled


class Closure(NamedTuple):
    link: Link[Number]
    quantity: Number
    total_cost: Number | None
    """Of the cheapest plan that meets the deadline without the link. None if no plan does."""
    undelivered: Number = 0
    """The weight that places would no longer get. Only the rule `reachable` lets a plan deliver less."""

    def loss(self, plan: Plan) -> str:
        """What money cannot make up for, if anything."""
        if self.total_cost is None:
            return "no plan found in time" if plan.trips else "the deadline can no longer be met"
        return (
            f"{amount(self.undelivered, plan.problem.units.quantity)} not delivered"
            if self.undelivered
            else ""
        )


def closures(plan: Plan, deadline: Number, stop: Callable[[], bool] = lambda: False) -> Iterator[Closure]:
    """One closure at a time, so that a caller can show progress or stop. Each searches for one plan only."""
    problem, columns = plan.problem, plan.problem.columns
    limit = plan.columns.time_scale.steps_within(deadline)
    whole = Fleet(problem).network if plan.trips else Network(problem)
    carried = {load.link.key: load.quantity for load in plan.loads()}
    for index in plan.links:
        link = problem.links[index]
        if isinstance(plan, TripPlan):
            from btptp.fleet.replan import cheapest_within  # loads HiGHS

            fleet = Fleet(problem, without=index)
            network, found = fleet.network, cheapest_within(fleet, limit, plan, stop)
            cost = None if found is None else found.total_cost
        else:
            network = without_link(problem, index)
            flows = next(fast.search(RestrictedSolver(network), limit), None)
            cost = None if flows is None else columns.cost_scale.number(flows.cost)
        if stop():
            return
        yield Closure(link, carried[link.key], cost, undelivered(whole, network))


def undelivered(before: Network, after: Network) -> Number:
    columns = before.problem.columns
    lost = (
        goods.weight * sum(np.maximum(old - new, 0).tolist())
        for goods, old, new in zip(columns.goods, before.due, after.due, strict=True)
    )
    return columns.weight_scale.number(sum(lost))


class Ranking(NamedTuple):
    plan: Plan
    deadline: Number
    baseline: Number
    """The cost of the cheapest plan that meets the deadline with every link open."""
    found: Sequence[Closure]
    start: datetime | None = None

    def ranked(self) -> list[tuple[Closure, Number | None]]:
        """With the extra cost of each. First a lost deadline, then lost deliveries, then the dearest."""
        order = sorted(
            self.found,
            key=lambda closure: (
                closure.total_cost is not None,
                -closure.undelivered,
                -(closure.total_cost or 0),
            ),
        )
        return [(c, None if c.total_cost is None else difference(c.total_cost, self.baseline)) for c in order]

    def table(self) -> Table:
        problem, units = self.plan.problem, self.plan.problem.units
        rows = [
            (
                problem.phase_name(c.link.phase),
                *c.link.key[:2],
                c.quantity,
                c.total_cost,
                extra,
                c.loss(self.plan),
            )
            for c, extra in self.ranked()
        ]
        costs = (titled("Cost without it", units.cost), titled("Extra cost", units.cost))
        header = ("Phase", "From", "To", titled("Carries", units.quantity), *costs, "Note")
        return Table(
            "Link closures",
            header,
            rows,
            " ".join(self._sentences()),
            any(c.loss(self.plan) for c in self.found),
        )

    def _sentences(self) -> Iterator[str]:
        problem, units, order = self.plan.problem, self.plan.problem.units, self.ranked()
        limit = Clock(units.time, self.start).within(self.deadline)
        none = "no plan was found that" if self.plan.trips else "no plan"
        if len(order) < len(self.plan.links):
            yield (
                f"Partial: stopped after {len(order):,} of {counted(len(self.plan.links), 'link')}. Among"
                " those:"
            )
        if vital := [problem.link_name(closure.link) for closure, extra in order if extra is None]:
            yield (
                f"Without {'any one of ' * (len(vital) > 1)}{listed(vital, most=4)}, {none} arrives {limit}."
            )
        elif order and not order[0][0].undelivered:
            yield f"Whichever one link is lost, some plan still arrives {limit}."
        severed = [closure for closure, _ in order[len(vital) :] if closure.undelivered]
        if severed:
            losses = [
                f"{problem.link_name(c.link)} [{amount(c.undelivered, units.quantity)}]" for c in severed
            ]
            yield f"Places would get less than they do now without {listed(losses, most=4, last='or')}."
        worse = bool(vital or severed)
        for closure, extra in order[len(vital) + len(severed) :][:1]:
            if extra and extra > 0:
                start = "Of the rest, the" if worse else "The"
                yield (
                    f"{start} dearest to lose is {problem.link_name(closure.link)}:"
                    f" {amount(extra, units.cost)} more."
                )
            else:
                yield f"Losing any {'other ' * worse}link costs nothing extra."
        if self.plan.trips:
            yield "Each figure comes from a short search in whole trips, and is not proven best."
        if self.baseline != self.plan.total_cost:
            yield (
                "Extra costs count from the cheapest plan that meets the deadline, at"
                f" {amount(self.baseline, units.cost)}."
            )
