"""Carries out one edit from the browser. web/types.d.ts gives the shapes of its steps."""

import operator
from collections.abc import Iterator, Sequence
from typing import Any, TypeAlias

from btptp.errors import InputError
from btptp.model import edits, link_edits
from btptp.model.draft import Draft
from btptp.model.link_edits import Outcome, Slot, in_layer
from btptp.model.notation import number_fault, typed_cell
from btptp.model.records import Cell, Link
from btptp.text import counted, listed
from btptp.ui.session import Session

Step: TypeAlias = dict[str, Any]
Note: TypeAlias = tuple[str, str]
"""A tone and a text."""


def perform(session: Session, steps: Sequence[Step]) -> list[Note]:
    """All of the steps or none, as one step of the undo history."""
    if steps[0]["do"] in ("undo", "redo"):
        return _travel(session, steps[0]["do"])
    draft = session.draft
    notes: list[Note] = []
    try:
        for step in steps:
            if "table" in step:
                draft = _on_table(draft, step)
            else:
                outcome = _on_links(draft, step)
                draft = outcome.draft
                notes += _notes(outcome)
    except InputError as error:
        return [("error", f"{error} Nothing was changed.")]
    if steps[0]["do"] in ("tag", "rule") and not notes and draft == session.draft:
        return [("aside", "No link changed.")]
    session.edit(lambda _: draft)
    return notes


def _travel(session: Session, way: str) -> list[Note]:
    history, go = (session.past, session.undo) if way == "undo" else (session.future, session.redo)
    if not history:
        return [("aside", f"There is nothing to {way}.")]
    go()
    return []


def _on_table(draft: Draft, step: Step) -> Draft:
    if step["do"] == "cells":
        return edits.with_cells(draft, step["table"], step["cells"])
    change = edits.with_rows if step["do"] == "add" else edits.without_rows
    return change(draft, step["table"], step["names"])


def _on_links(draft: Draft, step: Step) -> Outcome:
    if step["do"] == "type":
        return link_edits.typed(draft, step["measure"], _texts(step))
    if step["do"] == "rule":
        return _by_rule(draft, step)
    if step["lane"] is not None:
        slot = Slot(step["sources"][0], step["destinations"][0], step["layer"], step["lane"])
        return link_edits.tagged_at(draft, slot, step["tag"])
    sources, destinations = set(step["sources"]), set(step["destinations"])

    def chosen(link: Link[Cell]) -> bool:
        return link.source in sources and link.destination in destinations and in_layer(link, step["layer"])

    return link_edits.tagged(draft, chosen, step["tag"])


def _texts(step: Step) -> dict[Slot, str]:
    return {
        Slot(source, destination, block["layer"], block["lane"]): text
        for row, source in enumerate(step["sources"])
        for column, destination in enumerate(step["destinations"])
        for block in step["blocks"]
        if (text := block["texts"][row][column]) is not None
    }


def _by_rule(draft: Draft, step: Step) -> Outcome:
    measure, holds = step["measure"], operator.gt if step["above"] else operator.le
    limit = typed_cell(step["limit"], draft.units.time if measure == "time" else None)
    if (cause := number_fault(limit)) or not isinstance(limit, int | float):
        raise InputError(f"The rule's {measure} {cause}.")

    def chosen(link: Link[Cell]) -> bool:
        value = getattr(link, measure)
        return in_layer(link, step["layer"]) and isinstance(value, int | float) and holds(value, limit)

    return link_edits.tagged(draft, chosen, step["tag"])


def _notes(outcome: Outcome) -> Iterator[Note]:
    def names(links: list[Link[Cell]]) -> str:
        return listed([outcome.draft.link_name(link) for link in links], most=3)

    if outcome.reopened:
        yield "warning", f"Reopened: {names(outcome.reopened)}. Press Undo if that was not meant."
    if outcome.barred:
        remedy = "Change it under Sources or Destinations."
        yield "warning", f"Still closed, for lack of access: {names(outcome.barred)}. {remedy}"
    if outcome.crowded:
        cause = "a pair cannot have two links in one phase"
        yield "aside", f"{counted(len(outcome.crowded), 'link')} stayed in the other phase, because {cause}."
    if outcome.implied:
        cause = "An estimate follows its vehicle; close the link to keep it out of the plans."
        yield "aside", f"{counted(len(outcome.implied), 'estimated link')} stayed. {cause}"
