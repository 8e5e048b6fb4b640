"""A complete, valid problem."""

import hashlib
import json
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import fields
from functools import cached_property
from typing import TYPE_CHECKING, Any, Self, TypeAlias

from btptp.errors import InputError
from btptp.model.columns import Columns, columns_of
from btptp.model.document import from_document
from btptp.model.draft import Draft, Tables
from btptp.model.exact import Number
from btptp.model.records import PHASE_NAMES

if TYPE_CHECKING:
    import pandas as pd

Table: TypeAlias = "pd.DataFrame | Iterable[Mapping[str, Any]]"

_FIELDS = tuple(field.name for field in fields(Tables))


class Problem(Tables[Number]):
    """Sources, destinations and the links between them. Immutable.

    Each table is a DataFrame or a list of dicts, with the fields of the problem file.
    Bad data raises `InputError`.
    """

    columns: Columns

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
    ) -> None:
        given = (sources, destinations, links, name, units, phase_names, require_both_phases, shortage)
        self._adopt(from_document(dict(zip(_FIELDS, given, strict=True))))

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
        vars(self).update({name: getattr(draft, name) for name in _FIELDS})
        vars(self)["columns"] = columns_of(self)

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError("A Problem cannot be changed; build a new one.")

    def draft(self, **changes: Any) -> Draft:
        return Draft(**{name: getattr(self, name) for name in _FIELDS} | changes)

    @cached_property
    def digest(self) -> str:
        """The same for equal problems, and for no others."""
        return hashlib.sha256(json.dumps([getattr(self, name) for name in _FIELDS]).encode()).hexdigest()
