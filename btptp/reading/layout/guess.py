"""Proposes a mapping. The rules go from the surest to those that need the others' conclusions."""

from collections.abc import Iterator, Sequence

import numpy as np

from btptp.reading.layout.bare_numbers import bare_numbers
from btptp.reading.layout.find_blocks import find_blocks
from btptp.reading.layout.find_fleet import fleet, item_list, list_with_no_names, solver_report
from btptp.reading.layout.find_items import column_for_each_item, column_for_each_place, row_for_each_item
from btptp.reading.layout.find_links import link_list
from btptp.reading.layout.find_places import amounts_by_their_names, balance_list, list_in_rows, place_list
from btptp.reading.layout.footers import trim_footers
from btptp.reading.layout.leftovers import ask_about_leftovers
from btptp.reading.layout.mapping import IGNORE, NAME_ROLES, Mapping, Mark, Proposal
from btptp.reading.layout.mark_grids import mark_grids
from btptp.reading.layout.survey import Survey
from btptp.reading.layout.unboxing import Unboxing
from btptp.reading.sheets.sheet import Area, Sheet
from btptp.storage.problem_workbook import SETTINGS_HEADER

_LISTS = (row_for_each_item, column_for_each_place, list_in_rows, column_for_each_item, place_list, link_list)
_NEEDED = (
    {"cost", "distance", "vehicle"},
    {"time", "vehicle"},
    {"supply", "amount"},
    {"demand", "amount", "people"},
)
_SETTINGS_TABLE = -1


def guess(sheets: Sequence[Sheet], answers: tuple[tuple[str, str], ...] = ()) -> Proposal:
    plain = Unboxing(sheets, dict(answers))
    mapping, questions, findings, _ = _visible_first(plain, answers)
    return Proposal(
        mapping._replace(marks=plain.restored(mapping.marks)), (*plain.questions, *questions), findings
    )


def _visible_first(plain: Unboxing, answers: tuple[tuple[str, str], ...]) -> Proposal:
    """A hidden sheet is read only if it adds what the others lack, and changes nothing that they give."""
    sheets = plain.sheets
    visible = [number for number, sheet in enumerate(sheets) if not sheet.hidden]
    proposal = _proposal(plain, visible, answers)
    roles = {mark.role for mark in proposal.mapping.marks}
    if (
        len(visible) < len(sheets)
        and not all(roles & needed for needed in _NEEDED)
        and not proposal.questions
    ):
        wider = _proposal(plain, range(len(sheets)), answers)
        marks = [mark for mark in wider.mapping.marks if mark.role not in (*NAME_ROLES, IGNORE)]
        added = {mark.role for mark in marks if sheets[mark.sheet].hidden}
        lost = roles - {mark.role for mark in wider.mapping.marks} - {IGNORE}
        if added and not added & roles and not lost and not wider.questions:
            return wider
    return proposal


def _proposal(plain: Unboxing, wanted: Sequence[int], answers: tuple[tuple[str, str], ...]) -> Proposal:
    sheets = plain.sheets
    settings = [mark for number in wanted for mark in _settings(sheets[number], number)]
    taken = [(mark.sheet, mark.area._replace(top=mark.area.top - 1)) for mark in settings]
    survey = Survey(find_blocks(sheets, wanted, taken, plain.grids), dict(answers))
    bare_numbers(survey)
    for rule in (solver_report, item_list, fleet, balance_list, *_LISTS, list_with_no_names):
        for block in (block for block in survey.waiting if not block.is_announced):
            rule(block, survey)
    mark_grids(survey)
    survey.last_chance = True
    for block in survey.item_lists:
        column_for_each_place(block, survey)
    for rule in _LISTS:
        for block in (block for block in survey.waiting if not block.is_announced):
            rule(block, survey)
    amounts_by_their_names(survey)
    trim_footers(survey)
    ask_about_leftovers(survey)
    questions = tuple(survey.questions)
    if survey.rejected_sheets:
        rest = _proposal(
            plain, [number for number in wanted if number not in survey.rejected_sheets], answers
        )
        asked = [question for question in questions if question.key in dict(answers)]
        return rest._replace(
            questions=(*asked, *(q for q in rest.questions if q.key not in {a.key for a in asked}))
        )
    return Proposal(Mapping((*settings, *_of_use(survey)), answers), questions, tuple(survey.findings))


def _settings(sheet: Sheet, number: int) -> Iterator[Mark]:
    """The list that the problem workbook has."""
    if all(heading in sheet.values for heading in SETTINGS_HEADER):
        key, value = map(sheet.values.index, SETTINGS_HEADER)
        for top, left in np.argwhere((sheet.codes[:, :-1] == key) & (sheet.codes[:, 1:] == value))[
            :1
        ].tolist():
            filled = np.append(sheet.codes[top + 1 :, left] > 0, [False, False])
            bottom = top + 1 + int((~filled[:-1] & ~filled[1:]).argmax())
            for role, column in (("setting", left), ("value", left + 1)) if bottom > top + 1 else ():
                area = Area(top + 1, column, bottom, column + 1)
                yield Mark(number, area, role, _SETTINGS_TABLE, reason="it is in a list of settings")


def _of_use(survey: Survey) -> list[Mark]:
    """Without what cannot change this problem, so that no file is refused over figures it does not need."""
    marks = survey.marks
    tables = {
        role: {mark.table for mark in marks if mark.role == role}
        for role in ("item", "vehicle", "supply", "demand")
    }
    by_item = tables["item"] & (tables["supply"] | tables["demand"])
    is_priced = survey.has("cost")
    idle = (
        set()
        if by_item or not survey.has("supply", "demand") or len(survey.names["item"]) == 1
        else tables["item"]
    )
    if is_priced and not survey.has("count", "rate", "cost_per_km", "cost_per_hour"):
        idle = idle | tables["vehicle"]
    has_fleet = bool(tables["vehicle"] - idle)
    spare = {"distance"} if is_priced and survey.has("time") and not has_fleet else set()
    spare |= {"people"} if survey.has("demand") and not by_item and not has_fleet else set()
    return [mark for mark in marks if mark.table not in idle and mark.role not in spare]
