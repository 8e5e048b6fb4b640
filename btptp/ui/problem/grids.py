"""The cost grid, with supply and demand in its margins, and the time grid."""

from functools import partial

import pandas as pd
import streamlit as st

from btptp.model import edits
from btptp.model.draft import Draft
from btptp.model.notation import shown_cell
from btptp.model.records import AMOUNT
from btptp.text import titled
from btptp.ui import show
from btptp.ui.editor import Cells, editor
from btptp.ui.problem.window import Window, window
from btptp.ui.session import Session

_MARGIN = "margin"


def grid(session: Session, measure: edits.Measure) -> None:
    draft = session.draft
    view = window(draft)
    columns = {"name": st.column_config.TextColumn(view.corner, disabled=True, pinned=True)}
    columns |= {
        str(k): st.column_config.TextColumn(name, alignment="right") for k, name in enumerate(view.columns)
    }
    if measure == "cost":
        columns[_MARGIN] = st.column_config.TextColumn(_margin_name(draft, view, 0), alignment="right")
    editor(
        session,
        f"{measure}-grid",
        view,
        partial(_frame, draft, view, measure),
        columns,
        partial(_applied, view, measure),
    )

    units = draft.units
    what = (
        titled("Cost of sending one unit", units.cost)
        if measure == "cost"
        else titled("Time that each link takes", units.time)
    )
    hints = [
        f"{what}. Type, or paste a block from a spreadsheet. A dash means no route; (brackets) mark a closed"
        " link."
    ]
    if view.layer is None and len(draft.pairs) < len(draft.links):
        hints.append(
            f"“12 | 30” is a pair with both links: {draft.phase_name(1)}, then {draft.phase_name(2)}."
        )
    show.line(" ".join(hints), quiet=True)


def _margin_name(draft: Draft, view: Window, which: int) -> str:
    return titled(AMOUNT[view.sides[which]].capitalize(), draft.units.quantity)


def _frame(draft: Draft, view: Window, measure: edits.Measure) -> pd.DataFrame:
    keys = ["name", *map(str, range(len(view.columns)))]
    rows = [
        [
            row,
            *(edits.grid_text(draft, view.pair(row, column), measure, view.layer) for column in view.columns),
        ]
        for row in view.rows
    ]
    if measure == "cost":
        down, across = (
            {place.name: shown_cell(place.amount) for place in draft.places(side)} for side in view.sides
        )
        rows = [[*row, down[row[0]]] for row in rows]
        rows.append([_margin_name(draft, view, 1), *(across[name] for name in view.columns), ""])
        keys.append(_MARGIN)
    return pd.DataFrame(rows, columns=keys, dtype="string")


def _applied(view: Window, measure: edits.Measure, draft: Draft, cells: Cells) -> Draft:
    body, down, across = {}, {}, {}
    for (row, column), text in cells.items():
        in_rows = row < len(view.rows)
        if column != _MARGIN and in_rows:
            body[view.pair(view.rows[row], view.columns[int(column)])] = text
        elif column != _MARGIN:
            across[view.columns[int(column)], "amount"] = text
        elif in_rows:
            down[view.rows[row], "amount"] = text
    draft = edits.with_grid_cells(draft, measure, view.layer, body)
    return edits.with_place_cells(edits.with_place_cells(draft, view.sides[0], down), view.sides[1], across)
