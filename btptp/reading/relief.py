"""What a sheet with items or vehicles is taken to mean where it does not say."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace

from btptp.findings import Kind
from btptp.model.draft import Draft
from btptp.model.exact import tidy
from btptp.model.notation import minutes_in
from btptp.model.records import PHASE_NAMES, SIDES, Cell, Link, Vehicle
from btptp.reading.ledger import Ledger
from btptp.text import listed


def with_relief_defaults(draft: Draft, stated: Collection[str], ledger: Ledger) -> Draft:
    at = ledger.ranges.with_role("item", "vehicle")[0]
    if "shortage" not in stated:
        draft = replace(draft, shortage="reachable")
        ledger.note(Kind.ASSUMED, "A shortage is shared among the places that can be reached.", at)
    if "require_both_phases" not in stated:
        draft = replace(draft, require_both_phases=False)
        ledger.note(Kind.ASSUMED, "A plan need not use both phases.", at)
    draft = replace(draft, vehicles=tuple(_estimating(draft, ledger)))
    draft = replace(draft, links=tuple(_with_distances(draft, ledger)))
    if draft.sources and draft.destinations:
        unstocked = [
            item.name
            for k, item in enumerate(draft.items)
            if any(place.amounts[k] for place in draft.destinations)
            if not any(place.amounts[k] for place in draft.sources)
        ]
        if unstocked:
            ledger.warn(
                f"No source has any {listed(unstocked, last='or')}. If it does, "
                "write the name alike in both lists.",
                at,
            )
    return draft


def _estimating(draft: Draft, ledger: Ledger) -> Iterator[Vehicle[Cell]]:
    listed_phases = {link.phase for link in draft.links if not link.closed}
    is_located = any(place.lat is not None for side in SIDES for place in draft.places(side))
    for vehicle in draft.vehicles:
        at, phase = ledger.ranges.with_role("vehicle")[0], draft.phase_title(2 if vehicle.phase == 2 else 1)
        if vehicle.phase in listed_phases:
            yield vehicle
        elif vehicle.speed is None or (listed_phases and not is_located):
            lack = (
                f"{vehicle.name} has no speed" if vehicle.speed is None else "the places have no coordinates"
            )
            ledger.warn(
                f"No links are listed for {phase}, and none can be estimated: {lack}.", at, Kind.MISSING
            )
            yield vehicle
        else:
            ledger.note(
                Kind.ASSUMED,
                f"No links are listed for {phase}, so they are estimated for {vehicle.name}.",
                at,
            )
            yield vehicle._replace(estimate=True)


def _with_distances(draft: Draft, ledger: Ledger) -> Iterator[Link[Cell]]:
    """With no coordinates, a road that has only a time is as long as its vehicle goes in that time."""
    hours = (minutes_in(draft.units.time) or 60) / 60
    vehicles = {vehicle.phase: vehicle for vehicle in draft.vehicles}
    for link in draft.links:
        vehicle = vehicles.get(link.phase) if link.cost is None and link.distance is None else None
        if (
            vehicle
            and isinstance(link.time, int | float)
            and isinstance(vehicle.speed, int | float)
            and any(place.lat is None for place in draft.ends(link))
        ):
            text = (
                f"Where a link has only a time, its distance is taken to be what {vehicle.name} covers in "
                "that time."
            )
            ledger.warn(text, ledger.ranges.with_role("time")[0], Kind.ASSUMED)
            yield link._replace(distance=tidy(round(link.time * hours * vehicle.speed, 3)))
        else:
            yield link


def wants_a_vehicle(draft: Draft) -> bool:
    """Whether a vehicle's speed and rates are all that its links wait for."""
    if draft.vehicles or not (draft.sources and draft.destinations):
        return False
    is_located = any(place.lat is not None for side in SIDES for place in draft.places(side))
    unpriced = [link for link in draft.links if link.cost is None]
    return (
        is_located if not draft.links else any(is_located or link.distance is not None for link in unpriced)
    )


def with_vehicles(draft: Draft, vehicles: Sequence[Vehicle[Cell]]) -> Draft:
    """As if the file had listed them."""
    links = tuple(link._replace(phase=link.phase or vehicles[0].phase) for link in draft.links)
    listed_phases = {link.phase for link in links if not link.closed}
    return replace(
        draft,
        links=links,
        vehicles=tuple(vehicle._replace(estimate=vehicle.phase not in listed_phases) for vehicle in vehicles),
        units=draft.units._replace(time=draft.units.time or "h"),
        phase_names=("Road", "Air") if draft.phase_names == PHASE_NAMES else draft.phase_names,
        shortage="reachable",
        require_both_phases=False,
    )
