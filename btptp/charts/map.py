"""The map, for the dashboard."""

from collections import defaultdict
from collections.abc import Iterable
from typing import Any

from btptp import palette
from btptp.charts.base import Spec, figure, hover, phase_line, points, text
from btptp.charts.scene import Line, Mark, Scene
from btptp.charts.shapes import note
from btptp.model.plan import Plan
from btptp.model.records import PHASES
from btptp.planning.balances import quantity_of, shortfalls
from btptp.text import amount, listed

_GAP = (None, None)
_MARKS = {
    "source": ("Source", {"symbol": "square", "size": 11, "color": palette.CHOSEN}),
    "served": ("Gets all it needs", {"symbol": "circle", "size": 9, "color": palette.NEUTRAL}),
    "short": ("Goes short", {"symbol": "triangle-up", "size": 11, "color": palette.SHORT}),
    "cut off": ("Cut off", {"symbol": "x", "size": 13, "color": palette.ALERT}),
}


def map_figure(plan: Plan, scene: Scene) -> Spec:
    problem, units = plan.problem, plan.problem.units
    coast = {"color": palette.tint(palette.NEUTRAL, 0.7), "width": 0.8}
    outline = [point for ring in scene.land for point in (*ring, ring[0], _GAP)]
    data = [points(outline or [_GAP], "lines", line=coast, fill="toself", fillcolor="rgba(240,205,110,0.2)")]
    if scene.closed:
        shut = {"color": palette.tint(palette.ALERT, 0.55), "width": 1, "dash": "dot"}
        data.append(points(_path(scene.closed), "lines", line=shut, name="Closed link"))
    groups: dict[tuple[int, float], list[Line]] = defaultdict(list)
    for line in scene.loads:
        groups[int(line.link.phase), line.width].append(line)
    data += [
        points(_path(lines), "lines", line=phase_line(*style), opacity=0.85)
        for style, lines in sorted(groups.items())
    ]
    data += [points([_GAP], "lines", line=phase_line(p, 3), name=text(problem.phase_name(p))) for p in PHASES]

    def about(line: Line) -> str:
        carries = "Closed" if line.link.closed else amount(line.quantity, units.quantity)
        marks = [f"Estimated {listed(line.link.estimated)}"] * bool(line.link.estimated)
        return hover(
            problem.link_name(line.link), carries, f"Takes {amount(line.link.time, units.time)}", *marks
        )

    def middles(lines: list[Line], **look: Any) -> Spec:
        spots = [line.at(0.55 if line.link.phase == 1 else 0.7) for line in lines]
        return points(spots, hovertext=[*map(about, lines)], **look)

    data.append(
        middles(
            [*scene.closed, *(k for k in scene.loads if not k.link.estimated)],
            marker={"size": 8, "opacity": 0},
        )
    )
    if estimated := [line for line in scene.loads if line.link.estimated]:
        ring = {"symbol": "diamond-open", "size": 7, "color": palette.CANDIDATE, "line": {"width": 1.5}}
        data.append(middles(estimated, marker=ring, name="Estimated link"))

    lacking = defaultdict(list)
    for balance in shortfalls(plan):
        lacking[balance.place].append(f"Short by {quantity_of(problem, balance.item, balance.rest)}")

    def place(mark: Mark) -> str:
        weight = amount(problem.weight_of(mark.place), units.quantity)
        lines = (
            [f"Holds {weight}"]
            if mark.state == "source"
            else [f"Needs {weight}", *lacking[mark.place.name][:8]]
        )
        return hover(mark.place.name, *lines)

    for state, (name, marker) in _MARKS.items():
        if marks := [mark for mark in scene.marks if mark.state == state]:
            data.append(
                points([m.point for m in marks], marker=marker, name=name, hovertext=[*map(place, marks)])
            )

    bar = [(16, 14), (16 + scene.scale_length, 14)]
    ends = {"symbol": "line-ns-open", "size": 8, "color": palette.NEUTRAL}
    data.append(points(bar, "lines+markers", line={"color": palette.NEUTRAL, "width": 2}, marker=ends))
    labels = [*scene.labels, (amount(scene.scale_km, "km"), (16 + scene.scale_length / 2, 14), (0, 11))]
    notes = [note(name, x, y, xshift=dx, yshift=dy) for name, (x, y), (dx, dy) in labels]
    return figure(
        data,
        scene.height + 32,
        {"visible": False, "range": [0, scene.width]},
        {"visible": False, "range": [0, scene.height], "scaleanchor": "x"},
        annotations=notes,
        margin={"l": 0, "r": 0, "t": 32, "b": 0, "pad": 0},
        dragmode="zoom",
        plot_bgcolor=palette.tint(palette.PHASE[1], 0.07),
    )


def _path(lines: Iterable[Line]) -> list[tuple[float | None, float | None]]:
    return [point for line in lines for point in (line.start, line.end, _GAP)]
