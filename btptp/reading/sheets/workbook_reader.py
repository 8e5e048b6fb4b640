"""Sheets from xlsx, xls and ods files."""

import datetime
import io
import pickle
import re
import subprocess
import sys
import zipfile
from itertools import product
from pathlib import Path
from typing import Any

from btptp import limits
from btptp.errors import BtptpError, InputError
from btptp.model.exact import tidy
from btptp.reading.sheets.cells import SIGN, TEXT, UNCALCULATED, Raw, figure_in, is_broken, kind_of
from btptp.reading.sheets.facts import Facts, Position
from btptp.reading.sheets.ods_facts import ods_facts
from btptp.reading.sheets.sheet import Area, Sheet, check_size, coded
from btptp.reading.sheets.xls_facts import xls_facts
from btptp.reading.sheets.xlsx_facts import xlsx_facts

LONGEST_READ = 300

_ZIP, _OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_CHILD = Path(__file__).with_name("workbook_child.py")
_ISO_DURATION = re.compile(r"P(?:(\d{1,4})D)?T(\d{1,6})H(\d\d?)M(\d\d?(?:\.\d+)?)S")
_DAY_ZERO = {1899: (1899, 12, 30), 1900: (1899, 12, 31), 1904: (1904, 1, 1)}


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _OLE))


def workbook_sheets(data: bytes, name: str) -> list[Sheet]:
    damaged = InputError(f"{name} is damaged, has a password, or is not a workbook.")
    try:
        facts = _facts(data, name)
    except InputError:
        raise
    except Exception:  # a broken archive can fail in a dozen ways
        raise damaged from None
    contents = _contents(data, name)
    if contents is None:
        raise damaged
    calculated = any(found.calculated for found in facts.values())
    sheets = []
    for position, title, hidden, cells, merged in contents:
        own = facts.get(title) or facts.get(position) or Facts()
        own.merges += [Area(top, left, bottom + 1, right + 1) for (top, left), (bottom, right) in merged]
        sheets.append(_sheet(title, hidden, cells, own, calculated))
    return sheets


def _facts(data: bytes, name: str) -> dict[Any, Facts]:
    """By each sheet's name or position. Refuses what would not fit in memory."""
    if data.startswith(_OLE):
        return dict(enumerate(xls_facts(data)))
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(member.file_size for member in archive.infolist()) > limits.UNPACKED_BYTES:
            raise InputError(f"{name} unpacks to more than the limit of {limits.UNPACKED_BYTES >> 20} MB.")
        facts = ods_facts(archive, name) if "content.xml" in archive.namelist() else xlsx_facts(archive)
    spans = [(found.height, found.width) for found in facts.values()]
    check_size(name, max(spans, default=(0, 0))[0], sum(rows * columns for rows, columns in spans))
    return facts


def _contents(data: bytes, name: str) -> list[Any] | None:
    """None if the file is at fault."""
    try:
        child = subprocess.run(
            [sys.executable, "-P", str(_CHILD)], input=data, capture_output=True, timeout=LONGEST_READ
        )
    except subprocess.TimeoutExpired:
        raise InputError(f"{name} was not read within {LONGEST_READ} seconds. Save it as CSV.") from None
    except OSError as error:
        cause = error.strerror or str(error)
    else:
        if child.stdout:
            return None if child.returncode else list(pickle.loads(child.stdout[1:]))
        said = child.stderr.decode(errors="replace").strip().splitlines()
        cause = said[-1] if said else f"exit status {child.returncode}"
    raise BtptpError(
        f"btptp could not start its workbook reader ({cause}). Nothing is known to be wrong with {name}. "
        "Install btptp again, or save the file as CSV."
    )


def _sheet(name: str, hidden: bool, cells: list[list[object]], facts: Facts, calculated: bool) -> Sheet:
    rows = [[cell if type(cell) is str else _raw(cell) for cell in row] for row in cells]
    never_calculated = facts.asks_for_calculation is not False and not calculated
    blanked = [*facts.uncalculated, *(facts.placeholders if never_calculated else ())]
    broken = {at: text if is_broken(text) else "#ERROR!" for at, text in facts.errors.items()}
    broken |= dict.fromkeys(blanked, UNCALCULATED)
    height = max([len(rows), *(row + 1 for row, _ in broken)])
    width = max([0, *map(len, rows), *(column + 1 for _, column in broken)])
    check_size(f"Sheet “{name}”", height, height * width)
    rows += [[] for _ in range(height - len(rows))]
    for row in rows:
        row.extend([""] * (width - len(row)))
    for (top, left), text in broken.items():
        rows[top][left] = text
    copies = _fill_merges(rows, [merge.shared_with(Area(0, 0, height, width)) for merge in facts.merges])
    values, codes, _ = coded(rows, name)
    unsure = not never_calculated and (facts.asks_for_calculation or not calculated)
    return Sheet(
        name,
        [_duration(value) if isinstance(value, str) else value for value in values],
        codes,
        hidden=hidden,
        hidden_rows=facts.hidden_rows,
        hidden_columns=facts.hidden_columns,
        copies=copies,
        unsure_zeros=facts.placeholders if unsure else (),
    )


def _fill_merges(rows: list[list[Raw]], merges: list[Area]) -> set[Position]:
    """A merged value holds for each of its cells, but a caption only downwards.

    A row or column with no value of its own is merely what makes its neighbour look larger.
    """
    merges = [merge for merge in merges if merge.size > 1]
    check_size("The merged area", 0, sum(merge.size for merge in merges))
    if not merges:
        return set()
    used_rows, used_columns = (
        [any(cell != "" for cell in line) for line in lines] for lines in (rows, zip(*rows, strict=True))
    )
    copies = set()
    for merge in merges:
        value = rows[merge.top][merge.left]
        is_caption = kind_of(value, figure_in(value)) in (TEXT, SIGN)
        for row, column in product(merge.rows, merge.columns[: 1 if is_caption else None]):
            if (row, column) != merge[:2] and used_rows[row] and used_columns[column]:
                rows[row][column] = value
                copies.add((row, column))
    return copies


def _raw(cell: object) -> Raw:
    if isinstance(cell, datetime.time):
        cell = datetime.datetime.combine(datetime.date.min, cell) - datetime.datetime.min
    elif isinstance(cell, datetime.date) and cell.year in _DAY_ZERO and cell.month in (1, 2, 12):
        # A time of a day or more, formatted as h:mm, arrives as one of the calendar's first days.
        moment = datetime.datetime(*cell.timetuple()[:6], getattr(cell, "microsecond", 0))
        cell = moment - datetime.datetime(*_DAY_ZERO[cell.year])
    if isinstance(cell, datetime.timedelta) and cell >= datetime.timedelta():
        return _clock(cell.total_seconds())
    number = tidy(cell)
    return str(cell) if number is None else number


def _duration(text: str) -> str:
    if found := _ISO_DURATION.fullmatch(text):
        days, hours, minutes, seconds = (float(part or 0) for part in found.groups())
        return _clock(((days * 24 + hours) * 60 + minutes) * 60 + seconds)
    return text


def _clock(seconds: float) -> str:
    minutes, rest = divmod(round(seconds), 60)
    return f"{minutes // 60}:{minutes % 60:02}:{rest:02}"
