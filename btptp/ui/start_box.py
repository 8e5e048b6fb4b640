"""The Start box, which is the same on every page."""

import streamlit as st

from btptp.ui import show
from btptp.ui.session import Session


def start_input(session: Session) -> None:
    st.text_input(
        "Start",
        key=show.mirror("start", session.start),
        placeholder="e.g. 27 Apr 06:00",
        width=155,
        on_change=lambda: session.set_start(st.session_state["start"]),
    )
