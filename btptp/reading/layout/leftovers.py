"""The numbers that no range takes, and the rule that asks whether they are what the problem lacks."""

from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from btptp.reading.layout.blocks import Line
from btptp.reading.layout.mapping import IGNORE, LINK_ROLES, Mark
from btptp.reading.layout.shapes import AMOUNT_OF
from btptp.reading.layout.survey import Survey
from btptp.reading.sheets.cells import NUMBER
from btptp.reading.sheets.sheet import Area, Sheet
from btptp.text import listed

MOST_AREAS, MOST_OPTIONS = 200, 8
NONE = "none"


def covered(sheet: Sheet, marks: Sequence[Mark]) -> NDArray[np.bool_]:
    cells = np.zeros(sheet.codes.shape, dtype=bool)
    for mark in marks:
        cells[mark.area.slices] = True
    return cells


def unused_areas(sheet: Sheet, marks: Sequence[Mark]) -> Iterator[Area]:
    """`marks` are the sheet's own. Row numbers do not count."""
    unused = ~covered(sheet, marks) & (sheet.kinds == NUMBER)
    for rows in _runs(unused.any(axis=1)):
        for columns in _runs(unused[rows.start : rows.stop].any(axis=0)):
            own = np.flatnonzero(unused[Area.of(rows, columns).slices].any(axis=1)) + rows.start
            line = Line(sheet, Area.of(range(int(own[0]), int(own[-1]) + 1), columns))
            is_thin = line.area.size in (len(line.area.rows), len(columns))
            if not (is_thin and line.counts_up and line.numbers[0] <= 1):
                yield line.area


def _runs(flags: NDArray[np.bool_] | np.bool_) -> list[range]:
    found = np.flatnonzero(flags)
    pieces = np.split(found, np.flatnonzero(np.diff(found) > 1) + 1)[:MOST_AREAS]
    return [range(int(piece[0]), int(piece[-1]) + 1) for piece in pieces if len(piece)]


def ask_about_leftovers(survey: Survey) -> None:
    """Unused numbers of just the size of something that is lacking may be that thing."""
    if survey.has("item", "vehicle") or survey.has_open_questions:
        return
    sizes = survey.sizes()
    for side, role in AMOUNT_OF.items():
        if survey.has(*LINK_ROLES) and not survey.has(role, "amount", "people" if role == "demand" else role):
            lines = (mark for area in _unused(survey) for mark in _lines(area))
            _offer([mark for mark in lines if mark.area.size == sizes[side] > 1], role, survey)
    if not survey.has("cost", "distance", "lat") and min(sizes.values()) > 0:
        shape = sizes["source"], sizes["destination"]
        grids = (mark for mark in _unused(survey) if sorted(mark.area.shape) == sorted(shape))
        _offer([mark._replace(turned=mark.area.shape != shape) for mark in grids], "cost", survey)


def _unused(survey: Survey) -> Iterator[Mark]:
    for number, sheet in survey.sheets.items():
        marks = [mark for mark in survey.marks if mark.sheet == number]
        margins = [mark.area for mark in marks if mark.role == IGNORE and not mark.reason]  # a plan's
        for area in (*unused_areas(sheet, marks), *margins):
            yield Mark(number, area, "", reason="you chose it")


def _lines(mark: Mark) -> Iterator[Mark]:
    area = mark.area
    for column in area.columns[:MOST_OPTIONS]:
        yield mark._replace(area=area._replace(left=column, right=column + 1))
    for row in area.rows[:MOST_OPTIONS]:
        yield mark._replace(area=area._replace(top=row, bottom=row + 1))


def _offer(marks: list[Mark], role: str, survey: Survey) -> None:
    options = {f"{survey.sheets[mark.sheet]}, {mark.area}": mark for mark in marks[:MOST_OPTIONS]}
    if options:
        text = (
            f"Nothing is headed as the {role}, but the numbers in {listed(list(options), most=3, last='or')} "
            "would fit by position. Which holds it?"
        )
        answer = survey.ask(f"unheaded {role}", text, {key: key for key in options} | {NONE: "None of these"})
        if answer in options:
            table = len(survey.blocks) + len(survey.marks)
            survey.marks = [mark for mark in survey.marks if mark[:3] != (*options[answer][:2], IGNORE)]
            survey.marks.append(options[answer]._replace(role=role, table=table))
