"""The problem that the files would give, as the lists that an officer knows."""

from collections.abc import Sequence

import streamlit as st

from btptp.model.draft import Draft
from btptp.model.estimates import needs
from btptp.model.field_types import Numeric
from btptp.model.fields import FIELDS, TableName
from btptp.model.records import SIDES, Cell
from btptp.table import Table
from btptp.text import listed, titled
from btptp.ui import show

MOST_ROWS, HEIGHT = 60, 345
_TITLES = {"sources": "Stock", "destinations": "Needs", "items": "Items", "vehicles": "Fleet"}


def preview(draft: Draft) -> None:
    tables = [_list(draft, name) for name in FIELDS] + [_links(draft)]
    counts = [len(getattr(draft, name)) for name in FIELDS] + [len(draft.all_links)]
    filled = [(table, count) for table, count in zip(tables, counts, strict=True) if count]
    tabs = st.tabs([f"{table.title} ({count:,})" for table, count in filled])
    for tab, (table, count) in zip(tabs, filled, strict=True):
        with tab, st.container(height=HEIGHT, border=False), show.together():
            show.small_table(table)
            if count > MOST_ROWS:
                show.line(f"The first {MOST_ROWS} of {count:,}.", quiet=True)


def _list(draft: Draft, name: TableName) -> Table:
    title, fields, records = _TITLES[name], FIELDS[name], getattr(draft, name)[:MOST_ROWS]
    header = [name.removesuffix("s").capitalize(), *(field.title(draft.units) for field in fields)]
    rows = [
        [row.name, *(f.of(row) if isinstance(f.type, Numeric) else f.shown(draft, row) for f in fields)]
        for row in records
    ]
    if name in SIDES:
        header[:1] = ["Place", *(titled(item.name or title, draft.unit_of(item)) for item in draft.goods)]
        for row, place in zip(rows, records, strict=True):
            row[1:1] = needs(draft, place) if place.people else place.amounts
    return _table(title, header, rows)


def _links(draft: Draft) -> Table:
    cost, time = draft.units.cost, draft.units.time
    links = [
        (
            link.source,
            link.destination,
            link.phase and draft.phase_name(link.phase),
            link.cost,
            link.time,
            link.distance,
            link.capacity,
            listed(link.estimated),
            "yes" if link.closed else "",
        )
        for link in draft.all_links[:MOST_ROWS]
    ]
    figures = (titled("Cost", cost), titled("Time", time), "Distance (km)", "Capacity", "Estimated", "Closed")
    return _table("Links", ("From", "To", "Phase", *figures), links)


def _table(title: str, header: Sequence[str], rows: Sequence[Sequence[Cell]]) -> Table:
    """Without the columns that have nothing in them."""
    kept = [k for k in range(len(header)) if any(row[k] not in (None, "") for row in rows)]
    return Table(title, [header[k] for k in kept], [[row[k] for k in kept] for row in rows])
