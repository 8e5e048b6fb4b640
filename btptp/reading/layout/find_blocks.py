"""Cuts sheets into tables: each starts at a figure, and grows to its header, its sides and its last row."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import PurePath

import numpy as np
from numpy.typing import NDArray

from btptp.reading.layout.announced import VALUES, announced_headers
from btptp.reading.layout.blocks import Block, Line
from btptp.reading.layout.extent import body_of
from btptp.reading.layout.headers import Canvas, header_of, is_filler
from btptp.reading.layout.mapping import LINK_ROLES
from btptp.reading.layout.vocabulary import meaning
from btptp.reading.sheets.cells import CHOICE, NUMBER, TEXT
from btptp.reading.sheets.sheet import Area, Sheet

MOST_BLOCKS = 150
"""On one sheet. The figures beyond them are reported as unused."""
_AMOUNTS = {"supply", "demand"}


def find_blocks(
    sheets: Sequence[Sheet],
    wanted: Sequence[int],
    taken: Sequence[tuple[int, Area]],
    known: Sequence[tuple[int, Area]],
) -> list[Block]:
    """Those of the `wanted` sheets, outside the areas that are already `taken`. Some grids are `known`."""
    blocks: list[Block] = []
    for number in wanted:
        sheet = sheets[number]
        canvas = Canvas(sheet)
        for area in (area for on, area in (*taken, *known) if on == number):
            canvas.claim(area)
        grids = [(area._replace(top=area.top + 1), area.top) for on, area in known if on == number]
        grids += _announced_grids(canvas)
        found = sorted([*grids, *_tables(canvas)], key=lambda table: table[0][:2])
        name = PurePath(sheet.name).stem if sheet.delimiter else sheet.name
        titles = tuple(filter(None, (name, PurePath(sheet.file).stem)))
        of_phases = () if sheet.delimiter and len(sheets) == 1 else titles
        for body, header in found:
            columns = tuple(_column(canvas, body, header, column) for column in body.columns)
            block = Block(
                sheet,
                number,
                len(blocks),
                body,
                header,
                columns,
                (),
                titles,
                of_phases,
                (body, header) in grids,
            )
            blocks.append(replace(block, captions=tuple(_captions(canvas, block.area))))
    return blocks


def _announced_grids(canvas: Canvas) -> Iterator[tuple[Area, int]]:
    """From the bottom up, so that each ends where the next begins."""
    headers = sorted(announced_headers(canvas), reverse=True)
    values = np.isin(canvas.kinds, VALUES) if headers else canvas.figures
    for header in headers:
        if canvas.claimed[header.top : header.bottom + 1, header.slices[1]].any():
            continue
        canvas.figures = values.copy()
        canvas.figures[:, header.left] = False
        if NUMBER in canvas.kinds[header.bottom, header.left + 1 : header.right]:
            canvas.figures &= canvas.kinds == NUMBER
        body = body_of(canvas, header.top, header.bottom, header.bottom, header.columns, has_names=True)
        canvas.claim(body._replace(top=header.top))
        yield body, header.top


def _tables(canvas: Canvas) -> Iterator[tuple[Area, int | None]]:
    """Tables of numbers first. What is left may hold tables of words, such as a grid of modes."""
    for of_numbers in (True, False):
        if not canvas.free.any():
            return
        canvas.figures = canvas.kinds == NUMBER if of_numbers else _repeated_words(canvas)
        waiting = canvas.figures & canvas.free
        rows = waiting.any(axis=1)
        for _ in range(MOST_BLOCKS):
            if not rows.any():
                break
            row = int(rows.argmax())
            run = canvas.run(row, int(waiting[row].argmax()))
            header, first = header_of(canvas, row, run)
            area = Area.of(range(row, row + 1), run)
            if of_numbers or (header is not None and len(run) > 1):
                body = body_of(canvas, header, first, max(row, first), run)
                area = body if header is None else body._replace(top=header)
                canvas.claim(area)
                yield from ((part, header) for part in _touching_tables(canvas, body, header))
            waiting[area.slices] = False
            rows[area.slices[0]] = waiting[area.slices[0]].any(axis=1)


def _touching_tables(canvas: Canvas, body: Area, header: int | None) -> Iterator[Area]:
    """With no blank column between, a table starts where names follow figures and repeat, or change side."""
    lines = [_column(canvas, body, header, column) for column in body.columns]
    names = next((line for line in lines if line.holds_words), None)
    start = 0
    for k, line in enumerate(lines[:-1]):
        if (
            names
            and k > start + 1
            and line.holds_words
            and lines[k - 1].holds_figures
            and lines[k + 1].holds_figures
        ):
            before, after = (
                {meaning(own.heading).role for own in part} for part in (lines[start:k], lines[k:])
            )
            changes_side = {*before, *after} >= _AMOUNTS and len(before & _AMOUNTS) == len(
                after & _AMOUNTS
            ) == 1
            is_list = changes_side and not {*before, *after} & LINK_ROLES.keys()
            if (
                (is_list or line.keys <= names.keys)
                and len(line.keys) == line.filled > 1
                and line is not names
            ):
                yield body._replace(left=body.left + start, right=body.left + k)
                start = k
    yield body._replace(left=body.left + start)


def _repeated_words(canvas: Canvas) -> NDArray[np.bool_]:
    """Modes and yes or no, and any word that stands beside or under itself."""
    codes = np.where(canvas.free & (canvas.kinds == TEXT), canvas.sheet.codes, 0)
    repeated = np.zeros(codes.shape, dtype=bool)
    for before, after in ((np.s_[:, :-1], np.s_[:, 1:]), (np.s_[:-1, 1:], np.s_[1:, 1:])):
        same = (codes[before] == codes[after]) & (codes[before] > 0)
        repeated[before] |= same
        repeated[after] |= same
    found: NDArray[np.bool_] = repeated | (canvas.kinds == CHOICE)
    return found


def _column(canvas: Canvas, body: Area, header: int | None, column: int) -> Line:
    """A blank heading is filled from the rows just above the header."""
    sheet, area = canvas.sheet, body._replace(left=column, right=column + 1)
    if header is None:
        return Line(sheet, area)
    upper = [
        sheet.text(row, column)
        for row in (header - 1, header - 2)
        if row >= 0 and canvas.free[row, column] and canvas.free[header - 1, body.left : body.right].any()
    ]
    under = [
        sheet.text(row, column)
        for row in range(header + 1, body.top)
        if is_filler(canvas, row, body.columns) and not sheet.text(row, column).startswith("#")
    ]
    unit = next((text if text[0] in "([" else f"({text})" for text in under if text.strip("-")), "")
    heading = sheet.text(header, column)
    if (
        not heading
        and upper
        and (canvas.free[header - 1, column] or (Line(sheet, area).holds_figures and meaning(upper[0]).role))
    ):
        heading = upper[0]
    return Line(sheet, area, heading, unit or _spanning(canvas, body, header, column))


def _spanning(canvas: Canvas, body: Area, header: int, column: int) -> str:
    """The caption that a column shares with its neighbours, as "Road" stands over "Cost" and "Time"."""
    row = header - 1
    starts = np.flatnonzero(canvas.free[row, body.slices[1]]) + body.left if row >= 0 else np.zeros(0, int)
    own = starts[starts <= column]
    return canvas.sheet.text(row, int(own[-1])) if len(own) and starts[-1] != body.left else ""


def _captions(canvas: Canvas, area: Area) -> Iterator[str]:
    left = area.left
    while left > max(area.left - 3, 0) and not canvas.claimed[area.top : area.top + 2, left - 1].any():
        left -= 1
    for row in (area.top, area.top + 1, *range(area.top - 1, max(area.top - 6, -1), -1)):
        if row >= len(canvas.free):
            continue
        if row < area.top and canvas.claimed[row, area.left : area.right].any():
            return
        for column in np.flatnonzero(canvas.free[row, left : area.right]).tolist():
            yield canvas.sheet.text(row, left + column)
