"""How the phases share a deadline, when one waits for the other: branch and bound on the end of Phase I."""

import math
from typing import NamedTuple

from btptp.fleet.model import Context
from btptp.fleet.relaxation import Relaxation, Relaxed
from btptp.fleet.timed_model import TimedModel
from btptp.fleet.window import NO_DEADLINE, Window


class Split(NamedTuple):
    relaxed: Relaxed | None
    """At the best window found. None if the relaxation cannot meet the deadline."""
    bound: float
    """No plan on the relaxation's legs meets the deadline for less, however it is shared."""


class _Node(NamedTuple):
    """A range of ends of Phase I. Its window gives each phase the most that it could have."""

    earliest: int
    latest: int
    bound: float
    is_late: bool = False
    relaxed: Relaxed | None = None
    """None until it is solved for this deadline."""

    @property
    def width(self) -> int:
        return self.latest - self.earliest

    def halves(self) -> list["_Node"]:
        middle = (self.earliest + self.latest) // 2
        return [_Node(self.earliest, middle, self.bound), _Node(middle + 1, self.latest, self.bound)]


class Splits:
    """What is proven for one deadline holds for every earlier one, so each search goes on from the last."""

    def __init__(self) -> None:
        self._trees: dict[int, tuple[list[_Node], int]] = {}
        """For each deadline searched, its nodes and the unit of their bounds."""

    def best(self, relaxation: Relaxation, deadline: int, remember: bool) -> Split:
        fleet, params, effort = relaxation.context
        if deadline == NO_DEADLINE or not fleet.phases_take_turns:
            relaxed = relaxation.solve(Window.widest(fleet, deadline))
            if relaxed is None:
                return Split(None, math.inf)
            return Split(None if relaxed.is_late else relaxed, relaxed.bound)

        nodes = self._inherited(deadline, relaxation.model.cost_unit)
        if remember:
            self._trees[deadline] = nodes, relaxation.model.cost_unit
        narrow, started, best = params.split_spacing * deadline, effort.spent, None
        while best is None and (on_time := [node for node in nodes if not node.is_late]):
            # Bounds that pricing cannot tell apart count as equal, and the narrower range then goes first.
            lowest = min(node.bound for node in on_time) * (1 + 2 * params.pricing_gap)
            node = min((each for each in on_time if each.bound <= lowest), key=_depth_first)
            solved = [each for each in on_time if each.relaxed]
            # Once its effort is spent, ever wider ranges count as narrow.
            overspent = (effort.spent - started) / (params.split_share * effort.budget)
            if node.relaxed and node.width <= narrow:
                best = node
            elif overspent > 1 and (good := [each for each in solved if each.width <= narrow * overspent**3]):
                best = min(good, key=lambda each: each.bound)
            else:
                nodes.remove(node)
                nodes += node.halves() if node.relaxed else _solved(relaxation, node, deadline)
        return Split(best.relaxed if best else None, min((node.bound for node in nodes), default=math.inf))

    def _inherited(self, deadline: int, unit: int) -> list[_Node]:
        later = min((other for other in self._trees if other >= deadline), default=None)
        if later is None:
            return [_Node(0, deadline, 0)]
        nodes, old_unit = self._trees[later]
        return [
            _Node(node.earliest, min(node.latest, deadline), node.bound * (old_unit / unit), node.is_late)
            for node in nodes
            if node.earliest <= deadline
        ]


def least_deadline(context: Context, model: TimedModel, slowest: int) -> int:
    """A deadline that the pooled hours miss, but not by much. They can meet `slowest`."""
    fleet, params, effort = context
    low, high = int(fleet.time[model.legs].min()), slowest
    give_up = effort.spent + params.split_share * effort.budget

    def can_meet(deadline: int, node: _Node) -> bool:
        model.allow(Window.of(fleet, deadline, node.earliest, node.latest))
        solution = model.program.solve()
        if solution is None or model.lateness(solution) > params.late_share:
            return False
        is_narrow = not fleet.phases_take_turns or node.width <= 2 * params.split_spacing * deadline
        return is_narrow or effort.spent > give_up or any(can_meet(deadline, half) for half in node.halves())

    while high > (low + 1) * (1 + 2 * params.split_spacing) and effort.spent < give_up:
        middle = max(math.isqrt(low * high), low + 1)
        low, high = (low, middle) if can_meet(middle, _Node(0, middle, 0)) else (middle, high)
    return low


def _depth_first(node: _Node) -> tuple[int, bool, float]:
    return node.width, node.relaxed is None, node.bound


def _solved(relaxation: Relaxation, node: _Node, deadline: int) -> list[_Node]:
    """The node with its own bound, or none if its window cannot serve everyone."""
    relaxed = relaxation.solve(Window(node.latest, node.earliest, deadline), low=node.bound)
    if relaxed is None:
        return []
    bound = max(node.bound, relaxed.bound)
    return [node._replace(bound=bound, is_late=relaxed.is_late, relaxed=relaxed._replace(bound=bound))]
