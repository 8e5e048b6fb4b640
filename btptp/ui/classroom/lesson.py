"""The example on show, and its recorded run of the paper's method."""

from functools import cache

import streamlit as st

from btptp.jobs import Job, Watch
from btptp.model.plan import Front
from btptp.model.problem import Problem
from btptp.samples import SAMPLES, sample
from btptp.solver.run import run
from btptp.solver.trace import Trace
from btptp.teaching.rectangles import Rectangles
from btptp.teaching.walkthrough import Walkthrough
from btptp.text import number
from btptp.ui import show, solving
from btptp.ui.classroom import stage
from btptp.ui.fronts import reporter
from btptp.ui.session import Session

LONG_SECONDS = 4
_OWN = "own"


def example_picker(session: Session) -> str | None:
    """A sample's key, or None for the user's own problem, which showing a sample leaves untouched.

    A sample stays on show from page to page only until the user's own problem changes.
    """
    own = f"Current: {session.draft.name}" if session.draft.name else "The current problem"
    names = {_OWN: own} | {key: example.title for key, example in SAMPLES.items()}
    if st.query_params.get("example") in SAMPLES:
        st.session_state.shown_example = st.query_params["example"], session.draft
    shown, draft = st.session_state.get("shown_example", (_OWN, None))
    key = f"example beside {own}"

    def changed() -> None:
        st.session_state.shown_example = st.session_state[key], session.draft
        stage.amend_address(example=None, step=None, part=None, item=None)

    chosen = st.selectbox(
        "Example",
        names,
        format_func=names.__getitem__,
        key=show.mirror(key, shown if draft is session.draft else _OWN),
        on_change=changed,
        label_visibility="collapsed",
    )
    if chosen != _OWN:
        stage.amend_address(example=chosen)
    return None if chosen == _OWN else chosen


def recorded(session: Session, example: str | None) -> Walkthrough:
    """Ends the page, saying why, unless there is at least one iteration to show."""
    if not example and session.draft.phase2_start is not None:
        show.note(
            "The paper's method needs Phase II to start when Phase I ends, but this problem gives it a start"
            " of its own. Choose an example, or remove that setting.",
            "warning",
        )
        st.button(
            "Start it when Phase I ends", on_click=session.change_settings, kwargs={"phase2_start": None}
        )
        st.stop()
    front = None if example else solving.exact_front(session)
    problem = _for_the_paper(example or "") if front is None else front.problem

    def start() -> Job[tuple[Walkthrough, bool]]:
        return session.job("trace", problem.digest, lambda watch: _record(problem, watch))

    def restart() -> None:
        session.drop_job("trace")
        start()

    if front is not None and not session.has_job("trace", problem.digest) and (wait := _long_wait(front)):
        show.note(
            f"On this problem the paper's method will take {wait}. You can stop it and step through what it"
            " has done.",
            "aside",
        )
        st.button("Run the paper's method", type="primary", on_click=restart)
        st.stop()
    walk, out_of_room = solving.awaited(start(), "Running the paper's method") or st.stop()
    if not walk.complete:
        cause = "the record has reached its memory limit" if out_of_room else "the run was stopped"
        show.note(f"Partial walk-through: {cause} after {len(walk.iterations):,} iterations.", "warning")
        if not out_of_room:
            st.button("Run it in full", on_click=restart)
    return walk if walk.iterations else st.stop()


@cache
def _for_the_paper(example: str) -> Problem:
    """A sample, with Phase II starting when Phase I ends."""
    return Problem.from_draft(sample(example).draft(phase2_start=None))


def _long_wait(front: Front) -> str | None:
    """Each iteration solves about one rectangle for every other time level of the coarser phase."""
    if not front.complete:
        return "a long time"
    expected = len(front) * min(map(len, Rectangles(front.problem).levels)) / 2
    seconds = expected * front.seconds / max(front.solves, 1)
    return f"roughly {number(float(f'{seconds:.1g}'))} seconds" if seconds > LONG_SECONDS else None


def _record(problem: Problem, watch: Watch) -> tuple[Walkthrough, bool]:
    """With whether the record ran out of room."""
    trace = Trace()
    run(problem, "paper", reporter(watch), lambda: watch.should_stop() or trace.full, trace)
    return Walkthrough(problem, trace.iterations), trace.full
