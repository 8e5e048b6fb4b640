"""Each link's price for a trip, and the kinds of vehicle that may use it."""

from typing import TypeVar

import streamlit as st

from btptp import limits
from btptp.model.draft import Draft
from btptp.model.fields import LINK_KINDS, TRIP_COST, Field
from btptp.model.kind_edits import LinkKey, listed_link, with_link_fields
from btptp.model.records import PHASES
from btptp.table import Table
from btptp.text import listed, titled
from btptp.ui import show
from btptp.ui.session import Session

T = TypeVar("T")

_FIELDS = (TRIP_COST, LINK_KINDS)


def has_a_use(draft: Draft) -> bool:
    return bool(draft.vehicles) or any(link.trip_cost is not None or link.vehicles for link in draft.links)


def trip_prices(session: Session) -> None:
    draft = session.draft
    links = [link for link in draft.all_links if link.phase in PHASES]
    if not links:
        show.line("A price for a trip belongs to a link, and there is none yet.")
        return
    with st.container(horizontal=True):
        source = _choice("From", {link.source: link.source for link in links})
        links = [link for link in links if link.source == source]
        destination = _choice("To", {link.destination: link.destination for link in links})
        phases = {
            link.phase: draft.phase_name(link.phase) for link in links if link.destination == destination
        }
        phase = _choice("Phase", phases)
    with st.container(horizontal=True):
        for field in _FIELDS:
            _box(session, (source, destination, phase), field)
    kinds = listed(draft.kinds(phase), most=limits.FLEET_ROWS) or "none yet; add them above"
    show.line(
        f"A price for a trip replaces the vehicle's rates. The kinds in {draft.phase_name(phase)}: {kinds}.",
        quiet=True,
    )
    rows = [
        (
            link.source,
            link.destination,
            draft.phase_name(link.phase),
            *(f.shown(draft, link) for f in _FIELDS),
        )
        for link in draft.links
        if any(field.of(link) is not None for field in _FIELDS)
    ]
    if rows:
        show.table(Table("Trip prices", ("From", "To", "Phase", *(_title(draft, f) for f in _FIELDS)), rows))


def _choice(title: str, options: dict[T, str]) -> T:
    texts = show.distinct(options)
    return st.selectbox(title, list(texts), format_func=texts.__getitem__, key=f"priced {title}")


def _title(draft: Draft, field: Field) -> str:
    return titled(field.label, draft.units.cost if field is TRIP_COST else "")


def _box(session: Session, link: LinkKey, field: Field) -> None:
    draft, key = session.draft, f"priced {field.key} {link}"

    def changed(draft: Draft) -> Draft:
        value = field.type.typed(draft, st.session_state[key].strip(), f"“{field.label}”")
        return with_link_fields(draft, link, **{field.attribute: value})

    def save() -> None:
        session.edit(changed)

    show.mirror(key, field.shown(draft, listed_link(draft, link)))
    st.text_input(show.label(_title(draft, field)), key=key, help=field.help, on_change=save)
