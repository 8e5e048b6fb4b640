"""The front that a problem asks for: in whole trips if it has a fleet, and otherwise by the unit."""

from collections.abc import Callable

from btptp.errors import InputError
from btptp.model.plan import Front
from btptp.model.problem import Problem
from btptp.solver.run import METHODS, Progress, run


def solve(
    problem: Problem,
    *,
    method: str = "fast",
    progress: Callable[[Progress], object] | None = None,
    stop: Callable[[], bool] | None = None,
    ignore_fleet: bool = False,
) -> Front:
    """The best trade-offs between total time and cost. Raises `NoPlanError` if no plan exists.

    By the unit, the front is exact, and both methods give the same (S_T, C) pairs. A problem with a fleet
    gets timetabled plans instead, which are good but not proven best, unless `ignore_fleet` is true.

    `progress` and `stop` are called between pieces of work. Once `stop` returns true, the plans so far come
    back as a front that is not `complete`.
    """
    if ignore_fleet or not problem.has_fleet or method not in METHODS:
        return run(problem, method, progress, stop)
    if method == "paper":
        raise InputError(
            "The paper's method has unlimited vehicles, but this problem has a fleet. Ignore the fleet"
            " (--ignore-fleet, or ignore_fleet=True) to use it."
        )
    return _in_trips(problem, progress or (lambda _: None), stop or (lambda: False))


def _in_trips(problem: Problem, progress: Callable[[Progress], object], stop: Callable[[], bool]) -> Front:
    from btptp.fleet.search import search  # loads HiGHS

    return search(problem, progress, stop)
