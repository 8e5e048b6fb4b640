"""A timetable is a list of duties. These are the plain ways to make one, and to tidy one."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from itertools import chain
from typing import TypeAlias

from btptp.fleet.duty import Duty, Timing
from btptp.fleet.fleet import Fleet

Timetable: TypeAlias = Sequence[Duty]
TripCounts: TypeAlias = Mapping[int, int]
"""How many trips each leg in use gets."""


def trip_counts(timetable: Timetable) -> TripCounts:
    return Counter(chain(*timetable))


def timings(fleet: Fleet, timetable: Timetable) -> list[Timing]:
    """Each duty's, with Phase II starting when it may."""
    found: dict[int, Timing] = {}
    begin = 0
    for phase in (1, 2):
        for position, duty in enumerate(timetable):
            if (vehicle := fleet.type_of(duty[0])).phase == phase:
                found[position] = vehicle.timing(duty, begin)
        start = fleet.columns.phase2_start
        begin = max((timing.end for timing in found.values()), default=0) if start is None else start
    return [found[position] for position in range(len(timetable))]


def _in_equal_duties(fleet: Fleet, counts: TripCounts) -> Timetable:
    """Lines each type's trips up by source, and cuts the line into duties of about equal length."""
    timetable: list[Duty] = []
    for row, vehicle in enumerate(fleet.types):
        legs = sorted(
            (leg for leg in counts if fleet.row[leg] == row), key=lambda leg: fleet.figures[leg].source
        )
        trips = [leg for leg in legs for _ in range(counts[leg])]
        vehicles = min(vehicle.count or len(trips), len(trips))
        duties: list[list[int]] = [[] for _ in range(vehicles)]
        total, done = sum(fleet.figures[leg].time + 1 for leg in trips), 0
        for position, leg in enumerate(trips):
            work = fleet.figures[leg].time + 1
            duties[
                position if vehicles == len(trips) else (2 * done + work) * vehicles // (2 * total)
            ].append(leg)
            done += work
        timetable += [_longest_last(fleet, duty) for duty in duties if duty]
    return timetable


def first_timetable(fleet: Fleet, counts: TripCounts, duties: Sequence[Duty] = ()) -> Timetable:
    """Takes each duty in turn, with those of its trips that are still to be made, and fits the rest in."""
    left, timetable = Counter(counts), []
    in_use: Counter[int] = Counter()
    for duty in duties:
        row, kept = fleet.row.item(duty[0]), []
        if in_use[row] != fleet.types[row].count:
            for leg in duty:
                if left[leg]:
                    left[leg] -= 1
                    kept.append(leg)
        if kept:
            timetable.append(tuple(kept))
            in_use[row] += 1
    others = {leg: trips for leg, trips in left.items() if trips and not in_use[fleet.row.item(leg)]}
    rest = sorted(
        (leg for leg in left.elements() if leg not in others), key=lambda leg: -fleet.figures[leg].time
    )
    return with_trips(fleet, [*timetable, *_in_equal_duties(fleet, others)], rest)


def with_trips(fleet: Fleet, timetable: Timetable, legs: Iterable[int]) -> Timetable:
    """Gives each trip to an idle vehicle of its type, or else to the duty that then ends first."""
    duties = list(timetable)
    for leg in legs:
        vehicle = fleet.type_of(leg)
        own = [k for k, duty in enumerate(duties) if fleet.type_of(duty[0]) is vehicle]
        if vehicle.count is None or len(own) < vehicle.count:
            duties.append((leg,))
        else:
            options = [(k, duty) for k in own for duty in ((leg, *duties[k]), (*duties[k], leg))]
            best, duties[best] = min(options, key=lambda option: _lateness(vehicle.timing(option[1], 0)))
    return duties


def _lateness(timing: Timing) -> tuple[int, int]:
    return timing.impossible, timing.end


def _longest_last(fleet: Fleet, duty: list[int]) -> Duty:
    """No time is spent on the way back from the last trip."""
    return tuple(sorted(duty, key=lambda leg: (fleet.figures[leg].source, fleet.figures[leg].time)))
