"""What has been read so far: the places' names, and everything there is to say or ask."""

from collections.abc import Sequence
from difflib import get_close_matches

import numpy as np

from btptp.errors import InputError
from btptp.findings import Finding, Kind, Severity
from btptp.model.notation import label
from btptp.model.records import NOUN, SIDES, Side
from btptp.reading.layout.blocks import name_key
from btptp.reading.layout.mapping import Mapping, Mark, Question
from btptp.reading.ranges import Cells, Indices, Names, Ranges
from btptp.reading.sheets.cells import is_broken
from btptp.reading.sheets.sheet import Sheet, Spot
from btptp.text import counted, quoted

MOST_FINDINGS = {Severity.NOTE: 50, Severity.WARNING: 50, Severity.FAULT: 1000}
SIDE_OF_ROLE: dict[str, Side] = {noun: side for side, noun in NOUN.items()}
ONLY_SIDE: dict[str, Side] = {
    "supply": "sources",
    "demand": "destinations",
    "people": "destinations",
    "priority": "destinations",
}
"""For the roles that only one kind of place has."""


class Ledger:
    def __init__(self, sheets: Sequence[Sheet], mapping: Mapping) -> None:
        self.ranges = Ranges(sheets, mapping.marks)
        self.answers = dict(mapping.answers)
        self.places: dict[Side, dict[str, Spot]] = {side: {} for side in SIDES}
        """In order, each with the cell that first names it."""
        self.closed_sides: set[Side] = set()
        """Sides whose places have all been listed, so that any other name is a mistake."""
        self.unlisted: dict[Side, set[str]] = {side: set() for side in SIDES}
        """The keys of names that only links have, and whose links are left out."""
        self.strays: dict[str, Spot] = {}
        """Names in a list of coordinates that are neither sources nor destinations."""
        self.findings: dict[Severity, dict[str, Finding]] = {severity: {} for severity in Severity}
        self.questions: dict[str, Question] = {}
        self._rows: dict[Side, dict[str, int]] = {side: {} for side in SIDES}
        self._rows_by_code: dict[tuple[Side, Sheet], Indices] = {}
        self._spellings: dict[Side, dict[str, str]] = {side: {} for side in SIDES}

    def note(self, kind: Kind, text: str, at: Spot | Mark) -> None:
        self._add(kind, Severity.NOTE, text, at)

    def warn(self, text: str, at: Spot | Mark, kind: Kind = Kind.SUSPECT) -> None:
        self._add(kind, Severity.WARNING, text, at)

    def fault(self, kind: Kind, text: str, at: Spot) -> None:
        self._add(kind, Severity.FAULT, f"{at}: {text}", at)

    def _add(self, kind: Kind, severity: Severity, text: str, at: Spot | Mark) -> None:
        if isinstance(at, Mark):
            at = Spot(self.ranges.sheets[at.sheet], *at.area[:2])
        if len(self.findings[severity]) < MOST_FINDINGS[severity]:
            self.findings[severity].setdefault(text, Finding(kind, severity, text, at.location))

    def ask(self, key: str, text: str, options: dict[str, str], pressing: bool = True) -> str | None:
        """The answer, if there is one yet."""
        if len(self.questions) < 12:
            self.questions.setdefault(key, Question(key, text, options, pressing))
        return answer if (answer := self.answers.get(key)) in options else None

    def find(self, side: Side, name: str) -> int | None:
        """A place's position, whatever the capitals and spacing."""
        rows = self._rows[side]
        return rows[name] if name in rows else rows.get(self._spellings[side].get(name_key(name), ""))

    def add(self, side: Side, spot: Spot) -> int:
        name = name_in(spot, NOUN[side])
        self.places[side].setdefault(name, spot)
        self._spellings[side].setdefault(name_key(name), name)
        return self._rows[side].setdefault(name, len(self._rows[side]))

    def place(self, side: Side, spot: Spot) -> int:
        """The position of the place that a cell names. A new name is added, unless its side is closed."""
        name = name_in(spot, NOUN[side])
        if (row := self.find(side, name)) is None:
            if side in self.closed_sides:
                raise InputError(f"{spot}: {self._why_unknown(side, name)}")
            return self.add(side, spot)
        if name not in self._rows[side]:
            known = self._spellings[side][name_key(name)]
            self.note(Kind.ASSUMED, f"{quoted(name)} is taken to be {quoted(known)}.", spot)
        return row

    def _why_unknown(self, side: Side, name: str) -> str:
        cause = f"{quoted(name)} is not among the {side} listed elsewhere in the file."
        if self.find(SIDES[side == "sources"], name) is not None:
            return f"{cause} It is on the other side, and btptp does not send goods on through a place."
        close = get_close_matches(name, self.places[side], 1, 0.75)
        return cause + "".join(f" Is it {quoted(other)}?" for other in close)

    def rows_of(self, side: Side, names: Cells) -> Indices:
        """-1 for a place that is left out."""
        rows = self._rows_by_code.setdefault((side, names.sheet), np.full(len(names.sheet.values), -2))
        codes, unlisted = names.codes, self.unlisted[side]
        for spot in names.only(rows[codes] == -2).distinct()[0]:
            is_left_out = unlisted and name_key(spot.text) in unlisted
            rows[names.sheet.codes[spot[1:]]] = -1 if is_left_out else self.place(side, spot)
        return rows[codes]

    def names_by_position(self, side: Side, mark: Mark, cells: Cells, by_row: bool) -> Names:
        """For figures that have no names alongside: the places in their order, or else numbered ones."""
        sheet, where = cells.sheet, self.ranges.where(mark)
        lines, offsets = np.unique(cells.rows if by_row else cells.columns, return_inverse=True)
        known = list(self.places[side])
        if known and len(known) != len(lines):
            size = counted(len(lines), "row" if by_row else "column")
            raise InputError(
                f"{where} has no names alongside, and its {size} do not match the {len(known):,} {side}."
            )
        if not known:
            known = [f"{NOUN[side].capitalize()} {number}" for number in range(1, len(lines) + 1)]
            text = f"{where} has no names or labels for its {side}, so they are numbered in order."
            self._add(Kind.ASSUMED, Severity.WARNING if mark.reason else Severity.NOTE, text, mark)
        elif next(iter(self.places[side].values())).sheet in self.ranges.sheets and mark.reason:
            self.warn(f"{where} has no names alongside, so it is matched to the {side} by position.", mark)
        made = Sheet(
            sheet.name, ["", *known], np.arange(1, len(known) + 1)[:, None], sheet.file, sheet.delimiter
        )
        everywhere = np.ones(len(offsets), dtype=bool)
        return Names(
            Cells(made, offsets, np.zeros_like(offsets)), everywhere, ~everywhere, by_row, NOUN[side]
        )


def name_in(spot: Spot, noun: str) -> str:
    text = spot.text
    name = label(text, f"{spot}: the name") if len(text) > 100 or not text.isprintable() else text
    if not name:
        raise InputError(f"{spot}: the {noun} has no name.")
    if is_broken(name):
        raise InputError(
            f"{spot}: the {noun}'s name is {quoted(name)}. Open and save the file in a spreadsheet, "
            "and mend that formula."
        )
    return name
