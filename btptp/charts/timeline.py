"""When loads are on their way: place by place, and vehicle by vehicle."""

from collections.abc import Sequence
from typing import NamedTuple

from btptp import palette
from btptp.charts.base import (
    LEGEND_ON_TOP,
    Spec,
    axis,
    category_axis,
    clock_ticks,
    figure,
    hover,
    phase_bar,
    points,
    short,
    text,
)
from btptp.charts.shapes import shading, vertical_line
from btptp.model.exact import Number
from btptp.model.plan import Plan
from btptp.model.records import PHASES
from btptp.planning.clock import Clock
from btptp.planning.dispatch import load_of, remarks
from btptp.planning.schedule import last_arrivals

MOST_ROWS = 60
"""Plotly takes a minute to lay out a thousand labelled rows."""
MOST_ITEMS_ON_HOVER = 8
LETTERS_ACROSS = 170


class _Bar(NamedTuple):
    row: int
    phase: Number
    start: Number
    end: Number
    hover: str
    label: str = ""


def timeline_figure(plan: Plan, clock: Clock) -> Spec:
    """The destinations that wait longest, latest first."""
    last = last_arrivals(plan)
    served = sorted(last, key=lambda name: -last[name])
    rows = {name: row for row, name in enumerate(served[:MOST_ROWS])}
    bars = []
    for movement in plan.movements:
        if (row := rows.get(movement.destination)) is not None:
            about = hover(plan.problem.link_name(movement.link), f"Arrives at {clock.at(movement.arrives)}")
            bars.append(_Bar(row, movement.phase, movement.departs, movement.arrives, about))
    return _gantt(plan, clock, list(rows), bars, [])


def timetable_figure(plan: Plan, clock: Clock) -> Spec:
    """The first vehicles of each phase, with a thin line for each empty move."""
    names: list[str] = []
    bars: list[_Bar] = []
    moves: list[tuple[Number | None, int | None]] = []
    for trip in plan.trips:
        if (trip.vehicle or 0) > MOST_ROWS // 2:
            continue
        if trip.previous is None:
            names.append(f"{short(trip.carrier, 19)} · {short(trip.source, 14)}")
        else:
            moves += [(bars[-1].end, bars[-1].row), (trip.departs, bars[-1].row), (None, None)]
        times = f"{clock.at(trip.departs)} to {clock.at(trip.arrives)}"
        load = load_of(plan.problem, trip)[:MOST_ITEMS_ON_HOVER]
        about = hover(f"{trip.carrier}: {trip.link.route}", times, *load, *remarks(plan, clock, trip))
        label = f"≈ {trip.destination}" if trip.link.estimated else trip.destination
        bars.append(_Bar(len(names) - 1, trip.phase, trip.departs, trip.arrives, about, label))
    empty = points(moves, "lines", line={"color": palette.NEUTRAL, "width": 1.5}, name="Moving empty")
    return _gantt(plan, clock, names, bars, [empty] if moves else [])


def _fitted(bar: _Bar, end: float) -> str:
    letters = int(LETTERS_ACROSS * (bar.end - bar.start) / end)
    return short(bar.label, letters) if letters > 4 else ""


def _gantt(plan: Plan, clock: Clock, names: Sequence[str], bars: Sequence[_Bar], more: list[Spec]) -> Spec:
    problem, end = plan.problem, 1.02 * plan.total_time or 1
    data = []
    for phase in PHASES:
        own = [bar for bar in bars if bar.phase == phase]
        labels = {
            "text": [text(_fitted(bar, end)) for bar in own],
            "textposition": "inside",
            "insidetextanchor": "middle",
        }
        data.append(
            phase_bar(problem, phase)
            | {"y": [bar.row for bar in own], "base": [bar.start for bar in own], "width": 0.78}
            | {
                "x": [max(bar.end - bar.start, end / 400) for bar in own],
                "hovertext": [bar.hover for bar in own],
            }
            | labels
            | {"textangle": 0, "constraintext": "none", "textfont": {"color": "white", "size": 11}}
        )
    shade = palette.tint(palette.NEUTRAL, 0.2)
    shapes = [vertical_line(plan.phase_start(2), color=palette.NEUTRAL, dash="dot")]
    latitude = next((place.lat for place in problem.destinations if place.lat is not None), None)
    if nights := clock.nights(plan.total_time, latitude)[:60]:
        shapes += [shading(shade, x0=dusk, x1=dawn, y0=0, y1=1, yref="paper") for dusk, dawn in nights]
        more = [
            *more,
            points([(None, None)], marker={"symbol": "square", "size": 12, "color": shade}, name="Dark"),
        ]
    ticks = clock_ticks(clock, 0, end, 10)
    return figure(
        data + more,
        100 + 21 * max(len(names), 5),
        axis(
            *([""] if ticks else ["Time from the start", problem.units.time]),
            side="top",
            range=[0, end],
            **ticks,
        ),
        category_axis(names, 38),
        barmode="overlay",
        shapes=shapes,
        legend=LEGEND_ON_TOP | {"yref": "container", "yanchor": "top"},
        margin={"l": 4, "r": 12, "t": 76, "b": 4},
    )
