"""Puts the tableau, or one of the small tables, on the page."""

import json
from functools import cache, partial
from pathlib import Path
from typing import Any, Literal, TypeAlias

import streamlit as st

from btptp import palette
from btptp.model.draft import Draft
from btptp.model.fields import TableName
from btptp.model.plan import Plan
from btptp.model.records import SIDES
from btptp.ui import editor
from btptp.ui.session import Session
from btptp.ui.tableau import links
from btptp.ui.tableau.tables import table

Sheet: TypeAlias = Literal["tableau"] | TableName

_WEB = Path(__file__).with_name("web")


def grid(session: Session, sheet: Sheet, plan: Plan | None = None) -> None:
    """One to a page. `plan` is laid over the tableau if it is a plan for the draft as it stands."""
    inbox = editor.inbox()
    with session.lock:  # the receipt must be for this very draft
        draft, receipt = session.draft, inbox.receipt()
    current = plan is not None and plan.problem.given == draft
    data = (
        _described(draft, sheet)
        | receipt
        | {"plan": links.overlay(draft, plan) if plan and current else None}
    )
    mount = st.components.v2.component("btptp_tableau", js=_script(), css=_style())
    mount(key=editor.KEY, data=data, on_outbox_change=partial(editor.apply_pending, session))


def _described(draft: Draft, sheet: Sheet) -> dict[str, Any]:
    last: tuple[Draft, Sheet, dict[str, Any]] | None = st.session_state.get("described")
    if last and last[0] is draft and last[1] == sheet:
        return last[2]
    data: dict[str, Any] = {"sheet": sheet, "phases": draft.phase_names, "units": draft.units._asdict()}
    data["hasVehicles"] = bool(draft.vehicles)
    if sheet == "tableau":
        data["tables"] = {side: table(draft, side) for side in SIDES}
        data |= {
            "links": links.link_rows(draft),
            "faults": links.link_faults(draft),
            "features": links.features(draft),
            "goods": links.goods(draft),
        }
    else:
        data |= {
            "tables": {sheet: table(draft, sheet)},
            "links": [],
            "faults": {},
            "features": [],
            "goods": [],
        }
    st.session_state.described = draft, sheet, data
    return data


@cache
def _script() -> str:
    """Streamlit takes one module, so the others travel inside it as text, and loader.js joins them up."""
    sources = {path.name: path.read_text("utf-8") for path in sorted(_WEB.glob("*.js"))}
    loader = sources.pop("loader.js")
    return f"{loader}\nexport default (await load({json.dumps(sources)}, 'main.js')).default;"


@cache
def _style() -> str:
    colours = {
        "phase1": palette.PHASE[1],
        "phase2": palette.PHASE[2],
        "plan": palette.CHOSEN,
        "neutral": palette.NEUTRAL,
        "alert": palette.ALERT,
    }
    variables = "".join(f"--{name}: {colour};" for name, colour in colours.items())
    sheets = (path.read_text("utf-8") for path in sorted(_WEB.glob("*.css")))
    return "\n".join([f":host {{ {variables} }}", *sheets])
