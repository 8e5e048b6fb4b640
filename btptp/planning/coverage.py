"""Tables of what each place gets, and of what each source keeps."""

from btptp.model.exact import Number, total
from btptp.model.plan import Plan
from btptp.model.problem import Problem
from btptp.model.records import SIDES
from btptp.planning.balances import Balance, balances
from btptp.planning.clock import Clock
from btptp.planning.schedule import last_arrivals
from btptp.table import Table
from btptp.text import listed, titled


def shares_table(plan: Plan, clock: Clock) -> Table:
    """The share of its need that each place gets, item by item."""
    problem, rates = plan.problem, {(b.place, b.item): fill_rate(b) for b in balances(plan, "destinations")}
    last = last_arrivals(plan)
    header = (
        "Destination",
        clock.heading("Last load arrives"),
        *(f"{item.name} (%)" for item in problem.goods),
    )
    rows = [
        (name, clock.cell(last.get(name)), *(rates.get((name, item)) for item in problem.goods))
        for name in problem.names("destinations")
    ]
    return Table("Who gets what share", header, rows)


def items_table(plan: Plan) -> Table:
    """Each item's totals, in its own unit."""
    problem, rows = plan.problem, []
    held, wanted = (balances(plan, side) for side in SIDES)
    for item in problem.goods:
        own = [balance for balance in wanted if balance.item == item]
        whole = Balance("", item, total(b.amount for b in own), total(b.moved for b in own))
        short = [b.place for b in own if b.rest]
        where = "every place" if len(short) == len(own) > 3 else listed(short, most=4)
        left = total(b.rest for b in held if b.item == item)
        name = titled(item.name or "Goods", problem.unit_of(item))
        rows.append(
            (name, whole.amount, whole.moved, fill_rate(whole), whole.rest or None, where, left or None)
        )
    return Table(
        "Goods", ("Item", "Need", "Delivered", "Met (%)", "Short", "Short at", "Left in stock"), rows
    )


def destinations_table(plan: Plan, clock: Clock | None = None) -> Table:
    problem, clock = plan.problem, clock or Clock(plan.problem.units.time)
    last = last_arrivals(plan)
    header = _balance_header(problem, "Destination", "Need", "Received", "Unmet")
    rows = [
        (*_balance_row(problem, balance), fill_rate(balance), clock.cell(last.get(balance.place)))
        for balance in balances(plan, "destinations")
    ]
    return Table("Destinations", (*header, "Fill rate (%)", clock.heading("Last load arrives")), rows)


def sources_table(plan: Plan) -> Table:
    header = _balance_header(plan.problem, "Source", "Stock", "Shipped", "Left over")
    return Table(
        "Stock", header, [_balance_row(plan.problem, balance) for balance in balances(plan, "sources")]
    )


def _balance_header(problem: Problem, place: str, *amounts: str) -> tuple[str, ...]:
    if problem.items:
        return place, "Item", *amounts
    return place, *(titled(label, problem.units.quantity) for label in amounts)


def _balance_row(problem: Problem, balance: Balance) -> tuple[str | Number, ...]:
    item = [titled(balance.item.name, problem.unit_of(balance.item))] if problem.items else []
    return balance.place, *item, balance.amount, balance.moved, balance.rest


def fill_rate(balance: Balance) -> Number | None:
    if not balance.rest:
        return 100 if balance.amount else None
    return min(round(100 * balance.moved / balance.amount, 1), 99.9)
