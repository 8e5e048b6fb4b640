"""Two ways from a relaxed solution to whole trips."""

import math

import numpy as np

from btptp.fleet.highs import Floats, Positions, Solution
from btptp.fleet.model import TOLERANCE
from btptp.fleet.relaxation import Relaxation
from btptp.fleet.timed_model import TimedModel
from btptp.fleet.timetable import TripCounts


def dive(relaxation: Relaxation) -> Solution | None:
    """Rounds trips up a few legs at a time, letting the other flows and the duties adapt.

    Where that would take more vehicles than there are, it tries rounding one leg down instead.
    """
    model, params = relaxation.model, relaxation.context.params
    lower, upper = np.zeros(len(model.legs)), model.upper

    def solved(lower: Floats, upper: Floats) -> Solution | None:
        model.program.limit(model.trips, lower, upper)
        return relaxation.priced(params.dive_pricing)

    solution = solved(lower, upper)
    for rounds_left in range(params.dive_rounds, 0, -1):
        if solution is None:
            break
        trips = solution.values[model.trips]
        part = trips - np.floor(trips + TOLERANCE)
        broken = np.flatnonzero(part > TOLERANCE)
        if not len(broken):
            break
        order = broken[np.argsort(-part[broken], kind="stable")]
        nearest = order[: math.ceil(len(broken) / min(rounds_left, params.dive_steps))]
        raised, lowered = lower.copy(), upper.copy()
        raised[nearest], lowered[nearest[-1]] = np.ceil(trips[nearest]), np.floor(trips[nearest[-1]])
        up = solved(raised, upper)
        if up is None or model.lateness(up) > model.lateness(solution) + params.late_share:
            down = solved(lower, lowered)
            if down is not None and (up is None or down.objective < up.objective) and rounds_left > 1:
                solution, upper = down, lowered
                continue
        solution, lower = up or solution, raised
    model.program.limit(model.trips, 0, model.upper)
    return solution


def rival_legs(relaxation: Relaxation, random: np.random.Generator) -> set[int]:
    """Those of a few dives at prices that are shaken at random. Unlike stray legs, they fit together."""
    model, params, legs = relaxation.model, relaxation.context.params, set[int]()
    for _ in range(params.rival_dives):
        shaken = model.trip_costs * random.lognormal(0, params.price_noise, len(model.legs))
        model.program.price(model.trips, shaken)
        if (solution := dive(relaxation)) is not None:
            legs.update(model.counts(solution))
    model.program.price(model.trips, model.trip_costs)
    return legs


def integer_search(model: TimedModel, legs: Positions, start: TripCounts, checks: int) -> Solution | None:
    """HiGHS's branch and cut on some of the model's legs. The model is of no other use afterwards."""
    upper = np.where(np.isin(model.legs, legs), model.upper, 0)
    most = np.maximum(model.trips_for(model.flows.most), model.spread(start))
    model.program.limit(model.trips, 0, np.minimum(upper, most))
    whole = np.append(model.trips, model.flows.variable[model.flows.chunky])
    return model.program.solve_mip(whole, checks, np.minimum(model.spread(start), upper))
