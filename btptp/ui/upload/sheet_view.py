"""Shows a sheet with its ranges coloured and named, and lets the user point at others."""

from functools import partial
from pathlib import Path
from typing import Any

import streamlit as st

from btptp import palette
from btptp.reading.layout.mapping import GROUPS, IGNORE, PHASED, ROLES, Mapping, Mark
from btptp.reading.layout.pointing import pointed, turned
from btptp.reading.sheets.cells import NUMBER
from btptp.reading.sheets.sheet import Area, Sheet
from btptp.text import titled
from btptp.ui import show
from btptp.ui.upload.work import Work

FIRST_ROWS, LAST_ROWS, FIRST_COLUMNS, LAST_COLUMNS = 100, 20, 40, 6
_KEY, _HERE = "sheet view", Path(__file__).parent
_MENU = [
    [group, [[role, ROLES[role]] for role in roles if role != "setting"]] for group, roles in GROUPS.items()
]
_COLOURS = {
    **dict.fromkeys(("source", "supply"), palette.CHOSEN),
    **dict.fromkeys(("destination", "demand", "people"), palette.CANDIDATE),
    **dict.fromkeys(("cost", "item", *GROUPS["Items"]), palette.SERIES[2]),
    **dict.fromkeys(("time", "vehicle", *GROUPS["Fleet"]), palette.SERIES[4]),
}

_view = st.components.v2.component(
    "btptp_sheet",
    html=(_HERE / "sheet.html").read_text("utf-8"),
    css=(_HERE / "sheet.css").read_text("utf-8"),
    js=(_HERE / "sheet.js").read_text("utf-8"),
)


def sheet_view(work: Work) -> None:
    assert work.upload
    sheets, marks = work.upload.sheets, work.proposal.mapping.marks
    if not sheets:
        return
    tabs = [
        {
            "name": titled(f"{sheet.file} {sheet.name}".strip(), "hidden" if sheet.hidden else ""),
            "isRead": any(m.sheet == n and m.role != IGNORE for m in marks),
        }
        for n, sheet in enumerate(sheets)
    ]
    if work.sheet is None:
        work.sheet = next((number for number, tab in enumerate(tabs) if tab["isRead"]), 0)
    data = _cells(sheets[work.sheet]) | {
        "tabs": tabs,
        "tab": work.sheet,
        "marks": [_drawn(mark) for mark in marks if mark.sheet == work.sheet],
        "groups": _MENU,
        "canUndo": bool(work.past),
    }
    _view(key=_KEY, data=data, on_command_change=partial(_obey, work))
    if work.refusal:
        show.note(work.refusal, "error")


def _cells(sheet: Sheet) -> dict[str, Any]:
    """Of a long sheet, its start and its end."""

    def shown(count: int, first: int, last: int) -> list[int]:
        return sorted({*range(min(count, first)), *range(max(count - last, 0), count)})

    height, width = sheet.codes.shape
    rows, columns = shown(height, FIRST_ROWS, LAST_ROWS), shown(width, FIRST_COLUMNS, LAST_COLUMNS)
    cells = [
        [[sheet.text(row, column)[:80], bool(sheet.kinds[row, column] == NUMBER)] for column in columns]
        for row in rows
    ]
    return {"rows": rows, "columns": columns, "cells": cells}


def _drawn(mark: Mark) -> dict[str, Any]:
    colour = _COLOURS.get(mark.role, palette.NEUTRAL)
    return mark.area._asdict() | {
        "label": f"{mark.label}?" if mark.doubtful else mark.label,
        "colour": colour,
        "reason": mark.reason
        or ("it is part of a table that is not read" if mark.role == IGNORE else "you said so"),
        "isIgnored": mark.role == IGNORE,
    }


def _obey(work: Work) -> None:
    command, upload, sheet = st.session_state[_KEY].get("command"), work.upload, work.sheet or 0
    if not command or not upload:
        return
    action, role = command["action"], command.get("role")
    if action == "show":
        work.sheet = min(int(command["tab"]), len(upload.sheets) - 1)
    elif action == "undo":
        work.undo()
    elif action == "guess":
        work.guess_afresh()
    elif action == "clear":
        work.correct(lambda mapping: Mapping(answers=mapping.answers))
    elif action == "turn":
        work.correct(lambda mapping: turned(mapping, sheet, Area.named(command["range"])))
    elif role in ROLES:
        phase = int(command["phase"]) if command.get("phase") in ("1", "2") and role in PHASED else None
        work.correct(
            lambda mapping: pointed(mapping, upload.sheets, sheet, Area.named(command["range"]), role, phase)
        )
