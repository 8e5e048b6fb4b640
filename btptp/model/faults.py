"""What keeps a draft from being a problem."""

from collections.abc import Iterable, Iterator, Sequence
from operator import itemgetter

from btptp import limits
from btptp.findings import Finding, Kind, Location, fault
from btptp.model import estimates
from btptp.model.notation import minutes_in, number_fault
from btptp.model.records import (
    AMOUNT,
    NOUN,
    PHASES,
    SIDES,
    VEHICLE_FIGURES,
    Cell,
    Link,
    Place,
    Side,
    Vehicle,
    each,
    rows_with,
)
from btptp.model.tables import Tables
from btptp.text import number, quoted

_ABOVE_ZERO = {"weight", "people_per_unit", "payload", "speed", "detour", "range"}


def name_fault(name: str) -> str | None:
    if not name.strip():
        return "is blank"
    if len(name) > limits.NAME_LENGTH:
        return f"is longer than {limits.NAME_LENGTH} characters"
    return None


def structure_faults(draft: Tables[Cell]) -> Iterator[Finding]:
    for side in SIDES:
        yield from _name_faults(side, NOUN[side], draft.names(side))
    yield from _name_faults("items", "item", [item.name for item in draft.items])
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
    yield from _item_faults(draft)
    yield from _vehicle_faults(draft)
    if draft.phase2_start is not None and (cause := number_fault(draft.phase2_start)):
        where = Location("settings", column="phase2_start")
        yield _fault(f"The start of {draft.phase_title(2)}", draft.phase2_start, cause, where)
    for side in SIDES:
        for row, place in enumerate(draft.places(side)):
            for field, word, cell, cause in _place_causes(draft, side, place):
                if cause:
                    subject = f"{NOUN[side].capitalize()} {place.name}: {word}"
                    yield _fault(subject, cell, cause, Location(side, (row,), field))
    if excess := estimates.excess(draft):
        yield fault(Kind.TOO_LARGE, excess, Location("links"))
    for side, row, vehicle in estimates.unlocated(draft):
        subject = f"{NOUN[side].capitalize()} {draft.places(side)[row].name}"
        text = f"{subject} has no coordinates, so its links by {vehicle.name} cannot be estimated."
        yield fault(Kind.MISSING, text, Location(side, (row,), "lat"))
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


def _figure_fault(field: str, cell: Cell, above_zero: bool = False) -> str | None:
    if cell == 0 and (above_zero or field in _ABOVE_ZERO):
        return "is 0; it must be more than that"
    if field == "count" and isinstance(cell, float):
        return f"is {number(cell)}, not a whole number"
    return number_fault(cell)


def _phase_fault(phase: Cell) -> str:
    return "is missing" if phase is None else f"is {quoted(phase)}, not 1 or 2"


def _name_faults(table: str, noun: str, names: Iterable[str]) -> Iterator[Finding]:
    seen = set()
    for row, name in enumerate(names):
        subject, where = f"{noun.capitalize()} {row + 1}: the name", Location(table, (row,), "name")
        if cause := name_fault(name):
            yield _fault(subject, name, cause, where)
        elif name in seen:
            yield fault(Kind.REPEATED, f"{subject} {quoted(name)} is repeated.", where)
        seen.add(name)


def _item_faults(draft: Tables[Cell]) -> Iterator[Finding]:
    for row, item in enumerate(draft.items):
        for field in ("weight", "volume", "people_per_unit"):
            cell = getattr(item, field)
            if (cell is not None or field == "weight") and (cause := _figure_fault(field, cell)):
                subject = f"Item {item.name}: {field.replace('_', ' ')}"
                yield _fault(subject, cell, cause, Location("items", (row,), field))


def _vehicle_faults(draft: Tables[Cell]) -> Iterator[Finding]:
    for row, vehicle in enumerate(draft.vehicles):
        subject, where = f"Vehicle {vehicle.name}", Location("vehicles", (row,), "phase")
        if vehicle.phase not in PHASES:
            yield _fault(f"{subject}: phase", vehicle.phase, _phase_fault(vehicle.phase), where)
        elif first := next((other for other in draft.vehicles[:row] if other.phase == vehicle.phase), None):
            taken = f"{draft.phase_name(vehicle.phase)} already has {first.name}"
            text = f"{subject}: {taken}, and a phase has one kind of vehicle."
            yield fault(Kind.REPEATED, text, where)
        for field in VEHICLE_FIGURES:
            cell = getattr(vehicle, field)
            cause = (
                _need_of(vehicle, field) if cell is None else _figure_fault(field, cell, field == "volume")
            )
            if cause:
                yield _fault(
                    f"{subject}: {field.replace('_', ' ')}", cell, cause, where._replace(column=field)
                )
        if vehicle.speed is not None and minutes_in(draft.units.time) is None:
            unit = quoted(draft.units.time)
            text = f"{subject} has a speed, so the unit of time must be h, min or days, not {unit}."
            yield fault(Kind.UNKNOWN, text, Location("settings", column="time"))


def _need_of(vehicle: Vehicle[Cell], field: str) -> str | None:
    """Why a figure that was left out is needed, if it is."""
    if field == "payload" and vehicle.count is not None:
        return "is missing, and is needed to plan its trips"
    if vehicle.estimate and field in ("payload", "speed"):
        return "is missing, and is needed to estimate links"
    if vehicle.estimate and field == "cost_per_km" and vehicle.cost_per_hour is None:
        return "is missing; it or a cost per hour is needed to estimate links"
    return None


def _place_causes(
    draft: Tables[Cell], side: Side, place: Place[Cell]
) -> Iterator[tuple[str, str, Cell, str | None]]:
    """Each field, the word for it, its cell, and what is wrong with that if anything."""
    for item, cell in enumerate(place.amounts):
        if (cell is not None or not draft.items) and (cause := number_fault(cell)):
            field = amount_field(draft, side, item)
            yield field, field, cell, cause
    if place.priority is not None and not (isinstance(place.priority, int) and place.priority > 0):
        yield (
            "priority",
            "priority",
            place.priority,
            f"is {quoted(place.priority)}, not a whole number from 1 up",
        )
    if (place.lat, place.lon) != (None, None):
        yield "lat", "latitude", place.lat, number_fault(place.lat, -90, 90)
        yield "lon", "longitude", place.lon, number_fault(place.lon, -180, 180)
    if place.people is not None:
        yield "people", "people", place.people, number_fault(place.people)


def _link_causes(field: str, cells: set[Cell]) -> dict[Cell, str]:
    """What is wrong with each of a field's cells that is at fault."""
    if field == "phase":
        return {cell: _phase_fault(cell) for cell in cells.difference(PHASES)}
    given = cells if field in ("cost", "time") else cells - {None, ""}
    return {cell: cause for cell in given if (cause := number_fault(cell))}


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
    causes = {field: _link_causes(field, own) for field, own in cells.items()}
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
