"""An editable grid that loses no edit and never lays old edits over new data.

The widget keeps the frame it started with and reports all its edits so far. Each new one is applied to
the draft once. If the draft changes in any other way, the widget starts again under a new key.
"""

from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass, field
from functools import partial
from itertools import count
from typing import Any, TypeAlias

import pandas as pd
import streamlit as st

from btptp.model.draft import Draft
from btptp.ui import show
from btptp.ui.session import Session

Cells: TypeAlias = dict[tuple[int, str], Any]
"""New values by row position and column key."""

_revisions = count()


@dataclass
class _Live:
    key: str
    frame: pd.DataFrame
    view: Hashable
    draft: Draft | None
    apply: Callable[[Draft, Cells], Draft]
    applied: Cells = field(default_factory=dict)


def editor(
    session: Session,
    name: str,
    view: Hashable,
    frame: Callable[[], pd.DataFrame],
    columns: Mapping[str, Any],
    apply: Callable[[Draft, Cells], Draft],
    most_rows: int = 14,
) -> None:
    """`view` must change whenever the rows or columns on show do."""
    editors: dict[str, _Live] = st.session_state.setdefault("editors", {})
    live = editors.get(name)
    if (
        live is None
        or live.view != view
        or live.draft is not session.draft
        or live.key not in st.session_state
    ):
        live = editors[name] = _Live(f"{name}-{next(_revisions)}", frame(), view, session.draft, apply)
    live.apply = apply
    with st.container(key=name):
        st.data_editor(
            live.frame,
            key=live.key,
            column_config=columns,
            hide_index=True,
            placeholder="",
            row_height=show.ROW_HEIGHT,
            height=show.grid_height(len(live.frame), most_rows),
            alt=name.replace("-", " "),
            on_change=apply_pending,
            args=(session,),
        )
        show.scroll_hint(len(live.frame), most_rows)


def apply_pending(session: Session) -> None:
    """Also runs as each page begins, since a quick second click can cut a callback short."""
    for live in list(st.session_state.get("editors", {}).values()):
        state = st.session_state.get(live.key)
        with session.lock:
            if state is None or live.draft is not session.draft:
                continue
            edits = {
                (int(row), column): value
                for row, cells in state["edited_rows"].items()
                for column, value in cells.items()
            }
            restored = {
                (row, column): live.frame[column].iloc[row]
                for row, column in live.applied.keys() - edits.keys()
            }
            fresh = {
                cell: value
                for cell, value in edits.items()
                if cell not in live.applied or live.applied[cell] != value
            }
            if cells := restored | fresh:
                live.applied = edits
                accepted = session.edit(partial(_applied, live, cells))
                live.draft = session.draft if accepted else None


def _applied(live: _Live, cells: Cells, draft: Draft) -> Draft:
    return live.apply(draft, cells)
