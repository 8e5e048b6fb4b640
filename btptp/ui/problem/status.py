"""Beside the tableau: the totals, then either the faults or the live front."""

from collections import Counter

import streamlit as st

from btptp.findings import Finding, Kind
from btptp.model.doubts import doubts
from btptp.model.draft import Draft
from btptp.model.plan import Plan
from btptp.model.records import AMOUNT, SIDES
from btptp.planning.choice import figures
from btptp.planning.stock import balance
from btptp.reports.planes import small_front
from btptp.table import Table
from btptp.text import counted, listed
from btptp.ui import show, solving
from btptp.ui.panel import panel
from btptp.ui.session import Session
from btptp.ui.tableau.links import in_tableau

FAULTS_SHOWN = 6
_SIZE = 330, 240
_IN_TABLEAU = ("cost", "time", "phase", *AMOUNT.values())


def status(session: Session) -> Plan | None:
    """Gives the chosen plan, once there is one."""
    draft, problem = session.draft, session.problem
    if any(any(place.amounts) or place.people for side in SIDES for place in draft.places(side)):
        show.note(balance(draft).text, "aside")
    for position, doubt in enumerate(doubts(draft)):
        show.note(doubt.text, "warning")
        if doubt.remedy and st.button(show.label(doubt.remedy), key=f"mend {position} {doubt.text}"):
            session.edit(doubt.mend)
            st.rerun()
    if problem is None:
        _faults(draft)
    elif front := solving.front_of(session, problem, _SIZE):
        show.heading(counted(len(front), "best plan") + ("" if front.complete else " so far"))
        panel("live front", small_front(front, *_SIZE))
        show.line(f"Cheapest: {figures(front[0])}.")
        show.line(f"Fastest{'' if front.complete else ' so far'}: {figures(front[-1])}.")
        if not front.exact:
            show.line("Planned in whole trips: the best found, not proven best.", quiet=True)
        st.page_link("pages/trade_off.py", label="Choose a plan", icon=":material/arrow_forward:")
        return front[session.chosen(front)]
    return None


def _is_blank(fault: Finding) -> bool:
    return (
        fault.kind is Kind.MISSING and fault.where.column in _IN_TABLEAU and fault.where.table != "vehicles"
    )


def _faults(draft: Draft) -> None:
    """The tableau's blanks are only counted, unless there are vehicles that might have estimated them."""
    blanks = Counter(fault.where.column for fault in draft.faults if _is_blank(fault))
    if blanks:
        counts = [counted(blanks[field], field) for field in _IN_TABLEAU if blanks[field]]
        show.note(f"Still to fill in: {listed(counts)}.", "aside")
    faults = [fault for fault in draft.faults if not _is_blank(fault)]
    if faults:
        tabs = dict.fromkeys(fault.where.table.capitalize() for fault in faults if not in_tableau(fault))
        where = f" Look under {listed(list(tabs))}." if tabs else ""
        show.note(f"There is something to mend before this can be solved.{where}", "warning")
    if draft.vehicles:
        faults += filter(_is_blank, draft.faults)
    show.bullets(faults[:FAULTS_SHOWN])
    if len(faults) > FAULTS_SHOWN:
        every = st.expander(f"All {len(faults):,} faults", key="faults", on_change="rerun")
        if every.open:
            with every:
                show.table(Table("Faults", ("Fault",), [(fault.text,) for fault in faults]))
