"""Cells that hold two figures, such as "4 (5)" or "4 / 5"."""

import re
from dataclasses import replace

import numpy as np

from btptp.reading.sheets.cells import NUMBER, figure_in
from btptp.reading.sheets.sheet import Area, Sheet, distinct

_SEPARATORS = frozenset("([/|;")
_BRACKETED = re.compile(r"([^()\[\]]{1,20}?) ?[(\[]([^()\[\]]{1,20})[)\]]")
_DIVIDED = re.compile(r"([^/|;]{1,20}?) ?[/|;] ?([^/|;]{1,20})")


def halves_in(sheet: Sheet, area: Area) -> dict[int, tuple[str, str]]:
    """By code. "4/5" could be a date or a fraction, so it counts only where such cells make a block."""

    def written_as(form: re.Pattern[str]) -> dict[int, tuple[str, str]]:
        found = ((code, form.fullmatch(text)) for code, text in texts.items())
        return {code: (own[1], own[2]) for code, own in found if own and all(map(figure_in, own.groups()))}

    codes = sheet.codes[area.slices]
    texts = {
        code: text
        for code in distinct(codes)
        if isinstance(text := sheet.values[code], str) and not _SEPARATORS.isdisjoint(text)
    }
    halves, divided = written_as(_BRACKETED), written_as(_DIVIDED)
    cells = np.isin(codes, [*divided]) if divided else np.zeros((0, 0), dtype=bool)
    is_a_block = (cells[1:, 1:] & cells[1:, :-1] & cells[:-1, 1:] & cells[:-1, :-1]).any()
    return halves | divided if is_a_block else halves


def half_of(sheet: Sheet, area: Area, half: int) -> Sheet:
    """With only the first figure of each of an area's cells, or the second. A lone figure is a first."""
    halves = halves_in(sheet, area)
    if not halves:
        return sheet
    recoded = np.arange(len(sheet.values))
    recoded[[*halves]] = len(sheet.values) + np.arange(len(halves))
    codes = sheet.codes.copy()
    is_lone = sheet.kinds[area.slices] == NUMBER
    codes[area.slices] = np.where(is_lone & (half == 1), 0, recoded[codes[area.slices]])
    return replace(sheet, values=[*sheet.values, *(own[half] for own in halves.values())], codes=codes)
