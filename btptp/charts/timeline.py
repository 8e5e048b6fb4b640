"""When loads are on their way: place by place, and vehicle by vehicle."""

from collections import Counter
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
from btptp.model.plan import Movement, Plan
from btptp.model.records import PHASES
from btptp.planning.clock import Clock
from btptp.planning.dispatch import load_of, remarks
from btptp.planning.rounds import duties, starts_at
from btptp.planning.schedule import last_arrivals
from btptp.planning.shifts import Span, approach, loaded, shift_of

MOST_ROWS = 60
"""Plotly takes a minute to lay out a thousand labelled rows."""
MOST_NIGHTS = 60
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
            bars += _bars(plan, row, movement, about)
    return _gantt(plan, clock, list(rows), bars, [])


def timetable_figure(plan: Plan, clock: Clock) -> Spec:
    """The first vehicles of each kind, with a thin line for each empty move, and their off-hours hatched."""
    drawn = _first_of_each_kind(plan)
    names = [f"{short(duty[0].carrier, 19)} · {short(starts_at(plan, duty), 14)}" for duty in drawn]
    bars: list[_Bar] = []
    for row, duty in enumerate(drawn):
        for trip in duty:
            times = f"{clock.at(trip.departs)} to {clock.at(trip.arrives)}"
            load = load_of(plan.problem, trip)[:MOST_ITEMS_ON_HOVER]
            about = hover(f"{trip.carrier}: {trip.link.route}", times, *load, *remarks(plan, clock, trip))
            label = f"≈ {trip.destination}" if trip.estimated else trip.destination
            bars += _bars(plan, row, trip, about, label)
    return _gantt(plan, clock, names, bars, [*_empty_moves(plan, drawn), *_off_hours(plan, drawn)])


def _first_of_each_kind(plan: Plan) -> list[list[Movement]]:
    seen: Counter[tuple[int, str]] = Counter()
    drawn = []
    for duty in duties(plan):
        kind = duty[0].phase, duty[0].kind
        seen[kind] += 1
        if seen[kind] <= MOST_ROWS // 2:
            drawn.append(duty)
    return drawn


def _bars(plan: Plan, row: int, movement: Movement, about: str, label: str = "") -> list[_Bar]:
    """A bar for each stretch between a movement's stops."""
    parts = shift_of(plan, movement).moving(loaded(movement))
    return [_Bar(row, movement.phase, start, end, about, label) for start, end in parts]


def _empty_moves(plan: Plan, drawn: Sequence[Sequence[Movement]]) -> list[Spec]:
    """One trace, or none if no vehicle moves empty."""
    ends: list[tuple[Number | None, int | None]] = []
    for row, duty in enumerate(drawn):
        for trip in duty:
            if move := approach(plan, trip):
                for start, end in shift_of(plan, trip).moving(move):
                    ends += [(start, row), (end, row), (None, None)]
    line = {"color": palette.NEUTRAL, "width": 1.5}
    return [points(ends, "lines", line=line, name="Moving empty")] if ends else []


def _off_hours(plan: Plan, drawn: Sequence[Sequence[Movement]]) -> list[Spec]:
    """One trace, or none if no vehicle's hours end before the plan does."""
    stops = [
        (row, stop)
        for row, duty in enumerate(drawn)
        for stop in shift_of(plan, duty[0]).stops(Span(0, plan.total_time))[:MOST_NIGHTS]
    ]
    hatch = {"shape": "\\", "fgcolor": palette.NEUTRAL, "fgopacity": 0.5, "solidity": 0.15, "size": 7}
    trace = {
        "type": "bar",
        "orientation": "h",
        "name": "Off duty",
        "y": [row for row, _ in stops],
        "base": [stop.start for _, stop in stops],
        "x": [stop.end - stop.start for _, stop in stops],
        "width": 1,
        "marker": {"color": palette.tint(palette.NEUTRAL, 0), "pattern": hatch, "line": {"width": 0}},
        "hoverinfo": "skip",
    }
    return [trace] if stops else []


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
    if nights := clock.nights(plan.total_time, latitude)[:MOST_NIGHTS]:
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
