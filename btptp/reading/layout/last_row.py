"""Finds where a table ends. A blank row alone does not end it; a new header or title does."""

import numpy as np

from btptp.reading.layout.headers import Canvas
from btptp.reading.layout.vocabulary import (
    grid_role,
    is_plain_title,
    is_prose,
    is_total,
    margin_role,
    meaning,
    side_in,
)
from btptp.reading.sheets.cells import BLANK, CHOICE, DASH, NUMBER, SIGN, TEXT

LONGEST_GAP = 3


def last_row(canvas: Canvas, header: int | None, seed: int, span: range, has_names: bool) -> int:
    """`seed` is the first row that has figures. `has_names` if its first column is known to be of names."""
    table = _Table(canvas, header, seed, span)
    if has_names:
        table.names, table.of_figures[0] = np.array([0]), False
    last = previous = 0
    for start, stop in table.stretches():
        if table.kinds[start].any():
            if start and table.ends_before(start, gap=start - previous - 1, last=last):
                break
            previous = stop - 1
            last = previous if table.has_figures(start) or not start else last
    return seed + table.with_bare_names(last)


class _Table:
    """Rows count from the seed."""

    def __init__(self, canvas: Canvas, header: int | None, seed: int, span: range) -> None:
        columns = slice(span.start, span.stop)
        blocked = np.atleast_1d(canvas.claimed[seed:, columns].any(axis=1))
        cells = np.s_[
            seed : seed + (max(int(blocked.argmax()), 1) if blocked.any() else len(blocked)), columns
        ]
        self.sheet, self.seed, self.span = canvas.sheet, seed, span
        self.kinds, self.codes, self.figures = (
            canvas.kinds[cells],
            canvas.sheet.codes[cells],
            canvas.figures[cells],
        )
        self.header = None if header is None else canvas.sheet.codes[header, columns]
        first = self.kinds[0]
        leading = np.arange(len(span)) < self.figures[0].argmax()
        is_first = np.arange(len(span)) == (first != BLANK).argmax()
        self.names = np.flatnonzero(
            ~self.figures[0]
            & ((first == TEXT) | (leading & (first == CHOICE)) | (is_first & (first == DASH)))
        )
        headed = np.zeros(len(span), dtype=bool) if self.header is None else self.header > 0
        self.of_figures = self.figures[0] | (first == DASH) | (headed & (first == BLANK))
        self.of_figures[leading & (first == BLANK)] = self.of_figures[self.names] = False
        self.spills = canvas.free[cells[0], span.stop : span.stop + 1].any(axis=1)
        self.repeats_header = np.zeros(len(self.kinds), dtype=bool)
        if self.header is not None and (named := headed & self.figures[0])[1:].sum() > 1:
            named[0] = False
            self.repeats_header = (self.codes[:, named] == self.header[named]).mean(axis=1) > 0.7

    def stretches(self) -> list[tuple[int, int]]:
        """Rows that look alike, or all have their names and some figures, need only one look."""
        differs = (self.kinds[1:] != self.kinds[:-1]).any(axis=1) | ~self.figures[1:].any(axis=1)
        differs &= self.kinds[1:].any(axis=1) | self.kinds[:-1].any(axis=1)
        is_named = ((self.kinds[:, self.names] != BLANK) & ~self.figures[:, self.names]).all(axis=1)
        is_ordinary = is_named & (self.figures & self.of_figures).any(axis=1)
        differs &= ~(is_ordinary[1:] & is_ordinary[:-1])
        starts = [0, *(np.flatnonzero(differs | self.repeats_header[1:]) + 1).tolist()]
        return list(zip(starts, [*starts[1:], len(self.kinds)], strict=True))

    def texts(self, row: int) -> list[str]:
        cells = np.flatnonzero((self.kinds[row] != BLANK) & (self.kinds[row] != NUMBER)).tolist()
        return [self.sheet.text(self.seed + row, self.span[column]) for column in cells]

    def has_figures(self, row: int) -> bool:
        kinds = self.kinds[row]
        return bool((self.figures[row] | (self.of_figures & ((kinds == DASH) | (kinds == SIGN)))).any())

    def ends_before(self, row: int, gap: int, last: int) -> bool:
        follows_a_title = row > last + 2 and not self.kinds[row - 2].any() and not self.has_figures(row)
        if self.is_header(row, gap or follows_a_title):
            return True
        if not self.has_figures(row):
            return self.is_title(row, gap) or (gap > LONGEST_GAP)
        if self.is_footer(row):
            return True
        return row > last + 1 and not self.goes_on(row, gap, last)

    def is_footer(self, row: int) -> bool:
        """In a list with two names a row, such as a total with its figure under a name or beside one only."""
        if len(self.names) < 2:
            return False
        if not (self.figures[row] & self.of_figures).any():
            return bool(self.figures[row].any())
        is_last = row + 1 == len(self.kinds) or not self.kinds[row + 1].any()
        is_lone = (self.kinds[row] != BLANK).sum() == 2 and not self.kinds[row, self.names[1:]].any()
        return (
            bool(is_last and is_lone and self.kinds[row, self.names[0]] and not self.is_named_again(row))
            and bool(self.kinds[:row, self.names[1]].all())
            and self.is_named_again(row - 1)
        )

    def heads_figures_under_names(self, row: int, gap: int) -> bool:
        """A narrower table may start under a list's names."""
        below = min(row + 1, len(self.kinds) - 1)
        moved = self.figures[below] & ~self.of_figures & (self.kinds[row] == TEXT)
        return (
            bool((moved if gap else moved[self.names]).any())
            and not self.figures[row].any()
            and not self.is_named_again(row)
        )

    def is_header(self, row: int, gap: int) -> bool:
        kinds = self.kinds[row]
        if self.repeats_header[row] and (
            not self.figures[row].any() or self.is_a_header_of_numbers(row, gap)
        ):
            return True
        if self.heads_figures_under_names(row, gap):
            return True
        worded = self.of_figures & ((kinds == TEXT) | (kinds == CHOICE)) & ~self.figures[row]
        if not worded.any() or 2 * self.figures[row].sum() > self.of_figures.sum():
            return bool(gap and worded.any() and self.counts_up(row))
        words = [self.sheet.text(self.seed + row, self.span[c]) for c in np.flatnonzero(worded).tolist()]
        is_whole = gap and len(set(words)) == self.of_figures.sum() > 1 and not kinds[0]
        if is_whole or SIGN in kinds:
            return bool(is_whole)
        if self.kinds[row, 0] and not self.figures[row].any() and is_plain_title(self.texts(row)[0]):
            return True
        if gap and len(set(words)) > 1 and not (kinds[0] or self.figures[row].any()):
            return True  # even if its first word is a name above, as where a plan is turned round
        if self.is_named_again(row) or (len(words) > 1 and len(set(words)) == 1):
            return False
        known = any(meaning(word).role for word in words) and not self.figures[row].any()
        return bool(
            gap or known or (len(words) > 1 and not self.figures[row].any()) or not self.has_name(row)
        )

    def is_a_header_of_numbers(self, row: int, gap: int) -> bool:
        """Of a row that repeats the header. A row of phases may repeat 1, 2 by chance."""
        corner = self.sheet.text(self.seed + row, self.span.start)
        is_corner = (
            not corner
            or grid_role(corner) is not None
            or (self.header is not None and self.codes[row, 0] == self.header[0])
        )
        return not self.is_named_again(row) and (is_corner or bool(gap) or not self.has_figures(row - 1))

    def counts_up(self, row: int) -> bool:
        numbers = self.sheet.numbers[self.seed + row, self.span.start : self.span.stop]
        steps = np.diff(numbers[~np.isnan(numbers)])
        return len(steps) > 0 and bool((steps == 1).all())

    def has_name(self, row: int) -> bool:
        return bool(self.kinds[row, self.names].any()) or not len(self.names)

    def is_named_again(self, row: int) -> bool:
        return any(
            code and code in self.codes[:row, c] for c in self.names[:2] if (code := self.codes[row, c])
        )

    def is_title(self, row: int, gap: int) -> bool:
        """Other lone texts are the captions of groups, or places with no figures yet."""
        texts = self.texts(row)
        if len(texts) != 1:
            return False
        return bool(
            grid_role(texts[0])
            or (gap and (len(self.span) < 3 or (side_in(texts[0]) and self.header is None)))
        )

    def goes_on(self, row: int, gap: int, last: int) -> bool:
        """Whether figures that follow a break are still this table's."""
        kinds, texts = self.kinds[row], self.texts(row)
        alike = bool((kinds == self.kinds[0]).all() or (kinds == self.kinds[last]).all())
        if gap > (3 * LONGEST_GAP if alike else LONGEST_GAP):
            return False
        if not len(self.names):
            is_alone = row + 1 == len(self.kinds) or not self.has_figures(row + 1)
            is_listed = self.header is not None and alike and self.kinds[row, 0] == NUMBER
            if not (is_alone or is_listed or texts):
                return False
        elif len(self.names) == 1 and self.codes[row, self.names[0]] == self.codes[0, self.names[0]]:
            return len(np.unique(self.codes[: last + 1, self.names[0]])) == 1  # or the names start again
        is_numbered = self.counts_up(row) and (not texts or self.figures[row].sum() > 2 or not alike)
        if (
            (is_numbered or (self.spills[row] and not self.spills[: last + 1].any()))
            and row + 1 < len(self.kinds)
            and self.has_figures(row + 1)
        ):
            return False
        wide = 2 * (self.figures[row] | (kinds == DASH) | (kinds == SIGN)).sum() > self.figures[0].sum()
        if texts and (margin_role(texts[0]) or is_total(texts[0])):
            return bool(wide)
        return bool(alike or wide or (len(self.names) > 1 and kinds[self.names].all()))

    def with_bare_names(self, last: int) -> int:
        """Takes in the names that follow the last figures, so that a place with none yet is not lost."""
        end = last
        while end + 1 < len(self.kinds) and len(self.names) and self.kinds[end + 1, self.names].any():
            texts = self.texts(end + 1)
            if self.has_figures(end + 1) or self.is_header(end + 1, 0) or self.is_title(end + 1, 0):
                return last if len(self.texts(end)) == 1 and self.is_header(end + 1, 0) else end
            if not texts or is_prose(texts[0]):
                break
            end += 1
        follows = end + 1 < len(self.kinds) and self.kinds[end + 1].any() and self.is_header(end + 1, 0)
        return end - 1 if follows and end > last and len(self.texts(end)) == 1 else end
