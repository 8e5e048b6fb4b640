"""Faults in how the rows of the fleet fit one another, the clock and the links."""

from collections.abc import Iterator

from btptp import limits
from btptp.findings import Finding, Kind, Location, fault
from btptp.model.daytime import start_in
from btptp.model.field_types import stranger
from btptp.model.notation import minutes_in, number_fault
from btptp.model.records import PHASES, Cell, Link, each, rows_with
from btptp.model.tables import Tables
from btptp.text import quoted


def start_faults(draft: Tables[Cell]) -> Iterator[Finding]:
    if draft.start is None:
        return
    if start_in(draft.start) is None:
        text = f"The start is {quoted(draft.start)}, not a date and time such as 2026-04-27 06:00."
        yield fault(Kind.INVALID, text, Location("settings", column="start"))
    elif minutes_in(draft.units.time) is None:
        yield _unknown_unit(draft, "The problem has a start")


def size_faults(draft: Tables[Cell]) -> Iterator[Finding]:
    if len(draft.vehicles) > limits.FLEET_ROWS:
        text = f"The fleet has {len(draft.vehicles):,} rows; the limit is {limits.FLEET_ROWS}."
        yield fault(Kind.TOO_LARGE, text, Location("vehicles"))
    elif len(draft.links) <= limits.LINKS and draft.listed_legs > limits.LEGS:
        text = (
            f"The rows of the fleet × the links of their phase come to {draft.listed_legs:,};"
            f" the limit is {limits.LEGS:,}."
        )
        yield fault(Kind.TOO_LARGE, text, Location("vehicles"))


def row_faults(draft: Tables[Cell], row: int) -> Iterator[Finding]:
    vehicle, subject = draft.vehicles[row], f"Vehicle {draft.vehicle_title(row)}"
    if vehicle.count is None and vehicle.phase in PHASES and len(draft.vehicles_in(vehicle.phase)) > 1:
        phase = draft.phase_name(vehicle.phase)
        text = f"{subject}: count is missing, and is needed as {phase} has several rows."
        yield fault(Kind.MISSING, text, Location("vehicles", (row,), "count"))
    if minutes_in(draft.units.time) is None:
        needs = {"a speed": vehicle.speed, "hours": vehicle.hours, "a cost per day": vehicle.cost_per_day}
        if given := [name for name, cell in needs.items() if cell is not None]:
            yield _unknown_unit(draft, f"{subject} has {given[0]}")
    if vehicle.hours is not None and draft.start is None:
        text = f"{subject} has hours, so the problem needs a start, such as 2026-04-27 06:00."
        yield fault(Kind.MISSING, text, Location("vehicles", (row,), "hours"))


def link_faults(draft: Tables[Cell]) -> Iterator[Finding]:
    """In the links' prices for a trip, and in the kinds that they name."""
    rows: set[int] = set()
    for field in ("trip_cost", "vehicles"):
        rows |= rows_with(field, set(each(field, draft.links)) - {None}, draft.links)
    unloaded: set[int] = set()
    for row in sorted(rows):
        link = draft.links[row]
        if link.phase not in PHASES:
            continue
        for field, cause in _link_causes(draft, link):
            yield fault(Kind.INVALID, f"{draft.link_name(link)}: {cause}.", Location("links", (row,), field))
        for position, vehicle in enumerate(draft.vehicles):
            is_priced = vehicle.phase == link.phase and link.price_for(vehicle.name) is not None
            if is_priced and vehicle.payload is None and not vehicle.needs_trips and position not in unloaded:
                unloaded.add(position)
                text = (
                    f"Vehicle {draft.vehicle_title(position)}: payload is missing, and is needed as"
                    f" {draft.link_name(link)} has a price for a trip."
                )
                yield fault(Kind.MISSING, text, Location("vehicles", (position,), "payload"))


def _link_causes(draft: Tables[Cell], link: Link[Cell]) -> Iterator[tuple[str, str]]:
    kinds, phase = draft.kinds(link.phase), draft.phase_name(link.phase)
    among = f"the kinds of vehicle in {phase}"
    if cause := stranger(link.vehicles or (), kinds, among):
        yield "vehicles", f"vehicles {cause}"
    if isinstance(link.trip_cost, tuple):
        if cause := stranger([kind for kind, _ in link.trip_cost], kinds, among):
            yield "trip_cost", f"trip cost {cause}"
        for kind, price in link.trip_cost:
            if cause := number_fault(price):
                yield "trip_cost", f"trip cost of {kind} {cause}"
    elif link.trip_cost is not None:
        if cause := number_fault(link.trip_cost):
            yield "trip_cost", f"trip cost {cause}"
        elif not kinds:
            yield "trip_cost", f"a trip cost needs a vehicle with a payload, and {phase} has none"


def _unknown_unit(draft: Tables[Cell], reason: str) -> Finding:
    text = f"{reason}, so the unit of time must be h, min or days, not {quoted(draft.units.time)}."
    return fault(Kind.UNKNOWN, text, Location("settings", column="time"))
