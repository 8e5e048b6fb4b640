"""The front in the (S_T, C) plane."""

from collections.abc import Sequence

from btptp import palette
from btptp.charts.base import Spec, axis, clock_ticks, figure, hover, padded, points, short, text
from btptp.charts.shapes import note, shading, vertical_line
from btptp.model.exact import Number
from btptp.model.plan import Front, Plan
from btptp.model.records import PHASES, Units
from btptp.planning.choice import Limits, shortlist
from btptp.planning.clock import Clock
from btptp.text import amount


def time_axis(units: Units, **settings: object) -> Spec:
    return axis("Total time S_T", units.time, **settings)


def cost_axis(units: Units, **settings: object) -> Spec:
    return axis("Total cost C", units.cost, **settings)


def staircase(plans: Sequence[Plan], colour: str, dash: str = "solid", **settings: object) -> Spec:
    """From each plan the cost stays level until a cheaper, slower plan becomes possible."""
    line = {"color": colour, "width": 2, "shape": "vh", "dash": dash}
    marker = {"color": colour, "size": _dot_size(plans)}
    pairs = [(plan.total_time, plan.total_cost) for plan in plans]
    hovers = [_described(position, plan) for position, plan in enumerate(plans)]
    return points(pairs, "lines+markers", line=line, marker=marker, hovertext=hovers) | settings


def front_figure(front: Front, chosen: int, limits: Limits) -> Spec:
    """Each point carries its plan's position as `customdata`. The chosen plan is the selected point."""
    units = front.problem.units
    x = padded(
        [*(p.total_time for p in front), *_near(limits.deadline, front[-1].total_time, front[0].total_time)],
        0.07,
    )
    y = padded(
        [*(p.total_cost for p in front), *_near(limits.budget, front[0].total_cost, front[-1].total_cost)],
        0.12,
    )
    clock = limits.clock(units)
    mark = {"size": 20, "color": palette.CHOSEN, "opacity": 1}
    data = [
        points([(None, None)], marker=mark | {"size": 14}, name="Chosen plan"),
        staircase(
            front,
            palette.NEUTRAL,
            customdata=list(range(len(front))),
            selectedpoints=[chosen],
            selected={"marker": mark},
            unselected={"marker": {"opacity": 1, "size": _dot_size(front)}},
            name="Best plans (click one)" if front.exact else "Best plans found (click one)",
            hovertext=[_described(position, plan, clock) for position, plan in enumerate(front)],
            showlegend=True,
        ),
    ]
    shapes, notes = [], []
    if limits.deadline is not None:
        shapes.append(_ruled_out(max(limits.deadline, x[0]), x[1], y[0], y[1]))
        notes.append(_note("Too late", x[1], y[1], "right", "top", palette.ALERT))
    if limits.budget is not None:
        shapes.append(_ruled_out(x[0], x[1], max(limits.budget, y[0]), y[1]))
        notes.append(_note("Over budget", (x[0] + x[1]) / 2, y[1], "center", "top", palette.ALERT))
    notes = [
        own for own, shape in zip(notes, shapes, strict=True) if shape["x0"] < x[1] and shape["y0"] < y[1]
    ]
    for name, position in shortlist(front).items() if len(front) > 1 else ():
        spot = front[position].total_time, front[position].total_cost
        if position:
            notes.append(_note(name, *spot, "left", "bottom") | {"xshift": 10, "yshift": 5})
        else:
            notes.append(_note(name, *spot, "center", "top") | {"yshift": -9})
    return figure(
        data,
        275 if front.exact else 340,  # by the unit, Y and Z must fit under it
        time_axis(units, range=x) | _on_the_clock(clock, x),
        cost_axis(units, range=y),
        shapes=shapes,
        annotations=notes,
        hoverdistance=40,
        dragmode="zoom",
    )


def overlay_figure(fronts: Sequence[tuple[str, Front]], deadline: Number, clock: Clock) -> Spec:
    """The first front is the baseline."""
    units = fronts[0][1].problem.units
    data = []
    for k, (name, front) in enumerate(fronts):
        colour = palette.SERIES[(k - 1) % len(palette.SERIES)] if k else palette.NEUTRAL
        label = text(short(name, 40)) + ("" if front.complete else " (partial)")
        trace = staircase(
            front, colour, ("solid", "dash", "dot", "dashdot")[k % 4], name=label, showlegend=True
        )
        trace["marker"] |= {
            "symbol": ("circle", "diamond", "square", "triangle-up", "x")[k % 5],
            "size": 8 if len(front) <= 40 else 5,
        }
        data.append(trace)
    line = vertical_line(deadline, color=palette.CHOSEN, width=2)
    title = _note(f"Deadline {clock.at(deadline)}", deadline, 1, "left", "top", palette.CHOSEN) | {
        "yref": "paper"
    }
    return figure(
        data, 350, time_axis(units), cost_axis(units), shapes=[line], annotations=[title], dragmode="zoom"
    )


def _dot_size(plans: Sequence[Plan]) -> int:
    return 10 if len(plans) <= 40 else 6


def _on_the_clock(clock: Clock, span: list[float]) -> Spec:
    ticks = clock_ticks(clock, span[0], span[1])
    return ticks and ticks | {"title": axis("Last delivery, after total time S_T")["title"]}


def _described(position: int, plan: Plan, clock: Clock | None = None) -> str:
    problem, units = plan.problem, plan.problem.units
    phases = (f"{problem.phase_name(p)}: {amount(plan.phase_time(p), units.time)}" for p in PHASES)
    totals = (
        f"Total time: {amount(plan.total_time, units.time)}",
        f"Total cost: {amount(plan.total_cost, units.cost)}",
    )
    when = [f"Last delivery: {clock.at(plan.total_time)}"] if clock and clock.start else []
    return hover(f"Plan {position + 1}", *when, *totals, "; ".join(phases))


def _near(limit: Number | None, low: Number, high: Number) -> list[Number]:
    """A limit widens the axis only if that leaves the front readable."""
    reach = (high - low) or high
    return [limit] if limit is not None and low - reach / 2 <= limit <= high + reach / 2 else []


def _ruled_out(x0: float, x1: float, y0: float, y1: float) -> Spec:
    return shading(palette.tint(palette.ALERT, 0.11), x0=x0, x1=max(x0, x1), y0=y0, y1=max(y0, y1))


def _note(label: str, x: float, y: float, across: str, up: str, colour: str | None = None) -> Spec:
    font = {"size": 12} | ({"color": colour} if colour else {})
    return note(label, x, y, xanchor=across, yanchor=up, font=font)
