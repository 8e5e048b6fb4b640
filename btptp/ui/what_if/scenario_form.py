"""Adds one change to a new or an existing scenario."""

import streamlit as st

from btptp.errors import InputError
from btptp.model.notation import label, number_fault, typed_cell
from btptp.model.problem import Problem
from btptp.model.records import PHASES
from btptp.model.scenario import Change, Scenario, row_name
from btptp.ui import show
from btptp.ui.session import Session
from btptp.ui.what_if.question import Question

_ACTIONS = {
    "close": "Links close",
    "close source": "A source closes",
    "reopen": "Links reopen",
    "time": "Times change",
    "cost": "Costs change",
    "supply": "Stock changes",
    "demand": "Need changes",
    "count": "The number of vehicles changes",
}
_METHODS = {"percent": "by a percentage", "add": "by adding", "set": "to a new value"}


def form(question: Question) -> None:
    """It opens on the plan's heaviest link, so that one click gives a first answer."""
    session, problem = question.session, question.front.problem
    heaviest = max(question.plan.loads(), key=lambda load: load.quantity).link
    actions = [action for action in _ACTIONS if action != "count" or problem.has_fleet]
    action = st.selectbox("What changes", actions, format_func=_ACTIONS.__getitem__, key="action")
    on_links = action in ("close", "reopen", "time", "cost")
    source = destination = phase = None
    left, right = st.columns(2, gap="xsmall")
    if action not in ("demand", "count"):
        places = _with_any(problem.names("sources"))
        if action == "close source":
            del places[None]
        index = list(places).index(heaviest.source) if action.startswith("close") else 0
        source = left.selectbox(
            "From" if on_links else "Source", places, index, places.__getitem__, key=f"source {action}"
        )
    if on_links or action == "demand":
        places = _with_any(problem.names("destinations"))
        index = list(places).index(heaviest.destination) if action == "close" else 0
        destination = (right if on_links else left).selectbox(
            "To" if on_links else "Destination",
            places,
            index,
            places.__getitem__,
            key=f"destination {action}",
        )
    if on_links:
        phases = show.distinct({None: "Both phases"} | {p: problem.phase_name(p) for p in PHASES})
        phase = st.selectbox(
            "Phase",
            phases,
            int(heaviest.phase) if action == "close" else 0,
            phases.__getitem__,
            key=f"phase {action}",
        )
    kind = row = None
    if action == "count":
        vehicles = show.distinct(_vehicles(problem))
        phase, kind, row = st.selectbox("Vehicle", vehicles, format_func=vehicles.__getitem__)
    item = None
    if problem.items and action in ("supply", "demand"):
        items = _with_any([item.name for item in problem.items])
        item = st.selectbox("Item", items, format_func=items.__getitem__)
    method, typed = "percent", "0"
    if action in ("time", "cost", "supply", "demand", "count"):
        left, right = st.columns(2, gap="xsmall")
        method = left.selectbox("How", _METHODS, int(action == "count"), _METHODS.__getitem__)
        typed = right.text_input(
            "Amount", {"supply": "-25", "count": "1"}.get(action, "25"), help="Negative to lower it."
        )
    existing = [scenario.name for scenario in session.workspace.scenarios]
    targets = _with_any(existing, "A new scenario")
    target = st.selectbox("Add to", targets, format_func=targets.__getitem__) if existing else None
    name = target or st.text_input("Name", placeholder="Optional", max_chars=80, key=f"name {len(existing)}")
    if st.button("Add the change" if target else "Try it", type="primary"):
        try:
            value = typed_cell(typed.removesuffix("%"), problem.units.time if action == "time" else None)
            if (cause := number_fault(value, -1e30)) or not isinstance(value, int | float):
                raise InputError(f"The amount {cause}.")
            _add(
                session,
                problem,
                name,
                Change(action, source, destination, phase, method, value, item, kind, row),
                extend=bool(target),
            )
        except InputError as error:
            show.note(str(error), "error")
        else:
            st.rerun()


def _vehicles(problem: Problem) -> dict[tuple[int, str | None, int | None], str]:
    """Each kind, and each row of a kind that has several. A phase's only row goes by its phase."""
    options: dict[tuple[int, str | None, int | None], str] = {}
    for phase in PHASES:
        for kind in problem.kinds(phase):
            options[phase, kind if len(problem.vehicles_in(phase)) > 1 else None, None] = kind
            rows = Change("count", phase=phase, kind=kind).fleet_rows(problem)
            if len(rows) > 1:
                options |= {(phase, kind, k): row_name(problem, row) for k, row in enumerate(rows, 1)}
    return options


def _with_any(names: list[str], anything: str = "(any)") -> dict[str | None, str]:
    return show.distinct({None: anything} | {name: name for name in names})


def _add(session: Session, problem: Problem, name: str, change: Change, extend: bool) -> None:
    scenarios = {scenario.name: scenario for scenario in session.workspace.scenarios}
    name = label(name.strip() or change.described(problem)[:80], "The name")
    if name in scenarios and not extend:
        raise InputError(f"There is already a scenario called “{name}”.")
    scenarios[name] = Scenario(name, (*(scenarios[name].changes if extend else ()), change))
    scenarios[name].applied_to(problem)
    session.annotate(scenarios=tuple(scenarios.values()))
    st.session_state["scenario in focus"] = name
