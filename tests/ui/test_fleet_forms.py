"""The forms that name a kind of vehicle."""

from streamlit.testing.v1 import AppTest

from btptp.model.document import from_document
from btptp.storage.store import Store
from btptp.ui.session import Session
from tests.support import mixed


def drawn(name, session):
    def page(name, session):
        from types import SimpleNamespace

        from btptp import solve
        from btptp.ui.trade_off.estimates import panel
        from btptp.ui.what_if.scenario_form import form

        front = solve(session.problem)
        if name == "estimates":
            panel(session, front[0])
        else:
            form(SimpleNamespace(session=session, front=front, plan=front[0]))

    return AppTest.from_function(page, args=(name, session), default_timeout=60).run()


def test_a_real_price_is_typed_for_one_kind(tmp_path):
    session = Session(Store(tmp_path), from_document(mixed()))
    app = drawn("estimates", session)
    app.selectbox(key="estimated link").set_value(("Depot", "Town", 1))
    app.text_input(key="real price").set_value("70")
    app.selectbox(key="real kind").set_value("Jeep")
    assert not app.button[0].click().run().exception
    assert session.draft.links[0].trip_cost == (("Jeep", 70),)


def test_a_scenario_adds_a_vehicle_to_one_row(tmp_path):
    session = Session(Store(tmp_path), from_document(mixed()))
    app = drawn("scenario", session)
    app.selectbox(key="action").set_value("count").run()
    box = app.selectbox[1]
    assert box.options == ["Lorry", "Lorry, row 1, at Depot", "Lorry, row 2, at Yard", "Jeep", "Boat"]
    box.set_value((1, "Lorry", 2))
    assert not app.button[0].click().run().exception
    (scenario,) = session.workspace.scenarios
    assert scenario.name == "Number of vehicles (Lorry, row 2, at Yard) +1"
    assert [vehicle.count for vehicle in scenario.applied_to(session.problem).vehicles] == [2, 3, 3, 1]
