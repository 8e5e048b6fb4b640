"""Each link as each row of the fleet sees it, and the one view of it that counts by the unit.

A draft may have faults. Whatever cannot be worked out because of one is left as it is.
"""

import math
from collections.abc import Iterator, Sequence
from decimal import Decimal
from functools import lru_cache
from itertools import groupby
from operator import attrgetter
from typing import NamedTuple

from btptp.model import estimates
from btptp.model.estimates import BOTH, figure
from btptp.model.exact import Number, tidy
from btptp.model.notation import minutes_in
from btptp.model.records import PHASES, SIDES, Cell, Link, Vehicle
from btptp.model.tables import Tables


class Leg(NamedTuple):
    """An open link, as one row of the fleet that may use it sees it."""

    row: int
    """Its vehicle's position in `Problem.fleet`."""
    link: int
    """Its link's position in `Problem.links`."""
    time: Number
    trip_cost: Number
    """Paid for each trip, full or not."""
    unit_cost: Number
    """Paid for each unit of weight."""
    estimated: tuple[str, ...]


class View(NamedTuple):
    """A listed link's figures for one vehicle. One that is neither given nor estimated is None."""

    vehicle: Vehicle[Cell]
    time: Cell
    trip_cost: Number | None
    unit_cost: Cell
    estimated: tuple[str, ...]
    is_allowed: bool
    is_in_range: bool

    @property
    def is_whole(self) -> bool:
        return self.time is not None and self.unit_cost is not None

    @property
    def cost(self) -> Cell:
        """For a unit of weight, with a full load."""
        payload = figure(self.vehicle.payload)
        if not self.trip_cost or not payload or not isinstance(self.unit_cost, int | float):
            return self.unit_cost
        return _for_a_unit(self.trip_cost, self.unit_cost, payload)


def all_links(draft: Tables[Cell]) -> tuple[Link[Cell], ...]:
    """The listed links and then the unlisted estimates, each with its cheapest vehicle's figures."""
    has_access = any(place.access is not None for side in SIDES for place in draft.places(side))
    if not draft.vehicles and not has_access:
        return draft.links
    links = list(draft.links)
    for phase in PHASES:
        vehicles = draft.vehicles_in(phase) or (Vehicle(phase, ""),)
        positions = [k for k, link in enumerate(links) if link.phase == phase]
        if not has_access and not draft.add_handling and all(v.serves is None for v in vehicles):
            positions = [k for k in positions if not _is_alike_for_all(links[k])]
        for position, views in zip(positions, views_of(draft, vehicles, positions), strict=True):
            links[position] = _by_the_unit(links[position], views)
    if estimates.excess(draft) is None:
        links += _unlisted_links(draft)
    return tuple(links)


def legs_of(
    draft: Tables[Cell], fleet: Sequence[Vehicle[Cell]], links: Sequence[Link[Cell]]
) -> Iterator[Leg]:
    """Every leg of a draft with no faults, whether or not it fits a day. `links` are its `all_links`."""
    for phase in PHASES:
        rows = [row for row, vehicle in enumerate(fleet) if vehicle.phase == phase]
        positions = [k for k in range(len(draft.links)) if links[k].phase == phase and not links[k].closed]
        all_views = views_of(draft, [fleet[row] for row in rows], positions)
        for position, views in zip(positions, all_views, strict=True):
            users = _users(views)
            for row, view in zip(rows, views, strict=True):
                if view in users and view.is_whole:
                    figures = figure(view.time) or 0, view.trip_cost or 0, figure(view.unit_cost) or 0
                    yield Leg(row, position, *figures, view.estimated)
    unlisted = {links[k].key: k for k in range(len(draft.links), len(links))}
    names = draft.names("destinations")
    for reach in estimates.unlisted(draft):
        vehicle = fleet[reach.row]
        times, costs = estimates.times(draft, vehicle, reach.km), estimates.costs(vehicle, reach.km)
        for column, time, cost in zip(reach.columns.tolist(), times, costs, strict=True):
            position = unlisted[reach.source, names[column], vehicle.phase]
            yield Leg(reach.row, position, time or 0, _trip_cost(vehicle, cost or 0), 0, BOTH)


def longest_leg(tables: Tables[Cell], vehicle: Vehicle[Cell]) -> float:
    """The longest link that a vehicle can go out and back on, if it must do so within its day."""
    if vehicle.window is None or vehicle.stops_overnight:
        return math.inf
    _, minutes = vehicle.window
    return minutes / 2 / (minutes_in(tables.units.time) or 60) + 1e-9  # times have nine decimal places


def views_of(
    draft: Tables[Cell], vehicles: Sequence[Vehicle[Cell]], positions: Sequence[int]
) -> Iterator[tuple[View, ...]]:
    """For each of these listed links of one phase, a view for each of the phase's vehicles."""
    links = [draft.links[position] for position in positions]
    return zip(*(_views(draft, vehicle, links) for vehicle in vehicles), strict=True)


def left_out(draft: Tables[Cell]) -> dict[Vehicle[Cell], list[Link[Cell]]]:
    """The open links on which a vehicle is allowed but has no time or no cost, while another has both."""
    found: dict[Vehicle[Cell], list[Link[Cell]]] = {}
    for phase in (phase for phase in PHASES if len(draft.vehicles_in(phase)) > 1):
        positions = [
            position
            for position, link in enumerate(draft.links)
            if link.phase == phase and not link.closed and None in (link.cost, link.time)
        ]
        for position, views in zip(
            positions, views_of(draft, draft.vehicles_in(phase), positions), strict=True
        ):
            users = _users(views)
            lacking = [view.vehicle for view in users if not view.is_whole]
            for vehicle in lacking if len(lacking) < len(users) else ():
                found.setdefault(vehicle, []).append(draft.links[position])
    return found


def _is_alike_for_all(link: Link[Cell]) -> bool:
    is_typed = link.cost is not None and link.time is not None
    return is_typed and link.trip_cost is None and link.vehicles is None and not link.adjusted


def _users(views: Sequence[View]) -> list[View]:
    """A listed link is taken at its word if it is beyond the range of every vehicle that is allowed on it."""
    allowed = [view for view in views if view.is_allowed]
    return [view for view in allowed if view.is_in_range] or allowed


def _by_the_unit(link: Link[Cell], views: Sequence[View]) -> Link[Cell]:
    users = _users(views)
    best = min(users or views, key=_rank) if len(views) > 1 else views[0]
    return link._replace(
        cost=best.cost, time=best.time, estimated=best.estimated, closed=link.closed or not users
    )


def _rank(view: View) -> tuple[bool, float, float]:
    cost, time = view.cost, view.time
    if isinstance(cost, int | float) and isinstance(time, int | float):
        return min(cost, time) >= 0, cost, time  # a negative figure comes first, to be seen as a fault
    return True, math.inf, math.inf


def _views(draft: Tables[Cell], vehicle: Vehicle[Cell], links: Sequence[Link[Cell]]) -> Iterator[View]:
    km = estimates.lengths(draft, vehicle, links)
    blanks = [None] * len(links)
    times = blanks if estimates.wanting(vehicle, "time") else estimates.times(draft, vehicle, km)
    costs = blanks if estimates.wanting(vehicle, "cost") else estimates.costs(vehicle, km)
    sources, destinations = (estimates.open_to(draft, vehicle, side) for side in SIDES)
    beyond = (km > float(figure(vehicle.range) or math.inf)).tolist()
    handling = figure(vehicle.handling) if draft.add_handling else None
    for link, estimated_time, estimated_cost, is_beyond in zip(links, times, costs, beyond, strict=True):
        time, marks = link.time, set(link.estimated)
        if time is None and estimated_time is not None:
            factor, added = link.adjustment("time")
            time = _affine(estimated_time, factor, added)
            marks.add("time")
        elif handling and "time" not in marks and (travel := figure(time)) is not None:
            time = _affine(travel, 1, handling)
        trip_cost, unit_cost, is_estimated = _prices(vehicle, link, estimated_cost)
        marks = marks | {"cost"} if is_estimated else marks - {"cost"}
        is_named = link.vehicles is None or vehicle.name in link.vehicles
        is_allowed = is_named and link.source in sources and link.destination in destinations
        estimated = tuple(mark for mark in BOTH if mark in marks)
        yield View(vehicle, time, trip_cost, unit_cost, estimated, is_allowed, not is_beyond)


def _prices(
    vehicle: Vehicle[Cell], link: Link[Cell], estimate: Number | None
) -> tuple[Number | None, Cell, bool]:
    """What a trip costs, what a unit of weight costs on top, and whether they are estimates."""
    quote, payload = link.price_for(vehicle.name), figure(vehicle.payload)
    is_marked = "cost" in link.estimated
    if link.cost is not None and not is_marked:
        return figure(quote), link.cost, False
    if quote is not None:
        return figure(quote), 0, False
    if link.cost is not None:  # an estimate that was stored with the link
        if payload and (cost := figure(link.cost)) is not None:
            return _affine(cost, payload, 0), 0, True
        return None, link.cost, True
    if estimate is None:
        return None, None, False
    factor, added = link.adjustment("cost")
    return _affine(_trip_cost(vehicle, estimate), factor, _affine(added, payload or 0, 0)), 0, True


def _trip_cost(vehicle: Vehicle[Cell], unit_cost: Number) -> Number:
    """`unit_cost` comes from its rates by the km and the hour."""
    return _affine(unit_cost, figure(vehicle.payload) or 0, figure(vehicle.cost_per_trip) or 0)


def _unlisted_links(draft: Tables[Cell]) -> Iterator[Link[Cell]]:
    names = draft.names("destinations")
    for (phase, source), reaches in groupby(estimates.unlisted(draft), attrgetter("phase", "source")):
        best: dict[int, tuple[Number, Number]] = {}
        for reach in reaches:
            vehicle = draft.vehicles[reach.row]
            costs = [cost or 0 for cost in estimates.costs(vehicle, reach.km)]
            times = [time or 0 for time in estimates.times(draft, vehicle, reach.km)]
            if figure(vehicle.cost_per_trip):
                payload = figure(vehicle.payload) or 1
                costs = [_for_a_unit(_trip_cost(vehicle, cost), 0, payload) for cost in costs]
            for column, figures in zip(reach.columns.tolist(), zip(costs, times, strict=True), strict=True):
                if column not in best or figures < best[column]:
                    best[column] = figures
        for column in sorted(best):
            yield Link(source, names[column], phase, *best[column], estimated=BOTH)


def _for_a_unit(trip_cost: Number, unit_cost: Number, payload: Number) -> Number:
    return tidy(float(_exact(unit_cost) + _exact(trip_cost) / _exact(payload))) or 0


@lru_cache(maxsize=4096)
def _exact(value: Number) -> Decimal:
    return Decimal(str(value))


def _affine(value: Number, factor: Number, added: Number) -> Number:
    """`value` × `factor` + `added`, in decimal arithmetic."""
    if not value or (factor == 1 and not added):
        return value or added
    return tidy(float(_exact(value) * _exact(factor) + _exact(added))) or 0
