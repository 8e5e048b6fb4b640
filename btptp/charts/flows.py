"""Who sends what to whom, between two columns: the picture of the model on the Method page."""

from collections import defaultdict
from collections.abc import Sequence

from btptp import palette
from btptp.charts.base import (
    Spec,
    figure,
    hover,
    phase_line,
    points,
    short,
    text,
)
from btptp.model.plan import Load
from btptp.model.problem import Problem
from btptp.model.records import AMOUNT, PHASES, SIDES, Side
from btptp.text import amount

Point = tuple[float, float]
Positions = dict[Side, dict[str, Point]]

ROW_HEIGHT = 34
_WIDTHS = (1.5, 3, 5)
_MARKERS = {
    "sources": {"symbol": "square", "size": 11, "color": palette.CHOSEN},
    "destinations": {"symbol": "circle", "size": 8, "color": palette.NEUTRAL},
}


def columns_figure(problem: Problem, loads: Sequence[Load]) -> Spec:
    """Sources on the left. Destinations on the right, each near the source that sends it most."""
    sending = {load.link.source for load in loads}
    sources = [name for name in problem.names("sources") if name in sending]
    main = {
        load.link.destination: sources.index(load.link.source)
        for load in sorted(loads, key=lambda load: load.quantity)
    }
    destinations = sorted(
        (name for name in problem.names("destinations") if name in main), key=main.__getitem__
    )
    positions: Positions = {
        side: {name: (x, -(row + 0.5) / len(names)) for row, name in enumerate(names)}
        for x, (side, names) in enumerate(zip(SIDES, (sources, destinations), strict=True))
    }
    data = _traces(problem, loads, positions)
    for trace, side, where in zip(data[-2:], SIDES, ("middle left", "middle right"), strict=True):
        trace |= {
            "mode": "markers+text",
            "textposition": where,
            "text": [text(short(name, 16)) for name in positions[side]],
            "cliponaxis": False,
        }
    left, right = (20 + 7 * min(max(map(len, names), default=0), 16) for names in (sources, destinations))
    hidden = {"visible": False, "fixedrange": True}
    return figure(
        data,
        60 + ROW_HEIGHT * max(len(sources), len(destinations), 10),
        hidden | {"range": [-0.02, 1.02]},
        hidden | {"range": [-1, 0]},
        margin={"l": left, "r": right, "t": 50, "b": 4},
    )


def _traces(problem: Problem, loads: Sequence[Load], positions: Positions) -> list[Spec]:
    """Lines by phase and weight, their hover points, and last the two kinds of place."""
    units = problem.units
    heaviest = max((load.quantity for load in loads), default=1)
    lines: dict[tuple[int, float], list[tuple[float | None, float | None]]] = defaultdict(list)
    middles, hovers = [], []
    for link, quantity, _ in loads:
        start, end = positions["sources"][link.source], positions["destinations"][link.destination]
        lines[int(link.phase), _WIDTHS[min(int(3 * quantity / heaviest), 2)]] += [start, end, (None, None)]
        share = 0.55 if link.phase == 1 else 0.7
        middles.append((start[0] + share * (end[0] - start[0]), start[1] + share * (end[1] - start[1])))
        hovers.append(
            hover(
                problem.link_name(link),
                amount(quantity, units.quantity),
                f"Takes {amount(link.time, units.time)}",
                *["Estimated"] * bool(link.estimated),
            )
        )
    data = [
        points(path, "lines", line=phase_line(*style), opacity=0.8) for style, path in sorted(lines.items())
    ]
    data += [
        points([(None, None)], "lines", line=phase_line(p, 3), name=text(problem.phase_title(p)))
        for p in PHASES
    ]
    data.append(points(middles, marker={"size": 8, "opacity": 0}, hovertext=hovers))
    for side in SIDES:
        amounts = {place.name: problem.weight_of(place) for place in problem.places(side)}
        hovers = [
            hover(name, f"{AMOUNT[side].capitalize()}: {amount(amounts[name], units.quantity)}")
            for name in positions[side]
        ]
        data.append(
            points(
                list(positions[side].values()),
                marker=_MARKERS[side],
                hovertext=hovers,
                name=side.capitalize(),
            )
        )
    return data
