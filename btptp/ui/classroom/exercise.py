"""Chooses an exercise, marks the answers to it, and prints it. Its settings live in the URL."""

import streamlit as st

from btptp.errors import InputError
from btptp.reports import exercise_sheets
from btptp.storage.workspace import Workspace
from btptp.teaching.exercises import ITERATIONS, LAST_NUMBER, SIZES, Exercise, Setting, class_set, exercise
from btptp.teaching.marking import MARKERS, Remark
from btptp.ui import show
from btptp.ui.classroom import stage
from btptp.ui.panel import Fields, panel
from btptp.ui.session import Session

LARGEST_CLASS = 200


def chosen() -> Exercise:
    """A link that names no exercise ends the page, so that nobody works another by mistake."""
    query = st.session_state.get("exercise", Setting()).query if not st.query_params else st.query_params
    try:
        found = exercise(Setting.from_query(query))
    except InputError as error:
        show.note(str(error), "error")
        st.button("Choose an exercise", on_click=st.query_params.clear)
        st.stop()
    st.session_state.exercise = found.setting
    stage.amend_address(**found.setting.query)
    return found


def picker(setting: Setting) -> None:
    def changed() -> None:
        stage.amend_address(**{name: str(st.session_state[f"exercise {name}"]) for name in Setting._fields})

    size, iterations, number = (
        show.mirror(f"exercise {name}", value) for name, value in setting._asdict().items()
    )
    st.segmented_control(
        "Size",
        SIZES,
        format_func=lambda name: name.replace("x", " × "),
        key=size,
        required=True,
        on_change=changed,
    )
    st.segmented_control("Iterations", ITERATIONS, key=iterations, required=True, on_change=changed)
    st.number_input("Number", 1, LAST_NUMBER, key=number, on_change=changed, width=190)


def for_the_teacher(session: Session, shown: Exercise) -> None:
    setting = shown.setting
    with st.popover("Print", icon=":material/print:"):
        count = st.number_input(
            "Different exercises", 1, LARGEST_CLASS, help="Numbered on from this one, a page for each."
        )
        stem = "-".join(["exercise", *setting.query.values()]) + (f"-set-of-{count}" if count > 1 else "")
        address = st.context.url or "/exercises"
        st.download_button(
            "Question sheet",
            lambda: exercise_sheets.question_sheets(class_set(setting, count), address),
            f"{stem}-questions.html",
            on_click="ignore",
        )
        st.download_button(
            "Key",
            lambda: exercise_sheets.keys(class_set(setting, count)),
            f"{stem}-key.html",
            on_click="ignore",
        )
    if st.button("Step through it", help="Shows the answers, and makes this the current problem."):
        session.open(Workspace(shown.walk.problem.draft()))
        st.session_state.pop("shown_example", None)
        st.switch_page("pages/iterations.py")


def question(shown: Exercise, kind: str) -> None:
    answers: dict[tuple[Setting, str], Fields] = st.session_state.setdefault("answers", {})
    typed = answers.get((shown.setting, kind))
    if typed is None:
        remarks = []
    elif any(text.strip() for text in typed.values()):
        remarks = MARKERS[kind](shown, typed)
    else:
        remarks = [Remark(False, "Write your answer first.")]
    panel(
        "-".join([kind, *shown.setting.query.values()]),
        exercise_sheets.question(shown, kind, typed or {}, remarks),
        lambda fields: answers.update({(shown.setting, kind): fields}),
    )
