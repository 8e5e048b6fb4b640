"""The rows that drafts and problems are made of.

In a problem every number is valid. In a draft a cell may also be blank, or hold the text that was typed.
"""

from collections.abc import Container, Iterable, Iterator
from itertools import compress, count
from operator import itemgetter
from typing import Any, Generic, Literal, NamedTuple, TypeAlias, TypeVar

from btptp.model.exact import Number

Cell: TypeAlias = Number | str | None
Side: TypeAlias = Literal["sources", "destinations"]

SIDES: tuple[Side, Side] = ("sources", "destinations")
NOUN: dict[Side, str] = {"sources": "source", "destinations": "destination"}
AMOUNT: dict[Side, str] = {"sources": "supply", "destinations": "demand"}
PHASES = (1, 2)
PHASE_NAMES = ("Phase I", "Phase II")
SHORTAGE_RULES = ("proportional", "cheapest", "reachable")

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


class Place(NamedTuple, Generic[Value_co]):
    """A source with its supply, or a destination with its demand."""

    name: str
    amounts: tuple[Value_co, ...]
    """One for each kind of goods, in that item's unit."""
    priority: Value_co | None = None
    lat: Value_co | None = None
    lon: Value_co | None = None
    people: Value_co | None = None
    access: tuple[int, ...] | None = None
    """The phases that can serve it. None means both."""

    def admits(self, phase: Cell) -> bool:
        return self.access is None or phase in self.access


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

    @property
    def route(self) -> str:
        return f"{self.source} → {self.destination}"

    @property
    def key(self) -> tuple[str, str, Value_co]:
        """What tells this link from every other in a problem."""
        return self.source, self.destination, self.phase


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
