"""Finds the tableaux in which each pair has a box of cells, such as a cost and a time, or a quantity."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product

import numpy as np
from numpy.typing import NDArray

from btptp.model.notation import phase_in
from btptp.reading.layout.announced import VALUES
from btptp.reading.layout.blocks import name_key
from btptp.reading.layout.mapping import LINK_ROLES
from btptp.reading.layout.vocabulary import NAMING, amount_in, grid_role, meaning, naming
from btptp.reading.sheets.cells import BLANK, NUMBER, TEXT
from btptp.reading.sheets.sheet import WIDTHS_OF_A_BOX, Area, Sheet

MOST_CELLS, MOST_TRIED = 100_000, 300
"""Such tableaux are made by hand."""


@dataclass(frozen=True)
class Boxes:
    """Each name along the top stands over a column of boxes."""

    sheet: Sheet
    """Turned over, if the names of the boxes run down the side."""
    is_turned: bool
    header: int
    lefts: range
    """Each box's first column. Its step is their width."""
    bands: list[range]
    """The rows of each name down the side, a margin's too."""
    labels: list[str]
    """What heads each column of a box, if anything does."""

    @property
    def area(self) -> Area:
        return Area(self.header, self.lefts.start - 1, self.bands[-1].stop, self.margins.stop)

    @cached_property
    def margins(self) -> range:
        """The columns after the last box that may hold amounts."""
        kinds = self.sheet.kinds[
            self.header + 1 : self.bands[-1].start, self.lefts.stop : self.lefts.stop + 2
        ]
        count = max(np.nonzero(kinds == NUMBER)[1].tolist(), default=-1) + 1
        return range(self.lefts.stop, self.lefts.stop + count)

    @cached_property
    def fullest(self) -> list[tuple[int, int]]:
        """Where in a box the cost may be. A quantity is blank or 0 in many, and a cost in few."""
        if self.labels:
            roles = [role_of(label, "cost") for label in self.labels]
            return [(0, roles.index("cost" if "cost" in roles else next(filter(None, roles))))]
        counts: dict[bytes, tuple[int, tuple[int, int]]] = {}
        for down, across in product(range(len(self.bands[0])), range(self.lefts.step)):
            cells = np.ix_([band.start + down for band in self.bands[:-1]], [c + across for c in self.lefts])
            count = int(((self.sheet.codes[cells] > 0) & (self.sheet.numbers[cells] != 0)).sum())
            counts.setdefault(self.sheet.codes[cells].tobytes(), (count, (down, across)))
        return [at for count, at in counts.values() if count > 0.9 * max(counts.values())[0]]


def role_of(label: str, default: str) -> str | None:
    """Of a box's column. One that is headed "Road" or "Air" holds what the whole tableau does."""
    role = grid_role(label) or (default if phase_in(label) else None)
    return role if role in LINK_ROLES else None


def find_boxes(sheet: Sheet) -> Iterator[Boxes]:
    if sheet.codes.size > MOST_CELLS:
        return
    turned = replace(sheet, codes=sheet.codes.T)
    for own, width in product((sheet, turned), WIDTHS_OF_A_BOX):
        starts = _starts(own, width)
        before, after = (np.roll(starts, step, axis=1) for step in (width, -width))
        before[:, :width] = after[:, -width:] = False
        for row, column in np.argwhere(starts & after & ~before)[:MOST_TRIED].tolist():
            count = int(np.append(starts[row, column::width], False).argmin())
            boxes = _boxes(own, own is turned, row, range(column, column + count * width, width))
            if boxes and (boxes.labels or (not boxes.is_turned and width == 2 and boxes.fullest)):
                yield boxes


def _starts(sheet: Sheet, width: int) -> NDArray[np.bool_]:
    """The cells that are followed by enough blanks, or by copies of themselves."""
    codes = np.pad(sheet.codes, ((0, 0), (0, width)), constant_values=-1)
    starts: NDArray[np.bool_] = sheet.kinds != BLANK
    for step in range(1, width):
        following = codes[:, step : step - width]
        starts &= (following == 0) | (following == sheet.codes)
    starts[:, :1] = False
    return starts


def _boxes(sheet: Sheet, is_turned: bool, header: int, lefts: range) -> Boxes | None:
    labels = _labels(sheet, header + 1, lefts[:2])
    top = header + 1 + bool(labels)
    top += bool(labels) and not sheet.codes[top : top + 1].any()
    if labels:
        lefts = lefts[: sum(_labels(sheet, header + 1, lefts[: k + 1]) == labels for k in range(len(lefts)))]
    is_a_list = any(naming(sheet.text(row, lefts.start - 2), "source") > 1 for row in range(header, top))
    if len(lefts) < 2 or is_a_list or not _are_places(sheet, header, lefts, is_labelled=bool(labels)):
        return None
    bands = [*_bands(sheet, top, lefts, may_be_tall=not labels)]
    if len(bands) < 2 or _is_a_heading(sheet.text(top, lefts.start - 1)):
        return None
    if not labels and _is_a_margin(sheet, lefts, bands):
        lefts = lefts[:-1]
    is_used = sheet.codes[top : bands[-1].start, lefts.start + 1 : lefts.stop : lefts.step].any()
    return Boxes(sheet, is_turned, header, lefts, bands, labels) if is_used and len(lefts) > 1 else None


def _is_a_margin(sheet: Sheet, lefts: range, bands: list[range]) -> bool:
    """The last name heads amounts if it has one column of figures, and that is not like the boxes' costs."""
    rows = slice(bands[0].start, bands[-1].stop)
    first, second = (sheet.codes[rows, lefts.start + k : lefts.stop : lefts.step] > 0 for k in (0, 1))
    cost_is_second = second[:, :-1].sum() > first[:, :-1].sum()
    is_said = amount_in(sheet.text(bands[0].start - 1, lefts[-1]))
    foot = np.nansum(sheet.numbers[bands[-1].start, lefts[:-1]]), sheet.numbers[bands[-1].start, lefts[-1]]
    has_a_corner = np.isnan(foot[1]) or foot[0] == foot[1]
    return not second[:, -1].any() and bool(is_said or cost_is_second or has_a_corner)


def _is_a_heading(name: str) -> bool:
    return meaning(name).role not in ("", *NAMING) or phase_in(name) is not None


def _are_places(sheet: Sheet, header: int, lefts: range, is_labelled: bool) -> bool:
    """A line in the middle of a grid or a list could pass for names too."""
    names = [sheet.text(header, left) for left in lefts]
    if len({*names}) < len(names) or any(map(_is_a_heading, names[:2])):
        return False
    is_spaced = not any(sheet.text(header, left + 1) for left in lefts)
    numbers = sheet.numbers[header, lefts]
    is_numbered = bool((np.diff(numbers[~np.isnan(numbers)]) == 1).all())
    is_on_top = not any(sheet.text(header - 1, column) for column in range(lefts.start + 1, lefts.stop))
    if is_labelled:
        return is_on_top and not phase_in(sheet.text(header + 1, lefts.start - 1))
    return is_spaced and (TEXT in sheet.kinds[header, lefts[:2]] or (is_on_top and is_numbered))


def _labels(sheet: Sheet, row: int, lefts: range) -> list[str]:
    """Such as "Cost" and "Time", the same in each box."""
    first, *others = ([sheet.text(row, left + k) for k in range(lefts.step)] for left in lefts)
    are_known = all(grid_role(own) or phase_in(own) for own in first) and len({*first}) == len(first)
    is_of_links = are_known and any(role_of(own, "cost") for own in first)
    return (
        first
        if is_of_links and all([*map(name_key, other)] == [*map(name_key, first)] for other in others)
        else []
    )


def _bands(sheet: Sheet, top: int, lefts: range, may_be_tall: bool) -> Iterator[range]:
    """Each is a name, and one or two rows with no word, and figures in most boxes or in the margin."""
    names, height, seen = sheet.codes[:, lefts.start - 1], len(sheet.codes), set()

    def goes_on(row: int) -> bool:
        return row + 1 < height and names[row + 1] in (0, names[row])

    is_tall = may_be_tall and top + 2 < height and goes_on(top) and names[top + 2] > 0
    while top < height and names[top] and names[top] not in seen:
        band = range(top, top + 1 + (is_tall and goes_on(top)))
        kinds = sheet.kinds[band.start : band.stop, lefts.start : lefts.stop]
        filled = (kinds != BLANK).reshape(len(band), len(lefts), -1).any(axis=(0, 2))
        has_an_amount = NUMBER in sheet.kinds[band.start : band.stop, lefts[-1] : lefts.stop + 1]
        is_a_place = 2 * filled.sum() > len(lefts) or has_an_amount
        if not is_a_place or not np.isin(kinds, (BLANK, *VALUES)).all():
            return
        yield band
        seen.add(names[top])
        top = band.stop + (band.stop < height and not sheet.codes[band.stop].any())  # past a blank row
