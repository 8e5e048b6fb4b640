"""What is drawn over or under a figure's data."""

from typing import Any

from btptp.charts.base import Spec, text


def note(label: str, x: float, y: float, **settings: Any) -> Spec:
    return {"text": text(label), "x": x, "y": y, "showarrow": False, "font": {"size": 12}} | settings


def vertical_line(x: float, **line: Any) -> Spec:
    return {"type": "line", "x0": x, "x1": x, "y0": 0, "y1": 1, "yref": "paper", "line": line}


def shading(colour: str, **extent: Any) -> Spec:
    return {"type": "rect", "fillcolor": colour, "line": {"width": 0}, "layer": "below"} | extent
