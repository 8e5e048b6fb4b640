"""The rows that drafts and problems are made of.

In a problem every number is valid. In a draft a cell may also be blank, or hold the text that was typed.
"""

from typing import Generic, Literal, NamedTuple, TypeAlias, TypeVar

from btptp.model.exact import Number

Cell: TypeAlias = Number | str | None
Side: TypeAlias = Literal["sources", "destinations"]

SIDES: tuple[Side, Side] = ("sources", "destinations")
NOUN: dict[Side, str] = {"sources": "source", "destinations": "destination"}
AMOUNT: dict[Side, str] = {"sources": "supply", "destinations": "demand"}
PHASES = (1, 2)
PHASE_NAMES = ("Phase I", "Phase II")
SHORTAGE_RULES = ("proportional", "cheapest")

Value_co = TypeVar("Value_co", bound=Cell, covariant=True)


class Place(NamedTuple, Generic[Value_co]):
    """A source with its supply, or a destination with its demand."""

    name: str
    amount: Value_co
    priority: Value_co | None = None
    lat: Value_co | None = None
    lon: Value_co | None = None


class Link(NamedTuple, Generic[Value_co]):
    source: str
    destination: str
    phase: Value_co
    cost: Value_co
    time: Value_co
    capacity: Value_co | None = None
    closed: bool = False

    @property
    def route(self) -> str:
        return f"{self.source} → {self.destination}"

    @property
    def key(self) -> tuple[str, str, Value_co]:
        """What tells this link from every other in a problem."""
        return self.source, self.destination, self.phase


class Units(NamedTuple):
    quantity: str = ""
    cost: str = ""
    time: str = ""
