"""A scenario: a named list of changes to the current problem."""

from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from btptp.errors import InputError
from btptp.model.document import format_of
from btptp.model.draft import Draft
from btptp.model.estimates import BOTH, figure, needs
from btptp.model.exact import Number, fraction, from_fraction, tidy
from btptp.model.kind_edits import as_listed
from btptp.model.problem import Problem
from btptp.model.records import SIDES, Adjustment, Cell, Link, Place, Side, TripCost
from btptp.model.tables import Tables
from btptp.text import amount, quoted, signed, titled

ACTIONS = ("close", "reopen", "close source", "time", "cost", "supply", "demand", "count")
METHODS = ("percent", "add", "set")


class Change(NamedTuple):
    """None for the source, destination, phase or item means every one."""

    action: str
    source: str | None = None
    destination: str | None = None
    phase: int | None = None
    method: str = "percent"
    value: Number = 0
    item: str | None = None
    kind: str | None = None
    """Of the vehicles whose count changes. None means the first kind in the phase."""
    row: int | None = None
    """Which of that kind's rows, from 1. None means them all, together."""

    def fleet_rows(self, tables: Tables[Cell]) -> list[int]:
        """The positions of the vehicles whose count changes."""
        in_phase = [row for row, vehicle in enumerate(tables.vehicles) if vehicle.phase == self.phase]
        rows = [
            row
            for row in in_phase
            if tables.vehicles[row].name == (self.kind or tables.vehicles[in_phase[0]].name)
        ]
        return rows if self.row is None else rows[self.row - 1 : self.row]

    def covers(self, link: Link[Cell]) -> bool:
        return all(wanted in (None, own) for wanted, own in zip(self[1:4], link.key, strict=True))

    def applied_to(self, old: Cell, step: Fraction | None = None) -> Cell:
        if not isinstance(old, int | float):
            return old
        if self.method != "percent":
            return tidy(from_fraction(fraction(self.value) + (fraction(old) if self.method == "add" else 0)))
        new = fraction(old) * (1 + fraction(self.value) / 100)
        return tidy(from_fraction(new if step is None else round(new / step) * step))

    def described(self, problem: Problem) -> str:
        units = problem.units
        item = next((item for item in problem.goods if item.name == self.item), problem.goods[0])
        unit = {"time": units.time, "cost": units.cost, "count": ""}.get(self.action, problem.unit_of(item))
        size = {"percent": f"{signed(self.value)}%", "add": signed(self.value, unit)}.get(
            self.method, f"set to {amount(self.value, unit)}"
        )
        if self.action == "close source":
            return f"{self.source} is out of action, with its stock"
        if self.action == "count":
            rows = self.fleet_rows(problem)
            if not rows:
                return f"Number of {titled('vehicles', self.kind or '')} {size}"
            name = problem.vehicles[rows[0]].name if self.row is None else row_name(problem, rows[0])
            return f"Number of vehicles ({name}) {size}"
        if self.action in ("supply", "demand"):
            noun = "Stock" if self.action == "supply" else "Need"
            noun += f" of {self.item}" if self.item else ""
            return f"{noun} at {self.source or self.destination or 'every place'} {size}"
        links = "links" if self.phase is None else f"{problem.phase_name(self.phase)} links"
        links += f" from {self.source}" if self.source else ""
        links += f" to {self.destination}" if self.destination else ""
        start = f"{self.action.capitalize()} "
        return start + links if self.action in ("close", "reopen") else f"{start}of {links} {size}"


class Scenario(NamedTuple):
    name: str
    changes: tuple[Change, ...]

    def applied_to(self, problem: Problem) -> Problem:
        """Raises `InputError` if a change no longer matches the problem, or makes a number negative."""
        draft = problem.draft(name=f"{problem.name[:90] or 'Problem'} (scenario: {self.name[:95]})")
        for change in self.changes:
            for side, name in zip(SIDES, change[1:3], strict=True):
                if name is not None and name not in problem.names(side):
                    raise InputError(f"{quoted(name)} is no longer among the {side}.")
            if change.action in ("supply", "demand"):
                draft = _with_amounts(draft, change, problem)
            elif change.action == "close source":
                draft = with_links(draft, change._replace(action="close"))
                draft = _with_amounts(draft, change._replace(action="supply", method="set", value=0), problem)
            elif change.action == "count":
                draft = _with_count(draft, change)
            elif any(map(change.covers, draft.all_links)):
                draft = with_links(draft, change)
            else:
                raise InputError(f"{change.described(problem)}: there is no such link.")
        return Problem.from_draft(draft)


def row_name(tables: Tables[Cell], row: int) -> str:
    """Tells a row of the fleet from the others of its kind."""
    vehicle = tables.vehicles[row]
    return f"{vehicle.name}, row {row + 1}" + (f", at {vehicle.base}" if vehicle.base else "")


def _with_amounts(draft: Draft, change: Change, problem: Problem) -> Draft:
    """Percentages are rounded to each item's step, so that goods stay as divisible as they were."""
    if change.item is not None and change.item not in (item.name for item in draft.items):
        raise InputError(f"{quoted(change.item)} is no longer among the items.")
    if change.item is None and len(draft.items) > 1 and change.method != "percent" and change.value:
        raise InputError("Items have different units, so say which one this amount is of.")
    side: Side = "sources" if change.action == "supply" else "destinations"

    def changed(place: Place[Cell]) -> Place[Cell]:
        rows = zip(draft.goods, problem.columns.goods, place.amounts, needs(draft, place), strict=True)
        amounts = (
            change.applied_to(now, Fraction(1, goods.scale.per_unit))
            if change.item in (None, item.name)
            else given
            for item, goods, given, now in rows
        )
        return place._replace(amounts=tuple(amounts))

    wanted = change.source or change.destination
    return draft.with_places(
        side, tuple(changed(p) if wanted in (None, p.name) else p for p in draft.places(side))
    )


def _with_count(draft: Draft, change: Change) -> Draft:
    """A percentage is of each row. Otherwise a kind's first row gains, and its last rows lose."""
    rows = change.fleet_rows(draft)
    if not rows:
        missing = "vehicle" if change.kind is None else f"such row of {quoted(change.kind)}"
        raise InputError(f"{draft.phase_name(change.phase)} has no {missing}.")
    first = draft.vehicles[rows[0]]
    if first.count is None and change.method != "set":
        raise InputError(f"{first.name} has no count to change. Set it to a number.")
    counts = [figure(draft.vehicles[row].count) or 0 for row in rows]
    if change.method == "percent":
        changed = [change.applied_to(count, Fraction(1)) for count in counts]
    else:
        changed = list(_shared_out(change.value + (sum(counts) if change.method == "add" else 0), counts))
    vehicles = list(draft.vehicles)
    for row, count in zip(rows, changed, strict=True):
        vehicles[row] = vehicles[row]._replace(count=count)
    return replace(draft, vehicles=tuple(vehicles))


def _shared_out(total: Number, counts: list[Number]) -> list[Number]:
    kept = [min(count, max(total - sum(counts[:k]), 0)) for k, count in enumerate(counts)]
    return [total - sum(kept[1:]), *kept[1:]]


def with_links(draft: Draft, change: Change) -> Draft:
    """An unlisted estimate is listed in order to change it. A changed estimate is still an estimate."""
    has_kinds = format_of(draft) > 2

    def changed(listed: Link[Cell], whole: Link[Cell]) -> Link[Cell]:
        if change.action not in BOTH:
            return listed._replace(closed=change.action == "close")
        if change.method == "set":
            marks = tuple(mark for mark in listed.estimated if mark != change.action)
            if change.action == "time":
                return listed._replace(time=change.value, estimated=marks)
            return listed._replace(cost=change.value, trip_cost=None, estimated=marks)
        return _for_each_kind(draft, listed, change) if has_kinds else _for_one_kind(listed, whole, change)

    links = list(draft.links)
    for row, link in enumerate(draft.all_links):
        if change.covers(link) and row < len(draft.links):
            links[row] = changed(links[row], link)
        elif change.covers(link) and change.action != "reopen":
            links.append(changed(as_listed(draft, link.key), link))
    return replace(draft, links=tuple(links))


def _for_one_kind(listed: Link[Cell], whole: Link[Cell], change: Change) -> Link[Cell]:
    """Format 2 stores a changed estimate as a figure with a mark."""
    marks = tuple(mark for mark in BOTH if mark in (whole if mark == change.action else listed).estimated)
    if change.action == "time":
        return listed._replace(time=change.applied_to(whole.time), estimated=marks)
    return listed._replace(cost=change.applied_to(whole.cost), estimated=marks)


def _for_each_kind(draft: Draft, link: Link[Cell], change: Change) -> Link[Cell]:
    """A typed figure is changed where it stands. Estimates differ by kind, so their change is stored."""
    if change.action == "time" and link.time is not None:
        return link._replace(time=change.applied_to(link.time))
    if change.action == "cost":
        link = link._replace(cost=change.applied_to(link.cost), trip_cost=_prices(draft, link, change))
        if link.cost is not None or isinstance(link.trip_cost, int | float):
            return link
    factor, added = link.adjustment(change.action)
    if change.method == "percent":
        factor = tidy(change.applied_to(factor)) or 0
    adjustment = Adjustment(change.action, factor, tidy(change.applied_to(added)) or 0)
    others = [other for other in link.adjusted if other.measure != change.action]
    return link._replace(adjusted=tuple(sorted([*others, adjustment])))


def _prices(draft: Draft, link: Link[Cell], change: Change) -> TripCost:
    """An amount is added to the cost for a unit. Where none is typed, a trip pays it for a full load."""
    if change.method == "percent":
        if isinstance(link.trip_cost, tuple):
            return tuple((kind, change.applied_to(price)) for kind, price in link.trip_cost)
        return change.applied_to(link.trip_cost)
    if link.trip_cost is None or (link.cost is not None and "cost" not in link.estimated):
        return link.trip_cost
    prices: dict[str, Cell] = {}
    for vehicle in draft.vehicles_in(link.phase):
        if (price := link.price_for(vehicle.name)) is not None:
            for_a_load = from_fraction(fraction(change.value) * fraction(figure(vehicle.payload) or 0))
            prices.setdefault(vehicle.name, change._replace(value=for_a_load).applied_to(price))
    return tuple(prices.items())
