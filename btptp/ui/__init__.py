"""Streamlit state, and the panels that pages are laid out from."""
