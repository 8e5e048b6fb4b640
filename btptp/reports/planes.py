"""Where things go in the front and in the two planes of the paper's method, in the units of an SVG."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from btptp.charts.base import padded
from btptp.charts.labels import Label, offsets
from btptp.model.exact import Number
from btptp.model.plan import Plan
from btptp.planning.choice import Limits
from btptp.reports import markup
from btptp.reports.plot import Plot
from btptp.solver.trace import Status
from btptp.teaching.rules import pair, title
from btptp.teaching.walkthrough import Moment
from btptp.text import number

Point = tuple[float, float]

MOST_DOTS = 1700
MOST_RECTANGLES = 120
MOST_PAIRS = 400
MOST_LETTERS = 110
MOST_LEVELS = 12
"""Beyond these, a plane is crowded: its marks shrink, and only the main ones are named."""
_ABOVE = (0.0, math.pi, -math.pi / 2)
"""Angles to keep a corner's label from: beside or below, it could pass for the next point's."""
_STAIRS, _LEVEL = (0.0, math.pi / 2), (0.0, math.pi)
"""For a pair of the front, and for any other, which may lie on one of its treads."""


class Rectangle(NamedTuple):
    part: int
    title: str
    corner: Point
    look: str


class Note(NamedTuple):
    text: str
    at: Point
    part: int = 0
    avoid: tuple[float, ...] = _ABOVE


class TimePlane(NamedTuple):
    plot: Plot
    ticks: tuple[Sequence[float], Sequence[float]]
    rectangles: list[Rectangle]
    notes: list[Note]
    under: list[Point]
    """The possible (T1, T2) that are faster than the pair in hand."""
    beyond: list[Point]
    ruled_out: list[Point]
    line: list[Point]
    """The ends of T1 + T2 = S_T."""
    in_hand: Point
    crowded: bool


class PairPlane(NamedTuple):
    plot: Plot
    marks: list[tuple[str, Point]]
    notes: list[Note]
    stairs: list[Point]
    crowded: bool


def time_plane(moment: Moment, width: int, height: int) -> TimePlane:
    rectangles, held = moment.walk.rectangles, moment.in_hand
    first, second = rectangles.levels
    right, top = 1.12 * first[-1] or 1, 1.14 * second[-1] or 1
    plot = Plot((0, right), (0, top), width, height, left=_room([top, *second]))

    drawn = [
        Rectangle(part, title(sub), plot.place(sub.bounds), _look(moment, part))
        for part, sub in enumerate(moment.subproblems, 1)
        if sub.bounds
    ]
    drawn = sorted(drawn, key=lambda r: (r.part != moment.part, r.look == "minor"))[:MOST_RECTANGLES]
    under: list[Point] = []
    beyond: list[Point] = []
    if rectangles.count <= MOST_DOTS:
        for a, count in zip(first, rectangles.points_under(held.total_time), strict=True):
            under += [plot.place((a, b)) for b in second[:count]]
            beyond += [plot.place((a, b)) for b in second[count:]]

    in_hand, crowded = plot.place((held.time1, held.time2)), max(len(first), len(second)) > MOST_LEVELS
    named = [
        Note(f"P{moment.subproblems[r.part - 1].label}", r.corner, r.part)
        for r in drawn
        if not crowded or r.part == moment.part or r.look == "solved"
    ]
    notes = _placed(plot, [*named, Note("", in_hand)], [] if crowded else under + beyond)
    if len(notes) < len(named) and not crowded:
        notes = _placed(plot, [*named, Note("", in_hand)])
    total = held.total_time
    ends = max(total - top, 0), min(total, right)
    return TimePlane(
        plot,
        (
            _ticks(first, plot.x_ticks, plot.inner_width / right),
            _ticks(second, plot.y_ticks, plot.inner_height / top),
        ),
        sorted(drawn, key=lambda r: r.look == "minor"),
        notes,
        under,
        beyond,
        [plot.place(corner) for corner in moment.ruled_out],
        [plot.place((a, total - a)) for a in ends],
        in_hand,
        crowded,
    )


def pair_plane(moment: Moment, width: int, height: int) -> PairPlane:
    """The axes hold every step's pairs, so that they stay put."""
    times, costs = (
        [max(end, 0) for end in padded(values, air)]
        for values, air in zip(moment.walk.extent, (0.25, 0.2), strict=True)
    )
    plot = Plot(times, costs, width, height, left=_room(costs))

    kinds = {
        "in-hand": [] if moment.decided else [moment.in_hand.pair],
        "waiting": moment.waiting,
        "confirmed": moment.confirmed,
        "dominated": moment.dominated[:MOST_PAIRS],
    }
    known = [
        Note(pair(each), plot.place(each), avoid=_STAIRS if kind == "confirmed" else _LEVEL)
        for kind, pairs in kinds.items()
        for each in pairs
    ]
    crowded = sum(len(note.text) for note in known) > MOST_LETTERS
    marks = [(kind, plot.place(each)) for kind, pairs in reversed(kinds.items()) for each in pairs]
    notes = _placed(plot, known[:1] if crowded else known, gap=8)
    return PairPlane(plot, marks, notes, [*map(plot.place, moment.confirmed)], crowded)


def small_front(
    plans: Sequence[Plan], width: int, height: int, chosen: int | None = None, limits: Limits | None = None
) -> str:
    """The front as SVG. A Plotly chart would hold up the keys that are typed while it redraws.

    With a `chosen` plan it is for the orders: that plan is ringed, and the axes have no symbols.
    """
    costs = padded([plan.total_cost for plan in plans], 0.12)
    plot = Plot(padded([plan.total_time for plan in plans]), costs, width, height, left=_room(costs))
    points = [plot.place((plan.total_time, plan.total_cost)) for plan in plans]
    return markup.part("planes.front_of", plot, plans, points, chosen, limits or Limits())


def _look(moment: Moment, part: int) -> str:
    sub = moment.subproblems[part - 1]
    if sub.status is Status.MINOR and moment.sorted_out:
        return "minor"
    return "open" if part > moment.examined else "solved" if sub.result else "empty"


def _room(values: Sequence[float]) -> int:
    """For the y axis: its title, and figures about as long as these."""
    return 26 + 7 * max(len(number(round(value, 1 if value < 10 else 0))) for value in values[-2:])


def _ticks(levels: Sequence[Number], round_ones: list[float], scale: float) -> Sequence[float]:
    """A phase's own times, if there is room to write them all."""
    needed = 4 + 7 * max(len(number(level)) for level in levels)
    gaps = (high - low for low, high in pairwise(levels))
    return levels if min(gaps, default=math.inf) * scale >= min(needed, 30) * 0.7 else round_ones


def _placed(plot: Plot, notes: list[Note], dots: Sequence[Point] = (), gap: int = 6) -> list[Note]:
    """Each note that fits, moved from its point to the middle of its text."""
    left, bottom = plot.left, plot.y(plot.y_range[0])
    labels = [Label(x - left, bottom - y, text, avoid) for text, (x, y), _, avoid in notes]
    others = [(x - left, bottom - y) for x, y in dots]
    shifts = offsets(labels, plot.inner_width + 12, plot.inner_height + 8, gap, others)
    return [
        note._replace(at=(round(note.at[0] + shift[0], 1), round(note.at[1] - shift[1], 1)))
        for note, shift in zip(notes, shifts, strict=True)
        if shift and note.text
    ]
