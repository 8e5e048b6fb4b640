"""A known problem, laid out at random, is read as itself or asked about. It is never read as another."""

import pytest

from btptp.reading.reader import UnansweredError, Upload
from tests.reading.awkward_names import awkward, contents
from tests.reading.layouts import Layout, difference
from tests.reading.relief_layouts import ReliefLayout, found

pytestmark = pytest.mark.usefixtures("workbooks_read_in_this_process")

ONCE_MISREAD = (1107, 1585, 1673, 1931, 1976, 6725, 7453)
SEEDS = (*range(150), *ONCE_MISREAD)


def test_it_is_that_problem_or_a_question():
    asked = []
    for seed in SEEDS:
        layout = Layout(seed)
        try:
            read = Upload(*layout.files()).read()
        except UnansweredError:
            asked.append(seed)
        else:
            assert (seed, difference(read.draft, layout.known), read.faults) == (seed, None, ())
    assert len(asked) <= len(SEEDS) / 50


def test_places_may_have_awkward_names():
    for seed in (*range(200), 414, 739, 1658, 3108, 3556, 4270, 4756, 7094, 7760, 8977, 30359, 31579):
        file, expected = awkward(seed)
        assert (seed, contents(Upload(file).read().draft)) == (seed, expected)


def test_an_officer_s_tables_are_read_however_they_are_written():
    for seed in (*range(60), 484, 582):
        layout = ReliefLayout(seed)
        assert (seed, found(Upload(*layout.files()).read().draft)) == (seed, layout.expected())
