import json

import pytest

from btptp.storage.store import Store
from btptp.ui.editor import Inbox
from btptp.ui.session import Session

ADD = {"do": "add", "table": "sources", "names": ["New"]}
RULE = {"do": "rule", "tag": "closed", "measure": "time", "above": True, "limit": "99", "layer": None}


def typing(sources, destinations, *lanes):
    blocks = [{"layer": None, "lane": lane, "texts": texts} for lane, texts in enumerate(lanes)]
    ends = {"sources": sources, "destinations": destinations}
    return {"do": "type", "measure": "cost", **ends, "blocks": blocks}


def cost(text, source="S1"):
    return typing([source], ["D1"], [[text]])


def piece(number, steps, start=0, stop=None):
    return {"number": number, "start": start, "text": json.dumps(steps)[start:stop], "ends": stop is None}


def message(inbox, *edits):
    return {"token": inbox.token, "pieces": [piece(k, steps) for k, steps in enumerate(edits, 1)]}


@pytest.fixture
def session(tmp_path, btptp2):
    return Session(Store(tmp_path), btptp2.draft())


def test_edits_that_are_sent_again_are_applied_once(session):
    inbox = Inbox()
    edits = [[cost("1")], [cost("2")], [{"do": "undo"}], [ADD]]
    for count in (1, 3, 2, 4, 4):
        inbox.receive(session, message(inbox, *edits[:count]))
    assert (session.draft.links[0].cost, len(session.draft.sources), len(session.past)) == (1, 4, 2)
    assert inbox.receipt() == {"token": inbox.token, "applied": 4, "received": 0, "notes": []}


def test_an_edit_in_pieces_is_one_step_once_it_is_whole(session, btptp2):
    inbox = Inbox()
    steps = [typing(["S1", "S2"], ["D1", "D2"], [["1", None], ["3", "4"]])]
    # Repeated, overlapping, out of date, and ahead of their turn.
    for start, stop, received in ((0, 20, 20), (0, 20, 20), (10, 50, 50), (0, 20, 50), (60, None, 50)):
        pieces = [piece(1, steps, start, stop), piece(2, [ADD])]
        inbox.receive(session, {"token": inbox.token, "pieces": pieces})
        assert (inbox.receipt()["received"], session.draft) == (received, btptp2.draft())
    inbox.receive(session, {"token": inbox.token, "pieces": [piece(1, steps, 50)]})
    assert [session.draft.links[k].cost for k in (0, 1, 5, 6)] == [1, btptp2.links[1].cost, 3, 4]
    assert (inbox.applied, inbox.receipt()["received"], len(session.past)) == (1, 0, 1)


def test_the_edits_of_another_session_are_ignored(session, btptp2):
    inbox = Inbox()
    inbox.receive(session, message(Inbox(), [cost("1")]))
    assert (session.draft, inbox.applied) == (btptp2.draft(), 0)


def test_an_edit_is_whole_or_refused_and_the_next_goes_on(session):
    inbox = Inbox()
    inbox.receive(session, message(inbox, [ADD, cost("1", "Gone")], [ADD, cost("2", "New")]))
    assert list(inbox.notes) == [
        (1, "error", "There is no longer a source called “Gone”. Nothing was changed.")
    ]
    assert (session.draft.links[-1][:4], len(session.past)) == (("New", "D1", None, 2), 1)


@pytest.mark.parametrize(
    ("step", "note"),
    [
        (RULE, ("aside", "No link changed.")),
        (RULE | {"limit": ""}, ("error", "The rule's time is missing. Nothing was changed.")),
        ({"do": "redo"}, ("aside", "There is nothing to redo.")),
    ],
)
def test_an_edit_that_does_nothing_says_why(session, step, note):
    inbox = Inbox()
    inbox.receive(session, message(inbox, [step]))
    assert (list(inbox.notes), len(session.past)) == ([(1, *note)], 0)
