"""The note, and the three downloads."""

import time
from functools import partial

import streamlit as st

from btptp.model.plan import Front
from btptp.reports.handover import WRITERS, Handover
from btptp.text import listed
from btptp.ui import show
from btptp.ui.session import Session
from btptp.ui.what_if.question import current_analyses

_DOWNLOADS = (
    (
        ".html",
        "Brief to print",
        "One file that opens offline: the chart, the reason, your note and each source's orders.",
    ),
    (".xlsx", "Excel workbook", "Summary, all plans, Y, Z, dispatch list, destinations and inputs."),
    (".csv", "Dispatch list (CSV)", "One row for each shipment."),
)


@st.fragment
def _note_box(session: Session) -> None:
    """A fragment, since rerunning the page would revoke the download whose click has just sent the note."""
    st.text_area(
        "Your note, for the brief and the workbook",
        key=show.mirror("note", session.workspace.note),
        max_chars=4000,
        on_change=lambda: session.annotate(note=st.session_state.note),
    )
    if session.conflict or session.save_failure:
        show.note("This note could not be saved, but the downloads will include it.", "warning")


def hand_over(session: Session, front: Front) -> None:
    chosen, (limits, _) = session.chosen(front), session.limits()
    analyses = current_analyses(session, front)

    def written(ending: str) -> bytes:
        time.sleep(0.4)  # a note still being typed is sent by this same click, and must land first
        return WRITERS[ending](Handover(front, chosen, limits, session.workspace.note, analyses))

    _note_box(session)
    for ending, label, contents in _DOWNLOADS:
        name = show.file_name(
            front.problem.name, f"-plan-{chosen + 1}{'' if front.complete else '-partial'}{ending}"
        )
        st.download_button(
            label,
            partial(written, ending),
            name,
            on_click="ignore",
            type="primary" if ending == ".html" else "secondary",
            icon=":material/download:",
            width="stretch",
        )
        show.line(contents, quiet=True)
    if analyses:
        show.line(
            "The brief and the workbook include your what-if results:"
            f" {listed([table.title.lower() for table in analyses])}."
        )
