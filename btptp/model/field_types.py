"""The types of field: how each is loaded from a problem file, typed, shown, stored and judged."""

import json
import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from contextlib import suppress
from typing import Any, TypeVar

import numpy as np

from btptp import limits
from btptp.errors import InputError
from btptp.model.answers import ONLY, access_in, typed_phase, yes_or_no
from btptp.model.daytime import hours_in, window_of
from btptp.model.exact import tidy
from btptp.model.notation import UNPRINTABLE, label, number_fault, shown_cell, typed_cell
from btptp.model.records import NOUN, PHASES, Adjustment, Cell, Side, TripCost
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

    def written(self, tables: Tables[Cell], value: Any) -> Any:
        """Its value in the problem workbook."""
        return self.stored(value)

    def version(self, value: Any) -> int:
        """The first version of the problem file that can hold this value."""
        return 1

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


class Hours(FieldType):
    def loaded(self, value: object, what: str) -> tuple[str, str] | str | None:
        if value is None:
            return None
        text = "-".join(map(str, value)) if isinstance(value, list | tuple) else str(value)
        return hours_in(text) or label(text, what) or None

    def typed(self, tables: Tables[Cell], text: str, what: str) -> tuple[str, str] | str | None:
        return self.loaded(text, what)

    def shown(self, tables: Tables[Cell], value: tuple[str, str] | str | None) -> str:
        return "-".join(value) if isinstance(value, tuple) else value or ""

    def written(self, tables: Tables[Cell], value: Any) -> str | None:
        return self.shown(tables, value) or None

    def fault(self, tables: Tables[Cell], value: tuple[str, str] | str) -> str | None:
        if isinstance(value, str):
            return f"are {quoted(value)}, not an opening and a closing such as 06:00-18:00"
        _, length = window_of(value)
        return None if length else f"open and close together, at {value[0]}; leave them blank for all day"


class Source(FieldType):
    def loaded(self, value: object, what: str) -> str | None:
        return None if value is None else label(value, what) or None

    def typed(self, tables: Tables[Cell], text: str, what: str) -> str | None:
        return self.loaded(text, what)

    def choices(self, tables: Tables[Cell]) -> tuple[str, ...]:
        return tuple(tables.names("sources"))

    def fault(self, tables: Tables[Cell], value: str) -> str | None:
        return stranger([value], tables.rows["sources"], "the sources")


class Compound(FieldType):
    """Several values in one cell. They are shown in words, or in JSON if a name would make that ambiguous."""

    def from_words(self, tables: Tables[Cell], text: str, what: str) -> object:
        raise NotImplementedError

    def words(self, tables: Tables[Cell], value: Any) -> str:
        raise NotImplementedError

    def typed(self, tables: Tables[Cell], text: str, what: str) -> Any:
        if not text:
            return None
        if text.startswith(("[", "{")):
            with suppress(json.JSONDecodeError, RecursionError):
                return self.loaded(json.loads(text), what)
        return self.from_words(tables, text, what)

    def shown(self, tables: Tables[Cell], value: Any) -> str:
        if value is None:
            return ""
        text = self.words(tables, value)
        with suppress(InputError):
            if self.typed(tables, text, "") == value:
                return text
        return json.dumps(self.stored(value), ensure_ascii=False)

    def written(self, tables: Tables[Cell], value: Any) -> Any:
        return self.shown(tables, value) if isinstance(value, tuple) else value


class Names(Compound):
    """Some of the places on one side, or with no side, some kinds of vehicle."""

    def __init__(self, side: Side | None = None) -> None:
        self.side = side

    def loaded(self, value: object, what: str) -> tuple[str, ...] | None:
        if value is None:
            return None
        if not isinstance(value, list | tuple):
            noun = NOUN[self.side] if self.side else "kind"
            raise InputError(f"{what} is {quoted(value)}; it must be a list of {noun}s' names.")
        return tuple(dict.fromkeys(label(name, f"{what}: a name") for name in value))

    def from_words(self, tables: Tables[Cell], text: str, what: str) -> tuple[str, ...] | None:
        known = tables.rows[self.side] if self.side else tables.kinds()
        return () if text == "none" and text not in known else self.loaded(_parts(text, known), what)

    def words(self, tables: Tables[Cell], value: tuple[str, ...]) -> str:
        return "; ".join(value) or "none"

    def written(self, tables: Tables[Cell], value: Any) -> str | None:
        """It must read back before the names are known."""
        return self.shown(Tables(), value) or None

    def fault(self, tables: Tables[Cell], value: tuple[str, ...]) -> str | None:
        return stranger(value, tables.rows[self.side], f"the {self.side}") if self.side else None


class Prices(Compound):
    """A link's price for a trip: one number, or "Lorry: 420; 4x4: 110"."""

    def loaded(self, value: object, what: str) -> TripCost:
        if not isinstance(value, Mapping):
            return loaded_cell(value)
        given = [(label(kind, f"{what}: a kind"), loaded_cell(price)) for kind, price in value.items()]
        if len(dict(given)) < len(given):
            raise InputError(f"{what} names one kind twice.")
        return tuple((kind, price) for kind, price in given if price is not None) or None

    def from_words(self, tables: Tables[Cell], text: str, what: str) -> TripCost:
        if ":" not in text:
            return typed_cell(text)
        prices: dict[str, Cell] = {}
        for part in filter(str.strip, text.split(";")):
            kind, _, price = (side.strip() for side in part.rpartition(":"))
            if not kind or kind in prices:
                raise InputError(
                    f"{what} is {quoted(text)}; name each kind once, as in Lorry: 420; 4x4: 110."
                )
            prices[kind] = typed_cell(price)
        return self.loaded(prices, what)

    def words(self, tables: Tables[Cell], value: TripCost) -> str:
        if isinstance(value, tuple):
            return "; ".join(f"{kind}: {shown_cell(price)}" for kind, price in value)
        return shown_cell(value)

    def shown(self, tables: Tables[Cell], value: TripCost) -> str:
        return super().shown(tables, value) if isinstance(value, tuple) else shown_cell(value)

    def stored(self, value: TripCost) -> Any:
        return dict(value) if isinstance(value, tuple) else value


class Adjustments(Compound):
    """For "cost" or "time", a factor and an addend. Only scenarios make them, so they have no words."""

    blank = ()

    def loaded(self, value: object, what: str) -> tuple[Adjustment, ...]:
        found = []
        for measure, pair in value.items() if isinstance(value, Mapping) else ():
            numbers = [tidy(cell) for cell in pair] if isinstance(pair, list | tuple) else []
            if measure in ("cost", "time") and len(numbers) == 2:
                factor, added = numbers
                if (
                    factor is not None
                    and added is not None
                    and max(abs(factor), abs(added)) <= limits.LARGEST_NUMBER
                ):
                    found.append(Adjustment(measure, factor, added))
        if value is not None and (not isinstance(value, Mapping) or len(found) < len(value)):
            raise InputError(f'{what} is {quoted(value)}; it must be such as {{"time": [1.25, 0]}}.')
        return tuple(sorted(found))

    def from_words(self, tables: Tables[Cell], text: str, what: str) -> object:
        return self.loaded(text, what)

    def shown(self, tables: Tables[Cell], value: tuple[Adjustment, ...]) -> str:
        return json.dumps(self.stored(value)) if value else ""

    def written(self, tables: Tables[Cell], value: Any) -> str | None:
        return self.shown(tables, value) or None

    def stored(self, value: tuple[Adjustment, ...]) -> Any:
        return {own.measure: [own.factor, own.added] for own in value} or None


class Access(Compound):
    """Phases, and then kinds of vehicle."""

    def loaded(self, value: object, what: str) -> tuple[int | str, ...] | None:
        if value is None:
            return None
        if not isinstance(value, list | tuple | set):
            return loaded_choices(value, PHASES, what)
        phases = loaded_choices([entry for entry in value if not isinstance(entry, str)], PHASES, what)
        return (*phases, *sorted({label(entry, what) for entry in value if isinstance(entry, str)}))

    def from_words(self, tables: Tables[Cell], text: str, what: str) -> tuple[int | str, ...] | None:
        access = self.named(tables, text, what)
        return None if access == PHASES else access

    def named(self, tables: Tables[Cell], text: str, what: str) -> tuple[int | str, ...]:
        """A word such as "truck" means its phase, unless it names one of several kinds."""
        kinds = {kind.casefold(): kind for kind in tables.kinds()}
        is_mixed = any(len(tables.kinds(phase)) > 1 for phase in PHASES)
        whole = access_in(text, tables.phase_words)
        parts = _parts(ONLY.sub("", text).casefold(), kinds, r",|/| and | or ")
        if whole is not None and not (is_mixed and any(part in kinds for part in parts)):
            return whole
        entries = [kinds.get(part) or typed_phase(part, tables.phase_words) for part in parts]
        if not entries or any(entry not in (*PHASES, *kinds.values()) for entry in entries):
            names = ", ".join([*tables.phase_names, *(kinds.values() if is_mixed else ())])
            raise InputError(f"{what} is {quoted(text)}; it must be {names}, both or neither.")
        return self.loaded(entries, what) or ()

    def words(self, tables: Tables[Cell], value: tuple[int | str, ...]) -> str:
        names = [entry if isinstance(entry, str) else tables.phase_name(entry) for entry in value]
        return "; ".join(names) or "neither"

    def shown(self, tables: Tables[Cell], value: tuple[int | str, ...] | None) -> str:
        return "both" if value == PHASES else super().shown(tables, value)

    def written(self, tables: Tables[Cell], value: Any) -> Any:
        return value if self.version(value) < 3 else self.shown(tables, value)

    def version(self, value: tuple[int | str, ...] | None) -> int:
        return 3 if any(isinstance(entry, str) for entry in value or ()) else 2

    def choices(self, tables: Tables[Cell]) -> tuple[str, ...]:
        kinds = [kind for phase in PHASES if len(tables.kinds(phase)) > 1 for kind in tables.kinds(phase)]
        return "both", *tables.phase_names, *kinds, "neither"

    def fault(self, tables: Tables[Cell], value: tuple[int | str, ...]) -> str | None:
        kinds = [entry for entry in value if isinstance(entry, str)]
        return stranger(kinds, tables.kinds(), "the kinds of vehicle") if kinds else None


def stranger(names: Iterable[str], known: Collection[str], among: str) -> str | None:
    """The fault of the first name that refers to nothing."""
    for name in names:
        if name not in known:
            return f"names {quoted(name)}, which is not among {among}"
    return None


def _parts(text: str, known: Collection[str], between: str = ",") -> Sequence[str]:
    """Split at semicolons, and also at `between`, except within a name that is known."""
    parts: list[str] = []
    for part in map(str.strip, text.split(";")):
        parts += [part] if part in known else map(str.strip, re.split(between, part))
    return [part for part in parts if part]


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
