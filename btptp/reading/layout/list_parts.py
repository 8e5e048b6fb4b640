"""What every list of places has, whatever its amounts: names, a side, and perhaps coordinates and access."""

from collections.abc import Iterable, Sequence

from btptp.model.answers import PASSABLE, SHUT
from btptp.model.notation import folded, phase_in, phase_of
from btptp.reading.layout.blocks import Block, Line
from btptp.reading.layout.shapes import SIDE_OF, figure_role, holds_items
from btptp.reading.layout.survey import Survey
from btptp.reading.layout.units import gives_a_unit
from btptp.reading.layout.vocabulary import meaning, naming, roles_in, side_in
from btptp.text import quoted

ABOUT_A_PLACE = ("lat", "lon", "position", "priority", "people", "access", "cut off")
_AS_ACCESS = {"open": "access", "closed": "cut off", "phase": "access", "": "access"}


def name_column(block: Block, survey: Survey) -> Line | None:
    """Of several columns of words, the one that tells the rows apart and that other tables repeat."""

    headings = {line.heading for other in survey.blocks if other is not block for line in other.labels}

    def evidence(line: Line) -> tuple[bool, bool, bool, bool, float]:
        named = max(naming(line.heading, role) for role in ("source", "destination", "name"))
        is_full, distinct = line.filled > 0.9 * longest, len(line.keys) / line.filled
        is_echoed = survey.echo(line, block) >= 0.5 and (
            named > 0 or line.heading not in headings
        )  # not "Contact"
        return is_full, distinct > 0.8, is_echoed, distinct == 1, named + line.holds_words

    lines = [line for line in block.labels if line.filled and not holds_items(line, survey)]
    lines = [
        line for line in lines if figure_role(line) not in ABOUT_A_PLACE or figure_role(line) == "people"
    ]
    first = block.columns[0]
    if not lines and len(block.figures) > 1 and first.filled and not figure_role(first):
        return first if first.counts_up or survey.echo(first, block) > 0.5 else None
    longest = max((line.filled for line in lines), default=0)
    return max(lines, key=evidence, default=None)


def side_of(block: Block, names: Line | None, survey: Survey) -> tuple[str | None, str]:
    """Whether a list is of sources or of destinations, and why."""
    titles = (names.heading if names else "", *block.titles)
    for title in titles:
        if roles_in(title).keys() & {*SIDE_OF, "people", "capacity"} and (side := side_in(title)):
            return side, f"its table is titled {quoted(title)}"
    if names and (side := survey.side_named(names.keys)):
        return side, f"its names are those of the {side}s"
    if any(figure_role(line) == "people" for line in block.figures):
        return "destination", "its table counts people"
    return next(
        ((side, f"its table is headed {quoted(t)}") for t in titles if (side := side_in(t))), (None, "")
    )


def add_names(block: Block, names: Line, amounts: Iterable[str], survey: Survey, side: str = "place") -> None:
    """They are of the side whose `amounts` the list gives, or else of `side`."""
    sides = {SIDE_OF.get(role, "place") for role in amounts} or {side}
    survey.add(
        block, names, sides.pop() if len(sides) == 1 else "place", "it names the rows of a list of places"
    )
    survey.lists.append((block, names))


def unit_titles(block: Block) -> list[str]:
    """A title such as "Stock (t)" gives the unit of the amounts under it."""
    return [title for title in block.captions[:1] if gives_a_unit(title)]


def surest(lines: Sequence[Line]) -> list[Line]:
    """Of several columns that claim one role, those whose headings say it best."""

    def score(line: Line) -> tuple[bool, float]:
        return line.holds_figures or line.holds_choices, meaning(line.heading).score

    best = max(map(score, lines), default=None)
    return [line for line in lines if score(line) == best]


def place_role(line: Line) -> str | None:
    """A column of yes and no is about access if it is headed "Road" or "Cut off", or says "closed"."""
    role, phase = (
        figure_role(line).removeprefix("source ").removeprefix("destination "),
        phase_in(line.heading),
    )
    if role in _AS_ACCESS:
        is_said = (
            phase
            or role
            or phase_of(line.heading)
            or {*map(folded, line.keys)} & (SHUT | PASSABLE - {"ok", "active"})
        )
        return _AS_ACCESS[role] if line.holds_choices and is_said else None
    return (
        role if line.filled and role in ABOUT_A_PLACE and (role != "people" or line.holds_figures) else None
    )


def add_place_figures(block: Block, lines: Iterable[Line], survey: Survey) -> None:
    claims: dict[tuple[str, int | None], list[Line]] = {}
    for line in lines:
        if role := place_role(line):
            phase = phase_in(line.heading) if role in ("access", "cut off") else None
            claims.setdefault((role, phase), []).append(line)
    for (role, phase), rivals in claims.items():
        if chosen := survey.choose(block, surest(rivals), role):
            survey.add(block, chosen, role, phase=phase)
