"""From a timetable and its loads to a plan. A plan's time and cost come only from here."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from btptp.fleet.duty import Duty, Timing
from btptp.fleet.fleet import Fleet
from btptp.fleet.loading import Cargo
from btptp.fleet.timetable import Timetable, timings
from btptp.model.exact import integers
from btptp.model.trips import Run, TripPlan

Loads = Mapping[int, Sequence[Cargo]]
"""For each leg in use, the load of each of its trips."""


def replayed(fleet: Fleet, timetable: Timetable, loads: Loads) -> TripPlan | None:
    """Each vehicle leaves as soon as it can. None if some move fits in no working day."""
    duties = sorted(timetable, key=lambda duty: _order(fleet, duty))
    waiting = {leg: iter(cargoes) for leg, cargoes in loads.items()}
    numbers = _first_numbers(fleet)
    runs: list[Run] = []
    for duty, timing in zip(duties, timings(fleet, duties), strict=True):
        if timing.impossible:
            return None
        row = fleet.row.item(duty[0])
        runs += _runs(fleet, duty, timing, numbers[row], [next(waiting[leg]) for leg in duty])
        numbers[row] += 1
    sent: Counter[tuple[int, int]] = Counter()
    for run in runs:
        sent.update({(run.link, item): steps for item, steps in enumerate(run.load) if steps})
    used, items = np.array(list(sent)).T
    steps = integers(list(sent.values()))
    return TripPlan(
        fleet.problem, used.astype(np.int32), items.astype(np.int8), steps, fleet.columns, tuple(runs)
    )


def timetable_of(plan: TripPlan) -> Timetable:
    duties: dict[tuple[int, int], Duty] = {}
    for run in plan.runs:
        duties[run.row, run.vehicle] = (*duties.get((run.row, run.vehicle), ()), run.leg)
    return list(duties.values())


def loads_of(plan: TripPlan) -> Loads:
    loads: dict[int, list[Cargo]] = {}
    for run in plan.runs:
        loads.setdefault(run.leg, []).append(run.load)
    return loads


def _order(fleet: Fleet, duty: Duty) -> tuple[int, int, int, Duty]:
    return fleet.type_of(duty[0]).phase, fleet.row.item(duty[0]), fleet.figures[duty[0]].source, duty


def _first_numbers(fleet: Fleet) -> list[int]:
    """Vehicles are numbered from 0 in each phase, through its rows in order."""
    return [
        sum(earlier.count or 0 for earlier in fleet.types[:row] if earlier.phase == vehicle.phase)
        for row, vehicle in enumerate(fleet.types)
    ]


def _runs(fleet: Fleet, duty: Duty, timing: Timing, number: int, loads: Sequence[Cargo]) -> Iterator[Run]:
    """A trip bears the empty time before it, and the hire of any date that it is the first to reach."""
    vehicle, hired = fleet.type_of(duty[0]), 0
    for position, (leg, load) in enumerate(zip(duty, loads, strict=True)):
        figures, departure = vehicle.legs[leg], timing.departures[position]
        arrives = vehicle.arrival(departure, figures.time)
        hire = vehicle.hire(timing.departures[0], arrives) - hired
        hired += hire
        empty_cost = vehicle.empty_cost * timing.empty[position]
        yield Run(
            link=fleet.link.item(leg),
            leg=leg,
            row=fleet.row.item(leg),
            vehicle=number,
            load=load,
            departs=vehicle.hours.departure(departure),
            arrives=arrives,
            cost=figures.trip_cost + figures.weight_cost * fleet.weight(load) + empty_cost + hire,
            leaves_base=vehicle.leaves_base(figures.source) if position == 0 else None,
            empty=timing.empty[position],
            empty_cost=empty_cost,
            hire=hire,
            timed=position == 0 or vehicle.is_timed(duty[position - 1], figures.source),
        )
