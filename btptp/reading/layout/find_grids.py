"""Finds a grid's names, its body and its margins."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from btptp.reading.layout.blocks import Block, Line, name_key
from btptp.reading.layout.margins import Edge, trim_margins
from btptp.reading.layout.shapes import row_over
from btptp.reading.layout.survey import Survey
from btptp.reading.layout.vocabulary import amount_in, grid_role, is_footer, margin_role, roles_in
from btptp.reading.sheets.cells import BLANK, NUMBER, SIGN, TEXT, figure_in
from btptp.reading.sheets.sheet import Area


@dataclass(frozen=True, eq=False)
class Grid:
    block: Block
    area: Area
    """Its figures, without names or margins."""
    down: Line | None
    across: Line | None
    """The names, where it has any."""
    beside: list[Line]
    under: list[Line]
    """The margins that run along the rows' names, and those that run along the columns'."""
    corner: str = ""
    groups: tuple[str, ...] = ()
    """Texts outside the rows' names, such as "From"."""

    @cached_property
    def numbers(self) -> NDArray[np.float64]:
        return self.block.sheet.numbers[self.area.slices]

    @property
    def margins(self) -> list[Line]:
        return [*self.beside, *self.under]

    @cached_property
    def body(self) -> Line:
        return Line(self.block.sheet, self.area)

    @property
    def keys(self) -> tuple[frozenset[str], frozenset[str]]:
        return self.down.keys if self.down else frozenset(), self.across.keys if self.across else frozenset()

    def __str__(self) -> str:
        return f"{self.block.sheet}, {self.area}"


def grid_of(block: Block, survey: Survey) -> Grid | None:
    names = _name_column(block, survey)
    is_last = names is not None and any(line.area.left < names.area.left for line in block.figures[1:])
    outside = [line for line in block.columns if names and not is_last and line.area.left < names.area.left]
    down, across = _edges(block, names, outside, survey)
    if not down.span or not across.span:
        return None
    over = row_over(block, survey)
    if over is None:
        trim_margins(down, across, block, survey)
    top, left = block.body[:2]
    rows = range(top + down.span.start, top + down.span.stop)
    columns = range(left + across.span.start, left + across.span.stop)
    beside = [line for k, line in enumerate(block.columns) if k not in across.span and line is not names]
    under = [block.row(top + k, columns, label) for k, label in enumerate(down.labels) if k not in down.span]
    groups = (
        text for line in outside if line.holds_words for text in (line.heading, *line.part(down.span).texts)
    )
    grid = Grid(
        block,
        Area.of(rows, columns),
        names and names.part(down.span),
        None if block.header is None or block.spanning_title else block.row(block.header, columns),
        [line.part(down.span) for line in beside],
        [*under, *([block.row(over.area.top, columns, over.heading)] if over else [])],
        block.spanning_title or (names.heading if names else ""),
        tuple(filter(None, dict.fromkeys(groups))),
    )
    return _with_amounts_for_names(grid) or grid


def _name_column(block: Block, survey: Survey) -> Line | None:
    """Words before the figures; or else numbers that stand where names do; or else words after them."""
    if block.is_announced:
        return block.columns[0]
    height = max(line.filled for line in block.columns)

    def evidence(line: Line) -> tuple[bool, bool, int]:
        return len(line.keys) > 0.7 * height, survey.echo(line, block) > 0.5, len(line.keys)

    figures = [line for line in block.columns if line.holds_figures and not margin_role(line.heading)]
    words = [line for line in block.columns if line.holds_words and 2 * line.filled > height]
    distinct = [line for line in words if len(line.keys) >= 0.7 * line.filled]
    if not figures:  # a grid of modes
        return next(iter(distinct), block.columns[0])
    is_before_names = len(figures) > 1 and any(line.area.left == figures[0].area.right for line in distinct)
    edge = figures[is_before_names].area.left
    if leading := [line for line in words if line.area.left < edge and len(line.keys) > min(1, height - 2)]:
        return max(reversed(leading), key=evidence)
    if _stands_for_names(figures[0], block):
        return figures[0]
    return next((line for line in distinct if not margin_role(line.heading)), None)


def _stands_for_names(line: Line, block: Block) -> bool:
    """Whether a first column of numbers is under a corner, not under a place."""
    if block.header is None:
        return line.counts_up and line.numbers[0] == 1 and len(line.keys) > 2
    corner = block.sheet.text(block.header, line.area.left)
    own, following = (figure_in(block.sheet.text(block.header, line.area.left + k)) for k in (0, 1))
    is_odd_one = not own and (bool(following) or line.counts_up)
    is_alone = 2 * sum(bool(roles_in(other.heading)) for other in block.columns) <= len(block.columns)
    is_a_heading = grid_role(corner) or (roles_in(corner) and is_alone) or {"/", "\\"} & set(corner)
    return bool(
        not corner or is_odd_one or is_a_heading or line in block.labels or any(map(margin_role, line.keys))
    )


def _edges(block: Block, names: Line | None, outside: list[Line], survey: Survey) -> tuple[Edge, Edge]:
    """The rows and the columns, each cut to the places as far as their labels tell."""
    sheet, cells = block.sheet, block.body.slices
    inner = np.array([line is not names and line not in outside for line in block.columns])
    numbers = np.where(inner, sheet.numbers[cells], np.nan)
    kinds = np.where(inner, sheet.kinds[cells], BLANK)
    filled, signs = kinds != BLANK, kinds == SIGN
    labels = [*_row_labels(block, names)]
    is_known = [block.is_announced and survey.is_named_elsewhere(name_key(label), block) for label in labels]
    rows = _rows_of_places(labels, names, filled, signs, is_known)
    columns = _columns_of_places(block, inner.tolist(), kinds)
    headings = [line.heading for line in block.columns]
    return Edge(labels, numbers, filled, signs, rows), Edge(headings, numbers.T, filled.T, signs.T, columns)


def _row_labels(block: Block, names: Line | None) -> Iterator[str]:
    """A margin's label may stand in any column before its figures."""
    for position, row in enumerate(block.body.rows):
        if names and names.texts[position]:
            yield names.texts[position]
            continue
        kinds = block.sheet.kinds[row, block.body.slices[1]].tolist()
        words = [
            k for k, kind in enumerate(kinds[: kinds.index(NUMBER) if NUMBER in kinds else 0]) if kind == TEXT
        ]
        yield block.sheet.text(row, block.body.left + words[-1]) if words else ""


def _rows_of_places(
    labels: list[str],
    names: Line | None,
    filled: NDArray[np.bool_],
    signs: NDArray[np.bool_],
    is_known: list[bool],
) -> range:
    """A name such as "Total Oil" is a place if its row is full, or if it `is_known` from another table."""
    counts = filled.sum(axis=1)
    is_full = ((2 * counts > counts.max()) | ((2 * counts == counts.max()) & (counts > 1))).tolist()
    is_of_signs = (2 * signs.sum(axis=1) >= np.maximum(counts, 1)).tolist()
    is_colon_rare = 2 * sum(label.endswith(":") for label in labels) < len(labels)
    marginal = [
        bool(margin_role(label) or is_of_signs[k] or (names and not names.texts[k]))
        or (is_footer(label) and (not (is_full[k] or is_known[k]) or (is_colon_rare and label.endswith(":"))))
        for k, label in enumerate(labels)
    ]
    may_interrupt = [
        margin_role(label) in (None, "total") and not is_of_signs[k] for k, label in enumerate(labels)
    ]
    rows = _places(marginal, may_interrupt, is_full)
    while len(rows) > 1 and not counts[rows[-1]]:  # a note under the grid
        rows = rows[:-1]
    return rows


def _columns_of_places(block: Block, inner: list[bool], kinds: NDArray[np.int8]) -> range:
    has_numbers = (kinds == NUMBER).any(axis=0).tolist()
    marginal = []
    for k, line in enumerate(block.columns):
        is_unheaded = block.header is not None and not block.sheet.text(block.header, line.area.left)
        is_of_remarks = (
            any(has_numbers) and not has_numbers[k] and line.holds_words and not line.holds_choices
        )
        is_other = not inner[k] or margin_role(line.heading) or line.mostly(SIGN) or is_of_remarks
        marginal.append(bool(is_other or (is_unheaded and not block.spanning_title)))
    spacers = [not line.filled and not line.heading for line in block.columns]
    return _places(marginal, spacers, [True] * len(spacers))


def _places(marginal: list[bool], may_interrupt: list[bool], may_resume: list[bool]) -> range:
    """From the first place to the last. Subtotals and blanks may come between."""
    start = stop = next((k for k, is_margin in enumerate(marginal) if not is_margin), 0)
    interrupted = False
    for k in range(start, len(marginal)):
        if marginal[k] and not may_interrupt[k]:
            break
        if not marginal[k] and (may_resume[k] or not interrupted):
            stop = k + 1
        interrupted = stop <= k
    return range(start, stop)


def _with_amounts_for_names(grid: Grid) -> Grid | None:
    """Numbers down the side and along the top are amounts if the corner says so, or if their totals agree."""
    down, across = grid.down, grid.across
    if not (down and across and down.holds_figures and across.holds_figures):
        return None
    halves = [half.strip() for half in grid.corner.replace("\\", "/").split("/")]
    said = len(halves) == 2 and {*map(amount_in, halves)} == {"supply", "demand"}
    balanced = down.total == across.total and not down.counts_up and down.keys != across.keys
    if (not said and not balanced) or any(line.filled for line in grid.margins):
        return None
    first, second = halves if said else ("", "")
    under = grid.block.row(across.area.top, across.area.columns, second)
    return Grid(grid.block, grid.area, None, None, [Line(down.sheet, down.area, first)], [under])
