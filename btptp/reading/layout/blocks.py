"""The tables of a sheet, as far as their shapes tell, before anything is known of what they hold."""

import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from btptp.model.notation import phase_of, shown_cell
from btptp.reading.layout.mapping import Mark
from btptp.reading.layout.vocabulary import NAMING, grid_role, margin_role, meaning, naming, stems
from btptp.reading.sheets.cells import BLANK, CHOICE, DASH, NUMBER, SIGN
from btptp.reading.sheets.sheet import Area, Sheet, column_letters, distinct
from btptp.text import quoted


@lru_cache(maxsize=1 << 14)
def name_key(name: str) -> str:
    """The same for two spellings of a name that differ only in capitals or spacing."""
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split())


def keys_of(names: Iterable[str]) -> frozenset[str]:
    return frozenset(map(name_key, names)) - {""}


@dataclass(frozen=True, eq=False)
class Line:
    """Part of a column, or of a row."""

    sheet: Sheet
    area: Area
    heading: str = ""
    above: str = ""
    """What else heads it: a caption over its heading, or a unit under it."""
    is_row: bool = False

    @cached_property
    def texts(self) -> list[str]:
        return self.sheet.texts(self.area)

    @cached_property
    def keys(self) -> frozenset[str]:
        codes = distinct(self.sheet.codes[self.area.slices])
        return keys_of(shown_cell(self.sheet.values[code]) for code in codes)

    @property
    def numbers(self) -> NDArray[np.float64]:
        return self.sheet.numbers[self.area.slices].ravel()

    @property
    def total(self) -> float:
        return float(np.nansum(self.numbers))

    @cached_property
    def _counts(self) -> list[int]:
        counts: list[int] = np.bincount(self.sheet.kinds[self.area.slices].ravel(), minlength=6).tolist()
        return counts

    @property
    def filled(self) -> int:
        return self.area.size - self._counts[BLANK]

    def mostly(self, *kinds: int) -> bool:
        return 2 * sum(self._counts[kind] for kind in kinds) > self.filled

    @property
    def holds_figures(self) -> bool:
        numbers, dashes = self._counts[NUMBER], self._counts[DASH]
        return (
            self.filled > 0 and 2 * (numbers + dashes) >= self.filled and (numbers > 0 or len(self.keys) == 1)
        )

    @property
    def holds_words(self) -> bool:
        return self.filled > 0 and not self.holds_figures and not self.mostly(SIGN)

    @property
    def holds_choices(self) -> bool:
        return self.mostly(CHOICE, DASH)

    @property
    def holds_modes(self) -> bool:
        return self.holds_words and 2 * sum(bool(phase_of(key)) for key in self.keys) >= len(self.keys)

    @property
    def counts_up(self) -> bool:
        """Like row numbers, or places that are called 1, 2, 3."""
        numbers = self.numbers[~np.isnan(self.numbers)]
        return (
            len(numbers) > 1 and bool((np.diff(numbers) == 1).all()) and (numbers[0] <= 1 or len(numbers) > 2)
        )

    def part(self, span: range) -> "Line":
        top, left, bottom, right = self.area
        if self.is_row:
            return replace(self, area=Area(top, left + span.start, bottom, left + span.stop))
        return replace(self, area=Area(top + span.start, left, top + span.stop, right))

    def __str__(self) -> str:
        position = f"row {self.area.top + 1}" if self.is_row else f"column {column_letters(self.area.left)}"
        return f"{position} ({quoted(self.heading)})" if self.heading else position


def _run_through_all_pairs(first: Line, second: Line) -> bool:
    """As the two ends of a list of links do, whatever they are headed, and even if they are numbers."""
    sizes, rows = (len(first.keys), len(second.keys)), first.area.size
    return (
        min(sizes) > 1
        and rows > 4
        and 0.6 * sizes[0] * sizes[1] <= rows
        and distinct_pairs(first, second) == 1
        and not any((np.nan_to_num(line.numbers) % 1).any() for line in (first, second))
    )


def distinct_pairs(first: Line, second: Line) -> float:
    """The share of the rows whose two names together are not those of an earlier row."""
    one, other = (line.sheet.codes[line.area.slices].ravel() for line in (first, second))
    pairs = np.sort(one * len(first.sheet.values) + other)
    return (1 + int((pairs[1:] != pairs[:-1]).sum())) / len(one)


@dataclass(frozen=True, eq=False)
class Block:
    sheet: Sheet
    sheet_number: int
    number: int
    body: Area
    """Everything under the header, names included."""
    header: int | None
    columns: tuple[Line, ...]
    captions: tuple[str, ...] = ()
    """The loose texts above it, nearest first."""
    sheet_titles: tuple[str, ...] = ()
    phase_titles: tuple[str, ...] = ()
    """Those that may name its phase. A lone file called "air.csv" says nothing of that."""
    is_announced: bool = False
    """Its title and shape say that it is a grid, with its names in its first column."""

    @property
    def titles(self) -> tuple[str, ...]:
        return (*self.captions, *self.sheet_titles)

    @property
    def area(self) -> Area:
        return self.body if self.header is None else self.body._replace(top=self.header)

    @cached_property
    def keys(self) -> frozenset[str]:
        """Every name that it might hold."""
        lines = self.labels or [line for line in self.columns[:1] if line.counts_up]
        return keys_of(line.heading for line in self.columns).union(*(line.keys for line in lines))

    @cached_property
    def labels(self) -> list[Line]:
        """The columns that could hold names: words, and leading numbers under a heading such as "From"."""

        if self.is_announced:
            return [self.columns[0]]
        roles = [meaning(line.heading).role for line in self.columns]
        is_measured = len({"cost", "time", "phase", "distance"}.intersection(roles)) > 1

        def is_label(position: int, line: Line) -> bool:
            if line.holds_words:
                is_first = position == 0 or (
                    position == 1 and not self.columns[0].holds_words and len(line.keys) == line.filled
                )
                return (
                    not line.holds_choices
                    or roles[position] in NAMING
                    or (is_first and roles[position] != "phase")
                )
            is_end = any(naming(line.heading, role) >= 1.5 for role in ("source", "destination"))
            is_bare = len(stems(line.heading)) == 1 or bool({"id", "code"}.intersection(stems(line.heading)))
            is_named = roles[position] in NAMING and is_bare and (position < 2 or is_end or is_measured)
            return is_named and (line.filled > 0 or is_end) and not line.mostly(SIGN)

        found = [line for position, line in enumerate(self.columns) if is_label(position, line)]
        if any(len(line.keys) == line.area.size for line in found):
            return found
        free = [
            line
            for line, role in zip(self.columns[:12], roles, strict=False)
            if line in found or role in ("", *NAMING)
        ]
        crossing = next((pair for pair in pairwise(free) if _run_through_all_pairs(*pair)), ())
        return [line for line in self.columns if line in found or line in crossing]

    @cached_property
    def figures(self) -> list[Line]:
        """The columns of numbers that are neither names nor row numbers."""
        found = [line for line in self.columns if line.holds_figures and line not in self.labels]
        is_serial = found and found[0] is self.columns[0] and found[0].counts_up and self.labels
        return found[1:] if is_serial and not meaning(found[0].heading).role else found

    @cached_property
    def spanning_title(self) -> str:
        """A heading such as "Costs" that stands, instead of names, over several columns."""
        for first, second in pairwise(self.figures):
            is_bare = self.header is not None and not second.heading and second.area.left == first.area.right
            if (
                is_bare
                and grid_role(first.heading) in ("cost", "time", "distance")
                and not second.mostly(SIGN)
            ):
                return first.heading if len(self.labels) < 2 else ""
        return ""

    @cached_property
    def has_both_margins(self) -> bool:
        return {"supply", "demand"} <= {margin_role(key) for key in self.keys}

    def row(self, row: int, columns: range, heading: str = "") -> Line:
        return Line(self.sheet, Area.of(range(row, row + 1), columns), heading, is_row=True)

    def in_rows(self) -> tuple[Line | None, list[Line]]:
        """As a list that lies on its side: its header, and its filled rows under their labels."""
        first = self.columns[0]
        has_labels = first.holds_words or not first.filled
        across, labels = self.body.columns[has_labels:], first.texts if has_labels else [""] * first.area.size
        rows = [self.row(row, across, label) for row, label in zip(self.body.rows, labels, strict=True)]
        header = (
            None
            if self.header is None or not across
            else self.row(self.header, across, first.heading * has_labels)
        )
        return header, [line for line in rows if line.filled]

    def mark(
        self,
        area: Area,
        role: str,
        reason: str,
        *headings: str,
        phase: int | None = None,
        doubtful: bool = False,
    ) -> Mark:
        heading = "\n".join(" ".join(text.split()) for text in dict.fromkeys(headings) if text)
        return Mark(self.sheet_number, area, role, self.number, phase, heading, reason, doubtful)

    def __str__(self) -> str:
        return f"{self.sheet}, {self.area}"
