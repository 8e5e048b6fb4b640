"""Rules that tell a grid's margins from its places where their labels do not."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np
from numpy.typing import NDArray

from btptp.reading.layout.blocks import Block, keys_of, name_key
from btptp.reading.layout.survey import Survey, share
from btptp.reading.layout.vocabulary import amount_in, margin_role, roles_in


@dataclass
class Edge:
    """A grid's rows, or its columns. The arrays have a row for each."""

    labels: list[str]
    numbers: NDArray[np.float64]
    filled: NDArray[np.bool_]
    signs: NDArray[np.bool_]
    span: range
    """Those that are places."""

    @property
    def last(self) -> int:
        return self.span[-1]

    @property
    def places(self) -> list[int]:
        """Without blank lines."""
        return [k for k in self.span if self.labels[k] or self.filled[k].any()]

    @property
    def ends_in_an_amount(self) -> bool:
        """By its label, unless the places too are called "Demand 1" and the like."""
        return [k for k in self.span if amount_in(self.labels[k])] == [self.last]

    def figures(self, line: int, other: "Edge") -> NDArray[np.float64]:
        return self.numbers[line, other.places]

    def amounts(self, other: "Edge") -> int | None:
        """The margin that gives an amount for most of the other edge's places."""
        outside = (k for k in range(len(self.labels)) if k not in self.span)
        full = [k for k in outside if 2 * (~np.isnan(self.figures(k, other))).sum() >= len(other.places)]
        full = [k for k in full if margin_role(self.labels[k]) != "remark"]
        return max(full, key=lambda k: (bool(amount_in(self.labels[k])), self.filled[k].sum()), default=None)

    def ends_in_a_sum(self, other: "Edge") -> bool:
        before = self.numbers[self.span.start : self.last, other.places]
        last = self.figures(self.last, other)
        agrees = np.isclose(np.nansum(before, axis=0), last)
        return len(self.span) > 2 and bool(agrees[:-1].all() and (agrees[-1] or np.isnan(last[-1])))

    def drop_last(self) -> None:
        self.span = range(self.span.start, max(self.places[:-1], default=self.span.start) + 1)


def trim_margins(down: Edge, across: Edge, block: Block, survey: Survey) -> None:
    listed = survey.names["source"] | survey.names["destination"] | survey.names["place"]
    for other in (other for other in survey.blocks if other is not block and other.has_both_margins):
        listed |= other.keys

    def drop_by(*rules: Callable[[Edge, Edge], bool]) -> None:
        for edge, other in ((down, across), (across, down)):
            is_free = len(edge.span) > 1 and name_key(edge.labels[edge.last]) not in listed
            if is_free and any(rule(edge, other) for rule in rules):
                edge.drop_last()

    drop_by(_is_a_sum_before_a_sign, _alone_speaks_of_an_amount)
    drop_by(partial(_is_a_sum_named_only_here, block=block, survey=survey), _is_a_fixed_cost)
    if _meet_in_a_corner(down, across, listed, survey):
        down.drop_last()
        across.drop_last()
    drop_by(_has_no_amount, partial(_is_alone_unlisted, block=block, survey=survey))


def _is_a_sum_before_a_sign(edge: Edge, other: Edge) -> bool:
    """Solver sheets have "shipped ≤ supply" beside the plan."""
    following = [k for k in range(edge.span.stop, len(edge.labels)) if edge.filled[k].any()]
    return bool(following) and bool(edge.signs[following[0]].any()) and edge.ends_in_a_sum(other)


def _is_a_sum_named_only_here(edge: Edge, other: Edge, block: Block, survey: Survey) -> bool:
    """A plan's totals, whatever they are called. Another table has all the other names."""
    *others, own = (
        survey.is_named_elsewhere(name_key(edge.labels[k]), block) for k in edge.places or [edge.last]
    )
    return all(others) and not own and edge.ends_in_a_sum(other)


def _is_a_fixed_cost(edge: Edge, other: Edge) -> bool:
    """It is headed as a cost, and the margin has no amount for it."""
    margin = other.amounts(edge)
    is_a_cost = roles_in(edge.labels[edge.last]).get("cost") == 2
    return is_a_cost and margin is not None and bool(np.isnan(edge.numbers[edge.last, margin]))


def _alone_speaks_of_an_amount(edge: Edge, other: Edge) -> bool:
    """Such as "Monthly capacity" after the places, where no margin is yet known on that side."""
    if not edge.ends_in_an_amount or edge.amounts(other) is not None:
        return False
    crossing = other.amounts(edge)
    return crossing is None or _is_blank_or_a_total(edge, crossing)


def _is_blank_or_a_total(edge: Edge, margin: int) -> bool:
    """The margin's cell for the last of an edge's places."""
    amounts = edge.numbers[edge.span.start : edge.span.stop, margin]
    own = np.nansum(edge.numbers[edge.last, :margin])
    is_total = len(amounts) > 2 and np.isclose(amounts[-1], np.nansum(amounts[:-1]))
    return bool(
        np.isnan(amounts[-1]) or (is_total and (np.isclose(amounts[-1], own) or edge.ends_in_an_amount))
    )


def _meet_in_a_corner(down: Edge, across: Edge, listed: frozenset[str], survey: Survey) -> bool:
    """The last row and column are margins if the cell that they share is blank or their total.

    Their totals must also agree, or else their figures must stand out, with no other amounts in sight.
    """
    edges = ((down, across), (across, down))
    if any(
        len(e.span) < 2 or e.amounts(o) is not None or name_key(e.labels[e.last]) in listed for e, o in edges
    ):
        return False
    row, column = down.figures(down.last, across), across.figures(across.last, down)
    if np.isnan(row[:-1]).any() or np.isnan(column[:-1]).any():
        return False
    totals = row[:-1].sum(), column[:-1].sum()
    is_blank = np.isnan(row[-1]) and not down.filled[down.last, across.last]
    is_total = len(row) + len(column) > 4 and any(np.isclose(row[-1], total) for total in totals)
    body = down.numbers[down.span.start : down.last, across.span.start : across.last]
    is_mirrored = down.labels[down.last] and keys_of(down.labels[k] for k in down.span) == keys_of(
        across.labels[k] for k in across.span
    )
    if np.isclose(*totals) and totals[0] > 0:
        is_filler = np.isnan(row[-1]) or (row[-1] == 0 and not any(down.labels) and [*row] != [*column])
        return bool(is_total or (is_filler and not is_mirrored))
    if is_mirrored or survey.speaks_of_amounts or np.isnan(body).all():
        return False
    # Amounts in whole thousands beside costs of a few units, or amounts of a few beside costs in hundreds.
    stand_out = [
        abs(np.log((line[:-1].mean() + 1e-9) / (abs(np.nanmean(body)) + 1e-9))) > 0.4
        for line in (abs(row), abs(column))
    ]
    return bool(
        (is_blank and (any(stand_out) or not np.isnan(body).any()))
        or (np.isnan(row[-1]) and all(stand_out))
        or (is_total and any(stand_out) and not any(down.labels))
    )


def _has_no_amount(edge: Edge, other: Edge) -> bool:
    """Every place has an amount in the margin, so a last line that has none is the other margin."""
    margin = other.amounts(edge)
    if margin is None or 2 * np.isnan(edge.figures(edge.last, other)).sum() > len(other.places):
        return False
    return edge.amounts(other) is None and _is_blank_or_a_total(edge, margin)


def _is_alone_unlisted(edge: Edge, other: Edge, block: Block, survey: Survey) -> bool:
    """A list has every other name on this edge, and the places on the other edge have no amounts yet."""
    if edge.amounts(other) is not None or survey.is_named_elsewhere(name_key(edge.labels[edge.last]), block):
        return False
    keys = keys_of(edge.labels[k] for k in edge.span[:-1])
    return any(
        share(keys, survey.names[side]) == 1 and survey.has(own) and not survey.has(opposite)
        for side, own, opposite in (("source", "supply", "demand"), ("destination", "demand", "supply"))
    )
