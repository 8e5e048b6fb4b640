"""Choose a plan, understand it and hand it over."""

import streamlit as st

from btptp.ui import frame, show, solving
from btptp.ui.trade_off import details, picker
from btptp.ui.trade_off.hand_over import hand_over
from btptp.ui.trade_off.summary import summary

session = frame.begin("Trade-off")
top = st.container(horizontal=True, vertical_alignment="center")
with top:
    show.title(session.draft.name or "Time against cost")
front = solving.current_front(session)
chosen = session.chosen(front)
with top:
    st.page_link("pages/problem.py", label="Edit, or open your own data", icon=":material/edit:")
    downloads = st.popover(
        "Hand over", icon=":material/ios_share:", type="primary", key="hand over", on_change="rerun"
    )
    if downloads.open:
        with downloads:
            hand_over(session, front)

left, right = st.columns([3, 2], gap="medium")
with left:
    picker.limits_and_shortlist(session, front)
    picker.chart(session, front)
with right:
    picker.stepper(session, front)
    summary(session, front)

show.tabs(
    "plan tabs",
    {
        "Schedules Y and Z": lambda: details.schedules(front[chosen]),
        "Dispatch list": lambda: details.dispatch(front[chosen]),
        "Arrivals": lambda: details.arrivals(front[chosen]),
        "Flows": lambda: details.picture(front[chosen]),
        "All plans": lambda: picker.all_plans(session, front),
        "Compare": lambda: details.compare(front, chosen),
    },
)
