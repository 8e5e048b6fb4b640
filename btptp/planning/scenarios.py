"""How a scenario bears on the chosen plan and the deadline."""

from collections.abc import Iterable, Mapping, Sequence
from datetime import datetime
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from btptp.fleet.fleet import Fleet
from btptp.fleet.loading import Cargo
from btptp.fleet.replay import replayed, timetable_of
from btptp.model.columns import Columns
from btptp.model.exact import Number, difference, integers, total
from btptp.model.plan import Front, Plan
from btptp.model.problem import Problem
from btptp.model.records import SIDES
from btptp.model.trips import TripPlan
from btptp.planning.balances import balances, cut_off
from btptp.planning.choice import Limits, best_within, figures
from btptp.planning.clock import Clock
from btptp.planning.comparison import relative
from btptp.solver.network import Network
from btptp.table import Table
from btptp.text import amount, listed, signed, titled

_TOO_FINE = "its loads are finer than the steps that goods now move in"


class Outcome(NamedTuple):
    name: str
    front: Front | None
    failure: str = ""
    """Why there is no front."""
    changes: str = ""


def cheapest_by(front: Front | None, deadline: Number) -> Plan | None:
    position = None if front is None else best_within(front, Limits(deadline))
    return None if front is None or position is None else front[position]


def shipped(plan: Plan) -> Number:
    return total([plan.phase_load(1), plan.phase_load(2)])


def is_worse(baseline: Front, outcome: Outcome, deadline: Number) -> bool:
    """Whether the scenario misses the deadline, costs more or delivers less."""
    old, new = cheapest_by(baseline, deadline), cheapest_by(outcome.front, deadline)
    if old is None or new is None:
        return new is None
    return (
        new.total_cost > old.total_cost
        or shipped(new) < shipped(old)
        or len(cut_off(new)) > len(cut_off(old))
    )


def verdict(baseline: Front, outcome: Outcome, deadline: Number, start: datetime | None = None) -> str:
    """What the same deadline costs in the scenario."""
    if outcome.front is None:
        return f"There is no plan. {outcome.failure}"
    units = baseline.problem.units
    clock = Clock(units.time, start)
    limit = clock.within(deadline)
    old, new = cheapest_by(baseline, deadline), cheapest_by(outcome.front, deadline)
    if new is None:
        if not outcome.front.complete:
            return f"The search was stopped before it found a plan that arrives {limit}."
        fastest = figures(outcome.front[-1])
        if not outcome.front.exact:
            return f"No plan was found that arrives {limit}. The fastest found has {fastest}."
        return f"The deadline of {clock.at(deadline)} cannot be met. The fastest plan has {fastest}."
    text = f"Arriving {limit} costs {amount(new.total_cost, units.cost)}"
    if old is None:
        return f"{text}. As things stand, no plan does."
    extra, load = difference(new.total_cost, old.total_cost), difference(shipped(new), shipped(old))
    share = relative(old.total_cost, new.total_cost)
    text += (
        f", {amount(abs(extra), units.cost)} {'more' if extra > 0 else 'less'} than now"
        if extra
        else ", the same as now"
    )
    text += f" ({share})" if share else ""
    text += (
        f", and delivers {amount(abs(load), units.quantity)} {'more' if load > 0 else 'less'}."
        if load
        else "."
    )
    already = set(cut_off(old))
    lost = [name for name in cut_off(new) if name not in already]
    return f"{text} It cuts off {listed(lost)}." if lost else text


def still_runs(plan: Plan, changed: Problem, deadline: Number) -> str:
    """Whether the very same shipments, or trips, work in a scenario of the plan's problem."""
    rows = {link.key: row for row, link in enumerate(changed.links)}
    moved = {row: rows[plan.problem.links[row].key] for row in plan.links}
    if closed := [changed.link_name(k.link) for k in plan.loads() if changed.links[rows[k.link.key]].closed]:
        return f"No: it uses {listed(closed, most=3)}, now closed."
    rerun = (
        _trips_again(plan, changed, moved)
        if isinstance(plan, TripPlan)
        else _shipments_again(plan, changed, moved)
    )
    if isinstance(rerun, str):
        return f"No: {rerun}."
    return f"Yes{'' if rerun.total_time <= deadline else ', but past the deadline'}: {figures(rerun)}."


def _shipments_again(plan: Plan, changed: Problem, moved: Mapping[int, int]) -> Plan | str:
    """The plan in the changed problem, or why it cannot be. `moved` gives each link's position there."""
    if mismatch := _mismatch(plan, changed, Network(changed)):
        return mismatch
    shipments = zip(plan.item.tolist(), plan.steps.tolist(), strict=True)
    if (steps := _rescaled(plan, changed.columns, shipments)) is None:
        return _TOO_FINE
    used = np.array([moved[row] for row in plan.used.tolist()], dtype=np.int32)
    return Plan(changed, used, plan.item, integers(steps))


def _trips_again(plan: TripPlan, changed: Problem, moved: Mapping[int, int]) -> Plan | str:
    """As `_shipments_again`. Every vehicle keeps its duty, and leaves as soon as it now can."""
    fleet, timetable = Fleet(changed), timetable_of(plan)
    for row, vehicle in enumerate(changed.vehicles):
        in_use = len({run.vehicle for run in plan.runs if run.row == row})
        if vehicle.count is not None and vehicle.count < in_use:
            return f"its timetable uses {in_use:,} × {vehicle.name}, and there would be {vehicle.count:,}"
    legs: dict[int, int] = {}
    loads: dict[int, list[Cargo]] = {}
    for run, trip in zip(plan.runs, plan.trips, strict=True):
        row = run.row if run.row < len(changed.vehicles) else _row_of_phase(changed, trip.phase)
        leg = fleet.leg_on(moved[run.link], row)
        if leg is None or not fleet.takes[:, leg].any():
            return f"{trip.kind} can no longer make the trip {changed.link_name(trip.link)}"
        if (steps := _rescaled(plan, fleet.columns, enumerate(run.load))) is None:
            return _TOO_FINE
        legs[run.leg] = leg
        loads.setdefault(leg, []).append(tuple(steps))
    if mismatch := _mismatch(plan, changed, fleet.network):
        return mismatch
    rerun = replayed(fleet, [tuple(legs[leg] for leg in duty) for duty in timetable], loads)
    return rerun or "a trip and the move after it no longer fit in one working day"


def _row_of_phase(problem: Problem, phase: int) -> int:
    return next(row for row, vehicle in enumerate(problem.fleet) if vehicle.phase == phase)


def _rescaled(plan: Plan, columns: Columns, amounts: Iterable[tuple[int, int]]) -> list[int] | None:
    """Each item's steps in the plan, as steps of other columns. None unless they are all whole."""
    steps = [
        Fraction(count * columns.goods[item].scale.per_unit, plan.columns.goods[item].scale.per_unit)
        for item, count in amounts
    ]
    return None if any(count.denominator > 1 for count in steps) else [int(count) for count in steps]


def _mismatch(plan: Plan, changed: Problem, network: Network) -> str | None:
    sent, received = ({(b.place, b.item.name): b.moved for b in balances(plan, side)} for side in SIDES)
    overdrawn, wrong = [], []
    for k, (item, due) in enumerate(zip(changed.goods, network.due, strict=True)):
        left = {p.name: difference(p.amounts[k], sent.get((p.name, item.name), 0)) for p in changed.sources}
        overdrawn += [name for name, rest in left.items() if rest < 0]
        may_go_short = changed.shortage == "cheapest" and not any(left.values())
        for name, steps in zip(changed.names("destinations"), due.tolist(), strict=True):
            got, owed = received.get((name, item.name), 0), changed.columns.goods[k].scale.number(steps)
            if got > owed or (got < owed and not may_go_short):
                wrong.append(name)
    if overdrawn:
        return f"it ships more than is left at {listed(list(dict.fromkeys(overdrawn)), most=3)}"
    return (
        f"it no longer matches what is due at {listed(list(dict.fromkeys(wrong)), most=3)}" if wrong else None
    )


def outcomes_table(
    baseline: Front, plan: Plan, outcomes: Sequence[Outcome], deadline: Number, start: datetime | None = None
) -> Table:
    units = baseline.problem.units
    old = cheapest_by(baseline, deadline)
    rows = []
    for outcome in outcomes:
        new = cheapest_by(outcome.front, deadline)
        change = signed(difference(new.total_cost, old.total_cost)) if new and old else ""
        runs = still_runs(plan, outcome.front.problem, deadline) if outcome.front is not None else "No."
        rows.append(
            (
                outcome.name,
                outcome.changes,
                new.total_cost if new else None,
                change,
                verdict(baseline, outcome, deadline, start),
                runs,
            )
        )
    unproven = "" if baseline.exact else " Plans in whole trips are not proven best."
    header = (
        "Scenario",
        "What changes",
        titled("Cost", units.cost),
        titled("Change", units.cost),
        "Outcome",
        "Can the chosen plan still run?",
    )
    return Table(
        "Scenarios",
        header,
        rows,
        f"What arriving {Clock(units.time, start).within(deadline)} would cost.{unproven}",
    )
