"""What all figures share."""

import html
from collections.abc import Sequence
from typing import Any, TypeAlias

from btptp import palette
from btptp.model.records import Cell
from btptp.model.tables import Tables
from btptp.planning.clock import Clock
from btptp.text import titled

Spec: TypeAlias = dict[str, Any]
"""A plotly figure, or a part of one, as plain data: far quicker to build than graph objects."""

GRID = palette.tint(palette.NEUTRAL, 0.18)
LEGEND_ON_TOP = {
    "orientation": "h",
    "x": 0,
    "y": 1,
    "yanchor": "bottom",
    "itemclick": False,
    "itemdoubleclick": False,
}


def text(value: object) -> str:
    """Users' text, safe from plotly's own markup."""
    return html.escape(str(value), quote=False)


def short(name: str, most: int = 28) -> str:
    return name if len(name) <= most else name[: most - 1] + "…"


def hover(*lines: str) -> str:
    return "<br>".join([f"<b>{text(lines[0])}</b>", *map(text, lines[1:])])


def axis(label: str, unit: str = "", **settings: Any) -> Spec:
    title = {"text": titled(label.replace("S_T", "S<sub>T</sub>"), text(unit)), "standoff": 12}
    defaults = {
        "showgrid": True,
        "gridcolor": GRID,
        "zeroline": False,
        "automargin": True,
        "tickformat": ",.12~r",
    }
    return {"title": title} | defaults | settings


def clock_ticks(clock: Clock, low: float, high: float, most: int = 6) -> Spec:
    """Axis settings that label times by the clock, if there is one."""
    ticks = clock.ticks(low, high, most)
    labels = ["<br>".join(clock.at(tick).rsplit(" ", 1)[::-1]) for tick in ticks]
    return {"tickvals": ticks, "ticktext": labels} if ticks else {}


def category_axis(names: Sequence[str], longest: int = 28) -> Spec:
    """Rows from the top down. Positions stand in for names, which could pass for numbers or dates."""
    labels = [text(short(name, longest)) for name in names]
    ticks = {"tickvals": list(range(len(names))), "ticktext": labels, "range": [len(names) - 0.4, -0.6]}
    return ticks | {"showgrid": False, "zeroline": False, "automargin": True, "fixedrange": True}


def figure(data: list[Spec], height: int, x: Spec, y: Spec, **layout: Any) -> Spec:
    defaults = {
        "height": height,
        "margin": {"l": 4, "r": 12, "t": 28, "b": 4},
        "xaxis": x,
        "yaxis": y,
        "legend": LEGEND_ON_TOP,
        "showlegend": True,
        "hovermode": "closest",
        "hoverlabel": {"align": "left"},
        "dragmode": False,
    }
    return {"data": data, "layout": defaults | layout}


def points(positions: Sequence[tuple[Any, Any]], mode: str = "markers", **settings: Any) -> Spec:
    """A scatter trace. It shows hover text if given any, and is in the legend if it has a name."""
    behaviour = {"hoverinfo": "text" if "hovertext" in settings else "skip", "showlegend": "name" in settings}
    coordinates = {"x": [x for x, _ in positions], "y": [y for _, y in positions]}
    return {"type": "scatter", "mode": mode} | coordinates | behaviour | settings


def phase_line(phase: int, width: float) -> Spec:
    return {"color": palette.PHASE[phase], "width": width, "dash": "solid" if phase == 1 else "7px,4px"}


def phase_bar(tables: Tables[Cell], phase: int) -> Spec:
    hatch = {"shape": "/" if phase == 2 else "", "fillmode": "overlay", "solidity": 0.25, "size": 6}
    marker = {"color": palette.PHASE[phase], "pattern": hatch}
    return {
        "type": "bar",
        "orientation": "h",
        "name": text(tables.phase_name(phase)),
        "marker": marker,
        "hoverinfo": "text",
    }


def padded(values: Sequence[float], share: float = 0.06) -> list[float]:
    """An axis range with some air at both ends."""
    low, high = min(values, default=0), max(values, default=0)
    margin = (high - low) * share or abs(high) * share or 1
    margin = max(margin, abs(high) * 1e-12)  # or the ends could be one float
    return [low - margin, high + margin]
