"""What kind of thing one cell holds."""

import re
from typing import TypeAlias

from btptp.model.answers import NO, PASSABLE, SHUT, YES
from btptp.model.exact import Number
from btptp.model.notation import NO_ROUTE, PHASE_WORDS, Figure, figure, folded, phase_of

Raw: TypeAlias = str | Number
"""Trimmed text, "" if blank, or a number that the workbook stored as one."""

BLANK, NUMBER, DASH, CHOICE, SIGN, TEXT = range(6)
"""A broken number or a position is a NUMBER. A DASH says "no route"; a CHOICE is a phase, a yes or a no."""

UNCALCULATED = "uncalculated formula"

_SIGNS = {"<=", ">=", "=", "==", "<", ">", "≤", "≥", "=<", "=>", "≦", "≧"}
_ERROR = re.compile(r"#(N/[AD]|NV|[¡¿]?[A-Z][A-Z/0_]+[!?]|#+)|Err:\d+")
_POSITION = re.compile(r"\(?-?\d{1,2}\.\d{2,}[,;] ?-?\d{1,3}\.\d{2,}\)?|-?\d[\d.,]* ?°[\W\dNSEWO]*")
_MEASURED = re.compile(
    r"(.*\d) ?(km/h|kmh|kph|mph|knots|kt|km|mi|miles|nm|m3|m³|l|litres|liters|kgs|g|lbs?|toneladas?)", re.I
)


def figure_in(cell: Raw) -> Figure | None:
    """Also takes the units that only a file's columns can have, as in "120 km"."""
    if not isinstance(cell, str):
        return Figure(cell, cell)
    if found := figure(cell, durations=True):
        return found
    measured = _MEASURED.fullmatch(cell) if len(cell) < 40 else None
    if measured and (found := figure(measured[1])) and not found.unit:
        return found._replace(unit=measured[2])
    return None


def kind_of(cell: Raw, found: Figure | None) -> int:
    if found or not isinstance(cell, str) or is_broken(cell) or _POSITION.fullmatch(cell):
        return NUMBER
    if not cell:
        return BLANK
    if cell in _SIGNS:
        return SIGN
    if len(cell) > 30:
        return TEXT
    word = folded(cell)
    if cell.casefold() in NO_ROUTE or word in SHUT:
        return DASH
    is_a_phase = PHASE_WORDS.issuperset(word.split()) and phase_of(cell)
    return CHOICE if is_a_phase or word in YES or word in NO or word in PASSABLE else TEXT


def is_broken(text: str) -> bool:
    return text == UNCALCULATED or bool(_ERROR.fullmatch(text))
