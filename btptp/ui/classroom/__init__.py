"""Panels of the Iterations and Experiment pages."""
