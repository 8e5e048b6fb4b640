"""A draft's links and a plan's loads, as the browser is sent them."""

from collections import defaultdict
from functools import lru_cache
from typing import Any

from btptp.findings import Finding, Kind
from btptp.model.draft import Draft
from btptp.model.estimates import needs
from btptp.model.exact import Number, total
from btptp.model.link_edits import is_bare, lane_order
from btptp.model.notation import shown_cell
from btptp.model.plan import Plan
from btptp.model.records import AMOUNT, SIDES, Cell, Link
from btptp.planning.choice import figures
from btptp.text import number

BLANKS_EXPLAINED = 3000
"""A large blank problem has a fault for every figure, and those past this many need no words."""

_shown = lru_cache(maxsize=100_000)(shown_cell)


def link_rows(draft: Draft) -> list[str]:
    """A text for each source, so that the browser reads again only the ones that changed.

    Each link is a line of fields with tabs between them, in the order that web/links.js takes them apart.
    """
    column, listed = draft.rows["destinations"], draft.links
    lines: dict[str, list[str]] = {name: [] for name in draft.names("sources")}
    for position, link in enumerate(draft.all_links):
        source, destination, phase, cost, time, capacity, closed, distance, estimated, *_ = link
        line = f"{column[destination]}\t{_shown(phase)}\t{_shown(cost)}\t{_shown(time)}"
        if closed or estimated or capacity is not None or distance is not None:
            barred = closed and not listed[position].closed
            marks = "x" * closed + "b" * barred + "".join(field[0] for field in estimated)
            line += f"\t{marks}\t{_shown(capacity)}\t{_shown(distance)}"
        lines[source].append(line)
    return ["\n".join(row) for row in lines.values()]


def link_faults(draft: Draft) -> dict[str, dict[str, str]]:
    """By "source,destination,lane", and then by field."""
    faults = [fault for fault in draft.faults if fault.where.table == "links" and fault.where.rows]
    if not faults:
        return {}
    blanks = [fault for fault in faults if fault.kind is Kind.MISSING][:BLANKS_EXPLAINED]
    links = draft.all_links
    pairs = defaultdict(list)
    for position, link in enumerate(links):
        pairs[link[:2]].append(position)
    found: dict[str, dict[str, str]] = defaultdict(dict)
    for fault in (*blanks, *(fault for fault in faults if fault.kind is not Kind.MISSING)):
        link = links[fault.where.rows[0]]
        lane = sorted(pairs[link[:2]], key=lambda k: lane_order(links[k])).index(fault.where.rows[0])
        found[f"{_pair(draft, link)},{lane}"][str(fault.where.column)] = fault.text
    return found


def features(draft: Draft) -> list[str]:
    """What the tableau holds. The toolbar and the legend leave out whatever has no use in it."""
    links = draft.all_links
    pairs = len(draft.sources) * len(draft.destinations)
    faults = {fault.kind for fault in draft.faults if in_tableau(fault)}
    holds = {
        "closed": any(link.closed for link in links),
        "unlinked": len({link[:2] for link in links}) < pairs,
        "estimated": any(link.estimated for link in links)
        or any(needs(draft, place) != place.amounts for place in draft.destinations if place.people),
        "extras": any(link.capacity is not None or link.distance is not None for link in links),
        "missing": Kind.MISSING in faults,
        "faulty": bool(faults - {Kind.MISSING, Kind.NOTHING_TO_SHIP}),
        "blank": is_blank(draft),
        "complete": not draft.faults,
    }
    return [feature for feature, held in holds.items() if held]


def in_tableau(fault: Finding) -> bool:
    """Whether it is in a link or in a margin."""
    where = fault.where
    return where.table == "links" or str(where.column).startswith(tuple(AMOUNT.values()))


def is_blank(draft: Draft) -> bool:
    """Whether no figure has been given yet."""
    amounts = (amount for side in SIDES for place in draft.places(side) for amount in place.amounts)
    return all(amount is None for amount in amounts) and all(map(is_bare, draft.all_links))


def goods(draft: Draft) -> list[dict[str, Any]]:
    """Each item's name, and its total on each side."""
    amounts = {side: [needs(draft, place) for place in draft.places(side)] for side in SIDES}
    return [
        {"name": item.name, "unit": draft.unit_of(item)}
        | {
            side: number(total(held for row in amounts[side] if isinstance(held := row[k], int | float)))
            for side in SIDES
        }
        for k, item in enumerate(draft.goods)
    ]


def overlay(draft: Draft, plan: Plan) -> dict[str, Any]:
    """For each item, what each link carries, by "source,destination,phase", and each place, by "side,row"."""
    sent: dict[str, dict[str, list[Number]]] = {item.name: defaultdict(list) for item in draft.goods}
    for shipment in plan.by_item():
        link = shipment.link
        ends = (f"{side},{draft.rows[side][name]}" for side, name in zip(SIDES, link[:2], strict=True))
        for key in (f"{_pair(draft, link)},{link.phase}", *ends):
            sent[shipment.item.name][key].append(shipment.quantity)
    loads = [{key: _shown(total(parts)) for key, parts in item.items()} for item in sent.values()]
    return {"title": figures(plan), "loads": loads}


def _pair(draft: Draft, link: Link[Cell]) -> str:
    return f"{draft.rows['sources'][link.source]},{draft.rows['destinations'][link.destination]}"
