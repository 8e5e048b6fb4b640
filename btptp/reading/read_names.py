"""Enters the places in the ledger: first those that lists give, then those that only links name."""

from difflib import get_close_matches

import numpy as np

from btptp.errors import InputError
from btptp.findings import Kind
from btptp.model.records import AMOUNT, NOUN, SIDES, Side
from btptp.reading.layout.blocks import name_key
from btptp.reading.layout.mapping import NAME_ROLES, Mark
from btptp.reading.layout.vocabulary import side_in
from btptp.reading.ledger import ONLY_SIDE, SIDE_OF_ROLE, Ledger, name_in
from btptp.reading.ranges import Cells, Flags, Ranges, runs_along
from btptp.reading.sheets.sheet import Area, Spot
from btptp.text import counted, listed, quoted

_AMOUNTS = ("supply", "demand", "amount", "people")


def read_names(ledger: Ledger, is_relief: bool) -> None:
    """An officer's roads may cover more places than have stock or needs. Elsewhere that is a fault."""
    ranges = ledger.ranges
    marks = ranges.with_role("source", "destination", "place")
    of_links = [mark for mark in marks if ranges.is_of_links(mark) and mark.role != "place"]
    linked = {
        side: {
            name_key(spot.text): spot
            for mark in of_links
            if mark.role == NOUN[side]
            for spot in _used(ranges, mark).distinct()[0]
        }
        for side in SIDES
    }
    lists = [mark for mark in marks if mark not in of_links]
    for mark in sorted(lists, key=lambda mark: not ranges.with_role(*_AMOUNTS, table=mark.table)):
        _read_list(ledger, mark, linked)
    for side in SIDES:
        if is_relief and side in ledger.closed_sides:
            _leave_out_unlisted(ledger, side, linked[side])
    for mark in sorted(of_links, key=lambda mark: ranges.partner(mark) is None):
        side, cells = SIDE_OF_ROLE[mark.role], _used(ranges, mark)
        if ranges.partner(mark) is None:
            cells = (
                cells.once_each() if ranges.box_width(mark) > 1 else _without_captions(ledger, mark, cells)
            )
            _check_once(cells, f"the {mark.role} {{}} appears twice in this grid")
        ledger.rows_of(side, cells)
        if ranges.partner(mark) is None and _is_whole_grid(ranges, mark):
            ledger.closed_sides.add(side)
    for mark, spot in ranges.carried.items():
        ledger.note(
            Kind.ASSUMED,
            f"A blank {mark.role} is taken to be the one before it, as under a merged cell.",
            spot,
        )


def _used(ranges: Ranges, mark: Mark) -> Cells:
    """In a list with two names on a row, a lone text with no figures is a remark."""
    cells, skipped = ranges.line(mark)
    wanted = ~skipped & (cells.codes > 0)
    if partner := ranges.partner(mark):
        others, others_skipped = ranges.line(partner)
        wanted &= ~others_skipped & ((others.codes > 0) | _has_figures(ranges, mark))
    return cells.only(wanted)


def _has_figures(ranges: Ranges, names: Mark) -> Flags:
    """For each of a range's names, whether its table has anything alongside."""
    sheet, area = ranges.sheets[names.sheet], names.area
    found = np.zeros(area.size, dtype=bool)
    for mark in ranges.marks:
        if mark.table == names.table and mark.sheet == names.sheet and mark.role not in NAME_ROLES:
            if runs_along(area, mark.area, by_row=True):
                found |= sheet.codes[Area.of(area.rows, mark.area.columns).slices].any(axis=1)
            elif runs_along(area, mark.area, by_row=False):
                found |= sheet.codes[Area.of(mark.area.rows, area.columns).slices].any(axis=0)
    return found


def _without_captions(ledger: Ledger, mark: Mark, cells: Cells) -> Cells:
    """A name down the side of a grid with nothing beside it, and that nothing else has, heads a group."""
    if len(mark.area.rows) == 1 or not mark.reason:
        return cells
    bare = ~_has_figures(ledger.ranges, mark)[cells.rows - mark.area.top]
    for position in np.flatnonzero(bare).tolist():
        spot = cells.spot(position)
        bare[position] = ledger.find(SIDE_OF_ROLE[mark.role], spot.text) is None
        if bare[position]:
            ledger.note(Kind.LEFT_OUT, f"{spot}: {quoted(spot.text)} has no figures, and is left out.", spot)
    return cells.only(~bare)


def _is_whole_grid(ranges: Ranges, names: Mark) -> bool:
    """The only grid of its kind names every place, so that a misspelling in another cannot go unnoticed."""
    own = ranges.with_role("cost", "time", "phase", table=names.table)
    return any(mark.phase is None and len(ranges.with_role(mark.role)) == 1 for mark in own)


def _check_once(cells: Cells, complaint: str) -> None:
    seen = set()
    for spot in map(cells.spot, range(len(cells.rows))):
        if (key := name_key(spot.text)) in seen:
            raise InputError(f"{spot}: {complaint.format(quoted(spot.text))}.")
        seen.add(key)


def _read_list(ledger: Ledger, mark: Mark, linked: dict[Side, dict[str, Spot]]) -> None:
    ranges = ledger.ranges
    cells, (line, skipped) = _used(ranges, mark), ranges.line(mark)
    for spot in line.only(skipped & (line.codes > 0)).distinct()[0] if mark.reason else ():
        ledger.note(
            Kind.LEFT_OUT,
            f"{spot.sheet.where(spot.row)} ({quoted(spot.text)}) is taken to be a total, and left out.",
            spot,
        )
    amounts = ranges.with_role(*_AMOUNTS, table=mark.table)
    bare = {
        line.spot(k)[1:]
        for k in np.flatnonzero(~_has_figures(ranges, mark) & np.append(True, line.codes[:-1] == 0)).tolist()
    }
    if amounts and mark.role != "place" and ranges.partner(mark) is None:
        _check_once(cells, f"the {mark.role} {{}} is listed twice")
    closed = set(ledger.closed_sides)
    for spot in (
        (cells.spot(k) for k in range(len(cells.rows))) if mark.role == "place" else cells.distinct()[0]
    ):
        key = name_key(spot.text)
        if amounts and spot[1:] in bare and not any(key in names for names in linked.values()):
            ledger.note(Kind.LEFT_OUT, f"{spot}: {quoted(spot.text)} has no figures, and is left out.", spot)
            continue
        sides = [SIDE_OF_ROLE[mark.role]] if mark.role != "place" else _sides(ledger, spot, amounts, linked)
        for side in sides:
            if ledger.find(side, spot.text) is None:
                ledger.add(side, spot)
            closed |= {side} if amounts else set()
    ledger.closed_sides = closed


def _sides(
    ledger: Ledger, spot: Spot, amounts: list[Mark], linked: dict[Side, dict[str, Spot]]
) -> list[Side]:
    """Of a place in a list of both kinds."""
    by_links = [side for side in SIDES if name_key(spot.text) in linked[side]]
    if not amounts:
        return by_links
    given = {
        side: [_beside(spot, m).text for m in amounts if ONLY_SIDE.get(m.role) == side] for side in SIDES
    }
    if any(given.values()):
        for blanks in ({"", "-", "0"}, {"", "-"}):
            if sides := [side for side in SIDES if set(given[side]) - blanks]:
                return sides
        return by_links or [side for side in SIDES if given[side]]
    kinds = [_beside(spot, mark) for mark in ledger.ranges.with_role("kind", table=amounts[0].table)]
    sides = [SIDE_OF_ROLE[noun] for kind in kinds if (noun := side_in(kind.text))] or by_links
    if not sides and kinds and (kind := kinds[0]).text:
        text = f"{kind}: is a {quoted(kind.text)} a source or a destination?"
        options = {"sources": "A source", "destinations": "A destination"}
        answer = ledger.ask(f"side of {name_key(kind.text)}", text, options)
        sides = [SIDES[answer != "sources"]]
    if len(sides) > 1:
        raise InputError(
            f"{spot}: {quoted(spot.text)} both sends and receives, "
            "and btptp does not send goods on through a place."
        )
    if not sides:
        raise InputError(
            f"{spot.sheet.where(spot.row)}: it is not clear whether {quoted(name_in(spot, 'place'))} is a "
            "source or a destination."
        )
    return sides


def _beside(name: Spot, mark: Mark) -> Spot:
    if name.row in mark.area.rows and name.column not in mark.area.columns:
        return name._replace(column=mark.area.left)
    return name._replace(row=mark.area.top)


def _leave_out_unlisted(ledger: Ledger, side: Side, linked: dict[str, Spot]) -> None:
    """Unless a name looks like a misspelling of a listed place that has no links."""
    unlinked = [key for name in ledger.places[side] if (key := name_key(name)) not in linked]
    strangers = {
        key: spot
        for key, spot in linked.items()
        if ledger.find(side, spot.text) is None and not get_close_matches(key, unlinked[:200], 1, 0.75)
    }
    if strangers and len(strangers) < len(linked):
        ledger.unlisted[side] = set(strangers)
        names = listed([quoted(spot.text) for spot in strangers.values()], most=4)
        text = (
            f"The links of {counted(len(strangers), NOUN[side])} with no {AMOUNT[side]} listed are left "
            f"out: {names}."
        )
        ledger.warn(text, next(iter(strangers.values())), Kind.LEFT_OUT)
