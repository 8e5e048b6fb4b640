"""What the files were read as, what must still be asked, and the buttons that accept them."""

from itertools import islice

import streamlit as st

from btptp.errors import InputError
from btptp.findings import Severity
from btptp.model.doubts import doubts
from btptp.model.draft import Draft
from btptp.planning.stock import balance
from btptp.reading.assembly import Reading
from btptp.reading.layout.mapping import Question
from btptp.reading.reader import lacking
from btptp.reading.relief import wants_a_vehicle, with_vehicles
from btptp.reading.summary import size
from btptp.reading.update import Update, is_a_report_for, updated
from btptp.storage.workspace import Workspace
from btptp.text import counted
from btptp.ui import show
from btptp.ui.session import Session
from btptp.ui.upload.vehicle_form import vehicles_asked
from btptp.ui.upload.work import Work

MOST_SHOWN = 4


def verdict(session: Session, work: Work) -> tuple[Draft | None, bool]:
    """The draft that the files would give, and whether it has just been accepted."""
    top = st.container()
    for question in work.questions:
        _ask(work, question)
    if (reading := work.reading) is None:
        if not work.open_questions:
            can_point = work.upload and not work.upload.own
            show.note(
                work.failure + (" Select a range below and say what it holds." if can_point else ""), "error"
            )
        return None, False
    update = _update(session.draft, reading)
    draft = update.draft if update else _completed(reading)
    is_whole = not reading.missing or draft is not reading.draft
    known = (fault for fault in draft.faults if is_whole or fault.where.table in ("items", "vehicles"))
    faults = reading.faults or tuple(map(str, islice(known, MOST_SHOWN + 1)))
    _tell(reading, update, faults, is_completed=draft is not reading.draft)
    for position, doubt in enumerate(doubts(draft)):
        show.note(doubt.text, "warning")
        if doubt.remedy and st.checkbox(show.label(doubt.remedy), key=f"accept mend {position} {doubt.text}"):
            draft = doubt.mend(draft)
    with top, st.container(horizontal=True, vertical_alignment="center"):
        with st.container():
            found, standing = update.changes if update else [f"Found {size(draft)}."], balance(draft)
            show.note(" ".join([*found, standing.text]), "aside" if standing.is_short else "answer")
        label = (
            "Update the problem" if update else "Open it and mend it here" if faults else "Use this problem"
        )
        waits = bool(work.open_questions)
        accepted = st.button(
            label,
            type="secondary" if faults else "primary",
            key="accept",
            disabled=waits,
            help="Answer the question first." if waits else None,
        )
    if accepted:
        work.keep()
        if update:
            session.edit(lambda _: draft)
        else:
            session.open(
                Workspace(draft),
                keep_limits=(draft.name, draft.units) == (session.draft.name, session.draft.units),
            )
    return draft, accepted


def _ask(work: Work, question: Question) -> None:
    options, key = show.distinct(question.options), f"question {question.key}"
    answer = work.answers.get(question.key)
    st.radio(
        show.label(question.text),
        options,
        None,
        lambda option: show.label(options[option]),
        key=show.mirror(key, answer if answer in options else None),
        on_change=lambda: work.answer(question.key, st.session_state[key]),
        horizontal=True,
    )


def _update(current: Draft, reading: Reading) -> Update | None:
    """A report of the open problem's places updates it, unless the user would rather start anew."""
    if not is_a_report_for(current, reading.draft):
        return None
    if not st.toggle("Keep the open problem's links, fleet and other places", True):
        return None
    try:
        return updated(current, reading)
    except InputError as error:
        show.note(f"This cannot update the open problem, so it would replace it. {error}", "warning")
        return None


def _completed(reading: Reading) -> Draft:
    vehicles = vehicles_asked(reading.draft) if wants_a_vehicle(reading.draft) else []
    return with_vehicles(reading.draft, vehicles) if vehicles else reading.draft


def _tell(reading: Reading, update: Update | None, faults: tuple[str, ...], is_completed: bool) -> None:
    warnings = [*reading.found(Severity.WARNING), *(update.cautions if update else ())]
    if reading.missing and not is_completed and not wants_a_vehicle(reading.draft):
        warnings.insert(0, f"{lacking(reading, 'the file')} Point at them below, or fill them in afterwards.")
    if faults:
        show.note("\n".join([*faults[:MOST_SHOWN], *["And more."] * (len(faults) > MOST_SHOWN)]), "error")
    if warnings:
        show.note("\n".join(warnings[:MOST_SHOWN]), "warning")
    notes = reading.found(Severity.NOTE)
    if folded := [*warnings[MOST_SHOWN:], *notes]:
        more = f"{counted(len(warnings) - MOST_SHOWN, 'more warning')} and " if warnings[MOST_SHOWN:] else ""
        with st.expander(
            f"{more}{counted(len(notes), 'note')} on how it was read", expanded=bool(more), type="compact"
        ):
            show.bullets(folded)
