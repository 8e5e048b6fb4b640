"""What if this changes?"""

from collections.abc import Sequence

import streamlit as st

from btptp.charts.front import overlay_figure
from btptp.errors import InputError, NoPlanError
from btptp.jobs import Watch
from btptp.model.notation import label
from btptp.model.problem import Problem
from btptp.model.scenario import Scenario
from btptp.planning import scenarios as analysis
from btptp.planning.comparison import shipment_changes
from btptp.storage.problem_json import problem_json
from btptp.ui import show, solving
from btptp.ui.fronts import remembered_front
from btptp.ui.session import Session
from btptp.ui.trade_off.details import changes
from btptp.ui.what_if.question import Question
from btptp.ui.what_if.scenario_form import form


def panel(question: Question) -> None:
    left, right = st.columns([3, 7], gap="medium")
    with left:
        form(question)
    with right:
        _results(question)


def _results(question: Question) -> None:
    session, front, _, deadline = question
    scenarios = session.workspace.scenarios
    job = session.job(
        "scenarios",
        (front.problem.digest, session.choice.by_unit, scenarios),
        lambda watch: _outcomes(front.problem, scenarios, session.choice.by_unit, watch),
    )
    outcomes = solving.awaited(job, "Solving the scenarios")
    if outcomes is None:
        return
    by_name = {outcome.name: outcome for outcome in outcomes}
    focus = st.session_state.get("scenario in focus")
    focus = focus if focus in by_name else next(reversed(by_name), None)
    if focus is None:
        session.put_in_brief("scenarios", None)
        show.note("Describe a change and press “Try it”. Its best plans are drawn over today's.", "aside")
    else:
        outcome = by_name[focus]
        runs = (
            " Can the chosen plan still run?"
            f" {analysis.still_runs(question.plan, outcome.front.problem, deadline)}"
            if outcome.front
            else ""
        )
        show.note(
            f"{focus}. {analysis.verdict(front, outcome, deadline, question.clock.start)}{runs}",
            "warning" if analysis.is_worse(front, outcome, deadline) else "aside",
        )
    fronts = [("As it is", front), *((outcome.name, outcome.front) for outcome in outcomes if outcome.front)]
    show.chart(
        overlay_figure(fronts, deadline, question.clock), "The fronts of the problem and its scenarios"
    )
    if job.watch.stopped.is_set():
        st.button("Run it in full", on_click=session.drop_job, args=("scenarios",))
    if focus is None:
        return
    table = analysis.outcomes_table(front, question.plan, outcomes, deadline, question.clock.start)
    question.offer("scenarios", table)
    if len(outcomes) > 1:
        show.small_table(table)
    _manage(session, front.problem, focus, by_name[focus])
    old, new = analysis.cheapest_by(front, deadline), analysis.cheapest_by(by_name[focus].front, deadline)
    if old and new:
        changes(shipment_changes(old, new, ("Now", "Scenario")), "No shipment moves.")


def _outcomes(
    problem: Problem, scenarios: Sequence[Scenario], by_unit: bool, watch: Watch
) -> list[analysis.Outcome]:
    outcomes = []
    for scenario in scenarios:
        front, failure = None, ""
        try:
            front = remembered_front(scenario.applied_to(problem), watch, by_unit)
        except NoPlanError as error:
            failure = str(error.cause or error)
        except InputError as error:
            failure = str(error)
        changes = "; ".join(change.described(problem) for change in scenario.changes)
        outcomes.append(analysis.Outcome(scenario.name, front, failure, changes))
    return outcomes


def _manage(session: Session, problem: Problem, name: str, outcome: analysis.Outcome) -> None:
    scenarios = session.workspace.scenarios
    scenario = next(scenario for scenario in scenarios if scenario.name == name)
    others = tuple(other for other in scenarios if other is not scenario)

    def refocus() -> None:
        st.session_state["scenario in focus"] = st.session_state["scenario"]

    def rename() -> None:
        new = label(st.session_state["scenario name"], "The name")
        if not new or new in (other.name for other in others):
            session.messages.append(("error", "A scenario needs a name of its own."))
            return
        session.annotate(scenarios=tuple(s._replace(name=new) if s is scenario else s for s in scenarios))
        st.session_state["scenario in focus"] = new

    try:
        changed = outcome.front.problem if outcome.front is not None else scenario.applied_to(problem)
    except InputError:
        changed = None
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.selectbox(
            "Scenario",
            [s.name for s in scenarios],
            key=show.mirror("scenario", name),
            on_change=refocus,
            width=240,
        )
        with st.popover("Rename"):
            st.text_input("New name", key=show.mirror("scenario name", name), max_chars=80, on_change=rename)
        st.button("Remove", on_click=session.annotate, kwargs={"scenarios": others})
        if changed is not None:
            st.download_button(
                "Download",
                lambda: problem_json(changed),
                show.file_name(changed.name, ".json"),
                on_click="ignore",
            )
            st.button(
                "Make it the current problem",
                on_click=lambda: session.open(
                    session.workspace._replace(draft=changed.draft(), scenarios=others), keep_limits=True
                ),
            )
    show.bullets(change.described(problem) for change in scenario.changes)
