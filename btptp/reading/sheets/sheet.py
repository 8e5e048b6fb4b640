"""A sheet of cells, from a workbook or from delimited text."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import chain, count, islice
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from btptp import limits
from btptp.errors import InputError
from btptp.findings import Location
from btptp.model.notation import Figure, shown_cell
from btptp.reading.sheets.cells import Raw, figure_in, kind_of

MOST_ROWS = 2 * limits.LINKS
WIDTHS_OF_A_BOX = (2, 3, 4)
"""How many cells one of a tableau's names may stand over."""


class Area(NamedTuple):
    """A rectangle of cells. `bottom` and `right` are one past its end."""

    top: int
    left: int
    bottom: int
    right: int

    @classmethod
    def of(cls, rows: range, columns: range) -> "Area":
        return cls(rows.start, columns.start, rows.stop, columns.stop)

    @classmethod
    def around(cls, areas: Sequence["Area"]) -> "Area":
        tops, lefts, bottoms, rights = zip(*areas, strict=True)
        return cls(min(tops), min(lefts), max(bottoms), max(rights))

    @classmethod
    def named(cls, text: str) -> "Area":
        """From "B2:E4" or "B2"."""
        cells = [re.fullmatch(r"\$?([A-Z]{1,3})\$?([1-9]\d{0,6})", end) for end in text.upper().split(":")]
        corners = [(int(cell[2]) - 1, column_number(cell[1])) for cell in cells if cell]
        if len(corners) != len(cells) or len(cells) > 2:
            raise InputError("Write a range as its first and last cells, such as B2:E4.")
        return cls.around([cls(row, column, row + 1, column + 1) for row, column in corners])

    @property
    def rows(self) -> range:
        return range(self.top, self.bottom)

    @property
    def columns(self) -> range:
        return range(self.left, self.right)

    @property
    def slices(self) -> tuple[slice, slice]:
        return slice(self.top, self.bottom), slice(self.left, self.right)

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.rows), len(self.columns)

    @property
    def size(self) -> int:
        return len(self.rows) * len(self.columns)

    @property
    def turned(self) -> "Area":
        return Area(self.left, self.top, self.right, self.bottom)

    def shared_with(self, other: "Area") -> "Area":
        """Its size is 0 if they do not overlap."""
        return Area(*map(max, self[:2], other[:2]), *map(min, self[2:], other[2:]))

    def __str__(self) -> str:
        first = f"{column_letters(self.left)}{self.top + 1}"
        return first if self.size == 1 else f"{first}:{column_letters(self.right - 1)}{self.bottom}"


@dataclass(frozen=True, eq=False, repr=False)
class Sheet:
    """Names and figures repeat, so each distinct value is kept, and worked on, once."""

    name: str
    values: list[Raw]
    """The first is the blank."""
    codes: NDArray[np.intp]
    """Each cell's position in `values`."""
    file: str = ""
    """The workbook's name, where it is one of several files."""
    delimiter: str | None = None
    widths: Sequence[int] = ()
    """How many cells each line of delimited text has."""
    hidden: bool = False
    hidden_rows: Sequence[range] = ()
    hidden_columns: Sequence[range] = ()
    copies: set[tuple[int, int]] = field(default_factory=set)
    """Cells that take their value from a merge."""
    unsure_zeros: Sequence[tuple[int, int]] = ()
    """Formulas stored as 0 that may not have been calculated."""

    @cached_property
    def area(self) -> Area:
        return Area(0, 0, *self.codes.shape)

    @cached_property
    def figures(self) -> list[Figure | None]:
        """For each of `values`."""
        return [figure_in(value) for value in self.values]

    @cached_property
    def kinds(self) -> NDArray[np.int8]:
        return np.array([*map(kind_of, self.values, self.figures)], dtype=np.int8)[self.codes]

    @cached_property
    def numbers(self) -> NDArray[np.float64]:
        """Good enough to weigh a layout by. NaN where a cell holds no number."""
        comma = {found.mark for found in self.figures if found} - {None} == {","}
        read = [found.value("," if comma else ".") if found else None for found in self.figures]
        return np.array([np.nan if n is None or abs(n) > 1e100 else float(n) for n in read])[self.codes]

    def at(self, row: int, column: int) -> Raw:
        height, width = self.codes.shape
        return self.values[self.codes.item(row, column)] if 0 <= row < height and 0 <= column < width else ""

    def text(self, row: int, column: int) -> str:
        return shown_cell(self.at(row, column))

    def texts(self, area: Area) -> list[str]:
        return [shown_cell(self.values[code]) for code in self.codes[area.slices].ravel().tolist()]

    def where(self, row: int, column: int | None = None) -> str:
        return f"{self}, row {row + 1}" + ("" if column is None else f", column {column_letters(column)}")

    def __str__(self) -> str:
        if self.delimiter:
            return self.name
        return f"{self.file}, sheet “{self.name}”" if self.file else f"Sheet “{self.name}”"


class Spot(NamedTuple):
    """A cell's position, so that a message can name it."""

    sheet: Sheet
    row: int
    column: int

    @property
    def raw(self) -> Raw:
        return self.sheet.at(self.row, self.column)

    @property
    def text(self) -> str:
        return self.sheet.text(self.row, self.column)

    @property
    def location(self) -> Location:
        return Location(self.sheet.name, (self.row,), self.column)

    def __str__(self) -> str:
        return self.sheet.where(self.row, self.column)


def coded(rows: Iterable[Sequence[Raw]], name: str) -> tuple[list[Raw], NDArray[np.intp], list[int]]:
    """A sheet's `values`, trimmed, its `codes` and its `widths`."""
    met: dict[Raw, int] = defaultdict(count().__next__)
    widths: list[int] = []
    untrimmed, rows = [np.zeros(0, np.intp)], iter(rows)
    while batch := [*islice(rows, 200)]:  # few enough to stay in the processor's cache
        widths += map(len, batch)
        untrimmed.append(np.fromiter(map(met.__getitem__, chain.from_iterable(batch)), np.intp))
    width = max(widths, default=0)
    check_size(name, len(widths), len(widths) * width)
    positions: dict[Raw, int] = {"": 0}
    own = [
        positions.setdefault(trimmed(cell) if isinstance(cell, str) else cell, len(positions)) for cell in met
    ]
    cells = np.array(own, np.intp)[np.concatenate(untrimmed)]
    if len(cells) == len(widths) * width:
        return list(positions), cells.reshape(len(widths), width), widths
    codes = np.zeros((len(widths), width), dtype=np.intp)
    codes[np.arange(width) < np.array(widths)[:, None]] = cells
    return list(positions), codes, widths


def distinct(codes: NDArray[np.intp]) -> list[int]:
    """In order. Counting is quicker than sorting or hashing."""
    return np.flatnonzero(np.bincount(codes.ravel())).tolist()


def trimmed(text: str) -> str:
    return text.strip().strip("\u200b\ufeff\u200e\u200f").strip()


def column_letters(column: int) -> str:
    return (column_letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


def column_number(letters: str) -> int:
    return sum((ord(letter) - 64) * 26**power for power, letter in enumerate(reversed(letters))) - 1


def check_size(name: str, rows: int, cells: int) -> None:
    if rows > MOST_ROWS or cells > limits.SHEET_CELLS:
        raise InputError(
            f"{name} is too large: it spans {rows:,} rows and {cells:,} cells. The limits are "
            f"{limits.LINKS:,} links, {MOST_ROWS:,} rows and {limits.SHEET_CELLS:,} cells."
        )
