from btptp.storage.problem_json import draft_from_json
from btptp.ui import show
from tests.support import DATA, small


def swapped(name):
    return draft_from_json((DATA / "faults" / f"swapped-{name}.json").read_text("utf-8"))[0]


def remedies(app):
    return [button for button in app.button if button.label.startswith("Swap")]


def test_two_places_of_one_name_each_get_their_own_remedy(opened):
    app = opened(swapped("twice"), "pages/problem.py")
    assert [button.label for button in remedies(app)] == ["Swap them for Gorkha"] * 2
    remedies(app)[1].click().run()
    draft = app.session_state.session.draft
    assert (draft.sources[1].lat, draft.destinations[0].lat) == (84.6, 28)


def test_a_name_in_a_remedy_is_escaped(opened):
    (button,) = remedies(opened(swapped("markdown"), "pages/problem.py"))
    assert button.label == r"Swap them for !\[x\](/x.png) \*Ward\* 3"


def test_a_place_named_like_one_of_our_options_does_not_take_its_place(opened):
    problem = small({"(any)": 1}, {"A": 1}, [("(any)", "A", 1, 1, 1)], require_both_phases=False)
    app = opened(problem.draft(), "pages/what_if.py")
    assert app.selectbox(key="source close").options == ["(any)", "(any) (2)"]


def test_repeated_options_are_numbered_past_those_already_taken():
    assert list(show.distinct({1: "A (2)", 2: "A", 3: "A"}).values()) == ["A (2)", "A", "A (3)"]
