"""The ways to choose a plan. Each writes the session's choice, and each is drawn from it."""

from dataclasses import dataclass

import streamlit as st
from plotly.graph_objects import Figure

from btptp.charts.front import front_figure
from btptp.model.plan import Front
from btptp.planning import choice
from btptp.planning.clock import has_clock
from btptp.text import amount
from btptp.ui import show
from btptp.ui.session import Session
from btptp.ui.start_box import start_input


def limit_input(
    session: Session, field: str, label: str, placeholder: str = "no limit", width: int = 135
) -> None:
    """A text box, because a number box would read 23,4 as 234."""

    def typed() -> None:
        session.choose(**{field: st.session_state[field]}, digest="")

    key = show.mirror(field, getattr(session.choice, field))
    st.text_input(label, key=key, placeholder=placeholder, width=width, on_change=typed)


def deadline_input(session: Session, placeholder: str = "no limit") -> None:
    clock = session.clock
    label = "Must arrive by" if clock.start else show.label("Must arrive within", clock.unit)
    limit_input(session, "deadline", label, placeholder, width=150)


def deadline_meaning(session: Session) -> str:
    """What was typed, spelt out, where it could be taken two ways."""
    deadline, clock = session.limits()[0].deadline, session.clock
    if deadline is None or not (clock.start or ":" in session.choice.deadline):
        return ""
    length = amount(deadline, clock.unit or "h")
    if clock.start:
        return f"The deadline is {clock.at(deadline)}, {length} after the start."
    return (
        f"“{session.choice.deadline.strip()}” means {length} from the start. Set a start to use clock times."
    )


def limits_and_shortlist(session: Session, front: Front) -> None:
    units, listed = front.problem.units, choice.shortlist(front)
    chosen = session.chosen(front)
    with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall"):
        if has_clock(units.time) or session.start or front.problem.needs_start:
            start_input(session)
        deadline_input(session)
        limit_input(session, "budget", show.label("Budget is", units.cost), width=125)
        st.segmented_control(
            "Shortlist",
            list(listed),
            key=show.mirror(
                "shortlist", next((name for name, position in listed.items() if position == chosen), None)
            ),
            help=choice.HOW_BALANCED,
            disabled=len(front) == 1,
            on_change=lambda: session.pick(front, listed.get(st.session_state.shortlist, chosen)),
        )
    with st.container(horizontal=True, vertical_alignment="center", key="reading"):
        if meaning := deadline_meaning(session):
            show.line(meaning, quiet=True)
        if front.problem.has_fleet:
            st.toggle(
                "Ignore the fleet",
                key=show.mirror("by unit", session.choice.by_unit),
                help="The exact front by the unit, as if there were any number of vehicles.",
                on_change=lambda: session.choose(by_unit=st.session_state["by unit"], digest=""),
            )


@dataclass
class _Drawn:
    """The chart as the browser holds it."""

    revision: int
    subject: object
    figure: Figure
    marked: int | None

    @property
    def key(self) -> str:
        return f"front-{self.revision}"


def chart(session: Session, front: Front) -> None:
    """A click moves the mark in the browser, so the figure is sent unchanged and keeps its zoom."""
    chosen, (limits, _) = session.chosen(front), session.limits()
    subject = front.key, front.complete, limits
    drawn = st.session_state.get("drawn")
    if not drawn or drawn.key not in st.session_state or (drawn.subject, drawn.marked) != (subject, chosen):
        figure = Figure(front_figure(front, chosen, limits))
        drawn = st.session_state.drawn = _Drawn(drawn.revision + 1 if drawn else 0, subject, figure, chosen)

    def clicked() -> None:
        positions = [point["customdata"] for point in st.session_state[drawn.key].selection.points]
        if others := [position for position in positions if position != drawn.marked]:
            session.pick(front, others[0])
        drawn.marked = positions[0] if len(positions) == 1 else None

    with st.container(key="front"):
        show.chart(
            drawn.figure,
            "Total cost against total time for every best plan",
            key=drawn.key,
            on_select=clicked,
            selection_mode="points",
        )


def plan_name(front: Front, position: int) -> str:
    return f"Plan {position + 1} of {len(front)}: {choice.figures(front[position])}"


def stepper(session: Session, front: Front) -> None:
    chosen = session.chosen(front)

    def step(by: int) -> None:
        session.pick(front, min(max(session.chosen(front) + by, 0), len(front) - 1))

    with st.container(horizontal=True, vertical_alignment="center"):
        st.button(
            "Faster",
            icon=":material/arrow_back:",
            on_click=step,
            args=(1,),
            disabled=chosen == len(front) - 1,
        )
        st.button(
            "Cheaper",
            icon=":material/arrow_forward:",
            icon_position="right",
            on_click=step,
            args=(-1,),
            disabled=chosen == 0,
        )
        key = f"plan-{front.key}"
        st.selectbox(
            "Plan",
            range(len(front)),
            key=show.mirror(key, chosen),
            format_func=lambda position: plan_name(front, position),
            label_visibility="collapsed",
            width=360 if show.is_phone() else "stretch",
            on_change=lambda: session.pick(front, st.session_state[key]),
        )


def all_plans(session: Session, front: Front) -> None:
    def selected() -> None:
        selection = st.session_state["all-plans"]["selection"]
        for row in [row for row, _ in selection.get("cells", ())] or selection["rows"]:
            session.pick(front, row)

    st.session_state["all-plans"] = {"selection": {"rows": [session.chosen(front)], "cells": []}}
    show.line(
        "Click a row to choose that plan." + " They are not proven best." * (not front.exact), quiet=True
    )
    show.table(
        choice.plans_table(front, session.clock),
        key="all-plans",
        on_select=selected,
        selection_mode=["single-row-required", "single-cell"],
    )
