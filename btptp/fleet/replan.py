"""Short searches that start from a plan and change one thing: a link is lost, or a vehicle is added."""

from collections.abc import Callable
from contextlib import suppress

from btptp.errors import InputError, NoPlanError
from btptp.fleet import search
from btptp.fleet.effort import Effort
from btptp.fleet.fleet import Fleet
from btptp.fleet.highs import StoppedError
from btptp.fleet.model import Context
from btptp.fleet.planner import Planner
from btptp.fleet.replay import loads_of, replayed, timetable_of
from btptp.fleet.timetable import first_timetable, trip_counts
from btptp.fleet.window import windows_near
from btptp.model.exact import Number
from btptp.model.problem import Problem
from btptp.model.trips import TripPlan


def cheapest_within(fleet: Fleet, deadline: int, like: TripPlan, stop: Callable[[], bool]) -> TripPlan | None:
    """None if no plan was found, which does not prove that there is none."""
    try:
        planner = _planner(fleet, stop)
    except (InputError, NoPlanError):
        return None
    with suppress(StoppedError):
        _search(planner, deadline, like)
    return planner.archive.within(deadline)


def with_one_more(plan: TripPlan, row: int, stop: Callable[[], bool]) -> tuple[Number, Number]:
    """The least time found at no more cost, and the least cost found in no more time."""
    problem, (time, cost) = plan.problem, plan.point
    vehicles = list(problem.vehicles)
    vehicles[row] = vehicles[row]._replace(count=(vehicles[row].count or 0) + 1)
    before, after = Fleet(problem), Fleet(Problem.from_draft(problem.draft(vehicles=tuple(vehicles))))
    if any((old != new).any() for old, new in zip(before.network.due, after.network.due, strict=True)):
        return plan.total_time, plan.total_cost  # it would deliver other amounts, so the two do not compare
    planner, timetable = _planner(after, stop), timetable_of(plan)
    planner.archive.add(replayed(after, timetable, loads_of(plan)))
    with suppress(StoppedError):
        planner.archive.add(replayed(after, first_timetable(after, trip_counts(timetable)), loads_of(plan)))
        count = sum(vehicle.count or 0 for vehicle in after.types if vehicle.phase == after.types[row].phase)
        planner.polish(plan, time - time // (2 * count))
        planner.polish(planner.archive.within(time) or plan, time)
    # A plan that leaves the new vehicle idle is one that today's fleet could have made.
    found = [each for each in planner.archive.plans if _uses_every(each, after, row)]
    faster = [each.total_time for each in found if each.point.cost <= cost]
    cheaper = [each.total_cost for each in found if each.point.time <= time]
    return min([plan.total_time, *faster]), min([plan.total_cost, *cheaper])


def _planner(fleet: Fleet, stop: Callable[[], bool]) -> Planner:
    planner = Planner(Context(fleet, search.PARAMS, Effort(stop)))
    effort = planner.context.effort
    effort.budget *= search.PARAMS.replan_share
    return planner


def _search(planner: Planner, deadline: int, like: TripPlan) -> None:
    archive, effort = planner.archive, planner.context.effort
    planner.improve(windows_near(planner.fleet, deadline, [like]))
    if archive.within(deadline) is None and not archive.is_settled(deadline):
        planner.explore(deadline)
    while not effort.is_over and archive.plans and not archive.is_settled(deadline):
        planner.polish(archive.beside(deadline)[0], deadline)


def _uses_every(plan: TripPlan, fleet: Fleet, row: int) -> bool:
    return len({run.vehicle for run in plan.runs if run.row == row}) == fleet.types[row].count
