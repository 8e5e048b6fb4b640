"""The estimates that the chosen plan depends on, and a way to replace each with the real figure."""

import streamlit as st

from btptp.errors import InputError
from btptp.model.draft import Draft
from btptp.model.exact import Number
from btptp.model.kind_edits import with_link_fields, with_price
from btptp.model.notation import number_fault, typed_cell
from btptp.model.plan import Plan
from btptp.planning.schedule import estimated_loads, estimates_table
from btptp.ui import show
from btptp.ui.session import Session


def panel(session: Session, plan: Plan) -> None:
    problem, units = plan.problem, plan.problem.units
    links = {load.link.key: load.link for load in estimated_loads(plan)}
    if not links:
        show.line("This plan uses no estimated link.")
        return

    kinds = problem.kinds()
    is_mixed = any(len(problem.kinds(link.phase)) > 1 for link in links.values())

    def corrected(draft: Draft) -> Draft:
        key = st.session_state["estimated link"]
        for field in ("time", "cost"):
            if (figure := _typed(field, units.time if field == "time" else None)) is not None:
                draft = with_link_fields(draft, key, **{field: figure})
        if (price := _typed("price")) is not None:
            kind = st.session_state["real kind"] if is_mixed else None
            if kind not in (None, *draft.kinds(key[2])):
                raise InputError(f"{kind} is not among the vehicles of {draft.phase_name(key[2])}.")
            draft = with_price(draft, key, kind, price)
        return draft

    def replace() -> None:
        session.edit(corrected)

    show.line("These come from distances, speeds and rates, and are rough. The first ones matter most.")
    show.line(
        f"A price for a trip is paid out and back, full or not. A cost per {units.quantity or 'unit'} is paid"
        " for what is carried, by every kind of vehicle. Either replaces the rates.",
        quiet=True,
    )
    with (
        st.form("real figures", clear_on_submit=True, border=False),
        st.container(horizontal=True, vertical_alignment="bottom"),
    ):
        names = show.distinct({key: problem.link_name(link) for key, link in links.items()})
        st.selectbox("Link", names, format_func=names.__getitem__, key="estimated link")
        st.text_input(show.label("Real time", units.time), key="real time", width=150)
        st.text_input(
            show.label(f"Real cost per {units.quantity or 'unit'}", units.cost), key="real cost", width=190
        )
        st.text_input(show.label("Real price of a trip", units.cost), key="real price", width=190)
        if is_mixed:
            payers = show.distinct({None: "Every kind"} | {kind: kind for kind in kinds})
            st.selectbox(
                "That price is for", payers, format_func=payers.__getitem__, key="real kind", width=170
            )
        st.form_submit_button("Replace the estimate", on_click=replace)
    show.table(estimates_table(plan))


def _typed(field: str, time_unit: str | None = None) -> Number | None:
    cell = typed_cell(st.session_state[f"real {field}"], time_unit)
    if cell is not None and ((cause := number_fault(cell)) or isinstance(cell, str)):
        raise InputError(f"The real {field} {cause}.")
    return cell
