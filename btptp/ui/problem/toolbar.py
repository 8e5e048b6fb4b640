"""New, open, download, undo and redo."""

from collections.abc import Callable

import streamlit as st

from btptp.storage.problem_json import problem_json
from btptp.storage.problem_workbook import problem_workbook
from btptp.ui import editor, show
from btptp.ui.problem.new import new_dialog
from btptp.ui.session import Session
from btptp.ui.upload.dialog import open_dialog


def toolbar(session: Session) -> None:
    draft = session.draft
    if st.button("New", icon=":material/add:"):
        new_dialog(session)
    if st.button("Open a file", icon=":material/folder_open:", type="primary"):
        open_dialog(session)
    with st.popover("Download", icon=":material/download:"):
        st.download_button(
            "Problem file (JSON)",
            lambda: problem_json(session.draft),
            show.file_name(draft.name, ".json"),
            on_click="ignore",
        )
        st.download_button(
            "Problem workbook (xlsx)",
            lambda: problem_workbook(session.draft),
            show.file_name(draft.name, ".xlsx"),
            on_click="ignore",
            disabled=bool(draft.faults),
            help="An unfinished draft can be downloaded as JSON only." if draft.faults else None,
        )

    def travel(go: Callable[[], None]) -> None:
        editor.apply_pending(session)  # the click may have ended an edit, which comes first
        go()

    for way, go, history in (("undo", session.undo, session.past), ("redo", session.redo, session.future)):
        icon = f":material/{way}:"
        st.button(way.capitalize(), key=way, icon=icon, on_click=travel, args=(go,), disabled=not history)
