"""Rules for lists of places, with one kind of goods."""

from collections.abc import Iterator
from itertools import pairwise

from btptp.reading.layout.blocks import Block, Line, keys_of, name_key
from btptp.reading.layout.list_amounts import NOTHING, PlaceList, amounts_of
from btptp.reading.layout.list_parts import (
    ABOUT_A_PLACE,
    add_names,
    add_place_figures,
    name_column,
    place_role,
    side_of,
    unit_titles,
)
from btptp.reading.layout.mapping import LINK_ROLES
from btptp.reading.layout.shapes import (
    AMOUNT_OF,
    SIDE_OF,
    figure_role,
    has_a_twin,
    is_a_grid,
    is_a_list_of_links,
    unexplained,
)
from btptp.reading.layout.survey import Survey, likeness, share
from btptp.reading.layout.units import is_unit
from btptp.reading.layout.vocabulary import is_an_outcome, margin_role, meaning
from btptp.reading.sheets.cells import SIGN
from btptp.text import listed

MOST_ROWS_OF_FIGURES = 6


def place_list(block: Block, survey: Survey) -> None:
    """A row for each place."""
    if is_a_list_of_links(block, survey) or is_a_grid(block, survey):
        return
    names = name_column(block, survey)
    is_wide = len(unexplained(block)) > 1 and figure_role(block.figures[0]) not in (*SIDE_OF, *ABOUT_A_PLACE)
    if not is_wide or (names and survey.echo(names, block) >= 0.5):  # or else it is a grid with a margin
        _add(PlaceList(block, names, [line for line in block.columns if line is not names]), survey)


def balance_list(block: Block, survey: Survey) -> None:
    """A network's constraints: each place's net flow is compared with an amount, below 0 on one side."""
    for signs, limits in pairwise(block.columns):
        is_signed = signs.mostly(SIGN) and (limits.numbers < 0).any() and (limits.numbers > 0).any()
        if is_signed and (names := name_column(block, survey)) and survey.echo(names, block) == 1:
            add_names(block, names, ["amount"], survey)
            survey.add(block, limits, "amount", "net flows are compared with these figures")
            return


def list_in_rows(block: Block, survey: Survey) -> None:
    """The places run along the top, with a row for each thing that is known of them."""
    if len(block.body.rows) > MOST_ROWS_OF_FIGURES or any(
        figure_role(line) in SIDE_OF for line in block.columns[1:]
    ):
        return
    names, lines = block.in_rows()
    is_labelled = all(_is_a_row_label(line.heading) for line in lines) and (
        len(lines) == 1 or any(line.heading for line in lines)
    )
    is_headed_by_names = not any(map(figure_role, block.figures)) or (
        names and survey.echo(names, block) > 0.5
    )
    if lines and is_headed_by_names and (is_labelled or _is_one_row_under_places(block, lines, survey)):
        _add(PlaceList(block, names, lines), survey)


def _is_a_row_label(label: str) -> bool:
    is_figure = meaning(label).role in (*ABOUT_A_PLACE, "amount", "unit", "cost") and len(label.split()) < 4
    return not label or is_figure or (is_unit(label) and len(label) > 1) or bool(margin_role(label))


def _is_one_row_under_places(block: Block, lines: list[Line], survey: Survey) -> bool:
    """Whatever the row is called, its headings are a grid's places."""
    headings = keys_of(line.heading for line in block.figures)
    all_headings = keys_of(line.heading for other in survey.blocks for line in other.figures)
    taller = [other for other in survey.blocks if len(other.body.rows) > 1]
    if len(lines) > 1 or any(name_key(lines[0].heading) in other.keys for other in taller):
        return False
    return any(
        is_a_grid(other, survey) or any(share(line.keys, all_headings) > 0.7 for line in other.labels)
        for other in taller
        if share(headings, other.keys) > 0.7
    )


def _add(places: PlaceList, survey: Survey) -> None:
    block, names, lines = places
    if names and all(map(is_an_outcome, names.keys)):
        return
    amounts = amounts_of(places, survey)
    others = [line for line in lines if line not in amounts.values()]
    if names is None:
        _add_unnamed(block, amounts, survey)
    elif amounts:
        add_names(block, names, amounts, survey)
        for role, line in amounts.items():
            _add_amounts(places, names, role, line, survey)
        add_place_figures(block, others, survey)
    elif survey.last_chance and (about := {*map(place_role, others)} - {None}):
        add_names(block, names, (), survey, _side_with_no_amounts(block, names, "people" in about, survey))
        add_place_figures(block, others, survey)


def _add_amounts(places: PlaceList, names: Line, role: str, line: Line, survey: Survey) -> None:
    block = places.block
    if role == "amount" or figure_role(line) in (role, "capacity"):
        survey.add(block, line, role)
    else:
        survey.add(block, line, role, side_of(block, names, survey)[1], *unit_titles(block))
    if role in SIDE_OF:
        cells = zip(names.texts, line.texts, strict=True)
        survey.names[SIDE_OF[role]] |= keys_of(name for name, text in cells if text not in NOTHING)
    elif places.kinds:
        survey.add(block, places.kinds, "kind", "it says which places are sources")


def _side_with_no_amounts(block: Block, names: Line, has_people: bool, survey: Survey) -> str:
    """A list of coordinates adds no place to those that other tables have."""
    if has_people and not survey.has("demand"):
        return "destination"
    return "place" if survey.echo(names, block) else side_of(block, names, survey)[0] or "place"


def _add_unnamed(block: Block, amounts: dict[str, Line], survey: Survey) -> None:
    """Amounts with no names can only be matched by position, so they count only if there are no others."""
    if amounts:
        survey.reserved.add(block)
    for role, whole in amounts.items() if survey.last_chance and survey.has(*LINK_ROLES) else ():
        start = next((k for k, text in enumerate(whole.texts) if text), 0)
        line = whole.part(range(start, [*whole.texts, ""].index("", start)))
        if role in SIDE_OF and line.filled > 1 and not survey.has(role):
            survey.add(block, line, role, "" if line.heading else side_of(block, None, survey)[1])


def amounts_by_their_names(survey: Survey) -> None:
    """A side that still has no amounts takes them from a table with its names, whatever that is headed."""
    for side, role in AMOUNT_OF.items():
        known = frozenset() if survey.has(role, "amount") else survey.names[side]
        found = {
            f"{block}, {line}": (block, names, line)
            for block in (survey.waiting if known else ())
            if not has_a_twin(block, survey)
            for names, line in _names_with_figures(block)
            if share(known, names.keys) > 0.7 and likeness(names.keys, known) >= 0.5
        }
        key = next(iter(found), None)
        if len(found) > 1:
            text = (
                f"Nothing is headed as the {role}, but {listed(list(found), most=4)} could each be. "
                "Which is it?"
            )
            key = survey.ask(role, text, {key: key for key in found})
        if key:
            block, names, line = found[key]
            add_names(block, names, [role], survey)
            survey.add(
                block, line, role, f"nothing else gives figures for the {side}s", doubtful=len(found) == 1
            )


def _names_with_figures(block: Block) -> Iterator[tuple[Line, Line]]:
    pairs = [(names, line) for names in block.labels for line in block.figures]
    if len(block.body.rows) <= MOST_ROWS_OF_FIGURES // 2:
        names, rows = block.in_rows()
        pairs += [(names, line) for line in rows if names]
    return (
        pair for pair in pairs if pair[1].holds_figures and figure_role(pair[1]) in ("", "amount", "capacity")
    )
