"""Each entry in the table of fields reaches every place that lists fields."""

import json
from dataclasses import replace

import pytest
from streamlit.testing.v1 import AppTest

from btptp import Problem
from btptp.model import edits
from btptp.model.document import from_document, to_document
from btptp.model.field_types import (
    Access,
    Degrees,
    Hours,
    Names,
    Numeric,
    Phase,
    Positive,
    Rank,
    Source,
    Text,
    Whole,
    YesNo,
)
from btptp.model.fields import FIELDS, heading, stored_fields
from btptp.model.records import Item, Place, Vehicle
from btptp.reading.layout.mapping import GROUPS
from btptp.reading.reader import File, Upload
from btptp.storage.problem_workbook import problem_tables, problem_workbook
from btptp.ui.tableau.tables import table
from tests.support import valley

SAMPLES = {
    Numeric: ("7.5", 7.5, -1),
    Positive: ("7.5", 7.5, 0),
    Whole: ("7", 7, 7.5),
    Rank: ("7", 7, 0),
    Degrees: ("-7.5", -7.5, 181),
    Text: ("sacks", "sacks", None),
    Phase: ("Air", 2, 3),
    YesNo: ("yes", True, None),
    Source: ("Depot", "Depot", "Town"),
    Hours: ("06:00-18:00", ("06:00", "18:00"), ("06:00", "06:00")),
    Names: ("Town; Ridge", ("Town", "Ridge"), ("Depot",)),
    Access: ("Air", (2,), None),
}
"""For each type: some text, its value, and a value that is a fault, if the type has any."""
GROUP = {"sources": "Places", "destinations": "Places", "items": "Items", "vehicles": "Fleet"}

every_field = pytest.mark.parametrize(
    ("name", "field"), [pytest.param(name, f, id=f"{name}-{f.key}") for name in FIELDS for f in FIELDS[name]]
)


def with_value(name, field, value):
    """The field is set in the first row."""
    draft = from_document(valley(start="2026-04-27 06:00" if field.since > 2 else None))
    first, *others = getattr(draft, name)
    return replace(draft, **{name: (first._replace(**{field.attribute: value}), *others)})


def drawn(panel, draft):
    def page(panel, draft):
        import streamlit as st

        from btptp.ui.upload.preview import preview
        from btptp.ui.upload.vehicle_form import vehicles_asked

        st.session_state["result"] = {"preview": preview, "form": vehicles_asked}[panel](draft)

    app = AppTest.from_function(page, args=(panel, draft), default_timeout=60).run()
    assert not app.exception
    return app


@pytest.mark.parametrize(
    ("name", "record"), [("destinations", Place), ("items", Item), ("vehicles", Vehicle)]
)
def test_every_attribute_has_an_entry(name, record):
    assert {field.attribute for field in stored_fields(name)} == set(record._fields) - {"amounts"}


@every_field
def test_a_field_is_typed_and_shown_in_its_editing_table(name, field):
    text, value, _ = SAMPLES[type(field.type)]
    blank = with_value(name, field, field.type.blank)
    draft = edits.with_cells(blank, name, [(getattr(blank, name)[0].name, field.key, text)])
    assert draft == with_value(name, field, value)
    sent = table(draft, name)
    column = [column["key"] for column in sent["fields"]].index(field.key)
    assert (sent["fields"][column]["title"], sent["cells"][0][column]) == (field.title(draft.units), text)


@every_field
def test_a_field_is_stored_in_the_problem_file_and_the_workbook(name, field):
    draft = with_value(name, field, SAMPLES[type(field.type)][1])
    document = json.loads(json.dumps(to_document(draft)))
    assert field.key in document[name][0]
    assert from_document(document) == draft
    assert heading(field.key) in next(t.header for t in problem_tables(draft) if t.title.lower() == name)
    assert Upload(File("problem.xlsx", problem_workbook(draft))).read().draft == draft


@every_field
def test_a_field_is_checked(name, field):
    _, good, bad = SAMPLES[type(field.type)]

    def is_at_fault(value):
        places = [fault.where for fault in with_value(name, field, value).faults]
        return (name, (0,), field.key) in [(where.table, where.rows, where.column) for where in places]

    assert not is_at_fault(good)
    assert bad is None or is_at_fault(bad)


@every_field
def test_a_field_is_previewed_and_can_be_pointed_at(name, field):
    text, value, _ = SAMPLES[type(field.type)]
    draft = with_value(name, field, value)
    shown = drawn("preview", draft).tabs[list(FIELDS).index(name)].get("html")[0].proto.body
    assert f">{field.title(draft.units)}<" in shown
    assert f">{text}" in shown
    assert (field.label in GROUPS[GROUP[name]].values()) == (field.key != "estimate" and field.since < 3)


def test_the_vehicle_form_asks_for_the_fields_that_say_so():
    app = drawn("form", from_document(valley(units={"quantity": "*t*", "cost": "$"})))
    assert [box.label for box in app.text_input] == [
        *("Truck count", r"Truck payload (\*t\*)", "Truck speed (km/h)", r"Truck cost per km (\$)"),
        *("Helicopter count", r"Helicopter payload (\*t\*)", "Helicopter speed (km/h)"),
        r"Helicopter cost per hour (\$)",
    ]
    app.text_input(key="asked Helicopter payload").set_value("2,5").run()
    assert app.session_state["result"] == [Vehicle(2, "Helicopter", payload=2.5)]


def test_stored_headings_and_digests_are_those_of_format_2():
    problem = Problem(**valley())
    assert {sheet.title: ", ".join(sheet.header) for sheet in problem_tables(problem)[1:-1]} == {
        "Sources": "Name, Supply: Rice, Supply: Tents, Latitude, Longitude, Access",
        "Destinations": "Name, Demand: Rice, Demand: Tents, Priority, Latitude, Longitude, People, Access",
        "Items": "Name, Unit, Weight, Volume, People per unit",
        "Vehicles": "Phase, Name, Count, Payload, Volume, Speed, Detour, Handling, Cost per km, "
        "Cost per hour, Range, Estimate",
    }
    assert problem.digest == "518eca2a53389fd10eb418f3ec1d3d1c482ed2abd107e8b5945935b45e8ac1ba"
