"""Whether a table has the shape of a list of links or of a grid, judged before any table is read."""

from itertools import combinations

from btptp.reading.layout.blocks import Block, Line, distinct_pairs, keys_of
from btptp.reading.layout.mapping import LINK_ROLES
from btptp.reading.layout.survey import Survey, share
from btptp.reading.layout.vocabulary import (
    NAMING,
    grid_role,
    is_about_a_plan,
    margin_role,
    meaning,
    naming,
    roles_in,
    stems,
)
from btptp.reading.sheets.cells import SIGN, figure_in

AMOUNT_OF = {"source": "supply", "destination": "demand"}
SIDE_OF = {amount: side for side, amount in AMOUNT_OF.items()}


def figure_role(line: Line) -> str:
    """Blank if its heading could as well be a place's or an item's name."""
    role = meaning(line.heading).role
    return "" if role in (*NAMING, "kind", "unit") else role


def unexplained(block: Block) -> list[Line]:
    return [line for line in block.figures if not figure_role(line) and not margin_role(line.heading)]


def holds_items(line: Line, survey: Survey) -> bool:
    by_heading = meaning(line.heading).role == "item" and not naming(line.heading, "source")
    by_heading = by_heading and len(stems(line.heading)) < 4 and not is_about_a_plan(line.heading)
    return by_heading or share(line.keys, survey.names["item"] | survey.headings_with_units) >= 0.5


def repeats(line: Line) -> bool:
    return len(line.keys) <= 0.7 * line.area.size


def is_a_list_of_links(block: Block, survey: Survey) -> bool:
    """Two of its columns are the ends of links, by their headings or by their names."""
    labels = [line for line in block.labels if not holds_items(line, survey)][:8]
    roles = {figure_role(line) for line in block.columns if line not in labels}
    is_measured = bool(roles & LINK_ROLES.keys() - {"capacity"})
    amounts = roles & {*SIDE_OF, "amount"}
    for ends in combinations(labels, 2):
        headed = max(
            min(naming(a.heading, "source"), naming(b.heading, "destination")) for a, b in (ends, ends[::-1])
        )
        is_one_place_a_row = len(amounts) == 1 and not any(map(repeats, ends))  # such as a depot and its town
        if headed >= 1.5:
            return is_measured or (not roles & {"lat", "lon"} and len(unexplained(block)) < 4)
        if is_measured and not is_one_place_a_row and (headed or _are_two_lists(ends, block, survey)):
            return bool(headed) or not _is_wide(block, survey)
        is_of_places = len(amounts) == 1 or "lat" in roles or _has_a_name_a_row(block)
        if _cross(ends, 0.5 if is_measured else 0.9) and (is_measured or not is_of_places):
            return not _is_wide(block, survey)
    return False


def _are_two_lists(ends: tuple[Line, Line], block: Block, survey: Survey) -> bool:
    return all(survey.echo(line, block) > 0.7 for line in ends) and ends[0].keys != ends[1].keys


def _cross(ends: tuple[Line, Line], least: float) -> bool:
    """Each name recurs, but with other partners."""
    is_filled_in = len(ends[1].keys) < ends[1].filled  # only the first may leave a repeated name blank
    return all(map(repeats, ends)) and is_filled_in and distinct_pairs(*ends) >= least


def _has_a_name_a_row(block: Block) -> bool:
    named = (line for line in block.labels if meaning(line.heading).role in NAMING)
    return any(line.holds_words and not repeats(line) for line in named)


def _is_wide(block: Block, survey: Survey) -> bool:
    return len(unexplained(block)) > 1 and _headed_by_places(block, survey)


def is_a_grid(block: Block, survey: Survey) -> bool:
    """Whether anything says that the headings over its figures are places, and the figures those of links."""
    if block.is_announced or any(holds_items(line, survey) for line in block.labels[:1]):
        return block.is_announced
    key = block, len(survey.names["item"])
    if key not in survey.grid_shapes:
        rules = (_has_a_margin_row, _headed_by_numbers, _headed_by_places, _is_titled, has_a_twin)
        survey.grid_shapes[key] = any(rule(block, survey) for rule in rules)
    return survey.grid_shapes[key]


def _headed_by_numbers(block: Block, _: Survey) -> bool:
    """Unless they follow the amounts, as years may."""
    numbers = [line for line in block.figures if line.heading[:1].isdigit() and figure_in(line.heading)]
    first = block.figures[0].heading if block.figures else ""
    return len(numbers) > 1 and len(block.body.rows) > 1 and len(roles_in(first).keys() & SIDE_OF.keys()) != 1


def row_over(block: Block, survey: Survey) -> Line | None:
    """A row of figures that lies directly on its header."""
    top, left, _, right = block.area
    bare = (other for other in survey.blocks if other.sheet is block.sheet and other.header is None)
    for other in bare if block.header is not None else ():
        is_on_top = (
            other.body.rows == range(top - 1, top)
            and left <= other.body.left
            and other.body.right >= right - 1
        )
        if is_on_top and len(other.figures) > 1:
            return other.in_rows()[1][0]
    return None


def _has_a_margin_row(block: Block, survey: Survey) -> bool:
    if len(unexplained(block)) > 1 and row_over(block, survey):
        return True
    roles = [margin_role(text) for line in block.columns[:3] if len(line.keys) < 5000 for text in line.keys]
    has_signs = len(unexplained(block)) > 1 and bool((block.sheet.kinds[block.body.slices] == SIGN).any())
    return bool(SIDE_OF.keys() & roles or has_signs) and len(block.body.rows) > 1 and len(block.figures) > 1


def _headed_by_places(block: Block, survey: Survey) -> bool:
    headings = keys_of(line.heading for line in block.figures if not margin_role(line.heading))
    lines = (line for other in survey.blocks if other is not block for line in other.labels)
    return any(share(headings, line.keys) > 0.5 and not holds_items(line, survey) for line in lines)


def _is_titled(block: Block, _: Survey) -> bool:
    if not (unknown := unexplained(block)) or block.spanning_title:
        return bool(block.spanning_title)
    leads_with_amount = figure_role(block.figures[0]) in SIDE_OF
    titles = (
        *(line.heading for line in (block.columns[0], *block.labels[:1])),
        *block.captions[:3],
        *(() if leads_with_amount else block.sheet_titles),
    )
    said = (title for title in titles if grid_role(title) or roles_in(title).keys() & SIDE_OF.keys())
    title = next(said, "")
    is_stock = grid_role(title) == "capacity" and len(unknown) < 2
    return grid_role(title) in LINK_ROLES and not is_stock


def has_a_twin(block: Block, survey: Survey) -> bool:
    """Another table has the same names both along its top and down its side."""
    headings = keys_of(line.heading for line in unexplained(block))
    if len(headings) < 2 or not block.labels or any("(" in heading for heading in headings):
        return False
    names = max(block.labels, key=lambda line: len(line.keys)).keys
    others = (other for other in survey.blocks if other is not block)
    return not headings & survey.names["item"] and any(
        share(headings, other.keys) > 0.5 and share(names, other.keys) >= 0.5 for other in others
    )
