"""Scales for the charts drawn as plain SVG, which needs no script and prints sharply."""

import math
from collections.abc import Sequence
from typing import NamedTuple


class Plot(NamedTuple):
    x_range: Sequence[float]
    y_range: Sequence[float]
    width: int
    height: int
    left: int
    """Room for the y axis."""

    def x(self, value: float) -> float:
        return round(self.left + _share(value, self.x_range) * self.inner_width, 1)

    def y(self, value: float) -> float:
        return round(10 + (1 - _share(value, self.y_range)) * self.inner_height, 1)

    def place(self, point: tuple[float, float]) -> tuple[float, float]:
        return self.x(point[0]), self.y(point[1])

    @property
    def inner_width(self) -> int:
        return self.width - self.left - 14

    @property
    def inner_height(self) -> int:
        return self.height - 50

    @property
    def x_ticks(self) -> list[float]:
        return _ticks(*self.x_range)

    @property
    def y_ticks(self) -> list[float]:
        return _ticks(*self.y_range)


def _share(value: float, span: Sequence[float]) -> float:
    return min(max((value - span[0]) / (span[1] - span[0]), 0), 1)


def _ticks(low: float, high: float) -> list[float]:
    power = math.floor(math.log10((high - low) / 7))
    step = next(
        factor * 10.0**power for factor in (1, 2, 5, 10) if (high - low) / (factor * 10.0**power) <= 7
    )
    return [
        round(k * step, max(-power, 0))
        for k in range(math.ceil(max(low, 0) / step), math.floor(high / step) + 1)
    ]
