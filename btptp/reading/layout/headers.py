"""Finds the row that heads a table."""

import numpy as np

from btptp.reading.layout.blocks import Line
from btptp.reading.layout.units import is_unit
from btptp.reading.layout.vocabulary import amount_in, grid_role, meaning, roles_in
from btptp.reading.sheets.cells import BLANK, CHOICE, DASH, NUMBER, SIGN, TEXT
from btptp.reading.sheets.sheet import Area, Sheet

FURTHEST_HEADER = 6


class Canvas:
    """A sheet, with the cells that tables have claimed so far."""

    def __init__(self, sheet: Sheet) -> None:
        self.sheet, self.kinds = sheet, sheet.kinds
        self.free = sheet.kinds != BLANK
        self.claimed = np.zeros(self.free.shape, dtype=bool)
        self.figures = sheet.kinds == NUMBER
        """The cells that make a table's body: numbers, or else words such as modes."""

    def claim(self, area: Area) -> None:
        self.free[area.slices], self.claimed[area.slices] = False, True

    def run(self, row: int, column: int) -> range:
        """The unbroken stretch of filled cells that a cell is in."""
        gaps = np.flatnonzero(~self.free[row])
        after = int(np.searchsorted(gaps, column))
        start = gaps[after - 1] + 1 if after else 0
        return range(int(start), int(gaps[after]) if after < len(gaps) else self.free.shape[1])

    def filled(self, row: int, columns: range) -> list[int]:
        return (np.flatnonzero(self.free[row, columns.start : columns.stop]) + columns.start).tolist()


def header_of(canvas: Canvas, row: int, run: range) -> tuple[int | None, int]:
    """The header of the table whose first figures are in this run, and the first row of its body."""
    figures = [column for column in run if canvas.figures[row, column]]
    above = _words_above(canvas, row, run, figures)
    below = next((r for r in (row + 1, row + 2) if r < len(canvas.free) and canvas.filled(r, run)), None)
    if above is None and below is not None and _is_header_of_numbers(canvas, row, below, run, figures):
        return row, below
    if above is None:
        return None, row
    wide = range(max(run.start - 1, 0), run.stop)
    return above, next(r for r in range(above + 1, row + 1) if r == row or not is_filler(canvas, r, wide))


def is_filler(canvas: Canvas, row: int, columns: range) -> bool:
    """A blank row, or one of units or HXL hashtags."""
    sheet = canvas.sheet
    texts = [text for text in sheet.texts(Area.of(range(row, row + 1), columns)) if text]
    named = sheet.kinds[row, columns.start : columns.stop] != NUMBER
    return bool(named.all()) and all(text.startswith("#") or is_unit(text) for text in texts)


def _words_above(canvas: Canvas, row: int, run: range, figures: list[int]) -> int | None:
    """The nearest row of words that heads the figures, unless the row above that heads them better."""
    candidates = []
    for above in range(row - 1, max(row - FURTHEST_HEADER, 0) - 1, -1):
        cells = np.s_[above, run.start : run.stop]
        over = [c for c in figures if canvas.free[above, c] and canvas.kinds[above, c] != SIGN]
        ends_a_table_of_modes = above and over and (canvas.kinds[above - 1 : above + 1, over] == CHOICE).all()
        if canvas.claimed[cells].any() or (canvas.kinds[cells] == NUMBER).any() or ends_a_table_of_modes:
            break
        if over and _heads(canvas, above, over, figures):
            candidates.append(above)
    while len(candidates) > 1 and _heads_better(canvas, candidates[1], candidates[0], run, figures):
        del candidates[0]
    return candidates[0] if candidates else None


def _heads(canvas: Canvas, row: int, over: list[int], figures: list[int]) -> bool:
    """It has words over most of the figures, or does with the row above, or heads amounts and then a grid."""
    dashes = [canvas.sheet.codes[row, c] for c in over if canvas.kinds[row, c] == DASH]
    if len(set(dashes)) < len(dashes) or len(dashes) == len(over):
        return False  # a row with no routes
    is_shared = row > 0 and len(figures) > 2 and all(canvas.free[row - 1 : row + 1, figures].any(axis=0))
    texts = [canvas.sheet.text(row, column) for column in over]
    is_titled = len(over) == 2 and over == figures[:2] and amount_in(texts[0]) and grid_role(texts[1])
    return 2 * len(over) > len(figures) or is_shared or bool(is_titled)


def _heads_better(canvas: Canvas, upper: int, lower: int, run: range, figures: list[int]) -> bool:
    """The lower row may be one of units, or a first row whose figures are words such as "tbc"."""
    sheet = canvas.sheet
    if not set(canvas.filled(lower, run)) - {run.start} <= set(canvas.filled(upper, run)):
        return False
    known = [sum(bool(meaning(sheet.text(row, c)).role) for c in figures) for row in (upper, lower)]
    repeats = len({sheet.codes[lower, c] for c in figures}) < len({sheet.codes[upper, c] for c in figures})
    is_full = len(canvas.filled(upper, run)) == len(run) and lower == upper + 1
    unknown = known[0] > 0 and not any(roles_in(sheet.text(lower, c)) for c in run[1:]) and is_full
    return is_filler(canvas, lower, run) or (repeats and known[0] >= known[1]) or unknown


def _is_header_of_numbers(canvas: Canvas, row: int, below: int, run: range, figures: list[int]) -> bool:
    """Places may be called 1, 2, 3, or by their codes."""
    sheet, kinds = canvas.sheet, canvas.kinds
    if not all(kinds[row, c] == NUMBER for c in figures) or not canvas.figures[below, figures].any():
        return False
    if len({sheet.codes[row, c] for c in figures}) < len(figures) and not _names_amounts(sheet, row, run):
        return _has_a_blank_corner(canvas, row, below, run) and kinds[below, run.start - 1] == NUMBER
    corner = sheet.text(row, figures[0] - 1)
    word_over_number = any(kinds[row, c] == TEXT and kinds[below, c] == NUMBER for c in run)
    counts_up = Line(sheet, Area(row, figures[0], row + 1, figures[-1] + 1)).counts_up
    titled = bool(corner) and (
        grid_role(corner) in ("cost", "time", "phase") or "/" in corner or "\\" in corner
    )
    clues = (word_over_number, counts_up, titled, _has_a_blank_corner(canvas, row, below, run))
    is_a_series = clues[-1] and sheet.numbers[row, figures[0]] == 0  # pandas heads a lone column "0"
    return any(clues) and (len(figures) > 1 or word_over_number or bool(is_a_series))


def _names_amounts(sheet: Sheet, row: int, run: range) -> bool:
    return bool(sheet.kinds[row, run.start] == TEXT and sheet.kinds[row + 1, run.start] == NUMBER)


def _has_a_blank_corner(canvas: Canvas, row: int, below: int, run: range) -> bool:
    return run.start > 0 and bool(canvas.figures[row, run.start] and canvas.free[below, run.start - 1])
