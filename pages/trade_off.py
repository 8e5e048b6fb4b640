"""Choose a plan, understand it and hand it over."""

import streamlit as st

from btptp.charts.scene import has_coordinates
from btptp.ui import frame, show, solving
from btptp.ui.trade_off import details, estimates, picker
from btptp.ui.trade_off.hand_over import hand_over
from btptp.ui.trade_off.starters import starters
from btptp.ui.trade_off.summary import rule_notice, summary

session = frame.begin("Trade-off")
top = st.container(horizontal=True, vertical_alignment="center")
with top:
    show.title(session.draft.name or "Time against cost")
    starters(session)
front = solving.current_front(session)
chosen, clock = session.chosen(front), session.clock
plan = front[chosen]
with top:
    downloads = st.popover(
        "Hand over", icon=":material/ios_share:", type="primary", key="hand over", on_change="rerun"
    )
    if downloads.open:
        with downloads:
            hand_over(session, front)

left, right = st.columns([11, 9], gap="medium")
with left:
    picker.limits_and_shortlist(session, front)
    picker.chart(session, front)
with right:
    picker.stepper(session, front)
    summary(session, front)
with left:  # last, since it may wait for a solve
    rule_notice(session, front)

panels = {"Schedules Y and Z": lambda: details.schedules(plan)}
if plan.trips:
    panels["Timetable"] = lambda: details.timetable(plan, clock)
if details.has_dispatch_list(plan):
    panels["Dispatch list"] = lambda: details.dispatch(plan, clock)
panels["Who gets what"] = lambda: details.arrivals(plan, clock)
if has_coordinates(front.problem):
    panels["Map"] = lambda: details.picture(plan)
if front.problem.vehicles:
    panels["Estimates"] = lambda: estimates.panel(session, plan)
panels |= {
    "All plans": lambda: picker.all_plans(session, front),
    "Compare": lambda: details.compare(front, chosen, clock),
}
show.tabs("plan tabs", panels)
