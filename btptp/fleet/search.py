"""The front in whole trips: a usable one at once, which then improves for a fixed effort."""

import time
from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import chain

from btptp.errors import NoPlanError
from btptp.findings import Kind, Location, fault
from btptp.fleet.deadlines import Deadlines
from btptp.fleet.effort import Effort
from btptp.fleet.fleet import Fleet
from btptp.fleet.highs import StoppedError, release_threads
from btptp.fleet.model import Context
from btptp.fleet.params import SearchParams
from btptp.fleet.planner import Planner
from btptp.fleet.tidying import tidied
from btptp.fleet.window import NO_DEADLINE, Window, windows_near
from btptp.model.plan import Front
from btptp.model.problem import Problem
from btptp.solver.run import Progress

PARAMS = SearchParams()

_NO_TIMETABLE = (
    "No timetable was found. A vehicle that may not stop overnight would have to change source, and could not"
    " do so within its hours. Give it longer hours, let it stop overnight, or add a vehicle."
)


def search(problem: Problem, progress: Callable[[Progress], object], stop: Callable[[], bool]) -> Front:
    started, stopped = time.perf_counter(), False

    def has_stopped() -> bool:
        nonlocal stopped
        stopped = stopped or stop()
        return stopped

    context = Context(Fleet(problem), PARAMS, Effort(has_stopped))
    planner, effort = Planner(context), context.effort
    archive = planner.archive
    try:
        with suppress(StoppedError):
            for _ in chain([None], _improvements(planner)):
                progress(Progress(min(effort.spent / effort.budget, 0.99), effort.solves, archive.front()))
                if has_stopped():
                    break
    finally:
        release_threads()
    if not stopped:
        if not archive.plans:
            raise NoPlanError.because(fault(Kind.INVALID, _NO_TIMETABLE, Location("vehicles")))
        archive.replace_each(lambda plan: tidied(context, plan))
        progress(Progress(1.0, effort.solves, archive.front()))
    seconds = time.perf_counter() - started
    return Front(problem, archive.front(), not stopped, effort.solves, seconds, exact=False)


def _improvements(planner: Planner) -> Iterator[None]:
    """Yields after each piece of work, so that the caller can show the front so far, or stop."""
    planner.explore(NO_DEADLINE, mip_length=0)
    yield
    while not planner.archive.plans and not planner.context.effort.is_over:
        planner.improve([Window.widest(planner.fleet, NO_DEADLINE)])
    if planner.archive.plans:
        deadlines = Deadlines(planner.context, planner.archive, planner.random)
        yield from _sweep(planner, deadlines)
        yield from _refine(planner, deadlines)


def _sweep(planner: Planner, deadlines: Deadlines) -> Iterator[None]:
    """Plans for a deadline in the most promising range, and divides the range there, again and again."""
    params, effort, archive = planner.params, planner.context.effort, planner.archive
    slowest = archive.plans[0].point.time
    ranges = [(planner.least_deadline(slowest), slowest)]
    while ranges and effort.spent < params.sweep_share * effort.budget:
        ranges.sort(key=lambda ends: deadlines.promise(*ends))
        low, high = ranges.pop()
        deadline, next_after = deadlines.within(low, high)
        parts = [(next_after, high)]
        if planner.explore(deadline):
            parts.append((low, deadlines.next_before(deadline)))
        ranges += [(a, b) for a, b in parts if a <= b and archive.bound(b) < archive.cost_within(a)]
        yield


def _refine(planner: Planner, deadlines: Deadlines) -> Iterator[None]:
    """Works on the steps of the front. HiGHS and annealing share the effort by how often each has helped."""
    params, effort, archive = planner.params, planner.context.effort, planner.archive
    spent, successes = {"mip": 0.0, "annealing": 0.0}, {"mip": params.mip_preference, "annealing": 1}
    mip_length = 1.0
    while not effort.is_over and (deadline := deadlines.at_a_step()) is not None:
        method = min(spent, key=lambda name: spent[name] / successes[name])
        neighbours, before, started = archive.beside(deadline), archive.plans, effort.spent
        if method == "mip":
            affordable = max((effort.budget - effort.spent) / params.mip_effort, 1)
            planner.improve(windows_near(planner.fleet, deadline, neighbours), min(mip_length, affordable))
        else:
            planner.polish(neighbours[planner.random.integers(len(neighbours))], deadline)
        has_helped = any(deadlines.is_news(plan, before) for plan in archive.plans)
        spent[method] += effort.spent - started
        successes[method] += has_helped
        if method == "mip":
            mip_length = 1 if has_helped else min(mip_length * params.mip_growth, params.longest_mip)
        yield
