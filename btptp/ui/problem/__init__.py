"""Panels of the Problem page."""
