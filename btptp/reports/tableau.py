"""The transportation tableau as the paper draws it."""

from typing import NamedTuple

from btptp.model.exact import Number
from btptp.model.plan import Plan
from btptp.model.problem import Problem
from btptp.model.records import Link, Place
from btptp.solver.trace import Pair

MOST_ROWS, MOST_COLUMNS = 25, 25


class Entry(NamedTuple):
    link: Link[Number]
    blocked: bool
    quantity: Number | None


class Tableau(NamedTuple):
    sources: tuple[Place[Number], ...]
    destinations: tuple[Place[Number], ...]
    cells: dict[tuple[str, str], list[Entry]]
    cut_short: bool


def tableau(problem: Problem, bounds: Pair | None, plan: Plan | None) -> Tableau:
    """Links slower than `bounds` are blocked. A large problem shows only its top left corner."""
    columns = problem.columns
    carried = {load.link.key: load.quantity for load in plan.loads()} if plan else {}
    visible = (columns.source < MOST_ROWS) & (columns.destination < MOST_COLUMNS) & ~columns.closed
    cells: dict[tuple[str, str], list[Entry]] = {}
    for link in sorted(problem.links[index] for index in visible.nonzero()[0]):
        blocked = bounds is not None and link.time > bounds[link.phase == 2]
        cells.setdefault((link.source, link.destination), []).append(
            Entry(link, blocked, carried.get(link.key))
        )
    cut_short = len(problem.sources) > MOST_ROWS or len(problem.destinations) > MOST_COLUMNS
    return Tableau(problem.sources[:MOST_ROWS], problem.destinations[:MOST_COLUMNS], cells, cut_short)
