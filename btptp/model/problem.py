"""A complete, valid problem."""

import hashlib
import json
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import fields, replace
from datetime import datetime
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, Any, Self, TypeAlias

from btptp.errors import InputError
from btptp.model.columns import Columns, columns_of
from btptp.model.document import as_rows, format_of, from_document, later_keys
from btptp.model.draft import Draft
from btptp.model.estimates import needs
from btptp.model.exact import Number, fraction, from_fraction
from btptp.model.fields import FIELDS
from btptp.model.legs import Leg, legs_of, longest_leg
from btptp.model.records import LINK_FIELDS, PHASE_NAMES, PHASES, SIDES, Place, Vehicle, each
from btptp.model.tables import Tables

if TYPE_CHECKING:
    import pandas as pd

Table: TypeAlias = "pd.DataFrame | Iterable[Mapping[str, Any]]"

_FIELDS = tuple(field.name for field in fields(Tables))


class Problem(Tables[Number]):
    """Sources, destinations and the links between them. Immutable.

    Each table is a DataFrame or a list of dicts, with the fields of the problem file.
    Bad data raises `InputError`. Its links include the estimated ones, and its needs the derived ones.
    """

    columns: Columns
    _given: Draft

    def __init__(
        self,
        sources: Table,
        destinations: Table,
        links: Table,
        *,
        name: str = "",
        units: Mapping[str, str] | None = None,
        phase_names: Sequence[str] = PHASE_NAMES,
        require_both_phases: bool = True,
        shortage: str = "proportional",
        items: "Table | None" = None,
        vehicles: "Table | None" = None,
        phase2_start: float | None = None,
        start: str | datetime | None = None,
        add_handling: bool = False,
    ) -> None:
        tables = sources, destinations, as_rows(links)
        settings = name, units, phase_names, require_both_phases, shortage
        relief = items, as_rows(vehicles), phase2_start, start, add_handling
        document = dict(zip(_FIELDS, (*tables, *settings, *relief), strict=True))
        # A column such as "distance" or "vehicle" may hold anything, unless its format is in use.
        if items is None and vehicles is None and start is None and not add_handling:
            version = 1
        else:
            version = 3 if later_keys(document) else 2
        self._adopt(from_document(document, version))

    @classmethod
    def from_grids(
        cls, *, cost: Any, time: Any, phase: Any, supply: Any, demand: Any, **settings: Any
    ) -> Self:
        """From m × n lists, arrays or DataFrames. `phase` holds 1, 2, or 0 where there is no link.

        `settings` are the constructor's keyword arguments.
        """
        from btptp.model.grids import rows_from_grids  # pandas is slow to load, and files do not need it

        return cls(*rows_from_grids({"cost": cost, "time": time, "phase": phase}, supply, demand), **settings)

    @classmethod
    def from_draft(cls, draft: Draft) -> Self:
        problem = cls.__new__(cls)
        problem._adopt(draft)
        return problem

    def _adopt(self, draft: Draft) -> None:
        if draft.faults:
            others = len(draft.faults) - 1
            raise InputError(f"{draft.faults[0]}" + (f" ({others:,} more after this.)" if others else ""))
        places = {
            side: tuple(place._replace(amounts=needs(draft, place)) for place in draft.places(side))
            for side in SIDES
        }
        vars(self).update({name: getattr(draft, name) for name in _FIELDS}, **places)
        vars(self).update(links=draft.all_links, _given=replace(draft))
        vars(self)["columns"] = columns_of(self)

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError("A Problem cannot be changed; build a new one.")

    @property
    def given(self) -> Draft:
        return self._given

    def draft(self, **changes: Any) -> Draft:
        return replace(self._given, **changes)

    def weight_of(self, place: Place[Number]) -> Number:
        """A place's whole stock or need, in the problem's unit of quantity."""
        pairs = zip(self.goods, place.amounts, strict=True)
        return from_fraction(
            sum((fraction(item.weight) * fraction(held) for item, held in pairs), Fraction())
        )

    @cached_property
    def fleet(self) -> tuple[Vehicle[Number], ...]:
        """The vehicles, and an unlimited one with no payload for each phase that has only open links."""
        in_use = set(self.columns.phase[~self.columns.closed].tolist())
        bare = [phase for phase in PHASES if phase in in_use and not self.vehicles_in(phase)]
        return (*self.vehicles, *(Vehicle(phase, f"{self.phase_name(phase)} vehicle") for phase in bare))

    @cached_property
    def legs(self) -> tuple[Leg, ...]:
        """Each open link as each row of `fleet` that may use it sees it, by row and then by link."""
        return self._legs_by_fit[0]

    @property
    def overlong_legs(self) -> tuple[Leg, ...]:
        """What would be legs, but for a vehicle that could not be back by closing time."""
        return self._legs_by_fit[1]

    @cached_property
    def _legs_by_fit(self) -> tuple[tuple[Leg, ...], tuple[Leg, ...]]:
        longest = [longest_leg(self, vehicle) for vehicle in self.fleet]
        legs = sorted(legs_of(self._given, self.fleet, self.links))
        fitting = tuple(leg for leg in legs if leg.time <= longest[leg.row])
        return fitting, tuple(leg for leg in legs if leg.time > longest[leg.row])

    @cached_property
    def has_fleet(self) -> bool:
        """Whether it is planned in whole trips, unless the fleet is ignored."""
        if not self.vehicles:
            return False
        if any(v.needs_trips for v in self.vehicles) or set(each("trip_cost", self.links)) - {None}:
            return True
        loaded = {vehicle.phase for vehicle in self.vehicles if vehicle.payload is not None}
        return any("cost" in link.estimated and link.phase in loaded for link in self.links)

    @cached_property
    def version(self) -> int:
        """The earliest version of the problem file that can hold it."""
        return format_of(self)

    @cached_property
    def digest(self) -> str:
        """The same for equal problems, and for no others. Saved choices hold it, so it must not change."""
        held = {name: getattr(self._given, name) for name in _FIELDS}
        # Later fields are left out, so that adding one changes no digest. All places share one record.
        for table, described in (FIELDS | {"sources": FIELDS["destinations"]}).items():
            later = {field.attribute for field in described if field.since > self.version}
            held[table] = [[v for key, v in row._asdict().items() if key not in later] for row in held[table]]
        if self.version < 3:
            del held["start"], held["add_handling"]
            held["links"] = [link[: len(LINK_FIELDS[2])] for link in held["links"]]
        values = list(held.values())
        if self.version == 1:
            places = [[(p.name, *p.amounts, *p[2:5]) for p in self.places(side)] for side in SIDES]
            values = [*places, [link[:7] for link in self.links], *values[3:8]]
        return hashlib.sha256(json.dumps(values).encode()).hexdigest()
