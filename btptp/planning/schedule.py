"""One plan, link by link: its schedules, what sets its time, and the estimates that it rests on."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from btptp.model.estimates import BOTH
from btptp.model.exact import Number, tidy, total
from btptp.model.plan import Load, Movement, Plan
from btptp.model.problem import Problem
from btptp.model.records import PHASES, Item, Link
from btptp.model.trips import TripPlan
from btptp.planning.clock import Clock
from btptp.planning.rounds import how_busy
from btptp.table import Table
from btptp.text import amount, listed, titled

SCHEDULE_NAMES = {1: "Y", 2: "Z"}


def sets_the_time(plan: Plan, link: Link[Number]) -> bool:
    """Whether its last load is its phase's last to arrive."""
    return plan.link_time(link) == plan.phase_time(link.phase)


def last_arrivals(plan: Plan) -> dict[str, Number]:
    """When its last load arrives, for each destination that gets one, in the problem's order."""
    times = defaultdict(list)
    for movement in plan.movements:
        times[movement.destination].append(movement.arrives)
    return {name: max(times[name]) for name in plan.problem.names("destinations") if name in times}


def slowest_links(plan: Plan, phase: int) -> list[Link[Number]]:
    return [link for link, _, _ in plan.loads() if link.phase == phase and sets_the_time(plan, link)]


def what_sets_the_time(plan: Plan, phase: int) -> str:
    routes = listed([link.route for link in slowest_links(plan, phase)], most=3)
    time = amount(plan.phase_time(phase), plan.problem.units.time)
    return f"{plan.problem.phase_name(phase)} takes {time}, set by {routes}."


def what_holds_it_back(plan: Plan) -> str:
    if plan.trips:
        return how_busy(plan)
    return " ".join(what_sets_the_time(plan, phase) for phase in PHASES if plan.phase_load(phase))


def phase_order(problem: Problem, clock: Clock) -> str:
    first, second = map(problem.phase_name, PHASES)
    if problem.phase2_start is None:
        return f"{second} starts when {first} ends, so their times add up."
    return f"{second} starts at {clock.at(problem.phase2_start)}, whatever {first} is doing."


def not_modelled(plan: Plan) -> str:
    """What a plan's times leave out."""
    fleet = plan.problem.fleet
    if all(vehicle.hours is None for vehicle in fleet):
        return "Night and rest are not modelled: vehicles run round the clock."
    if not plan.trips:
        return "Working hours are ignored: vehicles run round the clock."
    kept = "move only in their working hours. Breaks within a day are not modelled."
    names = [
        plan.problem.vehicle_title(row) if row < len(plan.problem.vehicles) else vehicle.name
        for row, vehicle in enumerate(fleet)
        if vehicle.hours is None
    ]
    if names:
        return f"With no hours given, {listed(names)} may run round the clock. The others {kept}"
    return f"Vehicles {kept}"


def estimated_on(plan: Plan, link: Link[Number]) -> tuple[str, ...]:
    """Which of a link's "cost" and "time" are estimates for the vehicles that the plan sends along it."""
    if not plan.trips:
        return link.estimated
    return tuple(measure for measure in BOTH if (link, measure) in _estimated_trips(plan))


@lru_cache(maxsize=2)
def _estimated_trips(plan: Plan) -> set[tuple[Link[Number], str]]:
    return {(trip.link, measure) for trip in plan.trips for measure in trip.estimated}


def estimated_loads(plan: Plan) -> list[Load]:
    """The estimates that the plan depends on: those that set its time first, then the dearest."""
    found = [load for load in plan.loads() if estimated_on(plan, load.link)]
    return sorted(found, key=lambda load: (not sets_the_time(plan, load.link), -load.cost))


def estimates_table(plan: Plan) -> Table:
    """A row for each estimated link, and in whole trips, for each kind of vehicle's own figures on it."""
    problem, units = plan.problem, plan.problem.units
    is_mixed = bool(plan.trips) and any(len(problem.kinds(phase)) > 1 for phase in PHASES)
    header = (
        "Vehicle" if is_mixed else "Phase",
        "From",
        "To",
        titled("Time", units.time),
        titled("Unit cost", units.cost),
        titled("Carries", units.quantity),
        titled("Costs in all", units.cost),
        "Note",
    )
    rows = []
    for (link, time, unit_cost), movements in _estimates(plan):
        first, remarks = movements[0], []
        last_arrival = total([plan.phase_start(link.phase), plan.phase_time(link.phase)])
        if any(movement.arrives == last_arrival for movement in movements):
            remarks.append(_last_arrival(plan, link))
        remarks += estimate_remarks(first.estimated)
        if plan.trips and "cost" in first.estimated:
            remarks.append("paid as full loads")
        by = first.kind if is_mixed else problem.phase_name(link.phase)
        weight, cost = total(each.weight for each in movements), total(each.cost for each in movements)
        rows.append((by, link.source, link.destination, time, unit_cost, weight, cost, "; ".join(remarks)))
    return Table("Estimates to check", header, rows)


class _Figures(NamedTuple):
    """A link's time, and its cost for a unit of a full load."""

    link: Link[Number]
    time: Number
    unit_cost: Number | None


def _estimates(plan: Plan) -> list[tuple[_Figures, list[Movement]]]:
    """The estimated movements that share a kind and its figures, in the order of `estimated_loads`."""
    groups = defaultdict(list)
    for figures, movement in zip(_own_figures(plan), plan.movements, strict=True):
        if movement.estimated:
            groups[figures, movement.kind].append(movement)
    order = {load.link: position for position, load in enumerate(estimated_loads(plan))}
    found = [(figures, movements) for (figures, _), movements in groups.items()]
    return sorted(found, key=lambda group: order[group[0].link])


def _own_figures(plan: Plan) -> Iterator[_Figures]:
    """For each of a plan's movements."""
    problem = plan.problem
    if not isinstance(plan, TripPlan):
        yield from (_Figures(link, link.time, link.cost) for link, _, _ in plan.loads())
        return
    for run in plan.runs:
        leg, payload = problem.legs[run.leg], problem.fleet[run.row].payload
        unit_cost = leg.unit_cost + leg.trip_cost / payload if payload else leg.unit_cost
        yield _Figures(problem.links[run.link], leg.time, tidy(unit_cost))


def link_remarks(plan: Plan, link: Link[Number]) -> list[str]:
    last = [_last_arrival(plan, link)] if sets_the_time(plan, link) else []
    return last + estimate_remarks(estimated_on(plan, link))


def _last_arrival(plan: Plan, link: Link[Number]) -> str:
    return f"last {plan.problem.phase_name(link.phase)} arrival"


def estimate_remarks(estimated: Sequence[str]) -> list[str]:
    return [f"estimated {listed(estimated)}"] if estimated else []


def item_loads(plan: Plan, item: Item[Number]) -> list[Load]:
    """One item's part of each load, in that item's unit."""
    return [Load(sent.link, sent.quantity, sent.cost) for sent in plan.by_item() if sent.item == item]


def matrix_table(
    plan: Plan, phase: int, loads: Iterable[Load] | None = None, unit: str | None = None
) -> Table:
    """Y or Z with its totals. Given `loads`, it has only the rows and columns that they use."""
    problem = plan.problem
    chosen = [load for load in (plan.loads() if loads is None else loads) if load.link.phase == phase]
    rows: dict[str, dict[str, Number]] = defaultdict(dict)
    columns: dict[str, list[Load]] = defaultdict(list)
    for load in chosen:
        rows[load.link.source][load.link.destination] = load.quantity
        columns[load.link.destination].append(load)
    down = [name for name in problem.names("sources") if loads is None or name in rows]
    across = [name for name in problem.names("destinations") if loads is None or name in columns]
    body = [(name, *map(rows[name].get, across), total(rows[name].values())) for name in down]
    totals = ("Total", *(_sum(columns[name]) for name in across), _sum(chosen))
    return Table(
        SCHEDULE_NAMES[phase],
        (titled("From \\ to", problem.units.quantity if unit is None else unit), *across, "Total"),
        [*body, totals],
    )


def _sum(loads: Iterable[Load]) -> Number:
    return total(load.quantity for load in loads)
