"""A problem's vehicles, legs and goods in whole steps: what the search computes on."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from btptp import limits
from btptp.errors import InputError
from btptp.findings import Finding, Kind, Location, Severity
from btptp.fleet.duty import LegFigures, VehicleType, WorkingHours
from btptp.fleet.loading import Hold, Size
from btptp.fleet.ways import Ways
from btptp.model.columns import Columns, Goods
from btptp.model.daytime import MINUTES_IN_A_DAY
from btptp.model.exact import Integers, Number, Scale, fraction, integers
from btptp.model.notation import minutes_in
from btptp.model.overlong import overlong_findings
from btptp.model.problem import Problem
from btptp.model.records import Item, Vehicle
from btptp.solver.graph import Graph
from btptp.solver.network import Network
from btptp.text import amount, listed

FINEST_SPLIT = 1000
"""Goods measured by weight split into thousandths."""


class Fleet:
    """A leg is a link as one type of vehicle sees it. Legs are named by their position in `problem.legs`."""

    def __init__(self, problem: Problem, without: int | None = None) -> None:
        """`without` is the position of one more link to treat as closed."""
        self.problem = problem
        self.columns = columns = _refined(problem)
        self.row = np.array([leg.row for leg in problem.legs], dtype=np.intp)
        self.link = np.array([leg.link for leg in problem.legs], dtype=np.intp)
        self.source, self.destination = columns.source[self.link], columns.destination[self.link]
        self.figures = _figures(problem, columns)
        self.time = integers([figures.time for figures in self.figures])

        splits = _splits(problem)
        volumes = [
            fraction(item.volume or 0) / goods.scale.per_unit
            for item, goods in zip(problem.goods, columns.goods, strict=True)
        ]
        volume_scale = _scale_of(volumes)
        self.sizes = [
            Size(goods.weight, int(volume * volume_scale.per_unit), split if item.weight == 1 else 0)
            for item, goods, volume, split in zip(problem.goods, columns.goods, volumes, splits, strict=True)
        ]
        self.types = [
            self._type(vehicle, np.flatnonzero((self.row == row) & (self.link != without)), volume_scale)
            for row, vehicle in enumerate(problem.fleet)
        ]

        self.takes = self._takes()
        """For each item and leg, whether some vehicle can carry the one along the other."""
        usable = [np.bincount(self.link[legs], minlength=len(problem.links)) > 0 for legs in self.takes]
        self.network = Network(problem, usable, lift_rule=True)
        """The same problem by the unit, in the problem's own steps."""
        self.graphs = [
            Graph(columns, k, _times(self.network.due[k], splits[k]), usable[k], columns.time)
            for k in (graph.item for graph in self.network.graphs)
        ]
        """One for each item that moves, with an arc for each link."""

    def type_of(self, leg: int) -> VehicleType:
        return self.types[self.row.item(leg)]

    def weight(self, load: Sequence[int]) -> int:
        return sum(size.weight * steps for size, steps in zip(self.sizes, load, strict=True))

    def leg_on(self, link: int, row: int) -> int | None:
        return self._legs_by_link.get((link, row))

    @cached_property
    def item_counts(self) -> NDArray[np.intp]:
        """How many items have some use for each leg."""
        counts: NDArray[np.intp] = np.zeros(len(self.link), dtype=np.intp)
        for graph in self.graphs:
            counts += self.takes[graph.item] & np.isin(self.link, graph.link)
        return counts

    @cached_property
    def phases_take_turns(self) -> bool:
        """Whether both phases have legs in use, and Phase II waits for Phase I."""
        phases = {self.types[row].phase for row in np.unique(self.row[self.item_counts > 0]).tolist()}
        return self.columns.phase2_start is None and len(phases) > 1

    @cached_property
    def lane(self) -> list[int]:
        """For each leg, the first in use on its link with the same hold. The goods cannot tell them apart."""
        first: dict[tuple[int, Hold], int] = {}
        lanes = list(range(len(self.link)))
        for leg in np.flatnonzero(self.item_counts).tolist():
            lanes[leg] = first.setdefault((self.link.item(leg), self.type_of(leg).hold), leg)
        return lanes

    def too_many_trips(self, count: int) -> InputError:
        unit = self.problem.units.quantity
        payloads = [f"{v.name} {amount(v.payload, unit)}" for v in self.problem.vehicles if v.payload]
        return InputError(
            f"A plan would take about {count:,} trips; the limit is {limits.TRIPS:,}. Check that the payloads"
            f" ({listed([*dict.fromkeys(payloads)])}) are in the same unit as the goods, or ignore the fleet."
        )

    @cached_property
    def _legs_by_link(self) -> dict[tuple[int, int], int]:
        return {(leg.link, leg.row): position for position, leg in enumerate(self.problem.legs)}

    def _type(self, vehicle: Vehicle[Number], legs: NDArray[np.intp], volume_scale: Scale) -> VehicleType:
        problem, columns = self.problem, self.columns
        own = {leg: self.figures[leg] for leg in legs.tolist()}
        shape = len(problem.sources), len(problem.destinations)
        midnight = -int(_start_minute(problem) * _minute(problem) * columns.time_scale.per_unit)
        return VehicleType(
            phase=int(vehicle.phase),
            count=None if vehicle.count is None else int(vehicle.count),
            hold=Hold(_limit(vehicle.payload, columns.weight_scale), _limit(vehicle.volume, volume_scale)),
            legs=own,
            ways=Ways(shape, [(leg.source, leg.destination, leg.time) for leg in own.values()]),
            base=None if vehicle.base is None else problem.rows["sources"][vehicle.base],
            available_from=columns.time_scale.steps_within(vehicle.from_ or 0),
            hours=working_hours(problem, vehicle, columns.time_scale),
            must_fit_day=vehicle.window is not None and not vehicle.stops_overnight,
            empty_cost=int(_empty_rate(problem, vehicle, columns.time_scale) * columns.cost_scale.per_unit),
            day_cost=columns.cost_scale.steps_within(vehicle.cost_per_day or 0),
            midnight=midnight,
        )

    def _takes(self) -> NDArray[np.bool_]:
        takes = np.zeros((len(self.sizes), len(self.link)), dtype=bool)
        for vehicle in self.types:
            if vehicle.count != 0:
                items = [k for k, size in enumerate(self.sizes) if vehicle.hold.room_for(size) >= 1]
                legs = [leg for leg, figures in vehicle.legs.items() if figures.source in vehicle.positioning]
                takes[np.ix_(items, legs)] = True
        return takes


def working_hours(problem: Problem, vehicle: Vehicle[Number], time_scale: Scale) -> WorkingHours:
    per_minute = _minute(problem) * time_scale.per_unit
    day = max(int(MINUTES_IN_A_DAY * per_minute), 1)
    if vehicle.window is None:
        return WorkingHours(0, day, day)
    opening, length = vehicle.window
    since_opening = (_start_minute(problem) - opening) % MINUTES_IN_A_DAY
    return WorkingHours(-int(since_opening * per_minute), int(length * per_minute), day)


def obstacles(problem: Problem) -> Iterator[Finding]:
    """What keeps goods off links that are open, in whole trips."""
    yield from overlong_findings(problem)
    for row, vehicle in enumerate(problem.vehicles):
        name, where, large = problem.vehicle_title(row), Location("vehicles", (row,)), []
        for item, goods in zip(problem.goods, problem.columns.goods, strict=True):
            step = Fraction(1, goods.scale.per_unit * _split(item, goods))
            sizes = ((item.weight, vehicle.payload), (item.volume or 0, vehicle.volume))
            if any(limit is not None and fraction(size) * step > fraction(limit) for size, limit in sizes):
                large.append(item.name or "Goods")
        if vehicle.count == 0:
            yield Finding(Kind.LEFT_OUT, Severity.WARNING, f"No {name} is available.", where)
        elif large:
            text = f"{listed(large)} cannot go by {name}: one unit is too heavy or too large."
            yield Finding(Kind.TOO_LARGE, Severity.WARNING, text, where)


def _limit(limit: Number | None, scale: Scale) -> int | None:
    return None if limit is None else scale.steps_within(limit)


def _split(item: Item[Number], goods: Goods) -> int:
    return max(FINEST_SPLIT // goods.scale.per_unit, 1) if item.weight == 1 else 1


def _splits(problem: Problem) -> list[int]:
    return [_split(item, goods) for item, goods in zip(problem.goods, problem.columns.goods, strict=True)]


def _times(steps: Integers, factor: int) -> Integers:
    return integers([step * factor for step in steps.tolist()])


def _scale_of(values: Iterable[Fraction]) -> Scale:
    """The coarsest scale on which every value is whole."""
    return Scale(math.lcm(*(value.denominator for value in values)))


def _minute(problem: Problem) -> Fraction:
    """In the problem's unit of time. One that btptp does not know has no clock, so any length will do."""
    return Fraction(1, minutes_in(problem.units.time) or 60)


def _start_minute(problem: Problem) -> int:
    start = problem.start_time
    return 0 if start is None else 60 * start.hour + start.minute


def _empty_rate(problem: Problem, vehicle: Vehicle[Number], time_scale: Scale) -> Fraction:
    """What one step of time costs, going empty."""
    per_km = fraction(vehicle.speed or 0) * fraction(vehicle.cost_per_km or 0)
    return (fraction(vehicle.cost_per_hour or 0) + per_km) / (60 * _minute(problem) * time_scale.per_unit)


def _refined(problem: Problem) -> Columns:
    """The problem's columns on scales fine enough for split goods, payloads, the clock and every price."""
    columns, vehicles, splits = problem.columns, problem.fleet, _splits(problem)
    finer = math.lcm(*splits, *(fraction(vehicle.payload or 1).denominator for vehicle in vehicles))
    goods = tuple(
        Goods(
            _times(own.supply, split),
            _times(own.demand, split),
            _times(own.shares, split),
            _times(own.capacities, split),
            Scale(own.scale.per_unit * split),
            own.weight * finer // split,
        )
        for own, split in zip(columns.goods, splits, strict=True)
    )
    weight_scale = Scale(columns.weight_scale.per_unit * finer)

    times = {leg.time for leg in problem.legs} | {vehicle.from_ or 0 for vehicle in vehicles}
    minutes = [_start_minute(problem), *(part for vehicle in vehicles for part in vehicle.window or ())]
    clock = (minute * _minute(problem) for minute in minutes)
    time_scale = _scale_of([*map(fraction, times), *clock, Fraction(1, columns.time_scale.per_unit)])
    finer_time = time_scale.per_unit // columns.time_scale.per_unit

    prices = {leg.trip_cost for leg in problem.legs} | {vehicle.cost_per_day or 0 for vehicle in vehicles}
    by_weight = (fraction(cost) / weight_scale.per_unit for cost in {leg.unit_cost for leg in problem.legs})
    by_time = (_empty_rate(problem, vehicle, time_scale) for vehicle in vehicles)
    by_unit = Fraction(1, columns.cost_scale.per_unit * finer)
    cost_scale = _scale_of([*map(fraction, prices), *by_weight, *by_time, by_unit])
    return replace(
        columns,
        goods=goods,
        time=_times(columns.time, finer_time),
        cost=_times(columns.cost, int(cost_scale.per_unit * by_unit)),
        phase2_start=None if columns.phase2_start is None else columns.phase2_start * finer_time,
        weight_scale=weight_scale,
        time_scale=time_scale,
        cost_scale=cost_scale,
    )


def _figures(problem: Problem, columns: Columns) -> list[LegFigures]:
    legs, cost_scale = problem.legs, columns.cost_scale
    times = {time: columns.time_scale.steps_within(time) for time in {leg.time for leg in legs}}
    by_trip = {cost: cost_scale.steps_within(cost) for cost in {leg.trip_cost for leg in legs}}
    by_weight = {
        cost: cost_scale.steps_within(cost) // columns.weight_scale.per_unit
        for cost in {leg.unit_cost for leg in legs}
    }
    sources, destinations = columns.source.tolist(), columns.destination.tolist()
    return [
        LegFigures(
            sources[leg.link],
            destinations[leg.link],
            times[leg.time],
            by_trip[leg.trip_cost],
            by_weight[leg.unit_cost],
        )
        for leg in legs
    ]
