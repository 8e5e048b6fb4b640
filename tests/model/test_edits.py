from dataclasses import replace

import pytest

from btptp import InputError, limits
from btptp.model import edits
from btptp.model.document import from_document, to_document
from btptp.model.field_types import Access
from btptp.model.notation import typed_cell
from btptp.model.records import Item, Link, Vehicle
from tests.support import small


@pytest.fixture
def draft():
    links = [("S", "A", 1, 10, 5), ("S", "A", 2, 30, 1), ("S", "B", 1, 12, 9)]
    units = {"quantity": "t", "time": "h"}
    return small({"S": 3}, {"A": 1, "B": 1, "C": 1}, links, units=units, phase_names=["Road", "Air"]).draft()


def costs(draft):
    return [
        [link.cost for link in draft.links if link.destination == name]
        for name in draft.names("destinations")
    ]


@pytest.mark.parametrize(
    ("text", "value"),
    [
        *[
            ("23,4", 23.4),
            ("1.234", 1.234),
            ("1,234.5", 1234.5),
            ("1.234,5", 1234.5),
            ("1 234", 1234),
            ("0,125", 0.125),
        ],
        *[
            ("1,234,567", 1234567),
            ("1,00,000", 100000),
            ("$12", 12),
            ("12,50 €", 12.5),
            (".5", 0.5),
            ("1e3", 1000),
            (" ", None),
        ],
        *[
            (text, text)
            for text in ("1,234", "1,2,3", "12 3", "5:30", "12k", "50%", "5 min", "nan", "1_000", "--5")
        ],
    ],
)
def test_typed_numbers_are_read_or_kept_but_never_guessed(text, value):
    assert typed_cell(text) == value


def test_durations_need_a_problem_in_hours():
    assert [typed_cell("5:30", unit) for unit in ("h", "", "min")] == [5.5, 5.5, "5:30"]


def test_typed_times_are_converted_to_the_problem_s_unit():
    assert [typed_cell(text, "h") for text in ("90 min", "2 days", "12 hours")] == [1.5, 48, 12]
    assert [typed_cell("1.1 h", unit) for unit in ("min", "weeks")] == [66, "1.1 h"]


def test_a_blank_problem_lists_every_cell():
    assert len(edits.blank(3, 4).faults) == 3 + 4 + 3 * 12


def test_places_change_without_losing_other_cells(draft):
    swapped = edits.with_cells(
        draft, "destinations", [("A", "name", "B"), ("B", "name", "A"), ("A", "demand", "7")]
    )
    assert (swapped.names("destinations"), costs(swapped)) == (["B", "A", "C"], costs(draft))
    assert [place.amounts for place in swapped.destinations] == [(7,), (1,), (1,)]
    assert costs(edits.without_rows(draft, "destinations", ["A"])) == [[12], []]
    added = edits.with_rows(draft, "destinations", ["007"])
    assert (added.names("destinations")[-1], costs(added)) == ("007", [*costs(draft), []])


@pytest.mark.parametrize(
    ("name", "cause"), [("B", "both be called"), (" ", "needs a name"), ("x" * 201, "longer")]
)
def test_a_name_must_be_usable(draft, name, cause):
    with pytest.raises(InputError, match=cause):
        edits.with_cells(draft, "destinations", [("A", "name", name)])
    with pytest.raises(InputError, match=cause):
        edits.with_rows(draft, "destinations", [name])


@pytest.mark.parametrize("cell", [("Gone", "demand", "1"), ("A", "demand of Rice", "1")])
def test_an_edit_of_something_that_has_gone_is_refused(draft, cell):
    with pytest.raises(InputError, match="no longer"):
        edits.with_cells(draft, "destinations", [cell])


@pytest.mark.parametrize(
    ("text", "access"),
    [("", None), ("Both", None), ("road, air", None), ("air only", (2,)), ("I", (1,)), ("none", ())],
)
def test_access_is_typed_in_words_and_reads_back(draft, text, access):
    for typed in (text, Access().shown(draft, access)):
        assert edits.with_cells(draft, "sources", [("S", "access", typed)]).sources[0].access == access


def test_words_that_cannot_be_kept_are_refused(draft):
    with pytest.raises(InputError, match="“boat”; it must be Road, Air, both or neither"):
        edits.with_cells(draft, "sources", [("S", "access", "boat")])
    with pytest.raises(InputError, match="yes or no"):
        edits.with_cells(
            edits.with_rows(draft, "vehicles", ["Van"]), "vehicles", [("Van", "estimate", "maybe")]
        )


def test_items_come_and_go_with_their_amounts(draft):
    stocked = edits.with_rows(draft, "items", ["Rice", "Tents"])
    assert stocked.items == (Item("Rice", "t", 1), Item("Tents", "", None))
    stocked = edits.with_cells(stocked, "items", [("Tents", "weight", "0,05"), ("Tents", "name", "Huts")])
    stocked = edits.with_cells(stocked, "sources", [("S", "supply of Huts", "30")])
    assert (stocked.sources[0].amounts, stocked.faults) == ((3, 30), ())
    assert from_document(to_document(stocked)) == stocked
    assert edits.without_rows(stocked, "items", ["Rice"]).sources[0].amounts == (30,)
    assert edits.without_rows(stocked, "items", ["Huts"]).sources == draft.sources
    assert edits.without_rows(stocked, "items", ["Rice", "Huts"]).sources[0].amounts == (4.5,)
    with pytest.raises(InputError, match="over the limit"):
        edits.with_rows(draft, "items", [str(k) for k in range(limits.ITEMS + 1)])


def test_new_vehicles_go_to_a_free_phase_first(draft):
    fleet = edits.with_rows(draft, "vehicles", ["Truck", "Heli"])
    fleet = edits.with_cells(fleet, "vehicles", [("Heli", "handling", "30 min"), ("Truck", "payload", "8")])
    assert fleet.vehicles == (Vehicle(1, "Truck", payload=8), Vehicle(2, "Heli", handling=0.5))
    assert [v.phase for v in edits.with_rows(fleet, "vehicles", ["Van", "Plane"]).vehicles] == [1, 2, 1, 2]
    with pytest.raises(InputError, match="over the limit"):
        edits.with_rows(fleet, "vehicles", [str(k) for k in range(limits.FLEET_ROWS)])


def test_vehicles_that_share_a_name_are_edited_apart(draft):
    twins = replace(draft, vehicles=(Vehicle(1, "Van"), Vehicle(2, "Van")))
    second = edits.row_names(twins, "vehicles")[1]
    assert [v.count for v in edits.with_cells(twins, "vehicles", [(second, "count", "2")]).vehicles] == [
        None,
        2,
    ]
    assert edits.without_rows(twins, "vehicles", [second]).vehicles == twins.vehicles[:1]


def test_estimates_take_the_place_of_a_blank_problem_s_untouched_links():
    started = edits.with_rows(edits.blank(1, 2), "vehicles", ["Truck"])
    started = replace(started, links=(started.links[0], Link("S1", "D2", None, 4, None)))
    assert edits.with_cells(started, "vehicles", [("Truck", "speed", "40")]).links == started.links
    assert edits.with_cells(started, "vehicles", [("Truck", "estimate", "Yes")]).links == started.links[1:]
