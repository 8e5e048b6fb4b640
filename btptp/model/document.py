"""Drafts to and from plain data, in the shape of the problem file."""

import difflib
import re
from collections.abc import Iterable, Iterator, Mapping
from functools import lru_cache
from typing import Any

import numpy as np

from btptp import limits
from btptp.errors import InputError
from btptp.model.draft import Draft, Tables
from btptp.model.exact import tidy
from btptp.model.records import AMOUNT, NOUN, PHASE_NAMES, SHORTAGE_RULES, Cell, Link, Place, Side, Units
from btptp.text import quoted

_UNPRINTABLE = re.compile(r"[\x00-\x1f\x7f\ud800-\udfff\ufffe\uffff]")


def to_document(tables: Tables[Cell]) -> dict[str, Any]:
    return {
        "name": tables.name,
        "units": tables.units._asdict(),
        "phase_names": list(tables.phase_names),
        "require_both_phases": tables.require_both_phases,
        "shortage": tables.shortage,
        "sources": [_place_row(place, "sources") for place in tables.sources],
        "destinations": [_place_row(place, "destinations") for place in tables.destinations],
        "links": [
            {key: cell for key, cell in zip(Link._fields, link, strict=True) if _is_set(cell)}
            for link in tables.links
        ],
    }


def from_document(document: Mapping[str, Any]) -> Draft:
    """Raises for data of the wrong shape. A bad value in a cell is kept, as a fault of the draft."""

    def setting(key: str, default: object) -> Any:
        return default if document.get(key) is None else document[key]

    shortage = setting("shortage", "proportional")
    if shortage not in SHORTAGE_RULES:
        raise InputError(f"shortage is {quoted(shortage)}; it must be “proportional” or “cheapest”.")
    return Draft(
        sources=_places(document.get("sources"), "sources"),
        destinations=_places(document.get("destinations"), "destinations"),
        links=_links(document.get("links")),
        name=label(setting("name", ""), "The problem's name"),
        units=_units(setting("units", {})),
        phase_names=_phase_names(setting("phase_names", PHASE_NAMES)),
        require_both_phases=_flag(setting("require_both_phases", True), "require_both_phases"),
        shortage=shortage,
    )


def label(value: object, what: str) -> str:
    """A name as it is kept: on one line, and trimmed."""
    if not isinstance(value, str) and tidy(value) is None:
        raise InputError(f"{what} is missing." if value is None else f"{what} must be text.")
    text = _UNPRINTABLE.sub(" ", str(value)).strip()
    if len(text) > limits.NAME_LENGTH:
        raise InputError(f"{what}, {quoted(text)}, is longer than {limits.NAME_LENGTH} characters.")
    return text


def _is_set(cell: object) -> bool:
    return cell is not None and cell is not False


def _place_row(place: Place[Cell], side: Side) -> dict[str, Any]:
    keys = ("name", AMOUNT[side], *Place._fields[2:])
    return {key: cell for key, cell in zip(keys, place, strict=True) if _is_set(cell)}


def _cell(value: object) -> Cell:
    number = tidy(value)
    return number if number is not None or value is None else _UNPRINTABLE.sub(" ", str(value))


def _flag(value: object, what: str) -> bool:
    if not isinstance(value, bool | np.bool_):
        raise InputError(f"{what} is {quoted(value)}; it must be true or false.")
    return bool(value)


def _rows(table: Any, noun: str, keys: tuple[str, ...]) -> Iterator[tuple[str, Mapping[str, Any]]]:
    if hasattr(table, "columns"):
        table = table.astype(object).where(table.notna(), None).to_dict("records")
    if not isinstance(table, Iterable) or isinstance(table, str | Mapping):
        raise InputError(f"The problem needs a list of {noun}s.")
    for position, row in enumerate(table, 1):
        where = f"{noun.capitalize()} {position}"
        if not isinstance(row, Mapping):
            raise InputError(f"{where} must have named fields, such as “{keys[0]}”.")
        for key in row.keys() - keys:
            meant = _likely_meant(str(key)[:40], keys)
            if meant and meant not in row:
                raise InputError(f"{where} has the field {quoted(key)}. Did you mean “{meant}”?")
        yield where, row


@lru_cache(maxsize=256)
def _likely_meant(key: str, keys: tuple[str, ...]) -> str | None:
    """Other fields are ignored, but ignoring a misspelt "capacity" would change the answer."""
    spelled_out = {"latitude": "lat", "longitude": "lon", "lng": "lon"}.get(key.lower(), key.lower())
    return next(iter(difflib.get_close_matches(spelled_out, keys, n=1, cutoff=0.8)), None)


def _places(table: object, side: Side) -> tuple[Place[Cell], ...]:
    return tuple(
        Place(
            label(row.get("name"), f"{where}: the name"),
            _cell(row.get(AMOUNT[side])),
            _cell(row.get("priority")) if side == "destinations" else None,
            _cell(row.get("lat")),
            _cell(row.get("lon")),
        )
        for where, row in _rows(table, NOUN[side], ("name", AMOUNT[side], "priority", "lat", "lon"))
    )


def _links(table: object) -> tuple[Link[Cell], ...]:
    known: dict[str, str] = {}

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
            _cell(row.get("phase")),
            _cell(row.get("cost")),
            _cell(row.get("time")),
            _cell(row.get("capacity")),
            row.get("closed") is not None and _flag(row["closed"], f"{where}: closed"),
        )
        for where, row in _rows(table, "link", Link._fields)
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
