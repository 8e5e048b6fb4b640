"""One plan, link by link: its schedules, what sets its time, and the estimates that it rests on."""

from collections import defaultdict
from collections.abc import Iterable

from btptp.model.exact import Number, total
from btptp.model.plan import Load, Plan
from btptp.model.problem import Problem
from btptp.model.records import PHASES, Item, Link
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


def estimated_loads(plan: Plan) -> list[Load]:
    """The estimates that the plan depends on: those that set its time first, then the dearest."""
    found = [load for load in plan.loads() if load.link.estimated]
    return sorted(found, key=lambda load: (not sets_the_time(plan, load.link), -load.cost))


def paid_by_trip(plan: Plan, link: Link[Number]) -> bool:
    return bool(plan.trips) and "cost" in link.estimated


def estimates_table(plan: Plan) -> Table:
    problem, units = plan.problem, plan.problem.units
    header = (
        "Phase",
        "From",
        "To",
        titled("Time", units.time),
        titled("Unit cost", units.cost),
        titled("Carries", units.quantity),
        titled("Costs in all", units.cost),
        "Note",
    )
    rows = []
    for link, weight, cost in estimated_loads(plan):
        remarks = link_remarks(plan, link)
        if paid_by_trip(plan, link):
            remarks.append("paid as full loads")
        phase, note = problem.phase_name(link.phase), "; ".join(remarks)
        rows.append((phase, link.source, link.destination, link.time, link.cost, weight, cost, note))
    return Table("Estimates to check", header, rows)


def link_remarks(plan: Plan, link: Link[Number]) -> list[str]:
    last = [f"last {plan.problem.phase_name(link.phase)} arrival"] if sets_the_time(plan, link) else []
    return last + estimate_remarks(link)


def estimate_remarks(link: Link[Number]) -> list[str]:
    return [f"estimated {listed(link.estimated)}"] if link.estimated else []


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
