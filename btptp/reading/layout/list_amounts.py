"""Rules for which of a list's columns, or rows, hold its supplies and demands."""

from itertools import compress
from typing import NamedTuple

from btptp.reading.layout.blocks import Block, Line, keys_of
from btptp.reading.layout.list_parts import side_of, surest
from btptp.reading.layout.shapes import AMOUNT_OF, SIDE_OF, figure_role
from btptp.reading.layout.survey import Survey, share
from btptp.reading.layout.units import is_unit
from btptp.reading.layout.vocabulary import (
    amount_in,
    grid_role,
    is_a_remainder,
    is_about_a_plan,
    margin_role,
    roles_in,
    side_in,
)

NOTHING = ("", "0", "-")


class PlaceList(NamedTuple):
    block: Block
    names: Line | None
    lines: list[Line]
    """Its other columns or rows."""

    @property
    def figures(self) -> list[Line]:
        """A column headed "Stock" counts even if what it holds is not numbers."""
        own = (line for line in self.lines if line not in self.block.labels or line.holds_choices)
        return [line for line in own if line.holds_figures or figure_role(line) in SIDE_OF]

    def headed(self, role: str) -> list[Line]:
        return surest([line for line in self.figures if figure_role(line) == role])

    @property
    def kinds(self) -> Line | None:
        """A column that calls some places sources and others destinations."""
        few = (line for line in self.lines if line.holds_words and len(line.keys) < 8)
        return next((line for line in few if {*map(side_in, line.keys)} >= AMOUNT_OF.keys()), None)


def amounts_of(places: PlaceList, survey: Survey) -> dict[str, Line]:
    """By role. The first rule that finds any decides."""
    if any(block.has_both_margins for block in survey.blocks if block is not places.block):
        # "Unmet demand" is then what a plan leaves. On its own, it is what an officer must meet.
        places = places._replace(lines=[line for line in places.lines if not is_a_remainder(line.heading)])
    rules = (_one_column_for_both, _headed_as_amounts, _headed_as_capacity, _one_plain_column)
    return next((found for rule in rules if (found := rule(places, survey)) is not None), {})


def _one_column_for_both(places: PlaceList, survey: Survey) -> dict[str, Line] | None:
    both = (
        line
        for line in places.figures
        if roles_in(line.heading).keys() >= SIDE_OF.keys() or _is_signed_by_side(places, line, survey)
    )
    return next(({"amount": line} for line in both), None)


def _is_signed_by_side(places: PlaceList, line: Line, survey: Survey) -> bool:
    """Its figures are below 0 for just those places that another table lists apart from the rest."""
    if places.names is None or figure_role(line) not in (*SIDE_OF, "amount") or not (line.numbers < 0).any():
        return False
    below, above = (keys_of(compress(places.names.texts, sign * line.numbers > 0)) for sign in (-1, 1))
    lists = [own.keys for other in survey.blocks if other is not places.block for own in other.labels]
    return all(
        any(side and side <= keys and not rest & keys for keys in lists)
        for side, rest in ((below, above), (above, below))
    )


def _headed_as_amounts(places: PlaceList, survey: Survey) -> dict[str, Line] | None:
    rivals = {role: lines for role in SIDE_OF if (lines := places.headed(role))}
    found = {role: line for role in rivals if (line := survey.choose(places.block, rivals[role], role))}
    if rivals.keys() == found.keys() == {"demand"} and (capacities := places.headed("capacity")):
        cells = zip(capacities[0].texts, found["demand"].texts, strict=True)
        if all(
            held in NOTHING or needed in NOTHING for held, needed in cells
        ):  # other places have the capacities
            found["supply"] = capacities[0]
    if rivals:
        survey.reserved.add(places.block)
    return found if rivals else None


def _headed_as_capacity(places: PlaceList, survey: Survey) -> dict[str, Line] | None:
    is_need = places.names and survey.side_named(places.names.keys) == "destination"
    return next(({"demand" if is_need else "supply": line} for line in places.headed("capacity")), None)


def _one_plain_column(places: PlaceList, survey: Survey) -> dict[str, Line] | None:
    """Headed "Quantity", or by a unit, or not at all. The title or the names then give its side."""
    block, names, _ = places
    side = side_of(block, names, survey)[0]
    numbered = [line for line in places.figures if line in block.figures or line.is_row]
    plain = [line for line in numbered if figure_role(line) == "amount" or is_unit(line.heading)]
    if not plain and len(numbered) == 1 and _may_be_amounts(places, numbered[0], side):
        plain = numbered
    if len(plain) != 1 or (names is None and len(numbered) > 1):
        return None
    has_both_sides = names and all(share(survey.names[own], names.keys) > 0.9 for own in AMOUNT_OF)
    if places.kinds or (has_both_sides and not survey.has(*SIDE_OF)):
        return {"amount": plain[0]}
    is_repeat = (
        side and survey.has(AMOUNT_OF[side]) and names and share(names.keys, survey.names[side]) >= 0.5
    )
    return {AMOUNT_OF[side]: plain[0]} if side and not is_repeat else None


def _may_be_amounts(places: PlaceList, line: Line, side: str | None) -> bool:
    titles = (places.names.heading if places.names else "", *places.block.titles[:1])
    is_titled = any(amount_in(title) and grid_role(title) in (None, "capacity", "plan") for title in titles)
    is_bare = bool(places.names and side) and (not line.heading or margin_role(line.heading) == "total")
    return (is_titled or is_bare) and not figure_role(line) and not is_about_a_plan(line.heading)
