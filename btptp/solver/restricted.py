"""The restricted sub-problem: the cheapest plan within a rectangle of the (T1, T2) plane."""

from collections.abc import Callable
from typing import NamedTuple

from btptp.model.exact import Integers
from btptp.solver import engines
from btptp.solver.flow import Flow, cheapest_flow, usable_guide
from btptp.solver.network import Network
from btptp.solver.repair import Repair, idle_phase


class Solution(NamedTuple):
    """The optimum of the rectangle [a, b]."""

    a: int
    b: int
    flow: Flow
    guide: Integers | None
    repair: Repair | None
    """Set if the cheapest flow left a phase idle, so that the both-phases rule had to act."""


class RestrictedSolver:
    """Both methods ask their one question here. `before_solve` may raise to stop them."""

    def __init__(
        self,
        network: Network,
        engine: engines.Engine | None = None,
        before_solve: Callable[[], None] = lambda: None,
    ) -> None:
        self.network = network
        self.engine = engine or (engines.lemon if network.fits_int64 else engines.reference)
        self.before_solve = before_solve
        self.solves = 0

    def solve(self, a: int, b: int, near: Solution | None = None) -> Solution | None:
        """The cheapest plan on Phase-I links no slower than `a` and Phase-II links no slower than `b`.

        `near`, the solution of a similar rectangle, only saves time.
        """
        self.before_solve()
        self.solves += 1
        network = self.network
        arcs = network.arcs_within(a, b)
        guide, repair = (near.guide, near.repair) if near else (None, None)
        still_optimal = (
            near and repair and repair.flow.time1 <= a <= near.a and repair.flow.time2 <= b <= near.b
        )
        if not (repair and still_optimal):
            optimum = cheapest_flow(network, self.engine, arcs, guide)
            if optimum is None:
                return None
            guide = usable_guide(network, optimum.potentials)
            idle = idle_phase(network, optimum.flow) if network.both_phases else None
            if idle is None:
                return Solution(a, b, optimum.flow, guide, None)
            repair = Repair(network, self.engine, optimum, idle)
        flow = repair.cheapest(arcs)
        return None if flow is None else Solution(a, b, flow, guide, repair)
