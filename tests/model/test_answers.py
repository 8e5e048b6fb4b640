"""The grid, anybody's list and the problem workbook take the same words."""

import io

import openpyxl
import pytest

from btptp import InputError
from btptp.model import edits
from btptp.model.answers import NO, YES
from btptp.model.document import from_document
from btptp.reading.reader import File, UnansweredError, Upload
from btptp.storage.problem_workbook import problem_workbook
from tests.reading.support import reading
from tests.support import valley

DRAFT = from_document(valley())


def typed(table, key, text):
    draft = edits.with_cells(DRAFT, table, [(getattr(DRAFT, table)[0].name, key, text)])
    return getattr(getattr(draft, table)[0], key)


def in_the_workbook(table, key, text):
    book = openpyxl.load_workbook(io.BytesIO(problem_workbook(DRAFT)))
    sheet = book[table.capitalize()]
    sheet.cell(2, [cell.value for cell in sheet[1]].index(key.capitalize()) + 1).value = text
    book.save(packed := io.BytesIO())
    return getattr(getattr(Upload(File("problem.xlsx", packed.getvalue())).read().draft, table)[0], key)


def listed_access(text):
    needs = f'Village,Need,Access|Ridge,5,"{text}"|Town,5,both|Farm,5,air'
    return reading(stock="Warehouse,Stock|Depot,10|Port,5", needs=needs).draft.destinations[0].access


@pytest.mark.parametrize("word", sorted(YES | NO))
def test_yes_and_no(word):
    links = f"From,To,Phase,Cost,Time,Closed,Supply,Demand|S,A,1,4,2,{word},9,3|S,B,2,5,1,no,9,6"
    assert typed("vehicles", "estimate", word) == reading(links).draft.links[0].closed == (word in YES)


@pytest.mark.parametrize(("word", "answer"), [("Oui", True), ("SÍ", True), ("non", False)])
def test_yes_and_no_in_the_workbook(word, answer):
    assert typed("vehicles", "estimate", word) == in_the_workbook("vehicles", "estimate", word) == answer


@pytest.mark.parametrize(
    ("text", "phases"),
    [
        *((text, (1, 2)) for text in ("oui", "open", "les deux", "road, air", "Route et avion", "1 and 2")),
        *((text, (2,)) for text in ("non", "cut off", "II only", "hélicoptère seulement", "2")),
        ("gravel road", (1,)),
        ("neither", ()),
    ],
)
def test_access(text, phases):
    stored = None if phases == (1, 2) else phases
    assert typed("destinations", "access", text) == listed_access(text) == stored
    assert in_the_workbook("destinations", "access", text) == phases


@pytest.mark.parametrize("text", ["no road", "road, not air", "boat"])
def test_unclear_access_is_never_guessed(text):
    with pytest.raises(InputError, match="it must be Road, Air, both or neither"):
        typed("destinations", "access", text)
    with pytest.raises(InputError, match=r"Destinations.*it must be Road, Air, both or neither"):
        in_the_workbook("destinations", "access", text)
    with pytest.raises(UnansweredError, match="can be reached by road"):
        listed_access(text)


@pytest.mark.parametrize(("text", "phases", "in_a_list"), [("1", (1,), None), ("none", (), (2,))])
def test_a_list_takes_1_and_none_as_answers_about_the_road(text, phases, in_a_list):
    assert typed("destinations", "access", text) == in_the_workbook("destinations", "access", text) == phases
    assert listed_access(text) == in_a_list
