"""The evidence that a file's tables give about each other, and what has been concluded from it so far."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property

from btptp.findings import Finding, Kind, Location, Severity
from btptp.reading.layout.blocks import Block, Line, keys_of
from btptp.reading.layout.item_names import item_named
from btptp.reading.layout.mapping import IGNORE, NAME_ROLES, Mark, Question
from btptp.reading.layout.units import gives_a_unit, is_a_unit_of_goods, unit_of
from btptp.reading.layout.vocabulary import margin_role
from btptp.reading.sheets.sheet import Area
from btptp.text import listed, quoted

_SIDES = ("source", "destination")


class Survey:
    def __init__(self, blocks: Sequence[Block], answers: Mapping[str, str]) -> None:
        self.blocks, self.answers = blocks, answers
        self.sheets = {block.sheet_number: block.sheet for block in blocks}
        self.marks: list[Mark] = []
        self.questions: list[Question] = []
        self.findings: list[Finding] = []
        self.taken: set[Block] = set()
        self.reserved: set[Block] = set()
        """Tables that are lists, though no rule has read them yet."""
        self.grid_shapes: dict[tuple[Block, int], bool] = {}
        """Whether each table looked like a grid, when so many items were known."""
        self.item_lists: list[Block] = []
        self.lists: list[tuple[Block, Line]] = []
        """Each list of places, with its names."""
        self.rejected_sheets: set[int] = set()
        """Those that hold a problem other than the one that the user chose."""
        self.last_chance = False
        """The other tables have had their say, so a rule that is still unsure must ask."""
        self.names: dict[str, frozenset[str]] = dict.fromkeys(NAME_ROLES, frozenset())
        self._mentions = Counter(key for block in blocks for key in block.keys)

    @property
    def waiting(self) -> list[Block]:
        return [block for block in self.blocks if block not in self.taken]

    @cached_property
    def speaks_of_amounts(self) -> bool:
        """Whether any table has a heading or a label such as "Supply"."""
        return self.has("supply", "demand") or any(
            margin_role(key) in ("supply", "demand") for key in self._mentions
        )

    @cached_property
    def headings_with_units(self) -> frozenset[str]:
        """Such as "Rice" of "Rice (t)": items, if a list has them for names."""
        headings = (line.heading for block in self.blocks for line in block.figures)
        return keys_of(item_named(text) for text in headings if is_a_unit_of_goods(unit_of(text, "quantity")))

    @property
    def has_open_questions(self) -> bool:
        return any(self.answers.get(question.key) not in question.options for question in self.questions)

    def lines(self, *roles: str) -> list[Line]:
        return [Line(self.sheets[mark.sheet], mark.area) for mark in self.marks if mark.role in roles]

    def sizes(self) -> dict[str, int]:
        """How many sources and destinations there seem to be, by their names or else by a grid's shape."""
        grids = [mark.area.shape[:: -1 if mark.turned else 1] for mark in self.marks if mark.role == "cost"]
        counts = [len(frozenset().union(*(line.keys for line in self.lines(side)))) for side in _SIDES]
        shape = grids[0] if grids else (0, 0)
        return {
            side: count or len(self.names[side]) or own
            for side, count, own in zip(_SIDES, counts, shape, strict=True)
        }

    def has(self, *roles: str) -> bool:
        return any(mark.role in roles for mark in self.marks)

    def is_named_elsewhere(self, key: str, block: Block) -> bool:
        return self._mentions[key] > (key in block.keys)

    def echo(self, line: Line, block: Block) -> float:
        """The share of a line's names that some other table has too."""
        return sum(self.is_named_elsewhere(key, block) for key in line.keys) / max(len(line.keys), 1)

    def side_named(self, keys: frozenset[str]) -> str | None:
        """Whether these are, by the tables read so far, names of the "source" or the "destination" side."""
        sources, destinations = (likeness(keys, self.names[side]) for side in _SIDES)
        if sources == destinations or max(share(keys, self.names[side]) for side in _SIDES) < 0.5:
            return None
        return "source" if sources > destinations else "destination"

    def add(
        self,
        block: Block,
        line: Line,
        role: str,
        reason: str = "",
        *titles: str,
        phase: int | None = None,
        doubtful: bool = False,
    ) -> None:
        """With no `reason`, the line's heading is the reason."""
        above = line.above if gives_a_unit(line.above) else ""
        reason = reason or f"it is headed {quoted(line.heading)}"
        self.marks.append(
            block.mark(line.area, role, reason, line.heading, above, *titles, phase=phase, doubtful=doubtful)
        )
        self.taken.add(block)
        if role in self.names:
            self.names[role] |= line.keys

    def ignore(self, block: Block, area: Area, reason: str) -> None:
        self.marks.append(block.mark(area, IGNORE, reason))
        self.taken.add(block)

    def ask(self, key: str, text: str, options: dict[str, str]) -> str | None:
        """The answer, if there is one yet."""
        if all(other.key != key for other in self.questions):
            self.questions.append(Question(key, text, options))
        return answer if (answer := self.answers.get(key)) in options else None

    def choose(self, block: Block, lines: Sequence[Line], what: str) -> Line | None:
        """One of several rows or columns that could each hold the same thing."""
        if len(lines) < 2 or all(line.texts == lines[0].texts for line in lines):
            return next(iter(lines), None)
        options = {str(line): line for line in lines}
        text = f"{block}: {listed(list(options))} each look like the {what}. Which is it?"
        return options.get(self.ask(f"{block} {what}", text, {key: key for key in options}) or "")

    def warn(self, block: Block, text: str) -> None:
        where = Location(block.sheet.name, (block.area.top,), block.area.left)
        self.findings.append(Finding(Kind.SUSPECT, Severity.WARNING, text, where))


def share(keys: frozenset[str], among: Iterable[str]) -> float:
    return len(keys.intersection(among)) / max(len(keys), 1)


def likeness(first: frozenset[str], second: frozenset[str]) -> float:
    return len(first & second) / max(len(first | second), 1)
