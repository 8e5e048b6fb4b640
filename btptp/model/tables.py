"""What a draft and a problem both hold."""

from collections import Counter
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property
from typing import Generic

from btptp.model.daytime import start_in
from btptp.model.exact import Number
from btptp.model.records import (
    GOODS,
    PHASE_NAMES,
    PHASES,
    SIDES,
    Cell,
    Item,
    Link,
    Place,
    Side,
    Units,
    Value_co,
    Vehicle,
    each,
)


@dataclass(frozen=True, repr=False)
class Tables(Generic[Value_co]):
    sources: tuple[Place[Value_co], ...] = ()
    destinations: tuple[Place[Value_co], ...] = ()
    links: tuple[Link[Value_co], ...] = ()
    name: str = ""
    units: Units = Units()  # noqa: RUF009 (a tuple)
    phase_names: tuple[str, str] = PHASE_NAMES
    require_both_phases: bool = True
    shortage: str = "proportional"
    items: tuple[Item[Value_co], ...] = ()
    vehicles: tuple[Vehicle[Value_co], ...] = ()
    phase2_start: Value_co | None = None
    start: str | None = None
    """The local clock at time 0, as "2026-04-27 06:00"."""
    add_handling: bool = False
    """A typed time is for travel only, and each vehicle's handling is added to it."""

    @property
    def start_time(self) -> datetime | None:
        return None if self.start is None else start_in(self.start)

    @property
    def needs_start(self) -> bool:
        """Whether the clock decides its timetables or their cost."""
        return any(v.hours is not None or v.cost_per_day is not None for v in self.vehicles)

    @property
    def given(self) -> "Tables[Cell]":
        """What was entered, with nothing estimated or derived. This is what is stored."""
        return self

    @property
    def goods(self) -> tuple[Item[Value_co | Number], ...]:
        """The items, or the one unnamed kind of goods."""
        return self.items or (GOODS,)

    def unit_of(self, item: Item[Cell]) -> str:
        return item.unit or (self.units.quantity if item.weight == 1 else "")

    def vehicles_in(self, phase: Cell) -> tuple[Vehicle[Value_co], ...]:
        return tuple(vehicle for vehicle in self.vehicles if vehicle.phase == phase)

    def kinds(self, phase: Cell = None) -> list[str]:
        """The names of a phase's vehicles, or of all, each once."""
        return [*dict.fromkeys(vehicle.name for vehicle in self.vehicles if phase in (None, vehicle.phase))]

    def vehicle_title(self, row: int) -> str:
        """A vehicle's name, with its row if others share the name."""
        name = self.vehicles[row].name
        is_shared = sum(vehicle.name == name for vehicle in self.vehicles) > 1
        return f"{name} (row {row + 1})" if is_shared else name

    def can_reach(self, phase: Cell, place: Place[Cell]) -> bool:
        """Whether a place's access lets in any of a phase's vehicles."""
        return any(map(place.admits, self.vehicles_in(phase) or [Vehicle(phase, "")]))

    @cached_property
    def listed_legs(self) -> int:
        """The rows of the fleet times the links of their phase."""
        links = Counter(each("phase", self.links)) if self.vehicles else Counter()
        return sum(links[vehicle.phase] for vehicle in self.vehicles)

    def places(self, side: Side) -> tuple[Place[Value_co], ...]:
        return self.sources if side == "sources" else self.destinations

    @cached_property
    def rows(self) -> dict[Side, dict[str, int]]:
        """Each place's position, by its name."""
        return {side: {name: row for row, name in enumerate(self.names(side))} for side in SIDES}

    def ends(self, link: Link[Cell]) -> tuple[Place[Value_co], Place[Value_co]]:
        source, destination = self.rows["sources"][link.source], self.rows["destinations"][link.destination]
        return self.sources[source], self.destinations[destination]

    def names(self, side: Side) -> list[str]:
        return [place.name for place in self.places(side)]

    @property
    def phase_words(self) -> dict[str, int]:
        """The phases' own names, which outrank what a word such as "air" usually means."""
        return {
            name.casefold(): phase for phase, name in enumerate(self.phase_names, 1) if not name.isdigit()
        }

    def phase_name(self, phase: Cell) -> str:
        """The user's word for a phase, such as "Road"."""
        return self.phase_names[phase == 2] if phase in PHASES else "no phase"

    def phase_title(self, phase: int) -> str:
        """The user's word with the paper's: "Road (Phase I)"."""
        own, formal = self.phase_names[phase - 1], PHASE_NAMES[phase - 1]
        return own if own == formal else f"{own} ({formal})"

    def link_name(self, link: Link[Cell]) -> str:
        return f"{link.route} ({self.phase_name(link.phase)})" if link.phase in PHASES else link.route

    def __repr__(self) -> str:
        size = f"{len(self.sources)} × {len(self.destinations)}, {len(self.links)} links"
        return f"<{type(self).__name__} {self.name!r}: {size}>"
