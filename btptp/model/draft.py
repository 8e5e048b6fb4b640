"""A problem as far as it has been filled in, and what is still wrong with it."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Generic, NamedTuple

from btptp import limits
from btptp.model.records import (
    AMOUNT,
    NOUN,
    PHASE_NAMES,
    PHASES,
    SIDES,
    Cell,
    Link,
    Place,
    Side,
    Units,
    Value_co,
)
from btptp.text import number, quoted


class Fault(NamedTuple):
    where: str
    field: str
    cause: str

    def __str__(self) -> str:
        return f"{self.where}: {self.field} {self.cause}."


@dataclass(frozen=True, repr=False)
class Tables(Generic[Value_co]):
    """What a draft and a problem both hold."""

    sources: tuple[Place[Value_co], ...] = ()
    destinations: tuple[Place[Value_co], ...] = ()
    links: tuple[Link[Value_co], ...] = ()
    name: str = ""
    units: Units = Units()  # noqa: RUF009 (a tuple)
    phase_names: tuple[str, str] = PHASE_NAMES
    require_both_phases: bool = True
    shortage: str = "proportional"

    def places(self, side: Side) -> tuple[Place[Value_co], ...]:
        return self.sources if side == "sources" else self.destinations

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


@dataclass(frozen=True, repr=False)
class Draft(Tables[Cell]):
    def with_places(self, side: Side, places: tuple[Place[Cell], ...]) -> "Draft":
        return replace(self, sources=places) if side == "sources" else replace(self, destinations=places)

    @cached_property
    def pairs(self) -> dict[tuple[str, str], list[int]]:
        """The positions of the links on each pair."""
        found: dict[tuple[str, str], list[int]] = {}
        for position, link in enumerate(self.links):
            found.setdefault((link.source, link.destination), []).append(position)
        return found

    @cached_property
    def structure_faults(self) -> tuple[Fault, ...]:
        """Faults in names and in what links join. Editing never makes one, and cannot mend one."""
        return (*_name_faults(self), *_joining_faults(self))

    @cached_property
    def faults(self) -> tuple[Fault, ...]:
        """Everything that keeps this draft from being a problem."""
        cells = (*self.structure_faults, *_place_faults(self), *_link_faults(self))
        return cells or tuple(_emptiness(self))


def name_fault(name: str) -> str | None:
    if not name.strip():
        return "is blank"
    if len(name) > limits.NAME_LENGTH:
        return f"is longer than {limits.NAME_LENGTH} characters"
    return None


def number_fault(cell: Cell, low: float = 0, high: float = limits.LARGEST_NUMBER) -> str | None:
    if cell is None:
        return "is missing"
    if isinstance(cell, str):
        if re.fullmatch(r"[1-9]\d{0,2},\d{3}", cell):
            return f"is {quoted(cell)}, which could be {cell.replace(',', '')} or {cell.replace(',', '.')}"
        return f"is {quoted(cell)}, which is not a plain number"
    if low <= cell <= high:
        return None
    if abs(cell) > limits.LARGEST_NUMBER:
        return "is too large (the limit is 1e30)"
    if low == 0:
        return f"is negative ({number(cell)})"
    return f"is {number(cell)}, outside {low} to {high}"


def _name_faults(draft: Draft) -> Iterator[Fault]:
    for side in SIDES:
        seen = set()
        for position, name in enumerate(draft.names(side), 1):
            if cause := name_fault(name) or (name in seen and f"{quoted(name)} is repeated"):
                yield Fault(f"{NOUN[side].capitalize()} {position}", "the name", cause)
            seen.add(name)


def _joining_faults(draft: Draft) -> Iterator[Fault]:
    if len(draft.links) > limits.LINKS:
        yield Fault("The problem", f"{len(draft.links):,} links", f"are over the limit of {limits.LINKS:,}")
    sources, destinations = set(draft.names("sources")), set(draft.names("destinations"))
    for link in draft.links:
        if link.source not in sources:
            yield Fault(link.route, quoted(link.source), "is not among the sources")
        if link.destination not in destinations:
            yield Fault(link.route, quoted(link.destination), "is not among the destinations")


def _place_faults(draft: Draft) -> Iterator[Fault]:
    for side in SIDES:
        for place in draft.places(side):
            where = f"{NOUN[side].capitalize()} {place.name}"
            if cause := number_fault(place.amount):
                yield Fault(where, AMOUNT[side], cause)
            if place.priority is not None and not (isinstance(place.priority, int) and place.priority > 0):
                yield Fault(where, "priority", f"is {quoted(place.priority)}, not a whole number from 1 up")
            if (place.lat, place.lon) != (None, None):
                for field, cell, bound in (("latitude", place.lat, 90), ("longitude", place.lon, 180)):
                    if cause := number_fault(cell, -bound, bound):
                        yield Fault(where, field, cause)


def _link_faults(draft: Draft) -> Iterator[Fault]:
    seen = set()
    for link in draft.links:
        if link.phase is None:
            yield Fault(link.route, "phase", "is missing")
        elif link.phase not in PHASES:
            yield Fault(link.route, "phase", f"is {quoted(link.phase)}, not 1 or 2")
        elif link.key in seen:
            yield Fault(draft.link_name(link), "the link", "is repeated; a pair has one link in each phase")
        seen.add(link.key)
        if cause := number_fault(link.cost):
            yield Fault(draft.link_name(link), "cost", cause)
        if cause := number_fault(link.time):
            yield Fault(draft.link_name(link), "time", cause)
        if link.capacity is not None and (cause := number_fault(link.capacity)):
            yield Fault(draft.link_name(link), "capacity", cause)


def _emptiness(draft: Draft) -> Iterator[Fault]:
    for side in SIDES:
        if not any(place.amount for place in draft.places(side)):
            yield Fault("Nothing to ship", f"no {NOUN[side]}", f"has any {AMOUNT[side]}")
