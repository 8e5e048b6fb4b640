"""Turns a timetable into a plan, by finding what each of its trips carries."""

from collections import Counter

from btptp import limits
from btptp.fleet.amounts import whole_amounts
from btptp.fleet.loading import Cargo, fewest_trips, loads
from btptp.fleet.model import Context
from btptp.fleet.replay import Loads, replayed
from btptp.fleet.timetable import Timetable, trip_counts, with_trips
from btptp.fleet.unit_flows import Carried
from btptp.model.trips import TripPlan


class Dispatcher:
    """Remembers the loads that it has found, since many timetables have the same trips in another order."""

    def __init__(self, context: Context) -> None:
        self.context = context
        self._known: dict[frozenset[tuple[int, int]], Loads | None] = {}

    def plan(self, timetable: Timetable, cost_unit: int) -> TripPlan | None:
        """Trips with nothing to carry are dropped, and trips are added for what does not fit."""
        fleet = self.context.fleet
        lanes = Counter(fleet.lane[leg] for duty in timetable for leg in duty)
        key = frozenset(lanes.items())
        if key not in self._known:
            carried = whole_amounts(self.context, lanes, cost_unit)
            self._known[key] = None if carried is None else self.loaded(carried)
        if (by_lane := self._known[key]) is None:
            return None
        left = {lane: list(reversed(cargoes)) for lane, cargoes in by_lane.items()}
        by_leg: dict[int, list[Cargo]] = {}
        duties = []
        for duty in timetable:
            kept = []
            for leg in duty:
                if left.get(fleet.lane[leg]):
                    by_leg.setdefault(leg, []).append(left[fleet.lane[leg]].pop())
                    kept.append(leg)
            if kept:
                duties.append(tuple(kept))
        extra = [lane for lane, cargoes in left.items() for _ in cargoes]
        for lane in extra:
            by_leg.setdefault(lane, []).append(left[lane].pop())
        self.context.effort.count_trips(4 * sum(trip_counts(timetable).values()), 0)
        return replayed(fleet, with_trips(fleet, duties, extra), by_leg)

    def trips_needed(self, carried: Carried) -> int:
        fleet = self.context.fleet
        return sum(
            fewest_trips(cargo, fleet.sizes, fleet.type_of(leg).hold) for leg, cargo in carried.items()
        )

    def loaded(self, carried: Carried) -> Loads | None:
        """Each leg's trips, or None if they would be too many."""
        fleet = self.context.fleet
        if self.trips_needed(carried) > limits.TRIPS:
            return None
        found = {leg: loads(carried[leg], fleet.sizes, fleet.type_of(leg).hold) for leg in sorted(carried)}
        trips = sum(map(len, found.values()))
        self.context.effort.count_trips(2 * trips * len(fleet.sizes), 0)
        return found if trips <= limits.TRIPS else None
