"""Rules for which of a list's columns of figures are items, and not altitudes or numbers of staff."""

from btptp.reading.layout.blocks import Block, Line, keys_of, name_key
from btptp.reading.layout.item_names import item_named, without_unit
from btptp.reading.layout.list_parts import side_of
from btptp.reading.layout.shapes import SIDE_OF, figure_role, holds_items, is_a_grid, is_a_list_of_links
from btptp.reading.layout.survey import Survey, share
from btptp.reading.layout.units import is_a_unit_of_goods, is_unit, unit_of
from btptp.reading.layout.vocabulary import amount_in, is_total, meaning, roles_in


def item_columns(block: Block, names: Line, survey: Survey) -> tuple[list[Line], str]:
    """With the reason."""
    lines = [line for line in block.columns if _has_a_name(block, line)]
    free = [line for line in lines if _could_be_an_item(line) and (line in block.figures or not line.filled)]
    worded = [line for line in free if amount_said(line)]
    evidence = {
        "the list of items has these headings": [
            line for line in lines if _key(line) in survey.names["item"]
        ],
        "these headings have units": [line for line in free if line not in worded and _has_a_unit(line)],
        "another list has these headings too": _shared(block, names, free, worded, survey),
    }
    listed, measured, shared = evidence.values()
    found = {*listed, *measured, *shared}
    amounts = [line for line in block.figures if figure_role(line) in (*SIDE_OF, "capacity", "amount")]
    amounts = [line for line in amounts if line not in found and not is_total(line.heading)]
    is_headed_plainly = any(figure_role(line) in SIDE_OF and not item_named(line.heading) for line in amounts)
    has_plain_amounts = is_headed_plainly or (
        bool(amounts) and {*measured}.isdisjoint(shared) and len(measured) < 2
    )
    is_one_kind = len(keys_of(map(_key, found))) == 1 and found <= {*worded}  # "Rice stock" and "Rice needed"
    is_lone = len(found) == 1 and not (measured and shared) and not _has_no_links(survey)  # "Vorrat (t)"
    if not listed and (has_plain_amounts or is_one_kind or is_lone):
        return [], ""
    if not (listed or measured or worded or _is_a_list_of_amounts(block, names, len(found), survey)):
        return [], ""
    if found:
        found |= {line for line in worded if figure_role(line) not in SIDE_OF}  # under one caption
        return [line for line in lines if line in found], next(why for why, own in evidence.items() if own)
    is_bare = len(free) > 1 and not any(map(figure_role, free)) and _has_no_links(survey)
    return [line for line in free if is_bare and line.filled], "it heads one of several columns of amounts"


def amount_said(line: Line) -> str | None:
    """By a heading such as "Rice stock", or a caption over several items."""
    said = (text for text in (line.heading, line.above) if item_named(text) != without_unit(text))
    return next((amount_in(text) for text in said if roles_in(text).keys() & SIDE_OF.keys()), None)


def is_titled_as_amounts(block: Block) -> bool:
    return any(len(roles_in(title).keys() & SIDE_OF.keys()) == 1 for title in block.titles)


def _key(line: Line) -> str:
    return name_key(item_named(line.heading))


def _has_a_name(block: Block, line: Line) -> bool:
    own = block.sheet.text(block.area.top, line.area.left)
    is_of_figures = line not in block.labels and (line.holds_figures or not line.filled)
    return is_of_figures and bool(item_named(own)) and not is_total(own) and not is_unit(own)


def _has_a_unit(line: Line) -> bool:
    return is_a_unit_of_goods(unit_of(f"{line.heading}\n{line.above}", "quantity"))


def _could_be_an_item(line: Line) -> bool:
    """A mere hint in its heading, such as "long" or "day", does not outweigh a unit."""
    role, score = meaning(line.heading)
    is_hinted = score < 2 and _has_a_unit(line) and role not in ("capacity", "amount")
    return bool(item_named(line.heading)) and (figure_role(line) in ("", *SIDE_OF) or is_hinted)


def _shared(block: Block, names: Line, free: list[Line], worded: list[Line], survey: Survey) -> list[Line]:
    """Those that a list of other places has too, or that this one has both as stock and as a need."""
    others = [b for b in survey.blocks if b is not block and share(names.keys, b.keys) < 0.9] if free else []
    others = [other for other in others if not is_a_grid(other, survey)]
    headings = keys_of(_key(line) for other in others for line in other.figures if _could_be_an_item(line))
    known = headings.union(
        *(line.keys for other in others for line in other.labels if holds_items(line, survey))
    )
    own = [*map(_key, worded)]
    return [line for line in free if _key(line) in known or own.count(_key(line)) > 1]


def _is_a_list_of_amounts(block: Block, names: Line, shared: int, survey: Survey) -> bool:
    """With no units and no list of items to go by. "Staff" and "Docks" may head two lists too."""
    if is_titled_as_amounts(block):
        return True
    return shared > 1 and side_of(block, names, survey)[0] is not None and _has_no_links(survey)


def _has_no_links(survey: Survey) -> bool:
    """Without a fleet or a list of items, such a table beside links is more likely to be something else."""
    linked = (is_a_grid(block, survey) or is_a_list_of_links(block, survey) for block in survey.blocks)
    return survey.has("vehicle", "item") or not any(linked)
