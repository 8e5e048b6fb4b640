"""Rules for stock and needs of several items."""

from btptp.reading.layout.blocks import Block, Line, distinct_pairs
from btptp.reading.layout.find_fleet import add_item_figures
from btptp.reading.layout.fleet_words import item_role
from btptp.reading.layout.item_columns import amount_said, is_titled_as_amounts, item_columns
from btptp.reading.layout.list_parts import (
    add_names,
    add_place_figures,
    name_column,
    side_of,
    surest,
    unit_titles,
)
from btptp.reading.layout.shapes import (
    AMOUNT_OF,
    SIDE_OF,
    figure_role,
    holds_items,
    is_a_grid,
    is_a_list_of_links,
    repeats,
    unexplained,
)
from btptp.reading.layout.survey import Survey, share
from btptp.reading.layout.vocabulary import NAMING, meaning, side_in
from btptp.reading.sheets.sheet import Area


def column_for_each_item(block: Block, survey: Survey) -> None:
    if block.header is None or is_a_list_of_links(block, survey) or is_a_grid(block, survey):
        return
    names = name_column(block, survey)
    if names is None or any(holds_items(line, survey) for line in block.labels):
        return
    columns, reason = item_columns(block, names, survey)
    said = {line: amount_said(line) for line in columns}
    if columns and not any(said.values()) and (kinds := _kinds_of_place(block)):
        said = dict.fromkeys(columns, "amount")
        survey.add(block, kinds, "kind", "it says which places are sources")
    side, why = (None, "") if all(said.values()) else _side(block, names, survey)
    if not columns or not (side or all(said.values())):
        return
    roles = {line: said[line] or AMOUNT_OF[side or ""] for line in columns}
    add_names(block, names, roles.values(), survey)
    for line, role in roles.items():
        survey.add(block, block.row(block.header, line.area.columns), "item", reason)
        survey.add(block, line, role, "" if said[line] else why, *unit_titles(block))
    add_place_figures(block, (line for line in block.columns if line not in (names, *columns)), survey)


def _kinds_of_place(block: Block) -> Line | None:
    """In a list that is not titled as stock or needs, a column that calls only some places sources."""
    for line in () if is_titled_as_amounts(block) else block.labels:
        sides = {*map(side_in, line.keys)}
        if meaning(line.heading).role == "kind" and len(line.keys) < 8 and sides > {"source"}:
            return line
    return None


def row_for_each_item(block: Block, survey: Survey) -> None:
    """Place, item and quantity on each row."""
    items = None if is_a_list_of_links(block, survey) else _column_of_items(block, survey)
    if items is None or (len(items.keys) == 1 and not survey.has("item", "vehicle")):
        return
    names, counted = _column_of_places(block, items, survey), _quantities(block)
    if names is None or not counted:
        return
    headed = {role: surest([line for line in counted if figure_role(line) == role]) for role in SIDE_OF}
    amounts, why = {role: lines for role, lines in headed.items() if lines}, ""
    if not amounts:
        side, why = _side(block, names, survey)
        if side is None:
            return
        amounts = {AMOUNT_OF[side]: counted}
    survey.add(block, items, "item", "" if meaning(items.heading).role == "item" else "its names are items")
    role = SIDE_OF[next(iter(amounts))] if len(amounts) == 1 else "place"
    survey.add(block, names, role, "with the items, it tells the rows apart")
    for role, rivals in amounts.items():
        if line := survey.choose(block, rivals, role):
            survey.add(block, line, role, why, *unit_titles(block))
    add_item_figures(block, survey)
    others = (
        line for line in block.columns if line not in (names, items, *counted) and not item_role(line.heading)
    )
    add_place_figures(block, others, survey)


def _column_of_items(block: Block, survey: Survey) -> Line | None:
    """By its heading or the list of items, or because it recurs for each place and in another list."""

    def evidence(line: Line) -> tuple[float, float, int]:
        return share(line.keys, survey.names["item"]), meaning(line.heading).score, len(line.keys)

    if known := [line for line in block.labels if line.filled and holds_items(line, survey)]:
        return max(known, key=evidence)
    recurring = [line for line in block.labels if repeats(line)]
    for line in (
        line for line in recurring if not meaning(line.heading).role and survey.echo(line, block) > 0.7
    ):
        if any(distinct_pairs(line, other) == 1 for other in recurring if other is not line):
            return line
    return None


def _column_of_places(block: Block, items: Line, survey: Survey) -> Line | None:
    def evidence(line: Line) -> tuple[bool, bool, bool, float]:
        apart = distinct_pairs(line, items)
        return apart > 0.8, survey.echo(line, block) >= 0.5, meaning(line.heading).role in NAMING, apart

    words = (line for line in block.labels if line is not items and not holds_items(line, survey))
    return max(
        (line for line in words if not item_role(line.heading) and not figure_role(line)),
        key=evidence,
        default=None,
    )


def _quantities(block: Block) -> list[Line]:
    """The columns headed as amounts, or else the list's only figure."""
    headed = [line for line in block.figures if figure_role(line) in (*SIDE_OF, "amount")]
    rest = [line for line in block.figures if figure_role(line) not in ("lat", "lon")]
    return headed or [
        line for line in rest if len(rest) == 1 and not figure_role(line) and not item_role(line.heading)
    ]


def column_for_each_place(block: Block, survey: Survey) -> None:
    """The items run down the side, perhaps with their weights."""
    items = next((line for line in block.labels if holds_items(line, survey) and not repeats(line)), None)
    lines = [line for line in unexplained(block) if line.heading and not item_role(line.heading)]
    if block.header is None or items is None or not lines:
        return
    across = range(lines[0].area.left, lines[-1].area.right)
    names, has_weights = block.row(block.header, across), block in survey.item_lists
    if has_weights and not is_titled_as_amounts(block) and survey.echo(names, block) < 0.5:
        return
    side, why = _side(block, names, survey)
    if side:
        if not has_weights:
            survey.add(block, items, "item", "its names are items")
            add_item_figures(block, survey)
        survey.add(block, names, side, why)
        survey.add(
            block,
            Line(block.sheet, Area.of(block.body.rows, across)),
            AMOUNT_OF[side],
            why,
            *unit_titles(block),
        )


def _side(block: Block, names: Line, survey: Survey) -> tuple[str | None, str]:
    """If the list does not say, it waits for the others, and then is what they lack, or is asked about."""
    side, why = side_of(block, names, survey)
    survey.reserved.add(block)
    if side or not survey.last_chance:
        return side, why
    lacking = [side for side, role in AMOUNT_OF.items() if not survey.has(role)]
    if len(lacking) == 1 and survey.has("item") and not survey.has("people"):
        survey.warn(block, f"{block} is read as the {AMOUNT_OF[lacking[0]]}, since nothing else gives it.")
        return lacking[0], "nothing else gives it"
    survey.taken.add(block)
    options = {"source": "Stock", "destination": "Needs"}
    return survey.ask(f"{block} side", f"{block}: are these amounts stock, or needs?", options), "you said so"
