"""Beside the tableau: the totals, then either the faults or the live front."""

from collections import Counter

import streamlit as st

from btptp.findings import Kind
from btptp.model.doubts import doubts
from btptp.model.draft import Draft
from btptp.model.plan import Plan
from btptp.model.records import AMOUNT
from btptp.planning.choice import figures
from btptp.planning.stock import balance
from btptp.reports.planes import small_front
from btptp.table import Table
from btptp.text import counted, listed
from btptp.ui import show, solving
from btptp.ui.panel import panel
from btptp.ui.session import Session

FAULTS_SHOWN = 6
_SIZE = 330, 240
_IN_TABLEAU = ("cost", "time", "phase", *AMOUNT.values())


def status(session: Session) -> Plan | None:
    """Gives the chosen plan, once there is one."""
    draft, problem = session.draft, session.problem
    show.note(balance(draft).text, "aside")
    for position, doubt in enumerate(doubts(draft)):
        show.note(doubt.text, "warning")
        if st.button(show.label(doubt.remedy), key=f"mend {position} {doubt.text}"):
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


def _faults(draft: Draft) -> None:
    blanks = [fault.where for fault in draft.faults if fault.kind is Kind.MISSING]
    missing = Counter(str(where.column) for where in blanks if where.column in _IN_TABLEAU)
    tabs = dict.fromkeys(
        fault.where.table.capitalize()
        for fault in draft.faults
        if fault.where.table != "links" and fault.where.column not in AMOUNT.values()
    )
    text = "No front yet: the draft is kept until it is complete."
    if missing:
        text += f" Still to fill in: {listed([counted(count, field) for field, count in missing.items()])}."
    if tabs:
        text += f" There is something to mend under {listed(list(tabs))}."
    show.note(text, "warning")
    faults = sorted(draft.faults, key=lambda fault: fault.kind is Kind.MISSING)
    show.bullets(faults[:FAULTS_SHOWN])
    if len(faults) > FAULTS_SHOWN:
        every = st.expander(f"All {len(faults):,} faults", key="faults", on_change="rerun")
        if every.open:
            with every:
                show.table(Table("Faults", ("Fault",), [(fault.text,) for fault in faults]))
