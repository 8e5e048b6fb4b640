"""What the Problem page says beside the tableau."""

from dataclasses import replace

from streamlit.testing.v1 import AppTest

from btptp.model.document import from_document
from btptp.model.edits import blank
from btptp.model.records import Item, Place
from btptp.storage.store import Store, home
from btptp.storage.workspace import Workspace
from btptp.ui.tableau.links import link_rows
from tests.support import ROOT, mixed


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


def test_blanks_are_counted_and_other_faults_are_listed():
    draft = blank(3, 4)
    wrong = draft.links[0]._replace(cost="tbc", time=1)
    app = problem_page(replace(draft, links=(wrong, *draft.links[1:]))).run()
    assert "Still to fill in: 11 costs, 11 times, 12 phases, 3 supplies and 4 demands." in said(app)
    assert "S1 → D1: cost is “tbc”" in said(app)
    assert "is missing" not in said(app)
    assert not app.expander


def on_tab(app, tab):
    app.session_state["problem tabs"] = tab
    assert not app.run().exception
    return app


def test_a_start_and_handling_are_set_for_a_fleet():
    unfinished = from_document(mixed(start=None, phase2_start="tbc"))  # so that no search starts
    app = on_tab(problem_page(unfinished), "Settings")
    app.toggle(key="setting handling").set_value(True)
    on_tab(app, "Settings").text_input(key="start").set_value("2026-05-01 19:30")
    on_tab(app, "Settings")
    saved = Store(home()).load().draft
    assert (saved.start, saved.add_handling) == ("2026-05-01 19:30", True)


def test_the_tableau_is_sent_a_mixed_fleet_s_cheapest_figures():
    assert link_rows(from_document(mixed())) == [
        "0\t1\t30\t3\tct\t\t60\n1\t1\t30\t2\n2\t2\t0\t4\tc\t\t",
        "0\t1\t10\t1",
    ]


def test_a_link_s_price_and_kinds_are_typed():
    app = problem_page(from_document(mixed(start=None)))
    for position, text in enumerate(("Lorry: 300; Jeep: 90", "Jeep")):
        on_tab(app, "Vehicles").text_input[position].set_value(text)
    on_tab(app, "Vehicles")
    link = Store(home()).load().draft.links[0]
    assert (link.trip_cost, link.vehicles) == ((("Lorry", 300), ("Jeep", 90)), ("Jeep",))
    assert app.dataframe[0].value.iloc[0].tolist() == [
        "Depot",
        "Town",
        "Road",
        "Lorry: 300; Jeep: 90",
        "Jeep",
    ]
