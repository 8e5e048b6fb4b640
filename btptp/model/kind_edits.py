"""Edits to what places and links say about kinds of vehicle: who may go there, and at what price."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any, TypeAlias

from btptp.errors import InputError
from btptp.model.draft import Draft
from btptp.model.exact import Number
from btptp.model.records import PHASES, SIDES, Cell, Link, Place, Vehicle

Heirs: TypeAlias = Mapping[str, Sequence[str]]
"""What each old name has become: no name, one, or several."""
LinkKey: TypeAlias = tuple[str, str, Cell]


def as_listed(draft: Draft, key: LinkKey) -> Link[Cell]:
    """An unlisted estimate as a listed link, which stays shut to the kinds that estimate no links."""
    source, destination, phase = key
    kinds = tuple(dict.fromkeys(vehicle.name for vehicle in draft.vehicles_in(phase) if vehicle.estimate))
    is_for_all = len(kinds) in (0, len(draft.kinds(phase)))
    return Link(source, destination, phase, None, None, vehicles=None if is_for_all else kinds)


def listed_link(draft: Draft, key: LinkKey) -> Link[Cell]:
    """A link as it is listed, or would be."""
    return next((link for link in draft.links if link.key == key), None) or as_listed(draft, key)


def with_link_fields(draft: Draft, key: LinkKey, **fields: Any) -> Draft:
    """A figure that is given here is no longer an estimate."""
    if all(link.key != key for link in draft.all_links):
        raise InputError(f"There is no longer a link {draft.link_name(as_listed(draft, key))}.")
    old = listed_link(draft, key)
    new = old._replace(**fields, estimated=tuple(mark for mark in old.estimated if mark not in fields))
    if old in draft.links:
        return replace(draft, links=tuple(new if link is old else link for link in draft.links))
    return draft if new == old else replace(draft, links=(*draft.links, new))


def with_price(draft: Draft, key: LinkKey, kind: str | None, price: Number) -> Draft:
    """Sets a link's price for a trip by one kind, or with None, by all."""
    link, kinds = listed_link(draft, key), draft.kinds(key[2])
    if kind is None or kinds == [kind]:
        return with_link_fields(draft, key, trip_cost=price)
    prices = {name: link.price_for(name) for name in kinds} | {kind: price}
    return with_link_fields(
        draft, key, trip_cost=tuple(pair for pair in prices.items() if pair[1] is not None)
    )


def with_kinds_renamed(draft: Draft, before: Sequence[Vehicle[Cell]], names: Sequence[str | None]) -> Draft:
    """Follows the rows `before` to their new `names`. None is for a row that was removed.

    A row keeps its access and its prices under a new name, unless it joins a kind that has its own.
    """
    rows = list(zip(before, names, strict=True))
    anywhere = _heirs([(vehicle.name, name) for vehicle, name in rows])
    by_phase: dict[Cell, Heirs] = {
        phase: _heirs([(vehicle.name, name) for vehicle, name in rows if vehicle.phase == phase])
        for phase in PHASES
    }
    for side in SIDES:
        draft = draft.with_places(side, tuple(_place(place, anywhere) for place in draft.places(side)))
    return replace(
        draft, links=tuple(_link(link, by_phase.get(link.phase, anywhere)) for link in draft.links)
    )


def renamed(names: Iterable[str], heirs: Heirs) -> tuple[str, ...]:
    return tuple(dict.fromkeys(heir for name in names for heir in heirs.get(name, [name])))


def _heirs(changes: Sequence[tuple[str, str | None]]) -> Heirs:
    forebears = {new: old for old, new in reversed(changes) if new is not None}
    forebears |= {old: old for old, new in changes if old == new}
    return {old: sorted(new for new in forebears if forebears[new] == old) for old, _ in changes}


def _place(place: Place[Cell], heirs: Heirs) -> Place[Cell]:
    if place.access is None:
        return place
    kinds = renamed([entry for entry in place.access if isinstance(entry, str)], heirs)
    return place._replace(access=(*(phase for phase in PHASES if phase in place.access), *sorted(kinds)))


def _link(link: Link[Cell], heirs: Heirs) -> Link[Cell]:
    if link.vehicles is not None:
        link = link._replace(vehicles=renamed(link.vehicles, heirs))
    if isinstance(link.trip_cost, tuple):
        prices = {heir: price for kind, price in link.trip_cost for heir in renamed([kind], heirs)}
        link = link._replace(trip_cost=tuple(prices.items()) or None)
    return link
