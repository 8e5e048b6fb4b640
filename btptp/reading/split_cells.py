"""Makes two ranges of a grid whose cells each hold a cost and a time."""

import re

from btptp.reading.layout.mapping import Mark
from btptp.reading.layout.vocabulary import roles_in
from btptp.reading.ledger import Ledger
from btptp.reading.sheets.halves import half_of, halves_in
from btptp.reading.sheets.sheet import Sheet
from btptp.text import quoted

_MEASURES = ("cost", "time")


def split_cells(ledger: Ledger) -> None:
    ranges = ledger.ranges
    for mark in ranges.with_role(*_MEASURES):
        sheet = ranges.sheets[mark.sheet]
        if min(mark.area.shape) > 1 and (halves := halves_in(sheet, mark.area)):
            example = quoted(str(sheet.values[next(iter(halves))]))
            parts = _by_the_title(sheet, mark) or _as_answered(mark, example, ledger)
            ranges.marks.remove(mark)
            for half, part in enumerate(parts):
                if part:
                    ranges.marks.append(part)
                    ranges.halved[part] = half_of(sheet, mark.area, half)


def _by_the_title(sheet: Sheet, mark: Mark) -> list[Mark | None]:
    """Such as "Cost (USD) / time (h)", in the corner or above it."""
    top, left = mark.area[:2]
    for title in (mark.heading, *(sheet.text(top - up, left - 1) for up in (1, 2, 3))):
        starts: dict[str, int] = {}
        for word in re.finditer(r"[^\W\d_]+", title):
            for role in (role for role in _MEASURES if roles_in(word[0]).get(role) == 2):
                starts.setdefault(role, word.start())
        if len(starts) == 2:
            headings = title[: max(starts.values())], title[max(starts.values()) :]
            return [
                mark._replace(role=role, heading=heading, doubtful=False)
                for role, heading in zip(starts, headings, strict=True)
            ]
    return []


def _as_answered(mark: Mark, example: str, ledger: Ledger) -> list[Mark | None]:
    own = mark._replace(doubtful=False)
    other = own._replace(role=_MEASURES[mark.role == "cost"], heading="")
    readings: dict[str, list[Mark | None]] = {
        f"The {own.role}, then the {other.role}": [own, other],
        f"The {other.role}, then the {own.role}": [other, own],
        f"The {own.role}, then a figure to leave out": [own, None],
        f"A figure to leave out, then the {own.role}": [None, own],
    }
    text = f"{ledger.ranges.where(mark)} has two figures in a cell, such as {example}. What are they?"
    answer = ledger.ask(f"halves of {mark.role}", text, {key: key for key in readings})
    return readings.get(answer or "", [own])
