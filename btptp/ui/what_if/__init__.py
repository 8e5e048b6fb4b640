"""Panels of the What-if page."""
