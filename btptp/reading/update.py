"""Lays a new report of stock or needs over a draft, which keeps its links, fleet and settings."""

from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from btptp import limits
from btptp.errors import InputError
from btptp.model.draft import Draft
from btptp.model.fields import FIELDS
from btptp.model.records import NOUN, SIDES, Cell, Item, Place, Side
from btptp.reading.assembly import Reading
from btptp.reading.layout.blocks import name_key
from btptp.reading.layout.units import same_count, scaled, size_of
from btptp.reading.read_items import item_key
from btptp.text import counted, listed, quoted


class Update(NamedTuple):
    draft: Draft
    changes: list[str]
    cautions: list[str]


def is_a_report_for(draft: Draft, report: Draft) -> bool:
    """Whether it has only places, and the draft has some of them."""
    shared = (
        set(map(name_key, draft.names(side))) & set(map(name_key, report.names(side))) for side in SIDES
    )
    return not report.links and not report.vehicles and any(shared)


def updated(draft: Draft, reading: Reading) -> Update:
    """What the report leaves out stays as it was. A blank for a place and an item that it has is nothing."""
    report, with_access = reading.draft, reading.with_access
    items, targets = _items(draft, report)
    result = replace(draft, items=items)
    changes = (
        [f"New: {listed([item.name for item in items[len(draft.items) :]])}."]
        if items[len(draft.items) :]
        else []
    )
    cautions: list[str] = []
    for side in SIDES:
        width = len(result.goods)
        before = [
            place._replace(amounts=(*place.amounts, *[None] * width)[:width]) for place in draft.places(side)
        ]
        after, rows = list(before), {name_key(place.name): row for row, place in enumerate(before)}
        reported = {
            k: target
            for k, target in enumerate(targets)
            if any(p.amounts[k] is not None for p in report.places(side))
        }
        for place in report.places(side):
            row = rows.setdefault(name_key(place.name), len(after))
            after += [Place(place.name, (None,) * width)] * (row == len(after))
            after[row] = _overlaid(after[row], place, reported, side in with_access)
        result = result.with_places(side, tuple(after))
        if report.places(side):
            own_changes, own_cautions = _told(side, before, after, report)
            changes, cautions = changes + own_changes, cautions + own_cautions
    return Update(result, changes, cautions)


def _items(draft: Draft, report: Draft) -> tuple[tuple[Item[Cell], ...], list[tuple[int, Fraction]]]:
    """The draft's items with the new ones, and for each of the report's, its position and its scale there."""
    if len(report.goods) == len(draft.goods) == 1 and not (report.items and draft.items):
        return draft.items, [
            (0, _scale(report.unit_of(report.goods[0]), draft.unit_of(draft.goods[0]), "The goods"))
        ]
    if not (draft.items and report.items):
        which = ("the problem", "the report") if draft.items else ("the report", "the problem")
        raise InputError(
            f"There are several items in {which[0]}, but {which[1]} does not say which its amounts are of."
        )
    items, targets = list(draft.items), []
    positions = {item_key(item.name): position for position, item in enumerate(items)}
    for item in report.items:
        position = positions.setdefault(item_key(item.name), len(items))
        if position == len(items):
            is_weighed = isinstance(item.weight, int | float)
            items.append(
                item._replace(weight=scaled(item.weight, _scale("t", draft.units.quantity, item.name)))
                if is_weighed
                else item
            )
        targets.append((position, _scale(report.unit_of(item), draft.unit_of(items[position]), item.name)))
    if len(items) > limits.ITEMS:
        raise InputError(f"With the report's, the items would be over the limit of {limits.ITEMS}.")
    return tuple(items), targets


def _scale(unit: str, wanted: str, name: str) -> Fraction:
    own, other = size_of(unit, "weight"), size_of(wanted, "weight")
    if own and other:
        return own / other
    if unit and wanted and (own or other or not same_count(unit, wanted)):
        raise InputError(f"{name}: the report is in {quoted(unit)}, but the problem is in {quoted(wanted)}.")
    return Fraction(1)


def _overlaid(
    old: Place[Cell], new: Place[Cell], reported: dict[int, tuple[int, Fraction]], has_access: bool
) -> Place[Cell]:
    amounts = list(old.amounts)
    for own, (position, scale) in reported.items():
        amounts[position] = scaled(new.amounts[own], scale)
    given = {field.attribute: field.of(new) for field in FIELDS["destinations"] if field.of(new) is not None}
    given["access"] = new.access if has_access else old.access
    return old._replace(amounts=tuple(amounts), **given)


def _told(
    side: Side, before: list[Place[Cell]], after: list[Place[Cell]], report: Draft
) -> tuple[list[str], list[str]]:
    changed = [new.name for old, new in zip(before, after, strict=False) if old != new]
    changes = [f"{counted(len(changed), NOUN[side])} changed" + (f": {listed(changed)}." if changed else ".")]
    cautions = []
    if added := [place.name for place in after[len(before) :]]:
        cautions.append(f"{counted(len(added), f'new {NOUN[side]}')}, with no listed links: {listed(added)}.")
    reported = set(map(name_key, report.names(side)))
    if absent := [place.name for place in before if name_key(place.name) not in reported]:
        cautions.append(f"Not in the report, and kept unchanged: {listed(absent)}.")
    return changes, cautions
