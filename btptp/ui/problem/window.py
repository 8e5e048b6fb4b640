"""The part of the m × n grid that is on screen."""

import math
from collections.abc import Sequence
from typing import NamedTuple, TypeVar

import streamlit as st

from btptp.model.draft import Draft
from btptp.model.edits import Pair
from btptp.model.records import PHASES, Side
from btptp.ui import show

T = TypeVar("T")

ROWS_PER_PAGE, COLUMNS_PER_PAGE = 100, 25


class Window(NamedTuple):
    rows: tuple[str, ...]
    columns: tuple[str, ...]
    turned: bool
    """Destinations run down the side."""
    layer: int | None
    all_rows: tuple[str, ...]
    all_columns: tuple[str, ...]
    """Those of every page."""

    @property
    def sides(self) -> tuple[Side, Side]:
        return ("destinations", "sources") if self.turned else ("sources", "destinations")

    @property
    def corner(self) -> str:
        return "To \\ from" if self.turned else "From \\ to"

    def pair(self, row: str, column: str) -> Pair:
        return (column, row) if self.turned else (row, column)


def window(draft: Draft) -> Window:
    sources, destinations = draft.names("sources"), draft.names("destinations")
    with st.container(horizontal=True, vertical_alignment="center"):
        layers = {0: "All links"} | {phase: show.label(draft.phase_name(phase)) for phase in PHASES}
        layer = st.segmented_control(
            "Links shown",
            layers,
            default=0,
            required=True,
            format_func=layers.__getitem__,
            key="layer",
            persist_state="session",
            label_visibility="collapsed",
        )
        tall = len(destinations) > max(len(sources), 10)
        turned = st.toggle("Destinations as rows", tall, key=f"turned-{tall}", persist_state="session")
        if len(sources) + len(destinations) > 30:
            wanted = search_box()
            sources, destinations = (
                [name for name in names if wanted in name.casefold()] or names
                for names in (sources, destinations)
            )
        rows, columns = (destinations, sources) if turned else (sources, destinations)
        return Window(
            page(rows, ROWS_PER_PAGE, "Rows"),
            page(columns, COLUMNS_PER_PAGE, "Columns"),
            turned,
            layer or None,
            tuple(rows),
            tuple(columns),
        )


def search_box() -> str:
    typed = st.text_input(
        "Find a place",
        key="find",
        persist_state="session",
        placeholder="Find a place",
        label_visibility="collapsed",
        width=150,
    )
    return typed.strip().casefold()


def page(items: Sequence[T], size: int, noun: str) -> tuple[T, ...]:
    pages = math.ceil(len(items) / size)
    if pages <= 1:
        return tuple(items)
    number = st.selectbox(
        noun,
        range(pages),
        format_func=lambda k: f"{noun} {k * size + 1:,}–{min((k + 1) * size, len(items)):,}",
        key=f"{noun}-{pages}",
        persist_state="session",
        label_visibility="collapsed",
        width=175,
    )
    return tuple(items[number * size : (number + 1) * size])
