"""Every rule of time and money for a duty: one vehicle's trips, in order.

The search and the replay both get their times and costs from here. All figures are whole steps. A *working
time* counts only a vehicle's working hours, so for one that may stop overnight, hours are just another clock.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple, TypeAlias

from btptp.fleet.loading import Hold
from btptp.fleet.ways import Ways

Duty: TypeAlias = tuple[int, ...]
"""The leg of each trip, by its position among the fleet's legs."""


class WorkingHours(NamedTuple):
    """A window that opens once a day. One as long as the day never closes."""

    opens: int
    """The last opening up to time 0."""
    length: int
    day: int

    def worked(self, time: int) -> int:
        """The working time at a time on the clock."""
        days, rest = divmod(time - self.opens, self.day)
        return days * self.length + min(rest, self.length)

    def departure(self, worked: int) -> int:
        """The time on the clock at a working time. What would leave at closing leaves at the next opening."""
        return self.opens + worked + worked // self.length * (self.day - self.length)

    def arrival(self, worked: int) -> int:
        """As `departure`, but what arrives at closing has arrived that day."""
        return self.departure(worked - 1) + 1


class LegFigures(NamedTuple):
    """One link, as one type of vehicle sees it."""

    source: int
    destination: int
    time: int
    trip_cost: int
    weight_cost: int
    """For each step of weight."""


class Timing(NamedTuple):
    """A duty whose every trip leaves as soon as it can."""

    departures: list[int]
    """In working time."""
    empty: list[int]
    """The paid empty time before each trip."""
    worked: int
    """The working time of the last arrival,"""
    end: int
    """and its time on the clock."""
    cost: int
    """Trips, empty time and hire: everything but what is paid by weight."""
    impossible: int
    """How many of its moves do not fit in a day. A duty with any cannot be kept."""


@dataclass(frozen=True, eq=False)
class VehicleType:
    """One row of the fleet."""

    phase: int
    count: int | None
    hold: Hold
    legs: Mapping[int, LegFigures]
    ways: Ways
    base: int | None
    available_from: int
    hours: WorkingHours
    must_fit_day: bool
    """It cannot stop overnight, so a trip and the move after it lie within one window."""
    empty_cost: int
    """For each step of paid empty time."""
    day_cost: int
    midnight: int
    """The last one up to time 0."""
    _moves: dict[tuple[int, int], int] = field(default_factory=dict)

    @cached_property
    def positioning(self) -> dict[int, int]:
        """The empty move from the base to each source that it can start from."""
        sources = sorted({leg.source for leg in self.legs.values()})
        if self.base is None:
            return dict.fromkeys(sources, 0)
        ways = {source: self.ways.between_sources(self.base, source) for source in sources}
        return {source: way for source, way in ways.items() if way is not None and self.fits_a_day(way)}

    @cached_property
    def ready(self) -> dict[int, int]:
        """The working time at which it can first leave each of those sources."""
        free = self.hours.worked(self.available_from)
        return {source: self._fitted(free, way) + way for source, way in self.positioning.items()}

    def leaves_base(self, source: int) -> int | None:
        """When it sets out for its first source, on the clock. None if it is there already."""
        if self.base in (None, source):
            return None
        return self.hours.departure(self.ready[source] - self.positioning[source])

    def fits_a_day(self, length: int) -> bool:
        return length <= self.hours.length or not self.must_fit_day

    def move(self, leg: int, source: int) -> int:
        """The empty move from a delivery to a source. It is never quicker than the trip out."""
        if (known := self._moves.get((leg, source))) is None:
            known = self._moves[leg, source] = max(self.legs[leg].time, self._way(leg, source) or 0)
        return known

    def is_timed(self, leg: int, source: int) -> bool:
        """False if no links join the two, so that the trip out stands in for the move.

        This never happens with a base, since every source that it uses can be reached from there.
        """
        return self._way(leg, source) is not None

    def timing(self, duty: Duty, begin: int) -> Timing:
        """`begin` is when its phase starts. After the last trip, the move is back to where that left from."""
        legs, hours = self.legs, self.hours
        first = legs[duty[0]]
        now = max(self.ready[first.source], hours.worked(begin))
        departures, empty = [], [self.positioning[first.source]]
        cost = impossible = time = 0
        for leg, following in zip(duty, duty[1:] + duty[-1:], strict=True):
            source, _, time, trip_cost, _ = legs[leg]
            next_source = legs[following].source
            move = time if next_source == source else self.move(leg, next_source)
            if self.must_fit_day:
                now = self._fitted(now, time + move)
                impossible += time + move > hours.length
            departures.append(now)
            empty.append(move - time)
            now += time + move
            cost += trip_cost
        del empty[-1]
        end = self.arrival(departures[-1], time)
        cost += self.empty_cost * sum(empty) + self.hire(departures[0], end)
        return Timing(departures, empty, departures[-1] + time, end, cost, impossible)

    def arrival(self, departure: int, time: int) -> int:
        """On the clock, for a departure in working time."""
        return self.hours.arrival(departure + time) if time else self.hours.departure(departure)

    def hire(self, first_departure: int, arrival: int) -> int:
        """For each date from a departure, in working time, to an arrival. Midnight ends a date."""
        if not self.day_cost:
            return 0
        first = (self.hours.departure(first_departure) - self.midnight) // self.hours.day
        last = (arrival - 1 - self.midnight) // self.hours.day
        return self.day_cost * (max(last - first, 0) + 1)

    def _fitted(self, worked: int, length: int) -> int:
        """The first working time, from `worked` on, at which an outing of this length may begin."""
        left = self.hours.length - worked % self.hours.length
        return worked + left if self.must_fit_day and length > left else worked

    def _way(self, leg: int, source: int) -> int | None:
        figures = self.legs[leg]
        return figures.time if source == figures.source else self.ways.back(figures.destination, source)
