"""What each source must do."""

from collections import defaultdict
from typing import NamedTuple

from btptp.model.exact import Number
from btptp.model.plan import Movement, Plan
from btptp.model.records import Place
from btptp.planning.balances import balances, quantity_of
from btptp.planning.clock import Clock
from btptp.planning.dispatch import load_of, trip_warnings
from btptp.planning.schedule import sets_the_time
from btptp.planning.shifts import vehicle_of
from btptp.text import fixed


class Order(NamedTuple):
    """A movement, in the words of the printed orders."""

    movement: Movement
    by: str
    to: Place[Number]
    load: list[str]
    then_or_cost: str
    """Where the vehicle goes next. With no vehicle, what the movement costs."""
    remarks: list[str]


class Depot(NamedTuple):
    place: Place[Number]
    sent: list[str]
    kept: list[str]
    starting: list[str]
    """The vehicles that are based here, or have no base and must be here for their first trip."""
    leaving: list[str]
    """Those of them that first go empty to another source, with where and when."""
    orders: list[Order]
    """In order of departure."""


def depots(plan: Plan, clock: Clock) -> list[Depot]:
    """The sources that send something, if only an empty vehicle."""
    problem = plan.problem
    orders, stock = defaultdict(list), defaultdict(list)
    for movement in sorted(plan.movements, key=lambda movement: movement.departs):
        orders[movement.source].append(_order(plan, clock, movement))
    for balance in balances(plan, "sources"):
        stock[balance.place].append(balance)
    first_trips = [trip for trip in plan.trips if trip.previous is None]
    starting, leaving = defaultdict(list), defaultdict(list)
    for trip in first_trips:
        start = vehicle_of(plan, trip).base or trip.source
        starting[start].append(trip.carrier)
        if trip.leaves_base is not None:
            leaving[start].append(f"{trip.carrier} to {trip.source} at {clock.at(trip.leaves_base)}")
    return [
        Depot(
            place,
            [quantity_of(problem, b.item, b.moved) for b in stock[place.name] if b.moved],
            [quantity_of(problem, b.item, b.rest) for b in stock[place.name] if b.rest],
            starting[place.name],
            leaving[place.name],
            orders[place.name],
        )
        for place in problem.sources
        if place.name in orders or place.name in leaving
    ]


def _order(plan: Plan, clock: Clock, movement: Movement) -> Order:
    problem, link = plan.problem, movement.link
    _, to = problem.ends(link)
    load = load_of(problem, movement)
    if movement.vehicle is None:
        cost = f"≈ {fixed(movement.cost)}" if "cost" in movement.estimated else fixed(movement.cost)
        remarks = ["a delay here delays the plan"] if _is_critical(plan, movement) else []
        return Order(movement, problem.phase_name(link.phase), to, load, cost, remarks)
    remarks = trip_warnings(plan, clock, movement)
    if movement.previous and movement.previous.source != movement.source:
        remarks.insert(0, f"comes empty from {movement.previous.destination}")
    return Order(movement, movement.carrier, to, load, _then(plan, movement), remarks)


def _then(plan: Plan, trip: Movement) -> str:
    if trip.following is None:
        vehicle = vehicle_of(plan, trip)
        return "Done" if vehicle.hours is None or vehicle.stops_overnight else "Back here, done"
    return "Back here" if trip.following.source == trip.source else f"To {trip.following.source}"


def _is_critical(plan: Plan, movement: Movement) -> bool:
    if plan.problem.phase2_start is None:
        return sets_the_time(plan, movement.link)
    return movement.arrives == plan.total_time
