"""What every page starts with, so that each is safe to open on its own."""

import json
import os
import re
import secrets
from functools import cache
from pathlib import Path

import streamlit as st

from btptp.errors import InputError
from btptp.findings import Severity
from btptp.model.draft import Draft
from btptp.reading.memory import Memory
from btptp.reading.reader import File
from btptp.reports.markup import render
from btptp.samples import DEFAULT, sample
from btptp.storage.store import Store, home
from btptp.storage.workspace import Workspace
from btptp.ui import editor, navigation, show
from btptp.ui.launcher import FILES_TO_OPEN, is_loopback
from btptp.ui.session import Session
from btptp.ui.upload import dialog
from btptp.ui.upload.work import Work

_HERE = Path(__file__).parent
_COOKIE = "btptp_visitor"


def begin(title: str) -> Session:
    navigation.ensure()
    st.set_page_config(page_title=f"{title} · btptp", page_icon=str(_HERE / "icon.svg"), layout="wide")
    st.html(style())
    if "session" not in st.session_state:
        st.session_state.session = _new_session()
    session: Session = st.session_state.session
    editor.apply_pending(session)
    # One container, whatever it holds, so that a message never shifts the widgets below and resets them.
    with st.container(key="notices"):
        if visitor := st.session_state.get("visitor"):
            cookie = f"{_COOKIE}={visitor}; max-age={400 * 24 * 3600}; path=/; samesite=strict"
            st.html(f"<script>document.cookie = '{cookie}'</script>", unsafe_allow_javascript=True)
        _notices(session)
    dialog.draw_if_open(session)
    return session


@cache
def style() -> str:
    sheets = render("parts.css"), render("lesson.css"), (_HERE / "dashboard.css").read_text("utf-8")
    return f"<style>{''.join(sheets)}</style>"


def _new_session() -> Session:
    """Served to a network, each browser has its own folder, and named files are everyone's starting point."""
    shared = not is_loopback(st.get_option("server.address") or "")
    paths = os.environ.get(FILES_TO_OPEN) if shared else os.environ.pop(FILES_TO_OPEN, None)
    folder = home() / "visitors" / _visitor() if shared else home()
    given, messages = _named_files(json.loads(paths), shared) if paths else (None, [])
    session = Session(Store(folder), given if shared and given else sample(DEFAULT).draft())
    if given and not shared and given != session.draft:
        session.open(Workspace(given))
    session.messages += messages
    return session


def _named_files(paths: list[str], shared: bool) -> tuple[Draft | None, list[tuple[str, str]]]:
    """Files that leave something to ask or to point at go to the dialog instead."""
    try:
        work = Work([*map(File.at, paths)], Memory(home()))
    except InputError as error:
        return None, [("error", str(error))]
    reading = work.reading
    if not shared and (reading is None or work.open_questions or "links" in reading.missing):
        dialog.start(work)
        return None, []
    if reading is None:
        return None, [("error", work.failure)]
    findings = sorted(reading.findings, key=lambda found: -found.severity.value)[:20]
    notes = " ".join(found.text for found in findings if found.severity is Severity.NOTE)
    graver = [
        (show.TONES[found.severity], found.text) for found in findings if found.severity is not Severity.NOTE
    ]
    return reading.draft, [*graver, *([("aside", notes)] if notes else [])]


def _visitor() -> str:
    token = st.context.cookies.get(_COOKIE, "")
    st.session_state.visitor = token if re.fullmatch(r"[0-9a-f]{32}", token) else secrets.token_hex(16)
    return str(st.session_state.visitor)


def _notices(session: Session) -> None:
    for tone, text in session.messages:
        show.note(text, tone)
    session.messages.clear()
    if session.save_failure:
        show.note(
            f"Your work is not being saved: {session.store.folder} cannot be used ({session.save_failure}). "
            "Download the problem before you close this tab, or set BTPTP_HOME to another folder.",
            "warning",
        )
    if session.conflict:
        show.note(
            "Another tab has changed your saved work. Which version should carry on? "
            "The other stays under Problem › New › Earlier work.",
            "warning",
        )
        with st.container(horizontal=True):
            st.button("Keep this tab's version", on_click=session.save, kwargs={"overrule": True})
            st.button("Load the other tab's version", on_click=session.load)
