"""A linear or integer program, built from arrays and solved by HiGHS."""

from collections.abc import Sequence
from itertools import count
from typing import Any, NamedTuple, TypeAlias

import highspy
import numpy as np
from numpy.typing import ArrayLike, NDArray

from btptp.errors import BtptpError
from btptp.fleet.effort import Effort

Floats: TypeAlias = NDArray[np.float64]
Positions: TypeAlias = NDArray[np.intp]
Term: TypeAlias = tuple[ArrayLike, ArrayLike, ArrayLike]
"""Rows (counted within their block), columns and coefficients, broadcast together."""

_Status = highspy.HighsModelStatus
_DUAL, _PRIMAL = 1, 4
_ROOT_CHECKS = 100
"""A search with fewer checks hardly leaves its root, and has no time for the RENS heuristic."""
_QUICK_NONZEROS = 15_000
"""A smaller linear program is solved too soon to be worth watching for a stop."""
_PIVOTS_PER_LINE = 20
"""A solve that takes more, for each row and column, has stalled."""
_OPTIONS = {
    "output_flag": False,
    "threads": 1,
    "mip_rel_gap": 0.0005,
    # Without these, HiGHS reaches the same plans on these models in about a third of the time.
    "mip_allow_restart": False,
    "mip_allow_cut_separation_at_nodes": False,
    "mip_heuristic_run_feasibility_jump": False,
    "mip_heuristic_run_root_reduced_cost": False,
    "mip_find_analytic_centre": False,
    "mip_pscost_minreliable": 0,
    "mip_heuristic_effort": 0.3,
}


class SolverError(BtptpError):
    """HiGHS refused a model, or failed on it. No answer is then given, rather than a wrong one."""


class StoppedError(Exception):
    """The search was asked to stop during a solve."""


class Solution(NamedTuple):
    values: Floats
    objective: float
    bound: float
    """No solution has a lower objective."""
    reduced_costs: Floats
    duals: Floats


def release_threads() -> None:
    """HiGHS fixes a number of threads at its first solve, and refuses any later one that wants another."""
    highspy.Highs.resetGlobalScheduler(True)


class Program:
    """Minimises, over variables that are not negative."""

    def __init__(self, effort: Effort) -> None:
        self._highs: Any = highspy.Highs()  # type: ignore[no-untyped-call]
        self._effort, self._is_feasible = effort, False
        """Whether the last solution still is, which makes the primal simplex method the quicker."""
        for name, value in _OPTIONS.items():
            _check(self._highs.setOptionValue(name, value))

    def variables(self, upper: ArrayLike, cost: ArrayLike = 0) -> Positions:
        upper, cost = np.broadcast_arrays(np.asarray(upper, dtype=float), np.asarray(cost, dtype=float))
        added: Positions = self._highs.getNumCol() + np.arange(len(upper))
        _check(self._highs.addVars(len(upper), np.zeros(len(upper)), upper.copy()))
        self.price(added, cost)
        return added

    def columns(self, costs: Sequence[float], entries: Sequence[dict[int, int]]) -> None:
        """Adds variables with no upper limit, each with its coefficient in some rows."""
        starts = np.cumsum([0, *map(len, entries)])
        rows = [row for column in entries for row in column]
        values = [float(value) for column in entries for value in column.values()]
        limits = np.zeros(len(costs)), np.full(len(costs), np.inf)
        _check(self._highs.addCols(len(costs), costs, *limits, len(rows), starts[:-1], rows, values))

    def delete(self, variables: Positions) -> None:
        """Later variables move down to fill the gaps."""
        _check(self._highs.deleteCols(len(variables), variables))

    def rows(self, lower: ArrayLike, upper: ArrayLike, *terms: Term) -> Positions:
        """At least one of the limits is an array, with an entry for each row."""
        lower, upper = (
            a.copy() for a in np.broadcast_arrays(np.asarray(lower, float), np.asarray(upper, float))
        )
        parts = (np.broadcast_arrays(*map(np.atleast_1d, term)) for term in terms)
        row, column, value = map(np.concatenate, zip(*parts, strict=True))
        order = np.flatnonzero(value)[np.argsort(row[value != 0], kind="stable")]
        starts = np.searchsorted(row[order], np.arange(len(lower)))
        added: Positions = self._highs.getNumRow() + np.arange(len(lower))
        values = value[order].astype(float)
        _check(self._highs.addRows(len(lower), lower, upper, len(order), starts, column[order], values))
        return added

    def price(self, variables: Positions, cost: ArrayLike) -> None:
        _check(self._highs.changeColsCost(len(variables), variables, _filled(variables, cost)))

    def limit(self, variables: Positions, lower: ArrayLike, upper: ArrayLike) -> None:
        self._is_feasible = False
        limits = _filled(variables, lower), _filled(variables, upper)
        _check(self._highs.changeColsBounds(len(variables), variables, *limits))

    def limit_rows(self, rows: Positions, upper: ArrayLike) -> None:
        self._is_feasible = False
        _check(self._highs.changeRowsBounds(len(rows), rows, _filled(rows, -np.inf), _filled(rows, upper)))

    def solve(self) -> Solution | None:
        """The optimum of the linear program, or None if it is infeasible."""
        status = self._run_simplex(_PRIMAL if self._is_feasible else _DUAL)
        if status not in (_Status.kOptimal, _Status.kInfeasible):  # the last basis can be a bad start
            _check(self._highs.clearSolver())
            status = self._run_simplex(_DUAL)
        self._is_feasible = status == _Status.kOptimal
        if status == _Status.kInfeasible:
            return None
        if status != _Status.kOptimal:
            raise _failure(self._highs.modelStatusToString(status))
        return self._solution(self._highs.getObjectiveValue())

    def solve_mip(self, whole: Positions, checks: int, start: Floats | None = None) -> Solution | None:
        """The best solution found with these variables whole, within so many of HiGHS's checks of its limits.

        `start` gives values to try first, for as many of the variables as it has.
        """
        highs, checked = self._highs, count()

        def interrupt_if_due(event: Any) -> None:
            if next(checked) >= checks or self._effort.stop():
                event.interrupt()

        _check(highs.setOptionValue("simplex_strategy", _DUAL))
        _check(highs.setOptionValue("mip_heuristic_run_rens", checks > _ROOT_CHECKS))
        _check(highs.setOptionValue("simplex_iteration_limit", highspy.kHighsIInf))
        _check(highs.changeColsIntegrality(len(whole), whole, np.ones(len(whole), dtype=np.uint8)))
        if start is not None:
            _check(highs.setSolution(len(start), whole[: len(start)], start))
        highs.cbMipInterrupt.subscribe(interrupt_if_due)
        status = self._run()
        highs.cbMipInterrupt.clear()
        info = highs.getInfo()
        self._effort.count_mip(max(info.simplex_iteration_count, 0), highs.getNumNz())
        if status not in (_Status.kOptimal, _Status.kInfeasible, _Status.kInterrupt):
            raise _failure(highs.modelStatusToString(status))
        if info.primal_solution_status != highspy.kSolutionStatusFeasible:
            return None
        return self._solution(info.mip_dual_bound)

    def _run_simplex(self, method: int) -> Any:
        highs, nonzeros = self._highs, self._highs.getNumNz()
        most_pivots = 1000 + _PIVOTS_PER_LINE * (highs.getNumRow() + highs.getNumCol())
        _check(highs.setOptionValue("simplex_strategy", method))
        _check(highs.setOptionValue("simplex_iteration_limit", most_pivots))
        if nonzeros > _QUICK_NONZEROS:
            highs.cbSimplexInterrupt.subscribe(lambda event: self._effort.stop() and event.interrupt())
        status = self._run()
        highs.cbSimplexInterrupt.clear()
        if status == _Status.kInterrupt:
            raise StoppedError
        _, pivots = highs.getInfoValue("simplex_iteration_count")
        self._effort.count_simplex(max(pivots, 0), nonzeros)
        return status

    def _run(self) -> Any:
        if self._highs.run() == highspy.HighsStatus.kError:
            release_threads()
            if self._highs.run() == highspy.HighsStatus.kError:
                return _Status.kSolveError
        return self._highs.getModelStatus()

    def _solution(self, bound: float) -> Solution:
        found, objective = self._highs.getSolution(), self._highs.getObjectiveValue()
        values, reduced_costs, duals = map(np.array, (found.col_value, found.col_dual, found.row_dual))
        return Solution(values, objective, bound, reduced_costs, duals)


def _filled(positions: Positions, values: ArrayLike) -> Floats:
    return np.full(len(positions), values, dtype=float)


def _check(status: Any) -> None:
    if status == highspy.HighsStatus.kError:
        raise _failure("it refused the model")


def _failure(cause: str) -> SolverError:
    return SolverError(
        f"The solver for whole trips failed ({cause}). Look for figures that are far larger or smaller than"
        " the rest, or ignore the fleet."
    )
