"""Asks for the vehicles that a list of places needs before its links can be estimated."""

from typing import Any

import streamlit as st

from btptp.model.draft import Draft
from btptp.model.fields import FIELDS, Field
from btptp.model.records import Cell, Vehicle
from btptp.ui import show

_NAMES = {1: "Truck", 2: "Helicopter"}


def vehicles_asked(draft: Draft) -> list[Vehicle[Cell]]:
    """Those for which anything has been typed."""
    show.note("Describe a vehicle, or two, and the links are estimated from its speed and rates.", "aside")
    vehicles: list[Vehicle[Cell]] = []
    for phase, name in _NAMES.items():
        fields = [field for field in FIELDS["vehicles"] if phase in field.asked]
        with st.container(horizontal=True):
            figures = {field.attribute: _asked(draft, name, field) for field in fields}
        if any(cell is not None for cell in figures.values()):
            vehicles.append(Vehicle(phase, name, **figures))
    return vehicles


def _asked(draft: Draft, name: str, field: Field) -> Any:
    label = show.label(f"{name} {field.label.lower()}", field.unit(draft.units))
    placeholder = "No limit" if field.key == "count" else ""
    text = st.text_input(label, placeholder=placeholder, key=f"asked {name} {field.key}", width=220)
    return field.type.typed(draft, text, field.label)
