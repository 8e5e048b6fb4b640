"""What the pages say, where nothing needs a browser to draw it."""

import re

import pytest

from btptp.model.edits import blank
from btptp.ui import solving
from btptp.ui.classroom import experiment
from tests.support import small
from tests.ui.app import markup, open_app, words


@pytest.fixture(autouse=True)
def wait_for_every_job(monkeypatch):
    monkeypatch.setattr(solving, "PATIENCE", 60)


def open_every_tab(app):
    for tabs in app.get("tab_container"):
        for tab in tabs.children.values():
            app.session_state[tabs.key] = tab.label
            assert not app.run().exception, tab.label
            assert next(drawn for drawn in app.tabs if drawn.label == tab.label).children, tab.label


def test_it_opens_on_the_solved_relief_sample():
    app = open_app()
    assert re.findall(r'id="total-(?:time|cost)"[^>]*>([^<]*)', markup(app)) == ["13.75 h", "1,188,250 INR"]
    assert "The next faster plan saves 0.25 h for 474,500 INR more" in words(app)


@pytest.mark.parametrize(
    ("saved", "message"),
    [
        (blank(2, 2), "not finished"),
        (blank(0, 0), "Nothing to ship"),
        (small({"S": 2}, {"A": 1, "B": 1}, [("S", "A", 1, 1, 1)]), "B needs 1; no open link reaches it."),
        (
            small({"S": 1}, {"A": 1}, [("S", "A", 1, 0, 0)], require_both_phases=False),
            "There is no trade-off",
        ),
    ],
    ids=["invalid", "empty", "infeasible", "one plan"],
)
def test_awkward_problems_get_words_and_no_traceback(saved, message):
    app = open_app(saved)
    assert message in words(app)
    for page in ("trade_off", "problem", "what_if", "iterations"):
        assert not app.switch_page(f"pages/{page}.py").run().exception, page
        open_every_tab(app)


def test_the_experiment(monkeypatch):
    recipes, problems = experiment._FIRST
    monkeypatch.setattr(experiment, "_FIRST", (recipes[:1], problems))  # the run that the page opens on
    app = open_app().switch_page("pages/experiment.py").run()
    next(box for box in app.number_input if box.label == "Problems for each").set_value(1)
    next(button for button in app.button if button.label == "Run the experiment").click().run()
    assert "Both methods gave the same front on all 27 problems." in words(app)
    times = re.search(r'<table[^>]*"Mean running time, in seconds".*?</table>', markup(app), re.DOTALL)[0]
    shares = re.findall(r'<th[^>]*class="figure"[^>]*>([^<]*)', times)
    assert shares == [f"{percent}%" for percent in range(10, 100, 10)]
