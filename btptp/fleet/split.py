"""Chooses how the phases share a deadline, by branch and bound on the time at which Phase I ends."""

import math
from typing import NamedTuple

from btptp.fleet.relaxation import Relaxation, Relaxed
from btptp.fleet.window import Window


class Split(NamedTuple):
    relaxed: Relaxed | None
    """At the best window found. None if the relaxation cannot meet the deadline."""
    bound: float
    """No plan on the relaxation's legs meets the deadline for less, however it is shared."""


class _Range(NamedTuple):
    """Phase I ends from `earliest` to `latest`. Its window gives each phase the most that it could have."""

    earliest: int
    latest: int
    bound: float
    """As a multiple of `unit`."""
    unit: int
    is_late: bool = False


class Splits:
    """What is proven for one deadline holds for every earlier one, so each search goes on from the last."""

    def __init__(self) -> None:
        self._known: dict[int, list[_Range]] = {}

    def best(self, relaxation: Relaxation, widest: Window, divide: bool) -> Split:
        fleet, params, effort = relaxation.context
        deadline, unit = widest.deadline, relaxation.model.cost_unit
        phases = {fleet.types[row].phase for row in relaxation.model.own}
        if not divide or len(phases) == 1 or fleet.columns.phase2_start is not None:
            relaxed = relaxation.solve(widest)
            return Split(
                None if relaxed is None or relaxed.is_late else relaxed,
                relaxed.bound if relaxed else math.inf,
            )

        ranges = self._known[deadline] = self._inherited(deadline, unit)
        solved: dict[_Range, Relaxed] = {}
        give_up, best = effort.spent + params.split_share * effort.budget, None
        while open_ranges := [each for each in ranges if not each.is_late]:
            is_hurried = effort.spent > give_up
            lowest = min(each.bound for each in open_ranges) * (1 + 2 * params.pricing_gap)
            chosen = min(
                (each for each in open_ranges if each.bound <= lowest),
                key=lambda e: (_width(e), e not in solved, e.bound),
            )
            narrow = [
                each
                for each in open_ranges
                if each in solved and _width(each) <= params.split_spacing * deadline
            ]
            if chosen in narrow or (is_hurried and narrow):
                best = solved[chosen if chosen in narrow else min(narrow, key=lambda each: each.bound)]
                break
            if effort.spent > give_up + params.split_share * effort.budget and (
                known := [e for e in open_ranges if e in solved]
            ):
                best = solved[min(known, key=_width)]
                break
            ranges.remove(chosen)
            if chosen in solved:
                middle = (chosen.earliest + chosen.latest) // 2
                ranges += [chosen._replace(latest=middle), chosen._replace(earliest=middle + 1)]
                continue
            window = Window(chosen.latest, chosen.earliest, deadline)
            if relaxed := relaxation.solve(window, chosen.bound, math.inf):
                bounded = chosen._replace(bound=max(chosen.bound, relaxed.bound), is_late=relaxed.is_late)
                ranges.append(bounded)
                solved[bounded] = relaxed._replace(bound=bounded.bound)
        return Split(best, min((each.bound for each in ranges), default=math.inf))

    def _inherited(self, deadline: int, unit: int) -> list[_Range]:
        later = min((other for other in self._known if other >= deadline), default=None)
        if later is None:
            return [_Range(0, deadline, 0, unit)]
        return [
            each._replace(latest=min(each.latest, deadline), bound=each.bound * (each.unit / unit), unit=unit)
            for each in self._known[later]
            if each.earliest <= deadline
        ]


def _width(each: _Range) -> int:
    return each.latest - each.earliest
