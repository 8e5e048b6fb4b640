"""A plan in whole trips, vehicle by vehicle: who starts where, and what holds the plan back."""

from collections.abc import Callable, Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from btptp.model.exact import Number, difference, total
from btptp.model.plan import Movement, Plan
from btptp.model.problem import Problem
from btptp.model.records import PHASES
from btptp.model.trips import TripPlan
from btptp.planning.clock import Clock
from btptp.planning.shifts import Span, approach, loaded, shift_of, vehicle_of
from btptp.table import Table
from btptp.text import amount, counted, listed


class Use(NamedTuple):
    """How one kind of vehicle is used in a phase."""

    phase: int
    name: str
    available: Number | None
    shares: list[float]
    """The `busy_share` of each vehicle in use."""
    trips: int

    @property
    def busy(self) -> float:
        return sum(self.shares) / (self.available or len(self.shares))


class Gain(NamedTuple):
    """What one more vehicle would save: this much time at no more cost, or this much cost in no more time."""

    name: str
    time: Number
    cost: Number


def duties(plan: Plan) -> list[list[Movement]]:
    """The trips of each vehicle in use."""
    return [list(trips) for _, trips in groupby(plan.trips, key=lambda trip: (trip.phase, trip.vehicle))]


def starts_at(plan: Plan, duty: Sequence[Movement]) -> str:
    """A vehicle's base, or with none, its first source."""
    return vehicle_of(plan, duty[0]).base or duty[0].source


def busy_share(plan: Plan, duty: Sequence[Movement]) -> float:
    """The share of its working time in its phase for which a vehicle is loaded or moving to its next load."""
    first = duty[0]
    shift, phase_start = shift_of(plan, first), plan.phase_start(first.phase)
    begins = max(phase_start, vehicle_of(plan, first).from_ or 0)
    available = shift.worked(Span(begins, total([phase_start, plan.phase_time(first.phase)])))
    moves = [move for trip in duty for move in (approach(plan, trip), loaded(trip)) if move]
    busy = total(shift.worked(Span(max(start, begins), end)) for start, end in moves if end > begins)
    return busy / available if available else 0


def uses(plan: Plan) -> list[Use]:
    """For each kind in a phase that carries something."""
    problem, found, every_duty = plan.problem, [], duties(plan)
    for phase in PHASES:
        in_phase = [duty for duty in every_duty if duty[0].phase == phase]
        rows = [vehicle for vehicle in problem.fleet if vehicle.phase == phase]
        for kind in dict.fromkeys(vehicle.name for vehicle in rows):
            own = [duty for duty in in_phase if duty[0].kind == kind]
            available = total(vehicle.count or 0 for vehicle in rows if vehicle.name == kind) or None
            if own or (in_phase and available):
                shares = [busy_share(plan, duty) for duty in own]
                found.append(Use(phase, kind, available, shares, sum(map(len, own))))
    return found


def vehicles_table(plan: Plan, clock: Clock) -> Table:
    """A row for each vehicle in use. Its base is shown if any row of the fleet has one."""
    columns: dict[str, Callable[[list[Movement]], str | Number | None]] = {
        "Vehicle": lambda duty: duty[0].carrier
    }
    if any(vehicle.base for vehicle in plan.problem.vehicles):
        columns |= {
            "Base": lambda duty: vehicle_of(plan, duty[0]).base or "",
            clock.heading("Leaves empty"): lambda duty: clock.cell(duty[0].leaves_base),
            "First loads at": lambda duty: duty[0].source,
        }
    else:
        columns["Starts at"] = lambda duty: duty[0].source
    columns |= {
        "Trips": len,
        clock.heading("Last arrival"): lambda duty: clock.cell(duty[-1].arrives),
        "Busy (%)": lambda duty: round(100 * busy_share(plan, duty)),
    }
    rows = [tuple(cell(duty) for cell in columns.values()) for duty in duties(plan)]
    return Table("Vehicles", tuple(columns), rows)


def how_busy(plan: Plan) -> str:
    """How each kind is used, and what is paid for besides the trips."""
    parts = [_in_words(use) for use in uses(plan)]
    if untimed := sum(not trip.timed for trip in plan.trips):
        parts.append(f"No links time {counted(untimed, 'move')} between depots, so the trip out stands in.")
    unit = plan.problem.units.cost
    if paid := [f"{amount(cost, unit)} for {what}" for what, cost in overheads(plan).items()]:
        parts.append(f"The cost includes {listed(paid)}.")
    return " ".join(parts)


def overheads(plan: Plan) -> dict[str, Number]:
    """The parts of the total cost that are not for the trips themselves, by name, where there are any."""
    parts = {
        "empty hours": total(trip.empty_cost for trip in plan.trips),
        "hire by the day": total(trip.hire for trip in plan.trips),
    }
    return {name: cost for name, cost in parts.items() if cost}


def _in_words(use: Use) -> str:
    of_all = f" of {use.available:,}" if use.available else ""
    if not use.trips:
        return f"{use.name}: none{of_all} in use."
    trips = counted(use.trips, "trip")
    return f"{use.name}: {len(use.shares):,}{of_all} in use for {trips}, {use.busy:.0%} busy."


def gains(plan: Plan, stop: Callable[[], bool] = lambda: False) -> Iterator[Gain]:
    """For each kind of vehicle that has a count. They come from short searches, so more may be possible."""
    from btptp.fleet.replan import with_one_more  # loads HiGHS

    if not isinstance(plan, TripPlan):
        return
    in_use = {trip.row for trip in plan.trips}
    first_rows: dict[str, int] = {}
    for row, vehicle in sorted(enumerate(plan.problem.vehicles), key=lambda each: each[0] not in in_use):
        if vehicle.count is not None:
            first_rows.setdefault(vehicle.name, row)
    for row in sorted(first_rows.values()):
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
        return f"One more {gain.name} would save {' or '.join(saved)}."

    sentences = [saving(gain) for gain in found if gain.time or gain.cost]
    if useless := [gain.name for gain in found if not (gain.time or gain.cost)]:
        sentences.append(f"One more {' or '.join(useless)} was not found to help.")
    return " ".join(sentences)
