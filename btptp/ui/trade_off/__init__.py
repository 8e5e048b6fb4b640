"""Panels of the Trade-off page."""
