"""Drafts to and from plain data, in the shape of the problem file."""

import difflib
from collections.abc import Iterable, Iterator, Mapping, Sequence
from datetime import datetime
from functools import lru_cache
from typing import Any

from btptp import limits
from btptp.errors import InputError
from btptp.model.daytime import start_in, start_text
from btptp.model.draft import Draft
from btptp.model.estimates import BOTH
from btptp.model.field_types import loaded_cell, loaded_choices, loaded_flag
from btptp.model.fields import FIELDS, LATEST, OF_A_LINK, Field, TableName, stored_fields
from btptp.model.notation import label
from btptp.model.records import (
    AMOUNT,
    LINK_FIELDS,
    NOUN,
    PHASE_NAMES,
    PHASES,
    SHORTAGE_RULES,
    SIDES,
    Cell,
    Item,
    Link,
    Place,
    Side,
    Units,
    Vehicle,
    each,
)
from btptp.model.tables import Tables
from btptp.text import listed, quoted


def format_of(tables: Tables[Cell]) -> int:
    """The earliest version of the problem file that can hold these tables."""
    given = tables.given
    if (
        given.start is not None
        or given.add_handling
        or any(len(given.vehicles_in(phase)) > 1 for phase in PHASES)
        or any(set(each(field.key, given.links)) - {field.type.blank} for field in OF_A_LINK)
    ):
        return 3
    extended = (
        given.items
        or given.vehicles
        or given.phase2_start is not None
        or given.shortage == "reachable"
        or any(link.distance is not None or link.estimated for link in given.links)
    )
    versions = [
        max(field.since, field.type.version(value))
        for table, fields in FIELDS.items()
        for field in fields
        for value in set(map(field.of, getattr(given, table))) - {field.type.blank}
    ]
    return max([2 if extended else 1, *versions])


def to_document(tables: Tables[Cell]) -> dict[str, Any]:
    given, version = tables.given, format_of(tables)
    optional = {
        "phase2_start": given.phase2_start,
        "start": given.start,
        "add_handling": given.add_handling,
        "items": [_stored(item, "items", version) for item in given.items] or None,
        "vehicles": [_stored(vehicle, "vehicles", version) for vehicle in given.vehicles] or None,
    }
    return {
        "name": given.name,
        "units": given.units._asdict(),
        "phase_names": list(given.phase_names),
        "require_both_phases": given.require_both_phases,
        "shortage": given.shortage,
        **_row(optional),
        **{side: [_place_row(given, side, p, version) for p in given.places(side)] for side in SIDES},
        "links": [_link_row(link, version) for link in given.links],
    }


def from_document(document: Mapping[str, Any], version: int = LATEST) -> Draft:
    """Raises for data of the wrong shape. A bad value in a cell is kept, as a fault of the draft.

    A version ignores the fields that came later, as it does any field it does not know.
    """

    def setting(key: str, default: object) -> Any:
        return default if document.get(key) is None else document[key]

    shortage = setting("shortage", "proportional")
    if shortage not in SHORTAGE_RULES:
        rules = listed([quoted(rule) for rule in SHORTAGE_RULES], last="or")
        raise InputError(f"shortage is {quoted(shortage)}; it must be {rules}.")
    items = _items(setting("items", ()))
    sources, destinations = (_places(document.get(side), side, items, version) for side in SIDES)
    return Draft(
        sources=sources,
        destinations=destinations,
        links=_links(document.get("links"), version),
        name=label(setting("name", ""), "The problem's name"),
        units=_units(setting("units", {})),
        phase_names=_phase_names(setting("phase_names", PHASE_NAMES)),
        require_both_phases=loaded_flag(setting("require_both_phases", True), "require_both_phases"),
        shortage=shortage,
        items=items,
        vehicles=_vehicles(setting("vehicles", ()), max(version, 2)),
        phase2_start=loaded_cell(document.get("phase2_start")),
        start=_start(document.get("start")) if version > 2 else None,
        add_handling=version > 2 and loaded_flag(setting("add_handling", False), "add_handling"),
    )


def later_keys(document: Mapping[str, Any]) -> list[str]:
    """The keys of version 3 that a document uses. Only tables that are lists are looked into."""
    found = [key for key in ("start", "add_handling") if document.get(key) not in (None, False)]
    for table, fields in (("vehicles", FIELDS["vehicles"]), ("links", OF_A_LINK)):
        rows = document[table] if isinstance(document.get(table), list) else []
        keys = set().union(*(row for row in rows if isinstance(row, Mapping)))
        found += [field.key for field in fields if field.since == 3 and field.key in keys]
    return found


def as_rows(table: Any) -> Any:
    """A DataFrame or any other iterable as a list. What is no table is left as it is."""
    if hasattr(table, "columns"):
        return table.astype(object).where(table.notna(), None).to_dict("records")
    return list(table) if isinstance(table, Iterable) and not isinstance(table, str | Mapping) else table


def _start(value: object) -> str | None:
    if value is None:
        return None
    text = start_text(value) if isinstance(value, datetime) else label(value, "The start")
    moment = start_in(text)
    return start_text(moment) if moment else text or None


def _link_row(link: Link[Cell], version: int) -> dict[str, Any]:
    cells = link._asdict() | {"estimated": link.estimated or None, "adjusted": None}
    if version > 2:
        cells |= {field.key: field.type.stored(field.of(link)) for field in OF_A_LINK}
    return _row(cells)


def _row(fields: Mapping[str, object]) -> dict[str, Any]:
    return {key: cell for key, cell in fields.items() if cell is not None and cell is not False}


def _place_row(tables: Tables[Cell], side: Side, place: Place[Cell], version: int) -> dict[str, Any]:
    by_item = _row({item.name: cell for item, cell in zip(tables.items, place.amounts, strict=False)})
    amount = (by_item or None) if tables.items else place.amounts[0]
    return _row({"name": place.name, AMOUNT[side]: amount}) | _stored(place, side, version)


def _stored(row: object, table: TableName, version: int) -> dict[str, Any]:
    values = {field.key: field.type.stored(field.of(row)) for field in stored_fields(table, version)}
    return {key: value for key, value in values.items() if value is not None}


def _loaded(row: Mapping[str, Any], fields: Iterable[Field], subject: str) -> dict[str, Any]:
    return {f.attribute: f.type.loaded(row.get(f.key), f"{subject}: {f.key}") for f in fields}


def _keys(table: TableName, version: int = LATEST) -> tuple[str, ...]:
    return tuple(field.key for field in stored_fields(table, version))


def _rows(
    table: Any, noun: str, keys: tuple[str, ...], others: Sequence[str] = ()
) -> Iterator[tuple[str, Mapping[str, Any]]]:
    if not isinstance(table := as_rows(table), list):
        raise InputError(f"The problem needs a list of {noun}s.")
    for position, row in enumerate(table, 1):
        where = f"{noun.capitalize()} {position}"
        if not isinstance(row, Mapping):
            raise InputError(f"{where} must have named fields, such as “{keys[0]}”.")
        for key in row.keys() - keys - set(others):
            meant = _likely_meant(str(key)[:40], keys)
            if meant and meant not in row:
                raise InputError(f"{where} has the field {quoted(key)}. Did you mean “{meant}”?")
        yield where, row


@lru_cache(maxsize=256)
def _likely_meant(key: str, keys: tuple[str, ...]) -> str | None:
    """Other fields are ignored, but ignoring a misspelt "capacity" would change the answer."""
    spelled_out = {"latitude": "lat", "longitude": "lon", "lng": "lon"}.get(key.lower(), key.lower())
    return next(iter(difflib.get_close_matches(spelled_out, keys, n=1, cutoff=0.8)), None)


def _items(table: object) -> tuple[Item[Cell], ...]:
    items: dict[str, Item[Cell]] = {}
    for where, row in _rows(table, "item", _keys("items")):
        name = label(row.get("name"), f"{where}: the name")
        if name in items:
            raise InputError(f"{where}: the name {quoted(name)} is repeated.")
        if len(items) == limits.ITEMS:
            raise InputError(f"{where}, {quoted(name)}, is over the limit of {limits.ITEMS} items.")
        items[name] = Item(name, **_loaded(row, FIELDS["items"], f"Item {name}"))
    return tuple(items.values())


def _vehicles(table: object, version: int) -> tuple[Vehicle[Cell], ...]:
    vehicles: list[Vehicle[Cell]] = []
    fields = [field for field in FIELDS["vehicles"] if field.since <= version]
    for where, row in _rows(table, "vehicle", _keys("vehicles", version)):
        if len(vehicles) == limits.FLEET_ROWS:
            raise InputError(f"{where} is over the limit of {limits.FLEET_ROWS} rows in the fleet.")
        name = label(row.get("name") or where, f"{where}: the name")
        vehicles.append(Vehicle(name=name, **_loaded(row, fields, name)))
    return tuple(vehicles)


def _places(table: object, side: Side, items: Sequence[Item[Cell]], version: int) -> tuple[Place[Cell], ...]:
    places: list[Place[Cell]] = []
    keys = (*_keys("destinations", version), AMOUNT[side])
    columns = [item.name for item in items if item.name not in keys]
    for where, row in _rows(table, NOUN[side], keys, columns):
        if len(places) * len(items) > limits.ITEM_LINKS:
            raise InputError(f"{where}: items × {side} are over the limit of {limits.ITEM_LINKS:,}.")
        name = label(row.get("name"), f"{where}: the name")
        subject, amounts = f"{NOUN[side].capitalize()} {name}", row.get(AMOUNT[side])
        if by_column := {item: row[item] for item in columns if row.get(item) is not None}:
            if amounts is not None:
                raise InputError(
                    f"{subject} has both a {AMOUNT[side]} and a field for {next(iter(by_column))}."
                )
            amounts = by_column
        listed_access = ["access"] if isinstance(row.get("access"), list | tuple) else []
        fields = [field for field in FIELDS[side] if field.since <= version or field.key in listed_access]
        amounts = _amounts(amounts, items, f"{subject}: the {AMOUNT[side]}")
        places.append(Place(name, amounts, **_loaded(row, fields, subject)))
    return tuple(places)


def _amounts(value: object, items: Sequence[Item[Cell]], what: str) -> tuple[Cell, ...]:
    if not isinstance(value, Mapping):
        if value is not None and len(items) > 1:
            raise InputError(f'{what} must say how much of each item, as in {{"{items[0].name}": 10}}.')
        return (loaded_cell(value),) * max(len(items), 1)
    cells: dict[str, Cell] = {}
    names = [item.name for item in items]
    for key, cell in value.items():
        name = label(key, f"{what}: an item's name")
        if name in cells:
            raise InputError(f"{what} names {quoted(name)} twice.")
        if name not in names:
            hint = "".join(f" Is it {quoted(close)}?" for close in difflib.get_close_matches(name, names, 1))
            raise InputError(f"{what} names {quoted(name)}, which is not among the items.{hint}")
        cells[name] = loaded_cell(cell)
    return tuple(map(cells.get, names)) or (None,)


def _links(table: object, version: int) -> tuple[Link[Cell], ...]:
    known: dict[str, str] = {}
    later = {field.key for field in OF_A_LINK}

    def end(where: str, row: Mapping[str, Any], key: str) -> str:
        value = row.get(key)
        if isinstance(value, str) and value in known:
            return known[value]
        name = label(value, f"{where}: the {key}")
        return known.setdefault(name, name)

    return tuple(
        Link(
            end(where, row, "source"),
            end(where, row, "destination"),
            loaded_cell(row.get("phase")),
            loaded_cell(row.get("cost")),
            loaded_cell(row.get("time")),
            loaded_cell(row.get("capacity")),
            row.get("closed") is not None and loaded_flag(row["closed"], f"{where}: closed"),
            loaded_cell(row.get("distance")) if version > 1 else None,
            loaded_choices(row["estimated"], BOTH, f"{where}: estimated")
            if version > 1 and row.get("estimated")
            else (),
            **_loaded(row, OF_A_LINK, where) if version > 2 and not later.isdisjoint(row) else {},
        )
        for where, row in _rows(table, "link", LINK_FIELDS[version])
    )


def _units(units: object) -> Units:
    if not isinstance(units, Mapping):
        raise InputError("units must name the units of “quantity”, “cost” and “time”.")
    return Units(*(label(units.get(key) or "", f"The unit of {key}") for key in Units._fields))


def _phase_names(names: object) -> tuple[str, str]:
    if not isinstance(names, list | tuple) or len(names) != 2:
        raise InputError("phase_names must be a list of two names.")
    return phase_names(*(label(name, "A phase's name") for name in names))


def phase_names(first: str, second: str) -> tuple[str, str]:
    names = (first or PHASE_NAMES[0], second or PHASE_NAMES[1])
    if names[0] == names[1]:
        raise InputError(f"Both phases are called {quoted(names[0])}; they need different names.")
    return names
