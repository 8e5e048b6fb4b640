"""The types of field: how each is loaded from a problem file, typed, shown, stored and judged."""

import json
from typing import Any, TypeVar

import numpy as np

from btptp.errors import InputError
from btptp.model.answers import access_in, typed_phase, yes_or_no
from btptp.model.exact import tidy
from btptp.model.notation import UNPRINTABLE, label, number_fault, shown_cell, typed_cell
from btptp.model.records import PHASES, Cell
from btptp.model.tables import Tables
from btptp.text import number, quoted

T = TypeVar("T")


class FieldType:
    """`what` names the cell in an error. A bad value that a cell can hold is kept, and has a `fault`."""

    blank: object = None
    measure = ""

    def loaded(self, value: object, what: str) -> object:
        return loaded_cell(value)

    def typed(self, tables: Tables[Cell], text: str, what: str) -> object:
        return typed_cell(text, tables.units.time if self.measure == "time" else None)

    def shown(self, tables: Tables[Cell], value: Any) -> str:
        """Text that reads back as the same value when it is typed."""
        return shown_cell(value)

    def stored(self, value: Any) -> Any:
        """Its value in the problem file. None leaves it out."""
        return value

    def choices(self, tables: Tables[Cell]) -> tuple[str, ...]:
        return ()

    def fault(self, tables: Tables[Cell], value: Any) -> str | None:
        return None


class Numeric(FieldType):
    """From 0 up. Its `measure` is the problem's quantity, cost or time, or a distance, volume or speed."""

    def __init__(self, measure: str = "") -> None:
        self.measure = measure

    def fault(self, tables: Tables[Cell], value: Cell) -> str | None:
        return number_fault(value)


class Positive(Numeric):
    def fault(self, tables: Tables[Cell], value: Cell) -> str | None:
        return "is 0; it must be more than that" if value == 0 else number_fault(value)


class Whole(Numeric):
    def fault(self, tables: Tables[Cell], value: Cell) -> str | None:
        return f"is {number(value)}, not a whole number" if isinstance(value, float) else number_fault(value)


class Rank(Numeric):
    def fault(self, tables: Tables[Cell], value: Cell) -> str | None:
        is_rank = isinstance(value, int) and value > 0
        return None if is_rank else f"is {quoted(value)}, not a whole number from 1 up"


class Degrees(Numeric):
    def __init__(self, bound: int) -> None:
        self.bound = bound

    def fault(self, tables: Tables[Cell], value: Cell) -> str | None:
        return number_fault(value, -self.bound, self.bound)


class Text(FieldType):
    blank = ""

    def loaded(self, value: object, what: str) -> str:
        return label(value or "", what)

    def typed(self, tables: Tables[Cell], text: str, what: str) -> str:
        return label(text, what)


class Phase(FieldType):
    def typed(self, tables: Tables[Cell], text: str, what: str) -> Cell:
        return typed_phase(text, tables.phase_words)

    def shown(self, tables: Tables[Cell], value: Cell) -> str:
        return tables.phase_name(value) if value in PHASES else shown_cell(value)

    def choices(self, tables: Tables[Cell]) -> tuple[str, ...]:
        return tables.phase_names

    def fault(self, tables: Tables[Cell], value: Cell) -> str | None:
        return None if value in PHASES else f"is {quoted(value)}, not 1 or 2"


class YesNo(FieldType):
    def __init__(self, blank: bool | None) -> None:
        self.blank = blank

    def loaded(self, value: object, what: str) -> object:
        return self.blank if value is None else loaded_flag(value, what)

    def typed(self, tables: Tables[Cell], text: str, what: str) -> object:
        if not text:
            return self.blank
        if (answer := yes_or_no(text)) is None:
            raise InputError(f"{what} is {quoted(text)}; it must be yes or no.")
        return answer

    def shown(self, tables: Tables[Cell], value: bool | None) -> str:
        return {True: "yes", False: "no", None: ""}[value]

    def stored(self, value: bool | None) -> bool | None:
        return None if value == self.blank else value

    def choices(self, tables: Tables[Cell]) -> tuple[str, ...]:
        return "yes", "no"


class Access(FieldType):
    def loaded(self, value: object, what: str) -> tuple[int, ...] | None:
        return None if value is None else loaded_choices(value, PHASES, what)

    def typed(self, tables: Tables[Cell], text: str, what: str) -> tuple[int, ...] | None:
        phases = self.named(tables, text, what) if text else PHASES
        return None if phases == PHASES else phases

    def named(self, tables: Tables[Cell], text: str, what: str) -> tuple[int, ...]:
        if (phases := access_in(text, tables.phase_words)) is None:
            names = ", ".join(tables.phase_names)
            raise InputError(f"{what} is {quoted(text)}; it must be {names}, both or neither.")
        return phases

    def shown(self, tables: Tables[Cell], value: tuple[int, ...] | None) -> str:
        if value is None:
            return ""
        if len(value) == 1:
            return tables.phase_name(value[0])
        return "both" if value else "neither"

    def choices(self, tables: Tables[Cell]) -> tuple[str, ...]:
        return "both", *tables.phase_names, "neither"


def loaded_cell(value: object) -> Cell:
    figure = tidy(value)
    return figure if figure is not None or value is None else UNPRINTABLE.sub(" ", str(value))


def loaded_flag(value: object, what: str) -> bool:
    if not isinstance(value, bool | np.bool_):
        raise InputError(f"{what} is {quoted(value)}; it must be true or false.")
    return bool(value)


def loaded_choices(value: object, allowed: tuple[T, ...], what: str) -> tuple[T, ...]:
    if not isinstance(value, list | tuple | set) or any(
        isinstance(v, bool) or v not in allowed for v in value
    ):
        raise InputError(f"{what} is {quoted(value)}; it must be a list such as {json.dumps(allowed[1:])}.")
    return tuple(choice for choice in allowed if choice in value)
