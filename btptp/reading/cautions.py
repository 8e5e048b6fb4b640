"""What a mapping leaves unread or unsure on its sheets, whoever made it."""

from collections.abc import Sequence

import numpy as np

from btptp.errors import InputError
from btptp.findings import Kind
from btptp.model.answers import NO, YES
from btptp.model.notation import folded
from btptp.reading.layout.blocks import Line, name_key
from btptp.reading.layout.leftovers import covered, unused_areas
from btptp.reading.layout.mapping import IGNORE, NAME_ROLES, Mark
from btptp.reading.layout.vocabulary import is_total, mentions_a_closure
from btptp.reading.ledger import Ledger
from btptp.reading.ranges import Flags
from btptp.reading.sheets.cells import CHOICE, NUMBER, TEXT
from btptp.reading.sheets.sheet import Area, Sheet, Spot, column_letters, distinct
from btptp.text import counted, listed, number, quoted

MOST_NAMED = 5


def cautions(ledger: Ledger) -> None:
    for position, sheet in enumerate(ledger.ranges.sheets):
        marks = [mark for mark in ledger.ranges.marks if mark.sheet == position]
        read = [mark for mark in marks if mark.role != IGNORE]
        corner = Spot(sheet, 0, 0)
        if sheet.hidden and sheet.codes.any():
            ledger.warn(
                f"{sheet} is hidden, {'but is read' if read else 'and is not read'}.",
                corner,
                Kind.SUSPECT if read else Kind.LEFT_OUT,
            )
        elif not marks and sheet.codes.any() and not (sheet.kinds == NUMBER).any():
            ledger.note(Kind.LEFT_OUT, f"{sheet} has no figures, and nothing is read from it.", corner)
        if read or not sheet.hidden:
            unmarked = ~covered(sheet, marks)
            _check_row_lengths(sheet, read, unmarked)
            _unused_numbers(sheet, marks, ledger)
            _unused_choices(sheet, read, unmarked, ledger)
            _closures_in_remarks(sheet, read, unmarked, ledger)
            _bases(sheet, read, unmarked, ledger)
            _totals(sheet, read, ledger)
        _hidden_lines(sheet, read, ledger)
        _unsure_zeros(sheet, read, ledger)
        _reasons(sheet, marks, ledger)


def _reasons(sheet: Sheet, marks: Sequence[Mark], ledger: Ledger) -> None:
    ignored: dict[str, list[Mark]] = {}
    for mark in marks:
        if mark.doubtful:
            ledger.warn(
                f"{sheet}, {mark.area} is read as the {mark.label.lower()} by its position: {mark.reason}.",
                mark,
            )
        elif mark.role == IGNORE and mark.reason:
            ignored.setdefault(mark.reason, []).append(mark)
    for reason, own in ignored.items():
        ledger.note(
            Kind.LEFT_OUT,
            f"{sheet}, {listed([str(mark.area) for mark in own], most=3)} is not read: {reason}.",
            own[0],
        )


def _unused_numbers(sheet: Sheet, marks: Sequence[Mark], ledger: Ledger) -> None:
    def described(area: Area) -> str:
        above = area._replace(top=area.top - 1, bottom=area.top)
        before = Area(area.top, area.left - 1, area.top + 1, area.left)
        for labels in (above,) if len(area.rows) > 1 else (before, above):
            if min(labels[:2]) >= 0 and sheet.kinds[labels[:2]] == TEXT:
                return f"{area} ({listed([quoted(text) for text in sheet.texts(labels) if text], most=3)})"
        return str(area)

    if areas := sorted(unused_areas(sheet, marks), key=lambda area: -area.size):
        unused = ~covered(sheet, marks) & (sheet.kinds == NUMBER)
        count = sum(int(unused[area.slices].sum()) for area in areas)
        where = listed([*map(described, areas[:MOST_NAMED]), *["others"] * (len(areas) > MOST_NAMED)])
        text = f"{sheet}: {counted(count, 'number')} in {where} {'is' if count == 1 else 'are'} not used."
        if areas[0].size > 1:
            ledger.warn(text, Spot(sheet, *areas[0][:2]), Kind.LEFT_OUT)
        else:
            ledger.note(Kind.LEFT_OUT, text, Spot(sheet, *areas[0][:2]))


def _hidden_lines(sheet: Sheet, marks: Sequence[Mark], ledger: Ledger) -> None:
    for noun, hidden, axis in (("row", sheet.hidden_rows, 0), ("column", sheet.hidden_columns, 1)):
        lines = np.zeros(sheet.codes.shape[axis], dtype=bool)
        for span in hidden:
            lines[span.start : span.stop] = True
        if hidden and len(
            read := np.flatnonzero(lines & (covered(sheet, marks) & (sheet.codes > 0)).any(axis=1 - axis))
        ):
            names = listed([column_letters(line) if axis else str(line + 1) for line in read.tolist()])
            text = (
                f"{sheet}: {counted(len(read), f'hidden {noun}')} ({names}) "
                f"{'is' if len(read) == 1 else 'are'} read like the others."
            )
            ledger.warn(text, Spot(sheet, 0, int(read[0])) if axis else Spot(sheet, int(read[0]), 0))


def _unsure_zeros(sheet: Sheet, marks: Sequence[Mark], ledger: Ledger) -> None:
    read = covered(sheet, marks) if sheet.unsure_zeros else np.zeros((0, 0))
    zeros = [Spot(sheet, *at) for at in sheet.unsure_zeros if sheet.at(*at) == 0 and read[at]]
    if zeros:
        others = f", as {counted(len(zeros) - 1, 'other')} are," if zeros[1:] else ""
        ledger.warn(
            f"{zeros[0]} is a formula stored as 0{others} and may never have been calculated. If so, "
            "recalculate and save the file.",
            zeros[0],
        )


def _unused_choices(sheet: Sheet, marks: Sequence[Mark], unmarked: Flags, ledger: Ledger) -> None:
    """A column of yes and no beside a list may be its access or its closures, under a heading of its own."""
    for names in (
        mark for mark in marks if mark.role in ("source", "destination", "place") and len(mark.area.rows) > 1
    ):
        rows = names.area.slices[0]
        choices = (unmarked[rows] & (sheet.kinds[rows] == CHOICE)).mean(axis=0) > 0.5
        for column in np.flatnonzero(choices)[:MOST_NAMED].tolist():
            spot, line = (
                Spot(sheet, names.area.top - 1, column),
                Line(sheet, Area.of(names.area.rows, range(column, column + 1))),
            )
            if spot.text and {*map(folded, line.keys)} <= YES | NO:
                ledger.warn(
                    f"{spot}: the yes and no under {quoted(spot.text)} are not used.", spot, Kind.LEFT_OUT
                )


def _closures_in_remarks(sheet: Sheet, marks: Sequence[Mark], unmarked: Flags, ledger: Ledger) -> None:
    told = {mark.table for mark in marks if mark.role in ("closed", "open", "access", "cut off")}
    rows = np.zeros(len(sheet.codes), dtype=bool)
    for mark in (mark for mark in marks if mark.role not in NAME_ROLES and mark.table not in told):
        rows[mark.area.slices[0]] = True
    codes = np.where(unmarked & rows[:, None], sheet.codes, 0)
    said = [
        code
        for code in distinct(codes)
        if isinstance(text := sheet.values[code], str) and mentions_a_closure(text)
    ]
    for row, column in np.argwhere(np.isin(codes, said))[:MOST_NAMED].tolist():
        spot = Spot(sheet, row, column)
        ledger.warn(
            f"{spot} says {quoted(spot.text)}, but remarks close no link. "
            "Use a Closed or Road access column.",
            spot,
        )


def _bases(sheet: Sheet, marks: Sequence[Mark], unmarked: Flags, ledger: Ledger) -> None:
    """A source's name in a fleet's row says where the vehicle is kept, which the model does not take."""
    ranges = ledger.ranges
    for names in (mark.area for mark in marks if mark.role == "vehicle" and len(mark.area.columns) == 1):
        sources = {
            key for own in ranges.with_role("source") for key in Line(ranges.sheets[own.sheet], own.area).keys
        }
        cells = np.argwhere((unmarked & (sheet.kinds == TEXT))[names.slices[0]]).tolist()
        spots = (Spot(sheet, names.top + row, column) for row, column in cells)
        if spot := next((spot for spot in spots if name_key(spot.text) in sources), None):
            text = f"{spot} names {quoted(spot.text)}, but where a vehicle is based is not used."
            ledger.warn(f"{text} The plan says where each must start.", spot, Kind.LEFT_OUT)


def _totals(sheet: Sheet, marks: Sequence[Mark], ledger: Ledger) -> None:
    """A total that its list does not add up to means a wrong figure, or a row that is missing."""
    for mark in (mark for mark in marks if mark.role in ("supply", "demand")):
        if ledger.ranges.is_of_links(mark) or min(mark.area.shape) > 1:
            continue
        area, cells = mark.area, ledger.ranges.cells(mark)
        names = ledger.ranges.names(mark, cells, "source", "destination", borrow=False)
        if not names or names.left_out.any():
            continue
        line = int(names.cells.columns[0] if names.by_row else names.cells.rows[0])
        at, label = (
            ((area.bottom, area.left), (area.bottom, line))
            if names.by_row
            else ((area.top, area.right), (line, area.right))
        )
        if at[0] < sheet.area.bottom and at[1] < sheet.area.right and is_total(Spot(sheet, *label).text):
            spot, added = Spot(sheet, *at), round(Line(sheet, area).total, 6)
            if abs(sheet.numbers[at] - added) > 0.005 * abs(added):
                ledger.warn(
                    f"{spot} gives a total of {spot.text}, but {area} adds up to {number(added)}.", spot
                )


def _check_row_lengths(sheet: Sheet, marks: Sequence[Mark], unmarked: Flags) -> None:
    """In delimited text, a row longer than its header has been split in the wrong places."""
    widths = np.array(sheet.widths)
    for table in {mark.table for mark in marks} if sheet.delimiter else ():
        figures = [mark.area for mark in marks if mark.table == table and mark.role not in NAME_ROLES]
        body = Area.around(figures or [sheet.area])
        above = [width for width in widths[max(body.top - 3, 0) : body.top].tolist() if width]
        width = max(above[-2:], default=0)
        if (
            width < body.right
            or width >= sheet.codes.shape[1]
            or not sheet.codes[max(body.top - 3, 0) : body.top, body.right - 1 : width].any(axis=0).all()
        ):
            continue
        own, rows = widths[body.slices[0]], body.slices[0]
        # Where rows end in blanks, a shifted row overflows by a blank.
        blank_end = sheet.delimiter == "," and bool(
            ((own == width) & (sheet.codes[rows, width - 1] == 0)).any()
        )
        overflowing = (own > width) & unmarked[rows, width] & ((sheet.codes[rows, width] > 0) | blank_end)
        if overflowing.any():
            row = body.top + int(overflowing.argmax())
            raise InputError(
                f"{sheet.where(row)} has {widths[row]} cells, but its header has {width}. Give every"
                " column a heading, even a blank one over the names, and put quotation marks round any"
                " number or name that holds a comma."
            )
