"""Edits to a draft's links, estimated ones included. Each gives a new draft, or raises `InputError`."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any, Literal, NamedTuple, TypeAlias

from btptp import limits
from btptp.errors import InputError
from btptp.model import estimates
from btptp.model.answers import typed_phase
from btptp.model.draft import Draft
from btptp.model.kind_edits import as_listed
from btptp.model.notation import NO_ROUTE, typed_cell
from btptp.model.records import NOUN, PHASES, SIDES, Cell, Link
from btptp.text import quoted

Measure: TypeAlias = Literal["cost", "time", "phase", "capacity", "distance"]
Tag: TypeAlias = Literal[1, 2, "closed", "open", "removed"]


class Slot(NamedTuple):
    """One link of a pair, which need not exist yet."""

    source: str
    destination: str
    layer: int | None = None
    """The phase on show. None for both."""
    lane: int = 0
    """The link's place among those on show."""


class Outcome(NamedTuple):
    draft: Draft
    reopened: list[Link[Cell]]
    crowded: list[Link[Cell]]
    """Not moved to the other phase, because their pair has a link in it."""
    implied: list[Link[Cell]]
    """Neither moved nor removed, because their vehicle would estimate them again."""
    barred: list[Link[Cell]]
    """Not reopened, because their phase has no access to one of their ends."""


def typed(draft: Draft, measure: Measure, cells: Mapping[Slot, str]) -> Outcome:
    """A dash closes a link, and a figure reopens it. A blank gives way to the estimate, if there is one."""
    work = _Work(draft, cells)
    for slot, text in cells.items():
        text = text.strip()
        dash = text.casefold() in NO_ROUTE and text.casefold() not in draft.phase_words
        position = work.find(slot, create=bool(text) and not dash)
        if position is None:
            continue
        if dash and measure != "capacity":
            work.tag(position, "closed")
        else:
            work.type(position, measure, "" if dash else text)
    return work.outcome()


def tagged(draft: Draft, chosen: Callable[[Link[Cell]], bool], tag: Tag) -> Outcome:
    """`chosen` sees each link with its estimates."""
    positions = [position for position, link in enumerate(draft.all_links) if chosen(link)]
    work = _Work(draft, (draft.all_links[position] for position in positions))
    for position in positions:
        work.tag(position, tag)
    return work.outcome()


def tagged_at(draft: Draft, slot: Slot, tag: Tag) -> Outcome:
    """Giving a phase to a slot with no link makes one."""
    work = _Work(draft, [slot])
    position = work.find(slot, create=tag in PHASES and slot.layer in (None, tag))
    if position is not None:
        work.tag(position, tag)
    return work.outcome()


def in_layer(link: Link[Cell], layer: int | None) -> bool:
    """A link with no proper phase yet shows in either."""
    return layer in (None, link.phase) or link.phase not in PHASES


def lane_order(link: Link[Cell]) -> int:
    return 0 if link.phase == 1 else 1 if link.phase == 2 else 2


def is_bare(link: Link[Cell]) -> bool:
    cells = link.cost, link.time, link.capacity, link.distance, link.trip_cost, link.vehicles
    return all(cell is None for cell in cells)


class _Work:
    """Changes to the links of some pairs. Positions are those of `all_links`, and then the new links."""

    def __init__(self, draft: Draft, ends: Iterable[Slot | Link[Cell]]) -> None:
        self.draft, self.size = draft, len(draft.all_links)
        self.pairs: dict[tuple[str, str], list[int]] = {(end.source, end.destination): [] for end in ends}
        for position, link in enumerate(draft.all_links):
            if link[:2] in self.pairs:
                self.pairs[link[:2]].append(position)
        self.changed: dict[int, Link[Cell]] = {}
        self.removed: set[int] = set()
        self.emptied: set[int] = set()
        """Links that go if nothing is left of them."""
        self.report = Outcome(draft, [], [], [], [])

    def link(self, position: int) -> Link[Cell]:
        """As it is listed, or would be: with no estimate filled in."""
        if position in self.changed:
            return self.changed[position]
        if position < len(self.draft.links):
            return self.draft.links[position]
        return as_listed(self.draft, self.draft.all_links[position].key)

    def find(self, slot: Slot, create: bool) -> int | None:
        for side, name in zip(SIDES, slot[:2], strict=True):
            if name not in self.draft.rows[side]:
                raise InputError(f"There is no longer a {NOUN[side]} called {quoted(name)}.")
        on_pair = self.pairs[slot[:2]]
        shown = [position for position in on_pair if in_layer(self.link(position), slot.layer)]
        shown.sort(key=lambda position: lane_order(self.link(position)))
        if slot.lane < len(shown):
            position = shown[slot.lane]
            if create and slot.layer and self.link(position).phase is None:
                self._change(position, phase=slot.layer)
            return position
        if not create:
            return None
        on_pair.append(self.size)
        self.changed[self.size] = Link(slot.source, slot.destination, slot.layer, None, None)
        self.size += 1
        return on_pair[-1]

    def type(self, position: int, measure: Measure, text: str) -> None:
        unit = self.draft.units.time if measure == "time" else None
        value = typed_phase(text, self.draft.phase_words) if measure == "phase" else typed_cell(text, unit)
        link = self.link(position)
        if measure == "phase" and value in PHASES:
            self.tag(position, 1 if value == 1 else 2)
        elif measure == "phase" and self._is_unlisted(position):
            self.report.implied.append(link)
        elif value is None:
            self._change(position, **{measure: None}, estimated=_unmarked(link, measure))
            self.emptied.add(position)
        else:
            self._change(position, **{measure: value}, estimated=_unmarked(link, measure))
            if measure in estimates.BOTH:
                self._reopen(position, report=True)

    def tag(self, position: int, tag: Tag) -> None:
        link = self.link(position)
        if tag == "closed":
            self._change(position, closed=True)
            self.emptied.add(position)
        elif tag in ("open", link.phase):
            self._reopen(position, report=tag != "open")
        elif any(self.link(other).phase == tag for other in self.pairs[link[:2]]):
            self.report.crowded.append(link)
        elif self._is_unlisted(position):
            self.report.implied.append(link)
        elif tag == "removed":
            self.removed.add(position)
        else:
            self._change(position, phase=tag)
            self._reopen(position, report=True)

    def outcome(self) -> Outcome:
        """A bare link stays listed only where that is what gets it an estimate, or keeps one closed."""
        bare = {position: link for position in self.emptied if is_bare(link := self.link(position))}
        gone = self.removed | {k for k, link in bare.items() if not (link.closed and self._estimable(link))}
        draft = self._without(gone)
        if doubtful := [k for k in gone - self.removed if self._estimable(bare[k])]:
            implied = {link.key for link in draft.all_links}
            if needed := {position for position in doubtful if bare[position].key not in implied}:
                draft = self._without(gone - needed)
        if len(draft.links) > limits.LINKS:
            raise InputError(f"{len(draft.links):,} links would be over the limit of {limits.LINKS:,}.")
        return self.report._replace(draft=draft)

    def _without(self, gone: set[int]) -> Draft:
        links: Sequence[Link[Cell]] = self.draft.links
        kept = [self.changed.get(k, link) for k, link in enumerate(links) if k not in gone]
        kept += [link for k, link in self.changed.items() if k >= len(links) and k not in gone]
        return replace(self.draft, links=tuple(kept))

    def _change(self, position: int, **fields: Any) -> None:
        self.changed[position] = self.link(position)._replace(**fields)

    def _reopen(self, position: int, report: bool) -> None:
        link = self.link(position)
        if link.closed:
            self._change(position, closed=False)
            if self._estimable(link):
                self.emptied.add(position)
        if link.phase in PHASES and not all(
            self.draft.can_reach(link.phase, end) for end in self.draft.ends(link)
        ):
            self.report.barred.append(link)
        elif link.closed and report:
            self.report.reopened.append(link)

    def _is_unlisted(self, position: int) -> bool:
        return len(self.draft.links) <= position < len(self.draft.all_links)

    def _estimable(self, link: Link[Cell]) -> bool:
        lacks = (estimates.lack(self.draft, link, field) for field in estimates.BOTH)
        return bool(self.draft.vehicles_in(link.phase)) and not any(lacks)


def _unmarked(link: Link[Cell], measure: Measure) -> tuple[str, ...]:
    return tuple(name for name in link.estimated if name != measure)
