"""A plan's movements as tables. Each column is described once, and each table names those that it shows."""

from collections.abc import Callable, Collection, Sequence
from functools import lru_cache
from typing import NamedTuple

from btptp.model.exact import Number
from btptp.model.plan import Movement, Plan
from btptp.model.problem import Problem
from btptp.planning.balances import quantity_of
from btptp.planning.clock import Clock
from btptp.planning.schedule import estimate_remarks, link_remarks
from btptp.planning.shifts import Span, approach, loaded, shift_of, vehicle_of
from btptp.table import Table
from btptp.text import titled

_nights = lru_cache(maxsize=256)(Clock.nights)
_COST_PARTS = ("empty_cost", "hire")
"""The fields of a trip that are parts of its cost, and the names of their columns."""


class Column(NamedTuple):
    heading: str
    cell: Callable[[Movement], str | Number | None]


def movements_table(plan: Plan, clock: Clock, places: Collection[str] = ()) -> Table:
    """Its trips, or with none, its dispatch list. Given `places`, only what starts or ends there."""
    if plan.trips:
        return trips_table(plan, clock, _at(places, plan.trips))
    return dispatch_table(plan, clock, places)


def trips_table(plan: Plan, clock: Clock, trips: Sequence[Movement]) -> Table:
    """A row for each of `trips`."""
    costs = ["cost", *(part for part in _COST_PARTS if any(getattr(trip, part) for trip in plan.trips))]
    names = ["vehicle", "from", "to", "departs", "arrives", "load", "weight", *costs, "then to", "trip note"]
    return _table("Trips", plan, clock, names, trips)


def dispatch_table(plan: Plan, clock: Clock, places: Collection[str] = ()) -> Table:
    """A row for each link and item. Given `places`, only what starts or ends there."""
    names = ["phase", "from", "to", *_goods_columns(plan.problem), "departs", "arrives", "cost", "note"]
    return _table("Dispatch list", plan, clock, names, _at(places, _links_by_item(plan)))


def csv_table(plan: Plan, clock: Clock) -> Table:
    """A row for each movement and item. Times are numbers, and with a start, also on the clock."""
    if plan.trips:
        rows, goods, who = _trips_by_item(plan), ["item", "quantity", "unit"], ["trip", "vehicle", "then to"]
    else:
        rows, goods, who = _links_by_item(plan), _goods_columns(plan.problem), []
    names = ["phase", "from", "to", *goods, "departs after", "arrives after", "cost", "note", *who]
    if clock.start:
        names += ["departs at", "arrives at"]
    if plan.trips and plan.problem.version > 2:
        names += _COST_PARTS
    return _table("Dispatch list", plan, clock, names, rows)


def load_of(problem: Problem, movement: Movement) -> list[str]:
    """Each item carried, in words."""
    items = {item.name: item for item in problem.goods}
    return [quantity_of(problem, items[name], quantity) for name, quantity in movement.load.items()]


def trip_warnings(plan: Plan, clock: Clock, trip: Movement) -> list[str]:
    """What its driver should know."""
    shift, warnings = shift_of(plan, trip), []
    if trip.leaves_base is not None:
        base = vehicle_of(plan, trip).base
        warnings.append(f"comes empty from its base, {base}, leaving at {clock.at(trip.leaves_base)}")
    if (empty := approach(plan, trip)) and (stops := shift.stops(empty)):
        warnings.append(f"on its empty way here, {_stopping(clock, stops)}")
    if stops := shift.stops(loaded(trip)):
        warnings.append(_stopping(clock, stops))
    _, destination = plan.problem.ends(trip.link)
    nights = _nights(clock, plan.total_time, destination.lat)
    if any(dusk < end and start < dawn for start, end in shift.moving(loaded(trip)) for dusk, dawn in nights):
        warnings.append("in the dark")
    if not trip.timed_onward:
        warnings.append("the move to the next depot is not timed")
    return warnings


def remarks(plan: Plan, clock: Clock, movement: Movement) -> list[str]:
    if movement.vehicle is None:
        return link_remarks(plan, movement.link)
    return trip_warnings(plan, clock, movement) + estimate_remarks(movement.estimated)


def _stopping(clock: Clock, stops: Sequence[Span]) -> str:
    """A vehicle that works by night has its stops by day."""
    first = stops[0]
    closes, opens = map(clock.moment, first)
    is_by_day = closes is not None and opens is not None and closes.date() == opens.date() and opens.hour > 12
    when = "for the day" if is_by_day else "overnight"
    if len(stops) > 1:
        return f"stops {when} {len(stops):,} times, first at {clock.at(first.start)}"
    return f"stops {when} from {clock.at(first.start)} to {clock.at(first.end)}"


def _table(title: str, plan: Plan, clock: Clock, names: Sequence[str], rows: Sequence[Movement]) -> Table:
    known = _columns(plan, clock)
    columns = [known[name] for name in names]
    cells = [tuple(column.cell(row) for column in columns) for row in rows]
    return Table(title, [column.heading for column in columns], cells)


def _columns(plan: Plan, clock: Clock) -> dict[str, Column]:
    """Every column, by name. The item, quantity and unit are for rows that hold one item."""
    problem, units = plan.problem, plan.problem.units
    unit_of = {item.name: problem.unit_of(item) for item in problem.goods}

    def item(row: Movement) -> str:
        (name,) = row.load
        return name

    def trip_note(row: Movement) -> str:
        start = ["starts here"] if row.previous is None and row.leaves_base is None else []
        return "; ".join(start + remarks(plan, clock, row))

    return {
        "phase": Column("Phase", lambda row: problem.phase_name(row.phase)),
        "trip": Column("Trip", lambda row: row.number),
        "vehicle": Column("Vehicle", lambda row: row.carrier),
        "from": Column("From", lambda row: row.source),
        "to": Column("To", lambda row: row.destination),
        "then to": Column("Then to", lambda row: row.following.source if row.following else ""),
        "departs": Column(clock.heading("Departs"), lambda row: clock.cell(row.departs)),
        "arrives": Column(clock.heading("Arrives"), lambda row: clock.cell(row.arrives)),
        "departs after": Column(titled("Departs", units.time), lambda row: row.departs),
        "arrives after": Column(titled("Arrives", units.time), lambda row: row.arrives),
        "departs at": Column("Departs at", lambda row: clock.stamp(row.departs)),
        "arrives at": Column("Arrives at", lambda row: clock.stamp(row.arrives)),
        "load": Column("Load", lambda row: "; ".join(load_of(problem, row))),
        "item": Column("Item", item),
        "quantity": Column("Quantity", lambda row: row.load[item(row)]),
        "unit": Column("Unit", lambda row: unit_of[item(row)]),
        "quantity in unit": Column(titled("Quantity", units.quantity), lambda row: row.load[item(row)]),
        "weight": Column(titled("Weight", units.quantity), lambda row: row.weight),
        "cost": Column(titled("Cost", units.cost), lambda row: row.cost),
        "empty_cost": Column(titled("Of which empty hours", units.cost), lambda row: row.empty_cost),
        "hire": Column(titled("Of which hire", units.cost), lambda row: row.hire),
        "note": Column("Note", lambda row: "; ".join(remarks(plan, clock, row))),
        "trip note": Column("Note", trip_note),
    }


def _goods_columns(problem: Problem) -> list[str]:
    return ["item", "quantity", "unit", "weight"] if problem.items else ["quantity in unit"]


def _links_by_item(plan: Plan) -> list[Movement]:
    """Each link's movement, split into its items. They share its cost by weight."""
    whole = {movement.link.key: movement for movement in plan.by_link()}
    return [
        whole[link.key]._replace(load={item.name: quantity}, weight=weight, cost=cost)
        for link, item, quantity, weight, cost in plan.by_item()
    ]


def _trips_by_item(plan: Plan) -> list[Movement]:
    """Each trip, split into its items. Each keeps the trip's weight. Only the first has its cost."""
    rows = []
    for trip in plan.trips:
        first, *others = ({item: quantity} for item, quantity in trip.load.items())
        rows.append(trip._replace(load=first))
        rows += [trip._replace(load=load, cost=0, empty_cost=0, hire=0) for load in others]
    return rows


def _at(places: Collection[str], movements: Sequence[Movement]) -> Sequence[Movement]:
    if not places:
        return movements
    return [each for each in movements if each.source in places or each.destination in places]
