"""The problem's name, units and rules."""

from dataclasses import replace

import streamlit as st

from btptp import limits
from btptp.model.document import phase_names
from btptp.model.draft import Draft
from btptp.model.notation import label, shown_cell, typed_cell
from btptp.model.records import PHASE_NAMES, SHORTAGE_RULES, Units
from btptp.text import titled
from btptp.ui import show
from btptp.ui.session import Session
from btptp.ui.start_box import start_input

_SHORTAGE = {
    "proportional": ("Share it", "By priority, then at an equal fill rate."),
    "cheapest": ("Let the optimiser decide", "The places that are dear or slow to reach go short."),
    "reachable": ("Deliver what can be delivered", "As sharing, but a place that is cut off stops no other."),
}


def settings(session: Session) -> None:
    draft = session.draft

    def changed(draft: Draft) -> Draft:
        def text(key: str) -> str:
            return label(st.session_state[f"setting {key}"], f"The {key}")

        return replace(
            draft,
            name=text("name"),
            units=Units(*map(text, Units._fields)),
            phase_names=phase_names(*map(text, PHASE_NAMES)),
            require_both_phases=st.session_state["setting rule"],
            phase2_start=typed_cell(text("start"), text("time")),
            shortage=st.session_state["setting shortage"],
        )

    def save() -> None:
        session.edit(changed)

    def box(title: str, key: str, value: str, blank: str | None = None) -> None:
        key = show.mirror(f"setting {key}", value)
        st.text_input(title, key=key, max_chars=limits.NAME_LENGTH, placeholder=blank, on_change=save)

    box("Name of the problem", "name", draft.name)
    with st.container(horizontal=True):
        for measure, unit in draft.units._asdict().items():
            box(f"Unit of {measure}", measure, unit)
    with st.container(horizontal=True):
        for formal, own in zip(PHASE_NAMES, draft.phase_names, strict=True):
            box(f"Name of {formal}", formal, own)
    start = titled(f"{draft.phase_title(2)} starts at", draft.units.time)
    box(show.label(start), "start", shown_cell(draft.phase2_start), f"Blank: when {draft.phase_name(1)} ends")
    if draft.start is not None or draft.needs_start:
        start_input(session)
    if any(vehicle.handling for vehicle in draft.vehicles):
        st.toggle(
            "Add handling to typed times",
            key=show.mirror("setting handling", draft.add_handling),
            on_change=lambda: session.change_settings(add_handling=st.session_state["setting handling"]),
            help="Switch it on if the links' times are for travel only. Estimated times already include it.",
        )
    st.toggle(
        "Both phases must ship",
        key=show.mirror("setting rule", draft.require_both_phases),
        on_change=save,
        help="The paper's rule. Switch it off to allow plans that use one phase only, such as all by road.",
    )
    st.radio(
        "When stock is short",
        SHORTAGE_RULES,
        format_func=lambda rule: _SHORTAGE[rule][0],
        captions=[_SHORTAGE[rule][1] for rule in SHORTAGE_RULES],
        key=show.mirror("setting shortage", draft.shortage),
        on_change=save,
    )
