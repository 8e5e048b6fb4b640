"""The rows that drafts and problems are made of.

In a problem every number is valid. In a draft a cell may also be blank, or hold the text that was typed.
"""

from collections.abc import Container, Iterable, Iterator
from itertools import compress, count
from operator import itemgetter
from typing import Any, Generic, Literal, NamedTuple, TypeAlias, TypeVar

from btptp.model.daytime import window_of
from btptp.model.exact import Number

Cell: TypeAlias = Number | str | None
TripCost: TypeAlias = Cell | tuple[tuple[str, Cell], ...]
"""One price for every kind of vehicle, or pairs of a kind and its price."""
Side: TypeAlias = Literal["sources", "destinations"]

SIDES: tuple[Side, Side] = ("sources", "destinations")
NOUN: dict[Side, str] = {"sources": "source", "destinations": "destination"}
AMOUNT: dict[Side, str] = {"sources": "supply", "destinations": "demand"}
PHASES = (1, 2)
PHASE_NAMES = ("Phase I", "Phase II")
SHORTAGE_RULES = ("proportional", "cheapest", "reachable")

OVERNIGHT: dict[Cell, bool] = {1: True, 2: False}
"""Whether a vehicle of each phase may stop on its way for the night, unless its row says."""

Value_co = TypeVar("Value_co", bound=Cell, covariant=True)


class Item(NamedTuple, Generic[Value_co]):
    """One kind of goods. `weight` and `volume` are those of one unit."""

    name: str
    unit: str
    weight: Value_co
    volume: Value_co | None = None
    people_per_unit: Value_co | None = None


GOODS: Item[Number] = Item("", "", 1)
"""The one kind of goods in a problem that lists no items."""


class Vehicle(NamedTuple, Generic[Value_co]):
    """One row of the fleet. Rows with one name are one kind."""

    phase: Value_co
    name: str
    count: Value_co | None = None  # type: ignore[assignment]
    payload: Value_co | None = None
    volume: Value_co | None = None
    speed: Value_co | None = None
    detour: Value_co | None = None
    handling: Value_co | None = None
    cost_per_km: Value_co | None = None
    cost_per_hour: Value_co | None = None
    range: Value_co | None = None
    estimate: bool = False
    base: str | None = None
    from_: Value_co | None = None
    cost_per_trip: Value_co | None = None
    cost_per_day: Value_co | None = None
    hours: tuple[str, str] | str | None = None
    """Its opening and closing, as HH:MM. A draft may hold other text."""
    overnight: bool | None = None
    serves: tuple[str, ...] | None = None

    @property
    def window(self) -> tuple[int, int] | None:
        """Its opening minute of the day, and the length of its day in minutes."""
        return window_of(self.hours) if isinstance(self.hours, tuple) else None

    @property
    def stops_overnight(self) -> bool:
        return OVERNIGHT.get(self.phase, True) if self.overnight is None else self.overnight

    @property
    def rates(self) -> tuple[Value_co | None, ...]:
        return self.cost_per_km, self.cost_per_hour, self.cost_per_trip, self.cost_per_day

    @property
    def needs_trips(self) -> bool:
        """Whether it says anything that only a plan in whole trips can honour."""
        cells = self.count, self.hours, self.base, self.from_, self.cost_per_trip, self.cost_per_day
        return any(cell is not None for cell in cells)


class Place(NamedTuple, Generic[Value_co]):
    """A source with its supply, or a destination with its demand."""

    name: str
    amounts: tuple[Value_co, ...]
    """One for each kind of goods, in that item's unit."""
    priority: Value_co | None = None
    lat: Value_co | None = None
    lon: Value_co | None = None
    people: Value_co | None = None
    access: tuple[int | str, ...] | None = None
    """The phases, and the kinds of vehicle, that can serve it. None means all."""

    def admits(self, vehicle: Vehicle[Cell]) -> bool:
        return self.access is None or vehicle.phase in self.access or vehicle.name in self.access


class Adjustment(NamedTuple):
    """What a scenario did to each vehicle's own estimate of a link's "cost" or "time"."""

    measure: str
    factor: Number
    added: Number
    """After the factor. A cost is for each unit of a full load."""


class Link(NamedTuple, Generic[Value_co]):
    source: str
    destination: str
    phase: Value_co
    cost: Value_co
    time: Value_co
    capacity: Value_co | None = None
    closed: bool = False
    distance: Value_co | None = None
    estimated: tuple[str, ...] = ()
    """Which of "cost" and "time" come from a vehicle's speed and rates."""
    trip_cost: TripCost = None
    vehicles: tuple[str, ...] | None = None
    """The only kinds that may use it. None means all."""
    adjusted: tuple[Adjustment, ...] = ()

    def price_for(self, kind: str) -> Cell:
        """What one trip by this kind of vehicle costs, if the link says."""
        return dict(self.trip_cost).get(kind) if isinstance(self.trip_cost, tuple) else self.trip_cost

    def adjustment(self, measure: str) -> tuple[Number, Number]:
        """The factor and the addend."""
        for own in self.adjusted:
            if own.measure == measure:
                return own.factor, own.added
        return 1, 0

    @property
    def route(self) -> str:
        return f"{self.source} → {self.destination}"

    @property
    def key(self) -> tuple[str, str, Value_co]:
        """What tells this link from every other in a problem."""
        return self.source, self.destination, self.phase


LINK_FIELDS = {1: Link._fields[:7], 2: Link._fields[:9], 3: Link._fields}
"""Those that each version of the problem file has."""


def each(field: str, links: Iterable[Link[Cell]]) -> Iterator[Any]:
    """One field of every link, several times as fast as a loop."""
    return map(itemgetter(Link._fields.index(field)), links)


def rows_with(field: str, cells: Container[Cell], links: Iterable[Link[Cell]]) -> set[int]:
    """The positions of the links that have one of these cells in a field."""
    return set(compress(count(), map(cells.__contains__, each(field, links)))) if cells else set()


class Units(NamedTuple):
    quantity: str = ""
    cost: str = ""
    time: str = ""
