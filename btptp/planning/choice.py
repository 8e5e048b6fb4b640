"""Choosing a plan from the front. A plan is known by its position, cheapest first."""

import math
from datetime import datetime
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from btptp.model.exact import Number, difference, fraction
from btptp.model.plan import Front, Plan
from btptp.model.records import PHASES, Units
from btptp.planning.clock import Clock
from btptp.table import Table
from btptp.text import amount, listed, number, rough, titled

HOW_BALANCED = (
    "With time and cost each scaled from best to worst, the balanced plan lies furthest below the straight "
    "line from the cheapest plan to the fastest. Beyond it, speed gets dear."
)
_PER_TIME = {"h": "an hour", "min": "a minute", "days": "a day", "d": "a day", "": "per unit of time"}


class Limits(NamedTuple):
    deadline: Number | None = None
    budget: Number | None = None
    start: datetime | None = None

    def clock(self, units: Units) -> Clock:
        return Clock(units.time, self.start)

    @property
    def any(self) -> bool:
        return self[:2] != (None, None)

    def admit(self, plan: Plan) -> bool:
        in_time = self.deadline is None or plan.total_time <= self.deadline
        return in_time and (self.budget is None or plan.total_cost <= self.budget)


def partial(front: Front) -> str:
    """Empty for a front whose search ran to its end."""
    if front.complete:
        return ""
    if front.exact:
        return (
            "Partial front: the search was stopped. These plans are proven best, but faster ones may exist."
        )
    return "Partial front: the search had not ended, so it might still find faster or cheaper plans."


def how_sure(front: Front, position: int) -> str:
    """Empty for a plan that is proven best."""
    if front.exact:
        return ""
    gap, start = front[position].gap, "Planned in whole trips, and not proven best:"
    if gap is None:
        return f"{start} how much cheaper a plan as fast could be is not known."
    if not gap:
        return f"{start} no plan as fast is cheaper, but a faster one may exist."
    return f"{start} a plan as fast could be at most {number(_in_percent(gap))}% cheaper."


def _in_percent(gap: float) -> float:
    """Rounded up, so that it is still a bound."""
    return math.ceil(round(1000 * gap, 6)) / 10


def knee(front: Front) -> int:
    """See HOW_BALANCED. With no plan between the two ends, it is the cheapest."""
    time_span = fraction(front[0].total_time) - fraction(front[-1].total_time)
    cost_span = fraction(front[-1].total_cost) - fraction(front[0].total_cost)

    def height(position: int) -> Fraction:
        return (
            fraction(front[position].total_time) * cost_span
            + fraction(front[position].total_cost) * time_span
        )

    return min(range(1, len(front) - 1), key=height, default=0)


def shortlist(front: Front) -> dict[str, int]:
    balanced = {"Balanced": knee(front)} if len(front) > 2 else {}
    fastest = "Fastest" if front.complete else "Fastest so far"
    return {"Cheapest": 0, **balanced, fastest: len(front) - 1}


def best_within(front: Front, limits: Limits) -> int | None:
    """The cheapest plan within a deadline; with a budget alone, the fastest; with neither, the knee."""
    admitted = [position for position, plan in enumerate(front) if limits.admit(plan)]
    if not admitted:
        return None
    return admitted[0] if limits.deadline is not None else admitted[-1] if limits.any else knee(front)


def nearest(front: Front, limits: Limits) -> int:
    """The plan whose overruns, as shares of its own time and cost, add up to least."""

    def miss(position: int) -> float:
        plan = front[position]
        pairs = zip((plan.total_time, plan.total_cost), limits[:2], strict=True)
        return sum(1 - limit / value for value, limit in pairs if limit is not None and value > limit)

    if limits.budget is None:
        return len(front) - 1
    return min(range(len(front)), key=miss)


def overrun(plan: Plan, limits: Limits) -> str:
    units, misses = plan.problem.units, []
    if limits.deadline is not None and plan.total_time > limits.deadline:
        misses.append(f"{amount(difference(plan.total_time, limits.deadline), units.time)} past the deadline")
    if limits.budget is not None and plan.total_cost > limits.budget:
        misses.append(f"{amount(difference(plan.total_cost, limits.budget), units.cost)} over the budget")
    return listed(misses)


def nothing_fits(front: Front, limits: Limits) -> str:
    position = nearest(front, limits)
    plan = front[position]
    return (
        f"No plan{_among(front)} {_within(limits, plan.problem.units)}. "
        f"The nearest is plan {position + 1} ({figures(plan)}), {overrun(plan, limits)}."
    )


def figures(plan: Plan) -> str:
    units = plan.problem.units
    time, cost = amount(plan.total_time, units.time), amount(plan.total_cost, units.cost)
    return f"{'' if units.time else 'time '}{time}, {'' if units.cost else 'cost '}{cost}"


def reason(front: Front, position: int, limits: Limits) -> str:
    """Why this plan, in a sentence."""
    plan, units = front[position], front.problem.units
    if limits.any and not limits.admit(plan):
        return f"This plan is {overrun(plan, limits)}."
    if limits.any and position == best_within(front, limits):
        best = "cheapest" if limits.deadline is not None else "fastest" if front.complete else "fastest known"
        return f"The {best} plan{' found' * (not front.exact)} that {_within(limits, units)}."
    if limits.any:
        return f"This plan {_within(limits, units)}. {reason(front, position, Limits())}"
    if not front.exact and position in (0, len(front) - 1):
        best = "cheapest and the fastest" if len(front) == 1 else "fastest" if position else "cheapest"
        alone = ": there is no trade-off to make" * (len(front) == 1 and front.complete)
        return f"The {best} plan{_among(front)}{alone}."
    if front.complete and len(front) == 1:
        return "There is no trade-off: this one plan is both the cheapest and the fastest."
    if position == 0:
        return f"The cheapest plan {'using both phases' if front.problem.require_both_phases else 'of all'}."
    if position == len(front) - 1 and front.complete:
        return f"The fastest plan{_among(front) or ' of all'}, at the least that this speed can cost."
    saving, extra = _step(front[0], plan)
    gain = f"saves {_duration(saving, units)} over the cheapest, for {amount(extra, units.cost)} more."
    if position == knee(front):
        return f"The balanced plan: it {gain}"
    return f"No plan this fast costs less. It {gain}" if front.exact else f"It {gain}"


def price_of_speed(front: Front, position: int) -> str:
    if position == len(front) - 1:
        return f"No plan{_among(front)} is faster{', at any price' * (front.complete and front.exact)}."
    units = front.problem.units
    saving, extra = _step(front[position], front[position + 1])
    rate = f"{amount(rough(extra / saving), units.cost)} {_PER_TIME.get(units.time, f'per {units.time}')}"
    step = f"saves {_duration(saving, units)} for {amount(extra, units.cost)} more"
    return f"The next faster plan {step}{'' if saving == 1 else f' ({rate})'}."


def price_of_rule(front: Front, position: int, unruled: Front, limits: Limits) -> str | None:
    """What the both-phases rule costs, given the front without it. None if it costs nothing."""
    if not unruled.complete or not front.complete:
        return None
    units, plan = front.problem.units, front[position]
    rival = next(other for other in unruled if other.total_time <= plan.total_time)
    start = "Both phases must ship, and that rule has a price. Without it,"
    if best_within(front, limits) is None and (rescue := best_within(unruled, limits)) is not None:
        return f"{start} a plan {_within(limits, units)} ({figures(unruled[rescue])})."
    if saving := difference(plan.total_cost, rival.total_cost):
        return f"{start} a plan as fast as this one costs {amount(saving, units.cost)} less."
    on_front = {(other.total_time, other.total_cost) for other in front}
    gained = [other for other in unruled if (other.total_time, other.total_cost) not in on_front]
    return f"{start} there is more to choose from, such as {figures(gained[-1])}." if gained else None


def plans_table(front: Front, clock: Clock | None = None, symbols: bool = False) -> Table:
    """With `symbols`, the headings are the paper's. Otherwise they are in the problem's own words."""
    problem, units = front.problem, front.problem.units
    tags: dict[int, list[str]] = {}
    for name, position in shortlist(front).items():
        tags.setdefault(position, []).append(name)
    steps = [_step(slower, faster) for slower, faster in pairwise(front)]
    rates = [None, *(round(rough(extra / saving), 2) for saving, extra in steps)]
    header = [
        "Plan",
        titled("Total time" + " S_T" * symbols, units.time),
        titled("Total cost" + " C" * symbols, units.cost),
        *(titled(f"T{p}" if symbols else f"{problem.phase_name(p)} time", units.time) for p in PHASES),
        *(titled(f"C{p}" if symbols else f"{problem.phase_name(p)} cost", units.cost) for p in PHASES),
        titled(f"Extra cost per {units.time or 'time unit'} saved", units.cost),
        "Shortlist",
    ]
    rows: list[list[str | Number | None]] = [
        [
            k + 1,
            p.total_time,
            p.total_cost,
            p.phase1_time,
            p.phase2_time,
            p.phase1_cost,
            p.phase2_cost,
            rate,
            ", ".join(tags.get(k, ())),
        ]
        for k, (p, rate) in enumerate(zip(front, rates, strict=True))
    ]
    summary = partial(front)
    if not front.exact:
        summary += " These are the best plans found in whole trips. They are not proven best."
        header[-1:-1] = "Trips", "Could be cheaper by at most (%)"
        for row, plan in zip(rows, front, strict=True):
            row[-1:-1] = len(plan.trips), None if plan.gap is None else _in_percent(plan.gap)
    if clock and clock.start:
        header.insert(1, "Last delivery")
        for row, plan in zip(rows, front, strict=True):
            row.insert(1, clock.at(plan.total_time))
    return Table("All plans", header, rows, summary.strip())


def _among(front: Front) -> str:
    """What limits a claim about all plans."""
    if not front.complete:
        return " found so far"
    if not front.exact:
        return " found"
    return " using both phases" if front.problem.require_both_phases else ""


def _step(slower: Plan, faster: Plan) -> tuple[Number, Number]:
    return difference(slower.total_time, faster.total_time), difference(faster.total_cost, slower.total_cost)


def _duration(time: Number, units: Units) -> str:
    return amount(time, units.time or ("time unit" if time == 1 else "time units"))


def _within(limits: Limits, units: Units) -> str:
    clauses = [] if limits.deadline is None else [f"arrives {limits.clock(units).within(limits.deadline)}"]
    return listed(
        clauses + ([] if limits.budget is None else [f"costs at most {amount(limits.budget, units.cost)}"])
    )
