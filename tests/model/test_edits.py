from dataclasses import replace

import pytest

from btptp import InputError
from btptp.model import edits
from btptp.model.doubts import doubts
from btptp.model.notation import typed_cell
from tests.support import small


@pytest.fixture
def draft():
    links = [("S", "A", 1, 10, 5), ("S", "A", 2, 30, 1), ("S", "B", 1, 12, 9)]
    return small({"S": 3}, {"A": 1, "B": 1, "C": 1}, links, units={"time": "h"}).draft()


def row(draft, measure="cost", layer=None):
    return [edits.grid_text(draft, ("S", name), measure, layer) for name in draft.names("destinations")]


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


def test_a_pair_with_two_links_is_shown_whole_and_never_dropped(draft):
    assert (row(draft), row(draft, layer=2)) == (["10 | 30", "12", ""], ["30", "", ""])
    assert row(edits.with_grid_cells(draft, "cost", None, {("S", "A"): "11|31,5"}))[0] == "11 | 31.5"
    assert row(edits.with_grid_cells(draft, "cost", 2, {("S", "A"): "40"}))[0] == "10 | 40"
    for text in ("11", ""):
        with pytest.raises(InputError, match="one figure for each link"):
            edits.with_grid_cells(draft, "cost", None, {("S", "A"): text})


def test_typing_adds_links_and_lists_what_they_lack(draft):
    edited = edits.with_grid_cells(draft, "cost", None, {("S", "B"): "12 | 50", ("S", "C"): "1,234"})
    assert row(edited, "time") == ["5 | 1", "9 | ", ""]
    assert list(map(str, edited.faults)) == [
        "S → B (Phase II): time is missing.",
        "S → C: phase is missing.",
        "S → C: cost is “1,234”, which could be 1234 or 1.234.",
        "S → C: time is missing.",
    ]


def test_a_closed_link_keeps_its_numbers(draft):
    closed = edits.with_grid_cells(draft, "cost", None, {("S", "B"): "-"})
    assert row(closed)[1] == "(12)"
    assert edits.tagged(closed, lambda link: True, "open") == (draft, 0)


@pytest.mark.parametrize(("typed", "shown"), [("14", "14"), ("(14)", "(14)"), ("", "()")])
def test_a_link_is_closed_exactly_when_its_cell_says_so(draft, typed, shown):
    closed = edits.with_grid_cells(draft, "cost", None, {("S", "B"): "-"})
    edited = edits.with_grid_cells(closed, "cost", None, {("S", "B"): typed})
    assert row(edited)[1] == shown
    assert [link.route for link in edits.reopened(closed, edited)] == ["S → B"] * (shown == "14")


def test_phases_can_be_typed_before_anything_else():
    typed = dict(zip(edits.blank(1, 5).pairs, ["1", "ii", "air", "boat", "-"], strict=True))
    edited = edits.with_grid_cells(edits.blank(1, 5), "phase", None, typed)
    assert [link.phase for link in edited.links] == [1, 2, 2, "boat"]


def test_a_link_reopened_in_the_other_phase_is_reported(draft):
    closed = edits.with_grid_cells(draft, "cost", None, {("S", "B"): "-"})
    typed, kept = (edits.with_grid_cells(closed, "phase", None, {("S", "B"): text}) for text in ("2", "(2)"))
    tagged, _ = edits.tagged(closed, lambda link: link.closed, 2)
    found = [[link.key for link in edits.reopened(closed, after)] for after in (typed, tagged, kept)]
    assert found == [[("S", "B", 2)], [("S", "B", 2)], []]


def test_a_phase_s_own_name_outranks_the_usual_word(draft):
    air_first = replace(draft, phase_names=("Air", "Road"))
    assert edits.with_grid_cells(air_first, "phase", None, {("S", "B"): "road"}).links[2].phase == 2


def test_typed_times_are_converted_to_the_problem_s_unit():
    assert [typed_cell(text, "h") for text in ("90 min", "2 days", "12 hours")] == [1.5, 48, 12]
    assert [typed_cell("1.1 h", unit) for unit in ("min", "weeks")] == [66, "1.1 h"]


def test_tagging_never_puts_two_links_of_a_pair_in_one_phase(draft):
    tagged, stayed = edits.tagged(draft, lambda link: link.time > 4, 2)
    assert ([link.phase for link in tagged.links], stayed) == ([1, 2, 2], 1)


def test_places_change_without_losing_other_cells(draft):
    swapped = edits.renamed(draft, "destinations", {"A": "B", "B": "A"})
    assert (swapped.names("destinations"), row(swapped)) == (["B", "A", "C"], row(draft))
    assert row(edits.without_place(draft, "destinations", "A")) == ["12", ""]
    assert row(edits.with_place(draft, "destinations", "007")) == [*row(draft), ""]
    for name in ("B", " "):
        with pytest.raises(InputError):
            edits.renamed(draft, "destinations", {"A": name})


def test_a_blank_problem_lists_every_cell():
    assert len(edits.blank(3, 4).faults) == 3 + 4 + 3 * 12


@pytest.mark.parametrize(
    ("cost", "suspect"), [("99999", True), ("1e8", True), ("100", False), ("12345", False)]
)
def test_stand_ins_for_no_route_can_be_closed(draft, cost, suspect):
    edited = edits.with_grid_cells(draft, "cost", None, {("S", "B"): cost})
    assert [[link.closed for link in doubt.mend(edited).links] for doubt in doubts(edited)] == [
        [False, False, True]
    ] * suspect


def test_thirds_of_an_hour_can_become_exact_minutes(draft):
    edited = edits.with_grid_cells(draft, "time", None, {("S", "B"): "5:20"})
    (doubt,) = doubts(edited)
    assert (row(doubt.mend(edited), "time"), doubt.mend(edited).units.time) == (
        ["300 | 60", "320", ""],
        "min",
    )
