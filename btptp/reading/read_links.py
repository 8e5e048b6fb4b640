"""Joins the ranges of costs, times and the rest into links, matching them by their ends and phase."""

from collections.abc import Callable, Sequence
from itertools import repeat
from operator import or_
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from btptp import limits
from btptp.errors import InputError
from btptp.findings import Kind
from btptp.model.records import NOUN, PHASES, SIDES, Cell, Link, Side
from btptp.reading.choices import Phases, is_shut
from btptp.reading.layout.mapping import LINK_ROLES, Mark
from btptp.reading.layout.vocabulary import VEHICLES, is_total, stems
from btptp.reading.ledger import Ledger
from btptp.reading.ranges import Cells, Flags, Indices, Names, first_of_each
from btptp.reading.sheets.cells import BLANK, DASH, NUMBER
from btptp.reading.sheets.sheet import Area, Spot
from btptp.reading.values import Values
from btptp.text import counted, listed, quoted

_PLACES, _LAYERS = 1 << 24, 1 << 12
"""A link's key is (source × _PLACES + destination) × _LAYERS + layer. Its layer is its phase, or 0, or
more than 2 for a word that is not yet explained."""


class _Entries(NamedTuple):
    """One range's cells, with the key of the link that each is about."""

    mark: Mark
    cells: Cells
    keys: NDArray[np.int64]
    is_grid: bool


class _Column:
    """One role's cell for each link."""

    def __init__(self, count: int) -> None:
        self.entries: list[_Entries] = []
        self.owner, self.position = np.full((2, count), -1)
        self.kinds = np.full(count, BLANK)

    def spot(self, link: int) -> Spot:
        return self.entries[int(self.owner[link])].cells.spot(self.position[link])

    def read(self, links: Indices, value_of: Callable[[Spot, Mark], Any], default: Any = None) -> list[Any]:
        if not self.entries:
            return [default] * len(links)
        values = np.full(len(links), default, dtype=object)
        for number, entries in enumerate(self.entries):
            own = self.owner[links] == number
            spots, which = entries.cells.only(self.position[links[own]]).distinct()
            values[own] = np.array([value_of(spot, entries.mark) for spot in spots], dtype=object)[which]
        return values.tolist()  # type: ignore[no-any-return]


class Links:
    def __init__(self, ledger: Ledger, phases: Phases) -> None:
        self.ledger, self.phases = ledger, phases
        self._words: dict[Cell, int] = {None: 0, 1: 1, 2: 2}
        entries = [self._entries(mark) for mark in ledger.ranges.with_role(*LINK_ROLES)]
        layered = {own.mark.role for own in entries if (own.keys % _LAYERS).any()}
        # A range with no phase, such as the distances beside road costs and air costs, serves both.
        shared = [own for own in entries if layered and own.mark.role not in (*layered, "phase")]
        keys = np.concatenate(
            [np.zeros(0, np.int64), *(own.keys for own in entries if not any(own is s for s in shared))]
        )
        for own in (own for own in shared if own.mark.role in ("cost", "time")):
            keys = np.append(keys, own.keys[~np.isin(own.keys // _LAYERS, keys // _LAYERS)])
        self.keys = keys[first_of_each(keys)[0]]
        self.columns = {role: _Column(len(self.keys)) for role in LINK_ROLES}
        for own in entries:
            self._enter(own, self.keys - self.keys % _LAYERS if any(own is s for s in shared) else self.keys)
        self.given = {role for role, column in self.columns.items() if column.kinds.any()}
        self.given |= {"phase"} if (self.keys % _LAYERS).any() else set()

    def route(self, key: int) -> str:
        source, destination = divmod(key // _LAYERS, _PLACES)
        return (
            f"{list(self.ledger.places['sources'])[source]} → "
            f"{list(self.ledger.places['destinations'])[destination]}"
        )

    def has_a_lone_place(self, side: Side) -> bool:
        """Whether some name is on one link only, as a misspelt one would be."""
        ends = np.divmod(self.keys // _LAYERS, _PLACES)[SIDES.index(side)]
        return bool((np.bincount(ends) == 1).any())

    def _entries(self, mark: Mark) -> _Entries:
        ledger, ranges = self.ledger, self.ledger.ranges
        cells = ranges.cells(mark)
        sources, destinations = self._names(mark, cells)
        is_grid = sources.by_row != destinations.by_row
        wanted = ~sources.left_out & ~destinations.left_out & ((cells.codes > 0) | (not is_grid))
        for side, names, other in zip(SIDES, (sources, destinations), (destinations, sources), strict=True):
            for position in np.flatnonzero(wanted & names.blank & (cells.kinds == NUMBER))[:100].tolist():
                spot = cells.spot(position)
                beside = spot.sheet.texts(Area(spot.row, max(spot.column - 12, 0), spot.row + 1, spot.column))
                if is_grid or not (other.blank[position] or any(map(is_total, beside))):
                    at = names.cells.spot(position) if names.found[position] else spot
                    raise InputError(f"{at}: the {NOUN[side]} has no name.")
                ledger.note(
                    Kind.LEFT_OUT,
                    f"{spot.sheet.where(spot.row)} is not a link, and is left out as a total.",
                    spot,
                )
        chosen = np.flatnonzero(wanted & ~sources.blank & ~destinations.blank)
        rows = [
            ledger.rows_of(side, names.cells.only(chosen))
            for side, names in zip(SIDES, (sources, destinations), strict=True)
        ]
        keys = (rows[0].astype(np.int64) * _PLACES + rows[1]) * _LAYERS + self._layers(
            mark, cells.only(chosen), is_grid, sources.by_row
        )
        order = np.flatnonzero((rows[0] >= 0) & (rows[1] >= 0))
        order = order[np.argsort(keys[order], kind="stable")] if is_grid else order
        if len(order) > limits.LINKS:
            raise InputError(
                f"{ranges.where(mark)} holds {len(order):,} links; the limit is {limits.LINKS:,}."
            )
        if mark.role == "capacity" and not VEHICLES.isdisjoint(stems(mark.heading)):
            ledger.warn(
                f"{ranges.where(mark)}: {quoted(mark.heading)} is read as the most that the link carries in "
                "all its trips.",
                mark,
            )
        return _Entries(mark, cells.only(chosen[order]), keys[order].astype(np.int64), is_grid)

    def _names(self, mark: Mark, cells: Cells) -> tuple[Names, Names]:
        sources, destinations = (self.ledger.ranges.names(mark, cells, NOUN[side]) for side in SIDES)
        if sources is None:
            by_row = not destinations.by_row if destinations else not mark.turned
            sources = self.ledger.names_by_position("sources", mark, cells, by_row)
        return sources, destinations or self.ledger.names_by_position(
            "destinations", mark, cells, not sources.by_row
        )

    def _layers(self, mark: Mark, cells: Cells, is_grid: bool, by_row: bool) -> NDArray[np.int64] | int:
        modes = self.ledger.ranges.with_role("phase", table=mark.table)
        if mark.phase or is_grid or not modes:
            return mark.phase or 0
        top, left = modes[0].area[:2]
        beside = (
            cells._replace(columns=np.full_like(cells.rows, left))
            if by_row
            else cells._replace(rows=np.full_like(cells.rows, top))
        )
        spots, which = beside.distinct()
        if len(spots) > _LAYERS // 8:
            raise InputError(
                f"{self.ledger.ranges.where(modes[0])} holds {len(spots):,} different values, "
                "so it is not a list of phases."
            )
        layers = [self._words.setdefault(self.phases.phase(spot), len(self._words)) for spot in spots]
        return np.array(layers, dtype=np.int64)[which]

    def _enter(self, entries: _Entries, keys: NDArray[np.int64]) -> None:
        column, cells = self.columns[entries.mark.role], entries.cells

        def repeated(position: int, earlier: Spot) -> InputError:
            what = f"the {entries.mark.role} of {self.route(int(entries.keys[position]))}"
            return InputError(
                f"{cells.spot(position)}: {what} is already given at {earlier}. "
                "A pair has at most one link in each phase."
            )

        order = np.argsort(entries.keys, kind="stable")
        ordered = entries.keys[order]
        if len(twice := np.flatnonzero(ordered[1:] == ordered[:-1])):
            first = twice[order[twice + 1].argmin()]
            raise repeated(order[first + 1], cells.spot(order[first]))
        if not len(order):
            return
        at = np.minimum(np.searchsorted(ordered, keys), len(order) - 1)
        links = np.flatnonzero(ordered[at] == keys)
        positions = order[at[links]]
        kinds = cells.kinds[positions]
        taken = column.kinds[links] != BLANK
        for link, position in zip(
            links[taken & (kinds != BLANK)].tolist(),
            positions[taken & (kinds != BLANK)].tolist(),
            strict=True,
        ):
            if column.spot(link).text != cells.spot(position).text:
                raise repeated(position, column.spot(link))
        links, positions = links[~taken], positions[~taken]
        column.owner[links], column.position[links], column.kinds[links] = (
            len(column.entries),
            positions,
            kinds[~taken],
        )
        column.entries.append(entries)

    def read(
        self, values: Values, served: Sequence[Cell], default_phase: int | None
    ) -> tuple[Link[Cell], ...]:
        """`served` are the phases that have a vehicle, whose links may leave figures to be estimated."""
        columns, layers = self.columns, self.keys % _LAYERS
        links = np.flatnonzero(
            ~self._no_route(
                np.isin(np.where(layers, layers, default_phase or 0), [p for p in served if p in PHASES])
            )
        )
        if len(links) > limits.LINKS:
            raise InputError(f"The file holds {len(links):,} links; the limit is {limits.LINKS:,}.")

        def figure(spot: Spot, mark: Mark) -> Cell:
            return None if spot.sheet.kinds[spot.row, spot.column] == DASH else values.number(spot, mark)

        stated = np.array(columns["phase"].read(links, lambda spot, _: self.phases.phase(spot)), dtype=object)
        by_layer = np.array([default_phase, *list(self._words)[1:]], dtype=object)[layers[links]]
        phases = np.where(columns["phase"].kinds[links] != BLANK, stated, by_layer).tolist()
        costs, times, capacities, distances = (
            columns[role].read(links, figure) for role in ("cost", "time", "capacity", "distance")
        )
        shut = [
            columns[role].read(links, lambda spot, mark: is_shut(spot, mark.role == "closed"), False)
            for role in ("closed", "open")
        ]
        ends = np.divmod(self.keys[links] // _LAYERS, _PLACES)
        sources, destinations = (
            np.array(list(self.ledger.places[side]), dtype=object)[rows].tolist()
            for side, rows in zip(SIDES, ends, strict=True)
        )
        closed = map(or_, *shut)
        given = sources, destinations, phases, costs, times, capacities, closed, distances
        blanks = [repeat(Link._field_defaults[field]) for field in Link._fields[len(given) :]]
        rows = zip(*given, *blanks, strict=False)
        found: tuple[Link[Cell], ...] = tuple(map(tuple.__new__, repeat(Link), rows))
        for role, cells in (("phase", phases), ("cost", costs), ("time", times)):
            for row in (
                [row for row, cell in enumerate(cells) if cell is None][:1000]
                if role in self.given and None in cells
                else ()
            ):
                if role == "phase" or phases[row] not in served:
                    self.ledger.fault(
                        Kind.MISSING, f"{found[row].route} has no {role}.", self._spot(links[row], role)
                    )
        return found

    def _spot(self, link: int, role: str) -> Spot:
        return next(
            column.spot(link)
            for column in (self.columns[role], *self.columns.values())
            if column.owner[link] >= 0
        )

    def _no_route(self, estimable: Flags) -> Flags:
        """A dash, a blank cost in a grid, or blanks for every figure."""
        kinds = {role: column.kinds for role, column in self.columns.items()}
        measures = [role for role in ("cost", "time", "distance") if role in self.given]
        in_grid, in_list = np.zeros((2, len(self.keys)), dtype=bool)
        for column in self.columns.values():
            for number, entries in enumerate(column.entries):
                (in_grid if entries.is_grid else in_list)[column.owner == number] = True
        absent: Flags = np.any([kinds[role] == DASH for role in ("cost", "time", "phase")], axis=0)
        bare = np.all([np.isin(kinds[role], (BLANK, DASH)) for role in ("cost", "time", "distance")], axis=0)
        is_named = (kinds["phase"] != BLANK) | (kinds["closed"] != BLANK) | (kinds["open"] != BLANK)
        absent |= bare & bool(measures) & ~(estimable & in_list & is_named & (kinds["distance"] != DASH))
        absent |= in_grid & ("cost" in measures) & (kinds["cost"] == BLANK) & ~estimable
        said = np.flatnonzero(absent & np.any([own != BLANK for own in kinds.values()], axis=0))
        if len(said):
            routes = [self.route(int(key)) for key in self.keys[said[:4]]]
            more = [f"{len(said) - 4:,} more"] if len(said) > 4 else []
            text = (
                f"A blank, a dash or “closed” means no route on {counted(len(said), 'pair')}: "
                f"{listed([*routes, *more])}."
            )
            self.ledger.note(Kind.ASSUMED, text, self._spot(said[0], "cost"))
        return absent

    def check_grids(self) -> None:
        """A grid with no phase of its own names every place, so that a lost row cannot go unnoticed."""
        ranges = self.ledger.ranges
        for role in ("cost", "time", "phase"):
            entries = self.columns[role].entries
            if len(entries) == 1 and entries[0].is_grid and entries[0].mark.phase is None:
                mark = entries[0].mark
                for side in SIDES:
                    names = ranges.names(mark, ranges.cells(mark), NOUN[side])
                    seen = (
                        {self.ledger.find(side, spot.text) for spot in names.cells.distinct()[0]}
                        if names
                        else None
                    )
                    absent = [
                        quoted(name)
                        for row, name in enumerate(self.ledger.places[side])
                        if seen and row not in seen
                    ]
                    if absent:
                        raise InputError(f"{ranges.where(mark)}: the {role} grid lacks {listed(absent)}.")
