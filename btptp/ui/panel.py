"""Shows HTML from a template as a form. Unlike `st.html`, this keeps SVG and the text being typed."""

from collections.abc import Callable
from pathlib import Path

import streamlit as st

Fields = dict[str, str]

_FORM = '<form class="bt-panel" autocomplete="off"></form>'
_SCRIPT = Path(__file__).with_suffix(".js").read_text("utf-8")


def panel(key: str, html: str, on_submit: Callable[[Fields], None] = lambda _: None) -> None:
    def submitted() -> None:
        if (fields := st.session_state[key].get("submitted")) is not None:
            on_submit(fields)

    mount = st.components.v2.component("panel", html=_FORM, js=_SCRIPT, isolate_styles=False)
    mount(key=key, data=html, on_submitted_change=submitted)
