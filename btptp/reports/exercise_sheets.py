"""An exercise's questions on the screen, and its question sheet and key for print."""

from collections.abc import Sequence
from urllib.parse import urlencode

from btptp.reports.markup import part, render
from btptp.reports.tableau import Tableau, tableau
from btptp.teaching import narration
from btptp.teaching.exercises import Exercise
from btptp.teaching.marking import Remark, Typed
from btptp.teaching.rules import box, pair, title


def question(exercise: Exercise, kind: str, typed: Typed, remarks: Sequence[Remark]) -> str:
    """One of `marking.MARKERS`, with what was typed for it and how that was marked."""
    return part(f"exercise.{kind}_form", exercise, typed, remarks, _data(exercise))


def question_sheets(exercises: Sequence[Exercise], address: str) -> bytes:
    """A page for each. `address` is that of the Exercises page, where answers can be checked."""
    pages = [(each, _data(each), f"{address}?{urlencode(each.setting.query)}") for each in exercises]
    return render("question_sheets.html", pages=pages).encode()


def keys(exercises: Sequence[Exercise]) -> bytes:
    pages = [(each, _data(each, solved=True)) for each in exercises]
    return render("keys.html", pages=pages, narration=narration, box=box, pair=pair, title=title).encode()


def _data(exercise: Exercise, solved: bool = False) -> Tableau:
    rectangles = exercise.walk.rectangles
    bounds, plan = (exercise.bounds, exercise.optimum.plan) if solved else (None, None)
    return tableau(rectangles, rectangles.network.graphs[0], bounds, plan, potentials=solved)
