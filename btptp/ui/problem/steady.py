"""Keeps the rest of the page from moving or dimming the tableau while someone types in it."""

import streamlit as st

_STYLE = """<style>
.st-key-tableau[data-stale] { opacity: 1; }
@media (min-width: 641px) {
  :root { --page-foot: 0.5rem; }
  .st-key-status { max-height: calc(100vh - 130px); overflow: hidden auto; }
  .st-key-notices {
    position: fixed; z-index: 100; right: 1rem; bottom: 1rem; width: max(27vw, 18rem); max-height: 30vh;
    overflow-y: auto;
  }
  .st-key-notices:has(.bt-note) {
    padding: 0.5rem; border-radius: 0.5rem; background: Canvas; box-shadow: 0 2px 14px #0005;
  }
}
</style>"""


def hold_steady() -> None:
    """Notices float in a corner, and a long list of faults scrolls by itself."""
    st.html(_STYLE)
