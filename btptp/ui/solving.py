"""Finds fronts in the background, and shows progress until a job is done."""

import time
from collections.abc import Callable
from dataclasses import replace
from typing import Any, TypeVar

import streamlit as st

from btptp.errors import InputError, NoPlanError
from btptp.findings import Kind
from btptp.jobs import Job
from btptp.model.plan import Front
from btptp.model.problem import Problem
from btptp.planning.choice import partial
from btptp.reports.planes import small_front
from btptp.text import counted
from btptp.ui import show
from btptp.ui.following import follow
from btptp.ui.fronts import remembered_front
from btptp.ui.panel import panel
from btptp.ui.session import Session

T = TypeVar("T")

PATIENCE = 0.7
"""Seconds to wait for an answer before showing progress instead."""
SECONDS_BETWEEN_REDRAWS = 3
_REMEDIES: dict[Kind, tuple[str, dict[str, Any]]] = {
    Kind.IDLE_PHASE: ("Allow an idle phase", {"require_both_phases": False}),
    Kind.UNDELIVERABLE_SHARES: ("Deliver what can be delivered", {"shortage": "reachable"}),
    Kind.BOTTLENECK: ("Deliver what can be delivered", {"shortage": "reachable"}),
}


def awaited(
    job: Job[T], doing: str, preview: Callable[[Any], None] | None = None, until_first: bool = False
) -> T | None:
    """The job's result, or None after drawing its progress. The page runs again once it is done.

    With `until_first`, it runs again as soon as there is anything to show.
    """
    if job.done(wait=PATIENCE):
        return job.result()

    def has_news() -> bool:
        return job.done() or (until_first and bool(job.watch.partial))

    def draw_progress() -> None:
        st.progress(job.watch.share, f"{doing}: {job.watch.status or 'starting'}")
        if preview is not None and job.watch.partial:
            preview(job.watch.partial)

    follow(has_news, draw_progress)
    st.button("Stop", key="stop", on_click=job.watch.stopped.set, help="Keeps what it has so far.")
    return None


def _improving(job: Job[Front], problem: Problem) -> Front:
    """The plans so far, with a line that shows the search going on."""
    shown = Front(problem, tuple(job.watch.partial), False, 0, 0, exact=False)
    due = time.monotonic() + SECONDS_BETWEEN_REDRAWS

    def has_news() -> bool:
        newest = replace(shown, plans=tuple(job.watch.partial))
        return job.done() or (time.monotonic() > due and newest.key != shown.key)

    def draw_progress() -> None:
        st.progress(job.watch.share, "Looking for better timetables. You can use the plans so far.")

    with st.container(horizontal=True, vertical_alignment="center"):
        follow(has_news, draw_progress)
        st.button("Stop", key="stop", on_click=job.watch.stopped.set, help="Keeps these plans.")
    return shown


def front_of(
    session: Session,
    problem: Problem,
    size: tuple[int, int] = (800, 300),
    by_unit: bool = False,
    settled: bool = False,
) -> Front | None:
    """A front with at least one plan. Otherwise says why there is none yet.

    A search in whole trips gives its plans so far, unless the caller wants them `settled`.
    """

    def preview(plans: Any) -> None:
        panel("growing", small_front(plans, *size))

    in_trips = problem.has_fleet and not (by_unit or session.choice.by_unit)
    slot = "trips" if in_trips else "front"
    if not session.has_job("trips", problem.digest):
        session.drop_job("trips")
    running = session.has_job(slot, problem.digest)
    job = session.job(slot, problem.digest, lambda watch: remembered_front(problem, watch, not in_trips))
    if in_trips and not settled and not job.done(wait=0 if running else PATIENCE) and job.watch.partial:
        return _improving(job, problem)
    try:
        front = awaited(job, "Finding the best plans", preview, until_first=in_trips and not settled)
    except NoPlanError as error:
        show.note(f"There is no plan. {error.cause or error}", "error")
        if error.cause:
            offer_remedy(session, error.cause.kind)
        return None
    except InputError as error:
        show.note(str(error), "error")
        st.button("Ignore the fleet", on_click=session.choose, kwargs={"by_unit": True})
        return None
    if front is not None and not front.complete:
        show.note(
            partial(front) if front else "The search was stopped before any plan was proven.", "warning"
        )
        st.button("Run the whole search", on_click=session.drop_job, args=(slot,))
    return front or None


def current_front(session: Session, by_unit: bool = False, settled: bool = False) -> Front:
    """The front of the draft. Without one, the page says why and ends here."""
    problem = session.problem
    with st.container(key="solving"):
        if problem is None:
            faults = session.draft.faults
            show.note(
                f"The problem is not finished: it has {counted(len(faults), 'fault')}. {faults[0]}", "warning"
            )
        front = None if problem is None else front_of(session, problem, by_unit=by_unit, settled=settled)
        if front is None:
            st.page_link("pages/problem.py", label="Edit the problem", icon=":material/edit:")
            st.stop()
    return front


def exact_front(session: Session) -> Front:
    """As `current_front`, but always by the unit."""
    return current_front(session, by_unit=True)


def offer_remedy(session: Session, kind: Kind) -> None:
    if kind in _REMEDIES:
        label, settings = _REMEDIES[kind]
        st.button(label, on_click=session.change_settings, kwargs=settings)
