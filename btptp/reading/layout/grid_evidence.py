"""What a grid's figures show it to be, whatever its title: a plan, a product, a copy or a part."""

from collections.abc import Iterator, Sequence

import numpy as np

from btptp.reading.layout.blocks import Line
from btptp.reading.layout.find_grids import Grid
from btptp.reading.layout.shapes import SIDE_OF
from btptp.reading.layout.survey import Survey
from btptp.reading.layout.vocabulary import amount_in, is_about_a_plan, is_footer, is_total
from btptp.reading.sheets.cells import SIGN


def why_a_plan(grid: Grid, grids: Sequence[Grid], survey: Survey) -> str | None:
    """A plan is empty, or adds up to the amounts, or is added up in its own margins."""
    figures = np.nan_to_num(grid.numbers)
    if grid.body.holds_words or figures.size < 2:
        return None
    if not grid.body.filled or (not figures.any() and not np.isnan(grid.numbers).all()):
        return "it holds only zeros, as a plan for Solver to fill in"
    sums = [np.sort(figures.sum(axis=axis)) for axis in (0, 1) if min(figures.shape) > 1]
    for line in _amounts(grid, grids, survey):
        amounts = np.sort(np.nan_to_num(line.numbers))
        if any(len(own) == len(amounts) and np.allclose(own, amounts) for own in sums):
            return "its rows or columns add up to the stock or the needs, so it is a plan"
    for lines, axis in ((grid.beside, 1), (grid.under, 0)):
        is_compared = any(line.mostly(SIGN) or is_about_a_plan(line.heading) for line in lines)
        is_summed = any(np.allclose(line.numbers, figures.sum(axis=axis)) for line in lines)
        if is_summed and (is_compared or is_sparse(grid) or len(grid.body.keys) == 1):
            return "its rows or columns are added up like those of a plan"
    return None


def is_sparse(grid: Grid) -> bool:
    return bool((np.nan_to_num(grid.numbers) == 0).mean() > 0.25)


def is_of_workings(grid: Grid) -> bool:
    """Reduced costs are blank or 0 wherever the plan ships, and some are below 0."""
    return is_sparse(grid) and bool((grid.numbers < 0).any())


def _amounts(plan: Grid, grids: Sequence[Grid], survey: Survey) -> Iterator[Line]:
    for grid in grids:
        is_other = not np.array_equal(grid.numbers, plan.numbers, equal_nan=True)
        for line in (line for line in grid.margins if line.total):
            if amount_in(line.heading) or (is_other and not is_total(line.heading)):
                yield line
    yield from survey.lines(*SIDE_OF)


def why_a_product(grid: Grid, plans: Sequence[Grid], grids: Sequence[Grid]) -> str | None:
    """Of unit costs and a plan, allowing for rounding. Rates times distances are costs, and stay."""
    own = np.nan_to_num(grid.numbers)
    alike = [other for other in grids if other is not grid and other.area.shape == grid.area.shape]
    for plan in (plan for plan in plans if plan in alike and own.any()):
        for costs in (costs for costs in alike if costs is not plan):
            factors = np.nan_to_num(costs.numbers), np.nan_to_num(plan.numbers)
            is_new = not any(np.array_equal(own, factor) for factor in factors)
            if is_new and np.allclose(own, factors[0] * factors[1], atol=0.51 * (own.max() > 50)):
                return f"it is {costs.area} times the plan in {plan.area}"
    return None


def is_a_copy(copy: Grid, grid: Grid) -> bool:
    """It may have no names, or be turned round."""
    if not all(copy.keys):
        return copy.area.shape == grid.area.shape and copy.body.texts == grid.body.texts
    if copy.keys == grid.keys and _figures(copy) == _figures(grid):
        return True
    is_turned = copy.keys == grid.keys[::-1] and grid.body.holds_figures
    return is_turned and np.array_equal(copy.numbers.T, grid.numbers, equal_nan=True)


def _figures(grid: Grid) -> list[str]:
    """Without the rows and columns that only make space."""
    texts, is_filled = np.array(grid.body.texts), grid.block.sheet.codes[grid.area.slices] > 0
    return [*texts[np.outer(is_filled.any(axis=1), is_filled.any(axis=0)).ravel()]]


def are_parts(first: Grid, second: Grid) -> bool:
    """They have the same places along one edge, and none in common along the other."""
    edges = list(zip(first.keys, second.keys, strict=True))
    is_named = all(first.keys) and all(second.keys)
    return (
        is_named
        and any(one == other for one, other in edges)
        and any(not one & other for one, other in edges)
    )


def is_related(grid: Grid, survey: Survey) -> bool:
    """It has amounts in a margin, or other tables have its names."""
    names = [line for line in (grid.down, grid.across) if line]
    has_amounts = any(line.holds_figures and not is_footer(line.heading) for line in grid.margins)
    return has_amounts or (bool(names) and all(survey.echo(line, grid.block) > 0.5 for line in names))
