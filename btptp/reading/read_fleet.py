"""Reads the fleet. A phase is planned with one kind of vehicle."""

from collections import defaultdict
from fractions import Fraction
from typing import Any

from btptp.findings import Kind
from btptp.model.field_types import Numeric
from btptp.model.notation import words
from btptp.model.records import PHASE_NAMES, PHASES, Cell, Vehicle
from btptp.model.tables import Tables
from btptp.reading.choices import PHASE_OPTIONS, Phases
from btptp.reading.layout.fleet_words import phase_of_vehicle, rate_role
from btptp.reading.layout.mapping import VEHICLE_FIELDS, VEHICLE_ROLES, Mark
from btptp.reading.layout.units import charged_per, scaled, size_of
from btptp.reading.ledger import Ledger, name_in
from btptp.reading.sheets.sheet import Spot
from btptp.reading.values import Values
from btptp.text import listed, quoted

LEAVE_OUT = "leave out"
FASTEST_ON_A_ROAD = 130


def read_fleet(ledger: Ledger, values: Values, phases: Phases) -> tuple[Vehicle[Cell], ...]:
    kinds: dict[int, list[tuple[Vehicle[Cell], Spot]]] = defaultdict(list)
    for name, cells in _rows(ledger).items():
        figures = _figures(name, cells, ledger, values)
        if phase := _phase(name, cells, figures.get("speed"), ledger, phases):
            kinds[phase].append((Vehicle(phase, name_in(name, "vehicle"), **figures), name))
    return tuple(filter(None, (_one_kind(phase, kinds[phase], ledger) for phase in PHASES if phase in kinds)))


def _rows(ledger: Ledger) -> dict[Spot, dict[str, tuple[Spot, Mark]]]:
    ranges = ledger.ranges
    rows: dict[Spot, dict[str, tuple[Spot, Mark]]] = defaultdict(dict)
    for mark in ranges.with_role(*VEHICLE_ROLES):
        cells, names, filled = ranges.filled(mark, "vehicle")
        for position in (filled & names.found).nonzero()[0].tolist():
            rows[names.cells.spot(position)][mark.role] = cells.spot(position), mark
    return dict(sorted(rows.items(), key=lambda row: row[0][1:]))


def _figures(
    name: Spot, cells: dict[str, tuple[Spot, Mark]], ledger: Ledger, values: Values
) -> dict[str, Any]:
    figures = {}
    for role, (spot, mark) in cells.items():
        if role in ("mode", "rate per"):
            continue
        if (known := VEHICLE_FIELDS.get(role)) and not isinstance(known.type, Numeric):
            figures[known.attribute] = known.type.typed(Tables(), spot.text, f"{spot}: the {known.key}")
            continue
        value, per = values.number(spot, mark), charged_per(mark.heading)
        field = known.attribute if known else None
        if role == "rate":
            per = cells["rate per"][0].text if "rate per" in cells else per
            field = rate_role(per) or _ask_rate(name, spot, per, ledger)
        if field and field.startswith("cost") and size_of(next(iter(words(per)), ""), "weight"):
            field = _ask_rate(name, spot, per, ledger)  # per tonne-km
        if field == "cost_per_km":
            value = scaled(value, 1 / (size_of(per.rpartition(" ")[2], "distance") or Fraction(1)))
        if field:
            figures[field] = value
    return figures


def _ask_rate(name: Spot, rate: Spot, per: str, ledger: Ledger) -> str | None:
    if per:
        text = (
            f"{rate}: the rate of {name.text} is per {quoted(per)}, and is left out. "
            "btptp charges by the km or the hour."
        )
        ledger.warn(text, rate, Kind.LEFT_OUT)
        return None
    options = {"cost_per_km": "Per km", "cost_per_hour": "Per hour"}
    return ledger.ask(
        f"rate of {name.text}", f"{rate}: is the rate of {name.text} per km or per hour?", options
    )


def _phase(
    name: Spot, cells: dict[str, tuple[Spot, Mark]], speed: Cell, ledger: Ledger, phases: Phases
) -> int | None:
    if "mode" in cells:
        stated = phases.phase(cells["mode"][0])
        return stated if isinstance(stated, int) else None
    phase = phases.own_words.get(name.text.casefold()) or phase_of_vehicle(name.text)
    if phase is None and isinstance(speed, int | float) and speed > FASTEST_ON_A_ROAD:
        ledger.note(Kind.ASSUMED, f"By its speed, {name.text} is taken to fly, in Phase II.", name)
        phase = 2
    if phase:
        phases.by_vehicles.add(phase)
        return phase
    text = f"{name}: does {quoted(name.text)} work in Phase I or in Phase II?"
    answer = ledger.ask(
        f"phase of {name.text.casefold()}", text, PHASE_OPTIONS | {LEAVE_OUT: "Leave it out"}, pressing=False
    )
    if answer is None:
        ledger.warn(
            f"{name}: {quoted(name.text)} is left out, since nothing says which phase it works in. "
            "Add a Phase column.",
            name,
            Kind.LEFT_OUT,
        )
    return int(answer) if answer in PHASE_OPTIONS else None


def _one_kind(phase: int, kinds: list[tuple[Vehicle[Cell], Spot]], ledger: Ledger) -> Vehicle[Cell] | None:
    present = [kind for kind in kinds if kind[0].count != 0] or kinds[:1]
    if len(present) == 1:
        return present[0][0]
    names = [vehicle.name for vehicle, _ in present]
    options = {
        name if names.count(name) == 1 else f"{name}, row {spot.row + 1}": vehicle
        for name, (vehicle, spot) in zip(names, present, strict=True)
    }
    cause = f"The fleet has several kinds of vehicle for {PHASE_NAMES[phase - 1]}: {listed(list(options))}."
    answer = ledger.ask(
        f"vehicle of phase {phase}",
        f"{cause} Which should it be planned with?",
        {key: key for key in options} | {LEAVE_OUT: "None"},
        pressing=False,
    )
    if answer is None:
        ledger.warn(
            f"{cause} A phase is planned with one kind, so they are left out until one is chosen.",
            present[0][1],
            Kind.LEFT_OUT,
        )
    return options.get(answer or "")
