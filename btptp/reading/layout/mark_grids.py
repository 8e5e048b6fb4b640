"""Marks the tables that no rule for lists has taken, as grids."""

import numpy as np

from btptp.reading.layout.find_grids import Grid, grid_of
from btptp.reading.layout.grid_amounts import mark_amounts
from btptp.reading.layout.grid_roles import Verdict, judge
from btptp.reading.layout.mapping import IGNORE, LINK_ROLES
from btptp.reading.layout.orientation import by_margins, by_names, is_upright
from btptp.reading.layout.shapes import AMOUNT_OF, is_a_list_of_links
from btptp.reading.layout.survey import Survey
from btptp.reading.layout.vocabulary import margin_role


def mark_grids(survey: Survey) -> None:
    blocks = [block for block in survey.waiting if block not in survey.reserved]
    grids = [
        grid for block in blocks if not is_a_list_of_links(block, survey) and (grid := grid_of(block, survey))
    ]
    verdicts = judge(grids, survey)
    used = [grid for grid in grids if verdicts[grid].role in LINK_ROLES]
    roles = [verdicts[grid].role for grid in used]
    upright: dict[Grid, bool] = {}
    for grid in sorted(used, key=lambda grid: by_margins(grid) == 0):
        upright[grid] = is_upright(grid, grids, survey, like=next(reversed(upright.values()), None))
        verdict = verdicts[grid]
        is_only_one = (
            "phase" in roles and roles.count(verdict.role) == 1
        )  # "Road time" beside a grid of modes
        _mark(grid, verdict._replace(phase=None) if is_only_one else verdict, upright[grid], survey)
    for grid in (grid for grid in grids if grid not in used):
        _lend_names(grid, used, upright, survey)
        upright[grid] = (by_names(grid, survey) or by_margins(grid)) >= 0
    for side in AMOUNT_OF if survey.has(*LINK_ROLES) else ():
        mark_amounts(side, used, upright, survey)
    for grid in grids:
        if verdicts[grid].role == IGNORE:
            survey.ignore(grid.block, grid.area, verdicts[grid].reason)
        if grid in used or verdicts[grid].role == IGNORE:
            _ignore_margins(grid, survey, only_sums=grid in used)


def _mark(grid: Grid, verdict: Verdict, upright: bool, survey: Survey) -> None:
    block = grid.block
    units = [text for text in (grid.corner, *block.captions[:1]) if verdict.title and text.startswith("(")]
    mark = block.mark(grid.area, verdict.role, verdict.reason, verdict.title, *units, phase=verdict.phase)
    survey.marks.append(mark._replace(turned=not upright, doubtful=verdict.strength == 0))
    survey.taken.add(block)
    sides = list(AMOUNT_OF)[:: 1 if upright else -1]
    for side, names, margins in zip(sides, (grid.down, grid.across), (grid.beside, grid.under), strict=True):
        if names:
            survey.add(block, names, side, "it runs along the edge of a grid")
        for line in margins:
            if (about := margin_role(line.heading)) in ("lat", "lon", "priority") and line.filled:
                survey.add(block, line, about if about == "priority" else f"{side} {about}")


def _lend_names(plan: Grid, used: list[Grid], upright: dict[Grid, bool], survey: Survey) -> None:
    """A grid with no names on one edge may stand in line with a plan that has them."""
    for grid in (grid for grid in used if grid.block.sheet is plan.block.sheet):
        down, across = list(AMOUNT_OF)[:: 1 if upright[grid] else -1]
        for side, names, is_in_line in (
            (down, plan.down, plan.area.rows == grid.area.rows),
            (across, plan.across, plan.area.columns == grid.area.columns),
        ):
            if names and is_in_line and not survey.has(side):
                survey.add(plan.block, names, side, "it stands in line with a grid that has no names")


def _ignore_margins(grid: Grid, survey: Survey, only_sums: bool) -> None:
    marked = [mark.area for mark in survey.marks if mark.table == grid.block.number]
    for lines, axis in ((grid.beside, 1), (grid.under, 0)):
        for line in lines:
            is_free = line.holds_figures and not any(area.shared_with(line.area).size for area in marked)
            if is_free and (not only_sums or np.allclose(line.numbers, np.nansum(grid.numbers, axis=axis))):
                survey.ignore(grid.block, line.area, "")
