"""A plan in whole trips, vehicle by vehicle: who starts where, and what holds the plan back."""

from collections.abc import Callable, Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from btptp.model.exact import Number, difference
from btptp.model.plan import Plan
from btptp.model.problem import Problem
from btptp.model.records import PHASES
from btptp.model.trips import TripPlan
from btptp.planning.clock import Clock
from btptp.table import Table
from btptp.text import amount, counted


class Use(NamedTuple):
    """How one phase's vehicles are used."""

    phase: int
    name: str
    available: Number | None
    shares: list[float]
    """For each vehicle in use, the share of its phase for which it is loaded or moving to its next load."""
    trips: int

    @property
    def busy(self) -> float:
        return sum(self.shares) / (self.available or len(self.shares))


class Gain(NamedTuple):
    """What one more vehicle would save: this much time at no more cost, or this much cost in no more time."""

    name: str
    time: Number
    cost: Number


def uses(plan: Plan) -> list[Use]:
    found = []
    for phase in PHASES:
        trips = [trip for trip in plan.trips if trip.phase == phase]
        count = sum(vehicle.count or 0 for vehicle in plan.problem.vehicles_in(phase)) or None
        ends = {trip.vehicle: trip.arrives - plan.phase_start(phase) for trip in trips}
        shares = [end / plan.phase_time(phase) if plan.phase_time(phase) else 0 for end in ends.values()]
        if trips:
            found.append(Use(phase, vehicle_name(plan.problem, phase), count, shares, len(trips)))
    return found


def vehicles_table(plan: Plan, clock: Clock) -> Table:
    """A row for each vehicle in use."""
    shares = [share for use in uses(plan) for share in use.shares]
    rounds = [list(trips) for _, trips in groupby(plan.trips, key=lambda trip: (trip.phase, trip.vehicle))]
    rows = [
        (trips[0].carrier, trips[0].source, len(trips), clock.cell(trips[-1].arrives), round(100 * share))
        for trips, share in zip(rounds, shares, strict=True)
    ]
    header = ("Vehicle", "Starts at", "Trips", clock.heading("Last arrival"), "Busy (%)")
    return Table("Vehicles", header, rows)


def how_busy(plan: Plan) -> str:
    parts = [
        f"{use.name}: {len(use.shares):,}{f' of {use.available:,}' if use.available else ''} in use for"
        f" {counted(use.trips, 'trip')}, {use.busy:.0%} busy."
        for use in uses(plan)
    ]
    if untimed := sum(not trip.timed for trip in plan.trips):
        parts.append(f"No links time {counted(untimed, 'move')} between depots, so the trip out stands in.")
    return " ".join(parts)


def gains(plan: Plan, stop: Callable[[], bool] = lambda: False) -> Iterator[Gain]:
    """For each kind of vehicle that has a count. They come from short searches, so more may be possible."""
    from btptp.fleet.replan import with_one_more  # loads HiGHS

    in_use = {trip.row for trip in plan.trips}
    first_rows: dict[str, int] = {}
    for row, vehicle in sorted(enumerate(plan.problem.vehicles), key=lambda each: each[0] not in in_use):
        if vehicle.count is not None:
            first_rows.setdefault(vehicle.name, row)
    for row in sorted(first_rows.values()) if isinstance(plan, TripPlan) else ():
        time, cost = with_one_more(plan, row, stop)
        name = plan.problem.vehicles[row].name
        yield Gain(name, difference(plan.total_time, time), difference(plan.total_cost, cost))


def what_more_would_save(problem: Problem, found: Sequence[Gain]) -> str:
    def saving(gain: Gain) -> str:
        saved = []
        if gain.time:
            saved.append(amount(gain.time, problem.units.time or "time units"))
        if gain.cost:
            saved.append(f"{amount(gain.cost, problem.units.cost)} in cost")
        return f"would save {' or '.join(saved)}" if saved else "was not found to help"

    return " ".join(f"One more {gain.name} {saving(gain)}." for gain in found)
