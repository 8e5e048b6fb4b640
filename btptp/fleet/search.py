"""Chooses the deadlines to plan for: a usable front comes at once, and then improves for a fixed effort."""

import math
import time
from collections.abc import Callable, Iterator
from itertools import chain

import numpy as np

from btptp.fleet.duty import WorkingHours
from btptp.fleet.effort import Effort
from btptp.fleet.fleet import Fleet
from btptp.fleet.highs import StoppedError, release_threads
from btptp.fleet.model import Context
from btptp.fleet.params import SearchParams
from btptp.fleet.planner import NO_DEADLINE, Planner
from btptp.fleet.window import Window
from btptp.model.plan import Front
from btptp.model.problem import Problem
from btptp.model.trips import TripPlan
from btptp.solver.run import Progress

PARAMS = SearchParams()


def search(problem: Problem, progress: Callable[[Progress], object], stop: Callable[[], bool]) -> Front:
    started, stopped = time.perf_counter(), False

    def has_stopped() -> bool:
        nonlocal stopped
        stopped = stopped or stop()
        return stopped

    effort = Effort(has_stopped)
    planner = Planner(Context(Fleet(problem), PARAMS, effort))
    try:
        for _ in chain([None], improvements(planner)):
            progress(
                Progress(min(effort.spent / effort.budget, 0.99), effort.solves, planner.archive.front())
            )
            if has_stopped():
                break
    except StoppedError:
        pass
    finally:
        release_threads()
    if not stopped:
        planner.tidy()
        progress(Progress(1.0, effort.solves, planner.archive.front()))
    seconds = time.perf_counter() - started
    return Front(problem, planner.archive.front(), not stopped, effort.solves, seconds, exact=False)


def improvements(planner: Planner) -> Iterator[None]:
    """Yields after each piece of work, so that the caller can show the front so far, or stop."""
    planner.explore(NO_DEADLINE)
    yield
    if planner.archive.plans:
        yield from _sweep(planner)
        yield from _refine(planner)


def _sweep(planner: Planner) -> Iterator[None]:
    """Divides the most promising range of deadlines, again and again."""
    params, effort, archive = planner.params, planner.context.effort, planner.archive
    slowest = archive.plans[0].point.time
    least = planner.least_deadline(slowest)
    ranges = [(least, slowest)]
    while ranges and effort.spent < params.sweep_share * effort.budget:
        ranges.sort(key=lambda ends: _promise(planner, *ends))
        low, high = ranges.pop()
        middle = _halfway(planner, low, high)
        if archive.within(low) is None:  # the fast end is where the cost climbs
            middle = min(middle, int(max(low, least * planner.phases_in_turn) * params.widest_step))
        deadline = max(_last_working_time(planner, middle), low)
        spacing = int(deadline * params.deadline_spacing)
        divided = [(max(_next_working_time(planner, middle), deadline + spacing) + 1, high)]
        if planner.explore(deadline):
            reached = archive.within(deadline)
            divided.append((low, min(reached.point.time if reached else deadline, deadline - spacing) - 1))
        ranges += [(a, b) for a, b in divided if a <= b and archive.bound(b) < archive.cost_within(a)]
        yield


def _refine(planner: Planner) -> Iterator[None]:
    """Works on the steps of the front. HiGHS and annealing share the effort by how often each has helped."""
    params, effort, archive, failures = planner.params, planner.context.effort, planner.archive, 0
    spent, successes = {"mip": 0.0, "anneal": 0.0}, {"mip": planner.params.mip_preference, "anneal": 1}
    while not effort.is_over and (target := _next_target(planner)):
        slower, deadline = target
        neighbours = [plan for plan in (slower, archive.within(deadline)) if plan]
        method = min(spent, key=lambda name: spent[name] / successes[name])
        started, before = effort.spent, archive.plans
        if method == "mip":
            affordable = (effort.budget - effort.spent) / params.mip_effort
            length = max(min(params.mip_growth**failures, params.longest_mip, affordable), 1)
            planner.improve(windows_near(planner, deadline, neighbours), length)
        else:
            planner.polish(neighbours[planner.random.integers(len(neighbours))], deadline)
        spent[method] += effort.spent - started
        has_helped = any(_is_news(planner, plan, before) for plan in archive.plans)
        successes[method] += has_helped
        if method == "mip":
            failures = 0 if has_helped else min(failures + 1, params.longest_mip)
        yield


def _is_news(planner: Planner, plan: TripPlan, before: list[TripPlan]) -> bool:
    """Whether a plan is clearly better than all those known before."""
    margin = planner.params.deadline_spacing
    return not any(
        _stretch(planner, plan.point.time, other.point.time) < margin
        and _markup(plan.point.cost, other.point.cost) < margin
        for other in before
    )


def _last_working_time(planner: Planner, time: int) -> int:
    """A deadline in the night is no better than one at closing time."""
    return max(vehicle.hours.arrival(vehicle.hours.worked(time)) for vehicle in planner.fleet.types)


def _next_working_time(planner: Planner, time: int) -> int:
    return min(vehicle.hours.departure(vehicle.hours.worked(time)) for vehicle in planner.fleet.types)


def _halfway(planner: Planner, low: int, high: int) -> int:
    """The geometric mean, in working time."""
    hours = _longest_hours(planner)
    start = hours.worked(0)
    worked = math.isqrt((hours.worked(low) - start) * (hours.worked(high) - start))
    return min(max(hours.arrival(start + worked), low), high)


def _longest_hours(planner: Planner) -> WorkingHours:
    return max((vehicle.hours for vehicle in planner.fleet.types), key=lambda hours: hours.length)


def _stretch(planner: Planner, early: int, late: int) -> float:
    """How much later one time is than another: the logarithm of the ratio of the hours worked by then."""
    hours = _longest_hours(planner)
    first, second = (hours.worked(time) - hours.worked(0) + 1 for time in (early, late))
    return math.log(second / first)


def _markup(cheap: float, dear: float) -> float:
    """The share of the dearer cost that the cheaper saves."""
    return 1 - cheap / dear if cheap < dear else 0


def _promise(planner: Planner, low: int, high: int) -> float:
    """A range of deadlines is worth more the wider it is, and the more the cost climbs across it."""
    archive = planner.archive
    climb = _markup(min(archive.cost_within(high), archive.plans[-1].point.cost), archive.cost_within(low))
    width = _stretch(planner, low, high + 1)
    return min(width, climb) + planner.params.flat_promise * width


def _next_target(planner: Planner) -> tuple[TripPlan | None, int] | None:
    """A deadline just under some plan's time, and that plan. Wide steps in the front are likelier."""
    archive, params = planner.archive, planner.params
    targets: list[tuple[TripPlan | None, int]] = []
    weights = []
    for slower, faster in zip([None, *archive.plans], [*archive.plans, None], strict=True):
        if slower is None:
            deadline, weight = NO_DEADLINE, params.end_weight
        else:
            high = _last_working_time(planner, slower.point.time - 1)
            low = faster.point.time if faster else int(high * (1 - params.end_weight))
            deadline = high - int((high - low) * planner.random.random() ** 2)
            weight = params.end_weight
            if faster:
                hole = min(
                    _stretch(planner, low, slower.point.time), _markup(slower.point.cost, faster.point.cost)
                )
                weight = hole + params.deadline_spacing
            if archive.is_settled(deadline):
                deadline = high
        if deadline >= 0 and not archive.is_settled(deadline):
            targets.append((slower, deadline))
            weights.append(weight)
    if not targets or not archive.plans:
        return None
    return targets[planner.random.choice(len(targets), p=np.square(weights) / np.square(weights).sum())]


def windows_near(planner: Planner, deadline: int, plans: list[TripPlan]) -> list[Window]:
    """Splits that leave one or the other phase of a neighbouring plan as long as it is."""
    fleet = planner.fleet
    if deadline == NO_DEADLINE or planner.phases_in_turn == 1:
        return [Window.of(fleet, deadline, 0, deadline)]
    splits = set()
    for plan in plans:
        ends = plan.phase_span(1)[1]
        splits |= {min(max(split, 0), deadline) for split in (ends, ends + deadline - plan.point.time)}
    return list(dict.fromkeys(Window.of(fleet, deadline, split, split) for split in sorted(splits)))
