"""Writes tables to a workbook, with numbers as numbers and users' text never as a formula."""

import io
from collections.abc import Iterable, Mapping
from typing import Any

import xlsxwriter

from btptp.table import Table
from btptp.text import fixed, plain

EXCEL_DIGITS = 15
EXCEL_COLUMNS = 16_384
WIDEST_COLUMN = 60
PORTRAIT_WIDTH, LANDSCAPE_WIDTH = 115, 240
"""The most characters that can be shrunk onto a page and still be read."""
HEADER_START, HEADER_END = 40, 14
"""The characters kept of a long title. Excel allows a header 255, and counts an "&" or an emoji as two."""


def workbook(tables: Iterable[Table], subject: str = "", captions: Mapping[str, str] | None = None) -> bytes:
    """One sheet for each table, named by its title. Printed pages show `subject`, and that or a caption."""
    packed = io.BytesIO()
    with xlsxwriter.Workbook(packed, {"in_memory": True}) as book:
        for table in tables:
            sheet, width = _write(book, table)
            _set_up_pages(sheet, table, width, subject, (captions or {}).get(table.title, table.title))
    return packed.getvalue()


def summable(table: Table) -> Table:
    """Results with their decimals cut to what a cell holds, so that none is written as text."""
    rows = [[_as_held(cell) if isinstance(cell, float) else cell for cell in row] for row in table.rows]
    return table._replace(rows=rows)


def _set_up_pages(sheet: Any, table: Table, width: int, subject: str, caption: str) -> None:
    sheet.set_paper(9)  # A4
    sheet.set_margins(0.5, 0.5, 0.8, 0.7)
    # set_header() takes the "&G" in "WASH&&GBV" for a missing picture, and drops the header.
    # The space keeps a caption's first digits out of the font size.
    sheet.header = f"&L&B&12 {_header_text(caption)}&R{_header_text(subject)}"
    sheet.set_footer("&R&P / &N")
    sheet.repeat_rows(2 if table.summary else 0)
    sheet.repeat_columns(0)
    if width > PORTRAIT_WIDTH:
        sheet.set_landscape()
    sheet.fit_to_pages(-(-width // LANDSCAPE_WIDTH), 0)


def _header_text(text: str) -> str:
    """Text that starts no code and fits half a header. Its end is kept, for it names the plan or schedule."""
    if len(text) > HEADER_START + 1 + HEADER_END:
        text = f"{text[:HEADER_START]}…{text[-HEADER_END:]}"
    return text.replace("&", "&&")


def _write(book: Any, table: Table) -> tuple[Any, int]:
    """The sheet, and its width in characters."""
    heading = book.add_format(
        {"bold": True, "bg_color": "#E8EDF2", "bottom": 1, "text_wrap": True, "valign": "top"}
    )
    prose = book.add_format({"text_wrap": True, "valign": "top"})
    figures = [book.add_format({"num_format": f"#,##0.{'0' * places}".rstrip(".")}) for places in range(19)]
    sheet = book.add_worksheet(table.title)
    top = 2 if table.summary else 0
    sheet.freeze_panes(top + 1, 1)
    widths = []
    for column, title in enumerate(table.header):
        cells = [row[column] for row in table.rows]
        places = table.decimal_places(column) if table.is_numeric(column) else None
        lengths = (
            len(cell if isinstance(cell, str) else fixed(cell)) for cell in set(cells) if cell is not None
        )
        width = max(max(lengths, default=0) + (places or 0), min(len(title), 14), 7) + 3
        widths.append(min(width, WIDEST_COLUMN))
        sheet.set_column(column, column, widths[-1])
        _write_text(sheet, top, column, title, heading)
        for row, cell in enumerate(cells, top + 1):
            if isinstance(cell, int | float) and _fits(cell):
                own = len(fixed(cell).partition(".")[2]) if places is None else places
                sheet.write_number(row, column, cell, figures[own])
            elif cell is not None and cell != "":
                text = cell if isinstance(cell, str) else plain(cell)
                _write_text(
                    sheet, row, column, text, prose if len(text) > WIDEST_COLUMN or "\n" in text else None
                )
    if table.summary:
        look = book.add_format({"bold": True, "text_wrap": True, "valign": "top"})
        if len(widths) > 1:
            sheet.merge_range(0, 0, 0, len(widths) - 1, "", look)
        _write_text(sheet, 0, 0, table.summary, look)
        sheet.set_row(0, 15 * (1 + len(table.summary) // sum(widths)))
    return sheet, sum(widths)


def _write_text(sheet: Any, row: int, column: int, text: str, style: Any) -> None:
    if text.startswith("<r>") and text.endswith("</r>"):  # written whole, this would pass as markup
        sheet.write_rich_string(row, column, "<", "r", text[2:])
    else:
        sheet.write_string(row, column, text, style)


def _fits(value: float) -> bool:
    """Longer numbers are written as text, since a cell would round them."""
    return _as_held(value) == value and abs(value) < 2**53


def _as_held(value: float) -> float:
    return float(f"{value:.{EXCEL_DIGITS}g}")
