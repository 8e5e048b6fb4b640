"""Rules for which way round a grid is. Each vote is above 0 for sources down the side."""

from collections import Counter
from collections.abc import Sequence

from btptp.reading.layout.blocks import Line
from btptp.reading.layout.find_grids import Grid
from btptp.reading.layout.survey import Survey, likeness
from btptp.reading.layout.vocabulary import amount_in, end_in, meaning, side_in
from btptp.text import quoted

_VOTE = {"source": 1, "destination": -1, None: 0}
_OPTIONS = {"rows": "Down the side", "columns": "Along the top"}


def is_upright(grid: Grid, grids: Sequence[Grid], survey: Survey, like: bool | None) -> bool:
    """`like` is how the grid before it stood, which decides where both edges have the same names."""
    margins, names = by_margins(grid), by_names(grid, survey)
    corner, labels = _VOTE[end_in(grid.corner)], _by_labels(grid)
    twins = sum(by_margins(other) for other in grids if other is not grid and other.keys == grid.keys)
    worded, cause = _worded(grid.beside) + _worded(grid.under), ""
    if len(worded) == 1 and not twins and margins * (labels or corner) < 0:
        cause = f"the margin {quoted(worded[0].heading)} and {'the corner' if corner else 'the names'}"
    elif len(worded) > 1 and not margins:
        cause = "the margins"
    if cause and not names:
        text = f"{grid}: {cause} disagree on which way round it is. Where are the sources?"
        return survey.ask(f"{grid} sources", text, _OPTIONS) != "columns"
    evidence = (margins if abs(margins) >= 1 else 0, names, margins, twins, 0 if like is None else like - 0.5)
    vote = next(filter(None, (*evidence, labels, corner)), 0)
    if not any(evidence) and vote <= 0:
        why = "by their labels, its columns" if vote else "nothing says which way round it is, so its rows"
        survey.warn(grid.block, f"{grid}: {why} are taken for the sources.")
    return vote >= 0


def _worded(lines: list[Line]) -> list[Line]:
    """The margins that speak of amounts, leaving out shorter ones such as grand totals."""
    worded = [line for line in lines if amount_in(line.heading) and line.holds_figures]
    return [line for line in worded if line.filled == max(other.filled for other in worded)]


def by_margins(grid: Grid) -> float:
    """A margin called "Capacity" is less surely the supply than one called "Supply"."""
    votes = 0.0
    for lines, upright in ((grid.beside, "supply"), (grid.under, "demand")):
        said = {
            (amount_in(line.heading), meaning(line.heading).role == "capacity") for line in _worded(lines)
        }
        votes += sum((1 if amount == upright else -1) * (0.5 if is_weak else 1) for amount, is_weak in said)
    return votes


def by_names(grid: Grid, survey: Survey) -> float:
    down, across = (
        likeness(keys, survey.names["source"]) - likeness(keys, survey.names["destination"])
        for keys in grid.keys
    )
    return down - across


def _by_labels(grid: Grid) -> int:
    """Names such as "Plant 1", and captions such as "From" over them."""

    def of_names(names: Line | None) -> int:
        sides = Counter(map(end_in, names.texts[:50] if names else [""]))
        side, count = sides.most_common(1)[0]
        return _VOTE[side] if 2 * count > sides.total() else 0

    def of_caption(text: str) -> int:
        return _VOTE[side_in(text)] if len(text.split()) < 3 else 0

    over = grid.block.columns[grid.area.left - grid.block.body.left].above
    beside = grid.groups[0] if grid.groups else ""
    return of_names(grid.down) - of_names(grid.across) + of_caption(beside) - of_caption(over)
