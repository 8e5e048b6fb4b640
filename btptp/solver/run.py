"""From a problem to its front, with progress and a way to stop."""

import time
from collections.abc import Callable, Sequence
from typing import NamedTuple

from btptp.errors import InputError, NoPlanError
from btptp.findings import Kind
from btptp.model.plan import Front, Plan
from btptp.model.problem import Problem
from btptp.solver import fast, paper
from btptp.solver.engines import Engine
from btptp.solver.network import Network
from btptp.solver.restricted import RestrictedSolver, plan_of
from btptp.solver.trace import Trace
from btptp.text import quoted

METHODS = ("fast", "paper")
_REMEDIES = {
    Kind.IDLE_PHASE: "Allow an idle phase (set require_both_phases to false) to lift the both-phases rule.",
    Kind.UNDELIVERABLE_SHARES: (
        "Set the shortage rule to “cheapest” to let the stock go where it can, or to “reachable” to share it"
        " among the places that can be reached."
    ),
}
"""In the library's terms. The command line and the dashboard word their own."""


class Progress(NamedTuple):
    share: float
    """From 0 to 1: how much of the range of total times has been covered."""
    solves: int
    plans: Sequence[Plan]
    """The part of the front that is proven so far."""


class _StoppedError(Exception):
    pass


def run(
    problem: Problem,
    method: str = "fast",
    progress: Callable[[Progress], object] | None = None,
    stop: Callable[[], bool] | None = None,
    trace: Trace | None = None,
    engine: Engine | None = None,
) -> Front:
    """The exact front by the unit: `btptp.solve`, with a trace to fill in and a choice of engine."""
    if method not in METHODS:
        raise InputError(f"The method is {quoted(method)}; it must be “fast” or “paper”.")
    if method == "paper" and problem.phase2_start is not None:
        raise InputError(
            "The paper's method needs Phase II to start when Phase I ends, but this problem gives it a start"
            " of its own (phase2_start). Use the fast method, or remove that setting."
        )
    started = time.perf_counter()
    network = Network(problem)
    plans: tuple[Plan, ...] = ()
    times: list[int] = []

    def before_solve() -> None:
        if progress is not None:
            share = (times[0] - times[-1]) / max(times[0] - network.least_total_time, 1) if times else 0.0
            progress(Progress(share, solver.solves, plans))
        if stop is not None and stop():
            raise _StoppedError

    solver = RestrictedSolver(network, engine, before_solve)
    try:
        for flow in fast.search(solver) if method == "fast" else paper.search(solver, trace):
            plans += (plan_of(network, flow),)
            times.append(flow.total_time)
    except _StoppedError:
        return Front(problem, plans, False, solver.solves, time.perf_counter() - started)
    if not plans:
        from btptp.solver.diagnosis import why_no_plan  # loads NetworkX

        cause = why_no_plan(network)
        raise NoPlanError.because(cause, _REMEDIES.get(cause.kind, ""))
    if progress is not None:
        progress(Progress(1.0, solver.solves, plans))
    return Front(problem, plans, True, solver.solves, time.perf_counter() - started)
