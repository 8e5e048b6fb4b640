"""Finds the grids that a plain title announces, whatever their places are called."""

from collections.abc import Callable
from itertools import filterfalse
from typing import NamedTuple

import numpy as np

from btptp.reading.layout.headers import Canvas
from btptp.reading.layout.vocabulary import is_plain_title, margin_role, meaning, stems
from btptp.reading.sheets.cells import CHOICE, DASH, NUMBER, TEXT
from btptp.reading.sheets.sheet import Area, Sheet

MOST_TITLES = 100
VALUES = (NUMBER, DASH, CHOICE)
_OF_A_LIST = ("source", "destination", "cost", "time", "phase", "distance")


class _Candidate(NamedTuple):
    header: Area
    title: str
    names: list[str]
    first: str
    """The name of its first row."""
    odd_names: list[str]
    """Those that would rather be a title, or a heading in a list of links."""
    stands_apart: bool

    @property
    def places(self) -> set[str]:
        return {name for name in (self.first, *self.names) if not margin_role(name)}


def announced_headers(canvas: Canvas) -> list[Area]:
    """Each from its corner on. The title is in the corner, or alone above it."""
    sheet = canvas.sheet
    is_title = [
        not found and is_plain_title(str(value))
        for value, found in zip(sheet.values, sheet.figures, strict=True)
    ]
    cells = np.argwhere(np.array(is_title)[sheet.codes] & canvas.free)[:MOST_TITLES].tolist()
    found = [own for row, column in cells if (own := _candidate(canvas, row, column))]

    def has_a_twin(own: _Candidate, alike: Callable[[_Candidate], object]) -> bool:
        return any(other.title != own.title and alike(other) == alike(own) for other in found)

    def is_sure(own: _Candidate) -> bool:
        """A title in a corner could be a row's label, and a place could be called "Mode".

        A gap, or the same names under another title, says that it is a grid after all.
        """
        if own.odd_names:
            return len(own.odd_names) == 1 and has_a_twin(own, lambda other: other.places)
        return own.stands_apart or has_a_twin(own, lambda other: [*filterfalse(margin_role, other.names)][:2])

    sure = [own for own in found if is_sure(own)]
    places = {name for own in sure for name in own.odd_names}
    return [own.header for own in sure if own.title not in places]


def _candidate(canvas: Canvas, row: int, column: int) -> _Candidate | None:
    sheet = canvas.sheet
    top = row if sheet.text(row, column + 1) else row + 1
    if not sheet.text(top, column + 1) or any(sheet.text(r, column - 1) for r in (row, top, top + 1)):
        return None
    header = Area(top, column, top + 1, canvas.run(top, column + 1).stop)
    corner, *names = sheet.texts(header)
    first = sheet.text(header.bottom, column)
    is_cornered = top == row or not corner or meaning(corner).role in ("source", "destination")
    if not (is_cornered and names and first and _has_figures(sheet, header)):
        return None
    odd = [name for name in names if corner and _heads_a_list(name)] + [first] * is_plain_title(first)
    stands_apart = top > row or not sheet.text(row - 1, column)
    return _Candidate(header, sheet.text(row, column), names, first, odd, stands_apart)


def _heads_a_list(name: str) -> bool:
    return len(stems(name)) == 1 and meaning(name).role in _OF_A_LIST and meaning(name).score == 2


def _has_figures(sheet: Sheet, header: Area) -> bool:
    """In the row under it."""
    kinds = sheet.kinds[header.bottom, header.left + 1 : header.right].tolist()
    is_second_name = kinds[0] == CHOICE and NUMBER in kinds[1:2]
    return (
        kinds[0] != TEXT and not is_second_name and sum(map(VALUES.__contains__, kinds)) > kinds.count(TEXT)
    )
