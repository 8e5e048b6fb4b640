"""Edits to a draft's places, items and vehicles. Each returns a new draft, or raises `InputError`."""

import re
from collections import Counter
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import count
from typing import Any

from btptp import limits
from btptp.errors import InputError
from btptp.model.draft import Draft
from btptp.model.estimates import needs
from btptp.model.exact import tidy
from btptp.model.faults import amount_field
from btptp.model.fields import TableName, stored_fields
from btptp.model.kind_edits import Heirs, renamed, with_kinds_renamed
from btptp.model.link_edits import is_bare
from btptp.model.notation import label, phase_in, typed_cell
from btptp.model.records import NOUN, PHASES, SIDES, Cell, Item, Link, Place, Side, Vehicle
from btptp.text import quoted


def blank(m: int, n: int) -> Draft:
    """An empty link on every pair, so that each cell still to fill shows as a fault."""
    if m * n > limits.LINKS:
        raise InputError(f"{m:,} × {n:,} is over the limit of {limits.LINKS:,} links.")
    sources, destinations = (
        [f"{letter}{k + 1}" for k in range(count)] for letter, count in (("S", m), ("D", n))
    )
    return Draft(
        tuple(Place(name, (None,)) for name in sources),
        tuple(Place(name, (None,)) for name in destinations),
        tuple(
            Link(source, destination, None, None, None) for source in sources for destination in destinations
        ),
        name="New problem",
    )


def row_names(draft: Draft, table: TableName) -> list[str]:
    """What edits call each row. Only vehicles can share a name, and the later ones are numbered."""
    names = [row.name for row in getattr(draft, table)]
    taken, seen = set(names), set()
    for row, name in enumerate(names):
        if name in seen:
            names[row] = next(text for k in count(2) if (text := f"{name} ({k})") not in taken)
            taken.add(names[row])
        seen.add(name)
    return names


def with_rows(draft: Draft, table: TableName, names: Sequence[str]) -> Draft:
    names = [label(name, "The name") for name in names]
    _check_names(table, [*row_names(draft, table), *names])
    if table == "items":
        draft = _with_items(draft, names)
    elif table == "vehicles":
        draft = _with_vehicles(draft, names)
    else:
        new = (Place[Cell](name, (None,) * len(draft.goods)) for name in names)
        draft = draft.with_places(table, (*draft.places(table), *new))
    if len(draft.items) * max(len(draft.sources), len(draft.destinations)) > limits.ITEM_LINKS:
        raise InputError(f"Items × places would be over the limit of {limits.ITEM_LINKS:,}.")
    return draft


def without_rows(draft: Draft, table: TableName, names: Collection[str]) -> Draft:
    """A place takes its links with it, and an item its amounts. No name is left that refers to nothing."""
    gone = set(names)
    kept = [row for row, name in enumerate(row_names(draft, table)) if name not in gone]
    changes: dict[str, Any] = {table: tuple(getattr(draft, table)[row] for row in kept)}
    if table == "items" and draft.items:
        for side in SIDES:
            changes[side] = tuple(
                place._replace(amounts=tuple(place.amounts[k] for k in kept) or (_weight(draft, place),))
                for place in draft.places(side)
            )
    elif table == "sources" or table == "destinations":
        changes["links"] = tuple(link for link in draft.links if getattr(link, NOUN[table]) not in gone)
        changes["vehicles"] = _with_places_renamed(draft.vehicles, table, dict.fromkeys(gone, ()))
    elif table == "vehicles":
        left = [vehicle.name if row in kept else None for row, vehicle in enumerate(draft.vehicles)]
        draft = with_kinds_renamed(draft, draft.vehicles, left)
    return replace(draft, **changes)


def with_cells(draft: Draft, table: TableName, cells: Iterable[tuple[str, str, str]]) -> Draft:
    """Each cell is a row's name, a field as a fault's location names it, and the text that was typed.

    Rows are renamed last and all at once, so that a pasted column may swap or shift names.
    """
    rows, names = list(getattr(draft, table)), row_names(draft, table)
    positions = {name: row for row, name in enumerate(names)}
    amounts = {amount_field(draft, s, k): k for s in SIDES if s == table for k in range(len(draft.goods))}
    fields = {field.key: field for field in stored_fields(table)}
    renames = {}
    for name, key, text in cells:
        if name not in positions or key not in (*amounts, *fields):
            raise InputError(f"There is no longer a {key} for {table.removesuffix('s')} {quoted(name)}.")
        row = positions[name]
        if key == "name" and text.strip() == name:
            continue
        if key in amounts:
            held = list(rows[row].amounts)
            held[amounts[key]] = typed_cell(text)
            rows[row] = rows[row]._replace(amounts=tuple(held))
        else:
            value = fields[key].type.typed(draft, text.strip(), f"The {key}")
            rows[row] = rows[row]._replace(**{fields[key].attribute: value})
        if key == "name":
            renames[name] = names[row] = rows[row].name
    changes: dict[str, Any] = {table: tuple(rows)}
    if renames:
        _check_names(table, names)
        if table == "sources" or table == "destinations":
            changes["links"] = _relinked(draft, table, renames)
            heirs = {old: [new] for old, new in renames.items()}
            changes["vehicles"] = _with_places_renamed(draft.vehicles, table, heirs)
        elif table == "vehicles":
            for row in (positions[name] for name in renames):
                rows[row] = _in_its_kind(rows[row], [*rows[:row], *rows[row + 1 :]])
            changes[table] = tuple(rows)
            draft = with_kinds_renamed(draft, draft.vehicles, [vehicle.name for vehicle in rows])
    if table == "vehicles" and any(vehicle.estimate for vehicle in rows):  # estimates fill a blank problem
        changes["links"] = tuple(link for link in draft.links if link.phase or not is_bare(link))
    return replace(draft, **changes)


def _with_items(draft: Draft, names: Sequence[str]) -> Draft:
    """The first item takes over the amounts that there are, which are weights."""
    items = [*draft.items, *(Item[Cell](name, "", None) for name in names)]
    if len(items) > limits.ITEMS:
        raise InputError(f"{len(items):,} items are over the limit of {limits.ITEMS}.")
    if items and not draft.items and any(p.amounts[0] for side in SIDES for p in draft.places(side)):
        items[0] = items[0]._replace(unit=draft.units.quantity, weight=1)
    blanks = (None,) * (len(items) - len(draft.goods))
    for side in SIDES:
        places = tuple(place._replace(amounts=place.amounts + blanks) for place in draft.places(side))
        draft = draft.with_places(side, places)
    return replace(draft, items=tuple(items))


def _with_vehicles(draft: Draft, names: Sequence[str]) -> Draft:
    """A new kind goes to a phase that has none, or else to the one that its name suggests."""
    if len(draft.vehicles) + len(names) > limits.FLEET_ROWS:
        raise InputError(f"The fleet would be over the limit of {limits.FLEET_ROWS} rows.")
    for name in names:
        free = [phase for phase in PHASES if not draft.vehicles_in(phase)]
        new = Vehicle[Cell](free[0] if free else phase_in(name) or 1, name)
        draft = replace(draft, vehicles=(*draft.vehicles, _in_its_kind(new, draft.vehicles)))
    return draft


def _in_its_kind(vehicle: Vehicle[Cell], others: Sequence[Vehicle[Cell]]) -> Vehicle[Cell]:
    """A row named "Lorry (2)" is another row of Lorry. If it is blank, it starts with that kind's figures."""
    name = re.sub(r" \(\d+\)$", "", vehicle.name)
    first = next((other for other in others if other.name == name), None)
    if first is None:
        return vehicle
    if vehicle == Vehicle(vehicle.phase, vehicle.name):
        return first._replace(count=None, base=None, from_=None)
    return vehicle._replace(name=name)


def _with_places_renamed(
    vehicles: Iterable[Vehicle[Cell]], side: Side, heirs: Heirs
) -> tuple[Vehicle[Cell], ...]:
    def followed(vehicle: Vehicle[Cell]) -> Vehicle[Cell]:
        if side == "sources" and vehicle.base is not None:
            return vehicle._replace(base=next(iter(renamed([vehicle.base], heirs)), None))
        if side == "destinations" and vehicle.serves is not None:
            return vehicle._replace(serves=renamed(vehicle.serves, heirs))
        return vehicle

    return tuple(map(followed, vehicles))


def _weight(draft: Draft, place: Place[Cell]) -> Cell:
    """What a place's items weigh together, which is its amount once none is listed."""
    weights = [
        held * item.weight
        for item, held in zip(draft.items, needs(draft, place), strict=True)
        if isinstance(held, int | float) and isinstance(item.weight, int | float)
    ]
    return tidy(sum(weights)) if weights else None


def _relinked(draft: Draft, side: Side, renames: Mapping[str, str]) -> tuple[Link[Cell], ...]:
    end = NOUN[side]
    changes: dict[str, dict[str, Any]] = {old: {end: new} for old, new in renames.items()}
    return tuple(
        link._replace(**changes[old]) if (old := getattr(link, end)) in changes else link
        for link in draft.links
    )


def _check_names(table: TableName, names: Sequence[str]) -> None:
    for name, times in Counter(names).items():
        if not name:
            raise InputError(f"Every {table.removesuffix('s')} needs a name.")
        if times > 1 and table != "vehicles":
            raise InputError(f"Two {table} cannot both be called {quoted(name)}.")
