"""A sheet from CSV and its kin."""

import csv
import io
import re
from collections.abc import Iterator
from itertools import islice

import numpy as np

from btptp.errors import InputError
from btptp.model.notation import figure
from btptp.reading.sheets.sheet import Sheet, check_size, coded

_MARKS = ",;\t|"


def delimited_sheet(text: str, name: str) -> Sheet:
    if re.match(r"\s*<(\?xml|!doctype|html|table)", text, re.IGNORECASE):
        raise InputError(f"{name} is a web page or XML. Open it in a spreadsheet and save it as xlsx or CSV.")
    text = _unwrapped(text)
    declared = re.match(r'"?sep=(.)"?[,;\t]*(?:\r\n?|\n)', text)
    delimiter = declared[1] if declared and declared[1] in _MARKS else _delimiter(text)
    lines = max(text.count("\n"), text.count("\r"))
    check_size(name, lines, lines + text.count(delimiter))
    if declared:
        text = "\n" + text[declared.end() :]
    values, codes, widths = coded(_rows(text, delimiter, name), name)
    if 1 in widths and any(delimiter in str(values[code]) for code in codes[np.equal(widths, 1), 0]):
        values, codes, widths = coded(
            _with_quoted_lines_split([*_rows(text, delimiter, name)], delimiter), name
        )
    return Sheet(name, values, codes, delimiter=delimiter, widths=widths)


def _rows(text: str, delimiter: str, name: str) -> Iterator[list[str]]:
    reader = csv.reader(
        io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True, strict=True
    )
    row = 1
    try:
        for cells in reader:
            yield cells
            row += 1
    except csv.Error as error:
        raise InputError(f"{name}, row {row}: a quotation mark is out of place ({error}).") from None


def _with_quoted_lines_split(rows: list[list[str]], delimiter: str) -> list[list[str]]:
    """A line in quotation marks among others that are not, if it then has as many cells as a neighbour."""
    for row in [row for row, cells in enumerate(rows) if len(cells) == 1 and delimiter in cells[0]]:
        cells = next(csv.reader([" ".join(rows[row][0].splitlines())], delimiter=delimiter))
        is_as_wide = len(cells) in map(len, rows[max(row - 1, 0) : row + 2])
        if len(cells) > 2 and is_as_wide and any(map(figure, cells)):
            rows[row] = cells
    return rows


def _unwrapped(text: str) -> str:
    """A spreadsheet that took each line for one cell saves it in quotation marks, some or all of them."""
    wrapped = re.compile(r'"((?:[^"]++|"")*+)"[,;\t]*')

    def inner(line: str) -> str:
        return whole[1].replace('""', '"') if (whole := wrapped.fullmatch(line)) else line

    sample = [line for line in text[:20_000].splitlines()[:50] if line.strip(f" {_MARKS}")]
    split = [line for line in sample if inner(line) != line and re.search(r"[,;\t|]", inner(line))]
    # A title or a note may be quoted for its commas, but it does not end in a figure.
    tabular = sum(bool(re.search(r"[,;\t|]\"?[-\d.]+\"?([,;\t|]|$)", inner(line))) for line in split)
    one_column = all(re.fullmatch(r"[-\d.,]+", inner(line)) and line.count(",") == 1 for line in split)
    if one_column or not tabular or (tabular < 2 and len(split) < len(sample)):
        return text
    return "\n".join(map(inner, re.split(r"\r\n?|\n", text)))


def _delimiter(text: str) -> str:
    """Commas also occur in numbers and names, so any other mark that most lines have wins."""
    unquoted = re.sub(r'"[^"]*"', "x", text[:200_000])
    lines = list(islice((line for line in unquoted.splitlines() if re.search(r"[,;\t|]\s*\S", line)), 200))
    if not lines and re.search(r"(?m)^(?:\S+ +)*[\d.]+ +[\d.]+ +[\d.]+ *\r?$", text[:2000]):
        return " "
    return next((mark for mark in "\t;|" if sum(mark in line for line in lines) > 0.6 * len(lines)), ",")
