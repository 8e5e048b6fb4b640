"""The paper's computational experiment, with both methods."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from statistics import fmean
from typing import NamedTuple, TypeAlias

from btptp.errors import NoPlanError
from btptp.model.plan import Front
from btptp.solver.run import run
from btptp.table import Table
from btptp.teaching import published
from btptp.teaching.random_problems import Recipe, random_problem
from btptp.text import rough


class Mean(NamedTuple):
    """Over some problems of one recipe. A trial is the mean of one."""

    recipe: Recipe
    problems: int
    plans: float
    paper_seconds: float
    fast_seconds: float
    paper_solves: float
    fast_solves: float


def trials(recipes: Sequence[Recipe], problems: int) -> Iterator[Mean]:
    """`problems` seeded problems for each recipe, one at a time. Both phases must ship, as in the paper."""
    for recipe in recipes:
        done = 0
        for seed in range(10 * problems):
            problem = random_problem(recipe, seed)
            try:
                paper, fast = run(problem, "paper"), run(problem, "fast")
            except NoPlanError:
                continue
            if _pairs(paper) != _pairs(fast):
                raise RuntimeError(f"The two methods disagree on {recipe} with seed {seed}.")
            yield Mean(recipe, 1, len(fast), paper.seconds, fast.seconds, paper.solves, fast.solves)
            done += 1
            if done == problems:
                break


def means(done: Sequence[Mean]) -> list[Mean]:
    groups: dict[Recipe, list[Sequence[float]]] = {}
    for recipe, _, *figures in done:
        groups.setdefault(recipe, []).append(figures)
    return [Mean(recipe, len(rows), *map(fmean, zip(*rows, strict=True))) for recipe, rows in groups.items()]


def published_seconds(recipe: Recipe) -> float | None:
    size, ranges = (recipe.sources, recipe.destinations), (recipe.times, recipe.costs)
    if ranges == ((1, 40), (5, 60)):
        row = published.BY_SIZE.get(size)
    else:
        row = published.BY_RANGES.get(ranges) if size == (10, 10) else None
    return dict(zip(published.PERCENTS, row or (), strict=False)).get(recipe.phase1_percent)


Measure: TypeAlias = Callable[[Mean], float | None]

TIMES: dict[str, Measure] = {
    "Published, on other hardware": lambda mean: published_seconds(mean.recipe),
    "Paper's method": lambda mean: rough(mean.paper_seconds),
    "Fast method": lambda mean: rough(mean.fast_seconds),
}
COUNTS: dict[str, Measure] = {
    "Solves, paper's method": lambda mean: rough(mean.paper_solves),
    "Solves, fast method": lambda mean: rough(mean.fast_solves),
    "Pairs on the front": lambda mean: rough(mean.plans),
}


def by_size(found: Sequence[Mean]) -> dict[str, dict[int, Mean]]:
    """And then by the percentage of Phase-I links."""
    sizes: dict[str, dict[int, Mean]] = {}
    for mean in found:
        sizes.setdefault(f"{mean.recipe.sources} × {mean.recipe.destinations}", {})[
            mean.recipe.phase1_percent
        ] = mean
    return sizes


def share_table(title: str, found: Sequence[Mean], measures: Mapping[str, Measure]) -> Table:
    """Laid out as the paper's tables are, with a column for each share of Phase-I links."""
    percents = sorted({mean.recipe.phase1_percent for mean in found})
    rows = []
    for size, by_percent in by_size(found).items():
        for position, (name, measure) in enumerate(measures.items()):
            values = (measure(by_percent[percent]) if percent in by_percent else None for percent in percents)
            rows.append(["" if position else size, name, *values])
    return Table(title, ["Size", "Phase-I links", *(f"{percent}%" for percent in percents)], rows)


def _pairs(front: Front) -> list[tuple[float, float]]:
    return [(plan.total_time, plan.total_cost) for plan in front]
