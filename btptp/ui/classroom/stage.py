"""What the classroom pages share: type that grows with the screen, and their addresses."""

from functools import cache
from pathlib import Path

import streamlit as st

from btptp.ui import frame
from btptp.ui.session import Session


def begin(title: str) -> Session:
    session = frame.begin(title)
    st.html(f"<style>{source('classroom.css')}</style>")
    return session


@cache
def source(name: str) -> str:
    return Path(__file__).with_name(name).read_text("utf-8")


def amend_address(**values: str | None) -> None:
    """Sets query parameters at once, so that the browser's history gains one entry. None removes one."""
    merged = st.query_params.to_dict() | values
    wanted = {key: value for key, value in merged.items() if value is not None}
    if wanted != st.query_params.to_dict():
        st.query_params.from_dict(wanted)


def whole(name: str, default: int = 0) -> int:
    """A query parameter."""
    text = st.query_params.get(name, "")[:9]
    return int(text) if text.isdecimal() else default
