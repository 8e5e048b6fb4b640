"""The rule for a file of nothing but numbers, as programs write them. Only shapes and totals can speak."""

from collections.abc import Iterator
from itertools import permutations
from typing import NamedTuple

import numpy as np

from btptp.reading.layout.blocks import Line
from btptp.reading.layout.survey import Survey
from btptp.reading.sheets.cells import BLANK, DASH, NUMBER
from btptp.reading.sheets.sheet import Area, Sheet

MOST_LINES = 2000


class _Fit(NamedTuple):
    cost: Area
    supply: Area
    demand: Area
    is_a_tableau: bool


def bare_numbers(survey: Survey) -> None:
    """The sizes may come first. The amounts are in the margins, or on two lines of their own."""
    if len({block.sheet for block in survey.blocks}) != 1:
        return
    block = survey.blocks[0]
    sheet = block.sheet
    if len(lines := _lines(sheet)) < 3:
        return
    sizes = tuple(Line(sheet, lines[0]).numbers)
    sized = [fit for fit in _fits(lines[1:]) if fit.cost.shape == sizes]

    def is_balanced(fit: _Fit) -> bool:
        return bool(np.isclose(Line(sheet, fit.supply).total, Line(sheet, fit.demand).total))

    def is_plain(fit: _Fit) -> bool:
        """Without the sizes, a short first line is less likely a margin than amounts of its own."""
        return bool(sized) or fit.demand.top > lines[0].top or not fit.is_a_tableau

    best = max(sized or _fits(lines), key=lambda fit: (is_balanced(fit), is_plain(fit)), default=None)
    is_ragged = len({line.size for line in lines}) > 1
    if not best or not (sized or (not best.is_a_tableau and (is_ragged or is_balanced(best)))):
        return  # the rules for grids know more about margins
    reason = "the first line gives these sizes" if sized else "the lengths of the lines fit"
    reason += ", and the two totals agree" * is_balanced(best)
    for role, area in zip(("cost", "supply", "demand"), best[:3], strict=True):
        survey.marks.append(block.mark(area, role, reason, doubtful=True))
    if sized:
        survey.ignore(block, lines[0], "it gives the numbers of sources and destinations")
    survey.taken.update(survey.blocks)


def _lines(sheet: Sheet) -> list[Area]:
    """None at all if the sheet has a word, or a line has a gap."""
    if len(sheet.codes) > MOST_LINES or not np.isin(sheet.kinds, (BLANK, NUMBER, DASH)).all():
        return []
    filled = {row: np.flatnonzero(codes) for row, codes in enumerate(sheet.codes) if codes.any()}
    lines = [Area(row, int(own[0]), row + 1, int(own[-1]) + 1) for row, own in filled.items()]
    return lines if sum(line.size for line in lines) == np.count_nonzero(sheet.codes) else []


def _rectangle(lines: list[Area]) -> Area | None:
    whole = Area.around(lines) if lines else None
    return whole if whole and whole.size == sum(line.size for line in lines) else None


def _fits(lines: list[Area]) -> Iterator[_Fit]:
    """Every way to use all the lines, the commonest first."""
    if (rows := _rectangle(lines[:-1])) and rows.shape[1] - lines[-1].size in (0, 1):
        last, edge = lines[-1], rows.right - 1
        demand = last._replace(right=last.left + edge - rows.left)
        yield _Fit(rows._replace(right=edge), rows._replace(left=edge), demand, is_a_tableau=True)
    if (rows := _rectangle(lines[1:])) and rows.shape[1] - lines[0].size in (0, 1):
        first, edge = lines[0], rows.left + 1
        demand = first._replace(left=first.right - (rows.right - edge))
        yield _Fit(rows._replace(left=edge), rows._replace(right=edge), demand, is_a_tableau=True)
    for before in (2, 0, 1):
        stop = len(lines) - 2 + before
        cost = _rectangle(lines[before:stop])
        for supply, demand in permutations([*lines[:before], *lines[stop:]]):
            if cost and cost.shape == (supply.size, demand.size):
                yield _Fit(cost, supply, demand, is_a_tableau=False)
