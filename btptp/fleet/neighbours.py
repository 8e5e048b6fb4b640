"""Small random changes to a timetable."""

import random
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from btptp.fleet.duty import Duty
from btptp.fleet.fleet import Fleet

_MOST_FOR_ONE = 4
"""The most trips that one change puts in the place of another."""


class Change(NamedTuple):
    """New duties for two vehicles, which may be the same one."""

    first: int
    first_duty: Duty
    second: int
    second_duty: Duty
    removed: Duty = ()
    added: Duty = ()
    """The legs that lose a trip, and those that gain one."""


class Neighbours:
    """Each method changes the trip at `position` of `vehicle`'s duty, or gives None if it cannot."""

    def __init__(
        self, fleet: Fleet, legs: Sequence[int], rows: list[int], duties: list[Duty], seed: int
    ) -> None:
        """`rows` and `duties` have an entry for each vehicle. The caller keeps the duties up to date."""
        self.fleet, self.rows, self.duties = fleet, rows, duties
        self.random = random.Random(seed).random
        self._leg_between: dict[tuple[int, int, int], int] = {}
        self._legs_from: dict[int, list[int]] = defaultdict(list)
        self._legs_to: dict[int, list[int]] = defaultdict(list)
        for leg in legs:
            figures = fleet.figures[leg]
            self._leg_between[fleet.row.item(leg), figures.source, figures.destination] = leg
            self._legs_from[figures.source].append(leg)
            self._legs_to[figures.destination].append(leg)
        self._of_row: dict[int, list[int]] = defaultdict(list)
        self._of_phase: dict[int, list[int]] = defaultdict(list)
        for vehicle, row in enumerate(rows):
            self._of_row[row].append(vehicle)
            self._of_phase[fleet.types[row].phase].append(vehicle)
        self._visiting: dict[tuple[int, int], list[int]] = {}
        self.refresh()

        self.reorderings = [self.relocate] * 2 + [self.swap] * 2 + [self.exchange_ends]
        """Moves that keep every trip's route."""
        self.reroutings = [self.reroute] * 3 + [self.exchange_destinations, self.drop]

    def refresh(self) -> None:
        """Notes which vehicles now visit each source. They are the likeliest to trade trips."""
        self._visiting = defaultdict(list)
        for vehicle, duty in enumerate(self.duties):
            for leg in duty:
                self._visiting[self.rows[vehicle], self.fleet.figures[leg].source].append(vehicle)

    def pick(self, choices: Sequence[int]) -> int:
        return choices[int(self.random() * len(choices))]

    def relocate(self, vehicle: int, position: int) -> Change | None:
        """Hands the trip to another vehicle, or to another place in the same duty."""
        leg = self.duties[vehicle][position]
        other = self._partner(vehicle, leg)
        moved = self._same_route(leg, other)
        return None if moved is None else self._moved(vehicle, [position], other, (moved,))

    def swap(self, vehicle: int, position: int) -> Change | None:
        leg = self.duties[vehicle][position]
        other = self._partner(vehicle, leg)
        if not self.duties[other]:
            return None
        other_position = int(self.random() * len(self.duties[other]))
        taken, given = (
            self._same_route(self.duties[other][other_position], vehicle),
            self._same_route(leg, other),
        )
        return self._replaced(vehicle, position, taken, other, other_position, given)

    def exchange_ends(self, vehicle: int, position: int) -> Change | None:
        """Two vehicles of one type trade the rest of their duties. A vehicle alone does its end first."""
        duty, other = self.duties[vehicle], self.pick(self._of_row[self.rows[vehicle]])
        if other == vehicle:
            rotated = duty[position:] + duty[:position]
            return Change(vehicle, rotated, vehicle, rotated)
        other_duty = self.duties[other]
        cut = int(self.random() * (len(other_duty) + 1))
        return Change(vehicle, duty[:position] + other_duty[cut:], other, other_duty[:cut] + duty[position:])

    def reroute(self, vehicle: int, position: int) -> Change | None:
        """Replaces the trip by one with the same destination, or the same source, by any type of vehicle.

        A smaller vehicle may make several trips in its place, and a larger one may replace several.
        """
        duty, figures = self.duties[vehicle], self.fleet.figures
        old = figures[duty[position]]
        leg = self.pick(
            self._legs_to[old.destination] if self.random() < 0.75 else self._legs_from[old.source]
        )
        row = self.fleet.row.item(leg)
        if row == self.rows[vehicle] and self.random() < 0.5:
            return self._replaced(vehicle, position, leg, vehicle, position, leg)
        before, after = (self.fleet.types[each].hold.payload or 1 for each in (self.rows[vehicle], row))
        times = 1 + int(self.random() * min(-(-max(before, after) // min(before, after)), _MOST_FOR_ONE))
        if before >= after:
            return self._moved(vehicle, [position], self.pick(self._of_row[row]), (leg,) * times)
        alike = [
            k for k, each in enumerate(duty) if figures[each].destination == old.destination and k != position
        ]
        return self._moved(vehicle, [position, *alike[: times - 1]], self.pick(self._of_row[row]), (leg,))

    def exchange_destinations(self, vehicle: int, position: int) -> Change | None:
        other = int(self.random() * len(self.duties))
        if not self.duties[other]:
            return None
        other_position = int(self.random() * len(self.duties[other]))
        mine = self.fleet.figures[self.duties[vehicle][position]]
        theirs = self.fleet.figures[self.duties[other][other_position]]
        taken = self._leg_between.get((self.rows[vehicle], mine.source, theirs.destination))
        given = self._leg_between.get((self.rows[other], theirs.source, mine.destination))
        return self._replaced(vehicle, position, taken, other, other_position, given)

    def drop(self, vehicle: int, position: int) -> Change | None:
        duty = self.duties[vehicle]
        rest = duty[:position] + duty[position + 1 :]
        return Change(vehicle, rest, vehicle, rest, (duty[position],))

    def _partner(self, vehicle: int, leg: int) -> int:
        row, chance = self.rows[vehicle], self.random()
        if chance < 0.4 and (visiting := self._visiting.get((row, self.fleet.figures[leg].source))):
            return self.pick(visiting)
        return self.pick(self._of_row[row] if chance < 0.7 else self._of_phase[self.fleet.types[row].phase])

    def _same_route(self, leg: int, vehicle: int) -> int | None:
        figures = self.fleet.figures[leg]
        return self._leg_between.get((self.rows[vehicle], figures.source, figures.destination))

    def _moved(self, vehicle: int, positions: list[int], other: int, added: Duty) -> Change:
        rest, removed = self.duties[vehicle], tuple(self.duties[vehicle][k] for k in positions)
        for position in sorted(positions, reverse=True):
            rest = rest[:position] + rest[position + 1 :]
        target = rest if other == vehicle else self.duties[other]
        place = int(self.random() * (len(target) + 1))
        longer = target[:place] + added + target[place:]
        return Change(vehicle, longer if other == vehicle else rest, other, longer, removed, added)

    def _replaced(
        self,
        vehicle: int,
        position: int,
        leg: int | None,
        other: int,
        other_position: int,
        other_leg: int | None,
    ) -> Change | None:
        if leg is None or other_leg is None:
            return None
        duty, other_duty = self.duties[vehicle], self.duties[other]
        first = (*duty[:position], leg, *duty[position + 1 :])
        if (vehicle, position) == (other, other_position):
            return Change(vehicle, first, vehicle, first, (duty[position],), (leg,))
        target = first if other == vehicle else other_duty
        second = (*target[:other_position], other_leg, *target[other_position + 1 :])
        removed = duty[position], other_duty[other_position]
        return Change(
            vehicle, second if other == vehicle else first, other, second, removed, (leg, other_leg)
        )
