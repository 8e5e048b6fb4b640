"""Reads the problem workbook, whose sheets and headings are fixed, and in which any text may be a name."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from btptp.errors import InputError
from btptp.findings import Finding, Kind, Severity
from btptp.model.document import from_document
from btptp.model.field_types import Access, Numeric, Prices, YesNo
from btptp.model.fields import FIELDS, OF_A_LINK, heading, stored_fields
from btptp.model.notation import DecimalMark
from btptp.model.records import AMOUNT, LINK_FIELDS, PHASE_NAMES, SIDES, Cell, Units, Vehicle
from btptp.model.tables import Tables
from btptp.reading.assembly import Reading
from btptp.reading.choices import flag
from btptp.reading.layout.blocks import name_key
from btptp.reading.layout.units import is_unit
from btptp.reading.layout.vocabulary import is_total
from btptp.reading.settings import stated_settings
from btptp.reading.sheets.cells import figure_in
from btptp.reading.sheets.sheet import Area, Sheet, Spot
from btptp.storage.problem_workbook import SETTINGS_HEADER
from btptp.text import plain, quoted

_TEXTS = ("name", "unit", "source", "destination", "base")
_TYPES = {field.key: field.type for fields in (*FIELDS.values(), OF_A_LINK) for field in fields}
_TYPES |= {"time": Numeric("time"), "closed": YesNo(blank=False)}
_SHEETS = ("links", *FIELDS)


def own_reading(sheets: Sequence[Sheet], decimal_mark: DecimalMark | None = None) -> Reading | None:
    """None for any other workbook. The plan's workbook holds the same sheets, as "Input links" and so on.

    One of format 1 that has been edited out of shape is left to be read like anybody's.
    """
    titled = {name_key(sheet.name).removeprefix("input "): sheet for sheet in sheets}
    stated = titled.get("settings")
    corner = _corner(stated, [*map(name_key, SETTINGS_HEADER)], least=2) if stated else None
    if stated is None or corner is None:
        return None
    top, left = corner
    rows = range(top + 1, len(stated.codes))
    spots = {name_key(stated.text(row, left)): Spot(stated, row, left + 1) for row in rows}
    document = stated_settings(spots)
    if document["version"] == 3:
        given = {name: spot for name, spot in spots.items() if spot.text}
        document["start"] = given["start"].text if "start" in given else None
        document["add_handling"] = "add handling" in given and flag(given["add handling"])
    if document["version"] >= 2:
        return _Workbook(titled, document, decimal_mark).reading(list(_SHEETS))
    try:
        reading = _Workbook(titled, document, decimal_mark).reading(["links", *SIDES])
    except InputError:
        return None
    cell_faults = [fault for fault in reading.draft.faults if fault.kind is not Kind.NOTHING_TO_SHIP]
    is_alone = len(titled.keys() & set(_SHEETS)) == 3
    return reading if is_alone and not cell_faults and not reading.findings else None


def _corner(sheet: Sheet, headings: list[str], least: int) -> tuple[int, int] | None:
    """The first cell of the header, under any title."""
    for row in range(min(len(sheet.codes), 20)):
        texts = sheet.texts(Area(row, 0, row + 1, sheet.area.right))
        known = [column for column, text in enumerate(texts) if name_key(text).partition(":")[0] in headings]
        if len(known) >= least:
            return row, known[0]
    return None


class _Workbook:
    def __init__(
        self, sheets: dict[str, Sheet], settings: dict[str, Any], decimal_mark: DecimalMark | None
    ) -> None:
        self.sheets, self.settings, self.decimal_mark = sheets, settings, decimal_mark
        self.findings: list[Finding] = []
        self.version = max(int(settings["version"]), 2)
        """Of the headings that are read. Format 1 may have been given those of format 2."""
        units = Units(time=settings["units"]["time"] or "")
        self.wording = Tables[Cell](units=units, phase_names=settings.get("phase_names", PHASE_NAMES))

    def reading(self, keys: list[str]) -> Reading:
        if absent := [key for key in keys if key not in self.sheets]:
            raise InputError(f"The workbook has no sheet called {quoted(absent[0].capitalize())}.")
        layouts = {key: self._layout(self.sheets[key], key) for key in keys}
        proofs = {
            found.mark
            for key, (top, fields) in layouts.items()
            for column, (field, _) in fields.items()
            if field not in _TEXTS
            for code in set(self.sheets[key].codes[top:, column].tolist())
            if (found := self.sheets[key].figures[code])
        } - {None}
        self.decimal_mark = self.decimal_mark or (proofs.pop() if len(proofs) == 1 else None)
        tables: dict[str, list[dict[str, Any]]] = {}
        for key in sorted(layouts, key=lambda key: key != "vehicles"):  # a place's access may name them
            tables[key] = list(self._rows(self.sheets[key], *layouts[key]))
            if key == "vehicles" and self.version > 2:
                kinds = tuple(Vehicle(row.get("phase"), row.get("name", "")) for row in tables[key])
                self.wording = replace(self.wording, vehicles=kinds)
        linked = {link.get(end) for link in tables["links"] for end in ("source", "destination")}
        for side in SIDES:
            if (rows := tables[side]) and rows[-1].get("name") not in linked and _sums_up(rows, AMOUNT[side]):
                self._warn(
                    Spot(self.sheets[side], 0, 0),
                    f"{quoted(rows.pop()['name'])} is taken to be a total, and left out.",
                )
        return Reading(from_document(self.settings | tables), tuple(self.findings))

    def _warn(self, spot: Spot, text: str) -> None:
        self.findings.append(Finding(Kind.LEFT_OUT, Severity.WARNING, f"{spot.sheet}: {text}", spot.location))

    def _columns(self, key: str) -> Sequence[str]:
        """The fields on a sheet, apart from the places' amounts."""
        for name in FIELDS:
            if name == key:
                return [field.key for field in stored_fields(name, self.version)]
        return LINK_FIELDS[self.version]

    def _layout(self, sheet: Sheet, key: str) -> tuple[int, dict[int, tuple[str, str]]]:
        """The first row of entries, and each column's field, with the item if it holds an item's amounts."""
        amount = next((AMOUNT[side] for side in SIDES if side == key), None)
        known = {heading(field).casefold(): field for field in (*self._columns(key), *filter(None, [amount]))}
        top, _ = _corner(sheet, list(known), least=2) or (0, 0)
        fields: dict[int, tuple[str, str]] = {}
        for column in sheet.area.columns:
            spot = Spot(sheet, top, column)
            title, _, item = (part.strip() for part in spot.text.partition(":"))
            field = known.get(name_key(title))
            if field and (field, item) in fields.values():
                raise InputError(f"{spot}: the heading {quoted(spot.text)} is repeated.")
            if field and (field == amount or not item):
                fields[column] = field, item
            elif sheet.codes[top + 1 :, column].any():
                self._warn(
                    spot,
                    f"{quoted(spot.text)} is not one of this sheet's headings, so its column is not used.",
                )
        if len({bool(item) for field, item in fields.values() if field == amount}) > 1:
            raise InputError(f"{sheet.where(top)}: every {amount} column must name its item.")
        if sheet.hidden or sheet.hidden_rows or sheet.hidden_columns:
            self._warn(Spot(sheet, top, 0), "what is hidden is read like the rest.")
        return top + 1, fields

    def _rows(self, sheet: Sheet, top: int, fields: dict[int, tuple[str, str]]) -> Iterator[dict[str, Any]]:
        read: dict[tuple[int, int], object] = {}
        for row, codes in enumerate(sheet.codes[top:].tolist(), top):
            entry: dict[str, Any] = {}
            for column, (field, item) in fields.items():
                if code := codes[column]:
                    if (column, code) not in read:
                        read[column, code] = self._value(Spot(sheet, row, column), field)
                    entry[field] = (
                        entry.get(field, {}) | {item: read[column, code]} if item else read[column, code]
                    )
            if entry and self._is_an_entry(
                entry, Spot(sheet, row, 0), [field for field, _ in fields.values()]
            ):
                yield entry

    def _is_an_entry(self, entry: dict[str, Any], spot: Spot, fields: list[str]) -> bool:
        """Not a row of totals or units that has been added since."""
        nameless = [
            field for field in ("name", "source", "destination") if field in fields and field not in entry
        ]
        if not nameless:
            return True
        texts = [
            text for text in spot.sheet.texts(Area(spot.row, 0, spot.row + 1, spot.sheet.area.right)) if text
        ]
        if is_total(texts[0]) or all(map(is_unit, texts)):
            self._warn(spot, f"row {spot.row + 1} holds totals or units, and is left out.")
            return False
        if "phase" in fields and nameless == ["name"]:
            return True  # a vehicle need have no name
        raise InputError(f"{spot.sheet.where(spot.row)}: the {nameless[0]} is missing.")

    def _value(self, spot: Spot, field: str) -> object:
        raw, field_type = spot.raw, _TYPES.get(field, Numeric())
        if field in _TEXTS:
            return spot.text
        if field == "estimated":
            return [] if spot.text.casefold() == "none" else re.split(r" and |, ?", spot.text.lower())
        if isinstance(field_type, YesNo):
            return flag(spot)
        if isinstance(field_type, Prices) and ":" not in spot.text:
            field_type = Numeric()
        if isinstance(field_type, Access) and not spot.text.startswith("["):
            return field_type.named(self.wording, spot.text, f"{spot}: the {field}")
        if not isinstance(field_type, Numeric):
            return field_type.stored(field_type.typed(self.wording, spot.text, f"{spot}: the {field}"))
        if not isinstance(raw, str):
            return raw
        if (found := figure_in(raw)) and found.ambiguous and not found.unit:
            mark = ("," if "," in raw else ".") if field in ("lat", "lon") else self.decimal_mark
            if mark is None:
                either = f"{plain(found.with_point or 0)} or {plain(found.with_comma or 0)}"
                raise InputError(
                    f"{spot}: {quoted(raw)} could be {either}. Enter it as a number, "
                    "or name the decimal mark."
                )
            return found.value(mark)
        return field_type.typed(self.wording, raw, field)


def _sums_up(rows: list[dict[str, Any]], amount: str) -> bool:
    """Whether the last row is called a total, and is one."""

    def whole(row: dict[str, Any]) -> float:
        cells = row[amount].values() if isinstance(row.get(amount), dict) else [row.get(amount)]
        return sum(cell for cell in cells if isinstance(cell, int | float))

    last = whole(rows[-1])
    return (
        len(rows) > 2
        and is_total(rows[-1].get("name", ""))
        and last > 0
        and abs(sum(map(whole, rows[:-1])) - last) < 1e-6
    )
