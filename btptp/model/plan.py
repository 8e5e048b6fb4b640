"""A plan, and the front of best plans."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple, overload

import numpy as np
from numpy.typing import NDArray

from btptp.model.exact import Integers, Number
from btptp.model.problem import Problem
from btptp.model.records import Link

if TYPE_CHECKING:
    import pandas as pd


class Load(NamedTuple):
    """What one link carries, and what that costs."""

    link: Link[Number]
    quantity: Number
    cost: Number


@dataclass(frozen=True, eq=False, repr=False)
class Plan:
    """A schedule for each phase. Only the links it uses are held; tables are built when asked for."""

    problem: Problem
    used: NDArray[np.int32]
    """Positions in `problem.links`."""
    steps: Integers
    """The quantity on each of those links, in whole steps."""

    @cached_property
    def total_time(self) -> Number:
        """S_T = T1 + T2."""
        return self.problem.columns.time_scale.number(self._time(1) + self._time(2))

    @cached_property
    def total_cost(self) -> Number:
        """C = C1 + C2."""
        return self.problem.columns.cost_scale.number(self._cost(1) + self._cost(2))

    @cached_property
    def phase1_time(self) -> Number:
        """T1: the longest time among the Phase-I links used, or 0 if there are none."""
        return self.problem.columns.time_scale.number(self._time(1))

    @cached_property
    def phase2_time(self) -> Number:
        """T2."""
        return self.problem.columns.time_scale.number(self._time(2))

    @cached_property
    def phase1_cost(self) -> Number:
        """C1."""
        return self.problem.columns.cost_scale.number(self._cost(1))

    @cached_property
    def phase2_cost(self) -> Number:
        """C2."""
        return self.problem.columns.cost_scale.number(self._cost(2))

    @property
    def Y(self) -> "pd.DataFrame":  # noqa: N802 (the paper's name)
        """The Phase-I schedule: a row for each source and a column for each destination."""
        return self.schedule(1)

    @property
    def Z(self) -> "pd.DataFrame":  # noqa: N802
        """The Phase-II schedule."""
        return self.schedule(2)

    @property
    def shipments(self) -> "pd.DataFrame":
        """One row for each link used: source, destination, phase and quantity."""
        import pandas as pd

        rows = [(*load.link.key, load.quantity) for load in self.loads()]
        return pd.DataFrame(rows, columns=["source", "destination", "phase", "quantity"])

    def loads(self) -> list[Load]:
        """Phase I first, then in the order of the sources and the destinations."""
        columns, used = self.problem.columns, self.used
        order = np.lexsort((columns.destination[used], columns.source[used], columns.phase[used]))
        return [
            Load(
                self.problem.links[index],
                columns.quantity_scale.number(steps),
                columns.cost_scale.number(steps * int(columns.cost[index])),
            )
            for index, steps in zip(used[order].tolist(), self.steps[order].tolist(), strict=True)
        ]

    def phase_time(self, phase: Number) -> Number:
        return self.phase1_time if phase == 1 else self.phase2_time

    def phase_cost(self, phase: Number) -> Number:
        return self.phase1_cost if phase == 1 else self.phase2_cost

    def phase_load(self, phase: int) -> Number:
        return self.problem.columns.quantity_scale.number(sum(self.steps[self._in(phase)].tolist()))

    def schedule(self, phase: int) -> "pd.DataFrame":
        import pandas as pd

        columns, chosen = self.problem.columns, self._in(phase)
        grid = np.zeros((len(columns.supply), len(columns.demand)), dtype=self.steps.dtype)
        grid[columns.source[self.used[chosen]], columns.destination[self.used[chosen]]] = self.steps[chosen]
        per_unit = columns.quantity_scale.per_unit
        return pd.DataFrame(
            grid if per_unit == 1 else (grid / per_unit).astype(float),
            index=pd.Index(self.problem.names("sources"), name="source"),
            columns=pd.Index(self.problem.names("destinations"), name="destination"),
        )

    def _in(self, phase: int) -> NDArray[np.intp]:
        return np.flatnonzero(self.problem.columns.phase[self.used] == phase)

    def _time(self, phase: int) -> int:
        return int(self.problem.columns.time[self.used[self._in(phase)]].max(initial=0))

    def _cost(self, phase: int) -> int:
        chosen = self._in(phase)
        return int(self.problem.columns.cost[self.used[chosen]].astype(object) @ self.steps[chosen])

    def __repr__(self) -> str:
        return f"<Plan total_time={self.total_time} total_cost={self.total_cost}>"


@dataclass(frozen=True, eq=False)
class Front(Sequence[Plan]):
    """One plan for each non-dominated (S_T, C), cheapest first.

    If the search was stopped, `complete` is false: every plan here is on the front, but faster ones
    may be missing.
    """

    problem: Problem
    plans: tuple[Plan, ...] = field(repr=False)
    complete: bool
    solves: int
    seconds: float

    @overload
    def __getitem__(self, index: int) -> Plan: ...
    @overload
    def __getitem__(self, index: slice) -> Sequence[Plan]: ...
    def __getitem__(self, index: int | slice) -> Plan | Sequence[Plan]:
        return self.plans[index]

    def __iter__(self) -> Iterator[Plan]:
        return iter(self.plans)

    def __len__(self) -> int:
        return len(self.plans)
