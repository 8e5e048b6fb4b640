"""What a draft implies but does not state: links from coordinates and vehicles, and needs from people.

A draft may have faults. Whatever cannot be worked out because of one is left as it is.
"""

import math
from collections.abc import Iterator, Sequence
from itertools import groupby
from operator import attrgetter
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from btptp import limits
from btptp.model.exact import DECIMAL_PLACES, Number, fraction, tidy
from btptp.model.notation import minutes_in
from btptp.model.records import PHASES, SIDES, Cell, Link, Place, Side, Vehicle
from btptp.model.tables import Tables
from btptp.text import rough

EARTH_RADIUS = 6371
DETOUR: dict[Cell, Number] = {1: 1.5, 2: 1}
BOTH = ("cost", "time")

Floats: TypeAlias = NDArray[np.float64]


class Reach(NamedTuple):
    """The destinations that one row of the fleet gets estimates to from one source."""

    row: int
    phase: Cell
    source: str
    columns: NDArray[np.intp]
    """The destinations' positions."""
    km: Floats


def great_circle(start: Any, end: Any) -> Floats:
    """Kilometres between (latitude, longitude) pairs in degrees, or arrays of them."""
    (lat1, lon1), (lat2, lon2) = (np.radians(np.asarray(point, dtype=float)).T for point in (start, end))
    half = np.sin((lat2 - lat1) / 2) ** 2 + np.cos(lat1) * np.cos(lat2) * np.sin((lon2 - lon1) / 2) ** 2
    km: Floats = 2 * EARTH_RADIUS * np.arcsin(np.sqrt(np.minimum(half, 1)))
    return km


def needs(draft: Tables[Cell], place: Place[Cell]) -> tuple[Cell, ...]:
    """A place's amounts, with each blank one worked out from its people, or else 0."""
    if not draft.items:
        return place.amounts

    def derived(per_unit: Number | None) -> int:
        people = figure(place.people)
        return math.ceil(fraction(people) / fraction(per_unit)) if people and per_unit else 0

    return tuple(
        derived(figure(item.people_per_unit)) if cell is None else cell
        for item, cell in zip(draft.items, place.amounts, strict=True)
    )


def excess(draft: Tables[Cell]) -> str | None:
    """Why the links, counted without making them, would be too many."""
    count, m, n = len(draft.links), len(draft.sources), len(draft.destinations)
    most = min(limits.LINKS, limits.ITEM_LINKS // len(draft.goods))
    if m * n > limits.PAIRS_TO_ESTIMATE and any(vehicle.estimate for vehicle in draft.vehicles):
        return f"{m:,} × {n:,} pairs are too many to estimate; the limit is {limits.PAIRS_TO_ESTIMATE:,}."
    legs = draft.listed_legs
    for _, group in groupby(unlisted(draft), attrgetter("phase", "source")):
        columns = np.concatenate([reach.columns for reach in group])
        count, legs = count + len(np.unique(columns)), legs + len(columns)
        if count > most:
            break
        if legs > limits.LEGS:
            return (
                "With its estimates, the rows of the fleet × the links that each may use are over the limit"
                f" of {limits.LEGS:,}."
            )
    if count <= most or len(draft.links) > limits.LINKS:
        return None
    if most == limits.LINKS:
        return f"With its estimates, the problem has more links than the limit of {limits.LINKS:,}."
    return (
        f"With {len(draft.items)} items the problem may have {most:,} links, estimates included, and it has"
        f" more. The limit on items × links is {limits.ITEM_LINKS:,}."
    )


def unlocated(draft: Tables[Cell]) -> Iterator[tuple[Side, int, Vehicle[Cell]]]:
    """The places that would get an estimated link if they had coordinates."""
    found: set[tuple[Side, int, Cell]] = set()
    for vehicle in (vehicle for phase in PHASES for vehicle in draft.vehicles_in(phase) if vehicle.estimate):
        for side, other in (SIDES, SIDES[::-1]):
            served, partners = open_to(draft, vehicle, side), open_to(draft, vehicle, other)
            listed = _partners(draft, vehicle.phase, side)
            for row, place in enumerate(draft.places(side)):
                is_blank = (place.lat, place.lon) == (None, None) and (side, row, vehicle.phase) not in found
                if is_blank and place.name in served and not partners <= listed.get(place.name, set()):
                    found.add((side, row, vehicle.phase))
                    yield side, row, vehicle


def open_to(draft: Tables[Cell], vehicle: Vehicle[Cell], side: Side) -> set[str]:
    """The places on one side that a vehicle may go to."""
    names = {place.name for place in draft.places(side) if place.admits(vehicle)}
    return names if side == "sources" or vehicle.serves is None else names.intersection(vehicle.serves)


def lack(draft: Tables[Cell], link: Link[Cell], field: str) -> str | None:
    """What an estimate of a listed link's cost or time is waiting for. None if its phase has no vehicle."""
    vehicles = [v for v in draft.vehicles_in(link.phase) if link.vehicles is None or v.name in link.vehicles]
    if link.source not in draft.rows["sources"] or link.destination not in draft.rows["destinations"]:
        return None
    vehicles = [
        vehicle for vehicle in vehicles if all(end.admits(vehicle) for end in draft.ends(link))
    ] or vehicles
    lacks = [_lack(draft, vehicle, link, field) for vehicle in vehicles]
    return lacks[0] if lacks and all(lacks) else None


def _lack(draft: Tables[Cell], vehicle: Vehicle[Cell], link: Link[Cell], field: str) -> str | None:
    if wanted := wanting(vehicle, field):
        return f"{vehicle.name} has no {wanted}"
    if link.distance is None and (field == "time" or not _has_flat_rates(vehicle)):
        for place in draft.ends(link):
            if point_of(place) is None:
                return f"it has no distance, and {place.name} has no coordinates"
    return None


def figure(cell: Cell) -> Number | None:
    return cell if isinstance(cell, int | float) and 0 <= cell <= limits.LARGEST_NUMBER else None


def point_of(place: Place[Cell]) -> tuple[Number, Number] | None:
    lat, lon = place.lat, place.lon
    if isinstance(lat, int | float) and isinstance(lon, int | float) and abs(lat) <= 90 and abs(lon) <= 180:
        return lat, lon
    return None


def wanting(vehicle: Vehicle[Cell], field: str) -> str | None:
    """What a vehicle lacks for estimating any link's cost or time."""
    if (field == "time" or vehicle.cost_per_hour) and not figure(vehicle.speed):
        return "speed"
    if field == "cost" and all(figure(rate) is None for rate in vehicle.rates):
        return "cost per km, hour, trip or day"
    return "payload" if field == "cost" and not figure(vehicle.payload) else None


def _has_flat_rates(vehicle: Vehicle[Cell]) -> bool:
    """Whether it is paid only by the trip or the day, so that a link's length does not matter."""
    is_hired = vehicle.cost_per_trip is not None or vehicle.cost_per_day is not None
    return is_hired and not vehicle.cost_per_km and not vehicle.cost_per_hour


def _detour(vehicle: Vehicle[Cell]) -> float:
    return float(figure(vehicle.detour) or DETOUR[vehicle.phase])


def _partners(draft: Tables[Cell], phase: Cell, side: Side) -> dict[str, set[str]]:
    """For each place on one side, those that a listed link of the phase joins it to."""
    found: dict[str, set[str]] = {}
    for link in draft.links:
        if link.phase == phase:
            own, other = link[:2] if side == "sources" else (link.destination, link.source)
            found.setdefault(own, set()).add(other)
    return found


def unlisted(draft: Tables[Cell]) -> Iterator[Reach]:
    """By phase, then by source, then by row of the fleet."""
    positions = draft.rows["destinations"]
    for phase in PHASES:
        rows = [
            row
            for row, vehicle in enumerate(draft.vehicles)
            if vehicle.phase == phase and vehicle.estimate and not any(wanting(vehicle, f) for f in BOTH)
        ]
        if not rows:
            continue
        points, listed = _points(draft.destinations), _partners(draft, phase, "sources")
        served = {row: np.zeros(len(points), dtype=bool) for row in rows}
        for row in rows:
            served[row][[positions[name] for name in open_to(draft, draft.vehicles[row], "destinations")]] = (
                True
            )
        for source in draft.sources:
            if (start := point_of(source)) is None:
                continue
            straight = great_circle(start, points)
            straight[[positions[name] for name in listed.get(source.name, ()) if name in positions]] = np.nan
            for row in rows:
                if source.admits(vehicle := draft.vehicles[row]):
                    km = straight * _detour(vehicle)
                    columns = np.flatnonzero(served[row] & (km <= float(figure(vehicle.range) or np.inf)))
                    yield Reach(row, phase, source.name, columns, km[columns])


def _points(places: Sequence[Place[Cell]]) -> Floats:
    return np.array([point_of(place) or (np.nan, np.nan) for place in places], dtype=float).reshape(-1, 2)


def lengths(draft: Tables[Cell], vehicle: Vehicle[Cell], links: Sequence[Link[Cell]]) -> Floats:
    """Each listed link's km for this vehicle, or NaN where they are not known."""
    starts = _points(draft.sources)[[draft.rows["sources"][link.source] for link in links]]
    ends = _points(draft.destinations)[[draft.rows["destinations"][link.destination] for link in links]]
    given = np.array([figure(link.distance) for link in links], dtype=float)
    return np.where(np.isnan(given), great_circle(starts, ends) * _detour(vehicle), given)


def times(draft: Tables[Cell], vehicle: Vehicle[Cell], km: Floats) -> list[Number | None]:
    minutes = minutes_in(draft.units.time) or 60
    hours = (figure(vehicle.handling) or 0) * minutes / 60 + km / float(figure(vehicle.speed) or 1)
    return _tidied(_nearest(hours * 10) * 6 / minutes)


def costs(vehicle: Vehicle[Cell], km: Floats) -> list[Number | None]:
    """For a unit of a full load, from the rates by the km and the hour."""
    if _has_flat_rates(vehicle):
        return [0] * len(km)
    exact, rounded = _unit_costs(vehicle, km)
    for position in np.flatnonzero(lost_in_rounding(vehicle, km)):
        rounded[position] = max(rough(exact[position]), 10**-DECIMAL_PLACES)
    return _tidied(rounded)


def has_tiny_rates(vehicle: Vehicle[Cell]) -> bool:
    """Whether the cost of a whole km would round to 0."""
    if wanting(vehicle, "cost"):
        return False
    (exact,), (rounded,) = _unit_costs(vehicle, np.ones(1))
    return bool(exact > 0 and rounded == 0)


def lost_in_rounding(vehicle: Vehicle[Cell], km: Floats) -> NDArray[np.bool_]:
    """The lengths whose cost tiny rates would round to 0. They keep three digits instead."""
    if not has_tiny_rates(vehicle):
        return np.zeros(len(km), dtype=bool)
    exact, rounded = _unit_costs(vehicle, km)
    lost: NDArray[np.bool_] = (exact > 0) & (rounded == 0)
    return lost


def _unit_costs(vehicle: Vehicle[Cell], km: Floats) -> tuple[Floats, Floats]:
    """Exact, and rounded."""
    per_km, per_hour, speed, payload = (
        float(figure(cell) or 0)
        for cell in (vehicle.cost_per_km, vehicle.cost_per_hour, vehicle.speed, vehicle.payload)
    )
    trip = 2 * (km * per_km + (km / speed * per_hour if per_hour else 0))
    per_unit = 100_000 if payload > 100 else 100
    return trip / payload, _nearest(trip / payload * per_unit) / per_unit


def _tidied(values: Floats) -> list[Number | None]:
    """Each distinct value is tidied once."""
    distinct, positions = np.unique(values, return_inverse=True)
    figures = [tidy(value) for value in distinct.tolist()]
    return [figures[position] for position in positions.tolist()]


def _nearest(values: Floats) -> Floats:
    """Halves round up, even where binary fractions have left one a hair short."""
    return np.floor(values * (1 + 1e-14) + 0.5)
