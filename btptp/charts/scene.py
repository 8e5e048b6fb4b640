"""A plan on the map, laid out in pixels. The dashboard and the brief draw the same scene."""

import math
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from btptp.charts.base import short
from btptp.charts.geography import land
from btptp.charts.labels import Label, offsets
from btptp.model.estimates import EARTH_RADIUS
from btptp.model.exact import Number
from btptp.model.plan import Load, Plan
from btptp.model.problem import Problem
from btptp.model.records import SIDES, Link, Place, Side
from btptp.planning.balances import cut_off, shortfalls
from btptp.planning.schedule import estimated_on

Point = tuple[float, float]
KM_PER_DEGREE = EARTH_RADIUS * math.pi / 180
MOST_LABELS, MOST_CLOSED = 120, 300
WIDTHS = (1.3, 2.4, 4)


class Line(NamedTuple):
    link: Link[Number]
    """Marked as estimated only where the plan's own vehicles use an estimate."""
    start: Point
    end: Point
    quantity: Number = 0
    width: float = 1

    def at(self, share: float) -> Point:
        x, y = (round(a + share * (b - a), 1) for a, b in zip(self.start, self.end, strict=True))
        return x, y


class Mark(NamedTuple):
    place: Place[Number]
    state: str
    """One of "source", "served", "short" and "cut off"."""
    point: Point


class Scene(NamedTuple):
    """x runs east from 0 to `width`, and y north from 0 to `height`."""

    width: int
    height: int
    land: list[list[Point]]
    loads: list[Line]
    closed: list[Line]
    marks: list[Mark]
    labels: list[tuple[str, Point, Point]]
    """Each name, its place, and the offset to the middle of the text."""
    scale_km: float
    scale_length: float
    unplaced: list[str]
    """Places with no coordinates."""


def has_coordinates(problem: Problem) -> bool:
    return all(any(place.lat is not None for place in problem.places(side)) for side in SIDES)


def scene_of(plan: Plan, loads: Sequence[Load], width: int, height: int, margin: float = 0) -> Scene:
    """In true proportions at the middle latitude. Land reaches `margin` pixels past the frame."""
    problem = plan.problem
    located = [(side, place) for side in SIDES for place in problem.places(side) if place.lat is not None]
    degrees = np.array([(place.lon, place.lat) for _, place in located], dtype=float)
    if np.ptp(degrees[:, 0] % 360) < np.ptp(degrees[:, 0]) - 1e-6:  # across the date line
        degrees[:, 0] %= 360
    middle, size = (degrees.min(axis=0) + degrees.max(axis=0)) / 2, np.array([width, height])
    shape = np.array([max(math.cos(math.radians(middle[1])), 0.05), 1])
    per_degree = shape * min(
        (size - (min(150, width / 3), 50)) / np.maximum(np.ptp(degrees, axis=0) * shape, 0.05)
    )

    def pixels(points: np.typing.NDArray[np.float64]) -> list[Point]:
        return list(map(tuple, ((points - middle) * per_degree + size / 2).round(1).tolist()))

    at = dict(zip(((side, place.name) for side, place in located), pixels(degrees), strict=True))

    def line(link: Link[Number], quantity: Number = 0, thickness: float = 1) -> list[Line]:
        start, end = at.get(("sources", link.source)), at.get(("destinations", link.destination))
        marked = link._replace(estimated=estimated_on(plan, link))
        return [Line(marked, start, end, quantity, thickness)] if start and end else []

    heaviest = max((load.quantity for load in loads), default=1)
    lines = [k for link, load, _ in loads for k in line(link, load, WIDTHS[min(int(3 * load / heaviest), 2)])]
    closed = [k for link in [link for link in problem.links if link.closed][:MOST_CLOSED] for k in line(link)]
    states = dict.fromkeys((b.place for b in shortfalls(plan)), "short") | dict.fromkeys(
        cut_off(plan), "cut off"
    )
    marks = [
        Mark(place, "source" if side == "sources" else states.get(place.name, "served"), at[side, place.name])
        for side, place in located
    ]
    reach, room = (size / 2 + margin + 5) / per_degree, 0.2 * width * KM_PER_DEGREE / per_degree[1]
    power = 10.0 ** math.floor(math.log10(room))
    km = max(step * power for step in (1, 2, 5) if step * power <= room)
    return Scene(
        width,
        height,
        [pixels(ring) for ring in land(*(middle - reach), *(middle + reach))],
        lines,
        closed,
        marks,
        _labels(marks, lines, width, height),
        round(km, 3),
        round(km / KM_PER_DEGREE * per_degree[1], 1),
        [place.name for side in SIDES for place in problem.places(side) if place.lat is None],
    )


def _labels(
    marks: Sequence[Mark], lines: Sequence[Line], width: int, height: int
) -> list[tuple[str, Point, Point]]:
    """Places that are cut off are named first, then those that move most."""
    moved: dict[tuple[Side, str], float] = defaultdict(float)
    angles: dict[Point, list[float]] = defaultdict(list)
    for line in lines:
        for start, end in ((line.start, line.end), (line.end, line.start)):
            angles[start].append(math.atan2(end[1] - start[1], end[0] - start[0]))
        moved["sources", line.link.source] += line.quantity
        moved["destinations", line.link.destination] += line.quantity

    def rank(mark: Mark) -> tuple[bool, float]:
        return mark.state != "cut off", -moved[SIDES[mark.state != "source"], mark.place.name]

    named = list(
        dict.fromkeys((short(m.place.name, 22), m.point) for m in sorted(marks, key=rank)[:MOST_LABELS])
    )
    shifts = offsets([Label(*point, name, tuple(angles[point])) for name, point in named], width, height)
    return [(name, point, shift) for (name, point), shift in zip(named, shifts, strict=True) if shift]
