"""A plan, and the front of best plans."""

import zlib
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple, overload

import numpy as np
from numpy.typing import NDArray

from btptp.model.columns import Columns
from btptp.model.exact import INT64_SAFE, Integers, Number, Scale, total
from btptp.model.problem import Problem
from btptp.model.records import Item, Link

if TYPE_CHECKING:
    import pandas as pd


class Load(NamedTuple):
    """The weight that one link carries, and what that costs."""

    link: Link[Number]
    quantity: Number
    cost: Number


class Shipment(NamedTuple):
    """One item's part of a load. `quantity` is in the item's own unit."""

    link: Link[Number]
    item: Item[Number]
    quantity: Number
    weight: Number
    cost: Number


class Movement(NamedTuple):
    """Goods on their way along one link: one vehicle's trip, or everything that the link carries.

    Times count from the start of the operation. The fields that have defaults are set only for a trip.
    """

    phase: int
    vehicle: int | None
    """From 1, in each phase. None unless it is a trip."""
    source: str
    destination: str
    departs: Number
    arrives: Number
    load: dict[str, Number]
    weight: Number
    cost: Number
    link: Link[Number]
    timed: bool = True
    """False if the empty move before it is a guess, because no links join its two ends."""
    estimated: tuple[str, ...] = ()
    """Which of "cost" and "time" are estimates, for its own vehicle. This is set for every movement."""
    timed_onward: bool = True
    """The same, for the empty move after it."""
    carrier: str = ""
    """The vehicle's name and number, such as "Truck 2"."""
    number: int | None = None
    """From 1, in the plan."""
    previous: Link[Number] | None = None
    """The link of the vehicle's trip before this one. None where the vehicle starts."""
    following: Link[Number] | None = None
    """The link of its next trip."""
    kind: str = ""
    """The name of the vehicle's kind."""
    row: int | None = None
    """The position of the vehicle's row in the problem's fleet."""
    leaves_base: Number | None = None
    """When the vehicle sets out empty from its base, if it must do so before this, its first trip."""
    empty_time: Number = 0
    """The paid empty time before it: from the base, or whatever a move takes beyond the last trip's time."""
    empty_cost: Number = 0
    hire: Number = 0
    """For the dates that it is the vehicle's first trip to reach. `cost` includes this and `empty_cost`."""


@dataclass(frozen=True, eq=False, repr=False)
class Plan:
    """A schedule for each phase. Only its shipments are held; tables are built when asked for."""

    problem: Problem
    used: NDArray[np.int32]
    """For each shipment, its link's position in `problem.links`,"""
    item: NDArray[np.int8]
    """its item's position in `problem.goods`,"""
    steps: Integers
    """and its quantity, in whole steps."""

    @property
    def columns(self) -> Columns:
        return self.problem.columns

    @property
    def trips(self) -> tuple[Movement, ...]:
        """By phase and vehicle, and then in order. A plan by the unit has none."""
        return ()

    @property
    def movements(self) -> Sequence[Movement]:
        """What there is to carry out: the trips, or by the unit, one movement for each link."""
        return self.trips or self.by_link()

    @property
    def gap(self) -> float | None:
        """The share by which a plan as fast could at most be cheaper. None where no bound is known."""
        return 0

    @cached_property
    def total_time(self) -> Number:
        """S_T: T1 + T2, unless Phase II has a start of its own."""
        time2 = self._time(2) if len(self._in(2)) else None
        return self.columns.time_scale.number(self.columns.total_time(self._time(1), time2))

    @cached_property
    def total_cost(self) -> Number:
        """C = C1 + C2."""
        return self.columns.cost_scale.number(self._cost(1) + self._cost(2))

    @cached_property
    def phase1_time(self) -> Number:
        """T1: the longest time among the Phase-I links used, or 0 if there are none."""
        return self.columns.time_scale.number(self._time(1))

    @cached_property
    def phase2_time(self) -> Number:
        """T2."""
        return self.columns.time_scale.number(self._time(2))

    @cached_property
    def phase1_cost(self) -> Number:
        """C1."""
        return self.columns.cost_scale.number(self._cost(1))

    @cached_property
    def phase2_cost(self) -> Number:
        """C2."""
        return self.columns.cost_scale.number(self._cost(2))

    @property
    def Y(self) -> "pd.DataFrame":  # noqa: N802 (the paper's name)
        """The Phase-I schedule: a row for each source and a column for each destination."""
        return self.schedule(1)

    @property
    def Z(self) -> "pd.DataFrame":  # noqa: N802
        """The Phase-II schedule."""
        return self.schedule(2)

    @property
    def shipments(self) -> "pd.DataFrame":
        """A row for each shipment: source, destination, phase, the item if there are items, and quantity."""
        import pandas as pd

        rows = [(*sent.link.key, sent.item.name, sent.quantity) for sent in self.by_item()]
        frame = pd.DataFrame(rows, columns=["source", "destination", "phase", "item", "quantity"])
        return frame if self.problem.items else frame.drop(columns="item")

    @property
    def links(self) -> list[int]:
        """The position of each link used, once."""
        return list(dict.fromkeys(self.used.tolist()))

    def loads(self) -> list[Load]:
        """Phase I first, then in the order of the sources and the destinations."""
        weight, cost = self.columns.weight_scale.number, self.columns.cost_scale.number
        return [
            Load(self.problem.links[link], weight(carried), cost(self._link_cost(link, carried)))
            for link, carried in self._carried().items()
        ]

    def by_item(self) -> list[Shipment]:
        """In the order of the loads, and then of the items. Items share a load's cost by weight."""
        columns, carried, order = self.columns, self._carried(), self._order()
        rows = zip(
            *(values[order].tolist() for values in (self.used, self.item, self.steps, self._weights())),
            strict=True,
        )
        return [
            Shipment(
                self.problem.links[link],
                self.problem.goods[item],
                columns.goods[item].scale.number(steps),
                columns.weight_scale.number(weight),
                Scale(columns.cost_scale.per_unit * carried[link]).number(
                    self._link_cost(link, carried[link]) * weight
                ),
            )
            for link, item, steps, weight in rows
        ]

    def by_link(self) -> list[Movement]:
        """Each load as one movement, from its first departure to its last arrival."""
        items: dict[Link[Number], dict[str, Number]] = {}
        for sent in self.by_item():
            items.setdefault(sent.link, {})[sent.item.name] = sent.quantity
        return [
            Movement(
                phase=int(link.phase),
                vehicle=None,
                source=link.source,
                destination=link.destination,
                departs=self._departure(link),
                arrives=self._arrival(link),
                load=items[link],
                weight=weight,
                cost=cost,
                link=link,
                estimated=link.estimated,
            )
            for link, weight, cost in self.loads()
        ]

    def phase_start(self, phase: Number) -> Number:
        if phase == 1:
            return 0
        start = self.problem.phase2_start
        return self.phase1_time if start is None else start

    def link_time(self, link: Link[Number]) -> Number:
        """From the start of its phase to its last arrival."""
        return link.time

    def phase_time(self, phase: Number) -> Number:
        return self.phase1_time if phase == 1 else self.phase2_time

    def phase_cost(self, phase: Number) -> Number:
        return self.phase1_cost if phase == 1 else self.phase2_cost

    def phase_load(self, phase: int) -> Number:
        return self.columns.weight_scale.number(sum(self._weights()[self._in(phase)].tolist()))

    def schedule(self, phase: int) -> "pd.DataFrame":
        import pandas as pd

        columns, chosen, weights = self.columns, self._in(phase), self._weights()
        grid = np.zeros((len(self.problem.sources), len(self.problem.destinations)), dtype=weights.dtype)
        np.add.at(
            grid, (columns.source[self.used[chosen]], columns.destination[self.used[chosen]]), weights[chosen]
        )
        per_unit = columns.weight_scale.per_unit
        return pd.DataFrame(
            grid if per_unit == 1 else (grid / per_unit).astype(float),
            index=pd.Index(self.problem.names("sources"), name="source"),
            columns=pd.Index(self.problem.names("destinations"), name="destination"),
        )

    def _departure(self, link: Link[Number]) -> Number:
        return self.phase_start(link.phase)

    def _arrival(self, link: Link[Number]) -> Number:
        return total([self.phase_start(link.phase), link.time])

    def _in(self, phase: int) -> NDArray[np.intp]:
        return np.flatnonzero(self.columns.phase[self.used] == phase)

    def _time(self, phase: int) -> int:
        return int(self.columns.time[self.used[self._in(phase)]].max(initial=0))

    def _cost(self, phase: int) -> int:
        chosen = self._in(phase)
        return int(self.columns.cost[self.used[chosen]].astype(object) @ self._weights()[chosen])

    def _link_cost(self, link: int, weight: int) -> int:
        return int(self.columns.cost[link]) * weight

    def _order(self) -> NDArray[np.intp]:
        columns, used = self.columns, self.used
        return np.lexsort((self.item, columns.destination[used], columns.source[used], columns.phase[used]))

    def _weights(self) -> Integers:
        per_step = [goods.weight for goods in self.columns.goods]
        if per_step == [1]:
            return self.steps
        weights: Integers = np.array(per_step, dtype=object)[self.item] * self.steps
        return weights.astype(np.int64) if weights.sum() < INT64_SAFE else weights

    def _carried(self) -> dict[int, int]:
        order = self._order()
        carried: dict[int, int] = {}
        for link, weight in zip(self.used[order].tolist(), self._weights()[order].tolist(), strict=True):
            carried[link] = carried.get(link, 0) + weight
        return carried

    def __repr__(self) -> str:
        return f"<Plan total_time={self.total_time} total_cost={self.total_cost}>"


@dataclass(frozen=True, eq=False)
class Front(Sequence[Plan]):
    """One plan for each non-dominated (S_T, C), cheapest first.

    If the search was stopped, `complete` is false: every plan here is on the front, but faster ones
    may be missing.
    """

    problem: Problem
    plans: tuple[Plan, ...] = field(repr=False)
    complete: bool
    solves: int
    seconds: float
    exact: bool = True
    """False for plans in whole trips. They are the best that were found, and are not proven best."""

    @cached_property
    def key(self) -> str:
        """Tells this front from another of the same problem: a partial one, or one in whole trips."""
        points = [(plan.total_time, plan.total_cost) for plan in self.plans] if not self.exact else len(self)
        return f"{self.problem.digest}-{zlib.crc32(repr(points).encode()):x}"

    @overload
    def __getitem__(self, index: int) -> Plan: ...
    @overload
    def __getitem__(self, index: slice) -> Sequence[Plan]: ...
    def __getitem__(self, index: int | slice) -> Plan | Sequence[Plan]:
        return self.plans[index]

    def __iter__(self) -> Iterator[Plan]:
        return iter(self.plans)

    def __len__(self) -> int:
        return len(self.plans)
