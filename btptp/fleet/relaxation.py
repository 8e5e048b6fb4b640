"""The linear relaxation in which every trip belongs to some duty, solved by column generation."""

import math
from collections import Counter
from collections.abc import Iterable
from itertools import compress
from typing import NamedTuple

import numpy as np

from btptp.fleet.duty import Duty
from btptp.fleet.highs import Floats, Positions, Solution
from btptp.fleet.model import TOLERANCE, Context
from btptp.fleet.pricing import Moves, PricedDuty, Pricer
from btptp.fleet.timed_model import Scales, TimedModel
from btptp.fleet.timetable import Timetable
from btptp.fleet.window import Window


class Relaxed(NamedTuple):
    window: Window
    bound: float
    """No plan on these legs within the window costs less, in the model's units."""
    is_late: bool
    """Even the relaxation needs more vehicles than there are."""
    legs: list[int]
    """Those that it uses."""
    losses: Floats
    """For each of its legs; see `TimedModel.leg_losses`."""


class _PricedType(NamedTuple):
    moves: Moves
    grid_step: int
    leg_rows: Positions
    """Each says that a leg's trips are those of the chosen duties."""
    count_row: int


class Relaxation:
    """For one deadline. Each window within it starts from the last one's duties and basis."""

    def __init__(self, context: Context, legs: Positions, scales: Scales, widest: Window) -> None:
        self.context, self.model = context, TimedModel(context, legs, scales, widest.deadline)
        self._types: dict[int, _PricedType] = {}
        if len(self.model.flows.leg) <= context.params.most_priced_flows:
            for row in self.model.own:
                self._add_type(row, widest)
        self._row_of = {
            leg: row
            for priced in self._types.values()
            for leg, row in zip(priced.moves.legs, priced.leg_rows.tolist(), strict=True)
        }
        exchanges = [column for priced in self._types.values() for column in _exchanges(priced)]
        if exchanges:
            self.model.program.columns([0.0] * len(exchanges), exchanges)
        self._first_duty = int(self.model.shortfall[-1]) + 1 + len(exchanges)
        self._duties: list[Duty] = []
        self._is_basic: list[bool] = []
        """For each duty, whether the last basis may hold it."""
        self._pricers: dict[int, Pricer] = {}
        for moves in (priced.moves for priced in self._types.values()):
            self._add(
                [((leg,), moves.start_cost[k]) for leg, k in zip(moves.legs, moves.origin, strict=True)]
            )

    @property
    def has_duties(self) -> bool:
        return bool(self._types)

    def solve(self, window: Window, low: float = 0, high: float = math.inf) -> Relaxed | None:
        """None if some place cannot be served within the window at all.

        Pricing ends early once the optimum is known to be about `low` or less, or to be over `high`.
        """
        model = self.model
        model.allow(window)
        self._keep_duties_within(window)
        self._pricers = {row: Pricer(own.moves, window, own.grid_step) for row, own in self._types.items()}
        if (solution := self.priced(self.context.params.pricing_rounds, low, high)) is None:
            return None
        used = model.legs[solution.values[model.trips] > TOLERANCE].tolist()
        is_late = model.lateness(solution) > self.context.params.late_share
        return Relaxed(window, solution.bound, is_late, used, model.leg_losses(solution))

    def priced(self, rounds: int, low: float = 0, high: float = math.inf) -> Solution | None:
        """Solves, and adds the duties that would pay at its prices, so many times at most.

        The bound is Lagrange's: the cost if every vehicle were to earn the most that any duty does.
        """
        model, bound, found = self.model, 0.0, list[PricedDuty]()
        for _ in range(rounds):
            self._add(found)
            solved = model.program.solve()
            if solved is None:
                return None
            solution, saving, found = solved, 0.0, []
            for row, pricer in self._pricers.items():
                own = self._types[row]
                wage = -solution.duals[own.count_row]
                profit, duties = pricer.best(solution.duals[own.leg_rows], wage + TOLERANCE)
                saving += max(profit - wage, 0) * model.count[row]
                found += duties
            bound = max(bound, solution.objective - saving)
            is_close = solution.objective * (1 - self.context.params.pricing_gap) <= max(bound, low)
            if is_close or not found or bound > high:
                break
        self._is_basic = (abs(solution.reduced_costs[self._first_duty :]) < TOLERANCE).tolist()
        return solution._replace(bound=bound)

    def offer(self, timetable: Timetable, window: Window) -> None:
        """Adds a timetable's duties, where they fit the window."""
        fleet = self.context.fleet
        duties = [d for d in timetable if all(leg in self._row_of for leg in d) and self.fits(d, window)]
        self._add((duty, self._types[fleet.row.item(duty[0])].moves.overhead(duty)) for duty in duties)

    def chosen_duties(self, solution: Solution) -> list[Duty]:
        """Those that a solution uses, the most used first, each as often as it is begun."""
        shares = solution.values[self._first_duty :]
        copies = [
            (share - k, duty)
            for share, duty in zip(shares.tolist(), self._duties, strict=False)
            for k in range(math.ceil(share - TOLERANCE))
        ]
        return [duty for _, duty in sorted(copies, reverse=True)]

    def _add_type(self, row: int, widest: Window) -> None:
        """A type's duties are priced if they can matter, and the grid of time can be fine enough."""
        model, fleet = self.model, self.context.fleet
        vehicle, own = fleet.types[row], model.own[row]
        if vehicle.count is None and vehicle.base is None and not vehicle.day_cost:
            return
        own = own[np.argsort(fleet.source[model.legs[own]], kind="stable")]
        moves = Moves(self.context, vehicle, model.legs[own].tolist(), model.cost_unit)
        opens, closes = widest.worked(vehicle)
        if (step := moves.grid_step(closes - opens)) is not None:
            each, count = np.arange(len(own)), model.count[row]
            leg_rows = model.program.rows(0 * each, 0, (each, model.trips[own], -1))
            (count_row,) = model.program.rows(-np.inf, [count], (0, model.shortfall[row], -count))
            self._types[row] = _PricedType(moves, step, leg_rows, int(count_row))

    def _add(self, duties: Iterable[PricedDuty]) -> None:
        costs, entries = [], []
        for duty, overhead in duties:
            count_row = self._types[self.context.fleet.row.item(duty[0])].count_row
            entries.append(Counter([count_row, *(self._row_of[leg] for leg in duty)]))
            costs.append(overhead)
            self._duties.append(duty)
            self._is_basic.append(False)
        if costs:
            self.model.program.columns(costs, entries)

    def fits(self, duty: Duty, window: Window) -> bool:
        vehicle = self.context.fleet.type_of(duty[0])
        return vehicle.timing(duty, window.begins(vehicle)).end <= window.ends(vehicle)

    def _keep_duties_within(self, window: Window) -> None:
        """Shuts the duties that no longer fit, and deletes those of them that the basis does not hold."""
        program, variables = self.model.program, self._first_duty + np.arange(len(self._duties))
        is_open = np.array([len(duty) == 1 or self.fits(duty, window) for duty in self._duties], dtype=bool)
        self.context.effort.count_trips(len(is_open), sum(map(len, self._duties)))
        kept = is_open | np.array(self._is_basic, dtype=bool)
        program.limit(variables, 0, np.where(is_open, np.inf, 0))
        program.delete(variables[~kept])
        self._duties, self._is_basic = [*compress(self._duties, kept)], [*compress(self._is_basic, kept)]


def _exchanges(priced: _PricedType) -> list[dict[int, int]]:
    """Columns that let a duty leave a trip out, or make a shorter one in its place.

    They only add to what the relaxation allows, and each duty then stands for many that were never priced.
    """
    rows = priced.leg_rows.tolist()
    left_out = [{row: -1} for row in rows]
    return left_out + [{rows[longer]: -1, rows[shorter]: 1} for shorter, longer in priced.moves.stand_ins()]
