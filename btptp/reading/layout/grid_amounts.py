"""Rules for which of the grids' margins give the supplies and the demands."""

from collections.abc import Iterator, Mapping, Sequence
from enum import IntEnum
from typing import NamedTuple

import numpy as np

from btptp.reading.layout.blocks import Line
from btptp.reading.layout.find_grids import Grid
from btptp.reading.layout.mapping import LINK_ROLES
from btptp.reading.layout.shapes import AMOUNT_OF, SIDE_OF
from btptp.reading.layout.survey import Survey, likeness
from btptp.reading.layout.vocabulary import amount_in, is_about_a_plan, is_summary, margin_role, meaning
from btptp.reading.sheets.cells import SIGN


class Sign(IntEnum):
    """What says that a margin holds amounts, from the least sure."""

    LABELLED_SUM = 1
    POSITION = 2
    COMPARISON = 3
    LABEL = 4


class _Margin(NamedTuple):
    line: Line
    sign: Sign
    grid: Grid
    names: Line | None


def mark_amounts(side: str, used: Sequence[Grid], upright: Mapping[Grid, bool], survey: Survey) -> None:
    """Every input grid's labelled margin counts. A plan's, or one with no known word, only fills a gap."""
    role = AMOUNT_OF[side]
    own: list[_Margin] = []
    others: list[_Margin] = []
    for grid, stands in upright.items():
        along_rows = stands == (side == "source")
        own += [
            margin for margin in _margins(grid, along_rows) if _is_of_this_problem(margin, side, used, survey)
        ]
        others += _margins(grid, not along_rows)
    own = [
        margin for margin in own if meaning(margin.line.heading).role not in SIDE_OF.keys() - {role}
    ] or own
    own = [margin for margin in own if not margin.line.filled == 1 < margin.line.area.size] or own  # a total
    for grid in used:
        lines = [margin.line for margin in own if margin.grid is grid and margin.sign is Sign.LABEL]
        surest = [
            line for line in lines if _sureness(line, role) == max(_sureness(own, role) for own in lines)
        ]
        if surest:
            survey.add(grid.block, survey.choose(grid.block, surest, role) or surest[0], role)
    if survey.has(role, "amount"):
        return
    if own:
        totals = [margin.line.total for margin in others] + [line.total for line in survey.lines(*SIDE_OF)]
        _fill_gap(side, own, totals, used, survey)
    else:
        _on_the_other_edge(side, others, survey)


def _margins(grid: Grid, along_rows: bool) -> Iterator[_Margin]:
    lines = [line for line in (grid.beside if along_rows else grid.under) if line.filled]
    sums, names = np.nansum(grid.numbers, axis=int(along_rows)), grid.down if along_rows else grid.across
    for before, line in zip([None, *lines], lines, strict=False):
        is_sum, label = bool(np.allclose(line.numbers, sums)), line.heading
        is_full = line.holds_figures and 2 * line.filled > line.area.size and line.total
        is_other = (
            meaning(label).role in LINK_ROLES
            or is_summary(label)
            or margin_role(label) not in (None, "total")
        )
        if amount_in(label) and not line.mostly(SIGN) and (line.total or not is_sum):
            yield _Margin(
                line, Sign.LABELLED_SUM if is_sum or is_about_a_plan(label) else Sign.LABEL, grid, names
            )
        elif is_full and before and before.mostly(SIGN):
            yield _Margin(line, Sign.COMPARISON, grid, names)
        elif is_full and not (is_sum or line.counts_up or is_other):
            yield _Margin(line, Sign.POSITION, grid, names)


def _is_of_this_problem(margin: _Margin, side: str, used: Sequence[Grid], survey: Survey) -> bool:
    grid = margin.grid
    is_twin = any(
        grid.area.shape == other.area.shape and grid.block.sheet is other.block.sheet for other in used
    )
    return is_twin or _has_the_names(margin, side, survey)


def _has_the_names(margin: _Margin, side: str, survey: Survey) -> bool:
    return margin.names is not None and likeness(margin.names.keys, survey.names[side]) > 0.5


def _sureness(line: Line, role: str) -> tuple[bool, bool, float]:
    return 2 * line.filled > line.area.size, meaning(line.heading).role == role, meaning(line.heading).score


def _fill_gap(
    side: str, margins: list[_Margin], totals: list[float], used: Sequence[Grid], survey: Survey
) -> None:
    """`totals` are those of whatever may be the other side's amounts."""
    role, sheets = AMOUNT_OF[side], {grid.block.sheet for grid in used}
    best = max(
        margins, key=lambda m: (m.sign, m.grid in used, m.line.sheet in sheets, m.line.total in totals)
    )
    nearest = max((m for m in margins if m.line.texts == best.line.texts), key=lambda m: m.grid in used)
    line, block, is_balanced = nearest.line, nearest.grid.block, best.line.total in totals
    if best.sign is Sign.POSITION:
        reason = "it has the same total as the other side" if is_balanced else "it stands in a grid's margin"
    elif best.sign is Sign.COMPARISON:
        reason = "a plan's totals are compared with these figures"
    else:
        reason = "" if amount_in(line.heading) else "a plan has the same figures in its margin"
    if nearest.grid not in used and nearest.names and _has_the_names(nearest, side, survey):
        survey.add(block, nearest.names, side, "it runs along the edge of a grid")
    survey.add(block, line, role, reason, doubtful=best.sign is Sign.POSITION and not is_balanced)
    for other in margins:
        if other.sign is best.sign is Sign.LABEL and sorted(other.line.texts) != sorted(line.texts):
            where, elsewhere = (f"{own.sheet}, {own.area}" for own in (line, other.line))
            survey.warn(block, f"The {role} is read from {where}, but {elsewhere} gives other figures.")


def _on_the_other_edge(side: str, margins: list[_Margin], survey: Survey) -> None:
    """Both amounts may be written as rows under the grid."""
    role, count = AMOUNT_OF[side], survey.sizes()[side]
    for line, _, grid, _ in margins:
        if meaning(line.heading).role == role and line.filled == count and not survey.has(role):
            survey.add(grid.block, line.part(range(count)), role)
