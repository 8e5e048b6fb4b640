"""The estimates that the chosen plan depends on, and a way to replace each with the real figure."""

import streamlit as st

from btptp.errors import InputError
from btptp.model.draft import Draft
from btptp.model.notation import number_fault, typed_cell
from btptp.model.plan import Plan
from btptp.model.scenario import Change, with_links
from btptp.planning.schedule import estimated_loads, estimates_table, paid_by_trip
from btptp.ui import show
from btptp.ui.session import Session


def panel(session: Session, plan: Plan) -> None:
    problem, units = plan.problem, plan.problem.units
    links = {load.link.key: load.link for load in estimated_loads(plan)}
    if not links:
        show.line("This plan uses no estimated link.")
        return

    def corrected(draft: Draft) -> Draft:
        source, destination, phase = st.session_state["estimated link"]
        for field in ("time", "cost"):
            cell = typed_cell(st.session_state[f"real {field}"], units.time if field == "time" else None)
            if cell is not None and ((cause := number_fault(cell)) or isinstance(cell, str)):
                raise InputError(f"The real {field} {cause}.")
            if isinstance(cell, int | float):
                draft = with_links(draft, Change(field, source, destination, phase, "set", cell))
        return draft

    def replace() -> None:
        session.edit(corrected)

    show.line("These come from distances, speeds and rates, and are rough. The first ones matter most.")
    if any(paid_by_trip(plan, link) for link in links.values()):
        unit = units.quantity or "unit"
        show.line(
            f"An estimated cost is paid for a full load on every trip. A real cost is paid only for each"
            f" {unit} carried, so if you pay by the trip, divide that price by the load.",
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
        st.form_submit_button("Replace the estimate", on_click=replace)
    show.table(estimates_table(plan))
