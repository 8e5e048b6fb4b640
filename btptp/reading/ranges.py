"""Takes the cells out of a mapping's ranges, and finds the name that each figure stands beside or under."""

from collections.abc import Sequence
from functools import cached_property
from itertools import repeat
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from btptp.errors import InputError
from btptp.model.notation import shown_cell
from btptp.reading.layout.blocks import name_key
from btptp.reading.layout.mapping import IGNORE, LINK_ROLES, NAME_ROLES, Mark
from btptp.reading.layout.vocabulary import is_footer, is_total, margin_role
from btptp.reading.sheets.cells import DASH
from btptp.reading.sheets.sheet import WIDTHS_OF_A_BOX, Area, Sheet, Spot, distinct

Indices = NDArray[np.intp]
Flags = NDArray[np.bool_]


class Cells(NamedTuple):
    """Some of a sheet's cells, in order."""

    sheet: Sheet
    rows: Indices
    columns: Indices

    @classmethod
    def of(cls, sheet: Sheet, area: Area) -> "Cells":
        top, left, bottom, right = area.shared_with(sheet.area)
        rows, columns = np.arange(top, bottom), np.arange(left, right)
        return cls(sheet, rows.repeat(len(columns)), np.tile(columns, len(rows)))

    @property
    def codes(self) -> Indices:
        return self.sheet.codes.take(self.rows * self.sheet.area.right + self.columns)

    @property
    def kinds(self) -> NDArray[np.int8]:
        return self.sheet.kinds.take(self.rows * self.sheet.area.right + self.columns)

    def only(self, chosen: Flags | Indices) -> "Cells":
        return Cells(self.sheet, self.rows[chosen], self.columns[chosen])

    def once_each(self) -> "Cells":
        return self.only(first_of_each(self.rows * self.sheet.area.right + self.columns)[0])

    def spot(self, position: int) -> Spot:
        return Spot(self.sheet, int(self.rows[position]), int(self.columns[position]))

    def distinct(self) -> tuple[list[Spot], Indices]:
        """The first cell with each value, and for every cell, which of those it equals."""
        firsts, which = first_of_each(self.codes)
        return [
            *map(Spot, repeat(self.sheet), self.rows[firsts].tolist(), self.columns[firsts].tolist())
        ], which


class Names(NamedTuple):
    """For each of some figures, the cell that names it."""

    cells: Cells
    found: Flags
    """False where no range of names reaches that far."""
    left_out: Flags
    """The name is ignored, or is that of a total."""
    by_row: bool
    role: str

    @property
    def blank(self) -> Flags:
        blank: Flags = ~self.found | (self.cells.codes == 0)
        return blank


def first_of_each(keys: NDArray[np.intp] | NDArray[np.int64]) -> tuple[Indices, Indices]:
    """Where each distinct key first occurs, in that order, and for every key, its position among those."""
    if len(keys) and (top := int(keys.max())) < 4 * len(keys):  # a table is quicker than a sort
        earliest = np.full(top + 1, len(keys))
        np.minimum.at(earliest, keys, np.arange(len(keys)))
        firsts = np.sort(earliest[earliest < len(keys)])
        earliest[keys[firsts]] = np.arange(len(firsts))
        return firsts, earliest[keys]
    if (keys[1:] > keys[:-1]).all():
        return np.arange(len(keys)), np.arange(len(keys))
    _, firsts, which = np.unique(keys, return_index=True, return_inverse=True)
    order = np.argsort(firsts)
    return firsts[order], np.argsort(order)[which]


class Ranges:
    def __init__(self, sheets: Sequence[Sheet], marks: Sequence[Mark]) -> None:
        self.sheets = sheets
        clipped = (mark._replace(area=mark.area.shared_with(sheets[mark.sheet].area)) for mark in marks)
        self.marks = [mark for mark in clipped if mark.area.size]
        self.carried: dict[Mark, Spot] = {}
        """The first blank name that was taken to be the one before it."""
        self.halved: dict[Mark, Sheet] = {}
        """The sheet as a range sees it, if that takes only one of the two figures in each cell."""
        self._ignored = {
            mark.sheet: np.zeros(sheets[mark.sheet].codes.shape, dtype=bool) for mark in self.marks
        }
        for mark in self.with_role(IGNORE):
            self._ignored[mark.sheet][mark.area.slices] = True
        self._lines: dict[Mark, tuple[Cells, Flags]] = {}

    def with_role(self, *roles: str, table: int | None = None) -> list[Mark]:
        return [mark for mark in self.marks if mark.role in roles and table in (None, mark.table)]

    def where(self, mark: Mark) -> str:
        return f"{self.sheets[mark.sheet]}, {mark.area}"

    def cells(self, mark: Mark) -> Cells:
        cells = Cells.of(self.halved.get(mark) or self.sheets[mark.sheet], mark.area)
        ignored = self._ignored[mark.sheet][mark.area.slices].ravel()
        return cells.only(~ignored) if ignored.any() else cells

    def names(self, mark: Mark, cells: Cells, *roles: str, borrow: bool = True) -> Names | None:
        """From its own table's ranges. If that has none, it may `borrow` the nearest that runs alongside."""
        own = [other for other in self.with_role(*roles) if other.sheet == mark.sheet]
        own = [other for other in own if other.table == mark.table] or (own if borrow else [])
        alongside = sorted(
            (
                (_gap(other.area, mark.area, by_row), by_row, other)
                for other in own
                for by_row in (True, False)
                if runs_along(other.area, mark.area, by_row)
            ),
            key=lambda found: found[0],
        )
        if not alongside:
            return None
        rows, columns = cells.rows, cells.columns
        found, left_out = np.zeros((2, len(rows)), dtype=bool)
        for _, by_row, other in alongside:
            offsets = cells.rows - other.area.top if by_row else cells.columns - other.area.left
            reached = ~found & (offsets >= 0) & (offsets < other.area.size)
            (line, skipped), at = self.line(other), offsets.clip(0, other.area.size - 1)
            rows, columns = (
                np.where(reached, line.rows[at], rows),
                np.where(reached, line.columns[at], columns),
            )
            left_out, found = left_out | (reached & skipped[at]), found | reached
        _, by_row, nearest = alongside[0]
        return Names(Cells(cells.sheet, rows, columns), found, left_out, by_row, nearest.role)

    def filled(self, mark: Mark, noun: str) -> tuple[Cells, Names, Flags]:
        """A range of items' or vehicles' figures, its names, and which of its cells are to be read."""
        cells = self.cells(mark)
        if (names := self.names(mark, cells, noun)) is None:
            raise InputError(f"{self.where(mark)} ({mark.label.lower()}) has no names of {noun}s alongside.")
        return cells, names, (cells.codes > 0) & (cells.kinds != DASH) & ~names.left_out

    def line(self, mark: Mark) -> tuple[Cells, Flags]:
        """A range of names, with blanks under a group's name filled in, and which of them to leave out."""
        if mark not in self._lines:
            cells = Cells.of(self.sheets[mark.sheet], mark.area)
            skipped = self._ignored[mark.sheet][mark.area.slices].ravel() | self._totals(mark, cells)
            partner = self.partner(mark)
            if partner and mark.area < partner.area and not cells.codes.all():
                other = Cells.of(cells.sheet, partner.area)
                latest = np.maximum.accumulate(np.where(cells.codes > 0, np.arange(len(skipped)), 0))
                follows = (
                    (cells.codes == 0) & (other.codes > 0) & (cells.codes[latest] > 0) & ~skipped[latest]
                )
                follows &= ~self._totals(partner, other)
                if follows.any():
                    self.carried[mark] = cells.spot(int(follows.argmax()))
                cells = cells.only(np.where(follows, latest, np.arange(len(latest))))
            elif (width := self.box_width(mark)) > 1:
                cells = cells.only(np.arange(len(skipped)) // width * width)
            self._lines[mark] = cells, skipped
        return self._lines[mark]

    def box_width(self, mark: Mark) -> int:
        """How many cells each of a tableau's names stands over. The others are blank, or repeat it."""
        if mark.role in ("source", "destination") and self.is_of_links(mark) and not self.partner(mark):
            codes = self.sheets[mark.sheet].codes[mark.area.slices].ravel()
            for width in WIDTHS_OF_A_BOX:
                if len(codes) % width or len(codes) <= width:
                    continue
                first, rest = np.hsplit(codes.reshape(-1, width), [1])
                if first.all() and ((rest == 0) | (rest == first)).all():
                    return width
        return 1

    def partner(self, mark: Mark) -> Mark | None:
        """The other range of names in a list that has two on each row."""
        others = (other for other in self.with_role(*NAME_ROLES, table=mark.table) if other.role != mark.role)
        return next(
            (
                other
                for other in others
                if other.sheet == mark.sheet and other.area.size == mark.area.size
                if other.area.rows == mark.area.rows or other.area.columns == mark.area.columns
            ),
            None,
        )

    def is_of_links(self, mark: Mark) -> bool:
        return bool(self.with_role(*LINK_ROLES, table=mark.table))

    def _totals(self, mark: Mark, cells: Cells) -> Flags:
        spots, which = cells.distinct()
        is_summary = is_footer if self.partner(mark) and self.is_of_links(mark) else is_total
        totals = [is_summary(spot.text) and name_key(spot.text) not in self._linked_totals for spot in spots]
        return np.array(totals, dtype=bool)[which]

    @cached_property
    def _linked_totals(self) -> set[str]:
        """Names such as "Total Depot" that are places after all, since links join them."""
        found: set[str] = set()
        for mark in filter(self.is_of_links, self.with_role("source", "destination")):
            cells, partner = Cells.of(self.sheets[mark.sheet], mark.area), self.partner(mark)
            values = cells.sheet.values
            totals = [c for c in distinct(cells.codes) if is_footer(shown_cell(values[c]))]
            for code in totals:
                name = shown_cell(values[code])
                others = (
                    Cells.of(cells.sheet, partner.area).only(cells.codes == code).distinct()[0]
                    if partner
                    else []
                )
                is_joined = any(spot.text and not is_total(spot.text) for spot in others)
                if is_joined if partner else margin_role(name) is None:
                    found.add(name_key(name))
        return found


def runs_along(names: Area, figures: Area, by_row: bool) -> bool:
    shared = names.shared_with(figures)
    if by_row:
        return len(names.columns) == 1 and bool(shared.rows) and not shared.columns
    return len(names.rows) == 1 and bool(shared.columns) and not shared.rows


def _gap(names: Area, figures: Area, by_row: bool) -> tuple[bool, int]:
    """Names usually come before their figures."""
    distance = figures.left - names.left if by_row else figures.top - names.top
    return distance < 0, abs(distance)
