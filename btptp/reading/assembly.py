"""Turns any mapping into a draft, with everything that was assumed, is missing, or must be asked."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import islice
from typing import NamedTuple

from btptp.errors import InputError
from btptp.findings import Finding, Kind, Severity
from btptp.model.document import phase_names
from btptp.model.draft import Draft
from btptp.model.records import AMOUNT, NOUN, SIDES, Side
from btptp.reading.cautions import cautions
from btptp.reading.choices import Phases
from btptp.reading.layout.mapping import Mapping, Question
from btptp.reading.ledger import Ledger
from btptp.reading.read_fleet import read_fleet
from btptp.reading.read_items import Items
from btptp.reading.read_links import Links
from btptp.reading.read_names import read_names
from btptp.reading.read_places import Places
from btptp.reading.relief import with_relief_defaults
from btptp.reading.settings import read_settings
from btptp.reading.sheets.sheet import Sheet
from btptp.reading.spelling import likely_misspellings
from btptp.reading.split_cells import split_cells
from btptp.reading.values import Values
from btptp.text import counted, listed, quoted


class Reading(NamedTuple):
    draft: Draft
    findings: tuple[Finding, ...] = ()
    """Where a cell is at fault, the draft keeps what it said."""
    missing: tuple[str, ...] = ()
    """What the file does not give at all, such as "times" or "links"."""
    questions: tuple[Question, ...] = ()
    """Answered or not."""
    with_access: frozenset[Side] = frozenset()
    """The sides whose access the file states, be it only that every place can be reached."""

    def found(self, severity: Severity) -> tuple[str, ...]:
        return tuple(finding.text for finding in self.findings if finding.severity is severity)

    @property
    def faults(self) -> tuple[str, ...]:
        return self.found(Severity.FAULT)


def assemble(sheets: Sequence[Sheet], mapping: Mapping, name: str) -> Reading:
    """Raises `InputError` where the ranges contradict each other."""
    ledger = Ledger(sheets, mapping)
    start, stated = read_settings(ledger, name)
    split_cells(ledger)
    cautions(ledger)
    has_items, has_fleet = (bool(ledger.ranges.with_role(role)) for role in ("item", "vehicle"))
    read_names(ledger, is_relief=has_items or has_fleet)
    values, phases = Values(ledger, start.units, has_items), Phases(ledger, start.phase_words)
    links = Links(ledger, phases)
    items = Items(ledger, values)
    places = Places(ledger, values, items)
    vehicles = read_fleet(ledger, values, phases)
    if not vehicles:
        links.check_grids()
    served = [vehicle.phase for vehicle in vehicles]
    default_phase = (
        (2 if served == [2] and not ledger.questions else 1)
        if has_fleet and "phase" not in links.given
        else None
    )
    draft = replace(
        start,
        sources=tuple(places.of("sources")),
        destinations=tuple(places.of("destinations")),
        links=links.read(values, served, default_phase),
        items=tuple(items.all()),
        vehicles=vehicles,
        units=values.units,
    )
    if not (draft.sources or draft.destinations):
        raise InputError(
            "No places were found: there is no list of stock, of needs or of links, and no grid."
        )
    if "phase_names" not in stated:
        names = phases.name(1), phases.name(2)
        draft = replace(draft, phase_names=phase_names(*names) if names[0] != names[1] else draft.phase_names)
    if default_phase and draft.links:
        ledger.warn(
            f"The links give no mode, and are taken to be in {draft.phase_title(default_phase)}.",
            ledger.ranges.marks[0],
            Kind.ASSUMED,
        )
    if has_items or has_fleet:
        draft = with_relief_defaults(draft, stated, ledger)
    _check_places(draft, links, ledger)
    findings = tuple(finding for own in ledger.findings.values() for finding in own.values())
    given = links.given | ({"phase"} if default_phase else set())
    return Reading(
        draft,
        findings,
        _missing(draft, given),
        tuple(ledger.questions.values()),
        frozenset(side for side, _ in places.barred),
    )


def _check_places(draft: Draft, links: Links, ledger: Ledger) -> None:
    if ledger.strays:
        names = listed([*map(quoted, ledger.strays)], most=4)
        text = f"{counted(len(ledger.strays), 'place')} with no stock, needs or links left out: {names}."
        ledger.note(Kind.LEFT_OUT, text, next(iter(ledger.strays.values())))
    for end, side in enumerate(SIDES):
        if side not in ledger.closed_sides and links.has_a_lone_place(side):
            for name, text in islice(likely_misspellings(draft, side), 5):
                ledger.warn(text, ledger.places[side][name])
        elif (
            side in ledger.closed_sides
            and draft.links
            and not any(vehicle.estimate for vehicle in draft.vehicles)
        ):
            linked = {link[end] for link in draft.links}
            if lone := [name for name in ledger.places[side] if name not in linked]:
                names = listed([*map(quoted, lone)], most=4)
                text = f"No link joins {names}, which is read as a {NOUN[side]} with its own {AMOUNT[side]}."
                ledger.warn(text, ledger.places[side][lone[0]])


def _missing(draft: Draft, given: set[str]) -> tuple[str, ...]:
    missing = []
    if not draft.links and not any(vehicle.estimate for vehicle in draft.vehicles):
        missing.append("links")
    if draft.links and not draft.vehicles:
        missing += [f"{what}s" for what in ("cost", "time", "phase") if what not in given]
    for side, plural in zip(SIDES, ("supplies", "demands"), strict=True):
        derives = side == "destinations" and any(item.people_per_unit for item in draft.items)
        cells = (
            cell
            for place in draft.places(side)
            for cell in (*place.amounts, place.people if derives else None)
        )
        missing += [plural] if all(cell is None for cell in cells) else []
    return tuple(missing)
