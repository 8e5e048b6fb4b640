"""Reads what the ranges say of each place: its amounts, position, priority, people and access."""

import re
from collections import defaultdict
from collections.abc import Iterator
from typing import Any

import numpy as np

from btptp.errors import InputError
from btptp.findings import Kind
from btptp.model.exact import tidy, total
from btptp.model.fields import FIELDS
from btptp.model.notation import folded
from btptp.model.records import AMOUNT, NOUN, PHASES, SIDES, Cell, Place, Side
from btptp.reading.choices import RANKS, barred_phases, coordinate
from btptp.reading.layout.blocks import name_key
from btptp.reading.layout.mapping import PLACE_ROLES, Mark
from btptp.reading.ledger import ONLY_SIDE, SIDE_OF_ROLE, Ledger
from btptp.reading.ranges import Cells, Names, first_of_each
from btptp.reading.read_items import Items
from btptp.reading.sheets.cells import DASH
from btptp.reading.sheets.sheet import Spot
from btptp.reading.values import Values
from btptp.text import quoted

_BOUNDS = {"lat": 90, "lon": 180}


class Places:
    def __init__(self, ledger: Ledger, values: Values, items: Items) -> None:
        self.ledger, self.values, self.items = ledger, values, items
        self.figures: dict[tuple[Side, int, str | int], tuple[Cell, Spot, Mark]] = {}
        """By side, row, and a field or an item's position."""
        self.barred: dict[tuple[Side, int], set[int]] = defaultdict(set)
        for mark in (
            mark for role in PLACE_ROLES if role != "kind" for mark in ledger.ranges.with_role(role)
        ):
            prefix, _, field = mark.role.partition(" ")
            side = ONLY_SIDE.get(mark.role) or SIDE_OF_ROLE.get(prefix)
            self._read(mark, field if prefix in SIDE_OF_ROLE else mark.role, side)

    def _read(self, mark: Mark, field: str, side: Side | None) -> None:
        ledger, ranges = self.ledger, self.ledger.ranges
        cells = ranges.cells(mark)
        goods = (
            ranges.names(mark, cells, "item", borrow=False)
            if field in ("supply", "demand", "amount")
            else None
        )
        roles = [NOUN[side]] if side else [*SIDE_OF_ROLE]
        names = ranges.names(mark, cells, *roles, "place")
        if names is None:
            if side is None:
                raise InputError(
                    f"{ranges.where(mark)} ({mark.label.lower()}) has no names of places alongside."
                )
            by_row = not goods.by_row if goods else len(mark.area.rows) >= len(mark.area.columns)
            names = ledger.names_by_position(side, mark, cells, by_row)
        side = side or SIDE_OF_ROLE.get(names.role)
        for position in self._positions(mark, cells, names, goods):
            spot, name = cells.spot(position), names.cells.spot(position)
            if not names.found[position] or not name.text:
                raise InputError(
                    f"{name if names.found[position] else spot}: the {NOUN[side] if side else 'place'} has "
                    "no name."
                )
            for own, row in self._named(name, side, is_certain=names.role != "place"):
                if field in ("supply", "demand", "amount"):
                    self._amount(own, row, spot, mark, goods.cells.spot(position) if goods else None)
                else:
                    self._other(own, row, field, spot, mark)

    def _positions(self, mark: Mark, cells: Cells, names: Names, goods: Names | None) -> list[int]:
        """A list of links repeats each place's figures, which need reading only once."""
        ranges = self.ledger.ranges
        wanted = (cells.codes > 0) & ~names.left_out & (~goods.left_out if goods else True)
        if not ranges.is_of_links(mark):
            return np.flatnonzero(wanted).tolist()
        if (
            other := ranges.names(mark, cells, *SIDE_OF_ROLE.keys() - {names.role}, borrow=False)
        ) is not None:
            wanted &= ~other.left_out & ~names.blank
        positions = np.flatnonzero(wanted)
        keys = names.cells.codes * len(cells.sheet.values) + cells.codes
        return positions[first_of_each(keys[positions])[0]].tolist()  # type: ignore[no-any-return]

    def _named(self, name: Spot, side: Side | None, is_certain: bool) -> Iterator[tuple[Side, int]]:
        if side and is_certain:
            if name_key(name.text) not in self.ledger.unlisted[side]:
                yield side, self.ledger.place(side, name)
            return
        found = [(own, self.ledger.find(own, name.text)) for own in ([side] if side else SIDES)]
        yield from ((own, row) for own, row in found if row is not None)
        if side is None and all(row is None for _, row in found):
            self.ledger.strays.setdefault(name.text, name)

    def _amount(self, side: Side, row: int, spot: Spot, mark: Mark, item: Spot | None) -> None:
        is_dash = spot.sheet.kinds[spot.row, spot.column] == DASH
        if is_dash and (item or self.ledger.ranges.with_role("place", table=mark.table)):
            return
        if (spot.row, spot.column) in spot.sheet.copies and (side, row, 0) not in self.figures and not item:
            text = f"{spot} is part of a merged cell, so each place beside it gets the whole {AMOUNT[side]}."
            self.ledger.warn(text, spot)
        found = self.values.figure(spot)
        if mark.role == "amount" and found and (found.value(".") or 0) < 0:  # the sign only says which side
            position, value = 0, self.values.magnitude(spot, mark)
        else:
            position, value = self.items.amount(spot, mark, item)
        earlier = self.figures.get((side, row, position))
        if (
            item
            and earlier
            and earlier[2] == mark
            and not isinstance(value, str)
            and not isinstance(earlier[0], str)
        ):
            name = list(self.ledger.places[side])[row]
            self.ledger.warn(
                f"{quoted(item.text)} is listed more than once for {name}, and the rows are added up.", spot
            )
            self.figures[side, row, position] = total([value or 0, earlier[0] or 0]), spot, mark
        else:
            self._set(side, row, position, value, spot, mark)

    def _other(self, side: Side, row: int, field: str, spot: Spot, mark: Mark) -> None:
        if field in ("access", "cut off"):
            self.barred[side, row] |= barred_phases(spot, field, mark.phase, self.ledger)
        elif spot.sheet.kinds[spot.row, spot.column] == DASH:
            return
        elif field in _BOUNDS or field == "position":
            parts = re.split(
                r"\s*;\s*|,\s+|(?<=\d),(?=-?\d+\.)|(?<=[\dNS])\s+(?=-?\d)", spot.text.strip("() ")
            )
            texts = (
                {field: spot.text}
                if field in _BOUNDS
                else dict(zip(_BOUNDS, parts if len(parts) == 2 else [spot.text] * 2, strict=True))
            )
            for axis, text in texts.items():
                degrees = coordinate(text)
                value = self.values.checked(
                    degrees if isinstance(degrees, str) else tidy(degrees), spot, axis, _BOUNDS[axis]
                )
                self._set(side, row, axis, value, spot, mark)
        elif field == "priority" and (rank := RANKS.get(folded(spot.text))):
            text = "The priorities high, medium and low are read as 1, 2 and 3; 1 is served first."
            self.ledger.note(Kind.ASSUMED, text, spot)
            self._set(side, row, field, rank, spot, mark)
        else:
            self._set(side, row, field, self.values.number(spot, mark), spot, mark)

    def _set(self, side: Side, row: int, field: str | int, value: Cell, spot: Spot, mark: Mark) -> None:
        earlier, at, _ = self.figures.setdefault((side, row, field), (value, spot, mark))
        if isinstance(value, str):
            self.figures[side, row, field] = value, spot, mark
        elif earlier != value and not isinstance(earlier, str):
            what, name = (
                field if isinstance(field, str) else AMOUNT[side],
                list(self.ledger.places[side])[row],
            )
            raise InputError(
                f"{spot}: the {what} of {name} is {quoted(spot.text)} here, but {quoted(at.text)} at {at}."
            )

    def of(self, side: Side) -> Iterator[Place[Cell]]:
        cells = {
            (row, field): value for (own, row, field), (value, *_) in self.figures.items() if own == side
        }
        has_amounts = any(field == 0 for _, field in cells)
        for row, (name, spot) in enumerate(self.ledger.places[side].items()):
            amounts = tuple(cells.get((row, position)) for position in range(len(self.items.entries) or 1))
            if has_amounts and amounts == (None,) and not self.items.entries:
                self.ledger.fault(Kind.MISSING, f"{name} has no {AMOUNT[side]}.", spot)
            barred = self.barred.get((side, row))
            access = tuple(phase for phase in PHASES if phase not in barred) if barred else None
            figures: dict[str, Any] = {field.attribute: cells.get((row, field.key)) for field in FIELDS[side]}
            yield Place(name, amounts, **figures)._replace(access=access)
