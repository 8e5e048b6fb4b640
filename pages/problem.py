"""Enter or open a problem, and watch its front follow each edit."""

import streamlit as st

from btptp.ui import frame, show
from btptp.ui.problem import grids, lists, settings, status, tagging, toolbar

session = frame.begin("Problem")
with st.container(horizontal=True, vertical_alignment="center"):
    show.title(session.draft.name or "Your problem")
    toolbar.toolbar(session)

left, right = st.columns([8, 3], gap="medium")
with left:
    show.tabs(
        "problem tabs",
        {
            "Costs": lambda: grids.grid(session, "cost"),
            "Times": lambda: grids.grid(session, "time"),
            "Phases": lambda: tagging.phases(session),
            "Links": lambda: lists.links(session),
            "Places": lambda: lists.places(session),
            "Settings": lambda: settings.settings(session),
        },
    )
with right, st.container(key="status"):
    status.status(session)
show.script("problem/typing.js")
