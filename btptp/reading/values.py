"""Reads cells as numbers, by the conventions of the files as a whole, in one unit for each measure."""

from collections.abc import Iterator
from fractions import Fraction
from functools import cached_property

import numpy as np

from btptp.errors import InputError
from btptp.findings import Kind
from btptp.model.notation import TIME_UNITS, DecimalMark, Figure, label, number_fault, words
from btptp.model.records import Cell, Units
from btptp.reading.layout.mapping import VEHICLE_FIELDS, Mark
from btptp.reading.layout.units import charged_per, same_count, same_currency, scaled, size_of, unit_of
from btptp.reading.layout.vocabulary import VEHICLES
from btptp.reading.ledger import Ledger
from btptp.reading.sheets.cells import UNCALCULATED, is_broken
from btptp.reading.sheets.sheet import Sheet, Spot, distinct
from btptp.text import plain, quoted

DECIMAL_MARK = "decimal mark"
_MEASURE_OF = {
    **dict.fromkeys(("supply", "demand", "amount", "capacity"), "quantity"),
    **{role: role for role in ("cost", "time", "weight", "distance", "volume")},
    **{role: field.type.measure for role, field in VEHICLE_FIELDS.items() if field.type.measure},
    "rate": "cost",
}
_FIXED_UNITS = {"weight": "t", "distance": "km", "volume": "m3", "speed": "km/h"}
_MARKS = {".": "Point: 1,234.5", ",": "Comma: 1.234,5"}


class Values:
    """Cells that cannot be read stay as text, and the ledger says where they are."""

    def __init__(self, ledger: Ledger, stated: Units, has_items: bool) -> None:
        self.ledger, self.has_items = ledger, has_items
        self._met: dict[Mark, dict[str, Spot]] = {}
        """The units that each range's cells are written with."""
        self._proofs: dict[Sheet, set[DecimalMark | None]] = {}
        self._scales: dict[tuple[Mark, str, bool], Fraction | int | None] = {}
        for mark in ledger.ranges.with_role(*_MEASURE_OF, "people", "people_per_unit", "detour"):
            cells = ledger.ranges.cells(mark)
            figures, codes = cells.sheet.figures, cells.codes
            written = {code: found for code in distinct(codes) if (found := figures[code])}
            self._proofs.setdefault(cells.sheet, set()).update(found.mark for found in written.values())
            by_unit = {found.unit: code for code, found in written.items()}
            self._met[mark] = {
                unit: cells.spot(int((codes == code).argmax())) for unit, code in by_unit.items()
            }
        has_fleet = bool(ledger.ranges.with_role("vehicle"))
        times = [
            TIME_UNITS.get(words(unit)[0], unit)
            for unit, _ in self._units("time", roles=("time",))
            if words(unit)
        ]
        self.units = Units(
            "t" if has_items else stated.quantity or next((unit for unit, _ in self._units("quantity")), ""),
            stated.cost or next((unit for unit, _ in self._units("cost")), ""),
            stated.time
            or next((unit for unit in ("h", "min", "days") if unit in times), "h" if has_fleet else ""),
        )

    def _units(self, measure: str, roles: tuple[str, ...] = ()) -> Iterator[tuple[str, Mark]]:
        for role in roles or [role for role, own in _MEASURE_OF.items() if own == measure]:
            for mark in self.ledger.ranges.with_role(role):
                met = (unit_of(mark.heading, measure), *self._met[mark])
                yield from ((label(unit, "A unit"), mark) for unit in met if unit)

    def figure(self, spot: Spot) -> Figure | None:
        return spot.sheet.figures[int(spot.sheet.codes.item(spot.row, spot.column))]

    def number(self, spot: Spot, mark: Mark, converted: bool = True) -> Cell:
        """In the problem's units, unless it is not to be `converted`."""
        code = spot.sheet.codes.item(spot.row, spot.column)
        raw, found = spot.sheet.values[code], spot.sheet.figures[code]
        if raw == "":
            return None
        value: Cell = raw
        if found and (":" not in str(raw) or _MEASURE_OF.get(mark.role) == "time"):
            value = found.value(self._decimal_mark(spot, found) if found.ambiguous else None)
            scale = self._scale(mark, found.unit, spot) if converted and mark.role in _MEASURE_OF else 1
            value = raw if scale is None else scaled(value, scale)
        return self.checked(value, spot, mark.role)

    def magnitude(self, spot: Spot, mark: Mark) -> Cell:
        """Of a number whose sign only says which side it is of."""
        found = self.figure(spot) or Figure(0, 0)
        return abs(found.value(self._decimal_mark(spot, found) if found.ambiguous else None) or 0)

    def checked(self, value: Cell, spot: Spot, role: str, bound: int | None = None) -> Cell:
        cause = number_fault(value, -bound, bound) if bound else number_fault(value)
        if cause is None:
            return value
        if value == UNCALCULATED:
            cause = (
                "is a formula that was never calculated. Open the file in a spreadsheet, recalculate, "
                "and save it"
            )
        elif isinstance(value, str) and is_broken(value):
            cause = f"is {quoted(value)}, an error value"
        self.ledger.fault(Kind.INVALID, f"{role.replace('_', ' ')} {cause}.", spot)
        return value

    def _decimal_mark(self, spot: Spot, found: Figure) -> DecimalMark:
        """As answered, or as other numbers prove: the sheet's, the other sheets', or the coordinates."""
        own = self._proofs.get(spot.sheet, set()) - {None}
        is_csv = spot.sheet.delimiter == ","
        kin = (marks for sheet, marks in self._proofs.items() if sheet.delimiter == spot.sheet.delimiter)
        proven = own or set().union(*kin) - {None} or (set() if is_csv else self._marks_of_coordinates)
        if DECIMAL_MARK not in self.ledger.answers:
            if len(proven) == 1:
                return "," if "," in proven else "."
            if is_csv and not proven:
                text = "Commas separate this file's cells, so the point is its decimal mark: 1,200 is 1200."
                self.ledger.note(Kind.ASSUMED, text, spot)
                return "."
        elif proven and self.ledger.answers[DECIMAL_MARK] not in proven:
            self.ledger.warn(
                f"{spot.sheet}: the decimal mark that was chosen is not the one that other numbers have.",
                spot,
            )
        either = (
            f"{quoted(spot.text)} could be {plain(found.with_point or 0)} or {plain(found.with_comma or 0)}"
        )
        text = f"{spot}: {either}. Say whether the decimal mark is a point or a comma."
        return "," if self.ledger.ask(DECIMAL_MARK, text, _MARKS) == "," else "."

    @cached_property
    def _marks_of_coordinates(self) -> set[DecimalMark | None]:
        ranges = self.ledger.ranges
        spots = (spot for mark in ranges.with_role("lat", "lon") for spot in ranges.cells(mark).distinct()[0])
        written = "".join(spot.raw for spot in spots if isinstance(spot.raw, str) and self.figure(spot))
        return {","} if "," in written and "." not in written else set()

    def unit_of(self, mark: Mark, own: str, spot: Spot) -> str | None:
        """A cell's own unit, its heading's, or its neighbours'. None if they have several."""
        measure = _MEASURE_OF[mark.role]
        if unit := own or unit_of(mark.heading, measure):
            return unit
        others = {unit: at for unit, at in self._met[mark].items() if unit}
        if len(others) > 1 and measure != "cost":
            text = f"{quoted(spot.text)} has no unit, and others in {mark.area} are in {' or '.join(others)}."
            self.ledger.fault(Kind.INVALID, text, spot)
            return None
        unit, at = next(iter(others.items()), ("", spot))
        if unit and measure != "cost" and ":" not in at.text:
            self.ledger.warn(
                f"{spot} has no unit, and is taken to be in {unit}, like {quoted(at.text)}.", spot
            )
        return unit

    def _scale(self, mark: Mark, own: str, spot: Spot) -> Fraction | int | None:
        key = mark, own, bool(own) and ":" in spot.text
        if key not in self._scales:
            unit, measure = self.unit_of(mark, own, spot), _MEASURE_OF[mark.role]
            headed = unit_of(mark.heading, measure)
            if key[2] and headed and size_of(headed, "time") != 1:
                raise InputError(
                    f"{spot}: {quoted(spot.text)} is hours and minutes, but its heading says {headed}."
                )
            scale = None if unit is None else self._conversion(mark, measure, unit, spot)
            self._scales[key] = 1 if scale == 1 else scale
        return self._scales[key]

    def _conversion(self, mark: Mark, measure: str, unit: str, spot: Spot) -> Fraction:
        target = _FIXED_UNITS.get(measure) or getattr(self.units, measure)
        if measure == "cost":
            if unit and (not same_currency(unit, target) or size_of(unit, "time") or size_of(unit, "weight")):
                raise self._mismatch(measure, unit, target, spot)
            return self._per_unit_sent(mark, spot) if mark.role == "cost" else Fraction(1)
        if not unit:
            unit = self._assumed_unit(mark, measure, target, spot)
        table = "weight" if measure == "quantity" else measure
        own, wanted = size_of(unit, table), size_of(target, table)
        if own and wanted:
            if own != wanted:
                self.ledger.note(
                    Kind.ASSUMED, f"{self.ledger.ranges.where(mark)}: {unit} is converted to {target}.", mark
                )
            return own / wanted
        is_count = measure == "quantity" and not own and not wanted and same_count(unit, target)
        if unit == target or is_count:
            return Fraction(1)
        raise self._mismatch(measure, unit, target, spot)

    def _assumed_unit(self, mark: Mark, measure: str, target: str, spot: Spot) -> str:
        where = self.ledger.ranges.where(mark)
        is_heavy = (
            mark.role == "payload"
            and size_of(target, "weight") == 1
            and np.nanmax(spot.sheet.numbers[mark.area.slices]) > 150
        )
        if measure == "weight" or is_heavy:
            text = f"{where}: are these weights in kilograms or in tonnes? Their heading does not say."
            return self.ledger.ask(f"unit of {mark.role}", text, {"kg": "Kilograms", "t": "Tonnes"}) or target
        sizes = {
            size_of(unit, "weight" if measure == "quantity" else measure) for unit, _ in self._units(measure)
        }
        if len(sizes) > 1 or (
            target and self.ledger.ranges.with_role("vehicle") and measure not in ("distance", "speed")
        ):
            self.ledger.warn(f"{where} has no unit, and is taken to be in {target}.", mark, Kind.ASSUMED)
        return target

    def _mismatch(self, measure: str, unit: str, target: str, spot: Spot) -> InputError:
        first = next((mark for met, mark in self._units(measure) if met == target != unit), None)
        if first is None:
            return InputError(f"{spot}: {quoted(unit)} is not a unit of {measure} that btptp can use here.")
        return InputError(
            f"{spot}: the {measure} is in {quoted(unit)} here, but in {quoted(target)} at "
            f"{self.ledger.ranges.where(first)}. Use one unit."
        )

    def _per_unit_sent(self, mark: Mark, spot: Spot) -> Fraction:
        """Costs are per unit of the goods, but a heading may say otherwise."""
        per, where, quantity = charged_per(mark.heading), self.ledger.ranges.where(mark), self.units.quantity
        charged, held = size_of(per, "weight"), size_of(quantity, "weight")
        if charged and held and charged != held:
            self.ledger.note(
                Kind.ASSUMED, f"{where}: costs per {per} are converted to costs per {quantity}.", mark
            )
            return held / charged
        if (charged and quantity and not held) or per in VEHICLES or size_of(per, "distance"):
            heading = quoted(mark.heading.partition("\n")[0])
            self.ledger.warn(
                f"{where}: {heading} is read as the cost of each unit sent, not of a {per}.", mark
            )
        return Fraction(1)
