"""The problems that come with btptp."""

from functools import cache
from pathlib import Path
from typing import NamedTuple

from btptp.model.problem import Problem
from btptp.reading.reader import read_problem

_PACKAGE = Path(__file__).resolve().parent

APP_FOLDER = _PACKAGE / "_app" if (_PACKAGE / "_app").is_dir() else _PACKAGE.parent
"""Holds app.py, pages/ and sample_data/: inside the package when installed, beside it in a checkout."""


class Sample(NamedTuple):
    title: str
    lesson: str


DEFAULT = "himachal-winter"
SAMPLES = {
    DEFAULT: Sample(
        "Himachal winter relief",
        "Road then air in snowbound hills. The places are real; the figures are illustrative.",
    ),
    "nepal-earthquake": Sample(
        "Nepal earthquake",
        "Three items and a mixed fleet that works by day from its bases. The figures are illustrative.",
    ),
    "btptp-1": Sample(
        "BTPTP 1", "The paper's first example: how the rectangles P1, P2, P3.p and P4.q are built."
    ),
    "btptp-2": Sample("BTPTP 2", "The paper's worked example, from CP0 to the last iteration."),
    "cost-tie": Sample("A cost tie", "A faster plan costs the same, so step 2(b) replaces the pair in hand."),
    "both-phases-trap": Sample(
        "The both-phases trap",
        "The cheapest flow leaves a phase idle. Discarding it would lose the pair (12, 28).",
    ),
    "shortage": Sample(
        "A shortage",
        "Stock falls short: priority 1 is served in full, and the rest share alike. Illustrative figures.",
    ),
}


@cache
def sample(key: str) -> Problem:
    return read_problem(APP_FOLDER / "sample_data" / f"{key}.json")
