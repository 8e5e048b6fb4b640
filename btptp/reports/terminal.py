"""What the command line prints: JSON for programs, and tables for people."""

from collections.abc import Sequence
from typing import Any

from btptp.model.exact import Number
from btptp.model.plan import Movement, Plan
from btptp.model.records import Item
from btptp.planning.balances import cut_off, shortfalls
from btptp.planning.closures import Closure
from btptp.planning.schedule import estimated_on
from btptp.solver.trace import Iteration
from btptp.table import Table
from btptp.text import fixed, number

_LINK_KEYS = ("source", "destination", "phase")
_TRIP_KEYS = ("phase", "vehicle", "source", "destination", "departs", "arrives", "load", "kind")


def plan_json(plan: Plan) -> dict[str, Any]:
    """Keys that format 2 brought appear only for a problem that needs it."""
    problem = plan.problem

    def named(item: Item[Number]) -> dict[str, str]:
        return {"item": item.name} if problem.items else {}

    shipments = [
        dict(zip(_LINK_KEYS, link.key, strict=True), **named(item), quantity=quantity)
        | ({"estimated": estimated} if (estimated := estimated_on(plan, link)) else {})
        for link, item, quantity, *_ in plan.by_item()
    ]
    found: dict[str, Any] = {
        "total_time": plan.total_time,
        "total_cost": plan.total_cost,
        "phase1_time": plan.phase1_time,
        "phase2_time": plan.phase2_time,
        "shipments": shipments,
    }
    if problem.version == 1:
        return found
    short = [{"destination": b.place, **named(b.item), "quantity": b.rest} for b in shortfalls(plan)]
    found |= {"shortfalls": short, "cut_off": cut_off(plan)}
    if plan.trips:
        found |= {"gap": plan.gap, "trips": [_trip_json(trip) for trip in plan.trips]}
    return found


def _trip_json(trip: Movement) -> dict[str, Any]:
    found = {key: getattr(trip, key) for key in _TRIP_KEYS}
    return found if trip.timed else found | {"timed": False}


def iteration_json(iteration: Iteration) -> dict[str, Any]:
    subproblems = [
        {
            "label": sub.label,
            "bounds": sub.bounds,
            "major": sub.major,
            "result": sub.result.pair if sub.result else None,
        }
        for sub in iteration.subproblems
    ]
    return {"sum": iteration.in_hand.total_time, "cost": iteration.in_hand.cost, "subproblems": subproblems}


def closure_json(closure: Closure) -> dict[str, Any]:
    lost = {"undelivered": closure.undelivered} if closure.undelivered else {}
    return dict(zip(_LINK_KEYS, closure.link.key, strict=True), total_cost=closure.total_cost, **lost)


def text_table(table: Table, rounded: bool = False) -> str:
    rows: list[Sequence[str]] = [table.header]
    rows += [
        [
            (fixed if rounded else number)(cell) if isinstance(cell, int | float) else cell or ""
            for cell in row
        ]
        for row in table.rows
    ]
    columns = []
    for position, column in enumerate(zip(*rows, strict=True)):
        justify, width = str.rjust if table.is_numeric(position) else str.ljust, max(map(len, column))
        columns.append([justify(cell, width) for cell in column])
    return "\n".join("  ".join(row).rstrip() for row in zip(*columns, strict=True))
