"""The record of a run of the paper's method, in the problem's own units."""

from dataclasses import dataclass, field
from enum import Enum, auto
from typing import NamedTuple, TypeAlias

from btptp.model.exact import Number
from btptp.model.plan import Plan

Pair: TypeAlias = tuple[Number, Number]


class Result(NamedTuple):
    total_time: Number
    cost: Number
    time1: Number
    time2: Number
    repaired: bool
    """The cheapest flow left a phase idle, and the both-phases rule changed it."""
    plan: Plan | None
    """None once the trace has no more room for schedules."""

    @property
    def pair(self) -> Pair:
        return self.total_time, self.cost


class Status(Enum):
    UNCONSTRUCTIBLE = auto()
    MINOR = auto()
    SOLVED = auto()
    REUSED = auto()
    INFEASIBLE = auto()
    INSIDE_INFEASIBLE = auto()


class Fate(Enum):
    """What became of a result."""

    CANDIDATE = auto()
    REPEATED = auto()
    DOMINATED = auto()


class SubProblem(NamedTuple):
    label: str
    bounds: Pair | None
    status: Status
    result: Result | None = None
    fate: Fate | None = None
    because: Pair | None = None
    """The rectangle that contains this one, or the pair that dominates its result."""

    @property
    def major(self) -> bool:
        return self.status not in (Status.UNCONSTRUCTIBLE, Status.MINOR)


class Iteration(NamedTuple):
    in_hand: Result
    subproblems: tuple[SubProblem, ...]
    confirmed: bool
    """The pair in hand is non-dominated."""
    candidates: tuple[Result, ...]
    """The set N afterwards, cheapest first."""


@dataclass
class Trace:
    """Filled in as the method runs. The two allowances bound its memory."""

    subproblems_left: float = 400_000
    shipments_left: float = 2_000_000
    iterations: list[Iteration] = field(default_factory=list)
    full: bool = False
    """Later iterations were run but not recorded."""

    def keeps_schedule(self, shipments: int) -> bool:
        self.shipments_left -= shipments
        return self.shipments_left >= 0

    def record(self, iteration: Iteration) -> None:
        self.subproblems_left -= len(iteration.subproblems)
        self.full = self.subproblems_left < 0 and bool(self.iterations)
        if not self.full:
            self.iterations.append(iteration)
