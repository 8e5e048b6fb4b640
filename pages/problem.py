"""Enter or open a problem, and watch its front follow each edit."""

import streamlit as st

from btptp.ui import frame, show
from btptp.ui.problem import settings, status, toolbar, trip_prices
from btptp.ui.problem.steady import hold_steady
from btptp.ui.tableau.component import grid

session = frame.begin("Problem")
hold_steady()
with st.container(horizontal=True, vertical_alignment="center", key="problem-head"):
    show.title(session.draft.name or "Your problem")
    toolbar.toolbar(session)

left, right = st.columns([8, 3], gap="medium")
with right, st.container(key="status"):
    plan = status.status(session)


def vehicles() -> None:
    grid(session, "vehicles")
    if trip_prices.has_a_use(session.draft):
        with st.expander("Trip prices, and links for only some kinds"):
            trip_prices.trip_prices(session)


with left:
    show.tabs(
        "problem tabs",
        {
            "Tableau": lambda: grid(session, "tableau", plan),
            "Sources": lambda: grid(session, "sources"),
            "Destinations": lambda: grid(session, "destinations"),
            "Items": lambda: grid(session, "items"),
            "Vehicles": vehicles,
            "Settings": lambda: settings.settings(session),
        },
    )
