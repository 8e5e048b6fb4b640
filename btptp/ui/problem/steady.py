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
@media (max-width: 640px) {
  .st-key-problem-head { gap: 0 0.4rem; }
  .st-key-problem-head > :first-child { flex-basis: 100%; }
  .st-key-problem-head .bt-title { padding-top: 0; font-size: 1.1rem; }
  .st-key-problem-head button { min-height: 2.2rem; padding-inline: 0.42rem; }
  .st-key-problem-head button p { font-size: 0.85rem; }
  :is(.st-key-undo, .st-key-redo) button p { font-size: 0; }
  .st-key-problem-head button span { gap: 0.15rem; }
}
</style>"""


def hold_steady() -> None:
    """Notices float in a corner, and a long list of faults scrolls by itself. On a phone, the buttons
    share one row."""
    st.html(_STYLE)
