"""The one way in which a page follows a job.

Streamlit drops the ending of a run if a request for a fragment lands just as that run ends, and what the run
removed then stays on the page. A `run_every` timer can do that at any moment. So the browser asks for news
only while the page is idle, and the page runs again only if there is some.
"""

from collections.abc import Callable
from pathlib import Path

import streamlit as st

_SCRIPT = Path(__file__).with_suffix(".js").read_text("utf-8")


def follow(has_news: Callable[[], bool], draw_progress: Callable[[], object]) -> None:
    """Keeps the progress fresh, and runs the page again once there is news. Call it once in a run."""
    asker = st.components.v2.component("following", js=_SCRIPT, isolate_styles=False)

    @st.fragment
    def progress() -> None:
        if asker(key="following", on_asked_change=lambda: None).asked and has_news():
            st.rerun()
        draw_progress()

    progress()
