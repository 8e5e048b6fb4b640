"""Who gets what under a plan, who goes short or is cut off, and what stays in stock."""

from collections import defaultdict
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from btptp.fleet.fleet import Fleet, obstacles
from btptp.model.exact import Number, difference, total
from btptp.model.plan import Plan
from btptp.model.problem import Problem
from btptp.model.records import NOUN, Item, Side
from btptp.text import amount, listed


class Balance(NamedTuple):
    """One item at one place, in the item's unit."""

    place: str
    item: Item[Number]
    amount: Number
    """The stock or the need."""
    moved: Number

    @property
    def rest(self) -> Number:
        """The stock left over, or the need left unmet."""
        return difference(self.amount, self.moved)


def balances(plan: Plan, side: Side) -> list[Balance]:
    """With items, a place has one only for what it holds or needs."""
    problem, moved = plan.problem, defaultdict(list)
    for sent in plan.by_item():
        moved[getattr(sent.link, NOUN[side]), sent.item.name].append(sent.quantity)
    return [
        Balance(place.name, item, held, total(moved[place.name, item.name]))
        for place in problem.places(side)
        for item, held in zip(problem.goods, place.amounts, strict=True)
        if held or not problem.items
    ]


def shortfalls(plan: Plan) -> list[Balance]:
    return [balance for balance in balances(plan, "destinations") if balance.rest]


def cut_off(plan: Plan) -> list[str]:
    """The places in need with no open link from any stock, or in whole trips, none that a vehicle can use."""
    problem, reached = plan.problem, set(plan.columns.destination[plan.used].tolist())
    if plan.trips and len(reached) < len(problem.destinations):
        return list(_beyond_the_fleet(problem))
    return _not_joined(problem, ~problem.columns.closed)


@lru_cache(maxsize=4)
def _beyond_the_fleet(problem: Problem) -> tuple[str, ...]:
    fleet, usable = Fleet(problem), np.zeros(len(problem.links), dtype=bool)
    usable[fleet.link[fleet.takes.any(axis=0)]] = True
    return tuple(_not_joined(problem, usable))


def _not_joined(problem: Problem, links: NDArray[np.bool_]) -> list[str]:
    """The places in need that none of these links joins to any stock."""
    columns = problem.columns
    stocked = np.array([any(place.amounts) for place in problem.sources])
    usable = links & stocked[columns.source]
    usable[columns.limited[columns.goods[0].capacities == 0]] = False
    joined = set(columns.destination[usable].tolist())
    return [p.name for j, p in enumerate(problem.destinations) if any(p.amounts) and j not in joined]


def quantity_of(problem: Problem, item: Item[Number], quantity: Number) -> str:
    """Such as "5 t", or with items "40 pcs of Tents"."""
    unit = problem.unit_of(item)
    figure = amount(quantity, unit, exactly=round(quantity, 3) == quantity)
    return f"{figure}{' of' * bool(unit and item.name)} {item.name}".rstrip()


def unmet(plan: Plan) -> str:
    """Who is cut off, and who goes short of what. Empty if nobody does."""
    problem, sentences = plan.problem, []
    unlinked = _not_joined(problem, ~problem.columns.closed)
    if unlinked:
        sentences.append(f"Cut off, with no open link from any stock: {listed(unlinked)}.")
    if unreached := [name for name in cut_off(plan) if name not in unlinked]:
        sentences.append(f"Cut off, as no vehicle can take anything there: {listed(unreached)}.")
    if short := _rests(problem, "Need left unmet", shortfalls(plan)):
        sentences.append(short)
        if plan.trips:
            sentences += map(str, obstacles(problem))
    return " ".join(sentences)


def left_over(plan: Plan) -> str:
    return _rests(plan.problem, "Stock left over", [b for b in balances(plan, "sources") if b.rest])


def leftovers(plan: Plan) -> str:
    return f"{unmet(plan)} {left_over(plan)}".strip()


def _rests(problem: Problem, title: str, found: Sequence[Balance]) -> str:
    by_item = {item: [b.rest for b in found if b.item == item] for item in problem.goods}
    what = [quantity_of(problem, item, total(rests)) for item, rests in by_item.items() if rests]
    if len(what) == 1:
        where = [f"{b.place} ({amount(b.rest, problem.unit_of(b.item))})" for b in found]
    else:
        where = list(dict.fromkeys(b.place for b in found))
    return f"{title}: {listed(what, most=4)}, at {listed(where, most=4)}." if found else ""
