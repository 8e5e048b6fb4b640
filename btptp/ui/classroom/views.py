"""The two views of the Iterations page: the steps, and the heat map."""

from dataclasses import replace
from typing import NamedTuple

import streamlit as st

from btptp.reports.board import Detail, board, heat_map
from btptp.reports.handout import handout
from btptp.samples import SAMPLES
from btptp.storage.workspace import Workspace
from btptp.teaching.predictions import question
from btptp.teaching.walkthrough import Moment, Position, Walkthrough
from btptp.ui import show, solving
from btptp.ui.classroom import controls, stage
from btptp.ui.panel import Fields, panel
from btptp.ui.session import Session

LARGEST_HEAT_MAP = 1700
MOST_LINKS_FOR_HEAT_MAP = 400
_VIEWS = {"steps": "Steps", "heat-map": "Heat map"}


class _Prediction(NamedTuple):
    digest: str
    position: Position
    chosen: set[int] | None
    """None if the class asked to be shown."""


def view_picker() -> str:
    def changed() -> None:
        stage.amend_address(view=None if st.session_state.view == "steps" else st.session_state.view)

    view = "heat-map" if st.query_params.get("view") == "heat-map" else "steps"
    st.segmented_control(
        "View",
        _VIEWS,
        format_func=_VIEWS.__getitem__,
        key=show.mirror("view", view),
        required=True,
        on_change=changed,
        label_visibility="collapsed",
    )
    return view


def predicted(walk: Walkthrough) -> Moment:
    """Veiled until its question is answered. An answer is forgotten on moving, so each visit asks afresh."""
    moment, predicting = controls.current_moment(walk), st.session_state.get("predict")
    if not predicting or st.session_state.get("prediction", ())[:2] != (walk.problem.digest, moment.position):
        st.session_state.pop("prediction", None)
    asking = predicting and "prediction" not in st.session_state and question(moment)
    return replace(moment, veiled=True) if asking else moment


def steps(moment: Moment) -> None:
    def submitted(fields: Fields) -> None:
        _keep_detail(fields)
        if "answer" in fields or "reveal" in fields:
            ticked = {int(name.removeprefix("choice ")) for name in fields if name.startswith("choice ")}
            chosen = None if "reveal" in fields else {int(fields["answer"])} if fields["answer"] else ticked
            st.session_state.prediction = _Prediction(moment.walk.problem.digest, moment.position, chosen)

    asked = question(replace(moment, veiled=False)) if st.session_state.get("predict") else None
    chosen = st.session_state.prediction.chosen if "prediction" in st.session_state else None
    panel("board", board(moment, _detail(moment.walk), asked, chosen), submitted)


def every_rectangle(session: Session, walk: Walkthrough) -> None:
    rectangles, problem = walk.rectangles, walk.problem
    slot = f"rectangle {problem.digest}"

    def submitted(fields: Fields) -> None:
        _keep_detail(fields)
        chosen = fields["corner"].split() if "corner" in fields else (fields["a"], fields["b"])
        st.session_state[slot] = tuple(
            levels[int(k)] for levels, k in zip(rectangles.levels, chosen, strict=True)
        )

    costs = None
    if rectangles.count <= LARGEST_HEAT_MAP and len(problem.links) <= MOST_LINKS_FOR_HEAT_MAP:
        job = session.job("heat map", problem.digest, lambda _: rectangles.costs())
        if (costs := solving.awaited(job, "Solving every rectangle")) is None:
            return
    bounds = st.session_state.get(slot, rectangles.widest)
    panel("heat-map", heat_map(rectangles, costs, bounds, _detail(walk)), submitted)


def handout_button(walk: Walkthrough) -> None:
    name = show.file_name(walk.problem.name, "-handout.html")
    st.download_button("Handout", lambda: handout(walk), name, on_click="ignore", icon=":material/download:")


def about_the_example(session: Session, walk: Walkthrough, example: str) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        if st.button("Edit this example"):
            session.open(Workspace(walk.problem.draft()))
            del st.session_state["shown_example"]
            st.switch_page("pages/problem.py")
        show.line(SAMPLES[example].lesson, quiet=True)


def _detail(walk: Walkthrough) -> Detail:
    graphs = walk.rectangles.network.graphs
    graph = next((graph for graph in graphs if graph.item + 1 == stage.whole("item")), graphs[0])
    return Detail(graph, potentials=bool(stage.whole("potentials")))


def _keep_detail(fields: Fields) -> None:
    stage.amend_address(item=fields.get("item"), potentials=fields.get("potentials"))
