"""Reads the items. Those that are weighed are held in tonnes, and the others in what they are counted in."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import lru_cache

from btptp import limits
from btptp.errors import InputError
from btptp.findings import Kind
from btptp.model.exact import fraction, tidy
from btptp.model.notation import folded
from btptp.model.records import Cell, Item
from btptp.reading.layout.item_names import item_named, without_unit
from btptp.reading.layout.mapping import ITEM_ROLES, Mark
from btptp.reading.layout.units import is_a_unit_of_goods, same_count, scaled, size_of, unit_of
from btptp.reading.ledger import Ledger, name_in
from btptp.reading.sheets.sheet import Spot
from btptp.reading.values import Values
from btptp.text import plain, quoted


@lru_cache(maxsize=1024)
def item_key(name: str) -> str:
    """The same for "Hygiene kit" and "hygiene kits"."""
    return "".join(word.removesuffix("s") for word in folded(name).split())


@dataclass
class _Entry:
    name: str
    position: int
    spot: Spot
    listed_unit: str = ""
    """What its weight and volume are those of."""
    held_in: tuple[str, Spot] | None = None
    """The unit of its amounts, and the first of them."""
    figures: dict[str, Cell] = field(default_factory=dict)


class Items:
    def __init__(self, ledger: Ledger, values: Values) -> None:
        self.ledger, self.values = ledger, values
        self.entries: dict[str, _Entry] = {}
        self._row_units: dict[tuple[int, int], str] = {}
        self._said: dict[str, str] = {}
        self._headings = {
            (ledger.ranges.sheets[mark.sheet], mark.area.top, column)
            for mark in ledger.ranges.with_role("item")
            if len(mark.area.rows) == 1 and ledger.ranges.partner(mark) is None
            for column in mark.area.columns
        }
        ranges = ledger.ranges
        for mark in sorted(
            ranges.with_role("item"), key=lambda m: not ranges.with_role("supply", "amount", table=m.table)
        ):
            cells, skipped = ranges.line(mark)
            wanted = ~skipped & (cells.codes > 0)
            if partner := ranges.partner(mark):
                wanted &= ~ranges.line(partner)[1] & (ranges.line(partner)[0].codes > 0)
            for spot in cells.only(wanted).distinct()[0]:
                self._entry(spot)
        for role in ITEM_ROLES:
            for mark in ranges.with_role(role):
                self._read(mark)

    def _entry(self, spot: Spot) -> _Entry:
        text = name_in(spot, "item")
        name = (item_named(text) if spot in self._headings else without_unit(text)) or text
        if (key := item_key(name)) not in self.entries:
            if len(self.entries) == limits.ITEMS:
                raise InputError(f"{spot}: {quoted(name)} is over the limit of {limits.ITEMS} items.")
            self.entries[key] = _Entry(name, len(self.entries), spot)
        return self.entries[key]

    def _read(self, mark: Mark) -> None:
        cells, names, filled = self.ledger.ranges.filled(mark, "item")
        for position in (filled & ~names.blank).nonzero()[0].tolist():
            spot, entry = cells.spot(position), self._entry(names.cells.spot(position))
            if mark.role == "unit":
                self._row_units[mark.table, spot.row] = spot.text
                continue
            value = self.values.number(spot, mark)
            own = self._row_units.get((mark.table, spot.row)) or _goods_unit(names.cells.spot(position).text)
            entry.listed_unit = entry.listed_unit or own
            if entry.figures.setdefault(mark.role, value) != value:
                raise InputError(f"{spot}: {entry.name} already has another {mark.role.replace('_', ' ')}.")

    def amount(self, spot: Spot, mark: Mark, item: Spot | None) -> tuple[int, Cell]:
        """The position of its item, and its figure."""
        if not self.entries:
            return 0, self.values.number(spot, mark)
        if item is None and len(self.entries) > 1:
            raise InputError(
                f"{spot}: there are several items, and nothing says which this {mark.role} is of."
            )
        entry = self._entry(item) if item else next(iter(self.entries.values()))
        found, value = self.values.figure(spot), self.values.number(spot, mark, converted=False)
        unit = (
            (found and found.unit)
            or self._row_units.get((mark.table, spot.row))
            or _goods_unit(item.text if item else "")
        )
        unit = unit or _goods_unit(mark.heading) or entry.listed_unit or self._unit_elsewhere(entry, spot)
        held, first = entry.held_in = entry.held_in if entry.held_in and entry.held_in[0] else (unit, spot)
        tonnes = size_of(unit, "weight")
        if bool(tonnes) != bool(size_of(held, "weight")) or not (tonnes or same_count(unit, held)):
            raise InputError(
                f"{spot}: {entry.name} is in {quoted(unit)} here, but in {quoted(held)} at {first}. "
                "Use one unit."
            )
        if tonnes and tonnes != 1 and isinstance(value, int | float):
            self.ledger.note(Kind.ASSUMED, f"{entry.name} is converted from {unit} to tonnes.", spot)
            value = scaled(value, tonnes)
        elif isinstance(value, float) and unit and not tonnes and not size_of(unit, "volume"):
            self.ledger.warn(
                f"{spot}: {quoted(spot.text)} is read as {plain(value)} {unit}, which is not a whole number.",
                spot,
            )
        return entry.position, value

    def _unit_elsewhere(self, entry: _Entry, spot: Spot) -> str:
        """For an amount with no unit: the one that another heading or row gives its item."""
        if entry.name not in self._said:
            ranges = self.ledger.ranges
            self._said[entry.name] = next(
                (
                    unit
                    for mark in ranges.with_role("item")
                    for cells in [ranges.line(mark)[0]]
                    for name in cells.distinct()[0]
                    if name.text and item_key(item_named(name.text)) == item_key(entry.name)
                    if (unit := self._row_units.get((mark.table, name.row)) or _goods_unit(name.text))
                ),
                "",
            )
        unit = self._said[entry.name]
        if size_of(unit, "weight"):
            self.ledger.warn(
                f"Where {entry.name} has no unit, it is taken to be in {unit}, as it is elsewhere.", spot
            )
        return unit

    def all(self) -> Iterator[Item[Cell]]:
        for entry in self.entries.values():
            unit, figures = entry.held_in[0] if entry.held_in else entry.listed_unit, entry.figures
            weight, volume, served = (figures.get(role) for role in ("weight", "volume", "people_per_unit"))
            if tonnes := size_of(unit, "weight"):
                # Its figures are those of a listed unit, such as a kilogram or a 50 kg sack.
                each = (
                    fraction(weight)
                    if isinstance(weight, int | float) and weight
                    else size_of(entry.listed_unit, "weight") or tonnes
                )
                volume, served = (scaled(figure, 1 / each) for figure in (volume, served))
                yield Item(entry.name, "t", 1, volume, served)
                continue
            if weight is None and (sack := re.match(r"(\d+) ?kg\b", unit)):
                weight = tidy(int(sack[1]) / 1000)
            yield Item(entry.name, unit, weight, volume, served)


@lru_cache(maxsize=1024)
def _goods_unit(heading: str) -> str:
    unit = unit_of(heading, "quantity")
    return unit if is_a_unit_of_goods(unit) else ""
