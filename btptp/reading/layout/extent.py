"""Finds how far a table reaches to its sides."""

from btptp.reading.layout.blocks import Line
from btptp.reading.layout.headers import Canvas
from btptp.reading.layout.last_row import last_row
from btptp.reading.layout.vocabulary import NAMING, meaning, naming
from btptp.reading.sheets.cells import CHOICE, DASH, NUMBER, SIGN, TEXT
from btptp.reading.sheets.sheet import Area

WIDEST_SPACER = 3


def body_of(
    canvas: Canvas, header: int | None, first: int, seed: int, run: range, has_names: bool = False
) -> Area:
    """From row `first` on, grown from a `run` of cells in the first row with figures, the `seed`."""
    rows = range(first if header is None else header, seed + 1)
    span = _touching(canvas, rows, run)
    while (wider := _past_a_spacer(canvas, header, seed, span)) != span and not (
        has_names and wider.start < span.start
    ):
        span = _touching(canvas, rows, wider)
    body = range(first, last_row(canvas, header, seed, span, has_names) + 1)
    return Area.of(body, _touching(canvas, body, span))


def _touching(canvas: Canvas, rows: range, span: range) -> range:
    """Widened by the columns that adjoin it in these rows."""
    window = slice(rows.start, rows.stop)
    usable = canvas.free[window].any(axis=0) & ~canvas.claimed[window].any(axis=0)
    left, right = span.start, span.stop
    while left > 0 and usable[left - 1]:
        left -= 1
    while right < len(usable) and usable[right]:
        right += 1
    return range(left, right)


def _past_a_spacer(canvas: Canvas, header: int | None, row: int, span: range) -> range:
    """Blank columns end a table only where what lies beyond could be a table of its own."""
    beyond = (
        range(span.stop + 1, span.stop + WIDEST_SPACER + 1),
        range(span.start - 2, span.start - WIDEST_SPACER - 2, -1),
    )
    after, before = (
        next((c for c in columns if 0 <= c < canvas.free.shape[1] and canvas.free[row, c]), None)
        for columns in beyond
    )
    if after is not None and not canvas.claimed[row, span.stop : after].any():
        run = canvas.run(row, after)
        if not _has_names(canvas, header, row, run) and _is_more_of(canvas, header, row, run, span):
            return range(span.start, run.stop)
    if before is not None and not canvas.claimed[row, before : span.start].any():
        run = canvas.run(row, before)
        if _holds_the_names(canvas, header, row, run, span):
            return range(run.start, span.stop)
    return span


def _headings(canvas: Canvas, header: int | None, columns: range) -> list[str]:
    return (
        [] if header is None else [text for column in columns if (text := canvas.sheet.text(header, column))]
    )


def _has_names(canvas: Canvas, header: int | None, row: int, run: range) -> bool:
    """Words before figures, or a first column that is headed like names or is numbered."""
    kinds = [kind for kind in canvas.kinds[row, run.start : run.stop].tolist() if kind != DASH]
    role, sureness = meaning("".join(_headings(canvas, header, run[:1])))
    is_of_links = role in ("closed", "open", "access") or (role, sureness) == ("phase", 2)
    firsts = (
        Line(canvas.sheet, Area(max(top, 0), run.start, row + 3, run.start + 1)) for top in (row, row - 1)
    )
    is_numbered = any(line.counts_up for line in firsts) and kinds[1:2] != [SIGN]
    leads = role in NAMING or is_numbered or (kinds[:1] == [CHOICE] and not is_of_links)
    # Its own rows may be out of step with this table's, and a place may be called "X".
    near = canvas.kinds[max(row - 1, 0) : row + 2, run.start : run.start + 2].tolist()
    is_a_list = len(run) > 1 and (leads or [TEXT, NUMBER] in near)
    return is_a_list or (TEXT in kinds and NUMBER in kinds[kinds.index(TEXT) :])


def _is_more_of(canvas: Canvas, header: int | None, row: int, run: range, span: range) -> bool:
    """Further columns or a margin, but not a second grid, its header or a remark."""
    headings = _headings(canvas, header, run)
    if NUMBER not in canvas.kinds[row, run.start : run.stop]:
        numbers_rows = Line(canvas.sheet, Area(row + 1, run.start, row + 3, run.start + 1)).counts_up
        return bool(headings) and len(run) <= 2 and not numbers_rows
    if not headings:
        return (
            len(run) <= (2 if header is None else 3)
            and not Line(canvas.sheet, Area.of(range(row, row + 1), run)).counts_up
        )
    return len({*headings} & {*_headings(canvas, header, span)}) < 2


def _holds_the_names(canvas: Canvas, header: int | None, row: int, run: range, span: range) -> bool:
    """Of a table that has none, or the ends of a list of links that has a blank column after them."""
    headings, last = _headings(canvas, header, run), run[-1]
    if (
        len(run) > 3
        or canvas.figures[row : row + 2, last].any()
        or not (headings or canvas.free[row + 1 : row + 3, last].any())
    ):
        return False
    has_an_end = any(naming(text, side) for text in headings for side in ("source", "destination"))
    is_list = has_an_end and len(headings) == len(run) and last == span.start - 2
    is_named = CHOICE in canvas.kinds[row : row + 2, span.start] and NUMBER in canvas.kinds[row, span]  # "I"
    return is_list or not (is_named or TEXT in canvas.kinds[row, span.start : span.stop])
