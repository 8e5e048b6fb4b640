"""What keeps a draft from being a problem."""

from collections.abc import Iterable, Iterator, Sequence
from operator import itemgetter

from btptp import limits
from btptp.findings import Finding, Kind, Location, fault
from btptp.model import estimates, fleet_faults
from btptp.model.field_types import Phase
from btptp.model.fields import TableName, heading, stored_fields
from btptp.model.notation import number_fault
from btptp.model.records import AMOUNT, NOUN, PHASES, SIDES, Cell, Link, Side, each, rows_with
from btptp.model.tables import Tables
from btptp.text import quoted


def structure_faults(draft: Tables[Cell]) -> Iterator[Finding]:
    for table in (*SIDES, "items"):
        yield from _name_faults(table, [row.name for row in getattr(draft, table)])
    if len(draft.links) > limits.LINKS:
        text = f"The problem: {len(draft.links):,} links are over the limit of {limits.LINKS:,}."
        yield fault(Kind.TOO_LARGE, text, Location("links"))
    strangers = {side: set(each(NOUN[side], draft.links)).difference(draft.names(side)) for side in SIDES}
    for row in sorted(set().union(*(rows_with(NOUN[side], strangers[side], draft.links) for side in SIDES))):
        link = draft.links[row]
        for side, name in zip(SIDES, link[:2], strict=True):
            if name in strangers[side]:
                text = f"{link.route}: {quoted(name)} is not among the {side}."
                yield fault(Kind.UNKNOWN, text, Location("links", (row,), NOUN[side]))


def cell_faults(draft: Tables[Cell], links: Sequence[Link[Cell]]) -> Iterator[Finding]:
    """`links` are the draft's, with their estimates."""
    for row, item in enumerate(draft.items):
        yield from _field_faults(draft, "items", row, f"Item {item.name}")
    yield from fleet_faults.start_faults(draft)
    for row in range(len(draft.vehicles)):
        yield from _field_faults(draft, "vehicles", row, f"Vehicle {draft.vehicle_title(row)}")
        yield from fleet_faults.row_faults(draft, row)
    if draft.phase2_start is not None and (cause := number_fault(draft.phase2_start)):
        where = Location("settings", column="phase2_start")
        yield _fault(f"The start of {draft.phase_title(2)}", draft.phase2_start, cause, where)
    for side in SIDES:
        for row, place in enumerate(draft.places(side)):
            subject = f"{NOUN[side].capitalize()} {place.name}"
            for position, cell in enumerate(place.amounts):
                if (cell is not None or not draft.items) and (cause := number_fault(cell)):
                    field = amount_field(draft, side, position)
                    yield _fault(f"{subject}: {field}", cell, cause, Location(side, (row,), field))
            yield from _field_faults(draft, side, row, subject)
    if excess := estimates.excess(draft):
        yield fault(Kind.TOO_LARGE, excess, Location("links"))
    for side, row, vehicle in estimates.unlocated(draft):
        subject = f"{NOUN[side].capitalize()} {draft.places(side)[row].name}"
        text = f"{subject} has no coordinates, so its links by {vehicle.name} cannot be estimated."
        yield fault(Kind.MISSING, text, Location(side, (row,), "lat"))
    yield from fleet_faults.link_faults(draft)
    yield from _link_faults(draft, links)


def emptiness(draft: Tables[Cell]) -> Iterator[Finding]:
    """An item may have no stock or no need, so with items only a lack of places is a fault."""
    for side in SIDES:
        if not any(draft.items or any(place.amounts) for place in draft.places(side)):
            text = f"Nothing to ship: no {NOUN[side]} has any {AMOUNT[side]}."
            yield fault(Kind.NOTHING_TO_SHIP, text, Location(side, column=AMOUNT[side]))


def amount_field(tables: Tables[Cell], side: Side, item: int) -> str:
    """How a location names one of a place's amounts: "supply", or "supply of Rice"."""
    return f"{AMOUNT[side]} of {tables.items[item].name}" if tables.items else AMOUNT[side]


def _fault(subject: str, cell: Cell, cause: str, where: Location) -> Finding:
    return fault(Kind.MISSING if cell is None else Kind.INVALID, f"{subject} {cause}.", where)


def _name_faults(table: str, names: Iterable[str]) -> Iterator[Finding]:
    seen = set()
    for row, name in enumerate(names):
        subject, where = (
            f"{table.removesuffix('s').capitalize()} {row + 1}: the name",
            Location(table, (row,), "name"),
        )
        if not name.strip():
            yield _fault(subject, name, "is blank", where)
        elif name in seen:
            yield fault(Kind.REPEATED, f"{subject} {quoted(name)} is repeated.", where)
        seen.add(name)


def _field_faults(draft: Tables[Cell], table: TableName, row: int, subject: str) -> Iterator[Finding]:
    record = getattr(draft, table)[row]
    for field in stored_fields(table):
        value = field.of(record)
        cause = field.need(record) if value is None else field.type.fault(draft, value)
        if cause:
            where = Location(table, (row,), field.key)
            yield _fault(f"{subject}: {heading(field.key).lower()}", value, cause, where)


def _link_cause(draft: Tables[Cell], field: str, cell: Cell) -> str | None:
    if field == "phase" and cell is not None:
        return Phase().fault(draft, cell)
    return None if field in ("capacity", "distance") and cell in (None, "") else number_fault(cell)


def _repeats(links: Sequence[Link[Cell]]) -> set[int]:
    """The rows of the links that an earlier one has the key of."""
    keys = [*map(itemgetter(0, 1, 2), links)]
    if len(set(keys)) == len(keys):
        return set()
    firsts: dict[object, int] = {}
    return {row for row, key in enumerate(keys) if firsts.setdefault(key, row) != row}


def _link_faults(draft: Tables[Cell], links: Sequence[Link[Cell]]) -> Iterator[Finding]:
    """Each distinct cell is judged once, and only the links that hold a bad one are looked at."""
    cells = {field: set(each(field, links)) for field in ("phase", "cost", "time", "capacity", "distance")}
    causes = {
        field: {cell: cause for cell in distinct if (cause := _link_cause(draft, field, cell))}
        for field, distinct in cells.items()
    }
    repeats = _repeats(links)
    shared = rows_with("capacity", cells["capacity"] - {None}, links) if len(draft.items) > 1 else set()
    for row in sorted(repeats.union(shared, *(rows_with(*own, links) for own in causes.items()))):
        link = links[row]
        if row in repeats and link.phase in PHASES:
            text = f"{draft.link_name(link)}: the link is repeated; a pair has one link in each phase."
            yield fault(Kind.REPEATED, text, Location("links", (row,), "phase"))
        for field in causes:
            if cause := causes[field].get(cell := getattr(link, field)):
                if cell is None and field != "phase" and (lack := estimates.lack(draft, link, field)):
                    cause += f", and cannot be estimated: {lack}"
                yield _fault(
                    f"{draft.link_name(link)}: {field}", cell, cause, Location("links", (row,), field)
                )
        if row in shared:
            text = f"{draft.link_name(link)}: a capacity cannot be shared by several items. Remove it."
            yield fault(Kind.INVALID, text, Location("links", (row,), "capacity"))
