"""A scenario: a named list of changes to the current problem."""

from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from btptp.errors import InputError
from btptp.model.draft import Draft
from btptp.model.exact import Number, fraction, from_fraction, tidy
from btptp.model.problem import Problem
from btptp.model.records import SIDES, Cell, Link, Side
from btptp.text import amount, quoted, signed

ACTIONS = ("close", "reopen", "close source", "time", "cost", "supply", "demand")
METHODS = ("percent", "add", "set")


class Change(NamedTuple):
    """None for the source, destination or phase means every one."""

    action: str
    source: str | None = None
    destination: str | None = None
    phase: int | None = None
    method: str = "percent"
    value: Number = 0

    def covers(self, link: Link[Cell]) -> bool:
        return all(wanted in (None, own) for wanted, own in zip(self[1:4], link.key, strict=True))

    def applied_to(self, old: Cell, step: Fraction | None = None) -> Cell:
        if not isinstance(old, int | float):
            return old
        if self.method != "percent":
            return tidy(from_fraction(fraction(self.value) + (fraction(old) if self.method == "add" else 0)))
        new = fraction(old) * (1 + fraction(self.value) / 100)
        return tidy(from_fraction(new if step is None else round(new / step) * step))

    def described(self, problem: Problem) -> str:
        units = problem.units
        unit = {"time": units.time, "cost": units.cost}.get(self.action, units.quantity)
        size = {"percent": f"{signed(self.value)}%", "add": signed(self.value, unit)}.get(
            self.method, f"set to {amount(self.value, unit)}"
        )
        if self.action == "close source":
            return f"{self.source} is out of action, with its stock"
        if self.action in ("supply", "demand"):
            noun = "Stock" if self.action == "supply" else "Need"
            return f"{noun} at {self.source or self.destination or 'every place'} {size}"
        links = "links" if self.phase is None else f"{problem.phase_name(self.phase)} links"
        links += f" from {self.source}" if self.source else ""
        links += f" to {self.destination}" if self.destination else ""
        start = f"{self.action.capitalize()} "
        return start + links if self.action in ("close", "reopen") else f"{start}of {links} {size}"


class Scenario(NamedTuple):
    name: str
    changes: tuple[Change, ...]

    def applied_to(self, problem: Problem) -> Problem:
        """Raises `InputError` if a change no longer matches the problem, or makes a number negative."""
        draft = problem.draft(name=f"{problem.name[:90] or 'Problem'} (scenario: {self.name[:95]})")
        step = Fraction(1, problem.columns.quantity_scale.per_unit)
        for change in self.changes:
            for side, name in zip(SIDES, change[1:3], strict=True):
                if name is not None and name not in problem.names(side):
                    raise InputError(f"{quoted(name)} is no longer among the {side}.")
            if change.action in ("supply", "demand"):
                draft = _with_amounts(draft, change, step)
            elif change.action == "close source":
                draft = _with_links(draft, change._replace(action="close"))
                draft = _with_amounts(draft, change._replace(action="supply", method="set", value=0), step)
            elif any(map(change.covers, draft.links)):
                draft = _with_links(draft, change)
            else:
                raise InputError(f"{change.described(problem)}: there is no such link.")
        return Problem.from_draft(draft)


def _with_amounts(draft: Draft, change: Change, step: Fraction) -> Draft:
    """Percentages are rounded to the problem's step, so that goods stay as divisible as they were."""
    side: Side = "sources" if change.action == "supply" else "destinations"
    places = tuple(
        place._replace(amount=change.applied_to(place.amount, step))
        if (change.source or change.destination) in (None, place.name)
        else place
        for place in draft.places(side)
    )
    return draft.with_places(side, places)


def _with_links(draft: Draft, change: Change) -> Draft:
    def changed(link: Link[Cell]) -> Link[Cell]:
        if change.action == "time":
            return link._replace(time=change.applied_to(link.time))
        if change.action == "cost":
            return link._replace(cost=change.applied_to(link.cost))
        return link._replace(closed=change.action == "close")

    return replace(draft, links=tuple(changed(link) if change.covers(link) else link for link in draft.links))
