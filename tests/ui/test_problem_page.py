"""What the Problem page says beside the tableau."""

from dataclasses import replace

from streamlit.testing.v1 import AppTest

from btptp.model.edits import blank
from btptp.model.records import Item, Place
from btptp.storage.store import Store, home
from btptp.storage.workspace import Workspace
from tests.support import ROOT


def problem_page(draft):
    Store(home()).save(Workspace(draft))
    return AppTest.from_file(ROOT / "app.py", default_timeout=60).switch_page("pages/problem.py")


def said(app):
    return " ".join(element.proto.body for element in app.get("html"))


def test_settings_are_saved_and_the_totals_follow():
    draft = replace(
        blank(1, 1),
        items=(Item("Rice", "t", 1), Item("Tents", "pcs", 0.05, None, 5)),
        sources=(Place("S1", (40, 300)),),
        destinations=(Place("D1", (20, None), people=1001), Place("D2", (4, 35))),
    )
    app = problem_page(draft)

    def run():
        app.session_state["problem tabs"] = "Settings"
        app.run()

    run()
    for key, value in (("quantity", "t"), ("start", "1:30")):
        app.text_input(key=f"setting {key}").set_value(value)
        run()
    app.radio(key="setting shortage").set_value("reachable")
    run()
    assert "Supply 55 t, demand 35.8 t: a surplus of 19.2 t." in said(app)
    saved = Store(home()).load().draft
    assert (saved.phase2_start, saved.shortage) == (1.5, "reachable")
