"""The dialog itself. It stays open through whatever the page behind it does, until it is closed."""

from functools import partial

import streamlit as st

from btptp.model.notation import DecimalMark
from btptp.reading.memory import Memory
from btptp.reading.reader import EXTENSIONS, File
from btptp.samples import sample
from btptp.storage.problem_json import problem_json
from btptp.storage.problem_workbook import grids_template, links_template, relief_template
from btptp.ui import show
from btptp.ui.session import Session
from btptp.ui.upload.preview import preview
from btptp.ui.upload.sheet_view import sheet_view
from btptp.ui.upload.verdict import verdict
from btptp.ui.upload.work import Work

_STATE, _FILES = "opening", "files to open"
_ENCODINGS = {
    None: "Work it out",
    "cp1252": "Western European",
    "cp1250": "Central European",
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "cp1254": "Turkish",
    "cp1256": "Arabic",
    "cp1258": "Vietnamese",
    "gb18030": "Chinese",
    "cp932": "Japanese",
    "cp949": "Korean",
    "mac_roman": "Old Macintosh",
    "cp850": "DOS",
}
_MARKS: dict[DecimalMark | None, str] = {None: "Work it out", ".": "Point: 1,234.5", ",": "Comma: 1.234,5"}


def _is_open() -> bool:
    return _STATE in st.session_state


def open_dialog(session: Session) -> None:
    """From any page."""
    if not _is_open():
        start()
        _dialog(session)


def start(work: Work | None = None) -> None:
    st.session_state[_STATE] = work


def draw_if_open(session: Session) -> None:
    if _is_open():
        _dialog(session)


def _close() -> None:
    st.session_state.pop(_STATE, None)


def _take_files(session: Session) -> None:
    files = [File(file.name, file.getvalue()) for file in st.session_state[_FILES]]
    start(Work(files, Memory(session.store.folder)) if files else None)


@st.dialog("Open a file", width="large", on_dismiss=_close)
def _dialog(session: Session) -> None:
    work: Work | None = st.session_state.get(_STATE)
    st.file_uploader(
        "Stock, needs and a fleet, a list of links, or grids. Drop several files to read them together.",
        EXTENSIONS,
        accept_multiple_files=True,
        key=_FILES,
        on_change=_take_files,
        args=(session,),
        label_visibility="collapsed" if work else "visible",
    )
    if work is None:
        _templates()
        return
    with st.container(key="verdict"):
        draft, is_accepted = verdict(session, work)
    if is_accepted:
        _close()
        st.rerun()
    has_sheets = work.upload is not None and work.upload.own is None
    left, right = st.columns([11, 8]) if has_sheets else (st.container(), st.container())
    with left:
        if has_sheets:
            sheet_view(work)
        _text_options(work)
    if draft is not None:
        with right, st.container(key="preview"):
            preview(draft)


def _text_options(work: Work) -> None:
    with st.expander("Numbers or names look wrong?"), st.container(horizontal=True):
        mark = st.selectbox(
            "Decimal mark", _MARKS, [*_MARKS].index(work.options[1]), _MARKS.__getitem__, width=220
        )
        encoding = st.selectbox(
            "Alphabet", _ENCODINGS, [*_ENCODINGS].index(work.options[0]), _ENCODINGS.__getitem__, width=220
        )
    if (encoding, mark) != work.options:
        again = Work(work.files, work.memory, encoding, mark)
        if work.proposal.is_corrected and again.upload:
            again.correct(
                lambda fresh: work.proposal.mapping._replace(
                    answers=(*work.proposal.mapping.answers, *fresh.answers)
                )
            )
        start(again)
        st.rerun()


def _templates() -> None:
    show.line(
        "To start from a template, overwrite the example in one of these:",
        quiet=True,
    )
    example = sample("shortage")
    templates = (
        ("Stock, needs and fleet (xlsx)", relief_template, "stock-needs-fleet.xlsx"),
        ("Grids (xlsx)", partial(grids_template, example), "grids.xlsx"),
        ("Link list (CSV)", partial(links_template, example), "links.csv"),
        ("Problem file (JSON)", partial(problem_json, example), "problem.json"),
    )
    with st.container(horizontal=True):
        for label, write, name in templates:
            st.download_button(
                label, write, f"btptp-template-{name}", on_click="ignore", icon=":material/download:"
            )
